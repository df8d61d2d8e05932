"""The map's cells hold every street at close range, and a bounded amount from afar."""

import math
import sqlite3
from contextlib import closing

import pytest

from console.places.geometry import FEET_IN_A_MILE, is_inside, miles_between, pack_line
from console.places.map_cells import CellKey, map_corners, read_cells
from console.places.map_index import OVERHANG, SIDE, Layer, build_map_index
from console.places.map_plane import feet_in_a_unit, inner_points, joined, project, simplified
from tests.places.small_map import at, square, write_places


def cells(places, level):
    with places.reading() as db:
        rows = db.execute("SELECT DISTINCT level, x, y FROM map_cell WHERE level = ?", [level])
        keys = [CellKey(*row) for row in rows]
    return read_cells(places, keys)


def numbers(places, level):
    return sum(len(steps) for cell in cells(places, level) for steps in cell.shapes.values())


@pytest.mark.parametrize("end", [at(10, 0), at(0, 10), at(-7, 7)])
def test_the_plane_keeps_distances_in_every_direction(end):
    start = project(*at(0, 0))
    feet = math.dist(start, project(*end)) * feet_in_a_unit(start[1])
    assert feet == pytest.approx(miles_between(at(0, 0), end) * FEET_IN_A_MILE, rel=0.001)


def test_simplifying_keeps_corners_and_dead_ends():
    assert simplified([(0, 0), (5, 0.4), (10, 0), (10, 9)], 1) == [(0, 0), (10, 0), (10, 9)]
    assert simplified([(0, 0), (20, 0), (10, 0)], 1) == [(0, 0), (20, 0), (10, 0)]


def test_segments_are_joined_whichever_way_they_run():
    lines = [[(0, 0), (1, 0)], [(3, 0), (2, 0)], [(9, 9), (8, 8)], [(1, 0), (2, 0)]]
    assert [sorted(line) for line in joined(lines)] == [
        [(x, 0) for x in range(4)],
        [(8, 8), (9, 9)],
    ]


def test_a_zone_is_never_named_in_its_hole():
    outline, hole = square(0, 0, 9, 9), square(2, 2, 7, 7)
    points = [(x, y) for _, x, y in inner_points([outline, hole])]
    assert points
    outline, hole = pack_line(outline), pack_line(hole)
    assert all(is_inside(point, outline) and not is_inside(point, hole) for point in points)


def test_a_long_straight_road_is_in_every_cell_that_it_crosses(tmp_path):
    places = write_places(tmp_path / "p", segments=[("Long Rd", (), [at(0, 0), at(200, 0)])])
    lines = [cell.shapes[Layer.MAIN_STREETS] for cell in cells(places, 0) if cell.shapes]
    drawn = sum(steps[-2] - steps[1] for steps in lines)
    assert drawn == pytest.approx(project(*at(200, 0))[0] - project(*at(0, 0))[0], abs=2)
    assert all(-OVERHANG <= step <= SIDE + OVERHANG for steps in lines for step in steps)


def test_less_is_kept_from_afar_and_the_longest_street_stays(tmp_path):
    lanes = [(f"Lane {n}", (), [at(n / 10, 0), at(n / 10, 8)]) for n in range(400)]
    places = write_places(tmp_path / "p", segments=[*lanes, ("Long Rd", (), [at(0, 4), at(90, 4)])])
    assert numbers(places, 0) >= 400 * 6
    assert numbers(places, 4) < 400
    assert {row[1] for cell in cells(places, 4) for row in cell.street_names} == {"Long Rd"}


def test_houses_are_drawn_once_each_and_thinned_from_afar(tmp_path):
    houses = [(n, "Oak St", at(n % 30 / 5, n // 30 / 5), None) for n in range(900)]
    places = write_places(tmp_path / "p", houses=[*houses, *houses, (1, "Elm St", None, "4")])
    assert numbers(places, 0) == 2 * 900
    assert 0 < numbers(places, 4) < 100


def test_the_corners_are_those_of_what_is_drawn(tmp_path):
    places = write_places(tmp_path / "p", zones=[("1", {}, square(0, 0, 50, 30))])
    xs, ys = zip(*map_corners(places), strict=True)
    assert (min(xs), max(ys)) == pytest.approx(project(*at(0, 0)), abs=10)
    assert (max(xs), min(ys)) == pytest.approx(project(*at(50, 30)), abs=10)


def test_building_again_forgets_what_was_removed(tmp_path):
    odd = [(None, (), [at(1, 1)]), (None, (), [at(2, 2), at(2, 2)]), ("A St", (), [])]
    places = write_places(tmp_path / "p", segments=odd, zones=[("1", {}, [at(0, 0)])])
    with closing(sqlite3.connect(places.path)) as db:
        db.executescript("DELETE FROM segment; DELETE FROM zone_ring")
        build_map_index(db)
        db.commit()
    assert map_corners(places) == []
