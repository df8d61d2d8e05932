"""The places, stations and hospitals to suggest while a location is typed."""

from collections.abc import Iterable
from contextlib import suppress
from typing import NamedTuple

from console.core.errors import ConsoleError
from console.core.text import one_line
from console.desk.commands import radio
from console.desk.commands.call_signs import take_units
from console.desk.commands.planning import first_word, without_to_or_at
from console.desk.commands.statuses import WITH_DESTINATION
from console.desk.commands.verbs import split, split_time
from console.desk.desk import Desk
from console.desk.outage.board import Board
from console.desk.outage.call_facts import zone_words
from console.desk.outage.text_limits import LONGEST
from console.desk.outage.unit import RosterUnit
from console.desk.proposals import nearest_hospitals
from console.places.place import Finding, Match, Site
from console.places.site_names import name_words

_KIND_WORDS = {"estimated": "estimated", "street": "street only"}


class PlaceOffer(NamedTuple):
    """One suggestion."""

    text: str  # all that the box holds once it is picked
    title: str
    detail: str = ""
    doubt: str = ""  # why it is less than an address on file
    aside: str = ""  # its zone, or its distance


def find_typed(desk: Desk, location: str) -> Finding:
    """Return what a typed location would be found to be, or nothing if it is too long to save."""
    text = one_line(location)
    return desk.places.find(text) if len(text) <= LONGEST["location"] else Finding()


def location_offers(desk: Desk, location: str) -> list[PlaceOffer]:
    """Return the places that a location may mean, the likeliest first."""
    return [*map(_match_offer, find_typed(desk, location).matches)]


def command_offers(desk: Desk, board: Board, line: str) -> list[PlaceOffer]:
    """Return the suggestions for a command that ends in a location, a post or a hospital."""
    if desk.places.current is None:
        return []
    try:
        typed, offers = _ending(desk, board, line)
    except ConsoleError:
        return []
    head = one_line(line).removesuffix(typed).rstrip()
    return [offer._replace(text=f"{head} {offer.text}") for offer in offers]


def _ending(desk: Desk, board: Board, line: str) -> tuple[str, list[PlaceOffer]]:
    """Return the end of a line that names a place, and what may replace it."""
    _, verb, rest = split(line)
    if verb == "call":
        typed = rest.partition("@")[2].strip()
        return typed, location_offers(desk, typed)
    if verb == "correct":
        field, typed = first_word(first_word(rest)[1])
        return typed, location_offers(desk, typed) if field.lower() == "location" else []
    verb, units, typed = _about_units(board, line)
    # Until a space follows it, the call sign may be unfinished.
    if not units or not (typed or line.endswith(" ")):
        return "", []
    typed = without_to_or_at(typed)
    offers = _posts(desk, typed) if verb == "post" else _hospitals(desk, board, units[0], typed)
    return typed, offers


def _about_units(board: Board, line: str) -> tuple[str, list[RosterUnit], str]:
    """Return the verb, the units and the rest of a line that sends units to some place."""
    verbs = ("post", *WITH_DESTINATION)
    _, verb, rest = split(line)
    if verb in verbs:
        with suppress(ConsoleError):
            return verb, *take_units(board, rest)
    verb, rest = radio.as_command(board, split_time(line)[1]) or ("", "")
    return (verb, *take_units(board, rest)) if verb in verbs else ("", [], "")


def _posts(desk: Desk, typed: str) -> list[PlaceOffer]:
    if (places := desk.places.with_sites) is None:
        return []
    named = places.station_named(typed)
    stations = sorted(places.stations, key=lambda site: (site != named, _in_number_order(site)))
    sites: Iterable[Site] = (*stations, *(places.hospitals if typed else ()))
    offers = [
        PlaceOffer(site.name, site.name, site.address)
        for site in sites
        if site == named or _begins(site, typed)
    ]
    return offers + location_offers(desk, typed)


def _hospitals(desk: Desk, board: Board, unit: RosterUnit, typed: str) -> list[PlaceOffer]:
    return [
        PlaceOffer(each.site.name, each.site.name, each.site.address, aside=each.distance)
        for call, _ in board.jobs.get(unit.sign, [])[:1]
        for each in nearest_hospitals(desk, call)
        if _begins(each.site, typed)
    ]


def _begins(site: Site, typed: str) -> bool:
    """Tell whether each typed word begins a word of a site's name or code."""
    words = name_words(f"{site.name} {site.number}")
    return all(any(word.startswith(begun) for word in words) for begun in name_words(typed))


def _in_number_order(site: Site) -> list[str]:
    return [word.zfill(8) if word.isdigit() else word for word in name_words(site.name)]


def _match_offer(match: Match) -> PlaceOffer:
    place = match.place
    title = place.address or place.name
    detail = " · ".join(part for part in (place.town, place.name) if part and part != title)
    zone = zone_words(place.zone) if place.zone else ""
    return PlaceOffer(match.text, title, detail, _KIND_WORDS.get(place.kind, ""), zone)
