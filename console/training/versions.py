"""Other versions of the policy, and the questions that they answer differently."""

from contextlib import suppress
from pathlib import Path

from console.core.bundle import Bundle
from console.core.codes import Code
from console.core.errors import ConsoleError
from console.core.resolve import resolve
from console.core.rulebook import Rulebook
from console.policy.assemble import trial_book
from console.policy.compare import differences
from console.policy.shelf import Shelf
from console.shipped import POLICIES
from console.training.bank import Bank
from console.training.sets import QuestionSet, whole_policy


def other_versions(shelf: Shelf, policy: Bundle) -> list[tuple[str, Path]]:
    """Each with its name. The policy's own versions come before other agencies' policies."""
    places = [*shelf.folders().values(), POLICIES / policy.id]
    with suppress(ConsoleError):
        places[:0] = map(shelf.version_folder, reversed(shelf.ledger().installs))
    found: dict[str, tuple[Bundle, Path]] = {}
    for place in places:
        with suppress(ConsoleError):
            bundle = shelf.load(str(place), "policy")
            found.setdefault(bundle.digest, (bundle, place))
    found.pop(policy.digest, None)
    ranked = sorted(found.values(), key=lambda each: each[0].id != policy.id)
    return [
        (_name(bundle, policy) + ", not yet in force" * _coming(shelf, bundle, place), place)
        for bundle, place in ranked
    ]


def what_changed(bank: Bank, shelf: Shelf, name: str) -> QuestionSet:
    """The right answers are those in force, unless the other version's day is still to come."""
    other = trial_book(shelf, shelf.load(name, "policy"))
    title = _name(other.policy, bank.book.policy)
    if _coming(shelf, other.policy, shelf.locate(name)):
        facts = {fact: value for fact, value in bank.facts.items() if fact in other.facts}
        changed = _changed(f"Coming in {title}", Bank(other, facts), bank.book)
    else:
        changed = _changed(f"Changed since {title}", bank, other)
    if not changed.cases:
        raise ConsoleError(f"{title} answers every question as the policy in force does.")
    return changed


def _changed(title: str, bank: Bank, old: Rulebook) -> QuestionSet:
    station = {n: v for n, v in bank.facts.items() if not bank.book.facts[n].for_call}
    changed = {(each.code, each.mode) for each in differences(old, bank.book, station)}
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


def _coming(shelf: Shelf, bundle: Bundle, place: Path) -> bool:
    today = shelf.today()
    with suppress(ConsoleError):
        for install in reversed(shelf.ledger().standing()):
            if shelf.version_folder(install).resolve() == place.resolve():
                return not install.due(today)
    return bundle.effective is not None and bundle.effective > today


def _name(bundle: Bundle, in_force: Bundle) -> str:
    same = (bundle.id, bundle.version) == (in_force.id, in_force.version)
    unamended = same and bundle.amendments < in_force.amendments
    return f"{bundle.name}, version {bundle.version}" + ", before its amendments" * unamended
