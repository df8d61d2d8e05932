"""The parts of a desk that installing, amending and approving a policy work on."""

from collections.abc import Callable
from dataclasses import dataclass, field
from datetime import datetime
from typing import NamedTuple

from console.desk.active_policy import ActivePolicy
from console.desk.home import Home
from console.desk.settings_store import SettingsStore
from console.journal.store import Journal, ReadPosition
from console.policy.bundle_store import BundleStore


class ConflictingInstall(NamedTuple):
    """One of the signed installs that desks made unaware of each other."""

    token: str
    kind: str
    title: str
    by: str
    desk: str


class InstallNews(NamedTuple):
    """What went wrong in applying the policy changes that other desks journaled."""

    faults: tuple[str, ...] = ()
    notices: tuple[str, ...] = ()
    # Each group is one conflict, and its first install is the one in force.
    conflicts: tuple[tuple[ConflictingInstall, ...], ...] = ()


@dataclass
class PolicyContext:
    """What the functions of this package are given in place of the whole desk."""

    home: Home
    bundle_store: BundleStore
    journal: Journal
    settings_store: SettingsStore
    policy: ActivePolicy
    now: Callable[[], datetime]
    # The last catch-up: what it found, how far it read, and the state of the files at the time.
    news: InstallNews = field(default_factory=InstallNews)
    read_to: ReadPosition = field(default_factory=ReadPosition)
    files_state: object = None
