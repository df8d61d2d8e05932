"""What is wrong with a bundle, and what it answers for a code."""

from functools import partial

from console.core import wording
from console.core.errors import ConsoleError
from console.core.modes import STANDARD, mode_name
from console.core.rulebook import Rulebook
from console.desk.desk import Desk
from console.desk.policies.previews import as_installed
from console.policy.assemble import trial_book
from console.policy.cases import CaseFinder
from console.policy.check import Report, check_bundle
from console.policy.problems import BundleError, Problem
from console.reports.printed_answers import answers, station_facts
from console.ui.kit.forms import Label, field
from console.ui.kit.rows import ListRow, Rows
from console.ui.policies.step import Step


class CheckStep(Step):
    needs_bundle = False

    def __init__(self, desk: Desk) -> None:
        super().__init__("Check", desk)
        self._book: Rulebook | None = None
        self.verdict = Label(role="verdict")
        self.findings = Rows("Findings", {"Kind": 15, "Finding": 85})
        self.code, self.answer = field("Try a code", "Try a code"), Label(role="item")
        self.code.setMaxLength(40)
        trial = self.row((self.code, 1), (self.answer, 5))
        self.setLayout(self.column(self.verdict, (self.findings, 1), trial))
        self.code.textChanged.connect(lambda: self.attempt(self._try))
        self.first = self.code

    def fill(self) -> None:
        desk, entry, self._book = self.desk, self.entry, None
        self.task.drop()
        self.findings.fill([])
        self._try()
        if entry.error:
            whole = "It is refused whole, and answers no call."
            self.verdict.setText("Its amendments are not in force." if entry.bundle else whole)
            self.findings.fill(_errors(entry.error))
            return
        self.verdict.setText("Checking…")
        work = partial(check_bundle, self.own_shelf(), entry.name, desk.bundle_store.today())
        self.task.run(work, self._report)
        bundle = as_installed(desk.policy_context, entry.name)
        self._book = trial_book(desk.bundle_store, bundle, desk.settings.policy)
        self._try()

    def _report(self, report: Report) -> None:
        sound = "Do not install it." if report.errors else "Sound."
        if (count := len(report.warnings) + len(report.dead)) and not report.errors:
            sound = f"{wording.counted(count, 'warning')} to read."
        self.verdict.setText(f"{sound} {report.summary}")
        self.findings.fill(
            [ListRow(("Error", _brief(each)), "bad") for each in report.errors]
            + [ListRow(("Warning", each), "change") for each in (*report.warnings, *report.dead)]
            + [ListRow(notice, "muted") for notice in report.notices]
            + [ListRow(("Gap", each), "muted") for each in report.gaps]
            or [
                ListRow(
                    ("None", "No warning, no idle rule, no gap, and no date that has passed."),
                    "good",
                )
            ]
        )

    def _try(self) -> None:
        book, text = self._book, self.code.text().strip()
        code = book.read(text) if book else None
        if book is None or code is None or not (code.level or code.local):
            self.answer.setText("Type one such as 17b1, to see its answer here." * bool(book))
            return
        facts, survey, lines = station_facts(book, self.desk.policy.facts), CaseFinder(book), []
        for mode in self.bundle.tables:
            found = answers(code, book, mode, facts, survey)
            for when, answer in found:
                scope = (code.shown, mode_name(mode) * (mode != STANDARD), when)
                lines.append(f"{', '.join(filter(None, scope))}: {wording.answer_phrase(answer)}")
        self.answer.setText("\n".join(lines[:8] + ["…"] * (len(lines) > 8)))


def _errors(error: ConsoleError) -> list[ListRow]:
    causes = map(_brief, error.problems) if isinstance(error, BundleError) else [str(error)]
    return [ListRow(("Error", cause), "bad") for cause in causes]


def _brief(problem: Problem) -> str:
    return str(problem).removeprefix(str(problem.file.parent))[1:]
