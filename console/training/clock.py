"""A clock that can be paused and sped up, and that never runs backward."""

from collections.abc import Callable
from datetime import datetime, timedelta


class TrainingClock:
    """The time in a drill or exercise. Call the clock to read it, as with `datetime.now`."""

    def __init__(self, real: Callable[[], datetime], start: datetime | None = None) -> None:
        self._real = real
        self._read = real()
        self._start = start or self._read
        self._seconds = self._spent = 0.0
        self.speed = 1
        self.paused = False

    def __call__(self) -> datetime:
        return self.at(self.seconds)

    @property
    def seconds(self) -> float:
        """The simulated seconds since the start."""
        self._catch_up()
        return self._seconds

    @property
    def spent(self) -> float:
        """The real seconds for which the clock has run."""
        self._catch_up()
        return self._spent

    def at(self, seconds: float) -> datetime:
        """Return the simulated time of day at that many seconds from the start."""
        return (self._start + timedelta(seconds=seconds)).astimezone()

    def pause(self, paused: bool = True) -> None:
        self._catch_up()
        self.paused = paused

    def run_at(self, speed: int) -> None:
        self._catch_up()
        self.speed = speed

    def skip_to(self, seconds: float) -> None:
        self._seconds = max(self.seconds, seconds)

    def _catch_up(self) -> None:
        before, self._read = self._read, self._real()
        if not self.paused:
            passed = max(0, self._read.timestamp() - before.timestamp())
            self._spent += passed
            self._seconds += passed * self.speed
