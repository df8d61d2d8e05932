"""`Room`, the first release's name for `Dispatch`, kept for other programs that use it."""

from console.desk.commands.planning import CommandContext
from console.desk.desk import Desk
from console.desk.dispatch import Dispatch


class Room(Dispatch):
    """`Dispatch`, with the released names for its desk and for a command's context."""

    def __init__(self, station: Desk) -> None:
        super().__init__(station)
        self.station = station

    def scene(self, selected: str = "") -> "_Scene":
        return _Scene(**vars(self.context(selected)))


class _Scene(CommandContext):
    @property
    def station(self) -> Desk:
        return self.desk
