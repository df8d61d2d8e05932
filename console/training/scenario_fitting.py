"""Adapts a scenario's calls to the policy in force, so that any scenario runs under any policy."""

from collections import Counter
from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass, field
from pathlib import Path
from random import Random
from typing import NamedTuple

from console.core.codes import Code
from console.core.facts import Facts
from console.core.lookup import Lookup
from console.core.modes import MODES, STANDARD, Mode
from console.core.responses import Unit
from console.core.rulebook import Rulebook
from console.desk.outage.call import Hold
from console.training.grading import RIGHT, Grade
from console.training.question_bank import QuestionBank, TrainingQuestion
from console.training.question_sets import whole_policy
from console.training.scenario import Scenario, ScriptStep
from console.training.scenario_places import Setting, set_scenario


@dataclass
class ScriptedCall:
    """A call in the script, and what the trainee has done about it so far."""

    event: ScriptStep
    questions: dict[Mode, TrainingQuestion]
    if_worse: dict[Mode, TrainingQuestion] = field(default_factory=dict)
    original: "ScriptedCall | None" = None  # the call that this one duplicates
    number: str = ""  # the number of the call that the trainee logged for it
    mode: Mode | None = None  # the mode in force when the trainee sent a unit, or else set it aside
    free: Counter[str] = field(default_factory=Counter)  # the kinds of unit that could have gone
    left_idle: Counter[str] = field(default_factory=Counter)  # those left idle while it waited
    sent: bool = False  # a unit has gone, which settles `mode`
    hold: Hold | None = None  # as it was last seen
    set_aside: float | None = None  # when it was first held or referred
    callbacks: int = 0
    missed_callback: bool = False
    worsened: float | None = None  # when a call-back found the patient worse
    first_grade: Grade = RIGHT  # for its handling until then
    recorded: bool = False

    @property
    def question(self) -> TrainingQuestion:
        questions = self.questions if self.worsened is None else self.if_worse
        return questions[self.mode or STANDARD]

    @property
    def first_code(self) -> Code:
        return self.questions[STANDARD].code

    @property
    def caller_says(self) -> list[str]:
        """What the caller has reported besides the code."""
        hazard = [f"Hazard: {self.event.hazard}"] * bool(self.event.hazard)
        was = [f"Worse: it was {self.first_code.shown}"] * (self.worsened is not None)
        return [*was, *hazard, *self.question.fact_words]


class FittedScenario(NamedTuple):
    """A scenario with the question that each of its calls poses under one policy."""

    scenario: Scenario
    facts: dict[str, str]  # the desk's facts, with any missing one filled in
    scripted_calls: list[ScriptedCall]
    setting: Setting | None = None


def fit_scenario(
    scenario: Scenario, book: Rulebook, facts: Facts, places: Path | None = None
) -> FittedScenario:
    """Choose for each scripted call a code and facts that the policy answers, and a place."""
    scenario, setting = set_scenario(scenario, places, book) if places else (scenario, None)
    # No caller can give a station fact, so one that the desk lacks is filled in.
    needed = (fact for fact in book.facts.values() if not (fact.for_call or fact.default))
    filled = {**{fact.name: next(iter(fact.values)) for fact in needed}, **facts}
    bank = QuestionBank(book, filled)
    scripted_calls: list[ScriptedCall] = []
    in_force: Mode = STANDARD
    for event in in_order(scenario):
        in_force = event.mode or in_force
        if event.call:
            scripted_calls.append(_scripted_call(event, in_force, bank, scripted_calls))
    return FittedScenario(scenario, filled, scripted_calls, setting)


def restate(scripted: ScriptedCall, facts: Facts, bank: QuestionBank) -> None:
    """Pose a call's questions again with more facts, such as those that the clock settles."""

    def again(first: TrainingQuestion) -> dict[Mode, TrainingQuestion]:
        stated = {name: first.lookup.facts[name] for name in first.stated_facts}
        return _questions(first.code, scripted.event.replace(facts={**stated, **facts}), bank)

    scripted.questions = again(scripted.questions[STANDARD])
    if scripted.if_worse:
        scripted.if_worse = again(scripted.if_worse[STANDARD])


def in_order(scenario: Scenario) -> list[ScriptStep]:
    return sorted(scenario.event, key=lambda event: event.due)


def agency_unit_kinds(
    scripted_calls: Iterable[ScriptedCall], modes: Collection[Mode]
) -> Counter[str]:
    """Count the calls that need each kind of unit that only this agency's policy names."""
    needed: Counter[str] = Counter()
    for scripted in scripted_calls:
        asked = (*scripted.questions.values(), *scripted.if_worse.values())
        units = [unit for each in asked if each.mode in modes for unit in each.answer.units]
        units += [unit.otherwise for unit in units if isinstance(unit.otherwise, Unit)]
        needed.update(sorted({unit.name for unit in units if unit.role == "other"}))
    return needed


def _scripted_call(
    event: ScriptStep, mode: Mode, bank: QuestionBank, earlier: list[ScriptedCall]
) -> ScriptedCall:
    scripted = ScriptedCall(event, _questions(_code(event, mode, bank), event, bank))
    if event.duplicate:
        scripted.original = original = next(each for each in earlier if event.repeats(each.event))
        if original.event.code == event.code:
            scripted.questions = original.questions
    if event.worse:
        # The call keeps its facts when it is recoded.
        first = scripted.question
        facts = {name: first.lookup.facts[name] for name in first.stated_facts}
        worse = event.worsened.replace(facts=facts)
        scripted.if_worse = _questions(_code(worse, mode, bank), worse, bank)
    return scripted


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
