"""Helpers that read and drive the Training screen of the real window."""

from console.training.reply import Reply
from tests.training.trainees import right_choices

HAND_OFFS = {
    "fire": "f",
    "police": "p",
    "poison_control": "c",
    "law_enforcement_request": "l",
    "alternate_care": "a",
    "nurse_line": "n",
}


def view(seat):
    return seat.window.screens["Training"].view


def right_keys(seat):
    """What a trainee who knows the policy types for the question on screen."""
    draft, answer = view(seat).draft, view(seat).drill.question.answer
    choices = right_choices(draft, answer)
    if isinstance(choices, Reply):
        return ("x" if choices.uncovered else HAND_OFFS.get(choices.refer, "0")) + "\n"
    keys = "".join(str(row + 1) * (2 if lights == "no" else 1) for row, lights in choices.items())
    return f"{keys}\n" + (f"{draft.plans.index(answer.response.plan) + 1}\n" if draft.plans else "")


def wait(seat, seconds):
    seat.clock.advance(seconds=seconds)
    seat.window.tick()


def live_files(home):
    files = (file for file in home.rglob("*") if file.is_file())
    return {file: file.read_bytes() for file in files if file.parent != home / "training"}


def fix_the_questions(monkeypatch):
    monkeypatch.setattr("console.ui.training.navigation.randrange", lambda _: 1)
    # However busy the machine, a view is up before the next key.
    monkeypatch.setattr("console.ui.training.view_stack._WAIT_SECONDS", 60)
