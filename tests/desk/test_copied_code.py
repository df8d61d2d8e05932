"""Which copied text is taken for a code."""

import pytest

from console.desk.copied_code import read_copied_code
from console.policy.cards import load_deck

TAKEN = {
    "06D02": "6-D-2",
    " 17b01g\r\n": "17-B-1G",
    "\ufeff17\u2013B\u20131\u00a0": "17-B-1",
    "17 B 1 - G": "17-B-1G",
    "17B01-G": "17-B-1G",
    "33C04.": "33-C-4",
    "26\u21262": "26-O-2",
    "17-OMEGA-1": "17-O-1",
    "10 delta 4": "10-D-4",
    "31C00": "31-C-0",
    "29D2PB": "29-D-2PB",
    "9E1": "9-E-1",
    "Dispatch Level: 17B01G": "17-B-1G",
    "Determinant:\t6-D-2": "6-D-2",
    "Determinant: 31D": "31-D",
    "31 delta": "31-D",
}
IGNORED = (
    *("", "12B", "4A", "17-B", "17", "Apt: 12B", "Room 4A", "Level: 4A", "Gate code: 12A4"),
    *("555-0142", "402", "12 E 5th", "12E5TH", "12 E Main", "4/A/1", "1.e5", "001A1", "9.00E+01"),
    *("26001", "23EI1", "LIFTASST", "9-E-1 NO", "09E01-ARREST", "M31D3", "52D1", "101B1", "0D1"),
    *("6D2\n17B1", "17\nB\n1", "17\tB\t1", "Determinant:\n6D2", "6D2 17B1", "\uff16D2"),
)


@pytest.mark.parametrize(("text", "code"), TAKEN.items())
def test_a_whole_medical_code_is_taken(text, code):
    assert str(read_copied_code(text, load_deck())) == code


def test_anything_else_is_ignored():
    texts = (*IGNORED, "6D2" + " " * 5_000_000)
    assert [text[:20] for text in texts if read_copied_code(text, load_deck())] == []
