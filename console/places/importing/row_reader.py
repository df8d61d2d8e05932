"""Reading each record of a file as the rows that will be stored."""

import re
from collections.abc import Callable, Sequence
from typing import Final

from console.places.geometry import Box, Point
from console.places.importing.address_parts import (
    address_parts,
    ends_with_towns,
    street_name,
    town_name,
)
from console.places.importing.columns import Columns
from console.places.importing.fields import FACT, header_words, turn_in
from console.places.importing.layer import Record
from console.places.importing.positions import Positions
from console.places.importing.rows import (
    Address,
    Range,
    Row,
    Segment,
    Site,
    Tally,
    Turn,
    UnusableRowError,
    UnwantedRowError,
    Zone,
)
from console.places.importing.run_order_grid import holds_turns
from console.places.importing.segments import NO_RANGE, both_sides, segments
from console.places.importing.values import (
    LONGEST_NAME,
    LONGEST_NOTE,
    fact_value,
    house_number,
    joined_remarks,
    remark,
    tidy,
)

_RETIRED: Final = re.compile(r"retired|inactive|deleted|demolished|historic|obsolete", re.I)
_NOT_A_ROAD: Final = re.compile(r"[A-RT-Z]\d{4}|N")  # an MTFCC code, or ROADFLG
_FACT: Final = re.compile(r"([\w-]+) ?= ?([^=]+?)(?:[ ,;]+(?=[\w-]+ ?=)|[ ,;]*$)")
_LIST_MARK: Final = re.compile(r" ?(?:[,;|/→]|-?>) ?| - | then ")
_BARE_LIST: Final = re.compile(r"[A-Za-z]{0,3}\d+[A-Za-z]?(?:[ -][A-Za-z]{0,3}\d+[A-Za-z]?)+")

Cells = dict[str, str]


