"""The modes that a center can be in: standard operation and three crisis levels."""

from typing import Final, Literal

Mode = Literal["standard", "1", "2", "3"]

STANDARD: Final = "standard"
CRISIS_LEVELS: Final[tuple[Mode, ...]] = ("1", "2", "3")
MODES: Final[tuple[Mode, ...]] = (STANDARD, *CRISIS_LEVELS)


def mode_name(mode: Mode) -> str:
    return "Standard" if mode == STANDARD else f"Level {mode}"


def read_mode(text: str) -> Mode | None:
    """Return the mode that text such as `2`, `Level 2` or `STANDARD` names, or None."""
    word = text.strip().lower().removeprefix("level").strip()
    return next((mode for mode in MODES if mode == word), None)
