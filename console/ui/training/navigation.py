"""Getting from one training view to the next, and what is kept between them."""

from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from random import randrange
from typing import NamedTuple

from console.core.errors import ConsoleError
from console.core.modes import MODES, STANDARD, Mode, mode_name, read_mode
from console.desk.desk import Desk
from console.policy.bundle_store import BundleStore
from console.training import question_sets
from console.training.attempt import Attempt
from console.training.drill import Drill, ExamRules, QuestionDraw, read_terms, whole_number
from console.training.printouts import Quiz
from console.training.question_bank import QuestionBank, TrainingQuestion
from console.training.question_sampling import deal
from console.training.records import GUEST, Records
from console.training.scenario import (
    ListedScenario,
    copy_scenario,
    find_scenarios,
    own_folder,
    read_scenario,
)
from console.training.scenario_fitting import FittedScenario, fit_scenario
from console.training.versions import other_versions, what_changed
from console.ui.kit.background_task import Result
from console.ui.training.drill_view import DrillView
from console.ui.training.menu import Column, Item, Menu
from console.ui.training.projector import Projector
from console.ui.training.prompt import Fields, File, typed_file
from console.ui.training.results import show_debrief, show_progress
from console.ui.training.view_stack import ViewStack

_SEEDS = 100_000


class _Set(NamedTuple):
    key: str = "A"
    title: str = ""
    questions: Callable[[QuestionBank], question_sets.QuestionSet] = (
        question_sets.whole_policy
    )  # slow on a large policy
    mode: Mode = STANDARD


