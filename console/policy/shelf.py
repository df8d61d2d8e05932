"""The bundles that a desk can use: its own, and those shipped with the console."""

import os
from contextlib import suppress
from pathlib import Path
from typing import Final, NamedTuple

from console.core.bundle import Bundle, Kind
from console.core.errors import ConsoleError
from console.core.facts import Fact
from console.policy.cards import load_deck
from console.policy.load import MANIFEST, RULES, load_bundle
from console.policy.problems import BundleError, refusal
from console.policy.site import find_site
from console.shipped import POLICIES

CRISIS_PLAN: Final = "crisis"
GUIDANCE: Final = "generic"


class Shelved(NamedTuple):
    id: str
    folder: Path
    bundle: Bundle | None
    error: BundleError | None


class Shelf:
    """A desk's own bundle takes the place of a shipped one of the same name, even when broken."""

    def __init__(self, own: Path) -> None:
        self._own = own
        site = find_site()
        self._roots = [site / "policies", own] if site else [own]
        self._loaded: dict[Path, Bundle] = {}

    def folders(self) -> dict[str, Path]:
        found: dict[str, Path] = {}
        for root in (POLICIES, *self._roots):
            with suppress(OSError):
                found |= _bundles_in(root)
        return dict(sorted(found.items()))

    def faults(self) -> list[str]:
        try:
            _bundles_in(self._own)
        except OSError as error:
            # No folder is the usual case; one that is there and will not open is not.
            if isinstance(error, PermissionError) or os.path.lexists(self._own):
                return [
                    f"This desk's own policies in {self._own} cannot be read ({error.strerror}), "
                    "so only the shipped ones are in use."
                ]
        return []

    def locate(self, name: str) -> Path:
        """The folder of the bundle that an ID or a path names."""
        folders = self.folders()
        if name.lower() in folders:
            return folders[name.lower()]
        path = Path(os.path.expanduser(name))  # noqa: PTH111 - Path's raises on an unknown user
        with suppress(OSError, ValueError):
            if name and path.is_dir():
                return path.resolve()
            if path.name in (MANIFEST, RULES) and path.is_file():
                return path.resolve().parent
        raise ConsoleError(
            f"There is no policy '{name[:200]}'. Give a bundle's folder, or one of: "
            + ", ".join(each for each in folders if each != CRISIS_PLAN)
        )

    def reference(self, name: str) -> str:
        """`name` as settings keep it: an ID, or a path that works from any folder."""
        return name.lower() if name.lower() in self.folders() else str(self.locate(name))

    def load(self, name: str, kind: Kind | None = None) -> Bundle:
        folder = self.locate(name)
        if folder not in self._loaded:
            self._loaded[folder] = load_bundle(folder, load_deck())
        bundle = self._loaded[folder]
        if kind and bundle.kind != kind:
            cause = (
                "this is a crisis plan, which lies over a policy; choose a policy"
                if kind == "policy"
                else "this is a policy, and a crisis plan is needed here"
            )
            raise refusal(folder / MANIFEST, 0, cause)
        return bundle

    def everything(self) -> list[Shelved]:
        """Every bundle, loaded or refused. One that is broken does not stop the others."""
        found = []
        for name, folder in self.folders().items():
            try:
                found.append(Shelved(name, folder, self.load(name), None))
            except BundleError as error:
                found.append(Shelved(name, folder, None, error))
        return found

    def declared_facts(self) -> dict[str, Fact]:
        bundles = [each.bundle for each in self.everything() if each.bundle]
        return {name: fact for bundle in bundles for name, fact in bundle.facts.items()}

    def forget(self) -> None:
        """Read bundles from disk again the next time that they are asked for."""
        self._loaded.clear()


def _bundles_in(root: Path) -> dict[str, Path]:
    # A link that leads nowhere counts, so that it is refused and not passed over.
    return {
        folder.name.lower(): folder
        for folder in root.iterdir()
        if (folder.is_symlink() or folder.is_dir()) and not folder.name.startswith(".")
    }
