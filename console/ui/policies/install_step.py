"""Putting a bundle in force, and undoing that."""

from console.core import standing
from console.desk.desk import Desk
from console.desk.policies import installs, previews
from console.ui.kit.forms import Label, field
from console.ui.kit.rows import ListRow, Rows
from console.ui.policies.step import Step


class InstallStep(Step):
    needs_bundle = False

    def __init__(self, desk: Desk) -> None:
        super().__init__("Install", desk)
        self.outlook, self.caution = Label(), Label(role="caution")
        self.by, self.day = field("Your name"), field("Takes effect (optional)", "YYYY-MM-DD")
        self._install = self.button("Install it", self._put, self.by, self.day, role="primary")
        self._undo = self.button("Roll back", self._roll_back)
        self._last = Label(role="hint")
        columns = {"Installed": 17, "Bundle": 39, "By": 22, "Standing": 22}
        self.history = Rows("Installs", columns)
        form = self.row((self.captioned(self.by), 2), (self.captioned(self.day), 1), self._install)
        foot = self.row((self._last, 1), self._undo)
        self.setLayout(self.column(self.outlook, self.caution, form, (self.history, 1), foot))
        self.first = self.by

    def fill(self) -> None:
        desk, entry = self.desk, self.entry
        self._install.setEnabled(entry.bundle is not None and entry.place not in ("force", "due"))
        self.outlook.setText(self._outlook())
        self.caution.say(self._caution() if self._install.isEnabled() else "")
        self._undo.setEnabled(False)
        self.history.fill([ListRow(words) for _, words in installs.history(desk.policy_context)])
        if done := desk.bundle_store.install_history().standing():
            self._undo.setEnabled(True)
            self._last.setText(f"Give your name above to undo the last install: {done[-1].title}.")
        else:
            self._last.setText("There is no install to roll back.")

    def _outlook(self) -> str:
        bundle, book = self.entry.bundle, self.desk.policy.book
        if bundle is None:
            return "A bundle that is refused cannot be installed. Check says why."
        if self.entry.place == "force":
            return "This is in force. To change it, import a spreadsheet or open a policy file."
        now = book and (book.crisis if bundle.kind == "crisis" else book.policy)
        day = self.entry.due or bundle.effective
        start = f"On {day}" if day and day > self.desk.bundle_store.today() else "Once installed"
        instead = f" in place of {now.name}, version {now.version}," if now else ""
        return f"{start}, it answers{instead} from the next call."

    def _caution(self) -> str:
        signed, lines = self.bundle.approval, []
        if signed is None:
            lines.append("Nobody has signed it. The screen will say so, and it stays at this desk.")
        elif signed.verdict == "untrusted":
            lines.append("This desk does not trust the key that signed it. See Trust.")
        elif signed.verdict == "void":
            lines.append("It was changed after it was signed.")
        if previews.as_installed(self.desk.policy_context, self.entry.name).amended_here:
            lines.append("This desk's amendments will lie over it, unsigned, until withdrawn.")
        if count := len(self.bundle.column_warnings):
            lines.append(self.bundle.column_warnings[0])
            lines += ["Check lists more such columns."] if count > 1 else []
        return " ".join(lines)

    def _put(self) -> None:
        day = standing.read_day(self.day.text()) if self.day.text().strip() else None
        receipt = installs.install(self.desk.policy_context, self.entry.name, self.by.text(), day)
        waits = not receipt.install.due(self.desk.bundle_store.today())
        folder = self.desk.bundle_store.version_folder(receipt.install)
        unset = [
            fact.label
            for name, fact in self.bundle.facts.items()
            if not (fact.for_call or fact.default or name in self.desk.policy.facts)
        ]
        advice = f" Under Settings, set: {', '.join(unset)}." if unset else ""
        self._finish(receipt.words + advice, str(folder) if waits else receipt.install.id)

    def _roll_back(self) -> None:
        self._finish(installs.roll_back(self.desk.policy_context, self.by.text()).words, "")

    def _finish(self, words: str, shown: str) -> None:
        # Each is authorized anew, so a double click rolls back only one.
        self.by.clear()
        self.day.clear()
        self.done.emit(words, shown)
