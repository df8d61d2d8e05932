"""Commands on units at work: sending, diverting, status, and lights and siren."""

from contextlib import suppress
from dataclasses import replace
from itertools import pairwise

from console.core.errors import ConsoleError
from console.core.responses import Lights
from console.core.wording import LIGHTS_WORDS, listing
from console.desk.orders.order import (
    Change,
    Order,
    Scene,
    UnfinishedError,
    because,
    first_word,
    needed,
    on_call,
    put,
)
from console.desk.outage.call import STEPS, Call, Run
from console.desk.outage.limits import limited
from console.desk.outage.needs import fit
from console.desk.outage.unit import RosterUnit, Service, kind_name
from console.desk.times import read_past, when
from console.journal.events import stamp


def send(scene: Scene, text: str) -> Order:
    signs, rest = first_word(text)
    units = [scene.unit(sign) for sign in dict.fromkeys(signs.upper().split(","))]
    which, reason = first_word(rest)
    call = scene.call(which)
    for unit in units:
        on = [other.label for other, _ in scene.board.jobs.get(unit.sign, ())]
        if call.label in on:
            raise ConsoleError(f"{unit.sign} is already on call {call.label}.")
        if on or unit.service != "free":
            state = f"busy on call {listing(on)}" if on else "out of service"
            raise ConsoleError(
                f"{unit.sign} is {state}. To send it anyway: divert {unit.sign} {call.label}"
            )
    return _assign(scene, units, call, reason, "Send")


def divert(scene: Scene, text: str) -> Order:
    sign, rest = first_word(text)
    unit = scene.unit(sign)
    which, reason = first_word(rest)
    call = scene.call(which)
    jobs = scene.board.jobs.get(unit.sign, [])
    others = [other for other, _ in jobs if other.number != call.number]
    if len(others) == len(jobs):
        order = _assign(scene, [unit], call, reason, "Divert")
    elif others or unit.service != "free":
        order = Order(f"Keep {unit.sign} on {call.label}.", call=call.number)
    else:
        raise ConsoleError(f"{unit.sign} is already on call {call.label}.")
    said = because(f"Divert {unit.sign} to {call.label}", reason)
    order.changes += [
        on_call(each, "left", said, unit=unit.sign, why="diverted") for each in others
    ]
    order.changes.append(put(scene, unit, "free"))
    if others:
        order.words += f" Call {listing(each.label for each in others)} loses it."
    if unit.service != "free":
        order.words += f" {unit.sign} returns to service."
    return order


def step(name: str, scene: Scene, text: str) -> Order:
    unit = _only_unit(scene, text, name)
    jobs = scene.board.jobs.get(unit.sign, [])
    if len(jobs) != 1:
        trouble = "more than one call. Settle that with divert" if jobs else "no call. Send it"
        raise ConsoleError(f"{unit.sign} is on {trouble} first.")
    call, run = jobs[0]
    scene.check_after(run.times["sent"], f"{unit.sign} was sent")
    said = f"{unit.sign} {STEPS[name]}, call {call.label}."
    if name in run.times and not scene.late:
        first = when(run.times[name].at, scene.now.at)
        return Order(f"{unit.sign} was already {STEPS[name]} at {first}.", call=call.number)
    passed = list(STEPS).index(run.step) > list(STEPS).index(name)
    change = on_call(call, "timed", said, unit=unit.sign, times={name: stamp(scene.happened)})
    caution = f"Only the time is recorded: {unit.sign} stays {STEPS[run.step]}." * passed
    return Order(said, [change], call.number, caution)


def clear(scene: Scene, text: str) -> Order:
    return _release(scene, _only_unit(scene, text, "clear"), "free", "")


def out(scene: Scene, text: str) -> Order:
    sign, reason = first_word(text)
    return _release(scene, scene.unit(sign), "out", limited("reason", reason))


def times(scene: Scene, text: str) -> Order:
    """Correct a run's times, or enter a finished run from paper without touching the board."""
    which, rest = first_word(text)
    call = scene.call(which, closed_too=True)
    sign, rest = first_word(rest)
    run = call.run_of(sign.upper())
    sign, kind = (run.sign, run.kind) if run else scene.unit(sign)[:2]
    words = rest.lower().split()
    if not words or len(words) % 2 or not STEPS.keys() >= set(words[::2]):
        raise UnfinishedError(f"Type steps with times, as in scene 14:09: {', '.join(STEPS)}.")
    given = {n: read_past(at, scene.now.at) for n, at in zip(words[::2], words[1::2], strict=True)}
    if run is None and not {"sent", "clear"} <= given.keys():
        raise UnfinishedError(f"{sign} was never on this call, so give both sent and clear.")
    known = {name: moment.at for name, moment in run.times.items()} if run else {}
    every = [("received", call.received.at)]
    every += [(name, (known | given)[name]) for name in STEPS if name in known | given]
    for (first, start), (second, end) in pairwise(every):
        if (start - end).total_seconds() >= 60 and (first in given or second in given):
            raise ConsoleError(
                f"That puts {second} before {first}, at {when(start, scene.now.at)}."
            )
    parts = [
        f"{STEPS[name]} {when(at, scene.now.at)}"
        + (f" (was {when(known[name], scene.now.at)})" if name in known else "")
        for name, at in given.items()
    ]
    said = f"{sign} on {call.label}: {', '.join(parts)}."
    lights, _ = fit(kind, call, call.advice, scene.board)
    stamps = {name: stamp(at) for name, at in given.items()}
    change = on_call(call, "timed", said, unit=sign, unit_kind=kind, lights=lights, times=stamps)
    return Order(said, [change], call.number)


