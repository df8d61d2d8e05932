"""Rebuilding a call from its events. The same events give the same call on every desk."""

from collections.abc import Sequence

from console.desk.outage import events as kinds
from console.desk.outage.call import STEPS, Call, HistoryLine, Hold, Outcome, Run, is_graver
from console.desk.outage.call_facts import without_place_facts
from console.desk.outage.call_numbers import is_call_number
from console.desk.outage.clock_changes import Moment
from console.desk.outage.concurrent_edits import ConcurrentEdits
from console.desk.subjects import CALL
from console.journal.bodies import read_stamp
from console.journal.events import Event

# Any other event changes what the CAD should hold. Ending a call only clears this board.
_LEAVES_KEYED = (kinds.CallEnded, kinds.ClashSettled, kinds.CommandUndone)


def replay_call(events: Sequence[Event]) -> Call | None:
    """Return the call that these events describe, or None if its opening has not arrived."""
    read = [(event, kinds.read_call_event(event)) for event in events]
    opening = next((pair for pair in read if pair[0].kind == kinds.CallOpened.kind), None)
    if opening is None or (call := _new_call(*opening)) is None:
        return None
    undone = {id for _, body in read if isinstance(body, kinds.CommandUndone) for id in body.undoes}
    edits = ConcurrentEdits(events, [pair for pair in read if pair[0].id not in undone])
    for event, body in read:
        if times := _times(event, body):
            if event.id not in undone or event is opening[0]:
                _apply(call, event, body, times[0], edits)
            line = HistoryLine(*times, event.desk, body.said)
        else:
            line = HistoryLine(call.received, call.typed, event.desk, kinds.UnknownEvent().said)
        call.history.append(line)
    # A unit that another desk sent meanwhile keeps the call open.
    if opening[0].id in undone and not call.active_runs:
        call.outcome, call.disposition = "void", "Entered in error"
    call.clashes = list(dict.fromkeys(edits.clashes()))
    return call


def _new_call(opening: Event, body: kinds.CallEvent) -> Call | None:
    number, times = opening.subject.removeprefix(CALL), _times(opening, body)
    return Call(number, opening.desk, *times) if times and is_call_number(number) else None


def _times(event: Event, body: kinds.CallEvent) -> tuple[Moment, Moment] | None:
    """Return when an event happened and when it was typed, or None if either is damaged."""
    try:
        happened = read_stamp(event.happened)
        typed = happened if event.typed == event.happened else read_stamp(event.typed)
    except ValueError:
        return None
    moment = Moment(happened, event.journal_id, body.lag)
    return moment, moment._replace(at=typed)


def _apply(
    call: Call, event: Event, body: kinds.CallEvent, moment: Moment, edits: ConcurrentEdits
) -> None:
    if "advice" in body.model_fields_set:
        call.advice, call.first_advice = body.advice, call.first_advice or body.advice
        # Sending a unit by a typed command does not show that the new response was read.
        if not (call.acknowledged and isinstance(body, kinds.UnitSent)):
            call.acknowledged = body.advice
    if call.keyed and not isinstance(body, _LEAVES_KEYED):
        call.keyed, call.stale = False, True
    match body:
        case kinds.CallOpened():
            call.draft = body.draft or call.draft
            _set_details(call, body, moment)
        case kinds.CallCoded():
            _recode(call, body, moment)
        case kinds.CallCorrected() | kinds.UnknownEvent():
            _set_details(call, body, moment)
        case kinds.CallNoted():
            call.notes.append(body.note)
        case kinds.HazardNoted():
            call.hazards = [*dict.fromkeys([*call.hazards, body.hazard])] if body.hazard else []
        case kinds.CallHeld():
            told = body.referred_to is not None
            call.hold = Hold(body.reason, body.referred_to, body.mode, told, moment, body.interval)
        case kinds.CallerContacted() if call.hold:
            call.hold = call.hold._replace(told=True, contact=moment, interval=body.interval)
        case kinds.CallResumed():
            call.hold = None
        case kinds.EnoughSent():
            call.enough = True
        case kinds.UnitChecked() if run := call.run_of(body.unit):
            run.checked = moment
        case kinds.UnitSent():
            _start_run(call, event.id, body, moment)
        case kinds.RunTimed():
            _record_times(call, event.id, body, moment)
        case kinds.UnitLeft():
            if (run := call.run_of(body.unit)) and not run.ended:
                run.times["clear"], run.ended = moment, body.why
                # A call that loses a unit which it was counting on needs another.
                call.enough = call.enough and run.serves
        case kinds.LightsChanged():
            _change_lights(call, body)
        case kinds.DepartureExplained():
            for run in call.runs:
                run.reason = run.reason or (body.reason if run.departure else "")
        case kinds.CallEnded():
            _end(call, event, body, moment, edits)
        case kinds.CallReopened():
            call.outcome, call.ended, call.disposition = "", None, ""
            call.merged_into = ""
        case kinds.CallKeyed():
            call.keyed, call.stale = body.keyed, False
            if body.cad_number is not None:
                call.cad_number = body.cad_number


