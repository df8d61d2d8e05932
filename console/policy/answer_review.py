"""Answers that an approver should see: codes that send nobody, and urgent ones that send less."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby
from typing import Final, NamedTuple

from console.core import wording
from console.core.bundle import Bundle
from console.core.codes import LEVEL_NAMES, LEVELS, Code
from console.core.crisis import crisis_cell
from console.core.errors import ConsoleError
from console.core.facts import Condition, can_both_hold
from console.core.modes import STANDARD, Mode, mode_name
from console.core.resolve import resolve
from console.core.responses import Response
from console.core.rulebook import Rulebook
from console.core.rules import Rule
from console.policy.cards import load_deck
from console.policy.cases import Case, CaseFinder, fewest_facts
from console.policy.compare import fact_words
from console.policy.shortfalls import (
    FEWER_UNITS,
    Strength,
    measure_responses,
    resources_text,
    shortfall,
    units_sent,
)

URGENT_LEVELS: Final = ("E", "D")

_UNASSIGNED = "none is assigned, so the supervisor decides"


class Notice(NamedTuple):
    """Something ordinary that an approver should know of, and need not acknowledge."""

    kind: str
    text: str


class AnswerReview(NamedTuple):
    """What an approver is shown before signing. Only the warnings must be acknowledged."""

    warnings: list[str]
    notices: list[Notice]


class _Outcome(NamedTuple):
    case: Case
    when: Condition
    response: Response
    exempted: bool  # one of the policy's exemptions changed the response


class _Shortfall(NamedTuple):
    higher: _Outcome
    lower: _Outcome
    lack: str


def answer_warnings(bundle: Bundle) -> list[str]:
    """Return sentences on each Echo or Delta that sends nobody, or less than a lower level."""
    return review_answers(bundle).warnings


def review_answers(bundle: Bundle) -> AnswerReview:
    """Return the warnings about a bundle's answers, and its other codes that send nobody."""
    # A crisis plan is judged by its own rows, whichever policy it will lie over.
    book = Rulebook(load_deck(), bundle, bundle if bundle.kind == "crisis" else None)
    finder = CaseFinder(book)
    warnings: list[str] = []
    notices: list[Notice] = []
    for mode in bundle.tables:
        try:
            outcomes = list(_outcomes(book, finder, mode))
        except ConsoleError as error:
            warnings.append(f"The answers could not be reviewed. {error}")
            continue
        prefix = "" if mode == STANDARD else f"{mode_name(mode)}: "
        nobody = [outcome for outcome in outcomes if not units_sent(outcome.response)]
        urgent = [outcome for outcome in nobody if _is_urgent_refusal(outcome)]
        ordinary = [outcome for outcome in nobody if not _is_urgent_refusal(outcome)]
        for line in _no_unit_lines(urgent, book):
            warnings.append(f"{prefix}An Echo or Delta sends nobody. {line}")
        by_reason: dict[str, list[_Shortfall]] = {}
        for found in _shortfalls(outcomes):
            by_reason.setdefault(_stated_reason(found, mode), []).append(found)
        warnings += [prefix + line for line in _shortfall_lines(by_reason.pop("", []), book)]
        for reason, group in by_reason.items():
            notices += [Notice(reason, prefix + line) for line in _shortfall_lines(group, book)]
        notices += [Notice("No unit", prefix + line) for line in _no_unit_lines(ordinary, book)]
    return AnswerReview(warnings, notices)


def _outcomes(book: Rulebook, finder: CaseFinder, mode: Mode) -> Iterator[_Outcome]:
    """Yield every code's response, once for each condition that changes it."""
    for case in finder.cases():
        results = [
            (facts, _outcome(case, book, mode, facts))
            for facts in finder.fact_combinations(case.code, [mode], {})
        ]
        for facts, outcome in fewest_facts(results, lambda result: result and result.response.gist):
            if outcome:
                yield outcome._replace(when=tuple(facts.items()))


def _outcome(case: Case, book: Rulebook, mode: Mode, facts: dict[str, str]) -> _Outcome | None:
    """Return None for a code with no row. One listed as unassigned gets an empty response."""
    if mode != STANDARD:
        cell = crisis_cell(case.code, book, mode, facts)
        response = cell.response if isinstance(cell, Rule) else None
        return _Outcome(case, (), response, exempted=False) if response else None
    rule = book.policy.tables[STANDARD].match(case.code, facts)
    if not isinstance(rule, Rule):
        return None
    response = resolve(case.code, book, mode, facts).response or Response()
    return _Outcome(case, (), response, exempted=response != rule.response)


def _is_urgent_refusal(outcome: _Outcome) -> bool:
    """Return whether an Echo or Delta is given no unit on purpose.

    An unassigned code does not count, since the dispatcher is told that the policy is silent.
    """
    return outcome.case.code.level in URGENT_LEVELS and outcome.response != Response()


def _shortfalls(outcomes: Sequence[_Outcome]) -> Iterator[_Shortfall]:
    sending = [
        outcome for outcome in outcomes if outcome.case.code.level and units_sent(outcome.response)
    ]
    strengths = measure_responses({outcome.response for outcome in sending})
    for _, card in groupby(sending, lambda outcome: outcome.case.code.card):
        yield from _card_shortfalls(list(card), strengths)


