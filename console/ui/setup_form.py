"""The form for first-run set-up and for settings: desk name, policy, station facts and more."""

from itertools import pairwise

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QHBoxLayout, QRadioButton, QVBoxLayout, QWidget

from console.core import standing
from console.core.bundle import Bundle
from console.core.errors import ConsoleError
from console.core.facts import Fact
from console.desk.desk import Desk
from console.desk.policy_choices import policy_choices
from console.ui.kit.choices import Options
from console.ui.kit.forms import Form, Label, button, field, stack_if_narrow
from console.ui.kit.page_view import Appearance

_UNSET = ""
_LONGEST_PATH = 4096
_WELCOME = (
    "Choose the policy that your center follows. Its questions about this station appear here.\n\n"
    "The policies that come with the console are model-transcribed reference copies. Your medical "
    "director must approve one before it guides real calls.\n\n"
    "To use your center's own plan, start with any of these, then import it under Policies. "
    "Everything here can be changed later, under Settings."
)
_CLIPBOARD = {"ignore": "Ignore it", "follow": "Answer it here"}
_APPROVED_ONLY = (
    "This desk takes only approved policies, so no other is listed. If yours is missing, trust "
    "your medical director's key and install the signed policy file:\n\n"
    "dispatch-console policy trust KEY.pub\ndispatch-console policy install FILE.dcpolicy"
)


