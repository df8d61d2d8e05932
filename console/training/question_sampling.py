"""Samples questions evenly across a policy's distinct answers, favoring its exceptions."""

from collections import Counter, defaultdict, deque
from collections.abc import Iterator, Sequence
from itertools import chain, islice
from random import Random
from typing import Final

from console.core.codes import Code
from console.core.modes import MODES, STANDARD, Mode
from console.training.grading import grade_reply, percent
from console.training.question_bank import TrainingQuestion
from console.training.reply import Reply, correct_reply

_EXCEPTION_WEIGHT: Final = 3
_MOST_DRAWS: Final = 30
_RECENT: Final = 20  # how many questions count as recent
_LOOK_AHEAD: Final = 6


def sample_questions(
    questions: Sequence[TrainingQuestion], seed: object
) -> Iterator[TrainingQuestion]:
    """Return endless questions. The first four cover each mode, and half of all are Standard."""
    stream = _endless(questions, seed)
    # Each mode is shuffled at its first question. That is slow, so it is not left for later.
    return chain(list(islice(stream, len(MODES))), stream)


def _endless(questions: Sequence[TrainingQuestion], seed: object) -> Iterator[TrainingQuestion]:
    random = Random(str(seed))
    by_mode = {
        mode: [question for question in questions if question.mode == mode] for mode in MODES
    }
    recent: deque[Code] = deque(maxlen=_RECENT)
    streams = {
        mode: _avoiding_repeats(_evenly(group, random), recent, min(_LOOK_AHEAD, len(group)))
        for mode, group in by_mode.items()
        if group
    }
    extra_standard: list[Mode] = [STANDARD] * 2 if STANDARD in streams else []
    modes = list(streams)
    yield from (next(streams[mode]) for mode in random.sample(modes, len(modes)) + extra_standard)
    while modes:
        yield from (
            next(streams[m])
            for m in random.sample(modes + extra_standard, len(modes + extra_standard))
        )


def sample_exam(
    questions: Sequence[TrainingQuestion], seed: object, count: int, pass_mark: int
) -> list[TrainingQuestion]:
    """Sample an exam, trying again if giving one answer to every question would pass it."""
    for draw in range(_MOST_DRAWS):
        exam = list(islice(sample_questions(questions, (seed, draw)), count))
        scores = (
            percent((grade_reply(question.answer, reply).verdict for question in exam), count)
            for reply in {correct_reply(question.answer) for question in exam}
        )
        if max(scores) < pass_mark:
            break
    return exam


def exceptions(questions: Sequence[TrainingQuestion]) -> list[bool]:
    """Flag each question of one mode whose answer cannot be guessed from its level or number."""
    replies = [correct_reply(question.answer) for question in questions]
    by_level: dict[str, Counter[Reply]] = defaultdict(Counter)
    by_number: dict[Code, set[Reply]] = defaultdict(set)
    for question, reply in zip(questions, replies, strict=True):
        by_level[question.code.level][reply] += not reply.uncovered
        by_number[question.code._replace(suffix="")].add(reply)
    usual = {level: counts.most_common(1)[0][0] for level, counts in by_level.items()}
    return [
        reply != usual[question.code.level]
        or bool(question.code.suffix and len(by_number[question.code._replace(suffix="")]) > 1)
        for question, reply in zip(questions, replies, strict=True)
    ]


def _avoiding_repeats(
    questions: Iterator[TrainingQuestion], recent: deque[Code], ahead: int
) -> Iterator[TrainingQuestion]:
    """Yield the questions, holding back a recently asked code while there are others to ask."""
    held: list[TrainingQuestion] = []
    while True:
        held += islice(questions, ahead - len(held))
        question = min(held, key=lambda waiting: waiting.code in recent)
        held.remove(question)
        recent.append(question.code)
        yield question


def _evenly(questions: Sequence[TrainingQuestion], random: Random) -> Iterator[TrainingQuestion]:
    """Yield one question for each distinct answer in turn, and reshuffle when all are used."""
    groups: dict[Reply, list[tuple[TrainingQuestion, bool]]] = defaultdict(list)
    for question, exception in zip(questions, exceptions(questions), strict=True):
        groups[correct_reply(question.answer)].append((question, exception))
    while True:
        piles = [_weighted_shuffle(group, random) for group in groups.values()]
        while piles := [pile for pile in piles if pile]:
            random.shuffle(piles)
            yield from (pile.pop() for pile in piles)


def _weighted_shuffle(
    group: Sequence[tuple[TrainingQuestion, bool]], random: Random
) -> list[TrainingQuestion]:
    """Shuffle so that exceptions tend to come last, where pop() takes them first.

    A level with many codes gets no more weight than a level with few.
    """
    sizes = Counter((question.code.level, exception) for question, exception in group)

    def sort_key(member: tuple[TrainingQuestion, bool]) -> float:
        question, exception = member
        return random.expovariate(
            (_EXCEPTION_WEIGHT if exception else 1) / sizes[question.code.level, exception]
        )

    return [question for question, _ in sorted(group, key=sort_key, reverse=True)]
