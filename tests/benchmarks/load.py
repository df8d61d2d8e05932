"""Loading a large bundle, beside parsing its two files and doing nothing with them."""

import csv
import tomllib
from itertools import islice, product
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

from console.core.codes import LEVELS
from console.policy.cards import load_deck
from console.policy.load import MANIFEST, RULES, load_bundle
from tests.benchmarks.measure import report, timed_ms
from tests.books import write_bundle

ROUNDS = 7


def bundle_of(count, folder):
    """As an import writes one: a code, a description and a plan on every row."""
    codes = product(["", *"ABCDEFGHIJ"], range(1, 11), range(1, 34), LEVELS)
    rows = (
        f"{card}-{level}-{number}{suffix},{('hot', 'cold')[row % 2]},row {row},"
        f'Determinant number {row} of the plan,Plan {row % 40},"1 medic, {row % 40} engines"\n'
        for row, (suffix, number, card, level) in enumerate(islice(codes, count))
    )
    return write_bundle(
        folder, "codes,response,source,description,plan,resources\n" + "".join(rows)
    )


def parse(folder):
    tomllib.loads((folder / MANIFEST).read_text(encoding="utf-8"))
    list(csv.DictReader((folder / RULES).read_text(encoding="utf-8").splitlines()))


def run():
    deck = load_deck()
    with TemporaryDirectory() as scratch:
        small, large = (bundle_of(count, Path(scratch, str(count))) for count in (2000, 20_000))
        assert len(load_bundle(large, deck).tables["standard"].rules) == 20_000
        rounds = [
            (
                # Ten at a time, so that both sizes meet the same noise.
                timed_ms(lambda: all(load_bundle(small, deck) for _ in range(10))) / 10,
                timed_ms(lambda: [parse(small) for _ in range(10)]) / 10,
                timed_ms(lambda: load_bundle(large, deck)),
                timed_ms(lambda: parse(large)),
            )
            for _ in range(ROUNDS)
        ]
    few, few_bare, many, many_bare = (median(times) for times in zip(*rounds, strict=True))
    return [
        report(
            "2,000 rules", f"{few:.0f} ms", f"parsing alone {few_bare:.1f} ms", "100 ms", few <= 100
        ),
        report(
            "20,000 rules",
            f"{many:.0f} ms, {many / few:.1f} times as long",
            f"parsing alone {many_bare:.0f} ms, {many_bare / few_bare:.1f} times",
            "12 times",
            many <= 12 * few,
        ),
    ]
