"""The places in which training is set: the center's own, or else the made-up town."""

from collections.abc import Iterator
from datetime import UTC, datetime
from functools import cache
from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory
from threading import Lock
from typing import Final

from console.core.rulebook import Rulebook
from console.desk.outage.call_facts import FROM_THE_CLOCK, settle_facts
from console.desk.places_in_force import PlacesInForce
from console.places.place import Match, Place
from console.places.practice_town import install_practice_town
from console.places.samples import sample_locations
from console.training.question_bank import TrainingQuestion

LONGEST_LOCATION: Final = 60
_FOR_A_DRILL: Final = 24
_ANY_TIME: Final = datetime(2026, 1, 1, tzinfo=UTC)
_town_lock: Final = Lock()


def practice_town(now: datetime) -> Path:
    """Return the made-up town's file, which is built on first use and goes with the program."""
    with _town_lock:
        file = Path(_town_folder().name, "places.sqlite3")
        if not file.exists():
            install_practice_town(file, now)
        return file


def places_for_exercises(live: Path, now: datetime) -> Path:
    """Return the live desk's places file if calls can be put there, or else the made-up town."""
    return live if next(sample_addresses(PlacesInForce(live), 0, 10), None) else practice_town(now)


def sample_addresses(places: PlacesInForce, seed: object, tries: int) -> Iterator[Match]:
    """Yield addresses at random, each with a short text that finds it and no other."""
    sampled: list[tuple[str, str]] = []
    with places.guarded():
        if file := places.current:
            sampled = sample_locations(file, Random(f"{seed} {file.id}"), tries)
    for address, town in sampled:
        for text in (address, f"{address}, {town}") if town else (address,):
            if place := places.find(text).place:
                # A real household's hazard or gate code has no business in a class.
                if len(text) <= LONGEST_LOCATION and not (place.hazard or place.note):
                    yield Match(place, text)
                break


def place_facts(book: Rulebook, place: Place | None) -> dict[str, str]:
    """Return the policy's facts that a place settles, as the desk would settle them."""
    values, sources = settle_facts(book.facts, {}, place, _ANY_TIME, {})
    return {name: values[name] for name, source in sources.items() if source != FROM_THE_CLOCK}


class DrillAddresses:
    """Real addresses to show beside a drill's questions. Make it in the background."""

    def __init__(self, live: Path, book: Rulebook, seed: object) -> None:
        found = sample_addresses(PlacesInForce(live), seed, _FOR_A_DRILL)
        self._pool = [(match, place_facts(book, match.place)) for match in found]

    def for_question(self, question: TrainingQuestion) -> str:
        """Return an address whose facts agree with the question's, or nothing if none does."""
        facts = question.lookup.book.settled(question.lookup.facts)
        fitting = [
            match
            for match, settled in self._pool
            if all(facts.get(name, value) == value for name, value in settled.items())
        ]
        if not fitting:
            return ""
        place, text = Random(question.id).choice(fitting)
        return f"{text} (made up)" if place.made_up else text


@cache
def _town_folder() -> "TemporaryDirectory[str]":
    return TemporaryDirectory(prefix="dispatch-training-", ignore_cleanup_errors=True)
