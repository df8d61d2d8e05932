"""The callbacks that the buttons of an answer run."""

from collections.abc import Callable
from dataclasses import dataclass, field

from console.core.answer import Choice, Question
from console.core.codes import Code
from console.core.facts import Fact


@dataclass
class AnswerActions:
    """What the look-up screen does for each button of the answer and the picker."""

    pick_card: Callable[[int], object]
    pick: Callable[[Code], object]
    take_reading: Callable[[str], object]
    choose: Callable[[Question, Choice], object]
    cycle_fact: Callable[[Fact], object]
    copy: Callable[[], object]
    new_call: Callable[[], object]
    explain: Callable[[], object]
    turn_part: Callable[[int], object]
    part: int = 0  # which part is shown, of an answer too long for its room
    copied: bool = False
    explained: bool = False  # the reasons for the answer are shown in full
    # Filled while the page is composed, so that Alt+digit does just what the page shows.
    keys: dict[int, Callable[[], object]] = field(default_factory=dict)
