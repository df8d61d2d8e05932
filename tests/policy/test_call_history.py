import json
from collections import Counter

import pytest

from console.core.codes import read_code
from console.policy.call_history.reading import read_history
from console.sheets.choices import ChoiceNeededError, Choices
from tests.sheets.worksheets import workbook, written

# Every history in these tables holds two calls of 6-D-2 and one of 17-A-1.
THREE = {"6-D-2": 2, "17-A-1": 1}
DETAIL = "Incident,Unit,Code\n501,M1,6D2\n501,E1,6D2\n502,M2,17A1\n503,M1,6D2\n"
SUMMARY = "Code,Calls\n6D2,2\n17A1,1\nTotal,3\n"
LOOKUP = "Code,Description,Weight\n6D2,Breathing,5\n17A1,Fall,2\n9E1,Arrest,9\n"


def codes(history):
    found = Counter()
    for text, count in history.calls.items():
        if (code := read_code(text)) and code.level:
            found[str(code)] += count
    return found


INCIDENTS = {
    "a row a unit": DETAIL,
    "sorted by unit": "CAD #,Unit,Type\n501,E1,6D2\n502,E1,17A1\n501,M1,6D2\n503,M1,6D2\n",
    "beside a run number": "RunNo,master_incident_number,Problem\n"
    "1,F24-001,6D2\n2,F24-001,6D2\n3,F24-002,17A1\n4,F24-003,6D2\n",
    "known by values": "Einsatz,Wagen,Grund\n70011,M1,6D2\n70011,E1,6D2\n70012,M1,17A1\n"
    "70013,M1,6D2\n",
    "alarm numbers": "Alarm #,Apparatus,Code\n12,M1,6D2\n12,E1,6D2\n13,M1,17A1\n14,M1,6D2\n",
    "database keys": "IncidentGuid,Code\n3f2a-9b,6D2\n3f2a-9b,6D2\n77ab-1c,17A1\nc01d-4e,6D2\n",
    "numbers as decimals": "Incident,Code\n12.0,6D2\n12,6D2\n13,17A1\n14,6D2\n",
    "no header": "70011,M1,6D2\n70011,E1,6D2\n70012,M1,17A1\n70013,M1,6D2\n",
    "number on the first row": "Incident,Unit,Code\n1,M1,6D2\n,E1,6D2\n2,M1,17A1\n3,M1,6D2\n,E1,\n",
    "recoded": "Incident,Unit,Code\n1,M1,MED\n1,E1,6D2\n1,S1,9E1\n2,M1,17A1\n3,M1,6D2\n",
    "count of units": "Incident No,Code,Count\n1,6D2,3\n2,17A1,1\n3,6D2,2\n",
    "restart by year": "Year,Incident,Code\n2023,1,6D2\n2023,1,6D2\n2024,1,6D2\n2024,2,17A1\n",
    "restart by date": "Date,Incident,Code\n1/1/2023,1,6D2\n1/1/2024,1,6D2\n2-Jan-24,2,17A1\n",
    "restart daily": "Time,Call #,Code\n2024-03-01 01:00,1,6D2\n2024-03-02 00:40,1,6D2\n"
    "2024-03-02 09:00,2,17A1\n",
    "past midnight": "Time,Incident,Code\n12/31/2023 11:58 PM,9,6D2\n1/1/2024 12:03 AM,9,6D2\n"
    "1/1/2024 1:00 AM,1,17A1\n1/1/2024 2:00 AM,2,6D2\n",
    "restart by sheet": {"2023": "Inc,Code\n1,6D2\n1,6D2\n", "2024": "Inc,Code\n1,6D2\n2,17A1\n"},
    "restart, no year": {"Old": "Inc,Code\n1,17A1\n", "New": "Inc,Code\n1,6D2\n2,6D2\n"},
    "a sheet a unit": {"M1": "Inc,Code\n1,6D2\n2,17A1\n", "E1": "Inc,Code\n1,6D2\n3,6D2\n"},
}
COUNTS = {
    "a row a month": "Month,Code,# of Calls\nJan,6D2,1\nFeb,6D2,1\nJan,17A1,1\nTotal,,3\n",
    "a column a month": "Code,Jan,Feb,Q1,Total\n6D2,1,1,2,2\n17A1,-,1,1,1\nTotal,1,2,3,3\n",
    "a column a year": "Determinant,2023,2024,% change\n6D2,1,1,0\n17A1,,1,100\n",
    "two-row header": ",FY23,FY24\nCode,Calls,Calls\n6D2,1,1\n17A1,1,0\n",
    "dates as headers": "Code,2024-01-01,2024-02-01\n6D2,1,1\n17A1,1,0\n",
    "pivot": "Row Labels,Count of Incident Number\n6-D,2\n6D2,2\n17A1,1\nGrand Total,3\n",
    "pivot by month": "Code,Month,Calls\n6D2,Jan,1\n,Feb,1\n6D2 Total,,2\n17A1,Jan,1\n",
    "subtotals": "Code,Month,Calls\n6D2,Jan,1\n6D2,Feb,1\n6D2,All,2\n17A1,Jan,1\n",
    "responses too": "Code,Responses,Incidents,Avg minutes\n6D2,5,2,7\n17A1,2,1,9\n",
    "side by side": "Code,Calls,,Code,Calls\n6D2,2,,17A1,1\n",
    "a pivot beside": "Day,Code,,Code,Count\nMon,6D2,,6D2,2\nMon,6D2,,,\nTue,17A1,,,\n",
    "plain numbers": "Code,Year,Station\n6D2,2023,4\n6D2,2024,4\n17A1,2024,7\n",
}
SHEETS = {
    "summary first": {"Overview": SUMMARY, "Data": DETAIL},
    "unnamed summary": {"Sheet1": DETAIL, "Sheet2": SUMMARY},
    "summary of rows": {"Sheet1": DETAIL, "Sheet2": "Code,Count\n6D2,3\n17A1,1\n"},
    "stale summary": {"Data": DETAIL, "Summary": "Code,Calls\n6D2,40\n"},
    "a month's summary": {"Jan": DETAIL, "Jan counts": SUMMARY},
    "months and year": {"2024": SUMMARY, "Jan": "Code,N\n6D2,1\n", "Feb": "Code,N\n6D2,1\n17A1,1"},
    "equal months": {"Jan": "Code,N\n6D2,1\n", "Feb": "Code,N\n6D2,1\n", "Mar": "Code,N\n17A1,1"},
    "cover and lookup": {"About": "Codes such as\n9E1\n", "Calls": DETAIL, "Codes": LOOKUP},
    "short lists": {"North": "Code\n6D2\n6D2\n", "South": "Code\n17A1\n"},
    "all and parts": {"North": "Code\n6D2\n6D2\n", "All": "Code\n6D2\n6D2\n17A1\n"},
}
CODES = {
    "units": "Unit,Nature\n1A12,6D2\n2E1,6D2\n3B4,17A1\n",
    "grid squares": "Map Grid,X\n12B4,6D2\n12C4,6D2\n13A1,17A1\n",
    "unnamed squares": "12B4,6D2\n12G4,6D2\n13A1,17A1\n",
    "unnamed apartments": "4A,6D2\n2B,6D2\n4A,17A1\n",
    "level beside code": "Level code,Full code\n6D,6D2\n6D,6D2\n17A,17A1\n",
    "words first": "Problem,Where\nBreathing 6D2,4A\nBreathing 6D2,\nFall 17A1,2B\n",
    "title on each page": "Our calls,\nInc,Code\n1,6D2\nOur calls,\nInc,Code\n2,6D2\n3,17A1",
}
CASES = INCIDENTS | COUNTS | SHEETS | CODES


