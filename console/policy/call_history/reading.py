"""Reading a call history: choosing the worksheets to add up, and reporting how they were read."""

import re
from collections import Counter
from pathlib import Path
from typing import NamedTuple

from console.core.errors import ConsoleError
from console.core.wording import counted
from console.policy.call_history.code_columns import as_code
from console.policy.call_history.columns import HistorySheet
from console.policy.call_history.counting import REASONS, BadCountError, count_calls
from console.policy.call_history.dates import other_periods, period_kind
from console.sheets.choices import (
    ChoiceNeededError,
    Choices,
    Outline,
    chosen_grids,
    header_words,
    listed,
    outline_of,
)
from console.sheets.files import read_grids

_SUMMARY_NAME = re.compile(r"\b(?:summary|totals?|pivot|overview|dashboard|ytd|top|stats)\b")
_LOOKUP_NAME = re.compile(
    r"\b(?:look ?ups?|codes|types|legend|key|reference|dictionary|read ?me)\b"
)
_NO_CHOICES = Choices()
_MOST_NAMED = 6


class SheetRead(NamedTuple):
    """A worksheet that was counted, and the columns that were used."""

    name: str  # empty for a text file
    columns: dict[str, str]  # the header read for each of code, incident and count
    rows: int


class History(NamedTuple):
    """A center's calls by code, and an account of how the file was read."""

    file: Path
    calls: Counter[str]  # by the code or call type as it is written
    sheets: list[SheetRead]
    passed_over: dict[str, str]  # why, for each sheet that was not counted
    left_out: Counter[str]  # rows, by a key of REASONS
    notes: list[str]  # on how codes and incidents were read
    warnings: list[str]
    outline: Outline

    def empty(self) -> ConsoleError:
        """Return the error for a history in which no medical code was found."""
        headers = listed(list(dict.fromkeys(sheet.columns["code"] for sheet in self.sheets)))
        question = f"{self.file} holds no medical codes, such as 17-B-1, under {headers}."
        return ChoiceNeededError(question, "code", self.outline)

    def reading(self) -> list[str]:
        """Return sentences on how the file was understood, so that a wrong reading shows."""
        alike: dict[str, list[str]] = {}
        for sheet in self.sheets:
            alike.setdefault(_column_words(sheet.columns), []).append(sheet.name)
        lines = [
            f"Read {_sheet_words(names)}: {words}." if names[0] else f"Read {words}."
            for words, names in alike.items()
        ]
        for why in dict.fromkeys(self.passed_over.values()):
            names = [name for name, reason in self.passed_over.items() if reason == why]
            lines.append(f"Passed over {_sheet_words(names)}: {why}.")
        reasons = [f"{counted(rows, 'row')} {REASONS[why]}" for why, rows in self.left_out.items()]
        left_out = f"Left out {listed(reasons, quote=False)}."
        return [*lines, *self.notes, left_out if reasons else "No row was left out."]


def read_history(file: Path, choices: Choices = _NO_CHOICES) -> History:
    """Count the file's calls. Raises ChoiceNeededError if a column or sheet is unclear."""
    grids = read_grids(file, choices.options)
    chosen = chosen_grids(file, grids, choices.sheet)
    all_sheets = [HistorySheet(grid, choices.columns) for grid in chosen]
    sheets = _with_calls(all_sheets)
    passed_over = {sheet.name: "no calls" for sheet in all_sheets if sheet not in sheets}
    outline = outline_of(grids, sheets)
    for sheet in sheets:
        place = f"{file}, sheet “{sheet.name}”" if len(grids) > 1 else str(file)
        sheet.require_columns(place, outline, optional=("incident", "count"))
    try:
        passed_over |= _repeated(sheets) if len(sheets) > 1 else {}
        sheets = [sheet for sheet in sheets if sheet.name not in passed_over]
        tally = count_calls(sheets)
    except BadCountError as error:
        raise ChoiceNeededError(f"{file}, {error}", "count", outline, optional=True) from error
    _check_not_mixed(file, sheets, outline)
    warnings = [
        f"Sheet “{sheet.name}”: {text}" if len(sheets) > 1 else text
        for sheet in sheets
        for text in (*sheet.grid.warnings, *sheet.warnings)
    ]
    warnings += dict.fromkeys(tally.warnings)
    notes = [note for sheet in sheets if (note := sheet.pattern.note)][:1] + tally.notes
    read = [SheetRead(sheet.name, sheet.found, len(sheet.table.body)) for sheet in sheets]
    outline = outline._replace(found=sheets[0].found)
    return History(file, tally.calls, read, passed_over, tally.left_out, notes, warnings, outline)


