"""Finding a card from a complaint: "chest", "od", "siezure". It offers cards and picks none."""

import re
from collections.abc import Iterable, Iterator, Mapping
from typing import Final, NamedTuple

from console.core.codes import Code
from console.core.deck import Card, Deck

# Typed in the code box, this lists them all.
ALL_LOCAL_TYPES: Final = "Local call types"

_WORD = re.compile(r"[^\W_]+")
_ENDING = re.compile(r"(?<=\w{4})(?:ing|ed)\b")
_LONGEST_QUERY = 60
_SHORTEST_TYPO = 4
_LEAST_LIKENESS = 0.74
_LONGEST_INITIALS = 3


class Match(NamedTuple):
    card: int
    word: str  # what matched, where that is not the card's name


def find_cards(text: str, deck: Deck, among: Iterable[int], *, typos: bool = True) -> list[Match]:
    """Cards for a complaint, the likeliest first. Text that is known to be meant has no typos."""
    query = _plain(text[:_LONGEST_QUERY])
    if not query[:1].isalpha():
        return []
    terms = [term for n in among if n in deck.cards for term in _terms(deck.cards[n])]
    ranked = _ranked(query, terms) or _ranked(_ENDING.sub("", query), terms)
    if typos and not ranked and len(query) >= _SHORTEST_TYPO:
        ranked = list(_misspelled(query, terms))
    best: dict[int, Match] = {}
    for _, match in sorted(ranked, key=lambda each: (each[0], bool(each[1].word), each[1].card)):
        best.setdefault(match.card, match)
    return list(best.values())


def find_local_types(text: str, types: Mapping[Code, str]) -> list[Code]:
    """Local call types for the start of a name, then for words of a description."""
    query = _plain(text[:_LONGEST_QUERY]) if types else ""
    if not query:
        return []
    if len(query) > _LONGEST_INITIALS and _plain(ALL_LOCAL_TYPES).startswith(query):
        return list(types)
    start = query.replace(" ", "")
    named = [code for code in types if _plain(code.local).replace(" ", "").startswith(start)]
    if len(query) < _LONGEST_INITIALS or not query[0].isalpha():
        return named
    described = (code for code, words in types.items() if f" {query}" in f" {_plain(words)}")
    return list(dict.fromkeys((*named, *described)))


def is_complaint(text: str, deck: Deck) -> bool:
    """Whether `text` is a card's name or word. Short ones pass, being someone's initials too."""
    query = _plain(text)
    return len(query) > _LONGEST_INITIALS and any(
        query == term or (not match.word and query in term.split())
        for card in deck.cards.values()
        for term, match in _terms(card)
    )


def _plain(text: str) -> str:
    return " ".join(_WORD.findall(text.casefold()))


def _terms(card: Card) -> Iterator[tuple[str, Match]]:
    yield _plain(card.name), Match(card.number, "")
    for word in card.words:
        yield word, Match(card.number, word)


def _ranked(query: str, terms: list[tuple[str, Match]]) -> list[tuple[float, Match]]:
    return [(rank, match) for term, match in terms if (rank := _rank(query, term)) is not None]


def _rank(query: str, term: str) -> float | None:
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
