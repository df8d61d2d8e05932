"""Listing every bundle that an EMS officer can work on at this desk, with its stage."""

import shutil
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from datetime import date
from pathlib import Path
from typing import Literal, NamedTuple

from console.core.bundle import Bundle
from console.core.errors import ConsoleError
from console.desk.home import Home
from console.desk.policies.context import PolicyContext
from console.disk import remove_file
from console.policy.bundle_store import CRISIS_PLAN, GUIDANCE, store_id
from console.policy.policy_file import SUFFIX
from console.shipped import POLICIES

Stage = Literal["force", "due", "draft", "file", "unused"]
_STAGE_ORDER: tuple[Stage, ...] = ("force", "due", "draft", "file", "unused")


class CatalogEntry(NamedTuple):
    """One bundle in the list. One that was refused has an error, and usually no `bundle`."""

    name: str  # an ID or a path, as `BundleStore.load` takes it
    stage: Stage
    bundle: Bundle | None
    error: ConsoleError | None = None
    due: date | None = None

    @property
    def title(self) -> str:
        return self.bundle.name if self.bundle else Path(self.name).name

    @property
    def installable(self) -> bool:
        return self.bundle is not None and self.stage not in ("force", "due")

    @property
    def label(self) -> str:
        return f"{self.title} ({self.stage_words.lower()})"

    @property
    def stage_words(self) -> str:
        """A few words that tell this entry from others of the same title."""
        if (bundle := self.bundle) is None:
            return "Refused"
        kind = "crisis plan" if bundle.kind == "crisis" else "policy"
        signed = bundle.approval and bundle.approval.verdict != "void"
        # The generic policy has the crisis plan's title, being that plan's Standard column.
        reference = "Generic policy" if self.name == GUIDANCE else "Reference copy"
        return {
            "force": f"{kind.capitalize()} in force",
            "due": f"Installed, for {self.due}",
            "draft": f"{'Signed' if signed else 'Draft'} {kind}",
            "file": f"{'Signed file' if signed else 'File'}, {kind}",
            "unused": reference if bundle.shipped else "Not in use",
        }[self.stage]


def catalog(context: PolicyContext, opened: Iterable[Path] = ()) -> list[CatalogEntry]:
    """Read every bundle afresh. A draft is left out once a later stage has the same rules."""
    context.bundle_store.forget()
    used = (context.settings_store.latest().policy, CRISIS_PLAN)
    names = dict.fromkeys(filter(None, (*used, *context.bundle_store.folders())))
    entries = [_entry(context, name, "force" if name in used else "unused") for name in names]
    entries += _scheduled(context)
    entries += [_entry(context, str(file), "file") for file in opened if str(file) not in names]
    for place in _drafts(context.home.drafts):
        draft = _entry(context, str(place), "draft")
        if not any(
            draft.name == entry.name or _superseded(context, draft, entry) for entry in entries
        ):
            entries.append(draft)
    return sorted(
        entries, key=lambda entry: (_STAGE_ORDER.index(entry.stage), entry.name == GUIDANCE)
    )


def comparable_bundles(
    context: PolicyContext,
    entry: CatalogEntry,
    entries: Iterable[CatalogEntry],
    other_choices: Mapping[str, str],
) -> dict[str, str]:
    """Return the names and labels of what `entry` can be compared with, the likeliest first.

    `other_choices` are those that need no second bundle.
    """
    if (bundle := entry.bundle) is None:
        return {}
    bundle_store, found = context.bundle_store, {}
    others = [
        other
        for other in entries
        if other.bundle and other.bundle.kind == bundle.kind and other is not entry
    ]
    if bundle.amended_here:
        found[str(bundle_store.locate(entry.name))] = (
            f"{bundle.name}, without this desk's amendments"
        )
    found |= {other.name: other.label for other in others if other.stage == "force"}
    with suppress(ConsoleError):
        for install in reversed(bundle_store.installs_of(store_id(bundle))[:-1]):
            found[str(bundle_store.version_folder(install))] = f"{install.title} (replaced)"
    found |= {**other_choices, **{other.name: other.label for other in others}}
    if bundle.kind == "crisis" and not bundle.shipped:
        # A center's own plan hides the shipped one, which is still one to measure it by.
        found[str(POLICIES / CRISIS_PLAN)] = "The crisis template that came with the console"
    return found


def signed_draft(home: Home, bundle: Bundle) -> Path:
    """Return the file where a bundle signed in the window waits to be installed."""
    return home.drafts / f"{bundle.id}{SUFFIX}"


def discard(entry: CatalogEntry) -> None:
    """Delete a draft's folder or file."""
    place = Path(entry.name)
    if place.is_symlink() or not place.is_dir():
        remove_file(place)
        return
    try:
        shutil.rmtree(place)
    except OSError as error:
        raise ConsoleError(f"{place} cannot be removed: {error.strerror}.") from error


def _entry(context: PolicyContext, name: str, stage: Stage) -> CatalogEntry:
    try:
        return CatalogEntry(name, stage, context.bundle_store.load(name))
    except ConsoleError as error:
        with suppress(ConsoleError):
            # Only the desk's amendments are at fault, and they must stay reachable to be fixed.
            stored = context.bundle_store.stored(name)
            return CatalogEntry(name, stage, stored.amended(stored.packed), error)
        return CatalogEntry(name, stage, None, error)


def _scheduled(context: PolicyContext) -> Iterator[CatalogEntry]:
    """Yield the installs whose effective date has not come."""
    bundle_store = context.bundle_store
    with suppress(ConsoleError):
        for install in bundle_store.install_history().standing():
            if not install.due(bundle_store.today()):
                entry = _entry(context, str(bundle_store.version_folder(install)), "due")
                yield entry._replace(due=install.effective)


def _drafts(folder: Path) -> Iterator[Path]:
    """Yield the drafts, with signed files before the folders that they were made from."""
    with suppress(OSError):
        places = sorted(place for place in folder.iterdir() if not place.name.startswith("."))
        yield from (place for place in places if place.suffix == SUFFIX)
        yield from (place for place in places if place.is_dir())


def _superseded(context: PolicyContext, draft: CatalogEntry, other: CatalogEntry) -> bool:
    """Return whether `other` is a later stage of the draft, with the same rules and approval."""
    if not (draft.bundle and other.bundle) or other.stage in ("file", "unused"):
        return False
    stored = context.bundle_store.stored(other.name)
    same = stored.amended(stored.packed).digest == draft.bundle.digest
    return same and draft.bundle.approval in (None, other.bundle.approval)
