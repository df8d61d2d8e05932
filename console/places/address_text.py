"""Telling whether two typed locations may be one place, however each caller gave it."""

import re
from collections.abc import Sequence
from functools import lru_cache
from typing import Final, NamedTuple

from console.places.address_line import (
    apartment_key,
    likeliest_house,
    street_end,
    without_apartment,
)
from console.places.address_words import CROSSING_WORDS, Word, read_words
from console.places.street_name import StreetName, read_street

_SHORTEST_WITH_A_TYPO: Final = 5
_MOST_WORDS: Final = 40


class _Place(NamedTuple):
    house: str
    apartment: str
    streets: tuple[StreetName, ...]  # two for a crossing


@lru_cache(maxsize=1000)
def same_place(first: str, second: str) -> bool:
    """Tell whether two locations may be one. A part that one leaves out is no difference."""
    ours, theirs = _read(first), _read(second)
    if not (ours.streets and ours.house == theirs.house):
        return False
    return _agree(ours.apartment, theirs.apartment) and any(
        len(ours.streets) == len(streets) and all(map(_same_street, ours.streets, streets))
        for streets in (theirs.streets, theirs.streets[::-1])
    )


def apartments_differ(first: str, second: str) -> bool:
    """Tell whether two locations both name an apartment, and not the same one."""
    return not _agree(_read(first).apartment, _read(second).apartment)


@lru_cache(maxsize=1000)
def rough_key(location: str) -> object:
    """Return a value that is equal for any two locations that may be one place."""
    place = _read(location)
    return place.house, frozenset(street.name[:1] for street in place.streets)


def _same_street(ours: StreetName, theirs: StreetName) -> bool:
    if not _agree(ours.before + ours.after, theirs.before + theirs.after):
        return False
    # Oak Hill may be Oak Hill Rd.
    if ours.name + ours.suffix == theirs.name or theirs.name + theirs.suffix == ours.name:
        return True
    if not _agree(ours.suffix, theirs.suffix):
        return False
    if ours.name == theirs.name:
        return True
    shorter, longer = sorted((ours.name, theirs.name), key=len)
    if len(shorter) < _SHORTEST_WITH_A_TYPO or shorter[0] != longer[0] or re.search(r"\d", longer):
        return False
    from rapidfuzz.distance import OSA

    return OSA.distance(shorter, longer, score_cutoff=1) <= 1


def _agree(ours: str, theirs: str) -> bool:
    return ours == theirs or not (ours and theirs)


@lru_cache(maxsize=1000)
def _read(location: str) -> _Place:
    words, apartment = without_apartment(location, read_words(location)[:_MOST_WORDS])
    apartment = apartment_key(apartment)
    # The address may follow a building's name, or come before a town or a remark.
    starts = [at for at, word in enumerate(words) if not at or word.after_pause]
    for start in starts:
        house = likeliest_house(words, start)
        if house and words[house.end].usual not in CROSSING_WORDS:
            return _Place(f"{house.number}{house.extra}", apartment, (_street(words[house.end :]),))
    words = words[: starts[1]] if len(starts) > 1 else words
    at = next((n for n in range(1, len(words) - 1) if words[n].usual in CROSSING_WORDS), len(words))
    streets = (words[:at], words[at + 1 :])
    return _Place("", apartment, tuple(_street(street) for street in streets if street))


def _street(words: Sequence[Word]) -> StreetName:
    street = read_street(words[: street_end(words, 0)])
    # A numbered road is often given by its number alone.
    return street._replace(name=street.route or street.name.replace(" ", ""))
