"""Installing a bundle, and rolling an install back. The journal's event is what commits either."""

import base64
import os
import shutil
import zlib
from collections.abc import Mapping
from contextlib import suppress
from datetime import date
from pathlib import Path
from typing import Final, NamedTuple

from console.core.bundle import Bundle
from console.core.errors import ConsoleError
from console.desk.policies.record import INSTALL, ROLLBACK, note
from console.desk.policies.rivals import Installed, journaled, succession
from console.desk.settings import site_settings
from console.desk.station import Station
from console.disk import set_aside, unwritable, write_file
from console.journal.events import Event
from console.policy.approval import Files, checksum
from console.policy.assemble import fitting, require_approval
from console.policy.check import failing_examples
from console.policy.keys import person
from console.policy.ledger import LEDGER, Install, Ledger
from console.policy.pack import pack, read_files
from console.policy.problems import BundleError
from console.policy.shelf import CRISIS_PLAN, shelf_id

LARGEST_CARRIED: Final = 400 * 1024


class Receipt(NamedTuple):
    install: Install
    words: str


def install(station: Station, name: str, by: str, effective: date | None = None) -> Receipt:
    """Put a bundle in force, from the later of its own effective date and the one given."""
    by, shelf = person(by, "the name of who installs it"), station.shelf
    station.watch.catch_up(station)
    place = shelf.locate(name)
    files = read_files(place)
    bundle = vet(station, place, files)
    effective = max(filter(None, (effective, bundle.effective)), default=None)
    carried = base64.b64encode(zlib.compress(pack(files), 9)).decode() if bundle.approval else ""
    replaces_policy = bundle.kind == "policy" and shelf.holds(bundle.id)
    data = {
        "id": shelf_id(bundle),
        "kind": bundle.kind,
        "name": bundle.name,
        "version": bundle.version,
        "files": checksum(files)[:16],
        "effective": effective and str(effective),
        "by": by,
        "before": station.chosen().policy or (bundle.id if replaces_policy else None),
        "signed": bundle.approval is not None,
        "approved_by": bundle.approval and bundle.approval.by,
        "pack": carried if len(carried) <= LARGEST_CARRIED else "",
    }
    with station.journal.writing():
        ledger = shelf.ledger()
        shelve(station, shelf_id(bundle), files)
        if same := _standing_already(station, ledger, bundle, files, effective):
            # Written again, so that a running console reads the files that were just mended.
            write_file(shelf.installed / LEDGER, ledger.text)
            return Receipt(same, f"{same.title} is installed already.")
        subject = _note_install(station, data, effective)
    made = _enter_own(station, subject)
    start = "is in force" if made.due(shelf.today()) else f"takes effect on {made.effective}"
    words = f"{made.title} is installed, and {start}."
    if len(carried) > LARGEST_CARRIED:
        words += " It is too large to travel between linked desks: install it at each."
    return Receipt(made, words)


def confirm(station: Station, chosen: Install, by: str) -> None:
    """Settle a clash by installing one side again, now that its rivals are known."""
    with station.journal.writing():
        data = journaled(station)[chosen.token].event.data
        data |= {"keeps": chosen.token, "by": by, "before": station.chosen().policy}
        # The ledger has these from the signed files, and the event only from another desk.
        data |= {key: getattr(chosen, key) for key in ("id", "kind", "name", "version", "files")}
        subject = _note_install(station, data, chosen.effective)
    _enter_own(station, subject)
    station.watch.catch_up(station)


def roll_back(station: Station, by: str, name: str | None = None) -> Receipt:
    """Undo the last install, or the last of one ID, whether or not its date has come."""
    by = person(by, "the name of who rolls it back")
    station.watch.catch_up(station)
    with station.journal.writing():
        last = last_install(station, name)
        vet_rollback(station, last)
        data = {"by": by, "id": last.id, "name": last.name, "version": last.version}
        note(station, ROLLBACK + last.token, "policy.rolled_back", data)
    with station.journal.writing():
        strike(station, last, by)
    return Receipt(last, f"{last.title} is rolled back.")


def last_install(station: Station, name: str | None = None) -> Install:
    for each in reversed(station.shelf.ledger().standing()):
        if name is None or each.id == name.lower():
            return each
    raise ConsoleError(f"There is no install{f' of {name[:64]}' if name else ''} to roll back.")


def history(station: Station) -> list[tuple[Install, tuple[str, str, str, str]]]:
    """The latest first, each with its time, its title, who installed it, and its standing."""
    ledger, today = station.shelf.ledger(), station.shelf.today()
    current = {each.id: each for each in ledger.in_force(today)}
    used = (station.chosen().policy, CRISIS_PLAN)
    rows = []
    for each in reversed(ledger.installs):
        if each.undone_by:
            state = f"rolled back by {each.undone_by}"
        elif not each.due(today):
            state = f"takes effect on {each.effective}"
        else:
            state = "in force" if current[each.id] is each and each.id in used else "replaced"
        at = each.at[:16].replace("T", " ")
        rows.append((each, (at, each.title, f"{each.by}, desk {each.desk}", state)))
    return rows


