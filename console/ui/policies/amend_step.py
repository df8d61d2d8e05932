"""A bundle's local amendments: list, add, edit and withdraw them."""

from PySide6.QtWidgets import QWidget

from console.core.errors import ConsoleError
from console.desk.desk import Desk
from console.desk.policies import amending, previews
from console.policy.amendments import Amendment, amendment_words
from console.ui.kit.forms import Label, field
from console.ui.kit.page_view import Appearance
from console.ui.kit.rows import ListRow, Rows
from console.ui.policies.amend_form import AmendForm
from console.ui.policies.step import Step

_ABOUT = (
    "An amendment lays a local rule over this bundle, and wins wherever its codes reach. "
    "The answer names it as its source. It outlasts the next version."
)
_NOT_HELD = "A draft or a file is not amended. Mend its spreadsheet, or install it first."


class AmendStep(Step):
    def __init__(self, desk: Desk) -> None:
        super().__init__("Amend", desk)
        self._held: list[Amendment] = []
        self._edited: Amendment | None = None
        self._form_for = ""
        self.about = Label(role="hint")
        self.rows = Rows("Amendments", {"Codes": 22, "Response": 46, "By": 32})
        self.form, self.effect = AmendForm(), Label(role="caution")
        self.by = field("Authorized by", "Such as your medical director")
        self._add = self.button("Add an amendment", lambda: self._open(None), role="primary")
        self._edit = self.button("Edit", lambda: self._open(self._chosen()))
        self._withdraw = self.button("Withdraw", self._withdraw_chosen)
        self._save = self.button("Save the amendment", self._save_form, self.by, role="primary")
        self._cancel = self.button("Cancel", self.escape)
        self._dispatch = QWidget()
        buttons = (self._add, self._edit, self._withdraw, self._save, self._cancel)
        foot = self.row((self.captioned(self.by), 1), *buttons)
        parts = (self.about, (self.rows, 1), self.form, (self._dispatch, 1), self.effect)
        self.setLayout(self.column(*parts, foot))
        self.first = self.rows
        self.form.edited.connect(self._preview)
        self.rows.picked.connect(self._show)

    def rescale(self, look: Appearance) -> None:
        super().rescale(look)
        self.form.rescale(look)

    def fill(self) -> None:
        if self._form_for != self.entry.name:
            self._form_for = ""
        self._held = amending.current(self.desk.policy_context, self.entry.name)
        self.rows.fill([ListRow(amendment_words(each, self.bundle)) for each in self._held])
        self._show()

    def escape(self) -> None:
        if self._form_for:
            self._form_for = ""
            self.task.drop()
            self.said.emit("")
            self._show()
            self._add.setFocus()

    def _show(self) -> None:
        editing, held = bool(self._form_for), self.desk.bundle_store.holds(self.entry.name)
        self.about.setText(_ABOUT if held else _NOT_HELD)
        for part in (self.form, self._dispatch, self.effect, self._save, self._cancel):
            part.setVisible(editing)
        for part in (self.about, self.rows, self._add, self._edit, self._withdraw):
            part.setVisible(not editing)
        self._save.setEnabled(editing)
        for part in (self.by, self._add):
            part.setEnabled(held)
        for part in (self._edit, self._withdraw):
            part.setEnabled(held and bool(self._held))
        self.first = self.form.codes if editing else self._add if held else self.rows

    def _chosen(self) -> Amendment:
        if self.rows.chosen is None and len(self._held) != 1:
            raise ConsoleError("Choose an amendment in the list first.")
        return self._held[self.rows.chosen or 0]

    def _open(self, amendment: Amendment | None) -> None:
        self._edited, self._form_for = amendment, self.entry.name
        self.form.start(self.bundle, amendment)
        self.said.emit("")
        self._show()
        self._preview()
        self.first.setFocus()

    def _wanted(self, by: str) -> list[Amendment]:
        form, name = self.form, self.entry.name
        if row := form.unlit:
            raise ConsoleError(f"Choose the lights for: {row.sent.currentText()}.")
        made = amending.draft_amendment(
            self.desk.policy_context, name, by, form.codes.text(), form.terms
        )
        held = amending.current(self.desk.policy_context, name)
        return [*(each for each in held if each != self._edited), made]

    def _preview(self) -> None:
        self.task.drop()
        try:
            pair = previews.amending(
                self.desk.policy_context, self.entry.name, self._wanted("Preview")
            )
        except ConsoleError as error:
            self.effect.setText(str(error))
        else:
            self.effect.setText("Working out its effect…")
            self.task.run(pair.summary, self.effect.setText)

    def _save_form(self) -> None:
        self._commit(self._wanted(self.by.text()))

    def _withdraw_chosen(self) -> None:
        chosen, held = self._chosen(), amending.current(self.desk.policy_context, self.entry.name)
        self._commit([each for each in held if each != chosen])

    def _commit(self, wanted: list[Amendment]) -> None:
        words = amending.set_amendments(
            self.desk.policy_context, self.entry.name, wanted, self.by.text()
        )
        self.escape()
        # Each change is authorized anew, so a stray click withdraws nothing.
        self.by.clear()
        self.done.emit(words, self.entry.name)
