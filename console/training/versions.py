"""Other versions of the policy, and the questions that they answer differently."""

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
    """Each with its name. The policy's own versions come before other agencies' policies."""
    places = [*bundle_store.folders().values(), POLICIES / policy.id]
    with suppress(ConsoleError):
        places[:0] = map(
            bundle_store.version_folder, reversed(bundle_store.install_history().installs)
        )
    found: dict[str, tuple[Bundle, Path]] = {}
    for place in places:
        with suppress(ConsoleError):
            bundle = bundle_store.load(str(place), "policy")
            found.setdefault(bundle.digest, (bundle, place))
    found.pop(policy.digest, None)
    ranked = sorted(found.values(), key=lambda each: each[0].id != policy.id)
    return [
        (_name(bundle, policy) + ", not yet in force" * _coming(bundle_store, bundle, place), place)
        for bundle, place in ranked
    ]


def what_changed(bank: QuestionBank, bundle_store: BundleStore, name: str) -> QuestionSet:
    """The right answers are those in force, unless the other version's day is still to come."""
    other = trial_book(bundle_store, bundle_store.load(name, "policy"))
    title = _name(other.policy, bank.book.policy)
    if _coming(bundle_store, other.policy, bundle_store.locate(name)):
        facts = {fact: value for fact, value in bank.facts.items() if fact in other.policy.facts}
        changed = _changed(f"Coming in {title}", QuestionBank(other, facts), bank.book)
    else:
        changed = _changed(f"Changed since {title}", bank, other)
    if not changed.cases:
        raise ConsoleError(f"{title} answers every question as the policy in force does.")
    return changed


def _changed(title: str, bank: QuestionBank, old: Rulebook) -> QuestionSet:
    desk_facts = {n: v for n, v in bank.facts.items() if not bank.book.facts[n].for_call}
    changed = {(each.code, each.mode) for each in differences(old, bank.book, desk_facts)}
    # A difference on a whole level is put as the bank's own question on that level.
    cases = [
        case
        for case in whole_policy(bank).cases
        if (Code(case.code.card, case.code.level), case.mode) in changed
    ]
    for code, mode in sorted(changed):
        if code.number is not None or code in bank.book.local_types:
            cases += bank.posed(code, mode)
    found, before = {}, {}
    for case in cases:
        was = resolve(case.code, old, case.mode, case.lookup.facts)
        if was.gist != case.answer.gist:
            found[case.id], before[case.id] = case, was
    return QuestionSet(title, bank, list(found.values()), before)


def _coming(bundle_store: BundleStore, bundle: Bundle, place: Path) -> bool:
    today = bundle_store.today()
    with suppress(ConsoleError):
        for install in reversed(bundle_store.install_history().standing()):
            if bundle_store.version_folder(install).resolve() == place.resolve():
                return not install.due(today)
    return bundle.effective is not None and bundle.effective > today


def _name(bundle: Bundle, in_force: Bundle) -> str:
    same = (bundle.id, bundle.version) == (in_force.id, in_force.version)
    unamended = same and bundle.amendments < in_force.amendments
    return f"{bundle.name}, version {bundle.version}" + ", before its amendments" * unamended
