"""One dispatch workstation, put together from its parts."""

from collections.abc import Callable
from datetime import datetime

from console.core.facts import Facts
from console.core.lookup import Lookup
from console.desk.active_policy import ActivePolicy
from console.desk.center_membership import name_in_center
from console.desk.faults_and_notices import Problems
from console.desk.home import Home, local_now
from console.desk.journal_index import open_journal
from console.desk.mode import ModeInForce
from console.desk.places_in_force import PlacesInForce
from console.desk.policies.catch_up import catch_up
from console.desk.policies.context import PolicyContext
from console.desk.settings import Settings, ThemeName, check_desk_name
from console.desk.settings_store import SettingsStore
from console.policy.bundle_store import BundleStore


class Desk:
    """A desk's parts, each of which owns its own state. Pass on only the part that is needed."""

    caveat = ""  # a warning put on all that is copied or saved from a training desk

    def __init__(
        self, home: Home, policy: str | None = None, now: Callable[[], datetime] = local_now
    ) -> None:
        """`policy` replaces the saved one for this run, and raises if it cannot be loaded."""
        self.home = home
        self.now = now
        self.real_now = now  # differs in training, whose clock may stand still or race
        self.bundle_store = BundleStore(home.policies, lambda: now().date())
        self.journal = open_journal(home.journal)
        self.mode = ModeInForce(home, self.journal, now)
        self.settings_store = SettingsStore(home, self.bundle_store, now)
        self.policy = ActivePolicy(self.bundle_store, self.settings_store, policy)
        self.policy_context = PolicyContext(
            home, self.bundle_store, self.journal, self.settings_store, self.policy, now
        )
        self.places = PlacesInForce(home.places)
        self.problems = Problems(self.mode, self.policy_context, self.places)

    @property
    def settings(self) -> Settings:
        return self.settings_store.current

    @property
    def name(self) -> str:
        return self.settings.desk_name

    def look_up(self, text: str, call_facts: Facts) -> Lookup:
        """Answer a code under the policy and the mode in force."""
        facts = {**self.policy.facts, **call_facts}
        return Lookup(text, self.policy.rulebook(), self.mode.current.mode, facts)

    def marked(self, text: str) -> str:
        """Return text for copying or saving, with the desk's caveat in front if it has one."""
        return f"{self.caveat} {text}" if self.caveat else text

    def configure(
        self,
        *,
        policy: str | None = None,
        facts: Facts | None = None,
        name: str | None = None,
        theme: ThemeName | None = None,
        backup_folder: str | None = None,
        follow_clipboard: bool | None = None,
    ) -> None:
        """Change the settings. They apply even when they cannot be saved; bad ones never do."""
        changes: dict[str, object] = {"theme": theme or self.settings_store.latest().theme}
        if name is not None:
            changes["desk"] = name_in_center(self.home, check_desk_name(name))
        if backup_folder is not None:
            changes["backup_folder"] = self.settings_store.checked_backup_folder(backup_folder)
        if follow_clipboard is not None:
            changes["follow_clipboard"] = follow_clipboard
        self.policy.choose(policy, facts, **changes)

    def follow_mode(self) -> None:
        """Apply another process's change of mode, without waiting and without writing."""
        self.mode.follow()

    def poll(self, *, between_calls: bool = True) -> None:
        """Apply other processes' changes, and save what could not be saved before."""
        self.follow_mode()
        with self.journal.briefly():
            self.mode.retry(self.name)
            self.mode.restate(self.name)
        if between_calls:
            catch_up(self.policy_context)
            self.policy.follow()
