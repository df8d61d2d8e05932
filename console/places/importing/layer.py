"""One table of a file, in the same form whatever the file's format."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Final, Literal, NamedTuple

MOST_ROWS: Final = 2_000_000
LARGEST_FILE: Final = 4 * 1024**3
SAMPLE_ROWS: Final = 2000
WGS_84: Final = "WGS 84"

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


class LayerChoice(NamedTuple):
    """A layer or worksheet that a file offers."""

    name: str
    open: Callable[[], Layer]
    form: Form | None = None
    empty: bool = False
