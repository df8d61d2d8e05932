"""Codes joined to other text are read only where the column makes a pattern of it."""

import pytest

from console.sheets.code_column import CodeColumn


@pytest.mark.parametrize(
    "read",
    [
        {"09E01-ARREST": ("09E01", "ARREST"), "17B01G - Fall": ("17B01G", "Fall")},
        {"26A1": ("26A1", ""), "9E1: Arrest": ("9E1", "Arrest"), "6D2(Air)": ("6D2", "Air")},
        {"M9E1 (ARREST)": ("9E1", "ARREST"), "M6D2": ("6D2", ""), "F52B1 (BELL)": ("52B1", "BELL")},
        {"EMD-31D3": ("31D3", ""), "EMD-17-B-1-G": ("17-B-1-G", ""), "LIFT": ("LIFT", "")},
        {"Chest pain (10D2)": ("10D2", "Chest pain"), "Fall - 17A1": ("17A1", "Fall")},
        {"29D2N2": ("29D2N", ""), "17B1G1": ("17B1G", "")},
        {"31D02 UN": ("31D02", "UN"), "09E01 CA": ("09E01", "CA")},
        {"23C1 OD": ("23C1", "OD"), "6D2 Short": ("6D2", "Short"), "9E1 CPR": ("9E1", "CPR")},
    ],
)
def test_a_pattern_that_the_column_shares_is_read_and_reported(read):
    column = CodeColumn(read)
    assert {cell: column.split(cell) for cell in read} == read
    assert "is read as" in column.note


@pytest.mark.parametrize(
    "cells",
    [
        ["All Delta", "17A01", "31D02 UN"],
        ["31D02 UN"],
        ["17A1", "17A2", "17A3", "26A1 nights only"],
        ["17A1", "6D2", "M31D3"],
        ["21-A-1 to 2", "17-B-1, 2", "26-A-2-8", "6D1 or 6D2", "9-O-1x-y", "17B1 G fall"],
        ["LIFTASST", "C13F", "23EI1", "HAZ2", "4A", "12B Oak St"],
        [],
    ],
)
def test_anything_else_is_left_as_it_stands(cells):
    column = CodeColumn(cells)
    assert [column.split(cell) for cell in cells] == [(cell, "") for cell in cells]
    assert column.note == ""
