"""A drill or an exam: the question on the left, and on the right the choices or the feedback."""

from collections.abc import Callable
from functools import partial
from math import ceil

from PySide6.QtGui import QHideEvent, QShowEvent
from PySide6.QtWidgets import QWidget

from console.core import wording
from console.core.responses import Lights, Referral
from console.desk.outage.moment import span
from console.training.attempt import Attempt, Entry
from console.training.drill import Drill
from console.training.grading import VERDICT_NAMES
from console.training.reply import MOST_UNITS, Draft, Pad, Reply
from console.training.station import TrainingStation
from console.ui.kit.page import Page, Rect, text_height
from console.ui.kit.parts import caption
from console.ui.kit.sheet import Look
from console.ui.kit.type import BOLD, MEDIUM, REGULAR
from console.ui.training.question import draw_about, draw_code, draw_key_answer, verdict_color
from console.ui.training.view import BUTTON_HEIGHT, PAD, View, draw_key

_SIDE = 400
_REFERRAL_KEYS: dict[Referral, str] = {
    "fire": "F",
    "police": "P",
    "poison_control": "C",
    "law_enforcement_request": "L",
    "alternate_care": "A",
    "nurse_line": "N",
    "other": "E",
}
_WAYS: dict[Lights | None, str] = {
    None: "Not sent",
    "yes": "Lights and siren",
    "no": "No lights",
    "not_stated": "Send",
}


