"""Running desk commands: each is planned, written to the journal, and only then shown."""

from collections.abc import Callable
from contextlib import suppress

from console.core import briefing
from console.core.bundle import OperatingRule
from console.core.errors import ConsoleError
from console.desk.call_scripts import call_script
from console.desk.clashes import Clash, find_clashes
from console.desk.commands import verbs
from console.desk.commands.call_form import call_made_from, plan_from_form
from console.desk.commands.planning import CommandContext, CommandPlan
from console.desk.desk import Desk
from console.desk.journal_recovery import replace_damaged_journal
from console.desk.level_watch import LevelSuggestion, LevelWatch
from console.desk.outage import words
from console.desk.outage.advice import Advice
from console.desk.outage.board import Board
from console.desk.outage.call import Call
from console.desk.outage.call_numbers import remember_number
from console.desk.outage.clock_changes import Moment
from console.desk.outage.draft import Draft
from console.desk.outage.events import CallOpened, CommandEvent
from console.desk.outage.marks import AlarmCache, Mark, marks
from console.desk.outage.queue import Queue, QueueEntry
from console.desk.proposals import Proposals
from console.desk.timer_clock import TimerClock
from console.journal.database import JournalBusyError, JournalDamagedError, JournalError

Planner = Callable[[CommandContext], CommandPlan]
# Sees the very plan that is about to be written, and returns it or raises an error to stop it.
Check = Callable[[CommandPlan], CommandPlan]
_MOST_ADVISED = 2000
# The reply to each of these ends with the agency's words for the caller, if it has any.
_SCRIPTED_VERBS = ("call", "recode", "set", "hold", "refer", "show")


def _unchecked(plan: CommandPlan) -> CommandPlan:
    return plan


