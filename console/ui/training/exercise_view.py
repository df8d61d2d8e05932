"""The view of an exercise: the real Look-up and Outage screens, under a clock and a phone."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QHideEvent, QKeyEvent, QKeySequence
from PySide6.QtWidgets import QWidget

from console.desk.dispatch import Dispatch
from console.training.attempt import Attempt
from console.training.exercise import Exercise
from console.ui.keys import Commands, bind_keys, key_for, screen_key
from console.ui.kit.page import Action, Page
from console.ui.kit.page_view import Appearance, PageView
from console.ui.lookup_screen import LookupScreen
from console.ui.outage.screen import OutageScreen
from console.ui.screen import Screen
from console.ui.training.exercise_strip import NARROW_STRIP_HEIGHT, STRIP_HEIGHT, compose_strip

_SCREEN_SCALE = 0.86  # in a wide window, the real screens shrink to make room for the strip


class ExerciseView(Screen):
    """Runs an exercise on its own training desk, and passes the attempt to `done` at the end."""

    def __init__(
        self, exercise: Exercise, parent: QWidget, done: Callable[[Attempt | None], object]
    ) -> None:
        super().__init__("Exercise", exercise.desk, parent)
        self.exercise, self._done = exercise, done
        self.strip = PageView("Exercise clock and phone", self)
        self.lookup = LookupScreen(self.desk, self)
        self.outage = OutageScreen(self.desk, self, exercise.dispatch)
        self.current: Screen = self.lookup
        self._appearance: Appearance | None = None
        self._confirming_end = False
        self._declared = self.desk.mode.current
        self._skip = partial(self._control, exercise.skip)
        commands: Commands = {
            "pause": self._pause,
            "speed": self._change_speed,
            "skip": self._skip,
            "end": self._end,
        }
        bind_keys(self, "Exercise", commands)
        # These keys are taken over from the window, so that habit never leads to the live desk.
        self._screen_keys: dict[str, Action] = {
            screen_key("Look-up"): partial(self._show, self.lookup),
            screen_key("Outage"): partial(self._show, self.outage),
        }
        self.lookup.call_wanted.connect(self._log_call)
        self.outage.changed.connect(self.changed)
        self.outage.hide()
        self._show(self.outage if exercise.scenario.outage else self.lookup)

    @property
    def exercise_board(self) -> Dispatch:
        return self.exercise.dispatch

    def arrange(self, appearance: Appearance) -> None:
        self._appearance, area = appearance, appearance.area(self)
        height, scale = (
            (NARROW_STRIP_HEIGHT, 1.0) if appearance.narrow else (STRIP_HEIGHT, _SCREEN_SCALE)
        )
        appearance.place(self.strip, area._replace(h=height))
        appearance.place(self.current, area._replace(y=height + 6, h=area.h - height - 6))
        self.current.arrange(appearance._replace(scale=appearance.scale * scale))
        self._draw_strip()

    def tick(self) -> None:
        self.exercise.advance()
        if self.exercise.over:
            self._done(self.exercise.attempt)
            return
        self.current.tick()
        self._draw_strip()
        if self._declared != self.desk.mode.current:
            self._declared = self.desk.mode.current
            self.changed.emit()

    def faults(self) -> list[str]:
        return [f"Training: {line}" for line in self.outage.faults()]

    def escape(self) -> None:
        self._confirming_end = False
        self.current.escape()

    def choose(self, digit: int) -> None:
        self.current.choose(digit)

    def cycle_fact(self, digit: int) -> None:
        self.current.cycle_fact(digit)

    def explain(self) -> None:
        self.current.explain()

    def copy(self) -> None:
        self.current.copy()

    def new_call(self) -> None:
        self.current.new_call()

    def take_key(self, event: QKeyEvent) -> None:
        self.current.take_key(event)

    def hideEvent(self, event: QHideEvent) -> None:
        self.exercise.clock.pause()

    def event(self, event: QEvent) -> bool:
        kinds = (QEvent.Type.ShortcutOverride, QEvent.Type.KeyPress)
        if event.type() in kinds and isinstance(event, QKeyEvent):
            held = event.modifiers() & ~Qt.KeyboardModifier.KeypadModifier
            if action := self._screen_keys.get(QKeySequence(held.value | event.key()).toString()):
                event.accept()
                if event.type() == QEvent.Type.KeyPress and not event.isAutoRepeat():
                    action()
                return True
        return super().event(event)

    def _show(self, screen: Screen) -> None:
        if screen is not self.current:
            self.current.hide()
        self.current = screen
        if self._appearance:
            self.arrange(self._appearance)
        screen.show()
        self.setFocusProxy(screen)
        screen.setFocus()

    def _log_call(self) -> None:
        self._show(self.outage)
        self.outage.call_from(self.lookup.lookup)
        self.lookup.entry.start()

    def _control(self, change: Callable[..., object], *args: object) -> None:
        self._confirming_end = False
        change(*args)
        self.tick()

    def _pause(self) -> None:
        self._control(self.exercise.clock.pause, not self.exercise.clock.paused)

    def _change_speed(self, nth_key: int) -> None:
        self._control(self.exercise.change_speed, -1 if nth_key == 1 else 1)

    def _end(self) -> None:
        if self._confirming_end:
            self.exercise.end()
        self._confirming_end = True
        self.tick()

    def _draw_strip(self) -> None:
        if appearance := self._appearance:
            compose = partial(self._compose, narrow=appearance.narrow)
            self.strip.draw(appearance, compose, appearance.theme.panel, corner=10)

    def _compose(self, page: Page, *, narrow: bool) -> None:
        other = "Outage" if self.current is self.lookup else "Look-up"
        controls: dict[str, tuple[str, Action]] = {
            screen_key(other): (other, self._screen_keys[screen_key(other)]),
            key_for("pause"): ("Run" if self.exercise.clock.paused else "Pause", self._pause),
            key_for("speed", 1): ("Slower", partial(self._change_speed, 1)),
            key_for("speed", 2): ("Faster", partial(self._change_speed, 2)),
            key_for("skip"): ("Skip", self._skip),
            key_for("end"): ("End", self._end),
        }
        onward = "see the debrief" if self.exercise.is_graded else "go back to the menu"
        warning = f"Press {key_for('end')} again to end the exercise and {onward}."
        warning = warning if self._confirming_end else ""
        compose_strip(page, self.exercise, controls, warning, narrow=narrow)
