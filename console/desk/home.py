"""The folder that holds everything a desk stores, and the desk's clock."""

import os
import sys
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path

from console.disk import make_folder, user_path

_VARIABLE = "DISPATCH_CONSOLE_HOME"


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
        make_folder(self.folder)
        self.keep_private()

    def keep_private(self) -> None:
        """On Windows, shut other accounts out, unless the folder is portable or meant for all."""
        if sys.platform == "win32" and self.folder != _portable_folder():
            from console.privacy.folders import is_set_for_all_accounts, make_private

            if not is_set_for_all_accounts(_VARIABLE):
                make_private(self.folder)


def find_home() -> Home:
    """Return the home that the environment names, else the portable one, else the user's own."""
    if chosen := os.environ.get(_VARIABLE):
        return Home(user_path(chosen).absolute())
    if (portable := _portable_folder()) and portable.is_dir():
        # On a USB stick, the desk travels with the program.
        return Home(portable)
    from platformdirs import user_data_path

    return Home(user_data_path("dispatch-console", appauthor=False))


def _portable_folder() -> Path | None:
    frozen = getattr(sys, "frozen", False)
    return Path(sys.executable).absolute().parent / "data" if frozen else None


def local_now() -> datetime:
    return datetime.now().astimezone()
