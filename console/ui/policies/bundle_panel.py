"""The panel for the chosen bundle: its version and approval, and the steps from Check to Trust."""

from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QSizePolicy, QStackedWidget, QVBoxLayout, QWidget

from console.core import standing
from console.core.text import one_line
from console.core.wording import sentence_case
from console.desk.policies.catalog import CatalogEntry
from console.desk.policies.context import PolicyContext
from console.ui.kit.buttons import draw_button
from console.ui.kit.forms import Form, Label
from console.ui.kit.page import Page, Rect
from console.ui.kit.page_view import Appearance, PageView
from console.ui.kit.scrolling import Scrolling
from console.ui.kit.typography import BOLD, MEDIUM
from console.ui.policies.amend_step import AmendStep
from console.ui.policies.approve_step import ApproveStep
from console.ui.policies.check_step import CheckStep
from console.ui.policies.compare_steps import CallsStep, ChangesStep
from console.ui.policies.install_step import InstallStep
from console.ui.policies.print_step import PrintStep
from console.ui.policies.step import Step
from console.ui.policies.trust_step import TrustStep

_STEPS = (
    CheckStep,
    ChangesStep,
    CallsStep,
    AmendStep,
    ApproveStep,
    InstallStep,
    PrintStep,
    TrustStep,
)
_HEAD_HEIGHT = 96
_NARROW_HEAD_HEIGHT = 146  # with a line for the dates, and two rows of tabs
_MARGIN = 20


class BundlePanel(Form):
    """A heading with a tab for each step, the current step, and a line for its messages."""

    done = Signal(str, str)  # as in Step
    signed = Signal(str, str)  # as in ApproveStep
    entry: CatalogEntry

    def __init__(self, context: PolicyContext, parent: QWidget) -> None:
        super().__init__("The chosen bundle", parent)
        self._today = context.bundle_store.today
        self._entries: list[CatalogEntry] = []
        self._filled: set[Step] = set()
        self.head, self._stack = PageView("Standing and steps"), QStackedWidget()
        self.news, self.error = Label(role="news"), Label(role="error")
        self.steps: dict[str, Step] = {}
        for make in _STEPS:
            step = make(context)
            self.steps[step.title] = step
            self._stack.addWidget(step)
            step.said.connect(self.say)
            step.refused.connect(partial(self.say, wrong=True))
            step.done.connect(self.done)
            if isinstance(step, ApproveStep):
                step.signed.connect(self.signed)
        self.step = self.steps["Check"]
        # A step out of view must not reserve the space that it would need.
        self._room = Scrolling(self._stack)
        self._room.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
        self._column = QVBoxLayout(self)
        for part in (self.head, self._room, self.news, self.error):
            self._column.addWidget(part, int(part is self._room))
        self.say("")

    @property
    def busy(self) -> bool:
        return any(step.busy for step in self.steps.values())

    def show_entry(self, entry: CatalogEntry, entries: list[CatalogEntry]) -> None:
        """Show a bundle. Each step is filled only when it is first turned to."""
        self.entry, self._entries, self._filled = entry, entries, set()
        self._show(self.step)

    def turn_to(self, name: str) -> None:
        """Show the step with this title."""
        self.say("")
        self._show(self.steps[name])
        # Work may end while a call is being typed on another screen.
        if self.isVisible():
            self.step.first.setFocus()
        self._room.ensureVisible(0, 0)

    def say(self, words: str, *, wrong: bool = False) -> None:
        """Show a message below the step, as an error if it is `wrong`."""
        for label, shown in ((self.news, not wrong), (self.error, wrong)):
            label.say(one_line(words)[:500] if shown else "")

    def rescale(self, appearance: Appearance) -> None:
        self._column.setContentsMargins(*map(appearance.px, (_MARGIN, 12, _MARGIN, 14)))
        self._column.setSpacing(appearance.px(10))
        height = _NARROW_HEAD_HEIGHT if appearance.narrow else _HEAD_HEIGHT
        self.head.setFixedHeight(appearance.px(height))
        for step in self.steps.values():
            step.rescale(appearance)

    def draw_head(self) -> None:
        if appearance := self._appearance:
            self._room.keep_height(appearance.px(self.step.least_height) * appearance.narrow)
            self.head.resize(self.width() - 2 * appearance.px(_MARGIN), self.head.height())
            compose = partial(self._compose_head, narrow=appearance.narrow)
            self.head.draw(appearance, compose, appearance.theme.panel)

    def _show(self, step: Step) -> None:
        if step.needs_bundle and self.entry.bundle is None:
            step = self.steps["Check"]
        self.step = step
        self._stack.setCurrentWidget(step)
        if step not in self._filled:
            self._filled.add(step)
            step.show_entry(self.entry, self._entries)
        self.draw_head()

    def _compose_head(self, page: Page, *, narrow: bool) -> None:
        theme, entry, bundle = page.theme, self.entry, self.entry.bundle
        title, words, color = Rect(0, 0, page.width, 32), "Refused", theme.bad
        if bundle:
            today = self._today()
            marks = [f"Version {bundle.version}", *standing.dates(bundle, today)]
            shade = theme.change if standing.date_warnings(bundle, today) else theme.muted
            half = title._replace(x=page.width / 2, w=page.width / 2)
            if narrow:
                page.line(Rect(0, 54, page.width, 20), "  ·  ".join(marks), 14, color=shade)
            else:
                taken = page.line(half, "  ·  ".join(marks), 14, color=shade, align="right")
                title = title._replace(w=page.width - taken - 20)
            words = sentence_case(standing.approval(bundle))
            void = bundle.approval and bundle.approval.verdict == "void"
            color = theme.good if bundle.approved else theme.bad if void else theme.change
        page.line(title, entry.title, 24, BOLD)
        page.line(Rect(0, 32, page.width, 22), words, 15, MEDIUM, color)
        rows = Rect(0, 82, page.width, 64).rows(2, 4) if narrow else [Rect(0, 62, page.width, 34)]
        cells = [cell for row in rows for cell in row.columns(len(self.steps) // len(rows), 4)]
        for digit, (name, step) in enumerate(self.steps.items(), 1):
            cell = cells[digit - 1]
            if bundle or not step.needs_bundle:
                turn, current = partial(self.turn_to, name), step is self.step
                key, spoken = f"Alt+{digit}", f"{name} step"
                draw_button(page, cell, name, turn, key, name=spoken, primary=current, size=13)
            else:
                page.line(cell.inset(10), name, 13, MEDIUM, theme.faint)
