"""The link, in a thread of its own with its own journal connection. No desk ever waits on it."""

import asyncio
import random
import threading
import time
from collections.abc import Callable
from contextlib import closing, suppress
from typing import Final

from console.center.extra import need_client
from console.center.ledger import Ledger, RewoundError
from console.center.membership import load_membership
from console.center.presence import Presence
from console.center.status import State, Status
from console.core.errors import ConsoleError
from console.core.modes import mode_name
from console.desk.diagnostics import log_fault
from console.desk.filing import open_journal
from console.desk.home import Home, local_now
from console.desk.station import Station
from console.journal.database import JournalError

_ANSWER_SECONDS: Final = 3
_CATCH_UP_SECONDS: Final = 15
_FLUSH_SECONDS: Final = 5
_SAVE_SECONDS: Final = 60
_LONGEST_PAUSE: Final = 2
_MOST_ASIDES: Final = 50


class Link:
    def __init__(self, home: Home, changed: Callable[[], object] = lambda: None) -> None:
        """`changed` is called on the link's thread, when events arrive or the status changes."""
        self.status = Status()
        self.stopping = False
        self.about: tuple[str, str] | None = None  # None keeps it off the other desks' lists
        self.woken = asyncio.Event()
        self._home, self._changed = home, changed
        self._loop: asyncio.AbstractEventLoop | None = None
        self._ledger: Ledger | None = None
        self._others = Presence(home)
        self._news = threading.Condition()
        self._asked = self._flushed = 0
        self._dismissed: list[str] = []
        self._started, self._saved = local_now(), 0.0
        self._thread = threading.Thread(target=self._run, name="link", daemon=True)

    def start(self) -> "Link":
        self._thread.start()
        return self

    def tell(self, station: Station) -> None:
        """Say what the desk is on, and have whatever it has just written sent at once."""
        policy = station.book.policy if station.book else None
        words = f"{policy.name}, version {policy.version}" if policy else "No policy"
        self.about = (mode_name(station.mode.current.mode), words)
        self._wake()

    def dismiss(self) -> None:
        self._dismissed += [aside.key for aside in self.status.asides if not aside.seen]
        self._wake()

    def catch_up(self) -> None:
        """For a program that may not stay long. It waits on only while the server answers."""
        with self._news:
            self._news.wait_for(lambda: self.status.state != "linking", _ANSWER_SECONDS)
            self._news.wait_for(lambda: self.status.state != "catching_up", _CATCH_UP_SECONDS)

    def flush(self, seconds: float = _FLUSH_SECONDS) -> bool:
        """Returns whether all that the journal holds has reached the center."""
        with self._news:
            self._asked = asked = self._asked + 1
            self._wake()
            self._news.wait_for(
                lambda: self._flushed >= asked or self.status.state == "alone", seconds
            )
            return self._flushed >= asked

    def stop(self, seconds: float = 1) -> None:
        self.stopping = True
        self._wake()
        self._thread.join(seconds)

    @property
    def awaited(self) -> bool:
        return self._asked > self._flushed

    def flusher(self) -> Callable[[], None]:
        asked = self._asked

        def flushed() -> None:
            with self._news:
                self._flushed = asked
                self._news.notify_all()

        return flushed

    def report(self, state: State, *, arrived: bool = False, reason: str = "") -> None:
        before = self.status
        status = before._replace(state=state, reason=reason, since=None)
        if state == "alone":
            self._others.cut_off()
            status = status._replace(since=self._others.last_linked or self._started)
        elif before.state != state:
            self._others.touch()
        if ledger := self._ledger:
            peers = self._others.peers(ledger.roster)
            status = status._replace(desk=ledger.membership.name, peers=peers)
            with suppress(JournalError):
                status = self._with_journal(status, ledger)
        with self._news:
            self.status = status
            self._news.notify_all()
        if state != before.state or time.monotonic() > self._saved + _SAVE_SECONDS:
            self._saved = time.monotonic()
            self._others.save()
        if not self.stopping and (arrived or _outline(status) != _outline(before)):
            self._changed()

    def _with_journal(self, status: Status, ledger: Ledger) -> Status:
        while self._dismissed:
            with ledger.journal.writing():
                ledger.exchange.mark_seen(self._dismissed[-1])
            self._dismissed.pop()
        with ledger.journal.reading():
            asides = tuple(ledger.exchange.asides(_MOST_ASIDES))
            unsent = ledger.exchange.count_unsent() if status.state == "alone" else 0
        return status._replace(asides=asides, unsent=unsent)

    def _wake(self) -> None:
        if self._loop:
            with suppress(RuntimeError):  # it has just ended
                self._loop.call_soon_threadsafe(self.woken.set)

    def _run(self) -> None:
        asyncio.run(self._keep_linked())

    async def _keep_linked(self) -> None:
        self._loop = asyncio.get_running_loop()
        pause = 0.1
        with closing(open_journal(self._home.journal)) as journal:
            while not self.stopping:
                try:
                    if self._ledger is None:
                        self._ledger = Ledger(journal, load_membership(self._home))
                        with suppress(JournalError):
                            self._ledger.open()
                    await self._converse(self._ledger)
                    continue
                except RewoundError:
                    continue
                except ConsoleError as error:
                    reason = str(error)
                except Exception as error:
                    log_fault(self._home, error)
                    reason = f"The link met a fault ({type(error).__name__}). See {self._home.log}."
                pause = 0.1 if self.status.state == "linked" else min(2 * pause, _LONGEST_PAUSE)
                await self._rest(pause * random.uniform(0.5, 1), reason)
            self._others.save()

    async def _converse(self, ledger: Ledger) -> None:
        need_client()
        from console.center.bus import connected
        from console.center.conversation import Conversation

        async with connected(ledger.membership.access(self._home)) as bus:
            await Conversation(bus, ledger, self._others, self).run()

    async def _rest(self, seconds: float, reason: str) -> None:
        end = time.monotonic() + seconds
        while not self.stopping and time.monotonic() < end:
            self.woken.clear()
            self.report("alone", reason=reason)
            with suppress(TimeoutError):
                async with asyncio.timeout(end - time.monotonic()):
                    await self.woken.wait()


def _outline(status: Status) -> object:
    """A beat that only moves a time of contact is no news."""
    return status._replace(peers=tuple(peer._replace(contact=None) for peer in status.peers))


def glance(home: Home) -> Status:
    """Link for a moment, unseen by the other desks, and say how things stand."""
    link = Link(home).start()
    try:
        link.catch_up()
        if link.status.state == "linking":
            return link.status._replace(
                state="alone", reason="The center's server does not answer."
            )
        link.flush()
        return link.status
    finally:
        link.stop()
