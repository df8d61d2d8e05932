"""Getting from one training view to the next, and what is kept between them."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from itertools import islice
from pathlib import Path
from random import randrange

from PySide6.QtWidgets import QWidget

from console.core.errors import ConsoleError
from console.core.modes import MODES, STANDARD, mode_name, read_mode
from console.desk.station import Station
from console.policy.assemble import assemble
from console.policy.shelf import CRISIS_PLAN
from console.training import sets
from console.training.attempt import Attempt
from console.training.bank import Bank
from console.training.dealing import deal
from console.training.drill import Drill, Terms, read_terms, whole_number
from console.training.papers import Quiz, debrief_pdf, save_pdf, save_record
from console.training.records import GUEST, Records
from console.training.reply import Pad
from console.training.scenario import (
    Shelved,
    copy_scenario,
    find_scenarios,
    own_folder,
    read_scenario,
)
from console.training.station import TrainingStation
from console.ui.screen import Screen
from console.ui.training.debrief import Debrief
from console.ui.training.drill_view import DrillView
from console.ui.training.menu import Column, Item, Menu
from console.ui.training.progress import Progress
from console.ui.training.projector import Projector
from console.ui.training.prompt import Prompt, suggested_file, typed_file
from console.ui.training.view import Action, View

_SEEDS = 100_000
_ON_THE_MENU = 4


class Classroom:
    def __init__(
        self,
        live: Station,
        station: TrainingStation,
        parent: QWidget,
        show: Callable[[Screen], object],
    ) -> None:
        self.records = Records(live.home, live.name, live.now)
        self.trainee = GUEST
        self._live, self._station, self._parent, self._present = live, station, parent, show
        self._bank = Bank(live.rulebook(), live.facts)
        self._set: tuple[str, sets.QuestionSet] | None = None  # with its key; None: whole policy
        self._terms = Terms()
        self._declared = station.mode.current
        self._at_menu = False

    def follow(self) -> None:
        """At the menu, take up a new live policy, or a mode declared for training."""
        live, declared = self._live, self._station.mode.current
        if not self._at_menu:
            return
        if live.book is not self._bank.book or live.facts != self._bank.facts:
            self.menu()
        elif declared != self._declared:
            self._declared = declared
            self._guarded(self._by_mode, declared.mode)

    def menu(self, notice: str = "") -> None:
        live = self._live
        if live.book is not self._bank.book or live.facts != self._bank.facts:
            self._bank, self._set = Bank(live.rulebook(), live.facts), None
            self._station.follow(live)
        key, chosen = self._set or ("A", None)
        self._station.put_in(chosen.cases[0].mode if chosen and key == "L" else STANDARD)
        self._declared = self._station.mode.current
        picks = [
            Item("A", "Whole policy", "Every card, in all four modes", partial(self._use, None)),
            Item("C", "One card", "Such as Falls, or Sick person", self._ask_card),
            Item("L", "One mode", "Standard, or one crisis level", self._ask_mode),
            Item("W", "What changed", "Since another version of the policy", self._ask_version),
        ]
        picks = [
            item._replace(chosen=True, about=chosen.title if chosen else item.about)
            if item.key == key
            else item
            for item in picks
        ]
        terms = self._terms
        exam = f"The whole policy: {terms.questions} questions in {terms.minutes} minutes"
        runs = [
            Item("D", "Drill", "Feedback at once. Missed questions come back.", self._drill),
            Item("E", "Exam", exam, self._ask_terms),
            Item("V", "Projector view", "For a class. A key shows the answer.", self._project),
            Item("Q", "Printed quiz", "A PDF, with a separate key", self._ask_quiz),
            Item("R", "Progress and records", "Charts, weakest cards, PDF and CSV", self._progress),
        ]
        shelf = find_scenarios(live)
        exercises = [
            Item(str(n), each.title, _about(each), partial(self._exercise, each.file))
            for n, each in enumerate(shelf[:_ON_THE_MENU], 1)
        ]
        own = f"This desk has {len(shelf) - _ON_THE_MENU}. Run one, or copy one to edit."
        columns = [
            Column("Questions from", picks),
            Column("Practice and test", runs),
            Column("Exercises", [*exercises, Item("O", "Your own", own, self._ask_scenario)]),
        ]
        picks.append(Item("N", f"Trainee: {self.trainee}", "Add or change", self._ask_trainee))
        columns = [
            Column(title, [i._replace(action=partial(self._guarded, i.action)) for i in items])
            for title, items in columns
        ]
        self._show(Menu(self._station, self._parent, columns), notice)

    @property
    def _questions(self) -> sets.QuestionSet:
        return self._set[1] if self._set else sets.whole_policy(self._bank)

    def _show(self, view: Screen, notice: str = "") -> None:
        self._at_menu = isinstance(view, Menu)
        if isinstance(view, View):
            view.notice = notice
        self._present(view)

    def _guarded(self, action: Callable[..., object], *args: object) -> None:
        try:
            action(*args)
        except ConsoleError as error:
            self.menu(str(error).partition("\n")[0])

    def _ask(
        self,
        title: str,
        hint: str,
        fields: Mapping[str, str],
        confirm: Callable[..., object],
        choices: Sequence[tuple[str, str]] = (),
        cancel: Action | None = None,
    ) -> None:
        back = cancel or self.menu
        self._show(Prompt(self._station, self._parent, title, hint, fields, confirm, back, choices))

    def _use(self, chosen: tuple[str, sets.QuestionSet] | None) -> None:
        self._set = chosen
        self.menu()

    def _ask_trainee(self) -> None:
        def take(name: str) -> None:
            self.trainee = self.records.spelled(name)
            self.menu()

        known = [(name, name) for name in self.records.trainees()]
        self._ask("Trainee", "Results are kept under this name.", {"Name": ""}, take, known)

    def _ask_card(self) -> None:
        def take(text: str) -> None:
            self._use(("C", sets.one_card(self._bank, text)))

        deck = self._bank.book.deck
        cards = [(f"{card}  {deck.name(card)}", str(card)) for card in sets.cards(self._bank)]
        self._ask("One card", "Type its number or a complaint.", {"Card": ""}, take, cards)

    def _ask_mode(self) -> None:
        modes = [(mode_name(mode), mode) for mode in MODES]
        self._ask("One mode", "Type standard, 1, 2 or 3.", {"Mode": ""}, self._by_mode, modes)

    def _by_mode(self, text: str) -> None:
        mode = read_mode(text)
        if mode is None:
            raise ConsoleError("Type standard, 1, 2 or 3.")
        self._use(("L", sets.one_mode(self._bank, mode)))

    def _ask_version(self) -> None:
        def take(name: str) -> None:
            other, _ = assemble(shelf, name.strip().strip('"'))
            self._use(("W", sets.what_changed(self._bank, other)))

        shelf = self._live.shelf
        others = [
            (f"{each.bundle.name}, version {each.bundle.version}", each.id)
            for each in shelf.everything()
            if each.bundle and each.id != CRISIS_PLAN
            if each.bundle.digest != self._bank.book.policy.digest
        ]
        hint = "Only questions that it answers differently from the policy in force are asked."
        self._ask("What changed", hint, {"The other version's ID or folder": ""}, take, others)

    def _drill(self, terms: Terms | None = None) -> None:
        whole = sets.whole_policy(self._bank)
        questions = whole if terms else self._questions
        seed, now = randrange(_SEEDS), self._live.now
        drill = Drill(questions, self.records, self.trainee, now, seed, terms)
        self._show(DrillView(self._station, self._parent, drill, Pad(whole.cases), self._debrief))

    def _ask_terms(self) -> None:
        def start(*typed: str) -> None:
            self._terms = read_terms(*typed)
            self._drill(self._terms)

        names = ("Questions", "Minutes", "Pass mark, in percent")
        hint = "The whole policy, in all four modes, with no feedback until the end."
        fields = dict(zip(names, map(str, self._terms), strict=True))
        self._ask(f"Exam for {self.trainee}", hint, fields, start)

    def _project(self) -> None:
        seed = randrange(_SEEDS)
        self._show(Projector(self._station, self._parent, self._questions, seed, self.menu))

    def _ask_quiz(self) -> None:
        def write(count: str, number: str, name: str, key_name: str) -> None:
            length = whole_number(count, "The number of questions", 1, 200)
            seed = whole_number(number, "The quiz number", 0, 10**9)
            questions, file, key = self._questions, typed_file(name), typed_file(key_name)
            cases = list(islice(deal(questions.cases, seed), length))
            Quiz(self._bank, questions.title, cases, seed).save(file, key)
            self.menu(f"Saved the quiz as {file}, and its key as {key}.")

        fields = {
            "Questions": "20",
            "Quiz number": str(randrange(_SEEDS)),
            "Save the quiz as": suggested_file("quiz", ".pdf"),
            "Save the key as": suggested_file("quiz key", ".pdf"),
        }
        hint = f"{self._questions.title}. The same quiz number gives the same quiz."
        self._ask("Printed quiz", hint, fields, write)

    def _progress(self, notice: str = "") -> None:
        attempts = self.records.attempts(self.trainee)
        if not attempts:
            raise ConsoleError(f"{self.trainee} has no results yet. Press N for another trainee.")

        def save(suffix: str) -> None:
            write = partial(save_record, attempts=attempts, today=self._live.now().date())
            self._ask_file(f"training record {self.trainee}", suffix, write, self._progress)

        show = partial(self._debrief, close=self._progress)
        self._show(Progress(self._station, self._parent, attempts, show, save, self.menu), notice)

    def _debrief(
        self, attempt: Attempt | None, notice: str = "", close: Action | None = None
    ) -> None:
        if attempt is None:
            self.menu()
            return

        def write(file: Path) -> None:
            save_pdf(file, debrief_pdf(attempt))

        name = f"{attempt.cover.kind} {attempt.cover.trainee} {attempt.begun:%Y-%m-%d}"
        back = partial(self._debrief, attempt, close=close)
        save = partial(self._ask_file, name, ".pdf", write, back)
        self._station.put_in(STANDARD)
        self._show(Debrief(self._station, self._parent, attempt, save, close or self.menu), notice)

    def _ask_file(
        self, name: str, suffix: str, write: Callable[[Path], object], back: Callable[..., object]
    ) -> None:
        def take(text: str) -> None:
            write(file := typed_file(text))
            back(f"Saved as {file}.")

        fields = {"Save as": suggested_file(name, suffix)}
        hint = "A file of the same name is replaced."
        self._ask(f"Save as {suffix[1:].upper()}", hint, fields, take, cancel=back)

    def _ask_scenario(self) -> None:
        def take(text: str) -> None:
            file = typed_file(text)
            if file in (each.file for each in shelf[:_ON_THE_MENU]):
                copy = copy_scenario(file, self._live.home)
                self.menu(f"Edit {copy} in a text editor. Then press O to run it.")
            else:
                self._exercise(file)

        shelf = find_scenarios(self._live)
        choices = [(f"Run: {each.title}", str(each.file)) for each in shelf[_ON_THE_MENU:]]
        choices += [
            (f"Copy to edit: {each.title}", str(each.file)) for each in shelf[:_ON_THE_MENU]
        ]
        hint = f"Those in {own_folder(self._live.home)} are listed. Or type the path of another."
        self._ask("Your own exercises", hint, {"Scenario file": ""}, take, choices)

    def _exercise(self, file: Path) -> None:
        from console.training.exercise import Exercise
        from console.ui.training.exercise_view import ExerciseView

        def done(attempt: Attempt | None) -> None:
            self._debrief(attempt)
            exercise.station.discard()

        exercise = Exercise(read_scenario(file, self._live), self._live, self.records, self.trainee)
        self._show(ExerciseView(exercise, self._parent, done))


def _about(each: Shelved) -> str:
    return each.scenario.about if each.scenario else "It cannot be used. Choose it to see why."
