"""The center's desks and their keys, signed by its authority so that any desk can pass it on."""

import json
import unicodedata
from functools import cached_property
from typing import Final

from console.center import keys
from console.stored import ExtensibleModel

_PURPOSE: Final = "roster"


class Member(ExtensibleModel):
    name: str
    key: str
    revoked: bool = False

    @cached_property
    def id(self) -> str:
        return keys.key_id(self.key)


class Roster(ExtensibleModel):
    """A revoked key stays listed, since what it signed before is still the record."""

    version: int
    members: list[Member]

    @cached_property
    def by_id(self) -> dict[str, Member]:
        return {member.id: member for member in self.members}

    @cached_property
    def _by_name(self) -> dict[str, Member]:
        return {comparable_name(member.name): member for member in self.members}

    @property
    def desks(self) -> list[Member]:
        """Each desk once, with its newest key."""
        return list(self._by_name.values())

    def named(self, name: str) -> Member | None:
        return self._by_name.get(comparable_name(name))

    def name_of(self, key: str) -> str:
        return self.by_id[key].name if key in self.by_id else ""

    def signed(self, authority: keys.Credential) -> str:
        members = [member.model_dump() for member in self.members]
        text = json.dumps({"version": self.version, "members": members}, separators=(",", ":"))
        return f"{authority.sign(_PURPOSE, text)} {text}"


def read_roster(signed: str, authority_pem: str) -> Roster:
    """Raises ValueError unless the authority signed it."""
    signature, _, text = signed.partition(" ")
    if not keys.is_signed(keys.public_of(authority_pem), signature, _PURPOSE, text):
        raise ValueError("the roster is not signed by the center")
    return Roster.model_validate(json.loads(text))


def comparable_name(name: str) -> str:
    """Names that differ only in case, spaces or marks are one name, as they are in call numbers."""
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKC", name).casefold()))
