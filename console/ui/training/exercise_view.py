"""An exercise: the real look-up and outage screens, under a strip with the clock and the phone."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QGuiApplication, QHideEvent, QKeyEvent, QKeySequence
from PySide6.QtWidgets import QWidget

from console.core import briefing
from console.desk.outage.moment import span
from console.training.attempt import Attempt
from console.training.exercise import Exercise
from console.ui.kit.page import Page, Rect
from console.ui.kit.sheet import Look, Sheet
from console.ui.kit.type import BOLD, MEDIUM
from console.ui.lookup_screen import LookupScreen
from console.ui.outage.screen import OutageScreen
from console.ui.screen import Screen
from console.ui.training.frame import NOT_LIVE
from console.ui.training.view import Action

_STRIP = 68
_CLOCK = 128
_CONTROLS = 392
_SMALLER = 0.86


class TrainingLookup(LookupScreen):
    def copy(self) -> None:
        if self.lookup:
            QGuiApplication.clipboard().setText(f"{NOT_LIVE} {briefing.read_out(self.lookup)}")
            self.refresh(copied=True)


class ExerciseView(Screen):
    def __init__(
        self, exercise: Exercise, parent: QWidget, done: Callable[[Attempt | None], object]
    ) -> None:
        super().__init__("Exercise", exercise.station, parent)
        self.exercise, self._done = exercise, done
        self.strip = Sheet("Exercise clock and phone", self)
        self.lookup = TrainingLookup(self.station, self)
        self.outage = OutageScreen(self.station, self, exercise.room)
        self.current: Screen = self.lookup
        self._look: Look | None = None
        self._leaving = False
        self._declared = self.station.mode.current
        # Ctrl+L and Ctrl+O stay inside the exercise, so that habit never leads to the live desk.
        self._keys: dict[str, Action] = {
            "F10": self._pause,
            "Ctrl+Up": partial(self._do, exercise.change_speed, 1),
            "Ctrl+Down": partial(self._do, exercise.change_speed, -1),
            "Ctrl+N": partial(self._do, exercise.skip),
            "Ctrl+R": self._end,
            "Ctrl+L": partial(self._show, self.lookup),
            "Ctrl+O": partial(self._show, self.outage),
        }
        self.lookup.call_wanted.connect(self._log_call)
        self.outage.changed.connect(self.changed)
        self.outage.hide()
        self._show(self.outage if exercise.scenario.outage else self.lookup)

    def arrange(self, look: Look) -> None:
        self._look, area = look, look.area(self)
        look.place(self.strip, area._replace(h=_STRIP))
        look.place(self.current, area._replace(y=_STRIP + 6, h=area.h - _STRIP - 6))
        self.current.arrange(look._replace(scale=look.scale * _SMALLER))
        self._draw_strip()

    def tick(self) -> None:
        self.exercise.advance()
        if self.exercise.over:
            self._done(self.exercise.attempt)
            return
        self.current.tick()
        self._draw_strip()
        if self._declared != self.station.mode.current:
            self._declared = self.station.mode.current
            self.changed.emit()

    def faults(self) -> list[str]:
        return [f"Training: {line}" for line in self.outage.faults()]

    def escape(self) -> None:
        self._leaving = False
        self.current.escape()

    def choose(self, digit: int) -> None:
        self.current.choose(digit)

    def turn_fact(self, digit: int) -> None:
        self.current.turn_fact(digit)

    def copy(self) -> None:
        if self.current is self.lookup:
            self.lookup.copy()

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
            if action := self._keys.get(QKeySequence(held.value | event.key()).toString()):
                event.accept()
                if event.type() == QEvent.Type.KeyPress and not event.isAutoRepeat():
                    action()
                return True
        return super().event(event)

    def _show(self, screen: Screen) -> None:
        if screen is not self.current:
            self.current.hide()
        self.current = screen
        if self._look:
            self.arrange(self._look)
        screen.show()
        self.setFocusProxy(screen)
        screen.setFocus()

    def _log_call(self) -> None:
        self._show(self.outage)
        self.outage.call_from(self.lookup.lookup)
        self.lookup.entry.start()

    def _do(self, change: Callable[..., object], *args: object) -> None:
        self._leaving = False
        change(*args)
        self.tick()

    def _pause(self) -> None:
        self._do(self.exercise.clock.pause, not self.exercise.clock.paused)

    def _end(self) -> None:
        if self._leaving:
            self.exercise.end()
        self._leaving = True
        self.tick()

    def _draw_strip(self) -> None:
        if self._look:
            self.strip.draw(self._look, self._compose, self._look.theme.panel, corner=10)

    def _compose(self, page: Page) -> None:
        theme, exercise, clock = page.theme, self.exercise, self.exercise.clock
        room = page.rect.inset(6, 5)
        upper, lower = room._replace(x=12, w=_CLOCK - 12).rows(2, 0)
        page.line(upper, f"{clock():%H:%M:%S}", 24, BOLD, theme.training)
        pace = "Paused" if clock.paused else f"{clock.speed}× speed"
        page.line(lower._replace(h=15), pace, 13, BOLD)
        left = f"{span(exercise.length - clock.seconds)} left"
        page.line(lower._replace(h=15).lowered(15), left, 13, color=theme.muted)
        self._draw_controls(page, room._replace(x=room.right - _CONTROLS, w=_CONTROLS))

        phone, message = room._replace(x=_CLOCK + 6, w=room.w - _CLOCK - _CONTROLS - 8).rows(2, 2)
        words = exercise.message
        if self._leaving:
            words = "Press Ctrl+R again to end the exercise and see the debrief."
        page.within(message.inset(8, -1), words, 15, MEDIUM, theme.change)
        ringing = exercise.ringing[:2]
        if not ringing:
            page.box(phone, edge=theme.line)
            idle = "Paused. F10 runs the clock." if clock.paused else "No call is ringing."
            page.line(phone.inset(8), idle, 16, MEDIUM, theme.muted)
            return
        if more := len(exercise.ringing) - len(ringing):
            taken = page.line(phone, f"+{more}", 16, BOLD, align="right")
            phone = phone._replace(w=phone.w - taken - 6)
        for ring, cell in zip(ringing, phone.columns(len(ringing), 4), strict=True):
            page.box(cell, theme.selected)
            parts = (ring.case.code.shown, ring.event.place, *ring.case.fact_words)
            call = "RINGING  " * (len(ringing) == 1) + "  ·  ".join(parts)
            page.within(cell.inset(8, -2), call, 17, BOLD, theme.on_selected)

    def _draw_controls(self, page: Page, room: Rect) -> None:
        theme, other = page.theme, self.current is self.lookup
        controls = (
            ("Run" if self.exercise.clock.paused else "Pause", "F10"),
            ("Slower", "Ctrl+Down"),
            ("Faster", "Ctrl+Up"),
            ("Outage", "Ctrl+O") if other else ("Look-up", "Ctrl+L"),
            ("Skip ahead", "Ctrl+N"),
            ("End", "Ctrl+R"),
        )
        cells = (cell for row in room.rows(2, 4) for cell in row.columns(3, 4))
        for (label, key), cell in zip(controls, cells, strict=True):
            page.box(cell, theme.raised)
            page.line(cell.inset(6), label, 13, BOLD)
            shown = key.replace("Down", "↓").replace("Up", "↑")
            page.line(cell.inset(6), shown, 12, color=theme.muted, align="right")
            page.hotspot(cell, label, self._keys[key])
