"""Moments that keep their order and distance when the desk's clock is set back."""

from datetime import datetime
from typing import NamedTuple

_JITTER_SECONDS = 2


class Moment(NamedTuple):
    at: datetime
    origin: str = ""
    lag: float = 0  # how far that journal's clock had been set back by then, in all

    def since(self, earlier: "Moment") -> float:
        lag = self.lag - earlier.lag if self.origin == earlier.origin else 0
        return (self.at - earlier.at).total_seconds() + lag


class ClockReading(NamedTuple):
    """The wall clock beside the machine's uptime, which no one can set."""

    wall: datetime
    uptime: float
    lag: float

    def later(self, wall: datetime, uptime: float) -> "ClockReading":
        # After a restart the uptime tells too little, never too much.
        lost = max(0, uptime - self.uptime) - (wall - self.wall).total_seconds()
        return ClockReading(wall, uptime, self.lag + (round(lost) if lost > _JITTER_SECONDS else 0))


def span(seconds: float) -> str:
    """`0:42`, `12:05`, and past an hour `3h 05m`."""
    minutes, rest = divmod(max(0, int(seconds)), 60)
    return f"{minutes}:{rest:02}" if minutes < 60 else f"{minutes // 60}h {minutes % 60:02}m"


def minutes(seconds: float) -> str:
    return f"{max(0, int(seconds)) // 60} min" if seconds < 3600 else span(seconds)
