"""One look-up: its answer, and the suggestions and guidance that are shown with it."""

from dataclasses import dataclass
from functools import cached_property

from console.core.answer import Answer, Choice
from console.core.codes import Code
from console.core.facts import Facts
from console.core.modes import STANDARD, Mode
from console.core.resolve import resolve
from console.core.rulebook import Rulebook
from console.core.search import Match, find_cards, find_local_types
from console.core.suggest import Suggestion, suggest


@dataclass(frozen=True)
class Lookup:
    """Typed text with the rulebook, mode and facts that answer it. Results are found on demand."""

    text: str
    book: Rulebook
    mode: Mode
    facts: Facts
    # Typing over the last call's code can be ambiguous. These are the texts that may have been
    # meant, with the whole text last. While there are any, nothing is answered.
    readings: tuple[str, ...] = ()

    @cached_property
    def answer(self) -> Answer:
        return self._resolve(self.mode)

    @property
    def code(self) -> Code | None:
        return self.answer.code

    @property
    def card_name(self) -> str:
        """The name of the code's card, or the description of a local call type."""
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
        """Return the answer that the same text and facts would get in another mode."""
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
        return [code for code in found if code != self.code]

    @cached_property
    def cards(self) -> list[Match]:
        """The cards that the text may be a complaint for, the likeliest first."""
        if self.code:
            return []
        among = self.book.cards(self.mode)
        found = find_cards(self.text, self.book.deck, among, typos=not self.local_matches)
        typed = self.text.strip().casefold()
        if any(code.local.casefold().startswith(typed) for code in self.local_matches):
            # Enter takes the first card, so a loose match must not beat a call type's own name.
            return [match for match in found if not match.word or typed in match.word]
        return found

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
        """The generic response for the level when the policy has none. It is shown, never sent."""
        uncovered = self.answer.status == "not_covered" and self.medical
        if not (uncovered and self.code and self.code.level and self.book.guidance):
            return None
        return resolve(self.code, Rulebook(self.book.deck, self.book.guidance), STANDARD, {})
