"""An exercise under way: the script plays the callers, the crews and the supervisor."""

from collections import Counter, deque
from contextlib import suppress
from datetime import datetime, timedelta
from functools import partial
from typing import Final

from rapidfuzz import fuzz

from console.core.errors import ConsoleError
from console.core.modes import STANDARD, mode_name
from console.core.wording import listing
from console.desk.desk import Desk
from console.desk.dispatch import Dispatch
from console.desk.outage.call import STEPS, Call
from console.desk.subjects import CALL
from console.journal.store import ReadPosition
from console.training.attempt import Attempt, Ending, cover_for, entry_for
from console.training.clock import TrainingClock
from console.training.desk import TrainingDesk
from console.training.outcome import judge_call, owed, sent_words
from console.training.records import Records
from console.training.scenario import ScriptStep, seconds
from console.training.scenario_fitting import FittedScenario, ScriptedCall, in_order, own_kinds

SPEEDS: Final = (1, 2, 4, 8, 16)
# A closed call is put on record only after this long, since the trainee may reopen it.
_SECOND_THOUGHTS: Final = timedelta(minutes=1)
_LEFT_IDLE: Final = 60  # seconds; a unit taken sooner was needed elsewhere
_JUST_RUNG: Final = 60  # seconds
_USUAL_MINUTES: Final = 4
_SAME_PLACE: Final = 85
# How far through its time on a call a crew reports each step.
_PROGRESS: Final = {"enroute": 0.1, "scene": 0.4, "clear": 1.0}


