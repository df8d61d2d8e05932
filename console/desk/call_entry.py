"""The look-up box's state: the code being typed, its facts, and the recent look-ups."""

from collections import deque
from dataclasses import replace
from datetime import datetime
from typing import Final, NamedTuple

from console.core.answer import Choice, Question
from console.core.codes import LOCAL_CARD, Code, read_code
from console.core.facts import Fact, Facts
from console.core.lookup import Lookup
from console.core.search import ALL_LOCAL_TYPES
from console.desk.desk import Desk
from console.desk.typed_code import TypedCode

MOST_RECENT: Final = 9
# How long after the dispatcher's last key a copied code may replace a whole code, or anything else.
_WHOLE_CODE_SECONDS: Final = 3
_UNFINISHED_SECONDS: Final = 30


class RecentLookup(NamedTuple):
    """An earlier look-up, with the facts that were given for that call."""

    at: datetime
    lookup: Lookup
    facts: Facts


class CallEntry:
    """The call that is being looked up.

    Its facts are kept only while its code is being finished, so they never reach the next call.
    """

    def __init__(self, desk: Desk) -> None:
        self._desk = desk
        self._typed = TypedCode(desk.real_now)
        self.facts: dict[str, str] = {}
        self.recent: deque[RecentLookup] = deque(maxlen=MOST_RECENT)
        self._deleting = False
        self._touched_at: datetime | None = None  # None once the dispatcher has finished
        self.copied_at: datetime | None = None  # set while the code is from the clipboard
        self._is_typing = False  # the last touch was a key in the box, and more may follow
        # The copied code that was not answered, because this call was in use.
        self.passed_over: Code | None = None

    @property
    def text(self) -> str:
        return self._typed.text

    def look_up(self) -> Lookup:
        lookup = self._desk.look_up(self.text, self.facts)
        return replace(lookup, readings=self._typed.readings)

    def type(self, text: str) -> None:
        """Take the box's text after a key. Keys typed after a pause may start a new call."""
        if self.text == ALL_LOCAL_TYPES:
            # The picker put those words in the box: a key types over them, or clears them.
            text = "" if self.text.startswith(text) else text.removeprefix(self.text)
        self._leave_unless_finishing(text)
        self.touch(typing=True)
        if self.passed_over and self.passed_over == read_code(text):
            self.passed_over = None
        if last_call := self._typed.edit(text, self._desk.policy.rulebook()):
            self._remember(last_call)
            self.facts = {}

    def take_reading(self, text: str) -> None:
        """Choose which of the look-up's `readings` was meant."""
        if text == self.text:
            self._typed.set(text)
        else:
            self.start(text)

    def start(self, text: str = "", facts: Facts | None = None) -> None:
        """Begin a new call, and add the current one to the recent look-ups."""
        self.remember()
        self._typed.set(text)
        self.facts, self._deleting = dict(facts or {}), False
        self._touched_at = self.copied_at = self.passed_over = None

    def touch(self, *, typing: bool = False) -> None:
        """Note that the dispatcher is working on this call, so that no copied code replaces it."""
        self._touched_at, self._is_typing = self._desk.real_now(), typing

    def finish(self) -> None:
        """Note that the dispatcher is done with this call, though its answer stays on screen."""
        self.remember()
        self._touched_at = None

    def offer_copied(self, code: Code) -> bool:
        """Begin a call with a copied code, unless one is being typed. Return whether it began."""
        if self._is_in_use():
            self.passed_over = code
            return False
        self.take_copied(code)
        return True

    def take_copied(self, code: Code) -> None:
        # Facts that were given before any code belong to this one.
        self.start(code.shown, None if self.text.strip() else self.facts)
        self.copied_at = self._desk.now()

    def take_match(self, lookup: Lookup, cards: list[int]) -> bool:
        """Pick the first matching card or the only local call type. Return whether there is one."""
        if cards and not lookup.suggestions:
            self.pick_card(cards[0])
        elif not lookup.code and len(lookup.local_matches) == 1:
            self.pick(lookup.local_matches[0])
        else:
            return False
        return True

    @staticmethod
    def is_finished(lookup: Lookup) -> bool:
        """Return whether a look-up asks nothing more, so that the next key may start a new call."""
        return lookup.answer.status != "ask" and not lookup.readings

    def drop(self) -> None:
        """Clear the call without looking it up again, which is safe after a fault."""
        self._typed.set("")
        self.facts, self.copied_at = {}, None

    def pick_card(self, card: int) -> None:
        text = ALL_LOCAL_TYPES if card == LOCAL_CARD else str(card)
        is_same_call, passed_over = self._awaiting_code(), self.passed_over
        self.start(text, self.facts if is_same_call else None)
        self.passed_over = passed_over if is_same_call else None

    def pick(self, code: Code) -> None:
        self._leave_unless_finishing(code.shown)
        self._typed.set(code.shown)

    def choose(self, question: Question, choice: Choice) -> None:
        """Answer the policy's question, with either a fact or a fuller code."""
        if question.fact:
            self.facts[question.fact.name] = choice.value
        elif choice.answer.code:
            self.pick(choice.answer.code)

    def cycle_fact(self, fact: Fact) -> None:
        """Move a call fact to its next value, and back to unanswered where it has no preset."""
        preset = self._desk.policy.facts.get(fact.name, fact.default)
        values: list[str | None] = [preset, *(value for value in fact.values if value != preset)]
        following = values[(values.index(self.facts.get(fact.name, preset)) + 1) % len(values)]
        if following is None or following == preset:
            self.facts.pop(fact.name, None)
        else:
            self.facts[fact.name] = following

    def remember(self) -> None:
        """Add the current call to the recent look-ups."""
        self._remember(self._typed.earlier_text)

    def _is_in_use(self) -> bool:
        if self._touched_at is None or not self.text.strip():
            return False
        lookup = self.look_up()
        is_whole = lookup.code and (lookup.local or lookup.code.number is not None)
        wait = _UNFINISHED_SECONDS
        if is_whole and self.is_finished(lookup):
            wait = _WHOLE_CODE_SECONDS if self._is_typing else 0
        return abs((self._desk.real_now() - self._touched_at).total_seconds()) < wait

    def _leave_unless_finishing(self, text: str) -> None:
        """Drop the call's facts, unless `text` only adds to its code."""
        self.copied_at = None
        before, after = read_code(self.text), read_code(text)
        finishing = text.startswith(self.text) or bool(before and after and after.refines(before))
        if text and (finishing or self._awaiting_code()):
            self._deleting = False
        elif text != self.text:
            deleting = self.text.startswith(text)
            # The partial codes that appear while one is being deleted are not look-ups.
            if not (deleting and self._deleting):
                self.remember()
            self.facts, self._deleting = {}, deleting

    def _remember(self, text: str) -> None:
        if self._desk.policy.book is None:
            return
        lookup = self._desk.look_up(text, self.facts)
        if lookup.code is None or not (lookup.code.level or lookup.local):
            return
        last = self.recent[0].lookup if self.recent else None
        if last and (last.code, last.mode, last.facts) == (lookup.code, lookup.mode, lookup.facts):
            self.recent.popleft()
        self.recent.appendleft(RecentLookup(self._desk.now(), lookup, dict(self.facts)))

    def _awaiting_code(self) -> bool:
        """Tell whether no code is typed yet, so that facts given now belong to the next one."""
        book = self._desk.policy.book
        return not any(char.isdigit() for char in self.text) and not (book and book.read(self.text))
