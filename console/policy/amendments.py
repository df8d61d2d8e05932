"""Local amendments: a few rules that override a bundle's own for the codes that they name."""

import hashlib
import os
from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date
from pathlib import Path
from typing import Annotated, Final, Literal

from pydantic import Field

from console.core.bundle import Bundle
from console.core.codes import Code
from console.core.deck import Deck
from console.core.errors import ConsoleError
from console.core.facts import check_fact
from console.core.modes import STANDARD, Mode, mode_name
from console.core.patterns import pattern_text, read_patterns, widenings
from console.core.responses import Note
from console.core.rules import Rule, Table
from console.core.wording import response_phrase
from console.policy.cases import completions
from console.policy.entries import read_response
from console.policy.install_history import Token
from console.policy.records import read_record, record_text
from console.policy.schema import Key, Label, Prose, ResponseEntry
from console.stored import StoredModel

AMENDMENTS: Final = "amendments.json"
SOURCE: Final = "Local amendment"
MOST_AMENDMENTS: Final = 100
MOST_CODES: Final = 2000


class Amendment(StoredModel):
    """One local rule, with who authorized it and when."""

    codes: Prose
    mode: Mode = STANDARD
    when: dict[Key, Key] = {}
    response: ResponseEntry
    by: Label
    on: date
    reason: Label = ""


class Amendments(StoredModel):
    """The contents of an amendments file. A desk's own may also withdraw the bundle's."""

    format: Literal[1] = 1
    added: Annotated[list[Amendment], Field(max_length=MOST_AMENDMENTS)] = []
    withdrawn: Annotated[list[Amendment], Field(max_length=MOST_AMENDMENTS)] = []
    after: list[Token] = []  # the installs that were in force when the desk wrote it

    @classmethod
    def between(cls, packed: Sequence[Amendment], wanted: Sequence[Amendment]) -> "Amendments":
        """Return the additions and withdrawals that turn `packed` into `wanted`."""
        added = [amendment for amendment in wanted if amendment not in packed]
        _check_count(added)
        return cls(
            added=added, withdrawn=[amendment for amendment in packed if amendment not in wanted]
        )

    def over(self, packed: Sequence[Amendment]) -> list[Amendment]:
        """Return the bundle's own amendments, `packed`, with these changes applied."""
        kept = [amendment for amendment in packed if amendment not in self.withdrawn]
        return kept + [amendment for amendment in self.added if amendment not in packed]

    @property
    def empty(self) -> bool:
        return not (self.added or self.withdrawn)

    @property
    def text(self) -> str:
        after = {"after": self.after} if self.after else {}
        return record_text({"added": self.added, "withdrawn": self.withdrawn, **after})


def read_amendments(file: Path) -> Amendments:
    return read_record(file, Amendments, "a list of amendments")


def packed_amendments(folder: Path) -> list[Amendment]:
    """Return the amendments that are stored inside a bundle's folder."""
    file = folder / AMENDMENTS
    return read_amendments(file).added if os.path.lexists(file) else []


def amend(bundle: Bundle, amendments: Sequence[Amendment], deck: Deck) -> Bundle:
    """Return the bundle with the amendments in its rule tables, and with a new digest."""
    if not amendments:
        return bundle
    _check_count(amendments)
    tables = dict(bundle.tables)
    rules = [(amendment.mode, amendment_rule(amendment, bundle, deck)) for amendment in amendments]
    if sum(len(rule.codes) for _, rule in rules) > MOST_CODES:
        raise ConsoleError(f"The amendments name more than {MOST_CODES:,} codes.")
    for mode in {mode for mode, _ in rules}:
        overrides = Table(rule for rule_mode, rule in rules if rule_mode == mode)
        for code, _, _ in overrides.conflicts():
            raise ConsoleError(f"Two amendments disagree over {pattern_text(code)}.")
        tables[mode] = Table(_merged_rules(tables[mode], overrides, bundle))
    text = Amendments(added=list(amendments)).text
    digest = hashlib.sha256(f"{bundle.digest}\0{text}".encode()).hexdigest()
    return replace(bundle, tables=tables, digest=digest, amendments=len(amendments))


def amendment_rule(amendment: Amendment, bundle: Bundle, deck: Deck) -> Rule:
    """Return an amendment as a rule, or raise if it does not fit the bundle."""
    try:
        if amendment.mode not in bundle.tables:
            raise ConsoleError(f"its mode must be {' or '.join(bundle.tables)}")
        codes = tuple(dict.fromkeys(read_patterns(amendment.codes, deck)))
        for name, value in amendment.when.items():
            check_fact(name, value, bundle.facts)
        response = read_response(amendment.response, {})
    except ConsoleError as error:
        raise ConsoleError(f"The amendment of {amendment.codes[:40]} is wrong: {error}.") from error
    if amendment.reason:
        response = response._replace(notes=(Note(f"Amended: {amendment.reason}"),))
    source = f"{SOURCE} to {bundle.name}, by {amendment.by}, {amendment.on}"
    return Rule(codes, tuple(sorted(amendment.when.items())), response, source)


def amendment_words(amendment: Amendment, bundle: Bundle) -> tuple[str, str, str]:
    """Return an amendment's scope, response and author in words, even if it no longer fits."""
    scope = [amendment.codes.upper()]
    if amendment.mode != STANDARD:
        scope.append(mode_name(amendment.mode))
    for name, value in amendment.when.items():
        values = bundle.facts[name].values if name in bundle.facts else {}
        scope.append(values.get(value, f"{name}={value}"))
    try:
        answer = response_phrase(read_response(amendment.response, {}))
    except ConsoleError as error:
        answer = f"wrong: {error}"
    author = ", ".join(filter(None, (amendment.by, str(amendment.on), amendment.reason)))
    return ", ".join(filter(None, scope)), answer, author


def _merged_rules(base: Table, overrides: Table, bundle: Bundle) -> Iterator[Rule]:
    """Yield the rules of one merged table, so that readers need not know about amendments."""
    amended: dict[Code, set[str]] = {}
    for rule in overrides.rules:
        for code in rule.codes:
            amended.setdefault(code, set()).update(name for name, _ in rule.when)
    described = {code: rule.description for rule in base.rules for code in rule.codes}
    for rule in overrides.rules:
        for code in rule.codes:
            words = next(filter(None, map(described.get, widenings(code))), "")
            yield rule._replace(codes=(code,), description=words)
    for rule in base.rules:
        reached = {code for code in rule.codes if not amended.keys().isdisjoint(widenings(code))}
        if kept := tuple(code for code in rule.codes if code not in reached):
            yield rule._replace(codes=kept)
        for code in sorted(reached):
            names = {name for wider in widenings(code) for name in amended.get(wider, ())}
            unsettled = sorted(names - dict(rule.when).keys())
            for facts in completions({name: bundle.facts[name].values for name in unsettled}):
                facts |= rule.when
                found = overrides.match(code, facts)
                yield (found if isinstance(found, Rule) else rule)._replace(
                    codes=(code,), when=tuple(sorted(facts.items())), description=rule.description
                )


def _check_count(amendments: Sequence[Amendment]) -> None:
    if len(amendments) > MOST_AMENDMENTS:
        raise ConsoleError(f"A bundle takes at most {MOST_AMENDMENTS} amendments.")
