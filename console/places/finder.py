"""Finding the places that a typed location may mean."""

import re
from collections.abc import Sequence
from functools import cached_property, lru_cache
from typing import Final

from console.places.address_words import read_words
from console.places.finding.addresses import address_candidates, street_candidates
from console.places.finding.coordinates import coordinate_candidates
from console.places.finding.crossings import crossing_candidates
from console.places.finding.landmarks import landmark_candidates
from console.places.finding.search import LABEL, Candidate, Fit, Search
from console.places.place import Finding
from console.places.place_file import PlaceFile

_MOST_CHARACTERS: Final = 300
_MOST_WORDS: Final = 40
_LABELED: Final = re.compile(rf"\(({LABEL})\)", re.IGNORECASE)
_RUN_TOGETHER: Final = re.compile(r"^\s*(\d+)(?=[^\W\d]{3})")  # 12Oak St
_FAR_BEHIND: Final = 1.6  # in cost, from the best candidate


class Finder:
    """Searches one set of places."""

    def __init__(self, places: PlaceFile) -> None:
        self._places = places
        # Most of the places offered for one key are offered again for the next.
        self._zone_at = lru_cache(maxsize=500)(places.zone_at)

    def find(self, text: str, most: int = 8) -> Finding:
        """Return the likeliest places. A damaged file raises a PlacesError."""
        typed = _RUN_TOGETHER.sub(r"\1 ", text[:_MOST_CHARACTERS])
        label = found[1].casefold() if (found := _LABELED.search(typed)) else ""
        typed = _LABELED.sub(",", typed)
        words = read_words(typed)
        if not words or most < 1:
            return Finding()
        with self._places.reading() as db:
            # Rivals are sought alike however few matches are wanted.
            wanted = max(most, 8)
            search = Search(
                self._places,
                db,
                self._towns,
                self._zone_at,
                typed,
                words[:_MOST_WORDS],
                label,
                wanted,
            )
            ranked, certain = _rank(_candidates(search))
            matches = tuple(candidate.match() for candidate in ranked[:most])
        all_read = len(words) <= _MOST_WORDS and not text[_MOST_CHARACTERS:].strip()
        return Finding(matches, certain and all_read)

    @cached_property
    def _towns(self) -> frozenset[str]:
        with self._places.reading() as db:
            return frozenset(key for (key,) in db.execute("SELECT key FROM search_town"))


def _candidates(search: Search) -> list[Candidate]:
    if found := coordinate_candidates(search):
        return found
    for read in (address_candidates, crossing_candidates):
        found += read(search)
        if any(each.fit is Fit.WHOLE for each in found):
            return found
    best = min((each.cost for each in found), default=9)
    room = search.most - sum(each.cost < 0.5 for each in found)
    # A letter or two begins too many landmarks to be of use.
    room = min(room, 3) if len(search.text) < 4 else room
    found += landmark_candidates(search, room, mend=best > 2)
    if best > 0.8 or (room > 0 and len(search.words) == 1):
        found += street_candidates(search, mend=min((x.cost for x in found), default=9) > 1.5)
    return found


def _rank(candidates: Sequence[Candidate]) -> tuple[list[Candidate], bool]:
    """Return each place once, the likeliest first, and whether the first is certain."""
    best: dict[object, Candidate] = {}
    for each in sorted(candidates, key=lambda each: (each.fit > Fit.SHORT, each.cost)):
        best.setdefault(each.identity, each)
    ranked = list(best.values())
    whole = [each for each in ranked if each.fit is Fit.WHOLE]
    possible = {each.identity for each in whole or candidates if each.fit <= Fit.RIVAL}
    if len(possible) == 1 and (first := best[possible.pop()]).fit <= Fit.SHORT:
        others = [each for each in ranked if each is not first and each.cost < first.cost + 1]
        return [first, *others], True
    worst = min((each.cost for each in ranked), default=0) + _FAR_BEHIND
    return [each for each in ranked if each.cost < worst or each.fit <= Fit.RIVAL], False
