"""Finding tables of the same kind that are placed side by side on one worksheet."""

import re
from collections.abc import Callable
from itertools import pairwise

from console.sheets.cells import Row, match_key

RowTest = Callable[[list[str]], bool]
# For each column of the stacked table, the sheet's column, or None where a block lacks it.
Columns = list[int | None]

_SAMPLE = 200
_MOST_BLOCKS = 50
# Spreadsheets and people mark a repeated header: Code2, Code.1, Code (cont.).
_REPEAT_MARK = re.compile(r"(?<=[^\W\d])(?:[._]?\d{1,2}|\((?:\d{1,2}|cont[a-z'.]*)\))$")
_NUMERIC = re.compile(r"[\d\s.,:/%-]+")


def side_by_side(names: list[str], body: list[Row], is_data: RowTest) -> list[Columns]:
    """Return the columns of each block, left to right. An ordinary table is one whole block."""
    finder = _BlockFinder(names, body[:_SAMPLE], is_data)
    blocks = finder.under_repeated_headers() or finder.without_own_headers()
    return blocks or [list(range(len(names)))]


class _BlockFinder:
    def __init__(self, names: list[str], sample: list[Row], is_data: RowTest) -> None:
        self.keys = [_REPEAT_MARK.sub("", match_key(name)) for name in names]
        self.sample = sample
        self.is_data = is_data
        self.width = len(names)
        self.used = [n for n in range(self.width) if names[n] or any(r.cells[n] for r in sample)]
        self._kinds: dict[int, set[tuple[bool, bool]]] = {}

    def under_repeated_headers(self) -> list[Columns]:
        """Cut the sheet at each repeat of a header, and match the pieces' columns by header."""
        for key in filter(None, dict.fromkeys(self.keys)):
            starts = [n for n, other in enumerate(self.keys) if other == key]
            if not 1 < len(starts) <= _MOST_BLOCKS:
                continue
            spans = [range(*ends) for ends in pairwise([*starts, self.width])]
            blocks = [self._by_header(span) for span in spans]
            has_gap = starts[1] - 1 not in self.used
            if all(self._repeats(blocks[0], block, has_gap) for block in blocks[1:]):
                # Columns before the first block describe the whole row, unless a gap ends it.
                leading = [n for n in self.used if n < starts[0]]
                headers = list(dict.fromkeys(header for block in blocks for header in block))
                return [
                    [None if has_gap and index else n for n in leading]
                    + [block.get(header) for header in headers]
                    for index, block in enumerate(blocks)
                ]
        return []

    def without_own_headers(self) -> list[Columns]:
        """Find columns with no header that repeat the first block's kinds of values."""
        named = [n for n in self.used if self.keys[n]]
        for count in [self.used.index(named[-1]) + 1] if named else range(1, len(self.used)):
            first = self.used[:count]
            blocks: list[Columns] = [list(first)]
            rest = self.used[count:]
            while rest and len(blocks) < _MOST_BLOCKS:
                moved = [n - first[0] + rest[0] for n in first]
                pairs = [(a, b) for a, b in zip(first, moved, strict=True) if b in rest]
                if not self._alike(pairs, has_gap=rest[0] - 1 not in self.used and count == 1):
                    break
                blocks.append([n if n < self.width else None for n in moved])
                rest = [n for n in rest if n > moved[-1]]
            if len(blocks) > 1 and (named or not rest):
                # Anything further right is kept, as columns of the last block.
                return [b + [n if b is blocks[-1] else None for n in rest] for b in blocks]
        return []

    def _by_header(self, span: range) -> dict[tuple[str, int], int]:
        """Key a span's columns by their header and by how often it has occurred before."""
        columns: dict[tuple[str, int], int] = {}
        for n in span:
            if n in self.used:
                columns[self.keys[n], sum(key == self.keys[n] for key, _ in columns)] = n
        return columns

    def _repeats(
        self, first: dict[tuple[str, int], int], other: dict[tuple[str, int], int], has_gap: bool
    ) -> bool:
        pairs = [(first[header], other[header]) for header in first if header in other]
        if not any(self._kinds_in(n) for n in other.values()):
            return len(pairs) > 1 and self._holds_data(list(first.values()))
        return self._alike(pairs, has_gap=has_gap and len(first) == len(other) == 1)

    def _alike(self, pairs: list[tuple[int, int]], *, has_gap: bool) -> bool:
        """Return whether both sides hold data, of the same kinds in each pair.

        One pair alone is enough only across a gap: two columns of codes are often one table.
        """
        if len(pairs) < (1 if has_gap else 2):
            return False
        kinds = [(self._kinds_in(left), self._kinds_in(right)) for left, right in pairs]
        differing = [left | right for left, right in kinds if left and right and not left & right]
        # Stations may be numbers here and names there, but data must be paired with data.
        if any(data for kind in differing for data, _ in kind) or len(differing) * 2 >= len(pairs):
            return False
        return all(self._holds_data(list(side)) for side in zip(*pairs, strict=True))

    def _holds_data(self, columns: list[int]) -> bool:
        filled = [cells for row in self.sample if any(cells := [row.cells[n] for n in columns])]
        return bool(filled) and sum(map(self.is_data, filled)) * 5 >= len(filled)

    def _kinds_in(self, column: int) -> set[tuple[bool, bool]]:
        """Return whether each of the column's values is data, and whether it is numeric."""
        if column not in self._kinds:
            cells = {row.cells[column] for row in self.sample} - {""}
            self._kinds[column] = {(self.is_data([c]), bool(_NUMERIC.fullmatch(c))) for c in cells}
        return self._kinds[column]
