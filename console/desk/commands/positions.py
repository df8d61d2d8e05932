"""Where units are: the `post` command, and the cautions and offers that depend on places."""

from console.core.errors import ConsoleError
from console.core.wording import listing
from console.desk.commands.call_signs import take_units
from console.desk.commands.planning import CommandContext, CommandPlan, on_unit, without_to_or_at
from console.desk.outage.call import Call
from console.desk.outage.call_facts import zone_words
from console.desk.outage.coverage import FIRST_STATIONS, zones_left_uncovered
from console.desk.outage.position import posted_at
from console.desk.outage.text_limits import limited
from console.desk.outage.unit import RosterUnit
from console.desk.proposals import nearest_hospitals

_MOST_NAMED = 5


def post(context: CommandContext, text: str) -> CommandPlan:
    """Plan `post M1 Station 7`. With no place, the units are back at their own stations."""
    units, where = take_units(context.board, text)
    for unit in units:
        if jobs := context.board.jobs.get(unit.sign):
            raise ConsoleError(f"{unit.sign} is on call {jobs[0][0].label}. Clear it first.")
    where = limited("post", without_to_or_at(where))
    places, signs = context.desk.places, listing(unit.sign for unit in units)
    position = posted_at(where, places, context.happened) if where else None
    changes = [on_unit(unit._replace(position=position), unit) for unit in units]
    if position is None:
        homes = (f"{unit.sign} is at {unit.station or 'its station'}." for unit in units)
        return CommandPlan(" ".join(homes), changes)
    plan = CommandPlan(f"Post {signs} at {position.name}.", changes)
    if places.current and not (position.point or position.at_station):
        offers = listing((match.text for match in places.find(where).matches[:3]), "or")
        plan.warn(
            f"“{where}” is not a station or a place on file, so {signs} will be listed after "
            "the units whose position is known.",
            f"Did you mean {offers}?" if offers else "",
        )
    return plan


def coverage_caution(context: CommandContext, units: list[RosterUnit]) -> str:
    """Return a caution if sending these units leaves a zone with no ambulance near."""
    places = context.desk.places.with_sites
    # A send that is entered afterward can no longer be reconsidered.
    if places is None or context.late:
        return ""
    zones = zones_left_uncovered(units, context.board, places, context.now.at)
    if not zones:
        return ""
    named = [zone_words(zones[0]), *zones[1:_MOST_NAMED]]
    named += [f"{len(zones) - _MOST_NAMED} more"] * (len(zones) > _MOST_NAMED)
    if len(zones) > 1:
        named[0] = named[0].replace("zone ", "zones ", 1)
    return (
        f"This leaves {listing(named)} with no free ambulance at "
        f"{'its' if len(zones) == 1 else 'their'} first {FIRST_STATIONS} stations."
    )


def offer_hospitals(context: CommandContext, plan: CommandPlan, call: Call) -> None:
    """Add the hospitals, the nearest first, to a transport that names no destination."""
    if not (hospitals := nearest_hospitals(context.desk, call)):
        return
    names = (f"{each.site.name} {each.distance}".strip() for each in hospitals[:_MOST_NAMED])
    lead = "Hospitals" if hospitals[0].miles is None else "Nearest hospitals in a straight line"
    plan.words += f" {lead}: {', '.join(names)}."
    plan.reply["hospitals"] = [
        {"name": site.name, "miles": None if miles is None else round(miles, 2)}
        for site, miles in hospitals
    ]
