"""A call, and the runs that units make on it."""

from dataclasses import dataclass, field
from typing import Final, Literal, NamedTuple

from console.core.codes import read_code
from console.core.responses import Lights
from console.desk.outage.advice import Advice
from console.desk.outage.call_numbers import short_number
from console.desk.outage.moment import Moment

# A run's steps, in order, with their words.
STEPS: Final = {
    "sent": "sent",
    "enroute": "en route",
    "scene": "on scene",
    "transport": "transporting",
    "hospital": "at hospital",
    "clear": "clear",
}
Outcome = Literal["", "closed", "canceled", "void"]


class HistoryLine(NamedTuple):
    """A line of a call's history. A correction is one more line, so both versions stay."""

    happened: Moment
    typed: Moment
    desk: str
    text: str


@dataclass
class Run:
    id: str
    sign: str
    kind: str
    lights: Lights
    times: dict[str, Moment]
    departure: str = ""  # how it differs from the recommendation
    reason: str = ""
    regraded: str = ""  # upgraded or downgraded on the way
    ended: str = ""  # why it left the call: clear, closed, canceled, diverted or out

    @property
    def step(self) -> str:
        """The furthest one, so that a time entered late never moves a unit backward."""
        return next(step for step in reversed(STEPS) if step in self.times)

    @property
    def serves(self) -> bool:
        """It is on the call, or got there and finished."""
        arrived = not self.times.keys().isdisjoint(("scene", "transport", "hospital"))
        return not self.ended or (arrived and self.ended not in ("diverted", "out"))


@dataclass
class Call:
    number: str
    desk: str
    received: Moment
    typed: Moment
    draft: str = ""  # the form that it was saved from, which must not be saved twice
    code: str = ""
    call_type: str = ""  # as typed, where that is no code
    facts: dict[str, str] = field(default_factory=dict)
    location: str = ""
    callback: str = ""
    notes: list[str] = field(default_factory=list)
    first_advice: Advice | None = None
    advice: Advice | None = None
    lights: Lights | None = None  # the dispatcher's upgrade or downgrade
    runs: list[Run] = field(default_factory=list)
    outcome: Outcome = ""
    ended: Moment | None = None
    disposition: str = ""
    keyed: bool = False
    stale: bool = False  # it changed after it was keyed in, which took the mark away
    cad_number: str = ""
    history: list[HistoryLine] = field(default_factory=list)
    clashes: list[str] = field(default_factory=list)

    @property
    def label(self) -> str:
        return short_number(self.number)

    @property
    def level(self) -> str:
        code = read_code(self.code)
        return code.level if code else ""

    @property
    def shown(self) -> str:
        code = read_code(self.code)
        return code.shown if code else self.code or self.call_type or "No code"

    @property
    def active_runs(self) -> list[Run]:
        return [run for run in self.runs if not run.ended]

    @property
    def waiting(self) -> bool:
        return not self.outcome and not any(run.serves for run in self.runs)

    @property
    def stage(self) -> str:
        if not self.outcome or self.clashes:
            return "open"
        return "done" if self.keyed or self.outcome == "void" else "to_key"

    @property
    def dispatched(self) -> Moment | None:
        sent = (run.times["sent"] for run in self.runs)
        return min(sent, key=lambda moment: moment.since(self.received), default=None)

    def run_of(self, sign: str) -> Run | None:
        return next((run for run in reversed(self.runs) if run.sign == sign), None)
