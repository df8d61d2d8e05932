"""Adapts a scenario's calls to the policy in force, so that any scenario runs under any policy."""

from collections import Counter
from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass, field
from random import Random
from typing import NamedTuple

from console.core.codes import Code
from console.core.facts import Facts
from console.core.lookup import Lookup
from console.core.modes import MODES, STANDARD, Mode
from console.core.responses import Unit
from console.core.rulebook import Rulebook
from console.training.question_bank import QuestionBank, TrainingQuestion
from console.training.question_sets import whole_policy
from console.training.scenario import Scenario, ScriptStep


@dataclass
class ScriptedCall:
    """A call in the script, and what the trainee has done about it so far."""

    event: ScriptStep
    questions: dict[Mode, TrainingQuestion]
    number: str = ""  # the number of the call that the trainee logged for it
    mode: Mode | None = None  # the mode in force when the trainee first acted on it
    free: Counter[str] = field(default_factory=Counter)  # the kinds of unit that could have gone
    left_idle: Counter[str] = field(default_factory=Counter)  # those left idle while it waited
    recorded: bool = False

    @property
    def question(self) -> TrainingQuestion:
        return self.questions[self.mode or STANDARD]


class FittedScenario(NamedTuple):
    """A scenario with the question that each of its calls poses under one policy."""

    scenario: Scenario
    facts: dict[str, str]  # the desk's facts, with any missing one filled in
    scripted_calls: list[ScriptedCall]


def fit_scenario(scenario: Scenario, book: Rulebook, facts: Facts) -> FittedScenario:
    """Choose for each scripted call a code and facts that the policy answers."""
    # No caller can give a station fact, so one that the desk lacks is filled in.
    needed = (fact for fact in book.facts.values() if not (fact.for_call or fact.default))
    filled = {**{fact.name: next(iter(fact.values)) for fact in needed}, **facts}
    bank, scripted_calls = QuestionBank(book, filled), []
    in_force: Mode = STANDARD
    for event in in_order(scenario):
        in_force = event.mode or in_force
        if event.call:
            scripted_calls.append(
                ScriptedCall(event, _questions(_code(event, in_force, bank), event, bank))
            )
    return FittedScenario(scenario, filled, scripted_calls)


def in_order(scenario: Scenario) -> list[ScriptStep]:
    return sorted(scenario.event, key=lambda event: event.due)


def agency_unit_kinds(
    scripted_calls: Iterable[ScriptedCall], modes: Collection[Mode]
) -> Counter[str]:
    """Count the calls that need each kind of unit that only this agency's policy names."""
    needed: Counter[str] = Counter()
    for scripted in scripted_calls:
        units = [unit for mode in modes for unit in scripted.questions[mode].answer.units]
        units += [unit.otherwise for unit in units if isinstance(unit.otherwise, Unit)]
        needed.update(sorted({unit.name for unit in units if unit.role == "other"}))
    return needed


def _code(event: ScriptStep, mode: Mode, bank: QuestionBank) -> Code:
    """Return the scripted code if the policy answers it, or else the nearest one that it does."""
    code = event.code
    assert code is not None
    whole = bank.book.read(str(code)) and all(
        list(bank.questions_for(code, other)) for other in MODES
    )
    if whole and (event.exact or next(bank.questions_for(code, mode)).answer.response):
        return code
    others = sorted(
        {question.code for question in bank.questions(STANDARD) if question.answer.response}
    )
    Random(f"{event.at} {code}").shuffle(others)
    return min(
        others or [question.code for question in whole_policy(bank).questions],
        key=lambda other: (other.level != code.level, other.card != code.card),
    )


def _questions(code: Code, event: ScriptStep, bank: QuestionBank) -> dict[Mode, TrainingQuestion]:
    """Return the call's question in each mode, adding any fact that some mode would ask for."""
    declared = bank.book.facts
    stated_facts = {
        name: value
        for name, value in event.facts.items()
        if name in declared and declared[name].for_call and value in declared[name].values
    }

    def lookups() -> Iterator[Lookup]:
        return (
            Lookup(str(code), bank.book, mode, {**bank.facts, **stated_facts}) for mode in MODES
        )

    while fact := next(
        (asks.fact for lookup in lookups() if (asks := lookup.answer.question) and asks.fact), None
    ):
        stated_facts[fact.name] = next(iter(fact.values))
    return {
        lookup.mode: TrainingQuestion(code, lookup, tuple(stated_facts)) for lookup in lookups()
    }
