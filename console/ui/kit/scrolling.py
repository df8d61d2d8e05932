"""Areas whose content fills them, and scrolls where a narrow window leaves it too little height."""

from math import ceil

from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QFrame, QScrollArea, QScroller, QWidget

from console.ui.kit.forms import style_scroll_area
from console.ui.kit.page import Page
from console.ui.kit.page_view import Appearance, Compose, PageView

_MOST_TRIES = 4


class Scrolling(QScrollArea):
    """Gives its content the whole width, and at least the height that was asked for."""

    def __init__(self, content: QWidget, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.setAccessibleName(content.accessibleName())
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self._content, self._least = content, 0
        self.setWidget(content)

    def keep_height(self, pixels: int) -> None:
        """Scroll if the area is lower than this."""
        self._least = pixels
        bar = self.verticalScrollBar().sizeHint().width() if pixels > self.height() else 0
        self._content.resize(self.width() - bar, max(self.height(), pixels))

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.keep_height(self._least)
        super().resizeEvent(event)


class ScrollingForm(Scrolling):
    """A form that scrolls in a narrow window, if its controls would be squeezed."""

    _narrow = False

    def restyle(self, appearance: Appearance) -> None:
        self._narrow = appearance.narrow
        style_scroll_area(self, appearance, appearance.theme.window)
        self._fit()

    def event(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.LayoutRequest:
            self._fit()
        return super().event(event)

    def _fit(self) -> None:
        width = self.width() - self.verticalScrollBar().sizeHint().width()
        self.keep_height(self._content.heightForWidth(width) if self._narrow else 0)


class ScrollingPage(Scrolling):
    """A page that scrolls in a narrow window, and zooms to fit in a wide one."""

    def __init__(self, name: str, parent: QWidget) -> None:
        self.view = PageView(name)
        super().__init__(self.view, parent)
        QScroller.grabGesture(self.viewport(), QScroller.ScrollerGestureType.TouchGesture)
        self._appearance: Appearance | None = None

    def draw(
        self, appearance: Appearance, compose: Compose, background: str, corner: float = 0
    ) -> None:
        """Lay the page out and paint it, as `PageView.draw` does."""
        if appearance != self._appearance:
            self._appearance = appearance
            style_scroll_area(self, appearance, background)
        place = self.verticalScrollBar().value()
        self.keep_height(0)
        # The scroll bar takes some width, and so the page may need more height again.
        for _ in range(_MOST_TRIES if appearance.narrow else 0):
            area = appearance.area(self.view)
            compose(page := Page(area.w, area.h, appearance.theme))
            if page.shortfall < 0.5:
                break
            self.keep_height(self.view.height() + ceil(page.shortfall * appearance.scale))
        self.view.draw(appearance, compose, background, corner)
        self.verticalScrollBar().setValue(place)
