"""The Trust step: which approvers' keys this desk trusts, and whether it requires approval."""

from pathlib import Path

from console.core.errors import ConsoleError
from console.desk.policies import approving
from console.desk.policies.context import PolicyContext
from console.policy.keys import PUBLIC_SUFFIX, PublicKey
from console.policy.policy_file import SUFFIX
from console.ui.kit.forms import Label, button_text
from console.ui.kit.rows import ListRow, Rows
from console.ui.policies.step import Step

_KINDS = f"Public keys and signed policy files (*{PUBLIC_SUFFIX} *{SUFFIX})"


class TrustStep(Step):
    """Lists the trusted keys, and offers to trust the one that signed the chosen bundle."""

    needs_bundle = False

    def __init__(self, context: PolicyContext) -> None:
        super().__init__("Trust", context)
        self._keys: list[PublicKey] = []
        self._offered: PublicKey | None = None
        self._approved_only = False  # the setting when it was last shown
        self.offer, self.rule = Label(role="caution"), Label()
        self.rows = Rows("Trusted keys", {"Trusted approver": 36, "Fingerprint": 38, "Set": 26})
        self._accept = self.button("It matches: trust this key", self._trust, role="primary")
        self._browse = self.button("Add a key…", self._ask_for_key)
        self._remove = self.button("Stop trusting", self._distrust)
        self._switch = self.button("Refuse unapproved", self._switch_requirement)
        self.first = self._browse
        self.setLayout(
            self.column(
                self.row((self.offer, 1), self._accept),
                (self.rows, 1),
                self.row(self._browse, self._remove, None),
                self.row((self.rule, 1), self._switch),
                gap=10,
            )
        )

    def fill(self) -> None:
        bundle_store, bundle = self.context.bundle_store, self.entry.bundle
        keys = bundle_store.keys()
        self._keys = list(keys.values())
        rows = []
        for file, key in keys.items():
            where = "at this desk" if file.parent == bundle_store.trusted else "for the machine"
            rows.append(ListRow((key.name, key.fingerprint, where)))
        self.rows.fill(rows)
        self._remove.setEnabled(bool(keys))
        self._approved_only = strict = self.context.settings_store.latest().approved_only
        taken = "only what a trusted key has approved" if strict else "unapproved policies too"
        self.rule.setText(f"This desk takes {taken}.")
        words = "Allow unapproved" if strict else "Refuse unapproved"
        self._switch.setText(button_text(words))
        self._switch.setAccessibleName(words)
        self._show_offer(None)
        if bundle:
            self._show_offer(approving.untrusted_signer(bundle_store, self.entry.name, bundle))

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
        approving.trust(self.context, self._offered)
        self.done.emit(f"This desk trusts {self._offered.name}'s key.", "")

    def _distrust(self) -> None:
        if self.rows.chosen is None:
            raise ConsoleError("Choose a key in the list first.")
        key = approving.distrust(self.context, self._keys[self.rows.chosen].fingerprint)
        self.done.emit(f"This desk no longer trusts {key.name}'s key.", "")

    def _switch_requirement(self) -> None:
        approving.require_approved(self.context, not self._approved_only)
        self.done.emit("Saved.", "")
