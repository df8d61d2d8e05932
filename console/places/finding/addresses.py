"""Reading a location as a house number on a street, or as a street alone."""

from collections.abc import Iterator, Sequence
from functools import partial
from typing import Final, NamedTuple

from console.places.address_line import (
    House,
    apartment_end,
    apartment_key,
    apartment_name,
    read_houses,
    spelled,
)
from console.places.address_words import Word, is_direction, listed, name_key, usual_text
from console.places.finding.houses import Building, buildings_at
from console.places.finding.mistakes import mistaken_roads
from console.places.finding.remainder import Remainder, read_remainder
from console.places.finding.roads import (
    Lead,
    Scope,
    begun_roads,
    named_roads,
    street_words,
)
from console.places.finding.search import Candidate, Distinction, Fit, Search
from console.places.place import Match

_ESTIMATE: Final = 0.05
_OTHER_LETTER: Final = 0.35  # 12 for 12B
_NO_SUCH_NUMBER: Final = 1.35  # so a twin that has the number comes after the street as typed
_LEAST_MARGIN: Final = 300  # how far a street's numbering may run on past what is on file
_MOST_STARTS: Final = 3
_MOST_LEADS: Final = 40


class _Opening(NamedTuple):
    """What stands before the house number."""

    apartment: str = ""
    town: str = ""
    name: str = ""  # of a building, as a key
    doubtful: bool = False  # unless the name is on file at the address


def address_candidates(search: Search) -> list[Candidate]:
    """Return what the text may mean if it has a house number."""
    found: list[Candidate] = []
    words = search.words
    starts = [at for at in range(len(words)) if read_houses(words, at)]
    starts = [at for at in starts if not at or at + 1 < len(words)]
    starts.sort(key=lambda at: bool(at) and not words[at].after_pause)
    for start in starts[:_MOST_STARTS]:
        opening = _read_opening(search, start)
        for house in read_houses(words, start):
            following = [word.plain for word in words[house.end : house.end + 2]]
            if following[:1] in (["block"], ["blk"]):
                block = house._replace(end=house.end + 1 + (following[1:] == ["of"]))
                found += _at_house(search, opening._replace(doubtful=True), block, start, found)
            if house.end < len(words) or house.end == 1 or "/" in house.extra:
                found += _at_house(search, opening, house, start, found)
        # Once the address is found, a later number is its apartment or its ZIP code.
        if any(each.fit is Fit.WHOLE for each in found):
            break
    return found


def street_candidates(search: Search, mend: bool) -> list[Candidate]:
    """Return the streets that the text may name, with no number. With `mend`, it may be wrong."""
    words = street_words(search, 0)
    leads = named_roads(search, 0, words) + begun_roads(search, 0, words, Scope())
    if mend and not any(lead.end == len(words) for lead in leads):
        leads += mistaken_roads(search, 0, words, Scope())
    streets = _streets(search, _likeliest(search, leads)[: search.most], None, "")
    return [each._replace(fit=Fit.LOOSE, cost=each.cost + 0.3) for each in streets]


def _at_house(
    search: Search, opening: _Opening, house: House, start: int, earlier: Sequence[Candidate]
) -> list[Candidate]:
    words, scope = street_words(search, house.end), Scope(house.number)
    # In 12 E Main St, E is a direction before it is the house's letter.
    is_second = house.end > start + 1 and house.extra.isalpha()
    is_second = is_second and not search.words[start + 1].after_hyphen
    leads = named_roads(search, house.end, words)
    if is_second and is_direction(house.extra):
        lettered = buildings_at(search, {lead.road for lead in leads}, house.number, house.extra)
        roads = {each.road for each in lettered if each.doors and each.extra == house.extra}
        found = _weigh(search, opening, house, start, [x for x in leads if x.road in roads])
        return [each._replace(fit=Fit.LOOSE, cost=each.cost + 0.7) for each in found]
    if not is_second or not any(each.cost < 1 for each in earlier):
        # What follows a short name may be a town, so the name alone may be half of another.
        ends = {lead.end - house.end for lead in leads if lead.fit is Fit.SHORT}
        for size in {len(words), max(ends, default=len(words))}:
            leads += begun_roads(search, house.end, words[:size], scope)
    found = _weigh(search, opening, house, start, leads)
    hopeful = not (start and opening.doubtful and earlier)
    if hopeful and not any(each.cost < 0.8 for each in (*earlier, *found)):
        leads += mistaken_roads(search, house.end, words, scope)
        if words and not leads:
            leads = begun_roads(search, house.end, words, Scope())
        found = _weigh(search, opening, house, start, leads)
    if not is_second:
        return found
    taken = any(each.fit is Fit.WHOLE for each in earlier)
    return [e._replace(fit=Fit.LOOSE if taken else e.fit, cost=e.cost + 0.05) for e in found]


