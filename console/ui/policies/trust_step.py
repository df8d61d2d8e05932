"""Whose approvals this desk takes, and whether it takes anything else."""

from pathlib import Path

from console.core.errors import ConsoleError
from console.desk.desk import Desk
from console.desk.policies import approving
from console.policy.keys import PUBLIC_SUFFIX, PublicKey
from console.policy.policy_file import SUFFIX
from console.ui.kit.forms import Label, button_text
from console.ui.kit.rows import ListRow, Rows
from console.ui.policies.step import Step

_KINDS = f"Public keys and signed policy files (*{PUBLIC_SUFFIX} *{SUFFIX})"


class TrustStep(Step):
    needs_bundle = False

    def __init__(self, desk: Desk) -> None:
        super().__init__("Trust", desk)
        self._keys: list[PublicKey] = []
        self._offered: PublicKey | None = None
        self.offer, self.rule = Label(role="caution"), Label()
        self.rows = Rows("Trusted keys", {"Trusted approver": 36, "Fingerprint": 38, "Set": 26})
        self._accept = self.button("It matches: trust this key", self._trust, role="primary")
        self._browse = self.button("Add a key…", self._ask_for_key)
        self._remove = self.button("Stop trusting", self._distrust)
        self._insist = self.button("Refuse unapproved", self._turn)
        self.first = self._browse
        self.setLayout(
            self.column(
                self.row((self.offer, 1), self._accept),
                (self.rows, 1),
                self.row(self._browse, self._remove, None),
                self.row((self.rule, 1), self._insist),
                gap=10,
            )
        )

    def fill(self) -> None:
        bundle_store, bundle = self.desk.bundle_store, self.entry.bundle
        keys = bundle_store.keys()
        self._keys = list(keys.values())
        places = (
            "at this desk" if x.parent == bundle_store.trusted else "for the machine" for x in keys
        )
        self.rows.fill([ListRow((k.name, k.fingerprint, next(places))) for k in self._keys])
        self._remove.setEnabled(bool(keys))
        strict = self.desk.settings_store.latest().approved_only
        taken = "only what a trusted key has approved" if strict else "unapproved policies too"
        self.rule.setText(f"This desk takes {taken}.")
        words = "Allow unapproved" if strict else "Refuse unapproved"
        self._insist.setText(button_text(words))
        self._insist.setAccessibleName(words)
        self._show_offer(None)
        if bundle and bundle.approval and bundle.approval.verdict == "untrusted":
            self._show_offer(approving.signer_of(bundle_store.locate(self.entry.name)))

    def _show_offer(self, key: PublicKey | None) -> None:
        self._offered = key
        for part in (self.offer, self._accept):
            part.setVisible(key is not None)
        if key:
            self.offer.setText(
                f"Anyone can make a key in any name. Ask {key.name} to read you the fingerprint, "
                f"which should be {key.fingerprint}."
            )

    def _ask_for_key(self) -> None:
        self.ask_file("Choose an approver's key", _KINDS, self._read_key)

    def _read_key(self, file: Path) -> None:
        self._show_offer(approving.key_in(file))

    def _trust(self) -> None:
        assert self._offered
        approving.trust(self.desk.policy_context, self._offered)
        self.done.emit(f"This desk trusts {self._offered.name}'s key.", "")

    def _distrust(self) -> None:
        if self.rows.chosen is None:
            raise ConsoleError("Choose a key in the list first.")
        key = approving.distrust(self.desk.policy_context, self._keys[self.rows.chosen].fingerprint)
        self.done.emit(f"This desk no longer trusts {key.name}'s key.", "")

    def _turn(self) -> None:
        approving.require_approved(
            self.desk.policy_context, self._insist.accessibleName() == "Refuse unapproved"
        )
        self.done.emit("Saved.", "")
