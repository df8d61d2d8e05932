"""The Approve step: reading a bundle's warnings, signing it, and making a key to sign with."""

from functools import partial
from pathlib import Path

from PySide6.QtCore import QPoint, Signal
from PySide6.QtGui import QHideEvent
from PySide6.QtWidgets import QApplication, QCheckBox, QLineEdit, QWidget

from console.core.errors import ConsoleError
from console.core.wording import counted
from console.desk.policies import approving
from console.desk.policies.catalog import signed_draft
from console.desk.policies.context import PolicyContext
from console.desk.policies.signing import Signing
from console.disk import write_file
from console.policy.answer_review import AnswerReview
from console.policy.keys import SECRET_SUFFIX, SHORTEST_PASSPHRASE, PublicKey, read_secret
from console.ui.kit.background_task import BackgroundTask
from console.ui.kit.choices import Dropdown
from console.ui.kit.forms import Label, field
from console.ui.kit.rows import ListRow, Rows
from console.ui.policies.step import Step

_SIGNING = (
    "Your medical director signs these exact rules, amendments included. "
    "Any later change voids the approval."
)
_NOTHING_FOUND = "Every rule sends a unit, and no Echo or Delta falls below a lower level."
_MAKING = "Each approver does this once. A forgotten passphrase cannot be recovered."


class _CheckBar(QCheckBox):
    """A check box that takes a click or a touch anywhere on its bar."""

    def hitButton(self, pos: QPoint) -> bool:
        return self.rect().contains(pos)


