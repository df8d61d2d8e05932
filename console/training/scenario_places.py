"""Sets a scenario in a center's own places: its calls at addresses, and its units at stations."""

from collections import Counter
from collections.abc import Iterator, Sequence
from pathlib import Path
from random import Random
from typing import Final, NamedTuple

from console.core.rulebook import Rulebook
from console.desk.places_in_force import PlacesInForce
from console.places.address_text import same_place
from console.places.address_words import read_words
from console.places.geometry import miles_between
from console.places.place import Match, Place
from console.training.scenario import Scenario, ScriptStep
from console.training.training_places import LONGEST_LOCATION, place_facts, sample_addresses

_APART_MILES: Final = 0.15  # well past the distance at which the desk suspects a duplicate
_SPARE_ADDRESSES: Final = 60
_LONGEST_MESSAGE: Final = 160


class Setting(NamedTuple):
    """Where an exercise takes place."""

    file: Path
    stations: tuple[str, ...]  # in the order in which units are put at them


def set_scenario(scenario: Scenario, file: Path, book: Rulebook) -> tuple[Scenario, Setting]:
    """Move each call that the places lack to an address, and give it that address's facts.

    The same scenario and places always give the same result, so that trainees can be compared.
    Nothing is moved to the made-up town, since an instructor's own locations are of more use.
    """
    places = PlacesInForce(file)
    steps = sorted(scenario.event, key=lambda step: step.due)
    calls = [step for step in steps if step.call]
    found = {step.place: places.find(step.place).place for step in calls}
    moved: dict[str, str] = {}
    if places.current and not places.current.made_up:
        for written, match in _moves(calls, found, places, book, scenario.title).items():
            found[written], moved[written] = match
    events = [_rewritten(step, moved, place_facts(book, found.get(step.place))) for step in steps]
    return scenario.replace(event=events), Setting(file, _stations(places, scenario.title))


def _moves(
    calls: Sequence[ScriptStep],
    found: dict[str, Place | None],
    places: PlacesInForce,
    book: Rulebook,
    seed: str,
) -> dict[str, Match]:
    """Return the address for each written location that is not found in the places."""
    if all(found.values()):
        return {}
    pool = list(sample_addresses(places, seed, len(found) + _SPARE_ADDRESSES))
    given = {text: Match(place, text) for text, place in found.items() if place}
    for step in (step for step in calls if step.place not in given):
        same = next((given[text] for text in given if same_place(text, step.place)), None)
        free = [each for each in pool if all(_are_apart(each, other) for other in given.values())]
        if same:
            given[step.place] = same._replace(text=_another_way(same, places))
        elif free:
            streets = Counter(_street(each) for each in given.values())
            given[step.place] = min(
                free, key=lambda each: (_conflicts(step, each.place, book), streets[_street(each)])
            )
    return {text: match for text, match in given.items() if not found[text]}


def _are_apart(first: Match, second: Match) -> bool:
    ours, theirs = first.place.point, second.place.point
    is_near = ours and theirs and miles_between(ours, theirs) < _APART_MILES
    return not (is_near or same_place(first.text, second.text))


def _street(match: Match) -> str:
    return match.place.address.partition(" ")[2]


def _conflicts(step: ScriptStep, place: Place, book: Rulebook) -> int:
    """Count the scripted facts that a place would overrule."""
    settled = place_facts(book, place)
    return sum(settled.get(name, value) != value for name, value in step.facts.items())


def _another_way(match: Match, places: PlacesInForce) -> str:
    """Return a location as a second caller might give it, if that still finds the same place."""
    ways = (way for way in _ways(match) if len(way) <= LONGEST_LOCATION and way != match.text)
    sure = (w for w in ways if same_place(w, match.text) and places.find(w).place == match.place)
    return next(sure, match.text)


def _ways(match: Match) -> Iterator[str]:
    place, text = match
    if place.name:
        yield f"{place.name}, {text}"
    spelled_out = text
    for word in reversed(read_words(text)):
        long = word.usual.capitalize() if word.usual.isalpha() else word.plain
        spelled_out = spelled_out[: word.start] + long + spelled_out[word.end :]
    if spelled_out.casefold() != text.casefold():
        yield spelled_out
    yield f"{text}, out front"


def _rewritten(step: ScriptStep, moved: dict[str, str], facts: dict[str, str]) -> ScriptStep:
    """Return a step at its new place, with that place's facts and any mention of it renamed."""
    if step.call:
        step = step.replace(place=moved.get(step.place, step.place), facts=step.facts | facts)
    if mentioned := max((text for text in moved if text in step.says), key=len, default=""):
        step = step.replace(says=step.says.replace(mentioned, moved[mentioned])[:_LONGEST_MESSAGE])
    return step


def _stations(places: PlacesInForce, seed: str) -> tuple[str, ...]:
    """Return the names of the stations from which a unit can be ranked."""
    file = places.with_sites
    if file is None:
        return ()
    in_run_orders = [site for order in file.run_orders.values() for site in order]
    sites = in_run_orders or [site for site in file.stations if site.point]
    names = sorted({site.name for site in sites})
    if not file.made_up:
        Random(seed).shuffle(names)
    return tuple(names)
