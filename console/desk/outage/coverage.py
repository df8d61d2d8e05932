"""Which zones still have a free ambulance at one of their first stations."""

from collections.abc import Collection
from datetime import datetime
from typing import Final

from console.desk.outage.board import Board
from console.desk.outage.closest import whereabouts
from console.desk.outage.unit import RosterUnit, sign_order
from console.places.place_file import PlaceFile

FIRST_STATIONS: Final = 3


def zones_left_uncovered(
    sent: Collection[RosterUnit], board: Board, places: PlaceFile, now: datetime
) -> list[str]:
    """Return the zones whose first stations have a free ambulance now, and none once these go."""
    signs = {unit.sign for unit in sent}
    stations = {
        unit.sign: whereabouts(unit, places, now).station
        for unit in board.free_units()
        if board.meanings.is_ambulance(unit.kind)
    }
    staffed = {station for sign, station in stations.items() if sign not in signs}
    emptied = {stations.get(sign) for sign in signs} - staffed - {None}
    zones = (
        zone
        for zone, order in (places.run_orders.items() if emptied else ())
        if not emptied.isdisjoint(order[:FIRST_STATIONS])
        and staffed.isdisjoint(order[:FIRST_STATIONS])
    )
    return sorted(zones, key=sign_order)
