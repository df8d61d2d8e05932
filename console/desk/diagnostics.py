"""The diagnostic log, which records where a fault arose and never anything that was typed."""

import traceback
from contextlib import suppress

from console import __version__
from console.desk.home import Home, local_now

_LARGEST = 1024 * 1024


def log_fault(home: Home, error: BaseException) -> None:
    """Append an exception's type and traceback to the log. A failure to write is ignored."""
    # An exception's message may quote a patient's address, so only its type is kept.
    frames = "".join(traceback.format_tb(error.__traceback__))
    entry = f"{local_now():%Y-%m-%d %H:%M:%S%z} {__version__} {type(error).__name__}\n{frames}\n"
    with suppress(OSError):
        home.make()
        if home.log.exists() and home.log.stat().st_size > _LARGEST:
            home.log.replace(home.log.with_suffix(".old.log"))
        home.log.touch(mode=0o600)
        with home.log.open("a", encoding="utf-8") as log:
            log.write(entry)
