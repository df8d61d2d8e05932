"""Runs an exercise, in which a script plays the callers, the crews and the supervisor."""

from collections import Counter, deque
from collections.abc import Sequence
from contextlib import suppress
from datetime import datetime, timedelta
from functools import partial
from itertools import cycle
from typing import Final

from rapidfuzz import fuzz

from console.core.errors import ConsoleError
from console.core.modes import STANDARD, mode_name
from console.core.wording import listing
from console.desk.desk import Desk
from console.desk.dispatch import Dispatch
from console.desk.outage.call import STEPS, Call, Hold, Run
from console.desk.outage.call_facts import settle_facts
from console.desk.places_in_force import PlacesInForce
from console.desk.subjects import CALL
from console.journal.store import ReadPosition
from console.training.attempt import (
    Attempt,
    Ending,
    make_graded_answer,
    make_header,
    stored_seconds,
)
from console.training.call_duties import grade_callbacks, grade_hazard, grade_merge, grade_response
from console.training.call_grading import owed, sent_words
from console.training.clock import TrainingClock
from console.training.desk import TrainingDesk
from console.training.grading import Grade, combine_grades
from console.training.question_bank import QuestionBank
from console.training.records import TrainingRecords
from console.training.scenario import ScriptStep, offset_seconds
from console.training.scenario_fitting import (
    FittedScenario,
    ScriptedCall,
    agency_unit_kinds,
    in_order,
    restate,
)
from console.training.training_places import place_facts

SPEEDS: Final = (1, 2, 4, 8, 16)
# A closed call is put on record only after this long, since the trainee may reopen it.
_REOPEN_GRACE: Final = timedelta(minutes=1)
_LEFT_IDLE: Final = 60  # seconds; a unit that was sent elsewhere sooner does not count as idle
_JUST_RUNG: Final = 60  # seconds
_CALLBACK_GRACE: Final = 60  # seconds
_USUAL_MINUTES: Final = 4
_SAME_PLACE: Final = 85  # how alike two places must be, out of 100
# How far through its time on a call a crew reports each step.
_PROGRESS: Final = {"enroute": 0.1, "scene": 0.4, "clear": 1.0}


