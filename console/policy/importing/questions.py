"""Turning the rows' zones, days and hours into the facts that the console asks about."""

import re
import unicodedata
from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import replace
from itertools import groupby, product
from typing import NamedTuple

from console.core.codes import Code
from console.core.errors import ConsoleError
from console.core.facts import Condition
from console.core.wording import listing
from console.policy.importing.conflicts import ImportedRule
from console.policy.importing.scopes import AREAS, HOLIDAY, MINUTES, THE_REST, WEEK, Dimension
from console.policy.importing.terms import Data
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
    """One answer to a question. Every row holds for all of its members or for none."""

    key: str
    label: str
    members: frozenset[str]


class _Question(NamedTuple):
    fact: str
    choices: list[_Choice]

    def keys(self, members: frozenset[str] | None = None) -> set[str]:
        return {each.key for each in self.choices if members is None or each.members & members}

    def as_fact(self) -> Data:
        values = {each.key: each.label[:_LONGEST_LABEL] for each in self.choices}
        urban_or_rural = list(values) == ["urban", "rural"]
        return {
            "label": "time of day" if self.fact == "hours" else self.fact,
            "question": "Is the call urban or rural?" if urban_or_rural else _QUESTIONS[self.fact],
            # A desk may serve one zone for good, but no time of day may outlast its call.
            "scope": "both" if self.fact in ("area", "zone") else "call",
            "values": values,
        }


def apply_scopes(entries: list[ImportedRule], declared: Data) -> tuple[list[ImportedRule], Data]:
    """Return the entries with each scope spelled out as conditions, and the facts that they need.

    `declared` holds the facts that an exported sheet already has.
    """
    dimensions = sorted({name for entry in entries for name in entry.scope})
    questions = {
        name: question for name in dimensions if len((question := _ask(name, entries)).choices) > 1
    }
    if not questions:
        return entries, {}
    for question in questions.values():
        if question.fact in declared and question.keys() - set(declared[question.fact]["values"]):
            raise ConsoleError(
                f"The policy details give other values for {question.fact} than the rows do. "
                "Write those limits under Only when."
            )
    by_code: dict[tuple[str, Code], list[ImportedRule]] = {}
    for entry in entries:
        for code in entry.codes:
            by_code.setdefault((entry.mode, code), []).append(entry)
    codes: dict[int, dict[Condition, list[Code]]] = {id(entry): {} for entry in entries}
    room = MOST_CODES
    for (_, code), rivals in by_code.items():
        for entry, conditions in zip(rivals, _share_out(rivals, questions), strict=True):
            room -= len(conditions)
            if room < 0:
                raise ConsoleError(
                    f"With its zones and hours, the sheet names more than the limit of "
                    f"{MOST_CODES:,} codes."
                )
            for when in conditions:
                codes[id(entry)].setdefault(when, []).append(code)
    spelled_out = [
        replace(entry, codes=listed, when=when)
        for entry in entries
        for when, listed in codes[id(entry)].items()
    ]
    return spelled_out, {each.fact: each.as_fact() for each in questions.values()}


def _share_out(
    rivals: list[ImportedRule], questions: dict[Dimension, _Question]
) -> list[list[Condition]]:
    """Return the conditions of each row for one code. A row yields to one with further limits."""
    asked = [name for name in questions if any(name in entry.scope for entry in rivals)]
    held = [
        set(product(*(_choices_held(entry, name, questions[name], rivals) for name in asked)))
        for entry in rivals
    ]
    claimed: dict[tuple[Condition, frozenset[Dimension]], set[tuple[str, ...]]] = {}
    for entry, cases in zip(rivals, held, strict=True):
        if entry.sending or entry.doubtful:
            claimed.setdefault((entry.when, frozenset(entry.scope)), set()).update(cases)
    shares = []
    for entry, cases in zip(rivals, held, strict=True):
        for (when, limits), taken in claimed.items():
            if when == entry.when and limits > set(entry.scope) and not entry.scope_unknown:
                cases.difference_update(taken)
        facts = [questions[name].fact for name in asked]
        merged = ({*entry.when, *zip(facts, case, strict=True)} for case in sorted(cases))
        shares.append([tuple(sorted(each)) for each in merged if len(dict(each)) == len(each)])
    return shares


