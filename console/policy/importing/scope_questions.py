"""Turning the rows' zones, days and hours into the facts that the console asks about."""

import re
import unicodedata
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import groupby, product
from typing import NamedTuple

from console.core.codes import Code
from console.core.errors import ConsoleError
from console.core.facts import Condition
from console.core.wording import listing
from console.policy.importing.imported_rule import ImportedRule, group_by_code
from console.policy.importing.scopes import AREAS, HOLIDAY, MINUTES, THE_REST, WEEK, Dimension
from console.policy.importing.terms import TomlTable
from console.policy.load import MOST_CODES

_MOST_CHOICES = 9
_LONGEST_KEY = 64
_LONGEST_LABEL = 120
_OTHER = "other"
_QUESTIONS = {
    "area": "Which kind of area is the call in?",
    "zone": "Which zone is the call in?",
    "shift": "Which shift is it?",
    "day": "What day is it?",
    "hours": "What time is it?",
}


class _Choice(NamedTuple):
    """One answer to a question. Every row applies to all of its members or to none."""

    key: str
    label: str
    members: frozenset[str]


class _Question(NamedTuple):
    fact: str
    choices: list[_Choice]

    def keys(self, members: frozenset[str] | None = None) -> set[str]:
        return {c.key for c in self.choices if members is None or c.members & members}

    def as_fact(self) -> TomlTable:
        values = {choice.key: choice.label[:_LONGEST_LABEL] for choice in self.choices}
        urban_or_rural = list(values) == ["urban", "rural"]
        return {
            "label": "time of day" if self.fact == "hours" else self.fact,
            "question": "Is the call urban or rural?" if urban_or_rural else _QUESTIONS[self.fact],
            # A desk may serve one zone for good, but no time of day may outlast its call.
            "scope": "both" if self.fact in ("area", "zone") else "call",
            "values": values,
        }


def apply_scopes(
    rules: list[ImportedRule], declared: TomlTable
) -> tuple[list[ImportedRule], TomlTable]:
    """Return the rules with each scope spelled out as conditions, and the facts that they need.

    `declared` holds the facts that an exported sheet already has.
    """
    dimensions = sorted({name for rule in rules for name in rule.scope})
    possible = {name: _make_question(name, rules) for name in dimensions}
    questions = {name: question for name, question in possible.items() if len(question.choices) > 1}
    if not questions:
        return rules, {}
    for question in questions.values():
        if question.fact in declared and question.keys() - set(declared[question.fact]["values"]):
            raise ConsoleError(
                f"The policy details give other values for {question.fact} than the rows do. "
                "Write those limits under Only when."
            )
    codes: dict[ImportedRule, dict[Condition, list[Code]]] = {rule: {} for rule in rules}
    codes_left = MOST_CODES
    for (_, code), competing in group_by_code(rules).items():
        for rule, conditions in _conditions_for_code(competing, questions):
            codes_left -= len(conditions)
            if codes_left < 0:
                raise ConsoleError(
                    f"With its zones and hours, the sheet names more than the limit of "
                    f"{MOST_CODES:,} codes."
                )
            for when in conditions:
                codes[rule].setdefault(when, []).append(code)
    spelled_out = [
        replace(rule, codes=listed, when=when)
        for rule, by_condition in codes.items()
        for when, listed in by_condition.items()
    ]
    return spelled_out, {question.fact: question.as_fact() for question in questions.values()}


def _conditions_for_code(
    competing: list[ImportedRule], questions: dict[Dimension, _Question]
) -> Iterator[tuple[ImportedRule, list[Condition]]]:
    """Yield each of one code's rules with its conditions. A rule with more limits wins."""
    asked = [name for name in questions if any(name in rule.scope for rule in competing)]
    held = [
        set(product(*(_choices_held(rule, name, questions[name], competing) for name in asked)))
        for rule in competing
    ]
    claimed: dict[tuple[Condition, frozenset[Dimension]], set[tuple[str, ...]]] = {}
    for rule, cases in zip(competing, held, strict=True):
        if rule.sending or rule.doubtful:
            claimed.setdefault((rule.when, frozenset(rule.scope)), set()).update(cases)
    for rule, cases in zip(competing, held, strict=True):
        for (when, limits), taken in claimed.items():
            if when == rule.when and limits > set(rule.scope) and not rule.scope_unknown:
                cases.difference_update(taken)
        facts = [questions[name].fact for name in asked]
        merged = ({*rule.when, *zip(facts, case, strict=True)} for case in sorted(cases))
        yield rule, [tuple(sorted(when)) for when in merged if len(dict(when)) == len(when)]


def _choices_held(
    rule: ImportedRule, name: Dimension, question: _Question, competing: list[ImportedRule]
) -> set[str]:
    members = rule.scope.get(name)
    if members != THE_REST:
        return question.keys(members)
    taken = frozenset().union(*(other.scope.get(name, ()) for other in competing))
    if taken:
        return question.keys() - question.keys(taken)
    return {choice.key for choice in question.choices if _OTHER in choice.members}


def _make_question(name: Dimension, rules: list[ImportedRule]) -> _Question:
    limits = list(dict.fromkeys(rule.scope[name] for rule in rules if rule.scope.get(name)))
    named = frozenset().union(*limits)
    if name == "hours":
        question = _Question(name, _time_choices(MINUTES, limits, _hours_choice))
    elif name == "day":
        days = (*WEEK, HOLIDAY) if HOLIDAY in named else WEEK
        question = _Question(name, _time_choices(days, limits, _days_choice))
    else:
        fact = "area" if name == "zone" and named <= set(AREAS) else name
        question = _Question(fact, _named_choices(name, named, rules))
    if len(question.choices) > _MOST_CHOICES:
        raise ConsoleError(
            f"The rows need {len(question.choices)} choices for the {name}, and a question has at "
            f"most {_MOST_CHOICES}. Import a sheet with fewer."
        )
    return question


