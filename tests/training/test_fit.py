"""Every training view can be read whole in a 1280×720 window."""

import pytest
from PySide6.QtWidgets import QAbstractButton, QLineEdit

from console.ui.kit.page_view import PageView
from tests.training.trainees import BUNDLES, bundle
from tests.training.training_screen import fix_the_questions, view, wait
from tests.ui.fit import misfits


@pytest.fixture(autouse=True)
def same_questions(monkeypatch):
    fix_the_questions(monkeypatch)


def check(seat, within=None, smallest=10.5):
    assert seat.screen
    screen = within or seat.window.current
    sheets = [screen] if within else screen.findChildren(PageView)
    assert [m for each in sheets if each.isVisible() for m in misfits(each, smallest)] == []
    controls = [*screen.findChildren(QAbstractButton), *screen.findChildren(QLineEdit)]
    assert all(control.accessibleName() for control in controls if control.isVisible())


@pytest.mark.parametrize("policy", BUNDLES)
def test_drills_and_their_results_fit(sit, tmp_path, policy):
    seat = sit(bundle(policy, tmp_path)).press("Ctrl+T").type(f"n{'W' * 40}\n")
    for key in "nclweqo":
        check(seat.type(key))
        check(seat.press("Escape"))
    drill = view(seat.type("d")).drill
    while not drill.over:
        check(seat.type("1234"))
        check(seat.type("\n1\n" if view(seat).draft.plans else "\n"))
        seat.type("\n")
    for _ in range(5):
        check(seat.press("Right"))
    check(seat.press("Escape").type("r"))
    seat.press("Escape").type("v")
    for _ in range(16):
        # The projector's units are larger than the window's.
        check(seat.press("Space"), smallest=9.2)


@pytest.mark.parametrize("which", "1234")
def test_the_phone_fits_however_many_calls_ring(sit, which):
    seat = sit("monterey").press("Ctrl+T").type(which)
    exercise = view(seat).exercise
    while not exercise.over:
        check(seat, view(seat).strip)
        for scripted in exercise.ringing[:-3]:
            exercise.dispatch.run(f"call {scripted.question.code} @ {scripted.event.place}")
        wait(seat, 0)
        seat.press("Ctrl+N")
    check(seat)
