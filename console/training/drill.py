"""A run of questions for one trainee: a drill that brings missed ones back, or a timed exam."""

from collections.abc import Callable
from datetime import datetime
from pathlib import Path
from typing import Final, NamedTuple

from console.core.errors import ConsoleError
from console.core.modes import Mode
from console.training.attempt import (
    Attempt,
    Ending,
    GradedAnswer,
    Kind,
    make_graded_answer,
    make_header,
    stored_seconds,
)
from console.training.clock import TrainingClock
from console.training.grading import grade_reply
from console.training.question_bank import TrainingQuestion
from console.training.question_sampling import sample_exam, sample_questions
from console.training.question_sets import QuestionSet, whole_policy
from console.training.records import TrainingRecords
from console.training.reply import Reply, ReplyChoices
from console.training.spaced_review import ReviewSchedule
from console.training.training_places import DrillAddresses

DRILL_LENGTH: Final = 20
# A drill left open overnight must not go on record as a night of training.
_LONGEST_WAIT: Final = 300  # seconds


class ExamRules(NamedTuple):
    """An exam's number of questions, time limit and pass mark in percent."""

    length: int = 25
    minutes: int = 10
    pass_mark: int = 80


def read_exam_rules(length: str, minutes: str, pass_mark: str) -> ExamRules:
    """Read typed exam rules, refusing an exam so short or lenient that guessing could pass it."""
    return ExamRules(
        whole_number(length, "The number of questions", 10, 200),
        whole_number(minutes, "The time in minutes", 1, 240),
        whole_number(pass_mark.strip().removesuffix("%"), "The pass mark", 70, 100),
    )


def whole_number(text: str, what: str, least: int, most: int) -> int:
    """Read a typed whole number within limits. `what` names it in the error."""
    digits = text.strip()
    if digits.isdecimal() and len(digits) < 12 and least <= int(digits) <= most:
        return int(digits)
    raise ConsoleError(f"{what} must be a whole number from {least} to {most}.")


class QuestionDraw:
    """The questions drawn for a drill or exam. Drawing is slow, so it may run in the background."""

    def __init__(
        self,
        question_set: QuestionSet,
        seed: object,
        exam: ExamRules | None = None,
        places: Path | None = None,
    ) -> None:
        self.addresses = places and DrillAddresses(places, question_set.bank.book, seed)
        self.question_set, self.exam = question_set, exam
        self.choices = ReplyChoices(whole_policy(question_set.bank).questions)
        self.by_id = {question.id: question for question in question_set.questions}
        self.sampled = (
            iter(sample_exam(question_set.questions, seed, exam.length, exam.pass_mark))
            if exam
            else sample_questions(question_set.questions, seed)
        )


class Drill:
    """A drill in progress or, given exam rules, a timed exam in which no miss is asked again."""

    def __init__(
        self,
        draw: QuestionDraw,
        records: TrainingRecords,
        trainee: str,
        now: Callable[[], datetime],
    ) -> None:
        question_set, exam = draw.question_set, draw.exam
        self.question_set, self.exam, self.choices = question_set, exam, draw.choices
        self.length = exam.length if exam else min(DRILL_LENGTH, len(question_set.questions))
        self.clock = TrainingClock(now)
        self.absences = 0
        self.over = False
        self.is_review = False  # whether the question is one that was missed before
        self._records, self._now = records, now
        self._sampled, self._by_id = draw.sampled, draw.by_id
        self._addresses = draw.addresses
        self._seen: set[str] = set()
        self._asked_at = self._active_at = self._idle = 0.0
        policy = question_set.bank.book.policy
        self._review = None if exam else ReviewSchedule(records.attempts(trainee), policy.id)
        pass_mark = exam.pass_mark if exam else None
        self.kind: Kind = "exam" if exam else "drill"
        self._header = make_header(
            trainee, self.kind, question_set.title, policy, self.length, pass_mark
        )
        # An exam is on record from its start, so that walking out of one shows.
        self.attempt: Attempt | None = records.begin(self._header) if exam else None
        self.question = self._draw("")

    @property
    def answered(self) -> int:
        return len(self.attempt.answers) if self.attempt else 0

    @property
    def address(self) -> str:
        """An address of the center's at which this call could be, or nothing."""
        return self._addresses.for_question(self.question) if self._addresses else ""

    @property
    def seconds_left(self) -> float | None:
        return max(0, self.exam.minutes * 60 - self.clock.seconds) if self.exam else None

    def answer(self, reply: Reply) -> GradedAnswer | None:
        """Grade and record a reply. Return None if the drill is over or time has run out."""
        self.end_if_out_of_time()
        if self.over:
            return None
        spent, grade = self._spent(), grade_reply(self.question.answer, reply)
        graded = make_graded_answer(
            self.question, reply.words, grade, self._asked_at, spent - self._asked_at, spent
        )
        self.attempt = self.attempt or self._records.begin(self._header)
        self._records.add(self.attempt, graded)
        if self._review:
            self._review.note(graded, self._now())
        if self.answered == self.length:
            self.end()
        return graded

    def next(self) -> None:
        """Move on to the next question."""
        if not self.over:
            self.question = self._draw(self.question.id)
            self._asked_at = self._spent()

    def ask_in(self, mode: Mode) -> None:
        """Ask the current call again in another mode. An exam must not use this."""
        self.question, self.is_review = self.question_set.bank.in_mode(self.question, mode), False
        self._asked_at = self._spent()

    def end_if_out_of_time(self) -> None:
        if self.seconds_left == 0:
            self.end()

    def end(self) -> None:
        if self.attempt and not self.over:
            spent = self._spent()
            if self.exam:
                spent = min(spent, self.exam.minutes * 60)
            complete = self.answered == self.length
            ending = Ending(spent=stored_seconds(spent), complete=complete, absences=self.absences)
            self._records.end(self.attempt, ending)
        self.over = True

    def _spent(self) -> float:
        """Return the seconds spent so far, leaving out a drill's long idle gaps."""
        before, self._active_at = self._active_at, self.clock.seconds
        if not self.exam:
            self._idle += max(0, self._active_at - before - _LONGEST_WAIT)
        return self._active_at - self._idle

    def _draw(self, last: str) -> TrainingQuestion:
        """Pick the next question. Reviews never come twice in a row, so new ones keep coming."""
        if self._review is None:
            return next(self._sampled)
        due = [] if self.is_review else self._review.due(self._now())
        reviews = (self._by_id[key] for key in due if key in self._by_id and key != last)
        question = next(reviews, None)
        self.is_review = question is not None
        if question is None:
            all_seen = len(self._seen) >= len(self._by_id)
            question = next(new for new in self._sampled if all_seen or new.id not in self._seen)
        self._seen.add(question.id)
        return question
