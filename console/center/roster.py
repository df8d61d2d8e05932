"""The list of the center's desks and their keys. It is signed, so any desk can relay it."""

import json
import unicodedata
from functools import cached_property
from typing import Final

from console.center import keys
from console.stored import ExtensibleModel

_PURPOSE: Final = "roster"


class Member(ExtensibleModel):
    """One key on the roster, with the name of the desk that holds it."""

    name: str
    key: str
    revoked: bool = False

    @cached_property
    def id(self) -> str:
        return keys.key_id(self.key)


class Roster(ExtensibleModel):
    """Every key that the center has issued. A revoked one stays, to verify its past events."""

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
        """One member for each desk, with that desk's newest key."""
        return list(self._by_name.values())

    def named(self, name: str) -> Member | None:
        return self._by_name.get(comparable_name(name))

    def name_of(self, key: str) -> str:
        """Return the name of the desk whose key has this ID, or an empty string."""
        return self.by_id[key].name if key in self.by_id else ""

    def signed(self, authority: keys.Credential) -> str:
        """Return the roster as it is stored and sent: a signature, a space, and then JSON."""
        members = [member.model_dump() for member in self.members]
        text = json.dumps({"version": self.version, "members": members}, separators=(",", ":"))
        return f"{authority.sign(_PURPOSE, text)} {text}"


def read_roster(signed: str, authority_pem: str) -> Roster:
    """Read a signed roster, or raise ValueError unless this authority signed it."""
    signature, _, text = signed.partition(" ")
    if not keys.is_signed(keys.public_of(authority_pem), signature, _PURPOSE, text):
        raise ValueError("the roster is not signed by the center")
    return Roster.model_validate(json.loads(text))


def comparable_name(name: str) -> str:
    """Return a desk's name without case, spaces or punctuation, as call numbers compare it."""
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKC", name).casefold()))
