"""Prints errors, warnings and tables to a terminal, whatever its encoding."""

import codecs
import io
import os
import sys
from collections.abc import Iterable
from contextlib import suppress
from typing import TextIO

_LOOKALIKES = {"≥": ">=", "≤": "<="} | dict(zip("Ω–—·“”’", 'O---""\'', strict=True))


def _lookalike(error: UnicodeError) -> tuple[str, int]:
    """Replace the characters that a terminal cannot encode with similar ASCII ones."""
    assert isinstance(error, UnicodeEncodeError)
    missing = error.object[error.start : error.end]
    return "".join(_LOOKALIKES.get(char, "?") for char in missing), error.end


codecs.register_error("console-lookalike", _lookalike)


def chosen_encoding() -> str | None:
    """Return the encoding that PYTHONIOENCODING names. An installed program's Python ignores it."""
    with suppress(LookupError):
        return codecs.lookup(os.environ.get("PYTHONIOENCODING", "").partition(":")[0]).name
    return None


def set_encoding(stream: TextIO) -> None:
    """Make a pipe or a file UTF-8, which Windows would not. A terminal keeps its own encoding."""
    if isinstance(stream, io.TextIOWrapper):
        encoding = None if stream.isatty() else chosen_encoding() or "utf-8"
        # A legacy terminal has no Ω, and printing one must not fail.
        stream.reconfigure(encoding=encoding, errors="console-lookalike")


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
