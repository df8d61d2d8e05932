"""The Places panel in the real window, with real files and a real child process."""

import os
from functools import partial

import pytest
from PySide6.QtWidgets import QFileDialog

from console.core.errors import ConsoleError
from console.places.child_process import run_in_child
from console.places.importing.importer import import_places
from console.places.importing.request import ImportRequest
from console.places.place_file import PlaceFile
from console.places.practice_town import SOURCES, install_practice_town
from tests.training.training_screen import fix_the_questions, live_files, view

PATIENCE = 60_000
ADDRESSES = "Address,Latitude,Longitude\n12 Oak St,38.03,-78.48\n14 Oak St,38.031,-78.48\n"


@pytest.fixture
def seat(sit):
    return sit("monterey", area="urban").press("Ctrl+I")


@pytest.fixture
def see(qtbot, seat):
    return lambda words: qtbot.waitUntil(lambda: words in seat.screen, timeout=PATIENCE)


def panel(seat):
    return seat.window.overlays.widget


def cells(table):
    return [row.cells for row in table.rows]


def choose(box, value):
    box.pick(value)
    box.activated.emit(box.currentIndex())


def preview(qtbot, seat, file, kind):
    page = panel(seat.click("Import a file")).import_page
    choose(page.kind, kind)
    page.file.setFocus()
    page.file.setText(str(file))
    seat.press("Return")
    qtbot.waitUntil(lambda: not page.reading.busy, timeout=PATIENCE)
    return page


def answer_dialog(seat, file):
    (dialog,) = (each for each in seat.window.findChildren(QFileDialog) if each.isVisible())
    dialog.fileSelected.emit(str(file))
    dialog.reject()


def real_places(file, seat, kind="stations"):
    (source,) = SOURCES.glob(f"{kind}.*")
    import_places(ImportRequest(source, kind), file, seat.clock())
    return PlaceFile(file)


def test_a_file_is_previewed_imported_and_reported(qtbot, seat, see, tmp_path):
    assert "This desk has no places" in seat.screen
    (tmp_path / "ours.csv").write_text(ADDRESSES + ",38.032,-78.48\n")
    page = preview(qtbot, seat, tmp_path / "ours.csv", "addresses")
    assert "Oak St" in " ".join(cells(page.table)[0])
    assert not seat.desk.home.places.exists()
    seat.press("Return", "Return")
    see("Imported ")
    assert cells(page.table)
    seat.click("Back")
    assert cells(panel(seat).overview.table)[0][2].startswith("ours.csv")
    assert seat.desk.places.current.id in seat.screen
    assert seat.desk.places.find("12 oak street").exact


def test_a_long_preview_begins_with_its_first_row(qtbot, seat, tmp_path):
    (tmp_path / "long.csv").write_text("Address\n" + "".join(f"{n} Oak St\n" for n in range(1, 60)))
    assert preview(qtbot, seat, tmp_path / "long.csv", "addresses").table.rowAt(0) == 0


def test_unknown_coordinates_are_asked_about_before_anything_is_imported(
    qtbot, seat, see, tmp_path
):
    pytest.importorskip("pyproj")
    (tmp_path / "feet.csv").write_text("Address,X,Y\n12 Oak St,11488500,3899500\n")
    page = preview(qtbot, seat, tmp_path / "feet.csv", "addresses")
    assert not seat.button("Import").isEnabled()
    page.choices.code.setFocus()
    seat.type("EPSG:2284\n")
    qtbot.waitUntil(seat.button("Import").isEnabled, timeout=PATIENCE)
    seat.click("Import")
    see("Imported 1 address")
    assert seat.desk.places.find("12 Oak St").place.latitude == pytest.approx(38.03, abs=0.02)


def test_a_file_with_no_town_column_can_be_given_its_town(qtbot, seat, see, tmp_path):
    (tmp_path / "ours.csv").write_text(ADDRESSES)
    preview(qtbot, seat, tmp_path / "ours.csv", "addresses").choices.town.setFocus()
    seat.type("Alton\n")
    qtbot.waitUntil(seat.button("Import").isEnabled, timeout=PATIENCE)
    seat.click("Import")
    see("Imported ")
    assert seat.desk.places.find("12 Oak St, Alton").exact


