"""Writing a change of policy in the journal."""

from collections.abc import Mapping
from typing import Final

from console.desk.policies.context import PolicyContext

FORMAT: Final = 1
# Subjects. The first two end in an install's token, so they can be listed without their bodies.
INSTALL: Final = "policy:install:"
ROLLBACK: Final = "policy:rollback:"
AMENDED: Final = "policy:amended:"
TRUST: Final = "policy:trust"


def tokens(context: PolicyContext, prefix: str) -> set[str]:
    subjects = context.journal.subjects_between(prefix, f"{prefix[:-1]};")
    return {subject.removeprefix(prefix) for subject in subjects}


def append_policy_event(
    context: PolicyContext, subject: str, kind: str, data: Mapping[str, object]
) -> None:
    now = context.now()
    body = {"format": FORMAT, **data}
    context.journal.append(
        subject, kind, body, desk=context.settings_store.current.desk_name, happened=now, now=now
    )
