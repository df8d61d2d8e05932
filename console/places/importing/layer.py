"""One table of a file, in the same form whatever the file's format."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Final, Literal, NamedTuple

MOST_ROWS: Final = 2_000_000
LARGEST_FILE: Final = 4 * 1024**3
SAMPLE_ROWS: Final = 5000
WGS_84: Final = "EPSG:4326"

Form = Literal["point", "line", "area"]
Line = list[tuple[float, float]]  # x and y, in the file's own coordinates


class Shape(NamedTuple):
    """A geometry. Each part is one point, one line, or an outline followed by its holes."""

    form: Form
    parts: list[list[Line]]


class Record(NamedTuple):
    """A row of a spreadsheet, or a feature of a GIS layer."""

    number: int  # counted from 1
    cells: Sequence[str]
    shape: Shape | None = None


@dataclass(frozen=True)
class Layer:
    """A table that can be read from its start, without holding all of it in memory."""

    headers: list[str]
    sample: list[Record]
    records: Callable[[], Iterator[Record]]
    total: int  # rows, which may be an estimate
    crs: str = ""  # as the file declares it
    warnings: Sequence[str] = ()
    width: int = 0  # of a CSV file's header; a wider row has a stray separator, which shifts it

    @property
    def has_shapes(self) -> bool:
        return any(record.shape for record in self.sample)


class LayerChoice(NamedTuple):
    """A layer or worksheet that a file offers."""

    name: str
    open: Callable[[], Layer]
    form: Form | None = None
    empty: bool = False


def cell_text(value: object) -> str:
    """Return a GIS attribute as text. A whole number has no decimals, and a null is empty."""
    if type(value) is str:
        return value
    if isinstance(value, float):
        return "" if math.isnan(value) else f"{value:.15g}"
    if isinstance(value, list):
        return ", ".join(map(cell_text, value))
    return "" if value is None else str(value)
