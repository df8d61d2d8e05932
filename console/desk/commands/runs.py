"""Commands on a unit's run: sending, diverting, status, times, and lights and siren."""

from contextlib import suppress
from dataclasses import replace
from itertools import pairwise

from console.core.errors import ConsoleError
from console.core.responses import Lights
from console.core.wording import LIGHTS_WORDS, listing
from console.desk.commands.planning import (
    CommandContext,
    CommandPlan,
    PlannedEvent,
    UnfinishedError,
    first_word,
    on_call,
    required,
    set_service,
    with_reason,
)
from console.desk.outage import events
from console.desk.outage.call import STEPS, Call, Run
from console.desk.outage.needs import lights_and_departure
from console.desk.outage.text_limits import limited
from console.desk.outage.unit import RosterUnit, kind_name
from console.desk.times import read_past, when


def send(context: CommandContext, text: str) -> CommandPlan:
    """Plan sending one or more free units to a call."""
    signs, rest = first_word(text)
    units = [context.unit(sign) for sign in dict.fromkeys(signs.upper().split(","))]
    which, reason = first_word(rest)
    call = context.call(which)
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
    sign, rest = first_word(text)
    unit = context.unit(sign)
    which, reason = first_word(rest)
    call = context.call(which)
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
    return plan


def step(name: str, context: CommandContext, text: str) -> CommandPlan:
    """Plan recording that a unit has reached a step of its run, such as `enroute`."""
    unit = _only_unit(context, text, name)
    jobs = context.board.jobs.get(unit.sign, [])
    if len(jobs) != 1:
        trouble = "more than one call. Settle that with divert" if jobs else "no call. Send it"
        raise ConsoleError(f"{unit.sign} is on {trouble} first.")
    call, run = jobs[0]
    context.check_after(run.times["sent"], f"{unit.sign} was sent")
    said = f"{unit.sign} {STEPS[name]}, call {call.label}."
    if name in run.times and not context.late:
        first = when(run.times[name].at, context.now.at)
        return CommandPlan(f"{unit.sign} was already {STEPS[name]} at {first}.", call=call.number)
    passed = list(STEPS).index(run.step) > list(STEPS).index(name)
    change = on_call(
        call, events.RunTimed(said=said, unit=unit.sign, times={name: context.happened})
    )
    caution = f"Only the time is recorded: {unit.sign} stays {STEPS[run.step]}." if passed else ""
    return CommandPlan(said, [change], call.number, caution)


def clear(context: CommandContext, text: str) -> CommandPlan:
    """Plan making a unit available, taking it off its call."""
    return _release(context, _only_unit(context, text, "clear"), "free", "")


def out(context: CommandContext, text: str) -> CommandPlan:
    """Plan taking a unit out of service, and off its call."""
    sign, reason = first_word(text)
    return _release(context, context.unit(sign), "out", limited("reason", reason))


def times(context: CommandContext, text: str) -> CommandPlan:
    """Plan correcting a run's times, or entering a finished run from paper."""
    which, rest = first_word(text)
    call = context.call(which, closed_too=True)
    sign, rest = first_word(rest)
    run = call.run_of(sign.upper())
    sign, kind = (run.sign, run.kind) if run else context.unit(sign)[:2]
    words = rest.lower().split()
    if not words or len(words) % 2 or not STEPS.keys() >= set(words[::2]):
        raise UnfinishedError(f"Type steps with times, as in scene 14:09: {', '.join(STEPS)}.")
    given = {
        n: read_past(at, context.now.at) for n, at in zip(words[::2], words[1::2], strict=True)
    }
    if run is None and not {"sent", "clear"} <= given.keys():
        raise UnfinishedError(f"{sign} was never on this call, so give both sent and clear.")
    known = {name: moment.at for name, moment in run.times.items()} if run else {}
    every = [("received", call.received.at)]
    every += [(name, (known | given)[name]) for name in STEPS if name in known | given]
    for (first, start), (second, end) in pairwise(every):
        if (start - end).total_seconds() >= 60 and (first in given or second in given):
            raise ConsoleError(
                f"That puts {second} before {first}, at {when(start, context.now.at)}."
            )
    parts = [
        f"{STEPS[name]} {when(at, context.now.at)}"
        + (f" (was {when(known[name], context.now.at)})" if name in known else "")
        for name, at in given.items()
    ]
    said = f"{sign} on {call.label}: {', '.join(parts)}."
    lights, _ = lights_and_departure(kind, call, call.advice, context.board)
    timed = events.RunTimed(said=said, unit=sign, unit_kind=kind, lights=lights, times=given)
    return CommandPlan(said, [on_call(call, timed)], call.number)


def regrade(lights: Lights, context: CommandContext, text: str) -> CommandPlan:
    """Plan an upgrade to lights and siren, or a downgrade, for a call or one unit."""
    which, reason = first_word(text)
    jobs = context.board.jobs.get(which.upper())
    if jobs:
        call, named = jobs[0][0], None
        with suppress(ConsoleError):
            named = context.call(which)
        if named:
            raise ConsoleError(f"{which} is a unit and a call. For the call, type {named.number}.")
        target = jobs[0][1].sign
    else:
        call = context.call(which)
        target = f"call {call.label}"
    limited("reason", required(reason, "the reason"))
    verb = "Upgrade" if lights == "yes" else "Downgrade"
    said = with_reason(f"{verb} {target} to {LIGHTS_WORDS[lights]}", reason)
    changed = events.LightsChanged(said=said, lights=lights, reason=reason)
    if jobs:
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
    place = f" at {call.location}" if call.location else ""
    words = with_reason(f"{verb} {listing(phrases)} to {call.label}, {call.shown}{place}", reason)
    return CommandPlan(words, changes, call.number, " ".join(departures))


def _release(
    context: CommandContext, unit: RosterUnit, service: events.Service, reason: str
) -> CommandPlan:
    jobs = context.board.jobs.get(unit.sign, [])
    state = "out of service" if service == "out" else "clear and available"
    if not jobs and unit.service == service and not unit.disputed:
        return CommandPlan(f"{unit.sign} is already {state}.")
    said = with_reason(f"{unit.sign} {state}", reason)
    changes: list[PlannedEvent] = [set_service(context, unit, service)]
    for call, run in jobs:
        context.check_after(run.times[run.step], f"{unit.sign}'s last status")
        why = "out" if service == "out" else "clear"
        changes.append(on_call(call, events.UnitLeft(said=said, unit=unit.sign, why=why)))
    labels = listing(call.label for call, _ in jobs)
    words = f"{said} It leaves call {labels}, which stays open." if jobs else said
    return CommandPlan(words, changes, jobs[0][0].number if jobs else "")


def _only_unit(context: CommandContext, text: str, verb: str) -> RosterUnit:
    sign, rest = first_word(text)
    unit = context.unit(sign)
    if rest:
        raise ConsoleError(f"Only the call sign follows. A time goes first: at 14:02 {verb} {sign}")
    return unit
