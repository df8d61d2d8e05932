"""Tests launch.py as a user runs it, with a real venv and real pip."""

import json
import os
import shutil
import subprocess

import pytest

from tests.setup.tiny_project import TinyProject

pytest.importorskip("ensurepip")


@pytest.fixture(scope="module")
def first_run(tmp_path_factory):
    project = TinyProject(tmp_path_factory.mktemp("first").resolve())
    project.create()
    return project, project.launch("run", "lookup", "-", stdin="17b1\n")


@pytest.fixture
def warm(first_run):
    return first_run[0]


@pytest.fixture
def copy(warm, tmp_path):
    project = TinyProject(tmp_path.resolve() / "copy")
    shutil.copytree(warm.folder, project.folder, symlinks=True)
    return project


def seen(result):
    assert result.returncode == 0, result.stderr
    return json.loads(result.stdout)


def test_the_first_run_leaves_stdin_and_stdout_to_the_console(first_run):
    _, result = first_run
    assert seen(result)["stdin"] == "17b1\n"
    assert "Making the environment" in result.stderr


def test_a_warm_run_is_silent_and_passes_everything_through(warm):
    arguments = ["--help", "--", "two words", "", "$HOME", "*"]
    result = warm.launch("run", *arguments, EXIT_CODE="7")
    assert (result.returncode, result.stderr) == (7, "")
    assert json.loads(result.stdout)["args"] == arguments
    assert json.loads(result.stdout)["cwd"] == str(warm.folder)


def test_a_moved_checkout_runs_its_own_current_code_offline(copy):
    copy.go_offline()
    program = copy.root / "tiny.py"
    assert seen(copy.launch("run", "lookup"))["file"] == str(program)

    program.write_text("def main(): print('edited')")
    assert copy.launch("run", "lookup").stdout == "edited\n"

    if os.name != "nt":
        pip = subprocess.check_output([copy.root / ".venv/bin/pip", "--version"], text=True)
        assert str(copy.root) in pip


def test_a_changed_lock_is_installed_once_by_two_launchers_at_once(copy):
    copy.lock("run", "part", 2)
    with copy.start("run", "lookup") as one, copy.start("run", "lookup") as two:
        results = [process.communicate(timeout=180) for process in (one, two)]
    assert [json.loads(output)["part"] for output, _ in results] == [2, 2]
    assert sum("Making the environment" in errors for _, errors in results) == 1


def test_a_first_run_that_was_killed_is_done_again(copy):
    shutil.rmtree(copy.root / ".venv")
    leftover = copy.root / ".venv" / "half-written"
    leftover.parent.mkdir()
    leftover.touch()
    assert seen(copy.launch("run", "lookup"))["part"] == 1
    assert not leftover.exists()


def test_a_download_with_the_wrong_hash_is_refused_and_the_console_still_runs(copy):
    wheel = copy.lock("dev", "pytest", 1)
    wheel.write_bytes(wheel.read_bytes() + b"damaged")
    result = copy.launch("test")
    assert (result.returncode, result.stdout) == (2, "")
    assert "could not be downloaded" in result.stderr
    assert "Traceback" not in result.stderr

    copy.go_offline()
    assert seen(copy.launch("run", "lookup"))["part"] == 1


def test_the_test_verb_adds_its_tools_and_runs_in_the_checkout(copy):
    copy.lock("dev", "pytest", 1, code="import os, sys; print(os.getcwd(), sys.argv[1:]); exit(5)")
    result = copy.launch("test", "-k", "crisis")
    assert (result.returncode, result.stdout) == (5, f"{copy.root} ['-k', 'crisis']\n")

    copy.go_offline()
    assert copy.launch("run", "lookup").stderr == ""


def test_the_quick_tests_are_chosen_by_marker_and_the_callers_options_come_last(copy):
    show = "import os, sys; print(os.environ['PYTEST_ADDOPTS'], sys.argv[1:])"
    copy.lock("dev", "pytest", 1, code=show)
    result = copy.launch("test", "--quick", "-x", PYTEST_ADDOPTS="-n0")
    assert result.stdout.startswith("--numprocesses=auto ")
    assert result.stdout.endswith(" -m quick -n0 ['-x']\n")


def test_an_incomplete_checkout_is_explained(copy):
    (copy.root / "packaging" / "locks" / "run.txt").unlink()
    result = copy.launch("run")
    assert result.returncode == 2
    assert "run.txt" in result.stderr
    assert "Traceback" not in result.stderr


def test_an_unknown_verb_gets_the_usage(warm):
    result = warm.launch("lookup", "17b1")
    assert (result.returncode, result.stdout) == (2, "")
    assert "run [ARGS...]" in result.stderr
