"""The rows that become rules, and what is done when two of them are about one code."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import combinations
from typing import Literal, NamedTuple

from console.core.codes import Code
from console.core.facts import Condition, can_both_hold
from console.core.patterns import pattern_text
from console.core.wording import numbered
from console.policy.importing.scopes import Scope
from console.policy.importing.terms import Sending

SkipKind = Literal["problem", "repeat", "retired", "text"]  # only a problem calls for the officer

_MOST_NAMED = 5


class Skipped(NamedTuple):
    row: int
    kind: SkipKind
    reason: str
    side: str = ""  # among tables side by side, such as "columns D to E"

    @property
    def why(self) -> str:
        """The reason, with the table that it is about where there are several."""
        return f"in {self.side}, {self.reason}" if self.side else self.reason


@dataclass
class ImportedRule:
    row: int
    codes: list[Code]
    sending: Sending | None  # None: its codes get no answer, not even a wider row's
    description: str = ""
    resources: str = ""
    when: Condition = ()
    mode: str = ""
    source: str = ""
    doubtful: bool = False  # it says something that could not be read
    fault: str = ""  # why it has no answer
    blank: bool = False  # its only fault is that it gives no response
    note: str = ""
    side: str = ""  # as in Skipped
    scope: Scope = field(default_factory=dict)  # until it is spelled out as `when`
    scope_unknown: bool = False  # it has a limit that could not be read

    @property
    def place(self) -> str:
        return f"row {self.row}, {self.side}" if self.side else f"row {self.row}"

    def skipped(self, kind: SkipKind, reason: str) -> Skipped:
        return Skipped(self.row, kind, reason, self.side)

    @property
    def gist(self) -> object:
        return self.sending.gist if self.sending else None


def settle(entries: list[ImportedRule]) -> tuple[list[ImportedRule], list[Skipped]]:
    """Rows that disagree over a code both lose it. A row that only repeats another is dropped."""
    by_code: dict[tuple[str, Code], list[ImportedRule]] = {}
    for entry in entries:
        for code in entry.codes:
            by_code.setdefault((entry.mode, code), []).append(entry)
    dropped: dict[int, set[Code]] = {}
    repeats: dict[int, int] = {}
    disputes: dict[int, list[tuple[Code, list[ImportedRule]]]] = {}
    gaps: list[ImportedRule] = []
    contests = (
        (mode, code, rivals) for (mode, code), rows in by_code.items() for rivals in _contests(rows)
    )
    for mode, code, rivals in contests:
        if len(rivals) == 1:
            continue
        speaking = [each for each in rivals if each.sending or each.doubtful]
        if _disagree(speaking):
            gaps += _gaps(code, mode, speaking)
            for entry in speaking:
                disputes.setdefault(id(entry), []).append((code, speaking[: _MOST_NAMED + 1]))
            losers = rivals
        else:
            losers = list(_repeating(rivals, speaking, repeats))
        for entry in losers:
            dropped.setdefault(id(entry), set()).add(code)

    for entry in entries:
        if id(entry) in dropped:
            entry.codes = [code for code in entry.codes if code not in dropped[id(entry)]]
    in_use = {entry.place for entry in entries if entry.codes}
    problems, repeated = [], []
    for entry in entries:
        if entry.sending and id(entry) in disputes:
            reason = _dispute(entry, disputes[id(entry)], partly=entry.place in in_use)
            problems.append(entry.skipped("problem", reason))
        elif entry.sending and entry.place not in in_use:
            repeated.append(entry.skipped("repeat", f"it repeats row {repeats[id(entry)]}"))
    kept = [entry for entry in entries if entry.codes] + gaps
    return sorted(kept, key=lambda entry: entry.row), problems + repeated


def _contests(rivals: list[ImportedRule]) -> list[list[ImportedRule]]:
    """Split one code's rows by condition, where a dispute in one zone cannot touch another."""
    if len(rivals) == 1 or len({tuple(dict(entry.when)) for entry in rivals}) > 1:
        return [rivals]
    by_condition: dict[Condition, list[ImportedRule]] = {}
    for entry in rivals:
        by_condition.setdefault(entry.when, []).append(entry)
    return list(by_condition.values())


def _disagree(rivals: list[ImportedRule]) -> bool:
    distinct = {(entry.when, entry.gist) for entry in rivals}
    return any(
        ours != theirs and can_both_hold(first, second)
        for (first, ours), (second, theirs) in combinations(distinct, 2)
    )


def _gaps(code: Code, mode: str, rivals: list[ImportedRule]) -> Iterator[ImportedRule]:
    for when, first in {entry.when: entry for entry in reversed(rivals)}.items():
        yield ImportedRule(
            first.row, [code], None, first.description, when=when, mode=mode, side=first.side
        )


def _repeating(
    rivals: list[ImportedRule], speaking: list[ImportedRule], of: dict[int, int]
) -> Iterator[ImportedRule]:
    first: dict[Condition, ImportedRule] = {}
    for entry in (*speaking, *rivals):
        first.setdefault(entry.when, entry)
    spoken = {entry.when for entry in speaking}
    for entry in rivals:
        silent = not (entry.sending or entry.doubtful)
        if first[entry.when] is not entry:
            of[id(entry)] = first[entry.when].row
            yield entry
        elif silent and any(can_both_hold(entry.when, when) for when in spoken):
            yield entry


def _dispute(
    entry: ImportedRule, disputes: list[tuple[Code, list[ImportedRule]]], *, partly: bool
) -> str:
    others = sorted({rival.row for _, rivals in disputes for rival in rivals if rival is not entry})
    codes = ", ".join(pattern_text(code) for code, _ in disputes[:_MOST_NAMED])
    more = " and others" * (len(disputes) > _MOST_NAMED)
    rest = (
        "; the rest of it is imported" if entry.when else "; its other codes are imported"
    ) * partly
    return f"it conflicts with {numbered('row', others[:_MOST_NAMED])} over {codes}{more}{rest}"
