"""An XLS file is looked over before the reader lays its cells out."""

import struct

import pytest

from console.core.errors import ConsoleError
from console.sheets.files import read_grids
from tests.importing.officer import MEANS
from tests.importing.test_run_sheet import SHEET

BOOK = SHEET.with_suffix(".xls").read_bytes()
TEXT, TRUTH_OR_ERROR = 0xFD, 0x205


def with_cell(row, column, record):
    """The workbook with another record, of the same length, in place of one cell of text."""
    at = BOOK.index(struct.pack("<4H", TEXT, 10, row, column))
    return BOOK[:at] + record + BOOK[at + len(record) :]


def test_a_far_cell_is_refused_before_the_reader_starts(officer, monkeypatch):
    monkeypatch.setattr("console.sheets.workbook.CalamineWorkbook", None)
    far = with_cell(3, 13, struct.pack("<4H", TEXT, 10, 65535, 255))
    with pytest.raises(ConsoleError, match="limit of 5,000,000 cells"):
        read_grids(officer.save(far, "plan.xls"))[0]


def test_an_error_value_is_not_taken_for_an_empty_cell(officer):
    broken = with_cell(3, 13, struct.pack("<5H2B", TRUTH_OR_ERROR, 10, 3, 13, 0, 23, 1))
    done = officer.imports(officer.save(broken, "plan.xls"), *MEANS)
    assert done.skipped[4] == "a formula in it shows #REF!"
    assert done.look("1A1")["status"] == "not_covered"


def test_sectors_that_run_in_a_circle_are_damage(officer):
    table = 512 + 512 * int.from_bytes(BOOK[76:80], "little")
    with pytest.raises(ConsoleError, match="is damaged"):
        read_grids(officer.save(BOOK[:table] + bytes(512) + BOOK[table + 512 :], "plan.xls"))[0]
