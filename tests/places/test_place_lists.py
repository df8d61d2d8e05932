"""The printed run order and street index."""

import random
import sqlite3
from contextlib import closing
from datetime import UTC, datetime

import pytest

from console.core.errors import ConsoleError
from console.places.finder import Finder
from console.places.search_index import build_search_index
from console.places.street_ranges import indexed_streets
from console.places.zone_outlines import ZoneOutlines
from console.reports.place_lists import run_order_document, street_index_document
from tests.pdf import pages
from tests.places.small_map import at, square, write_places

NOW = datetime(2026, 5, 6, tzinfo=UTC)
# Zone 2 lies north of the line at 0, and zone 10 south of it.
ZONES = [("2", {"area": "rural"}, square(0, 0, 20, 9)), ("10", {}, square(0, -9, 20, 0))]
ORDERS = [("10", "Station 2", "Station 1"), ("Box 02", "Station 1", "Station 9", "Station 2")]


@pytest.fixture
def index(tmp_path, pdf_text):
    def printed(**contents):
        places = write_places(tmp_path / "p", zones=ZONES, orders=ORDERS, **contents)
        return pdf_text(street_index_document(places, NOW).pdf())

    return printed


def test_the_run_order_gives_zones_in_order_with_facts_and_then_the_sites(tmp_path, pdf_text):
    sites = [
        ("stations", "Station 2", "5 <b>Elm</b> St", at(1, 1)),
        ("stations", "Station 1", "1 Oak St", at(2, 2)),
        ("hospitals", "Mercy", "9 Hill Rd", at(3, 3)),
    ]
    zones = [*ZONES, ("11", {}, square(30, 0, 40, 9))]
    places = write_places(tmp_path / "p", zones=zones, orders=ORDERS, sites=sites)
    text = pdf_text(run_order_document(places, NOW).pdf())
    assert "10 Station 2 Station 1 11 No run order" in text
    assert text.index("area: rural") < text.index("10 Station 2")
    assert "Station 1 Station 9 Station 2" in text
    assert "Station 1 1 Oak St Station 2 5 <b>Elm</b> St Station 9 No address on file" in text
    assert "Mercy 9 Hill Rd" in text
    assert "Places of 2026-03-04, set id-p. Printed 2026-05-06." in text
    assert "MADE-UP" not in text


def test_a_long_run_order_loses_no_station(tmp_path, pdf_text):
    places = write_places(tmp_path / "p", orders=[("1", *(f"S{n}" for n in range(1, 9)))])
    assert "1 S1 S2 S3 S4 S5 S6, S7, S8" in pdf_text(run_order_document(places, NOW).pdf())


@pytest.mark.parametrize(
    ("make", "refusal"),
    [(run_order_document, "no run order to print"), (street_index_document, "no streets to list")],
)
def test_nothing_to_print_is_refused(tmp_path, make, refusal):
    with pytest.raises(ConsoleError, match=refusal):
        make(write_places(tmp_path / "p", zones=ZONES), NOW)


def test_streets_are_filed_by_name_without_a_leading_direction(tmp_path):
    names = ["2nd St", "W 2ND ST", "2 1/2 St", "10th St", "E St", "Éclair Way", "Elm St"]
    names += ["N Main St", "S Main St", "North St", "Route 9", "Route 17"]
    houses = [(1, name, None, None) for name in names[::-1]]
    streets = indexed_streets(write_places(tmp_path / "p", houses=houses))
    assert [street.name for street in streets] == names


def test_a_street_is_split_where_its_zone_changes_and_by_town(index):
    houses = [(n, "Oak St, Ayr", at(1, n - 4.5), None) for n in range(1, 10)]
    text = index(
        houses=[*houses, (7, "Oak St, Bly", None, "zone 2"), (8, "Oak St, Cy", None, None)]
    )
    assert (
        "Oak St Ayr 1–4 10 Station 2, Station 1 Ayr 5–9 2 Station 1, Station 9, Station 2" in text
    )
    assert "Oak St Bly 7 2 Station 1" in text
    assert "Oak St Cy 8 Not known" in text


def test_a_street_on_a_zone_line_has_odd_and_even_apart(index):
    houses = [(n, "Elm St", at(n, 0.2 if n % 2 else -0.2), None) for n in range(1, 9)]
    text = index(houses=houses, segments=[("Line Rd", (198, 100, 101, 199), [at(9, 0), at(1, 0)])])
    assert "Elm St 1–7 odd 2 Station 1, Station 9, Station 2 2–8 even 10 Station 2" in text
    assert "Line Rd 101–199 odd 2 Station 1, Station 9, Station 2 100–198 even 10 " in text


def test_a_range_in_two_zones_gives_both(index):
    text = index(segments=[("Cross Rd", (1, 99, 2, 98), [at(5, -5), at(5, 5)])])
    assert "1–99 2 or 10 2: Station 1, Station 9, Station 2 10: Station 2, Station 1" in text


def test_a_house_overrules_the_range_around_it(index):
    segments = [("Ash St", (1, 99, None, None), [at(1, 5), at(9, 5)])]
    text = index(houses=[(51, "Ash St", at(5, -1), None)], segments=segments)
    assert "Ash St 51 10 Station 2" in text
    assert "1–99" not in text


def test_the_index_gives_an_address_the_zone_that_a_call_there_gets(tmp_path):
    houses = [(1, "Ash St", at(5, 5), "10"), (3, "Ash St", at(50, 50), "10")]
    places = write_places(tmp_path / "p", houses=houses, zones=ZONES)
    with closing(sqlite3.connect(places.path)) as db:
        build_search_index(db)
        db.commit()
    found = [{Finder(places).find(f"{number} Ash St").place.zone} for number in (1, 3)]
    assert [each.zones for each in indexed_streets(places)[0].ranges] == found


def test_every_page_names_its_streets_and_says_that_the_town_is_made_up(tmp_path, qapp):
    houses = [(n, "LONG RD", None, str(n)) for n in range(1, 80)]
    houses += [(1, f"WIDE MEADOW WOODS MEMORIAL HIGHWAY {n}", None, "2") for n in range(40)]
    places = write_places(tmp_path / "p", houses=houses, orders=ORDERS, made_up=True)
    printed = pages(street_index_document(places, NOW).pdf())
    assert "First due LONG RD" in printed[1]
    assert all("MADE-UP TOWN" in page and page.count("Street Numbers") == 1 for page in printed)
    assert sum(page.count("MEMORIAL") for page in printed) == 40
    assert min(map(len, printed[:-1])) > 900


def test_zones_found_in_bulk_are_those_found_one_at_a_time(tmp_path):
    jagged = [at(0, 0), at(9, 2), at(4, 4), at(12, 11), at(-3, 8)]
    zones = [("1", {}, jagged), ("2", {}, square(5, 5, 20, 20), square(12, 12, 15, 15))]
    places, rng = write_places(tmp_path / "p", zones=zones), random.Random(1)
    points = [at(rng.uniform(-4, 21), rng.uniform(-4, 21)) for _ in range(500)]
    outlines = ZoneOutlines(places)
    with places.reading():
        expected = [places.zone_at(point) for point in points]
    assert [outlines.zone_at(*point) for point in points] == expected
    assert set(expected) == {"1", "2", None}
