"""The Amend step: listing, adding, editing and withdrawing a bundle's local amendments."""

from PySide6.QtWidgets import QWidget

from console.core.errors import ConsoleError
from console.desk.policies import amending, previews
from console.desk.policies.context import PolicyContext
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
_NOT_INSTALLED = "A draft or a file is not amended. Fix its spreadsheet, or install it first."


class AmendStep(Step):
    """Shows either the list of amendments or the form for one of them."""

    least_height = 385

    def __init__(self, context: PolicyContext) -> None:
        super().__init__("Amend", context)
        self._amendments: list[Amendment] = []
        self._edited: Amendment | None = None
        self._editing_bundle = ""  # the name of the bundle that the form is open for
        self.about = Label(role="hint")
        self.rows = Rows("Amendments", {"Codes": 22, "Response": 46, "By": 32})
        self.form, self.effect = AmendForm(), Label(role="caution")
        self.by = field("Authorized by", "Such as your medical director")
        self._add = self.button("Add an amendment", lambda: self._open(None), role="primary")
        self._edit = self.button("Edit", lambda: self._open(self._chosen()))
        self._withdraw = self.button("Withdraw", self._withdraw_chosen)
        self._save = self.button("Save the amendment", self._save_form, self.by, role="primary")
        self._cancel = self.button("Cancel", self.escape)
        self._spacer = QWidget()
        buttons = (self._add, self._edit, self._withdraw, self._save, self._cancel)
        foot = self.row((self.captioned(self.by), 1), *buttons)
        parts = (self.about, (self.rows, 1), self.form, (self._spacer, 1), self.effect)
        self.setLayout(self.column(*parts, foot))
        self.first = self.rows
        self.form.edited.connect(self._preview)
        self.rows.picked.connect(self._show)

    def rescale(self, appearance: Appearance) -> None:
        super().rescale(appearance)
        self.form.rescale(appearance)

    def fill(self) -> None:
        if self._editing_bundle != self.entry.name:
            self._editing_bundle = ""
        self._amendments = amending.current_amendments(self.context.bundle_store, self.entry.name)
        self.rows.fill(
            [ListRow(amendment_words(amendment, self.bundle)) for amendment in self._amendments]
        )
        self._show()

    def escape(self) -> None:
        if self._editing_bundle:
            self._editing_bundle = ""
            self.task.drop()
            self.said.emit("")
            self._show()
            self._add.setFocus()

    def _show(self) -> None:
        editing, amendable = (
            bool(self._editing_bundle),
            self.context.bundle_store.holds(self.entry.name),
        )
        self.about.setText(_ABOUT if amendable else _NOT_INSTALLED)
        for part in (self.form, self._spacer, self.effect, self._save, self._cancel):
            part.setVisible(editing)
        for part in (self.about, self.rows, self._add, self._edit, self._withdraw):
            part.setVisible(not editing)
        self._save.setEnabled(editing)
        for part in (self.by, self._add):
            part.setEnabled(amendable)
        for part in (self._edit, self._withdraw):
            part.setEnabled(amendable and bool(self._amendments))
        self.first = self.form.codes if editing else self._add if amendable else self.rows

    def _chosen(self) -> Amendment:
        if self.rows.chosen is None and len(self._amendments) != 1:
            raise ConsoleError("Choose an amendment in the list first.")
        return self._amendments[self.rows.chosen or 0]

    def _open(self, amendment: Amendment | None) -> None:
        self._edited, self._editing_bundle = amendment, self.entry.name
        self.form.start(self.bundle, amendment)
        self.said.emit("")
        self._show()
        self._preview()
        self.first.setFocus()

    def _wanted(self, by: str) -> list[Amendment]:
        """Return the bundle's amendments as they would be once the form is saved."""
        bundle_store, name = self.context.bundle_store, self.entry.name
        drafted = amending.draft_amendment(bundle_store, name, self.form.typed, by)
        return [*amending.current_amendments(bundle_store, name, without=self._edited), drafted]

    def _preview(self) -> None:
        self.task.drop()
        try:
            comparison = previews.amending(self.context, self.entry.name, self._wanted("Preview"))
        except ConsoleError as error:
            self.effect.setText(str(error))
        else:
            self.effect.setText("Working out its effect…")
            self.task.run(comparison.summary, self.effect.setText)

    def _save_form(self) -> None:
        self._commit(self._wanted(self.by.text()))

    def _withdraw_chosen(self) -> None:
        bundle_store, name = self.context.bundle_store, self.entry.name
        self._commit(amending.current_amendments(bundle_store, name, without=self._chosen()))

    def _commit(self, wanted: list[Amendment]) -> None:
        words = amending.set_amendments(self.context, self.entry.name, wanted, self.by.text())
        self.escape()
        # Each change is authorized anew, so a stray click withdraws nothing.
        self.by.clear()
        self.done.emit(words, self.entry.name)
