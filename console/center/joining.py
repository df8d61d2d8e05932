"""Joining a center, and leaving it."""

from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from console.center.files import write_center_file
from console.center.mailbox import Mailbox
from console.center.membership import Membership, load_membership, read_join_file
from console.center.optional_packages import need_client
from console.core.errors import ConsoleError
from console.desk.center_membership import membership_file
from console.desk.desk import Desk
from console.desk.home import Home
from console.journal.exchange import Exchange


class OtherCenterError(ConsoleError):
    """It is far likelier a slip than a move, and what is shared cannot be taken back."""


class Joining(NamedTuple):
    name: str
    is_new: bool  # the desk did not hold this key already
    caution: str


def join(desk: Desk, file: Path, *, moving: bool = False) -> Joining:
    """It needs no server: the desk links when one answers."""
    need_client()
    new, old = read_join_file(file), None
    with suppress(ConsoleError):
        old = load_membership(desk.home)
    if old and old.ticket.authority != new.ticket.authority and not moving:
        raise OtherCenterError(
            f"{file} is for another center, which would be sent all of this desk's calls. "
            f"This desk is still {old.name} in its own."
        )
    exchange = Exchange(desk.journal)
    with desk.journal.writing():
        exchange.prepare()
        origins = _change_key(desk, exchange, old, new)
        write_center_file(membership_file(desk.home), new.ticket.replace(origins=origins))
    desk.configure(name=new.name)
    renamed = f"This desk was {old.name}. If that is a slip, join with its own file." if old else ""
    return Joining(
        new.name, not old or old.id != new.id, renamed if old and old.name != new.name else ""
    )


def leave(home: Home) -> None:
    """The journal keeps all that it holds."""
    file = membership_file(home)
    if not file.exists():
        raise ConsoleError("This desk has joined no center.")
    for each in sorted(file.parent.iterdir(), key=lambda each: each != file):
        each.unlink()


def _change_key(
    desk: Desk, exchange: Exchange, old: Membership | None, new: Membership
) -> list[str]:
    """Returns the origins that are this desk's own, whatever name they were written under."""
    before = exchange.recall("key")
    if old and old.ticket.authority == new.ticket.authority:
        origins = old.ticket.origins
        if old.id != new.id:
            Mailbox(desk.journal, old).seal_all()
    else:
        origins = [each for each in exchange.origins() if exchange.owner(each) in ("", before)]
    exchange.prepare(new.ticket.authority)
    if before != new.id:
        # Computers set up from one disk image would otherwise write one chain between them.
        exchange.new_origin()
    exchange.remember("key", new.id)
    return origins
