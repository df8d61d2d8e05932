"""Checking a bundle that loads: its worked examples, its warnings, idle rules and gaps."""

from collections.abc import Iterator
from datetime import date
from pathlib import Path
from typing import NamedTuple

from console.core.answer import Answer
from console.core.bundle import Bundle
from console.core.errors import ConsoleError
from console.core.facts import check_fact
from console.core.resolve import resolve
from console.core.rulebook import Rulebook
from console.core.standing import date_warnings
from console.core.wording import counted
from console.policy.answer_review import AnswerReview, Notice, review_answers
from console.policy.approval import Files
from console.policy.assemble import assemble, trial_book
from console.policy.bundle_store import CRISIS_PLAN, GUIDANCE, BundleStore
from console.policy.cards import load_deck
from console.policy.files import read_bundle_text
from console.policy.import_warnings import read_import_warnings
from console.policy.load import LARGEST_RULES, MANIFEST, RULES
from console.policy.manifest import read_manifest
from console.policy.policy_file import as_folder
from console.policy.problems import Problem, refusal
from console.policy.rule_review import dead_rules, gaps
from console.policy.schema import ExampleEntry
from console.shipped import POLICIES


class CheckReport(NamedTuple):
    """All that checking a bundle found."""

    bundle: Bundle
    rules: int
    examples: int
    errors: list[Problem]
    warnings: list[str]
    dead: list[str]  # sentences on rules that can never apply
    gaps: list[str]
    notices: list[Notice]

    @property
    def verdict(self) -> str:
        if self.errors:
            return "Do not install it."
        count = len(self.warnings) + len(self.dead)
        return f"{counted(count, 'warning')} to read." if count else "Sound."

    @property
    def summary(self) -> str:
        rules = f"Rules: {self.rules:,}, with no conflicts."
        passed = f" Worked examples passed: {self.examples}."
        return rules + passed if self.examples and not self.errors else rules


def check_bundle(bundle_store: BundleStore, name: str, today: date) -> CheckReport:
    """Run every check on a bundle that loads. This is slow for a large one."""
    bundle, place = bundle_store.load(name), bundle_store.locate(name)
    base = bundle_store.stored(name).base
    review = review_bundle(bundle_store, name)
    warnings = review.warnings + date_warnings(bundle, today)
    if bundle.kind == "policy":
        warnings += assemble(bundle_store, name)[1]
    examples, errors = failing_examples(bundle_store, base, place)
    if bundle.approval and bundle.approval.verdict == "void":
        errors += refusal(
            place, 0, "was changed after it was signed: its approval is void"
        ).problems
    book = trial_book(bundle_store, bundle)
    return CheckReport(
        bundle,
        sum(rule.response is not None for table in base.tables.values() for rule in table.rules),
        examples,
        errors,
        list(dict.fromkeys(warnings)),
        dead_rules(base, bundle, book.deck),
        gaps(book, list(bundle.tables)),
        review.notices,
    )


def review_bundle(bundle_store: BundleStore, name: str) -> AnswerReview:
    """Return what an approver is shown: whatever may make one of the bundle's answers wrong."""
    bundle = bundle_store.load(name)
    with as_folder(bundle_store.locate(name)) as folder:
        imported = read_import_warnings(read_manifest(folder / MANIFEST).text)
        files = (read_bundle_text(folder / file, LARGEST_RULES) for file in (MANIFEST, RULES))
        guesses = [file.warning for file in files if file.warning]
    answers = review_answers(bundle)
    # The answers come first, so that a long list from the import cannot bury them.
    warnings = dict.fromkeys((*answers.warnings, *bundle.column_warnings, *guesses, *imported))
    return AnswerReview(list(warnings), answers.notices)


def failing_examples(
    bundle_store: BundleStore, base: Bundle, place: Path, files: Files | None = None
) -> tuple[int, list[Problem]]:
    """Run the unamended bundle's worked examples, and return their count and their failures."""
    with as_folder(place, files) as folder:
        source = read_manifest(folder / MANIFEST)
    book, examples = _example_book(bundle_store, base), source.manifest.examples
    return len(examples), [
        source.problem(("examples", index), cause)._replace(file=place / MANIFEST)
        for index, example in enumerate(examples)
        for cause in _failures(example, book)
    ]


def _example_book(bundle_store: BundleStore, base: Bundle) -> Rulebook:
    """Pair a bundle with the shipped ones that its examples assume, not with this desk's."""
    if base.kind == "crisis":
        return Rulebook(load_deck(), bundle_store.stored(str(POLICIES / GUIDANCE)).base, base)
    return Rulebook(load_deck(), base, bundle_store.stored(str(POLICIES / CRISIS_PLAN)).base)


def unit_marks(answer: Answer) -> list[str]:
    """Return an answer's units as worked examples write them: role/care/lights/need."""
    return sorted(
        f"{unit.role}/{unit.care or '-'}/{unit.lights}/{unit.need}" for unit in answer.units
    )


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
