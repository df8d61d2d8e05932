"""Finding a sheet's header, and which of its columns is which."""

import re
from collections.abc import Callable, Iterator, Sequence
from itertools import islice
from typing import NamedTuple

from console.core.errors import ConsoleError
from console.policy.importing import notation
from console.policy.importing.mapping import FIELDS, UNIT_FIELDS, Field, SheetMapping, term_key
from console.policy.importing.notation import quoted
from console.sheets.cells import Grid, Row, column_letters

_TITLE_ROWS = 60
_SAMPLE = 40
_MARKS = frozenset("xX✓✔√•")

_FILLER = re.compile(r"\b(?:mpds|emd|amps|proqa|cad|local|name|s)\b|\(.*\)|[^a-z0-9 ]")
_MODE = r"(?: units?)?(?: (?:response|resp))?(?: (?:mode|code|priority|lights))?"
# A header may suit several fields: what stands under it then decides. The best spelling is first.
_HEADERS: dict[Field, tuple[str, ...]] = {
    "code": (
        r"(?:(?:full|dispatch|determinant|det|call|type|problem|nature) )?codes?",
        r"determin\w*|det|(?:call|incident|event) types?(?: code)?|type|problem|nature",
    ),
    "card": (r"(?:cards?|protocols?)(?: (?:no|num|number))?", r"(?:chief )?complaint|cc"),
    "level": (
        r"(?:determinant |det |priority |response )?(?:levels?|lvl)",
        r"priority|acuity|determin\w*|det|class\w*|code",
    ),
    "number": (
        r"(?:determinant |det )?(?:numbers?|num|no|nr)|(?:sub ?)?determin\w*|det|descriptor",
        r"code",
    ),
    "suffix": (r"(?:determinant )?(?:suffix(?:es)?|sfx|suf)", r"modifier"),
    "description": (
        r"(?:(?:determinant|det|code|call type) )?(?:descriptions?|desc|descriptor|text)",
        r"determinant|nature(?: of call)?|problem|(?:chief )?complaint",
    ),
    "plan": (
        r"(?:response |run |dispatch )?plans?|run card",
        r"(?:units? )?(?:responses?|assignments?)|response (?:type|assignment)",
    ),
    "resources": (r"resources?|units?(?: sent| assigned)?|send|apparatus",),
    "ambulance": (rf"(?:[ab]ls )?(?:ambulances?|amb|medics?|transport){_MODE}",),
    "first_responder": (
        rf"(?:(?:fire )?(?:first|1st) ?respon(?:ders?|se)|non ?medic|emr|m?fr){_MODE}",
        rf"(?:engine|fire){_MODE}",
    ),
    "when": (r"only when",),
    "mode": (r"crisis level",),
    "details": (r"response details",),
    "source": (r"place in the policy",),
}


class Layout(NamedTuple):
    headers: list[str]  # one for each column, all different
    columns: dict[Field, int]
    marked: list[int]  # columns that are each a plan, chosen with an X
    above: list[Row]
    header_rows: list[Row]
    body: list[Row]
    doubts: list[str]  # why it cannot be read as it stands

    def unread(self) -> list[str]:
        used = {*self.columns.values(), *self.marked}
        return [
            header
            for column, header in enumerate(self.headers)
            if column not in used and any(row.cells[column] for row in self.body)
        ]


def find_layout(grid: Grid, mapping: SheetMapping) -> Layout:
    rows = _merges_filled(grid)
    wanted = {term_key(header) for header in mapping.columns.values()} - {""}
    known: dict[str, bool] = {"": False}

    def telling(cell: str) -> bool:
        if cell not in known:
            known[cell] = term_key(cell) in wanted or any(_rank(f, cell) for f in FIELDS)
        return known[cell]

    best, start, end, cells = 0, 0, 0, [""] * len(rows[0].cells)
    for first, last, candidate in _header_candidates(rows):
        if (score := len({cell for cell in candidate if telling(cell)})) > best:
            best, start, end, cells = score, first, last + 1, candidate
    if best < 2 and _has_code(rows[0]):
        start, end, cells = 0, 0, [""] * len(cells)
    elif best == 0:
        start = next((n for n, row in enumerate(rows) if sum(map(bool, row.cells)) > 1), 0)
        end, cells = start + 1, rows[start].cells
    layout = Layout(_distinct(cells), {}, [], rows[:start], rows[start:end], rows[end:], [])
    _take_given(layout, mapping)
    _spread_modes(grid, layout, cells)
    _take_obvious(layout, cells, mapping)
    _doubt_numbers(layout, mapping)
    if not layout.body:
        return layout._replace(doubts=["There are no rows under the header."])
    if not layout.columns.keys() & {"code", "card", "level"}:
        layout.doubts.append("No column of codes was found.")
    if not (layout.columns.keys() & {"plan", "details", *UNIT_FIELDS} or layout.marked):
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
        _rank("level", cell) and _suits("level", column, layout.body)
        for column, cell in enumerate(cells)
    )
    for field in FIELDS:
        if field in mapping.columns:
            continue
        ranks = {
            column: rank
            for column, cell in enumerate(cells)
            if cell
            and column not in columns.values()
            and (rank := _rank(field, cell))
            and _suits(field, column, layout.body, levels_apart=levels_apart)
        }
        best = [column for column, rank in ranks.items() if rank == min(ranks.values())]
        if len({tuple(row.cells[column] for row in layout.body) for column in best}) == 1:
            columns[field] = best[0]
        elif best and field != "description":
            names = " and ".join(quoted(layout.headers[column]) for column in best)
            layout.doubts.append(f"{names} could each be the {field.replace('_', ' ')} column.")
    if "resources" in columns and not (
        {"plan", "details"} & columns.keys() or {"plan", "resources"} & mapping.columns.keys()
    ):
        # With no name beside them, the resources are all that the response is called.
        columns["plan"] = columns.pop("resources")
    if not columns.keys() & {"plan", "details", *UNIT_FIELDS}:
        for column, cell in enumerate(cells):
            sample = _sample(column, layout.body, cell)
            if cell and column not in columns.values() and sample and set(sample) <= _MARKS:
                layout.marked.append(column)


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


def _rank(field: Field, header: str) -> int:
    """1 for a field's best spelling, more for others, 0 for none."""
    plain = " ".join(_FILLER.sub(" ", header[:80].lower().replace("#", " number ")).split())
    if not plain and header.lower() in ("mpds", "emd"):
        plain = "code"
    ranked = enumerate(_HEADERS[field], 1)
    return next((rank for rank, spelling in ranked if re.fullmatch(spelling, plain)), 0)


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
        if layout.columns.get(field) == column or _rank(field, cell)
    }
    rows = {row.number: row for row in layout.body}
    for merge in grid.merges:
        if (first := merge.columns.start) in units:
            for column in units.intersection(merge.columns[1 : len(cells)]):
                for number in rows.keys() & merge.rows[: grid.rows[-1].number]:
                    rows[number].cells[column] = rows[number].cells[first]
