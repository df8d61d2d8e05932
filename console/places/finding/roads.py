"""Finding the streets that some words may name: in full, in short, by half or with a mistake."""

import re
from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from typing import Any, Final, NamedTuple

from rapidfuzz.distance import OSA

from console.places.address_line import apartment_end
from console.places.address_words import (
    Word,
    all_spellings,
    is_common_suffix,
    is_direction,
    is_suffix,
    spellings,
)
from console.places.finding.search import LAST_LETTER, Fit, Search
from console.places.search_index import BLOCK, typo_codes
from console.places.street_name import StreetName, read_street, street_key

_LONGEST: Final = 9  # words in a street's name
_TYPO: Final = 1.0
_WRONG_PART: Final = 1.3  # another direction or suffix
_LEFT_OUT: Final = 0.1
_DIGITS: Final = re.compile(r"\d+")
_ROAD: Final = "id, before, name, suffix, branch, after"
_IN_RANGE: Final = """EXISTS (
    SELECT 1 FROM search_street AS s CROSS JOIN segment USING (street) WHERE s.road = n.road
    AND ((?1 - left_from) * (?1 - left_to) <= 0 OR (?1 - right_from) * (?1 - right_to) <= 0))"""


class Lead(NamedTuple):
    """A street that the words may name."""

    road: int
    street: StreetName
    end: int  # the index of the first word that is not part of it
    fit: Fit
    cost: float
    closed: bool = False  # its name has plainly ended, as it does with a suffix


class Scope(NamedTuple):
    """What narrows half a name: a house number, or the streets that it must cross."""

    number: int | None = None
    crossing: Sequence[int] = ()


def street_words(search: Search, start: int, stop: int | None = None) -> list[Word]:
    """Return the words from `start` that can be one street. Only a direction follows a comma."""
    words = search.words[start:stop][:_LONGEST]
    for at in range(1, len(words)):
        if words[at].plain == "#" or (words[at].after_pause and not is_direction(words[at].usual)):
            return words[:at]
    return words


def named_roads(search: Search, start: int, words: Sequence[Word]) -> list[Lead]:
    """Return the streets whose name, whole or with parts left out, begins the words."""
    sizes = {street_key(words[:size]): size for size in range(1, len(words) + 1)}
    rows = search.rows(
        f"SELECT key, {_ROAD} FROM search_key JOIN search_road ON id = road "
        "WHERE key IN (SELECT value FROM json_each(?)) LIMIT 200",
        list(sizes),
    )
    readings = {key: read_street(words[: sizes[key]]) for key in {row[0] for row in rows}}
    leads = []
    for key, road, *parts in rows:
        street, typed, last = StreetName(*parts), readings[key], words[sizes[key] - 1]
        missing = abs(street.whole.count(" ") - key.count(" "))
        fit, cost = (Fit.WHOLE, 0.0) if typed == street else (Fit.SHORT, _LEFT_OUT * (missing or 1))
        if street.route and not typed.route and last.plain != last.usual:
            fit, cost = Fit.LOOSE, _WRONG_PART  # 17th is not Highway 17
        # County Rd 12 is not apartment 12 on County Rd.
        numbered = typed.suffix in ("highway", "route") or typed.name in ("county", "state")
        closed = fit is Fit.WHOLE or bool(street.suffix and typed.suffix == street.suffix)
        leads.append(Lead(road, street, start + sizes[key], fit, cost, closed and not numbered))
    return leads


def begun_roads(search: Search, start: int, words: Sequence[Word], scope: Scope) -> list[Lead]:
    """Return streets whose name begins with the words, of which the last may be unfinished."""
    size = next((at for at in range(1, len(words)) if apartment_end(words, at)), len(words))
    words, end = words[:size], start + size
    most = search.most if end == len(search.words) else 40
    leads: dict[int, Lead] = {}
    for turn, beginning in enumerate(_beginnings(words)):
        for road, street in _roads_from(search, beginning, scope, most):
            cost = 0.4 + 0.05 * turn + (0 if street.whole.startswith(beginning) else 0.02)
            cost += len(street.name) / 1000
            leads.setdefault(road, Lead(road, street, end, Fit.RIVAL, cost))
        if len(leads) >= most:
            break
    return list(leads.values())


