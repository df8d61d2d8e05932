"""How one response sends less than another. What a policy leaves unstated is never ranked."""

import re
from collections.abc import Iterable, Sequence
from typing import Final

from console.core.responses import ROLES, Response, Unit
from console.core.wording import RESOURCES, ROLE_NAMES

FEWER_UNITS: Final = "fewer units"

_BETWEEN_RESOURCES = re.compile(r"[+,;&]|\b(?:and|with|plus)\b")
_BLS_ALONE = re.compile(r"BLS(?:\W+(?:ambulance|unit|only))*", re.IGNORECASE)
_ONLY = re.compile(r"\bonly\b")


def units_sent(response: Response) -> list[Unit]:
    """Return the units that go without anyone having to ask for them or choose them."""
    return [unit for unit in response.units if unit.goes]


def resources_text(response: Response) -> str:
    """Return the agency's own list of what a plan is made of, or an empty string."""
    listed = (note.text for note in response.notes if note.text.startswith(RESOURCES))
    return next(listed, "").removeprefix(RESOURCES)


def plan_units(responses: Iterable[Response]) -> dict[str, Response]:
    """Return each plan's response, for the plans whose units are given and always the same."""
    given: dict[str, dict[object, Response]] = {}
    for response in responses:
        if response.plan and not _is_name_only(response):
            given.setdefault(response.plan, {})[response.gist] = response
    return {plan: next(iter(kinds.values())) for plan, kinds in given.items() if len(kinds) == 1}


def shortfall(higher: Response, lower: Response, plans: dict[str, Response]) -> str:
    """Return what `higher` lacks beside `lower`, such as "no ambulance", or an empty string.

    `plans` comes from `plan_units`, and supplies the units of a plan that a row only names.
    """
    higher, lower = (
        plans.get(each.plan or "", each) if _is_name_only(each) else each
        for each in (higher, lower)
    )
    if _is_name_only(higher) or _is_name_only(lower):
        return _shortfall_in_words(higher, lower)
    return _shortfall_in_units(units_sent(higher), units_sent(lower))


def _is_name_only(response: Response) -> bool:
    return [(unit.role, unit.name) for unit in response.units] == [("other", response.plan)]


def _shortfall_in_units(higher: Sequence[Unit], lower: Sequence[Unit]) -> str:
    # A unit known only by the agency's name for it may be an ambulance, and may be ALS.
    if not any(unit.role == "other" for unit in higher):
        if _in_role(lower, "ambulance") and not _in_role(higher, "ambulance"):
            return "no ambulance"
        if _lacks_als(higher, lower):
            return "no ALS"
    for role in ROLES:
        if _lights(_in_role(higher, role)) == {"no"} and "yes" in _lights(_in_role(lower, role)):
            return f"no lights and siren for the {ROLE_NAMES[role]}"
    if _lights(higher) == {"no"} and "yes" in _lights(lower):
        return "no lights and siren"
    # One ALS ambulance with lights is not less than two BLS units without.
    better = (
        _lacks_als(lower, higher)
        or (_lights(lower) == {"no"} and "yes" in _lights(higher))
        or (_in_role(higher, "ambulance") and not _in_role(lower, "ambulance"))
    )
    return FEWER_UNITS if len(higher) < len(lower) and not better else ""


def _in_role(units: Sequence[Unit], role: str) -> list[Unit]:
    return [unit for unit in units if unit.role == role]


def _lights(units: Sequence[Unit]) -> set[str]:
    return {unit.lights for unit in units}


def _lacks_als(units: Sequence[Unit], others: Sequence[Unit]) -> bool:
    cares = {unit.care for unit in _in_role(units, "ambulance")}
    ruled_out = bool(cares) and cares <= {"bls", "als_or_bls"}
    return ruled_out and not _has_als(units) and _has_als(others)


def _has_als(units: Sequence[Unit]) -> bool:
    return any(unit.care == "als" for unit in units)


def _shortfall_in_words(higher: Response, lower: Response) -> str:
    """Rank two plans by their lists of resources or, lacking those, by names that are lists."""
    texts = (resources_text(higher), resources_text(lower))
    if not all(texts):
        texts = (higher.plan or "", lower.plan or "")
    if _BLS_ALONE.fullmatch(texts[0]) and "als" in re.findall(r"\w+", texts[1].lower()):
        return "no ALS"
    high_parts, low_parts = map(_resources, texts)
    return FEWER_UNITS if high_parts and high_parts < low_parts else ""


def _resources(text: str) -> set[str]:
    parts = _BETWEEN_RESOURCES.split(_ONLY.sub("", text.lower()))
    return {" ".join(part.split()) for part in parts} - {""}