@pytest.mark.parametrize("content", CASES.values(), ids=CASES)
def test_each_call_is_counted_once(tmp_path, content):
    assert codes(read_history(written(tmp_path, content))) == THREE


def test_numbers_that_start_again_with_no_date_are_told_by_their_codes(tmp_path):
    years = "1,6D2\n1,6D2\n2,17A1\n3,26A1\n" + "1,9E1\n2,10D2\n2,10D2\n3,31D2\n"
    history = read_history(written(tmp_path, f"Incident,Code\n{years}"))
    assert history.calls.total() == 6
    assert "Incident numbers start again" in " ".join(history.reading())


@pytest.mark.parametrize(
    ("content", "about", "answer"),
    [
        ("Initial,Final\n9E1,6D2\n6D2,6D2\n17B1,17A1\n", "code", {"code": "final"}),
        ("Monat,Code,Anzahl\nJan,6D2,1\nFeb,6D2,1\nJan,17A1,1\n", "count", {"count": "C"}),
        ("Code,North,South\n6D2,1,1\n17A1,0,1\n", "count", {"count": "North+South"}),
        ("Code,Zone 1,Zone 2\n6D2,1,1\n17A1,0,1\n", "count", {"count": "B+C"}),
        ("Code,Calls per year\n6D2,2\n17A1,1\n", "count", {"count": "B"}),
        ("Call,Unit,Code\n7,M1,6D2\n7,E1,6D2\n8,M1,17A1\n9,M1,6D2", "incident", {"incident": "A"}),
        ("Inc,Code\n2.02E+11,6D2\n2.02E+11,6D2\n2.02E+11,17A1\n", "incident", {"incident": ""}),
        ("Ref,Code\n7001,6D2\n7001,6D2\n7002,17A1\n", "incident", {"incident": ""}),
    ],
)
def test_a_column_that_cannot_be_told_is_asked_for(tmp_path, content, about, answer):
    file = written(tmp_path, content)
    with pytest.raises(ChoiceNeededError, match=f"--column {about}=HEADER.*The headers are"):
        read_history(file)
    assert codes(read_history(file, Choices(answer))) == THREE


