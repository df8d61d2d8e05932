"""The Check step: what is wrong with a bundle, and what it answers for a code."""

from functools import partial

from console.core.errors import ConsoleError
from console.core.rulebook import Rulebook
from console.desk.policies.context import PolicyContext
from console.desk.policies.previews import as_installed
from console.policy.assemble import trial_book
from console.policy.check import CheckReport, check_bundle
from console.policy.problems import BundleError, Problem
from console.reports.printed_answers import answer_lines
from console.ui.kit.forms import Label, field
from console.ui.kit.page_view import Appearance
from console.ui.kit.rows import ListRow, Rows
from console.ui.policies.step import Step

_NOTHING_FOUND = "No warning, no idle rule, no gap, and no date that has passed."
_MOST_LINES = 8


class CheckStep(Step):
    """Lists a bundle's errors, warnings and gaps, above a box for trying a code."""

    needs_bundle = False

    def __init__(self, context: PolicyContext) -> None:
        super().__init__("Check", context)
        self._book: Rulebook | None = None
        self.verdict = Label(role="verdict")
        self.findings = Rows("Findings", {"Kind": 15, "Finding": 85})
        self.code, self.answer = field("Try a code", "Try a code"), Label(role="item")
        self.code.setMaxLength(40)
        trial = self.row((self.code, 1), (self.answer, 5))
        self.setLayout(self.column(self.verdict, (self.findings, 1), trial))
        self.code.textChanged.connect(lambda: self.attempt(self._try_code))
        self.first = self.code

    def rescale(self, appearance: Appearance) -> None:
        super().rescale(appearance)
        self.code.setMinimumWidth(appearance.px(124))

    def fill(self) -> None:
        context, entry, self._book = self.context, self.entry, None
        self.task.drop()
        self.findings.fill([])
        self._try_code()
        if entry.error:
            whole = "It is refused whole, and answers no call."
            self.verdict.setText("Its amendments are not in force." if entry.bundle else whole)
            self.findings.fill(_errors(entry.error))
            return
        self.verdict.setText("Checking…")
        work = partial(
            check_bundle, self.background_store(), entry.name, context.bundle_store.today()
        )
        self.task.run(work, self._show_report)
        bundle = as_installed(context, entry.name)
        self._book = trial_book(context.bundle_store, bundle, context.settings_store.current.policy)
        self._try_code()

    def _show_report(self, report: CheckReport) -> None:
        self.verdict.setText(f"{report.verdict} {report.summary}")
        rows = [ListRow(("Error", _without_folder(error)), "bad") for error in report.errors]
        rows += [ListRow(("Warning", text), "change") for text in (*report.warnings, *report.dead)]
        rows += [ListRow(notice, "muted") for notice in report.notices]
        rows += [ListRow(("Gap", gap), "muted") for gap in report.gaps]
        self.findings.fill(rows or [ListRow(("None", _NOTHING_FOUND), "good")])

    def _try_code(self) -> None:
        book = self._book
        code = book.read(self.code.text().strip()) if book else None
        if book is None or code is None or not (code.level or code.local):
            self.answer.setText("Type one such as 17b1, to see its answer here." if book else "")
            return
        lines = answer_lines(code, book, self.bundle.tables, self.context.policy.facts)
        if len(lines) > _MOST_LINES:
            lines[_MOST_LINES:] = ["…"]
        self.answer.setText("\n".join(lines))


def _errors(error: ConsoleError) -> list[ListRow]:
    causes = (
        map(_without_folder, error.problems) if isinstance(error, BundleError) else [str(error)]
    )
    return [ListRow(("Error", cause), "bad") for cause in causes]


def _without_folder(problem: Problem) -> str:
    return str(problem).removeprefix(str(problem.file.parent))[1:]
