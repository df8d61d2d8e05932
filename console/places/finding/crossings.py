"""Reading a location as the crossing of two streets."""

from collections.abc import Sequence
from functools import cache, partial
from itertools import product
from typing import Final

from console.places.address_words import CROSSING_WORDS, name_key
from console.places.finding.meetings import meetings, near_meetings
from console.places.finding.mistakes import mistaken_roads
from console.places.finding.remainder import Remainder, read_remainder
from console.places.finding.roads import (
    Lead,
    Scope,
    begun_roads,
    named_roads,
    street_words,
)
from console.places.finding.search import Candidate, Fit, Search, distinctions

_OPENINGS: Final = (["corner", "of"], ["intersection", "of"], ["at"])


def crossing_candidates(search: Search) -> list[Candidate]:
    """Return the crossings that the text may mean."""
    usual = [word.usual for word in search.words]
    start = next((len(each) for each in _OPENINGS if usual[: len(each)] == each), 0)
    found: list[Candidate] = []
    # Lewis and Clark Sq has the word in its name.
    for at in [n for n in range(start + 1, len(usual)) if usual[n] in CROSSING_WORDS][:3]:
        found += _split_at(search, start, at)
    return found


def _split_at(search: Search, start: int, at: int) -> list[Candidate]:
    before, after = street_words(search, start, at), street_words(search, at + 1)
    firsts = [lead for lead in named_roads(search, start, before) if lead.end == at]
    if not any(lead.fit is Fit.WHOLE for lead in firsts):
        firsts += [lead for lead in begun_roads(search, start, before, Scope()) if lead.end == at]
    mistaken = cache(
        lambda: [lead for lead in mistaken_roads(search, start, before, Scope()) if lead.end == at]
    )
    firsts = firsts or mistaken()
    if not firsts:
        return []
    scope = Scope(crossing=[lead.road for lead in firsts])
    seconds = named_roads(search, at + 1, after)
    found = _pairs(search, firsts, seconds + begun_roads(search, at + 1, after, scope))
    if any(each.cost < 1 for each in found):
        return found
    seconds += mistaken_roads(search, at + 1, after, scope)
    return found + _pairs(search, firsts + mistaken(), seconds)


def _pairs(search: Search, firsts: Sequence[Lead], seconds: Sequence[Lead]) -> list[Candidate]:
    rests = {
        (x.end, x.closed): read_remainder(search, x.end, closed=x.closed)
        for x in {(x.end, x.closed): x for x in seconds}.values()
    }

    def cost_of(lead: Lead) -> float:
        return lead.cost + rests.get((lead.end, lead.closed), Remainder()).doubt

    ours = {x.road: x for x in sorted(firsts, key=lambda x: -x.cost)}
    theirs = {x.road: x for x in sorted(seconds, key=cost_of, reverse=True)}
    pairs = meetings(search, set(ours), set(theirs))
    likely = [sorted(side.values(), key=cost_of)[:4] for side in (ours, theirs)]
    unmet = [
        (first.road, second.road)
        for first, second in product(*likely)
        if first.road != second.road
        and (first.road, second.road) not in pairs
        and cost_of(first) + cost_of(second) < 1.5
        and second.fit is not Fit.RIVAL
        and (not pairs or max(first.fit, second.fit) <= Fit.SHORT)
    ]
    met = bool(pairs)
    for (road, other), near in near_meetings(search, unmet).items():
        if not (met and near[0].approximate) or ours[road].fit is theirs[other].fit is Fit.WHOLE:
            pairs[road, other] = near
    found: list[Candidate] = []
    for (road, other), crossings in pairs.items():
        first, second = ours[road], theirs[other]
        rest = rests[second.end, second.closed]
        marks = distinctions([(each.towns[0] or each.towns[1], each.point) for each in crossings])
        for crossing, mark in zip(crossings, marks, strict=True):
            # A crossing on the line between two towns is in both.
            named = (town for town in crossing.towns if name_key(town) in rest.towns)
            town = mark.town or next(named, crossing.towns[0] or crossing.towns[1])
            fit, cost = rest.judge(search, max(first.fit, second.fit), town, mark)
            if crossing.approximate or rest.apartment:
                fit, cost = max(fit, Fit.RIVAL), cost + 0.15
            match = partial(crossing.match, search, mark)
            # E Main St and W Main St are both offered, even where they meet at this one corner.
            identity = ("crossing", frozenset((road, other)), crossing.point)
            found.append(Candidate(fit, first.cost + second.cost + cost, identity, match))
    return found
