"""The facts that a call's place and time settle, so that the dispatcher need not be asked."""

import re
from collections.abc import Iterator, Mapping
from datetime import datetime
from typing import Final, NamedTuple

from console.core.facts import Fact, Facts
from console.core.wording import sentence_case
from console.places.place import Place
from console.places.site_names import name_words, zone_key

FROM_THE_CLOCK: Final = "the time of the call"
# An imported plan names its hours and days in these forms: 2200-0600_1200-1300, and sat_sun_hol.
_HOURS: Final = re.compile(r"\d{4}-\d{4}(?:_\d{4}-\d{4})*")
_DAYS: Final = ("mon", "tue", "wed", "thu", "fri", "sat", "sun")
_HOLIDAY: Final = "hol"


class CallFacts(NamedTuple):
    """A call's facts, and where each came from if it was not the dispatcher or a preset."""

    values: dict[str, str]
    sources: dict[str, str]

    def words(self, declared: Mapping[str, Fact]) -> str:
        """Return the settled facts as in `Rural, from zone 14.`"""
        return " ".join(
            f"{sentence_case(declared[name].values[self.values[name]])}, from {source}."
            for name, source in self.sources.items()
            if name in declared and self.values.get(name) in declared[name].values
        )


def settle_facts(
    declared: Mapping[str, Fact], presets: Facts, place: Place | None, at: datetime, given: Facts
) -> CallFacts:
    """Return a call's facts. What is given overrules the address, the zone, and then a preset."""
    for_call = {name: fact for name, fact in declared.items() if fact.for_call}
    # A preset such as the area goes with the call, so that every desk answers it alike.
    values = {name: value for name, value in presets.items() if name in for_call}
    sources = {}
    for name, text, source in (*_from_clock(for_call, at), *_from_place(place)):
        if name in for_call and name not in given and (value := _value(for_call[name], text)):
            values[name], sources[name] = value, source
    return CallFacts(values | dict(given), sources)


def without_place_facts(facts: Facts, sources: Mapping[str, str]) -> dict[str, str]:
    """Return the facts that still hold when a call's location changes."""
    return {n: value for n, value in facts.items() if sources.get(n) in (None, FROM_THE_CLOCK)}


def _from_place(place: Place | None) -> Iterator[tuple[str, str, str]]:
    if place is None:
        return
    if place.zone:
        for name, value in {"zone": place.zone, **place.zone_facts}.items():
            yield name, value, zone_words(place.zone)
    for name, value in place.facts.items():
        yield name, value, "the address file"


def zone_words(zone: str) -> str:
    """Return `zone 14` for 14, and a name such as `Box 14` as it is."""
    return f"zone {zone}" if zone_key(zone) == "".join(name_words(zone)) else zone


def _value(fact: Fact, text: str) -> str:
    """Return the one value of a fact that a file's text spells, by its key or its label."""
    if text in fact.values:
        return text
    key = zone_key if fact.name == "zone" else name_words
    found = [value for value, label in fact.values.items() if key(text) in (key(value), key(label))]
    return found[0] if len(found) == 1 else ""


def _from_clock(declared: Mapping[str, Fact], at: datetime) -> Iterator[tuple[str, str, str]]:
    for name, holding in (("hours", _hours_holding), ("day", _days_holding)):
        if name in declared and len(found := holding(list(declared[name].values), at)) == 1:
            yield name, found[0], FROM_THE_CLOCK


def _hours_holding(values: list[str], at: datetime) -> list[str]:
    def holds(span: str) -> bool:
        start, end = span.split("-")
        return start <= minute < end if start < end else not end <= minute < start

    minute = f"{at:%H%M}"
    if not all(map(_HOURS.fullmatch, values)):
        return []
    return [value for value in values if any(map(holds, value.split("_")))]


def _days_holding(values: list[str], at: datetime) -> list[str]:
    """Return the values that may be this day. The console cannot know whether it is a holiday."""
    days = {value: set(value.split("_")) for value in values}
    if not all(named <= {*_DAYS, _HOLIDAY} for named in days.values()):
        return []
    today = _DAYS[at.weekday()]
    if not any(today in named for named in days.values()):
        return []
    return [value for value, named in days.items() if named & {today, _HOLIDAY}]
