"""Each county names its fields anew, and the importer finds them or asks."""

import json

import pytest

from console.core.errors import ConsoleError
from console.places.finder import Finder
from console.places.geometry import Point
from console.places.importing.importer import preview
from tests.places.imported import HOUSES, Imports, geojson, reasons, square


@pytest.fixture
def load(tmp_path):
    return Imports(tmp_path)


COUNTIES = {
    "nena": "Add_Number,AddNum_Suf,St_PreDir,St_Name,St_PosTyp,St_PosDir,Unit,Post_Comm,Lat,Long\n"
    "100,,N,Main,St,,4,Alton,38.01,-78.51\n7,B,,Oak,Ct,SE,,Alton,38.02,-78.52",
    "esri": "OBJECTID,ADDRNUM,ADDRNUMSUF,FULLNAME,FULLADDR,UNITID,MUNICIPALITY,POINT_X,POINT_Y\n"
    "1,100,,N Main St,100 N Main St Apt 4,4,Alton,-78.51,38.01\n"
    "2,7,B,Oak Ct SE,7B Oak Ct SE,,Alton,-78.52,38.02",
    "openaddresses": "LON,LAT,NUMBER,STREET,UNIT,CITY,DISTRICT,REGION,POSTCODE,ID,HASH\n"
    "-78.51,38.01,100,N Main St,Apt 4,Alton,Lee,VA,22901,,a1\n"
    "-78.52,38.02,7B,Oak Ct SE,,Alton,,VA,22901,,b2",
    "one column": 'Site Address,Location\n"100 N Main St #4, Alton, VA 22901","(38.01, -78.51)"\n'
    '"7B Oak Ct SE, Alton, VA 22901","(38.02, -78.52)"',
    "unknown names": "F1,CIV,PD,NM,TP,SD,APT_NO,L_CITY,C1,C2\n"
    "1,100,N,Main,St,,4,Alton,-78.51,38.01\n2,7B,,Oak,Ct,SE,,Alton,-78.52,38.02",
    "suffix is a direction": "HOUSE_NO,PREFIX,NAME,TYPE,SUFFIX,APT,TOWN,WKT\n"
    "100,N,Main,St,,4,Alton,POINT (-78.51 38.01)\n7B,,Oak,Ct,SE,,Alton,POINT Z (-78.52 38.02 9)",
    "address is a number": "ADDRESS,DIR,STREET,ST_TYPE,UNIT,CITY,GPS_LAT,GPS_LON\n"
    "100.0,N,N Main St,St,4,Alton,38.01,-78.51\n7B,,Oak Ct SE,Ct,NULL,Alton,38.02,-78.52",
    "with an owner": "OWNER_ADDR,PROP_LOC,CITY,Y,X\n"
    "9 Far Rd,100 N Main St Unit 4,Alton,38.01,-78.51\n8 Far Rd,7B Oak Ct SE,Alton,38.02,-78.52",
    "a part is unknown": "number,street,address,town,lat,lon\n"
    "100,Main St,100 N Main St #4,Alton,38.01,-78.51\n7B,Oak Ct,7B Oak Ct SE,Alton,38.02,-78.52",
    "a title and commas": "County addresses\n\nAddress;Town;Latitude;Longitude\n"
    "100 N Main St #4;Alton;38,01;-78,51\n\n7B Oak Ct SE;Alton;38° 1' 12\" N;78.52 W",
}


@pytest.mark.parametrize("county", COUNTIES)
def test_addresses_are_read_under_any_names(load, county):
    load("addresses", COUNTIES[county])
    assert load.addresses("house, name, apartment, town, latitude, longitude") == [
        ("100", "N Main St", "4", "Alton", 38.01, -78.51),
        ("7B", "Oak Ct SE", "", "Alton", 38.02, -78.52),
    ]
    assert load.addresses("zone") == [None, None]


def test_a_file_with_no_header_loses_no_row(load):
    load("addresses", HOUSES.partition("\n")[2])
    assert load.addresses() == ["12 Oak St", "14 Oak St"]


def test_words_after_a_suffix_stay_in_the_street_when_the_file_has_no_towns(load):
    load("addresses", "address\n1 Elm St Commons\n0 Court Sq\n3 Oak St\n")
    assert load.addresses() == ["1 Elm St Commons", "0 Court Sq", "3 Oak St"]


@pytest.mark.parametrize(
    "text",
    [
        "HSE_NBR,HSE_FRAC,STR_NM\n12,1/2,Oak St\n14,,Oak St",
        "address\n12 1/2 Oak St\n14 Oak St",
    ],
)
def test_half_a_number_is_not_lost(load, text):
    load("addresses", text)
    assert load.addresses("number, house") == [(12, "12 1/2"), (14, "14")]


