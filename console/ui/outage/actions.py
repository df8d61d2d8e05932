"""What the outage screen's pages can ask for. Every button comes down to a command."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Protocol

from console.desk.outage.call import Call
from console.ui.kit.page import Action


class Command(Protocol):
    def __call__(self, *words: str | Call) -> object: ...


@dataclass
class OutageActions:
    order: Command  # run it at once
    begin: Command  # put it in the command bar, to be finished
    send: Callable[[str, Call], object]  # at once if it is as recommended
    pick_call: Callable[[str], object]
    pick_unit: Callable[[str], object]
    new_call: Action
    import_roster: Action
    # Filled while a page is composed, so that Alt+digit does just what the page shows.
    keys: dict[int, Action] = field(default_factory=dict)
