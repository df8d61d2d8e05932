"""What a Windows access list says, and whether it is open by accident or by choice."""

from typing import Final, NamedTuple

# Accounts are named by SID, which is the same in every language.
SYSTEM: Final = "S-1-5-18"
ADMINISTRATORS: Final = "S-1-5-32-544"
EVERYONE: Final = "S-1-1-0"
USERS: Final = "S-1-5-32-545"
AUTHENTICATED_USERS: Final = "S-1-5-11"
_CREATOR_OWNER: Final = "S-1-3-0"
_OWNER_RIGHTS: Final = "S-1-3-4"
# Windows gives these to each folder under a drive's root or ProgramData, without being asked.
_USUAL_GROUPS: Final = frozenset({EVERYONE, USERS, AUTHENTICATED_USERS})
# Store apps and sandboxes, which get no access that their user lacks.
_APP_PREFIX: Final = "S-1-15-"


class Grant(NamedTuple):
    """An entry that lets an account read or write."""

    account: str
    inherited: bool


class Access(NamedTuple):
    """The owner of a file or folder, and the entries of its access list that admit someone."""

    owner: str
    grants: list[Grant]

    def outsiders(self, user: str) -> set[str]:
        """Return who is admitted besides the user, the owner, the system and administrators."""
        insiders = {user, SYSTEM, ADMINISTRATORS, _CREATOR_OWNER, _OWNER_RIGHTS}
        insiders |= {self.owner} - _USUAL_GROUPS
        admitted = {grant.account for grant in self.grants} - insiders
        return {account for account in admitted if not account.startswith(_APP_PREFIX)}

    def is_open_by_default(self, user: str) -> bool:
        """Tell whether others are admitted, and only because nobody has set any permissions."""
        outsiders = self.outsiders(user)
        chosen = (not each.inherited for each in self.grants if each.account in outsiders)
        return bool(outsiders) and outsiders <= _USUAL_GROUPS and not any(chosen)
