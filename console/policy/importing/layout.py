"""Finding a sheet's header, and which of its columns is which."""

from collections.abc import Callable, Iterator, Sequence
from itertools import islice
from typing import NamedTuple

from console.core.errors import ConsoleError
from console.policy.importing import notation
from console.policy.importing.headers import may_bear, rank
from console.policy.importing.mapping import FIELDS, UNIT_FIELDS, Field, SheetMapping, term_key
from console.policy.importing.notation import quoted
from console.sheets.cells import Grid, Row, column_letters

_TITLE_ROWS = 60
_SAMPLE = 40
_LEAST_LEVELS = 3
_MARKS = frozenset("xX✓✔√•")


class Layout(NamedTuple):
    headers: list[str]  # one for each column, all different
    columns: dict[Field, int]
    marked: list[int]  # columns that are each a plan, chosen with an X
    levels: dict[int, str]  # in a grid with a card on each row, the level of each column
    above: list[Row]
    header_rows: list[Row]
    body: list[Row]
    doubts: list[str]  # why it cannot be read as it stands

    def unread(self) -> list[str]:
        used = {*self.columns.values(), *self.marked, *self.levels}
        return [
            header
            for column, header in enumerate(self.headers)
            if column not in used and any(row.cells[column] for row in self.body)
        ]

    def unread_of_weight(self) -> list[str]:
        """Those that may say something about what is sent."""
        return [
            header
            for header in self.unread()
            if may_bear(header) or _holds_marks(self.headers.index(header), self)
        ]


def find_layout(grid: Grid, mapping: SheetMapping) -> Layout:
    rows = _merges_filled(grid)
    wanted = {term_key(header) for header in mapping.columns.values()} - {""}
    known: dict[str, bool] = {"": False}

    def telling(cell: str) -> bool:
        if cell not in known:
            known[cell] = term_key(cell) in wanted or any(rank(f, cell) for f in FIELDS)
        return known[cell]

    best, start, end, cells = 0, 0, 0, [""] * len(rows[0].cells)
    for first, last, candidate in _header_candidates(rows):
        score = len({cell for cell in candidate if telling(cell)}) + len(_level_columns(candidate))
        if score > best:
            best, start, end, cells = score, first, last + 1, candidate
    if best < 2 and _has_code(rows[0]):
        start, end, cells = 0, 0, [""] * len(cells)
    elif best == 0:
        start = next((n for n, row in enumerate(rows) if sum(map(bool, row.cells)) > 1), 0)
        end, cells = start + 1, rows[start].cells
    layout = Layout(_distinct(cells), {}, [], {}, rows[:start], rows[start:end], rows[end:], [])
    _take_given(layout, mapping)
    _spread_modes(grid, layout, cells)
    _take_obvious(layout, cells, mapping)
    _take_grid(layout, cells, mapping)
    _take_marked(layout, cells, mapping)
    if layout.columns.keys() & UNIT_FIELDS and "lights" not in mapping.columns:
        # Beside the units' own columns, it is not plain whose lights these are.
        layout.columns.pop("lights", None)
    _doubt_numbers(layout, mapping)
    if not layout.body:
        return layout._replace(doubts=["There are no rows under the header."])
    if layout.doubts:
        return layout
    if not layout.columns.keys() & {"code", "card", "level"}:
        layout.doubts.append("No column of codes was found.")
    responses = layout.columns.keys() & {"plan", "details", *UNIT_FIELDS}
    if not (responses or layout.marked or layout.levels):
        layout.doubts.append("No column was found for the plan, ambulance or first responder.")
    return layout


def _header_candidates(rows: list[Row]) -> Iterator[tuple[int, int, list[str]]]:
    """Each row near the top, alone and as the lower half of a header of two rows."""
    for index, row in enumerate(rows[:_TITLE_ROWS]):
        if _has_code(row):
            continue
        yield index, index, row.cells
        if index and rows[index - 1].number == row.number - 1 and not _has_code(rows[index - 1]):
            pairs = zip(row.cells, rows[index - 1].cells, strict=True)
            yield index - 1, index, [lower or upper for lower, upper in pairs]


