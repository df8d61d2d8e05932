"""The events that desk commands write about calls and units, one model for each kind."""

from collections.abc import Callable
from typing import Annotated, Any, Literal

from pydantic import ConfigDict, Field, ValidationError, WrapValidator

from console.core.modes import Mode
from console.core.responses import Lights
from console.desk.outage.advice import Advice
from console.journal.bodies import EventBody, StoredTime
from console.journal.events import Event
from console.places.geometry import Point
from console.places.place import Latitude, Longitude, Place
from console.stored import StoredModel

Service = Literal["out", "free", "removed"]
Seconds = Annotated[int | float, Field(gt=-1e12, lt=1e12)]
_CALL_EVENTS: dict[str, type["CallEvent"]] = {}


def _or_none(value: object, validate: Callable[[object], object]) -> object:
    try:
        return validate(value)
    except ValidationError:
        return None


# A place in a form that this version cannot read must not cost the call or the unit itself.
_IfReadable = WrapValidator(_or_none)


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
    fact_sources: dict[str, str] | None = None  # of the facts that the place or the clock settled
    location: str | None = None
    place: Annotated[Place | None, _IfReadable] = None  # a location without one is unverified
    callback: str | None = None
    caller: str | None = None
    patients: int | None = None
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
    """Details of a call were corrected, or were taken over from a duplicate."""

    kind = "call.corrected"


class CallNoted(CallEvent):
    """A note was added to a call."""

    kind = "call.noted"
    note: str


class HazardNoted(CallEvent):
    """A danger at the scene was reported, or with no text, the scene was declared safe."""

    kind = "call.hazard"
    hazard: str
    note: str = ""  # for a released desk, which shows it among the notes

    @classmethod
    def of(cls, hazard: str) -> "HazardNoted":
        return cls(said=f"HAZARD: {hazard}", hazard=hazard, note=f"HAZARD: {hazard}")


class CallHeld(CallEvent):
    """A call was set aside with no unit: held for later, or referred elsewhere."""

    kind = "call.held"
    reason: str
    referred_to: str | None
    mode: Mode
    interval: int  # seconds between call-backs
    note: str = ""  # for a released desk, which shows it among the notes


class CallerContacted(CallEvent):
    """A caller was told that no unit is coming yet, or was called back."""

    kind = "call.contacted"
    interval: int  # seconds until the next call-back


class CallResumed(CallEvent):
    """A held call was put back among the waiting."""

    kind = "call.resumed"


class ChangeAcknowledged(CallEvent):
    """A dispatcher read a call's changed response."""

    kind = "call.acknowledged"


class EnoughSent(CallEvent):
    """A dispatcher decided that a call needs no more units than it has."""

    kind = "call.enough"


class UnitChecked(CallEvent):
    """A dispatcher checked on a unit that had been silent."""

    kind = "call.checked"
    unit: str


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
    destination: str = ""


class UnitLeft(CallEvent):
    """A unit left a call that stays open."""

    kind = "call.left"
    unit: str
    why: str  # clear, out, diverted or merged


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
    merged_into: str = ""  # the number of the call that this one duplicated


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


class Position(StoredModel):
    """Where a unit was posted, or where it cleared."""

    model_config = ConfigDict(extra="ignore", frozen=True)

    how: Literal["posted", "cleared"]
    name: str
    since: StoredTime
    at_station: bool = False
    latitude: Latitude | None = None
    longitude: Longitude | None = None

    @property
    def point(self) -> Point | None:
        return Point.if_known(self.latitude, self.longitude)


class UnitState(EventBody):
    """All that the roster records about a unit."""

    unit_kind: str
    station: str
    service: Service
    since: StoredTime
    position: Annotated[Position | None, _IfReadable] = None  # None at its own station

    def given(self) -> dict[str, Any]:
        """Return the fields that were set, from which an event with this state is made."""
        return {name: value for name, value in self if name in self.model_fields_set}


class UnitSet(UnitState, CommandEvent):
    """A unit was added, changed or removed. The event holds its whole new state."""

    kind = "unit.set"
    was: UnitState | None = None  # what an undo restores
    said: str = ""  # only on an undo


class KindSet(CommandEvent):
    """A kind of unit or a plan was given a meaning. The event holds the whole of it."""

    kind = "kind.set"
    means: list[str]
    was: list[str] = []  # what an undo restores


def read_call_event(event: Event) -> CallEvent:
    """Return the body of an event on a call as the model of its kind, or as an UnknownEvent."""
    return _CALL_EVENTS.get(event.kind, UnknownEvent).read(event) or UnknownEvent()
