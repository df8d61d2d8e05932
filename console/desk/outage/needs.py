"""What a call still needs, and which free units could go."""

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from console.core import wording
from console.core.responses import Lights, Unit
from console.desk.outage.advice import Advice
from console.desk.outage.board import Board
from console.desk.outage.call import Call, Run
from console.desk.outage.closest import Ranking
from console.desk.outage.kinds import kind_key
from console.desk.outage.unit import AMBULANCES, KINDS, RosterUnit, kind_name


class Need(NamedTuple):
    """One unit that the policy recommends for a call, and the units that fill it or could."""

    unit: Unit  # as the policy names it
    run: Run | None
    offered: Unit  # the unit itself, or what stands in for it when none is free
    free: list[RosterUnit]  # the closest first, then the best suited, then the longest idle
    by_hand: bool  # the roster has no kind of this name, so any unit may be the one
    others: list[RosterUnit]  # free units whose kind has no meaning yet
    unlisted: bool  # no unit on the roster, free or not, serves as this
    lapsed: bool  # the call no longer waits for it
    shared: bool  # the first of `free` is also proposed for an earlier need, and fills both
    lights: Lights  # for the first of `free`: the most urgent of all the needs that it fills

    @property
    def owed(self) -> bool:
        """Whether the unit is required and none has been sent."""
        return self.run is None and self.unit.need == "required" and not self.lapsed

    @property
    def als_for_bls(self) -> bool:
        """Whether ALS is offered only because no BLS is free, which the policy does not say."""
        return self.offered is not self.unit and self.offered is not self.unit.otherwise

    @property
    def shortage(self) -> str:
        """The words to show when no unit of this kind is free, and otherwise nothing."""
        name, instead = wording.unit_name(self.unit), wording.fallback_words(self.unit)
        if self.run or self.lapsed or (self.free and self.offered is self.unit):
            return ""
        if self.by_hand and self.offered is self.unit:
            return f"The roster has no kind of this name. Choose units, or type: kind {name} means"
        if self.others and not self.free:
            kind = self.others[0].kind
            return f"No free unit is known to serve as this. If one does, type: kind {kind} means"
        said = [f"No {name} is free."]
        if self.offered is self.unit.otherwise and not (self.free or self.by_hand):
            said = [f"No {name} is free, and no {wording.unit_name(self.offered)} either."]
        elif instead:
            said.append(f"The policy then says: {instead}.")
        elif self.unit.need == "if_available":
            said.append("The policy sends one only if available.")
        if self.unlisted and self.unit.role == "aed":
            said.append("If engines carry one, type: kind Engine means first_responder, aed")
        return " ".join(said + ["ALS is offered in its place."] * self.als_for_bls)


class _Wanted(NamedTuple):
    unit: Unit
    # A unit fills at most one need of each group, so an engine can be both AED and first responder.
    group: str


def needs(
    call: Call, advice: Advice | None, board: Board, ranking: Ranking | None = None
) -> list[Need]:
    """Return a call's needs in the policy's order, with the units to send before optional ones."""
    wanted = _wanted(advice, board)
    filled, lapsed = _filled(call, wanted, board), _has_lapsed(call, board)
    unfilled = [each for index, each in enumerate(wanted) if index not in filled]
    idle = sorted(board.free_units(), key=lambda unit: unit.since.at)
    closeness = {unit.sign: ranking.of(unit).order if ranking else (0, 0) for unit in idle}
    idle.sort(key=lambda unit: closeness[unit.sign])
    unknown = [free for free in idle if not board.meanings.has_meaning(free.kind)]
    proposed: dict[str, set[str]] = {}  # the groups that each call sign is proposed for
    found = []
    for index, (unit, group) in enumerate(wanted):
        usable = [free for free in idle if _may_also_fill(proposed.get(free.sign), group)]
        offered, free = _offer(unit, usable, board)
        fits = {kind: _fit(kind, unit, unfilled, board) for kind in {each.kind for each in free}}
        free.sort(
            key=lambda each: (closeness[each.sign], each.sign not in proposed, fits[each.kind])
        )
        shared = bool(free) and free[0].sign in proposed
        if free and index not in filled:
            proposed.setdefault(free[0].sign, set()).add(group)
        others = [] if index in filled else [each for each in unknown if each not in free]
        by_hand, run = _by_hand(offered, board), filled.get(index)
        lights = offered.lights
        if free and not run:
            lights = _lights_for(free[0].kind, _Wanted(offered, group), unfilled, board)
        unlisted = not any(can_serve(kind, unit, board) for kind in board.kinds)
        found.append(
            Need(unit, run, offered, free, by_hand, others, unlisted, lapsed, shared, lights)
        )
    return found


def unsent(call: Call, advice: Advice | None, board: Board) -> list[Unit]:
    """Return the units that should go to a call and have not, required or only if available."""
    if call.outcome or _has_lapsed(call, board):
        return []
    wanted = _wanted(advice, board)
    filled = _filled(call, wanted, board)
    return [unit for index, (unit, _) in enumerate(wanted) if unit.goes and index not in filled]


def can_serve(kind: str, unit: Unit, board: Board) -> bool:
    """Tell whether a roster kind is this unit of a policy, its fallback, or ALS in place of BLS."""
    fallback = isinstance(unit.otherwise, Unit) and can_serve(kind, unit.otherwise, board)
    higher = unit.care == "bls" and "als" in board.meanings.serves_as(kind)
    return _is(kind, unit, board) or fallback or higher


