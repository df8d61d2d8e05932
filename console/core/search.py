"""Searches the cards for a complaint, such as "od" or "cant breathe". It never picks one."""

import re
from collections.abc import Iterable, Mapping
from typing import Final, NamedTuple

from console.core.codes import LONGEST_CODE, Code, plain_code
from console.core.deck import Deck
from console.core.suggest import suggest

# Typing this in the code box lists every local call type.
ALL_LOCAL_TYPES: Final = "Local call types"

_WORD = re.compile(r"[^\W_]+")
_CODE_BEGUN = re.compile(
    r"\W*\d{1,3}[-\s._/]*(?:[edcbao](?![a-z]|\s+[a-z]{3})|echo|delta|charlie|bravo|alpha|omega)",
    re.IGNORECASE,
)
_TEN_CODE = re.compile(r"\s*10[- ]\d\d")
_LONGEST_QUERY = 60
_LONGEST_INITIALS = 3


class Match(NamedTuple):
    """A card that a search found."""

    card: int
    word: str  # what matched, where that is not the card's name


def find_cards(text: str, deck: Deck, among: Iterable[int], *, typos: bool = True) -> list[Match]:
    """Return the cards for a complaint, the likeliest first. `typos` allows for misspelling."""
    text = text[:LONGEST_CODE]
    if not _WORD.search(text) or _is_code_like(text, deck):
        return []
    return [Match(*found) for found in deck.finder.find(text, set(among), typos=typos)]


def prepare_search(deck: Deck) -> None:
    """Load all that a search needs, so that the first complaint typed does not wait for it."""
    find_cards("misspeled", deck, ())


def _is_code_like(text: str, deck: Deck) -> bool:
    """Return whether text starts with a figure and is a code, or an attempt at one."""
    if _normalize(text)[:1].isalpha():
        return False
    if deck.read(text) or _CODE_BEGUN.match(plain_code(text)):
        return True
    # A radio code such as 10-50 keeps its suggestion, 1-O-50, but is far likelier to be a crash.
    return not _TEN_CODE.match(text) and bool(suggest(text, deck))


def find_local_types(text: str, types: Mapping[Code, str]) -> list[Code]:
    """Return the local call types whose name starts with the text, then those that it describes."""
    query = _normalize(text[:_LONGEST_QUERY]) if types else ""
    if not query:
        return []
    if len(query) > _LONGEST_INITIALS and _normalize(ALL_LOCAL_TYPES).startswith(query):
        return list(types)
    start = query.replace(" ", "")
    named = [code for code in types if _normalize(code.local).replace(" ", "").startswith(start)]
    if len(query) < _LONGEST_INITIALS or not query[0].isalpha():
        return named
    described = (code for code, words in types.items() if f" {query}" in f" {_normalize(words)}")
    return list(dict.fromkeys((*named, *described)))


def is_complaint(text: str, deck: Deck) -> bool:
    """Return whether the text names a card. Three letters or fewer may be initials, so never do."""
    # Only names and main words count. The vocabulary has many that are also local call types.
    query = _normalize(text)
    return len(query) > _LONGEST_INITIALS and any(
        query in (name := _normalize(card.name), *name.split(), *card.words)
        for card in deck.cards.values()
    )


def _normalize(text: str) -> str:
    return " ".join(_WORD.findall(text.casefold()))
