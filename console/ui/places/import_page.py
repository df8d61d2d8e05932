"""The Places panel's page that previews a file, imports it, and reports what was skipped."""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial
from itertools import pairwise
from pathlib import Path
from threading import Event

from PySide6.QtCore import QTimer, Signal
from PySide6.QtWidgets import QHBoxLayout, QProgressBar, QVBoxLayout, QWidget

from console.desk.desk import Desk
from console.disk import typed_path
from console.places.child_process import run_in_child
from console.places.importing.importer import import_places, preview
from console.places.importing.request import ImportRequest, Preview, Report, counted
from console.places.schema import KINDS, Kind
from console.ui.kit.background_task import BackgroundTask
from console.ui.kit.choices import Dropdown
from console.ui.kit.file_choices import mark_wanted
from console.ui.kit.files import ask_file
from console.ui.kit.forms import Label, button, field, stack_if_narrow
from console.ui.kit.live_rows import LiveRows
from console.ui.kit.page_view import Appearance
from console.ui.kit.rows import ListRow
from console.ui.places.import_choices import ImportChoices
from console.ui.places.source_rows import KIND_NAMES

_FILES = (
    "Places (*.csv *.tsv *.txt *.xlsx *.xls *.ods *.geojson *.json *.zip *.shp *.gpkg);;"
    "All files (*)"
)
_STEPS = (
    "Say what the file holds, and choose it: CSV, a spreadsheet, GeoJSON, a shapefile (zipped or "
    "not) or a GeoPackage. For a file geodatabase, type its folder's path.\n\n"
    "You then see its first rows as they would be read. Nothing changes until you press Import."
)
_REPORT_COLUMNS = {"What": 14, "Rows": 10, "Why": 52, "Where": 24}
_REDRAW_MS = 100


