"""A desk's side of the exchange: what it takes in, sets aside and has to send. No network."""

import hashlib
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from typing import Final, NamedTuple

from console.center import message
from console.center.intake import ForkError, borrows_name, check_fit
from console.center.membership import Membership
from console.center.message import RefusedError
from console.center.roster import folded, read_roster
from console.desk.declaration import UNREADABLE
from console.desk.home import local_now
from console.journal.events import stamp
from console.journal.exchange import Aside, Cursor, Exchange, Sealed
from console.journal.store import Journal

_ROWS_A_SCAN: Final = 200


class Message(NamedTuple):
    seq: int
    sender: str
    data: bytes

    @property
    def digest(self) -> str:
        return hashlib.sha256(self.data).hexdigest()


class Arrival(NamedTuple):
    """An event as it came, or a whole parcel that could not be opened."""

    sender: str
    content: bytes | object
    outcome: Sealed | RefusedError


class RewoundError(Exception):
    """The journal was replaced, or another program of this desk began a new reading."""


class Mailbox:
    """Each step is one short transaction, and may be repeated, also by a second program."""

    def __init__(self, journal: Journal, membership: Membership) -> None:
        self.journal = journal
        self.exchange = Exchange(journal)
        self.membership = membership
        self.roster, self._signed_roster = membership.roster, membership.ticket.roster
        self.cursor = Cursor()
        self._scanned = 0

    def open(self) -> None:
        self.exchange.prepare(self.membership.ticket.authority)
        with suppress(ValueError):
            self._adopt(self.exchange.recall("roster"))
        self.cursor = self.exchange.cursor()
        if self.cursor.origin != self.journal.mark().origin:
            self.rewind(0)
        self._scanned = self.cursor.scanned

    def rewind(self, missing: int) -> None:
        with self.journal.writing():
            self.cursor, self._scanned = self.exchange.rewind(missing), 0

    def take(self, messages: Sequence[Message]) -> Iterator[None]:
        """Yields between transactions. Signatures are checked while the journal is free."""
        arrivals: list[Arrival] = []
        roster = 0
        for delivery in messages:
            opened, version = self._open(delivery.sender, delivery.data)
            arrivals, roster = arrivals + opened, max(roster, version)
            if len(arrivals) >= message.MOST_EVENTS or delivery is messages[-1]:
                self._store(arrivals, delivery, roster)
                arrivals = []
                yield

    def retry_waiting(self) -> None:
        """One that passes may let another pass."""
        while waiting := self.exchange.waiting():
            for key, sender in waiting:
                arrivals = self._open(sender, self.exchange.content(key))[0]
                if [_key(each) for each in arrivals if _waits(each.outcome)] != [key]:
                    self._store(arrivals, released=key)
            if len(self.exchange.waiting()) >= len(waiting):
                return

    def seal_some(self) -> bool:
        """Sign this desk's new events. Returns whether there may be more."""
        with self.journal.reading():
            self._current()
            last = self.journal.mark().row
            upto = min(last, self._scanned + _ROWS_A_SCAN)
            events = self.exchange.unsealed(self._scanned, upto)
            own = {origin for origin in {each.origin for each in events} if self._is_own(origin)}
        signed = [message.sign(event, self.membership) for event in events if event.origin in own]
        if signed or upto - self.cursor.scanned > 50 * _ROWS_A_SCAN:
            with self._writing():
                for sealed in signed:
                    self._seal(sealed)
                self.exchange.move(self.exchange.cursor()._replace(scanned=upto))
            self.cursor = self.cursor._replace(scanned=upto)
        self._scanned = upto
        return upto < last

    def seal_all(self) -> None:
        self.open()
        while self.seal_some():
            pass

    def outgoing(self, *, relay: bool) -> bytes | None:
        """The next parcel that the center lacks: this desk's own, or with `relay` anyone's."""
        signer = "" if relay else self.membership.id
        while True:
            unstored = self.exchange.unstored(self.cursor.reading, message.MOST_EVENTS, signer)
            rows = message.fill(unstored)
            if not self._unseal_false(unstored[: len(rows)]):
                break
        # A desk's events never go ahead of the roster that names it.
        roster = self._signed_roster if self.cursor.roster < self.roster.version else ""
        return message.pack(rows, roster) if rows or (roster and relay) else None

    def _unseal_false(self, events: Sequence[Sealed]) -> bool:
        """One that was damaged here would come back refused, and be sent again without end."""
        false = [each.event for each in events if not message.is_sound(each, self.roster)]
        if false:
            with self._writing() as cursor:
                for event in false:
                    self.exchange.unseal(event)
                self.exchange.move(cursor._replace(scanned=0))
            self.cursor, self._scanned = self.cursor._replace(scanned=0), 0
        return bool(false)

    def _open(self, sender: str, data: bytes) -> tuple[list[Arrival], int]:
        """Also the version of the roster in it, if there is one."""
        try:
            rows, roster = message.unpack(data)
            version = self._adopt(roster) if roster else 0
        except RefusedError as refusal:
            return [Arrival(sender, data, refusal)], 0
        except ValueError:
            return [Arrival(sender, data, RefusedError("has a roster of another center"))], 0
        arrivals = []
        for row in rows:
            try:
                arrivals.append(Arrival(sender, row, message.open_row(row, self.roster)))
            except RefusedError as refusal:
                arrivals.append(Arrival(sender, row, refusal))
        return arrivals, version

    def _adopt(self, signed: str) -> int:
        roster = read_roster(signed, self.membership.ticket.authority)
        if roster.version > self.roster.version:
            self.roster, self._signed_roster = roster, signed
        return roster.version

    def _store(
        self,
        arrivals: list[Arrival],
        last: Message | None = None,
        roster: int = 0,
        released: str = "",
    ) -> None:
        try:
            self._store_all(arrivals, last, roster, released)
        except (*UNREADABLE, AttributeError, IndexError):
            # Filing a call reads its events, and one that cannot be filed must not stop the rest.
            for arrival in arrivals:
                try:
                    self._store_all([arrival], None, 0, "")
                except (*UNREADABLE, AttributeError, IndexError):
                    refusal = RefusedError("says something that this console cannot read")
                    self._store_all([arrival._replace(outcome=refusal)], None, 0, "")
            self._store_all([], last, roster, "")

    def _store_all(
        self, arrivals: list[Arrival], last: Message | None, roster: int, released: str
    ) -> None:
        with self._writing() as cursor:
            forked = False
            refused = set()
            for arrival in arrivals:
                try:
                    if isinstance(arrival.outcome, RefusedError):
                        raise arrival.outcome
                    self._admit(arrival.outcome, cursor)
                except RefusedError as refusal:
                    refused.add(self._set_aside(arrival, refusal))
                    if isinstance(refusal, ForkError) and isinstance(arrival.outcome, Sealed):
                        forked |= arrival.outcome.event.origin == cursor.origin
            if released not in refused:
                self.exchange.release(released)
            if roster == self.roster.version:
                self.exchange.remember("roster", self._signed_roster)
            if last and last.seq > cursor.seq:
                cursor = cursor._replace(seq=last.seq, digest=last.digest)
            if forked:
                # Every desk would refuse the rest of this chain, so new work begins another.
                self.exchange.new_origin()
                cursor = cursor._replace(origin=self.journal.mark().origin)
            cursor = cursor._replace(roster=max(cursor.roster, roster))
            self.exchange.move(cursor)
        self.cursor = cursor

    def _admit(self, sealed: Sealed, cursor: Cursor) -> None:
        event, signer = sealed.event, self.roster.name_of(sealed.signer)
        owner = self.roster.name_of(self.exchange.owner(event.origin))
        if event.origin == cursor.origin:
            owner = self.membership.name
        held = self.exchange.held(event.origin, event.seq)
        if held is None:
            check_fit(sealed, owner, self.roster, self.exchange)
            self.journal.receive([event])
            if folded(event.desk) != folded(signer):
                self._note_name(sealed)
        elif held.hash != event.hash:
            check_fit(sealed, owner, self.roster, self.exchange)
            raise ForkError
        elif owner not in ("", signer) and not self.exchange.is_sealed(event):
            return
        self.exchange.seal(sealed, cursor.reading)

    def _note_name(self, sealed: Sealed) -> None:
        event, signer = sealed.event, self.roster.name_of(sealed.signer)
        reason = f"Desk {signer} shared entries that it made under the name “{event.desk}”."
        quiet = not borrows_name(sealed, self.roster)
        key, now = f"{event.origin} {event.desk}", stamp(local_now())
        self.exchange.set_aside(Aside(key, now, sealed.signer, reason, False, quiet), b"")

    def _set_aside(self, arrival: Arrival, refusal: RefusedError) -> str:
        name = self.roster.name_of(arrival.sender)
        source = f"Desk {name}" if name else "the center"
        reason = f"An entry sent by {source} was set aside: it {refusal}."
        aside = Aside(
            _key(arrival), stamp(local_now()), arrival.sender, reason, refusal.waits, False
        )
        self.exchange.set_aside(aside, _content(arrival))
        return aside.key

    def _seal(self, sealed: Sealed) -> None:
        try:
            message.check_event(sealed.event)
        except RefusedError as refusal:
            reason = f"An entry of this desk cannot be shared: it {refusal}."
            aside = Aside(sealed.event.id, stamp(local_now()), sealed.signer, reason, False, False)
            self.exchange.set_aside(aside, b"")
            self.exchange.seal(sealed, None)
        else:
            self.exchange.seal(sealed, 0)

    def _is_own(self, origin: str) -> bool:
        """A salvaged journal holds other desks' events too, without their signatures."""
        if origin == self.cursor.origin:
            return True
        if owner := self.exchange.owner(origin):
            return self.roster.name_of(owner) == self.membership.name
        named = self.roster.named(self.exchange.last_name(origin))
        earlier = origin in self.membership.ticket.origins
        return earlier or named is None or named.name == self.membership.name

    def _current(self) -> Cursor:
        cursor = self.exchange.cursor()
        if cursor[:2] != self.cursor[:2] or cursor.origin != self.journal.mark().origin:
            raise RewoundError
        return cursor

    @contextmanager
    def _writing(self) -> Iterator[Cursor]:
        with self.journal.writing():
            yield self._current()


def _waits(outcome: Sealed | RefusedError) -> bool:
    return isinstance(outcome, RefusedError) and outcome.waits


def _content(arrival: Arrival) -> bytes:
    content = arrival.content
    return content if isinstance(content, bytes) else message.pack([content], unique=False)


def _key(arrival: Arrival) -> str:
    return hashlib.sha256(_content(arrival)).hexdigest()
