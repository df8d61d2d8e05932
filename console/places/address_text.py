"""Telling whether two typed locations may be one place, however each caller gave it."""

import re
import tomllib
import unicodedata
from functools import cache, lru_cache
from typing import Final, NamedTuple

from console.shipped import RESOURCES

_CROSSING: Final = re.compile(r" (?:&|/|and|at|x) ")
_HOUSE: Final = re.compile(r"\d+[a-z]?")
_NUMBERED_ROAD: Final = re.compile(
    r"(?:(?:state|us|sr|i|interstate|hwy|highway|route|rte?) ?)+(\d+)"
)
_ORDINAL: Final = re.compile(r"(\d+)(?:st|nd|rd|th)")
_SHORTEST_WITH_A_TYPO: Final = 5


class _Street(NamedTuple):
    name: str
    direction: str
    suffix: str


class _Place(NamedTuple):
    house: str
    apartment: str
    streets: tuple[_Street, ...]  # two for a crossing


@lru_cache(maxsize=4000)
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


@lru_cache(maxsize=4000)
def rough_key(location: str) -> object:
    """Return a value that is equal for any two locations that may be one place."""
    place = _read(location)
    return place.house, frozenset(street.name[:1] for street in place.streets)


def _same_street(ours: _Street, theirs: _Street) -> bool:
    if not (_agree(ours.direction, theirs.direction) and _agree(ours.suffix, theirs.suffix)):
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


@lru_cache(maxsize=4000)
def _read(location: str) -> _Place:
    text = unicodedata.normalize("NFKD", location).casefold().replace("#", " apt ")
    text = re.sub(r"([&/,])", r" \1 ", re.sub(r"[^\w\s&/,-]", "", text).replace("-", " "))
    words, apartment = text.split(), ""
    for index, word in enumerate(words[:-1]):
        if (
            index
            and word in _spellings("apartments")
            and words[index + 1] not in _spellings("apartments")
        ):
            apartment = words[index + 1]
            del words[index : index + 2]
            break
    # The address may follow a building's name, or come before a town or a remark.
    parts = [part.split() for part in " ".join(words).split(",") if part.strip()]
    words = next((part for part in parts if _HOUSE.fullmatch(part[0])), parts[0] if parts else [])
    if len(words) > 1 and _HOUSE.fullmatch(words[0]) and not _CROSSING.match(f" {words[1]} "):
        return _Place(words[0].lstrip("0"), apartment, (_street(words[1:]),))
    streets = (part.split() for part in _CROSSING.split(" ".join(words), 1))
    return _Place("", apartment, tuple(_street(part) for part in streets if part))


def _street(words: list[str]) -> _Street:
    directions, suffixes = _spellings("directions"), _spellings("suffixes")
    direction = suffix = ""
    # A numbered road is often given by its number alone.
    if (road := _NUMBERED_ROAD.fullmatch(" ".join(words))) is not None:
        return _Street(road[1], "", "")
    # In North St, North is the name.
    if len(words) > 1 and words[0] in directions and not (len(words) == 2 and words[1] in suffixes):
        direction, words = directions[words[0]], words[1:]
    end = next((at for at in range(1, len(words)) if words[at] in suffixes), len(words))
    # In Maple Court Rd, only the last is the suffix.
    while end + 1 < len(words) and words[end + 1] in suffixes:
        end += 1
    name, rest = words[:end], words[end + 1 :]
    if end < len(words):
        suffix = suffixes[words[end]]
    elif len(name) > 1 and name[-1] in directions:
        name, rest = name[:-1], name[-1:]
    if rest and rest[0] in directions:
        direction += directions[rest[0]]
    plain = (_spellings("names").get(word) or _ORDINAL.sub(r"\1", word) for word in name)
    return _Street("".join(plain), direction, suffix)


@cache
def _spellings(table: str) -> dict[str, str]:
    """Return the usual form of each spelling in one table of the address words."""
    tables = tomllib.loads((RESOURCES / "address_words.toml").read_text("utf-8"))
    return {word: usual for usual, words in tables[table].items() for word in (usual, *words)}
