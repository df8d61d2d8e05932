"""Builds the training menu, and opens the view for each of its items."""

from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from random import randrange
from typing import NamedTuple

from console.core.errors import ConsoleError
from console.core.modes import MODES, STANDARD, Mode, mode_name, read_mode
from console.desk.desk import Desk
from console.places.practice_town import SOURCES
from console.policy.bundle_store import BundleStore
from console.training.attempt import Attempt
from console.training.drill import Drill, ExamRules, QuestionDraw, read_exam_rules, whole_number
from console.training.policy_changes import other_versions, what_changed
from console.training.printouts import Quiz
from console.training.question_bank import QuestionBank, TrainingQuestion
from console.training.question_sampling import sample_questions
from console.training.question_sets import (
    LOCAL_TYPES,
    QuestionSet,
    card_numbers,
    one_card,
    one_mode,
    whole_policy,
)
from console.training.records import GUEST, TrainingRecords
from console.training.scenario import (
    copy_scenario,
    find_scenarios,
    own_scenarios_folder,
    read_scenario,
)
from console.training.scenario_fitting import FittedScenario, fit_scenario
from console.training.training_places import DrillAddresses, places_for_exercises, practice_town
from console.ui.kit.background_task import Result
from console.ui.kit.page import Action
from console.ui.training.drill_view import DrillView
from console.ui.training.menu import TrainingMenu, menu_columns
from console.ui.training.projector import ProjectorView
from console.ui.training.prompt import Fields, FileField, typed_file
from console.ui.training.results_navigation import show_debrief, show_progress
from console.ui.training.view_stack import ViewStack

_SEEDS = 100_000
_Projection = tuple[QuestionSet, Iterator[TrainingQuestion], DrillAddresses]


class _QuestionSource(NamedTuple):
    """The choice in the menu's "Questions from" column."""

    key: str = "A"
    title: str = ""
    build: Callable[[QuestionBank], QuestionSet] = whole_policy  # slow on a large policy
    mode: Mode = STANDARD


