"""Reading a location as a latitude and a longitude, in the ways that a phone shows them."""

import re
from collections.abc import Sequence
from functools import partial
from typing import Final, NamedTuple

from console.places.finding.search import Candidate, Fit, Search
from console.places.geometry import Box, Point
from console.places.place import Match

_MARGIN: Final = 0.25  # degrees around the places, or about 15 miles
_FILLER: Final = re.compile(
    r"\b(?:lat(?:itude)?|lo?ng|lon(?:gitude)?|gps|geo|deg(?:rees)?|min(?:utes)?|sec(?:onds)?)"
    r"(?![a-z])|[°º˚'’′\"”″,;:=()/@]"  # noqa: RUF001
)
_PIECE: Final = re.compile(r"[-+]?\d{1,3}(?:\.\d+)?(?![\d.])|north|south|east|west|[nsew]|(\S)")


class _Angle(NamedTuple):
    degrees: float
    side: str  # n, s, e or w, if one was given
    precise: bool  # to about a block


def coordinate_candidates(search: Search) -> list[Candidate]:
    """Return the point as typed, and before it any slip that would put it among the places."""
    angles = _read_angles(search.text)
    if angles is None:
        return []
    first, second = angles
    if first.side in ("e", "w") or second.side in ("n", "s"):
        first, second = second, first
    if first.side in ("e", "w") or second.side in ("n", "s"):
        return []
    y, x = first.degrees, second.degrees
    [edges] = search.rows("SELECT * FROM search_extent") or [(None,)]
    extent = None if None in edges else Box(*edges)
    slips = [Point(a * i, b * j) for a, b in ((y, x), (x, y)) for i in (1, -1) for j in (1, -1)]
    inside = [point for point in slips if extent and _is_among(point, extent)]
    if inside[:1] == slips[:1]:
        readings = [(slips[0], Fit.WHOLE if first.precise and second.precise else Fit.LOOSE)]
    else:
        readings = [(point, Fit.LOOSE) for point in (*inside, slips[0])]
    return [
        Candidate(fit, turn / 10, point, partial(_match, search, point))
        for turn, (point, fit) in enumerate(readings)
        if abs(point.latitude) <= 90 and abs(point.longitude) <= 180
    ]


def _match(search: Search, point: Point) -> Match:
    point = Point(round(point.latitude, 5), round(point.longitude, 5))
    text = f"{point.latitude:.5f}, {point.longitude:.5f}"
    return Match(search.place("coordinates", text, point), text)


def _is_among(point: Point, extent: Box) -> bool:
    return (
        extent.south - _MARGIN <= point.latitude <= extent.north + _MARGIN
        and extent.west - _MARGIN <= point.longitude <= extent.east + _MARGIN
    )


def _read_angles(text: str) -> tuple[_Angle, _Angle] | None:
    text = re.sub(r"[−–—]\s*|-\s+|\b(?:minus|negative)\s*", "-", text.casefold())  # noqa: RUF001
    if "." not in text:
        text = re.sub(r"(?<=\d),(?=\d{3})", ".", text)  # a decimal comma
    pieces = []
    for found in _PIECE.finditer(_FILLER.sub(" ", text)):
        if found[1]:
            return None
        pieces.append(found[0])
    numbers = [at for at, piece in enumerate(pieces) if not piece.isalpha()]
    # `12 5` is the start of an address.
    if len(numbers) not in (2, 4, 6) or (len(numbers) < 6 and "." not in text):
        return None
    middle = numbers[len(numbers) // 2]
    # A letter between the two belongs to the second only if the first has its own before it.
    middle -= pieces[0].isalpha() and pieces[middle - 1].isalpha()
    first, second = _angle(pieces[:middle]), _angle(pieces[middle:])
    return (first, second) if first and second else None


def _angle(pieces: Sequence[str]) -> _Angle | None:
    sides = [piece[0] for piece in pieces if piece.isalpha()]
    numbers = [piece for piece in pieces if not piece.isalpha()]
    if len(sides) > 1 or any("." in number for number in numbers[:-1]):
        return None
    if any(number[0] in "+-" or float(number) >= 60 for number in numbers[1:]):
        return None
    degrees = sum(abs(float(number)) / 60**at for at, number in enumerate(numbers))
    side = "".join(sides)
    is_negative = numbers[0][0] == "-" or side in ("s", "w")
    decimals = len(numbers[-1].partition(".")[2])
    precise = decimals >= (3, 1, 0)[len(numbers) - 1]
    return _Angle(-degrees if is_negative else degrees, side, precise)
