"""Runs the link for a desk's program. The window and the terminal both use it."""

import math
from collections.abc import Callable
from contextlib import suppress

from console.center.link import LONGEST_WAIT, Link
from console.center.status import DeskSummary, Status, unsent_text
from console.core.modes import mode_name
from console.core.rulebook import Rulebook
from console.core.wording import counted
from console.desk.center_membership import joined_at
from console.desk.desk import Desk
from console.desk.times import when
from console.journal.database import JournalError
from console.journal.exchange import Exchange


class CenterClient:
    """Starts and stops a desk's link, and announces modes that other desks declare."""

    def __init__(self, desk: Desk, changed: Callable[[], object] = lambda: None) -> None:
        """`changed` is called on the link's thread. Call every method on the desk's thread."""
        self.announcement = ""
        self._desk, self._changed = desk, changed
        self._link: Link | None = None
        self._joined = 0
        self._mode = desk.mode.current
        self._mode_copy_due = False
        self._last_state: object = None

    @property
    def status(self) -> Status | None:
        """The link's status, or None once the desk has left its center."""
        return self._link.status if self._link else None

    def refresh(self) -> None:
        """Update the link after the desk has polled or written. It never waits for the network."""
        desk = self._desk
        if (joined := joined_at(desk.home)) != self._joined:
            if self._link:
                self._link.stop(0)
            self._joined = joined
            self._link = Link(desk.home, self._changed).start() if joined else None
        if self._link:
            summary = _summary(desk)
            if (state := (joined, summary, desk.journal.appended)) != self._last_state:
                self._last_state = state
                self._link.desk_changed(summary)
            self._announce_mode_change()

    def catch_up(self) -> None:
        """Wait until the link has caught up or failed, and then read what arrived."""
        if self._link:
            self._link.catch_up()
            self._desk.poll()

    def dismiss_warnings(self) -> None:
        """Mark the entries that were set aside as seen."""
        if self._link:
            self._link.dismiss_warnings()

    def take_warnings(self) -> list[str]:
        """Return the link's warnings for a terminal. An announcement is returned only once."""
        status = self.status
        lines = [self.announcement, *(status.warnings() if status else ())]
        self.announcement = ""
        if status and status.state == "alone":
            lines.append(f"{status.headline(self._desk.now())}. {status.reason}")
        elif status and status.state != "linked":
            lines.append("This desk has not yet caught up with its center.")
        return list(filter(None, lines))

    def close(self) -> list[str]:
        """Send what is left and stop the link. Return a warning if any entry is unsent."""
        link, self._link = self._link, None
        if link is None:
            return []
        sent = (link.status.state == "linked" or _count_unsent(self._desk)) and link.flush()
        link.stop(1 if sent else 0.1)
        self._desk.follow_mode()
        self._announce_mode_change()
        self._save_mode_copy()
        unsent = 0 if sent else _count_unsent(self._desk)
        return (
            [f"{unsent_text(unsent)} Sending resumes when the desk next links."] if unsent else []
        )

    def _announce_mode_change(self) -> None:
        desk, in_force = self._desk, self._desk.mode
        if in_force.current == self._mode:
            self._save_mode_copy()
            return
        before, self._mode, self.announcement = self._mode, in_force.current, ""
        if in_force.unsaved or in_force.declared_at_desk in ("", desk.name):
            return
        declared = in_force.current
        verb = "confirmed" if declared.mode == before.mode else "declared"
        at = f" at {when(declared.at, desk.now())}" if declared.at else ""
        self.announcement = (
            f"Desk {in_force.declared_at_desk} {verb} {mode_name(declared.mode)}{at}, "
            f"authorized by {declared.by}."
        )
        # The copy is saved at the next refresh, so that a slow disk never delays the new mode.
        self._mode_copy_due = True

    def _save_mode_copy(self) -> None:
        """Update the spare copy of the mode, or a damaged journal would restore the old mode."""
        if self._mode_copy_due:
            self._mode_copy_due = False
            with self._desk.journal.briefly():
                self._desk.mode.refresh_and_copy()


def _summary(desk: Desk) -> DeskSummary:
    summary = DeskSummary(mode_name(desk.mode.current.mode), _policy_summary(desk.policy.book))
    if places := desk.places.current:
        return summary._replace(places=places.id, places_date=places.made.date().isoformat())
    return summary


def _policy_summary(book: Rulebook | None) -> str:
    if book is None:
        return "No policy"
    policy = book.policy
    amended = f", with {counted(policy.amendments, 'amendment')}" if policy.amendments else ""
    return f"{policy.name}, version {policy.version}{amended}"


def sync_once(desk: Desk, progress: Callable[[Status], object] | None = None) -> Status:
    """Link briefly, without appearing to the other desks, and return the link's status.

    With `progress`, which is called on the link's thread, it waits for as long as data flows.
    """
    seconds = math.inf if progress else LONGEST_WAIT
    link: Link = Link(desk.home, lambda: progress and progress(link.status))
    link.start()
    try:
        link.catch_up(seconds)
        sent = link.status.state == "linked" and link.flush(seconds)
        status = link.status
    finally:
        link.stop()
    before = desk.mode.current
    desk.poll()
    if desk.mode.current != before:
        desk.mode.refresh_and_copy()
    # This desk's last heartbeat is older than the events that it has just received.
    peers = (
        peer._replace(**_summary(desk)._asdict())
        if peer.name == status.desk and not peer.linked
        else peer
        for peer in status.peers
    )
    status = status._replace(peers=tuple(peers))
    if status.state == "linking":
        return status._replace(state="alone", reason="The center's server does not answer.")
    if progress and not sent and status.state != "alone":
        status = status._replace(state="alone", reason="The center's server stopped answering.")
    return status if sent else status._replace(unsent=_count_unsent(desk))


def _count_unsent(desk: Desk) -> int:
    with suppress(JournalError):
        return Exchange(desk.journal).count_unsent()
    return 0
