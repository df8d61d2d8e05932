"""An EMS officer at the Policies screen."""

import pytest
from PySide6.QtWidgets import QAbstractButton, QApplication, QComboBox, QLineEdit

from console.ui.kit.page_view import PageView
from console.ui.kit.rows import Rows
from tests.policy.officer import PLAN, Officer
from tests.policy.terminal import PASSPHRASE, SECOND, Terminal, key_of
from tests.ui.fit import misfits

CALLS = "Call type,Calls\n6D2,60\n17B1,20\n17A1,10\n29B1,10\nGRASFIRE,7\n"


@pytest.fixture
def terminal(tmp_path, capsys):
    return Terminal(tmp_path, capsys)


@pytest.fixture
def officer(sit, qtbot):
    return Officer(sit("contra-costa", accredited="no").press("Ctrl+P"), qtbot)


def written(file, text):
    file.write_text(text, encoding="utf-8")
    return file


def import_plan(officer, tmp_path):
    officer.click("Import a spreadsheet").type(f"{written(tmp_path / 'plan.csv', PLAN)}\n")
    officer.pick("Code 3", "lights").pick("Code 2", "no lights")
    return officer.fill("Policy name", "Lakeside EMS\n")


@pytest.mark.quick
def test_from_a_spreadsheet_to_a_live_approved_policy(officer, tmp_path, sit):
    import_plan(officer, tmp_path)
    assert "This is a draft" in officer.screen
    assert "Gap | No rule at all on cards 1–5, 7–16, 18–34, 36." in officer.rows("Findings")
    assert "17-B-1: Medic only" in officer.type("17b1").screen
    assert "Contra Costa" in officer.look_up("17b1")

    officer.press("Alt+2").fill("Find", "17b1")
    assert "first responder no longer sent" in " ".join(officer.rows("Changes"))
    officer.press("Alt+3").type(f"{written(tmp_path / 'calls.csv', CALLS)}\n")
    assert "Lights and siren 60.0% 90.0%" in officer.screen
    assert "Commonest uncovered: 29-B-1 (10)" in officer.screen

    officer.press("Alt+5").type(f"Medical director\n{PASSPHRASE}\n{PASSPHRASE}\n")
    assert "not the passphrase" in officer.type("a slip of the hand\n").screen
    assert "Lakeside EMS is signed" in officer.type(f"{PASSPHRASE}\n").screen
    assert "is installed, and is in force" in officer.type("AB\n").screen

    answer = officer.look_up("17b1")
    assert "Medic only" in answer
    assert "NO LIGHTS OR SIREN" in answer
    assert [each.stage_words for each in officer.policies.entries if "Lakeside" in each.title] == [
        "Policy in force"
    ]
    seat = sit()
    assert "approved by Medical director on 2026-12-21" in seat.screen
    assert "Engine only" in seat.type("liftasst").answer


def test_a_signed_file_from_a_stick_is_trusted_installed_and_rolled_back(officer, terminal):
    officer.click("Open a policy file").give_file(terminal.sign(terminal.bundle()))
    assert "a key that this desk does not trust" in officer.screen
    assert key_of("Director").fingerprint in officer.press("Alt+8").screen
    assert "Approved by Director" in officer.click("It matches").screen
    assert "Give the name" in officer.press("Alt+6").click("Install it").screen
    officer.fill("Your name", "AB\n")
    assert "Lakeside plan, row 2" in officer.look_up("17a1")
    officer.fill("Your name", "CD").click("Roll back")
    assert officer.rows("Installs")[0].endswith("AB, desk A | rolled back by CD")
    assert "Contra Costa" in officer.look_up("17a1")


def test_a_key_on_a_stick_signs_and_the_desk_then_refuses_the_unapproved(officer, terminal):
    key = terminal.key()
    officer.press("Alt+8").click("Add a key").give_file(key.with_suffix(".pub")).click("It matches")
    assert "is not approved as it stands" in officer.click("Refuse unapproved").screen
    officer.press("Alt+5").click("On a stick").give_file(key).type(f"{PASSPHRASE}\n").type("AB\n")
    officer.click("Print step", "Policy file").give_file(file := terminal.folder / "ours.dcpolicy")
    assert "approved by Director" in terminal.do("check", file)
    officer.click("Alternative Dispatch Protocols (crisis").press("Alt+5")
    officer.type(f"{PASSPHRASE}\n").type("AB\n").press("Alt+8").click("Refuse unapproved")
    officer.control("Trusted keys").selectRow(0)
    assert "which is in force" in officer.click("Stop trusting").screen
    assert "takes only approved" in officer.click("Monterey").press("Alt+6").type("AB\n").screen
    assert "Contra Costa" in officer.look_up("17a1")
    assert (
        "takes unapproved policies too" in officer.press("Alt+8").click("Allow unapproved").screen
    )
    assert not officer.desk.settings.approved_only


def test_an_install_waits_for_its_date_and_for_the_call_on_screen(officer, terminal):
    officer.click("Open a policy file").give_file(terminal.bundle() / "policy.toml")
    officer.press("Alt+6").fill("Your name", "AB")
    assert "is not a date" in officer.fill("Takes effect", "12/22/26\n").screen
    assert "Installed, for 2026-12-22" in officer.fill("Takes effect", "2026-12-22\n").screen
    seat = officer.seat.press("F12").type("17a1")
    seat.clock.advance(days=1)
    assert "Contra Costa" in officer.settle().seat.answer
    assert "waits for the call" in officer.press("Ctrl+P").screen
    officer.press("F12", "Esc")
    assert "Lakeside plan" in seat.type("17a1").answer


