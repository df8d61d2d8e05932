"""The panel that imports a spreadsheet as a draft bundle."""

from collections import deque
from collections.abc import Callable
from copy import copy
from datetime import datetime
from functools import partial
from itertools import pairwise
from pathlib import Path

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QBoxLayout, QHBoxLayout, QVBoxLayout, QWidget

from console.core.errors import ConsoleError
from console.desk.home import Home
from console.disk import typed_path
from console.policy.cards import load_deck
from console.policy.importing import report
from console.policy.importing.mapping import SavedMappings
from console.policy.importing.preview import ImportPreview
from console.policy.importing.sheet_reader import SheetReading
from console.sheets.files import ENCODINGS, ReadOptions
from console.ui.kit.background_task import BackgroundTask
from console.ui.kit.choices import Dropdown
from console.ui.kit.files import SPREADSHEETS, ask_file
from console.ui.kit.forms import Form, Label, button, field, stack_if_narrow
from console.ui.kit.page_view import DESIGN_WIDTH, Appearance
from console.ui.policies.import_mapping import ColumnPicker, MeaningPicker
from console.ui.policies.import_rows import ImportedRowsView, Lines, lines_of

_STEPS = (
    "1.  Choose your response plan: a CSV, TSV, XLSX, XLS or ODS file.\n\n"
    "2.  Check which column is which, and say what your own terms, such as Code 3, mean.\n\n"
    "3.  Look over the rules and the warnings. Nothing is guessed.\n\n"
    "4.  Import. That makes a draft: no answer on this desk changes until it is installed."
)
_HIDDEN_ROWS = {"": "Hidden rows: left out", "read": "Hidden rows: read"}


