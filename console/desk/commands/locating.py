"""What a location brings to a call: its place, facts, standing hazard and likely duplicates."""

from collections.abc import Iterable
from datetime import datetime

from console.core.facts import Facts
from console.core.wording import listing
from console.desk.commands.planning import CommandContext, CommandPlan, on_call
from console.desk.outage import events
from console.desk.outage.call import Call
from console.desk.outage.call_facts import CallFacts, settle_facts
from console.desk.outage.duplicates import Report, calls_like, gap_words
from console.desk.outage.words import place_line, units_unchanged
from console.places.place import Finding, Place

_MOST_OFFERED, _MOST_DUPLICATES = 3, 5


def facts_for(
    context: CommandContext, place: Place | None, at: datetime, given: Facts
) -> CallFacts:
    policy = context.desk.policy
    return settle_facts(policy.rulebook().facts, policy.facts, place, at, given)


def add_place(
    context: CommandContext, plan: CommandPlan, found: Finding, call: Call | None = None
) -> None:
    """Say what a location was found to be, and put its standing hazard and note on the call."""
    place = found.place
    plan.reply["place"] = place and place.as_json()
    if place is None:
        if context.desk.places.current:
            offers = listing((match.text for match in found.matches[:_MOST_OFFERED]), "or")
            plan.words += " The location is unverified."
            plan.words += f" It may be {offers}." if offers else ""
            plan.reply["matches"] = [match.place.as_json() for match in found.matches]
        return
    plan.words += f" {place_line(place)}."
    on_file = f"(on file for {place.name or place.address})"
    hazard, note = f"{place.hazard} {on_file}", f"{place.note} {on_file}"
    if place.hazard and not (call and hazard in call.hazards):
        plan.changes.append(on_call(plan.call, events.HazardNoted.of(hazard)))
        plan.words += f" HAZARD: {place.hazard.rstrip('.')}."
    if place.note and not (call and note in call.notes):
        plan.changes.append(on_call(plan.call, events.CallNoted(said=f"Note: {note}", note=note)))
        plan.words += f" {place.note.rstrip('.')}."


def relocate(
    context: CommandContext, plan: CommandPlan, call: Call, corrected: events.CallCorrected
) -> None:
    """Give a correction of the location its place, and the facts that go with that place."""
    found = context.desk.places.find(corrected.location or "")
    if found.place:
        corrected.place = found.place
    add_place(context, plan, found, call)
    settle_again(context, plan, call, corrected)


def settle_again(
    context: CommandContext, plan: CommandPlan, call: Call, corrected: events.CallCorrected
) -> None:
    """Settle a call's facts for a corrected place or time, and caution if its response changes."""
    book = context.desk.policy.book
    if book is None:
        return
    place = call.place if corrected.location is None else corrected.place
    presets = context.desk.policy.facts
    given = {n: value for n, value in call.facts.items() if n not in call.fact_sources}
    # A preset was never the dispatcher's word on this call, so the new place overrules it.
    said = {n: v for n, v in given.items() if n in call.overruled or presets.get(n) != v}
    settled = facts_for(context, place, corrected.received or call.received.at, said)
    if not (settled.sources or call.fact_sources):
        return
    corrected.facts, corrected.fact_sources = settled
    plan.words = f"{plan.words} {settled.words(book.facts)}".strip()
    before, after = (context.advise(call.code, facts) for facts in (call.facts, settled.values))
    if before and after and before.summary != after.summary and not call.outcome:
        corrected.advice = after
        plan.warn(f"The response changes to: {after.summary}.", units_unchanged(call))


def warn_of_duplicates(plan: CommandPlan, report: Report, calls: Iterable[Call]) -> None:
    """Caution if a call may be one that is already open."""
    duplicates = calls_like(report, calls)
    plan.reply["duplicates"] = [call.number for call in duplicates]
    here, near = [], []
    for call in duplicates[:_MOST_DUPLICATES]:
        if gap := gap_words(report.place, call.place):
            near.append(f"{call.label} ({call.shown}, {gap} away at {call.location})")
        else:
            here.append(f"{call.label} ({call.shown})")
    plan.warn(
        f"Already open at this location: {listing(here)}." if here else "",
        f"Already open nearby: {listing(near)}." if near else "",
    )
