"""The error that refuses a bundle, with the file, line and cause of each problem."""

from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from console.core.errors import ConsoleError

_SHOWN = 20


class Problem(NamedTuple):
    """One fault in a bundle's file."""

    file: Path
    line: int  # 0: the file as a whole
    cause: str

    def __str__(self) -> str:
        place = f"{self.file}, line {self.line}" if self.line else str(self.file)
        return f"{place}: {self.cause}"


class BundleError(ConsoleError):
    """A bundle was refused."""

    def __init__(self, problems: Sequence[Problem]) -> None:
        self.problems = tuple(problems)
        lines = [str(problem) for problem in problems[:_SHOWN]]
        if len(problems) > _SHOWN:
            lines.append(f"and {len(problems) - _SHOWN} more")
        super().__init__("\n".join(lines))


def refusal(file: Path, line: int, cause: str) -> BundleError:
    """Return the error for a bundle that has a single problem."""
    return BundleError([Problem(file, line, cause)])
