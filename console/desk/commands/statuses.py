"""Commands on a unit's status: the steps of its run, its destination, checks, clear and out."""

from dataclasses import replace

from console.core.errors import ConsoleError
from console.core.wording import listing
from console.desk.commands.call_signs import is_empty, take_unit, take_units
from console.desk.commands.planning import (
    CommandContext,
    CommandPlan,
    first_word,
    on_call,
    required,
    set_service,
    with_reason,
    without_to_or_at,
)
from console.desk.commands.positions import offer_hospitals
from console.desk.commands.run_times import late_overlap, out_of_order
from console.desk.commands.urgency import offer_next
from console.desk.outage import events
from console.desk.outage.call import STEPS, Call, Run
from console.desk.outage.marks import run_words
from console.desk.outage.text_limits import limited
from console.desk.outage.unit import RosterUnit
from console.desk.outage.words import hazard_line
from console.desk.times import read_time_of_day, take_time, when

WITH_DESTINATION = ("transport", "hospital")


def step(name: str, context: CommandContext, text: str) -> CommandPlan:
    """Plan recording that units have reached a step of their runs, such as `enroute`."""
    if name in WITH_DESTINATION:
        units, rest = take_units(context.board, text)
        place = _destination(context, rest, name)
    else:
        units, place = _only_units(context, text, "stage" if name == "staged" else name), ""
    return _joined([_step(context, unit, name, place) for unit in units])


def destination(context: CommandContext, text: str) -> CommandPlan:
    """Plan giving or correcting where a unit took its patient, even after the run has ended."""
    which, rest = first_word(text)
    call = context.call(which, closed_too=True)
    unit, rest = take_unit(context.board, rest, bool)
    if (run := call.run_of(unit.sign)) is None:
        raise ConsoleError(f"{unit.sign} was never on call {call.label}.")
    return _redirect(call, run, limited("destination", required(rest, "the destination")))


def check(context: CommandContext, text: str) -> CommandPlan:
    """Plan recording that a dispatcher checked on units, which restarts their timers."""
    units, heard = take_units(context.board, text)
    plans = []
    for unit in units:
        call, run = _job(context, unit)
        context.check_after(run.times["sent"], f"{unit.sign} was sent")
        about = f"Checked on {unit.sign}, {run_words(run)}, call {call.label}"
        said = with_reason(about, limited("reason", heard))
        checked = events.UnitChecked(said=said, unit=unit.sign)
        plans.append(CommandPlan(said, [on_call(call, checked)], call.number))
    return _joined(plans)


def clear(context: CommandContext, text: str) -> CommandPlan:
    """Plan making units available, and offer the most urgent call that one could serve."""
    units = _only_units(context, text, "clear")
    plan = _joined([_release(context, unit, "free", "") for unit in units])
    offer_next(context, plan, units)
    return plan


def out(context: CommandContext, text: str) -> CommandPlan:
    """Plan taking units out of service, and off their calls."""
    units, reason = take_units(context.board, text)
    return _joined([_release(context, unit, "out", limited("reason", reason)) for unit in units])


def _step(context: CommandContext, unit: RosterUnit, name: str, place: str) -> CommandPlan:
    call, run = _job(context, unit)
    context.check_after(run.times["sent"], f"{unit.sign} was sent")
    if name in run.times and not context.late:
        if place and place != run.destination:
            return _redirect(call, run, place)
        first = when(run.times[name].at, context.now.at)
        return CommandPlan(f"{unit.sign} was already {STEPS[name]} at {first}.", call=call.number)
    where = (f" to {place}" if name == "transport" else f" ({place})") if place else ""
    said = f"{unit.sign} {STEPS[name]}{where}, call {call.label}."
    timed = events.RunTimed(said=said, unit=unit.sign, times={name: context.happened})
    if place:
        timed.destination = place
    plan = CommandPlan(said, [on_call(call, timed)], call.number)
    if name == "transport" and not (place or run.destination):
        offer_hospitals(context, plan, call)
    if call.hazards and name in ("enroute", "scene"):
        plan.words += f" {hazard_line(call)}"
    if list(STEPS).index(run.step) > list(STEPS).index(name):
        stays = f"Only the time is recorded: {unit.sign} stays {STEPS[run.step]}."
        # Filling in an earlier step from paper is ordinary.
        if context.late:
            plan.words += f" {stays}"
        else:
            plan.warn(stays)
    plan.warn(out_of_order(context, run, name), late_overlap(context, run, name))
    if place.upper() in (call.label, call.label.rpartition("-")[2]):
        plan.warn(f"{place} is the number of its call, and is taken as the destination.")
    return plan


