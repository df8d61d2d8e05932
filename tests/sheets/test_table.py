import re

import pytest

from console.sheets.cells import Grid, Merge, Row
from console.sheets.table import read_table

KNOWN = {"code", "plan", "call type", "notes"}


def table(*lines, merges=()):
    rows = [Row(number, line.split(",")) for number, line in enumerate(lines, 1) if line]
    return read_table(
        Grid(rows, merges=merges),
        lambda cells: len({cell.lower() for cell in cells} & KNOWN),
        lambda cells: any(re.fullmatch(r"\d+[A-E]\d", cell) for cell in cells),
    )


def body(found):
    return [(row.number, ",".join(row.cells)) for row in found.body]


def test_the_header_is_found_under_a_title_and_dropped_where_it_repeats():
    found = table("County plan,", "", "Code,Plan", "6D1,ALS", "CODE,plan", "26A1,BLS")
    assert found.headers == ["Code", "Plan"]
    assert [row.number for row in found.above + found.repeated_headers] == [1, 5]
    assert body(found) == [(4, "6D1,ALS"), (6, "26A1,BLS")]


def test_rows_under_a_reordered_header_are_put_in_the_first_order():
    assert body(table("Code,Plan", "6D1,ALS", "Plan,Code", "BLS,26A1"))[1] == (4, "26A1,BLS")


@pytest.mark.parametrize(
    ("lines", "headers"),
    [
        (["Code,Response", ",Plan", "6D1,ALS"], ["Code", "Plan"]),
        (["Call,", "Type,Plan", "6D1,ALS"], ["Call Type", "Plan"]),
        (["Title,", "6D1,ALS"], ["Column A", "Column B"]),
        (["What,Who", "6D1,ALS"], ["What", "Who"]),
    ],
)
def test_a_header_may_be_two_rows_deep_unknown_or_absent(lines, headers):
    found = table(*lines)
    assert found.headers == headers
    assert body(found) == [(len(lines), "6D1,ALS")]


def test_a_cell_merged_down_belongs_to_each_row():
    found = table("Code,Plan", "6D1,ALS", "6D2,", merges=[Merge(range(2, 4), range(1, 2))])
    assert found.values(1) == ["ALS", "ALS"]


def test_a_column_is_found_by_header_or_letter():
    found = table("Code,Mode,Mode,", "6D1,Hot,Cold,x")
    assert found.headers == ["Code", "Mode", "Mode (column C)", "Column D"]
    wanted = [" CODE", "mode", "Mode (column C)", "c", "column D", "E", ""]
    assert [found.find_column(each) for each in wanted] == [0, 1, 2, 2, 3, None, None]


@pytest.mark.parametrize(
    "lines",
    [
        ["Code,Plan,,Code,Plan", "6D1,ALS,,17B1,BLS", "6D2,ALS,,,"],
        ["Code,Plan,Code,Plan", "6D1,ALS,17B1,BLS", "6D2,ALS,,"],
        ["Code,Plan,Code2,Plan3", "6D1,ALS,17B1,BLS", "6D2,ALS,,"],
        ["Code,Plan,,,", "6D1,ALS,,17B1,BLS", "6D2,ALS,,,"],
        ["Code,Plan,,", "6D1,ALS,17B1,BLS", "6D2,ALS,,"],
        ["", "6D1,ALS,,17B1,BLS", "6D2,ALS,,,"],
        ["", "6D1,ALS,17B1,BLS", "6D2,ALS,,"],
    ],
)
def test_side_by_side_tables_are_stacked(lines):
    assert body(table(*lines)) == [(2, "6D1,ALS"), (3, "6D2,ALS"), (2, "17B1,BLS")]


def test_each_block_keeps_its_title_its_own_columns_and_its_place():
    found = table("Urban,,,,Rural,", "Code,Notes,Plan,,Code,Plan", "6D1,new,ALS,,6D1,BLS")
    left, right = found.blocks
    assert [block.above[0].cells[0] for block in found.blocks] == ["Urban", "Rural"]
    assert (left.columns, right.columns) == ([0, 1, 2], [4, None, 5])
    assert found.place(right, right.rows[0]) == "row 3, columns E to F"


@pytest.mark.parametrize(
    "lines",
    [
        ["Code,Unit,Mode,Unit,Mode", "6D1,Medic,Hot,Engine,Hot"],
        ["Code,Plan,Code,Plan", "6D1,ALS,Code 3,Engine"],
        ["Code,Code", "6D1,6D2"],
        ["Code,Plan,,,", "6D1,ALS,,see,chief"],
        ["Code,Plan,,Code,Meaning", "6D1,ALS,,6D1,Breathing"],
    ],
)
def test_columns_that_only_look_repeated_stay_one_table(lines):
    assert body(table(*lines)) == [(2, lines[1])]