def _weigh(
    search: Search, opening: _Opening, house: House, start: int, leads: Sequence[Lead]
) -> list[Candidate]:
    leads = _likeliest(search, leads)
    if not leads:
        return []
    # In 12 Main St E, a street of that name comes before apartment E on Main St.
    longest = max((lead.end for lead in leads if lead.fit <= Fit.SHORT), default=0)
    by_road = {lead.road: lead for lead in leads}
    found, held = [], set()
    buildings = buildings_at(search, set(by_road), house.number, house.extra)
    for building in buildings:
        lead = by_road[building.road]
        if lead.end < longest and not read_remainder(search, longest).doubt:
            lead = lead._replace(fit=max(lead.fit, Fit.RIVAL), cost=lead.cost + 0.3)
        found.append(_building(search, opening, house, lead, building, buildings))
        if building.extra == house.extra:
            held.add((building.road, name_key(building.town)))
    if any(each.fit is Fit.WHOLE for each in found):
        return found
    # The caller's address may be on a twin street, and missing from the file.
    some_found = any(each.cost < 1 for each in found)
    twins = [lead for lead in leads if lead.fit <= Fit.SHORT or not some_found]
    typed = spelled(search.text, search.words[start : house.end]).upper()
    streets = _streets(search, twins if some_found else twins[:20], house.number, typed, held)
    found += [each._replace(cost=each.cost + opening.doubtful) for each in streets]
    if not buildings and leads[0].fit <= Fit.SHORT and not opening.doubtful:
        found += _neighbors(search, leads[0], house.number)
    return found


def _likeliest(search: Search, leads: Sequence[Lead]) -> list[Lead]:
    """Return the best reading of each street, leaving out those far behind the best of all."""
    doubts = {end: read_remainder(search, end).doubt for end in {lead.end for lead in leads}}
    ranked = sorted(leads, key=lambda lead: (lead.cost + doubts[lead.end], -lead.end))
    best: dict[int, Lead] = {}
    for lead in ranked:
        if lead.cost + doubts[lead.end] < ranked[0].cost + doubts[ranked[0].end] + 1.7:
            best.setdefault(lead.road, lead)
    # Every possible twin is kept, since one that is dropped could not prevent a false certainty.
    return [x for at, x in enumerate(best.values()) if at < _MOST_LEADS or x.fit <= Fit.SHORT]


def _building(
    search: Search,
    opening: _Opening,
    house: House,
    lead: Lead,
    building: Building,
    others: Sequence[Building],
) -> Candidate:
    rest = Remainder()
    if lead.end < len(search.words):
        rest = read_remainder(search, lead.end, closed=lead.closed, apartments=building.apartments)
    if opening.town:
        rest = rest._replace(towns=frozenset([opening.town]), doubt=rest.doubt + bool(rest.towns))
    apartment = rest.apartment or opening.apartment
    fit, cost = rest.judge(search, lead.fit, building.town, building.distinction)
    if building.extra != house.extra:
        lettered = any(b.road == building.road and b.extra == house.extra for b in others)
        if not building.extra and house.extra in building.apartments and not apartment:
            apartment, fit = house.extra, max(fit, Fit.RIVAL if lettered else Fit.SHORT)
            cost += 0.1
        elif not house.extra and building.extra == apartment_key(apartment):
            apartment, fit, cost = "", max(fit, Fit.RIVAL), cost + 0.1
        else:
            fit, cost = Fit.LOOSE, cost + _OTHER_LETTER
    named = building.door_named(opening.name) if opening.name else None
    if opening.doubtful and not named:
        fit, cost = Fit.LOOSE, cost + 0.7
    # Of two that fit alike, more people live in the one with more apartments.
    cost += lead.cost + _ESTIMATE / (1 + len(building.doors))
    match = partial(building.match, search, apartment, named)
    return Candidate(fit, cost, building.identity, match)


