"""A typed location finds its place, and is certain only when it can be no other."""

import random
import sqlite3
import subprocess
import sys
from contextlib import closing

import pytest

from console.places.address_line import split_address
from console.places.finder import Finder
from console.places.geometry import Point, pack_line
from console.places.place_file import PlaceFile, PlacesError
from console.places.schema import APPLICATION_ID, FORMAT, TABLES
from console.places.search_index import build_search_index

# House, street, then any of: town, apartment, landmark, hazard, note, facts.
ADDRESSES = """
100|N Main St
100|S Main St
150|N Main St
200|S Main St
9000|N Main St
12|Oak St
12|Oak Ct
12B|Oak St
12 1/2|Oak St
14|Oak St
40|Oak St|Fort Lyle
40|Oak St
402|11th St
402|11th St NE
7|21st Ave
7|1st St
5|Park St
5|Park St Ext
6|Park St Ext
8|North Ave
8|E St
8|East St
9|6 1/2 St
9|Avenue A
3|St Marys Rd
3|Mt Hope Rd
3|US Hwy 17
88|Washington Blvd|Easton||Maple Care Home
77|Jefferson St
77|Jefferson Park Ave
94-123|Kam Hwy
31|Four Mile Desert Rd
60|Pine Ave|Easton|||Stairs are out|Gate 1234|{"area": "urban"}
60|Pine Ave|Easton|4||Dog|Key under mat|{"kaiser": "yes"}
60|Pine Ave|Easton|A 2
20|Range Rd
82|Dr Martin Luther King Jr Blvd
"""
# Street, left and right ranges, and a line in thousandths of a degree north and east.
SEGMENTS = [
    ("Range Rd", (1, 99, 2, 98), [(0, 0), (0, 5), (0, 10), (0, 20)]),
    ("3rd Ave", (101, 199, None, None), [(-5, 5), (0, 5), (5, 5)]),
    ("Loop Rd", (None,) * 4, [(0, 10), (4, 15), (0, 20)]),
    ("Lewis and Clark Dr", (None,) * 4, [(-3, 2), (3, 2)]),
    ("W Mill Rd", (None,) * 4, [(5, 3), (5, 5)]),
    ("E Mill Rd", (None,) * 4, [(5, 5), (5, 7)]),
]


def at(north, east):
    return Point(38 + north / 1000, -98 + east / 1000)


@pytest.fixture(scope="module")
def file(tmp_path_factory):
    path = tmp_path_factory.mktemp("find") / "places.db"
    with closing(sqlite3.connect(path)) as db, db:
        db.executescript(
            f"{TABLES} PRAGMA application_id = {APPLICATION_ID}; PRAGMA user_version = {FORMAT};"
        )

        def add(table, *row):
            db.execute(f"INSERT OR IGNORE INTO {table} VALUES ({','.join('?' * len(row))})", row)

        def street(name, town="Easton"):
            add("street (name, town)", name, town)
            query = "SELECT id FROM street WHERE name = ? AND town = ?"
            return db.execute(query, (name, town)).fetchone()[0]

        add("about", "test", "2026-01-01", 1)
        columns = "street, number, house, apartment, latitude, longitude, zone, landmark"
        for row, line in enumerate(ADDRESSES.strip().splitlines()):
            house, name, town, apartment, *rest = [*line.split("|"), *[""] * 6][:8]
            number = int(house.replace("-", " ").split()[0].rstrip("B"))
            place = (street(name, town or "Easton"), number, house, apartment, *at(20 + row, 0))
            add(f"address ({columns}, hazard, note, facts)", *place, "Own", *rest)
        for name, ranges, line in SEGMENTS:
            shape = pack_line(at(*point) for point in line)
            columns = "street, left_from, left_to, right_from, right_to, shape"
            add(f"segment ({columns})", street(name), *ranges, shape)
        for name, town in (
            ("Riverside Park", ""),
            ("Town Pool", "Easton"),
            ("Town Pool", "Fort Lyle"),
        ):
            columns = "name, town, latitude, longitude, facts, hazard, note"
            add(f"landmark ({columns})", name, town, *at(len(town), 30), "", "", "")
        add("zone", "Z1", '{"area": "rural"}')
        ring = [at(0, -1), at(0, 40), at(10, 40), at(10, -1)]
        add("zone_ring", "Z1", 1, *ring[0], *ring[2], pack_line(ring))
        build_search_index(db)
    return path