class TrainingNavigator:
    """Moves between training's views, and remembers the trainee and the chosen questions."""

    def __init__(self, live: Desk, views: ViewStack) -> None:
        self.records = TrainingRecords(live.home, live.name, live.now)
        self.trainee = GUEST
        self._live, self._views = live, views
        self._desk, self._parent = views.desk, views.parent
        self._ask = partial(views.ask, cancel=self.menu)
        self._bank = QuestionBank(live.policy.rulebook(), live.policy.facts)
        self._source = _QuestionSource()
        self._exam_rules = ExamRules()

    def open(self) -> None:
        """Show the menu. After a crash, keep the same trainee and say what was saved."""
        notice = ""
        if attempt := self.records.interrupted_attempt():
            header = attempt.header
            self.trainee = header.trainee
            notice = (
                f"{header.trainee}'s {header.kind} was interrupted, with {len(attempt.answers)} of "
                f"{header.planned} answers on record. Press R to see them, or start anew."
            )
        self.menu(notice)

    def follow(self) -> None:
        """Rebuild the menu if the live policy has changed or a training mode was declared."""
        if self._views.at_menu and (self._outdated or self._desk.declared):
            self.menu()

    def cancel_preparation(self) -> None:
        """Stop preparing an activity, so that it neither starts nor slows the live desk."""
        if self._views.task.busy:
            self._views.task.drop()
            self._bank.stopped.set()
            self._views.say("")

    def menu(self, notice: str = "") -> None:
        """Show the menu, for the policy that is now in force."""
        live = self._live
        if self._outdated:
            self._bank = QuestionBank(live.policy.rulebook(), live.policy.facts)
            self._source = _QuestionSource()
            self._desk.follow(live)
        if declared := self._desk.declared:
            self._source = _one_mode(declared)
        chosen = self._source
        self._desk.set_question_mode(chosen.mode)
        shipped = [listed for listed in find_scenarios(live.home, live.policy) if listed.shipped]
        exercises = {str(n): listed for n, listed in enumerate(shipped, 1)}
        actions: dict[str, Action] = {
            "A": partial(self._use_source, _QuestionSource()),
            "C": self._ask_card,
            "L": self._ask_mode,
            "W": self._ask_version,
            "N": self._ask_trainee,
            "D": self._start_drill,
            "E": self._ask_exam_rules,
            "V": self._start_projector,
            "Q": self._ask_quiz,
            "R": self._show_progress,
            "O": self._ask_scenario,
            "T": self.try_town,
        }
        for key, listed in exercises.items():
            actions[key] = partial(self._start_exercise, listed.file)
        columns = menu_columns(self.trainee, self._exam_rules, exercises)
        start = partial(self._run_menu_action, actions)
        menu = TrainingMenu(self._desk, self._parent, columns, start, chosen.key, chosen.title)
        self._views.show(menu, notice)

    def try_town(self) -> None:
        """Open a board in the made-up town, with a call that already proposes its closest unit."""
        scenario = read_scenario(SOURCES / "first-look.toml", self._live.policy)
        now = self._live.now()
        self._prepare(
            lambda bank: fit_scenario(scenario, bank.book, bank.facts, practice_town(now)),
            partial(self._show_exercise, graded=False),
        )

    @property
    def _outdated(self) -> bool:
        return (
            self._live.policy.book is not self._bank.book
            or self._live.policy.facts != self._bank.facts
        )

    def _run_menu_action(self, actions: dict[str, Action], key: str) -> None:
        # A key meant for the first question must not start something else.
        if not self._views.task.busy:
            try:
                actions[key]()
            except ConsoleError as error:
                self._views.say(str(error), fault=True)

    def _prepare(
        self, work: Callable[[QuestionBank], Result], done: Callable[[Result], object]
    ) -> None:
        def finish(result: Result) -> None:
            if self._outdated:
                self.menu("The desk's policy has changed. Choose again.")
            else:
                done(result)

        self._bank.stopped.clear()
        self._views.prepare(partial(work, self._bank), finish)

    def _prepare_source(self, key: str, work: Callable[[QuestionBank], QuestionSet]) -> None:
        self._prepare(
            work, lambda found: self._use_source(_QuestionSource(key, found.title, lambda _: found))
        )

    def _use_source(self, chosen: _QuestionSource) -> None:
        self._source = chosen
        self._desk.set_question_mode(STANDARD)
        self.menu()

    def _ask_trainee(self) -> None:
        def confirm(name: str) -> None:
            self.trainee = self.records.known_spelling(name)
            self.menu()

        known = [(name, name) for name in self.records.trainees()]
        self._ask("Trainee", "Results are kept under this name.", {"Name": ""}, confirm, known)

    def _ask_card(self) -> None:
        def confirm(text: str) -> None:
            self._prepare_source("C", partial(one_card, text=text))

        def ask(numbers: list[int]) -> None:
            book = self._bank.book
            cards = [(f"{card}  {book.deck.name(card)}", str(card)) for card in numbers]
            if book.local_types:
                cards.append((LOCAL_TYPES, LOCAL_TYPES))
            self._ask("One card", "Type its number or a complaint.", {"Card": ""}, confirm, cards)

        self._prepare(card_numbers, ask)

    def _ask_mode(self) -> None:
        modes = [(mode_name(mode), mode) for mode in MODES]
        self._ask("One mode", "Type standard, 1, 2 or 3.", {"Mode": ""}, self._by_mode, modes)

    def _by_mode(self, text: str) -> None:
        mode = read_mode(text)
        if mode is None:
            raise ConsoleError("Type standard, 1, 2 or 3.")
        self._use_source(_one_mode(mode))

    def _ask_version(self) -> None:
        def confirm(name: str) -> None:
            self._prepare_source(
                "W", partial(what_changed, bundle_store=bundle_store, name=name.strip().strip('"'))
            )

        def ask(versions: list[tuple[str, Path]]) -> None:
            others = [(name, str(at)) for name, at in versions]
            hint = "Only questions that it answers differently from the policy in force are asked."
            self._ask(
                "What changed", hint, {"The other version's ID or folder": ""}, confirm, others
            )

        # The worker thread gets its own store, since the window may change the desk's.
        bundle_store = BundleStore(self._live.home.policies, self._live.bundle_store.today)
        self._prepare(lambda bank: other_versions(bundle_store, bank.book.policy), ask)

    def _start_drill(self, exam_rules: ExamRules | None = None) -> None:
        def start(draw: QuestionDraw) -> None:
            drill = Drill(draw, self.records, self.trainee, self._live.now)
            self._views.show(DrillView(self._desk, self._parent, drill, self._show_debrief))

        build = whole_policy if exam_rules else self._source.build
        seed, places = randrange(_SEEDS), self._live.places.path
        self._prepare(lambda bank: QuestionDraw(build(bank), seed, exam_rules, places), start)

    def _ask_exam_rules(self) -> None:
        def start(*typed: str) -> None:
            self._exam_rules = read_exam_rules(*typed)
            self._start_drill(self._exam_rules)

        names = ("Questions", "Minutes", "Pass mark, in percent")
        hint = "The whole policy, in all four modes, with no feedback until the end."
        fields = dict(zip(names, map(str, self._exam_rules), strict=True))
        self._ask(f"Exam for {self.trainee}", hint, fields, start)

    def _start_projector(self) -> None:
        def work(bank: QuestionBank) -> _Projection:
            question_set, seed = chosen.build(bank), randrange(_SEEDS)
            addresses = DrillAddresses(self._live.places.path, bank.book, seed)
            return question_set, sample_questions(question_set.questions, seed), addresses

        def start(ready: _Projection) -> None:
            self._views.show(ProjectorView(self._desk, self._parent, *ready, self.menu))

        chosen = self._source
        self._prepare(work, start)

    def _ask_quiz(self) -> None:
        def write(count: str, number: str, name: str, key_name: str) -> None:
            length = whole_number(count, "The number of questions", 1, 200)
            seed = whole_number(number, "The quiz number", 0, 10**9)
            file, key = typed_file(name), typed_file(key_name)
            self._prepare(
                lambda bank: Quiz(chosen.build(bank), length, seed).save(file, key),
                lambda _: self.menu(f"Saved the quiz as {file}, and its key as {key}."),
            )

        chosen = self._source
        fields: Fields = {
            "Questions": "20",
            "Quiz number": str(randrange(_SEEDS)),
            "Save the quiz as": FileField(".pdf", "quiz"),
            "Save the key as": FileField(".pdf", "quiz key"),
        }
        hint = f"{chosen.title or 'Whole policy'}. The same quiz number gives the same quiz."
        self._ask("Printed quiz", hint, fields, write)

    def _show_progress(self) -> None:
        attempts = self.records.attempts(self.trainee)
        if not attempts:
            raise ConsoleError(f"{self.trainee} has no results yet. Press N for another trainee.")
        show_progress(self._views, attempts, self.menu)

    def _show_debrief(self, attempt: Attempt | None) -> None:
        if attempt:
            show_debrief(self._views, attempt, self.menu)
        else:
            self.menu()

    def _ask_scenario(self) -> None:
        def confirm(text: str) -> None:
            file = typed_file(text)
            if file in (listed.file for listed in scenarios if listed.shipped):
                copy = copy_scenario(file, self._live.home)
                self.menu(f"Edit {copy} in a text editor. Then press O to run it.")
            else:
                self._start_exercise(file)

        scenarios = find_scenarios(self._live.home, self._live.policy)
        choices = [
            (f"{'Copy to edit' if listed.shipped else 'Run'}: {listed.title}", str(listed.file))
            for listed in sorted(scenarios, key=lambda listed: listed.shipped)
        ]
        folder = own_scenarios_folder(self._live.home)
        hint = f"Those in {folder} are listed. Or type the path of another."
        self._ask(
            "Your own exercises", hint, {"Scenario file": FileField(".toml")}, confirm, choices
        )

    def _start_exercise(self, file: Path) -> None:
        def work(bank: QuestionBank) -> FittedScenario:
            return fit_scenario(scenario, bank.book, bank.facts, places_for_exercises(live, now))

        scenario = read_scenario(file, self._live.policy)
        live, now = self._live.places.path, self._live.now()
        self._prepare(work, self._show_exercise)

    def _show_exercise(self, ready: FittedScenario, *, graded: bool = True) -> None:
        from console.training.exercise import Exercise
        from console.ui.training.exercise_view import ExerciseView

        def done(attempt: Attempt | None) -> None:
            self._show_debrief(attempt)
            exercise.desk.discard()

        exercise = Exercise(ready, self._live, self.records if graded else None, self.trainee)
        if not graded:
            exercise.log_first_call()
        view = ExerciseView(exercise, self._parent, done)
        self._views.show(view)
        for number in exercise.dispatch.board.calls:
            view.outage.run(f"show {number}")


def _one_mode(mode: Mode) -> _QuestionSource:
    return _QuestionSource("L", mode_name(mode), partial(one_mode, mode=mode), mode)