def _has_code(row: Row) -> bool:
    filled = [cell for cell in row.cells if cell]
    apart = any(map(_is_level, filled)) and any(cell.isdigit() for cell in filled)
    return apart or any(map(_is_code, filled))


def _take_given(layout: Layout, mapping: SheetMapping) -> None:
    keys = [term_key(header) for header in layout.headers]
    letters = [column_letters(column).lower() for column in range(len(keys))]
    for field, header in mapping.columns.items():
        key = term_key(header)
        if key in keys:
            layout.columns[field] = keys.index(key)
        elif key.removeprefix("column") in letters:
            layout.columns[field] = letters.index(key.removeprefix("column"))
        elif header:
            layout.doubts.append(f"There is no column {quoted(header)}.")


def _take_obvious(layout: Layout, cells: list[str], mapping: SheetMapping) -> None:
    columns = layout.columns
    levels_apart = "level" in columns or any(
        rank("level", cell) and _suits("level", column, layout.body)
        for column, cell in enumerate(cells)
    )
    for field in FIELDS:
        if field in mapping.columns:
            continue
        ranks = {
            column: place
            for column, cell in enumerate(cells)
            if cell
            and column not in columns.values()
            and (place := rank(field, cell))
            and _suits(field, column, layout.body, levels_apart=levels_apart)
        }
        best = [column for column, place in ranks.items() if place == min(ranks.values())]
        if len({tuple(row.cells[column] for row in layout.body) for column in best}) == 1:
            columns[field] = best[0]
        elif best and field not in ("description", "lights"):
            names = " and ".join(quoted(layout.headers[column]) for column in best)
            layout.doubts.append(f"{names} could each be the {field.replace('_', ' ')} column.")
    if "resources" in columns and not (
        {"plan", "details"} & columns.keys() or {"plan", "resources"} & mapping.columns.keys()
    ):
        # With no name beside them, the resources are all that the response is called.
        columns["plan"] = columns.pop("resources")


def _take_grid(layout: Layout, cells: list[str], mapping: SheetMapping) -> None:
    columns, levels = layout.columns, _level_columns(cells)
    others = {"level", "number", "suffix", "plan", "details", *UNIT_FIELDS}
    if not levels or "card" not in columns or columns.keys() & others:
        return
    # Beside the card's number, a column of problems holds the card's name.
    coded = "code" in columns and any(map(_is_code, _sample(columns["code"], layout.body)))
    if not (coded or mapping.columns.get("code") or all(_holds_marks(n, layout) for n in levels)):
        columns.pop("code", None)
        layout.levels.update(levels)


def _level_columns(cells: list[str]) -> dict[int, str]:
    found = {column: cell for column, cell in enumerate(cells) if cell and _is_level(cell)}
    return found if len(set(found.values())) == len(found) >= _LEAST_LEVELS else {}


def _take_marked(layout: Layout, cells: list[str], mapping: SheetMapping) -> None:
    """Among other columns of marks, Fire is one more choice, and not the only unit."""
    columns = layout.columns
    if layout.levels or columns.keys() & {"plan", "details"}:
        return
    units = [field for field in UNIT_FIELDS if field in columns]
    if any(field in mapping.columns or not _holds_marks(columns[field], layout) for field in units):
        return
    spare = (column for column, cell in enumerate(cells) if cell and column not in columns.values())
    if marked := [column for column in spare if _holds_marks(column, layout)]:
        layout.marked.extend(sorted(marked + [columns.pop(field) for field in units]))


def _holds_marks(column: int, layout: Layout) -> bool:
    sample = _sample(column, layout.body, layout.headers[column])
    return bool(sample) and set(sample) <= _MARKS