def _choices_held(
    entry: ImportedRule, name: Dimension, question: _Question, rivals: list[ImportedRule]
) -> set[str]:
    members = entry.scope.get(name)
    if members != THE_REST:
        return question.keys(members)
    taken = frozenset().union(*(each.scope.get(name, ()) for each in rivals))
    if taken:
        return question.keys() - question.keys(taken)
    return {each.key for each in question.choices if _OTHER in each.members}


def _ask(name: Dimension, entries: list[ImportedRule]) -> _Question:
    limits = list(dict.fromkeys(entry.scope[name] for entry in entries if entry.scope.get(name)))
    named = frozenset().union(*limits)
    if name == "hours":
        question = _Question(name, _time_choices(MINUTES, limits, _hours_choice))
    elif name == "day":
        days = (*WEEK, HOLIDAY) if HOLIDAY in named else WEEK
        question = _Question(name, _time_choices(days, limits, _days_choice))
    else:
        fact = "area" if name == "zone" and named <= set(AREAS) else name
        question = _Question(fact, _named_choices(name, named, entries))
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
    for group in _groups(members, lambda member: tuple(member in each for each in limits)):
        key, label = describe(group)
        if any(group[0] in each for each in limits):
            named.append(_Choice(key, label, frozenset(group)))
        else:
            unnamed.append(_Choice(key, label, frozenset([*group, _OTHER])))
    return sorted(named, key=lambda each: each.key if members is MINUTES else "") + unnamed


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
    name: Dimension, named: frozenset[str], entries: list[ImportedRule]
) -> list[_Choice]:
    pair = next((p for p in ({"urban", "rural"}, {"day", "night"}) if named and named <= p), None)
    groups = [[each] for each in sorted(pair or named, key=_natural_order)]
    has_rest = any(entry.scope.get(name) == THE_REST for entry in entries)
    if pair:
        needs_other = has_rest and named == pair
    else:
        needs_other = has_rest or len(named) == 1 or not _lists_every(name, named, entries)
    if len(groups) + needs_other > _MOST_CHOICES:
        sent: dict[str, set[Hashable]] = {}
        for entry in entries:
            for member in entry.scope.get(name, ()):
                others = frozenset(item for item in entry.scope.items() if item[0] != name)
                sent.setdefault(member, set()).update((c, entry.gist, others) for c in entry.codes)
        groups = _groups((each for (each,) in groups), lambda member: frozenset(sent[member]))
    choices: list[_Choice] = []
    for group in groups:
        key = _key(group[0], {_OTHER, *(each.key for each in choices)})
        choices.append(_Choice(key, _names_label(group), frozenset(group)))
    if needs_other:
        label = "Anywhere else" if name == "zone" else "Any other shift"
        choices.append(_Choice(_OTHER, label, frozenset([_OTHER])))
    return choices


def _lists_every(name: Dimension, named: frozenset[str], entries: list[ImportedRule]) -> bool:
    """Return whether the names seem to be all that there are, and not a few exceptions."""
    listed: dict[Code, set[str]] = {}
    for entry in entries:
        for code in entry.codes:
            listed.setdefault(code, set()).update(entry.scope.get(name, [_OTHER]))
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
    if all(each.startswith(noun) for each in words):
        words[1:] = [each.removeprefix(noun) for each in words[1:]]
    return listing((each[0].upper() + each[1:] for each in words), "or")


def _key(name: str, taken: set[str]) -> str:
    letters = unicodedata.normalize("NFKD", name).encode("ascii", "ignore").decode()
    key = "-".join(re.findall(r"[a-z0-9]+", letters)) or "zone"
    return f"{key}-{len(taken)}" if key in taken else key
