"""Adding, editing and withdrawing a desk's own amendments."""

import json
import os
import re
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from pydantic import ValidationError

from console.core.errors import ConsoleError
from console.core.patterns import pattern_text, pattern_words
from console.core.rulebook import Rulebook
from console.desk.policies.context import PolicyContext
from console.desk.policies.events import PolicyAmended, append_policy_event
from console.desk.subjects import AMENDED
from console.disk import remove_file, set_aside, write_file
from console.policy.amendments import Amendment, Amendments
from console.policy.bundle_store import BundleStore
from console.policy.cards import load_deck
from console.policy.keys import check_person_name
from console.policy.problems import BundleError
from console.stored import first_fault


class TypedAmendment(NamedTuple):
    """An amendment as it was typed in the form or the terminal, not yet checked."""

    codes: str
    mode: str | None
    when: Mapping[str, str]
    units: Sequence[Mapping[str, str]]
    refer: str | None
    plan: str | None
    reason: str | None


def draft_amendment(
    bundle_store: BundleStore, name: str, typed: TypedAmendment, by: str
) -> Amendment:
    """Return a checked amendment to the bundle `name`, dated today."""
    for unit in typed.units:
        # Lights are never assumed.
        if unit.get("lights") == "":
            role = unit.get("role", "unit").replace("_", " ")
            raise ConsoleError(f"Choose the lights for the {role[:40]}.")
    codes = _bundle_spelling(typed.codes, Rulebook(load_deck(), bundle_store.stored(name).base))
    if not codes:
        raise ConsoleError("Give the codes to amend, such as 17-B-1, 17-B or *-A.")
    response = _filled(units=typed.units, refer=typed.refer, plan=typed.plan)
    if not response:
        raise ConsoleError("Choose a unit to send, a referral, or a plan's name.")
    by = check_person_name(by, "the name of who authorizes the amendment")
    fields = _filled(codes=codes, mode=typed.mode, when=typed.when, reason=typed.reason)
    fields |= {"response": response, "by": by, "on": bundle_store.today()}
    try:
        return Amendment.model_validate(fields)
    except ValidationError as error:
        raise ConsoleError(f"The amendment is wrong at {first_fault(error)}.") from error


def current_amendments(
    bundle_store: BundleStore, name: str, without: Amendment | None = None
) -> list[Amendment]:
    """Return the amendments to edit: only the bundle's own, if the desk's file is damaged."""
    try:
        amendments = bundle_store.amendments(name)
    except BundleError:
        amendments = bundle_store.stored(name).packed
    return [amendment for amendment in amendments if amendment != without]


def set_amendments(context: PolicyContext, name: str, wanted: Sequence[Amendment], by: str) -> str:
    """Save the bundle's whole list of amendments, and return a sentence on the outcome."""
    bundle_store, by = (
        context.bundle_store,
        check_person_name(by, "the name of who authorizes the change"),
    )
    if not bundle_store.holds(name):
        raise ConsoleError("Only an installed bundle can be amended. Install this one first.")
    stored, file = bundle_store.stored(name), bundle_store.amendments_file(name)
    # Only an addition is checked, since a withdrawal may be the fix for a list that no longer fits.
    current = current_amendments(bundle_store, name)
    if any(amendment not in current for amendment in wanted):
        stored.amended(wanted)
    changes = Amendments.between(stored.packed, wanted)
    changes = changes.replace(after=[install.token for install in bundle_store.installs_of(name)])
    unsigned = not changes.empty
    body = PolicyAmended(
        id=name.lower(), name=stored.base.name, by=by, unsigned=unsigned, **json.loads(changes.text)
    )
    with context.journal.writing():
        append_policy_event(context, AMENDED + name.lower(), body)
        try:
            bundle_store.changes(name)
        except BundleError:
            if os.path.lexists(file):
                set_aside(file, context.now())
        if unsigned:
            write_file(file, changes.text)
        else:
            remove_file(file)
    bundle_store.forget()
    if unsigned and context.settings_store.latest().approved_only:
        return "Saved, and NOT in force: this desk takes amendments only once signed and installed."
    return "Saved. This desk uses the change from its next call."


def _filled(**fields: object) -> dict[str, object]:
    return {name: value for name, value in fields.items() if value}


def _bundle_spelling(typed: str, book: Rulebook) -> str:
    """Return codes that a dispatcher typed, such as `17b1, 6 delta`, as a bundle spells them."""

    def spell(text: str) -> str:
        code = book.read(text)
        return pattern_text(code) if code and (code.level or code.local) else ""

    words: list[str] = []
    for part in re.split("[,;]", typed):
        whole = spell(part)
        words += [whole] if whole else [spell(word) or word for word in pattern_words(part)]
    return " ".join(words)
