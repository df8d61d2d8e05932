"""A bundle beside another: the answers that change, and the share of calls that each touches."""

from pathlib import Path
from typing import NamedTuple

from console.core.modes import CRISIS_LEVELS, STANDARD, mode_name
from console.core.wording import sentence_case
from console.desk.desk import Desk
from console.desk.policies import previews
from console.desk.policies.catalog import comparable_bundles
from console.disk import typed_path
from console.policy import compare
from console.policy.call_history.columns import FIELDS
from console.policy.call_history.reading import History, read_history
from console.policy.cards import load_deck
from console.policy.shares import Shares, basis, coded_calls, shares
from console.sheets.choices import ChoiceNeededError, Choices, Outline
from console.ui.kit.choices import Dropdown
from console.ui.kit.file_choices import FileChoices
from console.ui.kit.files import SPREADSHEETS
from console.ui.kit.forms import Label, field
from console.ui.kit.page_view import Appearance
from console.ui.kit.rows import ListRow, Rows
from console.ui.policies.chart import Chart, Series
from console.ui.policies.step import Step

_NO_HISTORY = (
    "Give your center's call history: a spreadsheet with a row for each call or unit, or with "
    "codes and their counts. A chart then shows the share of calls that get an ALS ambulance, "
    "lights and siren, a referral or no answer, at each crisis level. The file is read, and no "
    "copy is kept."
)
_MOST_WARNINGS = 4


class _Counted(NamedTuple):
    history: History
    shares: list[Shares]
    basis: str


def _first_warnings(warnings: list[str]) -> str:
    """Join as many warnings as leave room for the chart."""
    rest = len(warnings) - _MOST_WARNINGS
    more = [f"{rest} more are listed by policy diff in a terminal."] if rest > 0 else []
    return " ".join(warnings[:_MOST_WARNINGS] + more)


class _Comparing(Step):
    def __init__(self, name: str, desk: Desk, rival: str) -> None:
        super().__init__(name, desk)
        self.rival = Dropdown(rival, {})
        self.rival.activated.connect(lambda: self.attempt(self.work_out))
        self._offered_for = ""

    def fill(self) -> None:
        kept = self.rival.value if self._offered_for == self.entry.name else None
        self._offered_for = self.entry.name
        found = comparable_bundles(
            self.desk.policy_context, self.entry, self.entries, self.other_rivals()
        )
        self.rival.offer(found, kept if kept in found else next(iter(found)))
        self.work_out()

    def other_rivals(self) -> dict[str, str]:
        return {}

    def work_out(self) -> None:
        """Start anew, from the choices on screen."""

    def comparison(self, rival: str) -> previews.Comparison:
        new = previews.as_installed(self.desk.policy_context, self.entry.name)
        return previews.comparing(
            self.desk.policy_context, self.desk.bundle_store.load(rival) if rival else new, new
        )


class ChangesStep(_Comparing):
    def __init__(self, desk: Desk) -> None:
        super().__init__("Changes", desk, "Changes from")
        self.tally = Label(role="verdict")
        self.changes = Rows("Changes", {"Code": 17, "Change": 60, "When": 23})
        self.find_box = field("Find", "A code or a word")
        self._found: list[compare.AnswerChange] = []
        top = self.row((self.captioned(self.rival), 3), (self.captioned(self.find_box), 1))
        self.setLayout(self.column(top, self.tally, (self.changes, 1)))
        self.find_box.textChanged.connect(self._list)
        self.first = self.rival

    def other_rivals(self) -> dict[str, str]:
        return {
            f":{mode}": f"Standard, when {mode_name(mode)} is declared" for mode in CRISIS_LEVELS
        }

    def work_out(self) -> None:
        self.task.drop()
        self._found = []
        self._list()
        self.tally.setText("")
        declared: list[compare.ModePair] = [
            (STANDARD, mode) for mode in CRISIS_LEVELS if self.rival.value == f":{mode}"
        ]
        pair = self.comparison("" if declared else self.rival.value)
        self.tally.setText("Comparing…")
        self.task.run(lambda: pair.changes(declared or compare.EVERY_MODE), self._show)

    def _show(self, found: list[compare.AnswerChange]) -> None:
        self._found = found
        self.tally.setText(compare.tally(found))
        self._list()

    def _list(self) -> None:
        wanted, deck = self.find_box.text().strip().lower(), load_deck()
        code = deck.read(wanted)

        def matches(cells: tuple[str, str, str]) -> bool:
            if code is None:
                return wanted in " ".join(cells).lower()
            listed = deck.read(cells[0].partition(",")[0])
            return listed is not None and (listed.refines(code) or code.refines(listed))

        rows = ((each.label, sentence_case(each.effect), each.scope) for each in self._found)
        self.changes.fill([ListRow(cells) for cells in rows if matches(cells)])


class CallsStep(_Comparing):
    def __init__(self, desk: Desk) -> None:
        super().__init__("Calls", desk, "Compare with")
        self.file = field("Call history", "The file's path, then Enter")
        self._history: Path | None = None
        browse = self.button("Browse…", self._browse)
        self.chart = Chart(_NO_HISTORY)
        top = self.row((self.captioned(self.file), 1), browse, (self.captioned(self.rival), 1))
        self.columns = FileChoices(FIELDS, across=True)
        self.columns.hide()
        self.columns.changed.connect(lambda: self.attempt(self.work_out))
        self.warnings = Label(role="caution")
        self.warnings.hide()
        self.setLayout(self.column(top, self.columns, self.warnings, (self.chart, 1)))
        self.file.returnPressed.connect(lambda: self.attempt(self._typed))
        self.first = self.file

    def other_rivals(self) -> dict[str, str]:
        return {"": "Nothing"}

    def rescale(self, look: Appearance) -> None:
        super().rescale(look)
        self.columns.rescale(look)
        self.chart.restyle(look)

    def work_out(self) -> None:
        self.task.drop()
        self.chart.show_shares([], "")
        self.warnings.say("")
        if (file := self._history) is None:
            return
        pair = self.comparison(self.rival.value)
        names = (self.entry.label, self.rival.currentText())
        books = [pair.new, pair.old] if self.rival.value else [pair.new]

        choices = self.columns.choices

        def work() -> _Counted | ChoiceNeededError:
            try:
                history = read_history(file, choices)
                calls = coded_calls(history, *books)
            except ChoiceNeededError as question:
                return question
            found = [shares(calls, book, pair.desk_facts) for book in books]
            return _Counted(history, found, basis(history, calls))

        def show(result: _Counted | ChoiceNeededError) -> None:
            self.said.emit("")
            if isinstance(result, ChoiceNeededError):
                self.columns.offer(result.outline, choices, result.about)
                question = result.question.replace(str(file), file.name)
                self.warnings.say(f"{question} Choose from the marked list.")
                return
            self.columns.offer(result.history.outline, choices)
            self.warnings.say(_first_warnings(result.history.warnings))
            words = " ".join([result.basis, *result.history.reading()])
            self.chart.show_shares([*map(Series, names, result.shares)], words)

        self.said.emit(f"Reading {file.name}…")
        self.task.run(work, show)

    def _typed(self) -> None:
        if self.file.text().strip():
            self._open(typed_path(self.file.text()))
        else:
            self._browse()

    def _browse(self) -> None:
        self.ask_file("Choose a call history", SPREADSHEETS, self._open)

    def _open(self, file: Path) -> None:
        if file != self._history:
            self.columns.offer(Outline(), Choices())
            self.columns.show()
        self._history = file
        self.file.setText(str(file))
        self.work_out()
