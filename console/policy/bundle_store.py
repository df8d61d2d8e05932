"""The bundles that a desk can use: those shipped, the site's, its own, and those installed."""

import os
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from datetime import date, datetime
from pathlib import Path
from typing import Final, NamedTuple

from console.core.bundle import Approval, Bundle, Kind
from console.core.errors import ConsoleError
from console.core.facts import Fact
from console.disk import user_path
from console.policy.amendments import (
    AMENDMENTS,
    Amendment,
    Amendments,
    amend,
    packed_amendments,
    read_amendments,
)
from console.policy.approval import APPROVAL, Files, judge
from console.policy.cards import load_deck
from console.policy.install_history import (
    HISTORY_FILE,
    Install,
    InstallHistory,
    read_install_history,
)
from console.policy.keys import PublicKey, keys_in
from console.policy.load import MANIFEST, RULES, load_bundle
from console.policy.policy_file import SUFFIX, as_folder, is_pack, read_files
from console.policy.problems import BundleError, refusal
from console.policy.site_folder import find_site
from console.shipped import POLICIES

CRISIS_PLAN: Final = "crisis"
GUIDANCE: Final = "generic"


class ListedBundle(NamedTuple):
    """A bundle that the store has, either loaded or with the error that refused it."""

    id: str
    folder: Path
    bundle: Bundle | None
    error: BundleError | None


class StoredBundle(NamedTuple):
    """A bundle as its files have it: the unamended `base`, and the amendments `packed` with it."""

    base: Bundle
    packed: list[Amendment]

    def amended(self, wanted: Sequence[Amendment]) -> Bundle:
        """Return the bundle with exactly these amendments applied."""
        bundle = amend(self.base, wanted, load_deck())
        return bundle if list(wanted) == self.packed else replace(bundle, amended_here=True)


def _today() -> date:
    return datetime.now().astimezone().date()


