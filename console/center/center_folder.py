"""Creates and updates the center's folder: its keys, roster, server folders and join files."""

import platform
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import Annotated, Final

from pydantic import ConfigDict, Field

from console.center import keys, server_files
from console.center.address import LAST_PORT, Address, read_address
from console.center.json_files import read_center_file, write_center_file
from console.center.membership import JoinFile
from console.center.roster import Member, Roster, comparable_name, read_roster
from console.core.errors import ConsoleError
from console.desk.settings import check_desk_name
from console.disk import is_unfit_on_windows, make_folder, remove_file, write_file
from console.privacy.folders import make_private
from console.stored import FORMAT, StoredModel

SETTINGS_FILE: Final = "center.json"
MOST_KEYS: Final = 1000
_ROUTE_OFFSET: Final = 2000  # NATS's convention: 4222 for clients, 6222 between servers


class CenterSettings(StoredModel):
    """The content of center.json. It holds the private key that admits desks."""

    model_config = ConfigDict(populate_by_name=True)

    format: int
    listen: list[str]
    servers: Annotated[list[str], Field(min_length=1, max_length=3)]  # where desks connect
    # This is the ID of the key with which `serve` publishes the roster.
    publisher_id: Annotated[str, Field(alias="herald")]
    authority: str
    roster: str


class CenterFolder:
    """A folder that `center init` wrote, through which desks are admitted and revoked."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        remedy = "Name the folder that `center init` wrote."
        self.settings = read_center_file(
            folder / SETTINGS_FILE, CenterSettings, "a center's file", remedy
        )
        try:
            self._authority = keys.read_credential(self.settings.authority)
            self.roster = read_roster(self.settings.roster, self.settings.authority)
        except ValueError as error:
            raise ConsoleError(
                f"{folder / SETTINGS_FILE} is damaged. Restore it from a backup."
            ) from error
        self._make_keys_private()

    @property
    def server_folders(self) -> list[Path]:
        return _server_folders(self.folder, len(self.settings.listen))

    @property
    def authority(self) -> str:
        """The certificate by which the center's servers are recognized."""
        return self._authority.certificate_pem

    def stand_in_for(self, key: str) -> keys.Credential:
        """Return a credential that shows whether a server admits the key with this ID."""
        return keys.new_client(self._authority, in_place_of=key)

    def add(self, names: Sequence[str]) -> list[Path]:
        """Admit desks and return their join files. A revoked desk gets a new key."""
        names = _check_new_names(names, self.roster)
        credentials = {name: keys.new_client(self._authority) for name in names}
        new = [Member(name=name, key=credential.public) for name, credential in credentials.items()]
        self._publish([*self.roster.members, *new])
        for name, credential in credentials.items():
            join_file = JoinFile(
                format=FORMAT,
                desk=name,
                servers=self.settings.servers,
                authority=self.authority,
                credential=credential.pem,
                roster=self.settings.roster,
            )
            write_center_file(self._join_file(name), join_file)
        self._make_keys_private()
        return [self._join_file(name) for name in names]

    def revoke(self, names: Sequence[str]) -> list[str]:
        """Revoke desks and return their names as the roster spells them. Repeating is harmless."""
        desks = {}
        for name in names:
            if (desk := self.roster.named(name)) is None:
                known = ", ".join(member.name for member in self.roster.desks)
                raise ConsoleError(f"The center has no desk “{name[:40]}”. It has: {known}.")
            desks[desk.id] = desk.name
        members = self.roster.members
        self._publish(
            [member.replace(revoked=member.revoked or member.id in desks) for member in members]
        )
        for name in desks.values():
            remove_file(self._join_file(name))
        return list(desks.values())

    def _publish(self, members: list[Member]) -> None:
        """Sign a new version of the roster, and write it to every server's folder."""
        self.roster = Roster(version=self.roster.version + 1, members=members)
        self.settings = settings = self.settings.replace(roster=self.roster.signed(self._authority))
        write_center_file(self.folder / SETTINGS_FILE, settings)
        admitted = [settings.publisher_id, *(member.id for member in members if not member.revoked)]
        for folder, listen in zip(self.server_folders, settings.listen, strict=True):
            server_files.write_users(folder, admitted)
            server_settings = server_files.ServerSettings(
                format=FORMAT,
                listen=listen,
                replicas=len(settings.listen),
                publisher_id=settings.publisher_id,
                roster=settings.roster,
            )
            write_center_file(folder / server_files.SETTINGS_FILE, server_settings)
        self._make_keys_private()

    def _make_keys_private(self) -> None:
        """Guard each part that holds a key, since the folder may hold other people's files too."""
        for part in (
            self.folder / SETTINGS_FILE,
            *self.folder.glob("*.join"),
            *self.server_folders,
        ):
            make_private(part, even_administrators=True)

    def _join_file(self, name: str) -> Path:
        return self.folder / f"{name}.join"


