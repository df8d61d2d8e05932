"""Writes training's PDF and CSV files: a quiz, its key, a debrief and a trainee's record."""

from collections.abc import Sequence
from datetime import date
from itertools import islice
from pathlib import Path

from console.core import wording
from console.core.errors import ConsoleError
from console.core.modes import mode_name
from console.desk.outage.clock_changes import span
from console.reports.document import Cell, Document
from console.reports.saving import save
from console.reports.spreadsheet import as_csv
from console.training.attempt import Attempt, called_for
from console.training.grading import SCORING, VERDICT_NAMES
from console.training.progress import by_mode, weakest_cards
from console.training.question_bank import TrainingQuestion
from console.training.question_sampling import sample_questions
from console.training.question_sets import QuestionSet, whole_policy
from console.training.reply import ReplyChoices

_NOT_LIVE = "TRAINING ONLY, not for live dispatch"
_MOST_LISTED = 30
_BESIDE_TOTALS = 6  # with more attempts than this, the totals start a new page


class Quiz:
    """A printable quiz and its answer key. The same seed gives the same questions."""

    def __init__(self, question_set: QuestionSet, count: int, seed: int) -> None:
        self._bank = question_set.bank
        self._questions = list(islice(sample_questions(question_set.questions, seed), count))
        policy = self._bank.book.policy
        self._policy_name = f"{policy.name}, version {policy.version}"
        self._subtitle = (
            f"{question_set.title}  ·  quiz {seed}  ·  {wording.counted(count, 'question')}"
        )

    def save(self, file: Path, key_file: Path | None) -> None:
        """Write the quiz. Without `key_file`, the key starts a new page of the same file."""
        if key_file and key_file.absolute() == file.absolute():
            raise ConsoleError("The key needs a file of its own.")
        for path in filter(None, (file, key_file)):
            _check_name(path)
        save_pdf(file, self._pdf(quiz=True, key=key_file is None))
        if key_file:
            save_pdf(key_file, self._pdf(quiz=False, key=True))

    def _pdf(self, *, quiz: bool, key: bool) -> bytes:
        title = "Response quiz" if quiz else "Answer key"
        document = Document(title, f"{_NOT_LIVE}  ·  {self._policy_name}  ·  {self._subtitle}")
        if quiz:
            self._write_quiz(document)
        if key:
            document.new_page()
            self._write_key(document)
        return document.pdf()

    def _write_quiz(self, document: Document) -> None:
        self._write_heading(document, "Response quiz")
        document.table((55, 25, 20), (), [("Name", "Date", "Score")], padding=10)
        document.text(
            "Write what the policy sends, and whether with lights and siren where it says; or the "
            "hand-off; or “not in this policy”. Every unit is free."
        )
        choices = ReplyChoices(whole_policy(self._bank).questions)
        units = list(dict.fromkeys(map(wording.unit_name, choices.all_units)))
        if len(units) <= _MOST_LISTED:
            document.text(f"Units: {'; '.join(units)}.", size=11)
        if choices.all_plans:
            listed = (
                f": {'; '.join(choices.all_plans)}"
                if len(choices.all_plans) <= _MOST_LISTED
                else ""
            )
            document.text(f"Name the plan too, where the policy gives one{listed}.", size=11)
        if choices.referrals:
            hand_offs = "; ".join(wording.REFERRAL_WORDS[refer] for refer in choices.referrals)
            document.text(f"Hand-offs: {hand_offs}.", size=11)
        rows = [
            (*_question_cells(n, question), "") for n, question in enumerate(self._questions, 1)
        ]
        document.long_table(
            (6, 34, 20, 40), ("No.", "Call", "Mode and facts", "Your answer"), rows, padding=7
        )

    def _write_key(self, document: Document) -> None:
        self._write_heading(document, "Answer key")
        document.text(f"{SCORING} An optional unit may be sent or left out.", size=11)
        rows = [
            (
                *_question_cells(n, question),
                Cell(called_for(question), under=wording.source_line(question.answer)),
            )
            for n, question in enumerate(self._questions, 1)
        ]
        document.long_table(
            (6, 29, 17, 48), ("No.", "Call", "Mode and facts", "Answer and source"), rows
        )

    def _write_heading(self, document: Document, title: str) -> None:
        book = self._bank.book
        facts = [
            f"{fact.label}: {fact.values[value]}"
            for name, value in book.settled(self._bank.facts).items()
            if not (fact := book.facts[name]).for_call
        ]
        document.heading(title, 24)
        document.text(f"{self._policy_name}  ·  {self._subtitle}", bold=True)
        if facts:
            document.text("  ·  ".join(map(wording.sentence_case, facts)), size=11)


def _question_cells(number: int, question: TrainingQuestion) -> tuple[str, Cell, Cell]:
    about = ": ".join(filter(None, (question.lookup.card_name, question.description)))
    return (
        str(number),
        Cell(question.code.shown, bold=True, under=about),
        Cell(mode_name(question.mode), under=", ".join(question.fact_words)),
    )


def save_pdf(file: Path, content: bytes) -> None:
    _check_name(file)
    save(file, content)


def _check_name(file: Path) -> None:
    """Refuse a name without .pdf, so that a typing error cannot overwrite another kind of file."""
    if file.suffix.lower() != ".pdf":
        raise ConsoleError(f"{file} cannot be written: its name must end in .pdf.")


