"""The center's folder: its authority, its roster, a folder for each server, and join files."""

import platform
import re
from collections.abc import Sequence
from pathlib import Path
from typing import Final

from console.center import keys, server_files
from console.center.address import LAST_PORT, Address, read_address
from console.center.files import read_center_file, write_center_file
from console.center.membership import JoinFile
from console.center.roster import Member, Roster, folded, read_roster
from console.core.errors import ConsoleError
from console.desk.settings import check_desk_name
from console.disk import write_file
from console.stored import FORMAT, StoredModel

SETTINGS_FILE: Final = "center.json"
MOST_KEYS: Final = 1000
_ROUTE_OFFSET: Final = 2000  # NATS's custom: 4222 for clients, 6222 between servers
_UNFIT_FOR_FILES: Final = re.compile(r'[<>:"/\\|?*]|^\.')
_WINDOWS_DEVICES: Final = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)(\..*)?", re.IGNORECASE)


class CenterSettings(StoredModel):
    format: int
    listen: list[str]
    servers: list[str]  # as desks reach them
    herald: str
    authority: str
    roster: str


class CenterFolder:
    def __init__(self, folder: Path) -> None:
        self.folder = folder
        remedy = "Name the folder that `center init` wrote."
        self.plan = read_center_file(
            folder / SETTINGS_FILE, CenterSettings, "a center's file", remedy
        )
        try:
            self._authority = keys.read_credential(self.plan.authority)
            self.roster = read_roster(self.plan.roster, self.plan.authority)
        except ValueError as error:
            raise ConsoleError(
                f"{folder / SETTINGS_FILE} is damaged. Restore it from a backup."
            ) from error

    @property
    def server_folders(self) -> list[Path]:
        return _server_folders(self.folder, len(self.plan.listen))

    def add(self, names: Sequence[str]) -> list[Path]:
        """Returns the join files. A revoked desk gets a new key under its old name."""
        names = _checked(names, self.roster)
        made = {name: keys.new_client(self._authority) for name in names}
        new = [Member(name=name, key=credential.public) for name, credential in made.items()]
        self._publish([*self.roster.members, *new])
        for name, credential in made.items():
            ticket = JoinFile(
                format=FORMAT,
                desk=name,
                servers=self.plan.servers,
                authority=self._authority.certificate_pem,
                credential=credential.pem,
                roster=self.plan.roster,
            )
            write_center_file(self._join_file(name), ticket)
        return [self._join_file(name) for name in names]

    def revoke(self, names: Sequence[str]) -> list[str]:
        """Returns the names as the roster has them. Revoking twice does no harm."""
        desks = {}
        for name in names:
            if (desk := self.roster.named(name)) is None:
                known = ", ".join(each.name for each in self.roster.desks)
                raise ConsoleError(f"The center has no desk “{name[:40]}”. It has: {known}.")
            desks[desk.id] = desk.name
        members = self.roster.members
        self._publish([each.replace(revoked=each.revoked or each.id in desks) for each in members])
        for name in desks.values():
            self._join_file(name).unlink(missing_ok=True)
        return list(desks.values())

    def _publish(self, members: list[Member]) -> None:
        self.roster = Roster(version=self.roster.version + 1, members=members)
        self.plan = plan = self.plan.replace(roster=self.roster.signed(self._authority))
        write_center_file(self.folder / SETTINGS_FILE, plan)
        admitted = [plan.herald, *(member.id for member in members if not member.revoked)]
        for folder, listen in zip(self.server_folders, plan.listen, strict=True):
            server_files.write_users(folder, admitted)
            card = server_files.ServerSettings(
                format=FORMAT,
                listen=listen,
                replicas=len(plan.listen),
                herald=plan.herald,
                roster=plan.roster,
            )
            write_center_file(folder / server_files.SETTINGS_FILE, card)

    def _join_file(self, name: str) -> Path:
        return self.folder / f"{name}.join"


