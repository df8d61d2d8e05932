"""Starts, reloads and stops one nats-server process, and learns from its log how that went."""

import ctypes
import re
import signal
import subprocess
import sys
import time
from pathlib import Path
from typing import Final

from console.center import server_files
from console.center.optional_packages import server_program

_RELOAD_SECONDS: Final = 3
_PR_SET_PDEATHSIG: Final = 1
_LIMIT: Final = re.compile(r"(?:Max Storage:|max_file_store =) +([0-9.]+) ([KMGTP]?)B")
_STORE: Final = re.compile(r'Store Directory: +"(.+)"')
_FATAL: Final = re.compile(r"\[FTL\] (.+)")


class ServerProcess:
    """A nats-server that runs on the files in one server's folder."""

    def __init__(self, folder: Path) -> None:
        self._folder, self._log = folder, folder / server_files.LOG
        self._log_position = self._log.stat().st_size if self._log.exists() else 0
        self._fatal = ""
        # This says that our server has the port, so that we never connect to another program.
        self.is_listening = False
        # These two are as the server reports them, since a site may change them in nats.conf.
        self.store, self.store_limit = folder / server_files.STORE, 0
        self._process = subprocess.Popen(
            [server_program(), "--config", server_files.CONFIG],
            cwd=folder,
            stdin=subprocess.DEVNULL,
            stderr=subprocess.PIPE,
            preexec_fn=_end_with_parent if sys.platform == "linux" else None,
        )
        if sys.platform == "win32":
            from console.center.windows import end_with_this_process

            end_with_this_process(self._process.pid)

    def poll(self) -> str:
        """Follow the server's log, and return why the server has stopped, if it has."""
        running = self._process.poll() is None
        self._read_log()
        if running:
            return ""
        stderr = self._process.communicate()[1].decode(errors="replace").strip()
        cause = self._fatal or stderr or f"it ended with code {self._process.returncode}"
        return f"{cause[:400].rstrip('.')}. See {self._log}."

    def reload(self) -> bool:
        """Ask the server to read its files again, and return whether it confirms that it did."""
        if sys.platform == "win32" or not self.is_listening:
            return False
        self._read_log()
        self._process.send_signal(signal.SIGHUP)
        end = time.monotonic() + _RELOAD_SECONDS
        while time.monotonic() < end and "Failed to reload" not in (lines := self._read_log()):
            if "Reloaded server configuration" in lines:
                return True
            time.sleep(0.02)
        return False

    def stop(self) -> None:
        self._process.terminate()
        try:
            self._process.communicate(timeout=10)
        except subprocess.TimeoutExpired:
            self._process.kill()
            self._process.communicate()

    def _read_log(self) -> str:
        """Return the log's new whole lines, and note what they say of the server."""
        try:
            if self._log.stat().st_size < self._log_position:  # the server has begun a new log
                self._log_position = 0
            with self._log.open("rb") as log:
                log.seek(self._log_position)
                data = log.read()
        except OSError:
            return ""
        data = data[: data.rfind(b"\n") + 1]
        self._log_position += len(data)
        lines = data.decode(errors="replace")
        self.is_listening |= "Listening for client connections" in lines
        for number, unit in _LIMIT.findall(lines):
            self.store_limit = int(float(number) * 1024 ** " KMGTP".index(unit or " "))
        if found := _STORE.search(lines):
            self.store = self._folder / found[1]
        if found := _FATAL.search(lines):
            self._fatal = self._fatal or found[1].strip()
        return lines


def config_error(folder: Path) -> str:
    """Return a sentence on why nats-server would refuse a folder's files, or an empty string."""
    checked = subprocess.run(
        [server_program(), "-t", "--config", server_files.CONFIG],
        cwd=folder,
        stdin=subprocess.DEVNULL,
        capture_output=True,
        check=False,
    )
    if checked.returncode == 0:
        return ""
    cause = " ".join(checked.stderr.decode(errors="replace").split()).removeprefix("nats-server: ")
    return f"{folder / server_files.CONFIG} has an error: {cause[:400].rstrip('.')}."


def _end_with_parent() -> None:
    """Have Linux kill the server if `serve` dies, or it would keep the port and an old roster."""
    if sys.platform == "linux":
        ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, signal.SIGKILL)