def lights_and_departure(
    kind: str, call: Call, advice: Advice | None, board: Board
) -> tuple[Lights, str]:
    """Return the lights for one more unit of this kind, and any departure from the advice."""
    found = needs(call, advice, board)
    paired = list(zip(found, _wanted(advice, board), strict=True))
    unfilled = [wanted for need, wanted in paired if need.run is None]
    for need, wanted in sorted(paired, key=lambda pair: pair[0].by_hand):
        if need.run is None and _is(kind, need.unit, board):
            return call.lights or _lights_for(kind, wanted, unfilled, board), ""
        is_fallback = need.run is None and not need.als_for_bls and _is(kind, need.offered, board)
        if need.by_hand or is_fallback:
            return call.lights or need.offered.lights, ""
    if advice is None or advice.status == "not_covered":
        return call.lights or "not_stated", ""
    roles = {"ambulance"} if board.meanings.is_ambulance(kind) else board.meanings.serves_as(kind)
    lights: Lights = next(
        (need.unit.lights for need in found if need.unit.role in roles), "not_stated"
    )
    return call.lights or lights, f"{kind_name(kind)} unit, where the policy says: {advice.summary}"


def _wanted(advice: Advice | None, board: Board) -> list[_Wanted]:
    wanted = []
    for unit in sorted(advice.units if advice else (), key=lambda unit: not unit.goes):
        # A name that the roster uses is a kind, and its meaning is what it can serve as.
        parts = board.meanings.units_of_plan(unit) if _by_hand(unit, board) else []
        wanted += [_Wanted(part, "other") for part in parts] or [_Wanted(unit, unit.role)]
    return wanted


def _lights_for(kind: str, wanted: _Wanted, unfilled: Sequence[_Wanted], board: Board) -> Lights:
    """Return how a unit travels, given the other needs that it fills on the same run."""
    also = (each for each in unfilled if _may_also_fill({wanted.group}, each.group))
    lights = {unit.lights for unit, _ in also if unit.goes and _is(kind, unit, board)}
    return min(lights | {wanted.unit.lights}, key=("yes", "no", "not_stated").index)


def _has_lapsed(call: Call, board: Board) -> bool:
    """Tell whether it is too late to send more: an ambulance has left the scene, or it was said."""
    return call.enough or any(
        "transport" in run.times
        or "hospital" in run.times
        or (run.ended and run.serves and board.meanings.is_ambulance(run.kind))
        for run in call.runs
    )


def _filled(call: Call, wanted: Sequence[_Wanted], board: Board) -> dict[int, Run]:
    """Return the run that fills each unit of `wanted`, keyed by that unit's index."""
    serving = [run for run in call.runs if run.serves]
    groups: dict[int, set[str]] = {}
    filled: dict[int, Run] = {}
    order = sorted(enumerate(wanted), key=lambda pair: len(_kinds(pair[1].unit))) if serving else []
    # Exact kinds first, so that an ALS unit is not spent on a need that a BLS one meets.
    for meets in (_is, _may_be):
        for index, (unit, group) in order:
            for number, run in enumerate(serving):
                is_free = index not in filled and _may_also_fill(groups.get(number), group)
                if is_free and meets(run.kind, unit, board):
                    filled[index] = run
                    groups.setdefault(number, set()).add(group)
    return filled


def _may_also_fill(groups: set[str] | None, group: str) -> bool:
    return not groups or not (group in groups or "other" in (group, *groups))


def _offer(unit: Unit, idle: Sequence[RosterUnit], board: Board) -> tuple[Unit, list[RosterUnit]]:
    """Return the unit or the first of its stand-ins of which any is free, and those that are."""
    choices = [unit, unit.otherwise] if isinstance(unit.otherwise, Unit) else [unit]
    higher = [each._replace(care="als") for each in choices if each.care == "bls"]
    for offered in (*choices, *higher):
        if free := [each for each in idle if _is(each.kind, offered, board)]:
            return offered, free
    return choices[-1], []


def _fit(kind: str, unit: Unit, unfilled: Sequence[_Wanted], board: Board) -> tuple[int, ...]:
    """Rank a kind higher if it fills several needs, and lower if it wastes an ambulance."""
    groups = {group for each, group in unfilled if each.goes and _is(kind, each, board)}
    serves_as = board.meanings.serves_as(kind)
    wasted = unit.role != "ambulance" and not serves_as.isdisjoint(AMBULANCES)
    return -len(groups - {"other"}), wasted, unit.care == "bls" and "als" in serves_as


@lru_cache(maxsize=1000)
def _kinds(unit: Unit) -> tuple[str, ...]:
    """Return the kinds that count as this unit of a policy."""
    own = (kind_key(unit.name),) if unit.name else ()
    if unit.role == "ambulance":
        return (unit.care, *own) if unit.care in AMBULANCES else (*AMBULANCES, *own)
    return (unit.role, *own) if unit.role in KINDS else own


def _is(kind: str, unit: Unit, board: Board) -> bool:
    return not board.meanings.serves_as(kind).isdisjoint(_kinds(unit))


def _may_be(kind: str, unit: Unit, board: Board) -> bool:
    fallback = isinstance(unit.otherwise, Unit) and _by_hand(unit.otherwise, board)
    return can_serve(kind, unit, board) or _by_hand(unit, board) or fallback


def _by_hand(unit: Unit, board: Board) -> bool:
    return unit.role == "other" and board.kinds.isdisjoint(_kinds(unit))
