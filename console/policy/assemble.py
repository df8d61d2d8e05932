"""Building a rulebook from a policy, the crisis plan and the generic policy."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from console.core import standing
from console.core.bundle import Bundle, Kind
from console.core.errors import ConsoleError
from console.core.rulebook import Rulebook
from console.policy.bundle_store import CRISIS_PLAN, GUIDANCE, BundleStore
from console.policy.cards import load_deck
from console.policy.problems import BundleError


def assemble(
    shelf: BundleStore, name: str, *, approved_only: bool = False
) -> tuple[Rulebook, list[str]]:
    """Return a policy's rulebook, and the faults of any parts that had to be left out."""
    faults = shelf.faults()
    policy = _load_usable(shelf, name, "policy", approved_only, faults)
    crisis = guidance = None
    try:
        crisis = compatible_crisis_plan(
            _load_usable(shelf, CRISIS_PLAN, "crisis", approved_only, faults), policy
        )
    except ConsoleError as error:
        faults.append(f"The crisis plan was refused, so Levels 1 to 3 change no answer. {error}")
    try:
        guidance = shelf.load(GUIDANCE, "policy")
    except ConsoleError as error:
        faults.append(f"The generic policy was refused, so gaps show no guidance. {error}")
    deck = replace(load_deck(), descriptions=partial(_descriptions, policy, crisis))
    return Rulebook(deck, policy, crisis, guidance), faults


def _descriptions(*bundles: Bundle | None) -> Iterator[tuple[int, str]]:
    """Yield each rule's description with each card that the rule is for."""
    for bundle in filter(None, bundles):
        for table in bundle.tables.values():
            for rule in table.rules:
                if rule.description:
                    cards = table.cards.intersection(code.card for code in rule.codes)
                    yield from ((card, rule.description) for card in cards)


def trial_book(bundle_store: BundleStore, bundle: Bundle, policy: str | None = None) -> Rulebook:
    """Return a rulebook for trying a bundle out without installing it.

    A policy is put under the desk's crisis plan, and a crisis plan is put over `policy`.
    """
    if bundle.kind == "crisis":
        book = assemble(bundle_store, policy or GUIDANCE)[0]
        return replace(book, crisis=compatible_crisis_plan(bundle, book.policy))
    try:
        crisis = compatible_crisis_plan(bundle_store.load(CRISIS_PLAN, "crisis"), bundle)
        return Rulebook(load_deck(), bundle, crisis)
    except ConsoleError:
        return Rulebook(load_deck(), bundle)


def trial_pair(
    bundle_store: BundleStore, old: Bundle, new: Bundle, policy: str | None
) -> tuple[Rulebook, Rulebook]:
    """Return rulebooks for comparing two policies, or two crisis plans, without installing them.

    Raise if one is a policy and the other a crisis plan.
    """
    if old.kind != new.kind:
        raise ConsoleError("Compare a policy with a policy, or a crisis plan with a crisis plan.")
    return trial_book(bundle_store, old, policy), trial_book(bundle_store, new, policy)


def compatible_crisis_plan(crisis: Bundle, policy: Bundle) -> Bundle:
    """Return the crisis plan, or raise if it and the policy declare a fact differently."""
    for name in crisis.facts.keys() & policy.facts.keys():
        if crisis.facts[name] != policy.facts[name]:
            raise ConsoleError(
                f"{crisis.name} and {policy.id} declare the fact '{name}' differently."
            )
    return crisis


def require_approval(bundle: Bundle) -> None:
    """Raise unless a trusted key approved the bundle exactly as it is."""
    if not bundle.approved:
        raise ConsoleError(
            f"This desk takes only approved policies, and {bundle.name} is not one "
            f"({standing.approval(bundle)})."
        )


def _load_usable(
    bundle_store: BundleStore, name: str, kind: Kind, approved_only: bool, faults: list[str]
) -> Bundle:
    """Load a bundle. Unusable amendments are left out and reported, and the rest still answers."""
    stored = bundle_store.stored(name)
    try:
        bundle = bundle_store.load(name, kind)
        unusable = "They are not signed." if approved_only and bundle.amended_here else ""
    except BundleError as error:
        if stored.base.kind != kind:
            raise
        unusable = str(error)
    if unusable:
        bundle = stored.amended(stored.packed)
    if approved_only:
        require_approval(bundle)
    if unusable:
        faults.append(f"This desk's amendments to {bundle.name} are NOT in force. {unusable}")
    if bundle.approval and bundle.approval.verdict == "void":
        faults.append(f"{bundle.name} was changed after it was signed. Install it again.")
    if not bundle.approved:
        faults += bundle.column_warnings
    return bundle
