"""The folder that holds everything a desk stores, and safe ways to write in it."""

import os
import sys
import time
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path

from console.core.errors import ConsoleError
from console.core.text import decode

_LARGEST_SMALL_FILE = 256 * 1024
_PAUSES = (0.005, 0.02, 0.05, 0.2)


@dataclass(frozen=True)
class Home:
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
    if chosen := os.environ.get("DISPATCH_CONSOLE_HOME"):
        return Home(Path(os.path.expanduser(chosen)).absolute())  # noqa: PTH111 - Path's can raise
    portable = Path(sys.executable).absolute().parent / "data"
    if getattr(sys, "frozen", False) and portable.is_dir():
        # On a USB stick, the desk travels with the program.
        return Home(portable)
    from platformdirs import user_data_path

    return Home(user_data_path("dispatch-console", appauthor=False))


def local_now() -> datetime:
    return datetime.now().astimezone()


def read_small(file: Path) -> str | None:
    """A small file's text, or None when there is no such file."""
    try:
        with file.open("rb") as stream:
            data = stream.read(_LARGEST_SMALL_FILE + 1)
    except (FileNotFoundError, NotADirectoryError):
        return None
    except OSError as error:
        raise ConsoleError(error.strerror) from error
    if len(data) > _LARGEST_SMALL_FILE:
        raise ConsoleError(f"it is larger than {_LARGEST_SMALL_FILE // 1024} KB")
    return decode(data, "replace")


def write_whole(file: Path, content: str | bytes) -> None:
    """Replace a file so that a crash leaves the old one or the new, private to this user."""
    file.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
    draft = file.with_name(f".{file.name}.{os.getpid()}")
    try:
        draft.touch(mode=0o600)
        with draft.open("wb") as stream:
            stream.write(content.encode() if isinstance(content, str) else content)
            stream.flush()
            os.fsync(stream.fileno())
        _replace(draft, file)
    finally:
        draft.unlink(missing_ok=True)


def _replace(draft: Path, file: Path) -> None:
    """Windows refuses for as long as another process, or a virus scanner, reads either file."""
    for pause in _PAUSES if sys.platform == "win32" else ():
        with suppress(PermissionError):
            draft.replace(file)
            return
        time.sleep(pause)
    draft.replace(file)


def set_aside(file: Path, now: datetime) -> Path:
    """Keep a damaged file under a new name, so that a fresh one can take its place."""
    kept = file.with_name(f"{file.name}.damaged-{now:%Y%m%d-%H%M%S-%f}")
    file.rename(kept)
    rollback = file.with_name(f"{file.name}-journal")
    if rollback.exists():
        # SQLite would play this into the next file of that name.
        rollback.rename(kept.with_name(f"{kept.name}-journal"))
    return kept
