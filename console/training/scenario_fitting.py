"""Fitting a scenario to the policy in force, whatever it covers, asks or sends."""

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
    """A scripted call, and what the trainee has made of it."""

    event: ScriptStep
    cases: dict[Mode, TrainingQuestion]
    number: str = ""  # of the call that the trainee logged for it
    mode: Mode | None = None  # in force when the trainee first acted on it
    free: Counter[str] = field(default_factory=Counter)  # the kinds of unit that could have gone
    left_idle: Counter[str] = field(default_factory=Counter)  # those that stood by as it waited
    recorded: bool = False

    @property
    def case(self) -> TrainingQuestion:
        return self.cases[self.mode or STANDARD]


class FittedScenario(NamedTuple):
    scenario: Scenario
    facts: dict[str, str]  # the station's
    rings: list[ScriptedCall]


def fit_scenario(scenario: Scenario, book: Rulebook, facts: Facts) -> FittedScenario:
    # No caller can give a station fact, so one that the desk lacks is filled in.
    needed = (fact for fact in book.facts.values() if not (fact.for_call or fact.default))
    filled = {**{fact.name: next(iter(fact.values)) for fact in needed}, **facts}
    bank, rings = QuestionBank(book, filled), []
    in_force: Mode = STANDARD
    for event in in_order(scenario):
        in_force = event.mode or in_force
        if event.call:
            rings.append(ScriptedCall(event, _cases(_code(event, in_force, bank), event, bank)))
    return FittedScenario(scenario, filled, rings)


def in_order(scenario: Scenario) -> list[ScriptStep]:
    return sorted(scenario.event, key=lambda event: event.due)


def own_kinds(rings: Iterable[ScriptedCall], modes: Collection[Mode]) -> Counter[str]:
    """The agency's own resources, which no scenario can know of, and how many calls need each."""
    needed: Counter[str] = Counter()
    for ring in rings:
        units = [unit for mode in modes for unit in ring.cases[mode].answer.units]
        units += [unit.otherwise for unit in units if isinstance(unit.otherwise, Unit)]
        needed.update(sorted({unit.name for unit in units if unit.role == "other"}))
    return needed


def _code(event: ScriptStep, mode: Mode, bank: QuestionBank) -> Code:
    """The scripted code where the policy answers it, else the nearest one that it does."""
    code = event.code
    assert code is not None
    whole = bank.book.read(str(code)) and all(list(bank.posed(code, each)) for each in MODES)
    if whole and (event.exact or next(bank.posed(code, mode)).answer.response):
        return code
    others = sorted({case.code for case in bank.cases(STANDARD) if case.answer.response})
    Random(f"{event.at} {code}").shuffle(others)
    return min(
        others or [case.code for case in whole_policy(bank).cases],
        key=lambda each: (each.level != code.level, each.card != code.card),
    )


def _cases(code: Code, event: ScriptStep, bank: QuestionBank) -> dict[Mode, TrainingQuestion]:
    """The caller gives the scripted facts, and any other that some mode would ask for."""
    declared = bank.book.facts
    told = {
        name: value
        for name, value in event.facts.items()
        if name in declared and declared[name].for_call and value in declared[name].values
    }

    def lookups() -> Iterator[Lookup]:
        return (Lookup(str(code), bank.book, mode, {**bank.facts, **told}) for mode in MODES)

    while fact := next(
        (q.fact for each in lookups() if (q := each.answer.question) and q.fact), None
    ):
        told[fact.name] = next(iter(fact.values))
    return {each.mode: TrainingQuestion(code, each, tuple(told)) for each in lookups()}
