import csv
import shutil
import sqlite3
import subprocess
import sys
from contextlib import closing
from pathlib import Path

import pytest

from console.core.errors import ConsoleError
from console.journal.events import encode
from console.training.drill import Drill, ExamRules, QuestionDraw
from console.training.progress import weakest_cards
from console.training.question_sets import one_card
from console.training.reply import Reply, correct_reply
from tests.command import environment, run
from tests.training.trainees import desk, question_set, records_at

RELEASED_RECORDS = Path(__file__).parents[1] / "released" / "fixtures" / "desk" / "training"
DIES_MIDWAY = """
import os, sys
from pathlib import Path
from tests.training.test_records import answer, begin, desk, records_at
live = desk(Path(sys.argv[1]), "generic")
answer(begin(live, records_at(live)), 3)
os._exit(9)
"""


@pytest.fixture
def live(home):
    return desk(home, "generic")


def begin(live, records, trainee="T1", exam_rules=None, card=None):
    chosen = question_set("generic")
    chosen = one_card(chosen.bank, card) if card else chosen
    return Drill(QuestionDraw(chosen, 1, exam_rules), records, trainee, live.now), live.now


def answer(begun, count, *, right=True):
    drill, clock = begun
    for _ in range(count):
        clock.advance(seconds=6)
        drill.answer(correct_reply(drill.question.answer) if right else Reply(uncovered=True))
        drill.next()
    return drill


def test_answers_survive_a_crash(live, home):
    died = subprocess.run([sys.executable, "-c", DIES_MIDWAY, home], env=environment(), check=False)
    assert died.returncode == 9
    (attempt,) = records_at(live).attempts("t1")
    assert (len(attempt.answers), attempt.outcome, attempt.spent) == (3, "Interrupted", 18)


def test_answers_wait_for_a_folder_that_cannot_be_written(live, home):
    (home / "training").write_text("in the way")
    records = records_at(live)
    answer(begin(live, records), 2)
    assert records.faults[0].startswith("NOT SAVED")
    (home / "training").unlink()
    records.retry()
    assert records.faults == []
    assert [len(each.answers) for each in records_at(live).attempts("T1")] == [2]


def test_a_damaged_file_is_kept_and_training_goes_on(live, home):
    (home / "training").mkdir()
    (home / "training" / "records.sqlite3").write_bytes(b"not a database" * 400)
    records = records_at(live)
    answer(begin(live, records), 2)
    (kept,) = (home / "training").glob("*.damaged-*")
    assert records.faults == [f"The damaged training records were kept as {kept}."]
    assert [len(each.answers) for each in records_at(live).attempts("T1")] == [2]


def test_a_newer_file_is_left_untouched(live):
    records = records_at(live)
    answer(begin(live, records), 1)
    with closing(sqlite3.connect(records.journal.path)) as database:
        database.execute("PRAGMA user_version = 99")
    before, records = records.journal.path.read_bytes(), records_at(live)
    answer(begin(live, records), 1)
    assert "newer" in records.faults[0]
    assert records.journal.path.read_bytes() == before


def test_an_altered_record_is_left_out_and_hides_no_other(live):
    records = records_at(live)
    answer(begin(live, records, "T1"), 1)
    answer(begin(live, records, "T1"), 1, right=False)
    answer(begin(live, records, "T2"), 1)
    records.journal.close()
    file = records.journal.path
    file.write_bytes(file.read_bytes().replace(b'"under"', b'"right"'))
    records = records_at(live)
    assert records.trainees() == ["T2", "T1"]
    assert len(records.attempts("T1")) == 1
    assert "was altered" in records.faults[0]


def test_released_records_are_written_back_byte_for_byte(live, home):
    shutil.copytree(RELEASED_RECORDS, home / "training")
    records = records_at(live)
    attempts = [attempt for name in records.trainees() for attempt in records.attempts(name)]
    assert {attempt.header.kind for attempt in attempts} >= {"exam", "exercise"}
    for attempt in attempts:
        events = [attempt.header, *(graded for _, graded in attempt.answers), attempt.ending]
        written = [(event.event_kind, encode(event.model_dump())) for event in events if event]
        stored = records.journal.history(attempt.subject)
        assert written == [(event.kind, event.body) for event in stored]


@pytest.mark.parametrize(
    ("kind", "data", "cause"),
    [
        ("attempt.answered", {"verdict": 3}, "cannot be read"),
        ("attempt.paused", {}, "cannot be read"),
        ("attempt.begun", {"format": 2, "room": "B"}, "format 2, from a newer console"),
    ],
)
def test_a_record_with_an_unreadable_event_is_left_out(live, kind, data, cause):
    records, now = records_at(live), live.now()
    subject = answer(begin(live, records), 1).attempt.subject
    with records.journal.writing():
        records.journal.append(subject, kind, data, desk="A", happened=now, now=now)
    records = records_at(live)
    assert records.attempts("T1") == []
    assert cause in records.faults[0]


def test_a_name_keeps_its_first_spelling(live):
    records = records_at(live)
    answer(begin(live, records, "Shift B: Émile"), 1)
    assert records_at(live).known_spelling("  shift b:  éMILE ") == "Shift B: Émile"
    for name in (" - ", "x" * 41):
        with pytest.raises(ConsoleError, match="name"):
            records.known_spelling(name)


def test_the_weakest_card_comes_first(live):
    records = records_at(live)
    answer(begin(live, records, card="17"), 3, right=False)
    answer(begin(live, records, card="10"), 3)
    answer(begin(live, records, card="10"), 1, right=False)
    answer(begin(live, records, card="6"), 2)
    weakest = weakest_cards(records.attempts("T1"), 5)
    assert [(each.name, each.score) for each in weakest] == [("17 Falls", 0), ("10 Chest pain", 75)]


def test_the_csv_record_has_date_version_time_and_score(live, tmp_path):
    records, exam_rules = records_at(live), ExamRules(10, 5, 80)
    answer(begin(live, records, "=T1", exam_rules), 10)
    assert run("train", "record", "--to", tmp_path / "all.csv").returncode == 0
    (row,) = csv.DictReader((tmp_path / "all.csv").read_text("utf-8-sig").splitlines())
    assert not row["trainee"].startswith("=")
    kept = [row[key] for key in ("date", "policy", "policy_version", "seconds_spent", "score")]
    assert kept == ["2026-12-21", "generic", live.policy.book.policy.version, "60", "100"]
    assert row["result"] == "Passed"


def test_a_pdf_record_is_one_known_trainees(live, tmp_path):
    records, file = records_at(live), tmp_path / "record.pdf"
    for trainee in ("T1", "T2"):
        answer(begin(live, records, trainee), 1)
    assert "for one trainee" in run("train", "record", "--to", file).stderr
    assert "records for: T2, T1" in run("train", "record", "T3", "--to", file).stderr
    assert not file.exists()
    assert run("train", "record", "t2", "--to", file, QT_QPA_PLATFORM=None).returncode == 0
    assert file.read_bytes().startswith(b"%PDF")