class TrainingNavigator:
    def __init__(self, live: Desk, stage: ViewStack) -> None:
        self.records = Records(live.home, live.name, live.now)
        self.trainee = GUEST
        self._live, self._stage = live, stage
        self._desk, self._parent = stage.desk, stage.parent
        self._ask = partial(stage.ask, cancel=self.menu)
        self._bank = QuestionBank(live.policy.rulebook(), live.policy.facts)
        self._set = _Set()
        self._terms = ExamRules()

    def open(self) -> None:
        """After a crash the same trainee goes on, and is told what was kept."""
        notice = ""
        if attempt := self.records.cut_off():
            cover = attempt.cover
            self.trainee = cover.trainee
            notice = (
                f"{cover.trainee}'s {cover.kind} was interrupted, with {len(attempt.entries)} of "
                f"{cover.planned} answers on record. Press R to see them, or start anew."
            )
        self.menu(notice)

    def follow(self) -> None:
        """At the menu, take up a new live policy, or a mode declared for training."""
        if self._stage.at_menu and (self._outdated or self._desk.declared):
            self.menu()

    def give_up(self) -> None:
        """What was being got ready does not begin, and leaves the processor to the live desk."""
        if self._stage.task.busy:
            self._stage.task.drop()
            self._bank.stopped.set()
            self._stage.say("")

    def menu(self, notice: str = "") -> None:
        live = self._live
        if self._outdated:
            self._bank, self._set = QuestionBank(live.policy.rulebook(), live.policy.facts), _Set()
            self._desk.follow(live)
        if declared := self._desk.declared:
            self._set = _one_mode(declared)
        chosen = self._set
        self._desk.put_in(chosen.mode)
        picks = [
            Item("A", "Whole policy", "Every card, in all four modes", partial(self._use, _Set())),
            Item("C", "One card", "Such as Falls, or Sick person", self._ask_card),
            Item("L", "One mode", "Standard, or one crisis level", self._ask_mode),
            Item("W", "What changed", "Since another version of the policy", self._ask_version),
        ]
        picks = [
            item._replace(chosen=True, about=chosen.title or item.about)
            if item.key == chosen.key
            else item
            for item in picks
        ]
        terms = self._terms
        exam = f"The whole policy: {terms.questions} questions in {terms.minutes} minutes"
        runs = [
            Item("D", "Drill", "Feedback at once. Misses come back.", self._drill),
            Item("E", "Exam", exam, self._ask_terms),
            Item("V", "Projector view", "For a class. A key shows the answer.", self._project),
            Item("Q", "Printed quiz", "A PDF, with a separate key", self._ask_quiz),
            Item("R", "Progress and records", "Charts, weakest cards, PDF and CSV", self._progress),
        ]
        shipped = [each for each in find_scenarios(live) if each.shipped]
        exercises = [
            Item(str(n), each.title, _about(each), partial(self._exercise, each.file))
            for n, each in enumerate(shipped, 1)
        ]
        own = "Copy an exercise to edit, or run a copy"
        columns = [
            Column("Questions from", picks),
            Column("Practice and test", runs),
            Column("Exercises", [*exercises, Item("O", "Your own", own, self._ask_scenario)]),
        ]
        picks.append(Item("N", "Trainee", f"{self.trainee}. Add or change.", self._ask_trainee))
        columns = [
            Column(title, [i._replace(action=partial(self._guarded, i.action)) for i in items])
            for title, items in columns
        ]
        self._stage.show(Menu(self._desk, self._parent, columns), notice)

    @property
    def _outdated(self) -> bool:
        return (
            self._live.policy.book is not self._bank.book
            or self._live.policy.facts != self._bank.facts
        )

    def _guarded(self, action: Callable[[], object]) -> None:
        # A key meant for the first question must not start something else.
        if not self._stage.task.busy:
            try:
                action()
            except ConsoleError as error:
                self._stage.say(str(error), fault=True)

    def _prepare(
        self, work: Callable[[QuestionBank], Result], done: Callable[[Result], object]
    ) -> None:
        def finish(result: Result) -> None:
            if self._outdated:
                self.menu("The desk's policy has changed. Choose again.")
            else:
                done(result)

        self._bank.stopped.clear()
        self._stage.prepare(partial(work, self._bank), finish)

    def _narrow(self, key: str, work: Callable[[QuestionBank], question_sets.QuestionSet]) -> None:
        self._prepare(work, lambda found: self._use(_Set(key, found.title, lambda _: found)))

    def _use(self, chosen: _Set) -> None:
        self._set = chosen
        self._desk.put_in(STANDARD)
        self.menu()

    def _ask_trainee(self) -> None:
        def take(name: str) -> None:
            self.trainee = self.records.spelled(name)
            self.menu()

        known = [(name, name) for name in self.records.trainees()]
        self._ask("Trainee", "Results are kept under this name.", {"Name": ""}, take, known)

    def _ask_card(self) -> None:
        def take(text: str) -> None:
            self._narrow("C", partial(question_sets.one_card, text=text))

        def ask(numbers: list[int]) -> None:
            book = self._bank.book
            cards = [(f"{card}  {book.deck.name(card)}", str(card)) for card in numbers]
            cards += [(question_sets.LOCAL_TYPES, question_sets.LOCAL_TYPES)] * bool(
                book.local_types
            )
            self._ask("One card", "Type its number or a complaint.", {"Card": ""}, take, cards)

        self._prepare(question_sets.cards, ask)

    def _ask_mode(self) -> None:
        modes = [(mode_name(mode), mode) for mode in MODES]
        self._ask("One mode", "Type standard, 1, 2 or 3.", {"Mode": ""}, self._by_mode, modes)

    def _by_mode(self, text: str) -> None:
        mode = read_mode(text)
        if mode is None:
            raise ConsoleError("Type standard, 1, 2 or 3.")
        self._use(_one_mode(mode))

    def _ask_version(self) -> None:
        def take(name: str) -> None:
            self._narrow(
                "W", partial(what_changed, bundle_store=bundle_store, name=name.strip().strip('"'))
            )

        def ask(versions: list[tuple[str, Path]]) -> None:
            others = [(name, str(at)) for name, at in versions]
            hint = "Only questions that it answers differently from the policy in force are asked."
            self._ask("What changed", hint, {"The other version's ID or folder": ""}, take, others)

        # The desk's own shelf changes under the window.
        bundle_store = BundleStore(self._live.home.policies, self._live.bundle_store.today)
        self._prepare(lambda bank: other_versions(bundle_store, bank.book.policy), ask)

    def _drill(self, terms: ExamRules | None = None) -> None:
        def start(hand: QuestionDraw) -> None:
            drill = Drill(hand, self.records, self.trainee, self._live.now)
            self._stage.show(DrillView(self._desk, self._parent, drill, self._debrief))

        questions, seed = (
            question_sets.whole_policy if terms else self._set.questions,
            randrange(_SEEDS),
        )
        self._prepare(lambda bank: QuestionDraw(questions(bank), seed, terms), start)

    def _ask_terms(self) -> None:
        def start(*typed: str) -> None:
            self._terms = read_terms(*typed)
            self._drill(self._terms)

        names = ("Questions", "Minutes", "Pass mark, in percent")
        hint = "The whole policy, in all four modes, with no feedback until the end."
        fields = dict(zip(names, map(str, self._terms), strict=True))
        self._ask(f"Exam for {self.trainee}", hint, fields, start)

    def _project(self) -> None:
        def work(
            bank: QuestionBank,
        ) -> tuple[question_sets.QuestionSet, Iterator[TrainingQuestion]]:
            questions = chosen.questions(bank)
            return questions, deal(questions.cases, randrange(_SEEDS))

        def start(ready: tuple[question_sets.QuestionSet, Iterator[TrainingQuestion]]) -> None:
            self._stage.show(Projector(self._desk, self._parent, *ready, self.menu))

        chosen = self._set
        self._prepare(work, start)

    def _ask_quiz(self) -> None:
        def write(count: str, number: str, name: str, key_name: str) -> None:
            length = whole_number(count, "The number of questions", 1, 200)
            seed = whole_number(number, "The quiz number", 0, 10**9)
            file, key = typed_file(name), typed_file(key_name)
            self._prepare(
                lambda bank: Quiz(chosen.questions(bank), length, seed).save(file, key),
                lambda _: self.menu(f"Saved the quiz as {file}, and its key as {key}."),
            )

        chosen = self._set
        fields: Fields = {
            "Questions": "20",
            "Quiz number": str(randrange(_SEEDS)),
            "Save the quiz as": File(".pdf", "quiz"),
            "Save the key as": File(".pdf", "quiz key"),
        }
        hint = f"{chosen.title or 'Whole policy'}. The same quiz number gives the same quiz."
        self._ask("Printed quiz", hint, fields, write)

    def _progress(self) -> None:
        attempts = self.records.attempts(self.trainee)
        if not attempts:
            raise ConsoleError(f"{self.trainee} has no results yet. Press N for another trainee.")
        show_progress(self._stage, attempts, self.menu)

    def _debrief(self, attempt: Attempt | None) -> None:
        if attempt:
            show_debrief(self._stage, attempt, self.menu)
        else:
            self.menu()

    def _ask_scenario(self) -> None:
        def take(text: str) -> None:
            file = typed_file(text)
            if file in (each.file for each in bundle_store if each.shipped):
                copy = copy_scenario(file, self._live.home)
                self.menu(f"Edit {copy} in a text editor. Then press O to run it.")
            else:
                self._exercise(file)

        bundle_store = find_scenarios(self._live)
        choices = [
            (f"{'Copy to edit' if each.shipped else 'Run'}: {each.title}", str(each.file))
            for each in sorted(bundle_store, key=lambda each: each.shipped)
        ]
        hint = f"Those in {own_folder(self._live.home)} are listed. Or type the path of another."
        self._ask("Your own exercises", hint, {"Scenario file": File(".toml")}, take, choices)

    def _exercise(self, file: Path) -> None:
        scenario = read_scenario(file, self._live)
        self._prepare(lambda bank: fit_scenario(scenario, bank.book, bank.facts), self._play)

    def _play(self, ready: FittedScenario) -> None:
        from console.training.exercise import Exercise
        from console.ui.training.exercise_view import ExerciseView

        def done(attempt: Attempt | None) -> None:
            self._debrief(attempt)
            exercise.desk.discard()

        exercise = Exercise(ready, self._live, self.records, self.trainee)
        self._stage.show(ExerciseView(exercise, self._parent, done))


def _one_mode(mode: Mode) -> _Set:
    return _Set("L", mode_name(mode), partial(question_sets.one_mode, mode=mode), mode)


def _about(each: ListedScenario) -> str:
    return each.scenario.about if each.scenario else "It cannot be used. Choose it to see why."
