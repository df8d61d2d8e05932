"""One trainee's drill, exam or exercise, as it is kept."""

from dataclasses import dataclass, field
from datetime import datetime
from typing import Annotated, Final, Literal

from pydantic import Field

from console.core import wording
from console.core.bundle import Bundle
from console.core.modes import Mode
from console.stored import StoredModel
from console.training.grading import Grade, Verdict, percent
from console.training.question_bank import TrainingQuestion

FORMAT: Final = 1
Kind = Literal["drill", "exam", "exercise"]
Seconds = Annotated[float, Field(ge=0, le=10**9)]


class AttemptHeader(StoredModel):
    """What is known when it begins."""

    format: int = FORMAT
    trainee: str
    kind: Kind
    title: str
    policy: str
    policy_name: str
    version: str
    digest: str
    planned: int
    pass_mark: int | None = None


class GradedAnswer(StoredModel):
    """One answer, in the words of its day, so that a later policy does not rewrite it."""

    case: str
    code: str
    card: str
    mode: Mode
    facts: str
    given: str
    called_for: str
    source: str
    verdict: Verdict
    why: str
    asked: Seconds  # from the start
    seconds: Seconds | None  # None: never answered
    spent: Seconds  # on the whole attempt, so far


class Ending(StoredModel):
    spent: Seconds
    complete: bool
    absences: int = 0  # times that the screen was left


@dataclass
class Attempt:
    subject: str
    begun: datetime
    cover: AttemptHeader
    entries: list[tuple[datetime, GradedAnswer]] = field(default_factory=list)
    ending: Ending | None = None

    @property
    def verdicts(self) -> list[Verdict]:
        return [entry.verdict for _, entry in self.entries]

    @property
    def as_asked(self) -> list[GradedAnswer]:
        """An exercise's calls are put on record as they end, which is another order."""
        return sorted((entry for _, entry in self.entries), key=lambda entry: entry.asked)

    @property
    def spent(self) -> float:
        last = self.ending or (self.entries[-1][1] if self.entries else None)
        return last.spent if last else 0

    @property
    def score(self) -> int:
        """An exam's unanswered questions count against it."""
        exam = self.cover.pass_mark is not None
        return percent(self.verdicts, self.cover.planned if exam else len(self.entries))

    @property
    def passed(self) -> bool:
        mark = self.cover.pass_mark
        return mark is not None and self.ending is not None and self.score >= mark

    @property
    def outcome(self) -> str:
        if self.ending is None:
            return "Interrupted"
        if self.cover.pass_mark is not None:
            return "Passed" if self.passed else "Not passed"
        return "Completed" if self.ending.complete else "Ended early"

    @property
    def name(self) -> str:
        return f"{self.cover.kind.capitalize()}: {self.cover.title}"


def cover_for(
    trainee: str, kind: Kind, title: str, policy: Bundle, planned: int, pass_mark: int | None = None
) -> AttemptHeader:
    return AttemptHeader(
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


def entry_for(
    case: TrainingQuestion,
    given: str,
    mark: Grade,
    asked: float,
    seconds: float | None,
    spent: float,
) -> GradedAnswer:
    return GradedAnswer(
        case=case.id,
        code=case.code.shown,
        card=f"{case.code.local or case.code.card} {case.lookup.card_name}",
        mode=case.mode,
        facts=", ".join(case.fact_words),
        given=wording.sentence_case(given),
        called_for=called_for(case),
        source=wording.source_line(case.answer),
        verdict=mark.verdict,
        why=mark.why,
        asked=round(asked, 1),
        seconds=None if seconds is None else round(seconds, 1),
        spent=round(spent, 1),
    )


def called_for(case: TrainingQuestion) -> str:
    stated = any(unit.lights != "not_stated" for unit in case.answer.units)
    return wording.sentence_case(wording.answer_phrase(case.answer, lights=stated))
