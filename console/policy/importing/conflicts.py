"""The rows that become rules, and what is done when two of them are about one code."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import combinations
from typing import Literal, NamedTuple

from console.core.codes import Code
from console.core.facts import Condition, can_both_hold
from console.core.patterns import pattern_text
from console.core.wording import numbered
from console.policy.importing.terms import Sending

_MOST_NAMED = 5


class Skipped(NamedTuple):
    row: int
    kind: Literal["problem", "repeat", "text"]  # only a problem calls for the officer
    reason: str


@dataclass
class Entry:
    row: int
    codes: list[Code]
    sending: Sending | None  # None: its codes get no answer, not even a wider row's
    description: str = ""
    resources: str = ""
    when: Condition = ()
    mode: str = ""
    source: str = ""
    doubtful: bool = False  # it says something that could not be read

    @property
    def gist(self) -> object:
        return self.sending.gist if self.sending else None


def settle(entries: list[Entry]) -> tuple[list[Entry], list[Skipped]]:
    """Rows that disagree over a code both lose it. A row that only repeats another is dropped."""
    by_code: dict[tuple[str, Code], list[Entry]] = {}
    for entry in entries:
        for code in entry.codes:
            by_code.setdefault((entry.mode, code), []).append(entry)
    dropped: dict[int, set[Code]] = {}
    repeats: dict[int, int] = {}
    disputes: dict[int, list[tuple[Code, list[Entry]]]] = {}
    gaps: list[Entry] = []
    for (mode, code), rivals in by_code.items():
        if len(rivals) == 1:
            continue
        speaking = [each for each in rivals if each.sending or each.doubtful]
        if _disagree(speaking):
            gaps += _gaps(code, mode, speaking)
            for entry in speaking:
                disputes.setdefault(entry.row, []).append((code, speaking[: _MOST_NAMED + 1]))
            losers = rivals
        else:
            losers = list(_repeating(rivals, speaking, repeats))
        for entry in losers:
            dropped.setdefault(entry.row, set()).add(code)

    skipped = []
    for entry in entries:
        if entry.row in dropped:
            entry.codes = [code for code in entry.codes if code not in dropped[entry.row]]
        if entry.sending and entry.row in disputes:
            skipped.append(Skipped(entry.row, "problem", _dispute(entry, disputes[entry.row])))
        elif entry.sending and not entry.codes:
            skipped.append(Skipped(entry.row, "repeat", f"it repeats row {repeats[entry.row]}"))
    kept = [entry for entry in entries if entry.codes] + gaps
    return sorted(kept, key=lambda entry: entry.row), skipped


def _disagree(rivals: list[Entry]) -> bool:
    distinct = {(entry.when, entry.gist) for entry in rivals}
    return any(
        ours != theirs and can_both_hold(first, second)
        for (first, ours), (second, theirs) in combinations(distinct, 2)
    )


def _gaps(code: Code, mode: str, rivals: list[Entry]) -> Iterator[Entry]:
    for when, first in {entry.when: entry for entry in reversed(rivals)}.items():
        yield Entry(first.row, [code], None, first.description, when=when, mode=mode)


def _repeating(rivals: list[Entry], speaking: list[Entry], of: dict[int, int]) -> Iterator[Entry]:
    first: dict[Condition, Entry] = {}
    for entry in (*speaking, *rivals):
        first.setdefault(entry.when, entry)
    spoken = {entry.when for entry in speaking}
    for entry in rivals:
        silent = not (entry.sending or entry.doubtful)
        if first[entry.when] is not entry:
            of[entry.row] = first[entry.when].row
            yield entry
        elif silent and any(can_both_hold(entry.when, when) for when in spoken):
            yield entry


def _dispute(entry: Entry, disputes: list[tuple[Code, list[Entry]]]) -> str:
    others = sorted({rival.row for _, rivals in disputes for rival in rivals} - {entry.row})
    codes = ", ".join(pattern_text(code) for code, _ in disputes[:_MOST_NAMED])
    more = " and others" * (len(disputes) > _MOST_NAMED)
    rest = "; its other codes are imported" * bool(entry.codes)
    return f"it conflicts with {numbered('row', others[:_MOST_NAMED])} over {codes}{more}{rest}"
