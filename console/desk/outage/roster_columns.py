"""Finding which columns of a roster hold the call sign, kind, level, station and status."""

import re
from collections.abc import Callable, Mapping
from typing import Final

from console.desk.outage import roster_terms as terms
from console.sheets.cells import Grid
from console.sheets.choices import ColumnFinder, header_words
from console.sheets.table import read_table

FIELDS: Final = {
    "sign": "Call sign",
    "kind": "Kind",
    "level": "Level of care",
    "station": "Station",
    "status": "Status",
}

_UNIT = r"(?:unit|apparatus|app|resource|company|ambulance)"
_THING = rf"(?:{_UNIT}|vehicle|veh|rig|asset)"
_NAME = r"(?:name|id|number|num|nbr|no|code|identifier)"
# Each field's headers, without spaces. An earlier pattern wins over a later one.
_HEADERS = {
    "sign": (
        rf"(?:radio|cad|{_THING})*(?:callsign|designator|designation|sign)|radio(?:name|call)",
        rf"(?:cad|ems|fire)?{_UNIT}s?{_NAME}?|cad(?:name|id)",
        rf"(?:{_THING}|radio){_NAME}?|name|id|identifier",
    ),
    "kind": (
        rf"(?:{_UNIT}|cad)?(?:kind|type)(?:name|desc|description|code)?|(?:kind|type)of{_UNIT}",
        rf"{_THING}?(?:kind|type|class|classification|category|role|function)|typeof{_THING}",
        rf"{_THING}?(?:kind|type)id",
    ),
    "level": (
        rf"(?:{_THING}|care|service|ems|medical|staffing|license|licensure|cert|certification)?"
        r"(?:level|capability|capabilities)|levelof(?:care|service)|als(?:or)?bls|bls(?:or)?als",
        r"care|certification|cert|licensure|license|staffing|service",
    ),
    "station": (
        rf"(?:home|assigned|base|fire|{_UNIT})?(?:station|stn|sta)(?:{_NAME}|assignment)?",
        rf"(?:home)?(?:base|post|quarters|house|firehouse|location){_NAME}?|stationedat",
    ),
    "status": (
        rf"(?:{_THING}|service|current|operational|fleet|duty)?status",
        r"(?:is)?(?:active|inservice|inuse|available|enabled|frontline)(?:flag|yn|yesno)?",
        r"(?:is|date)?(?:retired|inactive|outofservice|oos|reserve|spare|decommissioned)"
        r"(?:flag|yn|yesno|date|on)?",
    ),
}
_PATTERNS = {field: [*map(re.compile, each)] for field, each in _HEADERS.items()}
_VAGUE_SIGN = _KIND_KEY = _OUT_OF_USE_STATUS = 3
_SIGN = re.compile(r"[^\W\d_]{1,12}[ -]?\d[\w-]{0,5}|\d{1,4}-?[^\W\d_]{1,3}-?\d{0,4}")
_TRANSPORT = re.compile(r"(?:can |is |patient )?transport(?:s|ing)?(?: capable| unit| y n)?")
_STATION = re.compile(r"(?:fire )?(?:station|stn|sta|post|base)\b.*", re.IGNORECASE)


def is_station(text: str) -> bool:
    return bool(_STATION.fullmatch(text))


def looks_like_sign(text: str) -> bool:
    return bool(_SIGN.fullmatch(text)) and not is_station(text)


def _rank(field: str, header: str) -> int:
    """Return 1 for a field's surest header, more for others, and 0 for none."""
    words = header_words(re.sub(r"(?<=\S) *\(.*\)", "", header)).replace(" ", "")
    return next((n for n, each in enumerate(_PATTERNS[field], 1) if each.fullmatch(words)), 0)


def _score_header(cells: list[str]) -> int:
    return sum(any(_rank(field, cell) for cell in cells if cell) for field in FIELDS)


def _is_unit(cells: list[str]) -> bool:
    """Say whether cells hold a unit. `Unit2` and `ALS/BLS` are headers."""
    plain = [cell for cell in cells if cell and not _score_header([cell.rstrip("0123456789")])]
    if any(map(terms.sounds_like_kind, plain)) and _score_header(cells) < 2:
        return True
    return any(map(looks_like_sign, plain)) and _score_header(cells) < 2


