"""Resolving imported rows that name the same code."""

from collections.abc import Iterator
from itertools import combinations

from console.core.codes import Code
from console.core.facts import Condition, can_both_hold
from console.core.patterns import pattern_text
from console.core.wording import numbered
from console.policy.importing.imported_rule import ImportedRule, Skipped, group_by_code

_MOST_NAMED = 5


def resolve_conflicts(rules: list[ImportedRule]) -> tuple[list[ImportedRule], list[Skipped]]:
    """Return the rules to keep and the rows to skip.

    Rows that disagree over a code both lose it. A row that only repeats another is dropped.
    """
    dropped: dict[ImportedRule, set[Code]] = {}
    repeats: dict[ImportedRule, int] = {}  # the row that each rule repeats
    conflicts: dict[ImportedRule, list[tuple[Code, list[ImportedRule]]]] = {}
    gaps: list[ImportedRule] = []
    groups = (
        (mode, code, competing)
        for (mode, code), rows in group_by_code(rules).items()
        for competing in _split_by_condition(rows)
    )
    for mode, code, competing in groups:
        if len(competing) == 1:
            continue
        answering = [rule for rule in competing if rule.sending or rule.doubtful]
        if _disagree(answering):
            gaps += _unanswered_rules(code, mode, answering)
            for rule in answering:
                conflicts.setdefault(rule, []).append((code, answering[: _MOST_NAMED + 1]))
            losers = competing
        else:
            losers = list(_redundant_rules(competing, answering, repeats))
        for rule in losers:
            dropped.setdefault(rule, set()).add(code)

    for rule, lost in dropped.items():
        rule.codes = [code for code in rule.codes if code not in lost]
    in_use = {rule.place for rule in rules if rule.codes}
    problems, repeated = [], []
    for rule in rules:
        if rule.sending and rule in conflicts:
            reason = _conflict_reason(rule, conflicts[rule], partly=rule.place in in_use)
            problems.append(rule.skipped("problem", reason))
        elif rule.sending and rule.place not in in_use:
            repeated.append(rule.skipped("repeat", f"it repeats row {repeats[rule]}"))
    kept = [rule for rule in rules if rule.codes] + gaps
    return sorted(kept, key=lambda rule: rule.row), problems + repeated


def _split_by_condition(competing: list[ImportedRule]) -> list[list[ImportedRule]]:
    """Split one code's rows by condition, where a dispute in one zone cannot touch another."""
    if len(competing) == 1 or len({tuple(dict(rule.when)) for rule in competing}) > 1:
        return [competing]
    by_condition: dict[Condition, list[ImportedRule]] = {}
    for rule in competing:
        by_condition.setdefault(rule.when, []).append(rule)
    return list(by_condition.values())


def _disagree(competing: list[ImportedRule]) -> bool:
    distinct = {(rule.when, rule.gist) for rule in competing}
    return any(
        ours != theirs and can_both_hold(first, second)
        for (first, ours), (second, theirs) in combinations(distinct, 2)
    )


def _unanswered_rules(code: Code, mode: str, rules: list[ImportedRule]) -> Iterator[ImportedRule]:
    """Yield rules that leave a disputed code unanswered, so that no wider row answers it."""
    for when, first in {rule.when: rule for rule in reversed(rules)}.items():
        yield ImportedRule(
            first.row, [code], None, first.description, when=when, mode=mode, side=first.side
        )


def _redundant_rules(
    competing: list[ImportedRule], answering: list[ImportedRule], repeats: dict[ImportedRule, int]
) -> Iterator[ImportedRule]:
    first: dict[Condition, ImportedRule] = {}
    for rule in (*answering, *competing):
        first.setdefault(rule.when, rule)
    answered = {rule.when for rule in answering}
    for rule in competing:
        silent = not (rule.sending or rule.doubtful)
        if first[rule.when] is not rule:
            repeats[rule] = first[rule.when].row
            yield rule
        elif silent and any(can_both_hold(rule.when, when) for when in answered):
            yield rule


def _conflict_reason(
    rule: ImportedRule, conflicts: list[tuple[Code, list[ImportedRule]]], *, partly: bool
) -> str:
    others = sorted({other.row for _, rules in conflicts for other in rules if other is not rule})
    codes = ", ".join(pattern_text(code) for code, _ in conflicts[:_MOST_NAMED])
    more = " and others" if len(conflicts) > _MOST_NAMED else ""
    rest = ""
    if partly:
        rest = "; the rest of it is imported" if rule.when else "; its other codes are imported"
    return f"it conflicts with {numbered('row', others[:_MOST_NAMED])} over {codes}{more}{rest}"
