"""The rows of the Places panel's table: what each kind of place came from, or what it would add."""

from typing import Final

from console.places.place_file import PlaceFile, Source
from console.places.schema import KINDS, Kind
from console.ui.kit.rows import ListRow

COLUMNS: Final = {"Kind": 15, "Count": 12, "From": 55, "Imported": 18}
KIND_NAMES: Final[dict[str, str]] = {
    "addresses": "Addresses",
    "streets": "Streets",
    "zones": "Zones",
    "stations": "Stations",
    "hospitals": "Hospitals",
    "run-order": "Run order",
}
_USES: Final[dict[Kind, str]] = {
    "addresses": "Address points verify a location as it is typed.",
    "streets": "Centerlines with ranges give crossings, estimated numbers and the map's streets.",
    "zones": "Zone outlines give each call its zone, and facts such as urban or rural.",
    "stations": "Stations tell where each unit is, and so which is closest.",
    "hospitals": "Hospitals are offered for a transport, the nearest first.",
    "run-order": "A sheet of each zone's stations in order takes the place of the straight line.",
}


def source_rows(places: PlaceFile | None) -> list[ListRow]:
    """Return one row for each kind, in the order of KINDS."""
    sources = places.sources if places else []
    return [_row(kind, [each for each in sources if each.kind == kind]) for kind in KINDS]


def _row(kind: Kind, sources: list[Source]) -> ListRow:
    if not sources:
        return ListRow((KIND_NAMES[kind], "None", _USES[kind], ""), "muted")
    count, last = sum(each.kept for each in sources), max(each.imported for each in sources)
    files = "; ".join(map(_source_words, sources))
    when = f"{last.astimezone():%Y-%m-%d %H:%M}"
    return ListRow((KIND_NAMES[kind], f"{count:,}", files, when), "good")


def _source_words(source: Source) -> str:
    layer = f", layer {source.layer}" if source.layer else ""
    return source.file + layer + (f" ({source.skipped:,} skipped)" if source.skipped else "")
