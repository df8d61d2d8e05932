"""What the desk proposes for a call: its closest units, any worth diverting, and hospitals."""

from collections.abc import Iterator
from datetime import datetime
from typing import NamedTuple

from console.core.responses import Unit
from console.desk.desk import Desk
from console.desk.outage.advice import Advice
from console.desk.outage.board import Board
from console.desk.outage.call import Call, Run
from console.desk.outage.closest import Proximity, Ranking
from console.desk.outage.needs import Need, can_serve, needs
from console.desk.outage.queue import Queue
from console.places.geometry import distance_words, miles_between
from console.places.place import Site
from console.places.place_file import PlaceFile

_MOST_CLOSER = 2


class CloserUnit(NamedTuple):
    """A unit on its way to a lower-priority call, which may be closer than any that is free."""

    sign: str
    bound_for: Call
    start: Proximity  # of where it set out from
    end_miles: float | None  # from this call to the one that it is going to

    @property
    def words(self) -> str:
        start = f" from {self.start.where.words} ({self.start.words})" if self.start.known else ""
        end = "" if self.end_miles is None else f" ({distance_words(self.end_miles)} from here)"
        other = f"{self.bound_for.label}, {self.bound_for.shown}"
        return f"{self.sign} may be closer: it is on its way{start} to {other}{end}."


class NearHospital(NamedTuple):
    site: Site
    miles: float | None  # in a straight line from the scene

    @property
    def distance(self) -> str:
        return "" if self.miles is None else distance_words(self.miles)


class Proposals:
    """The units to offer for one call at one moment."""

    def __init__(
        self,
        desk: Desk,
        board: Board,
        queue: Queue,
        call: Call,
        advice: Advice | None,
        now: datetime,
    ) -> None:
        self._desk, self._board, self._queue, self._call = desk, board, queue, call
        places = places_for(desk, call)
        self.ranking = Ranking(call.place, places, now) if places and call.place else None
        self.needs = [] if call.outcome else needs(call, advice, board, self.ranking)

    @property
    def basis_words(self) -> str:
        """How the free units were put in order, or nothing if there is no order to explain."""
        unfilled = [need for need in self.needs if need.free and not need.run]
        if self.ranking and unfilled:
            return self.ranking.basis_words([unit for need in unfilled for unit in need.free[:3]])
        if not any(len(need.free) > 1 for need in unfilled):
            return ""
        if self._desk.places.current is None:
            return "This desk has no places: another unit may be closer."
        return "The location is unverified: another unit may be closer."

    def divertible(self, unit: Unit) -> list[tuple[Run, Call]]:
        """Return the units of a kind on the way to less urgent calls, the least urgent first."""
        entry = self._queue.by_number.get(self._call.number)
        lesser = (each for each in self._queue.entries if entry and each.rank > entry.rank)
        return [
            (run, other.call)
            for other in sorted(lesser, key=lambda each: -each.rank)
            for run in other.call.active_runs
            if run.step in ("sent", "enroute") and can_serve(run.kind, unit, self._board)
        ]

    def closer(self, need: Need) -> list[CloserUnit]:
        """Return the busy units that may beat the first free one to an Echo or a Delta."""
        is_wanted = need.unit.goes and not (need.run or need.lapsed or need.shared)
        if not (self.ranking and is_wanted and self._call.level in ("E", "D")):
            return []
        found = sorted(self._closer(need, self.ranking), key=_nearest_end)
        return found[:_MOST_CLOSER]

    @property
    def diversion_rule(self) -> str:
        rules = self._desk.policy.rulebook().policy.operating_rules
        said = [f"{rule.text} ({rule.source})" for rule in rules if rule.topic == "divert"]
        return " ".join(said) or "The policy has no rule on diverting."

    def diversion_lines(self) -> list[str]:
        """Return a line for each closer unit that is busy, and then the policy's rule."""
        lines = [*dict.fromkeys(each.words for need in self.needs for each in self.closer(need))]
        return [*lines, self.diversion_rule] if lines else []

    def _closer(self, need: Need, ranking: Ranking) -> Iterator[CloserUnit]:
        best = ranking.of(need.free[0]) if need.free else None
        for run, other in self.divertible(need.unit):
            # A call with no code may be anything, so it is not known to be of lower priority.
            if not other.level or run.sign not in self._board.units:
                continue
            start = ranking.of(self._board.units[run.sign])
            end = ranking.miles_to(other.place.point if other.place else None)
            # It is somewhere between the two, and the console cannot tell where.
            if best is None or not best.known:
                is_closer = start.known or end is not None
            else:
                ends_closer = end is not None and best.miles is not None and end < best.miles
                is_closer = start.order < best.order or ends_closer
            if is_closer:
                yield CloserUnit(run.sign, other, start, end)


def places_for(desk: Desk, call: Call) -> PlaceFile | None:
    """Return the desk's places, unless the call is in the made-up town and they are not."""
    places = desk.places.with_sites
    return None if places and call.place and call.place.made_up != places.made_up else places


def nearest_hospitals(desk: Desk, call: Call) -> list[NearHospital]:
    """Return the hospitals, the nearest to the scene first, and those with no position last."""
    places, scene = places_for(desk, call), call.place.point if call.place else None
    found = [
        NearHospital(site, miles_between(scene, site.point) if scene and site.point else None)
        for site in (places.hospitals if places else ())
    ]
    return sorted(found, key=lambda each: (each.miles is None, each.miles, each.site.name))


def _nearest_end(unit: CloserUnit) -> tuple[float, tuple[float, float]]:
    ends = [miles for miles in (unit.start.miles, unit.end_miles) if miles is not None]
    return min(ends, default=float("inf")), unit.start.order
