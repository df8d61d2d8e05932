"""Working out what share of a center's calls gets each kind of response."""

import re
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from typing import Final, NamedTuple

from console.core.answer import Answer
from console.core.codes import Code, read_code
from console.core.facts import Facts
from console.core.modes import MODES, Mode
from console.core.resolve import resolve
from console.core.rulebook import Rulebook
from console.policy.call_history.reading import History

MOST_UNCOVERED: Final = 10
# What a spreadsheet makes of 9E1: 90, or 9.00E+01.
_NUMBER = re.compile(r"[1-9]\d?0+(?:[.,]0+)?|\d(?:[.,]\d+)?E\+\d+", re.IGNORECASE)
# 23EI1, or an Ω that was saved in another country's code page.
_NEAR_CODE = re.compile(r"\d\d?-?[^\d\s-]{1,3}-?\d\d?\w{0,2}")
RANGES: Final = (
    "A range means that the answer depends on a question that the history does not settle."
)


class Measure(NamedTuple):
    """A kind of response that is counted, with the test of whether an answer is of that kind."""

    title: str
    holds: Callable[[Answer], bool]


def _sends_als(answer: Answer) -> bool:
    return any(unit.goes and unit.care == "als" for unit in answer.units)


def _care_open(answer: Answer) -> bool:
    cares = {unit.care for unit in answer.units if unit.goes and unit.role == "ambulance"}
    return "als" not in cares and not cares.isdisjoint((None, "als_or_bls"))


def _plan_only(answer: Answer) -> bool:
    return {unit.role for unit in answer.units} == {"other"}


def _lights(answer: Answer) -> set[str]:
    return {unit.lights for unit in answer.units if unit.goes}


MEASURES: Final = {
    "als": Measure("ALS ambulance", _sends_als),
    "als_or_bls": Measure("Ambulance, ALS or BLS", _care_open),
    "ambulance": Measure(
        "Any ambulance", lambda answer: any(u.goes and u.role == "ambulance" for u in answer.units)
    ),
    # A plan's name does not say what it sends, so these calls count in none of the rows above.
    "plan_only": Measure("Plan, units not stated", _plan_only),
    "lights": Measure("Lights and siren", lambda answer: "yes" in _lights(answer)),
    "lights_not_stated": Measure(
        "Lights not stated", lambda answer: _lights(answer) - {"no"} == {"not_stated"}
    ),
    "referral": Measure("Referral", lambda answer: answer.status == "refer"),
    "no_answer": Measure("No answer", lambda answer: answer.status == "not_covered"),
}
_ALWAYS: Final = ("als", "lights", "referral", "no_answer")


class Share(NamedTuple):
    """How many calls get a kind of response, as a range when it depends on unanswered facts."""

    least: int  # calls that get it however their questions are answered
    most: int  # calls that get it for some answer
    of: int

    @property
    def words(self) -> str:
        least, most = (_percent(calls, self.of) for calls in (self.least, self.most))
        return f"{least}%" if least == most else f"{least}–{most}%"


def _percent(calls: int, of: int) -> str:
    """Return a percentage that is 0 only for none and 100 only for all, so no call is hidden."""
    share = 100 * calls / of
    return f"{min(max(share, 0.1), 99.9) if 0 < calls < of else share:.1f}"


class Shares(NamedTuple):
    """One rulebook's shares for every mode and measure, and the codes that it leaves uncovered."""

    by_mode: dict[Mode, dict[str, Share]]
    uncovered: list[tuple[Code, int]]  # in Standard, the commonest first

    @property
    def ranged(self) -> bool:
        return any(
            share.least != share.most
            for measures in self.by_mode.values()
            for share in measures.values()
        )

    @property
    def uncovered_words(self) -> str:
        return ", ".join(f"{code.shown} ({calls:,})" for code, calls in self.uncovered) or "none"


def measures_to_show(found: Sequence[Shares]) -> list[str]:
    """Return the measures worth a row: the usual four, and any other that some call gets."""
    modes = [measures for result in found for measures in result.by_mode.values()]
    return [key for key in MEASURES if key in _ALWAYS or any(mode[key].most for mode in modes)]


def coded_calls(history: History, *books: Rulebook) -> Counter[Code]:
    """Count the calls that have a medical code, or a local call type that a rulebook lists."""
    calls: Counter[Code] = Counter()
    for text, count in history.calls.items():
        code = next(filter(None, (book.read(text) for book in books)), None)
        if code and count and (code.local or (code.level and books[0].deck.is_medical(code.card))):
            calls[code] += count
    if not calls:
        raise history.empty()
    return calls


def basis_sentences(history: History, calls: Counter[Code]) -> str:
    """Return sentences on how many calls the shares rest on, and how many have no code."""
    total = history.calls.total()
    left_out = total - calls.total()
    words = f"Shares of {calls.total():,} coded calls."
    if left_out:
        words += f" {left_out:,} {'others have' if left_out > 1 else 'other has'} no medical code."
    if numbers := sum(count for text, count in history.calls.items() if _NUMBER.fullmatch(text)):
        words += f" Of those, {numbers:,} may be Echo codes that a spreadsheet turned into numbers."
    damaged = [
        text
        for text in history.calls
        if _NEAR_CODE.fullmatch(text) and not (read_code(text) or _NUMBER.fullmatch(text))
    ]
    if damaged:
        count = sum(history.calls[text] for text in damaged)
        words += f" {count:,} may have a mistyped code, such as “{damaged[0]}”."
    return words


def shares(calls: Mapping[Code, int], book: Rulebook, facts: Facts) -> Shares:
    """Return the share of `calls` that gets each kind of response, in every mode."""
    by_mode: dict[Mode, dict[str, Share]] = {}
    uncovered: Counter[Code] = Counter()
    for mode in MODES:
        least, most = Counter[str](), Counter[str]()
        for code, count in calls.items():
            outcomes = list(resolve(code, book, mode, facts).outcomes())
            for key, measure in MEASURES.items():
                verdicts = list(map(measure.holds, outcomes))
                least[key] += count * all(verdicts)
                most[key] += count * any(verdicts)
            if mode == MODES[0] and any(outcome.status == "not_covered" for outcome in outcomes):
                uncovered[code] = count
        by_mode[mode] = {key: Share(least[key], most[key], sum(calls.values())) for key in MEASURES}
    commonest = sorted(uncovered.items(), key=lambda item: (-item[1], str(item[0])))
    return Shares(by_mode, commonest[:MOST_UNCOVERED])
