"""The fields that each kind of file has, and the headers under which counties keep them."""

import re
from collections.abc import Iterable
from typing import Final, NamedTuple

from console.places.schema import Kind

FACT: Final = "fact:"  # before a fact's name, as a field
USUAL_FACTS: Final = ("area", "kaiser")


class Field(NamedTuple):
    """Something that a column may hold."""

    label: str
    headers: str  # as `header_key` gives them, the likeliest first


# The parts of a street's name, in the order in which they are written. The headers come from
# NENA's model, the National Address Database, Esri's templates, OpenAddresses and TIGER/Line.
STREET_PARTS: Final = {
    "pre_modifier": Field("Word before the name (Old)", "stpremod stnpremod premod premodifier"),
    "direction": Field(
        "Direction before the name",
        "stpredir stnpredir predir predirection predirectional streetpredirection prefixdir prd "
        "streetnamepredirectional stprefix streetprefix dirprefix predirabrv stdir streetdir "
        "streetdirection direction dir prefix pre pdir lstpredir",
    ),
    "pre_type": Field(
        "Type before the name (Avenue B)",
        "stpretyp stnpretyp stpretype pretype pretyp prefixtype stp streetnamepretype",
    ),
    "separator": Field("Words after that type (of the)", "stpresep stnpresep presep stps"),
    "street": Field(
        "Street",
        "fullname fullstreet fullstreetname fullstname stnamfull stfullname streetfull fullst "
        "fullstree fullrdname completestreetname stname streetname streetnam strname street "
        "roadname rdname road rd stnam stnm streetnm basename primaryname sname lstname lstnam",
    ),
    "suffix": Field(
        "Street type (St, Ave)",
        "stpostyp stnpostyp stposttype posttype postype sttype streettype streettyp strtype "
        "suftype streetnameposttype streetsuffix streetsuf stsuffix stsuf roadtype rdtype sts "
        "suffix sfx suf type lsttyp lsttype",
    ),
    "post_direction": Field(
        "Direction after the name",
        "stposdir stnposdir stpostdir postdir posdir postdirection postdirectional sufdir pod "
        "streetnamepostdirectional suffixdir dirsuffix quadrant quad suffix post sdir lstposdir",
    ),
    "post_modifier": Field("Word after the name (Extended)", "stposmod stnposmod postmod posmod"),
}
_TOWNS: Final = (
    "sitecity situscity propcity town city postcomm postcity postalcity postalcommunity msagcomm "
    "community municipality municipali muni incmuni a3 cityname townname locality village "
    "township mcn jurisdiction"
)
_ADDRESS: Final = {
    "address": Field(
        "Whole address",
        "address fulladdress fulladdr fulladdres fulladd streetaddress siteaddress siteaddr "
        "situsaddress situs addr address1 addressline1 physicaladdress propertyaddress location",
    ),
    "number_prefix": Field("Before the house number", "addnumpre preaddrnum addrnumpre hnp"),
    "number": Field(
        "House number",
        "addnumber addrnum addressnumber addressnum addrnumber addnum housenumber housenum "
        "housenumbe houseno house hsenum hseno hno hn streetnumber streetnum streetno stnum "
        "stnumber stno strnum number num no nbr address addr",
    ),
    "number_suffix": Field(
        "After the house number (B, 1/2)",
        "addnumsuf addrnumsuf addressnumbersuffix numbersuffix numsuf numsuffix housesuffix "
        "hsesuf hns fraction frac half",
    ),
    **STREET_PARTS,
    "town": Field("Town", _TOWNS),
}
_SHAPE: Final = {
    "shape": Field(
        "Geometry (WKT), or both coordinates",
        "wkt geometry geom thegeom shape wktgeom coordinates latlon latlong latlng location point",
    )
}
_POSITION: Final = {
    "latitude": Field(
        "Latitude, or Y", "latitude lat latdd y pointy ycoord ycoordinate coordy northing"
    ),
    "longitude": Field(
        "Longitude, or X",
        "longitude lon long lng londd longdd x pointx xcoord xcoordinate coordx easting",
    ),
    **_SHAPE,
}
_ZONES: Final = (
    "zone emszone responsezone box firebox boxarea boxnumber boxnum boxno boxid zonename zoneid "
    "zonenumber zoneno firezone emsbeat firebeat beat responsearea emsdistrict firedistrict "
    "district esz esn"
)
_FACTS: Final = {"facts": Field("Facts (a=b c=d)", "facts fact")}
_STATUS: Final = {"status": Field("Status (retired rows are skipped)", "status lifecycle")}
_SITE_ADDRESS: Final = {
    "address": _ADDRESS["address"],
    "house": Field("House number", "addnumber addrnum housenumber housenum streetnumber stnum"),
    **STREET_PARTS,
    "town": _ADDRESS["town"],
}