@pytest.fixture(scope="module")
def find(file):
    return Finder(PlaceFile(file)).find


CERTAIN = {
    "100 N Main St": [
        "100 north main street",
        "100 N. Main",
        "100 Main St N",
        "100 n main, upstairs",
    ],
    "9000 N Main St": ["9000 main"],
    "402 11th St": ["402 eleventh street", "402 11 st"],
    "402 11th St NE": [
        "402 11th St N.E.",
        "402 11th st north east",
        "402 NE 11th",
        "402 11th St, NE",
    ],
    "7 21st Ave": ["7 twenty-first avenue"],
    "7 1st St": ["7 first st", "7 1 st"],
    "12 Oak St": ["12 oak st Easton", "12 Oak St, Easton, KS 67501-1234", "12Oak St back door"],
    "12B Oak St": ["12b oak st", "12-B Oak St", "12 B Oak St"],
    "12 1/2 Oak St": ["12½ Oak St"],
    "40 Oak St, Fort Lyle": ["40 oak st ft lyle", "Fort Lyle, 40 Oak St"],
    "5 Park St": ["5 park street"],
    "5 Park St Ext": ["5 Park Street Extension"],
    "8 North Ave": ["8 N Ave"],
    "8 E St": ["8 e street"],
    "8 East St": ["8 east street"],
    "9 6 1/2 St": ["9 6½ street"],
    "9 Avenue A": ["9 ave a"],
    "3 St Marys Rd": ["3 Saint Mary's Road"],
    "3 Mt Hope Rd": ["3 mount hope"],
    "3 US Hwy 17": ["3 us-17", "3 U.S. Route 17", "3 highway 17", "3 US17"],
    "94-123 Kam Hwy": ["94-123 kam highway"],
    "60 Pine Ave #4": [
        "60 pine ave apt. 4",
        "60 Pine Ave, unit #4",
        "60 pine 4",
        "Apt 4, 60 Pine Ave",
    ],
    "60 Pine Ave #A 2": ["60 Pine Ave a2", "60 Pine Ave #A-2, Easton"],
    "14 Oak St": [
        "The Bakery, 14 Oak St",
        "Lincoln Sch, 14 Oak St",
        "patient is at 14 Oak St",
        "14 Oak St (blue house)",
        "14 Oak St, code 41 side door",
    ],
    "Maple Care Home, 88 Washington Blvd": ["maple care home", "Maple Care Home 88 Washington"],
    "Maple Care Home, 88 Washington Blvd #21": ["Maple Care Home, Rm 21"],
    "Riverside Park": ["riverside park"],
    "Town Pool, Easton": ["town pool easton"],
    "Range Rd & 3rd Ave": [
        "range at third",
        "Range/3rd",
        "range @ 3 ave",
        "corner of range and 3rd",
    ],
    "Range Rd & Loop Rd (west)": [],
    "Lewis and Clark Dr & Range Rd": ["lewis & clark and range"],
    "51 Range Rd": ["51 range"],
    "38.01000, -97.99000": [
        "38.010 -97.990",
        "38.0100° N, 97.9900° W",
        "W 97.990 N 38.010",
        "38°00'36\"N 97°59'24\"W",
        "lat 38 0.60 lon -97 59.40",
    ],
}
OFFERED = {
    "100 Main St": ["100 N Main St", "100 S Main St"],
    "150 Main St": ["150 N Main St", "150 S Main St"],
    "150 S Main St": ["150 S Main St", "150 N Main St"],
    "150 W Main St": ["150 N Main St"],
    "12 Oak": ["12 Oak St", "12 Oak Ct"],
    "14 Oak Ave": ["14 Oak St"],
    "14 Oak St N": ["14 Oak St #N"],
    "14B Oak St": ["14 Oak St"],
    "13 Oak St": ["13 Oak St, Easton"],
    "40 Oak St": ["40 Oak St, Easton", "40 Oak St, Fort Lyle"],
    "14 Oak St, Fort Lyle": ["14 Oak St"],
    "14 Oak St, Springfield": ["14 Oak St"],
    "Springfield, 14 Oak St": ["14 Oak St"],
    "Bar Harbor, 14 Oak St": ["14 Oak St"],
    "Shelter Island, 14 Oak St": ["14 Oak St"],
    "Kents Store, 14 Oak St": ["14 Oak St"],
    "Falls Church at 14 Oak St": ["14 Oak St"],
    "Springfield Apt 4, 60 Pine Ave": ["60 Pine Ave #4"],
    "Springfield, 51 Range Rd": ["51 Range Rd"],
    "14 Oak Hill Rd": ["14 Oak St"],
    "caller at 14 Oak St, patient at 60 Pine Ave": ["14 Oak St", "60 Pine Ave"],
    "14 Oak St and 60 Pine": ["14 Oak St", "60 Pine Ave"],
    "14 Oak St, patient is at 55 Unlisted Rd": ["14 Oak St"],
    "range & 3rd, 2 miles to the north": ["Range Rd & 3rd Ave"],
    "82 MLK Blvd": ["82 Dr Martin Luther King Jr Blvd"],
    "82 martin luther king": ["82 Dr Martin Luther King Jr Blvd"],
    "across from 14 Oak St": ["14 Oak St"],
    "6 Park St": ["6 Park St Ext"],
    "77 Jefferson": ["77 Jefferson St", "77 Jefferson Park Ave"],
    "77 Jefferson Easton": ["77 Jefferson St", "77 Jefferson Park Ave"],
    "88 Washington Co": ["88 Washington Blvd"],
    "200 block of S Main St": ["200 S Main St"],
    "100 smain st": ["100 S Main St"],
    "88 Wasington Blvd": ["88 Washington Blvd"],
    "88 wash": ["88 Washington Blvd"],
    "88 wash blvd": ["88 Washington Blvd"],
    "88": ["88 Washington Blvd"],
    "7 frist st": ["7 1st St"],
    "7 fir": ["7 1st St"],
    "3 17th": ["3 US Hwy 17"],
    "3 marys rd": ["3 St Marys Rd"],
    "31 four mile deert rd": ["31 Four Mile Desert Rd"],
    "150 3rd Ave": ["150 3rd Ave"],
    "washington": ["Washington Blvd"],
    "care home": ["Maple Care Home, 88 Washington Blvd"],
    "riversde park": ["Riverside Park"],
    "town pool": ["Town Pool, Easton", "Town Pool, Fort Lyle"],
    "range & loop": ["Range Rd & Loop Rd (west)", "Range Rd & Loop Rd (east)"],
    "rnage & 3rd": ["Range Rd & 3rd Ave"],
    "range & thi": ["Range Rd & 3rd Ave"],
    "North Ave & E St": ["North Ave & E St"],
    "38.010 97.990": ["38.01000, -97.99000"],
    "-97.990, 38.010": ["38.01000, -97.99000"],
    "38.01, -97.9": ["38.01000, -97.90000"],
    "45.000, -120.000": ["45.00000, -120.00000"],
}


