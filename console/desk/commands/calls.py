"""Commands on calls: opening, coding and ending them."""

from console.core.briefing import did_you_mean
from console.core.codes import read_code
from console.core.errors import ConsoleError
from console.core.facts import Facts, read_facts
from console.core.modes import mode_name
from console.core.text import one_line
from console.core.wording import listing, sentence_case
from console.desk.commands.details import read_patients
from console.desk.commands.locating import add_place, facts_for, warn_of_duplicates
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
from console.desk.commands.run_times import late_overlap
from console.desk.commands.urgency import offer_next
from console.desk.outage import events
from console.desk.outage.advice import Advice
from console.desk.outage.call import Call
from console.desk.outage.call_numbers import next_number, short_number
from console.desk.outage.draft import Draft
from console.desk.outage.duplicates import Report
from console.desk.outage.queue import response_change
from console.desk.outage.text_limits import limited
from console.desk.outage.words import units_unchanged
from console.desk.subjects import CALL

_RECENT_EVENTS = 300


def call(context: CommandContext, text: str) -> CommandPlan:
    """Plan `call CODE @ LOCATION`, which opens a call."""
    code, _, location = text.partition("@")
    words, facts = _take_facts(context, code)
    return open_call(context, words, facts, location.strip())


def open_call(
    context: CommandContext, code: str, facts: Facts, location: str, form: Draft | None = None
) -> CommandPlan:
    """Plan a new call. One from the call form also has that form's callback, note and token."""
    found = context.desk.places.find(limited("location", location))
    settled = facts_for(context, found.place, context.happened, facts)
    advice = context.advise(code, settled.values)
    if not (advice or location):
        lead = f"“{code[:40]}” is not a code. " if code else ""
        raise UnfinishedError(f"{lead}A call needs a code or a location, as in 17B1 @ 12 Oak St.")
    labels = context.board.short_numbers_in_use(context.now.at)
    number = next_number(context.board.journal, context.desk.name, context.now.at, labels)
    what = advice.code if advice else code or "no code"
    place = f" at {location}" if location else ""
    opened = events.CallOpened(
        said=f"Received: {what}{place}.",
        code=advice.code if advice else "",
        call_type="" if advice else limited("call type", code),
        facts=settled.values,
        advice=advice,
        location=location,
    )
    if found.place:
        opened.place = found.place
    if sources := settled.words(context.desk.policy.rulebook().facts):
        opened.fact_sources = settled.sources
        opened.said += f" {sources}"
    if form:
        opened.draft = form.token
        opened.callback = limited("callback", one_line(form.callback))
        opened.note = limited("note", one_line(form.note))
        opened.said += f" Callback: {opened.callback}" if opened.callback else ""
        if caller := limited("caller", one_line(form.caller)):
            opened.caller = caller
        if form.patients.strip():
            opened.patients = read_patients(form.patients.strip())
        opened.said += f" Note: {opened.note}" if opened.note else ""
    changes = [on_call(number, opened)]
    if form and (hazard := limited("hazard", one_line(form.hazard))):
        changes.append(on_call(number, events.HazardNoted.of(hazard)))
    cautions = [_no_code(context, code)] if code and not advice else []
    if (misplaced := read_code(location)) and misplaced.number is not None:
        cautions.append(f"The location, “{location}”, looks like the code {misplaced.shown}.")
    reply: dict[str, object] = {
        "code": advice.code if advice else None,
        "response": advice and advice.to_data(),
        "place": None,
        "fact_sources": settled.sources,
    }
    words = f"Open call {short_number(number)}: {what}{place}. {_advised(advice)}".strip()
    words = f"{words} {sources}".strip()
    plan = CommandPlan(words, changes, number, " ".join(cautions), reply, selects=True)
    if location:
        add_place(context, plan, found)
    report = Report(location, found.place, context.happened)
    warn_of_duplicates(plan, report, context.board.calls.values())
    return plan


def recode(context: CommandContext, text: str) -> CommandPlan:
    """Plan a change of code. It needs a reason unless it only completes the code."""
    which, rest = first_word(text)
    call = context.call(which)
    code, rest = first_word(required(rest, "the new code as one word, then the reason"))
    before, after = read_code(call.code), read_code(code)
    finishing = bool(before and after and after.refines(before))
    advice = context.advise(code, call.facts)
    if advice is None:
        raise ConsoleError(_no_code(context, code))
    if call.code and not finishing:
        required(rest, f"the reason for recoding {call.shown} as {advice.code}")
    said = with_reason(
        f"Recode {call.label} from {call.shown} to {advice.code}", limited("reason", rest)
    )
    coded = events.CallCoded(
        said=said, reason=rest, code=advice.code, call_type="", facts=call.facts, advice=advice
    )
    change = on_call(call, coded)
    return CommandPlan(f"{said} {_advised(advice)}", [change], call.number, units_unchanged(call))


def set_facts(context: CommandContext, text: str) -> CommandPlan:
    """Plan `set`, which answers the policy's questions about a call."""
    which, rest = first_word(text)
    call = context.call(which)
    stray, given = _take_facts(context, required(rest, "a fact, such as trauma=yes"))
    if stray:
        raise UnfinishedError(f"Write “{stray[:40]}” as FACT=VALUE.")
    facts = call.facts | given
    advice = context.advise(call.code, facts)
    said = f"Set {listing(map('='.join, given.items()))} on {call.label}."
    coded = events.CallCoded(said=said, facts=facts, advice=advice)
    if call.fact_sources:
        coded.fact_sources = {
            n: source for n, source in call.fact_sources.items() if n not in given
        }
    words = f"{said} {_advised(advice)}".strip()
    return CommandPlan(words, [on_call(call, coded)], call.number, units_unchanged(call))


