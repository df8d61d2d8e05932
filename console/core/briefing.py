"""Describes a look-up in sentences: the read-out, the notes, and what a crisis level changed."""

from typing import Literal, NamedTuple, get_args

from console.core import wording
from console.core.answer import Answer
from console.core.facts import Facts, holds
from console.core.lookup import Lookup
from console.core.modes import STANDARD, Mode
from console.core.responses import ROLES, Note, NoteKind, Role, Unit
from console.core.rulebook import Rulebook
from console.core.wording import sentence_case

NOT_A_CODE = "An MPDS code is a card, a level and a number, such as 17-B-1."


class Change(NamedTuple):
    """One way in which a crisis level's answer differs from the standard answer."""

    kind: Literal["lost", "added", "changed"]
    role: Role | None
    text: str


def read_out(lookup: Lookup) -> str:
    """Return the line to say on the radio: crisis level, complaint, code, and then what to do."""
    answer = lookup.answer
    parts = [] if lookup.mode == STANDARD else [f"Crisis level {lookup.mode}."]
    if lookup.readings:
        readings = [reading_words(text, lookup.book, spoken=True) for text in lookup.readings]
        return " ".join([*parts, f"No answer yet. The code is either {'; or '.join(readings)}."])
    if answer.code is None:
        return " ".join([*parts, "Not an MPDS code."])
    parts.append(f"{lookup.card_name}, {answer.code.spoken}.")
    if answer.response:
        parts.append(sentence_case(wording.response_phrase(answer.response)) + ".")
        if not answer.units:
            parts.append("No EMS unit is sent.")
    elif answer.question:
        parts += [wording.question_text(answer.question), wording.go_now_line(answer.question)]
    else:
        parts.append(not_covered_line(lookup))
    return " ".join(filter(None, parts))


def reading_words(text: str, book: Rulebook, *, spoken: bool = False) -> str:
    """Return one of a look-up's `readings` as its code and card, with no word of its answer."""
    code = book.read(text)
    if code is None:
        return f"the complaint “{text}”"
    name = book.deck.name(code.card)
    return f"{name}, {code.spoken}" if spoken else f"{code.shown} {name}"


def mode_line(mode: Mode, book: Rulebook | None, facts: Facts) -> str:
    """Return the banner's words for a mode: a crisis level's name, summary and cards."""
    if mode == STANDARD:
        return "Standard operation"
    parts = [f"CRISIS LEVEL {mode}"]
    if book and book.crisis:
        level, scope = book.crisis.levels[mode], ""
        if level.cards:
            scope = f" on cards {wording.listing(map(str, sorted(level.cards)))}"
            if level.all_cards_when and holds(level.all_cards_when, book.settled(facts)) is True:
                scope = " on every card"
        parts += [level.name, level.summary + scope]
    return "  ·  ".join(parts)


def not_covered_line(lookup: Lookup) -> str:
    if lookup.code and not (lookup.medical or lookup.local):
        service = lookup.book.deck.services[lookup.code.card]
        return f"This policy has no assignment for {service} codes. The supervisor decides."
    return "This policy has no assignment for this code. The supervisor decides."


def did_you_mean(lookup: Lookup) -> str:
    """Return a question that offers the codes and cards that some text may mean, or nothing."""
    meant = [str(code) for code, _ in lookup.suggestions]
    meant += [f"card {card}, {lookup.book.deck.name(card)}" for card, _ in lookup.cards[:3]]
    return f"Did you mean {wording.listing(meant, 'or')}?" if meant else ""


def notes(lookup: Lookup) -> list[Note]:
    """Return the answer's own notes and those derived from it, the most urgent first."""
    answer = lookup.answer
    found = list(answer.notes)
    if (
        answer.response
        and not answer.response.refer
        and not any(unit.goes for unit in answer.units)
    ):
        found.append(Note("No unit is required on this call.", "warning"))
    if answer.rests_on:
        listed = wording.determinant_ranges(answer.rests_on)
        found.insert(0, Note(f"This holds for the listed determinants only: {listed}."))
    if different := _suffixes_that_matter(lookup):
        found.append(Note(f"The answer differs with suffix {wording.listing(different, 'or')}."))
    order = get_args(NoteKind)
    return sorted(dict.fromkeys(found), key=lambda note: order.index(note.kind))


def _suffixes_that_matter(lookup: Lookup) -> list[str]:
    code = lookup.code
    if code is None or code.number is None or code.suffix or not lookup.answer.response:
        return []
    return [
        other.suffix
        for choice in lookup.determinants
        if (other := choice.answer.code)
        and other.number == code.number
        and choice.answer.gist != lookup.answer.gist
    ]


def changes(lookup: Lookup) -> list[Change]:
    """Return what the crisis level removes from the standard answer, adds to it or alters."""
    answer = lookup.answer
    if not (answer.from_crisis_plan and answer.response):
        return []
    outcomes = list(lookup.in_mode(STANDARD).outcomes())
    found = [change for role in ROLES if (change := _role_change(role, outcomes, answer))]
    if answer.response.refer and any(
        not outcome.response or outcome.response.refer != answer.response.refer
        for outcome in outcomes
    ):
        found.append(Change("added", None, "Referral added"))
    if all(outcome.status == "not_covered" for outcome in outcomes):
        found.append(Change("changed", None, "Standard has no assignment for this code"))
    return found


def _role_change(role: Role, standard: list[Answer], answer: Answer) -> Change | None:
    """Return how one role changed. `standard` has several outcomes if it would ask a question."""
    before = [unit for outcome in standard for unit in outcome.units if unit.role == role]
    now = [unit for unit in answer.units if unit.role == role]
    phrases_before, phrases_now = _distinct_phrases(before), _distinct_phrases(now)
    always = all(any(unit.role == role for unit in outcome.units) for outcome in standard)
    if phrases_before == phrases_now and (always or not before):
        return None
    if not before:
        return Change("added", role, f"{sentence_case(wording.unit_name(now[0]))} added")
    verb = "sends" if always else "may send"
    if not now:
        lost = wording.listing(dict.fromkeys(map(wording.unit_name, before)))
        return Change("lost", role, f"{sentence_case(lost)} no longer sent")
    return Change("changed", role, f"Standard {verb} {wording.listing(phrases_before, 'or')}")


def _distinct_phrases(units: list[Unit]) -> list[str]:
    return list(dict.fromkeys(map(wording.unit_phrase, units)))
