"""Putting a policy together with the crisis plan and the generic guidance."""

from console.core.bundle import Bundle
from console.core.errors import ConsoleError
from console.core.rulebook import Rulebook
from console.policy.cards import load_deck
from console.policy.shelf import CRISIS_PLAN, GUIDANCE, Shelf


def assemble(shelf: Shelf, name: str) -> tuple[Rulebook, list[str]]:
    """The rulebook for a policy, and what is wrong with its other parts."""
    policy = shelf.load(name, "policy")
    faults = shelf.faults()
    crisis = guidance = None
    try:
        crisis = _fitting(shelf.load(CRISIS_PLAN, "crisis"), policy)
    except ConsoleError as error:
        faults.append(f"The crisis plan was refused, so Levels 1 to 3 change no answer. {error}")
    try:
        guidance = shelf.load(GUIDANCE, "policy")
    except ConsoleError as error:
        faults.append(f"The generic policy was refused, so gaps show no guidance. {error}")
    return Rulebook(load_deck(), policy, crisis, guidance), faults


def _fitting(crisis: Bundle, policy: Bundle) -> Bundle:
    for name in crisis.facts.keys() & policy.facts.keys():
        if crisis.facts[name] != policy.facts[name]:
            raise ConsoleError(f"It and {policy.id} declare the fact '{name}' differently.")
    return crisis
