"""Columns in a bundle's own rules.csv that its rules do not use."""

import pytest

from console.policy.cards import load_deck
from console.policy.load import load_bundle
from console.policy.policy_file import read_files
from console.policy.problems import BundleError
from tests.books import write_bundle

PLAIN = "codes,response,source\n*-D,hot,row 1\n*-A,cold,row 2\n"


def with_column(heading, cell):
    return f"codes,{heading},response,source\n*-D,,hot,row 1\n*-A,{cell},cold,row 2\n"


def load(folder, rules):
    return load_bundle(write_bundle(folder, rules), load_deck())


def rules_of(bundle):
    return [rule._replace(line=0) for rule in bundle.tables["standard"].rules]


@pytest.mark.parametrize(
    "rules",
    [
        with_column("Remarks", "Agreed at the March meeting"),
        with_column('"Remarks, by the officer"', '"Agreed, at last"'),
        with_column('"Officer\nremarks"', "Agreed"),
        with_column("Notes,Notes", "One,Two").replace("*-D,", "*-D,,"),
        with_column("Remarks", "") + ",To be reviewed in May,,\n",
        with_column("Condition", "Chest pain"),
        with_column("wen", ""),
    ],
)
def test_a_harmless_column_changes_nothing(tmp_path, rules):
    bundle = load(tmp_path / "extra", rules)
    assert rules_of(bundle) == rules_of(load(tmp_path / "plain", PLAIN))
    assert bundle.column_warnings == ()


@pytest.mark.parametrize(
    ("rules", "quoted"),
    [
        (with_column("Second", "Engine"), "Engine"),
        (with_column("Backup", "hot"), "hot"),
        (with_column("Condition", "Night"), "Night"),
        (with_column("Night", "yes"), "yes"),
        (with_column("Only if", "staffed"), "staffed"),
        (with_column("Remarks", "rural only"), "rural only"),
        ("codes,response,source,when,remarks\n*-A,cold,row 2,, night=yes\n", "night=yes"),
    ],
)
def test_a_column_of_responses_or_conditions_is_a_warning(tmp_path, rules, quoted):
    (warning,) = load(tmp_path, rules).column_warnings
    assert f"“{quoted}”" in warning


@pytest.mark.parametrize(
    ("heading", "cell", "meant"),
    [
        ("wen", "night=yes", "when"),
        ("Whne", "at dusk", "when"),
        ("Condition", "Night = yes", "when"),
        ("modes", "2", "mode"),
        ("Crisis level", "2", "mode"),
        ("Plans", "P4", "plan"),
    ],
)
def test_a_known_column_under_another_heading_is_refused(tmp_path, heading, cell, meant):
    with pytest.raises(BundleError, match=f"line 1: '{heading}' .* looks like '{meant}'"):
        load(tmp_path, with_column(heading, cell) + "*-A,,hot,a row that would conflict\n")


def test_a_cell_under_no_heading_is_still_refused(tmp_path):
    with pytest.raises(BundleError, match="line 3: 'row 2' stands under no heading"):
        load(tmp_path, with_column("Remarks", "Agreed, at last"))


def test_the_desk_warns_of_the_column_until_the_bundle_is_approved(terminal):
    folder = terminal.bundle(rules=with_column("Second", "Engine"))
    assert terminal.do("check", folder).count("“Second”") == 1
    packing = terminal.run("policy", "pack", folder, "--to", terminal.folder / "draft.dcpolicy")
    assert "Older consoles refuse it" in packing.errors
    terminal.do("install", folder, "--by", "AB")
    assert "“Second”" in terminal.look("6d1")["warnings"][0]

    terminal.trust()
    terminal.do("install", signed := terminal.sign(folder), "--by", "AB")
    assert terminal.look("6d1")["warnings"] == []
    assert "“Second”" in terminal.do("check", signed)


def test_a_signed_copy_has_only_the_columns_that_older_consoles_know(terminal):
    folder = terminal.bundle(rules=(rules := with_column("Remarks", "Agreed")))
    assert read_files(terminal.sign(folder))["rules.csv"] == PLAIN.encode()
    assert (folder / "rules.csv").read_text() == rules
