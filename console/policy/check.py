"""Checking a bundle that loads: its worked examples and its dates."""

from collections.abc import Iterator
from datetime import date
from typing import NamedTuple

from console.core.answer import Answer
from console.core.bundle import Bundle
from console.core.errors import ConsoleError
from console.core.facts import check_fact
from console.core.resolve import resolve
from console.core.rulebook import Rulebook
from console.core.standing import date_warnings
from console.policy.assemble import assemble
from console.policy.cards import load_deck
from console.policy.load import MANIFEST
from console.policy.manifest import read_manifest
from console.policy.problems import Problem
from console.policy.schema import ExampleEntry
from console.policy.shelf import GUIDANCE, Shelf


class Report(NamedTuple):
    bundle: Bundle
    examples: int
    errors: list[Problem]
    warnings: list[str]


def check_bundle(shelf: Shelf, name: str, today: date) -> Report:
    bundle = shelf.load(name)
    warnings = date_warnings(bundle, today)
    if bundle.kind == "crisis":
        book = Rulebook(load_deck(), shelf.load(GUIDANCE, "policy"), bundle)
    else:
        book, faults = assemble(shelf, name)
        warnings += faults
    source = read_manifest(shelf.locate(name) / MANIFEST)
    examples = source.manifest.examples
    errors = [
        source.problem(("examples", index), cause)
        for index, example in enumerate(examples)
        for cause in _failures(example, book)
    ]
    return Report(bundle, len(examples), errors, warnings)


def unit_marks(answer: Answer) -> list[str]:
    """Units as worked examples write them: role/care/lights/need."""
    return sorted(f"{u.role}/{u.care or '-'}/{u.lights}/{u.need}" for u in answer.units)


def _failures(example: ExampleEntry, book: Rulebook) -> Iterator[str]:
    try:
        for name, value in example.facts.items():
            check_fact(name, value, book.facts)
    except ConsoleError as error:
        yield f"is wrong: {error}"
        return
    answer = resolve(example.code, book, example.mode, example.facts)
    refer = answer.response.refer if answer.response else None
    wanted = (example.status, example.refer, *sorted(example.units))
    given = (answer.status, refer, *unit_marks(answer))
    if wanted != given:
        yield (
            f"fails: {example.code} should give {' '.join(filter(None, wanted))}, "
            f"and gives {' '.join(filter(None, given))}"
        )
