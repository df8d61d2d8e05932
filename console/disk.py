"""Paths as people give them, and safe ways to read and write small files."""

import os
import sys
import time
from collections.abc import Iterable
from contextlib import suppress
from datetime import datetime
from pathlib import Path

from console.core.errors import ConsoleError
from console.core.text import decode

_LARGEST_SMALL_FILE = 256 * 1024
_PAUSES = (0.005, 0.02, 0.05, 0.2)


def user_path(text: str) -> Path:
    """With `~` expanded, which a Windows shell leaves to the program."""
    return Path(os.path.expanduser(text))  # noqa: PTH111 - Path's raises on an unknown user


def typed_path(text: str) -> Path:
    """From a box, with no shell to take away the quotes that Windows puts around a copied path."""
    return user_path(text.strip().strip("\"'"))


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


def write_file(file: Path, content: str | bytes) -> None:
    """As write_whole(), with a failure put in words."""
    try:
        write_whole(file, content)
    except OSError as error:
        raise unwritable(file, error) from error


def remove_file(file: Path) -> None:
    try:
        file.unlink(missing_ok=True)
    except OSError as error:
        raise unwritable(file, error) from error


def unwritable(place: Path, error: OSError) -> ConsoleError:
    return ConsoleError(f"{place} cannot be written: {error.strerror}.")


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


def file_stamps(places: Iterable[Path]) -> list[object]:
    """Return a value that changes when one of these files, or a file in these folders, does."""
    stamps: list[object] = []
    for place in places:
        with suppress(OSError):
            # On a USB stick a folder's own time never moves, so each file is looked at.
            for file in [place] if place.suffix else sorted(place.iterdir()):
                found = file.stat()
                stamps.append((file.name, found.st_mtime_ns, found.st_size, found.st_ino))
    return stamps