class RosterSheet(ColumnFinder):
    """A worksheet and its columns. If one cannot be identified, `doubt` says which and why."""

    def __init__(self, grid: Grid, given: Mapping[str, str]) -> None:
        super().__init__(grid, read_table(grid, _score_header, _is_unit), given)
        self.columns: dict[str, int] = {}
        self.more_statuses: list[int] = []  # such as "Reserve" beside "Active"
        # Headings and notes stand alone on their rows, and say nothing about a column.
        rows = [row for row in self.table.body if sum(map(bool, row.cells)) > 1] or self.table.body
        self._values = [
            [cell for row in rows if (cell := row.cells[column])]
            for column in range(len(self.table.names))
        ]
        self._take_given()
        self._take_by_header()
        # A crew list has a Name and a Level too, so only a surer header makes a sheet a roster.
        self.headed = "sign" in self.columns and (
            _rank("sign", self.table.names[self.columns["sign"]]) != _VAGUE_SIGN
            or self._share(self.columns["sign"], lambda cell: re.search(r"\d", cell)) >= 0.5
        )
        self._take_by_values()
        if "sign" not in self.columns:
            self._ask("sign", "No column of call signs was found.")
        if not self.has_kinds:
            self._ask("kind", "No column of kinds, such as ALS or Engine, was found.")

    @property
    def has_kinds(self) -> bool:
        return bool(self.columns.keys() & {"kind", "level"})

    @property
    def found(self) -> dict[str, str]:
        """The header that is read for each field."""
        return {f: self.table.headers[self.columns[f]] for f in FIELDS if f in self.columns}

    @property
    def transport_columns(self) -> list[int]:
        """The columns that say Yes or No to whether a unit carries patients."""
        names = self.table.names
        return [n for n in self._free() if _TRANSPORT.fullmatch(header_words(names[n]))]

    def yes_means(self, column: int) -> terms.Status:
        """Return what Yes says in a status column: under "Retired" it is the opposite."""
        out = _rank("status", self.table.names[column]) == _OUT_OF_USE_STATUS
        return "inactive" if out else "active"

    def _free(self) -> list[int]:
        taken = {*self.columns.values(), *self.more_statuses}
        return [column for column in range(len(self._values)) if column not in taken]

    def _is_open(self, field: str) -> bool:
        return field not in self.columns and field not in self._given

    def _share(self, column: int, test: Callable[[str], object]) -> float:
        cells = self._values[column][:2000]
        return sum(bool(test(cell)) for cell in cells) / max(len(cells), 1)

    def _take_given(self) -> None:
        for field, header in self._given.items():
            if (column := self.table.find_column(header)) is not None:
                self.columns[field] = column
            elif header:
                self._ask(field, f"There is no column “{header[:60]}”.")

    def _take_by_header(self) -> None:
        for field in filter(self._is_open, FIELDS):
            merits = {
                column: self._merit(field, column, rank)
                for column in self._free()
                if (rank := _rank(field, self.table.names[column])) and self._suits(field, column)
            }
            best = [column for column in merits if merits[column] == max(merits.values())]
            if field == "status":
                self.more_statuses = [column for column in merits if column != best[0]]
            elif field in ("sign", "kind"):
                best = self._narrow(field, best)
            if best:
                self.columns[field] = best[0]

    def _suits(self, field: str, column: int) -> bool:
        cells = self._values[column]
        if field == "status":
            # "In service" also heads the year in which a vehicle was bought.
            dated = self._share(column, lambda cell: re.search(r"\d\d", cell)) > 0.5
            return bool(cells) and (not dated or self.yes_means(column) == "inactive")
        if field == "level":
            return _rank(field, self.table.names[column]) == 1 or any(map(terms.care_of, cells))
        if field == "sign":
            return bool(cells) and self._share(column, terms.sounds_like_kind) <= 0.5
        if field == "kind" and _rank(field, self.table.names[column]) == _KIND_KEY:
            # A database's number for the kind is used only where no column has its name.
            others = [n for n in self._free() if n != column]
            return all(self._share(n, terms.sounds_like_kind) <= 0.5 for n in others)
        return bool(cells) or field == "kind"

    def _merit(self, field: str, column: int, rank: int) -> tuple[float, ...]:
        if field == "sign":
            # Beside M1 and E7, plain numbers are a database's keys.
            lettered = self._share(column, looks_like_sign) >= 0.5
            cells = self._values[column]
            return len(set(cells)) * 2 >= len(cells), -rank, lettered
        if field == "kind":
            return self._share(column, terms.sounds_like_kind) > 0, -rank
        return (-rank,)

    def _narrow(self, field: str, columns: list[int]) -> list[int]:
        """Choose between columns with equally good headers, or ask."""
        if len({tuple(self._values[column]) for column in columns}) < 2:
            return columns
        if field == "kind":
            levels = [n for n in columns if self._share(n, _is_level) > 0.5]
            rest = [n for n in columns if n not in levels] or columns
            return sorted(rest, key=lambda n: -self._share(n, terms.sounds_like_kind))
        # Of "M1" and "Medic 1", the short one is what a dispatcher types.
        short = [n for n in columns if self._share(n, lambda cell: " " in cell) < 0.5] or columns
        short = [n for n in short if header_words(self.table.names[n]) == "unit"] or short
        if len(short) > 1:
            self._ask(field, f"{self._quoted(short)} could each be the call sign.")
        return short

    def _take_by_values(self) -> None:
        tests: dict[str, Callable[[str], object]] = {
            "level": _is_level,
            "kind": terms.sounds_like_kind,
            "status": lambda cell: terms.status_of(cell) and not terms.is_yes_or_no(cell),
            "station": is_station,
            "sign": looks_like_sign,
        }
        for field, test in tests.items():
            found = [column for column in self._free() if self._share(column, test) > 0.5]
            if field == "sign":
                found = [n for n in found if len(set(self._values[n])) == len(self._values[n])]
            if not self._is_open(field) or not found:
                continue
            if len(found) > 1 and field == "sign":
                self._ask(field, f"{self._quoted(found)} could each be the call sign.")
            self.columns[field] = found[0]


def _is_level(text: str) -> bool:
    return bool(terms.care_of(text)) and " " not in text
