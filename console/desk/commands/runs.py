"""Commands on a unit's run: sending, diverting, times, and lights and siren."""

from contextlib import suppress
from dataclasses import replace
from datetime import datetime
from functools import partial
from itertools import pairwise

from console.core.errors import ConsoleError
from console.core.responses import Lights
from console.core.wording import LIGHTS_WORDS, listing
from console.desk.commands import urgency
from console.desk.commands.call_signs import readings, take_unit, take_units
from console.desk.commands.planning import (
    CommandContext,
    CommandPlan,
    UnfinishedError,
    first_word,
    on_call,
    required,
    set_service,
    with_reason,
)
from console.desk.commands.positions import coverage_caution
from console.desk.commands.run_times import out_of_order, overlap
from console.desk.outage import events
from console.desk.outage.call import STEPS, Call, Run
from console.desk.outage.needs import lights_and_departure
from console.desk.outage.text_limits import limited
from console.desk.outage.unit import RosterUnit, kind_name, one_word
from console.desk.outage.words import hazard_line
from console.desk.times import take_time, when


def send(context: CommandContext, text: str) -> CommandPlan:
    """Plan sending one or more free units to a call."""
    units, rest = take_units(context.board, text, partial(_may_name_call, context))
    call, reason = _call_and_reason(context, units[-1], rest)
    for unit in units:
        on = [other.label for other, _ in context.board.jobs.get(unit.sign, ())]
        if call.label in on:
            raise ConsoleError(f"{unit.sign} is already on call {call.label}.")
        if on or unit.service != "free":
            state = f"busy on call {listing(on)}" if on else "out of service"
            raise ConsoleError(
                f"{unit.sign} is {state}. To send it anyway: divert {unit.sign} {call.label}"
            )
    return _assign(context, units, call, reason, "Send")


def divert(context: CommandContext, text: str) -> CommandPlan:
    """Plan sending a unit that is busy or out of service, taking it off any other call."""
    unit, rest = take_unit(context.board, text, partial(_may_name_call, context))
    if rest.startswith(","):
        raise ConsoleError("Divert one unit at a time.")
    call, reason = _call_and_reason(context, unit, rest)
    jobs = context.board.jobs.get(unit.sign, [])
    others = [other for other, _ in jobs if other.number != call.number]
    if len(others) == len(jobs):
        plan = _assign(context, [unit], call, reason, "Divert")
    elif others or unit.service != "free":
        plan = CommandPlan(f"Keep {unit.sign} on {call.label}.", call=call.number)
    else:
        raise ConsoleError(f"{unit.sign} is already on call {call.label}.")
    said = with_reason(f"Divert {unit.sign} to {call.label}", reason)
    left = events.UnitLeft(said=said, unit=unit.sign, why="diverted")
    plan.changes += [on_call(other, left) for other in others]
    plan.changes.append(set_service(context, unit, "free"))
    if others:
        plan.words += f" Call {listing(other.label for other in others)} loses it."
    if unit.service != "free":
        plan.words += f" {unit.sign} returns to service."
    plan.warn(*urgency.stripped(context, unit, call))
    plan.warn(*(out_of_order(context, run, "clear") for other, run in jobs if other in others))
    return plan


def times(context: CommandContext, text: str) -> CommandPlan:
    """Plan correcting a run's times, or entering a finished run from paper."""
    which, rest = first_word(text)
    call = context.call(which, closed_too=True)
    sign, kind, rest = _unit_of_run(context, call, rest)
    run, given = call.run_of(sign), _step_times(context, rest)
    if run is None and not {"sent", "clear"} <= given.keys():
        raise UnfinishedError(f"{sign} was never on this call, so give both sent and clear.")
    known = {name: moment.at for name, moment in run.times.items()} if run else {}
    every = [("received", call.received.at)]
    every += [(name, (known | given)[name]) for name in STEPS if name in known | given]
    for (first, start), (second, end) in pairwise(every):
        if (start - end).total_seconds() >= 60 and (first in given or second in given):
            refusal = f"That puts {second} before {first}, at {when(start, context.now.at)}."
            raise ConsoleError(" ".join((refusal, *context.time_questions(call.number))))
    parts = [
        f"{STEPS[name]} {when(at, context.now.at)}"
        + (f" (was {when(known[name], context.now.at)})" if name in known else "")
        for name, at in given.items()
    ]
    said = f"{sign} on {call.label}: {', '.join(parts)}."
    lights, _ = lights_and_departure(kind, call, call.advice, context.board)
    timed = events.RunTimed(said=said, unit=sign, unit_kind=kind, lights=lights, times=given)
    return CommandPlan(
        said, [on_call(call, timed)], call.number, overlap(context, sign, run, given)
    )


