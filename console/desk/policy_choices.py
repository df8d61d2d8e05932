"""The policies that a desk may be set up with."""

from typing import NamedTuple

from console.core.bundle import Bundle
from console.core.rulebook import Rulebook
from console.desk.settings import Settings
from console.policy.bundle_store import GUIDANCE, BundleStore


class PolicyChoices(NamedTuple):
    """The policies on offer, by the name that settings keep, and why others would not load."""

    policies: dict[str, Bundle]
    in_force: str | None
    refusals: list[str]


def policy_choices(store: BundleStore, settings: Settings, book: Rulebook | None) -> PolicyChoices:
    """Read the bundles anew. The generic policy follows the rest; the one in force is kept."""
    store.forget()
    found = sorted(store.everything(), key=lambda listed: listed.id == GUIDANCE)
    policies = {
        listed.id: bundle
        for listed in found
        if (bundle := listed.bundle)
        and bundle.kind == "policy"
        and (bundle.approved or not settings.approved_only)
    }
    if book and settings.policy:
        policies.setdefault(settings.policy, book.policy)
    refusals = [f"{bad.id} was refused. {bad.error.problems[0]}" for bad in found if bad.error]
    return PolicyChoices(policies, settings.policy if book else None, refusals)
