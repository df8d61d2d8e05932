"""The checks that `doctor` runs. None of them changes anything."""

import os
import shlex
import shutil
import sys
import tempfile
from collections.abc import Iterator
from contextlib import suppress
from datetime import date, datetime, timedelta
from importlib.util import find_spec
from typing import Final, Literal, NamedTuple

from console.center.health import check_link
from console.core import standing
from console.core.errors import ConsoleError
from console.core.text import one_line
from console.desk.automatic_backups import backup_failures, last_backup_time
from console.desk.center_membership import membership_file
from console.desk.desk import Desk
from console.desk.home import Home
from console.desk.journal_losses import describe_losses
from console.desk.settings import load_settings, site_settings
from console.journal.bodies import read_stamp
from console.journal.database import JournalDamagedError, JournalError
from console.journal.store import Journal
from console.journal.verify import check_journal
from console.places.importing.formats import how_to_get_gis
from console.places.importing.replacing import checked
from console.places.place_file import PlaceFile, PlacesError
from console.places.schema import KINDS
from console.policy.bundle_store import BundleStore
from console.policy.check import check_bundle
from console.policy.keys import PUBLIC_SUFFIX, read_public
from console.policy.problems import BundleError
from console.policy.site_folder import find_site
from console.privacy.folders import is_private

LEAST_FREE_BYTES: Final = 200_000_000
_PROBE_BYTES: Final = 64 * 1024
_CLOCK_SLACK: Final = timedelta(minutes=2)
_LAST_EVENTS: Final = 50
_MOST_LOSSES: Final = 3
# The console is not this old, so an earlier date is a clock that lost its battery.
_EARLIEST: Final = date(2026, 1, 1)

_SET_CLOCK: Final = "Set the date, time and zone, from the center's time server if it has one."
_REPAIR: Final = (
    "Run `dispatch-console journal repair`, and `journal restore BACKUP` if you have a backup. "
    "Then confirm the mode in the window (F5 to F8)."
)


class CheckResult(NamedTuple):
    """What one check found about a part of the desk, and how to fix it."""

    part: str
    verdict: Literal["ok", "note", "fault"]
    text: str
    remedy: str = ""


def run_checks(desk: Desk) -> list[CheckResult]:
    return [
        *_check_settings(desk),
        *_check_site_folder(),
        *_check_policies(desk),
        *_check_keys(desk.bundle_store),
        *_check_places(desk),
        *_check_journal(desk),
        *_check_backups(desk.home),
        *_check_disk(desk.home),
        *_check_privacy(desk.home),
        *_check_clock(desk.journal, desk.now()),
        *_check_link(desk.home),
    ]


def _check_settings(desk: Desk) -> Iterator[CheckResult]:
    if fault := load_settings(desk.home)[1]:
        remedy = "Correct the file that is named. The desk's own is written anew by saving in F9."
        yield CheckResult("settings", "fault", fault, remedy)
    for other in desk.problems.faults:
        if other not in (fault, desk.places.fault) and other not in desk.mode.faults:
            remedy = "Fix or install again what is named, or choose the policy and facts with F9."
            yield CheckResult("settings", "fault", other, remedy)
    if desk.policy.book:
        policy = desk.policy.book.policy
        text = f"Desk {desk.name} follows {policy.name} ({standing.approval(policy)})."
        yield CheckResult("settings", "ok", text)
    elif not desk.settings.policy:
        remedy = "Open the window, or run `dispatch-console open --policy ID`."
        yield CheckResult("settings", "note", "This desk has no policy yet.", remedy)


def _check_site_folder() -> Iterator[CheckResult]:
    """Report mistakes in the site folder that the console would otherwise ignore silently."""
    site = find_site()
    if site and os.environ.get("DISPATCH_CONSOLE_SITE") and not os.path.isdir(site):  # noqa: PTH112
        remedy = "Make the folder, or correct DISPATCH_CONSOLE_SITE."
        yield CheckResult("settings", "fault", f"There is no site folder {site}.", remedy)
    with suppress(ConsoleError):  # The settings' own check reports this.
        if unknown := sorted(site_settings().model_extra or ()):
            text = f"The site's settings in {site} have unknown keys: {', '.join(unknown)}."
            remedy = "Correct the spelling. The keys are listed in docs/installing.md."
            yield CheckResult("settings", "fault", one_line(text)[:400], remedy)


