"""Reading codes that a CAD export has joined to other text, such as `M31D3` or `09E01-ARREST`.

One such cell may be a slip, so it is only ever suggested. A column full of them is the agency's
way of writing codes, and is read.
"""

import re
from collections.abc import Iterable
from typing import NamedTuple

from console.core.codes import LONGEST_CODE, plain_code, read_code

_CODE = r"(?P<code>\d{1,3}-?[EDCBAO]-?\d{1,2}(?:[A-Z]{1,2}|-[A-Z](?= |$))?)"
_PREFIX = r"(?P<prefix>[A-Z]{1,4}[-_]?)?"
_CODE_FIRST = re.compile(
    rf"{_PREFIX}{_CODE}(?:(?P<digit>(?<=[A-Z])\d))?(?:(?:[-\s:;,/_|.]+|(?=[(\[]))(?P<words>.+))?",
    re.IGNORECASE,
)
_WORDS_FIRST = re.compile(rf"(?P<words>[^\W\d_].*?)[-\s:;,/_|(\[]+{_CODE}[)\]]?", re.IGNORECASE)
_LEVEL_FIRST = re.compile(
    r"(?P<code>\d{1,3}-[EDCBAO])[-\s:]*\s(?P<words>[^\W\d_]{3}\D*)", re.IGNORECASE
)
# After a level, these narrow or widen it: `17-B except suffixes`, `17-B and Charlie`.
_MORE_LEVEL = re.compile(
    r"\b(?:all|any|every|others?|except|only|unless|thru|through|suffix\w*"
    r"|echo|delta|charlie|bravo|alpha|omega)\b|^(?:and|not)\b",
    re.IGNORECASE,
)
# These go on with the code, or name more codes: `17-B-1 G`, `21-A-1 to 2`, `6D1 or 6D2`.
_MORE_CODE = re.compile(
    r"^(?:(?:to|thru|through|and|or|&) *)?(?:\d{1,2}|[A-Z])(?:$|[-\s,/])|\d-?[EDCBAO]-?\d",
    re.IGNORECASE,
)
_WHOLE_COLUMN = 0.8  # the share that counts as all, since a few cells are always typed by hand
_LONGEST_SUFFIX = 2


class _Parts(NamedTuple):
    code: str
    words: str
    additions: frozenset[str]  # what is written with the code, as keys of _ADDITIONS


_ADDITIONS = {
    "prefix": "a prefix",
    "words": "words after it",
    "letters": "two letters after it",
    "digit": "a digit after its suffix",
    "leading words": "words before it",
}


class CodeColumn:
    """Splits a column's cells into code and words, by the pattern that most of them share."""

    def __init__(self, cells: Iterable[str], *, levels: bool = False) -> None:
        """Find the pattern. With `levels`, a code may end at its level, as in `17-B Falls`."""
        distinct = list(dict.fromkeys(cells))
        plain = {cell for cell in distinct if _is_whole_code(cell)}
        joined = {
            cell: parts
            for cell in distinct
            if cell not in plain and (parts := _split_cell(cell, levels))
        }
        usual = _usual_additions(list(joined.values()), len(plain) + len(joined))
        self._parts = {cell: parts for cell, parts in joined.items() if parts.additions <= usual}

    def split(self, cell: str) -> tuple[str, str]:
        """Return a cell's code and its words. A cell outside the pattern comes back whole."""
        parts = self._parts.get(cell)
        return (parts.code, parts.words) if parts else (cell, "")

    @property
    def note(self) -> str:
        """The sentence that tells a person how the codes were read, or "" for plain codes."""
        if not self._parts:
            return ""
        cell, parts = next(iter(self._parts.items()))
        added = " and ".join(words for key, words in _ADDITIONS.items() if key in parts.additions)
        example = f"“{cell[:60]}” is read as {read_code(parts.code)}"
        return f"The column writes a code with {added}: {example}."


def _is_whole_code(cell: str) -> bool:
    code = read_code(cell)
    return code is not None and code.number is not None


def _split_cell(cell: str, levels: bool) -> _Parts | None:
    text = plain_code(cell[: LONGEST_CODE * 2]).strip()
    if found := _CODE_FIRST.fullmatch(text):
        additions = {key for key in ("prefix", "digit") if found[key]}
        words = found["words"] or ""
        if words[:1] + words[-1:] in ("()", "[]"):
            words = words[1:-1]
        if words:
            additions.add("words" if len(words) > _LONGEST_SUFFIX else "letters")
    elif found := _WORDS_FIRST.fullmatch(text):
        words, additions = found["words"], {"leading words"}
    elif levels and (found := _LEVEL_FIRST.fullmatch(text)) and not _MORE_LEVEL.search(text):
        words, additions = found["words"], {"words"}
    else:
        return None
    if _MORE_CODE.search(words):
        return None
    return _Parts(found["code"], words, frozenset(additions))


def _usual_additions(joined: list[_Parts], coded_cells: int) -> set[str]:
    """Return the additions that enough of a column's `coded_cells` have to be its pattern."""

    def count(*keys: str) -> int:
        return sum(not parts.additions.isdisjoint(keys) for parts in joined)

    usual = {key for key in _ADDITIONS if count(key) >= coded_cells * _WHOLE_COLUMN}
    # Whole words cannot be part of a code, so half a column of them is proof enough.
    if count("words") >= max(2, coded_cells / 2):
        usual.add("words")
    if "words" in usual and count("words", "letters") >= coded_cells * _WHOLE_COLUMN:
        usual.add("letters")
    if count("letters") < 2 and "words" not in usual:
        usual.discard("letters")
    return usual
