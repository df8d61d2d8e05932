"""Formats and coordinates: each is read rightly, or refused with its cause."""

import json
import shutil
import sys

import numpy
import pyogrio.raw
import pytest
import shapely
import xlsxwriter

from console.core.errors import ConsoleError
from console.places.importing import geojson_layer, reading, sheet_layers
from tests.places.imported import HOUSES, Imports, geojson, reasons


@pytest.fixture
def load(tmp_path):
    return Imports(tmp_path)


FEET = (11491000.0, 3898000.0)  # in Virginia's southern State Plane zone
IN_FEET = f"address,x,y\n12 Oak St,{FEET[0]},{FEET[1]}\n"
IN_DEGREES = pytest.approx((38.03, -78.47), abs=0.01)


def write_layer(path, driver, layer="points", crs="EPSG:2284", address="12 Peña St"):
    pyogrio.raw.write(
        str(path),
        shapely.to_wkb([shapely.Point(FEET)]),
        [numpy.array([address], dtype=object), numpy.array([101.0])],
        ["FULLADDR", "BOX"],
        layer=layer,
        driver=driver,
        geometry_type="Point",
        crs=crs,
    )
    return path


@pytest.mark.parametrize("zipped", [False, True])
@pytest.mark.parametrize(
    ("name", "driver"), [("a.shp", "ESRI Shapefile"), ("a.gpkg", "GPKG"), ("a.gdb", "OpenFileGDB")]
)
def test_gis_formats_are_read_and_converted(load, tmp_path, name, driver, zipped):
    folder = tmp_path / "county data" / "2026"
    folder.mkdir(parents=True)
    file = write_layer(folder / name, driver)
    if zipped:
        shutil.make_archive(tmp_path / "county", "zip", tmp_path, "county data")
        file = tmp_path / "county.zip"
    assert "Virginia South" in load("addresses", file).crs
    assert load.addresses("house, name, zone") == [("12", "Peña St", "101")]
    assert load.addresses("latitude, longitude") == [IN_DEGREES]


def test_a_layer_is_chosen_by_kind_or_asked_for(load, tmp_path):
    file = tmp_path / "county.gpkg"
    for layer in ("Hydrants", "Towers"):
        write_layer(file, "GPKG", layer, address=f"1 {layer} Rd")
    with pytest.raises(ConsoleError, match=r"Hydrants, Towers\. Give --layer"):
        load("addresses", file)
    load("addresses", file, layer="towers")
    assert load.addresses() == ["1 Towers Rd"]
    write_layer(file, "GPKG", "SiteStructureAddressPoint")
    assert load("addresses", file).layer == "SiteStructureAddressPoint"


def test_a_shapefile_that_lacks_a_part_says_which(load, tmp_path):
    file = write_layer(tmp_path / "a.shp", "ESRI Shapefile")
    file.with_suffix(".prj").unlink()
    with pytest.raises(ConsoleError, match=r"does not say which system.*--crs"):
        load("addresses", file)
    assert load("addresses", file, crs="2284").kept == 1
    file.with_suffix(".dbf").unlink()
    with pytest.raises(ConsoleError, match=r"lacks a\.dbf"):
        load("addresses", file)


def test_a_file_that_only_has_a_shapefiles_name_is_not_opened(load, tmp_path):
    (tmp_path / "real.csv").write_text(HOUSES)
    pointer = f"<OGRVRTDataSource><OGRVRTLayer name='real'><SrcDataSource>{tmp_path}/real.csv"
    with pytest.raises(ConsoleError, match="holds no shapefile"):
        load(
            "addresses", f"{pointer}</SrcDataSource></OGRVRTLayer></OGRVRTDataSource>", name="a.shp"
        )


def test_without_the_extra_only_gis_files_are_refused(load, tmp_path, monkeypatch):
    file = write_layer(tmp_path / "a.gpkg", "GPKG")
    for name in ("pyogrio", "pyproj", "shapely"):
        monkeypatch.setitem(sys.modules, name, None)
    for name in ("gis_layers", "projection"):
        monkeypatch.delitem(sys.modules, f"console.places.importing.{name}", raising=False)
    assert load("addresses", HOUSES).kept == 2
    for content in (file, IN_FEET):
        with pytest.raises(ConsoleError, match="needs the extra “gis”"):
            load("addresses", content, crs="EPSG:2284")


@pytest.mark.parametrize(
    ("text", "crs", "cause"),
    [
        (IN_FEET, None, "does not say which system"),
        (geojson(({"address": "1 Oak St"}, "Point", FEET)), None, "does not say which system"),
        (IN_FEET, "EPSG:32147", "far outside the area"),
        (IN_FEET, "EPSG:99999999", "not a known coordinate system"),
        (HOUSES, "EPSG:2284", "are degrees"),
        ("address,lat,lon\n1 Oak St,-122.3,37.9", None, "--column latitude=lon --column"),
        ("address,lat,lon\n1 Oak St,-78.5,38.0", None, "look swapped"),
        (geojson(({"address": "1 Oak St"}, "Point", [38, -78.5])), None, "look swapped"),
        ("address,lat\n1 Oak St,38.01", None, "holds the longitude"),
        ("address,lat,lon\n1 Oak St,0,0", None, "coordinates are 0, 0"),
    ],
)
def test_doubtful_coordinates_are_refused(load, text, crs, cause):
    with pytest.raises(ConsoleError, match=cause):
        load("addresses", text, crs=crs)
    assert not load.target.exists()


