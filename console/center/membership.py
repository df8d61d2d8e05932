"""Reads a join file, and the copy of it that makes a desk a member of a center."""

from pathlib import Path
from typing import Annotated, NamedTuple

from pydantic import Field

from console.center import keys
from console.center.address import Address, read_address
from console.center.json_files import read_center_file
from console.center.roster import Roster, read_roster
from console.core.errors import ConsoleError
from console.desk.center_membership import membership_file
from console.desk.home import Home
from console.disk import read_small, write_file
from console.stored import StoredModel


class JoinFile(StoredModel):
    """The content of a .join file: a desk's name and private key, and how to reach its center."""

    format: int
    desk: str
    servers: Annotated[list[str], Field(min_length=1, max_length=3)]
    authority: str
    credential: str
    roster: str
    origins: list[str] = []  # the journals that the desk wrote before it joined


class Access(NamedTuple):
    """The addresses and credentials that a connection to the center needs."""

    servers: list[Address]
    authority: str
    credential: Path
    key: str
    replicas: int


class Membership:
    """A desk's identity in its center, from a join file whose key and roster were verified."""

    def __init__(self, join_file: JoinFile) -> None:
        self.join_file = join_file
        self.name = join_file.desk
        self.servers = [read_address(server) for server in join_file.servers]
        self.credential = keys.read_credential(join_file.credential)
        self.id = keys.key_id(self.credential.public)
        self.roster: Roster = read_roster(join_file.roster, join_file.authority)
        if self.roster.name_of(self.id) != self.name:
            raise ValueError("the key is not this desk's")

    def access(self, home: Home) -> Access:
        """Return what is needed to connect, and write the key to a file, as TLS requires."""
        file = membership_file(home).with_name("credential.pem")
        if read_small(file) != self.join_file.credential:
            write_file(file, self.join_file.credential)
        return Access(self.servers, self.join_file.authority, file, self.id, len(self.servers))


def read_join_file(file: Path) -> Membership:
    return _read(file, "a join file", "Use a .join file that `center init` or `center add` wrote.")


def load_membership(home: Home) -> Membership:
    file = membership_file(home)
    if not file.exists():
        raise ConsoleError("This desk has joined no center. Use: dispatch-console center join FILE")
    return _read(file, "a desk's membership", "Join the center again.")


def _read(file: Path, what: str, remedy: str) -> Membership:
    join_file = read_center_file(file, JoinFile, what, remedy)
    try:
        return Membership(join_file)
    except (ValueError, ConsoleError) as error:
        raise ConsoleError(f"{file} is damaged, or was altered. {remedy}") from error
