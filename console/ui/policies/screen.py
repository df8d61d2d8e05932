"""The Policies screen: a list of every bundle, beside or above a panel for the chosen one."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtGui import QFocusEvent
from PySide6.QtWidgets import QWidget

from console.core.errors import ConsoleError
from console.desk.desk import Desk
from console.desk.policies.catalog import CatalogEntry, catalog, discard
from console.disk import file_stamps
from console.policy.policy_file import SUFFIX
from console.ui.kit.files import ask_file
from console.ui.kit.page_view import Appearance, PageView
from console.ui.kit.pager import Pager
from console.ui.lookup_screen import GUTTER
from console.ui.policies import bundle_list
from console.ui.policies.bundle_panel import BundlePanel
from console.ui.screen import Screen

if TYPE_CHECKING:
    from console.ui.policies.import_panel import ImportPanel

_KINDS = f"Policy files (*{SUFFIX} policy.toml);;All files (*)"
_DRAFTED = "This is a draft, and no answer has changed. Look it over, then Approve and Install."
_CHANGE_WAITS = (
    "The change of policy waits for the call on the Look-up screen. Press F12, then Esc to end it."
)


class PoliciesScreen(Screen):
    """Where an EMS officer imports, checks, approves and installs bundles."""

    def __init__(self, desk: Desk, parent: QWidget) -> None:
        super().__init__("Policies", desk, parent)
        self.side, self.bundle_panel = (
            PageView("Bundles", self),
            BundlePanel(desk.policy_context, self),
        )
        self.importer: ImportPanel | None = None
        self.entries: list[CatalogEntry] = []
        self._opened: list[Path] = []
        self._pager = Pager(self._draw_side)
        self._appearance: Appearance | None = None
        self._loaded_state: object = None
        self._draft_to_discard = ""
        self._change_waited = False
        self.bundle_panel.done.connect(self._changed)
        self.bundle_panel.signed.connect(self._signed)
        self._reload("")

    @property
    def busy(self) -> bool:
        return self.bundle_panel.busy or bool(self.importer and self.importer.task.busy)

    def arrange(self, appearance: Appearance) -> None:
        self._appearance, area = appearance, appearance.area(self)
        self.bundle_panel.restyle(appearance)
        if self.importer:
            appearance.place(self.importer, area)
            self.importer.restyle(appearance)
        self._follow_disk()
        self._draw_side()

    def tick(self) -> None:
        # The window applies a change of policy before it calls this, unless a call holds it back.
        self._change_waited = self.desk.policy.change_waits
        self._follow_disk()

    def faults(self) -> list[str]:
        return [_CHANGE_WAITS] if self._change_waited and self.desk.policy.change_waits else []

    def escape(self) -> None:
        if self.importer:
            self._close_importer()
            return
        self._draft_to_discard = ""
        self.bundle_panel.say("")
        self.bundle_panel.step.escape()
        self._draw_side()

    def choose(self, digit: int) -> None:
        if self.importer is None and digit <= len(self.bundle_panel.steps):
            self.bundle_panel.turn_to(list(self.bundle_panel.steps)[digit - 1])

    def focusInEvent(self, event: QFocusEvent) -> None:
        (self.importer or self.bundle_panel.step.first).setFocus()

    def open_file(self, file: Path) -> None:
        """Add a policy file or a bundle's folder to the list, and show its Check step."""
        place = file.resolve().parent if file.name == "policy.toml" else file.resolve()
        self._opened = [place, *(other for other in self._opened if other != place)]
        self._reload(str(place))
        self.bundle_panel.turn_to("Check")

    def _disk_state(self) -> object:
        """Return a value that changes whenever the list of bundles may have."""
        desk = self.desk
        folders = file_stamps([desk.home.drafts, desk.home.policies, desk.home.settings])
        return (desk.policy.files_state(), folders, desk.bundle_store.today(), desk.policy.facts)

    def _follow_disk(self) -> None:
        if self._disk_state() != self._loaded_state:
            self._reload(self.bundle_panel.entry.name)

    def _reload(self, name: str) -> None:
        self._loaded_state = self._disk_state()
        self.entries = catalog(self.desk.policy_context, self._opened)
        self._select(name)

    def _select(self, name: str) -> None:
        index = next((n for n, entry in enumerate(self.entries) if entry.name == name), 0)
        self._pager.follow, self._draft_to_discard = index, ""
        self.bundle_panel.show_entry(self.entries[index], self.entries)
        self._draw_side()

    def _pick(self, name: str) -> None:
        self.bundle_panel.say("")
        self._select(name)

    def _changed(self, words: str, shown: str) -> None:
        self.bundle_panel.say(words)
        self._reload(shown or self.bundle_panel.entry.name)

    def _signed(self, words: str, file: str) -> None:
        self._changed(words, file)
        # Signing is slow, and the officer may have turned to another step meanwhile.
        if self.bundle_panel.step.title == "Approve":
            self.bundle_panel.turn_to("Install")
            self.bundle_panel.say(words)

    def _place_parts(self, appearance: Appearance) -> None:
        area, before = appearance.area(self), self.side.size()
        if appearance.narrow:
            side = area._replace(h=bundle_list.height_above(len(self.entries), area.h))
            panel = area._replace(y=side.h + 8, h=area.h - side.h - 8)
        else:
            side = area._replace(w=bundle_list.WIDTH)
            panel = area._replace(x=side.w + GUTTER, w=area.w - side.w - GUTTER)
        appearance.place(self.side, side)
        appearance.place(self.bundle_panel, panel)
        self.bundle_panel.draw_head()
        if self.side.size() != before:
            self._pager.follow = self.entries.index(self.bundle_panel.entry)

    def _draw_side(self) -> None:
        if (appearance := self._appearance) is None:
            return
        self._place_parts(appearance)
        entry = self.bundle_panel.entry
        actions: dict[str, Callable[[], object]] = {}
        if entry.stage == "draft":
            actions["Yes, discard it" if self._draft_to_discard else "Discard this draft"] = (
                self._discard
            )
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
            narrow=appearance.narrow,
        )
        self.side.draw(appearance, compose, appearance.theme.panel, corner=10)

    def _discard(self) -> None:
        entry = self.bundle_panel.entry
        if self._draft_to_discard != entry.name:
            self._draft_to_discard = entry.name
            self.bundle_panel.say("Discarding a draft cannot be undone. Esc keeps it.")
            self._draw_side()
            return
        try:
            discard(entry)
        except ConsoleError as error:
            self.bundle_panel.say(str(error), wrong=True)
        else:
            self._changed(f"The draft of {entry.title} is discarded.", "")

    def _open_importer(self) -> None:
        from console.ui.policies.import_panel import ImportPanel

        self.importer = ImportPanel(self.desk.home, self.desk.now, self)
        self.importer.imported.connect(self._imported)
        self.importer.canceled.connect(self._close_importer)
        self._bring_to_front(self.importer)

    def _close_importer(self) -> None:
        if self.importer:
            self.importer.hide()
            self.importer.deleteLater()
        self.importer = None
        self._bring_to_front(self.bundle_panel)

    def _bring_to_front(self, front: QWidget) -> None:
        for part in (self.side, self.bundle_panel):
            part.setVisible(front is self.bundle_panel)
        if self._appearance:
            self.arrange(self._appearance)
        front.show()
        if self.isVisible():
            self.setFocus()

    def _imported(self, folder: str) -> None:
        self._close_importer()
        self._reload(folder)
        self.bundle_panel.turn_to("Check")
        same = "These rules are here already, so there is no new draft."
        self.bundle_panel.say(_DRAFTED if self.bundle_panel.entry.name == folder else same)
