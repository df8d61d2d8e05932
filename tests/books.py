"""Rulebooks for tests: the shipped ones, and small ones written on the spot."""

from functools import cache
from pathlib import Path

from console.core import briefing
from console.core.lookup import Lookup
from console.policy.assemble import assemble
from console.policy.bundle_store import BundleStore
from console.policy.check import unit_marks

POLICIES = ("contra-costa", "san-joaquin", "monterey", "icema", "generic")
SHELF = BundleStore(Path(__file__).with_name("no-bundles-here"))

MANIFEST = """\
format = 1
id = "lakeside"
name = "Lakeside plan"
version = "1"

[facts.night]
label = "time of day"
question = "Is it night?"
scope = "both"
values = { yes = "Night", no = "Day" }

[responses.hot]
units = [
    { role = "first_responder", lights = "yes" },
    { role = "ambulance", care = "als", lights = "yes" },
]

[responses.cold]
units = [{ role = "ambulance", care = "bls", lights = "no" }]

[responses.fire]
refer = "fire"
"""
HEADER = "codes,when,response,description,source\n"
RULES = HEADER + "*-D,,hot,,row 1\n*-A,,cold,,row 2\n17-A-3,,fire,Café assist,row 3\n"


@cache
def book(policy):
    """Return the rulebook of a shipped policy, or of a bundle at a path."""
    rulebook, faults = assemble(SHELF, str(policy))
    assert faults == []
    return rulebook


def look(policy, text, mode="standard", **facts):
    """Look up a code under a policy."""
    return Lookup(text, book(policy), mode, facts)


def write_bundle(folder, rules=RULES, manifest=MANIFEST):
    folder.mkdir(parents=True, exist_ok=True)
    for name, content in (("policy.toml", manifest), ("rules.csv", rules)):
        (folder / name).write_bytes(content.encode() if isinstance(content, str) else content)
    return folder


def marks(lookup):
    """Return the answer's units as role/care/lights/need, in one line."""
    return " ".join(unit_marks(lookup.answer))


def note_text(lookup):
    return " ".join(note.text for note in briefing.notes(lookup))