class BundleStore:
    """Finds and loads a desk's bundles by ID or by path.

    For one ID, an installed bundle comes first, then the desk's own, the site's and the shipped
    one, even if the first is broken. An ID means the bundle with this desk's amendments, and a path
    means just those files.
    """

    def __init__(self, own: Path, today: Callable[[], date] = _today) -> None:
        site = find_site()
        self.today = today
        self.installed = own.with_name("installed")
        self.trusted = own.with_name("trusted")
        self._amendments = own.with_name("amendments")
        self._roots = [site / "policies", own] if site else [own]
        self.keyrings = [site / "trusted", self.trusted] if site else [self.trusted]
        self._stored: dict[Path, StoredBundle] = {}
        self._loaded: dict[tuple[Path, str], Bundle] = {}

    def folders(self, ledger: InstallHistory | None = None) -> dict[str, Path]:
        """Return each ID's folder or policy file, by the given install history or the desk's."""
        found: dict[str, Path] = {}
        for root in (POLICIES, *self._roots):
            with suppress(OSError):
                found |= _bundles_in(root)
        try:
            in_force = (ledger or self.install_history()).in_force(self.today())
            found |= {install.id: self.version_folder(install) for install in in_force}
        except ConsoleError:
            # These folders fail to load, so an older copy never replaces an installed one.
            with suppress(OSError):
                found |= _bundles_in(self.installed)
        return dict(sorted(found.items()))

    def install_history(self) -> InstallHistory:
        return read_install_history(self.installed)

    ledger = install_history  # its name in the first release

    def version_folder(self, install: Install) -> Path:
        """Return an install's folder, which outlasts later installs. `load` takes its path."""
        return self.installed / install.id / install.files

    def keys(self) -> dict[Path, PublicKey]:
        """Return the keys that this desk trusts, by file."""
        return {file: key for folder in self.keyrings for file, key in keys_in(folder).items()}

    def watched(self) -> list[Path]:
        """Return paths of which one changes whenever an answer does, short of an edit by hand."""
        return [self.installed / HISTORY_FILE, self._amendments, *self.keyrings, *self._roots[:-1]]

    def faults(self) -> list[str]:
        """Return a sentence for each folder of policies, or install history, that is unreadable."""
        found = []
        for root in self._roots:
            try:
                _bundles_in(root)
            except OSError as error:
                # A missing folder is normal. One that exists and cannot be opened is a fault.
                if isinstance(error, PermissionError) or os.path.lexists(root):
                    found.append(
                        f"This desk's own policies in {root} cannot be read ({error.strerror}), "
                        "so only the shipped ones are in use."
                    )
        try:
            self.install_history()
        except ConsoleError as error:
            found.append(f"It is not known which policies are installed. {error}")
        return found

    def locate(self, name: str, start: Path = Path()) -> Path:
        """Return the folder or policy file of the bundle that an ID or a path names.

        A relative path begins at `start`.
        """
        folders = self.folders()
        if name.lower() in folders:
            return folders[name.lower()]
        path = start / user_path(name)
        with suppress(OSError, ValueError):
            if path.name in (MANIFEST, RULES) and path.is_file():
                return path.resolve().parent
            if name and (path.is_dir() or path.is_file()):
                return path.resolve()
        raise ConsoleError(
            f"There is no policy '{name[:200]}'. Give a bundle's folder, or one of: "
            + ", ".join(known for known in folders if known != CRISIS_PLAN)
        )

    def holds(self, name: str) -> bool:
        """Return whether `name` is the ID of one of the store's bundles."""
        return name.lower() in self.folders()

    def reference(self, name: str, start: Path = Path()) -> str:
        """Return `name` as the settings keep it: an ID, or a path that works from any folder."""
        return name.lower() if self.holds(name) else str(self.locate(name, start))

    def load(self, name: str, kind: Kind | None = None) -> Bundle:
        """Return a bundle with its amendments applied, refusing one that is not of `kind`."""
        held = self.folders().get(name.lower())
        place = held or self.locate(name)
        bundle = self._amended(name, place, name.lower() if held else "")
        if kind and bundle.kind != kind:
            cause = (
                "this is a crisis plan, which lies over a policy; choose a policy"
                if kind == "policy"
                else "this is a policy, and a crisis plan is needed here"
            )
            raise refusal(place / MANIFEST, 0, cause)
        return bundle

    def stored(self, name: str) -> StoredBundle:
        """Return a bundle as its files have it, from the cache if it was read before."""
        place = self.locate(name)
        if place not in self._stored:
            self._stored[place] = self.read(place)
        return self._stored[place]

    def read(self, place: Path, files: Files | None = None) -> StoredBundle:
        """Read the bundle at `place`, or in `files` that came from there, without the cache."""
        try:
            with as_folder(place, files) as folder:
                base, packed = load_bundle(folder, load_deck()), packed_amendments(folder)
                amend(base, packed, load_deck())
                shipped = place.parent == POLICIES
                return StoredBundle(
                    replace(base, approval=self._approval(folder), shipped=shipped), packed
                )
        except BundleError:
            raise
        except ConsoleError as error:
            raise refusal(place, 0, str(error)) from error

    def amendments(self, name: str) -> list[Amendment]:
        """Return the amendments in force: the bundle's own, as this desk has changed them."""
        packed = self.stored(name).packed
        return self.changes(name).over(packed) if self.holds(name) else packed

    def changes(self, shelf_id: str) -> Amendments:
        """Return this desk's own changes to a bundle's amendments.

        Changes that a later install includes are omitted. They reappear if it is rolled back.
        """
        file = self.amendments_file(shelf_id)
        if not os.path.lexists(file):
            return Amendments.model_construct()  # Building its validator would slow the start.
        changes = written = read_amendments(file)
        for install in self.installs_of(shelf_id):
            if install.token not in written.after:
                packed = packed_amendments(self.version_folder(install))
                changes = Amendments.between(packed, changes.over(packed))
        return changes

    def installs_of(self, shelf_id: str) -> list[Install]:
        """Return an ID's installs that are due and not rolled back. The last is in force."""
        in_force = self.install_history().in_force(self.today())
        return [install for install in in_force if install.id == shelf_id.lower()]

    def amendments_file(self, shelf_id: str) -> Path:
        return self._amendments / f"{shelf_id.lower()}.json"

    def files(self, name: str) -> dict[str, bytes]:
        """Return the files for a policy file. The desk's amendments drop any earlier approval."""
        files = read_files(self.locate(name))
        if self.load(name).amended_here:
            files.pop(APPROVAL, None)
            files[AMENDMENTS] = Amendments.between([], self.amendments(name)).text.encode()
        return files

    def everything(self) -> list[ListedBundle]:
        """Return every bundle, loaded or refused. One that is broken does not stop the others."""
        found = []
        for name, folder in self.folders().items():
            try:
                found.append(ListedBundle(name, folder, self._amended(name, folder, name), None))
            except BundleError as error:
                found.append(ListedBundle(name, folder, None, error))
        return found

    def declared_facts(self) -> dict[str, Fact]:
        """Return the facts that any of the bundles declares."""
        bundles = [listed.bundle for listed in self.everything() if listed.bundle]
        return {name: fact for bundle in bundles for name, fact in bundle.facts.items()}

    def forget(self) -> None:
        """Read bundles from disk again the next time that they are asked for."""
        self._stored.clear()
        self._loaded.clear()

    def _amended(self, name: str, place: Path, bundle_id: str) -> Bundle:
        """Return the amended bundle at `place`. `bundle_id` is empty if `name` is a path."""
        if (place, bundle_id) not in self._loaded:
            stored = self.stored(name)
            try:
                self._loaded[place, bundle_id] = stored.amended(self.amendments(name))
            except ConsoleError as error:
                raise refusal(self.amendments_file(bundle_id), 0, str(error)) from error
        return self._loaded[place, bundle_id]

    def _approval(self, folder: Path) -> Approval | None:
        if not os.path.lexists(folder / APPROVAL):
            return None
        return judge(read_files(folder), self.keys().values())


def store_id(bundle: Bundle) -> str:
    """Return the ID that a bundle has once installed. All crisis plans share one."""
    return CRISIS_PLAN if bundle.kind == "crisis" else bundle.id


def _bundles_in(root: Path) -> dict[str, Path]:
    # A broken link counts, so that it is reported and not silently skipped.
    return {
        place.name.lower().removesuffix(SUFFIX): place
        for place in sorted(root.iterdir())
        if not place.name.startswith(".")
        and (place.is_symlink() or place.is_dir() or (place.suffix == SUFFIX and is_pack(place)))
    }
