"""Signing a bundle, and making the key to sign with."""

from functools import partial
from pathlib import Path

from PySide6.QtGui import QHideEvent
from PySide6.QtWidgets import QLineEdit

from console.core.errors import ConsoleError
from console.desk.policies import approving
from console.desk.policies.catalog import signed_draft
from console.desk.station import Station
from console.disk import write_file
from console.policy.keys import SECRET_SUFFIX, SHORTEST_PASSPHRASE, PublicKey, read_secret
from console.ui.kit.choices import Dropdown
from console.ui.kit.forms import Label, field
from console.ui.policies.step import Step

_SIGNING = (
    "Your medical director signs these exact rules, amendments included. "
    "Any later change voids the approval."
)
_MAKING = "Each approver does this once. A forgotten passphrase cannot be recovered."


class ApproveStep(Step):
    def __init__(self, station: Station) -> None:
        super().__init__("Approve", station)
        self._carried: dict[Path, PublicKey] = {}
        self.key = Dropdown("Approver's key", {})
        self.passphrase = _secret("Passphrase")
        self.name = field("Approver's name", "As the screen should show it")
        self.fresh = _secret("New passphrase", f"At least {SHORTEST_PASSPHRASE} characters")
        self.again = _secret("The same again")
        browse = self.button("On a stick…", self._browse)
        self._sign = self.button("Sign", self._start_signing, self.passphrase, role="primary")
        make = self.button("Make the key and trust it here", self._make, self.again)
        signing = self.column(
            Label("Sign it", "verdict"),
            Label(_SIGNING, "hint"),
            self.row((self.captioned(self.key), 1), browse),
            self.captioned(self.passphrase),
            self.row(self._sign, None),
            None,
            gap=10,
        )
        making = self.column(
            Label("No key yet?", "verdict"),
            Label(_MAKING, "hint"),
            *map(self.captioned, (self.name, self.fresh, self.again)),
            self.row(make, None),
            None,
            gap=10,
        )
        self.setLayout(self.row((signing, 1), (making, 1), gap=40))
        self.first = self.name
        self.name.returnPressed.connect(self.fresh.setFocus)
        self.fresh.returnPressed.connect(self.again.setFocus)

    def fill(self) -> None:
        self._offer_keys(self.key.value)

    def escape(self) -> None:
        for box in (self.passphrase, self.fresh, self.again):
            box.setText("")  # unlike clear(), this cannot be undone

    def hideEvent(self, event: QHideEvent) -> None:
        self.escape()

    def _offer_keys(self, chosen: str) -> None:
        keys = approving.secret_keys(self.station.home.keys) | self._carried
        offered = {str(file): f"{key.name} ({key.fingerprint[:9]}…)" for file, key in keys.items()}
        self.key.offer(offered or {"": "None on this desk"}, chosen)
        for part in (self.key, self.passphrase, self._sign):
            part.setEnabled(bool(keys))
        self.first = self.passphrase if keys else self.name

    def _browse(self) -> None:
        self.ask_file("Choose the approver's key", f"Secret keys (*{SECRET_SUFFIX})", self._carry)

    def _carry(self, file: Path) -> None:
        self._carried[file] = read_secret(file).public
        self._offer_keys(str(file))
        self.passphrase.setFocus()

    def _make(self) -> None:
        if self.errand.busy:
            return
        if self.fresh.text() != self.again.text():
            self.escape()
            self.fresh.setFocus()
            raise ConsoleError("The two passphrases differ. No key was made.")
        given = (self.name.text(), self.fresh.text(), self.station.home.keys)
        self.said.emit("Making the key…")
        self.errand.run(partial(approving.create_key, *given), self._made)

    def _made(self, files: tuple[Path, Path]) -> None:
        key = approving.key_in(files[1])
        self.escape()
        self.name.clear()
        self._offer_keys(str(files[0]))
        self.passphrase.setFocus()
        approving.trust(self.station, key)
        self.done.emit(f"This desk trusts {key.name}'s new key. Keep a copy of {files[0]}.", "")

    def _start_signing(self) -> None:
        if self.errand.busy:
            return
        given = (self.entry.name, self.bundle, Path(self.key.value), self.passphrase.text())
        file, name = signed_draft(self.station, self.bundle), self.bundle.name
        self.escape()

        def signed(content: bytes) -> None:
            write_file(file, content)
            self.done.emit(f"{name} is signed. No answer changes until it is installed.", str(file))

        self.said.emit("Signing…")
        self.errand.run(partial(approving.packed, self.own_shelf(), *given), signed)


def _secret(name: str, hint: str = "") -> QLineEdit:
    box = field(name, hint)
    box.setEchoMode(QLineEdit.EchoMode.Password)
    return box
