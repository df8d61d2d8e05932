"""What a desk does during one connection: catch up, send, relay and exchange heartbeats."""

import asyncio
import math
import random
import time
from collections.abc import Callable, Coroutine
from contextlib import suppress
from typing import Final, Protocol

from console.center.inbox import Inbox
from console.center.link_errors import STORE_FULL, LinkError, StoreFullError
from console.center.message import Delivery
from console.center.nats_connection import NatsConnection
from console.center.nats_reader import StreamReader
from console.center.outbox import Outbox
from console.center.presence import Presence, heartbeat_seconds, pack_heartbeat
from console.center.status import DeskSummary, Progress, State
from console.center.sync_state import SyncState
from console.journal.database import JournalBusyError
from console.journal.store import ReadPosition

# Other programs write to the journal too, and SQLite gives no notice of that.
_POLL_SECONDS: Final = 0.2
_IDLE_POLLS: Final = 4
_RETRY_SECONDS: Final = 2
# A backlog in either direction is shown once it has lasted this long.
_BACKLOG_SECONDS: Final = 3


class SessionOwner(Protocol):
    """What a session needs from the link that runs it."""

    stopping: bool
    wakeup: asyncio.Event

    @property
    def summary(self) -> DeskSummary | None:
        """What the desk's heartbeats say. With None it sends none, and is not shown as linked."""

    @property
    def flush_pending(self) -> bool:
        """Whether a program is waiting for its events to be sent."""

    def report(
        self, state: State, *, arrived: bool = False, reason: str = "", progress: Progress = ...
    ) -> None: ...

    def flush_callback(self) -> Callable[[bool], None]:
        """Return a function to call with whether the journal's present events were all sent."""


