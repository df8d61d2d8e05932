"""Training on paper and in a spreadsheet: a quiz, its key, a debrief and a trainee's record."""

from collections.abc import Sequence
from datetime import date
from itertools import islice
from pathlib import Path

from console.core import wording
from console.core.errors import ConsoleError
from console.core.modes import mode_name
from console.desk.outage.moment import span
from console.reports.document import Cell, Document
from console.reports.saving import save
from console.reports.spreadsheet import as_csv
from console.training.attempt import Attempt, called_for
from console.training.grading import SCORING, VERDICT_NAMES
from console.training.progress import by_mode, weakest_cards
from console.training.question_bank import TrainingQuestion
from console.training.question_sampling import deal
from console.training.question_sets import QuestionSet, whole_policy
from console.training.reply import ReplyChoices

_NOT_LIVE = "TRAINING ONLY, not for live dispatch"
_MOST_LISTED = 30
_BESIDE_TOTALS = 6  # attempts that leave room on the first page for the totals


class Quiz:
    def __init__(self, questions: QuestionSet, count: int, seed: int) -> None:
        self._bank = questions.bank
        self._cases = list(islice(deal(questions.cases, seed), count))
        policy = self._bank.book.policy
        self._name = f"{policy.name}, version {policy.version}"
        self._which = f"{questions.title}  ·  quiz {seed}  ·  {wording.counted(count, 'question')}"

    def save(self, file: Path, key_file: Path | None) -> None:
        """With no file of its own, the key starts a new page of the quiz."""
        if key_file and key_file.absolute() == file.absolute():
            raise ConsoleError("The key needs a file of its own.")
        for each in filter(None, (file, key_file)):
            _check_name(each)
        save_pdf(file, self._pdf(questions=True, key=key_file is None))
        if key_file:
            save_pdf(key_file, self._pdf(questions=False, key=True))

    def _pdf(self, *, questions: bool, key: bool) -> bytes:
        title = "Response quiz" if questions else "Answer key"
        paper = Document(title, f"{_NOT_LIVE}  ·  {self._name}  ·  {self._which}")
        if questions:
            self._questions(paper)
        if key:
            paper.new_page()
            self._key(paper)
        return paper.pdf()

    def _questions(self, paper: Document) -> None:
        self._head(paper, "Response quiz")
        paper.table((55, 25, 20), (), [("Name", "Date", "Score")], padding=10)
        paper.text(
            "Write what the policy sends, and whether with lights and siren where it says; or the "
            "hand-off; or “not in this policy”. Every unit is free."
        )
        pad = ReplyChoices(whole_policy(self._bank).cases)
        units = list(dict.fromkeys(map(wording.unit_name, pad.all_units)))
        if len(units) <= _MOST_LISTED:
            paper.text(f"Units: {'; '.join(units)}.", size=11)
        if pad.all_plans:
            listed = f": {'; '.join(pad.all_plans)}" * (len(pad.all_plans) <= _MOST_LISTED)
            paper.text(f"Name the plan too, where the policy gives one{listed}.", size=11)
        if pad.referrals:
            hand_offs = "; ".join(wording.REFERRAL_WORDS[each] for each in pad.referrals)
            paper.text(f"Hand-offs: {hand_offs}.", size=11)
        rows = [(*_posed(n, case), "") for n, case in enumerate(self._cases, 1)]
        paper.long_table(
            (6, 34, 20, 40), ("No.", "Call", "Mode and facts", "Your answer"), rows, padding=7
        )

    def _key(self, paper: Document) -> None:
        self._head(paper, "Answer key")
        paper.text(f"{SCORING} An optional unit may be sent or left out.", size=11)
        rows = [
            (*_posed(n, case), Cell(called_for(case), under=wording.source_line(case.answer)))
            for n, case in enumerate(self._cases, 1)
        ]
        paper.long_table(
            (6, 29, 17, 48), ("No.", "Call", "Mode and facts", "Answer and source"), rows
        )

    def _head(self, paper: Document, title: str) -> None:
        book = self._bank.book
        facts = [
            f"{fact.label}: {fact.values[value]}"
            for name, value in book.settled(self._bank.facts).items()
            if not (fact := book.facts[name]).for_call
        ]
        paper.heading(title, 24)
        paper.text(f"{self._name}  ·  {self._which}", bold=True)
        if facts:
            paper.text("  ·  ".join(map(wording.sentence_case, facts)), size=11)


def _posed(number: int, case: TrainingQuestion) -> tuple[str, Cell, Cell]:
    about = ": ".join(filter(None, (case.lookup.card_name, case.description)))
    return (
        str(number),
        Cell(case.code.shown, bold=True, under=about),
        Cell(mode_name(case.mode), under=", ".join(case.fact_words)),
    )


def save_pdf(file: Path, content: bytes) -> None:
    _check_name(file)
    save(file, content)


def _check_name(file: Path) -> None:
    """A slip in the name must not put a PDF in the place of some other file."""
    if file.suffix.lower() != ".pdf":
        raise ConsoleError(f"{file} cannot be written: its name must end in .pdf.")


