"""Importing in the real window, and taking calls on what was imported."""

import pytest
from PySide6.QtWidgets import QApplication

from console.sheets.files import ENCODINGS
from console.ui.policies.import_panel import ImportPanel
from tests.importing.officer import MEANS, book_in
from tests.importing.test_run_sheet import ANSWERS, SHEET
from tests.ui.fit import misfits


@pytest.fixture
def settle(qtbot):
    return lambda seat: qtbot.waitUntil(
        lambda: not seat.window.screens["Policies"].busy, timeout=60_000
    )


@pytest.fixture
def importer(settle):
    def opened(seat, file):
        seat.click("Policies", "Import a spreadsheet").type(f"{file}\n")
        settle(seat)
        return seat.window.findChild(ImportPanel)

    return opened


def choose(seat, box, words):
    """By the keyboard alone."""
    box.setFocus()
    steps = box.findText(words) - box.currentIndex()
    seat.press(*["Down" if steps > 0 else "Up"] * abs(steps))
    assert box.currentText() == words


def name_and_import(seat, panel, name):
    panel.name.setFocus()
    seat.type(f"{name}\n")


def plans(folder):
    rules = book_in(folder).policy.tables["standard"].rules
    return {str(c): rule.response and rule.response.plan for rule in rules for c in rule.codes}


def test_a_sheet_is_mapped_once_and_next_years_needs_no_mapping(sit, officer, importer, settle):
    seat = sit("generic")
    panel = importer(seat, SHEET)
    assert "Choose a meaning for “Code 3”, “Code 1” and “N/A”." in seat.screen
    assert QApplication.focusWidget() is panel.meanings.boxes["Code 3"]
    meanings = {"Code 3": "Lights and siren", "Code 1": "No lights and siren", "N/A": "Not sent"}
    for term, words in meanings.items():
        choose(seat, panel.meanings.boxes[term], words)
    settle(seat)
    seat.click("Skipped: 2")
    assert panel.rows.tables["Skipped"].model().index(0, 1).data().endswith("for GASLEAK")
    name_and_import(seat, panel, "Lakeside EMS")
    settle(seat)
    draft = seat.desk.home.drafts / "lakeside-ems"
    assert plans(draft) == {code: plan for code, (plan, _) in ANSWERS.items()}
    assert seat.desk.policy.book.policy.id == "generic"

    seat = sit()
    panel = importer(seat, officer.save("Code,Plan,Medic Unit\n1-D,Full,CODE 3\n"))
    assert (panel.name.text(), panel.start.value) == ("Lakeside EMS", "lakeside-ems")
    settle(seat.press("Return"))
    assert plans(draft) == {"1-D": "Full"}


def test_columns_with_odd_headers_are_chosen(sit, officer, importer, settle):
    seat = sit("generic")
    panel = importer(seat, officer.save("Kennung,<b>Truppe</b>\n17-A-1,Basic\n"))
    seat.click("Import")
    assert "No column of codes was found." in seat.screen
    choose(seat, panel.columns.boxes["code"], "Kennung")
    panel.columns.boxes["plan"].setFocus()
    seat.press("End")
    name_and_import(seat, panel, "Odd")
    settle(seat)
    assert plans(seat.desk.home.drafts / "odd") == {"17-A-1": "Basic"}


def test_a_slip_is_named_and_the_work_is_kept(sit, officer, importer):
    seat = sit("generic")
    panel = importer(seat, officer.save("Code,Plan\n1-D,P\n"))
    seat.press("Return")
    assert "Give the policy a name" in seat.screen
    seat.type("Lakeside").press("Tab").type("next week\n")
    assert "is not a date" in seat.screen
    assert (len(panel.preview.reading.rules), seat.desk.home.drafts.exists()) == (1, False)


def test_a_bad_file_is_refused_and_escape_leaves(sit, officer, importer):
    seat = sit("generic")
    importer(seat, officer.save("%PDF-1.7"))
    assert "is not a spreadsheet" in seat.screen
    assert "is not a spreadsheet" not in seat.press("Esc").screen


