"""The form for a new call. A location or a code is enough."""

from collections.abc import Iterator
from contextlib import suppress
from functools import partial
from uuid import uuid4

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QGridLayout, QWidget

from console.core import briefing
from console.core.answer import Choice, Question
from console.core.codes import read_code
from console.core.errors import ConsoleError
from console.core.facts import Facts
from console.core.lookup import Lookup
from console.desk.commands.place_completion import find_typed
from console.desk.commands.planning import CommandPlan
from console.desk.dispatch import Dispatch
from console.desk.outage import words
from console.desk.outage.advice import Advice
from console.desk.outage.call_facts import without_place_facts
from console.desk.outage.draft import Draft
from console.desk.typed_code import TypedCode
from console.journal.events import stamp
from console.ui.keys import key_for
from console.ui.kit.card import Card
from console.ui.kit.flow import Flow, Line, ScrollingFlow
from console.ui.kit.flow_items import Button, Text
from console.ui.kit.forms import Form, Label, field
from console.ui.kit.page_view import Appearance
from console.ui.kit.theme import Theme
from console.ui.kit.typography import BOLD, MEDIUM
from console.ui.outage.advice_lines import (
    advice_lines,
    caution_banner,
    hazard_banner,
    question_lines,
    reading_lines,
)
from console.ui.outage.confirmation import Confirmation
from console.ui.outage.form_place import FormPlace

# Each field's caption and hint, and its row, column and span. Tab takes them in this order.
_FIELDS = {
    "location": ("Location", "Address or place", (0, 0, 4)),
    "code": ("Code or call type", "Such as 17B1", (2, 0, 2)),
    "callback": ("Callback", "", (2, 2, 2)),
    "note": ("Note", "", (4, 0, 2)),
    "received": ("Received, if earlier", "hh:mm", (4, 2, 2)),
    "hazard": ("Hazard", "", (6, 0, 2)),
    "caller": ("Caller", "", (6, 2, 1)),
    "patients": ("Patients", "", (6, 3, 1)),
}
_FIELDS_HEIGHT = 216
_SIDE_BY_SIDE = 560
_BUTTON_ROOM = 32
_MOST_DUPLICATES = 3