class RowReader:
    """Reads records under the chosen columns. `doubts` counts what was kept with a flaw."""

    def __init__(self, columns: Columns, positions: Positions) -> None:
        self._positions = positions
        self._width = 0 if columns.request.kind == "run-order" else columns.layer.width
        if any(column.index >= self._width for column in columns.chosen.values()):
            self._width = 0
        self._at = [
            (field, column.index)
            for field, column in columns.chosen.items()
            if field not in ("latitude", "longitude", "shape")
        ]
        self._labels = {f: header_words(c.header).capitalize() for f, c in columns.chosen.items()}
        self._turns = sorted(
            (turn_in(f) or 1, f) for f in columns.chosen if f.startswith("station")
        )
        # In a grid, each column's header is a station, and its cells are that station's turns.
        is_grid = holds_turns(columns.stations) == "yes"
        self._grid = {field: columns.chosen[field].header for _, field in self._turns if is_grid}
        self._with_towns = ends_with_towns(columns.chosen.get("address"))
        self._town = town_name(tidy(columns.request.town))
        self._last_zone = ""
        self.doubts = Tally()
        readers: dict[str, Callable[[Record, Cells], Sequence[Row]]] = {
            "addresses": self._address,
            "streets": self._street,
            "zones": self._zone,
            "run-order": self._run_order,
        }
        self._read = readers.get(columns.request.kind, self._site)

    def read(self, record: Record) -> Sequence[Row]:
        """Return what one record holds, or raise an UnusableRowError."""
        raw = record.cells
        if self._width and any(cell.strip() for cell in raw[self._width :]):
            raise UnusableRowError("It has more cells than the header, as from a stray comma")
        cells = {field: text for field, at in self._at if raw[at] and (text := tidy(raw[at]))}
        for field, text in cells.items():
            if len(text) > LONGEST_NAME and (
                len(text) > LONGEST_NOTE or not field.startswith(("hazard", "note", "station"))
            ):
                raise UnusableRowError(f"The cell under {self._labels[field]} is too long")
        if "status" in cells and _RETIRED.fullmatch(cells["status"]):
            raise UnwantedRowError("Marked as no longer in use")
        return self._read(record, cells)

    def _address(self, record: Record, cells: Cells) -> list[Address]:
        house, street, apartment, town = address_parts(cells, with_towns=self._with_towns)
        town = town or self._town
        landmark, hazard, note = cells.get("landmark", ""), "", ""
        for field, text in cells.items():
            if field.startswith("hazard"):
                hazard = joined_remarks(hazard, remark(self._labels[field], text))
            elif field.startswith(("note", "gate_code")):
                note = joined_remarks(note, self._note(field, text))
        if not street or house_number(house) is None or (house == "0" and landmark):
            house = street = apartment = ""
            if not landmark:
                raise UnusableRowError("No house number and street")
        try:
            point = self._point(record)
        except UnusableRowError as error:
            if not (hazard or note):
                raise
            self.doubts.add(
                f"{error}; kept with no position, for its hazard or note", record.number
            )
            point = None
        zone, facts = cells.get("zone", ""), self._facts(record, cells)
        if not (house or point or zone or facts or hazard or note):
            raise UnusableRowError("A name with no address, position or zone")
        return [Address(house, street, apartment, town, zone, landmark, facts, hazard, note, point)]

    def _note(self, field: str, text: str) -> str:
        label = self._labels[field]
        note = remark(label, text)
        if field.startswith("note") or not note or note.lower().startswith(label.lower()):
            return note
        return f"{'Gate code' if label == 'Gatecode' else label} {note}"

    def _street(self, record: Record, cells: Cells) -> list[Segment]:
        if _NOT_A_ROAD.fullmatch(cells.get("class", "")):
            raise UnwantedRowError("Not a road, but a stream, a railroad or a boundary")
        form, parts = self._positions.read(record) or ("", [])
        lines = [line for part in parts for line in part if len(line) > 1]
        if form != "line" or not lines:
            raise UnusableRowError("No line")
        left, right = (self._range(record, cells, side) for side in ("left_", "right_"))
        if "from" in cells:
            left, right = both_sides(self._range(record, cells, ""))
        towns = (
            town_name(cells.get("town", "")) or self._town,
            town_name(cells.get("right_town", "")),
        )
        return list(segments(street_name(cells), towns, left, right, lines))

    def _range(self, record: Record, cells: Cells, side: str) -> Range:
        texts = [cells.get(side + end, "0") for end in ("from", "to")]
        first, last = (int(text) if re.fullmatch("[0-9]{1,9}", text) else None for text in texts)
        has_both = side + "from" in cells and side + "to" in cells
        if has_both and first is not None and last is not None and first + last:
            return first, last
        if set(texts) - {"0", "-1", "-9"}:
            self.doubts.add("Kept without a range that is not two plain numbers", record.number)
        return NO_RANGE

    def _zone(self, record: Record, cells: Cells) -> list[Zone]:
        if "zone" not in cells:
            raise UnusableRowError("No zone's name")
        form, parts = self._positions.read(record) or ("area", [])
        if form != "area" or any(len(set(part[0])) < 3 for part in parts):
            raise UnusableRowError("Its geometry is not an outline")
        if not parts and self._positions.middle:
            self.doubts.add("A zone has no outline", record.number)
        return [Zone(cells["zone"], self._facts(record, cells), parts)]

    def _site(self, record: Record, cells: Cells) -> list[Site]:
        number = cells.get("number", "")
        if not (name := cells.get("name", number)):
            raise UnusableRowError("No name")
        address = cells.get("address") or f"{cells.get('house', '')} {street_name(cells)}".strip()
        if address and (town := town_name(cells.get("town", ""))) and "," not in address:
            address += f", {town}"
        try:
            point = self._point(record)
        except UnusableRowError as error:
            self.doubts.add(f"{error}; kept without these coordinates", record.number)
            point = None
        return [Site(name, number, address, point)]

    def _run_order(self, record: Record, cells: Cells) -> list[Turn]:
        turn = turn_in(cells["order"]) if "order" in cells else None
        # In the long form, a zone is often written only beside its first station.
        zone = self._last_zone = cells.get("zone", self._last_zone if (turn or 0) > 1 else "")
        names = [cells[field] for _, field in self._turns if field in cells]
        if names and len(self._turns) == 1 and turn is None:
            names = _listed(names[0])
        if not (zone and names):
            raise UnusableRowError("No station" if zone else "No zone")
        if self._grid:
            turns = {name: turn_in(cells.get(field, "")) for field, name in self._grid.items()}
            return [Turn(zone, turn, name) for name, turn in turns.items() if turn]
        if "order" in self._labels and turn is None:
            raise UnusableRowError("No number for its turn")
        if turn is not None or len(self._turns) == len(names) == 1:
            return [Turn(zone, turn, name) for name in names]
        return [Turn(zone, turn, name) for turn, name in enumerate(names, 1)]

    def _point(self, record: Record) -> Point | None:
        """Return a row's point, or the middle of a building's outline."""
        if not (found := self._positions.read(record)):
            return None
        form, parts = found
        if form == "point":
            return parts[0][0][0]
        if form == "line":
            raise UnusableRowError("Its geometry is a line, not a point")
        south, west, north, east = Box.around(parts[0][0])
        return Point(round((south + north) / 2, 7), round((west + east) / 2, 7))

    def _facts(self, record: Record, cells: Cells) -> dict[str, str]:
        pairs = [(f.removeprefix(FACT), text) for f, text in cells.items() if f.startswith(FACT)]
        if listed := cells.get("facts"):
            pairs = _FACT.findall(listed) + pairs
            if _FACT.sub("", listed):
                self.doubts.add("A fact is not written as name=value; left out", record.number)
        return {name.lower(): fact_value(name.lower(), text) for name, text in pairs}


def _listed(text: str) -> list[str]:
    """Return the stations in a cell such as `1, 7, 5`, `1-7-5` or `Station 1 > Station 7`."""
    names = re.split("[ -]", text) if _BARE_LIST.fullmatch(text) else _LIST_MARK.split(text)
    return [name for name in names if name]
