"""CSV that a spreadsheet opens as text, and never runs."""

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
    """An apostrophe goes before text that would be run as a formula."""
    runs = isinstance(cell, str) and cell.lstrip().startswith(_FORMULA_STARTS)
    return f"'{cell}" if runs else cell
