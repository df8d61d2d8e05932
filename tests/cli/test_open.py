"""`open` on a desk that has no display."""

import json
import os
import subprocess
import sys

import pytest

from tests.command import COMMAND, environment, run

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="others always have a display")
NO_DISPLAY = {"DISPLAY": None, "WAYLAND_DISPLAY": None, "QT_QPA_PLATFORM": None}


def at_a_terminal(*args, typed):
    keyboard, terminal = os.openpty()
    try:
        os.write(keyboard, typed)
        return subprocess.run(
            [*COMMAND, *args],
            stdin=terminal,
            env=environment(**NO_DISPLAY),
            capture_output=True,
            encoding="utf-8",
            timeout=60,
        )
    finally:
        os.close(keyboard)
        os.close(terminal)


def saved(home):
    settings = json.loads((home / "settings.json").read_text())
    return settings["policy"], settings["facts"]


def test_with_no_terminal_either_it_offers_a_command_that_works():
    result = run("open", "6d1", **NO_DISPLAY)
    assert (result.returncode, result.stdout) == (2, "")
    assert "There is no display" in result.stderr
    offer = result.stderr.rpartition("dispatch-console ")[2].split()
    assert "6-D-1" in run(*offer).stdout


def test_station_facts_are_saved_and_call_facts_are_not(home):
    facts = ("--set", "accredited=yes", "--set", "trauma=yes", "--set", "area=rural")
    run("open", "--policy", "contra-costa", *facts, **NO_DISPLAY)
    assert saved(home) == ("contra-costa", {"accredited": "yes"})


def test_an_area_that_comes_with_a_code_is_for_that_call_only(home):
    run("open", "--policy", "monterey", "--set", "area=urban", **NO_DISPLAY)
    result = at_a_terminal("open", "1c1", "--set", "area=rural", typed=b"\n")
    assert run("lookup", "1c1", "--set", "area=rural").stdout in result.stdout
    assert saved(home) == ("monterey", {"area": "urban"})


def test_a_bad_option_saves_nothing(home):
    result = run("open", "--policy", "monterey", "--set", "area=moon", **NO_DISPLAY)
    assert result.returncode == 2
    assert not (home / "settings.json").exists()


def test_the_prompt_sets_a_new_desk_up_and_outlasts_mistakes(home):
    typed = b"nowhere\nmonterey\n1c1 area=moon\n\xff\n1c1 area=rural\n1c1\n\n"
    result = at_a_terminal(typed=typed)
    assert result.returncode == 0
    assert "There is no display" in result.stdout
    assert "There is no policy 'nowhere'" in result.stderr
    assert "urban or rural" in result.stderr
    rural, unknown = run("lookup", "1c1", "--set", "area=rural"), run("lookup", "1c1")
    assert result.stdout.index(rural.stdout) < result.stdout.index(unknown.stdout)
    assert saved(home) == ("monterey", {})


def test_the_end_of_input_leaves_the_prompt():
    result = at_a_terminal("open", "--policy", "generic", typed=b"\x04")
    assert (result.returncode, result.stderr) == (0, "")
    assert "Standard>" in result.stdout


def test_a_prompt_that_stays_open_follows_the_policy():
    keyboard, terminal = os.openpty()
    command, env = [*COMMAND, "open", "--policy", "generic"], environment(**NO_DISPLAY)
    with subprocess.Popen(
        command, stdin=terminal, stdout=subprocess.PIPE, env=env, encoding="utf-8"
    ) as prompt:
        assert any("An empty line leaves" in line for line in prompt.stdout)
        run("policy", "amend", "generic", "17-A", "--send", "ambulance/als/yes", "--by", "AB")
        os.write(keyboard, b"17a1\n\n")
        said = prompt.stdout.read()
    os.close(keyboard)
    os.close(terminal)
    assert "ALS AMBULANCE" in said
