"""Pipes carry UTF-8 out whatever the system's code page, and take what Windows' shells send."""

import json
import subprocess

import pytest

from tests.command import COMMAND, environment, run

# This gives POSIX a legacy encoding, as Windows has by itself.
LEGACY = {"LC_ALL": "C", "PYTHONCOERCECLOCALE": "0", "PYTHONUTF8": "0", "PYTHONIOENCODING": None}
ADDRESS = "12 Cañada Rd at José’s"


def test_answers_and_errors_are_utf_8():
    assert "26-Ω-9 · " in run("lookup", "26o9", "--policy", "generic", **LEGACY).stdout
    assert "“typo”" in run("desk", "--policy", "generic", input="typo\n", **LEGACY).stderr


def test_a_named_encoding_is_used():
    env = environment(PYTHONIOENCODING="cp850:strict")
    command = [*COMMAND, "lookup", "17b1", "--policy", "generic"]
    assert "17-B-1 · ".encode("cp850") in subprocess.check_output(command, env=env)


@pytest.mark.parametrize(
    ("encoding", "address", "changes"),
    [
        *((each, ADDRESS, {}) for each in ("utf-8-sig", "utf-16", "utf-16-le", "cp1252")),
        ("cp437", "12 Cañada Rd at González café", {}),
        ("cp1252", "12 O’Brien St – rear", {}),
        ("cp1250", "12 Dvořák St", {"PYTHONIOENCODING": "cp1250"}),
    ],
)
def test_piped_commands_keep_their_accents(encoding, address, changes):
    lines = f"call 17b1 @ {address}\r\n".encode(encoding)
    reply = run("desk", "--policy", "generic", "--json", input=lines, **changes).stdout
    assert json.loads(reply)["ok"]
    assert address in run("export", "calls").stdout


def test_a_reader_that_leaves_early_is_no_fault():
    pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    command = [*COMMAND, "lookup", "-", "--policy", "generic"]
    with subprocess.Popen(command, env=environment(), **pipes) as lookup:
        lookup.stdout.close()
        lookup.stdin.write(b"17b1\n")
        lookup.stdin.close()
        assert (lookup.stderr.read(), lookup.wait()) == (b"", 0)
