"""One trainee's drill, exam or exercise, and the three kinds of event that record it."""

from dataclasses import dataclass, field
from datetime import datetime
from typing import Annotated, ClassVar, Final, Literal

from pydantic import Field

from console.core import wording
from console.core.bundle import Bundle
from console.core.modes import Mode
from console.stored import FORMAT, StoredModel
from console.training.grading import Grade, Verdict, percent
from console.training.question_bank import TrainingQuestion

_MOST_SECONDS: Final = 10**9
Kind = Literal["drill", "exam", "exercise"]
Outcome = Literal["Interrupted", "Passed", "Not passed", "Completed", "Ended early"]
# An int stays an int, so that a record is written back byte for byte.
Seconds = Annotated[int | float, Field(ge=0, le=_MOST_SECONDS)]


class AttemptHeader(StoredModel):
    """The first event of an attempt: who takes it, and under which policy."""

    event_kind: ClassVar = "attempt.begun"

    format: int
    trainee: str
    kind: Kind
    title: str
    policy: str
    policy_name: str
    version: str
    digest: str
    planned: int  # how many questions or calls
    pass_mark: int | None = None


class GradedAnswer(StoredModel):
    """One graded answer. It is stored as text, so that a later policy cannot change it."""

    event_kind: ClassVar = "attempt.answered"

    case: str  # the question's ID
    code: str
    card: str
    mode: Mode
    facts: str
    given: str
    called_for: str
    source: str
    verdict: Verdict
    why: str
    asked: Seconds  # when it was asked, from the start of the attempt
    seconds: Seconds | None  # how long the answer took, or None if it was never given
    spent: Seconds  # the time spent on the whole attempt so far


class Ending(StoredModel):
    """The last event of an attempt. An interrupted attempt has none."""

    event_kind: ClassVar = "attempt.ended"

    spent: Seconds
    complete: bool
    absences: int = 0  # how many times the trainee left the screen


AttemptEvent = AttemptHeader | GradedAnswer | Ending


@dataclass
class Attempt:
    """A drill, exam or exercise that one trainee took, with its answers and score."""

    subject: str  # its key in the journal
    begun: datetime
    header: AttemptHeader
    answers: list[tuple[datetime, GradedAnswer]] = field(default_factory=list)
    ending: Ending | None = None

    @property
    def is_exam(self) -> bool:
        return self.header.pass_mark is not None

    @property
    def out_of(self) -> int:
        """The number of answers that are scored. In an exam, unanswered questions count."""
        return self.header.planned if self.is_exam else len(self.answers)

    @property
    def verdicts(self) -> list[Verdict]:
        return [graded.verdict for _, graded in self.answers]

    @property
    def as_asked(self) -> list[GradedAnswer]:
        """The answers in the order asked. An exercise records its calls in the order they end."""
        return sorted((graded for _, graded in self.answers), key=lambda graded: graded.asked)

    @property
    def spent(self) -> float:
        """The seconds that the trainee has spent on the attempt."""
        last = self.ending or (self.answers[-1][1] if self.answers else None)
        return last.spent if last else 0

    @property
    def score(self) -> int:
        """The score, in percent."""
        return percent(self.verdicts, self.out_of)

    @property
    def passed(self) -> bool:
        grade = self.header.pass_mark
        return grade is not None and self.ending is not None and self.score >= grade

    @property
    def outcome(self) -> Outcome:
        if self.ending is None:
            return "Interrupted"
        if self.is_exam:
            return "Passed" if self.passed else "Not passed"
        return "Completed" if self.ending.complete else "Ended early"

    @property
    def name(self) -> str:
        return f"{self.header.kind.capitalize()}: {self.header.title}"


def stored_seconds(seconds: float) -> float:
    """Round a duration for a record, and cap it in case the computer's clock jumped by decades."""
    return round(min(seconds, _MOST_SECONDS), 1)


def make_header(
    trainee: str, kind: Kind, title: str, policy: Bundle, planned: int, pass_mark: int | None = None
) -> AttemptHeader:
    return AttemptHeader(
        format=FORMAT,
        trainee=trainee,
        kind=kind,
        title=title,
        policy=policy.id,
        policy_name=policy.name,
        version=policy.version,
        digest=policy.digest,
        planned=planned,
        pass_mark=pass_mark,
    )


def make_graded_answer(
    question: TrainingQuestion,
    given: str,
    grade: Grade,
    asked: float,
    seconds: float | None,
    spent: float,
) -> GradedAnswer:
    return GradedAnswer(
        case=question.id,
        code=question.code.shown,
        card=f"{question.code.local or question.code.card} {question.lookup.card_name}",
        mode=question.mode,
        facts=", ".join(question.fact_words),
        given=wording.sentence_case(given),
        called_for=called_for(question),
        source=wording.source_line(question.answer),
        verdict=grade.verdict,
        why=grade.why,
        asked=stored_seconds(asked),
        seconds=None if seconds is None else stored_seconds(seconds),
        spent=stored_seconds(spent),
    )


def called_for(question: TrainingQuestion) -> str:
    """Return the policy's answer to a question, in words."""
    stated = any(unit.lights != "not_stated" for unit in question.answer.units)
    return wording.sentence_case(wording.answer_phrase(question.answer, lights=stated))
