"""A call, and the runs that units make on it."""

from dataclasses import dataclass, field
from functools import lru_cache
from typing import Final, Literal, NamedTuple

from console.core.codes import LEVELS, read_code
from console.core.modes import Mode
from console.core.responses import Lights
from console.desk.outage.advice import Advice
from console.desk.outage.call_numbers import short_number, split_mark
from console.desk.outage.clock_changes import Moment
from console.places.place import Place

# A run's steps, in order, with their words.
STEPS: Final = {
    "sent": "sent",
    "enroute": "en route",
    "staged": "staged",
    "scene": "on scene",
    "transport": "transporting",
    "hospital": "at hospital",
    "clear": "clear",
}
Outcome = Literal["", "closed", "canceled", "void"]
# The board asks for every call's level several times a second.
_read_code = lru_cache(maxsize=2000)(read_code)


class HistoryLine(NamedTuple):
    """A line of a call's history. A correction adds a line, so both versions are kept."""

    happened: Moment
    typed: Moment
    desk: str
    text: str


class Hold(NamedTuple):
    """Why a call is set aside with no unit, and when its caller is next to be called."""

    reason: str
    referred_to: str | None  # None if it is held for a unit
    mode: Mode  # in force when it was set aside
    told: bool  # the caller knows
    contact: Moment  # when it was set aside, or its caller was last spoken to
    interval: int  # the seconds from then until a call-back is due

    @property
    def words(self) -> str:
        if self.referred_to is None:
            return f"Held: {self.reason}"
        return f"Referred to {self.referred_to}" if self.referred_to else "Referred"


@dataclass
class Run:
    """One unit's response to one call, with the time of each step that it has reached."""

    id: str
    sign: str
    kind: str
    lights: Lights
    times: dict[str, Moment]
    departure: str = ""  # how it differs from the recommendation
    reason: str = ""
    regraded: str = ""  # upgraded or downgraded on the way
    ended: str = ""  # why it left the call: clear, closed, canceled, diverted, merged or out
    destination: str = ""
    checked: Moment | None = None  # when a dispatcher last checked on it

    @property
    def step(self) -> str:
        """The furthest step reached, so that a time entered late never moves a unit backward."""
        return next(filter(self.times.__contains__, reversed(STEPS)))

    @property
    def serves(self) -> bool:
        """Whether the unit is still on the call, or reached the scene and finished there."""
        return not self.ended or (self.arrived and self.ended not in ("diverted", "out", "merged"))

    @property
    def arrived(self) -> bool:
        return not self.times.keys().isdisjoint(("scene", "transport", "hospital"))


@dataclass
class Call:
    """The present state of a call, as rebuilt from its events."""

    number: str
    desk: str
    received: Moment
    typed: Moment
    draft: str = ""  # the token of its call form, so that one form never makes two calls
    code: str = ""
    call_type: str = ""  # what was typed, if it is not a code
    facts: dict[str, str] = field(default_factory=dict)
    fact_sources: dict[str, str] = field(default_factory=dict)  # where settled facts came from
    overruled: set[str] = field(default_factory=set)  # facts that a dispatcher has since changed
    location: str = ""
    place: Place | None = None  # what the location was found to be, if it was verified
    callback: str = ""
    caller: str = ""
    patients: int = 0  # 0 if nobody has said
    notes: list[str] = field(default_factory=list)
    hazards: list[str] = field(default_factory=list)  # those that still stand
    first_advice: Advice | None = None
    advice: Advice | None = None
    acknowledged: Advice | None = None  # the last advice that a dispatcher is known to have read
    hold: Hold | None = None
    enough: bool = False  # a dispatcher said that it needs no more units
    merged_into: str = ""  # the number of the call that this one duplicated
    lights: Lights | None = None  # the dispatcher's upgrade or downgrade
    runs: list[Run] = field(default_factory=list)
    outcome: Outcome = ""
    ended: Moment | None = None
    disposition: str = ""
    keyed: bool = False
    stale: bool = False  # it changed after it was keyed into the CAD, so it must be keyed again
    cad_number: str = ""
    history: list[HistoryLine] = field(default_factory=list)
    clashes: list[str] = field(default_factory=list)
    has_twin: bool = False  # another open call has the same short number

    @property
    def label(self) -> str:
        """The short number that is spoken in the room: `A-3`, or `A-3-KQTB` if it has a twin."""
        short = short_number(self.number)
        return f"{short}-{split_mark(self.number)[1]}" if self.has_twin else short

    @property
    def level(self) -> str:
        code = _read_code(self.code)
        return code.level if code else ""

    @property
    def shown(self) -> str:
        """The code as it is displayed, or the typed call type if there is no code."""
        code = _read_code(self.code)
        return code.shown if code else self.code or self.call_type or "No code"

    @property
    def active_runs(self) -> list[Run]:
        return [run for run in self.runs if not run.ended]

    @property
    def waiting(self) -> bool:
        """Whether the call is open and no unit is serving it or has served it."""
        return not self.outcome and not any(run.serves for run in self.runs)

    @property
    def stage(self) -> str:
        """Where the journal indexes the call: `open`, `to_key` (into the CAD) or `done`."""
        if not self.outcome or self.clashes:
            return "open"
        return "done" if self.keyed or self.outcome == "void" else "to_key"

    @property
    def dispatched(self) -> Moment | None:
        """The moment when the first unit was sent, if one was."""
        sent = (run.times["sent"] for run in self.runs)
        return min(sent, key=lambda moment: moment.since(self.received), default=None)

    def run_of(self, sign: str) -> Run | None:
        """Return a unit's latest run on this call, if it has one."""
        return next((run for run in reversed(self.runs) if run.sign == sign), None)


def is_graver(level: str, than: str) -> bool:
    """Tell whether a level is above another. Any level is above none."""
    return bool(level) and (not than or LEVELS.index(level) < LEVELS.index(than))
