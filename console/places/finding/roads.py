"""Finding the streets that some words may name: in full, in short or by half."""

from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from typing import Any, Final, NamedTuple

from console.places.address_line import apartment_end
from console.places.address_words import (
    Word,
    all_spellings,
    is_direction,
)
from console.places.finding.search import LAST_LETTER, Fit, Search
from console.places.search_index import BLOCK
from console.places.street_name import StreetName, read_street, street_key

_LONGEST: Final = 9  # words in a street's name
WRONG_PART: Final = 1.3  # another direction or suffix
LEFT_OUT: Final = 0.1
ROAD: Final = "id, before, name, suffix, branch, after"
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
        f"SELECT key, {ROAD} FROM search_key JOIN search_road ON id = road "
        "WHERE key IN (SELECT value FROM json_each(?)) LIMIT 200",
        list(sizes),
    )
    readings = {key: read_street(words[: sizes[key]]) for key in {row[0] for row in rows}}
    leads = []
    for key, road, *parts in rows:
        street, typed, last = StreetName(*parts), readings[key], words[sizes[key] - 1]
        missing = abs(street.whole.count(" ") - key.count(" "))
        fit, cost = (Fit.WHOLE, 0.0) if typed == street else (Fit.SHORT, LEFT_OUT * (missing or 1))
        if street.route and not typed.route and last.plain != last.usual:
            fit, cost = Fit.LOOSE, WRONG_PART  # 17th is not Highway 17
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
        for road, street in roads_from(search, beginning, scope, most):
            cost = 0.4 + 0.05 * turn + (0 if street.whole.startswith(beginning) else 0.02)
            cost += len(street.name) / 1000
            leads.setdefault(road, Lead(road, street, end, Fit.RIVAL, cost))
        if len(leads) >= most:
            break
    return list(leads.values())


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


def roads_from(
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
        query = f"SELECT {ROAD} FROM ({source} LIMIT ?4) CROSS JOIN search_road ON id = road"
        rows = search.rows(query, *values)
        yield from read_roads(rows)
        if len(rows) == most:
            break


def read_roads(rows: Iterable[Any]) -> Iterator[tuple[int, StreetName]]:
    return ((road, StreetName(*parts)) for road, *parts in rows)
