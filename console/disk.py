"""Reads paths as people type them, and reads, writes and locks files safely."""

import errno
import os
import re
import sys
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from datetime import datetime, timedelta
from pathlib import Path
from typing import TypeVar

from console.core.errors import ConsoleError
from console.core.text import decode

_LARGEST_SMALL_FILE = 256 * 1024
_PATIENCE_SECONDS = 0.3
_PAUSE_SECONDS = 0.005
_UNFIT_ON_WINDOWS = r'(?i)[<>:"/\\|?*]|^(con|prn|aux|nul|com\d|lpt\d)(\.|$)'

Result = TypeVar("Result")


def user_path(text: str) -> Path:
    """Return a path with `~` expanded, which a Windows shell leaves to the program."""
    return Path(os.path.expanduser(text))  # noqa: PTH111 - Path's raises on an unknown user


def typed_path(text: str) -> Path:
    """Return a path typed into a form, without the quotes that Windows adds to a copied one."""
    return user_path(text.strip().strip("\"'"))


def is_unfit_on_windows(name: str) -> bool:
    """Tell whether Windows would refuse a file's name, or take it for a device or a stream."""
    return bool(re.search(_UNFIT_ON_WINDOWS, name))


def check_name(file: Path) -> None:
    """Raise OSError if this is Windows and it cannot hold a file of that name."""
    if sys.platform == "win32" and is_unfit_on_windows(file.name):
        cause = 'Windows allows no name with any of <>:"|?*, and none such as CON or AUX'
        raise OSError(errno.EINVAL, cause, str(file))


def read_small(file: Path) -> str | None:
    """Return a small file's text, or None if there is no such file. Refuse a large one."""
    try:
        with patiently(lambda: file.open("rb"), 0 if file.is_dir() else 0.05) as stream:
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
        patiently(lambda: file.unlink(missing_ok=True))
    except OSError as error:
        raise unwritable(file, error) from error


def unwritable(place: Path, error: OSError) -> ConsoleError:
    """Return the error to show when a file or folder cannot be written."""
    maybe_open = sys.platform == "win32" and isinstance(error, PermissionError)
    advice = " If another program has it open, close it there." if maybe_open else ""
    return ConsoleError(f"{place} cannot be written: {error.strerror}.{advice}")


def make_folder(folder: Path) -> None:
    """Create a missing folder: private on POSIX, and on Windows as private as its parent."""
    # Given 0o700, newer Pythons on Windows admit only the owner. That would lock others out of a
    # shared desk, and the user out of a folder made with "Run as administrator".
    folder.mkdir(mode=0o777 if sys.platform == "win32" else 0o700, parents=True, exist_ok=True)


def write_whole(file: Path, content: str | bytes | Iterable[bytes]) -> None:
    """Replace a file so that a crash leaves the old one or the new.

    On POSIX it is private to this user. On Windows it is as private as its folder.
    """
    check_name(file)
    make_folder(file.parent)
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
        discard_draft(draft)


def patiently(action: Callable[[], Result], seconds: float = _PATIENCE_SECONDS) -> Result:
    """Do something to a file, trying again for a while if Windows refuses.

    Windows will not rename or delete a file that anything has open, as a virus scanner briefly has
    each new one. Nor will it open a file that is just being replaced.
    """
    end = time.monotonic() + seconds
    while sys.platform == "win32" and time.monotonic() < end:
        with suppress(PermissionError):
            return action()
        time.sleep(_PAUSE_SECONDS)
    return action()


def replace_file(draft: Path, file: Path, seconds: float = _PATIENCE_SECONDS) -> None:
    """Rename `draft` to `file`, waiting up to `seconds` on Windows while either is open."""
    patiently(lambda: draft.replace(file), seconds)


def discard_draft(draft: Path) -> None:
    """Delete a draft if that can be done. A failure must not hide how the real work went."""
    with suppress(OSError):
        patiently(lambda: draft.unlink(missing_ok=True))


def damaged_name(file: Path, now: datetime) -> Path:
    """Return an unused name under which to keep a damaged file."""
    # Windows' clock may give the same time for 16 ms.
    while os.path.lexists(kept := file.with_name(f"{file.name}.damaged-{now:%Y%m%d-%H%M%S-%f}")):
        now += timedelta(microseconds=1)
    return kept


def set_aside(file: Path, now: datetime) -> Path:
    """Rename a damaged file so that a new one can take its place, and return its new path."""
    kept = damaged_name(file, now)
    replace_file(file, kept)
    rollback = file.with_name(f"{file.name}-journal")
    if rollback.exists():
        # SQLite would apply this rollback journal to the next database of that name.
        replace_file(rollback, kept.with_name(f"{kept.name}-journal"))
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
        if sys.platform == "win32":
            import msvcrt

            # Windows may take its time to lift the lock of a file that is only closed.
            with suppress(OSError):
                msvcrt.locking(descriptor, msvcrt.LK_UNLCK, 1)
        os.close(descriptor)


def _take_lock(descriptor: int) -> bool:
    try:
        if sys.platform == "win32":
            import msvcrt

            msvcrt.locking(descriptor, msvcrt.LK_NBLCK, 1)
        else:
            import fcntl

            fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except OSError as error:
        # Wine gives no proper code for a lock that is held.
        if sys.platform == "win32" or isinstance(error, BlockingIOError | PermissionError):
            return False
        raise
    return True
