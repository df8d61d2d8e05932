"""Reads paths as people type them, and reads, writes and locks files safely."""

import os
import sys
import time
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from datetime import datetime
from pathlib import Path

from console.core.errors import ConsoleError
from console.core.text import decode

_LARGEST_SMALL_FILE = 256 * 1024
_RETRY_SECONDS = (0.005, 0.02, 0.05, 0.2)


def user_path(text: str) -> Path:
    """Return a path with `~` expanded, which a Windows shell leaves to the program."""
    return Path(os.path.expanduser(text))  # noqa: PTH111 - Path's raises on an unknown user


def typed_path(text: str) -> Path:
    """Return a path typed into a form, without the quotes that Windows adds to a copied one."""
    return user_path(text.strip().strip("\"'"))


def read_small(file: Path) -> str | None:
    """Return a small file's text, or None if there is no such file. Refuse a large one."""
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


def write_file(file: Path, content: str | bytes | Iterable[bytes]) -> None:
    """Write a file as `write_whole` does, raising ConsoleError if that fails."""
    try:
        write_whole(file, content)
    except OSError as error:
        raise unwritable(file, error) from error


def remove_file(file: Path) -> None:
    """Delete a file if it exists, raising ConsoleError if that fails."""
    try:
        file.unlink(missing_ok=True)
    except OSError as error:
        raise unwritable(file, error) from error


def unwritable(place: Path, error: OSError) -> ConsoleError:
    """Return the error to show when a file or folder cannot be written."""
    return ConsoleError(f"{place} cannot be written: {error.strerror}.")


def write_whole(file: Path, content: str | bytes | Iterable[bytes]) -> None:
    """Replace a file so that a crash leaves the old one or the new, private to this user."""
    file.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
    draft = file.with_name(f".{file.name}.{os.getpid()}")
    try:
        draft.touch(mode=0o600)
        with draft.open("wb") as stream:
            data = content.encode() if isinstance(content, str) else content
            stream.writelines([data] if isinstance(data, bytes) else data)
            stream.flush()
            os.fsync(stream.fileno())
        replace_file(draft, file)
    finally:
        draft.unlink(missing_ok=True)


def replace_file(draft: Path, file: Path) -> None:
    """Rename `draft` to `file`. Windows refuses while either is being read, so retry there."""
    for pause in _RETRY_SECONDS if sys.platform == "win32" else ():
        with suppress(PermissionError):
            draft.replace(file)
            return
        time.sleep(pause)
    draft.replace(file)


def set_aside(file: Path, now: datetime) -> Path:
    """Rename a damaged file so that a new one can take its place, and return its new path."""
    kept = file.with_name(f"{file.name}.damaged-{now:%Y%m%d-%H%M%S-%f}")
    file.rename(kept)
    rollback = file.with_name(f"{file.name}-journal")
    if rollback.exists():
        # SQLite would apply this rollback journal to the next database of that name.
        rollback.rename(kept.with_name(f"{kept.name}-journal"))
    return kept


def file_stamps(places: Iterable[Path]) -> list[object]:
    """Return a value that changes when one of these files, or a file in these folders, does."""
    stamps: list[object] = []
    for place in places:
        with suppress(OSError):
            # On a USB stick a folder's modified time never changes, so check each file.
            for file in [place] if place.suffix else sorted(place.iterdir()):
                found = file.stat()
                stamps.append((file.name, found.st_mtime_ns, found.st_size, found.st_ino))
    return stamps


@contextmanager
def try_lock(file: Path) -> Iterator[bool]:
    """Hold a lock file if it is free, and yield whether it was. Raises OSError, and never waits.

    The system lifts the lock when its holder ends or is killed.
    """
    descriptor = os.open(file, os.O_RDWR | os.O_CREAT, 0o600)
    try:
        yield _take_lock(descriptor)
    finally:
        os.close(descriptor)


def _take_lock(descriptor: int) -> bool:
    try:
        if sys.platform == "win32":
            import msvcrt

            msvcrt.locking(descriptor, msvcrt.LK_NBLCK, 1)
        else:
            import fcntl

            fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except (BlockingIOError, PermissionError):
        return False
    return True
