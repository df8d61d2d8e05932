"""Finding which column of a plan's sheet holds each field."""

import re
from collections.abc import Callable
from itertools import islice

from console.core.errors import ConsoleError
from console.policy.importing import code_notation, optional_columns
from console.policy.importing.headers import is_header, rank
from console.policy.importing.layout import SheetLayout
from console.policy.importing.mapping import (
    FIELDS,
    SENDING_FIELDS,
    UNIT_FIELDS,
    Field,
    SheetMapping,
)
from console.policy.importing.optional_columns import split_scoped_header
from console.policy.importing.scopes import recognize_scope
from console.policy.importing.status_column import read_status
from console.policy.unread_columns import MARKS, is_bookkeeping, is_unit_name
from console.sheets.cells import Grid, Row, match_key, quoted
from console.sheets.code_column import CodeColumn
from console.sheets.table import read_table

_SAMPLE = 40
_LEAST_LEVELS = 3
_HOURS_OR_SHIFT = re.compile(r"(?i)^[a-d]$|shift|^\d\d? ?(?:-|–|to) ?\d\d?$")


def find_layout(grid: Grid, mapping: SheetMapping) -> SheetLayout:
    """Return the grid's table with its columns as the mapping names them, or as they are found."""
    named = (*mapping.columns.values(), *(mapping.other_units or ()))
    wanted = set(map(match_key, named)) - {""}

    def score_header(cells: list[str]) -> int:
        known = {
            cell
            for cell in cells
            if cell and (match_key(cell) in wanted or is_header(cell) or _is_variant(cell, cells))
        }
        return len(known) + len(_level_columns(cells))

    layout = SheetLayout(read_table(grid, score_header, has_code))
    optional_columns.spread_group_headers(layout)
    _use_given_columns(layout, mapping)
    _spread_merged_responses(grid, layout)
    _find_by_header(layout, mapping)
    _find_level_columns(layout, mapping)
    optional_columns.find_variants(layout, mapping)
    _find_marked_plans(layout, mapping)
    optional_columns.find_unnamed_responses(layout, mapping)
    optional_columns.find_limits(layout, mapping)
    optional_columns.find_other_units(layout, mapping)
    if layout.columns.keys() & UNIT_FIELDS and "lights" not in mapping.columns:
        # Beside the units' own columns, it is not plain whose lights these are.
        layout.columns.pop("lights", None)
    _check_number_column(layout, mapping)
    if not layout.body:
        layout.doubts = ["There are no rows under the header."]
    if layout.doubts:
        return layout
    if not layout.columns.keys() & {"code", "card", "level"}:
        layout.doubts.append("No column of codes was found.")
    responses = layout.columns.keys() & {"details", *SENDING_FIELDS}
    if not (responses or layout.marked or layout.levels or layout.variants or layout.other_units):
        layout.doubts.append("No column was found for the plan, ambulance or first responder.")
    return layout


def has_code(cells: list[str]) -> bool:
    """Return whether the cells hold a code: whole, in parts, or with words beside it."""
    filled = [cell for cell in cells if cell]
    apart = any(map(_is_level, filled)) and any(cell.isdigit() for cell in filled)
    return apart or any(map(_is_code, filled)) or any(map(code_notation.starts_with_code, filled))


def _is_variant(cell: str, header: list[str]) -> bool:
    """Return whether a cell heads one zone's responses, and is no title over a whole table."""
    found = split_scoped_header(cell)
    return bool(found) and is_header(header[0], "code", "card", "level")


def _use_given_columns(layout: SheetLayout, mapping: SheetMapping) -> None:
    def find(header: str) -> int | None:
        column = layout.table.find_column(header) if header else None
        if header and column is None:
            layout.doubts.append(f"There is no column {quoted(header)}.")
        return column

    for field, header in mapping.columns.items():
        if (column := find(header)) is not None:
            layout.columns[field] = column
    found = dict.fromkeys(map(find, mapping.other_units or ()))
    layout.other_units.extend(column for column in found if column is not None)


