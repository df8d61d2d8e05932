"""Grades a trainee's reply against the policy. Too little help counts as worse than too much."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Final, Literal, NamedTuple

from console.core import wording
from console.core.answer import Answer
from console.core.responses import Unit
from console.training.reply import Reply

Verdict = Literal["right", "over", "wrong", "under"]

# From the best to the worst.
VERDICT_NAMES: Final[dict[Verdict, str]] = {
    "right": "Right",
    "over": "Over-response",
    "wrong": "Wrong",
    "under": "Under-response",
}
_QUARTERS: Final[dict[Verdict, int]] = {"right": 4, "over": 1, "wrong": 0, "under": 0}
SCORING: Final = (
    "A right answer earns 1 point, an over-response a quarter, and an under-response or "
    "another wrong answer none."
)


class Grade(NamedTuple):
    """A verdict on a reply, and the reason for it."""

    verdict: Verdict
    why: str = ""


RIGHT: Final = Grade("right")


def percent(verdicts: Iterable[Verdict], out_of: int) -> int:
    """Return a score, rounded down so that a near miss never shows as the pass mark."""
    return sum(_QUARTERS[verdict] for verdict in verdicts) * 25 // out_of if out_of else 0


def grade_reply(answer: Answer, reply: Reply) -> Grade:
    response = answer.response
    if response is None:
        silent = "This policy has no assignment for the code. The supervisor decides."
        return RIGHT if reply.uncovered else Grade("wrong", silent)
    if reply.units:
        # With a referral, sending the units is the alternative, and then all are required.
        wanted = [u._replace(need="required") if response.refer else u for u in response.units]
        grades, plan = [grade_units(wanted, reply.units)], wording.plan_name(response)
        if plan and reply.plan not in ("", plan):
            grades.append(Grade("wrong", f"The plan is {plan}, not {reply.plan}."))
        return combine_grades(grades)
    if reply.refer == response.refer and not reply.uncovered:
        return RIGHT if reply.refer else grade_units(response.units, ())
    if not response.refer and any(unit.goes for unit in response.units):
        return Grade("under", "The policy sends help to this call.")
    if reply.uncovered:
        return Grade("wrong", "The policy does cover this code.")
    if reply.refer is None:
        return Grade("under", "The call must be handed off.")
    return Grade("wrong", "That is not the policy's hand-off.")


def grade_units(wanted: Sequence[Unit], sent: Sequence[Unit]) -> Grade:
    """Grade the units that were sent against those that the policy calls for."""
    pairs, missing, extra = pair_up(wanted, sent)
    grades = [grade for want, got in pairs for grade in _faults(want, got)]
    missing = [unit for unit in missing if unit.goes]
    # Two plans that an agency names cannot be ranked, so a swap is wrong, not under or over.
    swapped = all(any(unit.role == "other" for unit in units) for units in (missing, extra))
    for unit in missing:
        verdict: Verdict = "wrong" if swapped and unit.role == "other" else "under"
        grades.append(Grade(verdict, f"{_name(unit)} was not sent."))
    grades += [Grade("over", f"{_name(unit)} was not called for.") for unit in extra]
    return combine_grades(grades)


def combine_grades(grades: Iterable[Grade]) -> Grade:
    """Return one grade with the worst verdict and all the reasons, the worst first."""
    order = list(VERDICT_NAMES)
    ranked = sorted(grades, key=lambda grade: order.index(grade.verdict), reverse=True)
    why = " ".join(filter(None, (grade.why for grade in ranked)))
    return Grade(ranked[0].verdict, why) if ranked else RIGHT


def pair_up(
    wanted: Sequence[Unit], sent: Sequence[Unit]
) -> tuple[list[tuple[Unit, Unit]], list[Unit], list[Unit]]:
    """Match each wanted unit to the closest sent one. Return (pairs, missing, extra)."""
    missing, extra, pairs = list(wanted), list(sent), []
    while options := [(want, got) for want in missing for got in extra if same_kind(want, got)]:
        want, got = min(
            options,
            key=lambda pair: (len(list(_faults(*pair))), not pair[0].goes, _any_care(pair[0])),
        )
        missing.remove(want)
        extra.remove(got)
        pairs.append((want, got))
    return pairs, missing, extra


def same_kind(want: Unit, got: Unit) -> bool:
    """Return whether two units are of one kind, whatever their level of care."""
    return (want.role, want.name.casefold()) == (got.role, got.name.casefold())


def serves(want: Unit, got: Unit) -> bool:
    """Return whether a sent unit fills a wanted one, in both kind and level of care."""
    return same_kind(want, got) and (_any_care(want) or want.care == got.care)


def _any_care(unit: Unit) -> bool:
    return unit.care in (None, "als_or_bls")


def _faults(want: Unit, got: Unit) -> Iterator[Grade]:
    if want.need == "on_request":
        yield Grade("over", f"{_name(want)} goes only on request.")
        return
    if not (serves(want, got) or got.care):
        unnamed = f"The policy names the level of care: {wording.unit_name(want)}."
        yield Grade("under" if want.care == "als" else "wrong", unnamed)
    elif not serves(want, got):
        verdict: Verdict = "over" if got.care == "als" else "under"
        yield Grade(verdict, f"{_name(want)} was called for, not {wording.unit_name(got)}.")
    if {want.lights, got.lights} == {"yes", "no"}:
        verdict = "under" if want.lights == "yes" else "over"
        yield Grade(verdict, f"{_name(want)} goes with {wording.LIGHTS_WORDS[want.lights]}.")


def _name(unit: Unit) -> str:
    return wording.sentence_case(wording.unit_name(unit))
