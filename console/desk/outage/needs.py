"""What a call still needs, and which free units could go. There is no map, so none is closest."""

from collections.abc import Sequence
from typing import NamedTuple

from console.core import wording
from console.core.responses import Lights, Unit
from console.desk.outage.advice import Advice
from console.desk.outage.board import Board
from console.desk.outage.call import Call, Run
from console.desk.outage.unit import AMBULANCES, KINDS, RosterUnit, kind_name


class Need(NamedTuple):
    """One unit that the policy recommends for a call, and the units that fill it or could."""

    unit: Unit  # as the policy names it
    run: Run | None
    offered: Unit  # the unit itself, or its fallback when none is free
    free: list[RosterUnit]  # the longest idle first
    by_hand: bool  # the roster has no kind of this name, so any unit may be the one

    @property
    def owed(self) -> bool:
        """Whether the unit is required and none has been sent."""
        return self.run is None and self.unit.need == "required"

    @property
    def shortage(self) -> str:
        """The words to show when no unit of this kind is free, and otherwise nothing."""
        name, instead = wording.unit_name(self.unit), wording.fallback_words(self.unit)
        if self.run or (self.free and self.offered is self.unit):
            return ""
        if self.by_hand and self.offered is self.unit:
            return "The roster has no kind of this name: choose the units on the board."
        if self.offered is not self.unit and not (self.free or self.by_hand):
            return f"No {name} is free, and no {wording.unit_name(self.offered)} either."
        if instead:
            return f"No {name} is free. The policy then says: {instead}."
        rest = (
            " The policy sends one only if available." if self.unit.need == "if_available" else ""
        )
        return f"No {name} is free.{rest}"


def needs(call: Call, advice: Advice | None, board: Board) -> list[Need]:
    """Return a call's needs in the policy's order, with the units to send before optional ones."""
    wanted = sorted(advice.units if advice else (), key=lambda unit: not unit.goes)
    filled = _filled(call, wanted, board.kinds)
    idle = sorted(board.free_units(), key=lambda unit: unit.since.at)
    found = []
    for index, unit in enumerate(wanted):
        offered, free = unit, _of_kind(unit, idle)
        if not free and isinstance(unit.otherwise, Unit):
            offered, free = unit.otherwise, _of_kind(unit.otherwise, idle)
        if free and index not in filled:
            idle.remove(free[0])
        found.append(Need(unit, filled.get(index), offered, free, _by_hand(offered, board.kinds)))
    return found


def owes(call: Call, board: Board) -> bool:
    """Tell whether a call that has some of its units still lacks a required one."""
    wanted = call.advice.units if call.advice and not (call.outcome or call.waiting) else ()
    filled = _filled(call, wanted, board.kinds)
    return any(unit.need == "required" for n, unit in enumerate(wanted) if n not in filled)


def lights_and_departure(
    kind: str, call: Call, advice: Advice | None, board: Board
) -> tuple[Lights, str]:
    """Return the lights for one more unit of this kind, and any departure from the advice."""
    found = needs(call, advice, board)
    for need in sorted(found, key=lambda need: need.by_hand):
        if need.run is None and kind.lower() in kinds(need.unit):
            return call.lights or need.unit.lights, ""
        if need.by_hand or (need.run is None and kind.lower() in kinds(need.offered)):
            return call.lights or need.offered.lights, ""
    if advice is None or advice.status == "not_covered":
        return call.lights or "not_stated", ""
    role = "ambulance" if kind in AMBULANCES else kind
    lights: Lights = next(
        (need.unit.lights for need in found if need.unit.role == role), "not_stated"
    )
    return call.lights or lights, f"{kind_name(kind)} unit, where the policy says: {advice.summary}"


def kinds(unit: Unit) -> tuple[str, ...]:
    """Return the roster kinds that count as this unit of a policy."""
    own = (unit.name.lower(),) if unit.name else ()
    if unit.role == "ambulance":
        return (unit.care, *own) if unit.care in AMBULANCES else (*AMBULANCES, *own)
    return (unit.role, *own) if unit.role in KINDS else own


def _filled(call: Call, wanted: Sequence[Unit], listed: set[str]) -> dict[int, Run]:
    """Return the run that fills each unit of `wanted`, keyed by that unit's index."""
    spare = [run for run in call.runs if run.serves]
    filled: dict[int, Run] = {}
    # Exact kinds first, so that an ALS unit is not spent on a need that a BLS one meets.
    for loosely in (False, True):
        for index, unit in sorted(enumerate(wanted), key=lambda pair: len(kinds(pair[1]))):
            run = next((r for r in spare if _meets(r.kind.lower(), unit, listed, loosely)), None)
            if run and index not in filled:
                filled[index] = run
                spare.remove(run)
    return filled


def _of_kind(unit: Unit, idle: Sequence[RosterUnit]) -> list[RosterUnit]:
    wanted = kinds(unit)
    return [free for free in idle if free.kind.lower() in wanted]


def _by_hand(unit: Unit, listed: set[str]) -> bool:
    return unit.role == "other" and unit.name.lower() not in listed


def _meets(kind: str, unit: Unit, listed: set[str], loosely: bool) -> bool:
    if kind in kinds(unit):
        return True
    fallback = isinstance(unit.otherwise, Unit) and _meets(kind, unit.otherwise, listed, True)
    higher = kind == "als" and unit.care == "bls"
    return loosely and (higher or fallback or _by_hand(unit, listed))
