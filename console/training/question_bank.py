"""Every question that a rulebook can pose: a finished code, a mode, and the facts that matter."""

import tomllib
from collections.abc import Iterator
from functools import cache, cached_property
from itertools import count
from threading import Event, Lock
from typing import NamedTuple

from console.core.answer import Answer
from console.core.codes import LEVELS, Code
from console.core.errors import ConsoleError
from console.core.facts import Facts
from console.core.lookup import Lookup
from console.core.modes import STANDARD, Mode
from console.core.patterns import ANY_CARD
from console.core.rulebook import Rulebook
from console.shipped import RESOURCES


class TrainingQuestion(NamedTuple):
    """One question. Its right answer is its look-up's, and is never `ask`."""

    code: Code
    lookup: Lookup
    told: tuple[str, ...] = ()  # the facts that the trainee must be told

    @property
    def answer(self) -> Answer:
        return self.lookup.answer

    @property
    def mode(self) -> Mode:
        return self.lookup.mode

    @property
    def id(self) -> str:
        facts = (f"{name}={self.lookup.facts[name]}" for name in sorted(self.told))
        return " ".join((str(self.code), self.mode, *facts))

    @property
    def description(self) -> str:
        """The determinant's. A local call type's stands in place of a card's name."""
        return "" if self.code.local else self.answer.description

    @property
    def fact_words(self) -> list[str]:
        declared = self.lookup.book.facts
        return [declared[name].values[self.lookup.facts[name]] for name in self.told]


class QuestionBank:
    def __init__(self, book: Rulebook, facts: Facts, fixed: Facts | None = None) -> None:
        """`facts` are the station's, which a call may change. No question changes `fixed`."""
        self.book = book
        self._fixed = {name: value for name, value in (fixed or {}).items() if name in book.facts}
        self.facts = {**facts, **self._fixed}
        self._cases: dict[Mode, list[TrainingQuestion]] = {}
        self._working = Lock()  # a second thread waits for the first one's work
        self.stopped = Event()  # while it is set, no more questions are worked out

    def cases(self, mode: Mode) -> list[TrainingQuestion]:
        with self._working:
            if mode not in self._cases:
                self._cases[mode] = self._worked_out(mode)
            return self._cases[mode]

    def posed(self, code: Code, mode: Mode) -> Iterator[TrainingQuestion]:
        """The code's usual question, and one more for each call fact that changes its answer."""
        settled = self.book.settled(self.facts)
        for case in self._settled(
            TrainingQuestion(code, Lookup(str(code), self.book, mode, self.facts))
        ):
            others, told = [], list(case.told)
            for name, fact in self.book.facts.items():
                if not fact.for_call or name not in settled:
                    continue
                turned = [
                    other
                    for value in fact.values
                    if value != settled[name]
                    for other in self._settled(_given(case, name, value))
                    if other.answer.gist != case.answer.gist
                ]
                if turned and settled[name] != fact.default:
                    told.append(name)
                if name not in self._fixed:
                    others += turned
            yield case._replace(told=tuple(told))
            yield from others

    def again(self, case: TrainingQuestion, mode: Mode) -> TrainingQuestion:
        """The same call in another mode, with as many of its facts as still matter."""
        told = {(name, case.lookup.facts[name]) for name in case.told}
        return max(
            self.posed(case.code, mode),
            key=lambda each: len(told & each.lookup.facts.items()),
            default=case,
        )

    def _worked_out(self, mode: Mode) -> list[TrainingQuestion]:
        cases = []
        for code in sorted(self._policy_codes):
            if self.stopped.is_set():
                raise ConsoleError("The questions were not worked out. Choose again.")
            # A gap is an invented number. One mode's worth of those is enough.
            cases += [
                case
                for case in self.posed(code, mode)
                if mode == STANDARD or case.lookup.in_mode(STANDARD).status != "not_covered"
            ]
        if mode != STANDARD:
            cases += self._outbreak_cases(mode, {case.code.card for case in cases})
        return cases

    def _outbreak_cases(self, mode: Mode, asked: set[int]) -> Iterator[TrainingQuestion]:
        outbreak = self.book.crisis.outbreak if self.book.crisis else None
        if outbreak and outbreak.card not in asked:
            for level in _levels().get(outbreak.card, LEVELS):
                yield from self.posed(Code(outbreak.card, level, 1), mode)

    def _settled(self, case: TrainingQuestion) -> Iterator[TrainingQuestion]:
        question = case.answer.question
        if question is None:
            yield case
        elif question.fact:
            for choice in question.choices:
                yield from self._settled(_given(case, question.fact.name, choice.value))

    @cached_property
    def _policy_codes(self) -> set[Code]:
        """Each listed code, and on each level one that is not listed: a gap, or the level's own."""
        table, usual = self.book.policy.tables[STANDARD], _levels()
        patterns = {code for rule in table.rules for code in rule.codes}
        codes = {code for code in patterns if code.number is not None or code.local}
        wide = patterns - codes
        cards = set(table.cards)
        if any(code.card == ANY_CARD for code in wide):
            cards.update(self.book.deck.everyday)
        rows = {Code(card, level) for card in cards for level in usual.get(card, "")}
        for rule in table.rules:
            # A rule that names only unusual levels is asked all the same.
            if rows.isdisjoint(rule.codes):
                rows.update(code for code in wide.intersection(rule.codes) if code.card != ANY_CARD)
        taken = {code._replace(suffix="") for code in codes}
        for row in rows:
            unlisted = (row._replace(number=number) for number in count(1))
            codes.add(next(code for code in unlisted if code not in taken))
        return codes


def _given(case: TrainingQuestion, name: str, value: str) -> TrainingQuestion:
    old = case.lookup
    lookup = Lookup(old.text, old.book, old.mode, {**old.facts, name: value})
    return TrainingQuestion(case.code, lookup, (*case.told, name))


@cache
def _levels() -> dict[int, str]:
    data = tomllib.loads((RESOURCES / "drills.toml").read_text("utf-8"))
    return {int(card): levels for card, levels in data["levels"].items()}
