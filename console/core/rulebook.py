"""Everything that a desk answers from: its policy, the crisis plan over it, and the deck."""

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
    deck: Deck
    policy: Bundle
    crisis: Bundle | None = None
    guidance: Bundle | None = None  # shown, never sent, where the policy is silent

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
        """The code or the local call type that `text` spells."""
        if code := self.deck.read(text):
            return code
        local = read_local(text)
        return local if local is None or local in self.local_types else self._one_word.get(local)

    @cached_property
    def _one_word(self) -> dict[Code, Code]:
        """LIFTASSIST for LIFT ASSIST, since a command takes a code as one word."""
        joined = [(c._replace(local=c.local.replace(" ", "")), c) for c in self.local_types]
        uses = Counter(word for word, _ in joined)
        return {word: code for word, code in joined if uses[word] == 1}

    def settled(self, facts: Facts) -> dict[str, str]:
        """The facts that apply: the defaults, under those given that this rulebook allows."""
        settled = self.defaults.copy()
        for name, value in facts.items():
            if name in self.facts and value in self.facts[name].values:
                settled[name] = value
        return settled

    def cards(self, mode: Mode) -> list[int]:
        """The cards that the picker offers in `mode`."""
        table = self.policy.tables[STANDARD]
        cards = set(table.cards) | set(self.deck.everyday)
        outbreak = self.crisis.outbreak if self.crisis else None
        if outbreak and mode != STANDARD:
            cards.add(outbreak.card)
        return sorted(cards)

    def levels(self, card: int, facts: Facts) -> list[str]:
        """The levels of `card` that the policy has rows for."""
        table = self.policy.tables[STANDARD]
        return [
            level
            for level in LEVELS
            if table.match(Code(card, level), facts) or any(table.listed(Code(card, level), facts))
        ]
