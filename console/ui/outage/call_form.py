"""The form for a new call. A location or a code is enough."""

from functools import partial
from uuid import uuid4

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QGridLayout, QHBoxLayout, QVBoxLayout, QWidget

from console.core import wording
from console.core.answer import Choice, Question
from console.core.codes import read_code
from console.core.facts import Facts
from console.core.lookup import Lookup
from console.core.search import find_cards
from console.desk.desk import Desk
from console.desk.outage.advice import Advice
from console.desk.outage.draft import Draft
from console.desk.typed_code import TypedCode
from console.journal.events import stamp
from console.ui.kit.forms import Form, Label, button, field
from console.ui.kit.page import Action, Page
from console.ui.kit.page_view import Appearance, PageView
from console.ui.outage.advice_block import draw_advice, draw_question, draw_readings

# Each field's caption, hint and place in the grid.
_FIELDS = {
    "location": ("Location", "Address or place", (0, 0, 2)),
    "code": ("Code or call type", "Such as 17B1", (2, 0, 1)),
    "callback": ("Callback", "", (2, 1, 1)),
    "note": ("Note", "", (4, 0, 1)),
    "received": ("Received, if earlier", "hh:mm", (4, 1, 1)),
}


class CallForm(Form):
    edited = Signal()
    submitted = Signal()
    discarded = Signal()

    def __init__(self, desk: Desk, parent: QWidget) -> None:
        super().__init__("New call", parent)
        self.draft = Draft()
        self.keys: dict[int, Action] = {}
        self.error = Label(role="error")
        self.advice = PageView("Recommendation")
        self.boxes = {name: field(label, hint) for name, (label, hint, _) in _FIELDS.items()}
        self._desk = desk
        self._code = TypedCode(desk.real_now)
        self._warned = False
        self._column, self._grid = QVBoxLayout(self), QGridLayout()
        for name, (label, _, (row, column, span)) in _FIELDS.items():
            self._grid.addWidget(Label(label.upper(), "caption"), row, column, 1, span)
            self._grid.addWidget(self.boxes[name], row + 1, column, 1, span)
            self.boxes[name].textEdited.connect(partial(self._typed, name))
            self.boxes[name].returnPressed.connect(self._submit)
        buttons = QHBoxLayout()
        buttons.addWidget(button("Open the call   Enter", self._submit, "primary"))
        buttons.addWidget(button("Discard   Esc", self.escape))
        self._column.addWidget(Label("New call", "title"))
        self._column.addLayout(self._grid)
        self._column.addWidget(self.advice, 1)
        self._column.addWidget(self.error)
        self._column.addLayout(buttons)
        self.setFocusProxy(self.boxes["location"])

    def begin(self, code: str, facts: Facts) -> None:
        now = stamp(self._desk.now())
        self.fill(Draft(token=uuid4().hex, begun=now, code=code, facts=dict(facts)))

    def fill(self, draft: Draft) -> None:
        for name, box in self.boxes.items():
            box.setText(getattr(draft, name))
        self._code.set(draft.code)
        self._change(draft)

    def complain(self, text: str) -> None:
        self.error.say(text)
        self.draw_advice()

    def escape(self) -> None:
        if self.draft.has_call and not self._warned:
            self._warned = True
            self.complain("This call is not saved. Press Esc again to discard it.")
        else:
            self.discarded.emit()

    def rescale(self, appearance: Appearance) -> None:
        self._column.setContentsMargins(*[appearance.px(14)] * 4)
        self._column.setSpacing(appearance.px(8))
        self._grid.setHorizontalSpacing(appearance.px(10))
        self._grid.setVerticalSpacing(appearance.px(4))

    def draw_advice(self) -> None:
        if self._appearance and self._desk.policy.book:
            self._column.activate()
            self.advice.draw(self._appearance, self._compose, self._appearance.theme.panel)

    def _compose(self, page: Page) -> None:
        self.keys.clear()
        lookup, area = self._desk.look_up(self.draft.code, self.draft.facts), page.rect
        y, advice = 4.0, Advice.of(lookup)
        if readings := self._code.readings:
            at = area._replace(y=y)
            y += draw_readings(page, at, readings, lookup.book, self._take_code, self.keys)
        elif lookup.code is None or advice is None:
            y += page.paragraph(0, y, area.w, _no_code(lookup), 15, color=page.theme.muted)
        else:
            title = f"{lookup.code.shown}  {lookup.card_name}"
            y += page.paragraph(0, y, area.w, title, 16, color=page.theme.muted) + 2
            if question := lookup.answer.question:
                y += draw_question(page, area._replace(y=y), question, self._choose, self.keys)
            else:
                y += draw_advice(page, area._replace(y=y), advice, 20)
        page.needs(y)

    def _choose(self, question: Question, choice: Choice) -> None:
        if question.fact:
            facts = self.draft.facts | {question.fact.name: choice.value}
            self._change(self.draft.replace(facts=facts))
        elif choice.answer.code:
            self._take_code(choice.answer.code.shown)

    def _typed(self, name: str, text: str) -> None:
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
        # Facts that were given for another code are dropped.
        facts = self.draft.facts if old and new and new.refines(old) else {}
        # Both readings are saved, so that a code in doubt is still unanswered after a crash.
        code = " or ".join(self._code.readings) or text
        self._change(self.draft.replace(code=code, facts=facts))

    def _change(self, draft: Draft) -> None:
        self.draft, self._warned = draft, False
        self.complain("")
        self.edited.emit()

    def _submit(self) -> None:
        if self._code.readings:
            self.complain("Choose the code first, with Alt and its digit.")
        elif self.draft.token:
            self.submitted.emit()


def _no_code(lookup: Lookup) -> str:
    if not lookup.text.strip():
        return "A location or a code is enough. Tab moves to the next field."
    book = lookup.book
    meant = [str(code) for code, _ in lookup.suggestions] or [
        f"card {match.card}, {book.deck.name(match.card)}"
        for match in find_cards(lookup.text, book.deck, book.cards(lookup.mode))[:3]
    ]
    hint = f" Did you mean {wording.listing(meant, 'or')}?" if meant else ""
    return f"Not a code, so it is kept as the call type, with no recommendation.{hint}"
