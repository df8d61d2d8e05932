"""The Places panel's first page: the set in force, and what can be done with it."""

from collections.abc import Callable
from datetime import datetime
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import Signal
from PySide6.QtGui import QHideEvent
from PySide6.QtWidgets import QHBoxLayout, QVBoxLayout, QWidget

from console.core.errors import ConsoleError
from console.desk.desk import Desk
from console.disk import write_file
from console.places.importing.replacing import export_places, remove_places, replacing, take_places
from console.places.place_file import PlaceFile
from console.places.practice_town import install_practice_town
from console.places.schema import KINDS, Kind
from console.ui.kit.background_task import BackgroundTask
from console.ui.kit.files import ask_file
from console.ui.kit.forms import Label, button, stack_if_narrow
from console.ui.kit.live_rows import LiveRows
from console.ui.kit.page_view import Appearance
from console.ui.places.source_rows import COLUMNS, source_rows

if TYPE_CHECKING:
    from console.reports.document import Document

_PLACES_FILES = "Places files (*.sqlite3);;All files (*)"
_NONE_YET = (
    "This desk has no places, so locations are saved as typed and no unit is called closest. "
    "Import the files that your GIS office already has, one kind at a time."
)


class Overview(QWidget):
    """Lists the places in force, and carries, prints or replaces them."""

    import_wanted = Signal()
    town_wanted = Signal()
    changed = Signal()  # other places are now in force
    closed = Signal()

    def __init__(self, desk: Desk) -> None:
        super().__init__()
        self._desk = desk
        self._confirmed: Callable[[], object] | None = None
        self.task = BackgroundTask(self, partial(self._say, fault=True))
        self._about, self._caution = Label(role="hint"), Label(role="caution")
        self._status, self._error = Label(), Label(role="error")
        self.table = LiveRows("Places in force", COLUMNS)
        self.table.activated.connect(self.import_wanted)
        self._import = button("Import a file…", self.import_wanted.emit, "primary")
        self._take = button("Take from another desk…", self._ask_for_places)
        self._copy = button("Save a copy…", self._save_copy)
        self._run_order = button("Print the run order…", self._print_run_order)
        self._index = button("Print the street index…", self._print_street_index)
        self._use_town = button("Use it on this desk…", self._ask_about_town)
        self._remove_town = button("Remove the made-up town", self._remove_practice_town)
        self._confirm = button("Yes, put it in force", self._go_ahead, "primary")
        self._keep = button("No", partial(self._say, ""))
        self._rows = files, prints, message, foot = [QHBoxLayout() for _ in range(4)]
        for each in (self._import, self._take, self._copy):
            files.addWidget(each)
        for each in (self._run_order, self._index):
            prints.addWidget(each)
        self._tools = QHBoxLayout()
        for row in (files, prints):
            row.addStretch()
            self._tools.addLayout(row, int(row is prints))
        for label in (self._status, self._error):
            message.addWidget(label, 1)
        message.addWidget(self._confirm)
        message.addWidget(self._keep)
        foot.addWidget(button("Try the made-up town", self.town_wanted.emit))
        foot.addWidget(self._use_town)
        foot.addWidget(self._remove_town)
        foot.addStretch()
        foot.addWidget(button("Close   Esc", self.closed.emit))
        self._column = column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        for label in (Label("Places", "title"), self._about, self._caution):
            column.addWidget(label)
        column.addLayout(self._tools)
        column.addWidget(self.table, 1)
        column.addLayout(message)
        column.addLayout(foot)
        self.setFocusProxy(self._import)
        self._say("")

    @property
    def chosen_kind(self) -> Kind | None:
        return None if self.table.chosen is None else KINDS[self.table.chosen]

    def refresh(self, difference: str) -> None:
        """Show the places that are now on disk. `difference` tells what linked desks hold."""
        in_force = self._desk.places
        places, rows, kinds = in_force.current, source_rows(None), set()
        with in_force.guarded():
            rows = source_rows(places)
            kinds = {source.kind for source in places.sources} if places else set()
        made_up = bool(places and places.made_up)
        self.table.update_rows(rows)
        nothing = "" if in_force.fault else _NONE_YET
        self._about.say(f"In force: {_name(places)}." if places else nothing)
        self._caution.say(difference)
        self._copy.setVisible(places is not None)
        self._run_order.setVisible("run-order" in kinds)
        self._index.setVisible(bool(kinds & {"addresses", "streets"}))
        # The town is never offered in place of a center's own places, even damaged ones.
        self._use_town.setVisible(places is None and not in_force.fault)
        self._remove_town.setVisible(made_up)

    def rescale(self, appearance: Appearance) -> None:
        for layout in (self._column, self._tools, *self._rows):
            layout.setSpacing(appearance.px(10))
        stack_if_narrow(self._tools, appearance)
        self.table.restyle(appearance)

    def hideEvent(self, event: QHideEvent) -> None:
        if not self.task.busy:
            self._say("")

    def _say(self, words: str, *, fault: bool = False) -> None:
        self._status.say("" if fault else words)
        self._error.say(words[:600] if fault else "")
        self._offer(None)

    def _ask_first(self, question: str, action: Callable[[], object]) -> None:
        self._say(question)
        self._offer(action)
        self._keep.setFocus()

    def _offer(self, action: Callable[[], object] | None) -> None:
        if self._keep.hasFocus() or self._confirm.hasFocus():
            self.setFocus()
        self._confirmed = action
        for each in (self._confirm, self._keep):
            each.setVisible(action is not None)

    def _go_ahead(self) -> None:
        if self._confirmed:
            self._confirmed()

    def _run(self, work: Callable[[], object], done: str) -> None:
        def finish(_: object) -> None:
            self._say(done)
            self.changed.emit()

        if self.task.busy:
            self._say("The last step is still running. Try again when it is done.", fault=True)
        else:
            self._say("Working…")
            self.task.run(work, finish)

    def _ask_for_places(self) -> None:
        ask_file(self, "Take the places of another desk", _PLACES_FILES, self.take)

    def take(self, file: Path) -> None:
        """Put another desk's places file in force, asking first if that is not plainly wanted."""
        try:
            theirs, ours = PlaceFile(file), self._desk.places.current
        except ConsoleError as error:
            self._say(str(error), fault=True)
            return
        work = partial(take_places, file, self._desk.home.places)
        start = partial(self._run, work, f"Took the places from {file.name}.")
        if ours and ours.id == theirs.id and not self._desk.places.fault:
            self._say(f"{file.name} holds the places that are already in force.")
        elif ours and not (ours.made_up or theirs.made_up):
            self._ask_first(f"Replace {_name(ours)} with {_name(theirs)}?", start)
        elif theirs.made_up and ours is None:
            self._ask_about_town()
        else:
            start()

    def _ask_about_town(self) -> None:
        work = partial(_install_unless_real, self._desk.home.places, self._desk.now())
        self._ask_first(
            "Live calls would be matched to made-up addresses. Do this only on a trial desk.",
            partial(self._run, work, "The made-up town is in force."),
        )

    def _remove_practice_town(self) -> None:
        places = self._desk.places.current
        if places and places.made_up:
            self.setFocus()
            self._run(partial(remove_places, places.path), "The made-up town was removed.")

    def _save_copy(self) -> None:
        self._save(
            "places",
            ".sqlite3",
            _PLACES_FILES,
            lambda places, file: export_places(places.path, file),
        )

    def _print_run_order(self) -> None:
        from console.reports.place_lists import run_order_document

        self._print("run-order", run_order_document)

    def _print_street_index(self) -> None:
        from console.reports.place_lists import street_index_document

        self._print("street-index", street_index_document)

    def _print(self, name: str, make: "Callable[[PlaceFile, datetime], Document]") -> None:
        def write(places: PlaceFile, file: Path) -> None:
            write_file(file, make(places, now).pdf())

        now = self._desk.now()
        self._save(name, ".pdf", "PDF (*.pdf)", write)

    def _save(
        self, name: str, suffix: str, kinds: str, write: Callable[[PlaceFile, Path], object]
    ) -> None:
        def start(file: Path) -> None:
            self._run(lambda: write(PlaceFile(path), file), f"Wrote {file}.")

        if places := self._desk.places.current:
            path, suggested = places.path, f"{name}-{places.made:%Y-%m-%d}{suffix}"
            ask_file(self, f"Save {suggested}", kinds, start, suggested)


def _name(places: PlaceFile) -> str:
    what = "the made-up town, set" if places.made_up else "set"
    return f"{what} {places.id} of {places.made.astimezone():%Y-%m-%d %H:%M}"


def _install_unless_real(target: Path, now: datetime) -> None:
    with replacing(target) as replacement:
        replacement.refuse_made_up()
        install_practice_town(replacement.draft, now)
        replacement.finish(now)