def _check_keys(store: BundleStore) -> Iterator[CheckResult]:
    for keyring in store.keyrings:
        with suppress(OSError):
            for file in sorted(keyring.glob(f"*{PUBLIC_SUFFIX}")):
                try:
                    read_public(file)
                except ConsoleError as error:
                    remedy = "Copy the approver's public key there again, or remove the file."
                    yield CheckResult("policies", "fault", str(error), remedy)


def _check_policies(desk: Desk) -> Iterator[CheckResult]:
    active, passed = desk.settings.policy, 0
    names = dict.fromkeys(
        [*desk.bundle_store.folders(), *([active] if active and desk.policy.book else [])]
    )
    for name in names:
        try:
            report = check_bundle(desk.bundle_store, name, desk.now().date())
            if report.errors:
                raise BundleError(report.errors)
        except ConsoleError as error:
            remedy = "Correct what is named, install the policy again, or remove it."
            yield CheckResult("policies", "fault", f"{name}: {error}", remedy)
            continue
        passed += 1
        if name == active or report.bundle.kind == "crisis":
            for warning in standing.date_warnings(report.bundle, desk.now().date()):
                yield CheckResult(
                    "policies", "note", warning, "Ask your EMS agency which is current."
                )
    if passed:
        yield CheckResult("policies", "ok", f"{passed} load and pass their worked examples.")


def _check_places(desk: Desk) -> Iterator[CheckResult]:
    try:
        if not os.path.lexists(desk.home.places):
            yield CheckResult("places", "ok", "None are imported, so no closest unit is proposed.")
        else:
            yield _check_places_file(checked(desk.home.places))
    except PlacesError as error:
        remedy = "Import the center's files again, or take the places file of another desk."
        yield CheckResult("places", "fault", str(error), remedy)
    if all(map(find_spec, ("pyogrio", "pyproj", "shapely"))):
        yield CheckResult("places", "ok", "The extra “gis” is present, so GIS files can be read.")
    else:
        text = "The extra “gis” is missing, so only CSV, spreadsheets and GeoJSON can be imported."
        yield CheckResult("places", "note", text, how_to_get_gis())


def _check_places_file(places: PlaceFile) -> CheckResult:
    if places.made_up:
        text = "This desk uses the made-up town, whose addresses and stations are not real."
        return CheckResult("places", "note", text, "Remove it in the Places panel (Ctrl+I).")
    kinds = [kind for kind in KINDS if any(source.kind == kind for source in places.sources)]
    text = f"Set {places.id} of {places.made:%Y-%m-%d} is whole, and has: {', '.join(kinds)}."
    return CheckResult("places", "ok", text)


def _check_journal(desk: Desk) -> Iterator[CheckResult]:
    try:
        report = check_journal(desk.journal)
        lost = [] if report.faults else describe_losses(desk.journal, report, _MOST_LOSSES)
    except JournalDamagedError as error:
        yield CheckResult("journal", "fault", str(error), _REPAIR)
    except JournalError as error:
        remedy = "See to that cause, and leave the file as it is."
        yield CheckResult("journal", "fault", str(error), remedy)
    else:
        if faults := report.faults or desk.mode.faults:
            yield CheckResult("journal", "fault", "\n".join(faults), _REPAIR)
        elif lost:
            text = "\n".join(
                [f"It is sound, but has known gaps. Events: {report.events:,}.", *lost]
            )
            remedy = (
                "If you have a backup from then, run `dispatch-console journal restore BACKUP`."
            )
            yield CheckResult("journal", "note", text, remedy)
        else:
            yield CheckResult("journal", "ok", f"It is whole. Events: {report.events:,}.")


def _check_backups(home: Home) -> Iterator[CheckResult]:
    if failures := backup_failures(home):
        remedy = "See to that cause. The desk keeps trying while it runs."
        yield CheckResult("backups", "note", "\n".join(failures), remedy)
    elif last := last_backup_time(home):
        yield CheckResult("backups", "ok", f"The last was made at {last:%Y-%m-%d %H:%M}.")


