"""The events that desk commands write about calls and units, one model for each kind."""

from typing import Annotated, Any, Literal

from pydantic import Field

from console.core.responses import Lights
from console.desk.outage.advice import Advice
from console.journal.bodies import EventBody, StoredTime
from console.journal.events import Event

Service = Literal["out", "free", "removed"]
Seconds = Annotated[int | float, Field(gt=-1e12, lt=1e12)]
_CALL_EVENTS: dict[str, type["CallEvent"]] = {}


class CommandEvent(EventBody):
    """The fields that tie an event to the command that wrote it. `order` means that command."""

    order: str = ""  # an ID shared by all the events of one command
    order_words: str = ""  # the command's reply, on its first event only
    undoes_order: str = ""
    uptime: Seconds | None = None
    lag: Seconds = 0  # how far this journal's clock has been set back, in all


class CallEvent(CommandEvent):
    """An event on a call. A subclass that names a `kind` is read back as that model."""

    said: str  # its line in the call's history
    advice: Advice | None = None  # when given, even as None, it replaces the call's

    def __init_subclass__(cls, **options: Any) -> None:
        super().__init_subclass__(**options)
        if "kind" in vars(cls):
            _CALL_EVENTS[cls.kind] = cls


class DetailsEvent(CallEvent):
    """An event that sets some of a call's details. Those left out stay as they were."""

    code: str | None = None
    call_type: str | None = None
    facts: dict[str, str] | None = None
    location: str | None = None
    callback: str | None = None
    received: StoredTime | None = None
    note: str = ""


class UnknownEvent(DetailsEvent):
    """An event of a newer kind, or with an invalid body. It is still kept and relayed."""

    said: str = "An entry that this console cannot read."


class CallOpened(DetailsEvent):
    """A call was received."""

    kind = "call.opened"
    draft: str = ""  # the token of the form that it was saved from


class CallCoded(DetailsEvent):
    """A call's code or facts changed. Only a change to a different code has a reason."""

    kind = "call.coded"
    reason: str = ""


class CallCorrected(DetailsEvent):
    """A call's location, callback number or time received was corrected."""

    kind = "call.corrected"


class CallNoted(CallEvent):
    """A note was added to a call."""

    kind = "call.noted"
    note: str


class UnitSent(CallEvent):
    """A unit was sent to a call."""

    kind = "call.sent"
    unit: str
    unit_kind: str
    lights: Lights
    departure: str  # how it differs from the recommendation
    reason: str


class RunTimed(CallEvent):
    """A unit's times were recorded. A whole run entered from paper also has its kind and lights."""

    kind = "call.timed"
    unit: str
    times: dict[str, StoredTime]  # by step
    unit_kind: str = ""
    lights: Lights = "not_stated"


class UnitLeft(CallEvent):
    """A unit left a call that stays open."""

    kind = "call.left"
    unit: str
    why: str  # clear, out or diverted


class LightsChanged(CallEvent):
    """One unit, or the whole call, was upgraded to lights and siren or downgraded."""

    kind = "call.regraded"
    lights: Lights
    reason: str = ""
    unit: str | None = None


class DepartureExplained(CallEvent):
    """A reason was given for the units that were not the recommended ones."""

    kind = "call.explained"
    reason: str


class CallEnded(CallEvent):
    """A call was closed or canceled, which frees its units."""

    reason: str


class CallClosed(CallEnded):
    """A call was finished. Its reason is the disposition."""

    kind = "call.closed"


class CallCanceled(CallEnded):
    """A call was called off."""

    kind = "call.canceled"


class CallReopened(CallEvent):
    """A call that had ended was opened again."""

    kind = "call.reopened"


class CallKeyed(CallEvent):
    """A call was marked as keyed into the CAD, or that mark was removed."""

    kind = "call.keyed"
    keyed: bool
    cad_number: str | None = None


class ClashSettled(CallEvent):
    """A person accepted a call as it is shown, after desks had changed it in conflicting ways."""

    kind = "call.settled"


class CommandUndone(CallEvent):
    """A command was taken back. Its events stay in the history and no longer apply."""

    kind = "call.undone"
    undoes: list[str]  # the IDs of those events


class UnitState(EventBody):
    """All that the roster records about a unit."""

    unit_kind: str
    station: str
    service: Service
    since: StoredTime


class UnitSet(UnitState, CommandEvent):
    """A unit was added, changed or removed. The event holds its whole new state."""

    kind = "unit.set"
    was: UnitState | None = None  # what an undo restores
    said: str = ""  # only on an undo


def read_call_event(event: Event) -> CallEvent:
    """Return the body of an event on a call as the model of its kind, or as an UnknownEvent."""
    return _CALL_EVENTS.get(event.kind, UnknownEvent).read(event) or UnknownEvent()
