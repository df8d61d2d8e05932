"""The answer that resolve() returns, and the question that it asks when something is missing."""

from collections.abc import Iterator
from typing import Literal, NamedTuple

from console.core.bundle import Status
from console.core.codes import Code
from console.core.facts import Fact
from console.core.responses import Note, Response, Unit

Subject = Literal["level", "number", "suffix", "fact"]


class Answer(NamedTuple):
    """The result for one code: a response, a question, or a status that says why it has neither."""

    code: Code | None
    status: Status
    response: Response | None = None
    sources: tuple[str, ...] = ()
    description: str = ""
    notes: tuple[Note, ...] = ()
    question: "Question | None" = None
    from_crisis_plan: bool = False
    rests_on: tuple[Code, ...] = ()  # for an unfinished code, the listed codes that all agree

    @property
    def units(self) -> tuple[Unit, ...]:
        return self.response.units if self.response else ()

    @property
    def gist(self) -> object:
        """A value that is equal for answers that call for the same action or ask the same thing."""
        if self.question:
            return tuple((choice.value, choice.answer.gist) for choice in self.question.choices)
        return self.response.gist if self.response else self.status

    def outcomes(self) -> Iterator["Answer"]:
        """Yield every final answer that this one can lead to, once its questions are answered."""
        if self.question is None:
            yield self
        else:
            for choice in self.question.choices:
                yield from choice.answer.outcomes()


class Choice(NamedTuple):
    """One possible reply to a question, and the answer that it leads to."""

    value: str  # a fact's value, a level or a determinant; empty for "any other number"
    answer: Answer


class Question(NamedTuple):
    """What the dispatcher must still supply: a level, a number, a suffix or a fact."""

    subject: Subject
    choices: tuple[Choice, ...]
    fact: Fact | None = None

    def key(self, choice: Choice) -> int | None:
        """Return the digit that picks a choice. For a determinant, that is its own number."""
        code = choice.answer.code
        if self.subject == "number":
            digit = code.number if code and not code.suffix else None
        else:
            digit = self.choices.index(choice) + 1
        return digit if digit and digit <= 9 else None

    @property
    def go_now(self) -> tuple[Unit, ...]:
        """The units that go whichever choice is made. Lights that depend on it are not stated."""
        if self.subject == "level":
            # A card alone may be the first digit of another card.
            return ()
        shared, *others = (
            [unit for unit in outcome.units if unit.goes]
            for choice in self.choices
            for outcome in choice.answer.outcomes()
        )
        for units in others:
            shared = list(_in_both(shared, units))
        return tuple(shared)


def _in_both(ours: list[Unit], theirs: list[Unit]) -> Iterator[Unit]:
    """Yield the units that two responses share, each with only what is true of it in both."""
    unmatched = list(theirs)
    for unit in ours:
        counterpart = next((other for other in unmatched if other.resource == unit.resource), None)
        if counterpart is None:
            continue
        unmatched.remove(counterpart)
        if counterpart.lights != unit.lights:
            unit = unit._replace(lights="not_stated", term="")
        if counterpart.need != unit.need:
            unit = unit._replace(need="if_available")
        yield unit if counterpart.otherwise == unit.otherwise else unit._replace(otherwise=None)
