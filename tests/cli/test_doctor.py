"""`doctor` finds each kind of fault, says how to fix it, and changes nothing."""

import json
import os
import shutil
import socket
import sqlite3
import subprocess
import sys
from contextlib import closing
from datetime import timedelta

import pytest

from console.center.joining import join
from console.cli import doctor_checks
from console.desk.automatic_backups import back_up_if_due
from console.desk.declaration import Declaration
from console.desk.desk import Desk
from console.desk.home import Home, local_now
from console.disk import write_whole
from console.places.practice_town import install_practice_town
from tests.books import HEADER, MANIFEST, write_bundle
from tests.center.rig import Center
from tests.command import COMMAND, environment, run

PARTS = ["settings", "policies", "places", "places", "journal", "disk", "clock", "link"]


@pytest.fixture
def desk(home):
    workstation = Desk(Home(home))
    workstation.configure(policy="generic", name="A")
    for mode in ("1", "2"):
        workstation.mode.apply(Declaration(mode, "AB", workstation.now()))
        workstation.mode.save(workstation.name)
    workstation.journal.close()
    return home


def faults(home, now=local_now):
    """Each part that has a fault, with what is said of it."""
    workstation = Desk(Home(home), now=now)
    with closing(workstation.journal):
        found = [each for each in doctor_checks.run_checks(workstation) if each.verdict == "fault"]
    assert all(each.remedy for each in found)
    return {each.part: f"{each.text} {each.remedy}" for each in found}


def test_a_new_desk_has_no_fault_and_stays_unmade(home):
    result = run("doctor")
    assert (result.returncode, result.stderr) == (0, "")
    assert "This desk has no policy yet" in result.stdout
    assert not home.exists()


def test_a_sound_desk_passes_every_check(desk):
    findings = json.loads(run("doctor", "--json").stdout)["findings"]
    assert [each["part"] for each in findings if each["verdict"] == "ok"] == PARTS


def test_faults_exit_1_and_no_file_changes(desk):
    for name in ("settings.json", "journal.sqlite3"):
        (desk / name).write_text("damaged")
    before = {file: file.read_bytes() for file in desk.iterdir()}
    result = run("doctor")
    notes = result.stdout.count("is not private")  # as a temporary folder may be, on Windows
    assert (result.returncode, result.stdout.count("To fix:") - notes) == (1, 2)
    assert result.stdout.endswith("2 faults to fix.\n")
    assert {file: file.read_bytes() for file in desk.iterdir()} == before


def test_made_up_places_are_a_note_and_damage_anywhere_in_the_file_is_one_fault(desk):
    places = Home(desk).places
    install_practice_town(places, local_now())
    assert "NOTE   Places    This desk uses the made-up town" in run("doctor").stdout
    whole = places.read_bytes()
    for damaged in (b"not a database", whole[:-4096] + b"\xff" * 4096):
        places.write_bytes(damaged)
        assert list(faults(desk)) == ["places"]


def test_a_missing_gis_extra_is_a_note(desk, monkeypatch):
    monkeypatch.setitem(sys.modules, "pyogrio", None)
    found = doctor_checks.run_checks(Desk(Home(desk)))
    assert [each.verdict for each in found if "“gis” is missing" in each.text] == ["note"]


def test_a_broken_bundle_is_named_by_line(desk):
    write_bundle(desk / "policies" / "lakeside", HEADER + "*-A,,warm,,row 1\n")
    assert "rules.csv, line 2" in faults(desk)["policies"]


def test_a_policy_in_use_from_elsewhere_has_its_examples_run(desk, tmp_path):
    example = '[[examples]]\ncode = "17-A-3"\nstatus = "not_covered"\n'
    Desk(Home(desk)).configure(
        policy=str(write_bundle(tmp_path / "lakeside", manifest=MANIFEST + example))
    )
    assert "17-A-3 should give not_covered" in faults(desk)["policies"]


def test_a_policy_that_has_gone_is_a_fault(desk, tmp_path):
    Desk(Home(desk)).configure(policy=str(write_bundle(tmp_path / "lakeside")))
    shutil.rmtree(tmp_path / "lakeside")
    assert "This desk's policy cannot be used" in faults(desk)["settings"]


