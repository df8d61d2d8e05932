"""The run order and the street index, for the paper binder."""

import math
from collections.abc import Iterable, Iterator, Sequence
from datetime import datetime
from functools import cache, partial
from itertools import compress
from typing import Final

from console.core.errors import ConsoleError
from console.places.place import Site
from console.places.place_file import PlaceFile
from console.places.site_names import zone_key
from console.places.street_ranges import (
    IndexedStreet,
    NumberRange,
    Zones,
    indexed_streets,
    natural_order,
    zone_names,
)
from console.reports.document import Cell, Document

_MADE_UP: Final = "MADE-UP TOWN: for training only."
_TURNS: Final = ("1st", "2nd", "3rd", "4th", "5th")
_FIRST_DUE: Final = 3  # stations beside each range
_INDEX_COLUMNS: Final = {"Street": 28, "Town": 15, "Numbers": 16, "Zone": 12, "First due": 29}
# The index is cut into pages by an estimate, since measuring a thousand pages would take minutes.
_LINES_ON_A_PAGE: Final = 54
_LINES_FOR_THE_TITLE: Final = 5
_CAPITALS_ACROSS: Final = 92
_SMALL_LETTER: Final = 0.72  # of a capital's width, on the average

_Row = list[Cell]


def run_order_document(places: PlaceFile, now: datetime) -> Document:
    """Return each zone's stations in order, and then the stations and hospitals."""
    if not places.run_orders:
        raise ConsoleError("These places have no run order to print. Import one first.")
    document = _begun("Run order", places, now, size=12)
    document.text("Each zone's stations, in the order in which they are due.")
    document.gap()
    ordered = {zone_key(zone) for zone in places.run_orders}
    unordered = [zone for zone in zone_names(places) if zone_key(zone) not in ordered]
    zones = sorted([*places.run_orders, *unordered], key=lambda z: natural_order(zone_key(z)))
    longest = max(map(len, places.run_orders.values()))
    header = [*_TURNS[:longest], *["Then"] * (longest > len(_TURNS))]
    widths = [12] * len(_TURNS) + [22] if "Then" in header else [82 // longest] * longest
    rows = [_zone_row(places, zone, len(header)) for zone in zones]
    document.long_table([100 - sum(widths), *widths], ["Zone", *header], rows)
    unlisted = {site for order in places.run_orders.values() for site in order}
    _add_sites(document, "Stations", "Number", [*places.stations, *unlisted - {*places.stations}])
    _add_sites(document, "Hospitals", "Code", places.hospitals)
    return document


def street_index_document(places: PlaceFile, now: datetime) -> Document:
    """Return every street's ranges of numbers, each with its zone and its first-due stations."""
    streets = indexed_streets(places)
    if not streets:
        raise ConsoleError(
            "These places have no streets to list. Import addresses or streets first."
        )
    document = _begun("Street index", places, now, size=11)
    document.text(
        "A street is filed under its name, so N Main St is at Main St. Numbered streets come "
        "first. A range may hold numbers that do not exist, and a number that falls between two "
        "ranges may be in either zone."
    )
    document.gap()
    zones_of = cache(partial(_zone_cells, places))
    blocks = [
        [
            [Cell(street.name, bold=True), Cell(street.town), Cell(numbers), *zones_of(zones)]
            for numbers, zones in _numbers(street)
        ]
        for street in streets
    ]
    has_zones = any(row[3].bold for block in blocks for row in block)
    used = (True, any(street.town for street in streets), True, has_zones, bool(places.run_orders))
    header = [name for name, is_used in zip(_INDEX_COLUMNS, used, strict=True) if is_used]
    widths = [_INDEX_COLUMNS[name] for name in header[:-1]]
    widths.append(100 - sum(widths))
    blocks = [[list(compress(row, used)) for row in block] for block in blocks]
    for number, page in enumerate(_pages(blocks, widths)):
        if number:
            document.new_page()
        document.table(widths, header, page, padding=1)
    return document


def _begun(title: str, places: PlaceFile, now: datetime, size: int) -> Document:
    footer = f"{title}. Places of {places.made:%Y-%m-%d}, set {places.id}. Printed {now:%Y-%m-%d}."
    if places.made_up:
        footer = f"{_MADE_UP} {footer}"
    document = Document(title, footer, size=size, grid=False)
    document.heading(f"{title} · {_MADE_UP.rstrip('.')}" if places.made_up else title, 22)
    return document


def _zone_row(places: PlaceFile, zone: str, columns: int) -> _Row:
    facts = ", ".join(f"{name}: {value}" for name, value in places.zone_facts(zone).items())
    names = [site.name for site in places.run_orders.get(zone, ())]
    if len(names) > len(_TURNS):
        names[len(_TURNS) :] = [", ".join(names[len(_TURNS) :])]
    cells = [Cell(name, bold=not turn) for turn, name in enumerate(names)]
    cells += [Cell("")] * (columns - len(names)) if names else [Cell("No run order", span=columns)]
    return [Cell(zone, bold=True, under=facts), *cells]


def _add_sites(document: Document, title: str, number: str, sites: Sequence[Site]) -> None:
    if not sites:
        return
    rows = [
        [Cell(site.name, bold=True), Cell(site.number), Cell(site.address or "No address on file")]
        for site in sorted(sites, key=lambda site: (natural_order(site.name), site.name))
    ]
    # The title is part of the table, so that it is never left alone at the foot of a page.
    document.gap()
    document.gap()
    document.long_table([42, 13, 45], [title, number, "Address"], rows)


def _numbers(street: IndexedStreet) -> list[tuple[str, Zones]]:
    return [(_range_words(each), each.zones) for each in street.ranges] or [
        ("No numbers", street.zones)
    ]


def _range_words(numbers: NumberRange) -> str:
    low, high, side, _ = numbers
    return f"{low}" if low == high else f"{low}–{high} {side}".rstrip()


def _zone_cells(places: PlaceFile, zones: Zones) -> tuple[Cell, Cell]:
    """Return the cells that give a range's zone and stations. Several zones are all given."""
    named = sorted(filter(None, zones), key=natural_order)
    if not named:
        return Cell("Not known"), Cell("")
    due = [
        ", ".join(site.name for site in places.run_order(zone)[:_FIRST_DUE]) or "No run order"
        for zone in named
    ]
    if len(zones) > 1:
        due = [f"{zone}: {stations}" for zone, stations in zip(named, due, strict=True)]
    return Cell(" or ".join(named + ["none"] * (None in zones)), bold=True), Cell("\n".join(due))


def _pages(blocks: Iterable[list[_Row]], widths: Sequence[int]) -> Iterator[list[_Row]]:
    """Yield each page's rows. A street is named once on a page, and kept whole if it can be."""
    page: list[_Row] = []
    room = _LINES_ON_A_PAGE - _LINES_FOR_THE_TITLE
    lines = cache(_lines)
    for block in blocks:
        heights = [max(map(lines, row, widths)) for row in block]
        for index, (row, height) in enumerate(zip(block, heights, strict=True)):
            whole = sum(heights) if not index and len(block) < _LINES_ON_A_PAGE / 3 else height
            if page and whole > room:
                yield page
                page, room = [], _LINES_ON_A_PAGE
            page.append([Cell(""), *row[1:]] if index and page else row)
            room -= height
    yield page


def _lines(cell: Cell, width: int) -> int:
    room = width * _CAPITALS_ACROSS / 100 - 1
    return sum(math.ceil(_capitals(line) / room) or 1 for line in cell.text.split("\n"))


def _capitals(text: str) -> float:
    """Return about how many capitals would be as wide as a text."""
    return sum(2 if c > "\u2e80" else 1 if c.isupper() else _SMALL_LETTER for c in text)
