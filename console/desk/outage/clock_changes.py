"""Times whose order and intervals stay true when the desk's clock is set back."""

from datetime import datetime
from typing import NamedTuple

_JITTER_SECONDS = 2


class Moment(NamedTuple):
    """A wall-clock time, with what is needed to correct for changes to that clock."""

    at: datetime
    origin: str = ""
    lag: float = 0  # the total seconds by which that journal's clock had been set back

    def since(self, earlier: "Moment") -> float:
        """Return the seconds that really passed since an earlier moment."""
        lag = self.lag - earlier.lag if self.origin == earlier.origin else 0
        return (self.at - earlier.at).total_seconds() + lag


class ClockReading(NamedTuple):
    """The wall clock, read together with the machine's uptime, which nobody can set."""

    wall: datetime
    uptime: float
    lag: float

    def later(self, wall: datetime, uptime: float) -> "ClockReading":
        """Return the next reading, adding to `lag` any time by which the clock was set back."""
        # After a restart, uptime understates the time that has passed, which is harmless.
        lost = max(0, uptime - self.uptime) - (wall - self.wall).total_seconds()
        return ClockReading(wall, uptime, self.lag + (round(lost) if lost > _JITTER_SECONDS else 0))


def span(seconds: float) -> str:
    """Return a duration as `0:42` or `12:05`, or past an hour as `3h 05m`."""
    minutes, rest = divmod(max(0, int(seconds)), 60)
    return f"{minutes}:{rest:02}" if minutes < 60 else f"{minutes // 60}h {minutes % 60:02}m"


def minutes(seconds: float) -> str:
    """Return a duration as `12 min`, or past an hour as `3h 05m`."""
    return f"{max(0, int(seconds)) // 60} min" if seconds < 3600 else span(seconds)
