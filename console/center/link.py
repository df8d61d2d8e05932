"""The background thread that keeps a desk connected to its center, and reconnects it."""

import asyncio
import math
import random
import threading
import time
from collections.abc import Callable
from contextlib import closing, suppress
from typing import Final

from console.center.link_errors import STORE_FULL
from console.center.membership import load_membership
from console.center.optional_packages import require_nats_client
from console.center.presence import Presence
from console.center.status import DeskSummary, Progress, State, Status
from console.center.sync_state import RewoundError, SyncState
from console.core.errors import ConsoleError
from console.core.modes import mode_name
from console.desk.diagnostics import log_fault
from console.desk.home import Home, local_now
from console.desk.journal_index import open_journal
from console.desk.mode import ModeInForce
from console.journal.database import JournalError

# How long a program that is opening or closing waits: to connect, for a silent server, and in all.
_CONNECT_SECONDS: Final = 1
_QUIET_SECONDS: Final = 4
LONGEST_WAIT: Final = 15
_SAVE_SECONDS: Final = 20
_LONGEST_PAUSE: Final = 2
_MOST_SET_ASIDE: Final = 50
_NO_BACKLOG: Final = Progress()


class Link:
    """Runs one session after another in a thread of its own, with its own journal connection.

    Only `catch_up`, `flush` and `stop` wait for the thread, and each for a limited time.
    """

    def __init__(self, home: Home, changed: Callable[[], object] = lambda: None) -> None:
        """`changed` is called on the link's thread, when events arrive or the status changes."""
        self.status = Status()
        self.stopping = False
        self.wakeup = asyncio.Event()
        self._home, self._changed = home, changed
        self._loop: asyncio.AbstractEventLoop | None = None
        self._sync: SyncState | None = None
        self._presence = Presence(home)
        self._condition = threading.Condition()
        # Flush requests are numbered. These are the last one made, completed and failed.
        self._flush_requested = self._flush_done = self._flush_failed = 0
        self._deadline = math.inf
        self._mode: ModeInForce | None = None
        self._mode_stale = False
        self._summary: DeskSummary | None = None
        self._dismissed: list[str] = []
        self._dismissed_store_warning = ""
        self._started, self._saved = local_now(), 0.0
        self._thread = threading.Thread(target=self._run, name="link", daemon=True)

    def start(self) -> "Link":
        self._thread.start()
        return self

    def desk_changed(self, summary: DeskSummary) -> None:
        """Set what heartbeats say, and have the desk's new events sent at once."""
        self._summary, self._mode_stale = summary, True
        self._wake()

    def dismiss_warnings(self) -> None:
        self._dismissed += [entry.key for entry in self.status.set_aside if not entry.seen]
        self._dismissed_store_warning = self.status.store_warning
        self._wake()

    def catch_up(self, seconds: float = LONGEST_WAIT) -> None:
        """Wait until the desk has received the center's events, or has failed to connect."""
        self._wait(lambda: self.status.state in ("linked", "alone"), seconds)

    def flush(self, seconds: float = LONGEST_WAIT) -> bool:
        """Wait for the journal's events to reach the center, and return whether all did."""
        if self.status.reason == STORE_FULL:
            return False
        self._flush_requested = request = self._flush_requested + 1
        self._set_deadline(
            _CONNECT_SECONDS if self.status.state in ("linking", "alone") else _QUIET_SECONDS
        )
        self._wake()
        self._wait(lambda: max(self._flush_done, self._flush_failed) >= request, seconds)
        return self._flush_done >= request

    def stop(self, seconds: float = 1) -> None:
        self.stopping = True
        self._wake()
        self._thread.join(seconds)

    @property
    def summary(self) -> DeskSummary | None:
        """What this desk's heartbeats say, or None if it sends none.

        The link reads the mode itself, because a terminal that awaits a command does not poll.
        """
        if not (self._summary and self._mode):
            return None
        if self._mode_stale:
            self._mode_stale = False
            self._mode.refresh()
        return self._summary._replace(mode=mode_name(self._mode.current.mode))

    @property
    def flush_pending(self) -> bool:
        return self._flush_requested > max(self._flush_done, self._flush_failed)

    def flush_callback(self) -> Callable[[bool], None]:
        """Return a function that marks the flushes requested so far as complete, or as failed."""
        request = self._flush_requested

        def flushed(sent: bool) -> None:
            with self._condition:
                if sent:
                    self._flush_done = request
                else:
                    self._flush_failed = request
                self._condition.notify_all()

        return flushed

    def report(
        self,
        state: State,
        *,
        arrived: bool = False,
        reason: str = "",
        progress: Progress = _NO_BACKLOG,
    ) -> None:
        """Publish a new status. `arrived` says that events have just been journaled."""
        before = self.status
        if arrived:
            self._mode_stale = True
            self._set_deadline(_QUIET_SECONDS)
            if state == before.state == "linked" and not self.stopping:
                # Tell the desk about the events at once. The next report updates the status.
                self._changed()
                return
        store_warning = self._presence.store_warning
        status = before._replace(
            state=state,
            reason=reason,
            since=None,
            percent=progress.percent,
            store_warning=store_warning,
            store_warning_seen=store_warning == self._dismissed_store_warning,
        )
        if state == "alone":
            status = status._replace(since=self._presence.last_linked or self._started)
        if sync := self._sync:
            peers = self._presence.peers(sync.roster)
            if state == "alone":
                # Heartbeats still pass through a full server, though entries do not.
                peers = tuple(peer._replace(linked=False) for peer in peers)
            if state == "alone" and (summary := self.summary):
                # This desk's last heartbeat may be long out of date.
                name = sync.membership.name
                peers = tuple(
                    peer._replace(**summary._asdict()) if peer.name == name else peer
                    for peer in peers
                )
            status = status._replace(desk=sync.membership.name, peers=peers)
            with suppress(JournalError):
                status = self._add_journal_state(status, sync, sending=progress.sending)
        if state != before.state or time.monotonic() > self._saved + _SAVE_SECONDS:
            self._saved = time.monotonic()
            self._presence.save()
        with self._condition:
            self.status = status
            self._condition.notify_all()
        if not self.stopping and (
            arrived or _without_contact_times(status) != _without_contact_times(before)
        ):
            self._changed()

    def _add_journal_state(self, status: Status, sync: SyncState, *, sending: bool) -> Status:
        """Save pending dismissals, and return the status with unsent and set-aside entries."""
        while self._dismissed:
            with sync.journal.writing():
                sync.exchange.mark_seen(self._dismissed[-1])
            self._dismissed.pop()
        with sync.journal.reading():
            set_aside = tuple(sync.exchange.list_set_aside(_MOST_SET_ASIDE))
            unsent = sync.exchange.count_unsent() if sending or status.state == "alone" else 0
        return status._replace(set_aside=set_aside, unsent=unsent)

    def _set_deadline(self, seconds: float) -> None:
        with self._condition:
            self._deadline = time.monotonic() + seconds
            self._condition.notify_all()

    def _on_traffic(self) -> None:
        self._deadline = time.monotonic() + _QUIET_SECONDS

    def _wait(self, done: Callable[[], bool], seconds: float) -> None:
        """Block until `done()` is true, for only as long as the server keeps answering."""
        end = time.monotonic() + seconds
        with self._condition:
            while not done() and (left := min(end, self._deadline) - time.monotonic()) > 0:
                self._condition.wait(min(left, LONGEST_WAIT))

    def _wake(self) -> None:
        if self._loop:
            with suppress(RuntimeError):  # the event loop has just closed
                self._loop.call_soon_threadsafe(self.wakeup.set)

    def _run(self) -> None:
        asyncio.run(self._keep_linked())

    async def _keep_linked(self) -> None:
        self._loop = asyncio.get_running_loop()
        pause = 0.1
        with closing(open_journal(self._home.journal)) as journal:
            while not self.stopping:
                try:
                    if self._sync is None:
                        self._mode = ModeInForce(self._home, journal, local_now)
                        self._sync = SyncState(journal, load_membership(self._home))
                        with suppress(JournalError):
                            self._sync.load()
                    await self._run_session(self._sync)
                    continue
                except RewoundError:
                    continue
                except ConsoleError as error:
                    reason = str(error)
                except Exception as error:
                    log_fault(self._home, error)
                    reason = f"The link met a fault ({type(error).__name__}). See {self._home.log}."
                if self.status.state == "linked":
                    pause = 0.1
                else:
                    pause, self._flush_failed = (
                        min(2 * pause, _LONGEST_PAUSE),
                        self._flush_requested,
                    )
                await self._wait_to_reconnect(pause * random.uniform(0.5, 1), reason)
            self._presence.save()

    async def _run_session(self, sync: SyncState) -> None:
        require_nats_client()
        from console.center.nats_connection import connected
        from console.center.session import Session

        access = sync.membership.access(self._home)
        self._set_deadline(_CONNECT_SECONDS)
        async with connected(access, self._on_traffic) as connection:
            await Session(connection, sync, self._presence, self).run()
            # The program may end before a slow line lets the connection close.
            self._presence.save()

    async def _wait_to_reconnect(self, seconds: float, reason: str) -> None:
        end = time.monotonic() + seconds
        self._presence.mark_all_absent()
        while not self.stopping and time.monotonic() < end:
            self.wakeup.clear()
            self.report("alone", reason=reason)
            if self.flush_pending:
                return
            with suppress(TimeoutError):
                async with asyncio.timeout(end - time.monotonic()):
                    await self.wakeup.wait()


def _without_contact_times(status: Status) -> object:
    """Return a status for comparison, since a new time of contact alone is not worth a redraw."""
    return status._replace(peers=tuple(peer._replace(contact=None) for peer in status.peers))
