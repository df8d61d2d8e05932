"""What has been installed at a desk, and so which version is in force on a given day."""

import os
from datetime import date
from pathlib import Path
from typing import Annotated, Final, Literal

from pydantic import Field

from console.core.bundle import Kind
from console.policy.records import read_record, record_text
from console.policy.schema import Key
from console.stored import StoredModel

HISTORY_FILE: Final = "ledger.json"

Token = Annotated[str, Field(pattern=r"^[0-9a-f]{16}$")]


class Install(StoredModel):
    token: Token  # the same at every desk
    id: Key  # its name on the shelf
    kind: Kind
    name: str
    version: str
    files: Token  # the start of their checksum, and the name of their folder
    effective: date | None
    rank: int  # past its effective date, as a clock, and past each install that it replaced
    clock: int
    by: str
    desk: str
    at: str
    before: str | None  # the policy that this desk was following
    undone_by: str = ""

    @property
    def title(self) -> str:
        return f"{self.name}, version {self.version}"

    def due(self, today: date) -> bool:
        return self.effective is None or self.effective <= today


class InstallHistory(StoredModel):
    format: Literal[1] = 1
    installs: list[Install] = []

    @property
    def text(self) -> str:
        return record_text({"installs": self.installs})

    def standing(self) -> list[Install]:
        """Those not rolled back, in the order of their installing."""
        return sorted((each for each in self.installs if not each.undone_by), key=_made)

    def in_force(self, today: date) -> list[Install]:
        """Of those for one ID, the last holds."""
        due = (each for each in self.standing() if each.due(today))
        return sorted(due, key=_ranked)

    def adding(self, install: Install) -> "InstallHistory":
        others = [each for each in self.installs if each.token != install.token]
        return InstallHistory(installs=sorted([*others, install], key=_made))

    def follow(
        self, policy: str | None, followed: list[str], today: date
    ) -> tuple[str | None, list[str]]:
        """The policy to follow now. An install has its say once, so a later choice stands."""
        policies = [each for each in self.in_force(today) if each.kind == "policy"]
        for each in reversed(self.installs):
            if each.undone_by and each.token in followed:
                followed = [token for token in followed if token != each.token]
                outranked = any(o.id == each.id and _ranked(o) > _ranked(each) for o in policies)
                policy = each.before if policy == each.id and not outranked else policy
        if policies and policies[-1].token not in followed:
            return policies[-1].id, [*followed, policies[-1].token]
        first = next((each for each in self.installs if each.undone_by and each.before), None)
        return policy or (first.before if first else None), followed


def read_install_history(folder: Path) -> InstallHistory:
    if not os.path.lexists(folder / HISTORY_FILE):
        return InstallHistory()
    return read_record(folder / HISTORY_FILE, InstallHistory, "a list of installs")


def _made(install: Install) -> tuple[int, str]:
    return install.clock, install.token


def _ranked(install: Install) -> tuple[int, str]:
    return install.rank, install.token
