"""Searches the cards for a complaint, such as "chest", "od" or "siezure". It never picks one."""

import re
from collections.abc import Iterable, Iterator, Mapping
from typing import Final, NamedTuple

from console.core.codes import Code
from console.core.deck import Card, Deck

# Typing this in the code box lists every local call type.
ALL_LOCAL_TYPES: Final = "Local call types"

_WORD = re.compile(r"[^\W_]+")
_ENDING = re.compile(r"(?<=\w{4})(?:ing|ed)\b")
_LONGEST_QUERY = 60
_SHORTEST_TYPO = 4
_LEAST_LIKENESS = 0.74
_LONGEST_INITIALS = 3


class Match(NamedTuple):
    """A card that a search found."""

    card: int
    word: str  # what matched, where that is not the card's name


def find_cards(text: str, deck: Deck, among: Iterable[int], *, typos: bool = True) -> list[Match]:
    """Return the cards for a complaint, the likeliest first. `typos` allows for misspelling."""
    query = _normalize(text[:_LONGEST_QUERY])
    if not query[:1].isalpha():
        return []
    terms = [term for n in among if n in deck.cards for term in _terms(deck.cards[n])]
    ranked = _ranked(query, terms) or _ranked(_ENDING.sub("", query), terms)
    if typos and not ranked and len(query) >= _SHORTEST_TYPO:
        ranked = list(_misspelled(query, terms))
    best: dict[int, Match] = {}
    # Of equal ranks, a match on a card's name comes before a match on one of its words.
    for _, match in sorted(ranked, key=lambda pair: (pair[0], bool(pair[1].word), pair[1].card)):
        best.setdefault(match.card, match)
    return list(best.values())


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
    query = _normalize(text)
    return len(query) > _LONGEST_INITIALS and any(
        query == term or (not match.word and query in term.split())
        for card in deck.cards.values()
        for term, match in _terms(card)
    )


def _normalize(text: str) -> str:
    return " ".join(_WORD.findall(text.casefold()))


def _terms(card: Card) -> Iterator[tuple[str, Match]]:
    yield _normalize(card.name), Match(card.number, "")
    for word in card.words:
        yield word, Match(card.number, word)


def _ranked(query: str, terms: list[tuple[str, Match]]) -> list[tuple[float, Match]]:
    return [(rank, match) for term, match in terms if (rank := _rank(query, term)) is not None]


def _rank(query: str, term: str) -> float | None:
    """Return how well a query matches a term, where lower is better, or None for no match."""
    if query == term:
        return 0
    if term.startswith(query):
        return 1
    if f" {query}" in term:
        return 2
    # The longest term wins, so that "pt not breathing" is an arrest before a breathing problem.
    return 3 + 1 / len(term) if f" {term} " in f" {query} " else None


def _misspelled(query: str, terms: list[tuple[str, Match]]) -> Iterator[tuple[float, Match]]:
    from rapidfuzz.distance import OSA

    for term, match in terms:
        parts = (term, term[: len(query)], *term.split())
        likeness = max(OSA.normalized_similarity(query, part) for part in parts)
        if likeness >= _LEAST_LIKENESS:
            yield -likeness, match
