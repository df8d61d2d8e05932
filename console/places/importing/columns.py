"""Choosing the column for each field: as it was named, by its header, or by its values."""

import re
from collections.abc import Callable, Iterable
from functools import cached_property
from typing import Final

from console.core.errors import ConsoleError
from console.places.address_line import split_address
from console.places.address_words import is_direction, is_suffix
from console.places.importing.fields import FACT, FIELDS, header_key, header_words
from console.places.importing.layer import Layer
from console.places.importing.request import ImportRequest, Question
from console.places.importing.shapes import WKT
from console.places.importing.values import coordinate, coordinate_pair, house_number, tidy

_MOST_JUDGED: Final = 300  # of a column's values
_BOOKKEEPING: Final = re.compile(
    r"objectid|^[fo]id\d*$|ogcfid|globalid|guid|^shape.|created|edit|updat|date|owner|mail"
)
_NUMBERED_FIELD: Final = re.compile(r"(station|hazard|note|gate_code)_\d{1,3}")


class Column:
    """One column, with a sample of its values."""

    def __init__(self, layer: Layer, index: int) -> None:
        self._layer = layer
        self.index = index
        self.header = layer.headers[index]
        self.key = header_key(self.header)
        self.words = header_words(self.header)

    @cached_property
    def cells(self) -> list[str]:
        return [tidy(record.cells[self.index]) for record in self._layer.sample]

    @cached_property
    def values(self) -> list[str]:
        """The cells that are not empty."""
        return [cell for cell in self.cells if cell]

    @cached_property
    def variety(self) -> float:
        """The number of different values for each row: 1 if no two rows are alike."""
        return len(set(self.values)) / max(1, len(self.cells))

    @property
    def counts_rows(self) -> bool:
        """Whether the values are only 1, 2, 3 and so on, or the same from 0."""
        rows = len(self.cells)
        return any(self.cells == [str(n + first) for n in range(rows)] for first in (0, 1))

    def share(self, test: Callable[[str], object]) -> float:
        """Return the share of the values that pass a test, which is 0 for an empty column."""
        values = self.values[:: len(self.values) // _MOST_JUDGED + 1]
        return sum(bool(test(value)) for value in values) / max(1, len(values))


def is_whole_address(text: str) -> bool:
    return len(text) < 200 and bool(re.search(r"[^\W\d]{2}", text) and split_address(text))


def is_direction_word(text: str) -> bool:
    return is_direction(header_key(text))


def is_suffix_word(text: str) -> bool:
    return is_suffix(header_key(text))


def is_geometry(text: str) -> bool:
    return bool(WKT.fullmatch(text) or coordinate_pair(text))


# A header that means several things is believed only if this share of its values fit.
_FITS: Final[dict[str, tuple[Callable[[str], object], float]]] = {
    "address": (is_whole_address, 0.01),
    "direction": (is_direction_word, 0.6),
    "post_direction": (lambda text: is_direction_word(text) or text[:3].lower() == "ext", 0.6),
    "suffix": (is_suffix_word, 0.5),
    "number_suffix": (lambda text: len(text) < 5, 0.8),
    "latitude": (lambda text: coordinate(text) is not None, 0.01),
    "longitude": (lambda text: coordinate(text) is not None, 0.01),
    "shape": (is_geometry, 0.3),
    "order": (re.compile(r"\d+(st|nd|rd|th)?( due)?|[a-z]{5,9}( due)?", re.I).fullmatch, 0.8),
    "town": (lambda text: not (text.isdecimal() or text.lower() in ("y", "n", "yes", "no")), 0.5),
}


class Columns:
    """The column chosen for each field, and the questions that remain."""

    def __init__(self, layer: Layer, request: ImportRequest) -> None:
        self.layer = layer
        self.request = request
        self.fields = FIELDS[request.kind]
        self.all = [Column(layer, index) for index in range(len(layer.headers))]
        self.chosen: dict[str, Column] = {}
        self.questions: list[Question] = []
        self.named = {self._field_named(name): header for name, header in request.columns.items()}
        for field, header in self.named.items():
            if header:
                self.chosen[field] = self._column_named(header)

    @property
    def headers(self) -> dict[str, str]:
        """The header chosen for each field, in the order of the kind's fields."""
        fields = dict.fromkeys([*self.fields, *self.chosen])
        return {field: self.chosen[field].header for field in fields if field in self.chosen}

    @property
    def stations(self) -> list[Column]:
        """The columns of a run order that are chosen for its stations, from left to right."""
        found = (column for field, column in self.chosen.items() if field.startswith("station"))
        return sorted(found, key=lambda column: column.index)

    @property
    def unused(self) -> list[Column]:
        """The columns that no field has taken, without those that a GIS keeps for itself."""
        taken = self.chosen.values()
        return [
            each for each in self.all if each not in taken and not _BOOKKEEPING.search(each.key)
        ]

    def is_open(self, field: str) -> bool:
        """Tell whether a field has no column, and was neither turned down nor asked about."""
        asked = any(question.about == field for question in self.questions)
        return not (field in self.chosen or field in self.named or asked)

    def with_header(self, field: str) -> list[Column]:
        """Return the unused columns that have one of a field's headers, the likeliest first."""
        headers = self.fields[field].headers.split()
        test, least = _FITS.get(field, (bool, 0))
        if field in ("number", "house") and "address" in self.fields:
            test, least = _is_house, 0.5 * (self.request.kind == "addresses" or field == "house")
        found = [each for each in self.unused if each.key in headers]
        if not (field in ("latitude", "longitude") and any(each.key == field for each in found)):
            found = [each for each in found if not each.values or each.share(test) >= least]
        return sorted(found, key=lambda each: (not each.values, headers.index(each.key)))

    def with_words(self, pattern: str, never: str = "$^") -> list[Column]:
        """Return the unused columns whose header has certain words, and none of some others."""
        found = (each for each in self.unused if re.search(pattern, each.words))
        return [each for each in found if not re.search(never, each.words)]

    def by_header(self, *fields: str) -> None:
        for field in fields:
            if field in self.fields and self.is_open(field) and (found := self.with_header(field)):
                self.chosen[field] = found[0]

    def settle(self, field: str, candidates: Iterable[Column], what: str) -> None:
        """Give an open field its one candidate, or ask which of several it is."""
        if not self.is_open(field):
            return
        unlike: list[Column] = []
        for each in candidates:
            if each.values and all(each.cells != other.cells for other in unlike):
                unlike.append(each)
        if len(unlike) == 1:
            self.chosen[field] = unlike[0]
        elif unlike:
            self.ask(field, what, unlike)

    def require(self, field: str, what: str) -> None:
        if field not in self.chosen and not any(each.about == field for each in self.questions):
            self.ask(field, what, [])

    def ask(self, field: str, what: str, candidates: list[Column]) -> None:
        headers = tuple(each.header for each in candidates)
        options = (
            f"It may be {' or '.join(headers[:8])}."
            if headers
            else f"The columns are: {self._listed()}."
        )
        self.questions.append(Question(field, f"Which column holds {what}? {options}", headers))

    def _field_named(self, name: str) -> str:
        """Return the field that a person means, who may use a header's name for it, as in lat."""
        name = name.strip().lower()
        key = header_key(name)
        if "facts" in self.fields and name.startswith(FACT) and name != FACT:
            return name
        if _NUMBERED_FIELD.fullmatch(name) and name.rpartition("_")[0] in self.fields:
            return name
        found = [field for field in self.fields if header_key(field) == key] or [
            field for field, about in self.fields.items() if key in about.headers.split()
        ]
        if found:
            return found[0]
        if "facts" in self.fields and re.fullmatch(r"[\w-]+", name):
            return FACT + name
        raise ConsoleError(
            f"“{name[:40]}” is not a field of {self.request.kind}. "
            f"The fields are: {', '.join(self.fields)}."
        )

    def _column_named(self, header: str) -> Column:
        found = [each for each in self.all if each.header == header] or [
            each
            for each in self.all
            if each.key in (header_key(header), header_key(f"column{header}"))
        ]
        if not found:
            raise ConsoleError(
                f"{self.request.file} has no column “{header[:60]}”. It has: {self._listed()}."
            )
        return found[0]

    def _listed(self) -> str:
        more = ", …" if len(self.all) > 60 else ""
        return (", ".join(each.header[:40] for each in self.all[:60]) or "none") + more


def _is_house(text: str) -> bool:
    return house_number(text) is not None and not re.search(r"[^\W\d]{2}", text)