class Exercise:
    """It starts paused. Call advance() often: nothing happens by itself."""

    def __init__(self, cast: FittedScenario, live: Desk, records: Records, trainee: str) -> None:
        scenario, facts, self.rings = cast
        assert scenario.start is not None
        self.scenario, self.length = scenario, seconds(scenario.ends)
        start = datetime.combine(live.now().date(), scenario.start).astimezone()
        self.clock = TrainingClock(live.now, start)
        self.clock.pause()
        self.desk = desk = TrainingDesk(live, self.clock)
        book, desk.policy.facts = desk.policy.rulebook(), facts
        self.dispatch = Dispatch(desk)
        self.message = scenario.about
        self.over = False
        self._script = deque(in_order(scenario))
        self._heard = 0
        self._out: set[str] = set()  # by the script
        self._going_out: set[str] = set()
        self._idle: dict[str, float] = {}  # free units, and since when
        self._logged: dict[str, Call] = {}
        self._read = ReadPosition()
        self._records = records
        self._cover = cover_for(trainee, "exercise", scenario.title, book.policy, len(self.rings))
        self.attempt: Attempt | None = None
        self._list_units()
        self._roster = {sign: unit.kind for sign, unit in self.dispatch.board.units.items()}

    @property
    def ringing(self) -> list[ScriptedCall]:
        """Calls that have come in and are not logged, the oldest first."""
        return [ring for ring in self.rings[: self._heard] if not ring.number]

    @property
    def on_the_line(self) -> list[ScriptedCall]:
        """Calls that are logged and still to be decided, whose callers can be asked for facts."""
        return [
            ring
            for ring in self.rings[: self._heard]
            if (call := self.dispatch.board.calls.get(ring.number))
            and (not call.runs or (call.advice and call.advice.status == "ask"))
        ]

    def change_speed(self, steps: int) -> None:
        index = SPEEDS.index(self.clock.speed) + steps
        self.clock.run_at(SPEEDS[max(0, min(index, len(SPEEDS) - 1))])

    def skip(self) -> None:
        """On to the script's next event, or to its end."""
        self.advance()
        self.clock.skip_to(self._script[0].due if self._script else self.length)
        self.advance()

    def advance(self) -> None:
        if self.over:
            return
        self._observe()
        self._move_crews()
        while self._script and self._script[0].due <= self.clock.seconds:
            self._play(self._script.popleft())
        for sign in self._going_out - self.dispatch.board.jobs.keys():
            self._going_out.remove(sign)
            self._order(f"out {sign}")
        self._observe()
        if self.clock.seconds >= self.length:
            self.end()

    def end(self) -> None:
        if self.over:
            return
        self._observe()
        self.clock.pause()
        self.over = True
        now = self.clock.seconds
        for ring in self.rings[: self._heard]:
            # Stopping early must not count a call that the trainee had no time to act on.
            if ring.mode or now >= self.length or now - ring.event.due >= _JUST_RUNG:
                self._record(ring)
        if self.attempt:
            complete = all(ring.recorded for ring in self.rings)
            ending = Ending(spent=round(self.clock.spent, 1), complete=complete)
            self._records.end(self.attempt, ending)

    def _list_units(self) -> None:
        for sign, kind in self.scenario.units.items():
            self.dispatch.run(f"unit add {sign} {kind}")
        modes = {STANDARD, *filter(None, (event.mode for event in self._script))}
        for n, (kind, calls) in enumerate(own_kinds(self.rings, modes).most_common(), 1):
            for letter in "ABCD"[:calls]:
                self._order(f"unit add X{n}{letter} {kind}")

    def _play(self, event: ScriptStep) -> None:
        said = []
        if event.mode:
            self._order(f"mode {event.mode} by Supervisor")
            said.append(f"The supervisor declares {mode_name(event.mode)}.")
        if out := [sign.upper() for sign in event.out]:
            # A crew finishes its call first.
            self._out.update(out)
            self._going_out.update(out)
            said.append(f"Going out of service: {listing(out)}.")
        if back := [sign.upper() for sign in event.back]:
            self._out.difference_update(back)
            self._going_out.difference_update(back)
            for sign in (sign for sign in back if sign not in self.dispatch.board.jobs):
                self._order(f"clear {sign}")
            said.append(f"Back in service: {listing(back)}.")
        self._heard += bool(event.call)
        if said or event.says:
            self.message = " ".join([f"{self.clock.at(event.due):%H:%M} ", *said, event.says])

    def _move_crews(self) -> None:
        minutes = {ring.number: ring.event.minutes for ring in self.rings}
        for call in list(self.dispatch.board.calls.values()):
            lasts = 60 * minutes.get(call.number, _USUAL_MINUTES)
            for run in call.active_runs:
                share = (self.clock() - run.times["sent"].at).total_seconds() / lasts
                for step in list(STEPS)[list(STEPS).index(run.step) + 1 :]:
                    if step in _PROGRESS and share >= _PROGRESS[step]:
                        self._order(f"{step} {run.sign}")
            done = self.dispatch.board.calls.get(call.number)
            if done and call.active_runs and not done.active_runs:
                self._order(f"close {call.number} All units clear")

    def _order(self, line: str) -> None:
        # The trainee may have removed the unit, or closed the call.
        with suppress(ConsoleError):
            self.dispatch.run(line)

    def _observe(self) -> None:
        board, journal = self.dispatch.board, self.desk.journal
        self.dispatch.refresh()
        self.desk.follow_mode()
        changed, self._read = journal.changed_since(self._read), journal.mark()
        for number in (each.removeprefix(CALL) for each in changed if each.startswith(CALL)):
            call = board.stored(number)
            if call and call.outcome != "void":
                self._logged[number] = call
            else:
                self._logged.pop(number, None)
        self._match()
        # A unit that the trainee takes out of service makes no shortage.
        away, now = self._out | board.jobs.keys(), self.clock.seconds
        self._idle = {sign: self._idle.get(sign, now) for sign in self._roster if sign not in away}
        for ring in (ring for ring in self.rings[: self._heard] if not ring.recorded):
            call = self._logged.get(ring.number)
            self._note_free(ring, call, now)
            if call and call.ended and self.clock() - call.ended.at >= _SECOND_THOUGHTS:
                self._record(ring)

    def _note_free(self, ring: ScriptedCall, call: Call | None, now: float) -> None:
        """What could have gone: units free at the first action, and any left idle meanwhile."""
        free = Counter(self._roster[sign] for sign in self._idle)
        stood = Counter(
            self._roster[sign]
            for sign, since in self._idle.items()
            if now - max(since, ring.event.due) >= _LEFT_IDLE
        )
        if not (call and (call.runs or call.outcome)):
            ring.left_idle |= stood
            ring.mode, ring.free = None, ring.left_idle | free
        elif ring.mode is None:
            ring.mode, ring.free = self.desk.mode.current.mode, ring.left_idle | free
        elif not call.outcome:
            ring.free |= Counter(kind for kind in stood if owed(ring.case, call, kind))

    def _match(self) -> None:
        """A logged call is the ringing one that has its place, or failing that its code."""
        for ring in self.rings:
            if not ring.recorded and ring.number not in self._logged:
                ring.number = ""
        taken = {ring.number for ring in self.rings}
        for call in (call for call in self._logged.values() if call.number not in taken):
            likeliest = max(self.ringing, key=partial(_likeness, call), default=None)
            if likeliest and any(_likeness(call, likeliest)):
                likeliest.number = call.number

    def _record(self, ring: ScriptedCall) -> None:
        if ring.recorded:
            return
        ring.recorded, ring.mode = True, ring.mode or self.desk.mode.current.mode
        call, due = self._logged.get(ring.number), ring.event.due
        mark = judge_call(ring.case, call, list(ring.free.elements()), self._roster.values())
        acted = call and (call.dispatched or call.ended)
        taken = max(0, (acted.at - self.clock.at(due)).total_seconds()) if acted else None
        entry = entry_for(ring.case, sent_words(call), mark, due, taken, self.clock.spent)
        self.attempt = self.attempt or self._records.begin(self._cover)
        self._records.add(self.attempt, entry)


def _likeness(call: Call, ring: ScriptedCall) -> tuple[float, bool]:
    typed = call.location.casefold()
    place = fuzz.partial_ratio(typed, ring.event.place.casefold()) if typed[3:] else 0
    return place if place >= _SAME_PLACE else 0, call.code == str(ring.case.code)
