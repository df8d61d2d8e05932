"""What to tell the person who is about to install a bundle, or has just installed it."""

from console.core.bundle import Bundle
from console.core.facts import Facts
from console.desk.policies.catalog import CatalogEntry
from console.desk.policies.context import PolicyContext
from console.desk.policies.previews import as_installed


def install_effect(context: PolicyContext, entry: CatalogEntry) -> str:
    """Return a sentence on when the bundle would answer calls, and what it would replace."""
    bundle, book = entry.bundle, context.policy.book
    if bundle is None:
        return "A bundle that is refused cannot be installed. Check says why."
    if entry.stage == "force":
        return "This is in force. To change it, import a spreadsheet or open a policy file."
    replaced = book and (book.crisis if bundle.kind == "crisis" else book.policy)
    day = entry.due or bundle.effective
    start = f"On {day}" if day and day > context.bundle_store.today() else "Once installed"
    instead = f" in place of {replaced.name}, version {replaced.version}," if replaced else ""
    return f"{start}, it answers{instead} from the next call."


def install_cautions(context: PolicyContext, entry: CatalogEntry) -> list[str]:
    """Return the reasons to think twice before installing a bundle."""
    if entry.bundle is None or not entry.installable:
        return []
    approval, cautions = entry.bundle.approval, []
    if approval is None:
        cautions.append("Nobody has signed it. The screen will say so, and it stays at this desk.")
    elif approval.verdict == "untrusted":
        cautions.append("This desk does not trust the key that signed it. See Trust.")
    elif approval.verdict == "void":
        cautions.append("It was changed after it was signed.")
    if as_installed(context, entry.name).amended_here:
        cautions.append("This desk's amendments will lie over it, unsigned, until withdrawn.")
    cautions += entry.bundle.column_warnings[:1]
    if len(entry.bundle.column_warnings) > 1:
        cautions.append("Check lists more such columns.")
    return cautions


def facts_to_set(bundle: Bundle, desk_facts: Facts) -> list[str]:
    """Return the labels of the bundle's facts that the desk must set and has not."""
    return [
        fact.label
        for name, fact in bundle.facts.items()
        if not (fact.for_call or fact.default or name in desk_facts)
    ]