class SetupForm(Form):
    """Edits a desk's settings, and changes nothing until they are confirmed."""

    saved = Signal()
    canceled = Signal()
    places_wanted = Signal()

    def __init__(self, desk: Desk, parent: QWidget, *, from_training: bool = False) -> None:
        super().__init__("Set-up", parent)
        self._desk = desk
        first_run = desk.policy.book is None
        settings = desk.settings_store.latest()
        policies, in_force, refusals = policy_choices(desk.bundle_store, settings, desk.policy.book)

        self.name = field("Desk name", "Such as A, or North 2")
        self.name.setText(desk.settings.desk or ("" if first_run else desk.name))
        labels = {key: _policy_label(key, bundle) for key, bundle in policies.items()}
        self.policy = Options("Policy", labels, in_force, across=False)
        self.theme = Options(
            "Theme", {"dark": "Dark", "light": "Light"}, desk.settings.theme, across=True
        )
        following = "follow" if settings.follow_clipboard else "ignore"
        self.clipboard = Options("A code copied in the CAD", _CLIPBOARD, following, across=True)
        self.backup_folder = field("Second folder for backups", "Optional: on another disk")
        self.backup_folder.setMaxLength(_LONGEST_PATH)
        self.backup_folder.setText(settings.backup_folder)
        self.about = Label(_APPROVED_ONLY if settings.approved_only else _WELCOME, "hint")
        self._refusals = "\n".join(refusals[:3])
        self.error = Label(self._refusals, "error")
        self.facts: dict[str, Options] = {}
        self._questions: list[Fact] = []
        self._fact_box = QWidget()

        left, self._right = QVBoxLayout(), QVBoxLayout()
        for widget in (
            Label("DESK NAME", "caption"),
            self.name,
            Label("POLICY", "caption"),
            self.policy,
        ):
            left.addWidget(widget)
        left.addWidget(Label("THEME", "caption"))
        left.addWidget(self.theme)
        left.addStretch()
        self._right.addWidget(Label("THIS STATION", "caption"))
        self._right.addWidget(self.about)
        self._right.addWidget(self._fact_box)
        self._right.addStretch()
        if not first_run:
            self._right.addWidget(Label("A CODE COPIED IN THE CAD", "caption"))
            self._right.addWidget(self.clipboard)
            self._right.addWidget(Label("SECOND FOLDER FOR AUTOMATIC BACKUPS", "caption"))
            self._right.addWidget(self.backup_folder)
        self._sides = QHBoxLayout()
        self._sides.addLayout(left, 2)
        self._sides.addLayout(self._right, 3)
        self._save = button(
            "Start   Enter" if first_run else "Save   Enter", self._confirm, "primary"
        )
        foot = QHBoxLayout()
        if not (from_training or first_run):
            places = button("Save, then Places…", self._save_and_open_places)
            foot.addWidget(places, 0, Qt.AlignmentFlag.AlignBottom)
        foot.addWidget(self.error, 1)
        foot.addWidget(self._save, 0, Qt.AlignmentFlag.AlignBottom)
        if not first_run:
            foot.addWidget(
                button("Cancel   Esc", self.canceled.emit), 0, Qt.AlignmentFlag.AlignBottom
            )
        self._column = QVBoxLayout(self)
        title = "Settings of the LIVE desk, not of training" if from_training else "Settings"
        self._column.addWidget(Label("Set up this desk" if first_run else title, "title"))
        self._column.addLayout(self._sides, 1)
        self._column.addLayout(foot)
        self._spaced = (self._column, left, self._right, foot)
        self.setFocusProxy(self.name)
        self.policy.chosen.connect(self._clear_error)
        self.policy.chosen.connect(self._show_facts)
        self.name.textEdited.connect(self._clear_error)
        self.backup_folder.textEdited.connect(self._clear_error)
        if in_force:
            self._show_facts()

    def rescale(self, appearance: Appearance) -> None:
        self._column.setContentsMargins(
            appearance.px(32), appearance.px(22), appearance.px(32), appearance.px(22)
        )
        self._sides.setSpacing(appearance.px(20 if appearance.narrow else 40))
        stack_if_narrow(self._sides, appearance)
        for layout in self._spaced:
            layout.setSpacing(appearance.px(10))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self._confirm()
        else:
            super().keyPressEvent(event)

    def _clear_error(self) -> None:
        """Drop the last complaint, which this change may have answered. Enter checks again."""
        self.error.setText(self._refusals)

    def _show_facts(self) -> None:
        """Show the chosen policy's dates, approval and questions about the station."""
        try:
            book, _ = self._desk.policy.assemble(self.policy.value or "")
        except ConsoleError as error:
            self.error.setText(str(error))
            return
        policy = book.policy
        marks = [*standing.dates(policy, self._desk.now().date()), standing.approval(policy)]
        self.about.setText(f"{policy.title or policy.name}: {'; '.join(marks)}.")
        known = self._desk.policy.facts | {name: group.value for name, group in self.facts.items()}
        self.facts = {}
        box = QWidget()
        column = QVBoxLayout(box)
        column.setContentsMargins(0, 0, 0, 0)
        self._questions = [fact for fact in book.facts.values() if fact.for_station]
        for fact in self._questions:
            self.facts[fact.name] = options = _fact_options(fact, known.get(fact.name))
            options.chosen.connect(self._clear_error)
            column.addSpacing(self._right.spacing())
            column.addWidget(Label(fact.question))
            if fact.hint:
                column.addWidget(Label(fact.hint, "hint"))
            column.addWidget(options)
        self._right.replaceWidget(self._fact_box, box)
        self._fact_box.hide()
        self._fact_box.deleteLater()
        self._fact_box = box
        before = self.theme.findChildren(QRadioButton)[-1]
        following: list[QWidget] = [*box.findChildren(QRadioButton)]
        if self.backup_folder.parent():
            following += [*self.clipboard.findChildren(QRadioButton), self.backup_folder]
        for first, second in pairwise([before, *following]):
            QWidget.setTabOrder(first, second)

    def _save_and_open_places(self) -> None:
        if self._confirm():
            self.places_wanted.emit()

    def _confirm(self) -> bool:
        """Save the settings, and return whether they could be saved."""
        try:
            if self.policy.value is None:
                raise ConsoleError("Choose the policy that your center follows.")
            for fact in self._questions:
                if self.facts[fact.name].value is None:
                    raise ConsoleError(f"Answer this first: {fact.question}")
            self._desk.configure(
                policy=self.policy.value,
                facts={name: group.value for name, group in self.facts.items() if group.value},
                name=self.name.text(),
                theme="light" if self.theme.value == "light" else "dark",
                backup_folder=self.backup_folder.text(),
                follow_clipboard=self.clipboard.value == "follow",
            )
        except ConsoleError as error:
            self.error.setText(str(error))
            return False
        self.saved.emit()
        return True


def _policy_label(key: str, bundle: Bundle) -> str:
    named = bundle.id.replace("-", " ") in bundle.name.lower()
    return bundle.name if named and key == bundle.id else f"{bundle.name} ({bundle.id})"


def _fact_options(fact: Fact, value: str | None) -> Options:
    options = dict(fact.values)
    if fact.for_call and not fact.default:
        options[_UNSET] = "Ask on each call"
        value = value or _UNSET
    return Options(fact.question, options, fact.default if value is None else value, across=True)
