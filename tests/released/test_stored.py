"""Whatever the release stored opens whole, and gives the answers that the release gave."""

import json
from datetime import datetime, timedelta

import pytest
from PySide6.QtWidgets import QLineEdit

from console.desk.home import Home
from console.desk.station import Station
from tests.released import questions, shift
from tests.released.compare import differences
from tests.released.driver import (
    FIXTURES,
    NEXT_DAY,
    desk_commands,
    lone_copy,
    recorded,
    run,
    stopped_clock,
    stored_events,
    succeed,
)

pytestmark = pytest.mark.quick

KINDS = {
    *("call.opened", "call.coded", "call.noted", "call.corrected", "call.sent", "call.timed"),
    *("call.left", "call.regraded", "call.explained", "call.closed", "call.canceled"),
    *("call.reopened", "call.keyed", "call.settled", "call.undone", "unit.set", "mode.declared"),
    *("policy.installed", "policy.rolled_back", "policy.amended", "policy.key_trusted"),
    *("policy.key_distrusted", "policy.approval_required"),
    *("attempt.begun", "attempt.answered", "attempt.ended"),
}


def test_the_fixtures_hold_every_kind_of_event():
    journals = (FIXTURES / "backup.sqlite3", FIXTURES / "desk" / "training" / "records.sqlite3")
    assert {event["kind"] for file in journals for event in stored_events(file)} == KINDS


@pytest.mark.parametrize("topic", questions.TOPICS)
def test_the_desk_answers_as_it_did(desk, topic):
    assert differences(recorded("answers")[topic], questions.ask(desk, topic)) == []


@pytest.mark.parametrize("topic", ["board", "exports", "training"])
def test_it_answers_the_same_years_later_in_another_zone(home, topic):
    with stopped_clock(NEXT_DAY + timedelta(days=4000), "CET-1"):
        answers = questions.ask(lone_copy(home), topic)
    assert differences(recorded("answers")[topic], answers) == []


def test_opening_the_desk_finds_no_fault_and_changes_no_event(desk):
    station = Station(Home(desk))
    station.poll()
    assert station.faults == []
    settings = station.settings
    assert (station.name, settings.policy, station.facts) == ("A", "lakeside", {"area": "town"})
    assert (settings.theme, settings.overdue) == ("light", {"D": 45})
    assert run(desk, "journal", "verify").status == 0
    released = stored_events(FIXTURES / "desk" / "journal.sqlite3")
    assert stored_events(desk / "journal.sqlite3") == released
    assert list(desk.rglob("*.damaged-*")) == []


def test_work_goes_on_in_the_released_journal(desk):
    replies = desk_commands(desk, "transport B1", "undo", "call 6D1 @ 1 New Street", "close A-2")
    assert replies[2]["call"].startswith("A-260203-001-")
    assert run(desk, "journal", "verify").status == 0


def test_the_printed_reports_hold_the_released_records(desk, tmp_path, pdf_text):
    succeed(desk, "export", "report", "--to", tmp_path / "report.pdf")
    report = pdf_text((tmp_path / "report.pdf").read_bytes())
    assert "hospitals are full" in report
    assert "14 Sample Street" in report
    succeed(desk, "train", "record", "AB", "--to", tmp_path / "record.pdf")
    assert "92%" in pdf_text((tmp_path / "record.pdf").read_bytes())


def test_the_spare_settings_stand_in_for_damaged_ones(desk):
    (desk / "settings.json").write_text("{")
    answer = json.loads(succeed(desk, "lookup", "17B1", "--mode", "standard", "--json"))
    assert (answer["policy"], answer["facts"]["area"]) == ("lakeside", "town")
    assert answer["warnings"]


def test_the_last_mode_stands_in_for_a_damaged_journal(desk):
    (desk / "journal.sqlite3").write_text("damaged")
    answer = json.loads(succeed(desk, "lookup", "6D1", "--json"))
    assert answer["mode"] == "1"
    assert answer["warnings"]


def test_the_list_of_installs_is_rebuilt_from_the_released_events(desk):
    def standing():
        station = Station(Home(desk))
        station.poll()
        return [(each.token, each.files) for each in station.shelf.ledger().standing()]

    # An unsigned install carries no files, so the journal can bring back only the signed ones.
    folders = {file.parent.name for file in desk.glob("installed/*/*/approval.json")}
    signed = [(token, files) for token, files in standing() if files in folders]
    (desk / "installed" / "ledger.json").write_text("{")
    assert len(signed) == 5
    assert set(signed) <= set(standing())


def test_the_backup_restores_every_event_to_a_new_desk(home):
    succeed(home, "journal", "restore", FIXTURES / "backup.sqlite3")
    assert stored_events(home / "journal.sqlite3") == stored_events(FIXTURES / "backup.sqlite3")
    # The last call came from the call form, after the backup was made.
    released = recorded("answers")["exports"]["json"]
    released = [call for call in released if call["location"] != "30 Sample Street"]
    assert differences(released, questions.ask(home, "exports")["json"]) == []


def test_a_signed_policy_file_installs_as_approved_at_a_new_desk(home):
    file = shift.POLICY_FILES / "lakeside-3.dcpolicy"
    with stopped_clock(NEXT_DAY):
        succeed(home, "policy", "trust", file)
        succeed(home, "policy", "install", file, "--by", "AB")
        policy = Station(Home(home)).rulebook().policy
    assert (policy.version, policy.amendments, policy.approved) == ("3", 2, True)
    assert policy.approval.by == "Test key only"


def test_the_half_typed_call_comes_back_and_can_be_opened(desk, sit):
    seat = sit().press("Ctrl+O")
    assert "note 2 half typed" in [box.text() for box in seat.window.findChildren(QLineEdit)]
    seat.press("Return")
    calls = json.loads(succeed(desk, "export", "calls", "--format", "json"))
    (call,) = (call for call in calls if call["location"] == "32 Sample Street")
    assert (call["code"], call["callback"], call["notes"]) == ("17-B-1", "555-0101", ["Side door"])
    assert call["facts"]["area"] == "county"
    assert f"{datetime.fromisoformat(call['received']):%H:%M}" == "09:20"
