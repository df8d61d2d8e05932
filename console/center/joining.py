"""Joins a desk to a center, and takes it out again."""

from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from console.center.json_files import write_center_file
from console.center.membership import Membership, load_membership, read_join_file
from console.center.optional_packages import require_nats_client
from console.center.outbox import Outbox
from console.center.sync_state import SyncState
from console.core.errors import ConsoleError
from console.desk.center_membership import membership_file
from console.desk.desk import Desk
from console.desk.home import Home
from console.disk import discard_draft, remove_file
from console.journal.events import journal_id
from console.journal.exchange import Exchange
from console.journal.store import Journal


class OtherCenterError(ConsoleError):
    """A join file is for another center: probably a mistake, and sharing cannot be undone."""


class JoinResult(NamedTuple):
    """The name under which a desk has joined, and a caution if that renamed it."""

    name: str
    is_new: bool  # the desk did not hold this key already
    caution: str


def join(desk: Desk, file: Path, *, moving: bool = False) -> JoinResult:
    """Make the desk a member of a center. No server is needed: it links when one answers."""
    require_nats_client()
    new, old = read_join_file(file), None
    with suppress(ConsoleError):
        old = load_membership(desk.home)
    if old and old.join_file.authority != new.join_file.authority and not moving:
        raise OtherCenterError(
            f"{file} is for another center, which would be sent all of this desk's calls. "
            f"This desk is still {old.name} in its own."
        )
    with desk.journal.writing():
        Exchange(desk.journal).prepare()
        origins = _change_key(desk.journal, old, new)
        write_center_file(membership_file(desk.home), new.join_file.replace(origins=origins))
    desk.configure(name=new.name)
    caution = ""
    if old and old.name != new.name:
        caution = f"This desk was {old.name}. If that is a slip, join with its own file."
    return JoinResult(new.name, not old or old.id != new.id, caution)


def leave(home: Home) -> None:
    """Delete the desk's membership. Its journal is left as it is."""
    file = membership_file(home)
    if not file.exists():
        raise ConsoleError("This desk has joined no center.")
    for path in sorted(file.parent.iterdir(), key=lambda path: path != file):
        if path.suffix == ".lock":
            discard_draft(path)  # A running desk holds it open, and deletes it when it ends.
        else:
            remove_file(path)


def _change_key(journal: Journal, old: Membership | None, new: Membership) -> list[str]:
    """Switch the journal to the new key, and return the journal IDs that this desk wrote under."""
    exchange = Exchange(journal)
    previous_key = exchange.read_state("key")
    if old and old.join_file.authority == new.join_file.authority:
        origins = old.join_file.origins
        if old.id != new.id:
            Outbox(SyncState(journal, old)).sign_all()
    else:
        own = (each for each in exchange.origins() if exchange.owner(each) in ("", previous_key))
        origins = sorted(set(map(journal_id, own)))
    exchange.prepare(new.join_file.authority)
    if previous_key != new.id:
        # Computers set up from one disk image would take each other's events for their own.
        exchange.start_new_origin()
    exchange.save_state("key", new.id)
    return origins
