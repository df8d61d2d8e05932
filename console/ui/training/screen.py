"""The Training screen: a frame that is always visible, with one view inside it."""

from PySide6.QtCore import QEvent, QTimer
from PySide6.QtGui import QGuiApplication, QHideEvent, QKeyEvent, QKeySequence
from PySide6.QtWidgets import QFileDialog, QWidget

from console.desk.desk import Desk
from console.desk.dispatch import Dispatch
from console.training.desk import TrainingDesk
from console.ui.keys import key_for
from console.ui.kit.page import Action, Rect
from console.ui.kit.page_view import Appearance, PageView
from console.ui.overlays import Overlays
from console.ui.screen import Screen
from console.ui.training.navigation import TrainingNavigator
from console.ui.training.not_live_banner import compose_frame, inside
from console.ui.training.view_stack import ViewStack

# Training refuses these. Recent look-ups would show live calls inside the frame, and a slip
# from F10 to the settings key would send what is typed next to the live settings.
_LIVE_KEYS = {key_for("recent"), key_for("settings"), key_for("places")}
_REFUSAL_MS = 5000


class TrainingScreen(Screen):
    """Hosts the current training view, passes keys to it, and keeps it off the live desk."""

    def __init__(self, live: Desk, parent: QWidget, overlays: Overlays, leave: Action) -> None:
        desk = TrainingDesk(live)
        super().__init__("Training", desk, parent)
        self._overlays = overlays
        self._leave = leave
        self._refusal = ""
        self._narrow = False
        self._refusal_timer = QTimer(self, singleShot=True, interval=_REFUSAL_MS)
        self._refusal_timer.timeout.connect(self._refuse)
        self.frame = PageView("Training banner", self)
        self.view = Screen("Training", self.desk, self)
        self.views = ViewStack(desk, self, self._show)
        self.navigator = TrainingNavigator(live, self.views)
        self.navigator.open()

    @property
    def exercise_board(self) -> Dispatch | None:
        return self.view.exercise_board

    def try_town(self) -> None:
        """Open the made-up town, unless that would throw away a drill or an exercise."""
        if self.views.at_menu:
            self.navigator.try_town()
        else:
            self._refuse("End this first. Then T opens the made-up town.")
            self._refusal_timer.start()

    def arrange(self, appearance: Appearance) -> None:
        self.navigator.follow()
        self._narrow = appearance.narrow
        appearance.place(self.view, self.coverable(appearance.area(self)))
        self.view.arrange(appearance)
        self.frame.setGeometry(self.rect())
        mode = self.desk.mode.current.mode
        places = self.desk.places.current
        town = "Made-up town  ·  " if places and places.made_up else ""
        words = self._refusal or f"{town}Trainee: {self.navigator.trainee}"
        self.frame.draw(
            appearance,
            lambda page: compose_frame(page, mode, words, self._leave, narrow=appearance.narrow),
            appearance.theme.training,
        )

    def coverable(self, body: Rect) -> Rect:
        return inside(body, narrow=self._narrow)

    def tick(self) -> None:
        self.navigator.records.retry()
        self.view.tick()

    def faults(self) -> list[str]:
        return [*self.navigator.records.faults, *self.view.faults()]

    def escape(self) -> None:
        self.navigator.cancel_preparation()
        self.view.escape()

    def choose(self, digit: int) -> None:
        self.view.choose(digit)

    def cycle_fact(self, digit: int) -> None:
        self.view.cycle_fact(digit)

    def explain(self) -> None:
        self.view.explain()

    def copy(self) -> None:
        """Overwrite the clipboard even with no answer, so that a live line is never pasted."""
        QGuiApplication.clipboard().setText(self.desk.caveat)
        self.view.copy()

    def new_call(self) -> None:
        self.view.new_call()

    def take_key(self, event: QKeyEvent) -> None:
        self.view.take_key(event)

    def hideEvent(self, event: QHideEvent) -> None:
        # Nothing may begin, or take the keys, behind a live call.
        self.navigator.cancel_preparation()
        self._close_file_dialogs()

    def event(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.ShortcutOverride and isinstance(event, QKeyEvent):
            key = QKeySequence(event.keyCombination()).toString()
            if key in _LIVE_KEYS:
                event.accept()
                self._refuse(f"{key} is for the live desk. Press {key_for('live')} first.")
                self._refusal_timer.start()
                return True
        return super().event(event)

    def _refuse(self, words: str = "") -> None:
        self._refusal = words
        if self.isVisible():
            self.changed.emit()

    def _close_file_dialogs(self) -> None:
        for dialog in self.window().findChildren(QFileDialog):
            dialog.reject()

    def _show(self, view: Screen) -> None:
        before, self.view = self.view, view
        if self.isVisible():
            # An open file dialog or mode form belongs to the view that is being replaced.
            self._close_file_dialogs()
            if self._overlays.name == "mode":
                self._overlays.close()
        # An exercise has a desk of its own, and the mode keys must follow it.
        self.desk = view.desk
        view.changed.connect(self.changed)
        self.setFocusProxy(view)
        self.changed.emit()
        view.show()
        if not self._overlays.takes_typing:
            view.setFocus()
        before.hide()
        before.deleteLater()
