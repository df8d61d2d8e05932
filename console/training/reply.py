"""A trainee's answer, and the choices from which it is put together."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from random import Random
from typing import Final, NamedTuple, get_args

from console.core import wording
from console.core.answer import Answer
from console.core.responses import ROLES, Lights, Referral, Response, Unit
from console.training.question_bank import TrainingQuestion

MOST_CHOICES: Final = 9


class Reply(NamedTuple):
    """Units, or a hand-off, or "not in this policy". With none of them, nothing is sent."""

    units: tuple[Unit, ...] = ()
    refer: Referral | None = None
    uncovered: bool = False
    plan: str = ""  # the agency's name for the response, where that is asked

    @property
    def words(self) -> str:
        if self.uncovered:
            return "not in this policy"
        stated = any(unit.lights != "not_stated" for unit in self.units)
        phrase = wording.response_phrase(Response(self.units, self.refer, self.plan), lights=stated)
        return phrase or "nothing sent"


def by_the_book(answer: Answer) -> Reply:
    """What the policy has a dispatcher do. Answers that agree in this are one to a trainee."""
    if answer.response is None:
        return Reply(uncovered=True)
    if answer.response.refer:
        return Reply(refer=answer.response.refer)
    units = tuple(Unit(u.role, u.care, u.lights, name=u.name) for u in answer.units if u.goes)
    return Reply(units, plan=wording.plan_name(answer.response) if units else "")


class ReplyChoices:
    """The choices, the same for every question so that hands learn them and they give no hint."""

    def __init__(self, cases: Iterable[TrainingQuestion]) -> None:
        responses = {case.answer.response: case.answer for case in cases}
        self._units: Counter[Unit] = Counter()
        self._lit: set[tuple[str, str]] = set()
        for response in filter(None, responses):
            self._units |= Counter(_choices(response.units))
            self._lit |= {(u.role, u.name) for u in response.units if u.lights != "not_stated"}
        used = {response.refer for response in responses if response}
        self.referrals: list[Referral] = [each for each in get_args(Referral) if each in used]
        named: dict[tuple[Unit, ...], set[str]] = defaultdict(set)
        for reply in map(by_the_book, responses.values()):
            named[reply.units] |= {reply.plan} - {""}
        # Where the units alone tell the plan, asking for its name would teach nothing.
        telling = any(len(plans) > 1 for plans in named.values())
        self.all_plans = sorted({plan for plans in named.values() for plan in plans if telling})

    @property
    def all_units(self) -> list[Unit]:
        return sorted(self._units.elements(), key=_order)

    def units(self, case: TrainingQuestion) -> list[Unit]:
        """Where an agency names more than fit, the right ones stand among a few of the others."""
        every = self.all_units
        if len(every) <= MOST_CHOICES:
            return every
        kept = Counter(unit for unit in every if unit.role != "other")
        kept |= Counter(_choices(case.answer.units))
        others = [unit for unit in dict.fromkeys(every) if unit not in kept]
        room = min(len(others), max(2, MOST_CHOICES - kept.total()))
        return sorted([*kept.elements(), *Random(case.id).sample(others, room)], key=_order)

    def plans(self, case: TrainingQuestion) -> list[str]:
        """The names to choose from once the units are settled. None, where none is asked."""
        right = by_the_book(case.answer).plan
        if right not in self.all_plans:
            return []
        others = [plan for plan in self.all_plans if plan != right]
        return sorted([right, *Random(case.id).sample(others, min(len(others), MOST_CHOICES - 1))])

    def ways(self, unit: Unit) -> tuple[Lights, ...]:
        """How it can be sent. Lights are not asked for where the policy never states them."""
        return ("yes", "no") if (unit.role, unit.name) in self._lit else ("not_stated",)


class ReplyDraft:
    """A reply as it is being put together. Units and the other choices exclude each other."""

    def __init__(self, pad: ReplyChoices, case: TrainingQuestion) -> None:
        self.pad = pad
        self.units = pad.units(case)
        self.sent: dict[int, Lights] = {}
        self.instead: Reply | None = None
        self.plans = pad.plans(case)
        self.plan = ""

    @property
    def reply(self) -> Reply | None:
        units = tuple(self.units[n]._replace(lights=way) for n, way in sorted(self.sent.items()))
        return Reply(units, plan=self.plan) if units else self.instead

    def turn(self, index: int) -> None:
        """With lights, then without, then not sent."""
        ring: list[Lights | None] = [None, *self.pad.ways(self.units[index])]
        self.send(index, ring[(ring.index(self.sent.get(index)) + 1) % len(ring)])

    def send(self, index: int, way: Lights | None) -> None:
        self.instead = None
        self.sent.pop(index, None)
        if way:
            self.sent[index] = way

    def name_plan(self, plan: str) -> None:
        self.plan = plan

    def choose(self, reply: Reply | None) -> None:
        self.sent, self.instead = {}, None if reply == self.instead else reply


def _choices(units: Iterable[Unit]) -> list[Unit]:
    found = []
    for unit in units:
        either = unit.care == "als_or_bls"
        bare = Unit(unit.role, unit.care, name=unit.name)
        found += [bare._replace(care="als"), bare._replace(care="bls")] if either else [bare]
    return found


def _order(unit: Unit) -> tuple[int, str, str]:
    return ROLES.index(unit.role), unit.care or "", unit.name.casefold() + unit.name
