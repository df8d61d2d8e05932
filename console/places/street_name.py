"""The parts of a street's name, and the shorter ways in which people give it."""

import re
from collections.abc import Sequence
from functools import cache
from itertools import product
from typing import Final, NamedTuple

from console.places.address_words import Word, is_common_suffix, is_direction, is_suffix, listed

_BRANCHES: Final = frozenset(("extension", "bypass", "business", "spur", "connector"))
_SYSTEMS: Final = {
    "us": "us",
    "u south": "us",
    "i": "interstate",
    "interstate": "interstate",
    "county": "county",
    "co road": "county",
    "cr": "county",
    "fm": "fm",
    "farm to market": "fm",
    "highway": "highway",
    "route": "highway",
}
_ROUTE: Final = re.compile(r"(us|interstate|county|fm|state|highway) (\d+[a-z]?)")


class StreetName(NamedTuple):
    """A street's name in usual words, as in `north`, `main`, `street`, `extension` and ``."""

    before: str
    name: str
    suffix: str
    branch: str
    after: str

    @property
    def whole(self) -> str:
        return " ".join(filter(None, self))

    @property
    def route(self) -> str:
        """The number of a numbered highway."""
        return found[2] if (found := _ROUTE.fullmatch(self.name)) else ""

    def keys(self) -> set[str]:
        """Return the name with and without each part that people leave out or move."""
        names = {self.name, {"e": "east", "n": "north", "s": "south", "w": "west"}.get(self.name)}
        if self.route:
            names |= {self.route, f"highway {self.route}"}
            if self.name.startswith("highway"):
                names |= {f"us {self.route}", f"state {self.route}"}
        sides = {(self.before, self.after), (self.before, ""), ("", self.after), ("", "")}
        if not (self.before and self.after):
            sides.add((self.after, self.before))
        ends = {(self.suffix, self.branch), (self.suffix, ""), ("", self.branch), ("", "")}
        keys = {
            " ".join(filter(None, (before, name, *end, after)))
            for (before, after), name, end in product(sides, filter(None, names), ends)
        }
        if self.branch and self.after:
            keys.add(self._replace(branch=self.after, after=self.branch).whole)
        return keys


def read_street(words: Sequence[Word]) -> StreetName:
    """Return the parts of a street's name, given its words and no others."""
    parts = street_key(words).split()
    before = suffix = branch = after = ""
    # In Avenue E, the letter is the name.
    lettered = len(parts) == 2 and parts[0] == "avenue" and len(words[-1].plain) == 1
    for _ in range(2):
        if len(parts) > 1 and is_direction(parts[-1]) and not (after or lettered):
            after = parts.pop()
        if len(parts) > 2 and parts[-1] in _BRANCHES and not branch:
            is_route = _ROUTE.search(" ".join(parts[:-1]))
            branch = parts.pop() if is_route or is_common_suffix(parts[-2]) else ""
    # In North St, North is the name. In N Park, Park is.
    two_words = len(parts) == 2 and is_direction(parts[0])
    if len(parts) > 1 and (is_common_suffix if two_words else is_suffix)(parts[-1]):
        suffix = parts.pop()
    if len(parts) > 1 and is_direction(parts[0]):
        before = parts.pop(0)
    elif len(parts) == 1 and is_direction(parts[0]):
        typed = words[0].plain
        if len(typed) == 1:
            parts = [typed]  # E St is not East St
    return StreetName(before, " ".join(parts), suffix, branch, after)


def street_key(words: Sequence[Word]) -> str:
    """Return a street's usual words, in which `US Hwy 17` and `U.S. Route 17` are equal."""
    return _route_spellings().sub(_usual_route, " ".join([word.usual for word in words]), 1)


def _usual_route(found: re.Match[str]) -> str:
    return f"{found[1]}{_SYSTEMS.get(found[2], 'state')} "


@cache
def _route_spellings() -> re.Pattern[str]:
    states = (state for state in listed("states") if len(state) == 2)
    systems = "|".join((*_SYSTEMS, "state", "sr", "sh", *states))
    return re.compile(
        rf"^((?:(?:old|north|south|east|west) )*)({systems}) ?(?:(?:highway|route|road) )*(?=\d)"
    )
