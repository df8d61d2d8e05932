"""The list of places that opens beside a box while a location is typed in it."""

from collections.abc import Callable
from typing import NamedTuple

from PySide6.QtCore import QEvent, QObject, Qt, Signal
from PySide6.QtGui import (
    QAccessible,
    QAccessibleAnnouncementEvent,
    QKeyEvent,
    QPainter,
    QPaintEvent,
    QPen,
)
from PySide6.QtWidgets import QApplication, QLineEdit, QWidget

from console.desk.commands.place_completion import PlaceOffer
from console.ui.kit.flow import SCROLL_BAR, Flow
from console.ui.kit.flow_items import Text
from console.ui.kit.page import Page, Rect
from console.ui.kit.page_view import Appearance
from console.ui.kit.paint import color
from console.ui.kit.parts import clipped
from console.ui.kit.tiles import TileView
from console.ui.kit.typography import BOLD, MEDIUM, REGULAR

WIDTH = 520
_ROW, _HINT, _MARGIN = 30, 22, 6
_MOST_ROWS = 6
_STEPS = {Qt.Key.Key_Down: 1, Qt.Key.Key_Up: -1}
_PICKS = (Qt.Key.Key_Return, Qt.Key.Key_Enter, Qt.Key.Key_Tab)


class Room(NamedTuple):
    """The area that the list may cover, and the edge of it at which the list stands."""

    area: Rect
    at_bottom: bool


class _Row(NamedTuple):
    offer: PlaceOffer

    @property
    def spoken(self) -> str:
        return ", ".join(filter(None, self.offer[1:]))

    def compose(self, page: Page, *, selected: bool) -> None:
        theme, offer, row = page.theme, self.offer, page.rect.inset(0, 1)
        page.box(
            row, theme.chosen if selected else theme.raised, theme.selected * selected, radius=4
        )
        row = row.inset(9)
        for text, ink in ((offer.aside, theme.muted), (offer.doubt, theme.change)):
            if taken := page.line(row, clipped(text, 13, MEDIUM, 110), 13, MEDIUM, ink, "right"):
                row = row._replace(w=row.w - taken - 10)
        taken = page.line(row, clipped(offer.title, 15, BOLD, row.w), 15, BOLD) + 10
        rest = row._replace(x=row.x + taken, w=row.w - taken)
        page.line(rest, clipped(offer.detail, 13, REGULAR, rest.w), 13, color=theme.muted)