def _find_by_header(layout: SheetLayout, mapping: SheetMapping) -> None:
    columns, cells = layout.columns, layout.table.names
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
            and (place := rank(field, cell))
            and column not in layout.used()
            and not (field in ("resources", *SENDING_FIELDS) and split_scoped_header(cell))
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


def _find_level_columns(layout: SheetLayout, mapping: SheetMapping) -> None:
    columns, levels = layout.columns, _level_columns(layout.table.names)
    others = {"level", "number", "suffix", "details", *SENDING_FIELDS}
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


def _find_marked_plans(layout: SheetLayout, mapping: SheetMapping) -> None:
    """Find columns of X marks that each name a plan. Among them, Fire is a plan and not a unit."""
    columns, cells = layout.columns, layout.table.names
    if layout.levels or layout.variants or columns.keys() & {"plan", "details"}:
        return
    units = [field for field in UNIT_FIELDS if field in columns]
    if any(field in mapping.columns or not _holds_marks(columns[field], layout) for field in units):
        return
    spare = (column for column, cell in enumerate(cells) if cell and column not in layout.used())
    if marked := [n for n in spare if _holds_marks(n, layout) and not is_bookkeeping(cells[n])]:
        layout.marked.extend(sorted(marked + [columns.pop(field) for field in units]))


def _holds_marks(column: int, layout: SheetLayout) -> bool:
    sample = _sample(column, layout.body, layout.headers[column])
    return bool(sample) and set(sample) <= MARKS


def _check_number_column(layout: SheetLayout, mapping: SheetMapping) -> None:
    """Ask about a likely column of numbers: if unread, a 17-A-1 row would answer all of 17-A."""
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
        codes = CodeColumn(sample, levels=True)
        sample = [codes.split(cell)[0] for cell in sample]
        if levels_apart and any(map(_is_number, sample)):
            # Beside a column of levels, `1a` is a number with its suffix, and not the code 1-A.
            return any(_is_code(cell) and not _is_number(cell) for cell in sample)
        # A list of local call types alone is a policy too; a column of numbers or levels is not.
        named = [cell for cell in sample if code_notation.read_local_type(cell) and " " not in cell]
        bare = sum(cell.isdigit() or _is_level(cell) for cell in sample)
        coded = any(map(_is_code, sample)) or any(map(code_notation.starts_with_code, sample))
        return coded or (len(named) * 2 > len(sample) > 2 * bare)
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


_is_code = _passes(code_notation.read_codes)
_is_level = _passes(code_notation.read_levels)
_is_number = _passes(
    lambda cell: code_notation.read_determinants(code_notation.split_level(cell)[1])
)
_TESTS: dict[Field, Callable[[str], bool]] = {
    "card": _passes(code_notation.read_cards),
    "level": _is_level,
    "number": _is_number,
    "hours": _passes(lambda cell: recognize_scope(cell) or _HOURS_OR_SHIFT.search(cell)),
    "days": _passes(recognize_scope),
    "status": lambda cell: read_status(cell, "", ticked=False) != "unknown",
    "when": lambda cell: "=" in cell,
}


def _spread_merged_responses(grid: Grid, layout: SheetLayout) -> None:
    """Give a response that is merged across several units' or zones' columns to each."""
    units = {layout.columns[field] for field in UNIT_FIELDS if field in layout.columns}
    units.update(layout.other_units)
    for column, name in enumerate(layout.table.names):
        summary = is_header(name, "resources")
        further = is_unit_name(name) and not summary
        if further or is_header(name, *UNIT_FIELDS) or split_scoped_header(name):
            units.add(column)
    for block in layout.table.blocks if grid.merges else ():
        placed = {place: n for n in units if (place := block.columns[n]) is not None}
        rows = {row.number: row for row in block.rows}
        for merge in grid.merges:
            if (first := placed.get(merge.columns.start)) is not None:
                for column in (n for place, n in placed.items() if place in merge.columns):
                    for number in rows.keys() & merge.rows[: grid.rows[-1].number]:
                        rows[number].cells[column] = rows[number].cells[first]
