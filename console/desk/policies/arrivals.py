"""Carrying out journaled installs and rollbacks: other desks', and any that a crash cut short."""

import base64
import zlib
from collections.abc import Iterator
from pathlib import Path
from typing import Literal

from pydantic import ValidationError

from console.core.errors import ConsoleError
from console.desk.policies import installs
from console.desk.policies.record import AMENDED, INSTALL, ROLLBACK, tokens
from console.desk.policies.rivals import Installed, find_rivals, journaled, read_install
from console.desk.policies.watch import News
from console.desk.station import Station
from console.disk import set_aside
from console.journal.database import JournalError
from console.journal.events import Event
from console.policy.approval import APPROVAL, checksum, judge
from console.policy.ledger import LEDGER, Ledger
from console.policy.pack import LARGEST_PACK, unpack
from console.policy.problems import BundleError
from console.policy.records import parse_record
from console.policy.schema import Key, Label
from console.policy.shelf import shelf_id
from console.stored import ExtensibleModel

_SENT = Path("the policy file sent with it")


class _Deed(ExtensibleModel):
    """A rollback's event, or an amendment's."""

    format: Literal[1]
    id: Key
    name: Label
    by: Label
    unsigned: bool = False


def take_arrivals(station: Station) -> News:
    try:
        known = {each.token for each in _ledger(station).installs}
    except JournalError:
        raise
    except ConsoleError:
        return News()  # The shelf's own fault says so.
    undone = tokens(station, ROLLBACK)
    fresh = [
        _event(station, INSTALL + token) for token in tokens(station, INSTALL) - known - undone
    ]
    # By kind, since only the last word on the policy, or on the crisis plan, still matters.
    refused: dict[str, tuple[Event, Installed | None, str]] = {}
    for event in sorted(fresh, key=lambda event: event.clock):
        data = None
        try:
            data = read_install(event)
            _install(station, event, data)
        except JournalError:
            raise
        except (ConsoleError, ValidationError) as error:
            title = f"{data.name}, version {data.version}" if data else "a policy"
            words = f"Desk {event.desk} installed {title}, which is NOT in force here. {error}"
            refused[data.kind if data else "policy"] = (event, data, words)
    faults = list(_roll_back(station, undone))
    notices = list(_unsigned_amendments(station))
    standing = station.shelf.ledger().standing()
    known_here = journaled(station) if refused else {}
    for kind, (event, data, words) in refused.items():
        token = event.subject.removeprefix(INSTALL)
        later = (known_here.get(each.token) for each in standing if each.kind == kind)
        if not any(each and token in each.data.seen for each in later):
            (faults if not data or data.signed else notices).append(words)
    return News(tuple(faults), tuple(notices), find_rivals(station))


def _ledger(station: Station) -> Ledger:
    """A damaged one is kept, and made anew from the journal."""
    try:
        return station.shelf.ledger()
    except BundleError as damage:
        with station.journal.writing():
            try:
                set_aside(station.shelf.installed / LEDGER, station.now())
            except OSError as error:
                raise damage from error
        return Ledger()


def _install(station: Station, event: Event, data: Installed) -> None:
    files = None
    if event.origin != station.journal.mark().origin:
        files = _carried(data)
        approval = judge(files, station.shelf.keys().values())
        if approval and approval.verdict == "untrusted":
            raise ConsoleError(
                f"This desk does not trust the key that signed it ({approval.by}, "
                f"{approval.fingerprint}). Trust that key under Policies, and it follows."
            )
        bundle = installs.vet(station, _SENT, files)
        # Only what was signed is believed.
        data = data.replace(
            id=shelf_id(bundle),
            kind=bundle.kind,
            name=bundle.name,
            version=bundle.version,
            files=checksum(files)[:16],
            effective=max(filter(None, (data.effective, bundle.effective)), default=None),
        )
    with station.journal.writing():
        if files:
            installs.shelve(station, data.id, files)
        installs.enter(station, event, data)


def _carried(data: Installed) -> dict[str, bytes]:
    if data.signed and not data.pack:
        raise ConsoleError("It is too large to travel between desks: install it here too.")
    try:
        packed = zlib.decompressobj().decompress(base64.b64decode(data.pack), LARGEST_PACK)
    except (ValueError, zlib.error) as error:
        raise ConsoleError("The policy file sent with it is damaged.") from error
    files = unpack(packed, _SENT) if data.pack else {}
    if APPROVAL not in files:
        raise ConsoleError("Only a signed policy travels between desks.")
    return files


def _roll_back(station: Station, undone: set[str]) -> Iterator[str]:
    for install in reversed(station.shelf.ledger().standing()):
        if install.token in undone:
            event = _event(station, ROLLBACK + install.token)
            try:
                by = parse_record(event.body, _Deed, "a rollback", Path("Its entry")).by
                installs.vet_rollback(station, install)
                with station.journal.writing():
                    installs.strike(station, install, by)
            except JournalError:
                raise
            except ConsoleError as error:
                yield f"Desk {event.desk} rolled a policy back, and this desk did NOT. {error}"


def _unsigned_amendments(station: Station) -> Iterator[str]:
    """They stay at their own desk, so two desks answer differently until they are signed."""
    ours, standing = station.journal.mark().origin, station.shelf.ledger().standing()
    for name in sorted(tokens(station, AMENDED)):
        event = _event(station, AMENDED + name)
        try:
            deed = parse_record(event.body, _Deed, "an amendment", Path("Its entry"))
        except ConsoleError:
            continue
        signed_since = any(each.id == deed.id and each.clock > event.clock for each in standing)
        if deed.unsigned and event.origin != ours and not signed_since:
            yield (
                f"Desk {event.desk} amended {deed.name}. "
                "The change reaches this desk once it is signed and installed."
            )


def _event(station: Station, subject: str) -> Event:
    return station.journal.heads(subject)[-1]