class SuggestionList(QWidget):
    """Suggests places for one box. It takes Enter, Tab and Esc only while a row is highlighted."""

    picked = Signal(str)  # the box's new text

    def __init__(
        self, box: QLineEdit, suggest: Callable[[str], list[PlaceOffer]], parent: QWidget
    ) -> None:
        super().__init__(parent)
        self.setAccessibleName(f"Suggestions: {box.accessibleName()}")
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self.offers: list[PlaceOffer] = []
        self.highlighted: int | None = None
        self.tab_moves_on = False  # Tab also goes to the next field, as it does in a form
        self.hint = Flow("How to pick a suggestion", self)
        self.view = TileView("Suggested places", self, display_only=False)
        self.view.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self._box, self._suggest = box, suggest
        self._offered_for: str | None = None
        self._layout: tuple[Appearance, Room] | None = None
        self.view.picked.connect(self._clicked)
        box.installEventFilter(self)
        self.hide()

    def follow(self) -> None:
        """Suggest for the box's text if that has changed, and paint before slower work begins."""
        text = self._box.text() if self._box.hasFocus() else None
        if text != self._offered_for:
            self._offered_for = text
            self._offer(self._suggest(text) if text else [])
            if self.offers:
                QApplication.sendPostedEvents(self.window(), QEvent.Type.UpdateRequest)

    def suggest_again(self) -> None:
        """Follow a change of places, unless a row is highlighted or being pressed."""
        if self._offered_for and self.highlighted is None and not self.view.is_pressed:
            self._offer(self._suggest(self._offered_for))

    def dismiss(self) -> bool:
        """Close the list if a row is highlighted, and return whether one was."""
        if was_highlighted := self.highlighted is not None:
            self._offer([])
        return was_highlighted

    def arrange(self, appearance: Appearance, room: Room) -> None:
        if (appearance, room) != self._layout:
            self._layout = (appearance, room)
            self._draw()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        kind = event.type()
        if kind == QEvent.Type.FocusOut:
            self._offered_for = None
            self._offer([])
        elif kind == QEvent.Type.FocusIn and self._box.text():
            self._offered_for = self._box.text()
            self._offer(self._suggest(self._offered_for))
        elif kind == QEvent.Type.KeyPress and isinstance(event, QKeyEvent) and self.isVisible():
            return self._take_key(event)
        return False

    def paintEvent(self, event: QPaintEvent) -> None:
        if self._layout:
            appearance = self._layout[0]
            with QPainter(self) as painter:
                painter.fillRect(event.rect(), color(appearance.theme.panel))
                painter.setPen(QPen(color(appearance.theme.ask), 2 * appearance.px(1.5)))
                painter.drawRect(self.rect())

    def _take_key(self, event: QKeyEvent) -> bool:
        if event.modifiers() & ~Qt.KeyboardModifier.KeypadModifier:
            return False
        if step := next((by for key, by in _STEPS.items() if key == event.key()), 0):
            self._step(step)
            return True
        if self.highlighted is None or event.key() not in _PICKS:
            return False
        self._pick(self.offers[self.highlighted].text)
        return not (self.tab_moves_on and event.key() == Qt.Key.Key_Tab)

    def _step(self, by: int) -> None:
        """Move the highlight. Past either end of the list, no row has it."""
        count = len(self.offers)
        place = ((count if self.highlighted is None else self.highlighted) + by) % (count + 1)
        self.highlighted = None if place == count else place
        self._draw()
        if place < count:
            self.view.reveal(self.view.tiles.keys[place])
            words = _Row(self.offers[place]).spoken
            QAccessible.updateAccessibility(QAccessibleAnnouncementEvent(self, words))

    def _clicked(self, key: str) -> None:
        # The key holds the text, so a press cannot end on a row that has since changed.
        if key in self.view.tiles.keys:
            self._pick(key.partition(" ")[2])

    def _pick(self, text: str) -> None:
        self._offered_for = text
        self._offer([])
        self.picked.emit(text)

    def _offer(self, offers: list[PlaceOffer]) -> None:
        if offers or self.offers:
            self.offers, self.highlighted = offers, None
            self._draw()
            self.view.verticalScrollBar().setValue(0)

    def _draw(self) -> None:
        if not (self.offers and self._layout):
            self.hide()
            return
        appearance, (area, at_bottom) = self._layout
        fitting = int((area.h - _HINT - _MARGIN) // _ROW)
        rows = max(1, min(len(self.offers), _MOST_ROWS, fitting))
        height = _HINT + rows * appearance.px(_ROW) / appearance.scale + _MARGIN
        appearance.place(
            self, area._replace(y=area.bottom - height if at_bottom else area.y, h=height)
        )
        tiles = {f"{place} {each.text}": _Row(each) for place, each in enumerate(self.offers)}
        keys = list(tiles)
        chosen = "" if self.highlighted is None else keys[self.highlighted]
        first = Rect(_MARGIN, _HINT, area.w - _MARGIN - SCROLL_BAR - 3, _ROW)
        self.view.fill(keys, tiles.__getitem__, chosen)
        self.view.place(appearance, first, rows)
        said = "Enter or Tab takes it. Esc keeps what you typed." if chosen else "↓ chooses one."
        hint = Text(said, 12, color=appearance.theme.muted, clip=True)
        height = self.hint.fill(appearance, [[hint]], first.w - 9)
        appearance.place(self.hint, Rect(_MARGIN + 9, 4, first.w - 9, height))
        if self.isHidden():
            self.show()
            self.raise_()
