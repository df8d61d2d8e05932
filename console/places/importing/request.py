"""What an import is asked to do, and what it answers before and after."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Final, NamedTuple

from console.places.schema import Kind

# It is given the step's name, how much is done, and the total (0 if unknown). It may raise.
Progress = Callable[[str, int, int], None]

NOUNS: Final[dict[Kind, tuple[str, str]]] = {
    "addresses": ("address", "addresses"),
    "streets": ("street segment", "street segments"),
    "zones": ("zone", "zones"),
    "stations": ("station", "stations"),
    "hospitals": ("hospital", "hospitals"),
    "run-order": ("run order row", "run order rows"),
}


@dataclass(frozen=True)
class ImportRequest:
    """A file to import, and the answers to what the importer cannot tell by itself."""

    file: Path
    kind: Kind
    columns: Mapping[str, str] = field(default_factory=dict)  # an empty header means "none"
    layer: str | None = None
    crs: str | None = None
    add: bool = False  # add to the places of this kind, rather than replace them
    fact_names: Sequence[str] = ()  # the policy's facts, whose columns are found by header
    encoding: str = ""  # of a text file or a shapefile; it is detected when this is empty
    town: str = ""  # of the addresses and streets for which the file names none


class Question(NamedTuple):
    """Something that must be answered before a file is imported."""

    about: str  # "layer", "crs", a field's name, or "file" if only a corrected file will do
    text: str  # a sentence for a person, which names no flag
    choices: tuple[str, ...] = ()  # the likely answers
    flags: str = ""  # that answer it in a terminal, where they are not the usual ones

    def __str__(self) -> str:
        """Return the question with the flag that answers it in a terminal."""
        usual = {"layer": "--layer NAME", "crs": "the system, as in --crs EPSG:2284", "file": ""}
        flags = self.flags or usual.get(self.about, f"--column {self.about}=HEADER")
        return f"{self.text} Give {flags}." if flags else self.text


@dataclass(frozen=True)
class Preview:
    """How a file would be read, judged from a sample of its rows."""

    layers: tuple[str, ...]  # or worksheets; a CSV or GeoJSON file has one, with no name
    layer: str | None  # None while there is a question about it
    headers: tuple[str, ...] = ()
    fields: Mapping[str, str] = field(default_factory=dict)  # each field's label, by its name
    columns: Mapping[str, str] = field(default_factory=dict)  # the header chosen, by field
    questions: tuple[Question, ...] = ()
    crs: str = ""  # the coordinate system's name; empty if it is unknown or there is no position
    row_headers: tuple[str, ...] = ()
    rows: tuple[tuple[str, ...], ...] = ()  # the first ones, as they would be stored
    warnings: tuple[str, ...] = ()


class Skipped(NamedTuple):
    """The rows that were left out for one reason."""

    reason: str
    total: int
    rows: tuple[int, ...]  # the numbers of the first few

    def __str__(self) -> str:
        return f"{self.reason}: {self.total:,} ({self.examples})"

    @property
    def examples(self) -> str:
        more = ", …" if self.total > len(self.rows) else ""
        return f"row{'s' * (self.total > 1)} {', '.join(map(str, self.rows))}{more}"


@dataclass(frozen=True)
class Report:
    """What an import did."""

    kind: Kind
    file: str
    layer: str
    kept: int
    columns: Mapping[str, str]
    crs: str
    skipped: tuple[Skipped, ...]
    warnings: tuple[str, ...]
    id: str  # of the new set of places

    @property
    def skipped_count(self) -> int:
        return sum(each.total for each in self.skipped)

    def lines(self) -> list[str]:
        """Return the report for a person: the result first, and the warnings last."""
        source = f"{self.file}, layer {self.layer}" if self.layer else self.file
        lines = [f"Imported {counted(self.kept, self.kind)} from {source}."]
        if self.columns:
            lines.append(f"Columns: {', '.join(f'{a}={b}' for a, b in self.columns.items())}")
        if self.crs:
            lines.append(f"Coordinates: {self.crs}")
        if self.skipped:
            lines += [f"Skipped {self.skipped_count:,}:", *(f"  {each}" for each in self.skipped)]
        return lines + [f"Warning: {warning}" for warning in self.warnings]

    def as_json(self) -> dict[str, object]:
        return {
            "kind": self.kind,
            "file": self.file,
            "layer": self.layer,
            "imported": self.kept,
            "skipped": self.skipped_count,
            "reasons": [each._asdict() for each in self.skipped],
            "columns": dict(self.columns),
            "crs": self.crs,
            "warnings": list(self.warnings),
            "id": self.id,
        }


def counted(count: int, kind: Kind) -> str:
    """Return a count with its noun, as in `1 address` or `23,657 addresses`."""
    return f"{count:,} {NOUNS[kind][count != 1]}"