def _redirect(call: Call, run: Run, place: str) -> CommandPlan:
    was = f" (was {run.destination})" if run.destination else ""
    said = f"Destination of {run.sign} on {call.label}: {place}{was}."
    timed = events.RunTimed(said=said, unit=run.sign, times={}, destination=place)
    return CommandPlan(said, [on_call(call, timed)], call.number)


def _destination(context: CommandContext, text: str, verb: str) -> str:
    """Return a typed destination, and refuse a time or a call sign that stands in its place."""
    words = text.split()
    for index, word in enumerate(words):
        time, after = take_time(" ".join(words[index:]))
        # Hospitals have numbers too, as in Mercy 210.
        is_marked = not time.isdigit() or words[index - 1 : index] == ["at"] or len(text) == 4
        if is_marked and not after and word[0].isdigit() and read_time_of_day(time):
            raise ConsoleError(f"A time goes first: at {time} {verb} UNIT")
    if not text.isdigit() and (other := context.board.find_unit(text)):
        raise ConsoleError(f"{other.sign} is a unit. Put a comma between call signs.")
    return limited("destination", without_to_or_at(text))


def _job(context: CommandContext, unit: RosterUnit) -> tuple[Call, Run]:
    jobs = context.board.jobs.get(unit.sign, [])
    if len(jobs) != 1:
        trouble = "more than one call. Settle that with divert" if jobs else "no call. Send it"
        raise ConsoleError(f"{unit.sign} is on {trouble} first.")
    return jobs[0]


def _release(
    context: CommandContext, unit: RosterUnit, service: events.Service, reason: str
) -> CommandPlan:
    jobs = context.board.jobs.get(unit.sign, [])
    state = "out of service" if service == "out" else "clear and available"
    if not jobs and unit.service == service and not unit.disputed:
        return CommandPlan(f"{unit.sign} is already {state}.")
    said = with_reason(f"{unit.sign} {state}", reason)
    labels = listing(call.label for call, _ in jobs)
    words = f"{said} It leaves call {labels}, which stays open." if jobs else said
    number = jobs[0][0].number if jobs else ""
    plan = CommandPlan(words, [set_service(context, unit, service)], number)
    for call, run in jobs:
        context.check_after(run.times[run.step], f"{unit.sign}'s last status")
        why = "out" if service == "out" else "clear"
        plan.changes.append(on_call(call, events.UnitLeft(said=said, unit=unit.sign, why=why)))
        plan.warn(late_overlap(context, run, "clear"))
    return plan


def _only_units(context: CommandContext, text: str, verb: str) -> list[RosterUnit]:
    units, rest = take_units(context.board, text, is_empty)
    if rest:
        raise ConsoleError(
            "Only call signs follow, with commas between them. "
            f"A time goes first: at 14:02 {verb} {units[0].sign}"
        )
    return units


def _joined(plans: list[CommandPlan]) -> CommandPlan:
    """Return one plan that does what each unit's plan does."""
    changes = [change for plan in plans for change in plan.changes]
    joined = replace(plans[0], words=" ".join(plan.words for plan in plans), changes=changes)
    joined.warn(*(plan.caution for plan in plans[1:]))
    return joined