FIELDS: Final[dict[Kind, dict[str, Field]]] = {
    "addresses": {
        **_ADDRESS,
        "apartment": Field(
            "Apartment",
            "apartment apt unit unitvalue unitid unitnumber unitnum unitno aptnum aptno suite",
        ),
        "zone": Field("Zone", _ZONES),
        "landmark": Field(
            "Landmark",
            "landmark landmarkname landmkname landmarkna commonname commonplace placename site "
            "sitename businessname busname bizname business facility poi lmlabel dmlabel "
            "name place",
        ),
        "hazard": Field("Hazard", "hazard hazards danger caution alert warning"),
        "note": Field("Note", "note notes accessnote accessnotes premisenote premisenotes"),
        "gate_code": Field("Gate code", "gatecode gate accesscode doorcode knoxbox keybox lockbox"),
        **_FACTS,
        **_STATUS,
        **_POSITION,
    },
    "streets": {
        **STREET_PARTS,
        "street": Field("Street", f"{STREET_PARTS['street'].headers} name label"),
        "left_from": Field("Left side, first number", "fromaddrl lfromadd fromleft leftfrom"),
        "left_to": Field("Left side, last number", "toaddrl ltoadd toleft leftto"),
        "right_from": Field("Right side, first number", "fromaddrr rfromadd fromright rightfrom"),
        "right_to": Field("Right side, last number", "toaddrr rtoadd toright rightto"),
        "from": Field("Both sides, first number", "fromaddr fromaddress lowaddr from low"),
        "to": Field("Both sides, last number", "toaddr toaddress highaddr to high"),
        "town": Field(
            "Town, or the left side's",
            " ".join(f"{town} {town}l {town}left l{town} left{town}" for town in _TOWNS.split()),
        ),
        "right_town": Field(
            "Right side's town",
            " ".join(f"{town}r {town}right r{town} right{town}" for town in _TOWNS.split()),
        ),
        "class": Field("TIGER/Line class (only roads are kept)", "mtfcc roadflg"),
        **_STATUS,
        **_SHAPE,
    },
    "zones": {
        "zone": Field("Zone's name", f"{_ZONES} name dsplayname displayname label"),
        **_FACTS,
        **_SHAPE,
    },
    "stations": {
        "name": Field(
            "Name",
            "name stationname stationnam staname stnname facilityname facname facility sitename "
            "station firestation company label",
        ),
        "number": Field(
            "Number",
            "number stationnumber stationnum stationno stationid stanum stano staid stnnum stnno "
            "stnid station sta stn num no code",
        ),
        **_SITE_ADDRESS,
        **_POSITION,
    },
    "hospitals": {
        "name": Field(
            "Name",
            "name hospitalname hospname hospital facilityname facname facility sitename "
            "destination label",
        ),
        "number": Field(
            "Code", "code hospitalcode facilitycode abbreviation abbrev abbr shortname number no"
        ),
        **_SITE_ADDRESS,
        **_POSITION,
    },
    "run-order": {
        "zone": Field("Zone", f"{_ZONES} area name id"),
        "station": Field(
            "Station, or a list of them",
            "station stations runorder stationorder stationlist stationname stationnumber "
            "stationno stationid sta stn order",
        ),
        "order": Field(
            "Turn (1 for the first due)", "order turn rank sequence seq priority due position"
        ),
    },
}
_KNOWN: Final = frozenset(
    header
    for kind in FIELDS.values()
    for field in kind.values()
    for header in field.headers.split()
)
_TURNS: Final = {
    word: turn
    for words in (
        "first second third fourth fifth sixth seventh eighth ninth tenth",
        "primary secondary tertiary",
    )
    for turn, word in enumerate(words.split(), 1)
}


def header_key(header: str) -> str:
    """Return a form in which `Add_Number` and `add number` are equal."""
    return re.sub(r"[\W_]", "", header.casefold().replace("#", "no"))


def header_words(header: str) -> str:
    """Return a header as words in lower case: `gate code` for `GateCode` or `GATE_CODE`."""
    return " ".join(re.findall(r"[^\W_]+", re.sub("(?<=[a-z])(?=[A-Z])", " ", header).lower()))


def turn_in(text: str) -> int | None:
    """Return the turn that text such as `2nd due`, `Second` or `Station 2` gives."""
    key = header_key(text)
    is_backup = "backup" in key or "alternate" in key  # the first backup is the second due
    if found := re.search(r"(?<!\d)\d{1,3}(?!\d)", text):
        return int(found[0]) + is_backup
    turns = (turn + is_backup for word, turn in _TURNS.items() if word in key)
    return next(turns, 2 if is_backup else None)


def count_known_headers(cells: Iterable[str]) -> int:
    return len({header_key(cell[:60]) for cell in cells} & _KNOWN)
