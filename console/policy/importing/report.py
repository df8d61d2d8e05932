"""What an import did, in the same words for the terminal and the window."""

from collections.abc import Iterator

from console.core.wording import listing, row_ranges
from console.policy.importing.notation import quoted
from console.policy.importing.reading import Reading


def counted(number: int, thing: str) -> str:
    return f"{number:,} {thing}{'s' * (number != 1)}"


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
            f"{listing(doubtful)} will be shown as something to send. If nothing is sent, map "
            f"{'them' if doubtful[1:] else 'it'} to “not sent”."
        )
    if reading.shortened:
        yield f"Long text was shortened in {row_ranges(set(reading.shortened))}."
