"""Every bundle that an EMS officer may work on at this desk, and where each stands."""

import shutil
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from datetime import date
from pathlib import Path
from typing import Literal, NamedTuple

from console.core.bundle import Bundle
from console.core.errors import ConsoleError
from console.desk.station import Station
from console.disk import remove_file
from console.policy.pack import SUFFIX
from console.policy.shelf import CRISIS_PLAN, GUIDANCE, shelf_id
from console.shipped import POLICIES

Place = Literal["force", "due", "draft", "file", "shelf"]
_ORDER: tuple[Place, ...] = ("force", "due", "draft", "file", "shelf")


class Entry(NamedTuple):
    name: str  # as the shelf takes it: an ID or a path
    place: Place
    bundle: Bundle | None
    error: ConsoleError | None = None
    due: date | None = None

    @property
    def title(self) -> str:
        return self.bundle.name if self.bundle else Path(self.name).name

    @property
    def label(self) -> str:
        return f"{self.title} ({self.stage.lower()})"

    @property
    def stage(self) -> str:
        """A few words that tell it from its neighbors."""
        if (bundle := self.bundle) is None:
            return "Refused"
        kind = "crisis plan" if bundle.kind == "crisis" else "policy"
        signed = bundle.approval and bundle.approval.verdict != "void"
        # It bears the name of the crisis plan, whose Standard column it is.
        reference = "Generic policy" if self.name == GUIDANCE else "Reference copy"
        return {
            "force": f"{kind.capitalize()} in force",
            "due": f"Installed, for {self.due}",
            "draft": f"{'Signed' if signed else 'Draft'} {kind}",
            "file": f"{'Signed file' if signed else 'File'}, {kind}",
            "shelf": reference if bundle.shipped else "Not in use",
        }[self.place]


def catalog(station: Station, opened: Iterable[Path] = ()) -> list[Entry]:
    """Read afresh. A draft is left out once a later stage of it holds the same rules."""
    station.shelf.forget()
    used = (station.chosen().policy, CRISIS_PLAN)
    names = dict.fromkeys(filter(None, (*used, *station.shelf.folders())))
    entries = [_entry(station, name, "force" if name in used else "shelf") for name in names]
    entries += _waiting(station)
    entries += [_entry(station, str(file), "file") for file in opened if str(file) not in names]
    for place in _drafts(station.home.drafts):
        draft = _entry(station, str(place), "draft")
        if not any(draft.name == each.name or _outgrown(station, draft, each) for each in entries):
            entries.append(draft)
    return sorted(entries, key=lambda each: (_ORDER.index(each.place), each.name == GUIDANCE))


def rivals(
    station: Station, entry: Entry, entries: Iterable[Entry], alone: Mapping[str, str]
) -> dict[str, str]:
    """What `entry` can be compared with, each name with its words. The likeliest is first.

    `alone` are the choices that need no second bundle.
    """
    if (bundle := entry.bundle) is None:
        return {}
    shelf, found = station.shelf, {}
    others = [x for x in entries if x.bundle and x.bundle.kind == bundle.kind and x is not entry]
    if bundle.amended_here:
        found[str(shelf.locate(entry.name))] = f"{bundle.name}, without this desk's amendments"
    found |= {each.name: each.label for each in others if each.place == "force"}
    with suppress(ConsoleError):
        for install in reversed(shelf.installs_of(shelf_id(bundle))[:-1]):
            found[str(shelf.version_folder(install))] = f"{install.title} (replaced)"
    found |= {**alone, **{each.name: each.label for each in others}}
    if bundle.kind == "crisis" and not bundle.shipped:
        # A center's own plan hides the shipped one, which is still one to measure it by.
        found[str(POLICIES / CRISIS_PLAN)] = "The crisis template that came with the console"
    return found


def signed_draft(station: Station, bundle: Bundle) -> Path:
    """Where a bundle that was signed in the window waits to be installed."""
    return station.home.drafts / f"{bundle.id}{SUFFIX}"


def discard(entry: Entry) -> None:
    place = Path(entry.name)
    if place.is_symlink() or not place.is_dir():
        remove_file(place)
        return
    try:
        shutil.rmtree(place)
    except OSError as error:
        raise ConsoleError(f"{place} cannot be removed: {error.strerror}.") from error


def _entry(station: Station, name: str, place: Place) -> Entry:
    try:
        return Entry(name, place, station.shelf.load(name))
    except ConsoleError as error:
        with suppress(ConsoleError):
            # Only the desk's amendments are at fault, and they must stay within reach to be mended.
            stored = station.shelf.stored(name)
            return Entry(name, place, stored.amended(stored.packed), error)
        return Entry(name, place, None, error)


def _waiting(station: Station) -> Iterator[Entry]:
    shelf = station.shelf
    with suppress(ConsoleError):
        for each in shelf.ledger().standing():
            if not each.due(shelf.today()):
                entry = _entry(station, str(shelf.version_folder(each)), "due")
                yield entry._replace(due=each.effective)


def _drafts(folder: Path) -> Iterator[Path]:
    """Signed files come before the folders that they were made from."""
    with suppress(OSError):
        places = sorted(each for each in folder.iterdir() if not each.name.startswith("."))
        yield from (each for each in places if each.suffix == SUFFIX)
        yield from (each for each in places if each.is_dir())


def _outgrown(station: Station, draft: Entry, other: Entry) -> bool:
    if not (draft.bundle and other.bundle) or other.place in ("file", "shelf"):
        return False
    stored = station.shelf.stored(other.name)
    same = stored.amended(stored.packed).digest == draft.bundle.digest
    return same and draft.bundle.approval in (None, other.bundle.approval)
