"""What the call panel says of one call: where it is, what it needs, and what has happened."""

from collections.abc import Iterator, Sequence
from functools import partial
from typing import NamedTuple

from console.core import briefing, wording
from console.core.answer import Choice, Question
from console.core.lookup import Lookup
from console.desk.dispatch import Dispatch
from console.desk.outage import words
from console.desk.outage.call import Call
from console.desk.outage.call_numbers import short_number
from console.desk.outage.clock_changes import Moment
from console.desk.outage.duplicates import duplicate_words
from console.desk.outage.marks import CHANGED, callback_time, is_callback_due
from console.desk.outage.queue import QueueEntry
from console.desk.times import when
from console.places.place import Match
from console.ui.keys import key_for
from console.ui.kit.flow import Line
from console.ui.kit.flow_items import Button, Text
from console.ui.kit.theme import Theme
from console.ui.kit.typography import BOLD, MEDIUM
from console.ui.outage.actions import OutageActions
from console.ui.outage.advice_lines import (
    advice_lines,
    caution_banner,
    hazard_banner,
    question_lines,
)
from console.ui.outage.call_row import complaint
from console.ui.outage.need_lines import MoreFree, NeedLines
from console.ui.outage.place_lines import (
    fact_button,
    hospital_lines,
    next_value,
    place_text,
    unverified_line,
)

_LONG_LOCATION = 60
_MOST_NOTES = 2


class PlacesShown(NamedTuple):
    """What the panel keeps between draws on a desk with places."""

    matches: Sequence[Match]  # what an unverified location may be
    more_free: MoreFree


