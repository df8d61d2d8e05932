"""What an import did, in the same words for the terminal and the window."""

from collections.abc import Iterator

from console.core.codes import Code, level_letter
from console.core.patterns import ANY_CARD
from console.core.responses import ROLES, Response, Unit
from console.core.wording import (
    RESOURCES,
    counted,
    listing,
    numbered,
    response_phrase,
    sentence_case,
)
from console.policy.importing.conflicts import Entry
from console.policy.importing.layout import Layout
from console.policy.importing.notation import quoted
from console.policy.importing.reading import Reading

_MOST_CODES_SHOWN = 6
_MOST_TERMS_NAMED = 4
_LONGEST_LINE = 600


def summary(reading: Reading) -> str:
    rules, local = len(reading.rules), len(reading.local_types)
    among = f", with {counted(local, 'local call type')}" if local else ""
    problems = len(reading.problems)
    harmless = len(reading.skipped) - problems
    skipped = f" {counted(problems, 'row')} skipped for a problem." if problems else ""
    passed = f" {harmless:,} passed over as headings, legends or repeats." if harmless else ""
    return f"{counted(rules, 'rule')}{among}.{skipped}{passed}"


def cautions(reading: Reading) -> Iterator[str]:
    """What was imported as written, and is still worth a look."""
    if doubtful := [quoted(term.text) for term in reading.terms if term.doubtful]:
        yield (
            f"{listing(doubtful[:_MOST_TERMS_NAMED])} will be shown as something to send. "
            f"If nothing is sent, map {'them' if doubtful[1:] else 'it'} to “not sent”."
        )
    if both := [entry for entry in reading.rules if _only_one(entry)]:
        assert both[0].sending
        yield (
            f"Check {numbered('row', [entry.row for entry in both][:_MOST_CODES_SHOWN])}: "
            f"{quoted(both[0].sending.plan)} sounds like one unit, yet two are given."
        )
    if unread := [quoted(header) for header in reading.layout.unread_of_weight()]:
        named = listing(unread[:_MOST_TERMS_NAMED] + ["others"] * bool(unread[_MOST_TERMS_NAMED:]))
        yield f"Nothing under {named} is read. Check that it changes no response."
    yield from reading.file_warnings
    if reading.shortened:
        yield f"Long text was shortened in {numbered('row', set(reading.shortened))}."


def next_steps(reading: Reading) -> Iterator[str]:
    """For the window, where the columns and terms stand beside these words."""
    if reading.layout.doubts:
        yield f"{' '.join(reading.layout.doubts[:3])} Choose under Columns."
    elif unknown := reading.unknown_terms:
        named = [quoted(term.text) for term in unknown[:_MOST_TERMS_NAMED]]
        rows = len({row for term in unknown for row in term.rows})
        words = listing(named + ["others"] * (len(unknown) > len(named)))
        yield f"Choose a meaning for {words}. Until then, {counted(rows, 'row')} will be skipped."
    else:
        if reading.problems:
            yield f"{counted(len(reading.problems), 'row')} will be skipped: see why under Skipped."
        yield from cautions(reading)


def unread_line(layout: Layout) -> str:
    unread = layout.unread()
    return f"Columns not read: {'; '.join(unread)}." if unread else ""


def rule_line(entry: Entry) -> tuple[str, str, str]:
    return str(entry.row), _codes_text(entry), _sending_text(entry)


def sheet_lines(layout: Layout) -> Iterator[tuple[str, str]]:
    for row in (*layout.above, *layout.header_rows, *layout.body):
        text = "  ·  ".join(filter(None, row.cells))
        yield str(row.number), text if len(text) <= _LONGEST_LINE else f"{text[:_LONGEST_LINE]}…"


def _only_one(entry: Entry) -> bool:
    assert entry.sending
    response, plan, _ = entry.sending
    return plan.lower().endswith(" only") and len(response.get("units", ())) > 1


def _codes_text(entry: Entry) -> str:
    shown = ", ".join(map(_code_text, entry.codes[:_MOST_CODES_SHOWN]))
    more = len(entry.codes) - _MOST_CODES_SHOWN
    return f"{shown} and {more:,} more" if more > 0 else shown


def _sending_text(entry: Entry) -> str:
    """What a rule sends, in the words that the look-up will use."""
    assert entry.sending
    given, plan = entry.sending.response, entry.sending.plan
    units = [
        Unit(
            **{key: each[key] for key in ("role", "care", "lights", "need", "name") if key in each}
        )
        for each in given.get("units", ())
    ]
    units.sort(key=lambda unit: ROLES.index(unit.role))
    response = Response(tuple(units), given.get("refer"), plan or given.get("plan"))
    words = sentence_case(response_phrase(response)) if given else plan
    if entry.resources:
        words += f". {RESOURCES}{entry.resources}"
    limits = [f"Level {entry.mode}"] * bool(entry.mode) + list(map("=".join, entry.when))
    return f"{words} (when {', '.join(limits)})" if limits else words


def _code_text(code: Code) -> str:
    return f"every {level_letter(code.level)}" if code.card == ANY_CARD else code.shown