class DrillView(View):
    def __init__(
        self,
        station: TrainingStation,
        parent: QWidget,
        drill: Drill,
        pad: Pad,
        done: Callable[[Attempt | None], object],
    ) -> None:
        super().__init__("Exam" if drill.terms else "Drill", station, parent)
        self.drill, self._pad, self._done = drill, pad, done
        self._training = station
        self.draft = Draft(pad, drill.case)
        self._marked: Entry | None = None
        self._warning = ""
        self._leaving = False
        station.put_in(drill.case.mode)

    def arrange(self, look: Look) -> None:
        if mode := self._training.declared:
            if self.drill.terms:
                self._warning = "An exam's questions keep their own modes."
            elif not self.drill.over:
                self.drill.ask_in(mode)
                self._clear()
            self._training.put_in(self.drill.case.mode)
        super().arrange(look)

    def tick(self) -> None:
        if self.drill.terms:
            self.drill.watch_time()
            if self.drill.over:
                self._done(self.drill.attempt)
            else:
                self.refresh()

    def hideEvent(self, event: QHideEvent) -> None:
        self.drill.clock.pause()
        self.drill.absences += 1

    def showEvent(self, event: QShowEvent) -> None:
        self.drill.clock.pause(False)

    def compose(self, page: Page) -> None:
        drill, theme = self.drill, page.theme
        left = Rect(0, 0, _SIDE, page.height)
        right = Rect(_SIDE + 12, 0, page.width - _SIDE - 12, page.height)
        for panel in (left, right):
            page.box(panel, theme.panel, radius=10)
        left, right = left.inset(PAD, PAD), right.inset(PAD, PAD)
        floor = left.bottom - BUTTON_HEIGHT

        number = min(drill.length, drill.answered + (self._marked is None))
        row = left._replace(y=left.y - 4, h=26)
        page.line(row, f"Question {number} of {drill.length}", 18, BOLD)
        if drill.seconds_left is not None:
            time_left = f"{span(ceil(drill.seconds_left))} left"
            color = theme.bad if drill.seconds_left < 60 else theme.text
            page.line(row, time_left, 18, BOLD, color, "right")
        elif drill.returned:
            page.line(row, "Missed before", 15, MEDIUM, theme.change, "right")
        tall = page.paragraph(
            left.x, left.y + 22, left.w, drill.questions.title, 14, color=theme.muted
        )
        y = draw_code(page, left.lowered(34 + tall), drill.case)
        end = draw_about(page, left._replace(y=y + 12), drill.case)
        page.needs(end + BUTTON_HEIGHT + PAD + 6)
        stop = "Press again to end the exam" if self._leaving else f"End the {self._kind}"
        self.button(page, left._replace(y=floor, h=BUTTON_HEIGHT), "Esc", stop, self._stop)

        room = right._replace(h=floor - right.y - 10)
        if self._marked:
            end = self._draw_feedback(page, room, self._marked)
            onward = "See the results" if drill.over else "Next question"
            edge = self.buttons(page, right.right, floor, ("Enter", onward, self._next))
            score = f"Score so far: {drill.attempt.score}%" if drill.attempt else ""
            status, color = score, theme.muted
        else:
            end = self._draw_choices(page, room)
            edge = self.buttons(page, right.right, floor, ("Enter", "Answer", self._answer))
            self.keys["Backspace"] = partial(self._change, self.draft.choose, None)
            reply = self.draft.reply
            status = self._warning or (f"Your answer: {reply.words}" if reply else "")
            color = theme.bad if self._warning else theme.text
        page.within(
            Rect(right.x, floor, edge - right.x - 8, BUTTON_HEIGHT), status, 17, MEDIUM, color
        )
        page.needs(end + BUTTON_HEIGHT + PAD + 8)

    @property
    def _kind(self) -> str:
        return self.accessibleName().lower()

    def _draw_choices(self, page: Page, room: Rect) -> float:
        draft, y = self.draft, room.y
        instead = [
            (_REFERRAL_KEYS[each], wording.REFERRAL_WORDS[each], Reply(refer=each))
            for each in self._pad.referrals
        ]
        instead += [
            ("X", "not in this policy", Reply(uncovered=True)),
            ("0", "send nothing", Reply()),
        ]
        lines = ceil(len(instead) / 3)
        step = max(38, min(58, (room.h - 52) / (len(draft.units) + lines)))
        lit = any(len(self._pad.ways(unit)) > 1 for unit in draft.units)
        how = "  ·  press once for lights and siren, twice for none" if lit else ""
        y += caption(page, room.x, y, f"Send  ·  every unit is free{how}")
        for index in range(len(draft.units)):
            self._draw_unit(page, Rect(room.x, y, room.w, step - 6), index)
            y += step
        y += 10 + caption(page, room.x, y + 10, "Or instead")
        grid = Rect(room.x, y, room.w, lines * step - 6)
        cells = (cell for row in grid.rows(lines, 6) for cell in row.columns(3, 6))
        for (key, words, reply), cell in zip(instead, cells, strict=False):
            choose = partial(self._change, draft.choose, reply)
            label = wording.sentence_case(words)
            self.button(page, cell, key, label, choose, chosen=reply == draft.instead)
        return grid.bottom

    def _draw_unit(self, page: Page, row: Rect, index: int) -> None:
        theme, draft = page.theme, self.draft
        unit, sent = draft.units[index], draft.sent.get(index)
        name = wording.sentence_case(wording.unit_name(unit))
        key = str(index + 1) if index < MOST_UNITS else ""
        if key:
            self.keys[key] = partial(self._change, draft.turn, index)
        page.box(row, theme.raised)
        x = draw_key(page, row.x + 10, row, key, theme.ask) + 10
        switch = Rect(row.right - 435, row.y + 4, 430, row.h - 8)
        page.within(Rect(x, row.y, switch.x - x - 8, row.h), name, 20, BOLD)
        for way, cell in zip((None, *self._pad.ways(unit)), switch.columns(3, 5), strict=False):
            ink = theme.muted
            if way != sent:
                page.box(cell, edge=theme.line)
            elif way is None:
                page.box(cell, theme.window)
            else:
                page.box(cell, theme.lights if way == "yes" else theme.selected)
                ink = theme.on_lights if way == "yes" else theme.on_selected
            page.line(cell.inset(6), _WAYS[way], 15, BOLD if way == sent else MEDIUM, ink, "center")
            send = partial(self._change, draft.send, index, way)
            page.hotspot(cell, f"{name}: {_WAYS[way].lower()}", send, current=way == sent)

    def _draw_feedback(self, page: Page, room: Rect, entry: Entry) -> float:
        theme, case = page.theme, self.drill.case
        color, wide = verdict_color(theme, entry.verdict), room.w - 32
        said = f"You answered: {entry.given}"
        tall = 56 + text_height(entry.why, 18, MEDIUM, wide) + text_height(said, 16, REGULAR, wide)
        box = room._replace(h=tall)
        page.box(box, edge=color)
        x, y = box.x + 16, box.y + 46
        page.line(
            Rect(x, box.y + 8, wide, 36), VERDICT_NAMES[entry.verdict].upper(), 28, BOLD, color
        )
        y += page.paragraph(x, y, wide, entry.why, 18, MEDIUM)
        page.paragraph(x, y, wide, said, 16, color=theme.muted)
        rest = room._replace(y=box.bottom + 12, h=room.h - tall - 12)
        return draw_key_answer(page, rest, case, self.drill.questions.before.get(case.id))

    def _change(self, change: Callable[..., object], *args: object) -> None:
        change(*args)
        self._warning, self._leaving = "", False
        self.refresh()

    def _answer(self) -> None:
        if self.draft.reply is None:
            self._warning = "Choose the units, or one of the other answers."
            self.refresh()
            return
        self._marked = self.drill.answer(self.draft.reply)
        if self.drill.terms:
            self._next()
        else:
            self.setFocus()
            self.changed.emit()

    def _next(self) -> None:
        if self.drill.over:
            self._done(self.drill.attempt)
            return
        self.drill.next()
        self._clear()
        self._training.put_in(self.drill.case.mode)
        self.setFocus()
        self.changed.emit()

    def _clear(self) -> None:
        self.draft, self._marked = Draft(self._pad, self.drill.case), None
        self._warning, self._leaving = "", False

    def _stop(self) -> None:
        if self.drill.terms and not self._leaving:
            self._leaving = True
            self.refresh()
        else:
            self.drill.end()
            self._done(self.drill.attempt)