def _streets(
    search: Search,
    leads: Sequence[Lead],
    number: int | None,
    house: str,
    held: set[tuple[int, str]] | None = None,
) -> Iterator[Candidate]:
    """Yield the streets themselves. One whose numbering could hold the number is a rival."""
    by_road, held = {lead.road: lead for lead in leads}, held or set()
    rows = search.rows(
        "SELECT road, name, town, low, high FROM search_street CROSS JOIN street ON id = street "
        "WHERE road IN (SELECT value FROM json_each(?))",
        list(by_road),
    )
    rests = {end: read_remainder(search, end) for end in {lead.end for lead in leads}}
    towns = {(road, name_key(town)) for road, _, town, _, _ in rows if town}
    for road, name, town, low, high in rows:
        lead, key = by_road[road], name_key(town)
        if {(road, key), (road, "")} & held or (not key and any(r == road for r, _ in towns)):
            continue
        rest = rests[lead.end]
        fit, cost = rest.judge(search, lead.fit, town, Distinction())
        margin = max(_LEAST_MARGIN, ((high or 0) - (low or 0)) // 2)
        beyond = number is not None and low is not None and not -margin <= number - low
        beyond = beyond or (number is not None and high is not None and number > high + margin)
        # Whoever types a street's whole name may well mean it, whatever the number.
        fit = Fit.LOOSE if beyond and fit is not Fit.WHOLE else max(fit, Fit.RIVAL)
        if number is not None:
            cost += _NO_SUCH_NUMBER + 0.02 * beyond + (lead.fit is not Fit.WHOLE) * 0.6
        several = sum(r == road for r, _ in towns) > 1
        text = f"{house} {name}".strip() + f" #{rest.apartment}" * bool(rest.apartment and house)
        match = partial(_street_match, search, name, town, text + f", {town}" * several)
        yield Candidate(fit, lead.cost + cost, ("street", road, key), match)


def _street_match(search: Search, name: str, town: str, text: str) -> Match:
    return Match(search.place("street", name, None, town=town), text)


def _neighbors(search: Search, lead: Lead, number: int) -> Iterator[Candidate]:
    """Yield the nearest numbers on file, below and above one that is not."""
    rest = read_remainder(search, lead.end)
    for column, condition in (("max(number)", "number < ?2"), ("min(number)", "number > ?2")):
        [(near,)] = search.rows(
            f"SELECT {column} FROM search_street CROSS JOIN address USING (street) "
            f"WHERE road = ?1 AND {condition} AND number BETWEEN ?2 - 100 AND ?2 + 100",
            lead.road,
            number,
        )
        for building in buildings_at(search, {lead.road}, near, "") if near is not None else ():
            _, cost = rest.judge(search, Fit.LOOSE, building.town, building.distinction)
            cost += lead.cost + 2.6 + abs(near - number) / 1000
            yield Candidate(Fit.LOOSE, cost, building.identity, partial(building.match, search))


def _read_opening(search: Search, start: int) -> _Opening:
    words = search.words[:start]
    if not words:
        return _Opening()
    apart = search.words[start].after_pause or words[-1].usual == "at"
    words = words[: len(words) - (words[-1].usual == "at")]
    whole, apartment = usual_text(words), ""
    if whole in search.towns:
        return _Opening(town=whole)
    if _is_landmark(search, whole):
        return _Opening(name=whole, doubtful=True)
    for at in range(len(words)):
        if apartment_end(words, at) == len(words):
            apartment, words = apartment_name(search.text, words[at:]), words[:at]
            break
    name = usual_text(words)
    # A number may be another address, and a direction may belong to the street.
    elsewhere = any(w.plain in listed("nearby") or w.plain[0].isdecimal() for w in words)
    elsewhere = elsewhere or is_direction(name) or _is_landmark(search, name)
    doubtful = elsewhere or not (apart or apartment) or _may_be_town(words)
    return _Opening(apartment, "", name, bool(words) and doubtful)


def _may_be_town(words: Sequence[Word]) -> bool:
    """Tell whether the words before an address could name a town that is not on file."""
    is_remark = all(word.plain in listed("remarks") for word in words)
    return not (is_remark or any(word.usual in listed("premises") for word in words))


def _is_landmark(search: Search, key: str) -> bool:
    return bool(search.rows("SELECT 1 FROM search_landmark WHERE key = ? LIMIT 1", key))
