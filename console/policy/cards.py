"""Loading the MPDS card numbers and names that ship in resources/cards.toml."""

import tomllib
from functools import cache
from typing import Literal

from console.core.deck import Card, Deck
from console.shipped import RESOURCES
from console.stored import StoredModel


class _CardsFile(StoredModel):
    format: Literal[1]
    everyday: tuple[int, int]  # the first card and the last
    services: dict[str, tuple[int, int]]
    cards: dict[int, list[str]]  # each card's name, and then the words that find it


@cache
def load_deck() -> Deck:
    text = (RESOURCES / "cards.toml").read_text(encoding="utf-8")
    file = _CardsFile.model_validate(tomllib.loads(text))
    services = {card: name for name, span in file.services.items() for card in _span(span)}
    cards = {
        number: Card(number, name, tuple(words)) for number, (name, *words) in file.cards.items()
    }
    return Deck(services, cards, tuple(_span(file.everyday)))


def _span(ends: tuple[int, int]) -> range:
    return range(ends[0], ends[1] + 1)
