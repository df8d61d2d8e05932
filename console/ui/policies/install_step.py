"""The Install step: putting a bundle in force, and rolling the last install back."""

from console.core import standing
from console.desk.policies import install_advice, installs
from console.desk.policies.context import PolicyContext
from console.ui.kit.forms import Label, field
from console.ui.kit.rows import ListRow, Rows
from console.ui.policies.step import Step


class InstallStep(Step):
    """Shows what installing would do, above the history of installs."""

    needs_bundle = False

    def __init__(self, context: PolicyContext) -> None:
        super().__init__("Install", context)
        self.effect, self.caution = Label(), Label(role="caution")
        self.by, self.day = field("Your name"), field("Takes effect (optional)", "YYYY-MM-DD")
        self._install = self.button(
            "Install it", self._install_bundle, self.by, self.day, role="primary"
        )
        self._undo = self.button("Roll back", self._roll_back)
        self._last = Label(role="hint")
        columns = {"Installed": 17, "Bundle": 39, "By": 22, "Standing": 22}
        self.history = Rows("Installs", columns)
        form = self.row((self.captioned(self.by), 2), (self.captioned(self.day), 1), self._install)
        foot = self.row((self._last, 1), self._undo)
        self.setLayout(self.column(self.effect, self.caution, form, (self.history, 1), foot))
        self.first = self.by

    def fill(self) -> None:
        context, entry = self.context, self.entry
        self._install.setEnabled(entry.installable)
        self.effect.setText(install_advice.install_effect(context, entry))
        self.caution.say(" ".join(install_advice.install_cautions(context, entry)))
        self._undo.setEnabled(False)
        self.history.fill([ListRow(words) for _, words in installs.history(context)])
        if done := context.bundle_store.install_history().standing():
            self._undo.setEnabled(True)
            self._last.setText(f"Give your name above to undo the last install: {done[-1].title}.")
        else:
            self._last.setText("There is no install to roll back.")

    def _install_bundle(self) -> None:
        day = standing.read_day(self.day.text()) if self.day.text().strip() else None
        receipt = installs.install(self.context, self.entry.name, self.by.text(), day)
        waits = not receipt.install.due(self.context.bundle_store.today())
        folder = self.context.bundle_store.version_folder(receipt.install)
        unset = install_advice.facts_to_set(self.bundle, self.context.policy.facts)
        advice = f" Under Settings, set: {', '.join(unset)}." if unset else ""
        self._finish(receipt.words + advice, str(folder) if waits else receipt.install.id)

    def _roll_back(self) -> None:
        self._finish(installs.roll_back(self.context, self.by.text()).words, "")

    def _finish(self, words: str, shown: str) -> None:
        # The name must be typed each time, so a double click rolls back only one.
        self.by.clear()
        self.day.clear()
        self.done.emit(words, shown)
