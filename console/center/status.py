"""The link's status, and its wording for both the window and the terminal."""

from datetime import datetime
from typing import Final, Literal, NamedTuple

from console.center.link_errors import STORE_FULL
from console.core.wording import counted, listing
from console.desk.times import when
from console.journal.exchange import SetAsideEntry

State = Literal["linking", "catching_up", "linked", "alone"]
HEADINGS: Final = ("Desk", "Link", "Mode", "Policy", "Last contact")
_MOST_NAMED: Final = 4


class DeskSummary(NamedTuple):
    """What a desk says about itself in its heartbeats. Each field is also one of a Peer."""

    mode: str
    policy: str
    places: str = ""
    places_date: str = ""


class Peer(NamedTuple):
    """One desk of the center, as its last heartbeat described it."""

    name: str
    linked: bool
    revoked: bool
    mode: str = ""
    policy: str = ""
    contact: datetime | None = None
    minutes_ahead: int = 0
    places: str | None = None  # the ID of its places, empty if it has none, None if it does not say
    places_date: str = ""


class Progress(NamedTuple):
    """How a backlog stands that is long enough to show."""

    percent: int = 0  # of the center's messages that the desk lacked, while it catches up
    sending: bool = False


class Status(NamedTuple):
    """A snapshot of the link, which is safe to read from any thread."""

    state: State = "linking"
    since: datetime | None = None  # the last contact with the center, while alone
    reason: str = ""
    desk: str = ""
    peers: tuple[Peer, ...] = ()
    unsent: int = 0
    set_aside: tuple[SetAsideEntry, ...] = ()
    percent: int = 0  # how far the desk has caught up
    store_warning: str = ""  # the server is short of room
    store_warning_seen: bool = False

    @property
    def desks(self) -> int:
        """The number of desks that are linked."""
        return sum(peer.linked for peer in self.peers)

    @property
    def may_need_join_file(self) -> bool:
        """Whether the desk is alone for a reason that a new join file might fix."""
        return self.state == "alone" and self.reason != STORE_FULL

    def headline(self, now: datetime) -> str:
        if self.state == "alone":
            return f"Working alone since {when(self.since or now, now)}"
        if self.state == "linking":
            return "Linking"
        if self.state == "catching_up":
            return self.progress() if self.percent else "Catching up"
        if any(peer.name == self.desk and peer.linked for peer in self.peers):
            sending = f", {self.unsent:,} to send" if self.unsent else ""
            return f"Linked, {counted(self.desks, 'desk')}{sending}"
        # A command such as `center status` links without counting as an open desk.
        if not self.desks:
            return "The center answers, and this desk has caught up"
        are = "desks are" if self.desks > 1 else "desk is"
        return f"The center answers, and {self.desks} other {are} open"

    def progress(self) -> str:
        """Return how a backlog in either direction stands, or an empty string if there is none."""
        if self.state == "catching_up":
            return f"Catching up, {self.percent}%"
        return unsent_text(self.unsent) if self.state == "linked" and self.unsent else ""

    def details(self) -> str:
        """Return why the desk is working alone, and how many entries wait to be sent."""
        return f"{self.reason} {unsent_text(self.unsent) if self.unsent else ''}".strip()

    def warnings(self) -> list[str]:
        """Return the server's warning, and why entries were set aside, until dismissed."""
        lines = [entry.reason for entry in self.set_aside if not entry.seen]
        if self.store_warning and not self.store_warning_seen:
            lines.insert(0, self.store_warning)
        return list(dict.fromkeys(lines))

    def differences(self) -> list[str]:
        """Return a warning if the linked desks follow different policies, and one for places."""
        count = len({peer.policy for peer in self.peers if peer.linked})
        policies = f"The linked desks are on {count} different policies." if count > 1 else ""
        return list(filter(None, [policies, self.places_difference()]))

    def places_difference(self) -> str:
        """Return which desk holds which places if they differ, or else an empty string."""
        holders: dict[str, list[Peer]] = {}
        for peer in self.peers:
            # `center status` links without counting as open, and must still compare its own desk.
            counts = peer.linked or (peer.name == self.desk and self.state == "linked")
            if counts and peer.places is not None:
                holders.setdefault(peer.places, []).append(peer)
        if len(holders) < 2:
            return ""
        sets = "; ".join(_holding_text(peers) for peers in holders.values())
        return f"The linked desks hold different places: {sets}."

    def row(self, peer: Peer, now: datetime) -> tuple[str, str, str, str, str]:
        """Return one desk's cells for a table with the columns in HEADINGS."""
        own = peer.name == self.desk
        if peer.revoked:
            link = "Revoked"
        elif peer.linked:
            link = "Linked"
        elif self.state != "linked":
            link = "Working alone" if own and self.state == "alone" else "Not known"
        else:
            link = "Not open" if own else "Not linked"
        if peer.linked or (own and self.state == "linked"):
            contact = "Now"
        else:
            contact = when(peer.contact, now) if peer.contact else "Not heard from"
        if peer.minutes_ahead and not own:
            way = "ahead" if peer.minutes_ahead > 0 else "behind"
            contact += f", clock {_duration_text(abs(peer.minutes_ahead))} {way}"
        name = f"{peer.name} (this desk)" if own else peer.name
        return (name, link, peer.mode, peer.policy, contact)

    def as_json(self, now: datetime) -> dict[str, object]:
        return {
            "state": self.state,
            "text": self.headline(now),
            "desks": self.desks,
            "since": self.since and self.since.isoformat(timespec="seconds"),
            "reason": self.reason or None,
            "unsent": self.unsent,
            "percent": self.percent if self.state == "catching_up" else None,
            "warnings": self.warnings(),
            "places_differ": bool(self.places_difference()),
        }


def unsent_text(count: int) -> str:
    return f"{count:,} {'entry waits' if count == 1 else 'entries wait'} to be sent."


def _holding_text(peers: list[Peer]) -> str:
    """Return words such as `A and B have 3f2a91c0 of 2026-03-02`, for desks with equal places."""
    names = [peer.name for peer in peers]
    if len(names) > _MOST_NAMED + 1:
        names[_MOST_NAMED:] = [f"{len(names) - _MOST_NAMED} others"]
    first = min(peers, key=lambda peer: peer.places_date)
    held = f"{first.places} of {first.places_date}" if first.places else "none"
    return f"{listing(names)} {'has' if len(names) == 1 else 'have'} {held}"


def _duration_text(minutes: int) -> str:
    if minutes < 120:
        return f"{minutes} min"
    return f"{round(minutes / 60)} h" if minutes < 48 * 60 else f"{round(minutes / 1440):,} days"
