"""An import changes the set of places whole, or not at all."""

import sqlite3
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from itertools import permutations

import pytest

from console.core.errors import ConsoleError
from console.places.finder import Finder
from console.places.geometry import Point
from console.places.importing.importer import import_places, take_places
from tests.places.imported import HOUSES, NOW, Imports, geojson, reasons, square


@pytest.fixture
def load(tmp_path):
    return Imports(tmp_path)


FILES = {
    "addresses": "address,zone,lat,lon\n12 Oak St,1,38.01,-78.51\n14 Oak St,2,38.02,-78.51\n",
    "stations": "name,address\nStation 1,12 Oak Street\nStation 2,9 Nowhere Rd\n",
    "run-order": "zone,1st,2nd\n1,1,3\n9,2,1\n",
}


def test_the_order_of_imports_changes_neither_the_id_nor_the_warnings(tmp_path):
    ids = set()
    for count, kinds in enumerate(permutations(FILES)):
        load = Imports(tmp_path / str(count))
        said = " ".join(warning for kind in kinds for warning in load(kind, FILES[kind]).warnings)
        for words in (
            "among the stations: 3.",
            "address has: 9.",
            "in them: 2.",
            "them: Station 2.",
        ):
            assert words in said
        assert load.places.stations[0].point == Point(38.01, -78.51)
        ids.add(load.places.id)
    assert len(ids) == 1
    assert load("addresses", HOUSES).id not in ids


def test_an_import_replaces_only_its_own_kind(load):
    load("addresses", HOUSES)
    load("stations", FILES["stations"])
    load("addresses", "address\n1 Elm St")
    assert load.rows("SELECT name FROM street") == [("Elm St",)]
    assert [(s.kind, s.kept) for s in load.places.sources] == [("stations", 2), ("addresses", 1)]


def test_a_failed_or_canceled_import_leaves_the_last_set(load):
    load("addresses", HOUSES)
    before = load.target.read_bytes()
    with pytest.raises(ConsoleError, match=r"(?s)Most rows.*No house number.*\(rows 3, 4\)"):
        load("addresses", "address\n1 Elm St\nElm\nOak\n")
    for step in ("Reading", "Checking"):

        def cancel(now_at, done, total, step=step):
            if now_at == step:
                raise KeyboardInterrupt

        with pytest.raises(KeyboardInterrupt):
            import_places(load.request("stations", FILES["stations"]), load.target, NOW, cancel)
    assert load.target.read_bytes() == before
    assert not list(load.target.parent.glob("*draft*"))


def test_imports_at_the_same_time_all_land(load):
    with ThreadPoolExecutor() as pool:
        list(pool.map(lambda kind: load(kind, FILES[kind], name=kind), FILES))
    assert {source.kind for source in load.places.sources} == set(FILES)


def test_a_damaged_set_is_put_aside_and_a_newer_one_is_refused(load):
    load("addresses", HOUSES)
    load.target.write_bytes(load.target.read_bytes()[:9000])
    assert "were damaged" in load("addresses", HOUSES).warnings[0]
    assert [file.stat().st_size for file in load.target.parent.glob("*.damaged-*")] == [9000]
    with closing(sqlite3.connect(load.target)) as db:
        db.execute("PRAGMA user_version = 99")
    with pytest.raises(ConsoleError, match="newer console"):
        load("addresses", HOUSES)


def test_real_and_made_up_places_never_mix(load):
    made_up = load.request("stations", "name,lat,lon\nOne,35.0,-140.0", name="town.csv")
    import_places(made_up, load.target, NOW, made_up=True)
    load("addresses", HOUSES)
    assert (load.places.made_up, load.places.stations) == (False, [])
    with pytest.raises(ConsoleError, match="has real places"):
        import_places(made_up, load.target, NOW, made_up=True)


def test_an_added_list_lands_on_the_addresses_on_file(load):
    load(
        "addresses",
        "address,landmark,hazard,lat,lon\n1 N MAIN ST,,,38.01,-78.5\n1 S MAIN ST,,,38.0,-78.5\n"
        "4 11TH ST #1,Elm Court,Stairs,38.02,-78.5\n4 11TH ST #2,,,38.02,-78.5\n",
    )
    added = (
        "address,kaiser,hazard,landmark\n4 Eleventh Street,,Dog,\n1 north main,Y,,\n"
        "1 Main St,,Gun,\n4 11th St Apt 2,,Oxygen,\n9 Birch Ln,,Bees,\n4 11th St #1,,,Ed's Cafe\n"
    )
    report = load("addresses", added, add=True)
    assert list(reasons(report).values()) == [(4,)]
    assert "added as new: 1 (row 6)" in report.warnings[0]
    assert load.addresses("name, apartment, hazard, facts")[:5] == [
        ("N MAIN ST", "", "", '{"kaiser": "yes"}'),
        ("S MAIN ST", "", "", ""),
        ("11TH ST", "1", "Stairs; Dog", ""),
        ("11TH ST", "2", "Dog; Oxygen", ""),
        ("Birch Ln", "", "Bees", ""),
    ]
    for name in ("Ed's Cafe", "Elm Court"):
        assert Finder(load.places).find(name).matches[0].place.address == "4 11TH ST"
    assert "and then add the others" in load("addresses", HOUSES).warnings[0]


def test_a_second_town_is_added_beside_the_first_and_only_once(load):
    load("addresses", "address,town\n1 Oak St,Alton")
    load("addresses", "address,town\n1 Oak St,Bree", add=True)
    assert load.addresses("town") == ["Alton", "Bree"]
    with pytest.raises(ConsoleError, match="already imported"):
        load("addresses", "address,town\n1 Oak St,Bree", add=True)
    with pytest.raises(ConsoleError, match="in several towns"):
        load("addresses", "address,hazard\n1 Oak St,Dog", add=True)


def test_added_zones_stations_and_orders_amend_those_of_the_same_name(load):
    load("zones", geojson(({"zone": "9"}, "Polygon", [square(-78.6, 38)])))
    load("zones", "zone,area\nBox 09,Rural", add=True)
    assert load.places.zone_facts(load.places.zone_at(Point(38.05, -78.55))) == {"area": "rural"}
    load("stations", "name,lat,lon\nOne,38.01,-78.5\nTwo,38.02,-78.5")
    load("stations", "name,lat,lon\nTwo,38.03,-78.5", add=True)
    assert [each.point.latitude for each in load.places.stations] == [38.01, 38.03]
    load("run-order", "zone,1st,2nd\n9,One,Two\n8,One,Two")
    load("run-order", "zone,1st\n9,Two", add=True)
    assert [len(load.places.run_order(zone)) for zone in "89"] == [2, 1]
    assert "replaced 2 zones" in load("zones", "zone,area\n9,Urban").warnings[0]


def test_a_carried_file_is_checked_before_it_is_taken(load, tmp_path):
    other = Imports(tmp_path / "other")
    id = other("addresses", HOUSES).id
    assert take_places(other.target, load.target).id == id
    good = other.target.read_bytes()
    for bad in (good[:-4096], good[:-8192] + b"\xff" * 8192, HOUSES.encode()):
        other.target.write_bytes(bad)
        with pytest.raises(ConsoleError, match="other"):
            take_places(other.target, load.target)
    assert load.target.read_bytes() == good