class ImportPage(QWidget):
    """Takes one file from its preview to its report. The reading is done by a child process."""

    finished = Signal(str)  # what to tell someone who is not watching, if anything
    left = Signal()

    def __init__(self, desk: Desk) -> None:
        super().__init__()
        self._desk = desk
        self._request: ImportRequest | None = None
        self._appearance: Appearance | None = None
        self._canceled = Event()
        self._progress = ("", 0, 0)  # written by the worker thread
        self._reread = False  # a choice was changed while the file was being read
        self.reading = BackgroundTask(self, self._unreadable)
        self.importing = BackgroundTask(self, self._failed)
        self._timer = QTimer(self, interval=_REDRAW_MS)
        self._timer.timeout.connect(self._show_progress)

        self.kind = Dropdown("What the file holds", {"": "It holds…", **KIND_NAMES})
        self.file = field("File of places", "The file's path, then Enter")
        self.choices, self.table = ImportChoices(), LiveRows("First rows", {})
        self.existing = Dropdown("Those now in force", {})
        self.status, self.caution, self.error = Label(), Label(role="caution"), Label(role="error")
        self._steps, self._bar = Label(_STEPS, "hint"), QProgressBar(textVisible=False)
        self._browse = button("Browse…", self._ask_for_file)
        self._import = button("Import", self._start, "primary")
        self._cancel = button("Cancel the import", self.cancel)
        self._back = button("Back", self.left.emit)
        self._arrange()
        self.kind.activated.connect(self._open)
        self.file.returnPressed.connect(self._entered)
        self.choices.changed.connect(self._read)
        self.setFocusProxy(self.kind)

    def begin(self, kind: Kind | None) -> None:
        """Start on a new file."""
        self.kind.pick(kind or "")
        self.file.clear()
        self._open()

    def cancel(self) -> None:
        self._canceled.set()

    def rescale(self, appearance: Appearance) -> None:
        self._appearance = appearance
        for layout in (self._column, self._top, self._work, self._foot):
            layout.setSpacing(appearance.px(10))
        self.kind.setFixedWidth(appearance.px(170))
        width = appearance.px(500)
        self.existing.setFixedWidth(appearance.px(400) if appearance.narrow else width)
        self.choices.setMinimumWidth(width)
        self.choices.setMaximumWidth(2 * width if appearance.narrow else width)
        stack_if_narrow(self._work, appearance)
        self._work.setStretch(0, int(appearance.narrow))
        self.choices.rescale(appearance)
        self.table.restyle(appearance)

    def _arrange(self) -> None:
        self._top, self._work, self._foot = QHBoxLayout(), QHBoxLayout(), QHBoxLayout()
        for widget in (Label("Import", "title", wrap=False), self.kind, self.file, self._browse):
            self._top.addWidget(widget)
        self._work.addWidget(self.choices)
        self._work.addWidget(self.table, 1)
        self._foot.addWidget(self.existing)
        self._foot.addWidget(self._bar, 100)
        self._foot.addStretch(1)
        for each in (self._import, self._cancel, self._back):
            self._foot.addWidget(each)
        self._column = column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.addLayout(self._top)
        for label in (self._steps, self.status, self.caution, self.error):
            column.addWidget(label)
        column.addLayout(self._work, 100)
        column.addStretch(1)
        column.addLayout(self._foot)

    def _show(self, *parts: QWidget, status: str = "", caution: str = "", error: str = "") -> None:
        """Show these parts and these words, and hide the rest."""
        optional = (self._steps, self.choices, self.table, self.existing, self._bar)
        for part in (*optional, self._import, self._cancel, self._back):
            part.setVisible(part in parts)
        for control in (self.kind, self.file, self._browse, self.choices):
            control.setEnabled(not self.importing.busy)
        for label, text in ((self.status, status), (self.caution, caution), (self.error, error)):
            label.say(text[:600])

    def _ask_for_file(self) -> None:
        def chosen(file: Path) -> None:
            self.file.setText(str(file))
            self._open()

        ask_file(self, "Choose a file of places", _FILES, chosen)

    def _entered(self) -> None:
        """Read the typed file. Enter on the file that is being shown moves on to Import."""
        if self._request is None or self._request.file != typed_path(self.file.text()):
            self._open()
        elif self._import.isVisible() and self._import.isEnabled():
            self._import.setFocus()
        elif not self.reading.busy:
            self._open()

    def _open(self) -> None:
        kind = next((kind for kind in KINDS if kind == self.kind.value), None)
        typed, book = self.file.text().strip(), self._desk.policy.book
        mark_wanted(self.kind, kind is None and bool(typed))
        self.reading.drop()
        self._request = None
        self._show(self._steps, self._back)
        self.choices.forget()
        if kind and typed:
            self._offer_existing(kind)
            self._read(
                ImportRequest(typed_path(typed), kind, fact_names=tuple(book.facts if book else ()))
            )
        elif typed:
            self.caution.say("Say what the file holds.")
            self.kind.setFocus()

    def _offer_existing(self, kind: Kind) -> None:
        places, count = self._desk.places.current, 0
        with self._desk.places.guarded():
            sources = places.sources if places and not places.made_up else []
            count = sum(source.kept for source in sources if source.kind == kind)
        held = f"the {counted(count, kind)} in force"
        self.existing.offer({"": f"Replace {held}", "add": f"Add to {held}"} if count else {})

    def _read(self, request: ImportRequest) -> None:
        # The arrow keys pass over many choices, and only the last is worth a process.
        self._request, self._reread = request, self.reading.busy
        self._import.setEnabled(False)
        self.status.say(f"Reading {request.file.name}…")
        if not self._reread:
            read = partial(preview, request, self._desk.home.places)
            self.reading.run(partial(run_in_child, read), self._previewed)

    def _previewed(self, found: Preview) -> None:
        assert self._request
        if self._reread:
            self._read(self._request)
            return
        self.choices.offer(self._request, found)
        share = 100 // max(len(found.row_headers), 1)
        rows = [ListRow(row) for row in found.rows]
        self._fill("First rows", dict.fromkeys(found.row_headers, share), rows)
        self._import.setEnabled(not found.questions)
        doubts = [*(question.text for question in found.questions), *found.warnings]
        status = "Check the first rows, as they would be read." if rows else ""
        status += f" The coordinates are {found.crs}." if found.crs else ""
        self._show(*self._preview_parts(), status=status.strip(), caution=" ".join(doubts))

    def _preview_parts(self) -> list[QWidget]:
        existing = [self.existing] if self.existing.count() else []
        return [self.choices, self.table, *existing, self._import, self._back]

    def _unreadable(self, error: str) -> None:
        if self._reread and self._request:
            self._read(self._request)
        elif self.choices.isHidden():
            self._show(self._steps, self._back, error=error)
        else:
            self.table.fill([])
            self._show(*self._preview_parts(), error=error)

    def _fill(self, name: str, columns: Mapping[str, int], rows: list[ListRow]) -> None:
        """Put a new table in place, since each file has columns of its own."""
        before, self.table = self.table, LiveRows(name, columns)
        self._work.replaceWidget(before, self.table)
        before.hide()
        before.deleteLater()
        foot = (self.existing, self._import, self._cancel, self._back)
        for earlier, later in pairwise((self._browse, *self.choices.controls, self.table, *foot)):
            QWidget.setTabOrder(earlier, later)
        if self._appearance:  # first, or the rows at the top are measured as having no height
            self.table.restyle(self._appearance)
        self.table.fill(rows)

    def _start(self) -> None:
        def watch(step: str, done: int, total: int) -> bool:
            self._progress = (step, done, total)
            return not self._canceled.is_set()

        assert self._request
        request = replace(self._request, add=bool(self.existing.value))
        work = partial(import_places, request, self._desk.home.places, self._desk.now())
        self._canceled.clear()
        self._progress = ("Starting", 0, 0)
        self.importing.run(partial(run_in_child, work, watch), self._imported)
        self._show(self.choices, self.table, self._bar, self._cancel)
        # Not on Cancel, which a second Enter or the space in a typed complaint would press.
        self.table.setFocus()
        self._show_progress()
        self._timer.start()

    def _show_progress(self) -> None:
        step, done, total = self._progress
        self._bar.setRange(0, 100 if total else 0)
        self._bar.setValue(100 * done // total if total else 0)
        words = f"{step}… Esc closes this panel, and the import goes on."
        self.status.say("Canceling…" if self._canceled.is_set() else words)

    def _failed(self, error: str) -> None:
        self._timer.stop()
        self._show(*self._preview_parts(), error=error)
        self._end("" if self._canceled.is_set() else f"The places were not imported. {error}")

    def _imported(self, report: Report) -> None:
        self._timer.stop()
        rows = [ListRow(("Warning", "", warning, ""), "change") for warning in report.warnings]
        rows += [
            ListRow(("Skipped", f"{each.total:,}", each.reason, each.examples), "bad")
            for each in report.skipped
        ]
        self._fill("What was skipped", _REPORT_COLUMNS, rows)
        skipped = f"Skipped {report.skipped_count:,}." if report.skipped else "Nothing was skipped."
        result = f"{report.lines()[0]} {skipped}"
        self._show(*([self.table] if rows else []), self._back, status=result)
        self._end(f"{result} The Places panel has the report." if rows else "")

    def _end(self, news: str) -> None:
        if self.isVisible():
            self._back.setFocus()
        self.finished.emit(news)
