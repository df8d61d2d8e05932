"""The Print step: saving a bundle as a PDF, a policy file or a spreadsheet."""

from collections.abc import Callable
from datetime import date
from functools import partial
from pathlib import Path

from PySide6.QtCore import QUrl
from PySide6.QtGui import QDesktopServices

from console.core.errors import ConsoleError
from console.core.facts import Facts
from console.core.rulebook import Rulebook
from console.desk.policies import approving, previews
from console.desk.policies.context import PolicyContext
from console.policy.policy_file import SUFFIX
from console.reports.crisis_sheet import crisis_sheet
from console.reports.flip_book import flip_book
from console.reports.policy_sheet import export
from console.reports.saving import save
from console.ui.kit.forms import Label
from console.ui.kit.page_view import Appearance
from console.ui.policies.step import Step

Printer = Callable[[Rulebook, Facts, date], bytes]


class PrintStep(Step):
    """Offers a button for each kind of file, and then one to open what was saved."""

    def __init__(self, context: PolicyContext) -> None:
        super().__init__("Print", context)
        self._written = Path()
        offers: dict[str, tuple[str, Callable[[], None]]] = {
            "Flip book…": (
                "A PDF for when the computer is down: a card a page, in every mode, with the gaps.",
                partial(self._print, flip_book, "flip-book"),
            ),
            "Crisis sheet…": (
                "A PDF for the wall: what Levels 1 to 3 send, on one page.",
                partial(self._print, crisis_sheet, "crisis-sheet"),
            ),
            "Policy file…": (
                "One file for a USB stick, with any approval, to open and install at another desk.",
                self._pack,
            ),
            "Spreadsheet…": (
                "The bundle as a workbook, to edit and import again.",
                self._export,
            ),
        }
        self._buttons = buttons = [
            self.button(name, action) for name, (_, action) in offers.items()
        ]
        rows = (
            self.row((made, 1), (Label(words), 4), gap=16)
            for made, (words, _) in zip(buttons, offers.values(), strict=True)
        )
        self._open = self.button("Open it", self._open_written, role="primary")
        self.setLayout(self.column(*rows, None, self.row(self._open, None), gap=14))
        self._open.hide()
        self.first = buttons[0]

    def rescale(self, appearance: Appearance) -> None:
        super().rescale(appearance)
        for each in self._buttons:
            each.setMinimumWidth(appearance.px(150))

    def _print(self, make: Printer, what: str) -> None:
        book = previews.book_to_print(self.context, self.entry.name)
        work = partial(
            make, book, dict(self.context.policy.facts), self.context.bundle_store.today()
        )
        self._ask_where(
            f"{self.bundle.id}-{what}.pdf", "PDF (*.pdf)", lambda file: save(file, work())
        )

    def _pack(self) -> None:
        work = partial(approving.packed, self.background_store(), self.entry.name, self.bundle)
        kinds = f"Policy files (*{SUFFIX})"
        self._ask_where(approving.pack_name(self.bundle), kinds, lambda file: save(file, work()))

    def _export(self) -> None:
        write = partial(export, self.background_store(), self.entry.name)
        self._ask_where(f"{self.bundle.id}.xlsx", "Spreadsheets (*.xlsx *.csv)", write)

    def _ask_where(self, name: str, kinds: str, write: Callable[[Path], str | None]) -> None:
        def start(file: Path) -> None:
            if self.task.busy:
                raise ConsoleError("The last file is still being made. Try again when it is done.")
            self._open.hide()
            self.said.emit(f"Making {file.name}…")
            self.task.run(partial(write, file), partial(self._show_saved, file))

        self.ask_file(f"Save {name}", kinds, start, name)

    def _show_saved(self, file: Path, caution: str | None) -> None:
        self._written = file
        self._open.setVisible(file.suffix != SUFFIX)
        self.said.emit(f"Wrote {file}. {caution or ''}")

    def _open_written(self) -> None:
        if not QDesktopServices.openUrl(QUrl.fromLocalFile(self._written)):
            self.refused.emit(f"No program here opens {self._written}.")