def _recode(call: Call, body: kinds.CallCoded, moment: Moment) -> None:
    level, facts, sources = call.level, call.facts, call.fact_sources
    _set_details(call, body, moment)
    changed = {name for name, value in call.facts.items() if facts.get(name) != value}
    call.overruled |= (changed | sources.keys()) - call.fact_sources.keys()
    if body.reason:
        # The new code brings its own lights.
        call.lights = None
    if is_graver(call.level, level):
        call.hold, call.enough = None, False


def _set_details(call: Call, body: kinds.DetailsEvent, moment: Moment) -> None:
    call.code = call.code if body.code is None else body.code
    call.call_type = call.call_type if body.call_type is None else body.call_type
    _set_facts(call, body)
    if body.location is not None:
        call.location, call.place = body.location, body.place
    call.callback = call.callback if body.callback is None else body.callback
    call.caller = call.caller if body.caller is None else body.caller
    call.patients = call.patients if body.patients is None else body.patients
    if body.received:
        call.received = moment._replace(at=body.received)
    if body.note:
        call.notes.append(body.note)


def _set_facts(call: Call, body: kinds.DetailsEvent) -> None:
    facts, sources = call.facts if body.facts is None else body.facts, call.fact_sources
    if body.facts is None and body.location is not None:
        # An older desk moved the call, so what its old place settled no longer holds.
        facts = without_place_facts(facts, sources)
    unchanged = {n: source for n, source in sources.items() if facts.get(n) == call.facts.get(n)}
    call.facts = facts
    call.fact_sources = unchanged if body.fact_sources is None else body.fact_sources


def _start_run(call: Call, run_id: str, body: kinds.UnitSent, moment: Moment) -> None:
    earlier = call.run_of(body.unit)
    if earlier is None or earlier.ended:
        run = Run(run_id, body.unit, body.unit_kind, body.lights, {"sent": moment})
        run.departure, run.reason = body.departure, body.reason
        call.hold = None
        call.runs.append(run)


def _record_times(call: Call, run_id: str, body: kinds.RunTimed, moment: Moment) -> None:
    times = {step: moment._replace(at=at) for step, at in body.times.items() if step in STEPS}
    run = call.run_of(body.unit)
    if run is None and {"sent", "clear"} <= times.keys():
        run = Run(run_id, body.unit, body.unit_kind, body.lights, {})
        call.runs.append(run)
    if run:
        run.times |= times
        run.destination = body.destination or run.destination
        run.ended = run.ended or ("clear" if "clear" in times else "")


def _change_lights(call: Call, body: kinds.LightsChanged) -> None:
    if body.unit is None:
        call.lights = body.lights
        call.hold = None if body.lights == "yes" else call.hold
    for run in call.active_runs:
        if run.lights != body.lights and body.unit in (None, run.sign):
            run.lights = body.lights
            run.regraded = "upgraded" if body.lights == "yes" else "downgraded"


def _end(
    call: Call, event: Event, body: kinds.CallEnded, moment: Moment, edits: ConcurrentEdits
) -> None:
    outcome: Outcome = "canceled" if isinstance(body, kinds.CallCanceled) else "closed"
    overridden = edits.overrides_ending(event)
    for run in call.active_runs:
        if edits.had_seen(event, run.id) or not overridden:
            run.times["clear"], run.ended = moment, outcome
    if not overridden:
        call.outcome, call.ended, call.disposition = outcome, moment, body.reason
        call.merged_into = body.merged_into if isinstance(body, kinds.CallCanceled) else ""
