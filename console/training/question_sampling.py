"""Drawing questions evenly across a policy's distinct answers, with its exceptions favored."""

from collections import Counter, defaultdict, deque
from collections.abc import Iterator, Sequence
from itertools import chain, islice
from random import Random
from typing import Final

from console.core.codes import Code
from console.core.modes import MODES, STANDARD, Mode
from console.training.grading import judge, percent
from console.training.question_bank import TrainingQuestion
from console.training.reply import Reply, by_the_book

_FAVOR: Final = 3
_MOST_DRAWS: Final = 30
_LATELY: Final = 20
_LOOK_AHEAD: Final = 6


def deal(cases: Sequence[TrainingQuestion], seed: object) -> Iterator[TrainingQuestion]:
    """Questions without end. The first four hold each mode, and half of all are Standard."""
    dealt = _endless(cases, seed)
    # Each mode is shuffled at its first question. That is slow, so it is not left for later.
    return chain(list(islice(dealt, len(MODES))), dealt)


def _endless(cases: Sequence[TrainingQuestion], seed: object) -> Iterator[TrainingQuestion]:
    chance = Random(str(seed))
    by_mode = {mode: [case for case in cases if case.mode == mode] for mode in MODES}
    lately: deque[Code] = deque(maxlen=_LATELY)
    streams = {
        mode: _varied(_evenly(each, chance), lately, min(_LOOK_AHEAD, len(each)))
        for mode, each in by_mode.items()
        if each
    }
    again: list[Mode] = [STANDARD] * 2 if STANDARD in streams else []
    modes = list(streams)
    yield from (next(streams[mode]) for mode in chance.sample(modes, len(modes)) + again)
    while modes:
        yield from (next(streams[m]) for m in chance.sample(modes + again, len(modes + again)))


def deal_exam(
    cases: Sequence[TrainingQuestion], seed: object, count: int, pass_mark: int
) -> list[TrainingQuestion]:
    """Drawn anew while chance has made one that a single answer, given throughout, passes."""
    for draw in range(_MOST_DRAWS):
        exam = list(islice(deal(cases, (seed, draw)), count))
        scores = (
            percent((judge(case.answer, reply).verdict for case in exam), count)
            for reply in {by_the_book(case.answer) for case in exam}
        )
        if max(scores) < pass_mark:
            break
    return exam


def exceptions(cases: Sequence[TrainingQuestion]) -> list[bool]:
    """For each case of one mode: whether its level, or its number alone, would mislead."""
    replies = [by_the_book(case.answer) for case in cases]
    by_level: dict[str, Counter[Reply]] = defaultdict(Counter)
    by_number: dict[Code, set[Reply]] = defaultdict(set)
    for case, reply in zip(cases, replies, strict=True):
        by_level[case.code.level][reply] += not reply.uncovered
        by_number[case.code._replace(suffix="")].add(reply)
    usual = {level: counts.most_common(1)[0][0] for level, counts in by_level.items()}
    return [
        reply != usual[case.code.level]
        or bool(case.code.suffix and len(by_number[case.code._replace(suffix="")]) > 1)
        for case, reply in zip(cases, replies, strict=True)
    ]


def _varied(
    cases: Iterator[TrainingQuestion], lately: deque[Code], ahead: int
) -> Iterator[TrainingQuestion]:
    """A code that was asked lately, in any mode, waits while there are others to ask."""
    held: list[TrainingQuestion] = []
    while True:
        held += islice(cases, ahead - len(held))
        case = min(held, key=lambda each: each.code in lately)
        held.remove(case)
        lately.append(case.code)
        yield case


def _evenly(cases: Sequence[TrainingQuestion], chance: Random) -> Iterator[TrainingQuestion]:
    """One from each distinct answer in turn. When all have come, they are shuffled anew."""
    groups: dict[Reply, list[tuple[TrainingQuestion, bool]]] = defaultdict(list)
    for case, exception in zip(cases, exceptions(cases), strict=True):
        groups[by_the_book(case.answer)].append((case, exception))
    while True:
        piles = [_pile(group, chance) for group in groups.values()]
        while piles := [pile for pile in piles if pile]:
            chance.shuffle(piles)
            yield from (pile.pop() for pile in piles)


def _pile(group: Sequence[tuple[TrainingQuestion, bool]], chance: Random) -> list[TrainingQuestion]:
    """A weighted shuffle with the likeliest on top. A long level gets no more than a short one."""
    sizes = Counter((case.code.level, exception) for case, exception in group)

    def wait(member: tuple[TrainingQuestion, bool]) -> float:
        case, exception = member
        return chance.expovariate((_FAVOR if exception else 1) / sizes[case.code.level, exception])

    return [case for case, _ in sorted(group, key=wait, reverse=True)]
