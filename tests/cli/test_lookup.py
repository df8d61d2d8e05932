"""`lookup` as other programs call it."""

import json
import subprocess

import pytest

from console import __version__
from console.cli import VERBS
from console.core.modes import STANDARD
from console.desk.declaration import Declaration
from console.desk.desk import Desk
from console.desk.home import Home
from tests.command import COMMAND, environment, run

ACCREDITED = ("--policy", "contra-costa", "--set", "accredited=yes")
# Python reports each use of a socket to an audit hook.
WATCHED = """\
import sys
used = []
sys.addaudithook(lambda event, _: used.append(event) if event.startswith("socket.") else None)
from console.cli.main import main
status = main(sys.argv[1:])
print(status, used, [name for name in sys.modules if name.startswith(("PySide6", "nats"))])
"""


def answer(*args, **env):
    return json.loads(run("lookup", *args, "--json", **env).stdout)


def declare(home, mode):
    desk = Desk(Home(home))
    desk.configure(policy="generic")
    desk.mode.apply(Declaration(mode, "AB", desk.now()))
    desk.mode.save(desk.name)
    desk.journal.close()


@pytest.mark.quick
def test_the_json_has_the_fixed_keys():
    expected = {
        "input": "17b01g",
        "code": "17-B-1G",
        "policy": "contra-costa",
        "mode": "standard",
        "status": "dispatch",
        "refer": None,
        "plan": None,
        "units": [{"role": "ambulance", "care": "als", "lights": "no", "need": "required"}],
    }
    found = answer("17b01g", *ACCREDITED)
    assert {key: found[key] for key in expected} == expected
    assert "3003" in found["source"]


@pytest.mark.parametrize(
    ("args", "status", "exit_code"),
    [
        (["10d4", "--policy", "generic"], "dispatch", 0),
        (["1a1", "--policy", "generic", "--mode", "2"], "refer", 0),
        (["1c1", "--policy", "monterey"], "ask", 1),
        (["17d99", "--policy", "icema"], "not_covered", 1),
        (["GRASFIRE", "--policy", "generic"], "invalid", 1),
    ],
)
@pytest.mark.quick
def test_the_exit_code_follows_the_status(args, status, exit_code):
    as_json, in_words = run("lookup", *args, "--json"), run("lookup", *args)
    assert json.loads(as_json.stdout)["status"] == status
    assert (as_json.returncode, in_words.returncode) == (exit_code, exit_code)
    assert in_words.stdout.strip()
    assert as_json.stderr == in_words.stderr == ""


@pytest.mark.parametrize(
    ("args", "said"),
    [
        ([], "--policy"),
        (["--policy", "nowhere"], "contra-costa"),
        (["--policy", "crisis"], "choose a policy"),
        (["--policy", "generic", "--mode", "4"], "standard, 1, 2 or 3"),
        (["--policy", "generic", "--set", "weather=rain"], "the declared facts are"),
        (["--policy", "monterey", "--set", "area=moon"], "urban or rural"),
        (["--policy", "monterey", "--set", "area"], "FACT=VALUE"),
        (["--policy", "monterey", "--set", "area=urban", "--set", "area=rural"], "give one"),
    ],
)
def test_an_error_exits_2_and_names_the_remedy(args, said):
    result = run("lookup", "17b1", *args)
    assert (result.returncode, result.stdout) == (2, "")
    assert said in result.stderr
    assert "Traceback" not in result.stderr


def test_another_shipped_policys_fact_is_no_error():
    assert answer("10d4", "--policy", "generic", "--set", "area=rural")["status"] == "dispatch"


def test_options_left_out_come_from_the_desk(home):
    declare(home, "2")
    assert [answer("6d1")[key] for key in ("policy", "mode")] == ["generic", "2"]
    assert answer("6d1", "--mode", "standard")["mode"] == STANDARD


def test_a_look_up_stores_nothing(home):
    assert run("lookup", "17b1", *ACCREDITED).returncode == 0
    assert not home.exists()


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_list_gets_one_result_for_each_line_that_is_not_blank(encoding):
    lines = f"17b1\r\n\r\n  \nGRASFIRE  \n{'9' * 10_000}\n26Ω9".encode(encoding)
    result = run("lookup", "-", *ACCREDITED, "--json", input=lines)
    codes = [json.loads(line)["code"] for line in result.stdout.splitlines()]
    assert (result.returncode, codes) == (0, ["17-B-1", None, None, "26-O-9"])
    assert len(run("lookup", "-", *ACCREDITED, input=lines).stdout.splitlines()) == 4


def test_a_pipe_that_is_held_open_answers_at_once_and_follows_the_mode(home):
    declare(home, STANDARD)
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    with subprocess.Popen([*COMMAND, "lookup", "-", "--json"], env=environment(), **pipes) as cad:

        def mode():
            print("6d1", file=cad.stdin, flush=True)
            return json.loads(cad.stdout.readline())["mode"]

        assert mode() == STANDARD
        declare(home, "3")
        assert mode() == "3"
    assert cad.returncode == 0


@pytest.mark.parametrize("options", [[], ["--mode", "standard"], ["--policy", "generic"]])
def test_a_pipe_that_is_held_open_follows_the_policy(home, options):
    declare(home, STANDARD)
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    command = [*COMMAND, "lookup", "-", "--json", *options]
    with subprocess.Popen(command, env=environment(), **pipes) as cad:

        def care():
            print("17a1", file=cad.stdin, flush=True)
            return [unit["care"] for unit in json.loads(cad.stdout.readline())["units"]]

        assert care() == ["bls"]
        run("policy", "amend", "generic", "17-A", "--send", "ambulance/als/yes", "--by", "AB")
        assert care() == ["als"]


def test_a_terminal_with_no_omega_still_gets_the_answer():
    result = run("lookup", "26o9", "--policy", "generic", PYTHONIOENCODING="ascii")
    assert (result.returncode, result.stdout[:6]) == (0, "26-O-9")


@pytest.mark.parametrize("args", [["lookup", "6d1"], ["lookup", "-"], ["policy", "list"]])
def test_no_qt_is_loaded_and_no_socket_is_opened(home, args):
    declare(home, "1")
    done = subprocess.run(
        [COMMAND[0], "-c", WATCHED, *args], input=b"6d1\n", env=environment(), capture_output=True
    )
    assert done.stdout.splitlines()[-1] == b"0 [] []"


def test_help_names_every_verb_and_version_the_version():
    assert run("--version").stdout == f"dispatch-console {__version__}\n"
    listed = [line.split()[0] for line in run("--help").stdout.splitlines() if line.strip()]
    assert set(VERBS) <= set(listed)
    assert run("no-such-verb").returncode == 2
