"""Telling a history's column of codes from apartments, units and grid squares."""

import re
from functools import lru_cache
from typing import NamedTuple

from console.core.codes import Code, read_code
from console.policy.call_history import headers
from console.policy.cards import load_deck
from console.sheets.choices import sample
from console.sheets.code_column import CodeColumn
from console.sheets.table import SheetTable

_DIGIT_THEN_LETTER = re.compile(r"\d\W{0,3}[^\W\d]")
_CODE_SHAPE = re.compile(r"\d{1,3}-?[A-Z]-?\d{1,2}[A-Z]?", re.IGNORECASE)
_JOINED_CODE = re.compile(r"(?<!\d)\d{1,3}-?[A-EO]-?\d{1,2}(?!\d)")


class CodeCandidate(NamedTuple):
    """A column that holds something like codes."""

    column: int
    codes: float  # about how many of its cells are codes
    named: bool  # its header says that it holds codes
    believable: bool  # its header or its values leave no doubt


@lru_cache(maxsize=8192)
def as_code(text: str) -> Code | None:
    """Return the code that the text spells, if it goes at least as far as a level."""
    code = read_code(text)
    return code if code and code.level else None


def has_code(cells: list[str]) -> bool:
    return any(as_code(cell) or _JOINED_CODE.search(cell[:80]) for cell in cells if cell)


def candidates(table: SheetTable) -> list[CodeCandidate]:
    """Return the columns that may hold the codes, the fullest first."""
    found = (_as_candidate(table, column) for column in range(len(table.names)))
    return sorted(filter(None, found), key=lambda candidate: -candidate.codes)


def best_candidates(table: SheetTable, found: list[CodeCandidate]) -> list[CodeCandidate]:
    """Narrow the candidates down. If more than one is left, only a person can choose."""
    found = [candidate for candidate in found if candidate.believable] or found
    named = [candidate for candidate in found if candidate.named]
    if named and named[0].codes * 2 > found[0].codes:
        found = named
    # A column with under half as many codes stays only if it is named and the fullest is not.
    top = found[0]
    found = [c for c in found if c.codes * 2 > top.codes or (c.named and not top.named)]
    for best in found:
        if all(other is best or _repeats(table, best.column, other.column) for other in found):
            return [best]
    return found


def _as_candidate(table: SheetTable, column: int) -> CodeCandidate | None:
    name = table.names[column]
    if headers.names_place(name):
        return None
    values = sample(table, column)
    likely = [value for value in values if _DIGIT_THEN_LETTER.search(value)]
    pattern = CodeColumn(likely)
    codes = [code for value in likely if (code := as_code(pattern.split(value)[0]))]
    if not codes:
        return None
    named = headers.names_code(name)
    whole = [code for code in codes if code.number is not None]
    # Grid squares and call signs run past the letter E, and past the last card.
    strays = sum(bool(_CODE_SHAPE.fullmatch(value)) and not as_code(value) for value in likely)
    medical = sum(load_deck().is_medical(code.card) for code in whole)
    alone = all(
        not any(map(str.isalpha, "".join(sample(table, other, 20))))
        for other in range(len(table.names))
        if other != column
    )
    by_values = (medical * 2 >= len(codes) or alone) and strays * 10 <= len(codes)
    share = len(codes) / len(values)
    return CodeCandidate(column, share * len(table.values(column)), named, named or by_values)


def _repeats(table: SheetTable, best: int, other: int) -> bool:
    """Return whether column `other` never says more than `best`, as with 17B beside 17B1."""
    pairs = {(row.cells[best], row.cells[other]) for row in table.body}
    full, short = (CodeColumn(side) for side in zip(*pairs, strict=True))
    for mine, theirs in pairs:
        code, lesser = as_code(full.split(mine)[0]), as_code(short.split(theirs)[0])
        if lesser and not (code and code.refines(lesser)):
            return False
    return True
