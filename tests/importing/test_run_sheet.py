"""run_sheet.csv is written for these tests, in the shape of a fire department's own run sheet."""

import csv
import io
from pathlib import Path

import pytest

from tests.importing import workbooks
from tests.importing.officer import MEANS, rows_of

pytestmark = pytest.mark.quick

SHEET = Path(__file__).with_name("run_sheet.csv")
TEXT = SHEET.read_text(encoding="utf-8")
ROWS = rows_of(TEXT)

HOT = {"first_responder": "yes", "ambulance": "yes"}
WARM = {"first_responder": "yes", "ambulance": "no"}
COLD = {"first_responder": "no", "ambulance": "no"}
NAMED = {"other": "not_stated"}
ANSWERS = {
    "1-A-1": ("Medical", COLD),
    "1-C-0": ("Medical", HOT),
    "7-B-1": ("Medical", WARM),
    "7-B-1E": ("FireA", WARM),
    "7-E-1F": ("Medical + Truck", HOT),
    "9-B-1D": ("1 E", {"first_responder": "yes"}),
    "9-E-1": ("Medical", HOT),
    "9-O-1X": ("1 E", {"first_responder": "no"}),
    "32-B-2": ("Engine Only", WARM),
    "36-A-1": ("Medical", COLD),
    "36-A-1A": ("1 PA", COLD),
    "36-D-4C": ("Medical", HOT),
    "ACCLE": ("Medical", WARM),
    "AIRCRASH": ("1BC,3E,2T", NAMED),
    "ALERT1": ("No Units", NAMED),
    "ALS": ("Ambulance", HOT),
    "C13F": ("None", NAMED),
    "ECHO": ("Medical", HOT),
    "FIREA": ("FireA", NAMED),
    "FIREB": ("FireB", NAMED),
    "GASLEAK": (None, {}),
    "HAZ2": ("Haz2", NAMED),
    "LIFTASST": ("1T", NAMED),
    "MED": (None, {}),
    "MEDE": ("Medical", HOT),
    "OMEGA": ("1 PA", COLD),
    "RSALARM": ("RSAlarm", HOT),
}


def delimited(rows=ROWS, **style):
    csv.writer(text := io.StringIO(), **style).writerows(rows)
    return text.getvalue()


FORMS = {
    "csv": lambda: TEXT,
    "xlsx, 220 columns wide": lambda: workbooks.xlsx(ROWS, width=220),
    "ods": lambda: workbooks.ods(ROWS),
    "xls": SHEET.with_suffix(".xls").read_bytes,
    "tabs, UTF-16": lambda: delimited(delimiter="\t").encode("utf-16"),
    "UTF-16 with no mark": lambda: TEXT.encode("utf-16-le"),
    "semicolons, Windows-1252": lambda: delimited(delimiter=";").encode("cp1252"),
    "bars": lambda: delimited(delimiter="|"),
    "declared separator": lambda: "sep=;\n" + delimited(delimiter=";"),
    "marked UTF-8, all quoted": lambda: delimited(quoting=csv.QUOTE_ALL).encode("utf-8-sig"),
    "old Mac line ends": lambda: TEXT.replace("\n", "\r"),
    "doubled returns": lambda: TEXT.replace("\n", "\r\r\n"),
    "padded cells": lambda: delimited([[f" {cell}\u00a0" for cell in row] for row in ROWS]),
    "empty columns first": lambda: delimited([["", "", *row] for row in ROWS]),
    "columns reversed": lambda: delimited([row[::-1] for row in ROWS]),
    "a column of remarks": lambda: delimited([[*row, "seen" * any(row)] for row in ROWS]),
    "a title": lambda: "Lakeside Fire; run sheet\nRevised 2027-01-04,,\n\n" + TEXT,
    "header in capitals": lambda: delimited([[cell.upper() for cell in ROWS[0]], *ROWS[1:]]),
    "header on each page": lambda: delimited([*ROWS[:9], ROWS[0], *ROWS[9:]]),
}


@pytest.mark.parametrize("form", FORMS)
def test_every_row_is_right_however_it_was_saved(officer, form):
    done = officer.imports(FORMS[form](), *MEANS)
    assert {code: (plan, done.units(code)) for code, plan in done.plans.items()} == ANSWERS
    assert list(done.skipped.values()) == [
        f"it gives no response for {name}" for name in ("GASLEAK", "MED")
    ]
    assert done.look("7B1E")["description"] == "Blast – explosion"
    assert done.look("fireb")["notes"][0]["text"] == "Resources: 2 Engines, 1 Truck"


def test_every_row_is_a_rule_or_is_reported(officer):
    done = officer.imports(SHEET, *MEANS)
    answered = [code for code, plan in done.plans.items() if plan]
    ruled = [int(done.look(code)["source"].removeprefix("Lakeside, row ")) for code in answered]
    filled = [number for number, row in enumerate(ROWS, 1) if "".join(row).strip()]
    assert sorted([1, *ruled, *done.skipped, *done.passed_over]) == filled


def test_what_sounds_wrong_is_imported_as_written_with_a_caution(officer):
    output = officer.imports(SHEET, *MEANS).output
    assert "“No Units” and “None” will be shown as something to send." in output
    assert "Check row 18: “Engine Only” sounds like one unit, yet two are given." in output


def test_a_local_call_type_is_answered_and_a_crisis_level_says_that_it_has_no_row(officer):
    done = officer.imports(SHEET, *MEANS)
    answer = done.look(" liftasst ", "2")
    assert (answer["code"], answer["local"], answer["plan"]) == ("LIFTASST", True, "1T")
    assert "Level 2 has no row for this local call type" in answer["notes"][0]["text"]
    assert [done.look(text)["status"] for text in ("MED", "LIFT")] == ["not_covered", "invalid"]
