"""Combines a desk's policy, the crisis plan and the MPDS deck for answering codes."""

from collections import Counter
from dataclasses import dataclass
from functools import cached_property

from console.core.bundle import Bundle
from console.core.codes import LEVELS, Code, read_local
from console.core.deck import Deck
from console.core.facts import Fact, Facts
from console.core.modes import STANDARD, Mode


@dataclass(frozen=True)
class Rulebook:
    """The policy, the crisis plan and the deck from which a desk answers."""

    deck: Deck
    policy: Bundle
    crisis: Bundle | None = None
    guidance: Bundle | None = None  # generic responses, only shown, for codes the policy lacks

    @cached_property
    def facts(self) -> dict[str, Fact]:
        crisis = self.crisis.facts if self.crisis else {}
        return {**self.policy.facts, **crisis}

    @cached_property
    def defaults(self) -> dict[str, str]:
        return {fact.name: fact.default for fact in self.facts.values() if fact.default}

    @property
    def local_types(self) -> dict[Code, str]:
        """The policy's own call types, each with its description."""
        return self.policy.tables[STANDARD].local_types

    def read(self, text: str) -> Code | None:
        """Return the code or the local call type that the text spells, or None."""
        if code := self.deck.read(text):
            return code
        local = read_local(text)
        return (
            local
            if local is None or local in self.local_types
            else self._types_without_spaces.get(local)
        )

    @cached_property
    def _types_without_spaces(self) -> dict[Code, Code]:
        """The local call types by their names without spaces, since a command takes one word."""
        joined = [
            (code._replace(local=code.local.replace(" ", "")), code) for code in self.local_types
        ]
        uses = Counter(word for word, _ in joined)
        return {word: code for word, code in joined if uses[word] == 1}

    def settled(self, facts: Facts) -> dict[str, str]:
        """Return the default facts, overridden by those given values that this rulebook allows."""
        settled = self.defaults.copy()
        for name, value in facts.items():
            if name in self.facts and value in self.facts[name].values:
                settled[name] = value
        return settled

    def cards(self, mode: Mode) -> list[int]:
        """Return the cards that the picker offers in a mode."""
        table = self.policy.tables[STANDARD]
        cards = set(table.cards) | set(self.deck.everyday)
        outbreak = self.crisis.outbreak if self.crisis else None
        if outbreak and mode != STANDARD:
            cards.add(outbreak.card)
        return sorted(cards)

    def levels(self, card: int, facts: Facts) -> list[str]:
        """Return the levels of a card for which the policy has rules."""
        table = self.policy.tables[STANDARD]
        return [
            level
            for level in LEVELS
            if table.match(Code(card, level), facts) or any(table.listed(Code(card, level), facts))
        ]
