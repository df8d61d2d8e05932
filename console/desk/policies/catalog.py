"""Every bundle that an EMS officer may work on at this desk, and where each stands."""

import shutil
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from datetime import date
from pathlib import Path
from typing import Literal, NamedTuple

from console.core.bundle import Bundle
from console.core.errors import ConsoleError
from console.desk.policies.context import PolicyContext
from console.disk import remove_file
from console.policy.bundle_store import CRISIS_PLAN, GUIDANCE, store_id
from console.policy.policy_file import SUFFIX
from console.shipped import POLICIES

Place = Literal["force", "due", "draft", "file", "shelf"]
_ORDER: tuple[Place, ...] = ("force", "due", "draft", "file", "shelf")


class CatalogEntry(NamedTuple):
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


def catalog(context: PolicyContext, opened: Iterable[Path] = ()) -> list[CatalogEntry]:
    """Read afresh. A draft is left out once a later stage of it holds the same rules."""
    context.bundle_store.forget()
    used = (context.settings_store.latest().policy, CRISIS_PLAN)
    names = dict.fromkeys(filter(None, (*used, *context.bundle_store.folders())))
    entries = [_entry(context, name, "force" if name in used else "shelf") for name in names]
    entries += _waiting(context)
    entries += [_entry(context, str(file), "file") for file in opened if str(file) not in names]
    for place in _drafts(context.home.drafts):
        draft = _entry(context, str(place), "draft")
        if not any(draft.name == each.name or _outgrown(context, draft, each) for each in entries):
            entries.append(draft)
    return sorted(entries, key=lambda each: (_ORDER.index(each.place), each.name == GUIDANCE))


def comparable_bundles(
    context: PolicyContext,
    entry: CatalogEntry,
    entries: Iterable[CatalogEntry],
    alone: Mapping[str, str],
) -> dict[str, str]:
    """What `entry` can be compared with, each name with its words. The likeliest is first.

    `alone` are the choices that need no second bundle.
    """
    if (bundle := entry.bundle) is None:
        return {}
    bundle_store, found = context.bundle_store, {}
    others = [x for x in entries if x.bundle and x.bundle.kind == bundle.kind and x is not entry]
    if bundle.amended_here:
        found[str(bundle_store.locate(entry.name))] = (
            f"{bundle.name}, without this desk's amendments"
        )
    found |= {each.name: each.label for each in others if each.place == "force"}
    with suppress(ConsoleError):
        for install in reversed(bundle_store.installs_of(store_id(bundle))[:-1]):
            found[str(bundle_store.version_folder(install))] = f"{install.title} (replaced)"
    found |= {**alone, **{each.name: each.label for each in others}}
    if bundle.kind == "crisis" and not bundle.shipped:
        # A center's own plan hides the shipped one, which is still one to measure it by.
        found[str(POLICIES / CRISIS_PLAN)] = "The crisis template that came with the console"
    return found


def signed_draft(context: PolicyContext, bundle: Bundle) -> Path:
    """Where a bundle that was signed in the window waits to be installed."""
    return context.home.drafts / f"{bundle.id}{SUFFIX}"


def discard(entry: CatalogEntry) -> None:
    place = Path(entry.name)
    if place.is_symlink() or not place.is_dir():
        remove_file(place)
        return
    try:
        shutil.rmtree(place)
    except OSError as error:
        raise ConsoleError(f"{place} cannot be removed: {error.strerror}.") from error


def _entry(context: PolicyContext, name: str, place: Place) -> CatalogEntry:
    try:
        return CatalogEntry(name, place, context.bundle_store.load(name))
    except ConsoleError as error:
        with suppress(ConsoleError):
            # Only the desk's amendments are at fault, and they must stay within reach to be mended.
            stored = context.bundle_store.stored(name)
            return CatalogEntry(name, place, stored.amended(stored.packed), error)
        return CatalogEntry(name, place, None, error)


def _waiting(context: PolicyContext) -> Iterator[CatalogEntry]:
    bundle_store = context.bundle_store
    with suppress(ConsoleError):
        for each in bundle_store.install_history().standing():
            if not each.due(bundle_store.today()):
                entry = _entry(context, str(bundle_store.version_folder(each)), "due")
                yield entry._replace(due=each.effective)


def _drafts(folder: Path) -> Iterator[Path]:
    """Signed files come before the folders that they were made from."""
    with suppress(OSError):
        places = sorted(each for each in folder.iterdir() if not each.name.startswith("."))
        yield from (each for each in places if each.suffix == SUFFIX)
        yield from (each for each in places if each.is_dir())


def _outgrown(context: PolicyContext, draft: CatalogEntry, other: CatalogEntry) -> bool:
    if not (draft.bundle and other.bundle) or other.place in ("file", "shelf"):
        return False
    stored = context.bundle_store.stored(other.name)
    same = stored.amended(stored.packed).digest == draft.bundle.digest
    return same and draft.bundle.approval in (None, other.bundle.approval)
