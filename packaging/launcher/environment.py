"""Makes .venv from the locked versions and links the checkout into it."""

import os
import shutil
import sys
import tempfile
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from launcher import system_packages, venv_stamp
from launcher.messages import SetupError, say
from launcher.paths import PYTHON, ROOT, SCRIPTS, VENV, lock_file
from launcher.process import step
from launcher.qt_libraries import Need

# Inside an activated .venv, sys.executable is about to be deleted.
_BASE_PYTHON: str = getattr(sys, "_base_executable", sys.executable)


def prepare(groups: Sequence[str], need: Need) -> None:
    """Bring .venv up to date, using the network only for packages that it lacks."""
    with _one_at_a_time():
        found = venv_stamp.read()
        outdated = found is not None and found.has_old_packages()
        installed = [] if found is None or outdated else list(found.locks)
        lacking = [group for group in groups if group not in installed]
        if lacking:
            system_packages.provide_all(need, venv=not installed)
            if found is None:
                _create()
            _install(lacking, afresh=outdated)
        else:
            system_packages.provide(need)
        if found is not None and installed and found.root != str(ROOT):
            _repoint_scripts(Path(found.root))
        if lacking or found is None or not found.is_linked():
            venv_stamp.write(installed + lacking, linked=False)
            _link()
            venv_stamp.write(installed + lacking, linked=True)


@contextmanager
def _one_at_a_time() -> Iterator[None]:
    """Make a second launcher wait. The system frees the lock if its holder is killed."""
    with (ROOT / ".venv.lock").open("ab") as file:
        if not _try_lock(file.fileno()):
            say("Waiting for another set-up of this folder to finish...")
            while not _try_lock(file.fileno()):
                time.sleep(0.2)
        yield


def _try_lock(descriptor: int) -> bool:
    try:
        if sys.platform == "win32":
            import msvcrt

            msvcrt.locking(descriptor, msvcrt.LK_NBLCK, 1)
        else:
            import fcntl

            fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except OSError as error:
        # Wine gives no proper code for a lock that is held.
        if sys.platform == "win32" or isinstance(error, (BlockingIOError, PermissionError)):
            return False
        raise
    return True


def _create() -> None:
    say(f"Making the environment in {VENV}...")
    venv_stamp.remove()
    if VENV.exists():
        shutil.rmtree(VENV)
    if not step([_BASE_PYTHON, "-I", "-m", "venv", VENV]):
        raise SetupError(
            "Python could not make the environment. Fix what it reports above, "
            "then run this command again."
        )


def _install(groups: Sequence[str], *, afresh: bool) -> None:
    locked: list[str | Path] = ["--no-deps", "--require-hashes", "--only-binary=:all:"]
    for group in groups:
        locked += ["--requirement", lock_file(group)]

    # Download first, so that a network failure leaves a working environment as it was.
    with tempfile.TemporaryDirectory(prefix="dispatch-console-") as wheels:
        say(f"Downloading the locked packages ({', '.join(groups)}). This is needed only once...")
        if not _pip("download", *locked, "--dest", wheels):
            raise SetupError(
                "The packages could not be downloaded; pip's report is above. Set-up needs the "
                "network once: check the connection and any proxy, then run this command again."
            )
        venv_stamp.remove()
        if afresh:
            _create()
        say("Installing them...")
        if not _pip("install", *locked, "--no-index", "--find-links", wheels):
            raise SetupError(
                "The packages could not be installed; pip's report is above. Check that the "
                "disk has 1 GB free, then run this command again."
            )


def _link() -> None:
    """Install the project as a pointer to the checkout. The build tools are in the run lock."""
    if not _pip("install", "--no-index", "--no-deps", "--no-build-isolation", "--editable", ROOT):
        raise SetupError(
            "The project could not be installed; pip's report is above. Check pyproject.toml "
            "and console/__init__.py, then run this command again."
        )
    # Compile now, as pip does for a wheel. Where Python may not save bytecode, each start would.
    step([PYTHON, "-I", "-m", "compileall", "-qq", ROOT / "console"])


def _repoint_scripts(old_root: Path) -> None:
    """Update the environment's full path in scripts such as pytest, after the checkout moved."""
    if os.name == "nt":
        return  # There they are programs, not text; the launcher itself uses `python -m`.
    old, new = bytes(old_root / VENV.name), bytes(VENV)
    for path in SCRIPTS.iterdir():
        if path.is_file() and not path.is_symlink():
            text = path.read_bytes()
            if text.startswith(b"#") and old in text:
                path.write_bytes(text.replace(old, new))


def _pip(*arguments: str | Path) -> bool:
    # The user's index and proxy settings apply; a default of --user cannot work in a venv.
    settings = {"PIP_USER": "0", "PIP_DISABLE_PIP_VERSION_CHECK": "1", "PIP_NO_INPUT": "1"}
    return step([PYTHON, "-I", "-m", "pip", "--quiet", *arguments], settings)
