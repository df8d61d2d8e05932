"""Running the center's server, and having it take up each new roster."""

import asyncio
import ctypes
import errno
import signal
import socket
import subprocess
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import Final

from console.center import message, server_files
from console.center.address import read_address
from console.center.center_folder import CenterFolder
from console.center.membership import Access
from console.center.nats_connection import LinkError, connected
from console.center.optional_packages import server_program
from console.center.server_files import ServerSettings, read_server_settings
from console.core.errors import ConsoleError

_POLL_SECONDS: Final = 0.1
_PR_SET_PDEATHSIG: Final = 1


class Server:
    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.card = read_server_settings(folder)
        self._program = server_program()
        self._announced: ServerSettings | None = None
        self._log_start = 0
        _check_port(self.card.listen)
        self._process = self._start()

    def attend(self, say: Callable[[str], object]) -> None:
        if self._process.poll() is not None:
            raise ConsoleError(f"The server in {self.folder} stopped: {self._last_words()}")
        if (card := read_server_settings(self.folder)) != self.card:
            self.card = card
            self._reload()
        if self._announced != self.card and self._is_listening():
            try:
                asyncio.run(self._announce())
            except LinkError:
                return  # a cluster's server waits for a second one
            ready = f"Ready on {self.card.listen}. Ctrl+C stops the server."
            say("The list of desks has changed, and is in force." if self._announced else ready)
            self._announced = self.card

    def stop(self) -> None:
        self._process.terminate()
        try:
            self._process.communicate(timeout=10)
        except subprocess.TimeoutExpired:
            self._process.kill()
            self._process.communicate()

    def _start(self) -> "subprocess.Popen[bytes]":
        log = self.folder / server_files.LOG
        self._log_start = log.stat().st_size if log.exists() else 0
        return subprocess.Popen(
            [self._program, "--config", server_files.CONFIG],
            cwd=self.folder,
            stdin=subprocess.DEVNULL,
            stderr=subprocess.PIPE,
            preexec_fn=_end_with_parent if sys.platform == "linux" else None,
        )

    def _reload(self) -> None:
        """Either way, a revoked desk's connection is closed."""
        if sys.platform != "win32" and self._announced:
            self._process.send_signal(signal.SIGHUP)
        else:
            self.stop()
            self._process = self._start()

    def _log(self) -> str:
        try:
            with (self.folder / server_files.LOG).open("rb") as log:
                log.seek(self._log_start)
                return log.read().decode(errors="replace")
        except OSError:
            return ""

    def _is_listening(self) -> bool:
        """Were the port taken, whatever holds it would otherwise be asked in this one's place."""
        return bool(self._announced) or "Listening for client connections" in self._log()

    def _last_words(self) -> str:
        said = self._process.communicate()[1].decode(errors="replace").strip()
        fatal = [line.partition("[FTL] ")[2] for line in self._log().splitlines()]
        cause = next(filter(None, fatal), said) or f"it ended with code {self._process.returncode}"
        return f"{cause[:400].rstrip('.')}. See {self.folder / server_files.LOG}."

    async def _announce(self) -> None:
        address = read_address(self.card.listen)
        if address.is_everywhere:
            address = address._replace(host="::1" if ":" in address.host else "127.0.0.1")
        authority = (self.folder / server_files.AUTHORITY).read_text(encoding="ascii")
        key = self.folder / server_files.HERALD_KEY
        access = Access([address], authority, key, self.card.herald, self.card.replicas)
        async with connected(access) as bus:
            await bus.make_streams()
            await bus.store(message.pack(roster=self.card.roster))


def serve(folder: Path, say: Callable[[str], object]) -> None:
    """Until it is interrupted or terminated. `folder` is a center's, or one server's."""
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    servers: list[Server] = []
    try:
        for each in _folders(folder):
            servers.append(Server(each))
        while True:
            for server in servers:
                server.attend(say)
            time.sleep(_POLL_SECONDS)
    except KeyboardInterrupt:
        pass
    finally:
        for server in servers:
            server.stop()


def _folders(folder: Path) -> list[Path]:
    if (folder / server_files.SETTINGS_FILE).exists():
        return [folder]
    site = CenterFolder(folder)
    addresses = list(map(read_address, site.plan.servers))
    if len({each.host for each in addresses}) > 1 and not all(a.is_loopback for a in addresses):
        raise ConsoleError(
            "This center's servers are on different computers. Copy each its own folder, "
            f"such as {site.server_folders[0]}, and serve that."
        )
    return site.server_folders


def _check_port(listen: str) -> None:
    """A second server would open the first one's store and log before it found the port taken."""
    address = read_address(listen)
    family = socket.AF_INET6 if ":" in address.host else socket.AF_INET
    try:
        socket.create_server((address.host, address.port), family=family).close()
    except OSError as error:
        # Any other cause is the server's to name.
        if error.errno == errno.EADDRINUSE:
            raise ConsoleError(
                f"{listen} is in use. If this center's server is not running already, "
                "stop the program that holds that port."
            ) from error


def _end_with_parent() -> None:
    """A server that outlived a killed `serve` would hold the port and miss every revocation."""
    if sys.platform == "linux":
        ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, signal.SIGKILL)
