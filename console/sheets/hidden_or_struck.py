"""Leaving out what a workbook hides or strikes out, and telling the reader about it."""

from bisect import bisect_left
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import groupby

from console.core.text import one_line
from console.core.wording import listing
from console.sheets.cells import Grid, Merge, Row, SheetFeatures, column_letters, quoted

_MOST_NAMED, _MOST_QUOTED = 10, 5


def unstruck_text(runs: Iterable[tuple[str, bool]]) -> str | None:
    """Return what is left of a cell without its struck-out runs, or None when it has none.

    Each run is its text and whether it is struck out. Leftover punctuation counts as nothing.
    """
    rest, has_struck = "", False
    for text, is_struck in runs:
        if not is_struck or not text.strip():
            rest += text
        else:
            has_struck = True
            rest += " " if text != text.strip() else ""
    if not has_struck:
        return None
    return one_line(rest) if any(char.isalnum() for char in rest) else ""


def folded_rows(levels: Mapping[int, int], hidden: set[int]) -> set[int]:
    """Return the rows of each outline group that is hidden whole, given each row's level."""
    folded: set[int] = set()
    for depth in set(levels.values()) - {0}:
        for group in _runs(number for number, level in levels.items() if level >= depth):
            if hidden.issuperset(group):
                folded.update(group)
    return folded


def drop_hidden_and_struck(
    grid: Grid, features: SheetFeatures, include_hidden: bool, *, name_sheet: bool
) -> Grid:
    """Return the grid without its hidden rows and struck-out text, and with warnings about them."""
    hides = features.hidden_rows or features.hidden_columns
    if not (hides or features.unstruck or features.strikes_by_rule):
        return grid
    struck = _struck_rows(grid, features)
    unseen_numbers = features.hidden_rows - struck
    unseen = [row for row in grid.rows if row.number in unseen_numbers]
    filtered = {row.number for row in unseen if _is_filtered(row, features)}
    folded = {row.number for row in unseen if row.number in features.folded_rows} - filtered
    hidden = {row.number for row in unseen} - filtered - folded
    dropped = set() if include_hidden else struck | hidden

    rows = [row for row in grid.rows if row.number not in dropped]
    left_out = [row for row in grid.rows if row.number in dropped]
    unstruck = {n: cells for n, cells in features.unstruck.items() if n not in struck}
    merges = _move_merges(grid.merges, rows, left_out, features, unstruck)
    emptied, changes = _drop_struck_text(rows, merges, unstruck)

    warnings = []
    for numbers, state in ((struck, "struck out"), (hidden, "hidden")):
        if numbers:
            subject, was = _rows_are(numbers)
            warnings.append(
                f"{subject} {state}, and {was} taken in as you asked."
                if include_hidden
                else f"{subject} {state}, and {was} left out. To read such rows, include hidden "
                "rows (--include-hidden)."
            )
    for numbers, cause in ((filtered, "hidden by a filter"), (folded, "in a collapsed group")):
        if numbers:
            subject, was = _rows_are(numbers)
            warnings.append(f"{subject} {cause}, but {was} read like any other.")
    warnings += changes[:_MOST_QUOTED]
    if more := len(changes[_MOST_QUOTED:]):
        warnings[-1] += f" Struck-out text was dropped from {more:,} more of the cells."
    warnings += _hidden_column_warnings(rows, features)
    if features.strikes_by_rule:
        warnings.append(
            "A conditional format may show some cells as struck out. They were read as usual, "
            "so delete any that no longer apply."
        )
    if name_sheet:
        warnings = [f"Worksheet {quoted(one_line(grid.name))}: {warning}" for warning in warnings]
    rows = [row for row in rows if any(row.cells)]
    return Grid(rows, grid.name, merges, warnings, left_out, emptied)


def hidden_sheets_warning(names: Sequence[str]) -> str:
    """Return the warning about hidden worksheets that hold data."""
    listed = _join([quoted(one_line(name)) for name in names])
    if len(names) == 1:
        return f"The worksheet {listed} is hidden, and was not read. Unhide it to have it read."
    return f"The worksheets {listed} are hidden, and were not read. Unhide one to have it read."


