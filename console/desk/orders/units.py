"""Commands on the roster."""

from console.core.errors import ConsoleError
from console.desk.orders.order import (
    Order,
    Scene,
    UnfinishedError,
    first_word,
    needed,
    on_unit,
    put,
)
from console.desk.outage.limits import MOST_UNITS, limited
from console.desk.outage.moment import Moment
from console.desk.outage.unit import KINDS, Listing, RosterUnit, kind_name, read_kind, read_sign


def add(scene: Scene, text: str) -> Order:
    listing = _listing(text)
    if listing.sign in scene.board.units:
        raise ConsoleError(f"{listing.sign} is on the roster already. To change it: unit change")
    return _list(scene, [listing], f"Add {_words(listing)}.")


def change(scene: Scene, text: str) -> Order:
    unit, listing = scene.unit(first_word(text)[0]), _listing(text)
    listing = listing if "@" in text else listing._replace(station=unit.station)
    return _list(scene, [listing], f"Change {_words(listing)}.")


def remove(scene: Scene, text: str) -> Order:
    unit = scene.unit(text)
    if jobs := scene.board.jobs.get(unit.sign):
        raise ConsoleError(f"{unit.sign} is on call {jobs[0][0].label}. Clear it first.")
    return Order(f"Remove {unit.sign} from the roster.", [put(scene, unit, "removed")])


def roster(scene: Scene, text: str) -> Order:
    # The spreadsheet readers are loaded only when a file is read, to keep start-up quick.
    from console.desk.orders import roster_import

    request = roster_import.read_request(needed(text, "the spreadsheet's path"))
    found = request.read(scene.station)
    changes = _list(scene, list(found.units.values()), "").changes
    return roster_import.report(found, changes, scene.board)


def _list(scene: Scene, listings: list[Listing], words: str) -> Order:
    units, changes = scene.board.units, []
    if len(units.keys() | {each.sign for each in listings}) > MOST_UNITS:
        raise ConsoleError(f"A roster has at most {MOST_UNITS:,} units.")
    for sign, kind, station in listings:
        was = units.get(sign)
        unit = was or RosterUnit(sign, kind, station, "free", Moment(scene.happened))
        unit = unit._replace(kind=kind, station=station, disputed="")
        changes += [on_unit(unit, was)] * (unit != was)
    own = sorted({each.kind for each in listings} - KINDS.keys())
    caution = f"Proposed only where the policy names it: {', '.join(own[:8])}." if own else ""
    return Order(words, changes, caution=caution)


def _listing(text: str) -> Listing:
    before, _, station = text.partition("@")
    sign, kind = first_word(before)
    if not kind:
        raise UnfinishedError(f"Type the call sign, then its kind: {', '.join(KINDS)} or your own.")
    kind = read_kind(kind)
    if kind not in KINDS and kind.lower().split()[0] in KINDS:
        raise ConsoleError(f"“{kind}” is not one kind. A station goes after @.")
    return Listing(read_sign(sign), kind, limited("station", station.strip()))


def _words(listing: Listing) -> str:
    station = f", at {listing.station}" if listing.station else ""
    return f"{listing.sign}: {kind_name(listing.kind)}{station}"
