"""Changing a desk's amendments."""

import json
import os
import re
from collections.abc import Mapping, Sequence

from pydantic import ValidationError

from console.core.errors import ConsoleError
from console.core.patterns import pattern_text, pattern_words
from console.core.rulebook import Rulebook
from console.desk.policies.context import PolicyContext
from console.desk.policies.events import AMENDED, PolicyAmended, append_policy_event
from console.disk import remove_file, set_aside, write_file
from console.policy.amendments import Amendment, Amendments
from console.policy.cards import load_deck
from console.policy.keys import person
from console.policy.problems import BundleError
from console.stored import first_fault


def draft_amendment(
    context: PolicyContext, name: str, by: str, codes: str, terms: Mapping[str, object]
) -> Amendment:
    """An amendment to `name` dated today, from what was typed. Terms left empty are left out."""
    given = {key: value for key, value in terms.items() if value}
    given["codes"] = _spelled(codes, Rulebook(load_deck(), context.bundle_store.stored(name).base))
    if not given["codes"]:
        raise ConsoleError("Give the codes to amend, such as 17-B-1, 17-B or *-A.")
    if "response" not in given:
        raise ConsoleError("Choose a unit to send, a referral, or a plan's name.")
    by = person(by, "the name of who authorizes the amendment")
    try:
        return Amendment.model_validate({**given, "by": by, "on": context.bundle_store.today()})
    except ValidationError as error:
        raise ConsoleError(f"The amendment is wrong at {first_fault(error)}.") from error


def current(context: PolicyContext, name: str) -> list[Amendment]:
    """The amendments to edit. If the desk's file is damaged, only the bundle's own."""
    try:
        return context.bundle_store.amendments(name)
    except BundleError:
        return context.bundle_store.stored(name).packed


def set_amendments(context: PolicyContext, name: str, wanted: Sequence[Amendment], by: str) -> str:
    """Returns what that means for the desk."""
    bundle_store, by = context.bundle_store, person(by, "the name of who authorizes the change")
    if not bundle_store.holds(name):
        raise ConsoleError("Only an installed bundle can be amended. Install this one first.")
    stored, file = bundle_store.stored(name), bundle_store.amendments_file(name)
    # Taking one away is always allowed: it may be the way to mend a list that no longer fits.
    if any(each not in current(context, name) for each in wanted):
        stored.amended(wanted)
    changes = Amendments.between(stored.packed, wanted)
    changes = changes.replace(after=[each.token for each in bundle_store.installs_of(name)])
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


def _spelled(typed: str, book: Rulebook) -> str:
    """Codes as a dispatcher types them, such as `17b1, 6 delta`, in a bundle's spelling."""

    def spell(text: str) -> str:
        code = book.read(text)
        return pattern_text(code) if code and (code.level or code.local) else ""

    words: list[str] = []
    for part in re.split("[,;]", typed):
        whole = spell(part)
        words += [whole] if whole else [spell(word) or word for word in pattern_words(part)]
    return " ".join(words)
