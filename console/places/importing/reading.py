"""Opening a file for import: its layer, its columns, its coordinates and what must be asked."""

import re
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from itertools import islice
from typing import Final

from console.core.errors import ConsoleError
from console.places.geometry import Point
from console.places.importing.choosing import choose_columns
from console.places.importing.fields import FACT, USUAL_FACTS
from console.places.importing.formats import layers_in, likely_layers
from console.places.importing.layer import MOST_ROWS, Layer
from console.places.importing.positions import Positions
from console.places.importing.request import ImportRequest, Preview, Progress, Question
from console.places.importing.row_reader import RowReader
from console.places.importing.rows import UnusableRowError, shown
from console.places.importing.run_order_grid import holds_turns

_PREVIEW_ROWS: Final = 50


class Reading:
    """One layer of a file, ready to be read unless there are `questions`."""

    def __init__(
        self, request: ImportRequest, name: str, layer: Layer, known: Point | None
    ) -> None:
        self.request, self.name, self.layer = request, name, layer
        self.columns = choose_columns(layer, request)
        self.positions = Positions(self.columns, known)
        self.reader = RowReader(self.columns, self.positions)

    @property
    def questions(self) -> list[Question]:
        return [*self.columns.questions, *filter(None, [self.positions.question])]

    @property
    def warnings(self) -> list[str]:
        """What the file lacks, as far as its columns show."""
        kind, chosen = self.request.kind, set(self.columns.chosen)
        warnings = list(self.layer.warnings)
        if not self.layer.sample:
            return [*warnings, "It has no rows."]
        if self.questions:
            return warnings
        if kind == "addresses" and not (self.positions.middle or self.request.add):
            also = "" if "zone" in chosen else " and no zones"
            warnings.append(
                f"The file has no coordinates{also}, so "
                f"{'no closest unit' if also else 'only a run order, and no distance,'} "
                "can be given for these addresses."
            )
        if kind == "streets" and not chosen & {"left_from", "right_from", "from"}:
            warnings.append(
                "No columns of address ranges were found, so these streets give crossings and "
                "the map, but no house numbers."
            )
        if holds_turns(self.columns.stations) == "maybe":
            warnings.append(
                f"“{self.columns.stations[0].header}” was read as the station that is first due. "
                "If each column is a station and its cells are turns, write them as 1st, 2nd and "
                "so on, and import the file again."
            )
        return warnings

    def preview(self, layers: tuple[str, ...]) -> Preview:
        rows: list[dict[str, str]] = []
        for record in islice(self.layer.sample, 20 * _PREVIEW_ROWS):
            with suppress(UnusableRowError):
                rows += map(shown, self.reader.read(record))
            if len(rows) >= _PREVIEW_ROWS:
                break
        headings = tuple(name for name in (rows[0] if rows else ()) if any(r[name] for r in rows))
        return Preview(
            layers,
            self.name,
            tuple(self.layer.headers),
            self._field_labels(),
            self.columns.headers,
            tuple(self.questions),
            self.positions.crs,
            headings,
            tuple(tuple(row[name] for name in headings) for row in rows),
            tuple(self.warnings),
        )

    def _field_labels(self) -> dict[str, str]:
        labels = {name: field.label for name, field in self.columns.fields.items()}
        facts = [FACT + name for name in (*USUAL_FACTS, *self.request.fact_names)]
        asked = [question.about for question in self.columns.questions]
        for field in (*(facts if "facts" in labels else ()), *self.columns.chosen, *asked):
            labels.setdefault(field, re.sub("_|(?<=:)", " ", field).capitalize())
        return labels


def open_reading(
    request: ImportRequest, known: Point | None, progress: Progress | None = None
) -> tuple[tuple[str, ...], Reading | Question]:
    """Return the names of a file's layers, and the one to read or the question of which."""
    layers = layers_in(request, progress)
    names, likely = tuple(each.name for each in layers), likely_layers(layers, request)
    if len(likely) > 1:
        choices = tuple(each.name for each in likely)
        what = request.kind.replace("-", " ")
        text = f"Which layer holds the {what}? It may be: {', '.join(choices)}."
        return names, Question("layer", text, choices)
    layer = likely[0].open()
    check_row_count(request, layer.total // 2)  # which may be an estimate
    return names, Reading(request, likely[0].name, layer, known)


def check_row_count(request: ImportRequest, rows: int) -> None:
    if rows > MOST_ROWS:
        raise ConsoleError(
            f"{request.file} has more than the limit of {MOST_ROWS:,} rows. "
            "Export only your own area and its neighbors."
        )


@contextmanager
def explaining_errors(request: ImportRequest) -> Iterator[None]:
    """Turn a failure to read the file into a message that names it."""
    try:
        yield
    except UnicodeError as error:
        raise ConsoleError(f"{request.file} is not readable text. Save it as UTF-8.") from error
    except OSError as error:
        place = error.filename or request.file
        raise ConsoleError(f"{place} cannot be used: {error.strerror}.") from error
