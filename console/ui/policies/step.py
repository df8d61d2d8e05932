"""The base class of the Policies screen's steps, with helpers for laying them out."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QBoxLayout, QHBoxLayout, QLineEdit, QPushButton, QVBoxLayout, QWidget

from console.core.bundle import Bundle
from console.core.errors import ConsoleError
from console.desk.policies.catalog import CatalogEntry
from console.desk.policies.context import PolicyContext
from console.policy.bundle_store import BundleStore
from console.ui.kit.background_task import BackgroundTask
from console.ui.kit.files import ask_file
from console.ui.kit.forms import Label, button
from console.ui.kit.page_view import Appearance
from console.ui.kit.rows import Rows

# A widget, a layout, one of those with its share of the room, or None for empty room.
Part = QWidget | QBoxLayout | tuple[QWidget | QBoxLayout, int] | None


class SpacedWidget(QWidget):
    """A widget whose rows and columns have gaps that grow with the window."""

    def __init__(self) -> None:
        super().__init__()
        self._gaps: list[tuple[QBoxLayout, int]] = []

    def row(self, *parts: Part, gap: int = 10) -> QBoxLayout:
        return self._filled(QHBoxLayout(), parts, gap)

    def column(self, *parts: Part, gap: int = 8) -> QBoxLayout:
        return self._filled(QVBoxLayout(), parts, gap)

    def captioned(self, control: QWidget) -> QBoxLayout:
        caption = Label(control.accessibleName().upper(), "caption", wrap=False)
        return self.column(caption, control, gap=4)

    def rescale(self, appearance: Appearance) -> None:
        for layout, gap in self._gaps:
            layout.setSpacing(appearance.px(gap))
        for rows in self.findChildren(Rows):
            rows.restyle(appearance)

    def _filled(self, layout: QBoxLayout, parts: tuple[Part, ...], gap: int) -> QBoxLayout:
        layout.setContentsMargins(0, 0, 0, 0)
        for part in parts:
            item, share = part if isinstance(part, tuple) else (part, 0)
            if item is None:
                layout.addStretch(1)
            elif isinstance(item, QWidget):
                layout.addWidget(item, share)
                if isinstance(item, QPushButton) and isinstance(layout, QHBoxLayout):
                    layout.setAlignment(item, Qt.AlignmentFlag.AlignBottom)
            else:
                layout.addLayout(item, share)
        self._gaps.append((layout, gap))
        return layout


class Step(SpacedWidget):
    """One tab of the bundle panel, such as Check or Install."""

    said = Signal(str)  # a message to show below the step
    refused = Signal(str)  # an error to show below the step
    done = Signal(str, str)  # what has changed on disk, and the bundle to show now

    needs_bundle = True
    least_height = 240  # a narrow window that has less room scrolls the step
    entry: CatalogEntry
    first: QWidget  # takes the focus. As a focus proxy it would make Tab skip those before it.

    def __init__(self, title: str, context: PolicyContext) -> None:
        super().__init__()
        self.setAccessibleName(title)
        self.title, self.context = title, context
        self.entries: list[CatalogEntry] = []
        self.task = BackgroundTask(self, self.refused.emit)

    @property
    def bundle(self) -> Bundle:
        assert self.entry.bundle
        return self.entry.bundle

    @property
    def busy(self) -> bool:
        return any(task.busy for task in self.findChildren(BackgroundTask))

    def show_entry(self, entry: CatalogEntry, entries: list[CatalogEntry]) -> None:
        """Show another bundle. `entries` is the whole list."""
        self.entry, self.entries = entry, entries
        self.attempt(self.fill)

    def fill(self) -> None:
        """Show the current state of the chosen bundle."""

    def escape(self) -> None:
        """Respond to the Esc key."""

    def attempt(self, action: Callable[[], object]) -> None:
        """Run an action, and show its error if it is refused."""
        try:
            action()
        except ConsoleError as error:
            self.refused.emit(str(error))

    def button(
        self, text: str, action: Callable[[], object], *boxes: QLineEdit, role: str = ""
    ) -> QPushButton:
        """Return a button that attempts `action`. Enter in any of `boxes` presses it."""
        made = button(text, lambda: self.attempt(action), role)
        for box in boxes:
            box.returnPressed.connect(made.click)
        return made

    def ask_file(
        self, title: str, kinds: str, chosen: Callable[[Path], object], save_as: str = ""
    ) -> None:
        ask_file(self, title, kinds, lambda file: self.attempt(lambda: chosen(file)), save_as)

    def background_store(self) -> BundleStore:
        """Return a bundle store for a background task, since the window changes the desk's."""
        return BundleStore(self.context.home.policies, self.context.bundle_store.today)