class Exercise:
    """An exercise in progress. It starts paused, and moves only when advance() is called."""

    def __init__(
        self, fitted: FittedScenario, live: Desk, records: TrainingRecords | None, trainee: str
    ) -> None:
        """With no `records` it is only a look around, and nothing is graded."""
        scenario, facts, self.scripted_calls, setting = fitted
        assert scenario.start is not None
        self.scenario, self.length = scenario, offset_seconds(scenario.ends)
        start = datetime.combine(live.now().date(), scenario.start).astimezone()
        self.clock = TrainingClock(live.now, start)
        self.clock.pause()
        self.desk = desk = TrainingDesk(live, self.clock)
        desk.set_triggers(scenario.level_triggers)
        if scenario.callback:
            desk.set_callback(scenario.callback)
        book = desk.policy.rulebook()
        desk.policy.facts = facts
        if setting:
            desk.places.path = setting.file
        self._bank = QuestionBank(book, facts)
        self.dispatch = Dispatch(desk)
        self.message = scenario.about
        self.over = False
        self._script = deque(in_order(scenario))
        self._unsafe = [each.event for each in self.scripted_calls if each.event.safe]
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
        self._list_units(setting.stations if setting else ())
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
            and (
                not (call.runs or (call.hold and scripted.worsened is None))
                or (call.advice and call.advice.status == "ask")
            )
        ]

    @property
    def is_graded(self) -> bool:
        return self._records is not None

    def log_first_call(self) -> None:
        """Log the first call for the trainee, so that the board opens on its proposed units."""
        self.advance()
        for scripted in self.ringing[:1]:
            question, place = scripted.question, self.desk.places.find(scripted.event.place).place
            given = set(question.stated_facts) - place_facts(self._bank.book, place).keys()
            facts = " ".join(f"{name}={question.lookup.facts[name]}" for name in sorted(given))
            self._run_command(f"call {question.code} {facts} @ {scripted.event.place}")
        self.advance()

    def change_speed(self, steps: int) -> None:
        index = SPEEDS.index(self.clock.speed) + steps
        self.clock.run_at(SPEEDS[max(0, min(index, len(SPEEDS) - 1))])

    def skip(self) -> None:
        """Move the clock to the script's next step, the next call-back, or the end."""
        self.advance()
        now, holds = self.dispatch.context().now, (e.hold for e in self.dispatch.queue.entries)
        waits = [hold.interval - now.since(hold.contact) for hold in holds if hold]
        stops: list[float] = [self._script[0].due if self._script else self.length]
        stops += [event.safe_from for event in self._unsafe]
        stops += [self.clock.seconds + wait for wait in waits if wait > 0]
        self.clock.skip_to(min(stops))
        self.advance()

    def advance(self) -> None:
        """Play the steps that are due, move the crews, and grade the calls that have ended."""
        if self.over:
            return
        self._observe()
        self._move_crews()
        while self._script and self._script[0].due <= self.clock.seconds:
            self._play_step(self._script.popleft())
        for event in [event for event in self._unsafe if event.safe_from <= self.clock.seconds]:
            self._unsafe.remove(event)
            self._announce(event.safe_from, f"The police say that {event.place} is safe.")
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
            rang = scripted.worsened or scripted.event.due
            if scripted.mode or now >= self.length or now - rang >= _JUST_RUNG:
                self._record(scripted)
        if self.attempt and self._records:
            complete = all(scripted.recorded for scripted in self.scripted_calls)
            ending = Ending(spent=stored_seconds(self.clock.spent), complete=complete)
            self._records.end(self.attempt, ending)

    def _list_units(self, stations: Sequence[str]) -> None:
        units = list(self.scenario.units.items())
        modes = {STANDARD, *filter(None, (event.mode for event in self._script))}
        for n, (kind, calls) in enumerate(
            agency_unit_kinds(self.scripted_calls, modes).most_common(), 1
        ):
            units += [(f"X{n}{letter}", kind) for letter in "ABCD"[:calls]]
        for (sign, kind), station in zip(units, cycle(stations or [""]), strict=False):
            if station:
                self._run_command(f"unit add {sign} {kind} @ {station}")
            if sign.upper() not in self.dispatch.board.units:
                self._run_command(f"unit add {sign} {kind}")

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
            self._follow_clock(self.scripted_calls[self._rung], self.clock.at(event.due))
            self._rung += 1
        if event.hazard:
            said.append(f"The caller at {event.place} warns: {event.hazard.rstrip('.')}.")
        if said or event.says:
            self._announce(event.due, *said, event.says)

    def _follow_clock(self, scripted: ScriptedCall, at: datetime) -> None:
        """Expect the answer for the hour and the day that the desk takes from a call's time."""
        if facts := settle_facts(self._bank.book.facts, {}, None, at, {}).values:
            restate(scripted, facts, self._bank)

    def _announce(self, seconds: float, *sentences: str) -> None:
        self.message = " ".join([f"{self.clock.at(seconds):%H:%M} ", *sentences])

    def _move_crews(self) -> None:
        # Where calls were merged, the first that rang sets the pace.
        events = {c.number: s.event for s in reversed(self._arrived) if (c := self._call_for(s))}
        for call in list(self.dispatch.board.calls.values()):
            for run in call.active_runs:
                self._move_crew(run, call, events.get(call.number))
            done = self.dispatch.board.calls.get(call.number)
            if done and call.active_runs and not done.active_runs:
                self._run_command(f"close {call.number} All units clear")

    def _move_crew(self, run: Run, call: Call, event: ScriptStep | None) -> None:
        lasts = 60 * (event.minutes if event else _USUAL_MINUTES)
        share = (self.clock() - run.times["sent"].at).total_seconds() / lasts
        staging = False
        # Only a crew that was warned knows to wait.
        if event and event.safe and (call.hazards or run.step == "staged") and not run.arrived:
            staging = self.clock.seconds < event.safe_from
        if event and "staged" in run.times:
            share = min(share, _PROGRESS["scene"] + (self.clock.seconds - event.safe_from) / lasts)
        for step in list(STEPS)[list(STEPS).index(run.step) + 1 :]:
            if step in _PROGRESS and share >= _PROGRESS[step]:
                if staging and step == "scene":
                    self._run_command(f"stage {run.sign}")
                    return
                self._run_command(f"{step} {run.sign}")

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
            call = self._call_for(scripted)
            self._note_free(scripted, call, now)
            if call:
                self._note_callbacks(scripted, call, now)
            if call and call.ended and self.clock() - call.ended.at >= _REOPEN_GRACE:
                self._record(scripted)

    def _call_for(self, scripted: ScriptedCall) -> Call | None:
        """Return the call that was logged for a scripted one, or the one it was merged into."""
        call = self._logged.get(scripted.number)
        while call and call.merged_into in self._logged:
            call = self._logged[call.merged_into]
        return call

    def _hold_on(self, call: Call) -> Hold | None:
        """Return an open call's hold, unless a return to Standard has released it."""
        entry = self.dispatch.queue.by_number.get(call.number)
        return entry.hold if entry else None

    def _note_callbacks(self, scripted: ScriptedCall, call: Call, now: float) -> None:
        """Count the call-backs that were made and missed, and tell of a patient who is worse."""
        before, hold = scripted.hold, self._hold_on(call)
        scripted.hold = hold
        if hold is None:
            return
        if scripted.set_aside is None:
            scripted.set_aside = now
        if self.dispatch.context().now.since(hold.contact) >= hold.interval + _CALLBACK_GRACE:
            scripted.missed_callback = True
        # Telling the caller of a call that was just held is not a call-back.
        if before and hold.contact != before.contact and now - scripted.set_aside >= _JUST_RUNG:
            scripted.callbacks += 1
            if scripted.if_worse and scripted.worsened is None:
                self._worsen(scripted, call, now)

    def _worsen(self, scripted: ScriptedCall, call: Call, now: float) -> None:
        scripted.first_grade = grade_response(scripted, call, self._roster.values())
        scripted.worsened, scripted.mode, scripted.left_idle = now, None, Counter()
        news = f"The patient at {scripted.event.place} is worse: {scripted.question.code.shown}."
        self._announce(now, news, f"Recode call {call.label}.")

    def _note_free(self, scripted: ScriptedCall, call: Call | None, now: float) -> None:
        """Note the units that could have gone: free at the first action, or left idle too long."""
        free = Counter(self._roster[sign] for sign in self._idle)
        long_idle = Counter(
            self._roster[sign]
            for sign, since in self._idle.items()
            if now - max(since, scripted.worsened or scripted.event.due) >= _LEFT_IDLE
        )
        mode, sent = self.desk.mode.current.mode, bool(call and call.runs)
        hold = call and (call.hold if call.outcome else self._hold_on(call))
        if scripted.worsened is not None and call and call.code != str(scripted.question.code):
            hold = None
        # A call that was set aside and then gets a unit is judged afresh.
        if sent != scripted.sent:
            scripted.sent, scripted.mode = sent, None
        if not (call and (sent or call.outcome or hold)):
            scripted.left_idle |= long_idle
            scripted.mode, scripted.free = None, scripted.left_idle | free
        elif scripted.mode is None:
            scripted.mode, scripted.free = hold.mode if hold else mode, scripted.left_idle | free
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
            likeness = partial(_likeness, call, self.desk.places)
            likeliest = max(self.ringing, key=likeness, default=None)
            if likeliest and any(likeness(likeliest)):
                likeliest.number = call.number
                self._follow_clock(likeliest, call.received.at)

    def _record(self, scripted: ScriptedCall) -> None:
        if scripted.recorded or self._records is None:
            return
        scripted.recorded, scripted.mode = True, scripted.mode or self.desk.mode.current.mode
        call, due = self._logged.get(scripted.number), scripted.event.due
        acted = call and (call.dispatched or call.ended)
        taken = max(0, (acted.at - self.clock.at(due)).total_seconds()) if acted else None
        if scripted.set_aside is not None:
            taken = scripted.set_aside - due
        given, grade = self._grade(scripted)
        graded = make_graded_answer(scripted.question, given, grade, due, taken, self.clock.spent)
        graded.facts = ", ".join(scripted.caller_says)
        self.attempt = self.attempt or self._records.begin(self._header)
        self._records.add(self.attempt, graded)

    def _grade(self, scripted: ScriptedCall) -> tuple[str, Grade]:
        """Return what the trainee did about a call, and the grade for all of it."""
        call, roster = self._call_for(scripted), self._roster.values()
        if call is None:
            return sent_words(None), grade_response(scripted, None, roster)
        merged = [each for each in self._arrived if self._call_for(each) is call]
        given, grade = grade_merge(scripted, call, merged) or (
            sent_words(call),
            grade_response(scripted, call, roster),
        )
        hazard = grade_hazard(scripted, [self._logged[scripted.number], call], self.desk.journal)
        return given, combine_grades([grade, hazard, grade_callbacks(scripted)])


def _likeness(
    call: Call, places: PlacesInForce, scripted: ScriptedCall
) -> tuple[bool, float, bool]:
    """Rank how well a logged call matches a scripted one: first by place, then by code."""
    typed = call.location.casefold()
    place = fuzz.partial_ratio(typed, scripted.event.place.casefold()) if len(typed) > 3 else 0
    is_there = call.place is not None and call.place == places.find(scripted.event.place).place
    return is_there, place if place >= _SAME_PLACE else 0, call.code == str(scripted.question.code)