@pytest.mark.parametrize("text", CERTAIN)
def test_a_location_that_can_be_no_other_is_certain(find, text):
    for typed in (text, *CERTAIN[text]):
        finding = find(typed)
        assert (typed, finding.certain, finding.matches[0].text) == (typed, True, text)


@pytest.mark.parametrize("typed", OFFERED)
def test_a_doubtful_location_is_offered_and_never_chosen(find, typed):
    finding, expected = find(typed), OFFERED[typed]
    assert {match.text for match in finding.matches[: len(expected)]} == set(expected)
    assert not finding.certain
    assert not find(typed, most=1).certain


def test_every_suggestion_finds_itself_for_certain(find):
    texts = [*OFFERED, *CERTAIN]
    matches = {
        match.text: match
        for text in texts
        for size in range(len(text), 0, -3)
        for match in find(text[:size]).matches
        if match.place.kind in ("address", "estimated", "landmark", "crossing")
        and "Approximate" not in match.place.note
    }
    assert len(matches) > 40
    for text, match in matches.items():
        assert (text, find(text).place) == (text, match.place)


def test_two_halves_of_a_street_that_cross_another_at_one_corner_are_both_offered(find):
    finding = find("mill & 3rd")
    assert (len(finding.matches), finding.certain) == (2, False)


