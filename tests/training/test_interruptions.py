"""Wrong keys, interruptions and slow work, at the real window."""

import shutil
from threading import Event

import pytest
from PySide6.QtWidgets import QApplication, QFileDialog

from console.core.errors import ConsoleError
from console.core.responses import Unit
from console.training.grading import grade_units
from console.training.question_bank import QuestionBank
from tests.books import book
from tests.command import run
from tests.training.trainees import bundle
from tests.training.training_screen import fix_the_questions, live_files, right_keys, view, wait


@pytest.fixture(autouse=True)
def same_questions(monkeypatch):
    fix_the_questions(monkeypatch)


@pytest.fixture
def seat(sit):
    return sit("san-joaquin").press("Ctrl+T")


@pytest.fixture
def finish(monkeypatch):
    """A policy whose questions are not worked out until this is called."""
    ready, questions_for = Event(), QuestionBank.questions_for
    monkeypatch.setattr("console.ui.training.view_stack._WAIT_SECONDS", 0)
    monkeypatch.setattr(
        QuestionBank, "questions_for", lambda *args: ready.wait(30) and questions_for(*args)
    )
    yield ready.set
    ready.set()


@pytest.mark.parametrize("start", ["d", "e\n", "v", "c", "1", "l2\nd"])
def test_a_live_call_never_waits_for_questions(seat, finish, home, start):
    assert "Getting it ready" in seat.type(start).screen
    assert seat.press("F12").type("17b1").read_out().startswith("Falls, 17 Bravo 1")
    finish()
    assert not seat.window.screens["Training"].views.task.busy
    assert "Getting it ready" not in seat.press("Ctrl+T").screen
    assert not (home / "training").exists()


def test_building_questions_can_be_stopped_and_started_again():
    bank = QuestionBank(book("icema"), {})
    bank.stopped.set()
    with pytest.raises(ConsoleError):
        bank.questions("2")
    bank.stopped.clear()
    assert bank.questions("2") == QuestionBank(bank.book, {}).questions("2")


def test_keys_typed_ahead_start_nothing_else(seat, finish, qtbot):
    seat.type("d").press("F12", "Ctrl+T").type("d3n")
    finish()
    qtbot.waitUntil(lambda: "Question 1 of 20" in seat.screen, timeout=30_000)
    assert "RIGHT" in seat.type(right_keys(seat)).screen


@pytest.mark.parametrize("start", ["", "d", "n", "1", "2"])
@pytest.mark.parametrize("key", ["F2", "F9"])
def test_a_key_one_off_does_not_reach_the_live_desk(seat, home, start, key):
    before = live_files(home)
    assert f"{key} is for the live desk. Press F12 first." in seat.type(start).press(key).screen
    assert seat.window.overlays.name is None
    seat.type("10d4\n")
    assert live_files(home) == before
    assert seat.press("F12", key).window.overlays.name


def test_escape_takes_an_answer_back_before_it_ends_a_drill(sit, tmp_path):
    seat = sit(bundle("run-sheet", tmp_path)).press("Ctrl+T").type("clocal\nd2\n1")
    assert "Under which plan?" in seat.screen
    assert "Your answer: " in seat.press("Escape").screen
    assert "Under which plan?" not in seat.screen
    assert "Your answer: " not in seat.press("Escape").screen
    assert "RIGHT" in seat.type(right_keys(seat)).screen


def test_after_a_crash_the_trainee_is_told_what_was_kept(seat, sit):
    seat.type("nT1\ne\nx\nx\n")
    seat = sit().press("Ctrl+T")
    assert "T1's exam was interrupted, with 2 of 25 answers on record." in seat.screen
    assert "Interrupted" in seat.type("r").screen
    seat.clock.advance(minutes=61)
    assert "Trainee: Guest" in sit().press("Ctrl+T").screen


def test_whatever_leaves_the_catch_up_is_marked(seat, tmp_path, pdf_text):
    seat.type("2call 10d4 @ 12 Sample Street\nsend M1 1\n").press("Ctrl+K")
    assert "15:00 left" in seat.screen
    for digit in view(seat).outage.catch_up.keys:
        seat.press(f"Alt+{digit}")
        assert QApplication.clipboard().text().startswith("TRAINING ONLY, NOT A LIVE CALL. ")
    for label in ("Calls, CSV", "Units' runs", "Calls, JSON", "Report"):
        dialogs = seat.click(label).window.findChildren(QFileDialog)
        (dialog,) = (each for each in dialogs if each.isVisible())
        file = tmp_path / dialog.selectedFiles()[0].rpartition("/")[2]
        assert file.name.startswith("TRAINING-")
        dialog.fileSelected.emit(str(file))
        words = pdf_text(file.read_bytes()) if label == "Report" else file.read_text("utf-8")
        assert "TRAINING ONLY, NOT A LIVE CALL. 12 Sample Street" in words
    assert "TRAINING ONLY, NOT A LIVE CALL. Outage report" in words
    with pytest.raises(AssertionError, match="no 'Back up'"):
        seat.button("Back up")
    view(seat).exercise.end()
    wait(seat, 1)
    assert not any(each.isVisible() for each in seat.window.findChildren(QFileDialog))


def test_a_backup_made_during_an_exam_restores_its_answers(seat, home, tmp_path):
    copy, sheet = tmp_path / "copy.sqlite3", tmp_path / "all.csv"
    assert "no training records yet" in run("train", "backup", copy).stderr
    seat.type("nT1\ne\nx\n")
    assert run("train", "backup", copy).returncode == 0
    before = live_files(home)
    assert "never go into the live journal" in run("journal", "restore", copy).stderr
    assert live_files(home) == before
    seat.type("x\n").window.screens["Training"].navigator.records.journal.close()
    shutil.copy(copy, home / "training" / "records.sqlite3")
    assert run("train", "record", "--to", sheet).returncode == 0
    assert '"25","1",' in sheet.read_text("utf-8")


@pytest.mark.parametrize(("care", "verdict"), [("als", "under"), ("bls", "wrong")])
def test_an_ambulance_of_no_stated_care_is_not_taken_for_the_lesser(care, verdict):
    grade = grade_units([Unit("ambulance", care)], [Unit("ambulance")])
    assert grade == (verdict, f"The policy names the level of care: {care.upper()} ambulance.")
