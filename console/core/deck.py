"""The MPDS deck: which card numbers exist, which service owns them, and their names."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Final, NamedTuple

from console.core.codes import LOCAL_CARD, Code, read_code

if TYPE_CHECKING:
    from console.core.card_finder import CardFinder
    from console.core.vocabulary import Phrases, Vocabulary

MEDICAL: Final = "medical"


class Card(NamedTuple):
    """One MPDS protocol card, with its main words. The vocabulary has many more."""

    number: int
    name: str
    words: tuple[str, ...] = ()


@dataclass(frozen=True)
class Deck:
    """All the MPDS cards. `services` says whether each number is medical, fire or police."""

    services: Mapping[int, str]
    cards: Mapping[int, Card]
    everyday: tuple[int, ...]  # the cards that the picker always offers
    other_names: Mapping[int, str] = field(default_factory=dict)  # of cards that few centers use
    center_words: tuple["Phrases", ...] = ()
    # These two are called at the first search, so that start-up does not wait for them.
    vocabulary: Callable[[], "Vocabulary"] | None = field(default=None, compare=False)
    descriptions: Callable[[], Iterable[tuple[int, str]]] = field(default=tuple, compare=False)

    @cached_property
    def finder(self) -> "CardFinder":
        from console.core.card_finder import CardFinder
        from console.core.vocabulary import Vocabulary

        return CardFinder(
            {**self.other_names, **{number: card.name for number, card in self.cards.items()}},
            {number: card.words for number, card in self.cards.items()},
            self.vocabulary() if self.vocabulary else Vocabulary(),
            self.center_words,
            self.descriptions(),
        )

    def read(self, text: str) -> Code | None:
        """Return the code that the text spells, if its card exists."""
        code = read_code(text)
        return code if code and code.card in self.services else None

    def is_medical(self, card: int) -> bool:
        return self.services.get(card) == MEDICAL

    def name(self, card: int) -> str:
        if card in self.cards:
            return self.cards[card].name
        if card in self.other_names:
            return self.other_names[card]
        if card == LOCAL_CARD:
            return "Local call type"
        return f"{self.services[card].capitalize()} card {card}"
