"""Finding the open calls that may be one emergency, by their words and by distance."""

from collections.abc import Iterable, Iterator, Sequence
from datetime import datetime, timedelta
from typing import Final, NamedTuple

from console.desk.outage.call import Call
from console.places.address_text import apartments_differ, rough_key, same_place
from console.places.geometry import FEET_IN_A_MILE, MILES_IN_A_DEGREE, distance_words, miles_between
from console.places.place import Place

# Callers who see one wreck give the corner, their own house, or their phone's position.
_NEAR_MILES: Final = 400 / FEET_IN_A_MILE
# A neighbor who calls long afterward has an emergency of their own.
_NEAR_IN_TIME: Final = timedelta(minutes=30)
_MOST_COMPARED: Final = 10


class Report(NamedTuple):
    """Where and when an emergency was reported."""

    location: str
    place: Place | None
    received: datetime

    @classmethod
    def of(cls, call: Call) -> "Report":
        return cls(call.location, call.place, call.received.at)


def may_be_one(first: Report, second: Report) -> bool:
    """Tell whether two reports are of one place, or close together in both distance and time."""
    ours, theirs = first.place, second.place
    if not (ours and theirs):
        return same_place(first.location, second.location)
    if apartments_differ(first.location, second.location):
        return False
    if _is_same_address(ours, theirs):
        return True
    miles = _miles_apart(ours, theirs)
    is_recent = abs(first.received - second.received) <= _NEAR_IN_TIME
    return miles is not None and miles <= _NEAR_MILES and is_recent


def gap_words(first: Place | None, second: Place | None) -> str:
    """Return how far apart two places are, or nothing if they are one or either is unknown."""
    miles = _miles_apart(first, second) if first and second else None
    return distance_words(miles) if miles and miles * FEET_IN_A_MILE >= 10 else ""


def duplicate_words(call: Call, earlier: Call) -> str:
    """Return `Same place as A-8`, or `120 ft from A-8`."""
    gap = gap_words(call.place, earlier.place)
    return f"{gap} from {earlier.label}" if gap else f"Same place as {earlier.label}"


def calls_like(report: Report, calls: Iterable[Call]) -> list[Call]:
    """Return the open calls that may be the emergency in a report."""
    return [call for call in calls if not call.outcome and may_be_one(report, Report.of(call))]


def likely_duplicates(calls: Sequence[Call]) -> dict[str, list[Call]]:
    """Return the earlier calls that may be the same one, for each call that has no unit yet."""
    earlier: dict[object, list[Call]] = {}
    found = {}
    for call in sorted(calls, key=_age):
        keys = [*_keys(call)]
        if call.waiting:
            groups = (earlier[key][-_MOST_COMPARED:] for key in keys if key in earlier)
            near = {other.number: other for group in groups for other in group}
            if near and (same := calls_like(Report.of(call), sorted(near.values(), key=_age))):
                found[call.number] = same
        for key in keys:
            earlier.setdefault(key, []).append(call)
    return found


def _keys(call: Call) -> Iterator[object]:
    """Yield values of which any two calls that may be one share at least one."""
    yield rough_key(call.location)
    if place := call.place:
        yield place.address
        if place.latitude is not None and place.longitude is not None:
            # Squares this large overlap for any two near points, even in northern Alaska.
            side = 4 * _NEAR_MILES / MILES_IN_A_DEGREE
            row, column = int(place.latitude // side), int(place.longitude // side)
            yield from ((row + down, column + across) for down in (0, 1) for across in (0, 1))


def _age(call: Call) -> tuple[datetime, str]:
    return call.received.at, call.number


def _is_same_address(first: Place, second: Place) -> bool:
    return (first.address, first.town, first.kind) == (second.address, second.town, second.kind)


def _miles_apart(first: Place, second: Place) -> float | None:
    return miles_between(first.point, second.point) if first.point and second.point else None
