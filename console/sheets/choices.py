"""What a person may choose about reading a history or a roster, and how they are asked."""

import re
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from console.core.errors import ConsoleError
from console.core.wording import listing
from console.sheets.cells import Grid, ReadOptions
from console.sheets.side_by_side import header_key
from console.sheets.table import SheetTable

_WORD = re.compile(r"[A-Z]+(?![a-z])|[A-Z]?[a-z]+|\d+|[^\W\d_]+")
_MOST_LISTED = 40


@dataclass(frozen=True)
class Choices:
    """Whatever is not chosen here is worked out from the file."""

    columns: Mapping[str, str] = field(default_factory=dict)  # by field; "" says there is none
    sheet: str = ""
    options: ReadOptions = field(default_factory=ReadOptions)


class Outline(NamedTuple):
    """What a file offers to choose from, and the columns that were found in it."""

    sheets: Sequence[str] = ()
    headers: Sequence[str] = ()
    found: Mapping[str, str] = {}  # a header for each field that has one


class ChoiceNeededError(ConsoleError):
    """A column or the sheet cannot be told. The message is for a terminal and names the flag."""

    def __init__(self, question: str, about: str, outline: Outline, *, optional: bool = False):
        self.question = question  # without the flag, for a window that offers the choices itself
        self.about = about  # a field, or "sheet"
        self.outline = outline
        if about == "sheet":
            how = f"Choose with --sheet NAME or NAME+NAME. The sheets are {listed(outline.sheets)}."
        else:
            or_none = f", or give --column {about}= if there is none" if optional else ""
            how = (
                f"Name the column with --column {about}=HEADER{or_none}. "
                f"The headers are {listed(outline.headers)}."
            )
        super().__init__(f"{question} {how}")


def read_column_choices(texts: Iterable[str], fields: Collection[str]) -> dict[str, str]:
    """Read `FIELD=HEADER` texts into a header for each field."""
    columns = {}
    for text in texts:
        name, equals, header = text.partition("=")
        name = name.strip().lower()
        if not equals or name not in fields:
            raise ConsoleError(
                f"“{text[:60]}” does not name a column. Write --column FIELD=HEADER, where FIELD "
                f"is one of {', '.join(fields)}."
            )
        columns[name] = header.strip()
    return columns


def chosen_grids(file: Path, grids: list[Grid], sheet: str) -> list[Grid]:
    """Return the worksheet of this name, those of `Jan+Feb`, or all if none is named."""
    if not sheet:
        return grids
    for names in ({header_key(sheet)}, set(header_key(sheet).split("+"))):
        found = [grid for grid in grids if grid.name and header_key(grid.name) in names]
        if len(found) >= len(names):
            return found
    if not grids[0].name:
        raise ConsoleError(f"{file} is a text file and has no sheets. Leave out --sheet.")
    outline = Outline([grid.name for grid in grids])
    raise ChoiceNeededError(f"{file} has no sheet “{sheet[:60]}”.", "sheet", outline)


def header_words(header: str) -> str:
    """Return a header as plain words: `unit_ID`, `UnitId` and `Unit-ID:` all give `unit id`."""
    spelled = header[:80].replace("#", " number ").replace("%", " percent ")
    return " ".join(_WORD.findall(spelled)).lower()


def sample(table: SheetTable, column: int, size: int = 2000) -> list[str]:
    """Return the column's filled cells, thinned evenly so that a sorted file is judged fairly."""
    values = table.values(column)
    return values[:: len(values) // size + 1]


def listed(names: Sequence[str], most: int = _MOST_LISTED, *, quote: bool = True) -> str:
    """Join names for a sentence: `“A”, “B” and “C”`, ending in `and 3 more` if there are many."""
    shown = [f"“{name[:60]}”" if quote else name[:60] for name in names[:most]]
    if len(names) > most:
        shown.append(f"{len(names) - most:,} more")
    return listing(shown)
