"""What is wrong at a desk, gathered from each of its parts for the banner and the terminal."""

from console.desk.mode import ModeInForce
from console.desk.places_in_force import PlacesInForce
from console.desk.policies.context import PolicyContext


class Problems:
    """A desk's faults, which last until fixed, and its notices, which can be dismissed."""

    def __init__(self, mode: ModeInForce, policies: PolicyContext, places: PlacesInForce) -> None:
        self._mode, self._policies, self._places = mode, policies, places
        self._policy, self._settings_store = policies.policy, policies.settings_store
        self._dismissed: set[str] = set()
        self._added: list[str] = []

    @property
    def faults(self) -> list[str]:
        """The things that are wrong now, the most serious first."""
        faults = [*self._mode.faults, *self._policy.faults, *self._policies.news.faults]
        others = (self._settings_store.fault, self._places.fault)
        return faults + [fault for fault in others if fault]

    @property
    def notices(self) -> list[str]:
        """The things that went wrong or changed, and need only to be read."""
        notices = [self._mode.notice, self._settings_store.notice, self._policy.notice]
        notices += self._added
        notices += [text for text in self._policies.news.notices if text not in self._dismissed]
        return [notice for notice in notices if notice]

    def add_notices(self, notices: list[str]) -> None:
        """Show these notices until they are dismissed. Any thread may call this."""
        self._added += notices

    def dismiss_notices(self) -> None:
        self._added = []
        self._mode.notice = self._settings_store.notice = self._policy.notice = ""
        self._dismissed = set(self._policies.news.notices)
