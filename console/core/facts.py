"""Facts that an answer depends on besides the code, such as whether the area is rural."""

from collections.abc import Iterable, Mapping
from typing import Literal, NamedTuple

from console.core.errors import ConsoleError

Facts = Mapping[str, str]
Condition = tuple[tuple[str, str], ...]
Scope = Literal["station", "call", "both"]


class Fact(NamedTuple):
    """A fact that a bundle declares, with its allowed values and the question that asks for it."""

    name: str
    label: str
    question: str
    scope: Scope
    values: Mapping[str, str]  # each allowed value, and its words on screen
    default: str | None = None
    hint: str = ""

    @property
    def for_station(self) -> bool:
        return self.scope != "call"

    @property
    def for_call(self) -> bool:
        return self.scope != "station"


def holds(condition: Condition, facts: Facts) -> bool | str:
    """Return whether a condition holds, or the name of a missing fact that would decide it."""
    missing = ""
    for name, wanted in condition:
        value = facts.get(name)
        if value is None:
            missing = missing or name
        elif value != wanted:
            return False
    return missing or True


def can_both_hold(first: Condition, second: Condition) -> bool:
    return holds(first, dict(second)) is not False


def read_fact(text: str) -> tuple[str, str]:
    """Return the name and the value in text such as `area=rural`."""
    name, _, value = (part.strip().lower() for part in text.partition("="))
    if not (name and value):
        raise ConsoleError(f"'{text[:40]}' should be written FACT=VALUE")
    return name, value


def read_facts(texts: Iterable[str]) -> dict[str, str]:
    facts: dict[str, str] = {}
    for name, value in map(read_fact, texts):
        if facts.setdefault(name, value) != value:
            raise ConsoleError(f"{name} is set to both {facts[name]} and {value}; give one.")
    return facts


def check_fact(name: str, value: str, declared: Mapping[str, Fact]) -> None:
    """Raise a ConsoleError unless the fact is declared and allows this value."""
    if name not in declared:
        known = ", ".join(sorted(declared)) or "none"
        raise ConsoleError(f"no fact is called '{name[:40]}'; the declared facts are: {known}")
    if value not in declared[name].values:
        allowed = " or ".join(declared[name].values)
        raise ConsoleError(f"{name} cannot be '{value[:40]}'; use {allowed}")
