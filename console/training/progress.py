"""What a trainee's attempts add up to."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from typing import NamedTuple

from console.core.modes import MODES, mode_name
from console.training.attempt import Attempt, GradedAnswer
from console.training.grading import Verdict, percent


class Standing(NamedTuple):
    name: str
    verdicts: list[Verdict]

    @property
    def score(self) -> int:
        return percent(self.verdicts, len(self.verdicts))

    @property
    def tally(self) -> str:
        right, over = self.verdicts.count("right"), self.verdicts.count("over")
        return f"{right} of {len(self.verdicts)} right" + f", {over} over" * bool(over)


def weakest_cards(attempts: Sequence[Attempt], most: int) -> list[Standing]:
    """Cards with a miss. One right answer is added to each, so a lone slip does not lead."""
    missed = [each for each in _by(attempts, lambda entry: entry.card) if each.score < 100]
    missed.sort(
        key=lambda each: (
            percent([*each.verdicts, "right"], len(each.verdicts) + 1),
            -each.verdicts.count("under"),
        )
    )
    return sorted(missed[:most], key=lambda each: each.score)


def by_mode(attempts: Sequence[Attempt]) -> list[Standing]:
    found = {each.name: each for each in _by(attempts, lambda entry: mode_name(entry.mode))}
    return [found[name] for name in map(mode_name, MODES) if name in found]


def _by(attempts: Sequence[Attempt], name: Callable[[GradedAnswer], str]) -> list[Standing]:
    groups: dict[str, list[Verdict]] = defaultdict(list)
    for attempt in attempts:
        for _, entry in attempt.entries:
            groups[name(entry)].append(entry.verdict)
    return [Standing(*each) for each in groups.items()]