def test_a_doubt_is_asked_and_a_column_answers_it(load):
    text = "A,B\n1 Oak St,2 Elm St\n3 Oak St,4 Elm St\n"
    (question,) = preview(load.request("addresses", text)).questions
    assert (question.about, question.choices) == ("address", ("A", "B"))
    with pytest.raises(ConsoleError, match=r"A or B\. Give --column address=HEADER"):
        load("addresses", text)
    load("addresses", text, columns={"address": "b"})
    assert load.addresses() == ["2 Elm St", "4 Elm St"]
    with pytest.raises(ConsoleError, match=r"has no column “Z”\. It has: A, B"):
        load("addresses", text, columns={"address": "Z"})


def test_the_preview_shows_rows_as_they_would_be_stored(load):
    found = preview(load.request("addresses", HOUSES))
    assert found.columns == {name: name for name in ("address", "latitude", "longitude")}
    assert (found.crs, found.row_headers) == ("WGS 84", ("House", "Street", "Position"))
    assert found.rows[0] == ("12", "Oak St", "38.01000, -78.51000")
    assert not load.target.exists()


def test_facts_hazards_gate_codes_and_zones_are_kept(load):
    load(
        "addresses",
        "address,School Zone,Fire Box,Kaiser Member,area,Trauma,KP,facts,"
        "Hazard,Oxygen hazard,GATE_CODE\n"
        "1 Oak St,East,09,Y,Rural,x,1,a=B c=d,Dog,Y,4411\n2 Oak St,East,10,,U,no,,,none,N,\n",
        fact_names=["trauma"],
        columns={"member": "KP"},
    )
    first, second = load.addresses("zone, facts, hazard, note")
    assert json.loads(first[1]) == {"area": "rural", "a": "b", "c": "d"} | dict.fromkeys(
        ("kaiser", "trauma", "member"), "yes"
    )
    assert (first[0], *first[2:]) == ("09", "Dog; Oxygen hazard", "Gate code 4411")
    assert second == ("10", '{"area": "urban", "trauma": "no"}', "", "")


def test_a_list_of_landmarks_needs_no_addresses(load):
    load("addresses", "name,lat,lon\n5 Points Market,38.01,-78.5\nLee Park,38.02,-78.5\n")
    assert load.rows("SELECT name FROM landmark") == [("5 Points Market",), ("Lee Park",)]


@pytest.mark.parametrize(
    "names",
    [
        "FULLNAME LFROMADD LTOADD RFROMADD RTOADD",
        "St_Name FromAddr_L ToAddr_L FromAddr_R ToAddr_R",
        "RD_LABEL L_F_ADD L_T_ADD R_F_ADD R_T_ADD",
        "name LeftLow LeftHigh RightLow RightHigh",
    ],
)
def test_street_ranges_are_read_under_any_names(load, names):
    fields = dict(zip(names.split(), ["Oak St", 1, 99.0, "2", "98"], strict=True))
    load("streets", geojson((fields, "LineString", [[-78.5, 38], [-78.4, 38]])))
    query = "SELECT name, left_from, left_to, right_from, right_to FROM segment, street"
    assert load.rows(query) == [("Oak St", 1, 99, 2, 98)]


def test_streams_are_left_out_and_unnamed_roads_are_kept(load):
    rows = [("Oak St", "S1400"), (None, "S1740"), *[(f"Creek {n}", "H3010") for n in range(3)]]
    line = [[-78.5, 38], [-78.4, 38]]
    features = [({"FULLNAME": a, "MTFCC": b}, "LineString", line) for a, b in rows]
    report = load("streets", geojson(*features))
    assert (report.kept, list(reasons(report).values())) == (2, [(3, 4, 5)])
    assert load.rows("SELECT name FROM street") == [("Oak St",)]


def test_a_range_is_shared_among_broken_lines_and_each_side_keeps_its_town(load):
    load(
        "streets",
        "street,from,to,city_l,city_r,wkt\nOak St,100,199,Alton,Bree,"
        '"MULTILINESTRING ((-78.5 38, -78.4 38), (-78.3 38, -78.2 38))"',
    )
    query = "SELECT town, left_from, left_to, right_from, right_to FROM segment JOIN street"
    assert load.rows(f"{query} ON street.id = street ORDER BY segment.id") == [
        ("Alton", 101, 149, None, None),
        ("Bree", None, None, 100, 148),
        ("Alton", 151, 199, None, None),
        ("Bree", None, None, 150, 198),
    ]


@pytest.mark.parametrize("name", ["Id", "BOX_NUM", "FireRespZone", "DsplayName"])
def test_zones_are_named_by_the_column_that_tells_them_apart(load, name):
    def zone(row, box, kind, *rings):
        fields = {"OBJECTID": row, name: box, "PlanZone": "Planning 1", "PopClass": kind}
        return fields | {"Area": row + 0.25}, "Polygon", rings

    hole = square(-78.58, 38.02, 0.02)
    zones = zone(1, 101, "Urban", square(-78.6, 38), hole), zone(2, 103, "Rural", square(-78.5, 38))
    load("zones", geojson(*zones))
    at = [load.places.zone_at(Point(38.03, x)) for x in (-78.59, -78.57, -78.45)]
    assert at == ["101", None, "103"]
    assert load.places.zone_facts("103") == {"area": "rural"}


