"""The Changes and Calls steps, which compare two bundles by code and by share of calls."""

from pathlib import Path
from typing import NamedTuple

from console.core.modes import CRISIS_LEVELS, STANDARD, mode_name
from console.core.wording import sentence_case
from console.desk.policies import previews
from console.desk.policies.catalog import comparable_bundles
from console.desk.policies.context import PolicyContext
from console.disk import typed_path
from console.policy import compare
from console.policy.call_history.columns import FIELDS
from console.policy.call_history.reading import History, read_history
from console.policy.cards import load_deck
from console.policy.shares import Shares, basis_sentences, coded_calls, shares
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


class _CountedCalls(NamedTuple):
    history: History
    shares: list[Shares]
    basis: str


def _first_warnings(warnings: list[str]) -> str:
    """Join as many warnings as leave room for the chart."""
    rest = len(warnings) - _MOST_WARNINGS
    more = [f"{rest} more are listed by policy diff in a terminal."] if rest > 0 else []
    return " ".join(warnings[:_MOST_WARNINGS] + more)


class _CompareStep(Step):
    """A step with a drop-down of baselines to compare the chosen bundle with."""

    def __init__(self, name: str, context: PolicyContext, baseline: str) -> None:
        super().__init__(name, context)
        self.baseline = Dropdown(baseline, {})
        self.baseline.activated.connect(lambda: self.attempt(self.recompute))
        self._offered_for = ""
        self._labels: dict[str, str] = {}

    def fill(self) -> None:
        kept = self.baseline.value if self._offered_for == self.entry.name else None
        self._offered_for = self.entry.name
        self._labels = found = comparable_bundles(
            self.context, self.entry, self.entries, self.extra_baselines()
        )
        self.baseline.offer(found, kept if kept in found else next(iter(found)))
        self.recompute()

    def extra_baselines(self) -> dict[str, str]:
        """Return the choices that this step offers besides other bundles, with their labels."""
        return {}

    def recompute(self) -> None:
        """Compare again, with the choices that are on screen."""

    def comparison(self, baseline: str) -> previews.Comparison:
        """Compare the chosen bundle with a baseline, or with itself if none is named."""
        new = previews.as_installed(self.context, self.entry.name)
        return previews.comparing(
            self.context, self.context.bundle_store.load(baseline) if baseline else new, new
        )


class ChangesStep(_CompareStep):
    """Lists each code whose answer differs from the baseline's."""

    def __init__(self, context: PolicyContext) -> None:
        super().__init__("Changes", context, "Changes from")
        self.tally = Label(role="verdict")
        self.changes = Rows("Changes", {"Code": 17, "Change": 60, "When": 23})
        self.find_box = field("Find", "A code or a word")
        self._found: list[compare.AnswerChange] = []
        top = self.row((self.captioned(self.baseline), 3), (self.captioned(self.find_box), 1))
        self.setLayout(self.column(top, self.tally, (self.changes, 1)))
        self.find_box.textChanged.connect(self._list)
        self.first = self.baseline

    def rescale(self, appearance: Appearance) -> None:
        super().rescale(appearance)
        self.find_box.setMinimumWidth(appearance.px(180))

    def extra_baselines(self) -> dict[str, str]:
        return {
            f":{mode}": f"Standard, when {mode_name(mode)} is declared" for mode in CRISIS_LEVELS
        }

    def recompute(self) -> None:
        self.task.drop()
        self._found = []
        self._list()
        self.tally.setText("")
        declared: list[compare.ModePair] = [
            (STANDARD, mode) for mode in CRISIS_LEVELS if self.baseline.value == f":{mode}"
        ]
        comparison = self.comparison("" if declared else self.baseline.value)
        self.tally.setText("Comparing…")
        self.task.run(lambda: comparison.changes(declared or compare.EVERY_MODE), self._show)

    def _show(self, found: list[compare.AnswerChange]) -> None:
        self._found = found
        self.tally.setText(compare.tally(found))
        self._list()

    def _list(self) -> None:
        shown = compare.matching(self._found, self.find_box.text(), load_deck())
        self.changes.fill(
            [
                ListRow((change.label, sentence_case(change.effect), change.scope))
                for change in shown
            ]
        )


class CallsStep(_CompareStep):
    """Charts the share of a call history that gets each kind of response."""

    least_height = 480

    def __init__(self, context: PolicyContext) -> None:
        super().__init__("Calls", context, "Compare with")
        self.file = field("Call history", "The file's path, then Enter")
        self._history: Path | None = None
        browse = self.button("Browse…", self._browse)
        self.chart = Chart(_NO_HISTORY)
        top = self.row((self.captioned(self.file), 1), browse, (self.captioned(self.baseline), 1))
        self.columns = FileChoices(FIELDS, across=True)
        self.columns.hide()
        self.columns.changed.connect(lambda: self.attempt(self.recompute))
        self.warnings = Label(role="caution")
        self.warnings.hide()
        self.setLayout(self.column(top, self.columns, self.warnings, (self.chart, 1)))
        self.file.returnPressed.connect(lambda: self.attempt(self._typed))
        self.first = self.file

    def extra_baselines(self) -> dict[str, str]:
        return {"": "Nothing"}

    def rescale(self, appearance: Appearance) -> None:
        super().rescale(appearance)
        self.columns.rescale(appearance)
        self.chart.restyle(appearance)

    def recompute(self) -> None:
        self.task.drop()
        self.chart.show_shares([], "")
        self.warnings.say("")
        if (file := self._history) is None:
            return
        comparison = self.comparison(self.baseline.value)
        names = (self.entry.label, self._labels[self.baseline.value])
        books = [comparison.new, comparison.old] if self.baseline.value else [comparison.new]

        choices = self.columns.choices

        def work() -> _CountedCalls | ChoiceNeededError:
            try:
                history = read_history(file, choices)
                calls = coded_calls(history, *books)
            except ChoiceNeededError as question:
                return question
            found = [shares(calls, book, comparison.desk_facts) for book in books]
            return _CountedCalls(history, found, basis_sentences(history, calls))

        def show(result: _CountedCalls | ChoiceNeededError) -> None:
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
        self.recompute()