class CallLines:
    """Describes one call at one moment."""

    def __init__(
        self, call: Call, dispatch: Dispatch, now: Moment, theme: Theme, actions: OutageActions
    ) -> None:
        self.call, self._dispatch, self._now = call, dispatch, now
        self._theme, self._actions = theme, actions
        self._entry = dispatch.queue.by_number.get(call.number)
        self._advice = dispatch.advice_for(call)
        self.proposals = dispatch.proposals(call)

    @property
    def is_on_map(self) -> bool:
        place = self.call.place
        return bool(place and place.point and self.proposals.ranking)

    def heading(self) -> Line:
        call, theme = self.call, self._theme
        ended = "merged" if call.merged_into else call.outcome
        clock = theme.bad if ended or self._dispatch.overdue(call, self._now) else theme.muted
        level = theme.level_text.get(call.level, theme.text)
        return [
            Text(call.label, 24, BOLD),
            Text(call.shown, 24 if call.code else 18, BOLD, level, clip=not call.code),
            Text(complaint(call, self._dispatch), 15, MEDIUM, theme.muted, clip=True),
            Text(ended.upper() or self._now.timer(call.received), 20, BOLD, clock, right=True),
        ]

    def body(self, places: PlacesShown | None) -> Iterator[Line]:
        call, theme = self.call, self._theme
        size = 19 if len(call.location) < _LONG_LOCATION else 15
        yield [
            Text(call.location or "No location", size, MEDIUM, "" if call.location else theme.faint)
        ]
        about = (f"Received {when(call.received.at, self._now.at)}", words.details_line(call))
        details = Text(" · ".join(filter(None, about)), 13, color=theme.muted)
        if call.place:
            yield [place_text(call.place, self._dispatch.desk, theme, theme.muted), details]
        else:
            if places and call.location:
                yield unverified_line(call, places.matches, theme, self._actions)
            yield [details]
        if call.hazards:
            yield [hazard_banner(words.hazard_line(call), theme)]
        lookup = self._dispatch.desk.look_up(call.code, call.facts) if call.code else None
        if self._entry:
            yield from self._flags(self._entry)
            yield from self._response(self._entry, lookup, places)
        else:
            yield from self._ending()
        if self._entry:
            yield [Text(self._entry.changed, 13, MEDIUM, theme.change)]
        if signs := [run.sign for run in call.runs if run.departure and not run.reason]:
            why = partial(self._actions.begin, "why", call)
            yield [
                Button(f"Why did {wording.listing(signs)} go?", why, name=f"Why: call {call.label}")
            ]
        if lookup:
            yield list(self._facts(lookup))

    def latest_notes(self) -> list[Line]:
        return [[Text(f"Note: {note}", 13)] for note in self.call.notes[-_MOST_NOTES:]]

    def history(self) -> Iterator[Line]:
        call, theme = self.call, self._theme
        yield []
        yield [
            Text("HISTORY", 12, BOLD, theme.muted),
            Text(call.number, 12, color=theme.faint, right=True),
        ]
        for line in reversed(call.history):
            yield [Text(words.entry_line(line, self._now.at), 13)]

    def _ending(self) -> Iterator[Line]:
        call = self.call
        if call.merged_into:
            kept = short_number(call.merged_into)
            yield [caution_banner(f"This call was merged into {kept}.", self._theme)]
            go = partial(self._actions.pick_call, call.merged_into)
            yield [Button(f"Go to {kept}", go, key_for("merge"), size=14)]
        else:
            said = f"This call is {call.outcome}. {key_for('urgent')} goes to the most urgent one."
            yield [Text(said, 15, MEDIUM, self._theme.change)]
        if self._advice:
            yield from advice_lines(self._advice, 14, self._theme)

    def _flags(self, entry: QueueEntry) -> Iterator[Line]:
        call, theme, run = self.call, self._theme, self._actions.run
        if entry.changed:
            read = Button("I have read it", partial(run, "ack", call), key_for("acknowledge"))
            yield [caution_banner(CHANGED.text, theme), read]
        if earlier := self._dispatch.queue.duplicates.get(call.number):
            other = earlier[0]
            merge = partial(run, "merge", call, "into", other)
            yield [
                Text(f"{duplicate_words(call, other)}, {other.shown}.", 14, BOLD, theme.ask),
                Button(f"Merge into {other.label}", merge, key_for("merge"), right=True),
            ]

    def _response(
        self, entry: QueueEntry, lookup: Lookup | None, places: PlacesShown | None
    ) -> Iterator[Line]:
        call, theme, advice, dispatch = self.call, self._theme, self._advice, self._dispatch
        question = lookup.answer.question if lookup and advice and advice.status == "ask" else None
        digit = 1
        if question:
            yield from question_lines(question, self._choose, theme)
            digit += max((question.key(choice) or 0 for choice in question.choices), default=0)
        elif advice is None:
            hint = "No code, so no recommendation. Recode it, or choose a unit to send."
            yield [Text(hint, 15, MEDIUM, theme.change)]
        elif not advice.units:
            yield from advice_lines(advice, 18, theme)
        if entry.group == "held":
            yield from self._set_aside(entry)
        limits = dispatch.desk.settings.overdue
        units = NeedLines(call, self._now, limits, theme, self._actions, self.proposals)
        yield from units.lines(digit, places.more_free if places else None)
        if places:
            yield from hospital_lines(call, dispatch, theme, self._actions)
        yield []
        if lookup and call.waiting:
            response = lookup.answer.response
            for line in wording.withheld_lines(response) if response else ():
                yield [Text(line, 14, BOLD, theme.change)]
            for note in briefing.notes(lookup):
                if note.kind == "warning":
                    yield [Text(wording.note_line(note), 13, color=theme.change)]
        if advice and advice.units and not question:
            yield from advice_lines(advice, 13, theme)

    def _set_aside(self, entry: QueueEntry) -> Iterator[Line]:
        call, theme, hold = self.call, self._theme, entry.hold
        run, begin = self._actions.run, self._actions.begin
        is_due = is_callback_due(entry, self._now)
        if is_due:
            due = f"CALL BACK NOW {call.callback}".strip()
            yield [Text(due, 15, BOLD, theme.window, theme.bad)]
        if hold:
            next_call = "" if is_due else f" Call back at {callback_time(entry, self._now)}."
            yield [Text(f"{hold.words.rstrip('.')}.{next_call}", 15, MEDIUM)]
        if script := self._dispatch.referral_script(call):
            yield [Text("TELL THE CALLER", 12, BOLD, theme.ask)]
            yield [Text(script, 16, MEDIUM, fill=theme.chosen)]
        if hold is None:
            refer = partial(run, "refer", call)
            yield [Button("Referred: the caller was told", refer, fill=theme.selected, size=14)]
            return
        told = Button("Caller was told", partial(run, "told", call), fill=theme.selected)
        called = partial(begin, "callback", call)
        yield [
            *[told] * entry.untold,
            Button("Called back", called, fill=theme.selected if is_due else ""),
            Button("Back to waiting", partial(run, "resume", call)),
        ]

    def _facts(self, lookup: Lookup) -> Iterator[Button]:
        """Yield each fact given for the call as a button that offers its next value."""
        for name, value in self.call.facts.items():
            if (fact := lookup.book.facts.get(name)) and value in fact.values:
                other, source = next_value(fact, value), self.call.fact_sources.get(name)
                change = partial(self._actions.begin, "set", self.call, f"{name}={other}")
                yield fact_button(fact.values[value], f"from {source}" if source else "", change)

    def _choose(self, question: Question, choice: Choice) -> None:
        if question.fact:
            self._actions.run("set", self.call, f"{question.fact.name}={choice.value}")
        else:
            self._actions.run("recode", self.call, str(choice.answer.code))
