"""Formats a look-up as text for the terminal."""

from collections.abc import Iterator, Sequence
from datetime import date

from console.cli.output import table
from console.core import briefing, standing, wording
from console.core.answer import Choice, Question
from console.core.codes import LEVEL_NAMES
from console.core.lookup import Lookup
from console.core.modes import STANDARD, mode_name
from console.core.responses import Response
from console.core.scripts import lookup_script
from console.core.text import one_line
from console.core.wording import sentence_case
from console.desk.mode_standing import ModeStanding

_LONGEST_ECHO = 60


def brief(lookup: Lookup) -> str:
    """Return a look-up as one line: the code, the status and the read-out, separated by tabs."""
    name = str(lookup.code or one_line(lookup.text)[:_LONGEST_ECHO])
    return f"{name}\t{lookup.answer.status}\t{briefing.read_out(lookup)}"


def in_full(lookup: Lookup, today: date, mode_standing: ModeStanding | None = None) -> str:
    """Return a look-up in full: its heading, answer, notes, read-out and sources."""
    if lookup.code is None:
        return "\n".join(_invalid(lookup))
    answer, policy = lookup.answer, lookup.book.policy
    title = [lookup.code.shown, lookup.card_name, LEVEL_NAMES.get(lookup.code.level, "")]
    mode = "Standard operation" if lookup.mode == STANDARD else f"CRISIS {mode_name(lookup.mode)}"
    # The warnings go to standard error, which whoever reads the answer may not see.
    if mode_standing and mode_standing.clash:
        mode += " · IN A CLASH"
    if mode_standing and mode_standing.stale:
        mode += " · MAY BE OUT OF DATE"
    if mode_standing and mode_standing.confirmed:
        mode += f" · last confirmed {mode_standing.confirmed:%Y-%m-%d %H:%M}"
    heading = [" · ".join(filter(None, dict.fromkeys([*title, answer.description]))), mode]
    if answer.response:
        body = list(_response(answer.response))
        if script := lookup_script(lookup):
            body += ["", f"Words for the caller. {script}"]
    elif answer.question:
        body = list(_question(answer.question))
    else:
        body = list(_not_covered(lookup))
    remarks = [
        *(f"Change: {change.text}" for change in briefing.changes(lookup)),
        *(wording.note_line(note) for note in briefing.notes(lookup)),
        *_suggestions(lookup),
    ]
    footer = [f"Read out: {briefing.read_out(lookup)}"]
    if answer.sources:
        footer.append(f"Source:   {wording.source_line(answer)}")
    policy_details = [policy.name, *standing.dates(policy, today), standing.approval(policy)]
    footer.append(f"Policy:   {' · '.join(policy_details)}")
    if answer.from_crisis_plan and lookup.book.crisis:
        footer.append(f"Crisis:   {standing.approval(lookup.book.crisis)}")
    parts = (heading, [f"  {line}" for line in body], remarks, footer)
    return "\n\n".join("\n".join(part) for part in parts if part)


def _response(response: Response) -> Iterator[str]:
    if response.refer:
        either = "Either " if response.units else ""
        detail = f" ({response.refer_detail})" if response.refer_detail else ""
        yield f"{either}{wording.REFERRAL_WORDS[response.refer].upper()}{detail}"
        yield "or" if response.units else "No EMS unit is sent."
    rows: list[tuple[str, ...]] = [
        (
            unit.name or wording.unit_name(unit).upper(),
            wording.LIGHTS_WORDS[unit.lights] + (f" ({unit.term})" if unit.term else ""),
            ", ".join(filter(None, (wording.NEED_WORDS[unit.need], wording.unit_detail(unit)))),
        )
        for unit in response.units
    ]
    yield from table(rows).splitlines()
    yield from wording.fallback_lines(response)
    yield from wording.withheld_lines(response)
    if response.plan:
        yield f"Plan: {response.plan}"


def _question(question: Question) -> Iterator[str]:
    yield wording.question_text(question).upper()
    if go_now := wording.go_now_line(question):
        yield go_now
    if question.subject in ("number", "suffix"):
        yield from _determinants(question.choices)
        return
    rows: list[tuple[str, ...]] = [
        (
            f"--set {question.fact.name}={choice.value}"
            if question.fact
            else str(choice.answer.code),
            wording.choice_label(question, choice),
            sentence_case(wording.answer_phrase(choice.answer)),
        )
        for choice in question.choices
    ]
    yield from table(rows).splitlines()


def _determinants(choices: Sequence[Choice]) -> list[str]:
    rows: list[tuple[str, ...]] = []
    for group in wording.grouped(choices):
        answer = group[0].answer
        words = (answer.description, sentence_case(wording.answer_phrase(answer)))
        rows.append((wording.group_label(group), ": ".join(filter(None, words))))
    return table(rows).splitlines()


def _not_covered(lookup: Lookup) -> Iterator[str]:
    yield "NOT IN THIS POLICY"
    yield briefing.not_covered_line(lookup)
    if lookup.determinants:
        yield "Guidance only, the policy's rows for this card and level:"
        yield from (f"  {line}" for line in _determinants(lookup.determinants))
    if lookup.guidance:
        yield "Guidance only, the generic response for this level:"
        yield f"  {sentence_case(wording.answer_phrase(lookup.guidance))}"


def _invalid(lookup: Lookup) -> Iterator[str]:
    yield f"“{one_line(lookup.text)[:_LONGEST_ECHO]}” is not an MPDS code. {briefing.NOT_A_CODE}"
    yield from _suggestions(lookup)
    deck = lookup.book.deck
    if lookup.cards:
        yield "Cards: " + ", ".join(f"{card} {deck.name(card)}" for card, _ in lookup.cards)
    if lookup.local_matches:
        yield "Local call types: " + ", ".join(map(str, lookup.local_matches))


def _suggestions(lookup: Lookup) -> list[str]:
    return [f"Did you mean {code}? {sentence_case(why)}." for code, why in lookup.suggestions]
