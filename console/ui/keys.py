"""The one keymap. It makes both the shortcuts and the help, so the two cannot differ."""

from typing import Final, NamedTuple

from console.core.modes import MODES, Mode

MODE_KEYS: Final[dict[Mode, str]] = dict(zip(MODES, ("F5", "F6", "F7", "F8"), strict=True))
SCREENS: Final = ("Look-up", "Outage", "Training", "Policies")


class Binding(NamedTuple):
    shown: str
    does: str
    command: str = ""  # empty for keys that the focused box handles itself
    keys: tuple[str, ...] = ()  # with several, the command is told which, counting from 1


def _one(key: str, does: str, command: str) -> Binding:
    return Binding(key, does, command, (key,))


KEYMAP: Final = {
    "A call": (
        Binding("17b1, chest", "Type a code or a complaint. The answer follows each key."),
        Binding(
            "Enter", "Take the first matching card, or finish the call: the next key starts anew."
        ),
        Binding(
            "Alt+1 to 9",
            "Answer the question on screen, or send the proposed unit.",
            "choose",
            tuple(f"Alt+{n}" for n in range(1, 10)),
        ),
        Binding(
            "Ctrl+1 to 9",
            "Change a fact of this call, as marked beside the code.",
            "fact",
            tuple(f"Ctrl+{n}" for n in range(1, 10)),
        ),
        _one("Ctrl+Shift+C", "Copy the read-out line.", "copy"),
        _one("F4", "Open an outage call, from the look-up on screen if there is one.", "call"),
        Binding("Ctrl+K", "On the Outage screen, the calls to key into the CAD."),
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
    "The console": (
        Binding(
            "Ctrl+L, O, T, P",
            "The Look-up, Outage, Training or Policies screen.",
            "screen",
            tuple(f"Ctrl+{name[0]}" for name in SCREENS),
        ),
        _one("F12", "Back to the live look-up, from anywhere.", "live"),
        Binding("F10, Ctrl+N, R", "In an exercise: pause, skip ahead, end. Ctrl+↑, ↓: its speed."),
        _one("F1", "These keys.", "help"),
        _one("F2", "Recent look-ups.", "recent"),
        _one("F3", "The policy's operating rules. Again, the crisis plan's.", "rules"),
        _one("F9", "Settings: desk name, policy, station facts and theme.", "settings"),
        _one("F11", "Full-screen display, on a second monitor if there is one.", "wall"),
        _one("Ctrl+J", "The center's desks and how each is linked, or joining one.", "desks"),
        _one("Ctrl+D", "Dark or light theme.", "theme"),
        Binding("Tab", "Move between buttons. Space presses one."),
    ),
}


def key_for(command: str) -> str:
    return next(b.shown for group in KEYMAP.values() for b in group if b.command == command)
