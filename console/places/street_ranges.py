"""Each street's ranges of house numbers, and the zone of each range."""

import math
import re
from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import accumulate, groupby, pairwise
from operator import itemgetter
from typing import Final, Literal, NamedTuple

from console.places.address_words import read_words
from console.places.geometry import Point, unpack_line
from console.places.place_file import PlaceFile
from console.places.site_names import zone_key
from console.places.street_name import read_street
from console.places.zone_outlines import ZoneOutlines

Side = Literal["", "odd", "even"]
Zones = frozenset[str | None]  # None stands for a part that is in no zone

_SETBACK: Final = 0.0001  # degrees from a centerline, as for an estimated address
_SAMPLES: Final = (0.1, 0.5, 0.9)  # where along a segment its zones are looked for


class NumberRange(NamedTuple):
    """House numbers that share a zone. With several zones, a number may be in any of them."""

    low: int
    high: int
    side: Side
    zones: Zones


class IndexedStreet(NamedTuple):
    name: str
    town: str
    filed_under: str  # the name without its leading direction
    ranges: list[NumberRange]
    zones: Zones  # those that it runs through, if it has no numbers


def indexed_streets(places: PlaceFile) -> list[IndexedStreet]:
    """Return the streets in the order of an index. A damaged file raises a PlacesError."""
    outlines = ZoneOutlines(places)
    spans: dict[int, list[NumberRange]] = defaultdict(list)
    crossed: dict[int, Zones] = defaultdict(frozenset)
    with places.reading() as db:
        # An address list and a zone map may spell one zone in two ways.
        spelled = {zone_key(name): name for name in zone_names(places)}
        for street, *numbers, shape in db.execute(
            "SELECT street, left_from, left_to, right_from, right_to, shape FROM segment "
            "WHERE street NOTNULL"
        ):
            left, right = _zones_beside(unpack_line(shape), outlines)
            spans[street] += [*_sides(numbers[:2], left), *_sides(numbers[2:], right)]
            crossed[street] |= left | right
        rows = db.execute(
            "SELECT street, number, zone, latitude, longitude FROM address ORDER BY street"
        )
        ranges = {}
        for street, addresses in groupby(rows, itemgetter(0)):
            houses: dict[int, set[str | None]] = defaultdict(set)
            for _, number, zone, y, x in addresses:
                # As on a call, the outline that holds an address overrules its own field.
                outline = None if None in (y, x) else outlines.zone_at(y, x)
                own = spelled.setdefault(zone_key(zone), zone) if zone else None
                houses[number].add(outline or own)
            ranges[street] = _ranges(houses, spans.pop(street, []))
        ranges |= {street: _ranges({}, found) for street, found in spans.items()}
        streets = [
            IndexedStreet(name, town, _filed_under(name), ranges[street], crossed[street])
            for street, name, town in db.execute("SELECT id, name, town FROM street")
            if street in ranges
        ]
    return sorted(streets, key=lambda s: [*map(natural_order, (s.filed_under, s.name, s.town))])


def zone_names(places: PlaceFile) -> list[str]:
    with places.reading() as db:
        return [name for (name,) in db.execute("SELECT name FROM zone")]


def natural_order(text: str) -> list[tuple[float, str]]:
    """Return a key by which `2nd` comes before `2 1/2` and `10th`, and numbers before letters."""
    words = " ".join(word.plain for word in read_words(text))
    parts = re.findall(r"(\d{1,15})(?:st|nd|rd|th)?( 1/2)?|([^\W\d]+)", words)
    return [(int(n) + bool(half) / 2, "") if n else (math.inf, word) for n, half, word in parts]


def _filed_under(name: str) -> str:
    words = read_words(name)
    return name[words[1].start :] if len(words) > 1 and read_street(words).before else name


def _zones_beside(line: Sequence[Point], outlines: ZoneOutlines) -> tuple[Zones, Zones]:
    """Return the zones on a segment's left and on its right."""
    narrowing = math.cos(math.radians(line[0].latitude)) if line else 1
    edges = [(a, b[0] - a[0], (b[1] - a[1]) * narrowing) for a, b in pairwise(line) if a != b]
    ends = list(accumulate(math.hypot(north, east) for _, north, east in edges))
    left, right = set(), set()
    for share in _SAMPLES if edges else ():
        at = bisect_left(ends, share * ends[-1])
        (y, x), north, east = edges[at]
        long = math.hypot(north, east)
        along, aside = 1 - (ends[at] - share * ends[-1]) / long, _SETBACK / long
        y, x = y + north * along, x + east * along / narrowing
        left.add(outlines.zone_at(y + east * aside, x - north * aside / narrowing))
        right.add(outlines.zone_at(y - east * aside, x + north * aside / narrowing))
    return frozenset(left or [None]), frozenset(right or [None])


def _sides(ends: Sequence[int | None], zones: Zones) -> Iterator[NumberRange]:
    """Yield one side of a segment: as two ranges if it has both odd and even numbers."""
    first, last = ends
    if first is None or last is None or max(first, last) <= 0:
        return
    low, high = sorted((first, last))
    if (high - low) % 2:
        yield NumberRange(low, high - 1, _side(low), zones)
        low += 1
    yield NumberRange(low, high, _side(low), zones)


def _side(number: int) -> Side:
    return "odd" if number % 2 else "even"


def _ranges(houses: dict[int, set[str | None]], spans: list[NumberRange]) -> list[NumberRange]:
    """Join houses and segments into the fewest ranges. A house overrules its segment."""
    known = [NumberRange(n, n, _side(n), frozenset(houses[n])) for n in sorted(houses)]
    numbers = [each.low for each in known]

    def is_overruled(span: NumberRange) -> bool:
        within = known[bisect_left(numbers, span.low) : bisect_right(numbers, span.high)]
        return any(each.side == span.side and each.zones != span.zones for each in within)

    parts = sorted([*known, *(s for s in spans if not is_overruled(s))], key=itemgetter(0, 1))
    both = _runs(parts)
    odd, even = (_runs(part for part in parts if part.side == side) for side in ("odd", "even"))
    overlap = any(first.high >= second.low for first, second in pairwise(both))
    if not overlap and len(both) <= max(len(odd), len(even)):
        return both
    return odd + even


def _runs(parts: Iterable[NumberRange]) -> list[NumberRange]:
    runs = []
    for zones, group in groupby(parts, itemgetter(3)):
        lows, highs, sides, _ = zip(*group, strict=True)
        runs.append(NumberRange(lows[0], max(highs), "" if len({*sides}) > 1 else sides[0], zones))
    return runs
