"""Listing every code, and every combination of facts, that could get an answer of its own."""

from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping
from itertools import count, product
from math import prod
from typing import Final, NamedTuple, TypeVar

from console.core.codes import LEVELS, Code
from console.core.errors import ConsoleError
from console.core.facts import Condition, Facts
from console.core.modes import STANDARD, Mode
from console.core.patterns import ANY_CARD, widenings
from console.core.rulebook import Rulebook

MOST_COMBINATIONS: Final = 4096

Result = TypeVar("Result")


class Case(NamedTuple):
    """A code to try. With `others`, it represents every number or suffix that has no row."""

    code: Code
    others: bool = False

    @property
    def label(self) -> str:
        code = self.code
        if not self.others:
            return code.shown
        if code.suffix:
            return f"{code._replace(suffix='').shown}, other suffixes"
        return f"{code._replace(number=None).shown}, other numbers"


class CaseFinder:
    """Lists the codes and facts that the rules of some rulebooks tell apart."""

    def __init__(self, *books: Rulebook) -> None:
        self._books = books
        self._values: dict[str, dict[str, str]] = {}
        # By mode and pattern: the facts that some rule there depends on.
        self._fact_names: dict[Mode, dict[Code, set[str]]] = {}
        for book in books:
            for name, fact in book.facts.items():
                self._values.setdefault(name, {}).update(fact.values)
            for bundle in filter(None, (book.policy, book.crisis)):
                for mode, table in bundle.tables.items():
                    for rule in table.rules:
                        self._add_patterns(mode, rule.codes, rule.when)
                for exemption in bundle.exemptions:
                    self._add_patterns(STANDARD, exemption.codes, exemption.when)
                for mode, level in bundle.levels.items():
                    self._add_patterns(
                        mode, (Code(ANY_CARD, letter) for letter in LEVELS), level.all_cards_when
                    )

    def cases(self) -> Iterator[Case]:
        """Yield the cases card by card, Echo first, and then the local call types."""
        patterns = {code for named in self._fact_names.values() for code in named}
        numbered: dict[Code, list[Code]] = {}
        for code in sorted(code for code in patterns if code.number is not None):
            numbered.setdefault(Code(code.card, code.level), []).append(code)
        cards = {code.card for code in patterns if code.level} | set(self._books[0].deck.cards)
        for card in sorted(cards - {ANY_CARD}):
            for level in LEVELS:
                yield from _cases_on_level(Code(card, level), numbered.get(Code(card, level), []))
        yield from map(Case, sorted((code for code in patterns if not code.level), key=str))

    def fact_combinations(
        self, code: Code, modes: Iterable[Mode], given: Facts
    ) -> list[dict[str, str]]:
        """Return every way to set the facts that could affect `code`, other than those given."""
        names = {
            name
            for mode in {STANDARD, *modes}
            for pattern in widenings(code)
            for name in self._fact_names.get(mode, {}).get(pattern, ())
        }
        return completions({name: self._values[name] for name in sorted(names - set(given))})

    def _add_patterns(self, mode: Mode, codes: Iterable[Code], when: Condition) -> None:
        named = self._fact_names.setdefault(mode, {})
        for code in codes:
            named.setdefault(code, set()).update(name for name, _ in when)


def completions(values: Mapping[str, Mapping[str, str]]) -> list[dict[str, str]]:
    """Return every way to give each fact one of its values."""
    if prod(map(len, values.values())) > MOST_COMBINATIONS:
        raise ConsoleError(
            f"One code depends on {', '.join(values)} in more than {MOST_COMBINATIONS:,} ways, "
            "which is too many to try. Use fewer facts or values."
        )
    return [dict(zip(values, chosen, strict=True)) for chosen in product(*values.values())]


def fewest_facts(
    results: list[tuple[dict[str, str], Result]], gist: Callable[[Result], Hashable]
) -> list[tuple[dict[str, str], Result]]:
    """Merge the results of every combination of facts, dropping the facts that change nothing."""
    if len(results) == 1:
        return results
    name = next(iter(results[0][0]))
    branches: dict[str, list[tuple[dict[str, str], Result]]] = {}
    for facts, result in results:
        rest = {key: value for key, value in facts.items() if key != name}
        branches.setdefault(facts[name], []).append((rest, result))
    gists = {tuple(gist(result) for _, result in branch) for branch in branches.values()}
    if len(gists) == 1:
        return fewest_facts(next(iter(branches.values())), gist)
    return [
        ({name: value} | facts, result)
        for value, branch in branches.items()
        for facts, result in fewest_facts(branch, gist)
    ]


def _cases_on_level(level: Code, listed: list[Code]) -> Iterator[Case]:
    if not listed:
        yield Case(level)
        return
    for code, following in zip(listed, [*listed[1:], level], strict=True):
        yield Case(code)
        if code.number != following.number and code._replace(suffix="") not in listed:
            spare = (code._replace(suffix=f"Z{letter}") for letter in "ZYXWVUTSRQPONMLKJIHGFEDCBA")
            yield Case(
                next((unlisted for unlisted in spare if unlisted not in listed), code), others=True
            )
    numbers = {code.number for code in listed}
    yield Case(level._replace(number=next(n for n in count(1) if n not in numbers)), others=True)
