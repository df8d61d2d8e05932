"""The one place where a code, a mode and facts become an answer.

It asks only what changes the answer: whatever is missing is tried every way that the policy
lists, and a question remains only if the results differ.
"""

from collections.abc import Sequence

from console.core.answer import Answer, Choice, Question, Subject
from console.core.codes import LEVELS, LOCAL_CARD, Code
from console.core.crisis import crisis_cell, overlay
from console.core.facts import Facts, holds
from console.core.modes import STANDARD, Mode
from console.core.patterns import widenings
from console.core.responses import Note
from console.core.rulebook import Rulebook
from console.core.rules import Rule

_INVALID = Answer(None, "invalid")


def resolve(text: str | Code, book: Rulebook, mode: Mode, facts: Facts) -> Answer:
    """Return what the rulebook says to do for a code, given as text or as a Code."""
    code = book.read(text) if isinstance(text, str) else text
    if code is None:
        return _INVALID
    if not book.deck.is_medical(code.card):
        if code.card == LOCAL_CARD:
            return _solve(code, book, mode, book.settled(facts))
        service = book.deck.services[code.card]
        return Answer(code, "not_covered", notes=(Note(f"This is a {service} code."),))
    facts = book.settled(facts)
    return _solve(code, book, mode, facts) if code.level else _ask_level(code, book, mode, facts)


def _ask_level(code: Code, book: Rulebook, mode: Mode, facts: Facts) -> Answer:
    """Ask for the level of a bare card, which is never answered even if its levels agree."""
    choices = [
        Choice(level, _solve(code._replace(level=level), book, mode, facts)) for level in LEVELS
    ]
    covered = [choice for choice in choices if choice.answer.status != "not_covered"]
    if not covered:
        return _merged(code, choices)
    return _merged(code, covered, Question("level", tuple(covered)))


def _solve(code: Code, book: Rulebook, mode: Mode, facts: Facts) -> Answer:
    """Answer a code that has a level, or a local call type, trying out whatever is missing."""
    # The crisis plan's facts come first: their answer often makes the policy's moot.
    cell = crisis_cell(code, book, mode, facts)
    if isinstance(cell, str):
        return _try_fact(cell, code, book, mode, facts)
    table = book.policy.tables[STANDARD]
    rule = table.match(code, facts)
    if isinstance(rule, str):
        return _try_fact(rule, code, book, mode, facts)

    listed: list[tuple[Code, Rule | str]] = []
    if code.number is None:
        listed += table.listed(code, facts)
    elif rule is None and not code.suffix:
        listed += (row for row in table.listed(code, facts) if row[0].number == code.number)
    open_ended = rule is not None or not listed
    if code.number is None and book.crisis and mode != STANDARD:
        listed += book.crisis.tables[mode].listed(code, facts)
    if missing := next((found for _, found in listed if isinstance(found, str)), None):
        return _try_fact(missing, code, book, mode, facts)

    as_typed = _apply(code, rule, cell, book, mode, facts)
    if isinstance(as_typed, str):
        return _try_fact(as_typed, code, book, mode, facts)
    if not listed:
        return as_typed
    codes = sorted({listed_code for listed_code, _ in listed})
    answer = _try_codes(code, codes, as_typed if open_ended else None, book, mode, facts)
    # A crisis level may give the unlisted numbers the same answer, and then it rests on none.
    return (
        answer._replace(rests_on=()) if answer.rests_on and answer.gist == as_typed.gist else answer
    )


def _apply(
    code: Code,
    rule: Rule | None,
    cell: Rule | Note | None,
    book: Rulebook,
    mode: Mode,
    facts: Facts,
) -> Answer | str:
    """Return the answer that these rules give, or the name of a fact that an exemption needs."""
    policy = book.policy
    response = rule.response if rule else None
    sources: tuple[str, ...] = (rule.source,) if rule else ()
    for exemption in policy.exemptions:
        verdict = holds(exemption.when, facts)
        if not verdict or not response or exemption.codes.isdisjoint(widenings(code)):
            continue
        if isinstance(verdict, str):
            return verdict
        if response.unit(exemption.role):
            units = tuple(
                unit._replace(need=exemption.need, detail=exemption.detail)
                if unit.role == exemption.role
                else unit
                for unit in response.units
            )
            response = response._replace(units=units)
            sources += (exemption.source,)

    answer = Answer(
        code,
        "not_covered" if response is None else "dispatch" if response.units else "refer",
        response,
        sources,
        rule.description if rule else "",
        response.notes if response else (),
    )
    answer = overlay(answer, code, cell, book, mode, facts)
    if remarks := policy.notes_on(code, mode, answer.status, facts):
        return answer._replace(notes=(*answer.notes, *remarks))
    return answer


def _try_fact(name: str, code: Code, book: Rulebook, mode: Mode, facts: Facts) -> Answer:
    """Answer for every value of a missing fact, and ask for it only if the answers differ."""
    fact = book.facts[name]
    choices = tuple(
        Choice(value, _solve(code, book, mode, {**facts, name: value})) for value in fact.values
    )
    return _merged(code, choices, None if _agree(choices) else Question("fact", choices, fact))


def _try_codes(
    code: Code, listed: list[Code], rest: Answer | None, book: Rulebook, mode: Mode, facts: Facts
) -> Answer:
    """Answer for every listed way to finish a code, and ask only if the answers differ.

    `rest` is the answer for the numbers that are not listed.
    """
    answers = {finished: _solve(finished, book, mode, facts) for finished in listed}
    choices = []
    for finished, answer in answers.items():
        # A suffix that changes nothing is not offered as a choice.
        bare = answers.get(finished._replace(suffix="")) if finished.suffix else None
        if bare is None or bare.gist != answer.gist:
            choices.append(Choice(finished.determinant, answer))
    if rest:
        choices.append(Choice("", rest))
    if _agree(choices):
        merged = _merged(code, choices)
        return merged if rest or not merged.response else merged._replace(rests_on=tuple(listed))
    one_number = len({finished.number for finished in listed}) == 1
    subject: Subject = "suffix" if one_number and not rest else "number"
    return _merged(code, choices, Question(subject, tuple(choices)))


def _agree(choices: Sequence[Choice]) -> bool:
    gist = choices[0].answer.gist
    return all(choice.answer.gist == gist for choice in choices[1:])


def _merged(code: Code, choices: Sequence[Choice], question: Question | None = None) -> Answer:
    """Return one answer for all the choices, with only the wording that is true of every one."""
    answers = [choice.answer for choice in choices]
    first = answers[0]
    sources = tuple(dict.fromkeys(source for answer in answers for source in answer.sources))
    notes = tuple(note for note in first.notes if all(note in answer.notes for answer in answers))
    alike = all(
        answer.code == code and answer.description == first.description for answer in answers
    )
    description = first.description if alike else ""
    if question:
        return Answer(code, "ask", None, sources, description, notes, question)
    rests_on = tuple(sorted({listed for answer in answers for listed in answer.rests_on}))
    return first._replace(
        code=code, sources=sources, description=description, notes=notes, rests_on=rests_on
    )