def test_an_old_entry_that_was_edited_is_found(desk):
    with closing(sqlite3.connect(desk / "journal.sqlite3")) as db, db:
        db.execute("UPDATE events SET desk = 'B' WHERE seq = 1")
    assert "was edited. Run `dispatch-console journal repair" in faults(desk)["journal"]


def test_a_journal_that_was_deleted_is_missed(desk):
    (desk / "journal.sqlite3").unlink()
    assert list(faults(desk)) == ["journal"]


def test_a_folder_that_cannot_be_written_is_named(home):
    home.write_text("a file stands where the folder should")
    assert f"{home} cannot be written" in faults(home)["disk"]


@pytest.mark.skipif(not shutil.which("setpriv"), reason="needs setpriv")
def test_a_journal_that_this_account_may_not_write_is_a_fault(desk):
    (desk / "journal.sqlite3").chmod(0o444)
    humble = ["setpriv", "--bounding-set=-dac_override"] * (os.geteuid() == 0)
    command = [*humble, *COMMAND, "doctor"]
    result = subprocess.run(command, env=environment(), capture_output=True, text=True)
    assert result.returncode == 1
    assert "journal.sqlite3 cannot be written: Permission denied" in result.stdout


@pytest.mark.parametrize(
    ("file", "text", "part", "words"),
    [
        ("../elsewhere", "", "settings", "There is no site folder"),
        ("settings.json", '{"format": 1', "settings", "damaged at line 1"),
        ("settings.json", '{"format": 1, "approved-only": true}', "settings", ": approved-only."),
        ("trusted/director.pub", "damaged", "policies", "director.pub"),
        ("policies/lakeside.dcpolicy", "damaged", "policies", "lakeside.dcpolicy"),
    ],
)
def test_what_was_preloaded_in_vain(desk, tmp_path, monkeypatch, file, text, part, words):
    monkeypatch.setenv("DISPATCH_CONSOLE_SITE", str(tmp_path / "site"))
    write_whole((tmp_path / "site" / file).resolve(), text)
    found = faults(desk)
    assert list(found) == [part]
    assert words in found[part]


def test_a_disk_that_is_nearly_full_is_a_fault(desk, monkeypatch):
    monkeypatch.setattr(doctor_checks, "LEAST_FREE_BYTES", shutil.disk_usage(desk).total + 1)
    assert list(faults(desk)) == ["disk"]


@pytest.mark.parametrize(("slow", "parts"), [(1, []), (10, ["clock"])])
def test_a_clock_that_is_behind_the_journal(desk, slow, parts):
    assert list(faults(desk, lambda: local_now() - timedelta(minutes=slow))) == parts


def test_a_clock_that_lost_its_battery(home):
    assert "long past" in faults(home, lambda: local_now().replace(year=2000))["clock"]


def test_a_center_that_does_not_answer_is_a_fault(desk, tmp_path):
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        address = f"127.0.0.1:{closed.getsockname()[1]}"
        run("center", "init", tmp_path / "center", "--desk", "A", "--listen", address)
        assert run("center", "join", tmp_path / "center" / "A.join").returncode == 0
        assert address in faults(desk)["link"]


def test_a_center_that_answers_accepts_the_desk_until_it_is_revoked(desk, tmp_path):
    with closing(Center(tmp_path / "center")) as center:
        center.start()
        join(workstation := Desk(Home(desk)), center.join_file("A"))
        workstation.journal.close()
        assert "accepts this desk as A" in run("doctor").stdout
        center.servers[0].kill()
        center.files.revoke(["A"])
        center.servers[0].start()
        assert "refused this desk's credential" in faults(desk)["link"]


def test_it_says_when_the_last_automatic_backup_was_made(desk):
    back_up_if_due(Home(desk), now := local_now())
    findings = json.loads(run("doctor", "--json").stdout)["findings"]
    (found,) = (each for each in findings if each["part"] == "backups")
    assert (found["verdict"], found["text"]) == ("ok", f"The last was made at {now:%F %R}.")
