"""Suggests what a garbled code may have been. A suggestion is offered, and never answered."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from console.core.codes import LEVEL_NAMES, LONGEST_CODE, Code, plain_code
from console.core.deck import Deck

_SCIENTIFIC = re.compile(r"(\d)(?:[.,](\d{1,2})0*)?E\+(\d{1,2})", re.ASCII)
_WHOLE = re.compile(r"(\d{1,2})(0{1,9})(?:[.,]0+)?", re.ASCII)
_ZERO_FOR_OMEGA = re.compile(r"(\d{1,2})[- ]?0[- ]?(0?[1-9]|[1-9]\d)([A-Z]{0,2})", re.ASCII)
_LEVEL_BEGUN = re.compile(r"(\d{1,2})[- ]*([A-Z]{2,})", re.ASCII)
_WITHIN = re.compile(
    r"""(?<!\d)(?P<code>\d{1,3} [-\ ]? (?:ECHO|DELTA|CHARLIE|BRAVO|ALPHA|OMEGA|[EDCBAO])
    [-\ ]? \d{1,2}) (?!\d|(?:ST|ND|RD|TH)\b)
    (?: (?P<suffix>[A-Z]{1,2}(?![A-Z]) | -[A-Z](?![A-Z])) | [-\ ]+(?P<word>[A-Z]{2})$ )?""",
    re.ASCII | re.VERBOSE,
)


class Suggestion(NamedTuple):
    """A code that may have been meant, and the reason for thinking so."""

    code: Code
    why: str


def suggest(text: str, deck: Deck) -> tuple[Suggestion, ...]:
    """Return the medical codes that the text may have been meant as."""
    if len(text) > LONGEST_CODE:
        return ()
    found: dict[Code, Suggestion] = {}
    for spelling, why in _repairs(plain_code(text).strip().upper()):
        code = deck.read(spelling)
        if code and deck.is_medical(code.card):
            found.setdefault(code, Suggestion(code, why))
    return tuple(found.values())


def _repairs(text: str) -> Iterator[tuple[str, str]]:
    """Yield each corrected spelling of the text, with the reason for it."""
    if whole := _WHOLE.fullmatch(_written_out(text)):
        digits = whole[1] + whole[2]
        for width in (1, 2):
            zeros = digits[width:]
            if zeros and not zeros.strip("0"):
                yield (
                    f"{digits[:width]}E{len(zeros)}",
                    "a spreadsheet turns this code into a number",
                )
    if zero := _ZERO_FOR_OMEGA.fullmatch(text):
        yield f"{zero[1]}O{zero[2]}{zero[3]}", "a zero may stand where Omega belongs"
    if begun := _LEVEL_BEGUN.fullmatch(text):
        for level, name in LEVEL_NAMES.items():
            if name.upper().startswith(begun[2]):
                yield f"{begun[1]}{level}", f"the start of {name}"
    for within in _WITHIN.finditer(text):
        yield within["code"] + (within["suffix"] or ""), "found among other text"
        if within["word"]:
            yield within["code"] + within["word"], f"only if {within['word']} is its suffix"


def _written_out(text: str) -> str:
    """Expand a spreadsheet's scientific notation, so that `9.00E+01` becomes `90`."""
    if found := _SCIENTIFIC.fullmatch(text):
        return (found[1] + (found[2] or "")).rstrip("0").ljust(int(found[3]) + 1, "0")
    return text
