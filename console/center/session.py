"""All that a desk does over one connection: catch up, send, refill, and say that it is there."""

import asyncio
import random
import time
from collections.abc import Callable
from contextlib import suppress
from typing import Final, Protocol

from console.center import presence
from console.center.mailbox import Mailbox, Message
from console.center.nats_connection import LinkError, NatsConnection
from console.center.presence import Presence
from console.center.status import State
from console.journal.database import JournalBusyError
from console.journal.store import ReadPosition

# Other programs write to the journal too, and SQLite tells nobody.
_POLL_SECONDS: Final = 0.2
_IDLE_POLLS: Final = 4
_RETRY_WAITING_SECONDS: Final = 2


class SessionOwner(Protocol):
    """What a conversation needs of the link that holds it."""

    stopping: bool
    woken: asyncio.Event

    @property
    def about(self) -> tuple[str, str] | None:
        """Its mode and policy. None keeps it off the other desks' lists."""

    @property
    def awaited(self) -> bool:
        """Whether a program is waiting to close."""

    def report(self, state: State, *, arrived: bool = False) -> None: ...

    def flusher(self) -> Callable[[], None]:
        """To be called once all that the journal holds at this moment is at the center."""


class Session:
    def __init__(
        self, bus: NatsConnection, mailbox: Mailbox, others: Presence, desk: SessionOwner
    ) -> None:
        self._bus, self._mailbox, self._others, self._desk = bus, mailbox, others, desk
        self._state: State = "catching_up"
        self._read = 0
        self._progress = asyncio.Event()
        self._beat_due = self._relay_due = self._retry_due = 0.0
        self._retry_owed = True
        self._said: tuple[str, str] | None = None
        self._beat_owed = self._over = False

    async def run(self) -> None:
        """Returns when the desk stops. Raises when the connection can no longer be trusted."""
        await self._find_place()
        self._desk.report(self._state)
        await self._meet()
        version = self._mailbox.roster.version
        while self._bus.behind and not self._desk.stopping:
            if not (messages := await self._bus.fetch()):
                raise LinkError("The center's server stopped answering.")
            await self._take(messages)
            await self._beat()
        if not self._desk.stopping:
            if version != self._mailbox.roster.version:
                await self._recall_beats()
            self._retry_waiting()
            self._state = "linked"
            # Each desk sends its own first, which leaves little for the others to relay.
            self._relay_due = time.monotonic() + random.uniform(0.3, 1)
            await self._beat(now=True)
            self._desk.report(self._state, arrived=True)
            await self._read_and_send()
        if about := self._desk.about:
            await self._bus.beat(presence.beat(*about, 0, leaving=True))
            await self._bus.flush()

    async def _find_place(self) -> None:
        """A stream that was wiped, rolled back or holed is read anew, and then refilled."""
        await self._bus.make_streams()
        self._mailbox.open()
        cursor, extent = self._mailbox.cursor, await self._bus.extent()
        same = extent.missing == cursor.missing
        if same and cursor.seq:
            message = await self._bus.message(cursor.seq)
            same = message is not None and message.digest == cursor.digest
        if not same:
            self._mailbox.rewind(extent.missing)
        self._read = self._mailbox.cursor.seq
        await self._bus.read_after(self._read)

    async def _meet(self) -> None:
        """The server keeps each desk's last word. Its age is told by the server's clock alone."""
        await self._bus.hear_beats(self._hear)
        await self._beat(now=True)
        await self._recall_beats()

    async def _recall_beats(self) -> None:
        own = self._mailbox.membership.id
        keys = [member.id for member in self._mailbox.roster.desks]
        found = await asyncio.gather(*map(self._bus.last_beat, keys))
        beats = {key: beat for key, beat in zip(keys, found, strict=True) if beat}
        now = await self._bus.server_time()
        for key, (data, at) in beats.items():
            if not self._others.is_here(key) and not (key == own and self._said):
                self._others.hear(key, data, max(now, at) - at)

    def _hear(self, key: str, data: bytes) -> None:
        beat = self._others.hear(key, data)
        if beat and beat.leaving and key == self._mailbox.membership.id:
            # This desk's other program has closed, and the desk is still here.
            self._beat_due = 0
            self._desk.woken.set()

    async def _beat(self, *, now: bool = False) -> None:
        about = self._desk.about
        if about != self._said and not self._beat_owed:
            # A new mode gives every desk news at once, which must not hold up the mode itself.
            self._beat_owed = True
            self._beat_due = min(self._beat_due, time.monotonic() + random.uniform(0.5, 1.5))
        if about and (now or time.monotonic() >= self._beat_due):
            self._beat_owed = False
            every = presence.beat_seconds(len(self._mailbox.roster.desks))
            self._said, self._beat_due = about, time.monotonic() + every
            data = presence.beat(*about, every, leaving=False)
            self._others.hear(self._mailbox.membership.id, data)
            await self._bus.beat(data)

    async def _read_and_send(self) -> None:
        tasks = [asyncio.create_task(job) for job in (self._keep_reading(), self._keep_sending())]
        try:
            done, _ = await asyncio.wait(tasks, return_when=asyncio.FIRST_COMPLETED)
            done.pop().result()
        finally:
            # The client swallows a cancellation now and then, so the loops watch a flag too.
            self._over = True
            for task in tasks:
                task.cancel()
            await asyncio.gather(*tasks, return_exceptions=True)

    async def _keep_reading(self) -> None:
        overdue = False
        while not self._over:
            if messages := await self._bus.fetch():
                overdue = False
                version = self._mailbox.roster.version
                await self._take(messages)
                if version != self._mailbox.roster.version:
                    await self._recall_beats()
                continue
            extent = await self._bus.extent()
            if (
                overdue
                or extent.last < self._read
                or extent.missing != self._mailbox.cursor.missing
            ):
                raise LinkError("The center's server stopped sending.")
            overdue = extent.last > self._read and not extent.missing
            self._others.touch()

    async def _take(self, messages: list[Message]) -> None:
        while True:
            try:
                for _ in self._mailbox.take(messages):
                    self._desk.report(self._state, arrived=True)
                    await asyncio.sleep(0)
                break
            except JournalBusyError:
                if self._desk.stopping:
                    raise
        self._read, self._retry_owed = messages[-1].seq, True
        self._others.touch()
        self._progress.set()
        if self._desk.awaited:
            self._desk.woken.set()

    async def _keep_sending(self) -> None:
        while not (self._over or self._desk.stopping):
            if not self._bus.is_open:
                raise LinkError("The center's server stopped answering.")
            self._desk.woken.clear()
            mark = None
            with suppress(JournalBusyError):
                mark = self._mailbox.journal.mark()
                if await self._send():
                    continue
            await self._beat()
            self._desk.report(self._state)
            with suppress(JournalBusyError):
                await self._idle(mark)

    async def _idle(self, mark: ReadPosition | None) -> None:
        """Until the desk calls, the journal grows, or it is time to look around."""
        for _ in range(_IDLE_POLLS):
            with suppress(TimeoutError):
                async with asyncio.timeout(_POLL_SECONDS):
                    await self._desk.woken.wait()
            if self._desk.woken.is_set() or self._mailbox.journal.mark() != mark:
                return

    async def _send(self) -> bool:
        """Returns whether there may be more to send at once."""
        flushed = self._desk.flusher()
        more = self._mailbox.seal_some()
        if data := self._mailbox.outgoing(relay=False):
            await self._read_back(await self._bus.store(data))
            return True
        if more:
            await asyncio.sleep(0)
            return True
        self._retry_waiting()
        data = self._mailbox.outgoing(relay=True)
        if data is None:
            flushed()
        elif time.monotonic() >= self._relay_due or self._desk.awaited:
            # Only onto the stream as this desk has read it, so that no two relay the same.
            if seq := await self._bus.store(data, after=self._read):
                await self._read_back(seq)
                return True
            self._relay_due = time.monotonic() + random.uniform(0.3, 2)
        return False

    async def _read_back(self, seq: int | None) -> None:
        """An event counts as stored only once it has come back in the stream."""
        while seq and self._read < seq and not self._over:
            self._progress.clear()
            await self._progress.wait()
        await self._beat()

    def _retry_waiting(self) -> None:
        if self._retry_owed and time.monotonic() >= self._retry_due:
            self._mailbox.retry_waiting()
            self._retry_owed, self._retry_due = False, time.monotonic() + _RETRY_WAITING_SECONDS