def _check_disk(home: Home) -> Iterator[CheckResult]:
    # A new desk has no folder yet, and will make it in the nearest one that exists.
    folder = next(filter(os.path.lexists, (home.folder, *home.folder.parents)), home.folder)
    try:
        free = shutil.disk_usage(folder).free
        with tempfile.TemporaryFile(dir=folder, buffering=0) as probe:
            probe.write(bytes(_PROBE_BYTES))
            os.fsync(probe.fileno())
    except OSError as error:
        remedy = (
            "Free some room and let this account write there, or name another folder in "
            "DISPATCH_CONSOLE_HOME."
        )
        yield CheckResult("disk", "fault", f"{folder} cannot be written: {error.strerror}.", remedy)
        return
    journal = home.journal
    try:
        journal.open("r+b").close()
    except FileNotFoundError:
        pass
    except OSError as error:
        remedy = "Let this account write to that file. Until then no call or mode can be saved."
        yield CheckResult(
            "disk", "fault", f"{journal} cannot be written: {error.strerror}.", remedy
        )
        return
    space = f"{free / 1e9:,.1f} GB" if free >= 1e9 else f"{free / 1e6:.0f} MB"
    if free < LEAST_FREE_BYTES:
        remedy = (
            f"Free at least {LEAST_FREE_BYTES // 10**6} MB. On a full disk no call can be saved."
        )
        yield CheckResult("disk", "fault", f"Only {space} is free in {folder}.", remedy)
    else:
        yield CheckResult("disk", "ok", f"It can be written, and has {space} free.")


def _check_privacy(home: Home) -> Iterator[CheckResult]:
    """Say if others can use the folder. It is only a note, since a site may share a desk."""
    contents = (home.journal, home.draft, home.places, membership_file(home))
    with suppress(OSError):  # A new desk has no folder, and the disk's check reports the rest.
        if home.folder.is_dir() and not is_private(home.folder, contents):
            text = (
                "The desk's folder is not private: other accounts can read or change its files, "
                "which hold patients' addresses."
            )
            how = f"run: chmod go= {shlex.quote(str(home.folder))}"
            if sys.platform == "win32":
                how = (
                    "remove the others under the folder's Properties, Security. A USB stick may "
                    "have no permissions, so encrypt it."
                )
            yield CheckResult("privacy", "note", text, f"Unless it is shared on purpose, {how}")


def _check_clock(journal: Journal, now: datetime) -> Iterator[CheckResult]:
    shown = f"It shows {now:%Y-%m-%d %H:%M} (UTC{now:%z})"
    typed, typed_by = max(_last_entries(journal), default=(now, ""))
    if now.date() < _EARLIEST:
        yield CheckResult("clock", "fault", f"{shown}, which is long past.", _SET_CLOCK)
    elif typed > now + _CLOCK_SLACK:
        text = (
            f"{shown}, yet desk {typed_by} made an entry at {typed.astimezone():%Y-%m-%d %H:%M}. "
            "This clock is slow, or that one was fast."
        )
        yield CheckResult("clock", "fault", text, _SET_CLOCK)
    else:
        yield CheckResult("clock", "ok", f"{shown}. Compare that with the room's clock.")


def _last_entries(journal: Journal) -> list[tuple[datetime, str]]:
    """Return when, and at which desk, the journal's most recent events were typed."""
    try:
        mark = journal.mark()
        subjects = journal.changed_since(mark._replace(row=mark.row - _LAST_EVENTS))
        events = [event for subject in subjects for event in journal.heads(subject)]
        return [(read_stamp(event.typed), event.desk) for event in events]
    except (JournalError, ValueError):
        # The journal's own check reports a damaged row.
        return []


def _check_link(home: Home) -> Iterator[CheckResult]:
    try:
        works, text = check_link(home)
    except ConsoleError as error:
        works, text = False, str(error)
    remedy = (
        "Check that the center's server is running and that this machine can reach it. If it "
        "refuses this desk, join again with a new join file. The desk works alone meanwhile."
    )
    yield CheckResult("link", "ok", text) if works else CheckResult("link", "fault", text, remedy)