class ImportPanel(Form):
    """Lets an officer choose a file, map it, check its rules and name the policy."""

    imported = Signal(str)  # the draft's folder
    canceled = Signal()

    def __init__(
        self, home: Home, now: Callable[[], datetime], parent: QWidget | None = None
    ) -> None:
        super().__init__("Import a spreadsheet", parent)
        self._drafts, self._now = home.drafts, now
        self._saved = SavedMappings(home.folder)
        self.preview: ImportPreview | None = None
        self._lines: Lines = {}
        self._last_tried = ReadOptions()
        self.task = BackgroundTask(self, self._refused)
        self._waiting: deque[Callable[[], None]] = deque()  # what was asked for while a task ran
        self._gaps: list[tuple[QBoxLayout, int]] = []

        self.file = field("Spreadsheet file", "The file's path, then Enter")
        self._browse = button("Browse…", self._ask_for_file)
        self.worksheet, self.start = Dropdown("Worksheet", {}), Dropdown("Saved mapping", {})
        self.encoding = Dropdown("Encoding", {"": "Encoding: automatic"} | ENCODINGS)
        self.hidden = Dropdown("Hidden and struck-out rows", _HIDDEN_ROWS)
        self.columns, self.meanings, self.rows = ColumnPicker(), MeaningPicker(), ImportedRowsView()
        self.name = field("Policy name", "Such as Lakeside EMS")
        self.effective = field("Takes effect", "YYYY-MM-DD")
        self.status, self.error = Label(role="caution"), Label(role="error")
        self._import = button("Import", lambda: self._run_when_idle(self._write), "primary")
        self._cancel = button("Cancel   Esc", self.canceled.emit)
        self._steps, self._work, self._naming = Label(_STEPS), QWidget(), QWidget()
        self._steps.setAlignment(Qt.AlignmentFlag.AlignTop)
        self._arrange()

        self.file.returnPressed.connect(lambda: self.open_file(self.file.text()))
        self.name.returnPressed.connect(self._import.click)
        self.effective.returnPressed.connect(self._import.click)
        self.worksheet.activated.connect(
            lambda: self._change(ImportPreview.set_worksheet, self.worksheet.value)
        )
        self.start.activated.connect(
            lambda: self._change(ImportPreview.start_from, self.start.value)
        )
        self.encoding.activated.connect(self._read_again)
        self.hidden.activated.connect(self._read_again)
        self.columns.field_picked.connect(partial(self._change, ImportPreview.set_column))
        self.columns.unit_picked.connect(partial(self._change, ImportPreview.set_other_unit))
        self.meanings.picked.connect(partial(self._change, ImportPreview.set_meaning))
        self.setFocusProxy(self.file)
        self._show()

    def open_file(self, path: str) -> None:
        if not path.strip():
            self._ask_for_file()
            return
        self.encoding.pick("")
        self.hidden.pick("")
        self._open(typed_path(path))

    def _open(self, file: Path) -> None:
        self._last_tried = options = self._options()
        self.file.setText(str(file))
        self.preview, saved = None, self._saved
        self._waiting.clear()
        self._show()
        self._show_status(f"Reading {file.name}…")
        self.task.run(
            lambda: _with_lines(ImportPreview(file, saved, load_deck(), options)), self._opened
        )

    def _options(self) -> ReadOptions:
        return ReadOptions(self.encoding.value, include_hidden=bool(self.hidden.value))

    def _read_again(self) -> None:
        def start() -> None:
            if self.preview:
                self._last_tried = self._options()
                self._change(ImportPreview.set_options, self._last_tried)
            else:
                self._open(typed_path(self.file.text()))

        self._run_when_idle(start)

    def rescale(self, appearance: Appearance) -> None:
        px = appearance.px
        self._page.setContentsMargins(px(20), px(14), px(20), px(14))
        for layout, gap in self._gaps:
            layout.setSpacing(px(gap))
        for part in (self.columns, self.meanings, self.rows):
            part.rescale(appearance)
        self._steps.setContentsMargins(0, px(24), 0, 0)
        self.effective.setFixedWidth(px(150))
        widths = {
            self.name: 250,
            self.worksheet: 200,
            self.encoding: 230,
            self.hidden: 210,
            self.start: 220,
        }
        for box, width in widths.items():
            box.setMinimumWidth(0 if appearance.narrow else px(width))
            box.setMaximumWidth(px(DESIGN_WIDTH if appearance.narrow else width))
        for row in (self._top, self._foot):
            stack_if_narrow(row, appearance)
        (self._work_column if appearance.narrow else self._work_row).addWidget(self.rows, 54)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape:
            self.canceled.emit()
        else:
            super().keyPressEvent(event)

    def _arrange(self) -> None:
        title = Label("Import a spreadsheet", "title", wrap=False)
        choices = (self.encoding, self.hidden, self.worksheet, self.start)
        self._top = top = self._add_to_layout(QHBoxLayout(), 10)
        top.addLayout(self._add_to_layout(QHBoxLayout(), 10, title, self.file, self._browse), 1)
        top.addLayout(self._add_to_layout(QHBoxLayout(), 10, *choices))
        columns = self._add_to_layout(
            QVBoxLayout(), 8, Label("COLUMNS", "caption", wrap=False), self.columns
        )
        terms = self._add_to_layout(
            QVBoxLayout(), 8, Label("YOUR TERMS", "caption", wrap=False), self.meanings
        )
        self._work_row = work = self._add_to_layout(QHBoxLayout(), 20)
        self._work_column = self._add_to_layout(QVBoxLayout(self._work), 10)
        self._work_column.addLayout(work, 54)
        work.addLayout(columns, 32)
        work.addLayout(terms, 31)
        work.addWidget(self.rows, 54)
        name = Label("POLICY NAME", "caption", wrap=False)
        day = Label("TAKES EFFECT (OPTIONAL)", "caption", wrap=False)
        self._add_to_layout(QHBoxLayout(self._naming), 10, name, self.name, day, self.effective)
        self._foot = foot = self._add_to_layout(QHBoxLayout(), 10, self._naming)
        foot.addLayout(buttons := self._add_to_layout(QHBoxLayout(), 10), 1)
        buttons.addStretch()
        buttons.addWidget(self._import)
        buttons.addWidget(self._cancel)
        self._page = self._add_to_layout(QVBoxLayout(self), 10)
        self._page.addLayout(top)
        self._page.addWidget(self._steps, 1)
        self._page.addWidget(self._work, 1)
        self._page.addWidget(self.status)
        self._page.addWidget(self.error)
        self._page.addLayout(foot)

    def _add_to_layout(self, layout: QBoxLayout, gap: int, *widgets: QWidget) -> QBoxLayout:
        layout.setContentsMargins(0, 0, 0, 0)
        for widget in widgets:
            layout.addWidget(widget)
        self._gaps.append((layout, gap))
        return layout

    def _ask_for_file(self) -> None:
        ask_file(
            self, "Choose a response plan", SPREADSHEETS, lambda file: self.open_file(str(file))
        )

    def _opened(self, found: tuple[ImportPreview, Lines]) -> None:
        self._changed(found)
        self.name.setText(found[0].name)
        if self.isVisible():
            self._first_to_fill_in(found[0].reading).setFocus()

    def _change(self, change: Callable[..., None], *given: object) -> None:
        def work(preview: ImportPreview) -> tuple[ImportPreview, Lines]:
            change(preview, *given)
            return _with_lines(preview)

        def start() -> None:
            assert self.preview
            self.task.run(partial(work, copy(self.preview)), self._changed)

        self._run_when_idle(start)

    def _run_when_idle(self, start: Callable[[], None]) -> None:
        if self.task.busy:
            self._waiting.append(start)
        else:
            start()

    def _changed(self, found: tuple[ImportPreview, Lines]) -> None:
        self.preview, self._lines = found
        # Showing this result now would undo, on screen, a choice that is still queued.
        if self._waiting:
            self._waiting.popleft()()
        else:
            self._show()

    def _refused(self, error: str) -> None:
        self._waiting.clear()
        self._show(error)
        # The arrow keys pass over encodings that do not fit on their way to one that does.
        if self._options() != self._last_tried:
            self._read_again()

    def _show(self, error: str = "") -> None:
        preview = self.preview
        self._steps.setVisible(preview is None)
        for part in (self._work, self._naming, self._import):
            part.setVisible(preview is not None)
        grids = preview.grids if preview else []
        worksheets = {grid.name: f"Worksheet: {grid.name}" for grid in grids}
        saved = {policy: f"Mapping: {policy}" for policy in self._saved.ids()} if preview else {}
        self.worksheet.setVisible(len(worksheets) > 1)
        self.start.setVisible(bool(saved))
        # A file that was refused may need its encoding named, or have only hidden rows.
        retrying = bool(error) or self._options() != ReadOptions()
        self.encoding.setVisible(not preview.reading.worksheet if preview else retrying)
        self.hidden.setVisible(preview.has_hidden_rows if preview else retrying)
        if preview:
            self.worksheet.offer(worksheets, preview.reading.worksheet)
            self.start.offer({"": "No saved mapping"} | saved, preview.started_from)
            self.columns.show_layout(preview.reading.layout)
            self.meanings.show_terms(preview.reading.terms)
            self.rows.show_reading(preview.reading, self._lines)
            self._order_tabs()
        advice = " ".join(report.next_steps(preview.reading)) if preview and not error else ""
        self._show_status(advice, error)

    def _show_status(self, advice: str, error: str = "") -> None:
        self.status.say(advice)
        self.error.say(error)

    def _first_to_fill_in(self, reading: SheetReading) -> QWidget:
        if reading.layout.doubts:
            return self.columns.boxes["code"]
        unknown = (self.meanings.boxes.get(term.text) for term in reading.unknown_terms)
        return next(filter(None, unknown), self.name)

    def _order_tabs(self) -> None:
        top = (self.file, self._browse, self.encoding, self.hidden, self.worksheet, self.start)
        choices = (*self.columns.boxes.values(), *self.meanings.boxes.values())
        rows = (*self.rows.tabs.values(), *self.rows.tables.values())
        foot = (self.name, self.effective, self._import, self._cancel)
        for before, after in pairwise((*top, *choices, *rows, *foot)):
            QWidget.setTabOrder(before, after)

    def _write(self) -> None:
        assert self.preview
        name, day = self.name.text(), self.effective.text().strip()
        try:
            identity = self.preview.identify(name, day, self._options())
        except ConsoleError as error:
            self._refused(str(error))
            return
        drafts, today = self._drafts, self._now().date()
        self._show_status("Making the draft…")
        self.task.run(
            partial(self.preview.write, identity, drafts, today),
            lambda folder: self.imported.emit(str(folder)),
        )


def _with_lines(preview: ImportPreview) -> tuple[ImportPreview, Lines]:
    return preview, lines_of(preview.reading)
