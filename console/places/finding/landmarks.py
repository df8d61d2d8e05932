"""Reading a location as the name of a landmark, a station or a hospital."""

import json
from collections.abc import Iterator, Sequence
from functools import partial
from typing import Any, Final

from rapidfuzz.distance import OSA

from console.places.address_line import apartment_end
from console.places.address_words import Word, usual_text
from console.places.finding.houses import buildings_at, house_extra
from console.places.finding.remainder import Remainder, read_remainder
from console.places.finding.search import (
    LAST_LETTER,
    Candidate,
    Distinction,
    Fit,
    Search,
    distinctions,
    point_or_none,
)
from console.places.place import Match

_LONGEST: Final = 14  # words in a name
_MOST_NAMESAKES: Final = 30
_SMALL_WORDS: Final = ("the", "of", "and", "at")
_POINTS: Final = """
    SELECT l.id, name, town, latitude, longitude, zone, facts, hazard, note
    FROM search_landmark AS l CROSS JOIN landmark ON landmark.rowid = row
    WHERE key = ?1 AND source = 'landmark'
    UNION ALL SELECT l.id, name, '', latitude, longitude, NULL, '', '', ''
    FROM search_landmark AS l CROSS JOIN site ON site.rowid = row WHERE key = ?1 AND source = 'site'
"""


def landmark_candidates(search: Search, room: int, mend: bool) -> list[Candidate]:
    """Return the landmarks that the text may name: all that it names in full, and some by half."""
    words = search.words[:_LONGEST]
    sizes = {usual_text(words[:size]): size for size in range(1, len(words) + 1)}
    query = "SELECT DISTINCT key FROM search_landmark WHERE key IN (SELECT value FROM json_each(?))"
    whole = sorted((key for (key,) in search.rows(query, list(sizes))), key=len)[-1:]
    found = [each for key in whole for each in _named(search, key, sizes[key], Fit.WHOLE, 0)]
    pauses = (n for n in range(1, len(words)) if words[n].after_pause or apartment_end(words, n))
    end = next(pauses, len(words))
    keys = _partly_named(search, words[:end], mend and not whole) if room > 0 else []
    for key, cost in keys:
        if key not in whole and len(found) < room:
            found += _named(search, key, end, Fit.LOOSE, cost)
    return found


def _partly_named(search: Search, words: Sequence[Word], mend: bool) -> list[tuple[str, float]]:
    """Return the names that have a word beginning with each of these, and what each costs."""
    begun = usual_text([*words[:-1], words[-1]._replace(usual=words[-1].plain)])
    query = "SELECT DISTINCT key FROM search_landmark WHERE key >= ? AND key < ? LIMIT ?"
    keys = {key: 0.5 for (key,) in search.rows(query, begun, begun + LAST_LETTER, search.most)}
    words = [word for word in words if word.usual not in _SMALL_WORDS][:6]
    if len(keys) < search.most and words and len(begun) > 2:
        forms = [(word.plain, word.usual) for word in words]
        for key in _holding(search, forms):
            keys.setdefault(key, 0.72 + key.count(" ") / 1000)
        for at, word in enumerate(words if mend and not keys else ()):
            near = search.near_spellings([word.plain]) if len(word.plain) > 3 else set()
            for mended in [x for x in sorted(near) if OSA.distance(x, word.plain) == 1][:4]:
                for key in _holding(search, [*forms[:at], (mended, mended), *forms[at + 1 :]]):
                    keys.setdefault(key, 1.1 + key.count(" ") / 1000)
    return sorted(keys.items(), key=lambda each: each[1])


def _holding(search: Search, forms: Sequence[tuple[str, str]]) -> list[str]:
    # A word that is not an abbreviation is the likelier to be rare.
    plain, usual = max(forms, key=lambda form: (form[0] == form[1], form is forms[0], len(form[0])))
    holds = " AND (instr(' ' || key, ?) OR instr(' ' || key || ' ', ?))" * len(forms)
    rows = search.rows(
        "SELECT DISTINCT key FROM (SELECT landmark FROM search_word WHERE word >= ? AND word < ? "
        "UNION ALL SELECT landmark FROM search_word WHERE word = ? LIMIT 1000) "
        f"CROSS JOIN search_landmark ON id = landmark WHERE 1 {holds} LIMIT {search.most}",
        *(plain, plain + LAST_LETTER, usual if usual != plain else ""),
        *(each for typed, full in forms for each in (f" {typed}", f" {full} ")),
    )
    return [key for (key,) in rows]


def _named(search: Search, key: str, end: int, fit: Fit, cost: float) -> Iterator[Candidate]:
    """Yield every place with one name. One that has an address is offered as that address."""
    rest = read_remainder(search, end, closed=False)
    addresses = search.rows(
        "SELECT road, number, house FROM search_landmark CROSS JOIN address ON address.id = row "
        "CROSS JOIN search_street USING (street) WHERE key = ? AND source = 'address' LIMIT ?",
        key,
        _MOST_NAMESAKES + 1 if fit is Fit.WHOLE else search.most,
    )
    fit = Fit.LOOSE if len(addresses) > _MOST_NAMESAKES else fit
    points = search.rows(_POINTS, key)
    # A point with no address has only its name to be found by, so a namesake is told apart from it.
    twins = [(row[2], point_or_none(*row[3:5])) for row in points]
    marks = distinctions([*twins, *[("", None)] * bool(addresses)])
    for row, mark in zip(points, marks, strict=False):
        own_fit, added = rest.judge(search, fit, row[2], mark)
        match = partial(_match, search, row, rest, mark)
        yield Candidate(own_fit, cost + added, ("landmark", row[0]), match)
    for road, number, house in dict.fromkeys(addresses):
        for building in buildings_at(search, {road}, number, house_extra(house)):
            if door := building.door_named(key):
                own_fit, added = rest.judge(search, fit, building.town, Distinction())
                if points and (search.label or rest.towns):
                    own_fit = max(own_fit, Fit.RIVAL)
                address = partial(building.match, search, rest.apartment, door)
                yield Candidate(own_fit, cost + added, (*building.identity, key), address)


def _match(search: Search, row: Sequence[Any], rest: Remainder, mark: Distinction) -> Match:
    _, name, town, latitude, longitude, zone, facts, hazard, note = row
    point = point_or_none(latitude, longitude)
    fields = {"name": name, "town": town, "hazard": hazard, "note": note}
    place = search.place("landmark", name, point, zone, facts=json.loads(facts or "{}"), **fields)
    return Match(place, name + f" #{rest.apartment.upper()}" * bool(rest.apartment) + mark.text)