class Session:
    """Keeps a journal synchronized with the center for as long as one connection lasts."""

    def __init__(
        self, connection: NatsConnection, sync: SyncState, presence: Presence, owner: SessionOwner
    ) -> None:
        self._connection, self._presence, self._owner = connection, presence, owner
        self._sync, self._inbox, self._outbox = sync, Inbox(sync), Outbox(sync)
        self._reader: StreamReader
        self._last_read = 0
        self._was_level_at = 0  # the position at which the desk last had the whole stream
        self._behind_since, self._sending_since = -math.inf, math.inf
        self._blocked = False  # the server had no room for our last message
        self._progress, self._receiving = asyncio.Event(), asyncio.Lock()
        self._heartbeat_due = self._relay_due = self._retry_due = self._store_due = 0.0
        self._retry_needed = True
        self._last_summary: DeskSummary | None = None
        self._heartbeat_scheduled = self._ended = False

    async def run(self) -> None:
        """Synchronize until the link stops, and raise if the connection fails first."""
        await self._resume_stream()
        self._report()
        await self._connection.subscribe_to_heartbeats(self._on_heartbeat)
        await self._send_heartbeat_if_due()
        await self._run_together(self._synchronize(), self._keep_reporting_in())
        if summary := self._owner.summary:
            await self._connection.send_heartbeat(pack_heartbeat(summary, 0, leaving=True))
            await self._connection.flush()

    async def _synchronize(self) -> None:
        await self._load_last_heartbeats()
        version = self._sync.roster.version
        while self._is_behind and not (self._ended or self._owner.stopping):
            if not (deliveries := await self._reader.fetch()):
                raise LinkError("The center's server stopped answering.")
            await self._receive(deliveries)
        if self._ended or self._owner.stopping:
            return
        if version != self._sync.roster.version:
            await self._load_last_heartbeats()
        self._retry_deferred()
        self._note_level()
        # Each desk sends its own first, which leaves little for the others to relay.
        self._relay_due = time.monotonic() + random.uniform(0.3, 1)
        await self._send_heartbeat_if_due(force=True)
        self._report(arrived=True)
        await self._run_together(self._keep_reading(), self._keep_sending())

    @property
    def _is_behind(self) -> bool:
        return self._reader.last > self._last_read

    @property
    def _is_store_full(self) -> bool:
        return self._blocked or self._presence.is_any_blocked(besides=self._sync.membership.id)

    def _note_level(self) -> None:
        """Record that the desk has read the whole stream."""
        self._behind_since, self._was_level_at = math.inf, self._last_read
        # The stream of a full server lacks the desks' latest entries, so it confirms nothing.
        if not self._is_store_full:
            self._presence.note_caught_up()

    def _report(self, *, arrived: bool = False) -> None:
        long_ago = time.monotonic() - _BACKLOG_SECONDS
        if self._behind_since < long_ago:
            read = self._last_read - self._was_level_at
            percent = 100 * read // (self._reader.last - self._was_level_at) if read else 0
            self._owner.report("catching_up", arrived=arrived, progress=Progress(min(percent, 99)))
        elif self._is_store_full:
            self._owner.report("alone", arrived=arrived, reason=STORE_FULL)
        else:
            progress = Progress(sending=self._sending_since < long_ago)
            self._owner.report("linked", arrived=arrived, progress=progress)

    async def _resume_stream(self) -> None:
        """Resume at the saved cursor, or from the start if the stream was replaced or damaged."""
        await self._connection.ensure_streams()
        self._sync.load()
        cursor, extent = self._sync.cursor, await self._connection.extent()
        same = extent.missing == cursor.missing
        if same and cursor.seq:
            delivery = await self._connection.message_at(cursor.seq)
            same = delivery is not None and delivery.digest == cursor.digest
        if not same:
            self._sync.rewind(extent.missing)
        self._last_read = self._was_level_at = self._sync.cursor.seq
        self._reader = await self._connection.read_after(self._last_read)

    async def _load_last_heartbeats(self) -> None:
        own = self._sync.membership.id
        for key, data, age in await self._connection.last_heartbeats():
            if not self._presence.is_present(key) and not (key == own and self._last_summary):
                self._presence.record_heartbeat(key, data, age)

    def _on_heartbeat(self, key: str, data: bytes) -> None:
        heartbeat = self._presence.record_heartbeat(key, data)
        if heartbeat and heartbeat.leaving and key == self._sync.membership.id:
            # This desk's other program has closed, and the desk is still here.
            self._heartbeat_due = 0

    async def _send_heartbeat_if_due(self, *, force: bool = False) -> None:
        summary = self._owner.summary
        if summary != self._last_summary and not self._heartbeat_scheduled:
            # After a new mode every desk sends a heartbeat. Spread out, they do not delay the mode.
            self._heartbeat_scheduled = True
            self._heartbeat_due = min(
                self._heartbeat_due, time.monotonic() + random.uniform(0.5, 1.5)
            )
        if summary and (force or time.monotonic() >= self._heartbeat_due):
            self._heartbeat_scheduled = False
            every = heartbeat_seconds(len(self._sync.roster.desks))
            self._last_summary, self._heartbeat_due = summary, time.monotonic() + every
            data = pack_heartbeat(summary, every, leaving=False, blocked=self._blocked)
            self._presence.record_heartbeat(self._sync.membership.id, data)
            await self._connection.send_heartbeat(data)

    async def _keep_reporting_in(self) -> None:
        """Send heartbeats apart from the other work, which a slow line may hold up."""
        while not self._ended:
            await self._send_heartbeat_if_due()
            await asyncio.sleep(_POLL_SECONDS)

    async def _run_together(self, *jobs: Coroutine[None, None, None]) -> None:
        """Run jobs until one of them ends, which ends the session."""
        tasks = [asyncio.create_task(job) for job in jobs]
        try:
            done, _ = await asyncio.wait(tasks, return_when=asyncio.FIRST_COMPLETED)
            done.pop().result()
        finally:
            # nats-py swallows a cancellation now and then, so the loops watch a flag too.
            self._ended = True
            for task in tasks:
                task.cancel()
            await asyncio.gather(*tasks, return_exceptions=True)

    async def _keep_reading(self) -> None:
        overdue = False
        while not self._ended:
            if deliveries := await self._reader.fetch():
                overdue = False
                version = self._sync.roster.version
                await self._receive(deliveries)
                if not self._is_behind:
                    self._note_level()
                if version != self._sync.roster.version:
                    await self._load_last_heartbeats()
                continue
            last_read, extent = self._last_read, await self._connection.extent()
            if overdue or extent.last < last_read or extent.missing != self._sync.cursor.missing:
                raise LinkError("The center's server stopped sending.")
            overdue = extent.last > self._last_read and not extent.missing
            if not overdue:
                self._note_level()
            self._report()

    async def _receive(self, deliveries: list[Delivery]) -> None:
        """Journal the deliveries that are new. Both the reading and the sending job call this."""
        async with self._receiving:
            deliveries = [each for each in deliveries if each.seq > self._last_read]
            while deliveries:
                try:
                    for _ in self._inbox.receive(deliveries):
                        self._report(arrived=True)
                        await asyncio.sleep(0)
                except JournalBusyError:
                    if self._owner.stopping:
                        raise
                else:
                    self._last_read, self._retry_needed = deliveries[-1].seq, True
                    break
        if self._is_behind:
            self._behind_since = min(self._behind_since, time.monotonic())
            self._report()
        self._progress.set()
        if self._owner.flush_pending:
            self._owner.wakeup.set()

    async def _keep_sending(self) -> None:
        while not (self._ended or self._owner.stopping):
            if not self._connection.is_open:
                raise LinkError("The center's server stopped answering.")
            self._owner.wakeup.clear()
            position = None
            with suppress(JournalBusyError):
                position = self._sync.journal.mark()
                if await self._send():
                    self._report()
                    continue
            self._sending_since = math.inf
            self._report()
            with suppress(JournalBusyError):
                await self._idle(position)

    async def _idle(self, position: ReadPosition | None) -> None:
        """Wait until the link wakes the session, the journal grows, or a short time has passed."""
        for _ in range(_IDLE_POLLS):
            with suppress(TimeoutError):
                async with asyncio.timeout(_POLL_SECONDS):
                    await self._owner.wakeup.wait()
            if self._owner.wakeup.is_set() or self._sync.journal.mark() != position:
                return

    async def _send(self) -> bool:
        """Send one message, our own events first. Return whether more may be ready to send."""
        flushed = self._owner.flush_callback()
        if self._blocked and time.monotonic() < self._store_due:
            flushed(False)
            return False
        try:
            return await self._send_next(flushed)
        except StoreFullError:
            self._set_blocked(True)
            self._store_due = time.monotonic() + _RETRY_SECONDS
            self._report()
            flushed(False)
            return False

    async def _send_next(self, flushed: Callable[[bool], None]) -> bool:
        more = self._outbox.sign_batch()
        if data := self._outbox.next_message(relay=False):
            self._sending_since = min(self._sending_since, time.monotonic())
            return await self._store(data)
        if more:
            await asyncio.sleep(0)
            return True
        self._retry_deferred()
        data = self._outbox.next_message(relay=True)
        if data is None:
            self._sending_since = math.inf
            self._set_blocked(False)
            if self._owner.flush_pending:  # the waiting program reads the status next
                self._report()
            flushed(True)
        elif time.monotonic() >= self._relay_due or self._owner.flush_pending:
            # Append only if we have read the whole stream, so that no two desks relay one event.
            if await self._store(data, after=self._last_read):
                return True
            self._relay_due = time.monotonic() + random.uniform(0.3, 2)
        return False

    async def _store(self, data: bytes, after: int | None = None) -> bool:
        """Send a message, and return whether it was stored and read in its place in the stream."""
        seq = await self._connection.store(data, after)
        if seq:
            self._set_blocked(False)
        if seq == self._last_read + 1:
            # Waiting for the server to send it back would halve the speed of a slow line.
            await self._receive([Delivery(seq, self._sync.membership.id, data)])
        while seq and self._last_read < seq and not self._ended:
            self._progress.clear()
            await self._progress.wait()
        return seq is not None

    def _set_blocked(self, blocked: bool) -> None:
        if blocked != self._blocked:
            self._blocked, self._heartbeat_due = blocked, 0

    def _retry_deferred(self) -> None:
        if self._retry_needed and time.monotonic() >= self._retry_due:
            self._inbox.retry_deferred()
            self._retry_needed, self._retry_due = False, time.monotonic() + _RETRY_SECONDS
