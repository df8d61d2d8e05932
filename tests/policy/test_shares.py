import json

import pytest

from console.policy.call_history.reading import read_history
from console.policy.shares import Share
from console.sheets.xlsx_writer import as_xlsx
from tests.books import RULES

COUNTED = "call_type,calls\n6D2  ,5\n17A01,2\n17-A-3,1\n29B1,2\nGRASFIRE,40\n52C1,3\n"
CALLS = {"6D2": 1200, "17A1": 2}


def history(terminal, content, name="calls.csv"):
    file = terminal.folder / name
    file.write_bytes(content.encode() if isinstance(content, str) else content)
    return file


def shares(terminal, old, new, content, *options):
    output = terminal.do(
        "diff", old, new, "--calls", history(terminal, content), "--json", *options
    )
    return json.loads(output)["shares"]


def test_shares_are_of_the_medical_calls(terminal):
    found = shares(terminal, terminal.bundle(), "generic", COUNTED)
    standard, severe = (found["old"]["modes"][mode] for mode in ("standard", "3"))
    keys = ("als", "lights", "referral", "no_answer")
    assert found["calls"] == 10
    assert [standard[key]["least"] for key in keys] == [5, 5, 1, 2]
    assert (severe["als"]["most"], severe["no_answer"]["most"]) == (0, 0)
    # Level 3 refers a Bravo only when it is not trauma, and the history does not say.
    assert severe["referral"] == {"least": 3, "most": 5}
    assert (found["old"]["uncovered"], found["new"]["uncovered"]) == ({"29-B-1": 2}, {})


def test_a_fact_that_is_given_closes_the_range(terminal):
    found = shares(terminal, terminal.bundle(), "generic", COUNTED, "--set", "trauma=no")
    assert found["old"]["modes"]["3"]["referral"] == {"least": 5, "most": 5}


def test_a_local_call_type_counts_once_a_policy_lists_it(terminal):
    new = terminal.bundle("new", RULES + "[GRASFIRE],,fire,,row 4\n")
    found = shares(terminal, terminal.bundle(), new, COUNTED)
    assert (found["calls"], found["old"]["uncovered"]["GRASFIRE"]) == (50, 40)


def test_the_report_says_what_it_left_out(terminal):
    file = history(terminal, COUNTED + "9.00E+01,4\n26Ù2,3\n")
    output = terminal.do("diff", "generic", "icema", "--calls", file)
    assert "Shares of 10 coded calls. 50 others have no medical code." in output
    assert "Read codes from “call_type” and counts from “calls”." in output
    assert "4 may be Echo codes" in output
    assert "3 may have a mistyped code, such as “26Ù2”." in output


@pytest.mark.parametrize(
    "content",
    [
        "6D2\n" * 1200 + "17A1\n17A1\n",
        "6D2,1200\n17A1,2\n",
        'Calls in 2025\n\nCode,Calls\n6D2,"1,200"\n\n17A1,2\nTotal,"1,202"\n',
        "Count;Call type\r\n1.200;6D2\r\n2;17A1\r\n".encode("utf-16"),
        "Incident\tCode\n" + "".join(f"{n}\t{'6D2' if n > 1 else '17A1'}\n" for n in range(1202)),
        as_xlsx([["Determinant", "Total calls"], ["6D2", "1200"], ["17A1", "2"]]),
    ],
    ids=["a list", "no header", "title and total", "utf-16", "incident numbers", "workbook"],
)
def test_a_history_is_read_however_it_was_saved(terminal, content):
    assert read_history(history(terminal, content)).calls == CALLS


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("code,calls\n6D2,many\n", "row 2: the count of 6D2 should be a whole number"),
        ("code,calls\n6D2,-4\n", "whole number"),
        ("code,calls\n6D2,1.5\n", "whole number"),
        ("first,final\n6D2,6D1\n17A1,17B1\n", "different codes under “first” and “final”"),
        ("code,Anzahl\n6D2,24\n17A1,25\n", "--column count=HEADER"),
        ("type\nGRASFIRE\n", "holds no medical codes"),
    ],
)
def test_a_history_that_could_be_misread_is_refused(terminal, content, cause):
    assert cause in terminal.refused(
        "diff", "generic", "icema", "--calls", history(terminal, content)
    )


def test_rounding_hides_no_call():
    assert [Share(n, n, 100_000).words for n in (0, 1, 99_999, 100_000)] == [
        "0.0%",
        "0.1%",
        "99.9%",
        "100.0%",
    ]


def test_a_plan_that_names_no_units_has_a_row_of_its_own(terminal):
    plans = terminal.bundle(rules="codes,response,source,plan\n6-D,,row 1,Medical + Truck\n")
    output = terminal.do("diff", "generic", plans, "--calls", history(terminal, COUNTED))
    assert "Plan, units not stated 50.0% 0.0%" in " ".join(output.split())
