"""What `open` asks of a window that is already running, and how the desk checks and applies it."""

from pathlib import Path
from typing import Literal

from pydantic import model_validator

from console.core.errors import ConsoleError
from console.desk.active_policy import ActivePolicy
from console.policy.bundle_store import BundleStore
from console.stored import DamagedDataError, ExtensibleModel, parse_stored


class OpenRequest(ExtensibleModel):
    """The arguments of `open`, as they were typed."""

    code: str
    policy: str | None
    facts: dict[str, str]
    screen: Literal["", "Training"]
    folder: str = ""  # the sender's working folder, where a relative `policy` path starts
    compact: bool = False
    follow_clipboard: bool = False

    @model_validator(mode="before")
    @classmethod
    def _name_the_fields(cls, data: object) -> object:
        """Accept the first release's request, which is a list of the first four fields."""
        return dict(zip(cls.model_fields, data, strict=False)) if isinstance(data, list) else data

    def apply(self, active_policy: ActivePolicy, bundle_store: BundleStore) -> dict[str, str]:
        """Check the policy and facts, save those that last, and return the call's own facts."""
        policy = self.policy
        if policy is not None:
            # The bundle may have been edited since this window read it.
            bundle_store.forget()
            policy = bundle_store.reference(policy, Path(self.folder))
        active_policy.check_facts(self.facts, policy)
        return active_policy.adopt(policy, self.facts, for_call=bool(self.code))


def read_open_request(line: bytes) -> OpenRequest:
    """Read a request from the window's pipe, or raise an error for the sender to show."""
    try:
        return parse_stored(line, OpenRequest, "The request to this desk's window")
    except DamagedDataError as error:
        raise ConsoleError(f"This desk's window cannot read the request: {error}.") from error
