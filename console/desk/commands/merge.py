"""The `merge` command, which makes one call of two that are the same emergency.

It writes the kinds of event that a released desk knows, so that such a desk ends up with the
same open call and the same units.
"""

import re
from collections.abc import Iterator

from console.core.errors import ConsoleError
from console.desk.commands.planning import CommandContext, CommandPlan, UnfinishedError, on_call
from console.desk.outage import events
from console.desk.outage.call import Call, Run, is_graver
from console.desk.outage.duplicates import Report, may_be_one

_MERGE = re.compile(r"(?:(\S+) )?(?:into|with|to) (\S+)|(\S+) (\S*\d\S*)", re.IGNORECASE)


def merge(context: CommandContext, text: str) -> CommandPlan:
    """Plan `merge 2 into 1`. Call 1 remains, with the graver code and all notes and units."""
    if not (found := _MERGE.fullmatch(text)):
        raise UnfinishedError("Type the duplicate, then the call that remains: merge 2 into 1")
    duplicate, kept = context.call(found[1] or found[3] or ""), context.call(found[2] or found[4])
    if duplicate.number == kept.number:
        raise ConsoleError(f"Call {kept.label} cannot be merged into itself.")
    graver = duplicate if _has_graver_code(duplicate, kept) else kept
    words = f"Merge {duplicate.label} into {kept.label}, which is {graver.shown}"
    words += f" at {place}." if (place := kept.location or duplicate.location) else "."
    gained = [*_details(context, duplicate, kept, graver)]
    for run in duplicate.runs:
        gained += _moved_run(run, duplicate, kept)
    said = f"Merge {duplicate.label} into {kept.label}."
    leaving = (
        events.UnitLeft(said=f"{run.sign} moves to {kept.label}.", unit=run.sign, why="merged")
        for run in duplicate.active_runs
    )
    ending = events.CallCanceled(
        said=said, reason=f"Duplicate of {kept.number}", merged_into=kept.number
    )
    changes = [on_call(duplicate, event) for event in (*leaving, ending)]
    changes += [on_call(kept, event) for event in gained]
    caution = ""
    if duplicate.location and kept.location and not may_be_one(*map(Report.of, (duplicate, kept))):
        caution = f"{duplicate.label} is at {duplicate.location}, which may be another place."
    return CommandPlan(words, changes, kept.number, caution)


def _has_graver_code(duplicate: Call, kept: Call) -> bool:
    return bool(duplicate.code and not kept.code) or is_graver(duplicate.level, kept.level)


def _details(
    context: CommandContext, duplicate: Call, kept: Call, graver: Call
) -> Iterator[events.CallEvent]:
    """Yield the events that give the remaining call all that was known of the duplicate."""
    about = (duplicate.shown, duplicate.location, duplicate.caller, duplicate.callback)
    summary = f"Merged from {duplicate.label}: {', '.join(filter(None, about))}."
    merged = events.CallCorrected(said=summary, note=summary)
    for name in ("location", "callback", "caller"):
        if getattr(duplicate, name) and not getattr(kept, name):
            setattr(merged, name, getattr(duplicate, name))
    facts, sources = kept.facts, kept.fact_sources
    if merged.location and duplicate.place:
        merged.place = duplicate.place
        taken = {
            n: source for n, source in duplicate.fact_sources.items() if n not in kept.overruled
        }
        facts, sources = facts | {name: duplicate.facts[name] for name in taken}, sources | taken
        merged.facts, merged.fact_sources = facts, sources
    if duplicate.patients > kept.patients:
        merged.patients = duplicate.patients
    if kept.received.since(duplicate.received) > 0:
        merged.received = duplicate.received.at
    yield merged
    if graver is duplicate:
        # The remaining call keeps its place and time, and so the facts that those settled.
        own = {name: facts[name] for name in duplicate.fact_sources.keys() & facts.keys()}
        facts = facts | duplicate.facts | own
        yield events.CallCoded(
            said=f"Recode {kept.label} from {kept.shown} to {duplicate.shown}, the graver code.",
            reason=f"Merged from {duplicate.label}",
            code=duplicate.code,
            call_type="",
            facts=facts,
            advice=context.advise(duplicate.code, facts),
        )
    if duplicate.lights == "yes" != kept.lights:
        yield events.LightsChanged(said=f"Upgraded, as {duplicate.label} was.", lights="yes")
    if kept.hold and not duplicate.hold:
        yield events.CallResumed(said=f"Take {kept.label} off hold: someone has called again.")
    for note in duplicate.notes:
        yield events.CallNoted(said=f"Note from {duplicate.label}: {note}", note=note)
    for hazard in duplicate.hazards:
        yield events.HazardNoted.of(hazard)


def _moved_run(run: Run, duplicate: Call, kept: Call) -> Iterator[events.CallEvent]:
    earlier = kept.run_of(run.sign)
    if earlier and not earlier.ended:
        return
    said = f"{run.sign}, sent to {duplicate.label}, is recorded on {kept.label}."
    yield events.UnitSent(
        said=said,
        unit=run.sign,
        unit_kind=run.kind,
        lights=run.lights,
        departure=run.departure,
        reason=run.reason,
    )
    if run.ended:
        yield events.UnitLeft(said=f"{run.sign} had left.", unit=run.sign, why=run.ended)
    times = {step: moment.at for step, moment in run.times.items()}
    yield events.RunTimed(
        said=f"{run.sign} keeps its times.", unit=run.sign, times=times, destination=run.destination
    )