def _struck_rows(grid: Grid, features: SheetFeatures) -> set[int]:
    """Return the rows whose text is all struck out, apart from cells merged with rows below."""
    shared = {(m.rows.start, m.columns.start) for m in grid.merges if len(m.rows) > 1}
    struck = set()
    for row in grid.rows:
        if rest := features.unstruck.get(row.number):
            filled = [column for column, text in enumerate(row.cells) if text]
            own = [column for column in filled if (row.number, column) not in shared] or filled
            if all(rest.get(column) == "" for column in own):
                struck.add(row.number)
    return struck


def _is_filtered(row: Row, features: SheetFeatures) -> bool:
    """Tell whether a filter hides the row. One that passes every filter was hidden by hand."""
    if row.number not in features.filtered_rows:
        return False
    return not features.filter_values or any(
        row.cell(column).casefold() not in values
        for column, values in features.filter_values.items()
    )


def _move_merges(
    merges: Sequence[Merge],
    rows: list[Row],
    left_out: list[Row],
    features: SheetFeatures,
    unstruck: dict[int, dict[int, str]],
) -> list[Merge]:
    """Move the text of a merged cell whose first row is left out to its first row that is read."""
    gone = {row.number: row for row in left_out}
    moved = []
    for merge in merges:
        if first := gone.get(merge.rows.start):
            place = bisect_left(rows, first.number, key=lambda row: row.number)
            column = merge.columns.start
            if place == len(rows) or rows[place].number not in merge.rows:
                continue
            next_row = rows[place]
            if column < len(next_row.cells):
                next_row.cells[column] = first.cells[column]
            if (rest := features.unstruck.get(first.number, {}).get(column)) is not None:
                unstruck[next_row.number] = {**unstruck.get(next_row.number, {}), column: rest}
            merge = Merge(range(next_row.number, merge.rows.stop), merge.columns)
        moved.append(merge)
    return moved


def _drop_struck_text(
    rows: list[Row], merges: list[Merge], unstruck: dict[int, dict[int, str]]
) -> tuple[dict[int, dict[int, str]], list[str]]:
    """Change the cells in place. Return those left empty, and a sentence about each change."""
    emptied: dict[int, dict[int, str]] = {}
    changes = []
    reach = {(merge.rows.start, merge.columns.start): merge.rows for merge in merges}
    for place, row in enumerate(rows):
        for column, rest in sorted(unstruck.get(row.number, {}).items()):
            if not (text := row.cell(column)):
                continue
            row.cells[column] = rest
            cell = f"{column_letters(column)}{row.number}"
            if rest:
                changes.append(
                    f"Part of cell {cell}, {quoted(text)}, is struck out. "
                    f"It was read as {quoted(rest)}."
                )
                continue
            changes.append(f"Cell {cell}, {quoted(text)}, is struck out, and was not read.")
            span = reach.get((row.number, column), (row.number,))
            for covered in rows[place : place + len(span)]:
                if covered.number in span:
                    emptied.setdefault(covered.number, {})[column] = text
    return emptied, changes


def _hidden_column_warnings(rows: list[Row], features: SheetFeatures) -> Iterator[str]:
    named = []
    width = len(rows[0].cells) if rows else 0
    for column in sorted(features.hidden_columns.intersection(range(width))):
        if top := next((row.cells[column] for row in rows if row.cells[column]), ""):
            named.append(f"{column_letters(column)} ({quoted(top)})")
    if len(named) == 1:
        yield f"Column {named[0]} is hidden, and was treated like any other."
    elif named:
        yield f"Columns {_join(named)} are hidden, and were treated like any other."


def _rows_are(numbers: set[int]) -> tuple[str, str]:
    """Return the start of a sentence, such as "Rows 3 and 7 to 9 are", and "was" or "were"."""
    if len(numbers) == 1:
        return f"Row {min(numbers)} is", "was"
    parts: list[str] = []
    for run in _runs(numbers):
        parts += [f"{run[0]} to {run[-1]}"] if len(run) > 2 else map(str, run)
    if len(parts) > _MOST_NAMED:
        return f"{len(numbers):,} rows ({', '.join(parts[:_MOST_NAMED])} and others) are", "were"
    return f"Rows {_join(parts)} are", "were"


def _runs(numbers: Iterable[int]) -> Iterator[list[int]]:
    """Yield each run of consecutive numbers."""
    for _, run in groupby(enumerate(sorted(numbers)), key=lambda pair: pair[1] - pair[0]):
        yield [number for _, number in run]


def _join(parts: list[str]) -> str:
    return listing([*parts[:_MOST_NAMED], "others"] if len(parts) > _MOST_NAMED else parts)
