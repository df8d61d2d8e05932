"""Commands that add to or correct what is known of a call, such as its location."""

from datetime import datetime
from typing import Final

from console.core.errors import ConsoleError
from console.core.wording import listing
from console.desk.commands.locating import relocate, settle_again
from console.desk.commands.planning import (
    CommandContext,
    CommandPlan,
    UnfinishedError,
    first_word,
    on_call,
    required,
)
from console.desk.outage import events
from console.desk.outage.call import Call
from console.desk.outage.call_numbers import short_number
from console.desk.outage.text_limits import limited
from console.desk.times import when

FIELDS: Final = ("location", "callback", "caller", "patients", "received")
_MOST_PATIENTS = 999


def note(context: CommandContext, text: str) -> CommandPlan:
    which, words = first_word(text)
    call = context.call(which, closed_too=True)
    limited("note", required(words, "the note"))
    change = on_call(call, events.CallNoted(said=f"Note: {words}", note=words))
    return CommandPlan(f"Note on {call.label}: {words}", [change], call.number, _if_merged(call))


def set_detail(name: str, context: CommandContext, text: str) -> CommandPlan:
    """Plan `caller` or `patients`, which are short for `correct` with that field."""
    which, value = first_word(text)
    return correct(context, f"{which} {name} {value}" if which else "")


def correct(context: CommandContext, text: str) -> CommandPlan:
    """Plan a correction to one of a call's details, such as its location."""
    which, rest = first_word(text)
    call = context.call(which, closed_too=True)
    name, value = first_word(rest)
    name = name.lower()
    if name not in FIELDS:
        raise UnfinishedError(f"Type {listing(FIELDS, 'or')}, then what is right.")
    required(value, "the time that it was received" if name == "received" else f"the right {name}")
    stored: object = value
    if name == "patients":
        stored = read_patients(value)
        old, new = str(call.patients or ""), str(stored)
    elif name == "received":
        stored = moment = context.read_time(value)
        if call.dispatched and moment > call.dispatched.at:
            raise ConsoleError(
                f"A unit was sent before that, at {_when(call.dispatched.at, context)}."
            )
        old, new = _when(call.received.at, context), _when(moment, context)
    else:
        old, new = getattr(call, name), limited(name, value)
    said = f"Correct {name} of {call.label} from “{old}” to “{new}”."
    said = said if old else f"Set {name} of {call.label} to “{new}”."
    corrected = events.CallCorrected.model_validate({"said": said, name: stored})
    plan = CommandPlan(said, [], call.number, _if_merged(call))
    if name == "location":
        relocate(context, plan, call, corrected)
    elif name == "received":
        settle_again(context, plan, call, corrected)
    plan.changes.insert(0, on_call(call, corrected))
    return plan


def read_patients(text: str) -> int:
    if not (text.isascii() and text.isdigit() and 0 < int(text[:5]) <= _MOST_PATIENTS):
        raise ConsoleError(
            f"“{text[:20]}” is not a number of patients, from 1 to {_MOST_PATIENTS}."
        )
    return int(text)


def _if_merged(call: Call) -> str:
    """Return a caution for a merged duplicate, whose entries nobody working the call will see."""
    if not call.merged_into:
        return ""
    return (
        f"{call.label} was merged into {short_number(call.merged_into)}, which will not show this."
    )


def _when(moment: datetime, context: CommandContext) -> str:
    return when(moment, context.now.at)