class ApproveStep(Step):
    """Shows the warnings beside either the signing form or the form for a new key."""

    signed = Signal(str, str)  # a sentence that says so, and the signed file
    least_height = 380

    def __init__(self, context: PolicyContext) -> None:
        super().__init__("Approve", context)
        self._browsed_keys: dict[Path, PublicKey] = {}
        self._signing: Signing | None = None
        # Its own task, so that a new review never drops a signature or a key that is being made.
        self._reviewing = BackgroundTask(self, self._review_failed)
        self.verdict, self._note = Label(role="verdict"), Label(role="hint")
        self.findings = Rows("To read before signing", {"Kind": 18, "Finding": 82})
        self.acknowledgment = _CheckBar()
        self.acknowledgment.setAccessibleName("I have read the warnings")
        self.key = Dropdown("Approver's key", {})
        self.passphrase = _password_field("Passphrase")
        self.name = field("Approver's name", "As the screen should show it")
        self.fresh = _password_field("New passphrase", f"At least {SHORTEST_PASSPHRASE} characters")
        self.again = _password_field("The same again")
        browse = self.button("On a stick…", self._browse)
        self._sign = self.button("Sign", self._start_signing, self.passphrase, role="primary")
        make = self.button("Make the key and trust it here", self._make_key, self.again)
        self._signing_form, self._key_form = QWidget(), QWidget()
        self._new_key = self.button("New key…", partial(self._show_form, making=True))
        self._back = self.button("Back", partial(self._show_form, making=False))
        self._signing_form.setLayout(
            self.column(
                Label("Sign it", "verdict"),
                Label(_SIGNING, "hint"),
                self.captioned(self.key),
                self.captioned(self.passphrase),
                self.row(self._sign, None),
                gap=10,
            )
        )
        self._key_form.setLayout(
            self.column(
                Label("Make a key to sign with", "verdict"),
                Label(_MAKING, "hint"),
                *map(self.captioned, (self.name, self.fresh, self.again)),
                self.row(make, None),
            )
        )
        other_keys = self.row(browse, self._new_key, self._back, None)
        forms = self.column(self._signing_form, self._key_form, None, other_keys)
        review = self.column(self.verdict, (self.findings, 1), self._note, self.acknowledgment)
        self.setLayout(self.row((review, 5), (forms, 3), gap=24))
        self._show_form(making=True)
        self.name.returnPressed.connect(self.fresh.setFocus)
        self.fresh.returnPressed.connect(self.again.setFocus)
        self.acknowledgment.toggled.connect(self._acknowledge)

    def fill(self) -> None:
        self._offer_keys(self.key.value)
        name, bundle, signing = self.entry.name, self.bundle, self._signing
        if signing and signing.review and signing.is_for(name, bundle):
            return
        self._signing = signing = Signing(name, bundle)
        self._note.say(approving.extra_columns_note(bundle, signing=True))
        self.verdict.setText("Looking for warnings…")
        self.findings.fill([])
        self.acknowledgment.setChecked(False)
        self.acknowledgment.hide()
        self._reviewing.run(
            partial(signing.read_review, self.background_store()), self._show_review
        )

    def escape(self) -> None:
        for box in (self.passphrase, self.fresh, self.again):
            box.setText("")  # unlike clear(), this cannot be undone

    def hideEvent(self, event: QHideEvent) -> None:
        self.escape()
        # Whoever comes back to this step may be someone else.
        self.acknowledgment.setChecked(False)

    def _show_review(self, review: AnswerReview) -> None:
        assert self._signing
        self._signing.review = review
        count = len(review.warnings)
        warnings = counted(count, "warning")
        self.verdict.setText(f"{warnings} to read before signing" if count else "No warnings")
        self.findings.fill(
            [ListRow(("Warning", warning), "change") for warning in review.warnings]
            + [ListRow(notice, "muted") for notice in review.notices]
            or [ListRow(("None", _NOTHING_FOUND), "good")]
        )
        self.acknowledgment.setText(f"I have read {f'all {warnings}' if count > 1 else 'it'}")
        self.acknowledgment.setVisible(bool(count))

    def _review_failed(self, reason: str) -> None:
        self.verdict.setText("It cannot be signed as it stands")
        self.findings.fill([ListRow(("Error", reason), "bad")])

    def _acknowledge(self, checked: bool) -> None:
        if self._signing:
            self._signing.acknowledge(read=checked)
        if checked:
            self.said.emit("")
            self.first.setFocus()

    def _show_form(self, *, making: bool) -> None:
        had_focus = self.isAncestorOf(QApplication.focusWidget() or self.window())
        self._key_form.setVisible(making)
        self._signing_form.setVisible(not making)
        self._new_key.setVisible(not making)
        self._back.setVisible(making and bool(self.key.value))
        self.first = self.name if making else self.passphrase
        if had_focus:
            self.first.setFocus()

    def _offer_keys(self, chosen: str) -> None:
        before = self.key.value
        keys = approving.secret_keys(self.context.home.keys) | self._browsed_keys
        offered = {str(file): f"{key.name} ({key.fingerprint[:9]}…)" for file, key in keys.items()}
        self.key.offer(offered, chosen)
        if self.key.value != before:
            self._show_form(making=not keys)

    def _browse(self) -> None:
        self.ask_file(
            "Choose the approver's key", f"Secret keys (*{SECRET_SUFFIX})", self._use_key_file
        )

    def _use_key_file(self, file: Path) -> None:
        self._browsed_keys[file] = read_secret(file).public
        self._offer_keys(str(file))
        self._show_form(making=False)
        self.passphrase.setFocus()

    def _make_key(self) -> None:
        if self.task.busy:
            return
        if self.fresh.text() != self.again.text():
            self.escape()
            self.fresh.setFocus()
            raise ConsoleError("The two passphrases differ. No key was made.")
        given = (self.name.text(), self.fresh.text(), self.context.home.keys)
        self.said.emit("Making the key…")
        self.task.run(partial(approving.create_key, *given), self._trust_new_key)

    def _trust_new_key(self, files: tuple[Path, Path]) -> None:
        key = approving.key_in(files[1])
        self.escape()
        self.name.clear()
        self._offer_keys(str(files[0]))
        self.passphrase.setFocus()
        approving.trust(self.context, key)
        self.done.emit(f"This desk trusts {key.name}'s new key. Keep a copy of {files[0]}.", "")

    def _start_signing(self) -> None:
        if self.task.busy or self._signing is None:
            return
        if self._signing.needs_acknowledgment:
            self.acknowledgment.setFocus()
        sign = self._signing.signer(
            self.background_store(), Path(self.key.value), self.passphrase.text()
        )
        file, name = signed_draft(self.context.home, self.bundle), self.bundle.name
        self.escape()

        def save(content: bytes) -> None:
            write_file(file, content)
            words = f"{name} is signed. No answer changes until it is installed."
            self.signed.emit(words, str(file))

        self.said.emit("Signing…")
        self.task.run(sign, save)


def _password_field(name: str, hint: str = "") -> QLineEdit:
    box = field(name, hint)
    box.setEchoMode(QLineEdit.EchoMode.Password)
    return box
