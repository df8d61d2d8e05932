"""Prints errors, warnings and tables to a terminal, whatever its encoding."""

import codecs
import sys
from collections.abc import Iterable

_LOOKALIKES = {"≥": ">=", "≤": "<="} | dict(zip("Ω–—·“”’", 'O---""\'', strict=True))


def _lookalike(error: UnicodeError) -> tuple[str, int]:
    """Replace the characters that a terminal cannot encode with similar ASCII ones."""
    assert isinstance(error, UnicodeEncodeError)
    missing = error.object[error.start : error.end]
    return "".join(_LOOKALIKES.get(char, "?") for char in missing), error.end


codecs.register_error("console-lookalike", _lookalike)


def complain(message: str) -> None:
    """Print a message to standard error, after the program's name."""
    print(f"dispatch-console: {message}", file=sys.stderr)


def warn(messages: Iterable[str]) -> None:
    for message in messages:
        complain(f"warning: {message}")


def table(rows: list[tuple[str, ...]]) -> str:
    """Return the rows as text, in aligned columns."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return "\n".join("  ".join(map(str.ljust, row, widths)).rstrip() for row in rows)
