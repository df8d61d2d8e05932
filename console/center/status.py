"""The link's status, and its wording for both the window and the terminal."""

from datetime import datetime
from typing import Final, Literal, NamedTuple

from console.core.wording import counted
from console.desk.times import when
from console.journal.exchange import SetAsideEntry

State = Literal["linking", "catching_up", "linked", "alone"]
HEADINGS: Final = ("Desk", "Link", "Mode", "Policy", "Last contact")


class Peer(NamedTuple):
    """One desk of the center, as its last heartbeat described it."""

    name: str
    linked: bool
    revoked: bool
    mode: str = ""
    policy: str = ""
    contact: datetime | None = None
    minutes_ahead: int = 0


class Status(NamedTuple):
    """A snapshot of the link, which is safe to read from any thread."""

    state: State = "linking"
    since: datetime | None = None  # the last contact with the center, while alone
    reason: str = ""
    desk: str = ""
    peers: tuple[Peer, ...] = ()
    unsent: int = 0
    set_aside: tuple[SetAsideEntry, ...] = ()

    @property
    def desks(self) -> int:
        """The number of desks that are linked."""
        return sum(peer.linked for peer in self.peers)

    def headline(self, now: datetime) -> str:
        if self.state == "alone":
            return f"Working alone since {when(self.since or now, now)}"
        if self.state == "linked" and not self.desks:
            return "The center answers, and no desk is open"
        if self.state == "linked" and any(
            peer.name == self.desk and not peer.linked for peer in self.peers
        ):
            are = "desks are" if self.desks > 1 else "desk is"
            return f"The center answers, and {self.desks} other {are} open"
        if self.state == "linked":
            return f"Linked, {counted(self.desks, 'desk')}"
        return "Linking" if self.state == "linking" else "Catching up"

    def details(self) -> str:
        """Return why the desk is working alone, and how many entries wait to be sent."""
        if self.state != "alone" or not self.unsent:
            return self.reason
        return f"{self.reason} {unsent_text(self.unsent)}"

    def warnings(self) -> list[str]:
        """Return each reason for which entries were set aside, until it is dismissed."""
        return list(dict.fromkeys(entry.reason for entry in self.set_aside if not entry.seen))

    def differences(self) -> list[str]:
        """Return a warning if the linked desks follow different policies."""
        policies = {peer.policy for peer in self.peers if peer.linked}
        if len(policies) > 1:
            return [f"The linked desks are on {len(policies)} different policies."]
        return []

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
        contact = "Now" if peer.linked else when(peer.contact, now) if peer.contact else "None"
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
            "warnings": self.warnings(),
        }


def unsent_text(count: int) -> str:
    return f"{count:,} {'entry waits' if count == 1 else 'entries wait'} to be sent."


def _duration_text(minutes: int) -> str:
    if minutes < 120:
        return f"{minutes} min"
    return f"{round(minutes / 60)} h" if minutes < 48 * 60 else f"{round(minutes / 1440):,} days"
