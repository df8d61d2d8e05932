"""What becomes of a sheet's row: it is imported as a rule, or skipped for a reason."""

from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from console.core.codes import Code
from console.core.facts import Condition
from console.policy.importing.scopes import Scope
from console.policy.importing.terms import Sending

SkipKind = Literal["problem", "repeat", "retired", "text"]  # only a problem needs fixing


class Skipped(NamedTuple):
    """A row that did not become a rule, with the reason."""

    row: int
    kind: SkipKind
    reason: str
    side: str = ""  # among tables side by side, such as "columns D to E"

    @property
    def why(self) -> str:
        """The reason, with the table that it is about where there are several."""
        return f"in {self.side}, {self.reason}" if self.side else self.reason


@dataclass(eq=False)
class ImportedRule:
    """What one row says about its codes. With no `sending`, it leaves them unanswered."""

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
        """A value that is equal for rules that send the same thing."""
        return self.sending.gist if self.sending else None


def group_by_code(rules: list[ImportedRule]) -> dict[tuple[str, Code], list[ImportedRule]]:
    """Return the rules that name each code, by crisis level and code."""
    by_code: dict[tuple[str, Code], list[ImportedRule]] = {}
    for rule in rules:
        for code in rule.codes:
            by_code.setdefault((rule.mode, code), []).append(rule)
    return by_code
