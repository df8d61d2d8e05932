"""A trainee's answer, and the choices from which it is put together."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from random import Random
from typing import Final, NamedTuple, get_args

from console.core import wording
from console.core.answer import Answer
from console.core.errors import ConsoleError
from console.core.responses import ROLES, Lights, Referral, Response, Unit
from console.training.question_bank import TrainingQuestion

MOST_CHOICES: Final = 9


class Reply(NamedTuple):
    """A trainee's answer: units, a hand-off, "not in this policy", or else to send nothing."""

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


def correct_reply(answer: Answer) -> Reply:
    """Return the reply that the policy calls for, without details that a trainee is not asked."""
    if answer.response is None:
        return Reply(uncovered=True)
    if answer.response.refer:
        return Reply(refer=answer.response.refer)
    units = tuple(Unit(u.role, u.care, u.lights, name=u.name) for u in answer.units if u.goes)
    return Reply(units, plan=wording.plan_name(answer.response) if units else "")


class ReplyChoices:
    """The choices on offer. They stay the same for every question, so that they give no hint."""

    def __init__(self, questions: Iterable[TrainingQuestion]) -> None:
        responses = {question.answer.response: question.answer for question in questions}
        self._units: Counter[Unit] = Counter()
        self._with_lights: set[tuple[str, str]] = set()
        for response in filter(None, responses):
            self._units |= Counter(_as_choices(response.units))
            self._with_lights |= {
                (u.role, u.name) for u in response.units if u.lights != "not_stated"
            }
        used = {response.refer for response in responses if response}
        self.referrals: list[Referral] = [refer for refer in get_args(Referral) if refer in used]
        named: dict[tuple[Unit, ...], set[str]] = defaultdict(set)
        for reply in map(correct_reply, responses.values()):
            named[reply.units] |= {reply.plan} - {""}
        # Where the units alone tell the plan, asking for its name would teach nothing.
        plan_matters = any(len(plans) > 1 for plans in named.values())
        self.all_plans = sorted(
            {plan for plans in named.values() for plan in plans if plan_matters}
        )

    @property
    def all_units(self) -> list[Unit]:
        return sorted(self._units.elements(), key=_sort_key)

    def units(self, question: TrainingQuestion) -> list[Unit]:
        """Return the units to offer. If too many exist, offer the right ones among some others."""
        every = self.all_units
        if len(every) <= MOST_CHOICES:
            return every
        kept = Counter(unit for unit in every if unit.role != "other")
        kept |= Counter(_as_choices(question.answer.units))
        others = [unit for unit in dict.fromkeys(every) if unit not in kept]
        room = min(len(others), max(2, MOST_CHOICES - kept.total()))
        return sorted([*kept.elements(), *Random(question.id).sample(others, room)], key=_sort_key)

    def plans(self, question: TrainingQuestion) -> list[str]:
        """Return the plan names to offer after the units, or none if the plan is not asked."""
        right = correct_reply(question.answer).plan
        if right not in self.all_plans:
            return []
        others = [plan for plan in self.all_plans if plan != right]
        return sorted(
            [right, *Random(question.id).sample(others, min(len(others), MOST_CHOICES - 1))]
        )

    def lights_options(self, unit: Unit) -> tuple[Lights, ...]:
        """Return the ways to send a unit. Lights are asked only if the policy ever states them."""
        return ("yes", "no") if (unit.role, unit.name) in self._with_lights else ("not_stated",)


class ReplyDraft:
    """A reply that the trainee is putting together. Units and the other choices are exclusive."""

    def __init__(self, choices: ReplyChoices, question: TrainingQuestion) -> None:
        self.choices = choices
        self.units = choices.units(question)
        self.sent: dict[int, Lights] = {}
        self.instead: Reply | None = None  # a reply that sends no unit
        self.plans = choices.plans(question)
        self.plan = ""
        self.choosing_plan = False  # the units are confirmed, and the plan is being asked

    @property
    def reply(self) -> Reply | None:
        units = tuple(
            self.units[n]._replace(lights=lights) for n, lights in sorted(self.sent.items())
        )
        return Reply(units, plan=self.plan) if units else self.instead

    def confirm(self) -> Reply | None:
        """Return the finished reply, or None if a plan must now be chosen. Refuse an empty one."""
        reply = self.reply
        if reply is None:
            raise ConsoleError("Choose the units, or another answer.")
        if self.choosing_plan and not reply.plan:
            raise ConsoleError("Choose a plan.")
        if reply.units and self.plans and not self.choosing_plan:
            self.choosing_plan = True
            return None
        return reply

    def back_to_units(self) -> None:
        self.choosing_plan, self.plan = False, ""

    def cycle(self, index: int) -> None:
        """Move a unit to its next state: sent with lights, sent without, then not sent."""
        order: list[Lights | None] = [None, *self.choices.lights_options(self.units[index])]
        self.send(index, order[(order.index(self.sent.get(index)) + 1) % len(order)])

    def send(self, index: int, lights: Lights | None) -> None:
        self.instead = None
        self.sent.pop(index, None)
        if lights:
            self.sent[index] = lights

    def name_plan(self, plan: str) -> None:
        self.plan = plan

    def choose(self, reply: Reply | None) -> None:
        """Choose a reply that sends no unit. Choosing it again, or None, clears the draft."""
        self.sent, self.instead = {}, None if reply == self.instead else reply


def _as_choices(units: Iterable[Unit]) -> list[Unit]:
    found = []
    for unit in units:
        either = unit.care == "als_or_bls"
        bare = Unit(unit.role, unit.care, name=unit.name)
        found += [bare._replace(care="als"), bare._replace(care="bls")] if either else [bare]
    return found


def _sort_key(unit: Unit) -> tuple[int, str, str]:
    return ROLES.index(unit.role), unit.care or "", unit.name.casefold() + unit.name