def test_a_named_system_is_converted(load):
    load("addresses", IN_FEET, crs="EPSG:2284")
    crs = {"type": "name", "properties": {"name": "urn:ogc:def:crs:EPSG::2284"}}
    load("stations", geojson(({"name": "One"}, "Point", FEET), crs=crs))
    assert [*load.addresses("latitude, longitude"), load.places.stations[0].point] == [
        IN_DEGREES
    ] * 2


def test_the_places_on_file_show_a_swap_or_a_lost_sign_that_is_otherwise_possible(load):
    load("addresses", "address,lat,lon\n1 Oak St,52.2,4.5")
    for numbers, cause in (("4.5,52.2", "look swapped"), ("52.2,-4.5", "wrong sign")):
        with pytest.raises(ConsoleError, match=cause):
            load("stations", f"name,lat,lon\nOne,{numbers}")


def test_bad_rows_are_skipped_by_reason_but_a_hazard_is_not_lost(load):
    good = "".join(f"{n} Elm St,38.0,-78.5,\n" for n in range(1, 9))
    report = load(
        "addresses",
        "address,lat,lon,hazard\n1 Oak St,0,0\n2 Oak St,-78.5,38\n3 Oak St,45,-100\n"
        "4 Oak St,nan,x\n"
        f"Oak St,38,-78.5\n6 Oak St,38,-78.5,,4\n7 Oak St,0,0,Dog\n{good}1 Elm St,38.0,-78.5,",
    )
    assert reasons(report) == {
        "The coordinates are 0, 0": (2,),
        "The latitude and longitude are swapped": (3,),
        "It lies over 300 miles from the other rows": (4,),
        "The coordinates are not two numbers": (5,),
        "No house number and street": (6,),
        "It has more cells than the header, as from a stray comma": (7,),
        "The same as an earlier row": (17,),
    }
    assert load.addresses("house, hazard, latitude")[0] == ("7", "Dog", None)
    assert "kept with no position" in report.warnings[0]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_streamed_file_gives_the_same_as_one_read_whole(load, monkeypatch, encoding):
    text = 'Ours\r\n\r\naddress;note;zone\r\n1 Peña St;"a;\r\nb";4\r\n;;\r\nOak\r\n2 Elm St;;5'
    whole = load("addresses", text.encode(encoding))
    monkeypatch.setattr(sheet_layers, "LARGEST_READ_WHOLE", 0)
    streamed = load("addresses", text.encode(encoding))
    assert (streamed.id, streamed.skipped) == (whole.id, whole.skipped)
    assert load.addresses() == ["1 Peña St", "2 Elm St"]


def test_geojson_is_read_in_pieces_and_a_late_property_is_found(load, monkeypatch):
    monkeypatch.setattr(geojson_layer, "MEGABYTE", 7)
    monkeypatch.setattr(geojson_layer, "SAMPLE_ROWS", 2)
    features = [({"address": f"{n} Oak St"}, "Point", [-78.5, 38]) for n in range(1, 6)]
    features[-1][0]["hazard"] = "Dog"
    text = geojson(*features)
    first = load("addresses", json.dumps(json.loads(text), indent=2))
    assert load.addresses("hazard") == ["", "", "", "", "Dog"]
    lines = "\n".join(map(json.dumps, json.loads(text)["features"]))
    assert load("addresses", lines).id == first.id
    with pytest.raises(ConsoleError, match="cut short at feature 5"):
        load("addresses", text[:-20])


def test_a_worksheet_is_chosen_by_kind(load, tmp_path):
    with xlsxwriter.Workbook(tmp_path / "center.xlsx") as book:
        for name, rows in (("Stations", ["name", "One"]), ("Hospitals", ["name", "Mercy"])):
            book.add_worksheet(name).write_column(0, 0, rows)
    load("hospitals", tmp_path / "center.xlsx")
    assert [each.name for each in load.places.hospitals] == ["Mercy"]


@pytest.mark.parametrize(
    "content",
    [b"", b"address\n", b"\0\1\2" * 9, b"PK\x03\x04cut", b"{}", b'{"features": [[', b"%PDF-1.4",
     b"SQLite format 3\0cut", b"\0\0\x27\x0acut"],
)  # fmt: skip
def test_a_file_that_holds_nothing_is_refused_by_name(load, content):
    with pytest.raises(ConsoleError, match=r"given\.csv"):
        load("addresses", content)


def test_too_many_rows_are_refused(load, monkeypatch):
    monkeypatch.setattr(reading, "MOST_ROWS", 1)
    with pytest.raises(ConsoleError, match="more than the limit of 1 rows"):
        load("addresses", HOUSES)
