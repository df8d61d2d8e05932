"""Places on the Outage screen: the suggestions, the call form, the call panel and the board."""

import shutil
import subprocess
import sys

import pytest
from PySide6.QtWidgets import QLineEdit

from console.places.importing.importer import import_places
from console.places.importing.request import ImportRequest
from console.places.practice_town import install_practice_town
from console.ui.outage.suggestion_list import SuggestionList
from tests.seat import Clock, bring_up
from tests.ui.fit import cut_off

ADDRESSES = """number,street,town,zone,latitude,longitude,landmark,hazard,note,area
100,N MAIN ST,ALDER,1,38.010,-98.000,,,,urban
100,S MAIN ST,ALDER,14,37.950,-98.000,,,,rural
14,OAK ST,ALDER,1,38.012,-98.002,,Dog in the yard,Gate code 77,urban
16,OAK ST,ALDER,1,38.0123,-98.002,Oak Lodge,,,urban
"""
STATIONS = """name,latitude,longitude
Station 1,38.011,-98.000
Station 2,37.951,-98.000
Station 10,38.100,-98.000
"""
HOSPITALS = "name,latitude,longitude\nCounty General,37.90,-98.0\nMercy,38.02,-98.0\n"
ROSTER = ("M1 als @ Station 1", "M2 als @ Station 2", "M3 als @ Station 10", "M4 als")


@pytest.fixture(scope="module")
def places(tmp_path_factory):
    folder = tmp_path_factory.mktemp("places")
    for kind, text in (("addresses", ADDRESSES), ("stations", STATIONS), ("hospitals", HOSPITALS)):
        (source := folder / f"{kind}.csv").write_text(text)
        request = ImportRequest(source, kind, fact_names=("area",))
        import_places(request, folder / "places.db", Clock()())
    return folder / "places.db"


@pytest.fixture
def bare(sit):
    seat = sit("monterey").press("Ctrl+O")
    return do(seat, *(f"unit add {unit}" for unit in ROSTER))


@pytest.fixture
def seat(bare, places):
    shutil.copy(places, bare.desk.home.places)
    return do(bare)


def do(seat, *lines):
    for line in lines:
        plan = seat.window.dispatch.run(line)
        if plan.selects:
            seat.window.outage.monitor.turn_to(plan.call)
    seat.window.tick()
    return seat


def open_list(seat):
    return next((s for s in seat.window.findChildren(SuggestionList) if s.isVisible()), None)


def rows(seat):
    view = open_list(seat) and open_list(seat).view
    return [view.tiles.tile(key).spoken for key in view.tiles.keys] if view else []


def calls(seat):
    return list(seat.window.dispatch.board.calls.values())


def typed(seat):
    return seat.window.outage.bar.box.text()


def panel(seat):
    return seat.window.outage.monitor.panel.words()


def form(seat):
    return seat.window.outage.form.advice.flow.words()


@pytest.mark.parametrize("keys", [("", "call 6d1 @ 100 main st\n"), ("F4", "100 main st\t6d1\n")])
def test_with_no_row_highlighted_enter_saves_the_location_as_typed(seat, keys):
    seat.press(*filter(None, keys[:1])).type(keys[1])
    (call,) = calls(seat)
    assert (call.location, call.code, call.place) == ("100 main st", "6-D-1", None)
    assert not open_list(seat)


@pytest.mark.parametrize("key", ["Return", "Tab"])
@pytest.mark.parametrize("begun", ["at 14:00 call 6d1 @", "correct 1 location"])
def test_picking_writes_the_place_and_runs_nothing(seat, begun, key):
    do(seat, "call 17a1 @ the old mill").type(f"{begun} 100 main st")
    assert sorted(rows(seat)) == ["100 N MAIN ST, ALDER, zone 1", "100 S MAIN ST, ALDER, zone 14"]
    second = open_list(seat).offers[1].title
    seat.press("Down", "Down", key)
    assert typed(seat).startswith(f"{begun} {second}")
    assert [call.place for call in calls(seat)] == [None]
    assert not open_list(seat)
    seat.press("Return")
    assert calls(seat)[-1].place.address == second


def test_a_click_picks_and_leaves_the_keyboard_in_the_box(seat):
    seat.press("F4").type("100 main").click("100 S MAIN ST").type(" Apt 4\t17b1\n")
    (call,) = calls(seat)
    assert (call.place.zone, call.location[-5:], call.code) == ("14", "Apt 4", "17-B-1")


def test_down_and_enter_only_pick_even_when_the_address_is_typed_in_full(seat):
    seat.press("F4").type("14 OAK ST").press("Down", "Return")
    assert (calls(seat), open_list(seat)) == ([], None)


def test_tab_picks_and_goes_on_to_the_code(seat):
    seat.press("F4").type("oak lodg").press("Down", "Tab").type("17b1\n")
    assert (calls(seat)[0].place.name, calls(seat)[0].code) == ("Oak Lodge", "17-B-1")


