"""Drawing questions evenly across a policy's distinct answers, with its exceptions favored."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from random import Random
from typing import Final

from console.core.codes import Code
from console.core.modes import MODES, STANDARD, Mode
from console.training.bank import Case
from console.training.reply import Reply, by_the_book

_FAVOR: Final = 3


def deal(cases: Sequence[Case], seed: object) -> Iterator[Case]:
    """Questions without end. The first four hold each mode, and half of all are Standard."""
    chance = Random(str(seed))
    by_mode = {mode: [case for case in cases if case.mode == mode] for mode in MODES}
    streams = {mode: _evenly(each, chance) for mode, each in by_mode.items() if each}
    again: list[Mode] = [STANDARD] * 2 if STANDARD in streams else []
    modes = list(streams)
    yield from (next(streams[mode]) for mode in chance.sample(modes, len(modes)))
    yield from (next(streams[mode]) for mode in again)
    while modes:
        yield from (next(streams[m]) for m in chance.sample(modes + again, len(modes + again)))


def exceptions(cases: Sequence[Case]) -> list[bool]:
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


def _evenly(cases: Sequence[Case], chance: Random) -> Iterator[Case]:
    """One from each distinct answer in turn. None comes twice until all have come once."""
    groups: dict[Reply, list[tuple[Case, bool]]] = defaultdict(list)
    for case, exception in zip(cases, exceptions(cases), strict=True):
        groups[by_the_book(case.answer)].append((case, exception))
    while True:
        piles = [_pile(group, chance) for group in groups.values()]
        while piles := [pile for pile in piles if pile]:
            chance.shuffle(piles)
            yield from (pile.pop() for pile in piles)


def _pile(group: Sequence[tuple[Case, bool]], chance: Random) -> list[Case]:
    """A weighted shuffle with the likeliest on top. A long level gets no more than a short one."""
    sizes = Counter((case.code.level, exception) for case, exception in group)

    def wait(member: tuple[Case, bool]) -> float:
        case, exception = member
        return chance.expovariate((_FAVOR if exception else 1) / sizes[case.code.level, exception])

    return [case for case, _ in sorted(group, key=wait, reverse=True)]
