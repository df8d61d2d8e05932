"""Telling a run order with a column for each station from one with a column for each turn."""

import re
from collections.abc import Sequence
from typing import Final, Literal

from console.places.importing.columns import Column
from console.places.importing.fields import turn_in

_STATION: Final = re.compile(r"(?:fire)?(?:station|sta|stn|st|fs)(?:no)?\d+[a-z]?")
_TURN: Final = re.compile(r"\d{1,2}(st|nd|rd|th)?", re.IGNORECASE)


def holds_turns(columns: Sequence[Column]) -> Literal["yes", "no", "maybe"]:
    """Tell whether the cells under headers such as `Station 2` are turns, and not stations."""
    if len(columns) < 2 or not all(_STATION.fullmatch(each.key) for each in columns):
        return "no"
    rows = [row for row in zip(*(each.cells for each in columns), strict=True) if any(row)]
    cells = [[_TURN.fullmatch(cell) for cell in row if cell] for row in rows]
    for row in cells:
        turns = sorted(turn_in(cell[0]) or 0 if cell else 0 for cell in row)
        if turns != list(range(1, len(row) + 1)):
            return "no"
    numbered = [turn_in(each.header) for each in columns] == list(range(1, len(columns) + 1))
    has_gap = any(not all(row[: len(filled)]) for row, filled in zip(rows, cells, strict=True))
    has_ordinal = any(cell and cell[1] for row in cells for cell in row)
    return "yes" if has_gap or has_ordinal or not numbered else "maybe"
