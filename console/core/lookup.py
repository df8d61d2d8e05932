"""One look-up: the answer, and all that is shown around it."""

from dataclasses import dataclass
from functools import cached_property

from console.core.answer import Answer, Choice
from console.core.codes import Code
from console.core.facts import Facts
from console.core.modes import STANDARD, Mode
from console.core.resolve import resolve
from console.core.rulebook import Rulebook
from console.core.suggest import Suggestion, suggest


@dataclass(frozen=True)
class Lookup:
    text: str
    book: Rulebook
    mode: Mode
    facts: Facts

    @cached_property
    def answer(self) -> Answer:
        return resolve(self.text, self.book, self.mode, self.facts)

    @property
    def code(self) -> Code | None:
        return self.answer.code

    @property
    def card_name(self) -> str:
        return self.book.deck.name(self.code.card) if self.code else ""

    @property
    def medical(self) -> bool:
        return self.code is not None and self.book.deck.is_medical(self.code.card)

    def in_mode(self, mode: Mode) -> Answer:
        return self.answer if mode == self.mode else resolve(self.text, self.book, mode, self.facts)

    @cached_property
    def suggestions(self) -> tuple[Suggestion, ...]:
        return () if self.medical else suggest(self.text, self.book.deck)

    @cached_property
    def determinants(self) -> tuple[Choice, ...]:
        """The policy's numbered rows on this card and level, each with its answer."""
        if self.code is None or not self.medical:
            return ()
        rows = self.book.policy.tables[STANDARD].listed(self.code, self.book.settled(self.facts))
        return tuple(
            Choice(code.determinant, resolve(code, self.book, self.mode, self.facts))
            for code, _ in rows
        )

    @cached_property
    def guidance(self) -> Answer | None:
        """Where the policy is silent: the generic response for the level. Never to be sent."""
        silent = self.answer.status == "not_covered" and self.medical
        if not (silent and self.code and self.code.level and self.book.guidance):
            return None
        return resolve(self.code, Rulebook(self.book.deck, self.book.guidance), STANDARD, {})
