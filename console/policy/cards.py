"""The shipped MPDS deck."""

import tomllib
from functools import cache

from console.core.deck import Card, Deck
from console.shipped import RESOURCES


@cache
def load_deck() -> Deck:
    data = tomllib.loads((RESOURCES / "cards.toml").read_text(encoding="utf-8"))
    services = {card: name for name, span in data["services"].items() for card in _span(span)}
    cards = {
        int(number): Card(int(number), name, tuple(words))
        for number, (name, *words) in data["cards"].items()
    }
    return Deck(services, cards, tuple(_span(data["everyday"])))


def _span(ends: list[int]) -> range:
    return range(ends[0], ends[1] + 1)
