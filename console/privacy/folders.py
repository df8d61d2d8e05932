"""Makes a folder private on Windows, where file modes do nothing, and tells whether one is."""

import os
import sys
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path
from typing import Final

from console.privacy.access import ADMINISTRATORS, SYSTEM

_OTHERS_READ: Final = 0o044
_OTHERS_WRITE: Final = 0o022
_OTHERS_ENTER: Final = 0o011


def make_private(place: Path, *, even_administrators: bool = False) -> None:
    """On Windows, shut other accounts out of this user's folder or file, unless it is shared.

    What an administrator made may be meant for someone else, so it is changed only if
    `even_administrators` is set. A failure is ignored: the work goes on, and `doctor` reports it.
    """
    if sys.platform == "win32":
        from console.privacy import windows

        with suppress(OSError):
            user = windows.this_account()
            # On a stick, the list would lock the folder at the next computer.
            if windows.is_on_fixed_disk(place) and windows.read_access(place).is_open_by_default(
                user
            ):
                owners = {user, ADMINISTRATORS} if even_administrators else {user}
                # A file of another account shows that it works here too.
                parts = [place, *(place.iterdir() if place.is_dir() else ())]
                if all(windows.read_access(part).owner in owners for part in parts):
                    windows.admit_only(place, [SYSTEM, ADMINISTRATORS, user])


def is_set_for_all_accounts(variable: str) -> bool:
    """Tell whether Windows gives every account this process's value of a variable."""
    if sys.platform == "win32":
        from console.privacy import windows

        return windows.machine_variable(variable) == os.environ.get(variable)
    return False


def is_private(folder: Path, contents: Iterable[Path]) -> bool:
    """Tell whether other accounts can neither change a folder nor read these files in it.

    Administrators do not count. Raises OSError.
    """
    present = [file for file in contents if file.exists()]
    if sys.platform == "win32":
        from console.privacy import windows

        user = windows.this_account()
        return not any(windows.read_access(each).outsiders(user) for each in (folder, *present))
    folder = folder.resolve()
    if not all(each.stat().st_mode & _OTHERS_ENTER for each in (folder, *folder.parents)):
        return True
    readable = any(file.stat().st_mode & _OTHERS_READ for file in present)
    return not (readable or folder.stat().st_mode & _OTHERS_WRITE)
