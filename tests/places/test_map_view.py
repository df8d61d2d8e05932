"""The locator map frames a call, stays put under the hand, and keeps every marker readable."""

import sqlite3
from contextlib import closing
from itertools import combinations

import pytest
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QWheelEvent
from PySide6.QtWidgets import QApplication, QLineEdit, QWidget

from console.places.geometry import FEET_IN_A_MILE, miles_between
from console.ui.kit.page import Words
from console.ui.kit.page_view import Appearance
from console.ui.kit.theme import load_theme
from console.ui.locator.view import LocatorMap, MapScene, Marker
from tests.places.small_map import at, square, write_places
from tests.ui.test_themes import contrast

DARK = Appearance(load_theme("dark"), 1)
LEFT = Qt.MouseButton.LeftButton
CALL = Marker("A-1", at(10, 10))
SCENE = MapScene("A-1", CALL, (), (Marker("M1", at(18, 13)),), (at(18, 13),))


@pytest.fixture
def town(tmp_path):
    return write_places(
        tmp_path / "town",
        segments=[
            *((f"Row {n} St", (), [at(0, n), at(30, n)]) for n in range(0, 30, 2)),
            *((f"Post {n} Ave", (), [at(n, 0), at(n, 30)]) for n in range(0, 30, 3)),
        ],
        zones=[("7", {}, square(0, 0, 14, 30)), ("Box 8", {}, square(14, 0, 30, 30))],
        sites=[("stations", "Station 3", "", at(15, 9)), ("hospitals", "Mercy", "", at(9, 13))],
    )


@pytest.fixture
def view(qtbot):
    window = QWidget()
    qtbot.addWidget(window)
    window.bar, locator = QLineEdit(window), LocatorMap(window)
    locator.setGeometry(0, 40, 500, 300)
    with qtbot.waitActive(window):
        window.show()
        window.activateWindow()
    window.bar.setFocus()
    yield locator  # noqa: PT022 - the window must outlive the test


def written(view):
    """Return where each word is, apart from the names of streets."""
    view.grab()
    marks = view.picture.page.marks + view.picture.legend.marks
    return {mark.text: mark.rect for mark in marks if isinstance(mark, Words)}


def test_a_call_is_framed_with_its_unit_among_named_streets_and_zones(view, town):
    view.show_scene(DARK, town, SCENE)
    assert {"A-1", "M1", "Zone 7", "Box 8", "Station 3", "Mercy"} <= set(written(view))
    assert view.viewport.holds(*view.viewport.locate(at(18, 13)))
    assert "MADE-UP TOWN" not in written(view)
    assert view.accessibleDescription().startswith("Call A-1, 1 free unit and 0 other calls.")
    assert len(view.picture.streets) >= 4
    for text, x, y, slope in view.picture.streets:
        kind, number, _ = text.split()
        on_x, on_y = view.viewport.locate(at(int(number), int(number)))
        wanted = (x, on_y, 0) if kind == "Row" else (on_x, y, -90)
        assert (x, y, slope) == pytest.approx(wanted, abs=1)


def test_a_street_is_painted_where_it_lies(view, tmp_path):
    places = write_places(tmp_path / "p", segments=[(None, (), [at(0, 11), at(30, 11)])])
    view.show_scene(DARK, places, MapScene("A-1", CALL))
    image, y = view.grab().toImage(), view.viewport.locate(at(0, 11))[1]
    inked = [n for n in range(300) if image.pixelColor(60, n).name() != DARK.theme.map["ground"]]
    assert min(inked) == pytest.approx(y, abs=2)
    assert [n for n in inked if y + 2 < n < 270] == []


def test_with_no_streets_the_houses_are_drawn_and_named(view, tmp_path):
    houses = [(n, "OAK ST", at(7 + n / 10, 11 + n % 2 * 0.4), None) for n in range(60)]
    view.show_scene(DARK, write_places(tmp_path / "p", houses=houses, made_up=True), SCENE)
    image, (x, y) = view.grab().toImage(), map(int, view.viewport.locate(houses[1][2]))
    near = {image.pixelColor(x + a, y + b).name() for a in (-1, 0, 1) for b in (-1, 0, 1)}
    assert DARK.theme.map["dot"] in near
    assert [label.text for label in view.picture.streets] == ["OAK ST"]
    assert "MADE-UP TOWN" in written(view)


def test_only_a_new_or_moved_call_moves_the_view(view, town):
    view.show_scene(DARK, town, SCENE)
    framed = view.viewport
    view.pan(40, 0)
    panned = view.viewport
    view.show_scene(DARK, town, SCENE._replace(units=(), keep_in_view=(at(0, 0),)))
    view.show_scene(Appearance(load_theme("light"), 1), town, SCENE)
    assert view.viewport == panned != framed
    view.show_scene(DARK, town, SCENE._replace(subject="A-2"))
    assert view.viewport == framed
    view.show_scene(DARK, town, MapScene("A-2", Marker("A-2", at(25, 25))))
    assert view.viewport.locate(at(25, 25)) == pytest.approx((250, 150))


def test_an_equal_scene_is_not_laid_out_again(view, town):
    view.show_scene(DARK, town, SCENE)
    view.grab()
    picture = view.picture
    view.show_scene(DARK, town, MapScene(*SCENE))
    assert view.picture is picture is not None