def regrade(lights: Lights, scene: Scene, text: str) -> Order:
    which, reason = first_word(text)
    jobs = scene.board.jobs.get(which.upper())
    if jobs:
        call, named = jobs[0][0], None
        with suppress(ConsoleError):
            named = scene.call(which)
        if named:
            raise ConsoleError(f"{which} is a unit and a call. For the call, type {named.number}.")
        target, only = jobs[0][1].sign, {"unit": jobs[0][1].sign}
    else:
        call = scene.call(which)
        target, only = f"call {call.label}", {}
    limited("reason", needed(reason, "the reason"))
    verb = "Upgrade" if lights == "yes" else "Downgrade"
    said = because(f"{verb} {target} to {LIGHTS_WORDS[lights]}", reason)
    change = on_call(call, "regraded", said, lights=lights, reason=reason, **only)
    return Order(said, [change], call.number)


def why(scene: Scene, text: str) -> Order:
    which, reason = first_word(text)
    call = scene.call(which, closed_too=True)
    signs = [run.sign for run in call.runs if run.departure and not run.reason]
    if not signs:
        raise ConsoleError(f"No unit on {call.label} lacks a reason. Use note for anything else.")
    limited("reason", needed(reason, f"why {listing(signs)} went"))
    said = because(f"Reason for sending {listing(signs)}", reason)
    return Order(said, [on_call(call, "explained", said, reason=reason)], call.number)


def _assign(scene: Scene, units: list[RosterUnit], call: Call, reason: str, verb: str) -> Order:
    scene.check_after(call.received, "the call was received")
    limited("reason", reason)
    advice, changes, phrases, departures = scene.advice_for(call), [], [], []
    trial = replace(call, runs=list(call.runs))
    for unit in units:
        lights, departure = fit(unit.kind, trial, advice, scene.board)
        trial.runs.append(Run("", unit.sign, unit.kind, lights, {"sent": scene.now}))
        phrases.append(f"{unit.sign} ({kind_name(unit.kind)}, {LIGHTS_WORDS[lights]})")
        said = because(f"{verb} {phrases[-1]}{', not as recommended' * bool(departure)}", reason)
        run = {"unit": unit.sign, "unit_kind": unit.kind, "lights": lights, "reason": reason}
        basis = {"advice": advice.to_data()} if advice and advice != call.advice else {}
        changes.append(on_call(call, "sent", said, departure=departure, **run, **basis))
        departures += [f"Not the recommendation: {departure}."] * bool(departure)
    if departures and not reason:
        departures.append(f"Give the reason after the number, or later with: why {call.label} …")
    place = f" at {call.location}" if call.location else ""
    words = because(f"{verb} {listing(phrases)} to {call.label}, {call.shown}{place}", reason)
    return Order(words, changes, call.number, " ".join(departures))


def _release(scene: Scene, unit: RosterUnit, service: Service, reason: str) -> Order:
    jobs = scene.board.jobs.get(unit.sign, [])
    state = "out of service" if service == "out" else "clear and available"
    if not jobs and unit.service == service and not unit.disputed:
        return Order(f"{unit.sign} is already {state}.")
    said = because(f"{unit.sign} {state}", reason)
    changes: list[Change] = [put(scene, unit, service)]
    for call, run in jobs:
        scene.check_after(run.times[run.step], f"{unit.sign}'s last status")
        why = "out" if service == "out" else "clear"
        changes.append(on_call(call, "left", said, unit=unit.sign, why=why))
    labels = listing(call.label for call, _ in jobs)
    words = f"{said} It leaves call {labels}, which stays open." if jobs else said
    return Order(words, changes, jobs[0][0].number if jobs else "")


def _only_unit(scene: Scene, text: str, verb: str) -> RosterUnit:
    sign, rest = first_word(text)
    unit = scene.unit(sign)
    if rest:
        raise ConsoleError(f"Only the call sign follows. A time goes first: at 14:02 {verb} {sign}")
    return unit
