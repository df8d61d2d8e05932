"""Lines of labels and buttons in fixed type, which wrap as the width shrinks."""

import math
from collections.abc import Iterator, Sequence

from PySide6.QtCore import Qt
from PySide6.QtGui import QFocusEvent
from PySide6.QtWidgets import QFrame, QScrollArea, QScroller, QWidget

from console.ui.kit.flow_items import Button, FlowButton, FlowLabel, Text
from console.ui.kit.forms import style_scroll_area
from console.ui.kit.page import Rect
from console.ui.kit.page_view import Appearance
from console.ui.kit.tabbing import give_up_focus

Item = Text | Button
Line = Sequence[Item]  # an empty line is a small gap
SCROLL_BAR = 12
_TEXT_GAP, _BUTTON_GAP, _LINE_GAP = 10, 5, 4


class Flow(QWidget):
    """Shows lines that are described as data, and changes only the controls that differ."""

    def __init__(self, name: str, parent: QWidget | None) -> None:
        super().__init__(parent)
        self.setAccessibleName(name)
        self._labels: list[FlowLabel] = []
        self._buttons: list[FlowButton] = []
        self._shown: dict[QWidget, object] = {}  # what each visible control was last given
        self._filled: object = None
        self._height = 0.0

    def fill(self, appearance: Appearance, lines: Sequence[Line], width: float) -> float:
        """Show the lines within a width, and return their height. Both are in design units."""
        focused = next((b for b in self._buttons if b.hasFocus()), None)
        name = focused.accessibleName() if focused else ""
        buttons = [item for line in lines for item in line if isinstance(item, Button)]
        if focused and name not in [item.name or item.label for item in buttons]:
            # Space or Enter must not fall on the button that takes this one's place.
            give_up_focus(self)
        for index, item in enumerate(buttons):
            self._button(index).assign(item, appearance)
        if (filled := (appearance, lines, width)) != self._filled:
            self._filled = filled
            self._place(appearance, lines, width)
        if focused and focused.hasFocus() and focused.accessibleName() != name:
            next(b for b in self._buttons if b.accessibleName() == name).setFocus()
        return self._height

    def button_for(self, key: str) -> FlowButton | None:
        """Return the visible button that shows a key."""
        return next(
            (b for b in self._buttons if b.item and b.item.key == key and b.isVisible()), None
        )

    def press(self, key: str) -> bool:
        """Press the visible button that shows a key, and return whether there is one."""
        if button := self.button_for(key):
            button.click()
        return button is not None

    def words(self) -> str:
        """Return all that the flow says, in reading order."""
        controls = (c for c in self._shown if isinstance(c, FlowLabel | FlowButton))
        said = (c.text() if isinstance(c, FlowLabel) else c.words() for c in controls)
        return " ".join(said).replace("\n", " ")

    def _place(self, appearance: Appearance, lines: Sequence[Line], width: float) -> None:
        before, self._shown, self._height = self._shown, {}, 0
        labels = buttons = 0
        for item, rect in _lay_out(lines, width, appearance.scale):
            control: QWidget
            if isinstance(item, Button):
                control, buttons = self._buttons[buttons], buttons + 1
            else:
                control, labels = self._label(labels), labels + 1
            self._shown[control] = state = (item, rect, appearance)
            self._height = max(self._height, rect.bottom)
            if state != before.get(control):
                if isinstance(item, Text) and isinstance(control, FlowLabel):
                    control.assign(item, rect.w, appearance)
                appearance.place(control, rect)
            if control not in before:
                control.show()
        for control in before.keys() - self._shown.keys():
            if control.hasFocus():
                give_up_focus(self)
            control.hide()

    def _label(self, index: int) -> FlowLabel:
        if index == len(self._labels):
            self._labels.append(FlowLabel(self))
        return self._labels[index]

    def _button(self, index: int) -> FlowButton:
        if index == len(self._buttons):
            self._buttons.append(FlowButton(self))
            if index:
                QWidget.setTabOrder(*self._buttons[-2:])
        return self._buttons[index]


