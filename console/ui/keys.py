"""The keymap of every screen. It makes both the shortcuts and the help, so they cannot differ."""

from collections.abc import Callable, Iterator, Mapping
from functools import partial
from typing import Final, NamedTuple

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent, QKeySequence, QShortcut
from PySide6.QtWidgets import QWidget

from console.core.modes import MODES, Mode
from console.ui.digit_keys import DigitKeys

MODE_KEYS: Final[dict[Mode, str]] = dict(zip(MODES, ("F5", "F6", "F7", "F8"), strict=True))
SCREENS: Final = ("Look-up", "Outage", "Training", "Policies")
WINDOW: Final = "window"

Commands = Mapping[str, Callable[..., object]]


class Binding(NamedTuple):
    """One line of the help, with the keys that it describes and the command that they run."""

    shown: str
    does: str
    command: str = ""  # empty if the line only explains a key that is handled elsewhere
    keys: tuple[str, ...] = ()  # with several, the command is told which, counting from 1
    owner: str = WINDOW  # the widget that supplies the command: the window, or a screen
    shortcut: bool = True  # if false, the focused control gets the key first: see `run_key`


def _one(key: str, does: str, command: str, owner: str = WINDOW) -> Binding:
    return Binding(key, does, command, (key,), owner)


KEYMAP: Final = {
    "A call": (
        Binding("17b1, chest", "Type a code or a complaint. The answer follows each key."),
        Binding(
            "Enter", "Take the first matching card, or finish the call: the next key starts anew."
        ),
        Binding(
            "Alt+1 to 9",
            "Answer the question on screen, send the proposed unit, or open a step in Policies.",
            "choose",
            tuple(f"Alt+{n}" for n in range(1, 10)),
        ),
        Binding(
            "Ctrl+1 to 9",
            "Change a fact of this call, as marked beside the code.",
            "fact",
            tuple(f"Ctrl+{n}" for n in range(1, 10)),
        ),
        _one("Alt+W", "Why: the policy's reasons for this answer, and our reading of it.", "why"),
        Binding("PgDn", "In the compact view, the next part of a long answer."),
        _one("Ctrl+Shift+C", "Copy the read-out line.", "copy"),
        _one("F4", "Open an outage call, from the look-up on screen if there is one.", "call"),
        _one("Esc", "Close what is open, or else clear the call and its facts.", "escape"),
    ),
    "The mode": (
        Binding(
            "F5 to F8",
            "Standard, or Level 1, 2 or 3. Type who authorized it and press Enter. "
            "The same key again renews the review time.",
            "mode",
            tuple(MODE_KEYS.values()),
        ),
    ),
    "The Outage screen": (
        Binding(
            "↑, ↓",
            "Choose a call, or a suggested place.",
            "step",
            ("Up", "Down"),
            "Outage",
            shortcut=False,
        ),
        Binding(
            "Ctrl+PgDn",
            "Move down several calls. Ctrl+PgUp moves up.",
            "leap",
            ("Ctrl+PgUp", "Ctrl+PgDown"),
            "Outage",
        ),
        _one("Ctrl+G", "Go to the most urgent call.", "urgent", "Outage"),
        _one("Ctrl+F", "Filter the calls. So does a line that begins with /.", "filter", "Outage"),
        _one("Alt+N", "Send a unit that has cleared to the next call.", "follow_up", "Outage"),
        _one("Alt+M", "Merge a duplicate, or move text out of the wrong box.", "merge", "Outage"),
        _one("Alt+A", "Acknowledge a changed response.", "acknowledge", "Outage"),
        _one("Ctrl+H", "The handover for the next shift.", "handover", "Outage"),
        _one("Ctrl+K", "The calls to key into the CAD.", "catch_up", "Outage"),
        Binding(
            "PgUp, PgDn",
            "Turn the pages of units.",
            "page",
            ("PgUp", "PgDown"),
            "Outage",
            shortcut=False,
        ),
    ),
    "The Training screen": (
        _one("F10", "Run or pause an exercise.", "pause", "Exercise"),
        Binding(
            "Ctrl+↓, ↑", "Run it slower or faster.", "speed", ("Ctrl+Down", "Ctrl+Up"), "Exercise"
        ),
        _one("Ctrl+N", "Skip to its next event.", "skip", "Exercise"),
        _one("Ctrl+R", "Twice: end it and see the debrief.", "end", "Exercise"),
    ),
    "The console": (
        Binding(
            "Ctrl+L, O, T, P",
            "The Look-up, Outage, Training or Policies screen.",
            "screen",
            tuple(f"Ctrl+{name[0]}" for name in SCREENS),
        ),
        _one("F12", "Back to the live look-up, from anywhere.", "live"),
        _one("Ctrl+M", "The compact view, which stays on top, or the full window.", "compact"),
        _one("F1", "These keys.", "help"),
        _one("F2", "Recent look-ups.", "recent"),
        _one("F3", "The policy's operating rules. Again, the crisis plan's.", "rules"),
        _one("F9", "Settings: desk name, policy, station facts and theme.", "settings"),
        _one("F11", "Full-screen display, on a second monitor if there is one.", "wall"),
        _one("Ctrl+J", "The center's desks and how each is linked, or joining one.", "desks"),
        _one("Ctrl+I", "Places: import addresses, zones, stations and the run order.", "places"),
        _one("Ctrl+B", "Mute the sound, or turn it on.", "mute"),
        _one("Ctrl+D", "Dark or light theme.", "theme"),
        Binding("Tab", "Move between buttons. Space presses one."),
    ),
}


BINDINGS: Final = tuple(binding for group in KEYMAP.values() for binding in group)


def key_for(command: str, nth: int = 1) -> str:
    """Return the key that runs a command, or the nth of its keys, to show on a button."""
    return next(binding.keys[nth - 1] for binding in BINDINGS if binding.command == command)


def choice_key(digit: int | None) -> str:
    """Return the key for a numbered choice, or nothing if there is none for that number."""
    return key_for("choose", digit) if digit and digit <= 9 else ""


def screen_key(name: str) -> str:
    """Return the key that shows the named screen."""
    return key_for("screen", SCREENS.index(name) + 1)


def bind_keys(widget: QWidget, owner: str, commands: Commands) -> None:
    """Make an owner's shortcuts. A screen's work only while `widget` is visible."""
    for key, action in _actions(owner, commands, shortcut=True):
        shortcut = QShortcut(QKeySequence(key), widget, autoRepeat=False)
        if owner == WINDOW:
            # These also work when the wall display or a file dialog is the active window.
            shortcut.setContext(Qt.ShortcutContext.ApplicationShortcut)
        shortcut.activated.connect(action)
    if owner == WINDOW:
        DigitKeys(widget, commands["choose"], commands["fact"])


def run_key(event: QKeyEvent, owner: str, commands: Commands) -> bool:
    """Run the command for a key that the focused control ignored. Return whether it has one."""
    pressed = QKeySequence(event.key()).toString()
    action = dict(_actions(owner, commands, shortcut=False)).get(pressed)
    if action:
        action()
    return action is not None


def _actions(
    owner: str, commands: Commands, *, shortcut: bool
) -> Iterator[tuple[str, Callable[[], object]]]:
    for binding in BINDINGS:
        if binding.owner == owner and binding.shortcut == shortcut:
            for nth, key in enumerate(binding.keys, 1):
                command = commands[binding.command]
                yield key, partial(command, nth) if len(binding.keys) > 1 else command
