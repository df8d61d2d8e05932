"""Finding the streets that some words name with a typo, or a wrong direction or suffix."""

import re
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import product
from string import ascii_lowercase
from typing import Final

from rapidfuzz.distance import OSA

from console.places.address_words import (
    Word,
    all_spellings,
    is_common_suffix,
    is_direction,
    is_suffix,
    read_words,
    spellings,
)
from console.places.finding.roads import (
    LEFT_OUT,
    ROAD,
    WRONG_PART,
    Lead,
    Scope,
    named_roads,
    read_roads,
    roads_from,
)
from console.places.finding.search import Fit, Search
from console.places.search_index import typo_codes
from console.places.street_name import StreetName, read_street

_TYPO: Final = 1.0
_DIGITS: Final = re.compile(r"\d+")
_KING: Final = ("martin luther king", "martin l king", "m l king", "ml king", "m l k", "mlk")
_ANY_KING: Final = re.compile(rf"\b(?:(?:rev|dr|doctor) )*(?:{'|'.join(_KING)})(?: jr| junior)?\b")


def mistaken_roads(search: Search, start: int, words: Sequence[Word], scope: Scope) -> list[Lead]:
    """Return the streets that the words name but for a typo, or a wrong direction or suffix."""
    if not words:
        return []
    leads = [
        lead._replace(fit=Fit.LOOSE, cost=lead.cost + _TYPO)
        for mended in _mended(words)
        for lead in named_roads(search, start, mended)
    ]
    leads += _king_roads(search, start, words)
    spans = list(_name_spans(words))
    names = {name for _, _, forms in spans for name in forms}
    # A typo is sought in the name, and not in the town or the remark that follows its suffix.
    stop = next((n for n in range(2, len(words)) if is_common_suffix(words[n].usual)), 4)
    stop = 2 if len(words) > 2 and is_common_suffix(words[1].usual) and stop == 4 else stop
    doubted = {name for _, end, forms in spans if end <= stop for name in forms}
    names |= search.near_spellings(doubted) | {read_street(words[:3]).route or words[0].usual}
    query = f"SELECT {ROAD} FROM search_road WHERE joined IN (SELECT value FROM json_each(?))"
    roads = dict(read_roads(search.rows(f"{query} LIMIT 100", names)))
    first = words[len(words) > 1 and is_direction(words[0].usual)].plain
    # Half a name with a suffix after it, or with a typo late in it.
    for beginning in dict.fromkeys((first, first[:-2], first[:3])):
        if len(beginning) >= 3:
            roads.update(begun := list(roads_from(search, beginning, scope, 12)))
            if begun:
                break
    for road, street in roads.items():
        for begin, end, cost in _name_costs(spans, street):
            after, added = _compare_parts(words, begin, end, street)
            leads.append(Lead(road, street, start + after, Fit.LOOSE, max(cost + added, 0.8), True))
    return leads


def _king_roads(search: Search, start: int, words: Sequence[Word]) -> Iterator[Lead]:
    """Yield the streets named for Martin Luther King, whom every town abbreviates differently."""
    typed = " ".join(word.plain for word in words)
    if not (found := _ANY_KING.search(typed)):
        return
    begin = typed.count(" ", 0, found.start())
    end = begin + len(found[0].split())
    for parts in product(("", "dr", "rev", "rev dr"), _KING, ("", "jr")):
        name = read_words(" ".join(parts))
        for lead in named_roads(search, start, [*words[:begin], *name, *words[end:]]):
            if (after := lead.end - len(name) + end - begin) >= start + end:
                yield lead._replace(end=after, fit=Fit.LOOSE, cost=lead.cost + 0.8)


def _mended(words: Sequence[Word]) -> Iterator[list[Word]]:
    """Yield the words with one misspelled direction, suffix or number put right."""
    for at, word in enumerate(words):
        if 2 < len(word.plain) < 14 and word.plain not in all_spellings():
            known = {each for code in typo_codes(word.plain) for each in _slips().get(code, ())}
            for each in sorted(known):
                if OSA.distance(each, word.plain) == 1:
                    mended = word._replace(plain=each, usual=all_spellings()[each])
                    yield [*words[:at], mended, *words[at + 1 :]]


@cache
def _slips() -> dict[int, list[str]]:
    slips: dict[int, list[str]] = {}
    for word in spellings("directions", "suffixes", "numbers"):
        for code in typo_codes(word) if len(word) > 2 else ():
            slips.setdefault(code, []).append(word)
    return slips


def _name_spans(words: Sequence[Word]) -> Iterator[tuple[int, int, set[str]]]:
    """Yield each stretch of the words that may be the name proper, spelled without spaces."""
    for begin in range(1 + is_direction(words[0].usual)):
        for end in range(begin + 1, min(len(words), begin + 5) + 1):
            span = words[begin:end]
            yield begin, end, {"".join(w.usual for w in span), "".join(w.plain for w in span)}
            if end > begin + 1 and is_common_suffix(span[-1].usual):
                break


def _name_costs(
    spans: Sequence[tuple[int, int, set[str]]], street: StreetName
) -> Iterator[tuple[int, int, float]]:
    name, route = street.name.replace(" ", ""), street.route
    for begin, end, forms in spans:
        costs = [_name_cost(typed, name, route, street) for typed in forms]
        if (cost := min(costs)) < 3:
            yield begin, end, cost


def _name_cost(typed: str, name: str, route: str, street: StreetName) -> float:
    if typed == name:
        return 0
    if route:
        return _TYPO if typed.lstrip(ascii_lowercase) == route else 3
    if len(name) < 3 or (name[0].isdecimal() and _DIGITS.findall(typed) != _DIGITS.findall(name)):
        return 3  # 12th is not a typo for 13th
    slips = OSA.distance(typed, name, score_cutoff=2)
    if slips == 1 and typed == street.before[:1] + name:
        return 0.8  # EMain
    if slips == 1:
        return _TYPO + 0.1 * (typed[0] != name[0])
    if len(typed) > 2 and name.startswith(typed):
        return 1.15
    if len(typed) > 3 and name.endswith(typed):
        return 1.5  # King, for Martin Luther King
    if slips == 2 and len(name) > 5:
        return 1.9
    if len(typed) > 4 and OSA.distance(typed, name[: len(typed)], score_cutoff=1) == 1:
        return 2
    if typed.startswith(name) and all_spellings().get(typed[len(name) :]) == street.suffix:
        return _TYPO  # MainSt
    return 3


def _compare_parts(
    words: Sequence[Word], begin: int, end: int, street: StreetName
) -> tuple[int, float]:
    """Return where the suffix and the directions around a name end, and what their faults cost."""
    directions = {word.usual for word in words[:begin]}
    suffixes: set[str] = set()
    for word in words[end : end + 3]:
        if is_direction(word.usual):
            directions.add(word.usual)
        elif word.usual in (street.suffix, street.branch) or (
            is_suffix(word.usual) and not suffixes
        ):
            suffixes.add(word.usual)
        elif not suffixes and street.suffix.startswith(word.plain):
            suffixes.add(street.suffix)
        else:
            break
        end += 1
    cost = 0.0
    for typed, own in (
        (directions, {street.before, street.after} - {""}),
        (suffixes, {street.suffix, street.branch} - {""}),
    ):
        cost += WRONG_PART * len(typed - own) + LEFT_OUT * len(own - typed)
    return end, cost
