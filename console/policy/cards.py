"""Loading the MPDS card numbers, names and words that ship in resources/."""

import tomllib
from functools import cache
from typing import Literal

from console.core.deck import Card, Deck
from console.core.vocabulary import NO_CARD, WEIGHTS, Phrases, Vocabulary
from console.shipped import RESOURCES
from console.stored import StoredModel


class _CardsFile(StoredModel):
    format: Literal[1]
    everyday: tuple[int, int]  # the first card and the last
    services: dict[str, tuple[int, int]]
    cards: dict[int, list[str]]  # each card's name, and then its main words
    other_names: dict[int, str]


@cache
def load_deck() -> Deck:
    text = (RESOURCES / "cards.toml").read_text(encoding="utf-8")
    file = _CardsFile.model_validate(tomllib.loads(text))
    services = {card: name for name, span in file.services.items() for card in _span(span)}
    cards = {
        number: Card(number, name, tuple(words)) for number, (name, *words) in file.cards.items()
    }
    everyday = tuple(_span(file.everyday))
    return Deck(services, cards, everyday, file.other_names, vocabulary=load_vocabulary)


@cache
def load_vocabulary() -> Vocabulary:
    """Read resources/card_words.toml. The tests check it, so that no desk spends time on that."""
    file = tomllib.loads((RESOURCES / "card_words.toml").read_text(encoding="utf-8"))
    phrases = (
        Phrases(int(card), WEIGHTS[name], _listed(texts))
        for card, lists in file["cards"].items()
        for name, texts in lists.items()
    )
    return Vocabulary(
        (*phrases, Phrases(NO_CARD, 0, _listed(file["harmless"]))),
        frozenset(file["filler"].split()),
        frozenset(file["unstemmed"].split()),
        _by_word(file["negations"]),
        _by_word(file["spellings"]),
        {name: tuple(words.split()) for name, words in file["groups"].items()},
    )


def _listed(texts: str) -> tuple[str, ...]:
    return tuple(map(str.strip, texts.split(",")))


def _by_word(table: dict[str, str]) -> dict[str, str]:
    return {word: usual for usual, words in table.items() for word in (usual, *words.split())}


def _span(ends: tuple[int, int]) -> range:
    return range(ends[0], ends[1] + 1)
