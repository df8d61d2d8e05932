"""The form in which training asks for a name, a file or a few numbers."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from math import ceil
from pathlib import Path
from typing import NamedTuple

from PySide6.QtCore import QEvent, QStandardPaths
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QHBoxLayout, QLineEdit, QVBoxLayout, QWidget

from console.core.errors import ConsoleError
from console.desk.desk import Desk
from console.disk import typed_path
from console.ui.kit.buttons import LARGE, draw_button
from console.ui.kit.files import ask_file
from console.ui.kit.forms import Form, Label, button, field
from console.ui.kit.page import Action, Page, Rect
from console.ui.kit.page_view import Appearance, PageView
from console.ui.kit.pager import Pager
from console.ui.screen import Screen
from console.ui.training.painted_view import PAD

_WIDTH = 440
_WIDTH_ALONE = 760
_MOST_CHOICES = 52
_CHOICE_SIZE = (250, 46)  # the least, in a narrow window


class FileField(NamedTuple):
    """A field for a path. If it has a `name` to suggest, the file is one to be written."""

    suffix: str
    name: str = ""


Fields = Mapping[str, str | FileField]


class Prompt(Screen):
    """A few text fields with ready choices by them. It is never modal, so F12 still works."""

    def __init__(
        self,
        desk: Desk,
        parent: QWidget,
        title: str,
        hint: str,
        fields: Fields,
        confirm: Callable[..., object],
        cancel: Action,
        choices: Sequence[tuple[str, str]] = (),
    ) -> None:
        """`confirm` gets the typed texts and may raise ConsoleError. A choice is (label, text)."""
        super().__init__(title, desk, parent)
        self._confirm, self._cancel, self._choices = confirm, cancel, choices[:_MOST_CHOICES]
        self._form = Form(title, self)
        self._page_view = PageView("Choices", self)
        self._page_view.setVisible(bool(choices))
        self._pager = Pager(self._place_parts)
        self._appearance: Appearance | None = None
        self._status, self._error = Label(role="hint"), Label(role="error")
        self._column = column = QVBoxLayout(self._form)
        column.addWidget(Label(title, "title"))
        column.addWidget(Label(hint, "hint"))
        self._boxes = [self._add_field(name, given) for name, given in fields.items()]
        self._boxes[0].selectAll()
        row = QHBoxLayout()
        row.addWidget(button("Confirm   Enter", self._submit, "primary"))
        row.addWidget(button("Cancel   Esc", cancel))
        column.addSpacing(6)
        column.addLayout(row)
        column.addWidget(self._error)
        column.addWidget(self._status)
        column.addStretch()
        self.setFocusProxy(self._boxes[0])

    def arrange(self, appearance: Appearance) -> None:
        self._appearance = appearance
        self._form.restyle(appearance)
        self._column.setContentsMargins(*[appearance.px(20)] * 4)
        self._column.setSpacing(appearance.px(8))
        self._place_parts()

    def event(self, event: QEvent) -> bool:
        # The form's height is known only once Qt has laid out its new text or style.
        if event.type() == QEvent.Type.LayoutRequest:
            self._place_parts()
        return super().event(event)

    def _place_parts(self) -> None:
        if (appearance := self._appearance) is None:
            return
        area = appearance.area(self)
        if not self._choices:
            appearance.place(self._form, area.inset(max(0, area.w - _WIDTH_ALONE) / 2))
            return
        if appearance.narrow:
            form = area._replace(h=self._form.heightForWidth(self.width()) / appearance.scale)
            choices = area._replace(y=form.h + 8, h=area.h - form.h - 8)
        else:
            form = area._replace(w=_WIDTH)
            choices = area._replace(x=_WIDTH + 12, w=area.w - _WIDTH - 12)
        appearance.place(self._form, form)
        appearance.place(self._page_view, choices)
        compose = self._compose_pages if appearance.narrow else self._compose
        self._page_view.draw(appearance, compose, appearance.theme.panel, corner=10)

    def say(self, words: str, *, fault: bool = False) -> None:
        """Show a status or an error under the buttons."""
        self._error.setText(words[:600] if fault else "")
        self._status.setText("" if fault else words)

    def escape(self) -> None:
        self._cancel()

    def choose(self, digit: int) -> None:
        if len(self._choices) <= 9 and digit <= len(self._choices):
            self._pick(self._choices[digit - 1][1])

    def take_key(self, event: QKeyEvent) -> None:
        self._boxes[0].setFocus()
        self._boxes[0].keyPressEvent(event)

    def _add_field(self, name: str, given: str | FileField) -> QLineEdit:
        box, row = field(name), QHBoxLayout()
        box.returnPressed.connect(self._submit)
        row.addWidget(box)
        if isinstance(given, FileField):
            box.setText(given.name and _suggested(given))
            row.addWidget(browse := button("Browse…", partial(self._browse, box, name, given)))
            browse.setAccessibleName(f"Browse: {name}")
        else:
            box.setText(given)
        self._column.addSpacing(4)
        self._column.addWidget(Label(name.upper(), "caption"))
        self._column.addLayout(row)
        return box

    def _browse(self, box: QLineEdit, title: str, file: FileField) -> None:
        def take(path: Path) -> None:
            box.setText(str(path))
            box.setFocus()

        kinds = f"{file.suffix[1:].upper()} files (*{file.suffix})"
        ask_file(self, title, kinds, take, file.name and _suggested(file))

    def _compose(self, page: Page) -> None:
        few = len(self._choices) <= 9
        across = 1 if few else min(3, ceil(len(self._choices) / 9)) + (len(self._choices) > 39)
        down = max(9, ceil(len(self._choices) / across))
        columns = page.rect.inset(PAD, PAD).columns(across, 6)
        cells = (cell for column in columns for cell in column.rows(down, 6))
        for index, cell in zip(range(len(self._choices)), cells, strict=False):
            self._draw_choice(page, cell, index)

    def _compose_pages(self, page: Page) -> None:
        """Draw as many choices as fit at full size, and a pager for the rest."""
        room, count, (width, height) = page.rect.inset(10, 10), len(self._choices), _CHOICE_SIZE
        fits = count * height <= room.h + 6
        across = 1 if fits and count <= 9 else max(1, int(room.w // width))
        down = ceil(count / across)
        if down * height > room.h + 6:
            down = max(1, int((room.h - 30) // height))
        grid = room._replace(h=down * height - 6)
        cells = (cell for column in grid.columns(across, 6) for cell in column.rows(down, 6))
        for index, cell in zip(self._pager.cut(range(count), across * down), cells, strict=False):
            self._draw_choice(page, cell, index)
        foot = Rect(room.right - 180, room.bottom - 30, 180, 30)
        self._pager.draw(page, foot, "choices", count, across * down)

    def _draw_choice(self, page: Page, cell: Rect, index: int) -> None:
        label, text = self._choices[index]
        key = f"Alt+{index + 1}" if len(self._choices) <= 9 else ""
        draw_button(page, cell, label, partial(self._pick, text), key, size=LARGE)

    def _pick(self, text: str) -> None:
        self._boxes[0].setText(text)
        self._submit()

    def _submit(self) -> None:
        try:
            self._confirm(*(box.text() for box in self._boxes))
        except ConsoleError as error:
            self.say(str(error), fault=True)


def _suggested(wanted: FileField) -> str:
    """Suggest a path in the user's documents folder that no file has yet."""
    folder = Path(
        QStandardPaths.writableLocation(QStandardPaths.StandardLocation.DocumentsLocation)
    )
    folder = folder if folder.is_dir() else Path.home()
    suffix, name = wanted
    stem = "-".join("".join(c if c.isalnum() else " " for c in name.lower()).split())
    file, copy = folder / f"{stem}{suffix}", 1
    while file.exists():
        copy += 1
        file = folder / f"{stem}-{copy}{suffix}"
    return str(file)


def typed_file(text: str) -> Path:
    """Read a typed path, refusing one that lacks its folder."""
    file = typed_path(text)
    if not (file.is_absolute() and file.name):
        raise ConsoleError("Type the whole path of the file, with its folder.")
    return file
