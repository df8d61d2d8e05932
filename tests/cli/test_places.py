"""The `places` command, run as a person or a script runs it."""

import json

import pytest

from tests.command import run

ADDRESSES = (
    "Where,Box,trauma,latitude,longitude\n402 11TH ST NE #4,103,Y,38.03,-78.47\n"
    "1 N MAIN ST,101,,38.04,-78.47\n1 S MAIN ST,102,,38.02,-78.47\nnowhere,,,38.02,-78.47\n"
)


@pytest.fixture
def file(home, tmp_path):
    (tmp_path / "addresses.csv").write_text(ADDRESSES)
    return tmp_path / "addresses.csv"


@pytest.mark.quick
def test_find_answers_each_line_from_the_imported_file(file):
    done = run("places", "import", file, "--as", "addresses", "--column", "address=Where")
    assert (done.returncode, done.stderr) == (0, "")
    assert "Imported 3 addresses" in done.stdout
    assert "No house number and street: 1 (row 5)" in done.stdout
    typed = ["402 11th street ne apt 4", "", "1 main st", "zzz"]
    found = run("places", "find", "-", "--json", input="\n".join(typed) + "\n")
    replies = [json.loads(line) for line in found.stdout.splitlines()]
    assert [each["input"] for each in replies] == typed
    assert [each["exact"] for each in replies] == [True, False, False, False]
    assert [len(each["matches"]) for each in replies] == [1, 0, 2, 0]
    expected = {"address": "402 11TH ST NE", "zone": "103", "latitude": 38.03, "longitude": -78.47}
    assert replies[0]["matches"][0].items() >= expected.items()
    assert replies[0]["matches"][0]["facts"] == {"trauma": "yes"}
    assert run("places", "find", "-", input="\n".join(typed)).stdout.count("\n") == 4
    assert run("places", "find", "1 n main st").stdout.startswith("Exact: 1 N MAIN ST, zone 101")


def test_a_preview_imports_nothing(file):
    shown = run("places", "import", file, "--as", "addresses", "--preview")
    assert "402    11TH ST NE" in shown.stdout
    assert json.loads(run("places", "status", "--json").stdout)["id"] is None


def test_places_are_carried_to_another_desk(file, tmp_path):
    report = json.loads(run("places", "import", file, "--as", "addresses", "--json").stdout)
    assert (report["imported"], report["skipped"]) == (3, 1)
    assert "already exists" in run("places", "export", file).stderr
    assert run("places", "export", tmp_path / "stick").returncode == 0
    other = {"DISPATCH_CONSOLE_HOME": tmp_path / "other"}
    assert report["id"] in run("places", "take", tmp_path / "stick", **other).stdout
    status = json.loads(run("places", "status", "--json", **other).stdout)
    assert (status["id"], status["sources"][0]["file"]) == (report["id"], "addresses.csv")


def test_find_says_when_places_are_missing_or_damaged(file, home):
    missing = run("places", "find", "1 Main St")
    assert (missing.returncode, "has no places" in missing.stderr) == (2, True)
    run("places", "import", file, "--as", "addresses")
    (home / "places.sqlite3").write_bytes(b"junk" * 100)
    damaged = run("places", "find", "1 Main St")
    assert (damaged.returncode, "cannot be read" in damaged.stderr) == (2, True)


def test_the_practice_town_never_replaces_real_places(file, tmp_path):
    run("places", "import", file, "--as", "addresses")
    assert "has real places" in run("places", "practice-town").stderr
    run("places", "remove")
    assert "made-up" in run("places", "practice-town").stdout
    for name in ("run-order", "streets"):
        run("places", "print", name, tmp_path / f"{name}.pdf")
        assert (tmp_path / f"{name}.pdf").read_bytes().startswith(b"%PDF")
