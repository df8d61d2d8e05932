"""Finding a bundle's rules that can never apply, and the codes that it leaves uncovered."""

from collections.abc import Iterator, Sequence
from itertools import groupby

from console.core import wording
from console.core.bundle import Bundle
from console.core.codes import LEVEL_NAMES, LEVELS, Code
from console.core.deck import Deck
from console.core.modes import STANDARD, Mode, mode_name
from console.core.patterns import ANY_CARD, pattern_text, widenings
from console.core.resolve import resolve
from console.core.rulebook import Rulebook
from console.core.rules import Rule, Table
from console.policy.cases import Case, CaseFinder, completions, fewest_facts
from console.policy.compare import fact_words


def dead_rules(bundle: Bundle, amended: Bundle, deck: Deck) -> list[str]:
    """Return a sentence for each rule or exemption that can never apply."""
    found: list[tuple[int, str]] = []
    for mode, table in bundle.tables.items():
        named: dict[Code, set[str]] = {}
        for rule in table.rules:
            for code in rule.codes:
                named.setdefault(code, set()).update(name for name, _ in rule.when)
        kept = {rule.line for rule in amended.tables[mode].rules}
        for rule in table.rules:
            cause = _why_dead(rule, table, mode, bundle, deck, named)
            if not cause and rule.line not in kept:
                cause = "amendments replace it"
            if cause:
                more = " …" if len(rule.codes) > 3 else ""
                codes = " ".join(map(pattern_text, rule.codes[:3])) + more
                found.append((rule.line, f"Line {rule.line} ({codes}) never applies: {cause}."))
    return [text for _, text in sorted(found)] + list(_idle_exemptions(bundle))


def gaps(book: Rulebook, modes: Sequence[Mode]) -> list[str]:
    """Return sentences on the codes that a policy does not answer or a crisis plan omits."""
    found: list[str] = []
    finder = CaseFinder(book)
    for mode in modes:
        missing: dict[str, list[Case]] = {}
        for case in finder.cases():
            results = [
                (facts, _is_gap(case.code, book, mode, facts))
                for facts in finder.fact_combinations(case.code, [mode], {})
            ]
            for facts, is_gap in fewest_facts(results, bool):
                if is_gap:
                    missing.setdefault(fact_words(facts, book), []).append(case)
        cards = {case.code.card for case in finder.cases() if case.code.level}
        blank = {case.code for case in missing.get("", ())}
        empty_cards = [
            card for card in sorted(cards) if all(Code(card, level) in blank for level in LEVELS)
        ]
        for when, cases in missing.items():
            scope = ", ".join(filter(None, ("" if mode == STANDARD else mode_name(mode), when)))
            lines = _gap_lines(cases, [] if when else empty_cards)
            found += (f"{line} ({scope})." if scope else f"{line}." for line in lines)
    return found


def _is_gap(code: Code, book: Rulebook, mode: Mode, facts: dict[str, str]) -> bool:
    if book.crisis is None or mode == STANDARD:
        return resolve(code, book, mode, facts).status == "not_covered"
    level, rule = book.crisis.levels[mode], book.crisis.tables[mode].match(code, facts)
    reached = bool(code.level) and (not level.cards or code.card in level.cards)
    return reached and not (isinstance(rule, Rule) and rule.response)


def _gap_lines(cases: list[Case], empty_cards: list[int]) -> Iterator[str]:
    """Yield the gaps in words. Single codes come first, since they suggest a skipped row."""
    cases = [case for case in cases if case.code.card not in empty_cards]
    single = [
        case
        for case in cases
        if case.code.local or case.code.suffix or not (case.others or case.code.number is None)
    ]
    for _, group in groupby(single, lambda case: case.code.card):
        yield f"No response for {'; '.join(case.label for case in group)}"
    if empty_cards:
        yield f"No rule at all on {wording.numbered('card', empty_cards)}"
    for level, name in LEVEL_NAMES.items():
        codes = [(case.code, case.others) for case in cases if case.code.level == level]
        if cards := [code.card for code, _ in codes if code.number is None]:
            yield f"No rule for {name} on {wording.numbered('card', cards)}"
        if cards := [code.card for code, others in codes if others and not code.suffix]:
            yield f"Only the listed {name} numbers are covered on {wording.numbered('card', cards)}"


def _why_dead(
    rule: Rule, table: Table, mode: Mode, bundle: Bundle, deck: Deck, named: dict[Code, set[str]]
) -> str:
    """Return why a rule can never apply, or an empty string if it can."""
    level = bundle.levels.get(mode)
    reach = level.cards if level and not level.all_cards_when else frozenset()
    winners = set()
    for code in _instances(rule, deck):
        if reach and code.level and code.card not in reach:
            continue
        names = {name for pattern in widenings(code) for name in named.get(pattern, ())}
        unsettled = sorted(names - dict(rule.when).keys())
        for facts in completions({name: bundle.facts[name].values for name in unsettled}):
            winner = table.match(code, facts | dict(rule.when))
            if winner is rule:
                return ""
            if isinstance(winner, Rule):
                winners.add(winner.line)
    if not winners:
        return f"{mode_name(mode)} does not reach its cards"
    lines = wording.numbered("line", winners)
    return f"{lines} answer all its codes" if len(winners) > 1 else f"{lines} does"


def _instances(rule: Rule, deck: Deck) -> Iterator[Code]:
    for code in rule.codes:
        if code.card == ANY_CARD:
            yield from (Code(card, code.level) for card in deck.services if deck.is_medical(card))
        else:
            yield code


def _idle_exemptions(bundle: Bundle) -> Iterator[str]:
    for exemption in bundle.exemptions:
        wider = {pattern for code in exemption.codes for pattern in widenings(code)}
        if not any(
            code in wider or not exemption.codes.isdisjoint(widenings(code))
            for rule in bundle.tables[STANDARD].rules
            if rule.response and rule.response.unit(exemption.role)
            for code in rule.codes
        ):
            role = wording.ROLE_NAMES[exemption.role]
            yield f"The exemption in {exemption.source} never applies: no {role} is sent there."
