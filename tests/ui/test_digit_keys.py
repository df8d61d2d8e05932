"""Alt with a digit chooses on the numeric keypad and on AZERTY, and never types."""

import sys

import pytest
from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from console.ui.digit_keys import FIRST_SCAN_CODE

Key, Modifier = Qt.Key, Qt.KeyboardModifier


@pytest.fixture
def asked(sit):
    seat = sit("monterey").type("17b1")
    assert seat.window.lookup.lookup.answer.status == "ask"
    return seat


def send(seat, kind, key, modifiers=Modifier.NoModifier, text="", scan_code=0):
    event = QKeyEvent(kind, key, modifiers, scan_code, 0, 0, text)
    QApplication.sendEvent(seat.window.windowHandle(), event)


def alt_code(seat, keys, character):
    """Hold Alt over keypad keys, after which Windows types a character."""
    for key in keys:
        held = Modifier.AltModifier | Modifier.KeypadModifier
        for kind in (QEvent.Type.ShortcutOverride, QEvent.Type.KeyPress, QEvent.Type.KeyRelease):
            send(seat, kind, key, held)
    send(seat, QEvent.Type.KeyRelease, Key.Key_Alt)
    if character:
        send(seat, QEvent.Type.KeyPress, 0, text=character)


@pytest.mark.parametrize(("key", "character"), [(Key.Key_2, "☻"), (Key.Key_2, "")])
def test_a_keypad_digit_answers_and_types_nothing(asked, key, character):
    alt_code(asked, [key], character)
    QTest.keyClick(asked.window.windowHandle(), "g")
    assert asked.window.lookup.entry.facts == {"area": "rural"}
    assert asked.window.lookup.box.text() == "17b1g"


@pytest.mark.skipif(sys.platform == "darwin", reason="macOS has no Num Lock")
def test_the_keypad_answers_with_num_lock_off(asked):
    alt_code(asked, [Key.Key_End], "☺")
    assert asked.window.lookup.entry.facts == {"area": "urban"}
    assert asked.window.lookup.box.text() == "17b1"


def test_typing_a_letter_by_its_alt_code_chooses_nothing(asked):
    alt_code(asked, [Key.Key_1, Key.Key_6, Key.Key_4], "ñ")
    assert asked.window.lookup.entry.facts == {}
    assert asked.window.lookup.box.text() == "17b1ñ"


@pytest.mark.parametrize("modifier", [Modifier.AltModifier, Modifier.ControlModifier])
def test_azerty_needs_no_shift(asked, modifier):
    send(asked, QEvent.Type.KeyPress, Key.Key_Ampersand, modifier, "&", FIRST_SCAN_CODE)
    assert asked.window.lookup.entry.facts == {"area": "urban"}
    assert asked.window.lookup.box.text() == "17b1"


def test_altgr_still_types(asked):
    alt_gr = Modifier.AltModifier | Modifier.ControlModifier
    send(asked, QEvent.Type.KeyPress, Key.Key_NumberSign, alt_gr, "#", FIRST_SCAN_CODE + 2)
    assert asked.window.lookup.entry.facts == {}
    assert asked.window.lookup.box.text() == "17b1#"
