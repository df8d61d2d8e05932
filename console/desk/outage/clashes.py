"""What linked desks did at odds with each other, and the commands by which a person settles it."""

from collections.abc import Iterator
from typing import NamedTuple

from console.core.modes import mode_name
from console.core.wording import listing
from console.desk.mode import ModeKeeper
from console.desk.outage.board import Board


class Clash(NamedTuple):
    kind: str
    text: str
    remedies: dict[str, str]  # a label, and its command; one that ends in a space needs more


def find_clashes(board: Board, mode: ModeKeeper) -> Iterator[Clash]:
    if mode.rivals:
        sides = (f"{mode_name(each.mode)} by {each.by} at desk {at}" for each, at in mode.rivals)
        yield Clash(
            "mode",
            f"Different modes were declared: {listing(sides)}. "
            f"{mode_name(mode.current.mode)} holds until one is confirmed.",
            {f"Confirm {mode_name(each.mode)}": f"mode {each.mode} by " for each, _ in mode.rivals},
        )
    for sign, jobs in board.jobs.items():
        remedies = {f"Keep on {call.label}": f"divert {sign} {call.number}" for call, _ in jobs}
        calls = listing(call.number for call, _ in jobs)
        if len(jobs) > 1:
            yield Clash("unit", f"{sign} was sent to more than one call: {calls}.", remedies)
        elif sign not in board.units or board.units[sign].service == "out":
            text = f"{sign} was sent to {calls} while another desk took it out of service."
            yield Clash("unit", text, remedies | {"Take it out": f"out {sign}"})
    for sign, unit in board.units.items():
        if unit.disputed and sign not in board.jobs:
            remedies = {"It is available": f"clear {sign}", "It is out": f"out {sign}"}
            yield Clash("unit", f"Desks differ on {sign}. {unit.disputed}", remedies)
    for call in board.calls.values():
        for versions in call.clashes:
            text = f"Desks differ on call {call.number}. {versions}"
            yield Clash("call", text, {"It is right as shown": f"settle {call.number}"})