def save_record(file: Path, attempts: Sequence[Attempt], today: date) -> None:
    if file.suffix.lower() == ".csv":
        save(file, _record_csv(attempts))
    elif file.suffix.lower() != ".pdf":
        raise ConsoleError(f"{file} cannot be written: its name must end in .pdf or .csv.")
    elif len({attempt.cover.trainee for attempt in attempts}) > 1:
        raise ConsoleError("A PDF record is for one trainee. Name one, or write a CSV file.")
    else:
        save(file, _record_pdf(attempts, today))


def _record_pdf(attempts: Sequence[Attempt], today: date) -> bytes:
    trainee = attempts[0].cover.trainee
    paper = Document(
        f"Training record: {trainee}", f"Training record  ·  {trainee}  ·  {today}", size=12
    )
    paper.heading(f"Training record: {trainee}", 24)
    paper.text(f"Printed {today}. Time spent in all: {span(sum(a.spent for a in attempts))}.")
    paper.table((40, 40, 20), (), [("Instructor", "Signature", "Date")], padding=12)
    paper.heading("Drills, exams and exercises", 16)
    paper.text(SCORING, size=11)
    rows = [
        (
            Cell(f"{attempt.begun:%Y-%m-%d}", under=f"{attempt.begun:%H:%M}"),
            attempt.name,
            Cell(attempt.cover.policy_name, under=_version(attempt)),
            span(attempt.spent),
            Cell(f"{attempt.score}%", bold=True, under=_tally(attempt)),
            Cell(attempt.outcome, under=conditions(attempt)),
        )
        for attempt in attempts
    ]
    header = ("Date", "Training", "Policy", "Time spent", "Score", "Result")
    paper.long_table((12, 23, 25, 11, 14, 15), header, rows)
    if len(attempts) > _BESIDE_TOTALS:
        paper.new_page()
    for title, standings in (
        ("By mode", by_mode(attempts)),
        ("Weakest cards", weakest_cards(attempts, 8)),
    ):
        if standings:
            paper.heading(title, 16)
            lines = [
                (each.name, f"{each.score}%", each.tally, str(each.verdicts.count("under")))
                for each in standings
            ]
            paper.table((40, 15, 25, 20), ("", "Score", "Answers", "Under-responses"), lines)
    return paper.pdf()


def _record_csv(attempts: Sequence[Attempt]) -> str:
    header = (
        *("trainee", "date", "begun", "kind", "title", "policy", "policy_version", "policy_digest"),
        *("seconds_spent", "planned", "answered", *VERDICT_NAMES, "score", "pass_mark", "result"),
    )
    rows = [
        (
            (cover := attempt.cover).trainee,
            attempt.begun.date().isoformat(),
            attempt.begun.isoformat(timespec="seconds"),
            *(cover.kind, cover.title, cover.policy, cover.version, cover.digest),
            *(round(attempt.spent), cover.planned, len(attempt.entries)),
            *map(attempt.verdicts.count, VERDICT_NAMES),
            *(attempt.score, cover.pass_mark or "", attempt.outcome),
        )
        for attempt in attempts
    ]
    return as_csv([header, *rows])


def debrief_pdf(attempt: Attempt) -> bytes:
    cover = attempt.cover
    policy = f"{cover.policy_name}, {_version(attempt)}"
    paper = Document(
        f"Debrief: {cover.trainee}", f"{_NOT_LIVE}  ·  {policy}", landscape=True, size=12
    )
    paper.heading(attempt.name, 24)
    parts = (cover.trainee, f"{attempt.begun:%Y-%m-%d %H:%M}", f"time spent {span(attempt.spent)}")
    result = (f"{attempt.score}%", _tally(attempt), attempt.outcome, conditions(attempt))
    paper.text("  ·  ".join(filter(None, (*parts, *result))), bold=True)
    rows = [
        (
            Cell(entry.code, bold=True, under=entry.card),
            Cell(mode_name(entry.mode), under=entry.facts),
            entry.given,
            Cell(entry.called_for, under=entry.source),
            "–" if entry.seconds is None else span(entry.seconds),
            Cell(VERDICT_NAMES[entry.verdict], bold=entry.verdict != "right", under=entry.why),
        )
        for entry in attempt.as_asked
    ]
    header = ("Call", "Mode", "Sent", "The policy called for", "Time", "Result")
    paper.long_table((13, 11, 22, 28, 6, 20), header, rows)
    return paper.pdf()


def conditions(attempt: Attempt) -> str:
    """An exam's pass mark, and whether the trainee left its screen."""
    mark, left = attempt.cover.pass_mark, attempt.ending.absences if attempt.ending else 0
    if mark is None:
        return ""
    times = "once" if left == 1 else f"{left} times"
    return f"pass mark {mark}%" + (f", screen left {times}" if left else "")


def _version(attempt: Attempt) -> str:
    return f"version {attempt.cover.version} ({attempt.cover.digest[:8]})"


def _tally(attempt: Attempt) -> str:
    asked = attempt.cover.planned if attempt.cover.pass_mark else len(attempt.entries)
    left = asked - len(attempt.entries)
    tally = f"{attempt.verdicts.count('right')} of {asked} right"
    return f"{tally}, {left} not answered" if left else tally
