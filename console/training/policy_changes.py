"""Finds other versions of the policy, and the questions that they answer differently."""

from contextlib import suppress
from pathlib import Path

from console.core.bundle import Bundle
from console.core.codes import Code
from console.core.errors import ConsoleError
from console.core.resolve import resolve
from console.core.rulebook import Rulebook
from console.policy.assemble import trial_book
from console.policy.bundle_store import BundleStore
from console.policy.compare import differences
from console.shipped import POLICIES
from console.training.question_bank import QuestionBank
from console.training.question_sets import QuestionSet, whole_policy


def other_versions(bundle_store: BundleStore, policy: Bundle) -> list[tuple[str, Path]]:
    """Return the name and folder of each other policy at hand, this policy's versions first."""
    folders = [*bundle_store.folders().values(), POLICIES / policy.id]
    with suppress(ConsoleError):
        folders[:0] = map(
            bundle_store.version_folder, reversed(bundle_store.install_history().installs)
        )
    found: dict[str, tuple[Bundle, Path]] = {}
    for folder in folders:
        with suppress(ConsoleError):
            bundle = bundle_store.load(str(folder), "policy")
            found.setdefault(bundle.digest, (bundle, folder))
    found.pop(policy.digest, None)
    ranked = sorted(found.values(), key=lambda pair: pair[0].id != policy.id)
    versions = []
    for bundle, folder in ranked:
        note = ", not yet in force" if _is_upcoming(bundle_store, bundle, folder) else ""
        versions.append((_name(bundle, policy) + note, folder))
    return versions


def what_changed(bank: QuestionBank, bundle_store: BundleStore, name: str) -> QuestionSet:
    """Select the questions that the named version answers differently.

    The right answers are those of the policy in force, unless the other version is still to take
    effect.
    """
    other = trial_book(bundle_store, bundle_store.load(name, "policy"))
    title = _name(other.policy, bank.book.policy)
    if _is_upcoming(bundle_store, other.policy, bundle_store.locate(name)):
        facts = {fact: value for fact, value in bank.facts.items() if fact in other.policy.facts}
        changed = _changed(f"Coming in {title}", QuestionBank(other, facts), bank.book)
    else:
        changed = _changed(f"Changed since {title}", bank, other)
    if not changed.questions:
        raise ConsoleError(f"{title} answers every question as the policy in force does.")
    return changed


def _changed(title: str, bank: QuestionBank, old: Rulebook) -> QuestionSet:
    desk_facts = {n: v for n, v in bank.facts.items() if not bank.book.facts[n].for_call}
    changed = {(found.code, found.mode) for found in differences(old, bank.book, desk_facts)}
    # A difference on a whole level is asked through the bank's questions on that level.
    questions = [
        question
        for question in whole_policy(bank).questions
        if (Code(question.code.card, question.code.level), question.mode) in changed
    ]
    for code, mode in sorted(changed):
        if code.number is not None or code in bank.book.local_types:
            questions += bank.questions_for(code, mode)
    found, before = {}, {}
    for question in questions:
        was = resolve(question.code, old, question.mode, question.lookup.facts)
        if was.gist != question.answer.gist:
            found[question.id], before[question.id] = question, was
    return QuestionSet(title, bank, list(found.values()), before)


def _is_upcoming(bundle_store: BundleStore, bundle: Bundle, folder: Path) -> bool:
    today = bundle_store.today()
    with suppress(ConsoleError):
        for install in reversed(bundle_store.install_history().standing()):
            if bundle_store.version_folder(install).resolve() == folder.resolve():
                return not install.due(today)
    return bundle.effective is not None and bundle.effective > today


def _name(bundle: Bundle, in_force: Bundle) -> str:
    same = (bundle.id, bundle.version) == (in_force.id, in_force.version)
    unamended = same and bundle.amendments < in_force.amendments
    note = ", before its amendments" if unamended else ""
    return f"{bundle.name}, version {bundle.version}{note}"
