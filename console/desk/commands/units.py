"""Commands that add, change and remove the units on the roster."""

from console.core.errors import ConsoleError
from console.desk.commands.planning import (
    CommandContext,
    CommandPlan,
    UnfinishedError,
    first_word,
    on_unit,
    required,
    set_service,
)
from console.desk.outage.clock_changes import Moment
from console.desk.outage.text_limits import MOST_UNITS, limited
from console.desk.outage.unit import KINDS, Listing, RosterUnit, kind_name, read_kind, read_sign


def add(context: CommandContext, text: str) -> CommandPlan:
    listing = _listing(text)
    if listing.sign in context.board.units:
        raise ConsoleError(f"{listing.sign} is on the roster already. To change it: unit change")
    return _plan_listings(context, [listing], f"Add {_words(listing)}.")


def change(context: CommandContext, text: str) -> CommandPlan:
    unit, listing = context.unit(first_word(text)[0]), _listing(text)
    listing = listing if "@" in text else listing._replace(station=unit.station)
    return _plan_listings(context, [listing], f"Change {_words(listing)}.")


def remove(context: CommandContext, text: str) -> CommandPlan:
    unit = context.unit(text)
    if jobs := context.board.jobs.get(unit.sign):
        raise ConsoleError(f"{unit.sign} is on call {jobs[0][0].label}. Clear it first.")
    return CommandPlan(
        f"Remove {unit.sign} from the roster.", [set_service(context, unit, "removed")]
    )


def roster(context: CommandContext, text: str) -> CommandPlan:
    """Plan importing units from a spreadsheet."""
    # The spreadsheet readers are loaded only when a file is read, to keep start-up quick.
    from console.desk.commands import roster_import

    request = roster_import.read_request(required(text, "the spreadsheet's path"))
    found = request.read(context.desk.policy.book)
    changes = _plan_listings(context, list(found.units.values()), "").changes
    return roster_import.report(found, changes, context.board)


def _plan_listings(context: CommandContext, listings: list[Listing], words: str) -> CommandPlan:
    units, changes = context.board.units, []
    if len(units.keys() | {listing.sign for listing in listings}) > MOST_UNITS:
        raise ConsoleError(f"A roster has at most {MOST_UNITS:,} units.")
    for sign, kind, station in listings:
        was = units.get(sign)
        unit = was or RosterUnit(sign, kind, station, "free", Moment(context.happened))
        unit = unit._replace(kind=kind, station=station, disputed="")
        if unit != was:
            changes.append(on_unit(unit, was))
    own = sorted({listing.kind for listing in listings} - KINDS.keys())
    caution = f"Proposed only where the policy names it: {', '.join(own[:8])}." if own else ""
    return CommandPlan(words, changes, caution=caution)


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
