"""Totals a trainee's answers by card and by mode."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from typing import NamedTuple

from console.core.modes import MODES, mode_name
from console.training.attempt import Attempt, GradedAnswer
from console.training.grading import Verdict, percent


class ScoreGroup(NamedTuple):
    """The verdicts on all of a trainee's answers for one card or one mode."""

    name: str
    verdicts: list[Verdict]

    @property
    def score(self) -> int:
        return percent(self.verdicts, len(self.verdicts))

    @property
    def tally(self) -> str:
        right, over = self.verdicts.count("right"), self.verdicts.count("over")
        tally = f"{right} of {len(self.verdicts)} right"
        return f"{tally}, {over} over" if over else tally


def weakest_cards(attempts: Sequence[Attempt], most: int) -> list[ScoreGroup]:
    """Return the cards on which the trainee scores worst.

    Cards are ranked as if each had one more right answer, so that a single slip does not put a card
    first.
    """
    missed = [
        group for group in _grouped(attempts, lambda graded: graded.card) if group.score < 100
    ]
    missed.sort(
        key=lambda group: (
            percent([*group.verdicts, "right"], len(group.verdicts) + 1),
            -group.verdicts.count("under"),
        )
    )
    return sorted(missed[:most], key=lambda group: group.score)


def by_mode(attempts: Sequence[Attempt]) -> list[ScoreGroup]:
    """Return the trainee's results in each mode that has any."""
    found = {
        group.name: group for group in _grouped(attempts, lambda graded: mode_name(graded.mode))
    }
    return [found[name] for name in map(mode_name, MODES) if name in found]


def _grouped(attempts: Sequence[Attempt], name: Callable[[GradedAnswer], str]) -> list[ScoreGroup]:
    groups: dict[str, list[Verdict]] = defaultdict(list)
    for attempt in attempts:
        for _, graded in attempt.answers:
            groups[name(graded)].append(graded.verdict)
    return [ScoreGroup(label, verdicts) for label, verdicts in groups.items()]
