"""A run of questions for one trainee: a drill that brings missed ones back, or a timed exam."""

from collections.abc import Callable
from datetime import datetime
from typing import Final, NamedTuple

from console.core.errors import ConsoleError
from console.core.modes import Mode
from console.training.attempt import Attempt, Ending, GradedAnswer, Kind, cover_for, entry_for
from console.training.clock import TrainingClock
from console.training.grading import judge
from console.training.question_bank import TrainingQuestion
from console.training.question_sampling import deal, deal_exam
from console.training.question_sets import QuestionSet, whole_policy
from console.training.records import Records
from console.training.reply import Reply, ReplyChoices
from console.training.spaced_review import ReviewSchedule

DRILL_LENGTH: Final = 20
# A drill left open overnight must not go on record as a night of training.
_LONGEST_WAIT: Final = 300


class ExamRules(NamedTuple):
    """An exam's."""

    questions: int = 25
    minutes: int = 10
    pass_mark: int = 80


def read_terms(questions: str, minutes: str, pass_mark: str) -> ExamRules:
    """A shorter exam, or a lower mark, could be passed by guessing."""
    return ExamRules(
        whole_number(questions, "The number of questions", 10, 200),
        whole_number(minutes, "The time in minutes", 1, 240),
        whole_number(pass_mark.strip().removesuffix("%"), "The pass mark", 70, 100),
    )


def whole_number(text: str, what: str, least: int, most: int) -> int:
    digits = text.strip()
    if digits.isdecimal() and len(digits) < 12 and least <= int(digits) <= most:
        return int(digits)
    raise ConsoleError(f"{what} must be a whole number from {least} to {most}.")


class QuestionDraw:
    """The questions of one drill or exam. Making it is slow, and touches no record."""

    def __init__(
        self, questions: QuestionSet, seed: object, terms: ExamRules | None = None
    ) -> None:
        self.questions, self.terms = questions, terms
        self.pad = ReplyChoices(whole_policy(questions.bank).cases)
        self.by_id = {case.id: case for case in questions.cases}
        self.dealt = (
            iter(deal_exam(questions.cases, seed, terms.questions, terms.pass_mark))
            if terms
            else deal(questions.cases, seed)
        )


class Drill:
    """With terms it is an exam: timed, with a pass mark, and nothing comes back."""

    def __init__(
        self, hand: QuestionDraw, records: Records, trainee: str, now: Callable[[], datetime]
    ) -> None:
        questions, terms = hand.questions, hand.terms
        self.questions, self.terms, self.pad = questions, terms, hand.pad
        self.length = terms.questions if terms else min(DRILL_LENGTH, len(questions.cases))
        self.clock = TrainingClock(now)
        self.absences = 0
        self.over = False
        self.returned = False  # whether the question is one that was missed before
        self._records, self._now = records, now
        self._dealt, self._by_id = hand.dealt, hand.by_id
        self._seen: set[str] = set()
        self._asked_at = self._active_at = self._idle = 0.0
        policy = questions.bank.book.policy
        self._review = None if terms else ReviewSchedule(records.attempts(trainee), policy.id)
        mark = terms.pass_mark if terms else None
        kind: Kind = "exam" if terms else "drill"
        self._cover = cover_for(trainee, kind, questions.title, policy, self.length, mark)
        # An exam is on record from its start, so that walking out of one shows.
        self.attempt: Attempt | None = records.begin(self._cover) if terms else None
        self.case = self._draw("")

    @property
    def answered(self) -> int:
        return len(self.attempt.entries) if self.attempt else 0

    @property
    def seconds_left(self) -> float | None:
        return max(0, self.terms.minutes * 60 - self.clock.seconds) if self.terms else None

    def answer(self, reply: Reply) -> GradedAnswer | None:
        """None when it comes too late."""
        self.watch_time()
        if self.over:
            return None
        spent, mark = self._spent(), judge(self.case.answer, reply)
        entry = entry_for(
            self.case, reply.words, mark, self._asked_at, spent - self._asked_at, spent
        )
        self.attempt = self.attempt or self._records.begin(self._cover)
        self._records.add(self.attempt, entry)
        if self._review:
            self._review.note(entry, self._now())
        if self.answered == self.length:
            self.end()
        return entry

    def next(self) -> None:
        if not self.over:
            self.case = self._draw(self.case.id)
            self._asked_at = self._spent()

    def ask_in(self, mode: Mode) -> None:
        """The same call anew in another mode. Not for an exam, whose questions are fixed."""
        self.case, self.returned = self.questions.bank.again(self.case, mode), False
        self._asked_at = self._spent()

    def watch_time(self) -> None:
        if self.seconds_left == 0:
            self.end()

    def end(self) -> None:
        if self.attempt and not self.over:
            spent = self._spent()
            ending = Ending(
                spent=round(min(spent, self.terms.minutes * 60) if self.terms else spent, 1),
                complete=self.answered == self.length,
                absences=self.absences,
            )
            self._records.end(self.attempt, ending)
        self.over = True

    def _spent(self) -> float:
        before, self._active_at = self._active_at, self.clock.seconds
        if not self.terms:
            self._idle += max(0, self._active_at - before - _LONGEST_WAIT)
        return self._active_at - self._idle

    def _draw(self, last: str) -> TrainingQuestion:
        """At most every other question is one that came back, so that new ones keep coming."""
        if self._review is None:
            return next(self._dealt)
        due = [] if self.returned else self._review.due(self._now())
        case = next((self._by_id[id] for id in due if id in self._by_id and id != last), None)
        self.returned = case is not None
        while case is None or (
            not self.returned and case.id in self._seen and len(self._seen) < len(self._by_id)
        ):
            case = next(self._dealt)
        self._seen.add(case.id)
        return case