def test_a_zone_with_two_values_for_a_fact_has_neither(load):
    report = load("zones", "zone,area\n1,urban\n1,rural\n2,rural\n")
    assert [load.places.zone_facts(zone) for zone in "12"] == [{}, {"area": "rural"}]
    assert "Zone 1 has area as both rural and urban" in report.warnings[0]


@pytest.mark.parametrize(
    "text",
    [
        "zone,1st,2nd,3rd\n101,7,1,5\n102,5,7,",
        "Box,Third Due,First Due,Second Due,Notes\n101,5,7,1,river\n102,,5,7,",
        "Beat,Station,Station,Station\n101,7,1,5\n102,5,7,",
        "district,station_1,station_2,station_3\n101,7,1,5\n102,5,-,7",
        'zone,run order\n101,"7, 1, 5"\n102,5 > 7',
        "zone,Primary,Backup,2nd Backup\n101,7,1,5\n102,5,7",
        "zone,Primary,Alternate 1,Alternate 2\n101,7,1,5\n102,5,7",
        "zone,first,next,last\n101,7,1,5\n102,5,7",
        "zone,stations\n101,7 1 5\n102,5-7",
        "zone,stations\n101,7,1,5\n102,5,7",
        "zone,order,station\n101,3,5\n101,1,7\n102,1,5\n,2,7\n101,2,1",
        "zone,station\n101,7\n101,1\n101,5\n102,5\n102,7",
    ],
)
def test_a_run_order_is_read_in_any_form(load, text):
    load("run-order", text)
    orders = {zone: [s.name for s in order] for zone, order in load.places.run_orders.items()}
    assert orders == {"101": ["7", "1", "5"], "102": ["5", "7"]}


@pytest.mark.parametrize(
    ("text", "numbers", "warned"),
    [
        ("zone,Station 1,Station 5,Station 7\n101,2,3,1", "715", False),
        ("zone,Station 1,Station 2,Station 3\n101,2nd,3rd,1st", "312", False),
        ("zone,Station 1,Station 2,Station 3\n101,,2,1", "32", False),
        ("zone,Station 1,Station 2,Station 3\n101,2,3,1", "231", True),
        ("zone,1st,2nd,3rd\n101,2,3,1", "231", False),
    ],
)
def test_a_grid_of_turns_is_not_read_as_stations(load, text, numbers, warned):
    report = load("run-order", text)
    assert "".join(station.name[-1] for station in load.places.run_order("101")) == numbers
    assert any("cells are turns" in warning for warning in report.warnings) == warned


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("name,number,lat,lon\nRidge,7,38.01,-78.5", ("Ridge", "7")),
        ("Station,Name,Y,X\n7,Ridge,38.01,-78.5", ("Ridge", "7")),
        ("id,STA_DESC,lat,lon\n1,Station 7,38.01,-78.5", ("Station 7", "")),
        ("station,lat,lon\n7,38.01,-78.5", ("7", "")),
    ],
)
def test_a_station_has_its_name_and_never_a_row_number(load, text, expected):
    load("stations", text)
    assert load.places.stations == [(*expected, "", Point(38.01, -78.5))]


def test_the_sites_town_is_preferred_to_a_mailing_one(load):
    load("addresses", "MAIL_ADDR,CITY,SITE_ADDR,SITE_CITY\n9 Wall St,New York,12 Oak St,Alton")
    assert load.addresses("name, town") == [("Oak St", "Alton")]


def test_a_column_of_directions_may_hold_an_extension(load):
    load("addresses", "num,road,type,suf_dir,bus_name\n1,Elm,St,N,Depot\n1,Elm,St,Ext,")
    assert load.addresses("name, landmark") == [("Elm St N", "Depot"), ("Elm St Ext", "")]


def test_a_stations_house_number_is_not_its_number(load):
    load("stations", "name,number,street,city\nRidge,12,Oak St,Alton")
    assert load.places.stations == [("Ridge", "", "12 Oak St, Alton", None)]


def test_a_cell_for_one_turn_is_one_station(load):
    load("run-order", 'zone,1st,2nd\n1,"Station 7, Ridge Rd",10-1')
    assert [each.name for each in load.places.run_order("1")] == ["Station 7, Ridge Rd", "10-1"]


def test_a_file_with_no_towns_can_be_given_one(load):
    load("addresses", "address,lat,lon\n12 Oak St,38.01,-78.5", town="Alton")
    find = Finder(load.places).find
    assert find("12 Oak St, Alton").exact
    assert find("12 Oak St, back door").exact
    assert not find("12 Oak St, Front Royal").exact