def _with_calls(all_sheets: list[HistorySheet]) -> list[HistorySheet]:
    """Return the sheets that hold calls, without covers and lists of codes; at least one."""
    coded = [sheet for sheet in all_sheets if sheet.may_hold_codes]
    sheets = [sheet for sheet in coded if not _may_be_lookup(sheet)] or coded
    if not sheets:
        named = [
            sheet for sheet in all_sheets if sheet.code is not None and sheet.table.header_rows
        ]
        sheets = [max(named or all_sheets, key=lambda sheet: len(sheet.table.body))]
    # A quiet month may have no medical code, or no code twice, but it has the same header.
    forms = [sheet.table.names for sheet in sheets if sheet.table.header_rows]
    return [
        sheet
        for sheet in all_sheets
        if sheet in sheets or (sheet.table.names in forms and not _is_named_lookup(sheet))
    ]


def _may_be_lookup(sheet: HistorySheet) -> bool:
    if sheet.counts or sheet.incident is not None or sheet.code is None:
        return False
    if len({sheet.code_text(row) for row in sheet.coded}) < len(sheet.coded):
        return False
    if _is_named_lookup(sheet):
        return True
    return not (sheet.doubt or sheet.date is not None or period_kind(sheet.name))


def _is_named_lookup(sheet: HistorySheet) -> bool:
    return bool(_LOOKUP_NAME.search(header_words(sheet.name)))


def _repeated(sheets: list[HistorySheet]) -> dict[str, str]:
    """Return the sheets that only sum up or copy others, each with the reason."""
    calls = {sheet.name: _by_code(count_calls([sheet]).calls) for sheet in sheets}
    texts = {sheet.name: Counter(map(sheet.code_text, sheet.table.body)) for sheet in sheets}
    rows = {name: _by_code(counts) for name, counts in texts.items()}
    repeated: dict[str, str] = {}
    # Summaries are judged first, so that of two sheets that agree, the detail is kept.
    for sheet in sorted(sheets, key=lambda s: (_is_summary(s), bool(s.counts)))[::-1]:
        others = [other for other in sheets if other is not sheet and other.name not in repeated]
        others = [other for other in others if not other_periods(sheet.name, other.name)]
        if not others:
            continue
        details = [other for other in others if not other.counts]
        sums = [
            sum((source[other.name] for other in group), Counter[str]())
            for group in (others, details, *([other] for other in others))
            for source in ([calls, rows] if not any(other.counts for other in group) else [calls])
        ]
        mine = calls[sheet.name]
        if sheet.counts and mine and any(_sums_up(mine, total) for total in sums):
            repeated[sheet.name] = "the same calls, summed up"
        elif sheet.counts and _is_summary(sheet) and not all(map(_is_summary, others)):
            repeated[sheet.name] = f"a summary, though its {mine.total():,} calls do not agree"
        elif not sheet.counts and sheet.incident is None and _is_copy(sheet, others):
            repeated[sheet.name] = "the same calls again"
    return repeated


def _by_code(calls: Counter[str]) -> Counter[str]:
    coded: Counter[str] = Counter()
    for text, count in calls.items():
        if code := as_code(text):
            coded[str(code)] += count
    return coded


def _sums_up(summary: Counter[str], detail: Counter[str]) -> bool:
    """Return whether every count agrees. A summary may list only the commonest codes."""
    agrees = all(detail[code] == count for code, count in summary.items())
    return agrees and (len(summary) == len(detail) or len(summary) >= 3)


def _is_copy(sheet: HistorySheet, others: list[HistorySheet]) -> bool:
    """Return whether every row is on the other sheets too. Bare codes could agree by chance."""
    names = " ".join(header_words(other.name) for other in (sheet, *others))
    if sheet.date is None and not re.search(r"\b(?:all|copy)\b", names):
        return False
    elsewhere = Counter(tuple(row.cells) for other in others for row in other.table.body)
    return Counter(tuple(row.cells) for row in sheet.table.body) <= elsewhere


def _is_summary(sheet: HistorySheet) -> bool:
    return bool(_SUMMARY_NAME.search(header_words(sheet.name)))


def _check_not_mixed(file: Path, sheets: list[HistorySheet], outline: Outline) -> None:
    """Refuse counts beside single calls unless each sheet names its period: they may overlap."""
    summed = [sheet.name for sheet in sheets if sheet.counts]
    single = [sheet.name for sheet in sheets if not sheet.counts]
    if not all(other_periods(first, second) for first in summed for second in single):
        raise ChoiceNeededError(
            f"{file} has counts on {_sheet_words(summed)} and single calls elsewhere, and they "
            "may be the same calls.",
            "sheet",
            outline,
        )


def _sheet_words(names: list[str]) -> str:
    return f"{'sheets' if len(names) > 1 else 'sheet'} {listed(names, _MOST_NAMED)}"


def _column_words(columns: dict[str, str]) -> str:
    codes = f"codes from “{columns['code']}”"
    if "count" in columns:
        return f"{codes} and counts from “{columns['count']}”"
    if "incident" in columns:
        return f"{codes} and incident numbers from “{columns['incident']}”"
    return f"{codes}, one call a row"
