"""Reading a bundle's files, within a size limit."""

import re
from pathlib import Path
from typing import NamedTuple

from console.core.text import decode, one_line
from console.policy.problems import BundleError, refusal
from console.sheets.encoding import decode_file, line_of, telling_excerpt

MEGABYTE = 1024 * 1024
_UNREADABLE = "is not readable text; save it as UTF-8"
_LINE_END = re.compile(r"\r+\n|\r")


class SavedText(NamedTuple):
    """The text of a file that a person saved."""

    text: str
    warning: str  # a sentence that quotes a line to check, when the encoding is a guess


class BundleText(NamedTuple):
    """The text of a bundle's file, for reading and for its digest."""

    text: str
    warning: str  # as in SavedText
    digested: str  # what the bundle's digest covers; it is `text` unless the encoding is unusual


def read_bytes(file: Path, limit: int) -> bytes:
    try:
        if not file.is_file():
            raise refusal(file, 0, "the file is missing")
        with file.open("rb") as stream:
            data = stream.read(limit + 1)
    except OSError as error:
        raise refusal(file, 0, f"cannot be read ({error.strerror})") from error
    if len(data) > limit:
        raise refusal(file, 0, f"is larger than the limit of {limit // MEGABYTE} MB")
    return data


def read_text(file: Path, limit: int) -> str:
    """Return the text of a file that the console wrote. No encoding is detected."""
    return _fixed_reading(file, read_bytes(file, limit))


def read_saved_text(file: Path, limit: int) -> SavedText:
    """Return the text of a file that a person saved, in whatever encoding."""
    return _detected_reading(file, read_bytes(file, limit))


def read_bundle_text(file: Path, limit: int) -> BundleText:
    """Return the text of a bundle's policy.toml or rules.csv.

    Desks of every version must load the same bundle with the same digest. So the digest never
    depends on a guess, and a file that a desk without detection would refuse is refused.
    """
    data = read_bytes(file, limit)
    digested = _fixed_reading(file, data)
    try:
        return BundleText(*_detected_reading(file, data), digested)
    except BundleError:
        return BundleText(digested, "", digested)


def _fixed_reading(file: Path, data: bytes) -> str:
    try:
        return _plain_lines(file, decode(data))
    except UnicodeDecodeError as error:
        raise refusal(file, line_of(error), _UNREADABLE) from error


def _detected_reading(file: Path, data: bytes) -> SavedText:
    try:
        text, guess = decode_file(data)
    except UnicodeDecodeError as error:
        raise refusal(file, line_of(error), _UNREADABLE) from error
    text = _plain_lines(file, text)
    if not guess:
        return SavedText(text, "")
    found = telling_excerpt(enumerate(text.split("\n"), 1))
    doubt = f"“{one_line(found[1])}” in line {found[0]}" if found else "its text"
    return SavedText(
        text,
        f"{file.name} does not name its encoding, and was read as {guess}. If {doubt} looks "
        "wrong, save the file as UTF-8.",
    )


def _plain_lines(file: Path, text: str) -> str:
    if "\0" in text:
        line = text.count("\n", 0, text.index("\0")) + 1
        raise refusal(file, line, "holds binary data; save it as UTF-8 text")
    # Old DOS tools end a file with Ctrl+Z.
    return _LINE_END.sub("\n", text).rstrip("\x1a")