def test_a_number_in_a_range_is_estimated_on_its_own_side(find):
    odd, even = find("51 Range Rd"), find("50 Range Rd")
    assert (odd.place.kind, odd.exact) == ("estimated", False)
    assert odd.place.latitude > 38 > even.place.latitude
    assert odd.place.longitude == pytest.approx(-97.99, abs=0.0005)
    assert (odd.place.zone, odd.place.zone_facts) == ("Z1", {"area": "rural"})
    assert even.place.zone is None
    on_file = find("20 Range Rd")
    assert (on_file.exact, on_file.place.zone, on_file.place.made_up) == (True, "Own", True)
    assert find("150 3rd Ave").matches[0].place.kind == "street"


def test_hazards_reach_every_apartment_under_the_name_of_their_own(find):
    building, own, neighbor = (find(f"60 Pine Ave {each}") for each in ("", "#4", "#A2"))
    assert len(building.matches) == 1
    assert own.place.hazard == "Apt 4: Dog; Stairs are out"
    assert building.place.hazard == neighbor.place.hazard == "Stairs are out; Apt 4: Dog"
    assert (own.place.note, neighbor.place.note) == ("Apt 4: Key under mat; Gate 1234", "Gate 1234")
    assert own.place.facts == {"area": "urban", "kaiser": "yes"}
    assert building.place.facts == neighbor.place.facts == {"area": "urban"}
    assert len({each.place.point for each in (building, own, neighbor)}) == 3


def test_any_text_is_answered(find):
    pieces = [*"&/#@,-()'\"%*_ \0\n½²🚑\ud800İ٣", "9" * 30, "1/2", "apt", "st", "n", "at", "12"]
    pieces += ["oak", "range", "us", "hwy", "(north)", "38.010", "twenty", "pool", "ks", "; DROP"]
    rng = random.Random(1)
    for _ in range(600):
        text = rng.choice(("", " ", " ")).join(rng.choices(pieces, k=rng.randint(1, 7)))
        assert len(find(text).matches) <= 8
        split_address(text)
    for text in ("", "x" * 2000, "12 Oak St, " + "and so on " * 200, "9" * 5000, "1 & " * 500):
        assert not find(text).certain


def test_a_damaged_file_is_reported(file, tmp_path):
    copy = tmp_path / "places.db"
    copy.write_bytes(whole := file.read_bytes())
    finder = Finder(PlaceFile(copy))
    copy.write_bytes(whole[: len(whole) // 2])
    with pytest.raises(PlacesError):
        finder.find("12 Oak St")


def test_the_search_does_not_load_numpy():
    code = "import sys, console.places.finder; sys.exit('numpy' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0


@pytest.mark.parametrize(
    ("line", "parts"),
    [
        ("402 11TH ST NE #A 2", ("402", "11TH ST NE", "A 2", "")),
        ("12 1/2 Oak St Apt 4, Salinas, CA 93901", ("12 1/2", "Oak St", "4", "Salinas")),
        ("12 Oak St Salinas CA 93901", ("12", "Oak St", "", "Salinas")),
        ("5 Elm St, Lincoln, NE 68508", ("5", "Elm St", "", "Lincoln")),
        ("Care Home, 9 Oak Ct 4", ("9", "Oak Ct", "4", "")),
        ("120-B Lot Line Rd", ("120-B", "Lot Line Rd", "", "")),
        ("12 B St", ("12", "B St", "", "")),
        ("5 N St Marys Rd", ("5", "N St Marys Rd", "", "")),
        ("100 County Road 12", ("100", "County Road 12", "", "")),
        ("Oak St", None),
        ("12", None),
    ],
)
def test_a_whole_address_is_split_as_it_is_spelled(line, parts):
    assert split_address(line) == parts
