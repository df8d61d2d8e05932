"""Setting a reply beside the policy's answer. Too little help weighs more than too much."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Final, Literal, NamedTuple

from console.core import wording
from console.core.answer import Answer
from console.core.responses import Unit
from console.training.reply import Reply

Verdict = Literal["right", "over", "wrong", "under"]

# From the best to the gravest.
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
    verdict: Verdict
    why: str = ""


RIGHT: Final = Grade("right")


def percent(verdicts: Iterable[Verdict], out_of: int) -> int:
    """Rounded down, so that a score never reads as a pass mark that it missed."""
    return sum(_QUARTERS[each] for each in verdicts) * 25 // out_of if out_of else 0


def judge(answer: Answer, reply: Reply) -> Grade:
    response = answer.response
    if response is None:
        silent = "This policy has no assignment for the code. The supervisor decides."
        return RIGHT if reply.uncovered else Grade("wrong", silent)
    if reply.units:
        # Beside a referral the units are the other choice, and then they go.
        wanted = [u._replace(need="required") if response.refer else u for u in response.units]
        marks, plan = [judge_units(wanted, reply.units)], wording.plan_name(response)
        if plan and reply.plan not in ("", plan):
            marks.append(Grade("wrong", f"The plan is {plan}, not {reply.plan}."))
        return gravest(marks)
    if reply.refer == response.refer and not reply.uncovered:
        return RIGHT if reply.refer else judge_units(response.units, ())
    if not response.refer and any(unit.goes for unit in response.units):
        return Grade("under", "The policy sends help to this call.")
    if reply.uncovered:
        return Grade("wrong", "The policy does cover this code.")
    if reply.refer is None:
        return Grade("under", "The call must be handed off.")
    return Grade("wrong", "That is not the policy's hand-off.")


def judge_units(wanted: Sequence[Unit], sent: Sequence[Unit]) -> Grade:
    pairs, missing, extra = pair_up(wanted, sent)
    marks = [mark for want, got in pairs for mark in _faults(want, got)]
    missing = [unit for unit in missing if unit.goes]
    # Nothing says which of two plans that an agency names is the larger.
    swapped = all(any(unit.role == "other" for unit in units) for units in (missing, extra))
    for unit in missing:
        verdict: Verdict = "wrong" if swapped and unit.role == "other" else "under"
        marks.append(Grade(verdict, f"{_name(unit)} was not sent."))
    marks += [Grade("over", f"{_name(unit)} was not called for.") for unit in extra]
    return gravest(marks)


def gravest(marks: Iterable[Grade]) -> Grade:
    """One mark that gives every reason, the gravest first."""
    order = list(VERDICT_NAMES)
    ranked = sorted(marks, key=lambda mark: order.index(mark.verdict), reverse=True)
    why = " ".join(filter(None, (mark.why for mark in ranked)))
    return Grade(ranked[0].verdict, why) if ranked else RIGHT


def pair_up(
    wanted: Sequence[Unit], sent: Sequence[Unit]
) -> tuple[list[tuple[Unit, Unit]], list[Unit], list[Unit]]:
    """Each unit called for with the sent one most like it; then the rest of each list."""
    missing, extra, pairs = list(wanted), list(sent), []
    while options := [(want, got) for want in missing for got in extra if alike(want, got)]:
        want, got = min(
            options,
            key=lambda pair: (len(list(_faults(*pair))), not pair[0].goes, _any_care(pair[0])),
        )
        missing.remove(want)
        extra.remove(got)
        pairs.append((want, got))
    return pairs, missing, extra


def alike(want: Unit, got: Unit) -> bool:
    """Whether they are one kind of unit, whatever the level of care."""
    return (want.role, want.name.casefold()) == (got.role, got.name.casefold())


def serves(want: Unit, got: Unit) -> bool:
    return alike(want, got) and (_any_care(want) or want.care == got.care)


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
