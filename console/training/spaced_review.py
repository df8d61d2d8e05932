"""When a missed question comes back, by spaced repetition."""

from collections.abc import Iterable
from datetime import UTC, datetime

from fsrs import Card, Rating, Scheduler

from console.training.attempt import Attempt, GradedAnswer


class ReviewSchedule:
    """Worked out from the records each time, so there is no second store to fall out of step."""

    def __init__(self, attempts: Iterable[Attempt], policy: str) -> None:
        self._scheduler = Scheduler(enable_fuzzing=False)
        self._cards: dict[str, Card] = {}
        for attempt in attempts:
            if attempt.cover.policy == policy:
                for at, entry in attempt.entries:
                    self.note(entry, at)

    def note(self, entry: GradedAnswer, at: datetime) -> None:
        right, card = entry.verdict == "right", self._cards.get(entry.case)
        if right and card is None:
            return
        # A card with no ID would sleep to make one.
        card = card or Card(card_id=len(self._cards))
        at = max(at, card.last_review or at).astimezone(UTC)
        rating = Rating.Good if right else Rating.Again
        self._cards[entry.case] = self._scheduler.review_card(card, rating, at)[0]

    def due(self, now: datetime) -> list[str]:
        """The IDs of the cases that are due, the longest overdue first."""
        waiting = sorted((card.due, case) for case, card in self._cards.items() if card.due <= now)
        return [case for _, case in waiting]
