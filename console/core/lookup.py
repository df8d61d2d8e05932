"""One look-up: the answer, and all that is shown around it."""

from dataclasses import dataclass
from functools import cached_property

from console.core.answer import Answer, Choice
from console.core.codes import Code
from console.core.facts import Facts
from console.core.modes import STANDARD, Mode
from console.core.resolve import resolve
from console.core.rulebook import Rulebook
from console.core.search import find_local_types
from console.core.suggest import Suggestion, suggest


@dataclass(frozen=True)
class Lookup:
    text: str
    book: Rulebook
    mode: Mode
    facts: Facts
    # When keys were typed over the last call's code: each text that may have been meant, the whole
    # text last. While there are any, nothing is answered.
    readings: tuple[str, ...] = ()

    @cached_property
    def answer(self) -> Answer:
        return self._resolve(self.mode)

    @property
    def code(self) -> Code | None:
        return self.answer.code

    @property
    def card_name(self) -> str:
        """What the call is about: its card's name, or a local call type's description."""
        if self.code is None:
            return ""
        described = self.answer.description if self.code.local else ""
        return described or self.book.deck.name(self.code.card)

    @property
    def local(self) -> bool:
        return self.code is not None and bool(self.code.local)

    @property
    def medical(self) -> bool:
        return self.code is not None and self.book.deck.is_medical(self.code.card)

    def in_mode(self, mode: Mode) -> Answer:
        return self.answer if mode == self.mode else self._resolve(mode)

    def _resolve(self, mode: Mode) -> Answer:
        return resolve("" if self.readings else self.text, self.book, mode, self.facts)

    @cached_property
    def suggestions(self) -> tuple[Suggestion, ...]:
        if self.medical or self.local or self.readings:
            return ()
        return suggest(self.text, self.book.deck)

    @cached_property
    def local_matches(self) -> list[Code]:
        """The other local call types that the text may be the start of, or may describe."""
        if (self.code and not self.local) or self.suggestions:
            return []
        found = find_local_types(self.text, self.book.local_types)
        return [each for each in found if each != self.code]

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