class Dispatch:
    """Runs a desk's commands, and keeps its board of calls and units up to date."""

    def __init__(self, desk: Desk) -> None:
        self.desk = desk
        self.board = Board(desk.journal)
        self._clock = TimerClock(desk, self.board)
        self._level_watch = LevelWatch(desk, self.board)
        self._read_error = ""
        self._write_error = ""
        self._advised: dict[object, Advice | None] = {}
        self._advised_under: object = None
        self._queue: Queue | None = None
        self._queued_under: object = None
        self._alarms = AlarmCache()
        self.refresh()

    @property
    def faults(self) -> list[str]:
        return list(filter(None, (self._write_error or self._read_error, self._clock.warning())))

    @property
    def free_count(self) -> str:
        return words.free_count(self.board)

    @property
    def clashes(self) -> list[Clash]:
        return list(find_clashes(self.board, self.desk.mode, self.desk.policy_context.news))

    def refresh(self) -> bool:
        """Read other processes' changes without waiting, and return whether there were any."""
        before = self.board.mark
        try:
            with self.desk.journal.briefly():
                self.board.refresh()
            self._read_error = ""
        except JournalBusyError:
            pass
        except JournalError as error:
            self._read_error = f"Calls and units may be missing from the screen. {error}"
        return self.board.mark != before

    def context(self, selected: str = "") -> CommandContext:
        """Return what a command typed now is planned against. `selected` is a call's number."""
        now = self._clock.now()
        context = CommandContext(
            self.desk,
            self.board,
            now,
            now.at,
            lambda: self.queue,
            selected,
            error=self._write_error or self._read_error,
        )
        context.level_suggestion = self.level_suggestion
        return context

    def stored(self, number: str) -> Call | None:
        """Return a call by its whole number, or None. It never waits for the journal or raises."""
        with suppress(JournalError), self.desk.journal.briefly():
            return self.board.stored(number) if number else None
        return None

    def name_of(self, call: Call) -> str:
        """Return a call's short number, or its whole number if the short one is ambiguous."""
        with suppress(ConsoleError):
            if self.context().call(call.label, closed_too=True).number == call.number:
                return call.label
        return call.number

    def advice_for(self, call: Call) -> Advice | None:
        """Return a call's advice now. It is cached, since the queue asks every second."""
        if not call.waiting:
            return call.advice
        desk = self.desk
        under = (desk.mode.current.mode, desk.policy.book, dict(desk.policy.facts))
        if under != self._advised_under or len(self._advised) > _MOST_ADVISED:
            self._advised, self._advised_under = {}, under
        key = (call.code, *call.facts.items())
        if key not in self._advised:
            self._advised[key] = self.context().advise(call.code, call.facts)
        return self._advised[key] or call.advice

    @property
    def queue(self) -> Queue:
        """The open calls in order. Only those that changed are worked out again."""
        desk, board = self.desk, self.board
        mode = desk.mode.current.mode
        under = (mode, desk.policy.book, dict(desk.policy.facts), board.meanings, board.kinds)
        earlier = self._queue if under == self._queued_under else None
        if earlier and earlier.mark == board.mark:
            return earlier
        self._queue = Queue(board, self._clock.now(), mode, self.advice_for, earlier)
        self._queued_under = under
        return self._queue

    def proposals(self, call: Call) -> Proposals:
        """Return the units to offer for a call, the closest first."""
        now = self._clock.now().at
        return Proposals(self.desk, self.board, self.queue, call, self.advice_for(call), now)

    def overdue(self, call: Call, now: Moment) -> bool:
        return self.queue.overdue(call, now, self.desk.settings.overdue)

    def alarms(self, now: Moment) -> dict[str, list[Mark]]:
        """Return the marks that must not be missed, for each open call that has any."""
        return self._alarms.find(self.queue, now, self.desk.settings.overdue)

    def marks(self, entry: QueueEntry, now: Moment) -> list[Mark]:
        """Return the marks for an open call's row."""
        return marks(entry, self.queue, now, self.desk.settings.overdue)

    def read_out(self, call: Call) -> str:
        """Return the line to say on the radio for a call, with any hazard first."""
        line = briefing.read_out(self.desk.look_up(call.code, call.facts))
        return f"{words.hazard_line(call)} {line}".strip()

    def referral_script(self, call: Call) -> str:
        """Return the agency's words for a call that is held, referred or to be referred, or ""."""
        book, entry = self.desk.policy.book, self.queue.by_number.get(call.number)
        return call_script(book, entry) if book and entry else ""

    def level_suggestion(self) -> LevelSuggestion | None:
        """Return the mode that the crisis plan's triggers call for, if it is not in force."""
        if not self._level_watch.triggers:
            return None
        return self._level_watch.suggestion(self.queue, self._clock.now())

    def made_from(self, draft: Draft) -> Call | None:
        """Return the open call that was already saved from this form, if any."""
        return call_made_from(self.board, draft)

    def preview(self, line: str, selected: str = "") -> CommandPlan:
        """Return what `run` would do, without writing anything."""
        with self.desk.journal.briefly():
            return verbs.plan(self.context(selected), line)

    def run(self, line: str, selected: str = "", check: Check = _unchecked) -> CommandPlan:
        """Run a command, which is on disk on return. After a ConsoleError, nothing has changed."""
        plan = self._carry_out(lambda context: check(verbs.plan(context, line)), selected)
        if (verb := verbs.split(line)[1]) in _SCRIPTED_VERBS:
            call = self.board.calls.get(plan.call)
            script = self.referral_script(call) if call else ""
            plan.reply["script"] = script or None
            if call and call.place and verb in ("call", "recode", "set"):
                plan.words = "\n".join((plan.words, *self.proposals(call).diversion_lines()))
            plan.words += f"\nWords for the caller. {script}" if script else ""
        return plan

    def preview_call(self, draft: Draft) -> CommandPlan:
        """Return what `take_call` would do, without writing anything."""
        with self.desk.journal.briefly():
            return plan_from_form(self.context(), draft)

    def take_call(self, draft: Draft, check: Check = _unchecked) -> CommandPlan:
        """Open a call from the call form. Saving the same form twice opens only one."""
        return self._carry_out(lambda context: check(plan_from_form(context, draft)), "")

    def rules_for(self, line: str) -> list[OperatingRule]:
        """Return the policy's operating rules that apply to a command, even a half-typed one."""
        with suppress(ConsoleError):
            verb = verbs.VERBS.get(verbs.split(line)[1])
            if verb and verb.topic:
                rules = self.desk.policy.rulebook().policy.operating_rules
                return [rule for rule in rules if rule.topic == verb.topic]
        return []

    def _carry_out(self, planner: Planner, selected: str) -> CommandPlan:
        try:
            try:
                plan = self._write(planner, selected)
            except JournalDamagedError:
                self.desk.mode.notice = replace_damaged_journal(self.desk.journal, self.desk.now())
                plan = self._write(planner, selected)
        except JournalError as error:
            self._write_error = f"NOT SAVED: the last command changed nothing. {error}"
            raise
        if any(change.kind == CallOpened.kind for change in plan.changes):
            remember_number(self.desk.journal, plan.call)
        if plan.then:
            plan.then()
        if plan.declaration:
            self.desk.mode.refresh_and_copy()
        if plan.changes or plan.declaration:
            self._write_error = ""
            # The event is safe whether or not it can be read back just now.
            with suppress(JournalError):
                self.board.refresh()
            self.level_suggestion()
        return plan

    def _write(self, planner: Planner, selected: str) -> CommandPlan:
        desk, journal = self.desk, self.desk.journal
        self.board.refresh()
        desk.mode.refresh()
        # A terminal has no tick, so the triggers are timed before and after each command.
        self.level_suggestion()
        seen, context = self.board.mark, self.context(selected)
        plan = planner(context)
        if not (plan.changes or plan.declaration):
            return plan
        with journal.writing():
            if journal.mark() != seen:
                # Another process wrote since we planned. Plan again, now that we hold the lock.
                self.board.refresh()
                desk.mode.refresh()
                plan = planner(context := self.context(selected))
            command_id = f"{self.board.mark.origin}:{self.board.mark.row}"
            uptime = round(self._clock.reading().uptime, 1)
            for index, (subject, kind, data) in enumerate(plan.changes):
                shared = CommandEvent(order=command_id, uptime=uptime, lag=context.now.lag)
                if index == 0:
                    shared.order_words = plan.words
                journal.append(
                    subject,
                    kind,
                    {**data, **shared.to_data()},
                    desk=desk.name,
                    happened=context.happened,
                    now=context.now.at,
                )
            if plan.declaration:
                desk.mode.journal(plan.declaration, desk.name)
        return plan
