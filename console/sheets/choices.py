"""A person's choices of sheet, columns and encoding, and the error that asks for a choice."""

import re
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple, TypeVar

from console.core.errors import ConsoleError
from console.core.text import one_line
from console.core.wording import listing
from console.sheets.cells import Grid, ReadOptions, match_key
from console.sheets.table import SheetTable

_WORD = re.compile(r"[A-Z]+(?![a-z])|[A-Z]?[a-z]+|\d+|[^\W\d_]+")
_MOST_LISTED = 40

Name = TypeVar("Name", bound=str)


@dataclass(frozen=True)
class Choices:
    """How a person wants a history or a roster read. What they leave out is detected."""

    columns: Mapping[str, str] = field(default_factory=dict)  # by field; "" says there is none
    sheet: str = ""
    options: ReadOptions = field(default_factory=ReadOptions)


class Outline(NamedTuple):
    """The worksheets and headers that a person can choose from, and the columns detected."""

    sheets: Sequence[str] = ()
    headers: Sequence[str] = ()
    found: Mapping[str, str] = {}  # a header for each field that has one


class ChoiceNeededError(ConsoleError):
    """A person must choose a column or a sheet. The message names the flag for doing so."""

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


class ColumnFinder:
    """The base of the classes that find the columns of a call history or a roster."""

    def __init__(self, grid: Grid, table: SheetTable, given: Mapping[str, str]) -> None:
        self.grid, self.name, self.table = grid, grid.name, table
        self.doubt: tuple[str, str] | None = None  # a field whose column is unclear, and why
        self._given = given  # the headers that a person named, by field

    @property
    def found(self) -> dict[str, str]:
        """The header that is read for each field."""
        raise NotImplementedError

    def require_columns(self, place: str, outline: Outline, optional: Collection[str] = ()) -> None:
        """Raise ChoiceNeededError if a column is unclear. `optional` fields may have none."""
        if self.doubt:
            about, why = self.doubt
            own = Outline(outline.sheets, self.table.headers, self.found)
            raise ChoiceNeededError(f"{place}: {why}", about, own, optional=about in optional)

    def _ask(self, field: str, why: str) -> None:
        self.doubt = self.doubt or (field, why)

    def _quoted(self, columns: list[int]) -> str:
        return listed([self.table.headers[column] for column in sorted(columns)])


def outline_of(grids: Sequence[Grid], sheets: Sequence[ColumnFinder]) -> Outline:
    """Return the outline of a file that has these worksheets, of which `sheets` are read."""
    headers = dict.fromkeys(header for sheet in sheets for header in sheet.table.headers)
    return Outline([grid.name for grid in grids if grid.name], list(headers), sheets[0].found)


def read_column_choices(texts: Iterable[str], fields: Collection[str]) -> dict[str, str]:
    """Return the header that `FIELD=HEADER` texts give each field. The last one given counts."""
    refusal = "“{}” does not name a column. Write --column FIELD=HEADER, where FIELD is one of "
    return dict(split_column_flags(texts, fields, f"{refusal}{', '.join(fields)}."))


def split_column_flags(
    texts: Iterable[str], fields: Collection[Name], refusal: str
) -> Iterator[tuple[Name, str]]:
    """Yield the field and header of each `FIELD=HEADER`. A bad text fills the {} of `refusal`."""
    for text in texts:
        name, equals, header = text.partition("=")
        known = find_name(name, fields)
        if not (known and equals):
            raise ConsoleError(refusal.format(text[:60]))
        yield known, one_line(header)


def find_name(typed: str, names: Iterable[Name]) -> Name | None:
    """Return the name that was typed, taking `First responder` for `first_responder`."""
    wanted = re.sub("[ -]", "_", one_line(typed).lower())
    return next((name for name in names if name == wanted), None)


def chosen_grids(file: Path, grids: list[Grid], sheet: str) -> list[Grid]:
    """Return the worksheet of this name, those of `Jan+Feb`, or all if none is named."""
    if not sheet:
        return grids
    for names in ({match_key(sheet)}, set(match_key(sheet).split("+"))):
        found = [grid for grid in grids if grid.name and match_key(grid.name) in names]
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
