import pytest

from tests.books import look


@pytest.mark.parametrize(
    ("text", "meant"),
    [
        ("90", ["9-E-1"]),
        ("90.0", ["9-E-1"]),
        ("9.00E+01", ["9-E-1"]),
        ("9,00E+02", ["9-E-2"]),
        ("1.10E+02", ["11-E-1"]),
        ("3100", ["31-E-2"]),
        ("100", ["1-E-2", "10-E-1"]),
        ("26001", ["26-O-1"]),
        ("26-0-12", ["26-O-12"]),
        ("10 del", ["10-D"]),
        ("fall 17B01G at home", ["17-B-1G"]),
        ('"17B1"', ["17-B-1"]),
        ("09E01-ARREST", ["9-E-1"]),
        ("09E01_ARREST", ["9-E-1"]),
        ("9E1ARREST", ["9-E-1"]),
        ("M31D3", ["31-D-3"]),
        ("EMD-17-B-1-G", ["17-B-1G"]),
        ("E6C1 BREATHING", ["6-C-1"]),
        ("10 delta 4 chest", ["10-D-4"]),
        ("29D2N2", ["29-D-2N"]),
        ("9-E-1 NO", ["9-E-1", "9-E-1NO"]),
        ("31D02 UN", ["31-D-2", "31-D-2UN"]),
        ("9-E-1 no pulse", ["9-E-1"]),
        ("Apt: 12B", []),
        ("12 E 5th St", []),
        ("17B123", []),
        ("C13F", []),
        ("fire 52B1 at home", []),
        ("LIFTASST", []),
        ("23EI1", []),
        ("17B1 " * 60, []),
    ],
)
def test_a_damaged_code_is_suggested_and_never_answered(text, meant):
    lookup = look("generic", text)
    assert (lookup.answer.status, lookup.answer.units) == ("invalid", ())
    assert [str(each.code) for each in lookup.suggestions] == meant


@pytest.mark.parametrize(("text", "meant"), [("60", "6-E-1"), ("110", "11-E-1")])
def test_a_mangled_echo_that_reads_as_another_service_is_suggested(text, meant):
    lookup = look("generic", text)
    assert lookup.answer.status == "not_covered"
    assert [str(each.code) for each in lookup.suggestions] == [meant]


def test_a_medical_code_needs_no_suggestion():
    assert look("generic", "10").suggestions == ()
