"""Ordering installs by what each desk had seen, not by clocks, and finding those that conflict."""

from contextlib import suppress
from datetime import UTC, date, datetime, time
from typing import NamedTuple

from console.core.errors import ConsoleError
from console.desk.policies.context import ConflictingInstall
from console.desk.policies.events import PolicyInstalled, read_policy_event, subject_endings
from console.desk.subjects import INSTALL, ROLLBACK, subject_range
from console.journal.events import next_clock
from console.journal.store import Journal
from console.policy.bundle_store import BundleStore


class JournaledInstall(NamedTuple):
    """An install as the journal has it, with the name of the desk that made it."""

    token: str
    desk: str
    body: PolicyInstalled


def journaled_installs(journal: Journal) -> dict[str, JournaledInstall]:
    """Return every readable install by its token, whether or not it is in force here."""
    installs = {}
    for *_, event in journal.heads_between(*subject_range(INSTALL)):
        token = event.subject.removeprefix(INSTALL)
        with suppress(ConsoleError):
            body = read_policy_event(event, PolicyInstalled)
            installs[token] = JournaledInstall(token, event.desk, body)
    return installs


def install_rank(install: PolicyInstalled) -> int:
    """Return an install's rank, which is never lower than that of its effective date."""
    return max(install.rank, _date_rank(install.effective))


def next_rank(journal: Journal, bundle_store: BundleStore, effective: date | None) -> int:
    """Return a rank above that of every install that is due when a new one takes effect."""
    day = max(bundle_store.today(), effective or date.min)
    journaled = journaled_installs(journal).values()
    ranks = [install_rank(install.body) for install in journaled if install.body.due(day)]
    # The install history may outlast a journal that was lost.
    recorded = bundle_store.install_history().installs
    ranks += [install.rank for install in recorded if install.due(day)]
    return max([_date_rank(effective), *ranks]) + 1


def find_conflicts(journal: Journal, today: date) -> tuple[tuple[ConflictingInstall, ...], ...]:
    """Return the conflicting installs of each kind of bundle, the one in force first."""
    undone = subject_endings(journal, ROLLBACK)
    due = [
        install
        for install in journaled_installs(journal).values()
        if install.body.signed and install.body.due(today) and install.token not in undone
    ]
    due.sort(key=lambda install: (install_rank(install.body), install.token), reverse=True)
    conflicts = []
    for kind in sorted({install.body.kind for install in due}):
        of_kind = [install for install in due if install.body.kind == kind]
        seen = {token for install in of_kind for token in install.body.seen}
        sides: dict[str, ConflictingInstall] = {}
        for token, desk, body in of_kind:
            if token not in seen:
                side = ConflictingInstall(token, kind, body.title, body.by, desk)
                sides.setdefault(body.files, side)
        # An earlier install whose date has now come outranks both sides, and ends the conflict.
        if len(sides) > 1 and of_kind[0].token not in seen:
            conflicts.append(tuple(sides.values()))
    return tuple(conflicts)


def _date_rank(effective: date | None) -> int:
    """Return the journal clock at the start of a day in UTC, so that every desk gets the same."""
    return next_clock(datetime.combine(effective, time(), UTC), 0) if effective else 0