def _groups(members: Iterable[str], signature: Callable[[str], Hashable]) -> list[list[str]]:
    groups: dict[Hashable, list[str]] = {}
    for member in members:
        groups.setdefault(signature(member), []).append(member)
    return list(groups.values())


def _time_choices(
    members: Sequence[str],
    limits: list[frozenset[str]],
    describe: Callable[[list[str]], tuple[str, str]],
) -> list[_Choice]:
    """Cut the day or the week wherever a row begins or ends. What no row names comes last."""
    named: list[_Choice] = []
    unnamed: list[_Choice] = []
    for group in _groups(members, lambda member: tuple(member in limit for limit in limits)):
        key, label = describe(group)
        if any(group[0] in limit for limit in limits):
            named.append(_Choice(key, label, frozenset(group)))
        else:
            unnamed.append(_Choice(key, label, frozenset([*group, _OTHER])))
    return sorted(named, key=lambda choice: choice.key if members is MINUTES else "") + unnamed


def _hours_choice(minutes: list[str]) -> tuple[str, str]:
    """Return a key such as `2200-0600`, which a clock can be checked against, and its label."""
    held = set(minutes)
    runs = [list(run) for inside, run in groupby(MINUTES, held.__contains__) if inside]
    spans = [(run[0], (*MINUTES, "2400")[MINUTES.index(run[-1]) + 1]) for run in runs]
    if len(spans) > 1 and spans[0][0] == "0000" and spans[-1][1] == "2400":
        spans = [*spans[1:-1], (spans[-1][0], spans[0][1])]
    key = "_".join(f"{start}-{end}" for start, end in spans)
    if len(key) > _LONGEST_KEY:
        raise ConsoleError("The rows cut the day into too many parts. Use fewer ranges of hours.")
    return key, listing((f"{a[:2]}:{a[2:]} to {b[:2]}:{b[2:]}" for a, b in spans), "or")


def _days_choice(days: list[str]) -> tuple[str, str]:
    names = [day.title() for day in days]
    in_a_row = len(days) > 2 and " ".join(days) in " ".join(WEEK)
    label = f"{names[0]} to {names[-1]}" if in_a_row else listing(names, "or")
    return "_".join(day[:3] for day in days), label


def _named_choices(
    name: Dimension, named: frozenset[str], rules: list[ImportedRule]
) -> list[_Choice]:
    pair = next((p for p in ({"urban", "rural"}, {"day", "night"}) if named and named <= p), None)
    groups = [[member] for member in sorted(pair or named, key=_natural_order)]
    has_rest = any(rule.scope.get(name) == THE_REST for rule in rules)
    if pair:
        needs_other = has_rest and named == pair
    else:
        needs_other = has_rest or len(named) == 1 or not _lists_every(name, named, rules)
    if len(groups) + needs_other > _MOST_CHOICES:
        sent: dict[str, set[Hashable]] = {}
        for rule in rules:
            for member in rule.scope.get(name, ()):
                others = frozenset(item for item in rule.scope.items() if item[0] != name)
                sent.setdefault(member, set()).update((c, rule.gist, others) for c in rule.codes)
        groups = _groups((group[0] for group in groups), lambda member: frozenset(sent[member]))
    choices: list[_Choice] = []
    for group in groups:
        key = _key(group[0], {_OTHER, *(choice.key for choice in choices)})
        choices.append(_Choice(key, _names_label(group), frozenset(group)))
    if needs_other:
        label = "Anywhere else" if name == "zone" else "Any other shift"
        choices.append(_Choice(_OTHER, label, frozenset([_OTHER])))
    return choices


def _lists_every(name: Dimension, named: frozenset[str], rules: list[ImportedRule]) -> bool:
    """Return whether the names seem to be all that there are, and not a few exceptions."""
    listed: dict[Code, set[str]] = {}
    for rule in rules:
        for code in rule.codes:
            listed.setdefault(code, set()).update(rule.scope.get(name, [_OTHER]))
    complete = [members for members in listed.values() if members >= named]
    return bool(complete) and not any(_OTHER in members for members in complete)


def _natural_order(name: str) -> tuple[int, str]:
    place = AREAS.index(name) if name in AREAS else len(AREAS)
    return place, re.sub(r"\d+", lambda number: number[0].zfill(4), name)


def _names_label(names: list[str]) -> str:
    words = [
        " ".join(w.upper() if len(w) < 3 and w not in ("in", "of") else w for w in name.split())
        for name in names
    ]
    noun = f"{words[0].partition(' ')[0]} "
    if all(word.startswith(noun) for word in words):
        words[1:] = [word.removeprefix(noun) for word in words[1:]]
    return listing((word[0].upper() + word[1:] for word in words), "or")


def slug(name: str) -> str:
    """Return a name as lowercase ASCII words joined by hyphens: `Côte Nord` gives `cote-nord`."""
    letters = unicodedata.normalize("NFKD", name).encode("ascii", "ignore").decode().lower()
    return "-".join(re.findall(r"[a-z0-9]+", letters))


def _key(name: str, taken: set[str]) -> str:
    key = slug(name) or "zone"
    return f"{key}-{len(taken)}" if key in taken else key
