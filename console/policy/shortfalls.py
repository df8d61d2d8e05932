"""Judging whether one response sends less than another. Unstated things are never ranked."""

import re
from collections.abc import Collection
from typing import Final, NamedTuple

from console.core.responses import Response, Role, Unit
from console.core.wording import RESOURCES, ROLE_NAMES

FEWER_UNITS: Final = "fewer units"

_BETWEEN_RESOURCES = re.compile(r"[+,;&]|\b(?:and|with|plus)\b")
_BLS_ALONE = re.compile(r"BLS(?:\W+(?:ambulance|unit|only))*", re.IGNORECASE)
_ONLY = re.compile(r"\bonly\b")


class _Words(NamedTuple):
    """A plan's name or its list of resources, as far as it can be ranked."""

    parts: frozenset[str]
    bls_alone: bool
    names_als: bool


class Strength(NamedTuple):
    """What a response sends, in the terms that responses are ranked by."""

    name_only: bool  # its units are unknown, so only its words can be ranked
    name: _Words
    resources: _Words
    unit_count: int
    roles: frozenset[Role]
    has_als: bool
    lacks_als: bool  # it has an ambulance, and nothing that is sure to be ALS
    with_lights: frozenset[Role]
    without_lights: frozenset[Role]


def units_sent(response: Response) -> list[Unit]:
    """Return the units that go without anyone having to ask for them or choose them."""
    return [unit for unit in response.units if unit.goes]


def resources_text(response: Response) -> str:
    """Return the agency's own list of what a plan is made of, or an empty string."""
    listed = (note.text for note in response.notes if note.text.startswith(RESOURCES))
    return next(listed, "").removeprefix(RESOURCES)


def measure_responses(responses: Collection[Response]) -> dict[Response, Strength]:
    """Return each response's strength. A plan that one row only names takes another row's units."""
    with_units: dict[str | None, dict[object, Response]] = {}
    for response in responses:
        if response.plan and not _is_name_only(response):
            with_units.setdefault(response.plan, {})[response.gist] = response
    strengths = {}
    for response in responses:
        twins = list(with_units.get(response.plan, {}).values())
        borrows = _is_name_only(response) and len(twins) == 1
        strengths[response] = _strength(twins[0] if borrows else response)
    return strengths


def shortfall(higher: Strength, lower: Strength) -> str:
    """Return what `higher` lacks beside `lower`, such as "no ambulance", or an empty string."""
    if not (higher.name_only or lower.name_only):
        return _shortfall_in_units(higher, lower)
    if higher.resources.parts and lower.resources.parts:
        return _shortfall_in_words(higher.resources, lower.resources)
    return _shortfall_in_words(higher.name, lower.name)


def _shortfall_in_units(higher: Strength, lower: Strength) -> str:
    # A unit known only by the agency's name for it may be an ambulance, and may be ALS.
    if "other" not in higher.roles:
        if "ambulance" in lower.roles - higher.roles:
            return "no ambulance"
        if higher.lacks_als and lower.has_als:
            return "no ALS"
    if slower := (higher.without_lights & lower.with_lights) - {"other"}:
        return f"no lights and siren for the {ROLE_NAMES[min(slower)]}"
    if higher.without_lights == higher.roles and lower.with_lights:
        return "no lights and siren"
    # One ALS ambulance with lights is not less than two BLS units without.
    has_advantage = (
        (higher.has_als and lower.lacks_als)
        or (higher.with_lights and lower.without_lights == lower.roles)
        or "ambulance" in higher.roles - lower.roles
    )
    return FEWER_UNITS if higher.unit_count < lower.unit_count and not has_advantage else ""


def _shortfall_in_words(higher: _Words, lower: _Words) -> str:
    if higher.bls_alone and lower.names_als:
        return "no ALS"
    return FEWER_UNITS if higher.parts and higher.parts < lower.parts else ""


def _is_name_only(response: Response) -> bool:
    return [(unit.role, unit.name) for unit in response.units] == [("other", response.plan)]


def _strength(response: Response) -> Strength:
    units = units_sent(response)
    roles = frozenset(unit.role for unit in units)
    has_als = any(unit.care == "als" for unit in units)
    ambulance_care = {unit.care for unit in units if unit.role == "ambulance"}
    return Strength(
        name_only=_is_name_only(response),
        name=_words(response.plan or ""),
        resources=_words(resources_text(response)),
        unit_count=len(units),
        roles=roles,
        has_als=has_als,
        lacks_als=bool(ambulance_care) and None not in ambulance_care and not has_als,
        with_lights=frozenset(unit.role for unit in units if unit.lights == "yes"),
        without_lights=roles - {unit.role for unit in units if unit.lights != "no"},
    )


def _words(text: str) -> _Words:
    parts = _BETWEEN_RESOURCES.split(_ONLY.sub("", text.lower()))
    return _Words(
        parts=frozenset(" ".join(part.split()) for part in parts) - {""},
        bls_alone=bool(_BLS_ALONE.fullmatch(text)),
        names_als="als" in re.findall(r"\w+", text.lower()),
    )