def test_a_canceled_import_leaves_the_places_and_no_draft(qtbot, seat, see, home, tmp_path):
    before = real_places(seat.desk.home.places, seat).id
    (tmp_path / "ours.csv").write_text(ADDRESSES)
    page = preview(qtbot, seat, tmp_path / "ours.csv", "addresses")
    files = set(home.iterdir())
    seat.button("Import").click()
    page.cancel()
    see("The import was canceled")
    assert (seat.desk.places.current.id, set(home.iterdir())) == (before, files)


def test_an_import_goes_on_behind_a_look_up_and_its_failure_is_told(qtbot, seat, see, tmp_path):
    (tmp_path / "ours.csv").write_text(ADDRESSES)
    preview(qtbot, seat, tmp_path / "ours.csv", "addresses")
    (tmp_path / "ours.csv").unlink()
    seat.button("Import").click()
    seat.window.overlays.close()
    assert "Delta" in seat.type("6d1").read_out()
    see("The places were not imported.")


def test_a_code_typed_over_the_panel_reaches_the_look_up(seat):
    panel(seat).overview.table.setFocus()
    assert "6 Delta 1" in seat.type("6d1").read_out()


def test_another_desks_places_replace_ours_only_after_a_yes(seat, see, tmp_path):
    ours = real_places(seat.desk.home.places, seat)
    theirs = real_places(tmp_path / "theirs.sqlite3", seat, "hospitals")
    (tmp_path / "letter.sqlite3").write_text("Dear desk")
    answer_dialog(seat.click("Take from"), tmp_path / "letter.sqlite3")
    assert "letter.sqlite3" in seat.screen
    answer_dialog(seat.click("Take from"), theirs.path)
    assert seat.click("No").desk.places.current.id == ours.id
    answer_dialog(seat.click("Take from"), theirs.path)
    seat.click("Yes")
    see("Took the places")
    answer_dialog(seat.click("Save a copy"), tmp_path / "copy.sqlite3")
    see("Wrote")
    assert PlaceFile(tmp_path / "copy.sqlite3").id == theirs.id
    with pytest.raises(AssertionError):
        seat.button("Use it on this desk")


def test_the_made_up_town_is_labeled_on_the_live_desk_prints_and_is_removed(
    seat, see, tmp_path, pdf_text
):
    assert not seat.click("Use it on this desk").desk.home.places.exists()
    seat.click("Yes")
    see("This desk uses the MADE-UP TOWN")
    for name, words in (("run order", "Station 5"), ("street index", "TRIAL TER")):
        answer_dialog(seat.click(f"Print the {name}"), file := tmp_path / f"{name}.pdf")
        see(f"Wrote {file}")
        assert words in pdf_text(file)
    seat.click("Remove the made-up town")
    see("was removed")
    assert "MADE-UP" not in seat.screen
    assert seat.desk.places.current is None


def test_a_newcomer_sees_a_closest_unit_and_nothing_is_kept(seat, home, monkeypatch):
    fix_the_questions(monkeypatch)
    before = live_files(home)
    screen = seat.click("Try the made-up town").screen
    assert "Made-up town" in screen
    assert "run order" in screen
    (call,) = view(seat).exercise.dispatch.board.calls.values()
    seat.press("Alt+1")
    board = view(seat).exercise.dispatch.board
    (run,) = board.calls[call.number].runs
    assert board.units[run.sign].station == "Station 1"
    seat.press("Ctrl+R", "Ctrl+R")
    assert view(seat).name == "Training menu"
    assert seat.window.screens["Training"].navigator.records.attempts("Guest") == []
    assert live_files(home) == before


def test_settings_lead_to_the_panel_and_training_never_does(sit):
    seat = sit("generic")
    install_practice_town(seat.desk.home.places, seat.clock())
    assert seat.press("F9").click("Save, then Places").window.overlays.name == "places"
    assert "Ctrl+I is for the live desk" in seat.press("Ctrl+T", "Ctrl+I").screen
    assert seat.press("F1", "Ctrl+I").window.overlays.name == "help"
    with pytest.raises(AssertionError):
        seat.press("F9").button("Save, then Places")


def test_a_child_process_that_dies_is_an_error_and_not_a_hang():
    with pytest.raises(ConsoleError, match="stopped without an answer"):
        run_in_child(partial(os._exit, 3))
