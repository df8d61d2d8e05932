"""Finding a worksheet's header and the table under it, for plans, call histories and rosters."""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from console.sheets.cells import Grid, Row, column_letters, match_key
from console.sheets.side_by_side import RowTest, side_by_side

HeaderScore = Callable[[list[str]], int]

_TITLE_ROWS = 60
_SURE_SCORE = 2


class Block(NamedTuple):
    """One of the tables placed side by side on a sheet. Most sheets have a single block."""

    # For each column of the SheetTable, the sheet's column (from 0), or None if it is not here.
    columns: list[int | None]
    # The rows under the header, in the table's columns, with the numbers that the sheet shows.
    rows: list[Row]
    # What is written above this block's header, such as a title or "Rural", in the same form.
    above: list[Row]


class SheetTable(NamedTuple):
    """A worksheet's rows under one header, with side-by-side blocks stacked left to right."""

    sheet: str  # the worksheet's name; a text file has none
    names: list[str]  # each column's header as written: it may be empty or repeated
    headers: list[str]  # the same, made distinct for messages: "Mode (column E)", "Column F"
    above: list[Row]  # the rows above the header, at the sheet's full width
    header_rows: list[Row]  # none, one or two, at the sheet's full width
    body: list[Row]  # every block's rows; a row number occurs once for each block that uses it
    blocks: list[Block]
    repeated_headers: list[Row]  # copies of the header further down, which are not in the body

    def find_column(self, wanted: str) -> int | None:
        """Return the column with this header or letter ("C", "column C"), or None.

        Letter case and spaces are ignored, and a header wins over a letter.
        """
        key = match_key(wanted)
        for headers in (self.headers, self.names):
            keys = [match_key(header) for header in headers]
            if key and key in keys:
                return keys.index(key)
        letters = key.removeprefix("column")
        for block in self.blocks:
            for column, place in enumerate(block.columns):
                if place is not None and column_letters(place).lower() == letters:
                    return column
        return None

    def values(self, column: int) -> list[str]:
        """Return the column's cells that are not empty, from the top down."""
        return [cell for row in self.body if (cell := row.cells[column])]

    def place(self, block: Block, row: Row) -> str:
        """Name a row for a message: "row 7", or "row 7, columns D to E" beside another block."""
        if len(self.blocks) == 1:
            return f"row {row.number}"
        used = [place for place in block.columns if place is not None]
        first, last = column_letters(min(used)), column_letters(max(used))
        span = f"column {first}" if first == last else f"columns {first} to {last}"
        return f"row {row.number}, {span}"


def read_table(grid: Grid, score_header: HeaderScore, is_data: RowTest) -> SheetTable:
    """Find the grid's header and return the table under it. The grid must have a row.

    `score_header(cells)` counts the cells that the caller knows as headers. The row near the top
    with the best score is the header, alone or together with the row above it. A score of 1 is
    not believed below a data row. If nothing scores, the first row of several cells is the
    header, unless it is data: then the table has no header, and every name is empty.

    `is_data(cells)` says whether cells hold what the table lists, such as a code. It is given
    whole rows, parts of rows and single cells, so it must not depend on a cell's position. A data
    row is never the header, and columns become a block of their own only if they hold data.

    A cell that is merged down is copied into each of its rows. A cell that is merged across stays
    in its first column (see `Grid.merges` and `Block.columns`). Headings, notes and totals stay in
    the body for the caller to judge. The rows are copies, which the caller may change.
    """
    rows = _fill_merges(grid)
    start, end, names = _find_header(rows, score_header, is_data)
    above, header_rows = rows[:start], rows[start:end]
    body, repeated = _drop_repeated_headers(rows[end:], header_rows, names)
    layouts = side_by_side(names, body, is_data)
    if len(layouts) == 1:
        blocks = [Block(layouts[0], body, above)]
    else:
        over = rows[: max(start, end - 1)]
        blocks = [
            Block(columns, cut_rows(body, columns), cut_rows(over, columns)) for columns in layouts
        ]
    places = [
        next(place for place in column if place is not None)
        for column in zip(*layouts, strict=True)
    ]
    names = [names[place] for place in places]
    stacked = [row for block in blocks for row in block.rows]
    headers = _distinct(names, places)
    return SheetTable(grid.name, names, headers, above, header_rows, stacked, blocks, repeated)


def _fill_merges(grid: Grid) -> list[Row]:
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


def _find_header(
    rows: list[Row], score_header: HeaderScore, is_data: RowTest
) -> tuple[int, int, list[str]]:
    """Return where the header's rows start and end in the list, and each column's name."""
    top = rows[:_TITLE_ROWS]
    data = [is_data(row.cells) for row in top]
    best, found = 0, None
    for start, end, names in _header_candidates(top, data):
        score = score_header(names)
        if score > best and (score >= _SURE_SCORE or not any(data[:start])):
            best, found = score, (start, end, names)
    if found:
        return found
    first = next((n for n, row in enumerate(top) if data[n] or len(row.filled) > 1), 0)
    if data[first]:
        return first, first, [""] * len(top[0].cells)
    return first, first + 1, top[first].cells


def _header_candidates(rows: list[Row], data: list[bool]) -> Iterator[tuple[int, int, list[str]]]:
    """Yield each row that is not data, alone and as the lower half of a header of two rows."""
    for index, row in enumerate(rows):
        if data[index]:
            continue
        yield index, index + 1, row.cells
        if index and rows[index - 1].number == row.number - 1 and not data[index - 1]:
            pairs = list(zip(rows[index - 1].cells, row.cells, strict=True))
            yield index - 1, index + 1, [lower or upper for upper, lower in pairs]
            yield index - 1, index + 1, [" ".join(dict.fromkeys(pair)).strip() for pair in pairs]


def _drop_repeated_headers(
    rows: list[Row], header_rows: list[Row], names: list[str]
) -> tuple[list[Row], list[Row]]:
    """Split the rows into the body and the header's copies.

    Where a copy lists the columns in another order, the rows under it are put in the first order.
    """
    if not header_rows:
        return rows, []
    forms = [names, *(row.cells for row in header_rows)]
    copies = [[match_key(cell) for cell in cells] for cells in forms]
    keys = copies[0]
    can_reorder = len(set(keys)) == len(keys)
    # Looking at one cell first keeps this quick on half a million rows.
    first_cells = {*keys, *(copy[0] for copy in copies)}
    body, repeated = [], []
    order: list[int] = []
    for row in rows:
        if match_key(row.cells[0]) in first_cells:
            found = [match_key(cell) for cell in row.cells]
            if found in copies or (can_reorder and sorted(found) == sorted(keys)):
                order = [] if found in copies else [found.index(key) for key in keys]
                repeated.append(row)
                continue
        body.append(Row(row.number, [row.cells[n] for n in order]) if order else row)
    return body, repeated


def cut_rows(rows: Sequence[Row], columns: list[int | None]) -> list[Row]:
    """Return the rows that have something in these columns, with only those cells."""
    cut = (Row(row.number, ["" if n is None else row.cell(n) for n in columns]) for row in rows)
    return [row for row in cut if any(row.cells)]


def _distinct(names: Sequence[str], places: Sequence[int]) -> list[str]:
    seen: set[str] = set()
    headers = []
    for name, place in zip(names, places, strict=True):
        letters = column_letters(place)
        if not name:
            headers.append(f"Column {letters}")
        elif match_key(name) in seen:
            headers.append(f"{name} (column {letters})")
        else:
            headers.append(name)
        seen.add(match_key(name))
    return headers
