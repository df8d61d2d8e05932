"""Who may be named for a change of mode, and when the change is due for review."""

from datetime import datetime

import pytest

from console.core.errors import ConsoleError
from console.desk.declaration import Declaration, declare
from console.desk.times import when
from console.policy.cards import load_deck
from tests.time_zone import PACIFIC, time_zone

NOON = "2026-12-21T12:00-08:00"


@pytest.fixture
def pacific():
    with time_zone(PACIFIC):
        yield


def declared(by="AB", review="", now=NOON, mode="2", reason=""):
    return declare(mode, by, reason, review, load_deck(), datetime.fromisoformat(now))


@pytest.mark.parametrize("name", ["AB", "Núñez", "Supervisor 12", "J. Fall"])
def test_a_name_is_taken(name):
    assert declared(f" {name} ").by == name


@pytest.mark.parametrize("name", ["", " - ", "17b1", "6 delta 2", "31D", "chest", "N" * 41])
def test_a_code_or_a_complaint_cannot_declare_a_crisis(name):
    with pytest.raises(ConsoleError):
        declared(name)


@pytest.mark.parametrize(
    ("now", "typed", "due"),
    [
        (NOON, "", "2026-12-21T16:00-08:00"),
        (NOON, "90m", "2026-12-21T13:30-08:00"),
        (NOON, "in 1.5 Hours", "2026-12-21T13:30-08:00"),
        (NOON, "1800", "2026-12-21T18:00-08:00"),
        (NOON, "12:00", "2026-12-22T12:00-08:00"),
        # The clocks go forward: a wait is real time, and a time of day is the wall's.
        ("2026-03-07T23:00-08:00", "4h", "2026-03-08T04:00-07:00"),
        ("2026-03-07T23:00-08:00", "06:00", "2026-03-08T06:00-07:00"),
        ("2026-03-07T23:00-08:00", "02:30", "2026-03-08T03:30-07:00"),
        # They go back, and 01:30 comes twice.
        ("2026-10-31T23:00-07:00", "", "2026-11-01T02:00-08:00"),
        ("2026-10-31T23:00-07:00", "01:30", "2026-11-01T01:30-07:00"),
        ("2026-11-01T01:45-07:00", "01:30", "2026-11-01T01:30-08:00"),
    ],
)
def test_the_review_time(pacific, now, typed, due):
    assert declared(review=typed, now=now).review.isoformat(timespec="minutes") == due


def test_an_hour_that_comes_twice_is_shown_with_its_zone(pacific):
    first = declared(review="1h", now="2026-11-01T01:30-07:00")
    assert (when(first.at, first.at), when(first.review, first.at)) == ("01:30 PDT", "01:30 PST")


@pytest.mark.parametrize("typed", ["soon", "24:00", "0m", "32d", "4"])
def test_what_is_no_review_time_is_refused_with_examples(typed):
    with pytest.raises(ConsoleError, match="such as 18:00"):
        declared(review=typed)


def test_standard_is_never_due_for_review():
    assert declared(mode="standard", review="2h").review is None


def test_a_declaration_reads_back_as_it_was_stored():
    declaration = declared(reason="Flu surge")
    assert Declaration.from_data(declaration.to_data()) == declaration
