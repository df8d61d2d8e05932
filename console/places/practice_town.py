"""Sampleton, the made-up town for training and for a first look. It lies in the open Pacific."""

from datetime import datetime
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Final

from console.disk import write_file
from console.places.schema import KINDS
from console.shipped import RESOURCES

SOURCES: Final = RESOURCES / "practice_town"
_FACTS: Final = ("area", "kaiser")


def install_practice_town(target: Path, now: datetime) -> None:
    """Write the made-up town as a places file, in place of any that is there."""
    from console.places.importing.importer import import_places
    from console.places.importing.request import ImportRequest

    # It is built apart, so that no desk ever reads half a town.
    with TemporaryDirectory(prefix="dispatch-town-", ignore_cleanup_errors=True) as folder:
        draft = Path(folder, target.name)
        for kind in KINDS:
            (source,) = SOURCES.glob(f"{kind}.*")
            import_places(ImportRequest(source, kind, fact_names=_FACTS), draft, now, made_up=True)
        write_file(target, draft.read_bytes())
