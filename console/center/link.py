"""The link, in a thread of its own with its own journal connection. No desk ever waits on it."""

import asyncio
import math
import random
import threading
import time
from collections.abc import Callable
from contextlib import closing, suppress
from typing import Final

from console.center.mailbox import Mailbox, RewoundError
from console.center.membership import load_membership
from console.center.optional_packages import need_client
from console.center.presence import Presence
from console.center.status import State, Status
from console.core.errors import ConsoleError
from console.core.modes import mode_name
from console.desk.diagnostics import log_fault
from console.desk.home import Home, local_now
from console.desk.journal_index import open_journal
from console.desk.mode import ModeInForce
from console.journal.database import JournalError

# How long a program that is opening or closing bears with silence, and with anything at all.
_DIAL_SECONDS: Final = 1
_QUIET_SECONDS: Final = 3
_LONGEST_WAIT: Final = 15
_SAVE_SECONDS: Final = 60
_LONGEST_PAUSE: Final = 2
_MOST_ASIDES: Final = 50


class Link:
    def __init__(self, home: Home, changed: Callable[[], object] = lambda: None) -> None:
        """`changed` is called on the link's thread, when events arrive or the status changes."""
        self.status = Status()
        self.stopping = False
        self.woken = asyncio.Event()
        self._home, self._changed = home, changed
        self._loop: asyncio.AbstractEventLoop | None = None
        self._mailbox: Mailbox | None = None
        self._others = Presence(home)
        self._news = threading.Condition()
        self._asked = self._flushed = self._failed = 0
        self._patience = math.inf
        self._mode: ModeInForce | None = None
        self._mode_stale = False
        self._policy = ""
        self._dismissed: list[str] = []
        self._started, self._saved = local_now(), 0.0
        self._thread = threading.Thread(target=self._run, name="link", daemon=True)

    def start(self) -> "Link":
        self._thread.start()
        return self

    def tell(self, policy: str) -> None:
        """Say what the desk is on, and have whatever it has just written sent at once."""
        self._policy, self._mode_stale = policy, True
        self._wake()

    def dismiss(self) -> None:
        self._dismissed += [aside.key for aside in self.status.asides if not aside.seen]
        self._wake()

    def catch_up(self) -> None:
        """For a program that may not stay long, before it begins."""
        self._wait(lambda: self.status.state in ("linked", "alone"))

    def flush(self) -> bool:
        """Returns whether all that the journal holds has reached the center."""
        self._asked = asked = self._asked + 1
        self._expect(_DIAL_SECONDS if self.status.state in ("linking", "alone") else _QUIET_SECONDS)
        self._wake()
        self._wait(lambda: max(self._flushed, self._failed) >= asked)
        return self._flushed >= asked

    def stop(self, seconds: float = 1) -> None:
        self.stopping = True
        self._wake()
        self._thread.join(seconds)

    @property
    def about(self) -> tuple[str, str] | None:
        """The mode is read here, since a terminal that waits for a command looks at nothing."""
        if not (self._policy and self._mode):
            return None
        if self._mode_stale:
            self._mode_stale = False
            self._mode.refresh()
        return mode_name(self._mode.current.mode), self._policy

    @property
    def awaited(self) -> bool:
        return self._asked > max(self._flushed, self._failed)

    def flusher(self) -> Callable[[], None]:
        asked = self._asked

        def flushed() -> None:
            with self._news:
                self._flushed = asked
                self._news.notify_all()

        return flushed

    def report(self, state: State, *, arrived: bool = False, reason: str = "") -> None:
        before = self.status
        if arrived:
            self._mode_stale = True
            self._expect(_QUIET_SECONDS)
            if state == before.state == "linked" and not self.stopping:
                # The desk hears first. The status follows at the next look around.
                self._changed()
                return
        status = before._replace(state=state, reason=reason, since=None)
        if state == "alone":
            self._others.cut_off()
            status = status._replace(since=self._others.last_linked or self._started)
        elif before.state != state:
            self._others.touch()
        if mailbox := self._mailbox:
            peers = self._others.peers(mailbox.roster)
            if state == "alone" and (about := self.about):
                # Its last word to the center may be long out of date.
                name = mailbox.membership.name
                peers = tuple(
                    each._replace(mode=about[0], policy=about[1]) if each.name == name else each
                    for each in peers
                )
            status = status._replace(desk=mailbox.membership.name, peers=peers)
            with suppress(JournalError):
                status = self._with_journal(status, mailbox)
        with self._news:
            self.status = status
            self._news.notify_all()
        if state != before.state or time.monotonic() > self._saved + _SAVE_SECONDS:
            self._saved = time.monotonic()
            self._others.save()
        if not self.stopping and (arrived or _outline(status) != _outline(before)):
            self._changed()

    def _with_journal(self, status: Status, mailbox: Mailbox) -> Status:
        while self._dismissed:
            with mailbox.journal.writing():
                mailbox.exchange.mark_seen(self._dismissed[-1])
            self._dismissed.pop()
        with mailbox.journal.reading():
            asides = tuple(mailbox.exchange.asides(_MOST_ASIDES))
            unsent = mailbox.exchange.count_unsent() if status.state == "alone" else 0
        return status._replace(asides=asides, unsent=unsent)

    def _expect(self, seconds: float) -> None:
        with self._news:
            self._patience = time.monotonic() + seconds
            self._news.notify_all()

    def _wait(self, done: Callable[[], bool]) -> None:
        """Only for as long as the server keeps answering."""
        end = time.monotonic() + _LONGEST_WAIT
        with self._news:
            while not done() and (left := min(end, self._patience) - time.monotonic()) > 0:
                self._news.wait(left)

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
                    if self._mailbox is None:
                        self._mode = ModeInForce(self._home, journal, local_now)
                        self._mailbox = Mailbox(journal, load_membership(self._home))
                        with suppress(JournalError):
                            self._mailbox.open()
                    await self._converse(self._mailbox)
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
                    pause, self._failed = min(2 * pause, _LONGEST_PAUSE), self._asked
                await self._rest(pause * random.uniform(0.5, 1), reason)
            self._others.save()

    async def _converse(self, mailbox: Mailbox) -> None:
        need_client()
        from console.center.nats_connection import connected
        from console.center.session import Session

        access = mailbox.membership.access(self._home)
        self._expect(_DIAL_SECONDS)
        async with connected(access) as bus:
            self._expect(_QUIET_SECONDS)
            await Session(bus, mailbox, self._others, self).run()

    async def _rest(self, seconds: float, reason: str) -> None:
        end = time.monotonic() + seconds
        while not self.stopping and time.monotonic() < end:
            self.woken.clear()
            self.report("alone", reason=reason)
            if self.awaited:
                return
            with suppress(TimeoutError):
                async with asyncio.timeout(end - time.monotonic()):
                    await self.woken.wait()


def _outline(status: Status) -> object:
    """A beat that only moves a time of contact is no news."""
    return status._replace(peers=tuple(peer._replace(contact=None) for peer in status.peers))