def acknowledge(context: CommandContext, text: str) -> CommandPlan:
    """Plan recording that a dispatcher has read a call's changed response."""
    call = context.call(text)
    advice = context.advice_for(call)
    if not response_change(call, advice):
        return CommandPlan(f"The response of {call.label} has not changed.", call=call.number)
    said = f"Acknowledge the new response of {call.label}. {_advised(advice)}"
    read = events.ChangeAcknowledged(said=said, advice=advice)
    return CommandPlan(said, [on_call(call, read)], call.number)


def enough(context: CommandContext, text: str) -> CommandPlan:
    """Plan recording that a call will not get the units that it is still owed."""
    which, reason = first_word(text)
    call = context.call(which)
    if call.waiting:
        raise ConsoleError(f"Call {call.label} has no unit. Send one, or hold or refer it.")
    limited("reason", required(reason, "why no more units go"))
    said = with_reason(f"No more units for {call.label}", reason)
    return CommandPlan(said, [on_call(call, events.EnoughSent(said=said))], call.number)


def close(context: CommandContext, text: str) -> CommandPlan:
    which, disposition = first_word(text)
    return _end(
        context, context.call(which), events.CallClosed, limited("disposition", disposition)
    )


def cancel(context: CommandContext, text: str) -> CommandPlan:
    which, reason = first_word(text)
    call = context.call(which)
    return _end(
        context, call, events.CallCanceled, limited("reason", required(reason, "the reason"))
    )


def reopen(context: CommandContext, text: str) -> CommandPlan:
    which, reason = first_word(text)
    call = context.call(which, closed_too=True)
    if call.outcome not in ("closed", "canceled"):
        raise ConsoleError(f"Call {call.label} is {call.outcome or 'open'}.")
    said = with_reason(f"Reopen {call.label}", limited("reason", reason))
    return CommandPlan(said, [on_call(call, events.CallReopened(said=said))], call.number)


def keyed(context: CommandContext, text: str) -> CommandPlan:
    """Plan marking a call as keyed into the CAD, and warn if its CAD number was used before."""
    which, number = first_word(text)
    call = context.call(which, closed_too=True)
    number = limited("CAD number", number) or call.cad_number
    said = f"Mark {call.label} as keyed into the CAD{f', as {number}' if number else ''}."
    others = {
        short_number(event.subject)
        for event in context.board.journal.own_events(_RECENT_EVENTS)
        if event.kind == events.CallKeyed.kind and event.subject != CALL + call.number
        if number and (body := events.CallKeyed.read(event)) and body.cad_number == number
    }
    caution = f"{number} was also given to {listing(sorted(others))}." if others else ""
    change = on_call(call, events.CallKeyed(said=said, keyed=True, cad_number=number))
    return CommandPlan(said, [change], call.number, caution)


def unkeyed(context: CommandContext, text: str) -> CommandPlan:
    """Plan putting a call back on the list to key into the CAD."""
    call = context.call(text, closed_too=True)
    said = f"Put {call.label} back on the list to key in."
    return CommandPlan(said, [on_call(call, events.CallKeyed(said=said, keyed=False))], call.number)


def settle(context: CommandContext, text: str) -> CommandPlan:
    """Plan accepting a call as it is shown, after desks changed it in conflicting ways."""
    call = context.call(text, closed_too=True)
    if not call.clashes:
        raise ConsoleError(f"No desks differ on call {call.label}.")
    said = f"Settle {call.label} as it stands: {call.shown}, {call.outcome or 'open'}."
    return CommandPlan(said, [on_call(call, events.ClashSettled(said=said))], call.number)


def _end(
    context: CommandContext, call: Call, model: type[events.CallEnded], reason: str
) -> CommandPlan:
    context.check_after(call.received, "the call was received")
    for run in call.active_runs:
        context.check_after(run.times[run.step], f"{run.sign}'s last status")
    closing = model is events.CallClosed
    ending = model(
        said=with_reason(f"{'Close' if closing else 'Cancel'} {call.label}", reason), reason=reason
    )
    signs, units = [run.sign for run in call.active_runs], context.board.units
    freed = [
        set_service(context, units[sign], units[sign].service) for sign in signs if sign in units
    ]
    advice, caution = context.advice_for(call), ""
    if advice and advice != call.advice:
        # The record must hold what the dispatcher acted on, such as a crisis referral.
        ending.said += f" Under {mode_name(advice.mode)} the policy says: {advice.summary}."
        ending.advice = advice
    if closing and call.waiting and advice and any(unit.goes for unit in advice.units):
        caution = f"No unit has served {call.label}, {call.shown}."
    elif call.level in ("E", "D") and not any(run.arrived for run in call.runs):
        caution = f"Nobody has reached {call.label}, {call.shown}."
    words = f"{ending.said} This frees {listing(signs)}." if signs else ending.said
    plan = CommandPlan(words, [on_call(call, ending), *freed], call.number, caution)
    plan.warn(*(late_overlap(context, run, "clear") for run in call.active_runs))
    available = [units[sign] for sign in signs if sign in units and units[sign].service == "free"]
    offer_next(context, plan, available, call.number)
    return plan


def _take_facts(context: CommandContext, text: str) -> tuple[str, dict[str, str]]:
    """Return the text without its FACT=VALUE words, and those facts, checked against the policy."""
    facts = read_facts(word for word in text.split() if "=" in word)
    context.desk.policy.check_facts(facts)
    return " ".join(word for word in text.split() if "=" not in word), facts


def _advised(advice: Advice | None) -> str:
    return f"{sentence_case(advice.summary)}." if advice else ""


def _no_code(context: CommandContext, text: str) -> str:
    hint = did_you_mean(context.desk.look_up(text, {}))
    return f"“{text[:40]}” is not a code, so there is no recommendation. {hint}".strip()
