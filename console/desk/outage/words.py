"""Describing calls, units and needs, in words and as JSON, for the window and the terminal."""

from datetime import datetime

from console.core import wording
from console.desk.outage.board import Board
from console.desk.outage.call import STEPS, Call, HistoryLine
from console.desk.outage.call_facts import zone_words
from console.desk.outage.clock_changes import Moment, span
from console.desk.outage.closest import Ranking, position_words
from console.desk.outage.needs import Need
from console.desk.outage.unit import SERVICES, RosterUnit, kind_name
from console.desk.times import when
from console.places.place import Place, PlaceKind

_LATE_SECONDS = 60
_PLACE_KINDS: dict[PlaceKind, str] = {
    "address": "Known address",
    "estimated": "Estimated from the street's range",
    "crossing": "Crossing",
    "landmark": "Landmark",
    "coordinates": "Coordinates",
    "street": "Street",
}


def progress(call: Call) -> str:
    """Return a call's outcome, or `waiting`, or the status of each of its units."""
    if call.outcome or call.waiting:
        return call.outcome or "waiting"
    runs = (f"{run.sign} {STEPS[run.step]}" for run in call.active_runs)
    return ", ".join(runs) or "units clear"


def free_count(board: Board) -> str:
    return f"{len(board.free_units())} of {len(board.units)} units free" if board.units else ""


def hazard_line(call: Call) -> str:
    """Return a call's hazards as one warning, or nothing if it has none."""
    hazards = (hazard.rstrip(".") for hazard in call.hazards)
    return f"HAZARD: {'. '.join(hazards)}." if call.hazards else ""


def units_unchanged(call: Call) -> str:
    """Return the reminder that a new response does not change the units that were sent."""
    signs = [run.sign for run in call.active_runs]
    return f"Nothing changes for {wording.listing(signs)} until you say so." if signs else ""


def details_line(call: Call) -> str:
    """Return who called, their number and how many patients there are, as far as is known."""
    parts = (
        call.caller and f"caller {call.caller}",
        call.callback and f"callback {call.callback}",
        wording.counted(call.patients, "patient") if call.patients else "",
    )
    return " · ".join(filter(None, parts))


def place_line(place: Place) -> str:
    """Return what a location was found to be, as in `Known address: 12 OAK ST, zone 14`."""
    names = dict.fromkeys((place.name, place.address, place.town))
    where = ", ".join(filter(None, (*names, place.zone and zone_words(place.zone))))
    return f"{'MADE-UP TOWN. ' * place.made_up}{_PLACE_KINDS[place.kind]}: {where}"


def unit_state(unit: RosterUnit, board: Board) -> tuple[str, Moment]:
    """Return a unit's status in words, and the moment when that status began."""
    if jobs := board.jobs.get(unit.sign):
        run = jobs[0][1]
        return f"{STEPS[run.step]} {' + '.join(c.label for c, _ in jobs)}", run.times[run.step]
    return SERVICES[unit.service], unit.since


def unit_line(unit: RosterUnit, board: Board, now: Moment) -> str:
    state, since = unit_state(unit, board)
    where = unit.station if unit.sign in board.jobs else position_words(unit, now.at)
    parts = (unit.sign, kind_name(unit.kind), state, span(now.since(since)), where)
    return "  ".join(filter(None, parts))


def unit_data(unit: RosterUnit, board: Board) -> dict[str, object]:
    jobs = board.jobs.get(unit.sign, [])
    return {
        "unit": unit.sign,
        "kind": unit.kind,
        "station": unit.station,
        "status": jobs[0][1].step if jobs else "out" if unit.service == "out" else "available",
        "calls": [call.number for call, _ in jobs],
    }


def need_line(need: Need, ranking: Ranking | None) -> str:
    name = wording.sentence_case(wording.unit_phrase(need.unit._replace(otherwise=None)))
    if need.run:
        return f"{name}: {need.run.sign} {STEPS[need.run.step]}."
    signs = (_with_proximity(unit, ranking) for unit in need.free[:6])
    free = f"Free: {', '.join(signs)}." if need.free else ""
    others = ", ".join(f"{unit.sign} ({unit.kind})" for unit in need.others[:6])
    parts = (f"{name}:", "OWED." * need.owed, free, others and f"Also free: {others}.")
    return " ".join(filter(None, (*parts, need.shortage)))


def _with_proximity(unit: RosterUnit, ranking: Ranking | None) -> str:
    if ranking is None:
        return unit.sign
    proximity = ranking.of(unit)
    return f"{unit.sign} ({' · '.join(filter(None, (proximity.where.words, proximity.words)))})"


def _proximity_data(unit: RosterUnit, ranking: Ranking) -> dict[str, object]:
    where, miles, turn, _ = ranking.of(unit)
    rounded = None if miles is None else round(miles, 2)
    return {"unit": unit.sign, "from": where.words or None, "miles": rounded, "run_order": turn}


def need_data(need: Need, ranking: Ranking | None) -> dict[str, object]:
    proposed = [] if need.run else need.free
    return {
        "unit": wording.unit_name(need.unit),
        "sent": need.run.sign if need.run else None,
        "owed": need.owed,
        "proposed": [unit.sign for unit in proposed],
        "basis": ranking.basis(proposed) if ranking else None,
        "distances": [_proximity_data(unit, ranking) for unit in proposed] if ranking else [],
        "others": [unit.sign for unit in need.others],
        "als_for_bls": need.als_for_bls and not need.run,
        "shortage": need.shortage or None,
    }


def entry_line(entry: HistoryLine, now: datetime) -> str:
    """Return a line of a call's history, with the time of typing if it was entered late."""
    late = entry.typed.since(entry.happened) >= _LATE_SECONDS
    typed = f" (typed {when(entry.typed.at, now)})" if late else ""
    return f"{when(entry.happened.at, now)}{typed}  {entry.text}"