def save_record(file: Path, attempts: Sequence[Attempt], today: date) -> None:
    """Write attempts as a PDF or CSV file, according to the file's suffix."""
    if file.suffix.lower() == ".csv":
        save(file, _record_csv(attempts))
    elif file.suffix.lower() != ".pdf":
        raise ConsoleError(f"{file} cannot be written: its name must end in .pdf or .csv.")
    elif len({attempt.header.trainee for attempt in attempts}) > 1:
        raise ConsoleError("A PDF record is for one trainee. Name one, or write a CSV file.")
    else:
        save(file, _record_pdf(attempts, today))


def _record_pdf(attempts: Sequence[Attempt], today: date) -> bytes:
    trainee = attempts[0].header.trainee
    document = Document(
        f"Training record: {trainee}", f"Training record  ·  {trainee}  ·  {today}", size=12
    )
    document.heading(f"Training record: {trainee}", 24)
    document.text(f"Printed {today}. Time spent in all: {span(sum(a.spent for a in attempts))}.")
    document.table((40, 40, 20), (), [("Instructor", "Signature", "Date")], padding=12)
    document.heading("Drills, exams and exercises", 16)
    document.text(SCORING, size=11)
    rows = [
        (
            Cell(f"{attempt.begun:%Y-%m-%d}", under=f"{attempt.begun:%H:%M}"),
            attempt.name,
            Cell(attempt.header.policy_name, under=_version(attempt)),
            span(attempt.spent),
            Cell(f"{attempt.score}%", bold=True, under=_tally(attempt)),
            Cell(attempt.outcome, under=exam_conditions(attempt)),
        )
        for attempt in attempts
    ]
    headings = ("Date", "Training", "Policy", "Time spent", "Score", "Result")
    document.long_table((12, 23, 25, 11, 14, 15), headings, rows)
    if len(attempts) > _BESIDE_TOTALS:
        document.new_page()
    for title, groups in (
        ("By mode", by_mode(attempts)),
        ("Weakest cards", weakest_cards(attempts, 8)),
    ):
        if groups:
            document.heading(title, 16)
            lines = [
                (group.name, f"{group.score}%", group.tally, str(group.verdicts.count("under")))
                for group in groups
            ]
            document.table((40, 15, 25, 20), ("", "Score", "Answers", "Under-responses"), lines)
    return document.pdf()


def _record_csv(attempts: Sequence[Attempt]) -> str:
    headings = (
        *("trainee", "date", "begun", "kind", "title", "policy", "policy_version", "policy_digest"),
        *("seconds_spent", "planned", "answered", *VERDICT_NAMES, "score", "pass_mark", "result"),
    )
    rows = [
        (
            (header := attempt.header).trainee,
            attempt.begun.date().isoformat(),
            attempt.begun.isoformat(timespec="seconds"),
            *(header.kind, header.title, header.policy, header.version, header.digest),
            *(round(attempt.spent), header.planned, len(attempt.answers)),
            *map(attempt.verdicts.count, VERDICT_NAMES),
            *(attempt.score, header.pass_mark or "", attempt.outcome),
        )
        for attempt in attempts
    ]
    return as_csv([headings, *rows])


def debrief_pdf(attempt: Attempt) -> bytes:
    header = attempt.header
    policy = f"{header.policy_name}, {_version(attempt)}"
    document = Document(
        f"Debrief: {header.trainee}", f"{_NOT_LIVE}  ·  {policy}", landscape=True, size=12
    )
    document.heading(attempt.name, 24)
    parts = (header.trainee, f"{attempt.begun:%Y-%m-%d %H:%M}", f"time spent {span(attempt.spent)}")
    result = (f"{attempt.score}%", _tally(attempt), attempt.outcome, exam_conditions(attempt))
    document.text("  ·  ".join(filter(None, (*parts, *result))), bold=True)
    rows = [
        (
            Cell(graded.code, bold=True, under=graded.card),
            Cell(mode_name(graded.mode), under=graded.facts),
            graded.given,
            Cell(graded.called_for, under=graded.source),
            "–" if graded.seconds is None else span(graded.seconds),
            Cell(VERDICT_NAMES[graded.verdict], bold=graded.verdict != "right", under=graded.why),
        )
        for graded in attempt.as_asked
    ]
    headings = ("Call", "Mode", "Sent", "The policy called for", "Time", "Result")
    document.long_table((13, 11, 22, 28, 6, 20), headings, rows)
    return document.pdf()


def exam_conditions(attempt: Attempt) -> str:
    """Describe an exam's pass mark and how often the trainee left its screen."""
    pass_mark, left = attempt.header.pass_mark, attempt.ending.absences if attempt.ending else 0
    if pass_mark is None:
        return ""
    times = "once" if left == 1 else f"{left} times"
    return f"pass mark {pass_mark}%" + (f", screen left {times}" if left else "")


def _version(attempt: Attempt) -> str:
    return f"version {attempt.header.version} ({attempt.header.digest[:8]})"


def _tally(attempt: Attempt) -> str:
    left = attempt.out_of - len(attempt.answers)
    tally = f"{attempt.verdicts.count('right')} of {attempt.out_of} right"
    return f"{tally}, {left} not answered" if left else tally
