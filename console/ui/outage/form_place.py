"""What the call form says of its location, and of the facts that its place and time settle."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from datetime import datetime
from functools import partial

from console.core.errors import ConsoleError
from console.core.wording import listing
from console.desk.commands.locating import facts_for
from console.desk.commands.place_completion import find_typed
from console.desk.dispatch import Dispatch
from console.desk.outage.draft import Draft
from console.ui.keys import key_for
from console.ui.kit.flow import Line
from console.ui.kit.flow_items import Button, Text
from console.ui.kit.theme import Theme
from console.ui.kit.typography import MEDIUM
from console.ui.outage.advice_lines import hazard_banner
from console.ui.outage.place_lines import fact_button, next_value, place_text

_MOST_NAMED = 2


class FormPlace:
    """The place and the facts that a draft would be saved with."""

    def __init__(self, dispatch: Dispatch, draft: Draft) -> None:
        self._desk, self._draft = dispatch.desk, draft
        self.found = find_typed(dispatch.desk, draft.location)
        context = dispatch.context()
        at = context.happened
        if draft.begun:
            at = min(at, datetime.fromisoformat(draft.begun))
        if draft.received.strip():
            with suppress(ConsoleError):
                at = context.read_time(draft.received)
        self.settled = facts_for(context, self.found.place, at, {})
        self.facts = self.settled.values | draft.facts

    def lines(self, theme: Theme, said: str) -> Iterator[Line]:
        """Yield any standing hazard, unless it was `said` above, and what the location is."""
        if place := self.found.place:
            if place.hazard and place.hazard not in said:
                yield [hazard_banner(f"HAZARD on file: {place.hazard}", theme)]
            yield [place_text(place, self._desk, theme, theme.good)]
        elif self._draft.location.strip() and self._desk.places.current:
            yield [Text(self._doubt(), 13, MEDIUM, theme.change)]

    def fact_buttons(self, overrule: Callable[[str, str], object]) -> Iterator[Button]:
        """Yield each settled fact with its source, as a button that gives it its next value."""
        declared = self._desk.policy.rulebook().facts
        for digit, (name, source) in enumerate(self.settled.sources.items(), 1):
            fact, value, settled = declared[name], self.facts[name], self.settled.values[name]
            if value in fact.values:
                said = f"from {source}"
                if value != settled:
                    said = f"by you ({source} says {fact.values[settled]})"
                change = partial(overrule, name, next_value(fact, value))
                key = key_for("fact", digit) if digit <= 9 else ""
                yield fact_button(fact.values[value], said, change, key)

    def _doubt(self) -> str:
        texts = [match.text for match in self.found.matches]
        if not texts:
            return "Unverified: not in the places on file. It is saved as typed."
        if len(texts) == 1:
            return f"Unverified until you pick it. It may be {texts[0]}."
        named = texts[:_MOST_NAMED] + ["another"] * (len(texts) > _MOST_NAMED)
        return f"One of several, so unverified until you pick: {listing(named, 'or')}."
