import pytest
from hypothesis import given
from hypothesis import strategies as st

from console.core.codes import LEVELS, LONGEST_CODE, Code, read_code
from console.policy.cards import load_deck

SPELLINGS = {
    "6-D-2": ["06D02", "6D2", "6D02", " 6d2  ", "06-D-02", "6-D2", "Determinant: 6-D-2"],
    "6-C-1": ["06c1", "\ufeff6C1", "6\u00a0C\u00a01", "6C1\t"],
    "17-B-1G": [
        "17B01G",
        "17-B-1G",
        "17B01-G",
        "17 B 1 - G",
        "17\u2013B\u20141G",
        "17\u2011B\u22121\u2010G",
        "Dispatch Level: 17B01G",
    ],
    "17-A-1G": ["17-A-1-G"],
    "29-D-2P": ["29D02p"],
    "28-C-11X": ["28C11X"],
    "33-C-4": ["33C04."],
    "26-O-21": ["26O21"],
    "26-O-2": ["26\u03a92", "26\u21262", "26\u03c92", "26o2"],
    "17-O-1": ["17-OMEGA-1"],
    "26-O-5": ["26omega5"],
    "10-D-4": ["10 delta 4"],
    "31-C-0": ["31C00"],
    "17-D-0": ["17D0"],
    "12-D-2E": ["12D02E"],
    "6-D-2O": ["6D2O"],
    "36-C-2B": ["36C2B"],
    "29-D-2PB": ["29D2PB", "29-D-2-PB", "29 D 2pb"],
    "10-D-2": ["Call Type: 10D2", "ProQA code: 10-D-2", "CallType:10d2", "Final code(s): 10D02"],
    "12-B": ["Determinant: 12B", "MPDS: 12-B"],
    "9-E-1": ["9E1", "9 echo 1"],
    "31-D": ["31D", "31-D-", "31 Delta"],
    "17": ["17", "17-"],
    "101-B-1": ["101B01"],
}
NOT_CODES = [
    *("", " ", "LIFTASST", "NOEMD", "C13F", "ECHO", "HAZ2", "23EI1", "26001", "90", "9.00E+01"),
    *("17F1", "17BG", "17B123", "17B1ABC", "17B1 6D2", "17-1", "B1", "12:30", "-17B1"),
    *("0A1", "50A1", "84A1", "100A1", "137A1", "\u0661\u0667B1", "17B1\u017f"),
    *("9-E-1 NO", "31D02 UN", "31D02 - un.", "6D2\u00a0OK", "12 E 5th", "9 A 1st"),
    *("Apt: 12B", "Room: 4A", "Room 4A", "Unit: 4A1", "Gate code: 12B1", "Level: 4A", "Code: 3"),
    *("09E01-ARREST", "M31D3", "29D2N2"),
]
codes = st.builds(
    Code,
    st.integers(1, 136),
    st.sampled_from(LEVELS),
    st.integers(0, 99),
    st.text("ABCDEOXYZ", max_size=2),
    st.just(""),
)


@pytest.mark.parametrize(("code", "spellings"), SPELLINGS.items())
def test_every_spelling_is_read(code, spellings):
    assert {text: str(load_deck().read(text)) for text in spellings} == dict.fromkeys(
        spellings, code
    )


@pytest.mark.parametrize("text", NOT_CODES)
def test_other_text_is_never_a_code(text):
    assert load_deck().read(text) is None


def test_text_past_the_limit_is_not_read():
    assert read_code("17B1".ljust(LONGEST_CODE)) == Code(17, "B", 1)
    assert read_code("17B1".ljust(LONGEST_CODE + 1)) is None


def test_omega_is_a_letter_for_programs_and_a_symbol_on_screen():
    code = Code(26, "O", 9, "PB")
    assert (str(code), code.shown, code.spoken) == ("26-O-9PB", "26-Ω-9PB", "26 Omega 9 P B")


@pytest.mark.parametrize(
    ("earlier", "later", "same_call"),
    [
        ("17", "17B", True),
        ("17B", "17B1G", True),
        ("17B1", "17B1G", True),
        ("17B1", "17B2", False),
        ("17B1", "17A1", False),
        ("17B1", "18B1", False),
        ("17B1G", "17B1", False),
    ],
)
def test_a_code_refines_only_what_it_adds_to(earlier, later, same_call):
    assert read_code(later).refines(read_code(earlier)) is same_call


@given(codes)
def test_whatever_the_console_writes_it_reads_back(code):
    padded = f"{code.card:02}{code.level}{code.number:02}{code.suffix}".lower()
    spoken = code._replace(suffix="")
    assert read_code(str(code)) == read_code(code.shown) == read_code(padded) == code
    assert read_code(spoken.spoken) == spoken


@given(st.text() | st.text("0123456789ABCDEOGΩ -.:", max_size=9))
def test_the_reader_never_raises_and_is_stable(text):
    code = read_code(text)
    assert code is None or read_code(str(code)) == code