def test_an_unread_column_is_warned_about_until_it_is_mapped(sit, officer, importer, settle):
    seat = sit("generic")
    sheet = "Code,Editor,Ambulance,K9\n1-D,AB,Lights and siren,Lights and siren\n"
    panel = importer(seat, officer.save(sheet))
    assert "The column “K9” is not read" in seat.screen
    seat.click("Warnings: 1", "Passed over: 0")
    assert panel.rows.tables["Passed over"].rows[0].cells[1] == "Columns not read: Editor; K9."
    panel.columns.boxes["other_unit 0"].setFocus()
    settle(seat.press("End"))
    assert QApplication.focusWidget() is panel.columns.boxes["other_unit 0"]
    assert "is not read" not in seat.screen
    name_and_import(seat, panel, "Dogs")
    settle(seat)
    (rule,) = book_in(seat.desk.home.drafts / "dogs").policy.tables["standard"].rules
    assert [unit.name for unit in rule.response.units] == ["", "K9"]


def test_the_encoding_is_chosen(sit, officer, importer, settle):
    seat = sit("generic")
    panel = importer(seat, officer.save("Code,Plan\n1-D,Скорая\n".encode("windows-1251")))
    choose(seat, panel.encoding, ENCODINGS["windows-1251"])
    settle(seat)
    name_and_import(seat, panel, "East")
    settle(seat)
    assert plans(seat.desk.home.drafts / "east") == {"1-D": "Скорая"}


def test_a_call_keeps_the_keyboard_while_a_sheet_is_read_and_imported(sit, officer, settle):
    seat, file = sit("generic"), officer.save("Code,Plan\n1-D,P\n")
    panel = seat.click("Policies", "Import a spreadsheet").window.findChild(ImportPanel)
    panel.open_file(str(file))
    seat.window.show_screen("Look-up")
    settle(seat.type("17"))
    assert "17 Bravo 1" in seat.type("b1").read_out()

    seat.press("Esc", "Ctrl+P")
    panel.name.setText("Lakeside")
    panel.name.returnPressed.emit()
    seat.window.show_screen("Look-up")
    settle(seat.type("6"))
    assert "6 Delta 2" in seat.type("d2").read_out()
    assert plans(seat.desk.home.drafts / "lakeside") == {"1-D": "P"}


@pytest.fixture
def seat(sit, officer):
    return sit(officer.imports(SHEET, *MEANS).folder)


def test_a_local_call_type_is_picked_like_any_code(seat):
    seat.click("Local call types", "FIREB")
    assert "FireB" in seat.answer
    assert seat.answer.count("Resources: 2 Engines, 1 Truck") == 1
    assert seat.read_out() == "Building in peril, FIREB. FireB, lights not stated."
    assert "FIREB" in seat.press("Esc", "F2").screen


@pytest.mark.parametrize("keys", ["aircrash", "aircras\n"])
def test_a_local_call_type_is_typed(seat, keys):
    assert seat.type(keys).read_out() == "Airplane crash, AIRCRASH. 1BC,3E,2T, lights not stated."


def test_the_start_of_a_name_is_not_taken_for_a_misspelled_card(seat):
    assert "Choking" not in seat.type("airc").answer
    assert "AIRCRASH" in seat.press("Alt+1").read_out()


def test_a_name_that_begins_another_offers_it(seat):
    assert "Not in this policy" in seat.type("med").answer
    assert "MEDE" in seat.click("MEDE").read_out()


def test_a_code_typed_over_the_list_is_answered(seat):
    assert "9 Echo 1" in seat.click("Local call types").type("9e1").read_out()


def test_the_plan_stands_over_its_units(seat):
    assert "PLAN Medical + Truck Resources: 1 Medic, 1 Engine, 1 Truck" in seat.type("7e1f").answer


def test_every_imported_answer_fits(seat):
    for text in ("Local call types", "f", "7B", *ANSWERS):
        seat.window.lookup.start_call(text)
        assert misfits(seat.window.lookup.response, 11) == [], text
