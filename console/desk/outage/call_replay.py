"""A call's state, from its events. The same events give the same call on every desk."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from typing import Any, Final

from console.core.responses import Lights
from console.core.wording import LIGHTS_WORDS
from console.desk.outage.advice import Advice
from console.desk.outage.call import STEPS, Call, HistoryLine, Run
from console.desk.outage.call_numbers import short_number
from console.desk.outage.concurrent_edits import ENDINGS, ConcurrentEdits
from console.desk.outage.moment import Moment
from console.desk.subjects import CALL
from console.journal.events import Event

# What an event from a damaged file, or from another version, can raise.
ODD: Final = (ValueError, LookupError, TypeError, AttributeError, OverflowError, RecursionError)
_UNKNOWN = "An entry that this console cannot read."

Data = Mapping[str, Any]


def replay_call(events: Sequence[Event]) -> Call | None:
    """None until the event that opened it has arrived."""
    try:
        opening = next(event for event in events if event.kind == "call.opened")
        number = opening.subject.removeprefix(CALL)
        short_number(number)
        call = Call(number, opening.desk, Moment.of(opening), Moment.of(opening, opening.typed))
    except (StopIteration, *ODD):
        return None
    undone: dict[str, Event] = {}
    readable = []
    for event in events:
        with suppress(*ODD):
            undone |= dict.fromkeys(event.data.get("undoes", ()), event)
            readable.append(event)
    branches = ConcurrentEdits(events, [event for event in readable if event.id not in undone])
    for event in events:
        try:
            data, moment = event.data, Moment.of(event)
            if event.id not in undone or event is opening:
                _apply(call, event, data, moment, branches)
            typed = moment if event.typed == event.happened else Moment.of(event, event.typed)
            call.history.append(HistoryLine(moment, typed, event.desk, str(data["said"])))
        except ODD:
            call.history.append(HistoryLine(call.received, call.typed, str(event.desk), _UNKNOWN))
    # A unit that another desk sent meanwhile keeps the call alive.
    if opening.id in undone and not call.active_runs:
        call.outcome, call.disposition = "void", "Entered in error"
    call.clashes = list(dict.fromkeys(branches.clashes()))
    return call


def _apply(call: Call, event: Event, data: Data, moment: Moment, branches: ConcurrentEdits) -> None:
    if "advice" in data:
        call.advice = Advice.from_data(data["advice"]) if data["advice"] else None
        call.first_advice = call.first_advice or call.advice
    for name in ("draft", "code", "call_type", "location", "callback", "cad_number"):
        if name in data:
            setattr(call, name, str(data[name]))
    if "facts" in data:
        call.facts = {str(name): str(value) for name, value in data["facts"].items()}
    if data.get("note"):
        call.notes.append(str(data["note"]))
    if "received" in data:
        call.received = Moment.of(event, data["received"])
    # Closing a call that the CAD has taken over only clears the board.
    if call.keyed and event.kind not in (*ENDINGS, "call.settled", "call.undone"):
        call.keyed, call.stale = False, True
    if event.kind in ENDINGS:
        _end(call, event, data, moment, branches)
    elif event.kind == "call.reopened":
        call.outcome, call.ended, call.disposition = "", None, ""
    elif event.kind == "call.keyed":
        call.keyed, call.stale = bool(data["keyed"]), False
    else:
        _apply_to_runs(call, event, data, moment)


def _apply_to_runs(call: Call, event: Event, data: Data, moment: Moment) -> None:
    run = call.run_of(data["unit"]) if "unit" in data else None
    if event.kind == "call.sent" and (run is None or run.ended):
        run = Run(event.id, str(data["unit"]), str(data["unit_kind"]), _lights(data), {})
        run.times["sent"] = moment
        run.departure, run.reason = str(data["departure"]), str(data["reason"])
        call.runs.append(run)
    elif event.kind == "call.timed":
        times = {
            step: Moment.of(event, data["times"][step]) for step in STEPS & data["times"].keys()
        }
        if run is None and {"sent", "clear"} <= times.keys():
            run = Run(event.id, str(data["unit"]), str(data["unit_kind"]), _lights(data), {})
            call.runs.append(run)
        if run:
            run.times |= times
            run.ended = run.ended or ("clear" if "clear" in times else "")
    elif event.kind == "call.left" and run and not run.ended:
        run.times["clear"], run.ended = moment, str(data["why"])
    elif event.kind == "call.regraded":
        lights = _lights(data)
        call.lights = call.lights if "unit" in data else lights
        for each in call.active_runs:
            if each.lights != lights and data.get("unit") in (None, each.sign):
                each.lights, each.regraded = lights, "upgraded" if lights == "yes" else "downgraded"
    elif event.kind == "call.explained":
        for each in call.runs:
            each.reason = each.reason or (str(data["reason"]) if each.departure else "")
    elif event.kind == "call.coded" and data.get("reason"):
        # The new code brings its own lights.
        call.lights = None


def _end(call: Call, event: Event, data: Data, moment: Moment, branches: ConcurrentEdits) -> None:
    canceled = event.kind == "call.canceled"
    for run in call.active_runs:
        if branches.knew(event, run.id) or not branches.overtaken(event):
            run.times["clear"], run.ended = moment, "canceled" if canceled else "closed"
    if not branches.overtaken(event):
        call.outcome = "canceled" if canceled else "closed"
        call.ended, call.disposition = moment, str(data["reason"])


def _lights(data: Data) -> Lights:
    if data["lights"] not in LIGHTS_WORDS:
        raise ValueError("unknown lights")
    lights: Lights = data["lights"]
    return lights