def test_an_amendment_is_added_edited_and_withdrawn(officer):
    officer.press("Alt+4", "Return").type("17b1").pick("Ambulance", "ALS or BLS")
    assert "Choose the lights" in officer.screen
    officer.pick("Ambulance, lights", "no lights")
    assert "17-B-1: first responder no longer sent" in officer.screen
    assert "who authorizes" in officer.click("Save the amendment").screen
    officer.fill("Reason", "<b>Trial</b>").fill("Authorized by", "Fire chief\n")
    answer = officer.look_up("17b1")
    assert "Local amendment to Contra Costa policy 3003, by Fire chief" in answer
    assert "<b>Trial</b>" in answer

    officer.click("Edit").pick("Ambulance, lights", "lights and siren").fill("Codes", "17b")
    officer.fill("Authorized by", "AB\n")
    assert officer.rows("Amendments") == [
        "17-B | ALS or BLS ambulance, lights and siren | AB, 2026-12-21, <b>Trial</b>"
    ]
    assert "who authorizes" in officer.click("Withdraw").screen
    officer.fill("Authorized by", "AB").click("Withdraw")
    assert "Local amendment" not in officer.look_up("17b1")


def test_a_center_makes_its_own_crisis_plan_in_a_spreadsheet(officer, tmp_path):
    sheet = tmp_path / "ours.csv"
    officer.click("Alternative Dispatch Protocols (crisis", "Print step", "Spreadsheet")
    officer.give_file(sheet)
    head, *rows = sheet.read_text("utf-8-sig").splitlines()
    ours = {"Code": "17-A", "Crisis level": "2", "Plan": "Lift crew"}
    row = ",".join(ours.get(name.strip('"'), "") for name in head.split(","))
    written(sheet, "\n".join([head, row, *rows]))
    officer.click("Import a spreadsheet").type(f"{sheet}\n").fill("Policy name", "Our levels\n")
    assert "Draft crisis plan" in officer.screen
    assert {x.split(" | ")[-1] for x in officer.press("Alt+2").rows("Changes")} == {"Level 2"}
    officer.press("Alt+6").type("AB\n").seat.declare("F7")
    assert "Lift crew" in officer.look_up("17a1")
    assert officer.desk.policy.book.policy.id == "contra-costa"


def test_a_damaged_file_is_explained_and_cannot_be_installed(officer, tmp_path):
    officer.click("Open a policy file").give_file(written(tmp_path / "a.dcpolicy", "{"))
    assert "a.dcpolicy: is not a policy file" in officer.rows("Findings")[0]
    officer.press("Alt+2", "Alt+5", "Alt+6").type("AB\n")
    assert officer.rows("Installs") == []
    assert "Contra Costa" in officer.look_up("17a1")


def test_a_draft_is_discarded_only_when_asked_twice(officer, tmp_path, home):
    import_plan(officer, tmp_path).click("Discard").press("Esc").click("Discard")
    assert list((home / "drafts").iterdir())
    officer.click("Yes, discard")
    assert not list((home / "drafts").iterdir())


def test_the_screen_follows_an_install_from_a_terminal(officer, terminal):
    terminal.do("install", terminal.bundle())
    terminal.do("install", terminal.bundle("second", **SECOND))
    officer.settle().click("Lakeside plan (policy in force)").press("Alt+2")
    assert officer.control("Changes from").currentText() == "Lakeside plan, version 1 (replaced)"


def test_a_call_is_answered_while_the_flip_book_is_made(officer, tmp_path, pdf_text):
    officer.press("Alt+7", "Return").give_file(file := tmp_path / "book.pdf", wait=False)
    assert "LIGHTS & SIREN" in officer.seat.press("F12").type("6d2").answer
    assert officer.policies.bundle_panel.busy
    assert f"Wrote {file}" in officer.press("Ctrl+P").screen
    assert "accreditation: non-accredited center" in pdf_text(file.read_bytes()).lower()


def test_every_step_fits_and_tab_reaches_every_named_control(officer, tmp_path):
    officer.seat.declare("F7")
    officer.press("Alt+3").type(f"{written(tmp_path / 'calls.csv', CALLS)}\n")
    officer.pick("Compare with", "ICEMA").press("Alt+4", "Return")
    for digit in range(1, 9):
        officer.press(f"Alt+{digit}")
        for sheet in officer.policies.findChildren(PageView):
            assert not sheet.isVisible() or misfits(sheet, 10) == []
        step = officer.policies.bundle_panel.step
        assert step.layout().minimumHeightForWidth(step.width()) <= step.height()
        assert step.minimumSizeHint().width() <= step.width()
        kinds = (QAbstractButton, QComboBox, QLineEdit, Rows)
        controls = {x for kind in kinds for x in officer.policies.findChildren(kind)}
        controls = {x for x in controls if x.isVisible() and x.isEnabled()}
        assert all(each.accessibleName() for each in controls)
        for _ in range(70):
            controls.discard(QApplication.focusWidget())
            officer.seat.press("Tab")
        assert [each.accessibleName() for each in controls] == []
