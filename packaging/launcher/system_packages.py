"""Installs missing system packages where it may, and otherwise gives the exact command."""

import os
import shutil
import sys
from collections.abc import Mapping, Sequence
from importlib import invalidate_caches
from importlib.util import find_spec

from launcher.messages import LAUNCH, SetupError, say
from launcher.process import step
from launcher.qt_libraries import Need, missing_packages


def provide(need: Need) -> None:
    """Install system packages if this command cannot run without them."""
    if missing_packages(need):
        provide_all(need, venv=False)


def provide_all(need: Need, *, venv: bool) -> None:
    """Install this command's system packages and the window's, while there is a network."""

    def missing(level: Need) -> list[str]:
        return (_venv_packages() if venv else []) + missing_packages(level)

    if not (packages := missing(Need.X11)):
        return
    if not shutil.which("apt-get"):
        # The names are Debian's, and the system may keep its libraries where we cannot see them.
        say(
            "If the console does not start, install this system's counterparts of these Debian "
            f"packages: {' '.join(packages)}"
        )
        return

    as_root = _root_prefix(may_ask=bool(missing(need)))
    if as_root is not None:
        _apt_install(as_root, packages)
    if not (packages := missing(Need.X11)):
        return

    cause = "this account may not install them" if as_root is None else "apt could not install them"
    remedy = _instruction(packages)
    if not missing(need):
        say(f"The window will need more system packages, and {cause}. {remedy}")
        return
    message = f"System packages are missing, and {cause}. {remedy}\nThen run this command again."
    if not missing(Need.NO_QT):
        message += f" Look-ups work without them: {LAUNCH} run lookup 17B1"
    raise SetupError(message)


def provide_tools(tools: Mapping[str, str], *, libpython: bool = False) -> None:
    """Install missing build tools on Linux. `tools` maps each program to its Debian package."""

    def missing() -> list[str]:
        absent = [package for tool, package in tools.items() if not shutil.which(tool)]
        return absent + (_python_library() if libpython else [])

    if sys.platform != "linux" or not missing():
        return
    if shutil.which("apt-get") and (as_root := _root_prefix(may_ask=True)) is not None:
        _apt_install(as_root, missing())
    if packages := missing():
        raise SetupError(f"Some tools are missing. {_instruction(packages)}")


def _python_library() -> list[str]:
    """Return the package of libpython if it is missing. Debian ships it apart from Python."""
    from ctypes.util import find_library

    name = f"python{sys.version_info.major}.{sys.version_info.minor}"
    return [f"lib{name}"] if sys.base_prefix == "/usr" and not find_library(name) else []


def _venv_packages() -> list[str]:
    """Return the package of ensurepip if it is missing. Debian ships it apart from Python."""
    if sys.platform == "linux":
        invalidate_caches()  # apt may have added it a moment ago.
    spec = find_spec("ensurepip")
    if spec is not None and spec.origin is not None:
        return []
    return [f"python{sys.version_info.major}.{sys.version_info.minor}-venv"]


def is_root() -> bool:
    return sys.platform != "win32" and os.geteuid() == 0


def _root_prefix(*, may_ask: bool) -> list[str] | None:
    """Return the words that run a command as root, or None when there are none."""
    if is_root():
        return []
    if not shutil.which("sudo"):
        return None
    if step(["sudo", "-n", "true"], silent=True):
        return ["sudo", "-n"]
    if may_ask and os.isatty(0) and os.isatty(2):
        say("Some system packages are missing. sudo will ask for your password to install them.")
        if step(["sudo", "-v"]):
            return ["sudo"]
    return None


def _apt_install(as_root: Sequence[str], packages: Sequence[str]) -> None:
    say(f"Installing system packages: {' '.join(packages)}")
    apt = [*as_root, "env", "DEBIAN_FRONTEND=noninteractive", "apt-get", "-qq"]
    # One unreachable source fails the update, though the others may hold all that we need.
    step([*apt, "update"])
    options = ["-y", "--no-install-recommends", "--no-remove", "-oDPkg::Lock::Timeout=120"]
    step([*apt, "install", *options, *packages])


def _instruction(packages: Sequence[str]) -> str:
    sudo = "sudo " if not is_root() and shutil.which("sudo") else ""
    who = "As an administrator" if sudo else "As root"
    install = f"{sudo}apt-get install -y --no-install-recommends {' '.join(packages)}"
    return f"{who}, run:\n\n    {sudo}apt-get update && {install}\n"
