"""The MPDS deck: which card numbers exist, which service owns them, and their names."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Final, NamedTuple

from console.core.codes import LOCAL_CARD, Code, read_code

MEDICAL: Final = "medical"


class Card(NamedTuple):
    """One MPDS protocol card, with the words by which a search finds it."""

    number: int
    name: str
    words: tuple[str, ...] = ()


@dataclass(frozen=True)
class Deck:
    """All the MPDS cards. `services` says whether each number is medical, fire or police."""

    services: Mapping[int, str]
    cards: Mapping[int, Card]
    everyday: tuple[int, ...]  # the cards that the picker always offers

    def read(self, text: str) -> Code | None:
        """Return the code that the text spells, if its card exists."""
        code = read_code(text)
        return code if code and code.card in self.services else None

    def is_medical(self, card: int) -> bool:
        return self.services.get(card) == MEDICAL

    def name(self, card: int) -> str:
        if card in self.cards:
            return self.cards[card].name
        if card == LOCAL_CARD:
            return "Local call type"
        return f"{self.services[card].capitalize()} card {card}"
