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
    """One install of one version of a bundle."""

    token: Token  # the same at every desk
    id: Key  # its ID in the bundle store
    kind: Kind
    name: str
    version: str
    files: Token  # the start of their checksum, and the name of their folder
    effective: date | None
    rank: int  # above its effective date as a journal clock, and above each install it replaced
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
    """Every install that a desk knows of, including those rolled back."""

    format: Literal[1] = 1
    installs: list[Install] = []

    @property
    def text(self) -> str:
        return record_text({"installs": self.installs})

    def standing(self) -> list[Install]:
        """Return the installs that were not rolled back, in the order that they were made."""
        kept = (install for install in self.installs if not install.undone_by)
        return sorted(kept, key=_by_clock)

    def in_force(self, today: date) -> list[Install]:
        """Return the standing installs that are due, by rank. For each ID, the last is in force."""
        due = (install for install in self.standing() if install.due(today))
        return sorted(due, key=_by_rank)

    def adding(self, install: Install) -> "InstallHistory":
        """Return a history with this install added, in place of any with the same token."""
        others = [other for other in self.installs if other.token != install.token]
        return InstallHistory(installs=sorted([*others, install], key=_by_clock))

    def follow(
        self, policy: str | None, followed: list[str], today: date
    ) -> tuple[str | None, list[str]]:
        """Return the policy that the desk should use now, and the new list of `followed` tokens.

        Each install switches the desk's policy only once, so a choice made later in Settings is
        kept. Rolling an install back restores the policy that came before it.
        """
        policies = [install for install in self.in_force(today) if install.kind == "policy"]
        for install in reversed(self.installs):
            if install.undone_by and install.token in followed:
                followed = [token for token in followed if token != install.token]
                outranked = any(
                    other.id == install.id and _by_rank(other) > _by_rank(install)
                    for other in policies
                )
                policy = install.before if policy == install.id and not outranked else policy
        if policies and policies[-1].token not in followed:
            return policies[-1].id, [*followed, policies[-1].token]
        earlier = (install.before for install in self.installs if install.undone_by)
        return policy or next(filter(None, earlier), None), followed


def read_install_history(folder: Path) -> InstallHistory:
    if not os.path.lexists(folder / HISTORY_FILE):
        return InstallHistory()
    return read_record(folder / HISTORY_FILE, InstallHistory, "a list of installs")


def _by_clock(install: Install) -> tuple[int, str]:
    return install.clock, install.token


def _by_rank(install: Install) -> tuple[int, str]:
    return install.rank, install.token
