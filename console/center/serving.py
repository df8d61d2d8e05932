"""Runs the center's NATS servers for `center serve`, and reloads them when the roster changes."""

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
    """One running nats-server process."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.settings = read_server_settings(folder)
        self._program = server_program()
        self._published: ServerSettings | None = None
        self._log_start = 0
        _check_port(self.settings.listen)
        self._process = self._start()

    def poll(self, report: Callable[[str], object]) -> None:
        """Apply and publish a changed roster, and raise if the server has stopped."""
        if self._process.poll() is not None:
            raise ConsoleError(f"The server in {self.folder} stopped: {self._exit_reason()}")
        if (settings := read_server_settings(self.folder)) != self.settings:
            self.settings = settings
            self._reload()
        if self._published != self.settings and self._is_listening():
            try:
                asyncio.run(self._publish_roster())
            except LinkError:
                return  # a cluster's server waits for a second one
            ready = f"Ready on {self.settings.listen}. Ctrl+C stops the server."
            report("The list of desks has changed, and is in force." if self._published else ready)
            self._published = self.settings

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
        """Make the server read its list of desks again, which disconnects any revoked desk."""
        if sys.platform != "win32" and self._published:
            self._process.send_signal(signal.SIGHUP)
        else:
            self.stop()
            self._process = self._start()

    def _read_log(self) -> str:
        try:
            with (self.folder / server_files.LOG).open("rb") as log:
                log.seek(self._log_start)
                return log.read().decode(errors="replace")
        except OSError:
            return ""

    def _is_listening(self) -> bool:
        """Return whether our server has the port, so that we never connect to another program."""
        return bool(self._published) or "Listening for client connections" in self._read_log()

    def _exit_reason(self) -> str:
        stderr = self._process.communicate()[1].decode(errors="replace").strip()
        fatal = [line.partition("[FTL] ")[2] for line in self._read_log().splitlines()]
        cause = (
            next(filter(None, fatal), stderr) or f"it ended with code {self._process.returncode}"
        )
        return f"{cause[:400].rstrip('.')}. See {self.folder / server_files.LOG}."

    async def _publish_roster(self) -> None:
        address = read_address(self.settings.listen)
        if address.is_wildcard:
            address = address._replace(host="::1" if ":" in address.host else "127.0.0.1")
        authority = (self.folder / server_files.AUTHORITY).read_text(encoding="ascii")
        key = self.folder / server_files.PUBLISHER_KEY
        access = Access(
            [address], authority, key, self.settings.publisher_id, self.settings.replicas
        )
        async with connected(access) as connection:
            await connection.ensure_streams()
            await connection.store(message.pack(roster=self.settings.roster))


def serve(folder: Path, report: Callable[[str], object]) -> None:
    """Run the servers in a center's folder, or in one server's, until interrupted or terminated."""
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    servers: list[Server] = []
    try:
        for server_folder in _server_folders(folder):
            servers.append(Server(server_folder))
        while True:
            for server in servers:
                server.poll(report)
            time.sleep(_POLL_SECONDS)
    except KeyboardInterrupt:
        pass
    finally:
        for server in servers:
            server.stop()


def _server_folders(folder: Path) -> list[Path]:
    if (folder / server_files.SETTINGS_FILE).exists():
        return [folder]
    center = CenterFolder(folder)
    addresses = list(map(read_address, center.settings.servers))
    if len({address.host for address in addresses}) > 1 and not all(
        address.is_loopback for address in addresses
    ):
        raise ConsoleError(
            "This center's servers are on different computers. Copy each its own folder, "
            f"such as {center.server_folders[0]}, and serve that."
        )
    return center.server_folders


def _check_port(listen: str) -> None:
    """Raise if the port is in use, before a second server opens the first one's store and log."""
    address = read_address(listen)
    family = socket.AF_INET6 if ":" in address.host else socket.AF_INET
    try:
        socket.create_server((address.host, address.port), family=family).close()
    except OSError as error:
        # The server itself reports any other cause.
        if error.errno == errno.EADDRINUSE:
            raise ConsoleError(
                f"{listen} is in use. If this center's server is not running already, "
                "stop the program that holds that port."
            ) from error


def _end_with_parent() -> None:
    """Have Linux kill the server if `serve` dies, or it would keep the port and an old roster."""
    if sys.platform == "linux":
        ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, signal.SIGKILL)
