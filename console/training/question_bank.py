"""Builds every question that a policy can pose: a whole code, a mode, and the facts that matter."""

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
from console.stored import StoredModel, validate_stored


class TrainingQuestion(NamedTuple):
    """One question. Its look-up gives the right answer, and never asks for another fact."""

    code: Code
    lookup: Lookup
    stated_facts: tuple[str, ...] = ()  # the facts that the trainee must be told

    @property
    def answer(self) -> Answer:
        return self.lookup.answer

    @property
    def mode(self) -> Mode:
        return self.lookup.mode

    @property
    def id(self) -> str:
        facts = (f"{name}={self.lookup.facts[name]}" for name in sorted(self.stated_facts))
        return " ".join((str(self.code), self.mode, *facts))

    @property
    def description(self) -> str:
        """The determinant's description. A local call type shows its own as the card's name."""
        return "" if self.code.local else self.answer.description

    @property
    def fact_words(self) -> list[str]:
        declared = self.lookup.book.facts
        return [declared[name].values[self.lookup.facts[name]] for name in self.stated_facts]


class QuestionBank:
    """All the questions for one policy, built once for each mode. Threads may share it."""

    def __init__(self, book: Rulebook, facts: Facts, fixed: Facts | None = None) -> None:
        """Take the desk's `facts`, which a question may vary, and `fixed` ones, which none does."""
        self.book = book
        self._fixed = {name: value for name, value in (fixed or {}).items() if name in book.facts}
        self.facts = {**facts, **self._fixed}
        self._questions: dict[Mode, list[TrainingQuestion]] = {}
        self._lock = Lock()  # a second thread waits for the first one's work
        self.stopped = Event()  # set it to stop a background thread from building questions

    def questions(self, mode: Mode) -> list[TrainingQuestion]:
        with self._lock:
            if mode not in self._questions:
                self._questions[mode] = self._build(mode)
            return self._questions[mode]

    def questions_for(self, code: Code, mode: Mode) -> Iterator[TrainingQuestion]:
        """Yield a code's usual question, and one more for each fact that changes its answer."""
        settled = self.book.settled(self.facts)
        bare = TrainingQuestion(code, Lookup(str(code), self.book, mode, self.facts))
        for question in self._completed(bare):
            others, stated_facts = [], list(question.stated_facts)
            for name, fact in self.book.facts.items():
                if not fact.for_call or name not in settled:
                    continue
                variants = [
                    other
                    for value in fact.values
                    if value != settled[name]
                    for other in self._completed(_with_fact(question, name, value))
                    if other.answer.gist != question.answer.gist
                ]
                if variants and settled[name] != fact.default:
                    stated_facts.append(name)
                if name not in self._fixed:
                    others += variants
            yield question._replace(stated_facts=tuple(stated_facts))
            yield from others

    def in_mode(self, question: TrainingQuestion, mode: Mode) -> TrainingQuestion:
        """Return the same call in another mode, with as many of its facts as still matter."""
        stated_facts = {(name, question.lookup.facts[name]) for name in question.stated_facts}
        return max(
            self.questions_for(question.code, mode),
            key=lambda other: len(stated_facts & other.lookup.facts.items()),
            default=question,
        )

    def _build(self, mode: Mode) -> list[TrainingQuestion]:
        questions = []
        for code in sorted(self._policy_codes):
            if self.stopped.is_set():
                raise ConsoleError("The questions were not worked out. Choose again.")
            # A code that the policy does not cover has a made-up number. Ask it in Standard only.
            questions += [
                question
                for question in self.questions_for(code, mode)
                if mode == STANDARD or question.lookup.in_mode(STANDARD).status != "not_covered"
            ]
        if mode != STANDARD:
            questions += self._outbreak_questions(
                mode, {question.code.card for question in questions}
            )
        return questions

    def _outbreak_questions(self, mode: Mode, asked: set[int]) -> Iterator[TrainingQuestion]:
        outbreak = self.book.crisis.outbreak if self.book.crisis else None
        if outbreak and outbreak.card not in asked:
            for level in _usual_levels().get(outbreak.card, LEVELS):
                yield from self.questions_for(Code(outbreak.card, level, 1), mode)

    def _completed(self, question: TrainingQuestion) -> Iterator[TrainingQuestion]:
        """Yield the question with each set of facts that its look-up needs to reach an answer."""
        asks = question.answer.question
        if asks is None:
            yield question
        elif asks.fact:
            for choice in asks.choices:
                yield from self._completed(_with_fact(question, asks.fact.name, choice.value))

    @cached_property
    def _policy_codes(self) -> set[Code]:
        """The codes to ask: each listed one, and an unlisted one on each level.

        The unlisted code tests the rule for the whole level, or a gap in the policy.
        """
        table, usual = self.book.policy.tables[STANDARD], _usual_levels()
        patterns = {code for rule in table.rules for code in rule.codes}
        codes = {code for code in patterns if code.number is not None or code.local}
        level_patterns = patterns - codes
        cards = set(table.cards)
        if any(code.card == ANY_CARD for code in level_patterns):
            cards.update(self.book.deck.everyday)
        rows = {Code(card, level) for card in cards for level in usual.get(card, "")}
        for rule in table.rules:
            # A rule that names only unusual levels is asked all the same.
            if rows.isdisjoint(rule.codes):
                rows.update(
                    code
                    for code in level_patterns.intersection(rule.codes)
                    if code.card != ANY_CARD
                )
        taken = {code._replace(suffix="") for code in codes}
        for row in rows:
            unlisted = (row._replace(number=number) for number in count(1))
            codes.add(next(code for code in unlisted if code not in taken))
        return codes


def _with_fact(question: TrainingQuestion, name: str, value: str) -> TrainingQuestion:
    old = question.lookup
    lookup = Lookup(old.text, old.book, old.mode, {**old.facts, name: value})
    return TrainingQuestion(question.code, lookup, (*question.stated_facts, name))


class _DrillsFile(StoredModel):
    format: int
    levels: dict[int, str]


@cache
def _usual_levels() -> dict[int, str]:
    """Return the determinant levels that each card usually has, as letters."""
    file = RESOURCES / "drills.toml"
    return validate_stored(tomllib.loads(file.read_text("utf-8")), _DrillsFile, file).levels