def _card_shortfalls(
    card: Sequence[_Outcome], strengths: dict[Response, Strength]
) -> Iterator[_Shortfall]:
    """Compare each Echo and Delta with the lower levels, under facts that can hold for both."""
    # Many codes of a level share a response, and the first can stand for them all.
    distinct: dict[object, tuple[_Outcome, Strength]] = {}
    for outcome in card:
        strength = strengths[outcome.response]
        distinct.setdefault((outcome.case.code.level, outcome.when, strength), (outcome, strength))
    for higher in card:
        level = higher.case.code.level
        if level not in URGENT_LEVELS:
            continue
        lower_levels = LEVELS[LEVELS.index(level) + 1 :]
        strength = strengths[higher.response]
        found = [
            _Shortfall(higher, lower, lack)
            for lower, lower_strength in distinct.values()
            if lower.case.code.level in lower_levels
            and (lack := shortfall(strength, lower_strength))
            and can_both_hold(higher.when, lower.when)
        ]
        # One comparison is enough for each condition: the gravest, and then the widest.
        found.sort(key=lambda short: (short.lack == FEWER_UNITS, len(_condition(short))))
        reported: list[set[tuple[str, str]]] = []
        for candidate in found:
            when = set(_condition(candidate))
            if not any(earlier <= when for earlier in reported):
                reported.append(when)
                yield candidate


def _stated_reason(found: _Shortfall, mode: Mode) -> str:
    """Return the reason that the bundle itself gives for a shortfall, or an empty string."""
    higher = found.higher
    if higher.exempted and found.lack == FEWER_UNITS:
        return "Exemption"
    # Crisis plans answer a cardiac arrest with a defibrillator, and keep ambulances for others.
    sends_aed = any(unit.role == "aed" for unit in units_sent(higher.response))
    return "Rationing" if mode != STANDARD and higher.case.code.level == "E" and sends_aed else ""


def _condition(found: _Shortfall) -> Condition:
    return tuple(sorted({*found.higher.when, *found.lower.when}))


def _no_unit_lines(outcomes: Iterable[_Outcome], book: Rulebook) -> Iterator[str]:
    groups: dict[str, list[_Outcome]] = {}
    for outcome in outcomes:
        groups.setdefault(_phrase(outcome.response), []).append(outcome)
    for phrase, group in groups.items():
        yield f"{_scope_text(group, book)} Response: {phrase}."


def _shortfall_lines(shortfalls: Iterable[_Shortfall], book: Rulebook) -> Iterator[str]:
    """Yield one line for all the codes that fall short in the same way."""
    groups: dict[tuple[str, str], list[_Shortfall]] = {}
    for short in shortfalls:
        groups.setdefault((_phrase(short.higher.response), short.lack), []).append(short)
    for (phrase, lack), group in groups.items():
        scope = _scope_text(
            (short.higher._replace(when=_condition(short)) for short in group), book
        )
        example = group[0].lower
        yield (
            f"An Echo or Delta sends less than a lower level of its card ({lack}). {scope} "
            f"Response: {phrase}. Compare {example.case.label}: {_phrase(example.response)}."
        )


def _phrase(response: Response) -> str:
    lights = any(unit.lights != "not_stated" for unit in response.units)
    phrase = wording.response_phrase(response, lights=lights) or _UNASSIGNED
    resources = resources_text(response)
    return f"{phrase} ({resources})" if resources else phrase


def _scope_text(outcomes: Iterable[_Outcome], book: Rulebook) -> str:
    """Return a sentence of codes for each condition, those with no condition first."""
    by_condition: dict[Condition, list[Case]] = {}
    for outcome in outcomes:
        by_condition.setdefault(outcome.when, []).append(outcome.case)
    sentences = []
    for when in sorted(by_condition, key=len):
        opening = f"When “{fact_words(dict(when), book)}”: " if when else ""
        sentences.append(f"{opening}{_codes_text(by_condition[when])}.")
    return " ".join(sentences)


def _codes_text(cases: Sequence[Case]) -> str:
    """Return codes compactly, as in `26-A-2–8, 11; Omega on cards 1–5; LIFTASST`."""
    parts = []
    whole_levels: dict[str, list[int]] = {}
    coded = [case for case in cases if case.code.level]
    for level, group in groupby(coded, lambda case: Code(case.code.card, case.code.level)):
        on_level = list(group)
        if on_level == [Case(level)]:
            whole_levels.setdefault(level.level, []).append(level.card)
            continue
        if listed := [case.code for case in on_level if not case.others]:
            parts.append(f"{level.shown}-{wording.determinant_ranges(listed)}")
        parts += [case.label for case in on_level if case.others]
    for letter, cards in whole_levels.items():
        if len(cards) == 1:
            parts.append(Code(cards[0], letter).shown)
        else:
            parts.append(f"{LEVEL_NAMES[letter]} on {wording.numbered('card', cards)}")
    return "; ".join([*parts, *(case.label for case in cases if not case.code.level)])