def test_escape_gives_up_only_a_highlight_and_so_does_typing(seat):
    seat.type("call 6d1 @ 100 mai").press("Down").type("n")
    assert open_list(seat).highlighted is None
    seat.press("Down", "Esc")
    assert (typed(seat), open_list(seat)) == ("call 6d1 @ 100 main", None)
    seat.type(" st").press("Esc")
    assert (typed(seat), open_list(seat)) == ("", None)


def test_up_and_down_choose_a_call_unless_a_list_is_open(seat):
    do(seat, "call 6d1 @ 14 oak st", "call 17a1 @ 100 n main st")
    first, second = (call.number for call in calls(seat))
    monitor = seat.type("post M1 ").press("Up").window.outage.monitor
    assert monitor.selected == second
    seat.press("Esc", "Esc").type("send M1").press("Up")
    assert monitor.selected == first


def test_a_highlighted_row_outlasts_an_import(seat):
    before = rows(seat.type("call 6d1 @ 100 main").press("Down"))
    install_practice_town(seat.desk.home.places, seat.clock())
    assert "MADE-UP TOWN" in do(seat).screen
    assert (rows(seat), open_list(seat).highlighted) == (before, 0)


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("transport M1", []),
        ("transport M1 ", ["Mercy, 0.6 mi", "County General, 7.7 mi"]),
        ("M1 transporting to gen", ["County General, 7.7 mi"]),
        ("at 14:02 m1 at hospital ", ["Mercy, 0.6 mi", "County General, 7.7 mi"]),
        ("post M2,M3 ", ["Station 1", "Station 2", "Station 10"]),
        ("M2 posted at sta 10", ["Station 10"]),
        ("post M2 oak lodg", ["16 OAK ST, ALDER · Oak Lodge, zone 1"]),
        ("note 1 100 main", []),
        ("post M9 ", []),
    ],
)
def test_what_each_command_suggests(seat, line, expected):
    do(seat, "call 6d1 @ 14 oak st", "send M1 1", "scene M1").type(line)
    assert rows(seat)[: len(expected) or None] == expected


@pytest.mark.parametrize("size", [(1280, 720), (960, 1080), (700, 620)])
def test_the_list_covers_neither_the_call_nor_the_form_nor_the_preview(seat, size):
    seat.window.resize(*size)
    outage = do(seat, "call 6d1 @ 14 oak st").window.outage

    def covers(widget):
        place = widget.rect().translated(widget.mapTo(outage, widget.rect().topLeft()))
        return open_list(seat).geometry().intersects(place)

    seat.type("post M1 ")
    assert not any(map(covers, (outage.monitor.panel, outage.strip.message, outage.bar.box)))
    seat.press("Esc", "F4").type("100 main")
    controls = [*outage.form.findChildren(QLineEdit), seat.button("Open the call")]
    # In the shortest window the form has the whole height, and the list goes beside its fields.
    assert not any(map(covers, controls if size[1] < 700 else [outage.form]))
    assert not cut_off(outage)


@pytest.mark.parametrize(
    ("location", "said"),
    [
        ("14 oak st", "HAZARD on file: Dog in the yard Known address: 14 OAK ST, ALDER, zone 1"),
        ("100 main st", "One of several"),
        ("the old mill", "Unverified"),
    ],
)
def test_the_form_says_what_the_location_is(seat, location, said):
    assert form(seat.press("F4").type(location)).startswith(said)


def test_the_form_answers_with_the_places_facts_as_the_call_will(seat):
    seat.press("F4").type("100 s main st\t17b1")
    shown = form(seat)
    assert "Rural, from the address file" in shown
    assert "?" not in shown
    seat.press("Return")
    assert calls(seat)[0].advice.summary.lower() in shown.lower()
    assert "Rural, from the address file" in panel(seat)


def test_an_overruled_fact_outlasts_the_code_but_not_the_location(seat):
    seat.press("F4").type("100 s main st").press("Ctrl+1").type("\t17b1")
    assert "Urban, by you (the address file says Rural)" in form(seat)
    seat.press("Shift+Tab", "Ctrl+A").type("the old mill")
    assert seat.window.outage.form.draft.facts == {}
    assert "?" in form(seat)
    seat.press("Ctrl+A").type("100 s main st").click("Change: Rural").press("Return")
    assert (calls(seat)[0].facts["area"], calls(seat)[0].fact_sources) == ("urban", {})


def test_one_click_corrects_an_unverified_call_and_reorders_its_units(seat):
    do(seat, "call 6d1 area=rural @ 100 main st")
    assert "Unverified location" in panel(seat)
    assert "100 main st, unverified" in seat.screen
    assert "2 possible places" in seat.window.outage.monitor.panel.map.accessibleDescription()
    seat.click("Correct the location to 100 S MAIN ST")
    assert "Send M2 Alt+2 ALS · Station 2" in panel(seat)
    assert "unverified" not in seat.window.outage.monitor.calls.words()


def test_a_unit_with_no_position_is_counted_and_can_be_sent(seat):
    do(seat, "call 6d1 @ 100 n main st")
    assert "straight-line distance" in panel(seat)
    assert "1 more free show 1 position unknown" in panel(seat)
    assert "M4 ALS no station position unknown" in panel(seat.click("More free units"))
    seat.click("Send M4")
    assert [run.sign for run in calls(seat)[0].runs] == ["M4"]


