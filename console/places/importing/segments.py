"""Making segments from a street's lines and its ranges of house numbers."""

from collections.abc import Iterator
from itertools import accumulate, pairwise
from typing import Final

from console.places.geometry import Point, miles_between
from console.places.importing.rows import Range, Segment

NO_RANGE: Final = (None, None)


def both_sides(numbers: Range) -> tuple[Range, Range]:
    """Return one range, such as 100 to 199, as its odd and its even numbers."""
    if numbers[0] is None or (numbers[0] - numbers[1]) % 2 == 0:
        return numbers, NO_RANGE
    first, last = numbers
    step = 1 if first < last else -1
    return (first + step, last), (first, last - step)


def segments(
    street: str, towns: tuple[str, str], left: Range, right: Range, lines: list[list[Point]]
) -> Iterator[Segment]:
    """Yield a segment for each unbroken line, and for each side if their towns differ."""
    lines = _joined(lines)
    shares = [0.0, 1.0]
    if len(lines) > 1:
        ends = list(accumulate(sum(miles_between(*p) for p in pairwise(line)) for line in lines))
        shares = [0.0, *(end / (ends[-1] or 1) for end in ends)]
    for line, (start, end) in zip(lines, pairwise(shares), strict=True):
        ours, theirs = _part(left, start, end), _part(right, start, end)
        if all(towns) and towns[0] != towns[1] and street:
            yield Segment(street, towns[0], ours, NO_RANGE, line)
            yield Segment(street, towns[1], NO_RANGE, theirs, line)
        else:
            yield Segment(street, towns[0] or towns[1], ours, theirs, line)


def _joined(lines: list[list[Point]]) -> list[list[Point]]:
    joined = [list(lines[0])]
    for line in lines[1:]:
        if line[0] == joined[-1][-1]:
            joined[-1] += line[1:]
        else:
            joined.append(list(line))
    return joined


def _part(numbers: Range, start: float, end: float) -> Range:
    """Return the numbers that fall between two shares of a range's length."""
    if numbers[0] is None or (start, end) == (0, 1):
        return numbers
    first, last = numbers
    step = 1 if (first - last) % 2 else 2
    every = range(first, last + 1, step) if first <= last else range(first, last - 1, -step)
    part = every[round(start * len(every)) : round(end * len(every))]
    return (part[0], part[-1]) if part else NO_RANGE
