"""Judging the columns of a rules.csv that its rules do not use."""

import re
from collections.abc import Sequence
from difflib import SequenceMatcher
from pathlib import Path

from console.core.modes import read_mode
from console.policy.entries import Entries
from console.policy.problems import refusal
from console.policy.rules_csv import ExtraColumn, RuleRow
from console.policy.unread_columns import judge_unread_column

_FACT_SETTING = re.compile(r"([a-z0-9][a-z0-9_-]{0,63})\s?=\s?[a-z0-9][a-z0-9_-]{0,63}")
_CONDITION_HEADING = re.compile(r"(?:only |applies )?(?:when|if|unless)(?: ?\d+)?")
_MODE_HEADING = re.compile(r"crisis(?: level| mode)?")
_LEAST_LIKENESS = 0.8


def judge_extra_columns(
    file: Path, columns: Sequence[ExtraColumn], rows: Sequence[RuleRow], entries: Entries
) -> tuple[str, ...]:
    """Return a warning for each column that seems to hold responses or conditions.

    Raises `BundleError` for a known column under a wrong heading, whose rules would be misread.
    """
    responses = {*entries.responses, *(row.plan for row in rows if row.plan)}
    warnings = []
    for column in columns:
        if not column.cells:
            continue
        heading = column.heading[:40]
        if meant := _column_meant(column, entries):
            cause = (
                f"'{heading}' is not a known column, and looks like '{meant}'; "
                f"rename it '{meant}', or 'remarks' if no rule depends on it"
            )
            raise refusal(file, column.line, cause)
        if condition := _condition_in(column, entries):
            warning: str | None = (
                f"The column “{heading}” is not read, and holds conditions such as "
                f"“{condition[:40]}”. Its rows apply regardless; move them to the column “when”."
            )
        else:
            warning = judge_unread_column(column.heading, column.cells, responses)
        if warning:
            warnings.append(f"In {file.name} of {entries.manifest.name}: {warning}")
    return tuple(warnings)


def _column_meant(column: ExtraColumn, entries: Entries) -> str | None:
    """Return the absent known column that this one stands for, going by its heading or cells."""
    heading = column.heading.lower()
    for name in column.absent:
        likeness = SequenceMatcher(None, heading, name).ratio()
        if likeness >= _LEAST_LIKENESS or sorted(heading) == sorted(name):
            return name
    if "when" in column.absent and all(_is_condition(cell, entries) for cell in column.cells):
        return "when"
    if "mode" in column.absent and _MODE_HEADING.fullmatch(heading):
        return "mode" if all(map(read_mode, column.cells)) else None
    return None


def _is_condition(cell: str, entries: Entries) -> bool:
    only_settings = not _FACT_SETTING.sub("", cell.lower()).strip(" ,;")
    return only_settings and _sets_a_fact(cell, entries)


def _sets_a_fact(cell: str, entries: Entries) -> bool:
    return "=" in cell and not entries.facts.keys().isdisjoint(_FACT_SETTING.findall(cell.lower()))


def _condition_in(column: ExtraColumn, entries: Entries) -> str | None:
    """Return a cell that is a condition in this bundle's own terms."""
    heading = column.heading.lower()
    if _CONDITION_HEADING.fullmatch(heading) or heading in entries.facts:
        return column.cells[0]
    values = {
        word.lower()
        for fact in entries.facts.values()
        for word in (*fact.values, *fact.values.values())
    } - {"yes", "no"}
    # One cell is enough: a comma outside quotes can push half a condition into the next column.
    conditions = (
        cell for cell in column.cells if cell.lower() in values or _sets_a_fact(cell, entries)
    )
    return next(conditions, None)
