import csv
import io

import openpyxl
import pytest

from console.policy.bundle_store import BundleStore
from console.policy.cards import load_deck
from console.policy.cases import CaseFinder
from console.policy.load import load_bundle
from tests.books import POLICIES, SHELF, book
from tests.importing.officer import MEANS, book_in, rows_of
from tests.importing.test_run_sheet import SHEET


def exported(officer, bundle, kind="csv"):
    file = officer.folder / f"export.{kind}"
    assert officer.run("policy", "export", bundle, "--to", file)[0] == 0
    return file


def everything(bundle):
    """All that an answer can be made from. Line numbers and response names are never shown."""
    rules = {
        (mode, code, rule.when, rule.response, rule.source, rule.description)
        for mode, table in bundle.tables.items()
        for rule in table.rules
        for code in rule.codes
    }
    parts = "kind name version facts exemptions remarks operating_rules notes levels outbreak"
    return rules, [getattr(bundle, part) for part in parts.split()]


@pytest.mark.parametrize("kind", ["csv", "xlsx"])
@pytest.mark.parametrize("policy", [*POLICIES, "crisis"])
def test_a_shipped_bundle_comes_back_the_same(officer, policy, kind):
    done = officer.imports(exported(officer, policy, kind), policy=policy)
    assert (done.status, done.skipped) == (0, {})
    deck = book("generic").deck
    before, after = (load_bundle(folder, deck) for folder in (SHELF.locate(policy), done.folder))
    assert everything(after) == everything(before)
    assert officer.run("policy", "check", done.folder)[0] == 0


@pytest.mark.parametrize("kind", ["csv", "xlsx"])
def test_an_imported_sheet_comes_back_the_same(officer, kind):
    first = officer.imports(SHEET, *MEANS)
    again = officer.imports(exported(officer, first.folder, kind))
    assert everything(again.book.policy) == everything(first.book.policy)


def test_an_edited_cell_changes_that_answer_alone(officer):
    rows = rows_of(exported(officer, "generic").read_text(encoding="utf-8-sig"))
    next(row for row in rows if row[0] == "*-A")[rows[0].index("Ambulance")] = "ALS, lights"
    csv.writer(text := io.StringIO()).writerows(rows)
    done = officer.imports(text.getvalue())
    before, after = book("generic").policy.tables, book_in(done.folder).policy.tables
    changed = {
        case.code.level
        for case in CaseFinder(done.book).cases()
        if before["standard"].match(case.code, {}).response
        != after["standard"].match(case.code, {}).response
    }
    assert changed == {"A"}
    assert done.units("1A1") == {"ambulance": "yes"}


def test_no_cell_is_a_number_or_a_formula(officer):
    first = officer.imports("Code,Description,Plan\n9-E-1,=1+1,@all\n")
    rows = rows_of(exported(officer, first.folder).read_text(encoding="utf-8-sig"))
    assert rows[1][:3] == ["9-E-1", "'=1+1", "'@all"]
    sheet = openpyxl.load_workbook(exported(officer, first.folder, "xlsx")).active
    assert {cell.data_type for row in sheet for cell in row if cell.value} == {"s"}
    assert officer.imports(officer.folder / "export.csv").look("9E1")["description"] == "=1+1"


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("format = 1", "format = 2", "newer console"),
        ("format = 1", "format = one", "this policy detail cannot be read"),
        ('scope = ""both""', 'scope = ""all""', "facts.area.scope is wrong"),
        ("area=rural", "area=town", "no policy detail declares “area=town”"),
    ],
)
def test_damaged_details_stop_the_import(officer, old, new, cause):
    text = exported(officer, "monterey").read_text(encoding="utf-8-sig")
    assert cause in officer.imports(text.replace(old, new)).errors


def test_an_export_needs_a_spreadsheets_name(officer):
    status, _, errors = officer.run("policy", "export", "icema", "--to", officer.folder / "a.pdf")
    assert (status, "must end in .xlsx or .csv" in errors) == (2, True)


def test_resources_with_no_plan_do_not_come_back_as_one(officer):
    first = officer.imports("Code,Plan,Resources,Ambulance\n1-D,,2 medics,lights\n1-A,same,,\n")
    again = officer.imports(exported(officer, first.folder))
    assert again.look("1D")["notes"][0]["text"] == "Resources: 2 medics"
    assert again.plans["1-D"] is None


@pytest.mark.parametrize(("policy", "level"), [("monterey", []), ("crisis", ["--level", "2"])])
def test_amendments_are_part_of_the_export(officer, home, policy, level):
    when = ["--when", "area=rural"] if policy == "monterey" else []
    for amendment in (
        ["17-B-1", "--send", "ambulance/bls/no", "--reason", "Long roads", *when],
        ["*-C", "--plan", "Squad", *when],
        ["26-A", "--refer", "nurse_line"],
    ):
        assert officer.run("policy", "amend", policy, *amendment, *level, "--by", "AB")[0] == 0
    done = officer.imports(exported(officer, policy))
    before, after = (
        BundleStore(home / "policies").load(policy),
        load_bundle(done.folder, load_deck()),
    )
    # The sheet's own name comes to stand before an amendment's source.
    ours, theirs = ({rule[:4] for rule in everything(each)[0]} for each in (before, after))
    assert (before.amendments, done.skipped, theirs) == (3, {}, ours)
