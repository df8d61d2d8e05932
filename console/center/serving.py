"""Runs the center's servers for `center serve`, and keeps the newest roster in force on them."""

import asyncio
import errno
import signal
import sys
import time
from collections.abc import Awaitable, Callable
from contextlib import suppress
from pathlib import Path
from typing import Final

from console.center import message, server_files
from console.center.address import read_address
from console.center.center_folder import CenterFolder
from console.center.link_errors import LinkError, StoreFullError
from console.center.membership import Access
from console.center.nats_connection import NatsConnection, connected
from console.center.presence import pack_store_warning
from console.center.server_files import ServerSettings, read_server_settings
from console.center.server_process import ServerProcess, config_error
from console.center.store_space import measure_store
from console.core.errors import ConsoleError
from console.disk import file_stamps
from console.privacy.folders import make_private

_POLL_SECONDS: Final = 0.1
_UPKEEP_SECONDS: Final = 5

Report = Callable[[str], object]


class Server:
    """One of the center's servers, with the roster that is in force on it."""

    def __init__(self, folder: Path, report: Report, warn: Report) -> None:
        self._folder, self._report, self._warn = folder, report, warn
        self._settings = read_server_settings(folder)
        self._announced: ServerSettings | None = None
        self._published: ServerSettings | None = None
        self._faulty_files: list[object] = []
        self._upkeep_due, self._store_warning = 0.0, ""
        _check_port(self._settings.listen)
        make_private(folder, even_administrators=True)  # A folder that is copied loses its list.
        try:
            server_files.add_missing_limits(folder)
        except ConsoleError as error:
            warn(f"The server's store has no fixed limit: {error}")
        self._process = ServerProcess(folder)

    def poll(self) -> None:
        """Apply and publish a changed roster, watch the store, and raise if the server stopped."""
        if reason := self._process.poll():
            raise ConsoleError(f"The server in {self._folder} stopped: {reason}")
        if (settings := read_server_settings(self._folder)) != self._settings:
            self._apply(settings)
        if not self._process.is_listening:
            return
        with suppress(LinkError):  # a cluster's server waits for a second one
            if self._announced != self._settings:
                self._publish_roster()
                ready = f"Ready on {self._settings.listen}. Ctrl+C stops the server."
                changed = "The list of desks has changed, and is in force."
                self._report(changed if self._announced else ready)
                self._announced = self._settings
        with suppress(LinkError):
            if time.monotonic() >= self._upkeep_due:
                self._upkeep_due = time.monotonic() + _UPKEEP_SECONDS
                self._watch_store()
                self._publish_roster()

    def stop(self) -> None:
        self._process.stop()

    def _apply(self, settings: ServerSettings) -> None:
        """Make the server read its list of desks again, which disconnects any revoked desk."""
        files = file_stamps(self._folder.glob("*.conf"))
        if files == self._faulty_files:
            return
        if error := config_error(self._folder):
            # A restart would fail, and leave every desk alone.
            self._faulty_files = files
            self._warn(f"The new list of desks is NOT in force until you fix this. {error}")
            return
        self._settings = settings
        if not self._process.reload():
            self._process.stop()
            self._process = ServerProcess(self._folder)

    def _publish_roster(self) -> None:
        """Add the roster to the event stream once. A full store only postpones that."""

        async def publish(connection: NatsConnection) -> None:
            await connection.ensure_streams()
            await connection.store(message.pack(roster=self._settings.roster))

        if self._published != self._settings:
            with suppress(StoreFullError):
                self._on_connection(publish)
                self._published = self._settings

    def _watch_store(self) -> None:
        """Warn here and at the desks while the store is short of room."""
        try:
            space = measure_store(self._process.store)
        except OSError:
            return
        limit = self._process.store_limit or space.used + space.free
        warning = space.warning(self._settings.listen, limit)
        if warning and warning != self._store_warning:
            self._warn(warning)
        self._store_warning = warning

        async def publish(connection: NatsConnection) -> None:
            await connection.send_heartbeat(pack_store_warning(warning, _UPKEEP_SECONDS))
            await connection.flush()

        if warning:
            self._on_connection(publish)

    def _on_connection(self, action: Callable[[NatsConnection], Awaitable[None]]) -> None:
        settings = self._settings
        access = Access(
            [read_address(settings.listen).local],
            (self._folder / server_files.AUTHORITY).read_text(encoding="ascii"),
            self._folder / server_files.PUBLISHER_KEY,
            settings.publisher_id,
            settings.replicas,
        )

        async def run() -> None:
            async with connected(access) as connection:
                await action(connection)

        asyncio.run(run())


def serve(folder: Path, report: Report, warn: Report) -> None:
    """Run the servers in a center's folder, or in one server's, until interrupted or terminated."""
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    if sys.platform == "win32":
        signal.signal(signal.SIGBREAK, signal.default_int_handler)
    servers: list[Server] = []
    try:
        for server_folder in _server_folders(folder):
            servers.append(Server(server_folder, report, warn))
        while True:
            for server in servers:
                server.poll()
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
    error = read_address(listen).bind_error()
    if error and error.errno == errno.EADDRINUSE:  # the server itself reports any other cause
        raise ConsoleError(
            f"{listen} is in use. If this center's server is not running already, "
            "stop the program that holds that port."
        ) from error