class ScrollingFlow(QScrollArea):
    """A flow that scrolls when it is taller than its place."""

    def __init__(self, name: str, parent: QWidget) -> None:
        super().__init__(parent)
        self.setAccessibleName(name)
        self.setFrameShape(QFrame.Shape.NoFrame)
        QScroller.grabGesture(self.viewport(), QScroller.ScrollerGestureType.TouchGesture)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.flow = Flow(name, None)
        self.setWidget(self.flow)
        self._appearance: Appearance | None = None

    def fill(
        self, appearance: Appearance, lines: Sequence[Line], place: Rect, ground: str = ""
    ) -> None:
        """Show the lines at `place`. The scroll bar stands in the margin to its right."""
        if appearance != self._appearance:
            self._appearance = appearance
            style_scroll_area(self, appearance, ground)
        appearance.place(self, place._replace(w=place.w + SCROLL_BAR))
        height = self.flow.fill(appearance, lines, place.w)
        self.flow.resize(appearance.px(place.w), appearance.px(height))
        # Tab stops here only if the arrow keys would then have something to scroll.
        scrolls = height > place.h
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus if scrolls else Qt.FocusPolicy.NoFocus)

    def focusInEvent(self, event: QFocusEvent) -> None:
        self._show_focus()

    def focusOutEvent(self, event: QFocusEvent) -> None:
        self._show_focus()

    def press(self, key: str) -> bool:
        """Press the button that shows a key. One that is out of sight is only brought into view."""
        button = self.flow.button_for(key)
        if button and not button.visibleRegion().contains(button.rect().center()):
            self.ensureWidgetVisible(button, 0, button.height() // 4)
            return True
        return self.flow.press(key)

    def _show_focus(self) -> None:
        bar = self.verticalScrollBar()
        bar.setProperty("lit", self.hasFocus())
        bar.setStyleSheet(bar.styleSheet())


def height_of(lines: Sequence[Line], width: float, scale: float) -> float:
    """Return the height that lines would take, down to where a line after them would begin."""
    return [*_lay_out([*lines, [Text(" ")]], width, scale)][-1][1].y


def blank(height: float) -> list[Line]:
    """Return empty lines that keep room for a widget."""
    return [[]] * math.ceil(height / _LINE_GAP)


def _lay_out(lines: Sequence[Line], width: float, scale: float) -> Iterator[tuple[Item, Rect]]:
    y = 0.0
    for line in lines:
        for row in _rows(line, width):
            heights = [item.height(wide, scale) for item, wide in row]
            tallest, x = max(heights), 0.0
            spare = width + _gap(row[-1][0]) - sum(wide + _gap(item) for item, wide in row)
            growing = sum(_grows(item) for item, _ in row)
            for (item, wide), height in zip(row, heights, strict=True):
                if isinstance(item, Text) and item.column > x:
                    x, spare = item.column, spare - (item.column - x)
                if item.right and not growing:
                    x, spare = x + spare, 0
                taken = wide + (spare / growing if _grows(item) else 0)
                yield item, Rect(x, y + (tallest - height) / 2, taken, height)
                x += taken + _gap(item)
            y += tallest + _LINE_GAP
        y += 0 if line else _LINE_GAP


def _rows(line: Line, width: float) -> list[list[tuple[Item, float]]]:
    """Break a line into rows that fit, giving each item its width."""
    items = [(item, item.width) for item in line if isinstance(item, Button) or item.text]
    excess = sum(wide + _gap(item) for item, wide in items) - width
    rows: list[list[tuple[Item, float]]] = []
    used = width
    for item, natural in items:
        is_cut = excess > 0 and isinstance(item, Text) and (item.clip or item.narrow)
        wide = min(max(natural - excess, 1) if is_cut else natural, width)
        if used + wide > width:
            rows.append([])
            used = 0
        rows[-1].append((item, wide))
        used += wide + _gap(item)
    return rows


def _gap(item: Item) -> int:
    return _BUTTON_GAP if isinstance(item, Button) else _TEXT_GAP


def _grows(item: Item) -> bool:
    return item.grow if isinstance(item, Button) else bool(item.fill)
