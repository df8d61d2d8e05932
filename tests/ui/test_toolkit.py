"""PySide6 and our own widgets behave as the screens assume."""

import sys
from itertools import product
from string import ascii_uppercase

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QAbstractButton, QLineEdit

from console.ui.kit.flow import Flow
from console.ui.kit.flow_items import Text
from console.ui.kit.forms import Label, button
from console.ui.kit.page_view import Appearance
from console.ui.kit.theme import load_theme


def test_this_pyside_keeps_its_references_to_none(qtbot):
    """6.12.0 drops one on each call, and aborts partway through a shift."""
    label = Label()
    before = sys.getrefcount(None)
    for count in range(1000):
        label.setText(str(count))
    assert sys.getrefcount(None) > before - 500


def test_labels_and_buttons_keep_text_as_text(qtbot):
    assert Label("Unit <B> 12 Oak St").textFormat() == Qt.TextFormat.PlainText
    assert button("R&D", print).shortcut().isEmpty()


@pytest.mark.parametrize("scale", [0.75, 0.92, 1, 1.25, 1.5])
def test_a_label_has_room_for_its_last_letter_whatever_the_calls_mark(qtbot, scale):
    qtbot.addWidget(flow := Flow("Call", None))
    appearance = Appearance(load_theme("dark"), scale)
    for letters in product(ascii_uppercase, "TVWXf1"):
        number = "TRAINING-261221-001-SQ" + "".join(letters)
        flow.fill(appearance, [[Text(number, 12, right=True)]], 400)
        label = flow.findChild(Label)
        assert label.width() >= label.minimumSizeHint().width(), number


@pytest.mark.parametrize("key", ["Esc", "F2", "F3", "F7", "F9"])
def test_every_control_has_a_name_and_takes_the_tab_key(sit, key):
    window = sit("san-joaquin").type("26a").press(key).window
    controls = [*window.findChildren(QAbstractButton), *window.findChildren(QLineEdit)]
    for control in filter(lambda control: control.isVisible(), controls):
        assert control.accessibleName()
        assert control.focusPolicy().value & Qt.FocusPolicy.TabFocus.value


def test_a_double_click_does_not_answer_the_next_question_too(sit):
    seat = sit("monterey").declare("F8").type("1b1")
    trauma = seat.button("Alt+1")
    QTest.mouseClick(trauma, Qt.MouseButton.LeftButton)
    QTest.mouseDClick(trauma, Qt.MouseButton.LeftButton)
    assert "urban or rural?" in seat.answer


def test_repainting_only_the_changes_leaves_nothing_behind(sit):
    seat = sit("icema")
    for code in ("28c", "17a", "26o9", "6d2", "chest", "23c9"):
        seat.type(code).press("Backspace")
        patched = seat.window.screen().grabWindow(seat.window.winId()).toImage()
        area = seat.window.lookup.geometry().adjusted(0, 56, 0, 0)
        whole = seat.window.grab().toImage().convertToFormat(patched.format())
        assert patched.copy(area) == whole.copy(area), code
        seat.press("Esc")