class CallForm(Card):
    edited = Signal()
    location_edited = Signal()  # comes first, before the form is drawn again
    submitted = Signal(str)  # the number of the call to merge it into, if any
    commanded = Signal(str)  # a command was taken out of a field
    discarded = Signal()

    def __init__(self, dispatch: Dispatch, parent: QWidget) -> None:
        super().__init__("New call", parent)
        self.draft = Draft()
        self.title = Flow("New call", self)
        self.fields = Form("The call's details", self)
        self.boxes = {name: field(label, hint) for name, (label, hint, _) in _FIELDS.items()}
        grid = QGridLayout(self.fields)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setVerticalSpacing(1)
        for name, (label, _, (row, column, span)) in _FIELDS.items():
            grid.addWidget(Label(label.upper(), "caption", wrap=False), row, column, 1, span)
            grid.addWidget(self.boxes[name], row + 1, column, 1, span)
            grid.setColumnStretch(column + span - 1, 1)
            self.boxes[name].textEdited.connect(partial(self._typed, name))
            self.boxes[name].returnPressed.connect(self._submit)
        grid.setColumnStretch(0, 1)
        self.advice = ScrollingFlow("Recommendation", self)
        self.buttons = Flow("Open or discard", self)
        self._dispatch, self._desk = dispatch, dispatch.desk
        self._code = TypedCode(dispatch.desk.real_now)
        self.confirmation = Confirmation()
        self._appearance: Appearance | None = None
        self._error = ""
        self._warned = False
        self.setFocusProxy(self.boxes["location"])

    def begin(self, code: str, facts: Facts) -> None:
        now = stamp(self._desk.now())
        self.fill(Draft(token=uuid4().hex, begun=now, code=code, facts=dict(facts)))

    def fill(self, draft: Draft) -> None:
        for name, box in self.boxes.items():
            box.setText(getattr(draft, name))
        self._code.set(draft.code)
        self._change(draft)

    def take_location(self, text: str) -> None:
        self.boxes["location"].setText(text)
        self._typed("location", text)

    def complain(self, text: str) -> None:
        self._error = text
        self.advice.verticalScrollBar().setValue(0)
        if self._appearance:
            self.draw(self._appearance)

    def ask(self, plan: CommandPlan) -> None:
        """Show the call's caution. The next Enter opens it all the same."""
        self._warned = False
        self.confirmation.ask(plan)
        self.complain("")

    def escape(self) -> None:
        if self.draft.has_call and not self._warned:
            self._warned = True
            self.confirmation.forget()
            self.complain("This call is not saved. Press Esc again to discard it.")
        else:
            self.discarded.emit()

    def draw(self, appearance: Appearance) -> None:
        self._appearance, theme = appearance, appearance.theme
        if self.isHidden() or self._desk.policy.book is None:
            return
        self.restyle(appearance)
        self.fields.restyle(appearance._replace(scale=appearance.scale * 0.92))
        area, plan = appearance.area(self).inset(14, 8), self._plan(self.draft)
        asking = plan if plan and self.confirmation.is_asking(plan) else None
        top = self.title.fill(appearance, [[Text("New call", 20, BOLD)]], area.w)
        if appearance.narrow and area.h < top + _FIELDS_HEIGHT:
            top = 0
        self.title.setVisible(top > 0)
        appearance.place(self.title, area._replace(h=top))
        label = "Open it anyway" if asking else "Open the call"
        buttons = [
            Button(label, self._submit, "Enter", fill=theme.selected, size=14, grow=True),
            Button("Discard", self.escape, "Esc", size=14),
        ]
        fields = area._replace(y=area.y + top + 2, h=_FIELDS_HEIGHT)
        advice = area._replace(y=fields.bottom + 8)
        if area.w >= _SIDE_BY_SIDE:
            fields = fields._replace(w=area.w * 0.55)
            advice = area._replace(x=fields.right + 14, w=area.w - fields.w - 14)
        appearance.place(self.fields, fields)
        # A short form has no room for the buttons under its fields.
        foot = advice if appearance.narrow and area.bottom - fields.bottom < _BUTTON_ROOM else area
        bottom = self.buttons.fill(appearance, [buttons], foot.w)
        appearance.place(self.buttons, foot._replace(y=area.bottom - bottom, h=bottom))
        advice = advice._replace(h=max(0, area.bottom - bottom - 6 - advice.y))
        place = FormPlace(self._dispatch, self.draft)
        lines = [*self._warnings(plan, asking, theme)]
        banners = (i.text for line in lines for i in line if isinstance(i, Text) and i.fill)
        lines += place.lines(theme, " ".join(banners))
        lines += self._answer(place.facts, theme)
        if facts := [*place.fact_buttons(self._set_fact)]:
            lines.append(facts)
        self.advice.fill(appearance, lines, advice)

    def _plan(self, draft: Draft) -> CommandPlan | None:
        with suppress(ConsoleError):
            return self._dispatch.preview_call(draft)
        return None

    def _warnings(
        self, plan: CommandPlan | None, asking: CommandPlan | None, theme: Theme
    ) -> Iterator[Line]:
        yield [Text(self._error, 14, MEDIUM, theme.bad)]
        if plan is None:
            return
        misplaced = read_code(self.draft.location)
        command, duplicates = plan.reply.get("command"), plan.reply.get("duplicates")
        is_code = misplaced is not None and misplaced.number is not None
        if asking:
            yield [caution_banner(f"NOT SAVED YET. {plan.caution} Enter again opens it.", theme)]
        elif command or duplicates or is_code:
            # Any other caution waits for Enter, since a half-typed code would raise it.
            yield [Text(plan.caution, 14, BOLD, theme.change)]
        key = key_for("merge")
        if isinstance(command, str):
            yield [Button("Move it to the command box", partial(self._move, command), key)]
        elif is_code:
            yield [Button("Move it to the code box", self._swap, key)]
        elif isinstance(duplicates, list):
            calls = filter(None, map(self._dispatch.stored, duplicates[:_MOST_DUPLICATES]))
            for call in calls:
                if call.hazards:
                    yield [hazard_banner(f"{call.label} {words.hazard_line(call)}", theme)]
                merge = partial(self._submit, call.number)
                about = f"{words.progress(call)} · {call.location}"
                yield [
                    Button(
                        f"Same call: merge into {call.label}", merge, key, about=about, grow=True
                    )
                ]
                key = ""

    def _answer(self, facts: Facts, theme: Theme) -> list[Line]:
        lookup = self._desk.look_up(self.draft.code, facts)
        advice = Advice.of(lookup)
        if readings := self._code.readings:
            return reading_lines(readings, lookup.book, self._take_code, theme)
        if lookup.code is None or advice is None:
            return [[Text(_no_code(lookup), 14, color=theme.muted)]]
        title: Line = [Text(f"{lookup.code.shown}  {lookup.card_name}", 15, color=theme.muted)]
        if question := lookup.answer.question:
            return [title, *question_lines(question, self._choose, theme)]
        return [title, *advice_lines(advice, 17, theme)]

    def _swap(self) -> None:
        """Exchange the location and the code, since each may have been typed for the other."""
        draft = self.draft
        place = "" if read_code(draft.code) else draft.code
        self.fill(draft.replace(location=place, code=draft.location.strip(), facts={}))
        self.boxes["location"].setFocus()

    def _move(self, command: str) -> None:
        name = "code" if self.draft.code.split() == command.split() else "location"
        self.fill(self.draft.replace(**{name: ""}))
        self.commanded.emit(command)

    def _choose(self, question: Question, choice: Choice) -> None:
        if question.fact:
            self._set_fact(question.fact.name, choice.value)
        elif choice.answer.code:
            self._take_code(choice.answer.code.shown)

    def _set_fact(self, name: str, value: str) -> None:
        facts = self.draft.facts | {name: value}
        settled = FormPlace(self._dispatch, self.draft).settled
        if name in settled.sources and settled.values[name] == value:
            del facts[name]  # it is the place's word again
        self._change(self.draft.replace(facts=facts))

    def _locate(self, text: str) -> None:
        """Take a new location, and drop what was said to overrule the last one's facts."""
        facts = self.draft.facts
        if facts:
            place, before = (
                find_typed(self._desk, text).place,
                FormPlace(self._dispatch, self.draft),
            )
            sources = before.settled.sources if place != before.found.place else {}
            facts = without_place_facts(facts, sources)
        self._change(self.draft.replace(location=text, facts=facts))

    def _typed(self, name: str, text: str) -> None:
        if name == "location":
            self.location_edited.emit()
            self._locate(text)
            return
        if name != "code":
            self._change(self.draft.replace(**{name: text}))
            return
        before = self._code.text
        last_code = self._code.edit(text, self._desk.policy.rulebook())
        self._code_changed("" if last_code else before)

    def _take_code(self, text: str) -> None:
        before = self._code.text
        self._code.set(text)
        self._code_changed(before)

    def _code_changed(self, before: str) -> None:
        text = self._code.text
        if self.boxes["code"].text() != text:
            self.boxes["code"].setText(text)
        old, new = read_code(before), read_code(text)
        facts = self.draft.facts
        if facts and not (old and new and new.refines(old)):
            # Facts that were given for another code are dropped, but not those of the place.
            sources = FormPlace(self._dispatch, self.draft).settled.sources
            facts = {name: value for name, value in facts.items() if name in sources}
        # Both readings are saved, so that a code in doubt is still unanswered after a crash.
        code = " or ".join(self._code.readings) or text
        self._change(self.draft.replace(code=code, facts=facts))

    def _change(self, draft: Draft) -> None:
        self.draft, self._warned = draft, False
        self.confirmation.forget()
        self.complain("")
        self.edited.emit()

    def _submit(self, merge_into: str = "") -> None:
        if self._code.readings:
            self.complain("Choose the code first, with Alt and its digit.")
        elif self.draft.token:
            self.submitted.emit(merge_into)


def _no_code(lookup: Lookup) -> str:
    if not lookup.text.strip():
        return "A location or a code is enough. Tab moves to the next field."
    hint = briefing.did_you_mean(lookup)
    return f"Not a code, so it is kept as the call type, with no recommendation. {hint}".strip()