def test_the_mouse_pans_and_zooms_and_leaves_the_focus_alone(view, town, qtbot):
    view.show_scene(DARK, town, SCENE)
    framed, (x, y) = view.viewport, view.viewport.locate(CALL.point)
    qtbot.mousePress(view, LEFT, pos=QPoint(100, 100))
    qtbot.mouseMove(view, QPoint(130, 90))
    qtbot.mouseRelease(view, LEFT, pos=QPoint(130, 90))
    spot, plain = QPointF(x + 30, y - 10), Qt.KeyboardModifier.NoModifier
    turn = (QPoint(), QPoint(0, 120), Qt.MouseButton.NoButton, plain, Qt.ScrollPhase.NoScrollPhase)
    QApplication.sendEvent(view, QWheelEvent(spot, spot, *turn, False))
    assert view.viewport.locate(CALL.point) == pytest.approx((x + 30, y - 10))
    reaches = [framed.reach, view.viewport.reach]
    for button in view.buttons:
        qtbot.mouseClick(button, LEFT)
        reaches.append(view.viewport.reach)
    assert reaches[0] > reaches[1] > reaches[2] < reaches[3]
    assert view.viewport == framed
    assert view.window().bar.hasFocus()


def test_the_keys_work_after_tab(view, town, qtbot):
    view.show_scene(DARK, town, SCENE)
    framed = view.viewport
    qtbot.keyClick(view.window().bar, Qt.Key.Key_Tab)
    assert view.hasFocus()
    qtbot.keyClick(view, Qt.Key.Key_Right)
    assert view.viewport.x > framed.x
    qtbot.keyClicks(view, "+")
    assert view.viewport.reach < framed.reach
    qtbot.keyClick(view, Qt.Key.Key_Home)
    assert view.viewport == framed


@pytest.mark.parametrize("size", [(400, 200), (620, 400)])
def test_markers_at_one_place_do_not_hide_each_other(view, town, size):
    units = tuple(Marker(name, CALL.point) for name in ("M1", "M2", "E1", "Rescue 14", "T1"))
    view.resize(*size)
    view.show_scene(DARK, town, MapScene("A-1", CALL, (Marker("B-2", CALL.point),), units))
    rects = written(view)
    assert {"A-1", "B-2", *(unit.label for unit in units)} <= set(rects)
    assert not any(a.meets(b) for a, b in combinations(rects.values(), 2))


def test_a_crowded_station_counts_the_units_that_it_cannot_name(view, town):
    units = tuple(Marker(f"M{n}", at(12, 11)) for n in range(1, 21))
    view.show_scene(DARK, town, MapScene("A-1", CALL, (), units))
    assert {"M1", "M8", "+12"} <= set(written(view))


@pytest.mark.parametrize(("east", "north"), [(90, 0), (-90, 0), (0, 90), (90, 35), (-90, -40)])
def test_a_proposed_unit_out_of_view_shows_at_the_edge(view, town, east, north):
    far = at(10 + east, 10 + north)
    view.show_scene(DARK, town, MapScene("A-1", CALL))
    units = (Marker("M9", far), Marker("E9", at(300, 300)))
    view.show_scene(DARK, town, MapScene("A-1", CALL, (), units, (far,)))
    rects = written(view)
    assert (rects["M9"].x - 250) * east + (150 - rects["M9"].y) * north > 90 * 100
    assert "E9" not in rects


@pytest.mark.parametrize("factor", [1000, 1, 0.1, 0.0001])
def test_the_scale_bar_is_true(view, town, factor):
    view.show_scene(DARK, town, MapScene("A-1", CALL))
    view.zoom(factor)
    length, words = view.viewport.scale_bar(80)
    amount, unit = words.replace(",", "").split()
    across = view.viewport.locate(at(11, 10))[0] - view.viewport.locate(CALL.point)[0]
    miles = length / across * miles_between(CALL.point, at(11, 10))
    assert miles * (FEET_IN_A_MILE if unit == "ft" else 1) == pytest.approx(float(amount), rel=0.01)
    assert words in written(view)


@pytest.mark.parametrize("scene", [SCENE, MapScene("")])
@pytest.mark.parametrize(
    "damage",
    [
        "DROP TABLE map_cell",
        "UPDATE map_cell SET content = x'ff'",
        "UPDATE map_cell SET content = '[[1]]' WHERE layer = 4",
        "UPDATE map_cell SET layer = layer + 50",
        "UPDATE site SET latitude = 'x'",
    ],
)
def test_damage_is_reported_once_and_said_on_the_map(view, town, qtbot, damage, scene):
    with closing(sqlite3.connect(town.path)) as db:
        db.executescript(damage)
    heard = []
    view.damaged.connect(heard.append)
    with qtbot.waitSignal(view.damaged):
        view.show_scene(DARK, town, scene)
    view.pan(5, 5)
    view.grab()
    QApplication.processEvents()
    assert len(heard) == 1
    assert "cannot be read" in heard[0]
    assert view.accessibleDescription() == "The map cannot be drawn."


def test_places_with_no_coordinates_say_so(view, tmp_path):
    view.show_scene(
        DARK, write_places(tmp_path / "p", houses=[(1, "A St", None, "2")]), MapScene("")
    )
    view.grab()
    assert view.accessibleDescription() == "These places have nothing to draw on a map."


@pytest.mark.parametrize("name", ["dark", "light"])
def test_the_words_on_the_map_have_contrast(name):
    theme = load_theme(name)
    fills = [theme.map[key] for key in ("call", "other_call", "unit")]
    inks = (*fills, theme.map["zone_name"], theme.faint, theme.ask, theme.muted)
    assert min(contrast(theme.map["on_marker"], fill) for fill in fills) >= 4.5
    assert min(contrast(ink, theme.map["ground"]) for ink in inks) >= 4.5