def _doubt_numbers(layout: Layout, mapping: SheetMapping) -> None:
    """With its numbers left unread, a row for 17-A-1 would answer all of 17-A."""
    columns = layout.columns
    if "level" not in columns or {"code", "number"} & columns.keys() or "number" in mapping.columns:
        return
    beside = columns["level"] + 1
    if beside < len(layout.headers) and beside not in columns.values():
        sample = _sample(beside, layout.body)
        if sum(map(_is_number, sample)) * 2 > len(sample):
            layout.doubts.append(
                f"{quoted(layout.headers[beside])} may be the number column: say that it is, "
                "or that there is none."
            )


def _suits(field: Field, column: int, body: list[Row], *, levels_apart: bool = False) -> bool:
    sample = _sample(column, body)
    if field == "code":
        if levels_apart and any(map(_is_number, sample)):
            # Beside a column of levels, `1a` is a number with its suffix, and not the code 1-A.
            return any(_is_code(cell) and not _is_number(cell) for cell in sample)
        # A list of local call types alone is a policy too; a column of numbers or levels is not.
        named = [cell for cell in sample if notation.read_local_type(cell) and " " not in cell]
        bare = sum(cell.isdigit() or _is_level(cell) for cell in sample)
        return any(map(_is_code, sample)) or (len(named) * 2 > len(sample) > 2 * bare)
    if test := _TESTS.get(field):
        return any(map(test, sample))
    return bool(sample) or field in ("suffix", "description")


def _sample(column: int, body: list[Row], header: str = "") -> list[str]:
    filled = (cell for row in body if (cell := row.cells[column]) and cell != header)
    return list(dict.fromkeys(islice(filled, _SAMPLE * 25)))[:_SAMPLE]


def _passes(read: Callable[[str], object]) -> Callable[[str], bool]:
    def test(cell: str) -> bool:
        try:
            return bool(read(cell))
        except ConsoleError:
            return False

    return test


_is_code = _passes(notation.read_codes)
_is_level = _passes(notation.read_levels)
_is_number = _passes(lambda cell: notation.read_determinants(notation.split_level(cell)[1]))
_TESTS: dict[Field, Callable[[str], bool]] = {
    "card": _passes(notation.read_cards),
    "level": _is_level,
    "number": _is_number,
}


def _distinct(cells: Sequence[str]) -> list[str]:
    seen: set[str] = set()
    headers = []
    for column, cell in enumerate(cells):
        place = f"column {column_letters(column)}"
        repeated = term_key(cell) in seen
        headers.append(f"{cell} ({place})" if cell and repeated else cell or f"C{place[1:]}")
        seen.add(term_key(cell))
    return headers


def _merges_filled(grid: Grid) -> list[Row]:
    """A cell that is merged down several rows belongs to each of them."""
    rows = {row.number: Row(row.number, list(row.cells)) for row in grid.rows}
    last = grid.rows[-1].number
    for merge in grid.merges:
        column = merge.columns.start
        top = rows.get(merge.rows.start)
        if top and (text := top.cell(column)):
            for number in range(merge.rows.start + 1, min(merge.rows.stop, last + 1)):
                if number in rows:
                    rows[number].cells[column] = text
    return list(rows.values())


def _spread_modes(grid: Grid, layout: Layout, cells: list[str]) -> None:
    """One mode merged across both unit columns is the mode of both. Other text stays put."""
    units = {
        column
        for field in UNIT_FIELDS
        for column, cell in enumerate(cells)
        if layout.columns.get(field) == column or rank(field, cell)
    }
    rows = {row.number: row for row in layout.body}
    for merge in grid.merges:
        if (first := merge.columns.start) in units:
            for column in units.intersection(merge.columns[1 : len(cells)]):
                for number in rows.keys() & merge.rows[: grid.rows[-1].number]:
                    rows[number].cells[column] = rows[number].cells[first]
