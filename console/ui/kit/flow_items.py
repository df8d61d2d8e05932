"""The labels and buttons of a `Flow`: how each is described, and the control that shows it."""

from dataclasses import dataclass, field
from functools import lru_cache
from html import escape

from PySide6.QtCore import Qt
from PySide6.QtGui import QFontMetrics, QKeyEvent, QPainter, QPaintEvent, QPalette
from PySide6.QtWidgets import QWidget

from console.ui.kit import typography
from console.ui.kit.drawn_button import DrawnButton
from console.ui.kit.forms import Label
from console.ui.kit.page import Action, Page, Rect
from console.ui.kit.page_view import Appearance
from console.ui.kit.paint import color, paint_scaled
from console.ui.kit.parts import clipped
from console.ui.kit.typography import BOLD, MEDIUM, REGULAR

_PAD = 9
_SMALL = 12
_ABOUT_LINE = 15
_OVERHANG = 2.5  # a last letter such as W reaches past its measured width, and edges are rounded


@dataclass(frozen=True)
class Text:
    """Plain text, which wraps if it is wider than the flow."""

    text: str
    size: int = 14
    weight: int = REGULAR
    color: str = ""
    fill: str = ""  # makes it a banner, as wide as its line allows
    right: bool = False  # it and what follows it go to the right edge
    clip: bool = False  # it is cut short to keep its line from wrapping
    narrow: bool = False  # it wraps beside the rest of its line, and does not push that down
    column: float = 0  # it starts no farther left than this

    @property
    def width(self) -> float:
        text = typography.width(self.text, self.size, self.weight)
        return text + 2 * self.padding + _OVERHANG + 0.5

    @property
    def padding(self) -> int:
        return _PAD if self.fill else 0

    def lines(self, width: float) -> tuple[str, ...]:
        room = max(width - 2 * self.padding - _OVERHANG, 1)
        if self.clip:
            return (clipped(self.text, self.size, self.weight, room),)
        return typography.wrap(self.text, self.size, self.weight, room)

    def height(self, width: float, scale: float) -> float:
        spacing = _line_spacing(int(self.size * scale), self.weight)
        return (len(self.lines(width)) * spacing + 1) / scale + 1.4 * self.padding


@dataclass(frozen=True)
class Button:
    """A button that shows its key. `Flow.button_for` finds it by that key."""

    label: str
    action: Action = field(compare=False)
    key: str = ""
    name: str = ""  # for a screen reader, where the label alone would be unclear
    about: str = ""  # a second line, or two
    fill: str = ""  # a strong color, for the button to press next or for an alarm
    size: int = 13
    right: bool = False
    grow: bool = False  # it shares the spare width of its line

    @property
    def width(self) -> float:
        key = typography.width(self.key, _SMALL, MEDIUM) + 8 if self.key else 0
        label = typography.width(self.label, self.size, BOLD) + key
        lines = self.about.split("\n")
        about = max(typography.width(line, _SMALL) for line in lines)
        # Three buttons with two such lines must fit across the call panel.
        return max(label, min(about, 150 if len(lines) == 1 else 101)) + 2 * _PAD + 1

    def height(self, width: float, scale: float) -> float:
        if self.about:
            return 42 + _ABOUT_LINE * self.about.count("\n")
        return 2 * self.size + (2 if self.size > _SMALL else -2)


class FlowLabel(Label):
    """The label that shows a `Text`."""

    def __init__(self, parent: QWidget) -> None:
        super().__init__(wrap=False)
        self.setParent(parent)
        self._style: object = None
        self._banner: tuple[str, Appearance] | None = None

    def assign(self, item: Text, width: float, appearance: Appearance) -> None:
        style = (item.size, item.weight, item.color, item.fill, appearance)
        if style != self._style:
            self._style, self._banner = style, (item.fill, appearance) if item.fill else None
            self.setFont(typography.font(int(item.size * appearance.scale), item.weight))
            self.setPalette(_ink(item.color or appearance.theme.text))
            self.setIndent(appearance.px(item.padding))
            self.update()
        self.setText("\n".join(item.lines(width)))

    def paintEvent(self, event: QPaintEvent) -> None:
        if self._banner:
            fill, appearance = self._banner
            page = _page(self, appearance)
            page.box(page.rect, fill, radius=6)
            with QPainter(self) as painter:
                paint_scaled(painter, page.marks, appearance.scale)
        super().paintEvent(event)


class FlowButton(DrawnButton):
    """The button that shows a `Button`."""

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.clicked.connect(self._pressed)
        self.item: Button | None = None
        self._appearance: Appearance | None = None

    def assign(self, item: Button, appearance: Appearance) -> None:
        if item != self.item or appearance != self._appearance:
            if (name := item.name or item.label) != self.accessibleName():
                # A press that began on what stood here before must not trigger this.
                self.setDown(False)
                self.setAccessibleName(name)
            self.setAccessibleDescription(f"{item.about} {item.key}".strip())
            # Such lines may be cut short. A tip is read as HTML, so they are escaped.
            self.setToolTip(f"<pre>{escape(item.about)}</pre>" if "\n" in item.about else "")
            self.update()
        self.item, self._appearance = item, appearance

    def words(self) -> str:
        item = self.item
        return " ".join(filter(None, (item.label, item.key, item.about))) if item else ""

    def paintEvent(self, event: QPaintEvent) -> None:
        if (item := self.item) is None or (appearance := self._appearance) is None:
            return
        page, theme = _page(self, appearance), appearance.theme
        ink, muted = (theme.window,) * 2 if item.fill else (theme.text, theme.muted)
        lit = self.hasFocus() or self.isDown()
        edge = theme.ask if lit else theme.faint if self.underMouse() else ""
        page.box(page.rect, item.fill or theme.raised, edge, 6)
        if lit:
            page.box(page.rect.inset(2.5, 2.5), edge=ink, radius=4)
        row = page.rect.inset(_PAD - 1)
        if item.about:
            for index, line in enumerate(item.about.split("\n")):
                place = Rect(row.x, 22 + index * _ABOUT_LINE, row.w, 16)
                page.line(place, clipped(line, _SMALL, REGULAR, row.w), _SMALL, color=muted)
            row = row._replace(y=3, h=20)
        if item.key:
            taken = page.line(row, item.key, _SMALL, MEDIUM, muted, "right")
            row = row._replace(w=row.w - taken - 6)
        label = clipped(item.label, item.size, BOLD, row.w)
        page.line(row, label, item.size, BOLD, ink, "left" if item.key or item.about else "center")
        with QPainter(self) as painter:
            paint_scaled(painter, page.marks, appearance.scale)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter, Qt.Key.Key_Space):
            if not event.isAutoRepeat():
                self.click()
        else:
            event.ignore()

    def _pressed(self) -> None:
        if self.item:
            self.item.action()


def _page(widget: QWidget, appearance: Appearance) -> Page:
    area = appearance.area(widget)
    return Page(area.w, area.h, appearance.theme)


@lru_cache(maxsize=64)
def _ink(name: str) -> QPalette:
    colors = QPalette()
    colors.setColor(QPalette.ColorRole.WindowText, color(name))
    return colors


@lru_cache(maxsize=256)
def _line_spacing(pixels: int, weight: int) -> int:
    return QFontMetrics(typography.font(pixels, weight)).lineSpacing() + 1
