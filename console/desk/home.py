"""The folder that holds everything a desk stores, and the desk's clock."""

import os
import sys
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path

from console.disk import user_path


@dataclass(frozen=True)
class Home:
    """The paths of a desk's files, all under one folder."""

    folder: Path

    @property
    def settings(self) -> Path:
        return self.folder / "settings.json"

    @property
    def spare_settings(self) -> Path:
        return self.folder / "settings.last-good.json"

    @property
    def journal(self) -> Path:
        return self.folder / "journal.sqlite3"

    @property
    def places(self) -> Path:
        return self.folder / "places.sqlite3"

    @property
    def backups(self) -> Path:
        return self.folder / "backups"

    @property
    def last_mode(self) -> Path:
        return self.folder / "last-mode.json"

    @property
    def draft(self) -> Path:
        return self.folder / "draft.json"

    @property
    def policies(self) -> Path:
        return self.folder / "policies"

    @property
    def drafts(self) -> Path:
        return self.folder / "drafts"

    @property
    def keys(self) -> Path:
        return self.folder / "keys"

    @property
    def log(self) -> Path:
        return self.folder / "console.log"

    def make(self) -> None:
        self.folder.mkdir(mode=0o700, parents=True, exist_ok=True)


def find_home() -> Home:
    """Return the home that the environment names, else the portable one, else the user's own."""
    if chosen := os.environ.get("DISPATCH_CONSOLE_HOME"):
        return Home(user_path(chosen).absolute())
    portable = Path(sys.executable).absolute().parent / "data"
    if getattr(sys, "frozen", False) and portable.is_dir():
        # On a USB stick, the desk travels with the program.
        return Home(portable)
    from platformdirs import user_data_path

    return Home(user_data_path("dispatch-console", appauthor=False))


def local_now() -> datetime:
    return datetime.now().astimezone()
