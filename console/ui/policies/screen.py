"""The Policies screen: every bundle at the side, and the chosen one on the bench."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtGui import QFocusEvent
from PySide6.QtWidgets import QWidget

from console.core.errors import ConsoleError
from console.desk.policies.catalog import Entry, catalog, discard
from console.desk.policies.watch import stamp
from console.desk.station import Station
from console.policy.pack import SUFFIX
from console.ui.kit.buttons import Pager
from console.ui.kit.files import ask_file
from console.ui.kit.page import Rect
from console.ui.kit.sheet import Look, Sheet
from console.ui.lookup_screen import GUTTER
from console.ui.policies import bundle_list
from console.ui.policies.bench import Bench
from console.ui.screen import Screen

if TYPE_CHECKING:
    from console.ui.policies.import_panel import ImportPanel

_KINDS = f"Policy files (*{SUFFIX} policy.toml);;All files (*)"
_DRAFTED = "This is a draft, and no answer has changed. Look it over, then Approve and Install."
_WAITS = (
    "The change of policy waits for the call on the Look-up screen. Press F12, then Esc to end it."
)


class PoliciesScreen(Screen):
    def __init__(self, station: Station, parent: QWidget) -> None:
        super().__init__("Policies", station, parent)
        self.side, self.bench = Sheet("Bundles", self), Bench(station, self)
        self.importer: ImportPanel | None = None
        self.entries: list[Entry] = []
        self._opened: list[Path] = []
        self._pager = Pager(self._draw_side)
        self._look: Look | None = None
        self._seen: object = None
        self._doomed = ""
        self._waited = False
        self.bench.done.connect(self._changed)
        self._reload("")

    @property
    def busy(self) -> bool:
        return self.bench.busy or bool(self.importer and self.importer.errand.busy)

    def arrange(self, look: Look) -> None:
        self._look, area = look, look.area(self)
        look.place(self.side, area._replace(w=bundle_list.WIDTH))
        left = bundle_list.WIDTH + GUTTER
        look.place(self.bench, Rect(left, 0, area.w - left, area.h))
        self.bench.dress(look)
        if self.importer:
            look.place(self.importer, area)
            self.importer.dress(look)
        self._follow_disk()
        self.bench.draw_head()
        self._draw_side()

    def tick(self) -> None:
        # The window takes a change up before it calls this, unless a call holds it back.
        self._waited = self.station.policy_waits
        self._follow_disk()

    def faults(self) -> list[str]:
        return [_WAITS] if self._waited and self.station.policy_waits else []

    def escape(self) -> None:
        if self.importer:
            self._close_importer()
            return
        self._doomed = ""
        self.bench.say("")
        self.bench.step.escape()
        self._draw_side()

    def choose(self, digit: int) -> None:
        if self.importer is None and digit <= len(self.bench.steps):
            self.bench.turn_to(list(self.bench.steps)[digit - 1])

    def focusInEvent(self, event: QFocusEvent) -> None:
        (self.importer or self.bench.step.first).setFocus()

    def open_file(self, file: Path) -> None:
        place = file.resolve().parent if file.name == "policy.toml" else file.resolve()
        self._opened = [place, *(each for each in self._opened if each != place)]
        self._reload(str(place))
        self.bench.turn_to("Check")

    def _state(self) -> object:
        station = self.station
        folders = stamp([station.home.drafts, station.home.policies, station.home.settings])
        return (station.watch.state(), folders, station.shelf.today(), station.facts)

    def _follow_disk(self) -> None:
        if self._state() != self._seen:
            self._reload(self.bench.entry.name)

    def _reload(self, name: str) -> None:
        self._seen = self._state()
        self.entries = catalog(self.station, self._opened)
        self._select(name)

    def _select(self, name: str) -> None:
        index = next((n for n, each in enumerate(self.entries) if each.name == name), 0)
        self._pager.follow, self._doomed = index, ""
        self.bench.take(self.entries[index], self.entries)
        self._draw_side()

    def _pick(self, name: str) -> None:
        self.bench.say("")
        self._select(name)

    def _changed(self, words: str, shown: str) -> None:
        signed = shown.endswith(SUFFIX) and self.bench.step is self.bench.steps["Approve"]
        self.bench.say(words)
        self._reload(shown or self.bench.entry.name)
        if signed:
            self.bench.turn_to("Install")
            self.bench.say(words)

    def _draw_side(self) -> None:
        if (look := self._look) is None:
            return
        entry = self.bench.entry
        actions: dict[str, Callable[[], object]] = {}
        if entry.place == "draft":
            actions["Yes, discard it" if self._doomed else "Discard this draft"] = self._discard
        actions["Import a spreadsheet"] = self._open_importer
        actions["Open a policy file…"] = partial(
            ask_file, self, "Choose a policy file", _KINDS, self.open_file
        )
        compose = partial(
            bundle_list.compose_list,
            entries=self.entries,
            chosen=entry,
            choose=self._pick,
            pager=self._pager,
            actions=actions,
        )
        self.side.draw(look, compose, look.theme.panel, corner=10)

    def _discard(self) -> None:
        entry = self.bench.entry
        if self._doomed != entry.name:
            self._doomed = entry.name
            self.bench.say("Discarding a draft cannot be undone. Esc keeps it.")
            self._draw_side()
            return
        try:
            discard(entry)
        except ConsoleError as error:
            self.bench.say(str(error), wrong=True)
        else:
            self._changed(f"The draft of {entry.title} is discarded.", "")

    def _open_importer(self) -> None:
        from console.ui.policies.import_panel import ImportPanel

        self.importer = ImportPanel(self.station, self)
        self.importer.imported.connect(self._imported)
        self.importer.canceled.connect(self._close_importer)
        self._cover(self.importer)

    def _close_importer(self) -> None:
        if self.importer:
            self.importer.hide()
            self.importer.deleteLater()
        self.importer = None
        self._cover(self.bench)

    def _cover(self, front: QWidget) -> None:
        for part in (self.side, self.bench):
            part.setVisible(front is self.bench)
        if self._look:
            self.arrange(self._look)
        front.show()
        if self.isVisible():
            self.setFocus()

    def _imported(self, folder: str) -> None:
        self._close_importer()
        self._reload(folder)
        self.bench.turn_to("Check")
        same = "These rules are here already, so there is no new draft."
        self.bench.say(_DRAFTED if self.bench.entry.name == folder else same)
