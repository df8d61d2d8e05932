"""Runs an exercise, in which a script plays the callers, the crews and the supervisor."""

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
from console.training.attempt import (
    Attempt,
    Ending,
    make_graded_answer,
    make_header,
    stored_seconds,
)
from console.training.call_grading import grade_call, owed, sent_words
from console.training.clock import TrainingClock
from console.training.desk import TrainingDesk
from console.training.records import TrainingRecords
from console.training.scenario import ScriptStep, offset_seconds
from console.training.scenario_fitting import (
    FittedScenario,
    ScriptedCall,
    agency_unit_kinds,
    in_order,
)

SPEEDS: Final = (1, 2, 4, 8, 16)
# A closed call is put on record only after this long, since the trainee may reopen it.
_REOPEN_GRACE: Final = timedelta(minutes=1)
_LEFT_IDLE: Final = 60  # seconds; a unit that was sent elsewhere sooner does not count as idle
_JUST_RUNG: Final = 60  # seconds
_USUAL_MINUTES: Final = 4
_SAME_PLACE: Final = 85  # how alike two places must be, out of 100
# How far through its time on a call a crew reports each step.
_PROGRESS: Final = {"enroute": 0.1, "scene": 0.4, "clear": 1.0}


class Exercise:
    """An exercise in progress. It starts paused, and moves only when advance() is called."""

    def __init__(
        self, fitted: FittedScenario, live: Desk, records: TrainingRecords, trainee: str
    ) -> None:
        scenario, facts, self.scripted_calls = fitted
        assert scenario.start is not None
        self.scenario, self.length = scenario, offset_seconds(scenario.ends)
        start = datetime.combine(live.now().date(), scenario.start).astimezone()
        self.clock = TrainingClock(live.now, start)
        self.clock.pause()
        self.desk = desk = TrainingDesk(live, self.clock)
        book = desk.policy.rulebook()
        desk.policy.facts = facts
        self.dispatch = Dispatch(desk)
        self.message = scenario.about
        self.over = False
        self._script = deque(in_order(scenario))
        self._rung = 0  # how many of the scripted calls have rung
        self._out: set[str] = set()  # units that the script has taken out of service
        self._going_out: set[str] = set()
        self._idle: dict[str, float] = {}  # free units, and since when
        self._logged: dict[str, Call] = {}
        self._read_position = ReadPosition()
        self._records = records
        self._header = make_header(
            trainee, "exercise", scenario.title, book.policy, len(self.scripted_calls)
        )
        self.attempt: Attempt | None = None
        self._list_units()
        self._roster = {sign: unit.kind for sign, unit in self.dispatch.board.units.items()}

    @property
    def _arrived(self) -> list[ScriptedCall]:
        return self.scripted_calls[: self._rung]

    @property
    def ringing(self) -> list[ScriptedCall]:
        """The calls that have come in and are not yet logged, the oldest first."""
        return [scripted for scripted in self._arrived if not scripted.number]

    @property
    def on_the_line(self) -> list[ScriptedCall]:
        """The logged calls that are still undecided, whose callers can be asked for facts."""
        return [
            scripted
            for scripted in self._arrived
            if (call := self.dispatch.board.calls.get(scripted.number))
            and (not call.runs or (call.advice and call.advice.status == "ask"))
        ]

    def change_speed(self, steps: int) -> None:
        index = SPEEDS.index(self.clock.speed) + steps
        self.clock.run_at(SPEEDS[max(0, min(index, len(SPEEDS) - 1))])

    def skip(self) -> None:
        """Move the clock to the script's next step, or to its end."""
        self.advance()
        self.clock.skip_to(self._script[0].due if self._script else self.length)
        self.advance()

    def advance(self) -> None:
        """Play the steps that are due, move the crews, and grade the calls that have ended."""
        if self.over:
            return
        self._observe()
        self._move_crews()
        while self._script and self._script[0].due <= self.clock.seconds:
            self._play_step(self._script.popleft())
        for sign in self._going_out - self.dispatch.board.jobs.keys():
            self._going_out.remove(sign)
            self._run_command(f"out {sign}")
        self._observe()
        if self.clock.seconds >= self.length:
            self.end()

    def end(self) -> None:
        """Stop the exercise, and grade the calls that are not yet on record."""
        if self.over:
            return
        self._observe()
        self.clock.pause()
        self.over = True
        now = self.clock.seconds
        for scripted in self._arrived:
            # Stopping early must not count a call that the trainee had no time to act on.
            if scripted.mode or now >= self.length or now - scripted.event.due >= _JUST_RUNG:
                self._record(scripted)
        if self.attempt:
            complete = all(scripted.recorded for scripted in self.scripted_calls)
            ending = Ending(spent=stored_seconds(self.clock.spent), complete=complete)
            self._records.end(self.attempt, ending)

    def _list_units(self) -> None:
        for sign, kind in self.scenario.units.items():
            self.dispatch.run(f"unit add {sign} {kind}")
        modes = {STANDARD, *filter(None, (event.mode for event in self._script))}
        for n, (kind, calls) in enumerate(
            agency_unit_kinds(self.scripted_calls, modes).most_common(), 1
        ):
            for letter in "ABCD"[:calls]:
                self._run_command(f"unit add X{n}{letter} {kind}")

    def _play_step(self, event: ScriptStep) -> None:
        said = []
        if event.mode:
            self._run_command(f"mode {event.mode} by Supervisor")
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
                self._run_command(f"clear {sign}")
            said.append(f"Back in service: {listing(back)}.")
        if event.call:
            self._rung += 1
        if said or event.says:
            self.message = " ".join([f"{self.clock.at(event.due):%H:%M} ", *said, event.says])

    def _move_crews(self) -> None:
        minutes = {scripted.number: scripted.event.minutes for scripted in self.scripted_calls}
        for call in list(self.dispatch.board.calls.values()):
            lasts = 60 * minutes.get(call.number, _USUAL_MINUTES)
            for run in call.active_runs:
                share = (self.clock() - run.times["sent"].at).total_seconds() / lasts
                for step in list(STEPS)[list(STEPS).index(run.step) + 1 :]:
                    if step in _PROGRESS and share >= _PROGRESS[step]:
                        self._run_command(f"{step} {run.sign}")
            done = self.dispatch.board.calls.get(call.number)
            if done and call.active_runs and not done.active_runs:
                self._run_command(f"close {call.number} All units clear")

    def _run_command(self, line: str) -> None:
        # The trainee may have removed the unit, or closed the call.
        with suppress(ConsoleError):
            self.dispatch.run(line)

    def _observe(self) -> None:
        """Read what the trainee has done on the board since the last look."""
        board, journal = self.dispatch.board, self.desk.journal
        self.dispatch.refresh()
        self.desk.follow_mode()
        changed, self._read_position = journal.changed_since(self._read_position), journal.mark()
        for number in (name.removeprefix(CALL) for name in changed if name.startswith(CALL)):
            call = board.stored(number)
            if call and call.outcome != "void":
                self._logged[number] = call
            else:
                self._logged.pop(number, None)
        self._match()
        # A unit that the trainee takes out of service still counts as free, so it excuses nothing.
        away, now = self._out | board.jobs.keys(), self.clock.seconds
        self._idle = {sign: self._idle.get(sign, now) for sign in self._roster if sign not in away}
        for scripted in (scripted for scripted in self._arrived if not scripted.recorded):
            call = self._logged.get(scripted.number)
            self._note_free(scripted, call, now)
            if call and call.ended and self.clock() - call.ended.at >= _REOPEN_GRACE:
                self._record(scripted)

    def _note_free(self, scripted: ScriptedCall, call: Call | None, now: float) -> None:
        """Note the units that could have gone: free at the first action, or left idle too long."""
        free = Counter(self._roster[sign] for sign in self._idle)
        long_idle = Counter(
            self._roster[sign]
            for sign, since in self._idle.items()
            if now - max(since, scripted.event.due) >= _LEFT_IDLE
        )
        if not (call and (call.runs or call.outcome)):
            scripted.left_idle |= long_idle
            scripted.mode, scripted.free = None, scripted.left_idle | free
        elif scripted.mode is None:
            scripted.mode, scripted.free = self.desk.mode.current.mode, scripted.left_idle | free
        elif not call.outcome:
            scripted.free |= Counter(
                kind for kind in long_idle if owed(scripted.question, call, kind)
            )

    def _match(self) -> None:
        """Match each newly logged call to a ringing one, by its place or else by its code."""
        for scripted in self.scripted_calls:
            if not scripted.recorded and scripted.number not in self._logged:
                scripted.number = ""
        taken = {scripted.number for scripted in self.scripted_calls}
        for call in (call for call in self._logged.values() if call.number not in taken):
            likeliest = max(self.ringing, key=partial(_likeness, call), default=None)
            if likeliest and any(_likeness(call, likeliest)):
                likeliest.number = call.number

    def _record(self, scripted: ScriptedCall) -> None:
        if scripted.recorded:
            return
        scripted.recorded, scripted.mode = True, scripted.mode or self.desk.mode.current.mode
        call, due = self._logged.get(scripted.number), scripted.event.due
        grade = grade_call(
            scripted.question, call, list(scripted.free.elements()), self._roster.values()
        )
        acted = call and (call.dispatched or call.ended)
        taken = max(0, (acted.at - self.clock.at(due)).total_seconds()) if acted else None
        graded = make_graded_answer(
            scripted.question, sent_words(call), grade, due, taken, self.clock.spent
        )
        self.attempt = self.attempt or self._records.begin(self._header)
        self._records.add(self.attempt, graded)


def _likeness(call: Call, scripted: ScriptedCall) -> tuple[float, bool]:
    """Rank how well a logged call matches a scripted one: first by place, then by code."""
    typed = call.location.casefold()
    place = fuzz.partial_ratio(typed, scripted.event.place.casefold()) if len(typed) > 3 else 0
    return place if place >= _SAME_PLACE else 0, call.code == str(scripted.question.code)
