"""The import panel's tabs that list a sheet's rules, warnings and skipped rows."""

from collections.abc import Iterable
from functools import partial

from PySide6.QtWidgets import QHBoxLayout, QStackedLayout, QVBoxLayout, QWidget

from console.core.wording import sentence_case
from console.policy.importing import report
from console.policy.importing.sheet_reader import SheetReading
from console.policy.importing.warnings import list_warnings
from console.ui.kit.forms import button
from console.ui.kit.page_view import Appearance
from console.ui.kit.rows import ListRow, Rows

_VIEWS = {
    "Rules": {"Row": 10, "Code": 18, "Response": 72},
    "Warnings": {"No.": 10, "What to check": 90},
    "Skipped": {"Row": 10, "Why": 90},
    "Passed over": {"Row": 10, "What it is": 90},
    "Sheet": {"Row": 10, "As it is written": 90},
}

Lines = dict[str, list[ListRow]]  # by view


class ImportedRowsView(QWidget):
    """A tab and a table for each view of the sheet's rows."""

    def __init__(self) -> None:
        super().__init__()
        self._lines: Lines = {}
        self._chosen = ""
        self.tabs = {name: button(name, partial(self._choose, name), "tab") for name in _VIEWS}
        self.tables = {name: Rows(name, columns) for name, columns in _VIEWS.items()}
        self._row, self._stack, self._column = QHBoxLayout(), QStackedLayout(), QVBoxLayout(self)
        self._column.setContentsMargins(0, 0, 0, 0)
        self._column.addLayout(self._row)
        self._column.addLayout(self._stack)
        for name, tab in self.tabs.items():
            tab.setCheckable(True)
            self._row.addWidget(tab)
            self._stack.addWidget(self.tables[name])
        self._row.addStretch()

    def rescale(self, appearance: Appearance) -> None:
        self._row.setSpacing(appearance.px(6))
        self._column.setSpacing(appearance.px(8))
        for table in self.tables.values():
            table.restyle(appearance)

    def show_reading(self, reading: SheetReading, lines: Lines) -> None:
        """Show the lines. Until a tab is chosen, show the rules, or the sheet if it has none."""
        self._lines = lines
        problems, warnings = len(reading.problems), len(lines["Warnings"])
        counts = (len(reading.rules), warnings, problems, len(reading.skipped) - problems)
        for (name, tab), count in zip(self.tabs.items(), counts, strict=False):
            tab.setText(f"{name}  {count:,}")
            tab.setAccessibleName(f"{name}: {count:,}")
        self._show(self._chosen or ("Rules" if reading.rules else "Sheet"))

    def _choose(self, view: str) -> None:
        self._chosen = view
        self._show(view)

    def _show(self, view: str) -> None:
        for name, tab in self.tabs.items():
            tab.setChecked(name == view)
        self._stack.setCurrentWidget(self.tables[view])
        self.tables[view].fill(self._lines[view])


def lines_of(reading: SheetReading) -> Lines:
    """Return every tab's lines. This can be slow, so it runs in the background task."""
    passed_over = [("All", note) for note in report.notes(reading)]
    skipped: list[tuple[str, str]] = []
    for skip in reading.skipped:
        listed = skipped if skip.kind == "problem" else passed_over
        listed.append((str(skip.row), sentence_case(skip.why)))
    views: dict[str, Iterable[tuple[str, ...]]] = {
        "Rules": (report.rule_line(rule, reading) for rule in reading.rules),
        "Warnings": ((str(n), warning) for n, warning in enumerate(list_warnings(reading), 1)),
        "Skipped": skipped,
        "Passed over": passed_over,
        "Sheet": report.sheet_lines(reading),
    }
    return {view: [ListRow(cells, "muted") for cells in lines] for view, lines in views.items()}