def vet(station: Station, place: Path, files: Files) -> Bundle:
    """The bundle in `files`, if this desk may put it in force."""
    stored = station.shelf.read(place, files)
    bundle = stored.amended(stored.packed)
    if bundle.approval and bundle.approval.verdict == "void":
        raise ConsoleError(f"{place} was changed after it was signed, so its approval is void.")
    # Site settings that cannot be read may be the ones that require approval, so they raise here.
    if site_settings().approved_only or station.chosen().approved_only:
        require_approval(bundle)
    if bundle.kind == "policy" and bundle.id == CRISIS_PLAN:
        raise ConsoleError(f"The ID '{CRISIS_PLAN}' belongs to the crisis plan. Choose another.")
    if errors := failing_examples(station.shelf, stored.base, place, files)[1]:
        raise BundleError(errors)
    book = station.book
    if book and bundle.kind == "crisis":
        fitting(bundle, book.policy)
    elif book and book.crisis:
        fitting(book.crisis, bundle)
    return bundle


def vet_rollback(station: Station, last: Install) -> None:
    """It must not leave the desk with nothing to answer from."""
    shelf, settings = station.shelf, station.chosen()
    after = shelf.ledger().adding(last.replace(undone_by="someone"))
    policy = after.follow(settings.policy, settings.followed, shelf.today())[0]
    wanted = CRISIS_PLAN if last.kind == "crisis" else policy
    if not last.due(shelf.today()) or (last.kind == "policy" and settings.policy != last.id):
        return
    try:
        place = shelf.folders(after).get(wanted or "")
        if wanted is None or (place is None and shelf.holds(wanted)):
            raise ConsoleError("This desk had no policy before it. Install another instead.")
        earlier = shelf.read(place or shelf.locate(wanted)).base
        if settings.approved_only:
            require_approval(earlier)
    except ConsoleError as error:
        raise ConsoleError(f"{last.title} cannot be rolled back. {error}") from error


def shelve(station: Station, name: str, files: Files) -> None:
    """Put a version's folder in place, whole. Nothing reads it until the ledger names it."""
    folder = station.shelf.installed / name / checksum(files)[:16]
    with suppress(ConsoleError):
        if read_files(folder) == files:
            return
    draft = folder.with_name(f".{folder.name}.{os.getpid()}")
    try:
        for file, content in files.items():
            write_file(draft / file, content)
        if os.path.lexists(folder):
            set_aside(folder, station.now())
        draft.rename(folder)
    except OSError as error:
        raise unwritable(folder, error) from error
    finally:
        shutil.rmtree(draft, ignore_errors=True)


def enter(station: Station, event: Event, data: Installed) -> Install:
    """Add a journaled install to the ledger. The caller holds the journal, which is the lock."""
    shelf, token = station.shelf, event.subject.removeprefix(INSTALL)
    for known in shelf.ledger().installs:
        if known.token == token:
            return known
    ours = event.origin == station.journal.mark().origin
    made = Install.model_validate(
        {key: getattr(data, key) for key in ("id", "kind", "name", "version", "files", "effective")}
        | {"token": token, "by": data.by, "desk": event.desk, "at": event.happened}
        | {"clock": event.clock, "rank": data.place}
        | {"before": data.before if ours else station.chosen().policy or data.before}
    )
    write_file(shelf.installed / LEDGER, shelf.ledger().adding(made).text)
    return made


def strike(station: Station, undone: Install, by: str) -> None:
    ledger = station.shelf.ledger().adding(undone.replace(undone_by=by))
    write_file(station.shelf.installed / LEDGER, ledger.text)


def _note_install(station: Station, data: Mapping[str, object], effective: date | None) -> str:
    subject = INSTALL + os.urandom(8).hex()
    note(station, subject, "policy.installed", {**data, **succession(station, effective)})
    return subject


def _enter_own(station: Station, subject: str) -> Install:
    with station.journal.writing():
        (event,) = station.journal.heads(subject)
        return enter(station, event, Installed.model_validate(event.data))


def _standing_already(
    station: Station, ledger: Ledger, bundle: Bundle, files: Files, effective: date | None
) -> Install | None:
    if any(group[0].kind == bundle.kind for group in station.watch.news.rivals):
        return None  # Installing it again settles the clash.
    today = station.shelf.today()
    waits = effective is not None and effective > today
    if waits:
        rivals = [each for each in ledger.standing() if each.effective == effective]
    elif bundle.kind == "crisis" or station.chosen().policy == bundle.id:
        rivals = ledger.in_force(today)
    else:
        return None
    last = next((each for each in reversed(rivals) if each.id == shelf_id(bundle)), None)
    return last if last and last.files == checksum(files)[:16] else None