def mistaken_roads(search: Search, start: int, words: Sequence[Word], scope: Scope) -> list[Lead]:
    """Return the streets that the words name but for a typo, or a wrong direction or suffix."""
    if not words:
        return []
    leads = [
        lead._replace(fit=Fit.LOOSE, cost=lead.cost + _TYPO)
        for mended in _mended(words)
        for lead in named_roads(search, start, mended)
    ]
    spans = list(_name_spans(words))
    names = {name for _, _, forms in spans for name in forms}
    # A typo is sought in the name, and not in the town or the remark that follows its suffix.
    stop = next((n for n in range(2, len(words)) if is_common_suffix(words[n].usual)), 4)
    stop = 2 if len(words) > 2 and is_common_suffix(words[1].usual) and stop == 4 else stop
    doubted = {name for _, end, forms in spans if end <= stop for name in forms}
    names |= search.near_spellings(doubted) | {read_street(words[:3]).route or words[0].usual}
    query = f"SELECT {_ROAD} FROM search_road WHERE joined IN (SELECT value FROM json_each(?))"
    roads = dict(_roads(search.rows(f"{query} LIMIT 100", names)))
    first = words[len(words) > 1 and is_direction(words[0].usual)].plain
    # Half a name with a suffix after it, or with a typo late in it.
    for beginning in dict.fromkeys((first, first[:-2], first[:3])):
        if len(beginning) >= 3:
            roads.update(begun := list(_roads_from(search, beginning, scope, 12)))
            if begun:
                break
    costs: dict[str, list[tuple[int, int, float]]] = {}
    for road, street in roads.items():
        if street.name not in costs:
            costs[street.name] = list(_name_costs(spans, street))
        for begin, end, cost in costs[street.name]:
            after, added = _compare_parts(words, begin, end, street)
            leads.append(Lead(road, street, start + after, Fit.LOOSE, max(cost + added, 0.8), True))
    return leads


def _beginnings(words: Sequence[Word]) -> list[str]:
    """Return the ways to go on from the last word: `fir` may be Fir, Firefly or First."""
    if not words:
        return [""]
    *earlier, last = words
    typed = last.plain.rstrip("stndrh") if last.plain[0].isdecimal() else last.plain
    endings = [typed, last.usual]
    if len(typed) > 1:
        usuals = (usual for word, usual in _abbreviations() if word.startswith(typed))
        endings += [f"{usual} " * usual.isdecimal() or usual for usual in usuals][:4]
    if earlier and last.usual in ("highway", "route") and len(earlier[-1].plain) == 2:
        endings.append("")  # US Hwy
    keys = [street_key([*earlier, last._replace(usual=ending)]) for ending in endings]
    return [key for key in dict.fromkeys(keys) if not key.startswith(keys[0]) or key == keys[0]]


@cache
def _abbreviations() -> list[tuple[str, str]]:
    return [(word, usual) for word, usual in all_spellings().items() if not usual.startswith(word)]


def _roads_from(
    search: Search, beginning: str, scope: Scope, most: int
) -> Iterator[tuple[int, StreetName]]:
    keys = "key >= ?2 AND key < ?3"
    if scope.number is not None:
        numbers = f"SELECT road FROM search_number WHERE {keys} AND number ="
        blocks = f"{numbers} -1 - ?1 / {BLOCK} LIMIT 100"
        sources = [f"{numbers} ?1", f"SELECT road FROM ({blocks}) AS n WHERE {_IN_RANGE}"]
    elif scope.crossing:
        sources = [
            f"""SELECT DISTINCT k.road FROM search_crossing AS c
            CROSS JOIN search_key AS k INDEXED BY search_key_road ON k.road = c.other
            WHERE c.road IN (SELECT value FROM json_each(?1)) AND {keys}"""
        ]
    else:
        sources = [f"SELECT road FROM search_key WHERE {keys}"]
    values = (list(scope.crossing) or scope.number, beginning, beginning + LAST_LETTER, most)
    for source in sources:
        query = f"SELECT {_ROAD} FROM ({source} LIMIT ?4) CROSS JOIN search_road ON id = road"
        rows = search.rows(query, *values)
        yield from _roads(rows)
        if len(rows) == most:
            break


def _roads(rows: Iterable[Any]) -> Iterator[tuple[int, StreetName]]:
    return ((road, StreetName(*parts)) for road, *parts in rows)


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
    name = street.name.replace(" ", "")
    for begin, end, forms in spans:
        costs = [_name_cost(typed, name, street) for typed in forms]
        if (cost := min(costs)) < 3:
            yield begin, end, cost


def _name_cost(typed: str, name: str, street: StreetName) -> float:
    if typed == name:
        return 0
    if street.route:
        return _TYPO if typed.lstrip("abcdefghijklmnopqrstuvwxyz") == street.route else 3
    if len(name) < 3 or (name[0].isdecimal() and _DIGITS.findall(typed) != _DIGITS.findall(name)):
        return 3  # 12th is not a typo for 13th
    slips = OSA.distance(typed, name, score_cutoff=2)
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
    directions, suffixes = {words[0].usual} if begin else set(), set()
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
        cost += _WRONG_PART * len(typed - own) + _LEFT_OUT * len(own - typed)
    return end, cost