def regrade(lights: Lights, context: CommandContext, text: str) -> CommandPlan:
    """Plan an upgrade to lights and siren, or a downgrade, for a call or one unit."""
    board, (which, reason) = context.board, first_word(text)
    named = _named_call(context, which)
    if which.upper() in board.jobs and named and not named.outcome:
        raise ConsoleError(f"{which} is a unit and a call. For the call, type {named.number}.")
    is_unit = which.upper() in board.jobs or (not named and readings(board, text))
    if is_unit:
        unit, reason = take_unit(board, text)
        if unit.sign not in board.jobs:
            raise ConsoleError(f"{unit.sign} is on no call.")
        call, target = board.jobs[unit.sign][0][0], unit.sign
    else:
        call = context.call(which)
        target = f"call {call.label}"
    limited("reason", required(reason, "the reason"))
    verb = "Upgrade" if lights == "yes" else "Downgrade"
    said = with_reason(f"{verb} {target} to {LIGHTS_WORDS[lights]}", reason)
    changed = events.LightsChanged(said=said, lights=lights, reason=reason)
    if is_unit:
        changed.unit = target
    return CommandPlan(said, [on_call(call, changed)], call.number)


def why(context: CommandContext, text: str) -> CommandPlan:
    """Plan recording why units other than the recommended ones were sent."""
    which, reason = first_word(text)
    call = context.call(which, closed_too=True)
    signs = [run.sign for run in call.runs if run.departure and not run.reason]
    if not signs:
        raise ConsoleError(f"No unit on {call.label} lacks a reason. Use note for anything else.")
    limited("reason", required(reason, f"why {listing(signs)} went"))
    said = with_reason(f"Reason for sending {listing(signs)}", reason)
    explained = events.DepartureExplained(said=said, reason=reason)
    return CommandPlan(said, [on_call(call, explained)], call.number)


def _assign(
    context: CommandContext, units: list[RosterUnit], call: Call, reason: str, verb: str
) -> CommandPlan:
    context.check_after(call.received, "the call was received")
    limited("reason", reason)
    advice, changes, phrases, departures = context.advice_for(call), [], [], []
    trial = replace(call, runs=list(call.runs))
    for unit in units:
        lights, departure = lights_and_departure(unit.kind, trial, advice, context.board)
        trial.runs.append(Run("", unit.sign, unit.kind, lights, {"sent": context.now}))
        phrases.append(f"{unit.sign} ({kind_name(unit.kind)}, {LIGHTS_WORDS[lights]})")
        remark = ", not as recommended" if departure else ""
        sent = events.UnitSent(
            said=with_reason(f"{verb} {phrases[-1]}{remark}", reason),
            unit=unit.sign,
            unit_kind=unit.kind,
            lights=lights,
            departure=departure,
            reason=reason,
        )
        if advice and advice != call.advice:
            sent.advice = advice
        changes.append(on_call(call, sent))
        if departure:
            departures.append(f"Not the recommendation: {departure}.")
    if departures and not reason:
        departures.append(f"Give the reason after the number, or later with: why {call.label} …")
    words = with_reason(f"{verb} {listing(phrases)} to {urgency.described(call)}", reason)
    plan = CommandPlan(f"{words} {hazard_line(call)}".strip(), changes, call.number)
    plan.warn(urgency.passed_over(context, units, call), *departures)
    plan.warn(coverage := coverage_caution(context, units))
    # Nobody would keep the closest ambulance from an Echo or a Delta to cover a zone.
    plan.news = coverage if call.level in ("E", "D") else ""
    for unit in units if context.late else ():
        sent_at = {"sent": context.happened}
        plan.warn(overlap(context, unit.sign, None, sent_at, diverting=verb == "Divert"))
    return plan


def _named_call(context: CommandContext, word: str) -> Call | None:
    with suppress(ConsoleError):
        return context.call(word, closed_too=True) if word else None
    return None


def _may_name_call(context: CommandContext, rest: str) -> bool:
    return not rest or _named_call(context, first_word(rest)[0]) is not None


def _call_and_reason(context: CommandContext, unit: RosterUnit, text: str) -> tuple[Call, str]:
    """Return the call and the reason after a call sign, unless the number may be part of it."""
    which, reason = first_word(text)
    second = first_word(reason)[0]
    if which.isdigit() and not unit.sign[-1].isdigit() and any(map(str.isdigit, second)):
        # In `Medic 7 2`, the 7 is not the call just because the roster has a plain MEDIC.
        if context.board.find_unit(unit.sign + which):
            context.call(second)
        if second == reason or _named_call(context, second):
            raise ConsoleError(
                f"“{unit.sign} {which[:8]}” may be a call sign. To send {unit.sign} to call "
                f"{which[:8]}, type its number as {context.call(which).label}."
            )
    return context.call(which), reason


def _unit_of_run(context: CommandContext, call: Call, text: str) -> tuple[str, str, str]:
    """Return the sign and kind of the unit before the first step, and the text from that step."""
    words = text.split()
    count = next((n for n, word in enumerate(words) if n and word.lower() in STEPS), len(words))
    typed, rest = " ".join(words[:count]), " ".join(words[count:])
    # The unit may have left the roster since its run.
    if run := call.run_of(one_word(typed)):
        return run.sign, run.kind, rest
    unit, rest = take_unit(context.board, text, lambda after: after == rest)
    run = call.run_of(unit.sign)
    return unit.sign, run.kind if run else unit.kind, rest


def _step_times(context: CommandContext, text: str) -> dict[str, datetime]:
    given: dict[str, datetime] = {}
    while text or not given:
        name, text = first_word(text)
        time, text = take_time(text)
        if name.lower() not in STEPS or not time:
            raise UnfinishedError(f"Type steps with times, as in scene 14:09: {', '.join(STEPS)}.")
        given[name.lower()] = context.read_time(time)
    return given
