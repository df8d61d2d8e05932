"""A table of rules, indexed so that the most specific one is found at once."""

from collections.abc import Iterable, Iterator
from itertools import combinations
from operator import attrgetter
from typing import NamedTuple

from console.core.codes import LOCAL_CARD, Code
from console.core.facts import Condition, Facts, can_both_hold, holds
from console.core.patterns import ANY_CARD, widenings
from console.core.responses import Response


class Rule(NamedTuple):
    """One row of a bundle: the response for some codes, under a condition."""

    codes: tuple[Code, ...]
    when: Condition
    response: Response | None  # None: the source lists the code and assigns nothing
    source: str
    description: str = ""
    line: int = 0
    response_name: str = ""


class Conflict(NamedTuple):
    """Two equally specific rules that give different responses for one code."""

    code: Code
    first: Rule
    second: Rule


class Table:
    """The rules of one mode, indexed by code."""

    def __init__(self, rules: Iterable[Rule]) -> None:
        # Sorted, so that not even the cited source depends on the order of rows.
        order = attrgetter("source", "description", "when", "response_name")
        self.rules = tuple(sorted(rules, key=order))
        self._by_code: dict[Code, list[Rule]] = {}
        for rule in self.rules:
            for code in rule.codes:
                self._by_code.setdefault(code, []).append(rule)
        self._numbered: dict[tuple[int, str], list[Code]] = {}
        for code in sorted(code for code in self._by_code if code.number is not None):
            self._numbered.setdefault((code.card, code.level), []).append(code)
        self.cards = frozenset(code.card for code in self._by_code) - {ANY_CARD, LOCAL_CARD}
        # Each local call type, in alphabetical order, with its description.
        self.local_types = {
            code: self._by_code[code][0].description
            for code in sorted(code for code in self._by_code if code.local)
        }

    def match(self, code: Code, facts: Facts) -> Rule | str | None:
        """Return the most specific rule for a code, or the name of a fact that is needed first."""
        for pattern in widenings(code):
            if pattern in self._by_code and (found := self._rule_for(pattern, facts)):
                return found
        return None

    def listed(self, code: Code, facts: Facts) -> Iterator[tuple[Code, Rule | str]]:
        """Yield the numbered codes on this card and level whose rules the facts do not exclude."""
        for numbered in self._numbered.get((code.card, code.level), ()):
            if found := self._rule_for(numbered, facts):
                yield numbered, found

    def conflicts(self) -> Iterator[Conflict]:
        """Yield each pair of equally specific rules that overlap and disagree."""
        for code, rules in self._by_code.items():
            if len(rules) > 1:
                distinct = {(rule.when, _gist(rule)): rule for rule in reversed(rules)}
                for first, second in combinations(distinct.values(), 2):
                    if _gist(first) != _gist(second) and can_both_hold(first.when, second.when):
                        yield Conflict(code, *sorted((first, second), key=lambda rule: rule.line))

    def _rule_for(self, pattern: Code, facts: Facts) -> Rule | str | None:
        missing = None
        for rule in self._by_code[pattern]:
            verdict = holds(rule.when, facts)
            if verdict is True:
                return rule
            missing = missing or verdict
        return missing or None


def _gist(rule: Rule) -> object:
    return rule.response.gist if rule.response else None