@pytest.mark.parametrize("header", ["Apt", "Unit", "Grid code", "Where"])
def test_apartments_are_no_codes_even_when_there_are_no_others(terminal, header):
    file = written(terminal.folder, f"Call Type,{header}\nFALL,4A\nCHEST,2B\nFALL,12D\n")
    refusal = terminal.refused("diff", "generic", "icema", "--calls", file)
    assert "--column code=HEADER" in refusal


def test_counts_that_disagree_with_the_single_calls_are_asked_about(terminal):
    file = written(terminal.folder, {"Sheet1": DETAIL, "Sheet2": "Code,Calls\n6D2,40\n"})
    command = ("diff", "generic", "icema", "--calls", file)
    assert "The sheets are “Sheet1” and “Sheet2”" in terminal.refused(*command)
    assert "Shares of 40 coded calls" in terminal.do(*command, "--sheet", "sheet2")
    assert "has no sheet “Jan”" in terminal.refused(*command, "--sheet", "Jan")


@pytest.mark.parametrize(
    "content",
    [
        "Received,Unit,Code\n1/2/24 10:05,M1,6D2\n1/2/24 10:05,E1,6D2\n",
        "Date,Unit,Sent,Back,Code\n1/2/24,M1,10:05,11:20,6D2\n1/2/24,E1,10:05,10:31,6D2\n",
    ],
)
def test_unit_rows_with_no_incident_number_are_warned_of(tmp_path, content):
    assert "1 row may be further units" in read_history(written(tmp_path, content)).warnings[0]


def test_the_report_and_its_json_say_what_was_read(terminal):
    file = written(terminal.folder, {"Summary": SUMMARY, "Data": DETAIL + "504,E1,\n505,E1,FIRE\n"})
    command = ("diff", "generic", "icema", "--calls", file)
    report = terminal.do(*command)
    assert "Read sheet “Data”: codes from “Code” and incident numbers from “Incident”." in report
    assert "Passed over sheet “Summary”: the same calls, summed up." in report
    assert "Left out 1 row of incidents already counted and 1 row with no code." in report
    shares = json.loads(terminal.do(*command, "--json"))["shares"]
    assert (shares["calls"], shares["other_calls"], shares["warnings"]) == (3, 1, [])
    assert shares["left_out"] == {"same_incident": 1, "no_code": 1}
    assert shares["sheets"] == [
        {"name": "Data", "columns": {"code": "Code", "incident": "Incident"}, "rows": 6}
    ]


def test_a_guessed_encoding_quotes_a_cell_and_can_be_named(terminal):
    file = written(terminal.folder, "Code,Where\n6D2,Café Rd\n".encode("cp1252"))
    command = ("diff", "generic", "icema", "--calls", file)
    assert "“Café Rd” in row 2" in terminal.do(*command)
    assert "Warning" not in terminal.do(*command, "--encoding", "windows-1252")


def test_hidden_rows_count_only_when_asked_for(terminal):
    file = written(terminal.folder, workbook({"Calls": SUMMARY}, hidden=[3]))
    command = ("diff", "generic", "icema", "--calls", file, "--json")
    shares = json.loads(terminal.do(*command))["shares"]
    assert (shares["calls"], shares["left_out"]["hidden"], len(shares["warnings"])) == (2, 1, 1)
    assert json.loads(terminal.do(*command, "--include-hidden"))["shares"]["calls"] == 3
