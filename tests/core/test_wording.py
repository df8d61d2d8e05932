from datetime import date

import pytest

from console.core import briefing, standing, wording
from console.core.codes import read_code
from console.core.responses import Note, Response, Unit
from tests.books import book, look

pytestmark = pytest.mark.quick

NO_ASSIGNMENT = "This policy has no assignment for {}. The supervisor decides."


@pytest.mark.parametrize(
    ("policy", "code", "mode", "line"),
    [
        (
            "contra-costa",
            "10d4",
            "standard",
            "Chest pain, 10 Delta 4. First responder and ALS ambulance, lights and siren.",
        ),
        (
            "monterey",
            "17A1G",
            "standard",
            "Falls, 17 Alpha 1 G. Optional first responder, no lights and siren; "
            "ALS or BLS ambulance, no lights and siren.",
        ),
        (
            "san-joaquin",
            "6D1",
            "1",
            "Crisis level 1. Breathing, 6 Delta 1. First responder, lights and siren; ALS "
            "ambulance if available, lights and siren; otherwise BLS ambulance, lights and siren.",
        ),
        (
            "generic",
            "9E1",
            "3",
            "Crisis level 3. Arrest / death, 9 Echo 1. "
            "AED unit if available, lights not stated, otherwise no response.",
        ),
        ("icema", "17A3", "standard", "Falls, 17 Alpha 3. Refer to fire. No EMS unit is sent."),
        (
            "monterey",
            "1C1",
            "standard",
            "Abdominal pain, 1 Charlie 1. Is the call urban or rural? "
            "Start now, in every case: ALS ambulance, lights and siren.",
        ),
        ("icema", "17A4", "standard", "Falls, 17 Alpha 4. " + NO_ASSIGNMENT.format("this code")),
        (
            "icema",
            "52B1",
            "standard",
            "Fire card 52, 52 Bravo 1. " + NO_ASSIGNMENT.format("fire codes"),
        ),
        ("icema", "NOEMD", "2", "Crisis level 2. Not an MPDS code."),
    ],
)
def test_the_read_out_line(policy, code, mode, line):
    assert briefing.read_out(look(policy, code, mode)) == line


@pytest.mark.parametrize(
    ("policy", "code", "mode", "phrase"),
    [
        ("monterey", "1C1", "standard", "depends on: area"),
        ("icema", "17A", "standard", "depends on the determinant"),
        ("icema", "17", "standard", "depends on the level"),
        ("icema", "17A4", "standard", "not in this policy"),
        ("icema", "fall", "standard", "not a code"),
        ("san-joaquin", "1D1", "standard", "first responder and ALS ambulance"),
        (
            "san-joaquin",
            "6D1",
            "1",
            "first responder; ALS ambulance if available, otherwise BLS ambulance",
        ),
    ],
)
def test_any_answer_fits_one_short_line(policy, code, mode, phrase):
    assert wording.answer_phrase(look(policy, code, mode).answer, lights=False) == phrase


def test_units_that_travel_differently_are_worded_apart():
    units = [Unit("first_responder", lights="no"), Unit("ambulance", "als", "yes")]
    assert wording.units_phrase(units) == (
        "first responder, no lights and siren; ALS ambulance, lights and siren"
    )
    assert wording.referral_phrase(Response(tuple(units))) == ""


def test_a_units_own_detail_comes_before_closest():
    unit = Unit("aed", closest=True)
    details = [wording.unit_detail(each) for each in (unit, unit._replace(detail="by boat"))]
    assert details == ["closest unit", "by boat"]


def test_runs_of_determinants_are_shortened():
    codes = [read_code(f"26A{n}") for n in ("0", "1", "2", "4", "5", "6X", "7", "10")]
    assert wording.determinant_ranges(codes) == "0–2, 4, 5, 6X, 7, 10"


def test_determinants_with_one_answer_are_shown_together():
    groups = wording.grouped(look("san-joaquin", "26A").answer.question.choices)
    assert [wording.group_label(group) for group in groups] == ["1", "2–8, 10–28", "9"]


def test_sources_do_not_repeat_the_document():
    assert wording.source_line(look("contra-costa", "6D1").answer) == (
        "Contra Costa policy 3003, III.A, card 6; II.C, card 6"
    )


def test_warnings_come_first_and_our_readings_are_marked_as_ours():
    kinds = [note.kind for note in briefing.notes(look("icema", "26O1"))]
    assert kinds == ["warning", "note", "reading"]
    assert wording.note_line(Note("So.", "reading")) == "Our reading: So."


@pytest.mark.parametrize(
    ("today", "marks", "warning"),
    [
        (date(2023, 6, 30), ["not effective until 2023-07-01", "review 2026-06-30"], "take effect"),
        (date(2026, 6, 30), ["effective 2023-07-01", "review 2026-06-30"], ""),
        (date(2026, 7, 1), ["effective 2023-07-01", "review date 2026-06-30 has passed"], "passed"),
    ],
)
def test_dates_that_do_not_hold_are_marked(today, marks, warning):
    policy = book("monterey").policy
    assert standing.dates(policy, today) == marks
    warnings = standing.date_warnings(policy, today)
    assert [warning in each for each in warnings] == ([True] if warning else [])


def test_shipped_bundles_say_that_they_are_not_approved():
    rulebook = book("generic")
    assert standing.approval(rulebook.policy).startswith("reference copy, not yet approved")
    assert standing.approval(rulebook.crisis).startswith("template, not yet approved")
    assert standing.dates(rulebook.policy, date(2026, 1, 1)) == []


@pytest.mark.parametrize(
    ("text", "question"),
    [("26001", "Did you mean 26-O-1?"), ("choking", "Did you mean card 11, Choking?"), ("zq", "")],
)
def test_text_that_is_no_code_is_offered_what_it_may_mean(text, question):
    assert briefing.did_you_mean(look("generic", text)) == question
