"""Commands that add, change and remove the units on the roster."""

import re
from collections.abc import Collection

from console.core.errors import ConsoleError
from console.desk.commands.call_signs import is_empty, take_unit
from console.desk.commands.planning import (
    CommandContext,
    CommandPlan,
    PlannedEvent,
    UnfinishedError,
    first_word,
    on_unit,
    required,
    set_service,
)
from console.desk.outage.clock_changes import Moment
from console.desk.outage.text_limits import MOST_UNITS, limited
from console.desk.outage.unit import (
    KINDS,
    Listing,
    RosterUnit,
    kind_name,
    likeness,
    one_word,
    read_kind,
    read_sign,
)

# Medic 7, Air Care 1, Medic 7 A and 1 Adam 12. In Type 3 Engine, the number is the kind's.
_NUMBERED_SIGN = re.compile(
    r"((?:\d+ )?(?:(?!(?:type|class|level|tier) )[^\d ]+ )+\d[\d-]*(?: ?[a-z])?) (.+)",
    re.IGNORECASE,
)
_NUMBER_FIRST = re.compile(r"(\d+)(?: |$)")
_MOST_NAMED = 8


def add(context: CommandContext, text: str) -> CommandPlan:
    """Plan `unit add SIGN KIND`, where both the sign and the kind may be several words."""
    before, _, station = text.partition("@")
    sign, kind = _split_new_unit(before.strip())
    listing = _listing(sign, kind, station)
    if listing.sign in context.board.units:
        raise ConsoleError(f"{listing.sign} is on the roster already. To change it: unit change")
    return _plan_listing(context, listing, "Add")


def change(context: CommandContext, text: str) -> CommandPlan:
    before, at, station = text.partition("@")
    unit, kind = take_unit(
        context.board, before.strip(), lambda rest: not _NUMBER_FIRST.match(rest)
    )
    if not unit.sign[-1].isdigit() and (number := _NUMBER_FIRST.match(kind)):
        raise ConsoleError(f"There is no unit {unit.sign}{number[1][:8]}.")
    return _plan_listing(
        context, _listing(unit.sign, kind, station if at else unit.station), "Change"
    )


def remove(context: CommandContext, text: str) -> CommandPlan:
    unit, rest = take_unit(context.board, text, is_empty)
    if rest:
        raise ConsoleError(f"There is no unit {text[:20].upper()}. Only one call sign follows.")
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
    board = context.board
    found = request.read(context.desk.policy.book, board.meanings)
    plan = roster_import.report(found, _unit_changes(context, found.units.values()), board)
    plan.warn(_lookalikes(found.units, board.units))
    plan.warn(_unknown_stations(context, found.units.values()))
    return plan


def _plan_listing(context: CommandContext, listing: Listing, verb: str) -> CommandPlan:
    board, (sign, kind, station) = context.board, listing
    words = f"{verb} {sign}: {kind_name(kind)}{f', at {station}' if station else ''}."
    plan = CommandPlan(words, _unit_changes(context, [listing]))
    plan.warn(_lookalikes([sign], board.units), _unknown_stations(context, [listing]))
    if not board.meanings.has_meaning(kind):
        plan.warn(
            f"What can {kind} serve as? Type “kind {kind} means …” with any of {', '.join(KINDS)}. "
            "Until then it is shown when free, but proposed only where the policy names it."
        )
    return plan


def _unit_changes(context: CommandContext, listings: Collection[Listing]) -> list[PlannedEvent]:
    units, changes = context.board.units, []
    if len(units.keys() | {listing.sign for listing in listings}) > MOST_UNITS:
        raise ConsoleError(f"A roster has at most {MOST_UNITS:,} units.")
    for sign, kind, station in listings:
        was = units.get(sign)
        unit = was or RosterUnit(sign, kind, station, "free", Moment(context.happened))
        position = unit.position if station == unit.station else None
        unit = unit._replace(kind=kind, station=station, disputed="", position=position)
        if unit != was:
            changes.append(on_unit(unit, was))
    return changes


def _lookalikes(signs: Collection[str], roster: Collection[str]) -> str:
    """Return a caution for new signs that differ from another only by zeros or hyphens."""
    first = {likeness(sign): sign for sign in roster}
    pairs = [
        f"{sign} and {other}"
        for sign in signs
        if sign not in roster and (other := first.setdefault(likeness(sign), sign)) != sign
    ]
    if not pairs:
        return ""
    more = "; and others" if len(pairs) > _MOST_NAMED else ""
    return (
        f"These call signs are nearly the same: {'; '.join(pairs[:_MOST_NAMED])}{more}. "
        "One unit may now be listed twice."
    )


def _unknown_stations(context: CommandContext, listings: Collection[Listing]) -> str:
    """Return a caution for stations that the imported places lack, if they list any."""
    places = context.desk.places.with_sites
    if not (places and (places.stations or places.run_orders)):
        return ""
    names = dict.fromkeys(listing.station for listing in listings if listing.station)
    unknown = [f"“{name}”" for name in names if not places.station_named(name)]
    if not unknown:
        return ""
    more = ", and others" if len(unknown) > _MOST_NAMED else ""
    return (
        f"Not among the imported stations: {', '.join(unknown[:_MOST_NAMED])}{more}. "
        "A unit there is listed after those whose position is known."
    )


def _split_new_unit(text: str) -> tuple[str, str]:
    """Split text into a new call sign and its kind. A first word such as R1 is a whole sign."""
    sign, kind = first_word(text)
    if found := _NUMBERED_SIGN.fullmatch(text):
        number, more = first_word(found[2])
        if number.isdigit() and more:
            raise ConsoleError(
                "Two numbers in a row would be read as a unit and a call. "
                f"Join them with a hyphen: {found[1][:20]}-{number[:8]}"
            )
        return found[1], found[2]
    if any(map(str.isdigit, text)):
        is_only_sign = kind.isdigit() and not any(map(str.isdigit, sign))
        return (text, "") if is_only_sign else (sign, kind)
    words = text.split()
    # A name with no number, such as Life Flight, ends where a standard kind begins.
    for count in range(1, len(words)):
        rest = " ".join(words[count:])
        if len(rest) < 20 and read_kind(rest) in KINDS:
            return " ".join(words[:count]), rest
    return sign, kind


def _listing(sign: str, kind: str, station: str) -> Listing:
    if not kind:
        raise UnfinishedError(f"Type the call sign, then its kind: {', '.join(KINDS)} or your own.")
    kind = read_kind(kind)
    if kind not in KINDS and kind.lower().split()[0] in KINDS:
        raise ConsoleError(f"“{kind}” is not one kind. A station goes after @.")
    return Listing(read_sign(one_word(sign)), kind, limited("station", station.strip()))
