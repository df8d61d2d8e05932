"""Matching the names of stations, hospitals and zones, which each file and person spells anew."""

import re
import unicodedata
from collections.abc import Sequence
from functools import lru_cache
from typing import Final

from console.places.place import Site

_STATION_WORDS: Final = frozenset(("station", "sta", "stn", "st", "fs", "fire", "no", "number"))
_AGENCY_WORDS: Final = frozenset(
    ("co", "company", "department", "dept", "ems", "fd", "rescue", "squad", "vfd", "volunteer")
)
_ZONE_WORDS: Final = frozenset(("zone", "box", "beat", "district", "area", "esz", "no", "number"))


@lru_cache(maxsize=8000)
def name_words(name: str) -> tuple[str, ...]:
    """Return a name's words and numbers, without case, accents, punctuation or leading zeros."""
    plain = "".join(c for c in unicodedata.normalize("NFKD", name) if not unicodedata.combining(c))
    words = re.findall(r"\d+|[^\W\d_]+", re.sub("['’]", "", plain).casefold())
    return tuple(word.lstrip("0") or "0" for word in words)


def zone_key(name: str) -> str:
    """Return a form in which `Box 09`, `zone 9` and `9` are equal."""
    return _joined(_without(name_words(name), _ZONE_WORDS))


def station_key(name: str) -> str:
    """Return a form in which `Station 07`, `sta7` and `7` are equal."""
    return _joined(_without(name_words(name), _STATION_WORDS))


def find_station(text: str, stations: Sequence[Site]) -> Site | None:
    """Return the one station that the text names, by its name or its number."""
    whole, key = _joined(name_words(text)), station_key(text)
    if not whole:
        return None
    found = (
        [each for each in stations if whole == _joined(name_words(each.name))]
        or [each for each in stations if key in (station_key(each.name), station_key(each.number))]
        or [each for each in stations if key in _parts(each)]
    )
    return found[0] if len(found) == 1 else None


def find_hospital(text: str, hospitals: Sequence[Site]) -> Site | None:
    """Return the one hospital with this name or code, or with all these words in its name."""
    words = name_words(text)
    if not words:
        return None
    found = [
        each
        for each in hospitals
        if _joined(words) in (_joined(name_words(each.name)), _joined(name_words(each.number)))
    ] or [each for each in hospitals if set(words) <= set(name_words(each.name))]
    return found[0] if len(found) == 1 else None


def _parts(station: Site) -> set[str]:
    """Return the ways to shorten a name such as `Station 7, Ridge Road`: `7` and `ridgeroad`."""
    name = re.sub(r"\b\d+(?:st|nd|rd|th)\b", "", station.name, flags=re.IGNORECASE)
    words = _without(name_words(name), _STATION_WORDS)
    numbers = [word for word in words if word.isdigit()]
    rest = _joined([word for word in words if not word.isdigit()])
    parts = {rest, _joined([*name_words(station.number), rest]), _joined(words[::-1])}
    parts.add(_joined([word for word in words if not (word.isdigit() or word in _AGENCY_WORDS)]))
    # Station 7A is not Station 7, and a name's own number gives way to the file's number field.
    has_letter = re.search(r"\d[^\W\d]", name)
    return parts | set(numbers if len(numbers) == 1 and not (has_letter or station.number) else ())


def _without(words: tuple[str, ...], usual: frozenset[str]) -> tuple[str, ...]:
    return tuple(word for word in words if word not in usual) or words


def _joined(words: Sequence[str]) -> str:
    """Join words so that spacing makes no difference, except between two numbers."""
    return re.sub(r"(?<!\d) | (?!\d)", "", " ".join(words))
