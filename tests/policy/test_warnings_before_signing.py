"""An import's warnings stay with the bundle, and the approver sees them before signing."""

import json
import tomllib

import pytest

from console.core.errors import ConsoleError
from console.desk.policies.signing import Signing
from console.policy.bundle_store import BundleStore
from console.policy.import_warnings import read_import_warnings, with_import_warnings
from tests.books import MANIFEST, RULES, write_bundle
from tests.policy.officer import Officer
from tests.policy.terminal import PASSPHRASE

HIDDEN_ROW = "Row 4 is hidden, and was left out."


def warned(terminal, *warnings, name="lakeside"):
    return terminal.bundle(name, manifest=with_import_warnings(MANIFEST, warnings or [HIDDEN_ROW]))


def test_any_text_is_kept_as_one_comment_and_changes_no_key():
    text = with_import_warnings(MANIFEST, ['“Ω”\nid = "other"\x7f', "", HIDDEN_ROW, HIDDEN_ROW])
    assert tomllib.loads(text) == tomllib.loads(MANIFEST)
    assert read_import_warnings(text) == ['“Ω” id = "other"', HIDDEN_ROW]
    assert with_import_warnings(text, []) == MANIFEST


def test_too_many_warnings_are_counted_and_a_newer_format_is_not_passed_over():
    text = with_import_warnings(MANIFEST, [f"{n} {'x' * 2000}" for n in range(1000)])
    *kept, last = read_import_warnings(text)
    assert last == f"Further warnings, too many to keep: {1000 - len(kept)}."
    assert "Upgrade" in read_import_warnings("# import-warning/2: {}\n")[0]


def test_warnings_outlast_an_edit_travel_in_a_policy_file_and_stay_off_answers(terminal):
    folder = warned(terminal)
    (folder / "rules.csv").write_text(RULES + "9-E,,fire,,row 4\n", encoding="utf-8")
    terminal.do("pack", folder, "--to", packed := terminal.folder / "draft.dcpolicy")
    assert f"Warning: {HIDDEN_ROW}" in terminal.do("check", packed)

    said = terminal.run(
        "policy", "sign", packed, "--key", terminal.key(), typed="a wrong passphrase"
    )
    assert f"Warning: {HIDDEN_ROW}" in said.errors
    assert "Warning: An Echo or Delta sends nobody. 9-E." in said.errors
    assert "No unit: 17-A-3." in said.errors

    terminal.do("install", terminal.sign(packed), "--by", "AB")
    assert "hidden" not in str(terminal.look("6d1"))


def test_the_desk_signs_nothing_that_was_not_reviewed_and_acknowledged(terminal, home):
    bundle_store, name = BundleStore(home / "policies"), str(warned(terminal))
    signing = Signing(name, bundle_store.load(name))
    signing.acknowledge(read=True)
    with pytest.raises(ConsoleError, match="until its warnings"):
        signing.signer(bundle_store, terminal.key(), PASSPHRASE)
    signing.review = signing.read_review(bundle_store)
    with pytest.raises(ConsoleError, match="Read the 1 warning"):
        signing.signer(bundle_store, terminal.key(), PASSPHRASE)

    signing.acknowledge(read=True)
    warned(terminal, "Another warning.")
    with pytest.raises(ConsoleError, match="has changed since it was read"):
        signing.signer(bundle_store, terminal.key(), PASSPHRASE)()


@pytest.fixture
def approver(sit, qtbot, terminal):
    officer = Officer(sit("generic").press("Ctrl+P"), qtbot)
    folder = warned(terminal, *(f"Row {number} is hidden." for number in range(60)))
    officer.click("Open a policy file").give_file(folder / "policy.toml")
    return officer.press("Alt+5").click("On a stick").give_file(terminal.key())


def test_the_window_signs_once_the_warnings_are_acknowledged(approver):
    assert approver.rows("To read before signing")[59] == "Warning | Row 59 is hidden."
    assert "Not signed. Read the 60 warnings" in approver.type(f"{PASSPHRASE}\n").screen
    assert "is signed" in approver.press("Space", "Return").screen


def test_an_acknowledgment_is_void_for_another_bundle_or_a_changed_one(approver, terminal):
    box = approver.control("I have read")
    approver.click("I have read")
    assert box.isChecked()
    approver.click("Monterey")
    assert "No warnings" in approver.screen
    approver.click("Lakeside")
    assert not box.isChecked()

    approver.click("I have read")
    warned(terminal, "Another warning.")
    write_bundle(approver.desk.home.drafts / "other")  # which has every bundle read again
    approver.settle().fill("Passphrase", f"{PASSPHRASE}\n")
    assert "Not signed. Read the 1 warning" in approver.screen


def test_a_guessed_encoding_is_a_warning(terminal):
    folder = terminal.bundle("lakeside")
    (folder / "rules.csv").write_text(RULES + "9-E,,fire,,Página 4\n", encoding="cp1252")
    assert "rules.csv does not name its encoding" in terminal.do("check", folder)


def test_an_import_reports_its_warnings_and_the_next_import_replaces_them(terminal):
    sheet, folder = terminal.folder / "plan.csv", terminal.folder / "draft"
    command = ("import", sheet, "--id", "lakeside", "--to", folder)
    sheet.write_text("Code,Plan\n6-D-1,BLS only\n6-A-1,ALS\n6-Q-9,ALS\n")
    skipped, less = json.loads(terminal.do(*command, "--json"))["warnings"]
    assert "(no ALS). 6-D-1." in less
    for said in (terminal.do(*command), terminal.do("check", folder)):
        assert said.count(f"Warning: {skipped}") == said.count(f"Warning: {less}") == 1

    sheet.write_text("Code,Plan\n6-D-1,ALS\n6-A-1,BLS only\n")
    assert json.loads(terminal.do(*command, "--json"))["warnings"] == []
    assert "Warning" not in terminal.do("check", folder)
