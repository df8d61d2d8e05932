"""Schedules when a missed question is asked again, by spaced repetition."""

from collections.abc import Iterable
from datetime import UTC, datetime

from fsrs import Card, Rating, Scheduler

from console.training.attempt import Attempt, GradedAnswer


class ReviewSchedule:
    """A trainee's review dates. They are rebuilt from the records, so the two cannot disagree."""

    def __init__(self, attempts: Iterable[Attempt], policy: str) -> None:
        self._scheduler = Scheduler(enable_fuzzing=False)
        self._cards: dict[str, Card] = {}
        for attempt in attempts:
            if attempt.header.policy == policy:
                for at, graded in attempt.answers:
                    self.note(graded, at)

    def note(self, graded: GradedAnswer, at: datetime) -> None:
        """Update the schedule with an answer. A question enters it only once it is missed."""
        right, card = graded.verdict == "right", self._cards.get(graded.case)
        if right and card is None:
            return
        # Without an ID, fsrs sleeps for a millisecond to make a unique one from the clock.
        card = card or Card(card_id=len(self._cards))
        at = max(at, card.last_review or at).astimezone(UTC)
        rating = Rating.Good if right else Rating.Again
        self._cards[graded.case] = self._scheduler.review_card(card, rating, at)[0]

    def due(self, now: datetime) -> list[str]:
        """Return the IDs of the questions that are due, the longest overdue first."""
        waiting = sorted(
            (card.due, question) for question, card in self._cards.items() if card.due <= now
        )
        return [question for _, question in waiting]
