"""Judging what was done for an exercise's call, allowing for the units that were free."""

from collections.abc import Collection, Sequence

from console.core import wording
from console.core.responses import Lights, Unit
from console.desk.outage.call import Call
from console.training.grading import RIGHT, Grade, alike, gravest, judge_units, serves
from console.training.question_bank import TrainingQuestion

_KINDS = {
    "als": Unit("ambulance", "als"),
    "bls": Unit("ambulance", "bls"),
    "first_responder": Unit("first_responder"),
    "aed": Unit("aed"),
}


def sent_words(call: Call | None) -> str:
    if call is None:
        return "never logged"
    sent = [
        f"{run.sign}, {wording.unit_name(_unit(run.kind))}"
        + f", {wording.LIGHTS_WORDS[run.lights]}" * (run.lights != "not_stated")
        for run in call.runs
    ]
    closed = "closed with no unit" + f": {call.disposition}" * bool(call.disposition)
    return "; ".join(sent) or (closed if call.outcome else "logged, and left waiting")


def owed(case: TrainingQuestion, call: Call, kind: str) -> bool:
    """Whether the call requires such a unit, and has had nothing like it."""
    unit = _unit(kind)
    required = any(want.need == "required" and serves(want, unit) for want in case.answer.units)
    return required and not any(alike(unit, _unit(run.kind)) for run in call.runs)


def judge_call(
    case: TrainingQuestion, call: Call | None, free: Sequence[str], roster: Collection[str]
) -> Grade:
    """`free` and `roster` are kinds of unit."""
    if call is None:
        return Grade("under", "The caller got no answer.")
    mark = _judge(case, call, free, {kind.casefold() for kind in roster if kind not in _KINDS})
    miscoded = call.code != str(case.code)
    return gravest([mark, Grade("right", f"It was logged as {call.shown}." * miscoded)])


def _judge(
    case: TrainingQuestion, call: Call, free: Sequence[str], own_kinds: Collection[str]
) -> Grade:
    response = case.answer.response
    if response is None:
        return Grade("right", "The supervisor decides, so any response stands.")
    sent = [_unit(run.kind, run.lights) for run in call.runs]
    if response.refer and not sent:
        return RIGHT if call.outcome else Grade("under", "It was never handed off and closed.")
    wanted = [unit._replace(need="required") if response.refer else unit for unit in response.units]
    if not sent and call.outcome and any(unit.need == "required" for unit in wanted):
        return Grade("under", "It was closed with no help sent.")
    by_hand = [u for u in wanted if u.role == "other" and u.name.casefold() not in own_kinds]
    if by_hand and not sent:
        return judge_units(by_hand, ())
    wanted, shortages = _within_reach(
        [unit for unit in wanted if unit not in by_hand], [*sent, *map(_unit, free)]
    )
    # No roster can hold such a plan, so any units may be the ones that it means.
    wanted += [unit._replace(need="optional") for unit in sent if by_hand]
    return gravest([judge_units(wanted, sent), *shortages])


def _within_reach(wanted: list[Unit], pool: list[Unit]) -> tuple[list[Unit], list[Grade]]:
    """Where none is free, the fallback is wanted. With no fallback, a like unit is allowed."""
    reachable, shortages = [], []
    for unit in sorted(wanted, key=lambda unit: unit.care == "als_or_bls"):
        choices = [unit, unit.otherwise] if isinstance(unit.otherwise, Unit) else [unit]
        found = [(each, got) for each in choices for got in pool if serves(each, got)]
        if found:
            pool.remove(found[0][1])
            reachable.append(found[0][0]._replace(need=unit.need))
        else:
            reachable.append(unit._replace(care=None, need="optional") if unit.goes else unit)
        if unit.goes and not (found and found[0][0] is unit):
            shortages.append(Grade("right", f"No {wording.unit_name(unit)} was free."))
    return reachable, shortages


def _unit(kind: str, lights: Lights = "not_stated") -> Unit:
    return _KINDS.get(kind, Unit("other", name=kind))._replace(lights=lights)
