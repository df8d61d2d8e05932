"""The text box that takes a code, a complaint or a command."""

from PySide6.QtCore import QRectF, Qt, Signal
from PySide6.QtGui import QKeyEvent, QPainter, QPaintEvent, QPalette, QPen
from PySide6.QtWidgets import QLineEdit, QWidget

from console.core.codes import LONGEST_CODE
from console.ui.kit.page_view import Appearance
from console.ui.kit.paint import color
from console.ui.kit.typography import MEDIUM, font


class CodeBox(QLineEdit):
    """A text box that also reports whether an edit replaced all of its text, as a new call does."""

    edited = Signal(str, bool)  # the text, and whether it replaced all that was there

    def __init__(
        self,
        parent: QWidget,
        name: str = "Code or complaint",
        longest: int = LONGEST_CODE,
        size: int = 25,
    ) -> None:
        super().__init__(parent)
        self.setAccessibleName(name)
        self.setPlaceholderText(name)
        self.setFrame(False)
        # One past the parser's limit, so that text cut short here is refused and never answered.
        self.setMaxLength(longest + 1)
        self._size = size
        self._appearance: Appearance | None = None
        self._replacing = False
        self.textEdited.connect(self._edited)

    def restyle(self, appearance: Appearance) -> None:
        if appearance != self._appearance:
            self._appearance = appearance
            self.setFont(font(appearance.px(self._size), MEDIUM))
            self.setTextMargins(appearance.px(12), 0, appearance.px(12), 0)
            colors = QPalette()
            colors.setColor(QPalette.ColorRole.Base, Qt.GlobalColor.transparent)
            self.setPalette(colors)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        before = self.text()
        self._replacing = bool(before) and self.selectedText() == before
        super().keyPressEvent(event)
        # Pasting the same code again changes no text, but it is another call.
        if self._replacing and not self.hasSelectedText() and event.text().strip("\r\n"):
            self._edited(self.text())
        self._replacing = False

    def paintEvent(self, event: QPaintEvent) -> None:
        if appearance := self._appearance:
            line = 1.5 * appearance.scale
            with QPainter(self) as painter:
                painter.setRenderHint(QPainter.RenderHint.Antialiasing)
                painter.setPen(
                    QPen(
                        color(appearance.theme.ask if self.hasFocus() else appearance.theme.line),
                        line,
                    )
                )
                painter.setBrush(color(appearance.theme.panel))
                outline = QRectF(self.rect()).adjusted(line, line, -line, -line)
                painter.drawRoundedRect(outline, 7 * appearance.scale, 7 * appearance.scale)
        super().paintEvent(event)

    def _edited(self, text: str) -> None:
        replaced, self._replacing = self._replacing, False
        self.edited.emit(text, replaced)
