"""Writing CSV whose cells a spreadsheet shows as text and never runs as formulas."""

import csv
import io
from collections.abc import Iterable, Sequence

_FORMULA_STARTS = ("=", "+", "-", "@", "＝", "＋", "－", "＠")  # noqa: RUF001


def as_csv(rows: Iterable[Sequence[object]]) -> str:
    text = io.StringIO()
    # Every cell is quoted, so that a spreadsheet that splits on ; cannot cut a formula loose.
    csv.writer(text, quoting=csv.QUOTE_ALL).writerows(map(inert, row) for row in rows)
    return text.getvalue()


def inert(cell: object) -> object:
    """Return a cell, with an apostrophe in front if a spreadsheet would run it as a formula."""
    runs = isinstance(cell, str) and cell.lstrip().startswith(_FORMULA_STARTS)
    return f"'{cell}" if runs else cell
