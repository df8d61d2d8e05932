"""The form for changing the mode. It covers the picker and leaves the answer in view."""

from PySide6.QtCore import Signal
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QHBoxLayout, QVBoxLayout, QWidget

from console.core.errors import ConsoleError
from console.core.modes import STANDARD, Mode, mode_name
from console.desk.declaration import USUAL_REVIEW_HOURS, declare
from console.desk.desk import Desk
from console.policy.cards import load_deck
from console.ui.kit.forms import Form, Label, button, field
from console.ui.kit.page_view import Appearance

_ROOMY_HEIGHT = 420
# What each empty field says: under its caption, and where there is no room for one.
_HINTS = {
    "Authorized by": ("Name or initials", "Authorized by: name or initials"),
    "Reason": ("", "Reason (optional)"),
    "Review time": (
        f"18:00 or 2h. Left empty, in {USUAL_REVIEW_HOURS} hours",
        f"Review: 18:00 or 2h, or in {USUAL_REVIEW_HOURS} hours",
    ),
}


class ModeForm(Form):
    """Asks who authorized a change of mode, why, and when it is to be reviewed."""

    declared = Signal(object, object)  # the desk and the declaration
    canceled = Signal()

    def __init__(self, parent: QWidget) -> None:
        super().__init__("Change the mode", parent)
        self._mode: Mode = STANDARD
        self._desk: Desk | None = None
        self._training = False
        self.title = Label(role="title")
        self.hint = Label(role="hint")
        self.by = field("Authorized by")
        self.reason = field("Reason")
        self.review = field("Review time")
        self.error = Label(role="error")
        captions = ("AUTHORIZED BY", "REASON (OPTIONAL)", "REVIEW TIME (OPTIONAL)")
        self._captions = [Label(text, "caption") for text in captions]
        self._column = column = QVBoxLayout(self)
        for widget in (
            self.title,
            self.hint,
            self._captions[0],
            self.by,
            self._captions[1],
            self.reason,
            self._captions[2],
            self.review,
        ):
            column.addWidget(widget)
        buttons = QHBoxLayout()
        buttons.addWidget(button("Confirm   Enter", self._confirm, "primary"))
        buttons.addWidget(button("Cancel   Esc", self.canceled.emit))
        column.addSpacing(6)
        column.addLayout(buttons)
        column.addWidget(self.error)
        column.addStretch()
        for box in (self.by, self.reason, self.review):
            box.returnPressed.connect(self._confirm)
        self.setFocusProxy(self.by)

    def ask(self, desk: Desk, mode: Mode, *, training: bool) -> None:
        """Clear the form, ready to change this desk to `mode`."""
        self._desk, self._mode, self._training = desk, mode, training
        self.refresh()
        for text in (self.by, self.reason, self.review, self.error):
            text.clear()
        self.review.setVisible(mode != STANDARD)
        if self._appearance:
            self.rescale(self._appearance)

    def refresh(self) -> None:
        """Update the title and hint, since another desk may change the mode meanwhile."""
        assert self._desk is not None
        mode, in_force, training = self._mode, self._desk.mode.current.mode, self._training
        verb = "Confirm" if mode == in_force else "Return to" if mode == STANDARD else "Declare"
        self.title.setText(f"{'Training: ' if training else ''}{verb} {mode_name(mode)}")
        stays = f"{mode_name(in_force)} stays in force until you confirm."
        self.hint.setText(
            "For training only. The live mode does not change." if training else stays
        )

    def rescale(self, appearance: Appearance) -> None:
        """Set the gaps. In the compact view, each field names itself instead of a caption."""
        is_tight = self.height() < appearance.px(_ROOMY_HEIGHT)
        self._column.setContentsMargins(*[appearance.px(10 if is_tight else 20)] * 4)
        self._column.setSpacing(appearance.px(5 if is_tight else 10))
        for box, caption in zip((self.by, self.reason, self.review), self._captions, strict=True):
            caption.setHidden(is_tight or box.isHidden())
            box.setPlaceholderText(_HINTS[box.accessibleName()][is_tight])

    def resizeEvent(self, event: QResizeEvent) -> None:
        if self._appearance:
            self.rescale(self._appearance)

    def _confirm(self) -> None:
        assert self._desk is not None
        typed = (self.by.text(), self.reason.text(), self.review.text())
        try:
            declaration = declare(
                self._mode, *typed, load_deck(), self._desk.now(), self._desk.policy.book
            )
        except ConsoleError as error:
            self.error.setText(str(error))
            self.by.selectAll()
        else:
            self.declared.emit(self._desk, declaration)
