"""Putting an added list's hazards, notes and facts on the addresses that are already on file."""

import json
import sqlite3
from typing import Final

from console.places.address_line import apartment_key
from console.places.address_words import name_key
from console.places.finder import Finder
from console.places.geometry import Point, miles_between
from console.places.importing.rows import Address, Tally, UnusableRowError
from console.places.importing.values import house_number, joined_remarks
from console.places.importing.writer import facts_text
from console.places.place import Place
from console.places.place_file import PlaceFile

_SAME_PLACE_MILES: Final = 0.25


class Additions:
    """Matches each added address to the set that was in force."""

    def __init__(self, db: sqlite3.Connection, old: PlaceFile, doubts: Tally) -> None:
        self._db, self._doubts, self._finder = db, doubts, Finder(old)
        self._streets: dict[str, list[tuple[int, str]]] = {}
        for id, name, town in db.execute("SELECT id, name, town FROM street"):
            self._streets.setdefault(name_key(name), []).append((id, name_key(town)))
        self._towns = {town for found in self._streets.values() for _, town in found}
        self._last = db.execute("SELECT max(id) FROM address").fetchone()[0] or 0
        db.execute("CREATE INDEX added_address ON address (street, number)")

    def finish(self) -> None:
        self._db.execute("DROP INDEX added_address")

    def merge(self, row: Address, number: int) -> Address | None:
        """Put a row on the address that it names, or return what must be stored as a new one."""
        if not row.house:
            return row
        found = self._on_file(row)
        says_where = bool(row.position or row.zone)
        is_new_town = row.town and name_key(row.town) not in self._towns and "" not in self._towns
        if not (found or says_where or is_new_town):
            finding = self._finder.find(f"{row.house} {row.street}, {row.town}".rstrip(", "))
            if (place := finding.place) and place.address.startswith(f"{row.house} "):
                row = _spelled_as(place, row)
                found = self._on_file(row)
            elif any(match.place.address.startswith(f"{row.house} ") for match in finding.matches):
                raise UnusableRowError("It is like an address on file, but not surely that one")
            if not found:
                self._doubts.add("Not among the addresses on file; added as new", number)
        if not found:
            return row
        if len({each["street"] for each in found}) > 1:
            raise UnusableRowError("That address is on file in several towns; give its town")
        wanted = apartment_key(row.apartment)
        matching = [
            each for each in found if not wanted or apartment_key(each["apartment"]) == wanted
        ]
        for each in matching:
            self._update(each, row)
        if not matching:
            return self._new_apartment(found, row)
        names = {name_key(each["landmark"] or row.landmark) for each in matching}
        if row.landmark and name_key(row.landmark) not in names:
            self._add_second_name(matching[0], row)
        return None

    def _on_file(self, row: Address) -> list[sqlite3.Row]:
        """Return every apartment of the row's address, unless the row puts it somewhere else."""
        found: list[sqlite3.Row] = []
        cursor, town = self._db.cursor(), name_key(row.town)
        cursor.row_factory = sqlite3.Row
        for street, its_town in self._streets.get(name_key(row.street), ()):
            if town == its_town or not (town and its_town):
                found += cursor.execute(
                    "SELECT address.*, name, town FROM address JOIN street ON street.id = street "
                    "WHERE street = ? AND number = ? AND (address.id <= ? OR landmark != '')",
                    [street, house_number(row.house), self._last],
                )
        return [
            each
            for each in found
            if apartment_key(each["house"]) == apartment_key(row.house)
            and not (
                row.position
                and (point := _position(each))
                and miles_between(row.position, point) > _SAME_PLACE_MILES
            )
        ]

    def _update(self, old: sqlite3.Row, row: Address) -> None:
        self._db.execute(
            "UPDATE address SET latitude = ?, longitude = ?, zone = ?, landmark = ?, facts = ?, "
            "hazard = ?, note = ? WHERE id = ?",
            [
                *(_position(old) or row.position or (None, None)),
                row.zone or old["zone"],
                old["landmark"] or row.landmark,
                facts_text(json.loads(old["facts"] or "{}") | row.facts),
                joined_remarks(old["hazard"], row.hazard),
                joined_remarks(old["note"], row.note),
                old["id"],
            ],
        )

    def _add_second_name(self, old: sqlite3.Row, row: Address) -> None:
        """Store the address again, since a row has room for the name of only one landmark."""
        self._db.execute(
            "INSERT INTO address SELECT NULL, street, number, house, apartment, latitude, "
            "longitude, zone, ?, facts, hazard, note FROM address WHERE id = ?",
            [row.landmark, old["id"]],
        )

    def _new_apartment(self, building: list[sqlite3.Row], row: Address) -> Address:
        old = min(building, key=lambda each: each["apartment"])
        return row._replace(
            house=old["house"],
            street=old["name"],
            town=old["town"],
            zone=row.zone or old["zone"] or "",
            position=row.position or _position(old),
        )


def _position(row: sqlite3.Row) -> Point | None:
    return Point.if_known(row["latitude"], row["longitude"])


def _spelled_as(place: Place, row: Address) -> Address:
    street = place.address.removeprefix(f"{row.house} ")
    return row._replace(street=street, town=place.town, position=place.point)
