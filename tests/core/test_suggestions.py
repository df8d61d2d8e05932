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