def init(
    folder: Path,
    names: Sequence[str],
    listen: Sequence[str],
    addresses: Sequence[str] = (),
    routes: Sequence[str] = (),
) -> tuple[CenterFolder, list[Path]]:
    """Everything is checked before anything is written."""
    empty = Roster(version=0, members=[])
    _checked(names, empty)
    bound, reached, between = _places(listen, addresses, routes)
    if (folder / SETTINGS_FILE).exists():
        raise ConsoleError(
            f"{folder} already holds a center, and new keys would lock its desks out. "
            "Use `center add` for more desks, or name another folder."
        )
    if folder.exists() and not folder.is_dir():
        raise ConsoleError(f"{folder} is a file. Name a folder for the center.")
    authority, route_authority = keys.new_authority("Center"), keys.new_authority("Center routes")
    herald = keys.new_client(authority)
    for index, server in enumerate(_server_folders(folder, len(bound))):
        write_file(server / server_files.AUTHORITY, authority.certificate_pem)
        write_file(server / server_files.SERVER_KEY, keys.new_server(authority).pem)
        write_file(server / server_files.HERALD_KEY, herald.pem)
        if between:
            route_key = keys.new_server(route_authority, between)
            write_file(server / server_files.ROUTE_AUTHORITY, route_authority.certificate_pem)
            write_file(server / server_files.ROUTE_KEY, route_key.pem)
        route = str(between[index]) if between else ""
        server_files.write_config(server, str(bound[index]), route, list(map(str, between)))
    plan = CenterSettings(
        format=FORMAT,
        listen=list(map(str, bound)),
        servers=list(map(str, reached)),
        herald=keys.key_id(herald.public),
        authority=authority.pem,
        roster=empty.signed(authority),
    )
    write_center_file(folder / SETTINGS_FILE, plan)
    site = CenterFolder(folder)
    return site, site.add(names)


def _server_folders(folder: Path, count: int) -> list[Path]:
    return [folder / (f"server-{n + 1}" if count > 1 else "server") for n in range(count)]


def _places(
    listen: Sequence[str], addresses: Sequence[str], routes: Sequence[str]
) -> tuple[list[Address], list[Address], list[Address]]:
    """Where the servers listen, where desks reach them, and where they reach each other."""
    bound, reached, between = ([*map(read_address, each)] for each in (listen, addresses, routes))
    if len(bound) not in (1, 3):
        raise ConsoleError("Give --listen once for one server, or three times for a cluster.")
    if len(reached) not in (0, len(bound)):
        raise ConsoleError("Give --address as many times as --listen, or not at all.")
    if between and (len(between), len(bound)) != (3, 3):
        raise ConsoleError("--route is for a cluster: give it three times, or not at all.")
    if len(bound) > 1 and not reached and any(each.is_everywhere for each in bound):
        raise ConsoleError("Give each server of a cluster its own address, not 0.0.0.0.")
    reached = reached or [
        read_address(f"{platform.node()}:{each.port}") if each.is_everywhere else each
        for each in bound
    ]
    if len(bound) > 1 and not between:
        hosts = [far if own.is_everywhere else own for own, far in zip(bound, reached, strict=True)]
        between = [each._replace(port=each.port + _ROUTE_OFFSET) for each in hosts]
    if any(each.is_everywhere or each.port > LAST_PORT for each in (*reached, *between)):
        raise ConsoleError("Give --address and --route addresses that others can connect to.")
    if len({*reached, *between}) < len(reached) + len(between):
        raise ConsoleError("Two servers, or a server and a route, have the same address and port.")
    return bound, reached, between


def _checked(typed: Sequence[str], roster: Roster) -> list[str]:
    if len(roster.members) + len(typed) > MOST_KEYS:
        raise ConsoleError(f"A center has at most {MOST_KEYS:,} desks, revoked ones included.")
    names: dict[str, str] = {}
    for name in map(check_desk_name, typed):
        if _UNFIT_FOR_FILES.search(name) or _WINDOWS_DEVICES.fullmatch(name):
            raise ConsoleError(f"“{name}” cannot name a join file. Use a name such as North 2.")
        known = roster.named(name)
        if twin := names.get(folded(name)) or (known and not known.revoked and known.name):
            raise ConsoleError(
                f"The center already has a desk “{twin}”. Give each desk a name of its own."
            )
        names[folded(name)] = known.name if known else name
    return list(names.values())