def test_a_closer_busy_unit_is_pointed_out_and_its_button_diverts_nothing(seat):
    do(seat, "call 17a1 @ 14 oak st", "send M1 1", "call 6d1 @ 100 n main st")
    assert "M1 may be closer" in panel(seat)
    assert seat.window.dispatch.proposals(calls(seat)[1]).diversion_rule in panel(seat)
    assert typed(seat.click("Divert M1")) == "divert M1 A-2 "
    assert not calls(seat)[1].runs


def test_hospitals_are_offered_nearest_first_until_one_is_chosen(seat):
    do(seat, "call 6d1 @ 14 oak st", "send M1 1")
    assert "Mercy" not in panel(seat)
    assert "Mercy 0.6 mi County General 7.7 mi" in panel(do(seat, "scene M1"))
    (run,) = calls(seat.click("M1 to Mercy"))[0].runs
    assert (run.step, run.destination) == ("transport", "Mercy")
    assert "County General" not in panel(seat)


def test_a_call_next_door_says_how_far_it_is(seat):
    do(seat, "call 6d1 @ 14 oak st", "call 6d1 @ 16 oak st")
    assert "ft from A-1, 6-D-1." in panel(seat)


def test_the_map_comes_after_every_button_and_leaves_with_its_call(seat):
    do(seat, "unit add E1 first_responder @ Station 1", "unit add D1 aed @ Station 2")
    shown = do(
        seat, "call 17a1 @ 100 s main st", "call 9e1 @ 14 oak st"
    ).window.outage.monitor.panel
    assert "Call A-2, 5 free units and 1 other call" in shown.map.accessibleDescription()
    for button in map(seat.button, ("Send M1", "Send E1")):
        assert button.visibleRegion().boundingRect() == button.rect()
        assert button.geometry().bottom() < shown.map.y()
    assert "Note: Gate code 77" in panel(seat).partition("HISTORY")[0]
    assert not cut_off(seat.window.outage)
    do(seat, "call 6d1 @ the old mill")
    assert not shown.map.isVisible()


def test_a_map_that_is_out_of_sight_is_one_click_away(seat):
    bring_up(seat.window, 1280, 720)
    do(seat, "unit add E1 first_responder @ Station 1", "call 6d1 @ 14 oak st")
    shown, send = seat.window.outage.monitor.panel.map, seat.button("Send E1")
    assert send.words() == "Send E1 Alt+1 Station 1\n0.1 mi"
    seat.click("Scroll to the map")
    assert shown.visibleRegion().boundingRect() == shown.rect()
    seat.click("Scroll to the map")
    assert send.visibleRegion().boundingRect() == send.rect()


@pytest.mark.parametrize(
    ("wanted", "found"),
    [("zone 1", ["A-1"]), ("zone 14", ["A-2"]), ("16 oak", ["A-1"]), ("unverified", ["A-3"])],
)
def test_the_filter_finds_a_zone_and_the_address_on_file(seat, wanted, found):
    do(seat, "call 6d1 @ oak lodge", "call 6d1 @ 100 s main st", "call 6d1 @ 1 old mill")
    listed = seat.type(f"/{wanted}").window.outage.monitor.calls.numbers
    assert [call.label for call in calls(seat) if call.number in listed] == found


def test_a_unit_is_posted_from_its_tile(seat):
    seat.click("Unit M4", "Post: M4", "Station 2").press("Return")
    assert "Unit M4, ALS, free, posted at Station 2" in seat.screen


def test_a_desk_shows_places_only_once_it_has_them(bare, places):
    do(bare, "call 6d1 area=urban @ 100 main st").click("Unit M1").type("call 6d1 @ 100 main")
    signs = ("ZONE", "nverified location", "Post", "more free", "chooses one")
    assert [sign for sign in signs if sign in bare.screen] == []
    shutil.copy(places, bare.desk.home.places)
    assert [sign for sign in signs if sign not in do(bare).screen] == []


def test_the_map_is_not_loaded_with_the_screen():
    script = "import sys, console.ui.outage.screen; print('console.ui.locator.view' in sys.modules)"
    assert subprocess.check_output([sys.executable, "-c", script], text=True).strip() == "False"


def test_a_number_that_is_not_on_file_is_named_beside_what_is_offered(seat):
    do(seat, "call 6d1 @ 18 Oak St")
    assert "18 OAK ST is not on file" in seat.screen


@pytest.mark.parametrize(("code", "at_once"), [("9e1", True), ("26a1", False)])
def test_a_coverage_caution_never_holds_up_an_echo(seat, tmp_path, code, at_once):
    (order := tmp_path / "order.csv").write_text("zone,1st\n1,Station 1\n")
    import_places(ImportRequest(order, "run-order"), seat.desk.home.places, seat.clock())
    do(seat, f"call {code} @ 100 N Main St").type("send M1\n")
    assert "This leaves zone 1 with no free ambulance" in seat.screen
    assert ("M1" in seat.window.dispatch.board.jobs) == at_once