def create_center(
    folder: Path,
    names: Sequence[str],
    listen: Sequence[str],
    addresses: Sequence[str] = (),
    routes: Sequence[str] = (),
) -> tuple[CenterFolder, list[Path]]:
    """Write a new center's folder, and return it with the join files.

    All the arguments are checked before anything is written.
    """
    empty = Roster(version=0, members=[])
    _check_new_names(names, empty)
    listening, public, route_addresses = _server_addresses(listen, addresses, routes)
    if (folder / SETTINGS_FILE).exists():
        raise ConsoleError(
            f"{folder} already holds a center, and new keys would lock its desks out. "
            "Use `center add` for more desks, or name another folder."
        )
    if folder.exists() and not folder.is_dir():
        raise ConsoleError(f"{folder} is a file. Name a folder for the center.")
    with suppress(OSError):  # The first write reports it.
        make_folder(folder)
        if not any(folder.iterdir()):
            make_private(folder, even_administrators=True)
    authority, route_authority = keys.new_authority("Center"), keys.new_authority("Center routes")
    publisher = keys.new_client(authority)
    for index, server in enumerate(_server_folders(folder, len(listening))):
        write_file(server / server_files.AUTHORITY, authority.certificate_pem)
        write_file(server / server_files.SERVER_KEY, keys.new_server(authority).pem)
        write_file(server / server_files.PUBLISHER_KEY, publisher.pem)
        if route_addresses:
            route_key = keys.new_server(route_authority, route_addresses)
            write_file(server / server_files.ROUTE_AUTHORITY, route_authority.certificate_pem)
            write_file(server / server_files.ROUTE_KEY, route_key.pem)
        route = str(route_addresses[index]) if route_addresses else ""
        server_files.write_config(
            server, str(listening[index]), route, list(map(str, route_addresses))
        )
    settings = CenterSettings(
        format=FORMAT,
        listen=list(map(str, listening)),
        servers=list(map(str, public)),
        publisher_id=keys.key_id(publisher.public),
        authority=authority.pem,
        roster=empty.signed(authority),
    )
    write_center_file(folder / SETTINGS_FILE, settings)
    center = CenterFolder(folder)
    return center, center.add(names)


def _server_folders(folder: Path, count: int) -> list[Path]:
    return [folder / (f"server-{n + 1}" if count > 1 else "server") for n in range(count)]


def _server_addresses(
    listen: Sequence[str], addresses: Sequence[str], routes: Sequence[str]
) -> tuple[list[Address], list[Address], list[Address]]:
    """Return where the servers listen, where desks reach them, and where they reach each other."""
    listening = [read_address(text) for text in listen]
    public = [read_address(text) for text in addresses]
    route_addresses = [read_address(text) for text in routes]
    if len(listening) not in (1, 3):
        raise ConsoleError("Give --listen once for one server, or three times for a cluster.")
    if len(public) not in (0, len(listening)):
        raise ConsoleError("Give --address as many times as --listen, or not at all.")
    if route_addresses and (len(route_addresses), len(listening)) != (3, 3):
        raise ConsoleError("--route is for a cluster: give it three times, or not at all.")
    if len(listening) > 1 and not public and any(address.is_wildcard for address in listening):
        raise ConsoleError("Give each server of a cluster its own address, not 0.0.0.0.")
    public = public or [
        read_address(f"{platform.node()}:{address.port}") if address.is_wildcard else address
        for address in listening
    ]
    if len(listening) > 1 and not route_addresses:
        hosts = [
            remote if local.is_wildcard else local
            for local, remote in zip(listening, public, strict=True)
        ]
        route_addresses = [address._replace(port=address.port + _ROUTE_OFFSET) for address in hosts]
    if any(
        address.is_wildcard or address.port > LAST_PORT for address in (*public, *route_addresses)
    ):
        raise ConsoleError("Give --address and --route addresses that others can connect to.")
    if len({*public, *route_addresses}) < len(public) + len(route_addresses):
        raise ConsoleError("Two servers, or a server and a route, have the same address and port.")
    return listening, public, route_addresses


def _check_new_names(typed: Sequence[str], roster: Roster) -> list[str]:
    """Return the names as the roster will spell them, or raise if one is taken or unusable."""
    if len(roster.members) + len(typed) > MOST_KEYS:
        raise ConsoleError(f"A center has at most {MOST_KEYS:,} desks, revoked ones included.")
    names: dict[str, str] = {}
    for name in map(check_desk_name, typed):
        if name.startswith(".") or is_unfit_on_windows(name):
            raise ConsoleError(f"“{name}” cannot name a join file. Use a name such as North 2.")
        known = roster.named(name)
        if duplicate := names.get(comparable_name(name)) or (
            known and not known.revoked and known.name
        ):
            raise ConsoleError(
                f"The center already has a desk “{duplicate}”. Give each desk a name of its own."
            )
        names[comparable_name(name)] = known.name if known else name
    return list(names.values())
