import pytest

from console.policy.unread_columns import judge_unread_column

KNOWN = ("Code 3", "Code 1", "Medical", "Plan Blue")


@pytest.mark.parametrize(
    ("header", "cells", "quoted"),
    [
        ("Other", ["", "N/A", "code3"], "code3"),
        ("", ["Plan Blue"], "Plan Blue"),
        ("Extra", ["2 engines + BC"], "2 engines + BC"),
        ("Wildland", ["", "X"], "X"),
        ("Truck", ["No", "Yes"], "Yes"),
        ("Ladders", ["0", "2"], "2"),
        ("Backup response", ["Plan Red"], "Plan Red"),
        ("Where", ["All", "Rural"], "Rural"),
        ("Fire district", ["7", "9"], "7"),
        ("Valid", ["8am - 5pm"], "8am - 5pm"),
        ("Col", ["Mon-Fri"], "Mon-Fri"),
        ("State", ["Active", "Retired"], "Retired"),
        ("Active?", ["Y", "N"], "N"),
        ("Expires", ["2025-01-01"], "2025-01-01"),
        ("Notes", ["Checked in May", "Only if the patient is alone"], "Only if the patient"),
        ("Notes", ["Add engine when CPR is in progress"], "Add engine"),
        ("Comments", ["ALS if over 35"], "ALS if over 35"),
        ("Remarks", ["Nights only"], "Nights only"),
    ],
)
def test_responses_and_conditions_are_warned_about(header, cells, quoted):
    warning = judge_unread_column(header, cells, KNOWN)
    assert header in warning
    assert f"“{quoted}" in warning


@pytest.mark.parametrize(
    ("header", "cells"),
    [
        ("Notes", ["Agreed with the medical director", "Reviewed when version 13 came out"]),
        ("Remarks", ["Ask Dr. Lee", "See the 2024 audit"]),
        ("Last review", ["2026-03-01", "3/4/2025"]),
        ("Years", ["2019-2020"]),
        ("Calls", ["1", "3", "1,204"]),
        ("Reviewed", ["X", ""]),
        ("Response time", ["8:59", "12 min"]),
        ("Text", ["Chest pain when breathing", "Engine fire with burns", "Heat/cold exposure"]),
        ("Reporting category", ["Medical", "Fire", "Hazmat"]),
        ("Status", ["Active", "active"]),
        ("Zone", ["All", ""]),
        ("Truck", ["", " "]),
    ],
)
def test_remarks_dates_counts_and_descriptions_are_harmless(header, cells):
    assert judge_unread_column(header, cells, KNOWN) is None
