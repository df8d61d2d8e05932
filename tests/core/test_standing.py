from dataclasses import replace
from datetime import date

import pytest

from console.core import standing
from console.core.bundle import Approval
from console.core.errors import ConsoleError
from tests.books import book

TRUSTED = Approval("trusted", "AB", date(2027, 1, 4))


@pytest.mark.parametrize(
    ("changes", "approved", "words"),
    [
        ({}, False, "reference copy, not yet approved by your medical director"),
        ({"approval": Approval("void")}, False, "APPROVAL VOID"),
        ({"approval": Approval("untrusted")}, False, "a key that this desk does not trust"),
        ({"approval": TRUSTED}, True, "approved by AB on 2027-01-04"),
        ({"approval": TRUSTED, "amendments": 1}, True, "with 1 local amendment"),
        ({"approval": TRUSTED, "amendments": 2, "amended_here": True}, False, "without approval"),
    ],
)
def test_only_a_trusted_signature_on_unchanged_rules_approves(changes, approved, words):
    bundle = replace(book("generic").policy, **changes)
    assert bundle.approved == approved
    assert words in standing.approval(bundle)


def test_a_day_is_read_only_with_its_year_first():
    assert standing.read_day(" 2027-03-04 ") == date(2027, 3, 4)
    with pytest.raises(ConsoleError, match="2027-01-31"):
        standing.read_day("03/04/2027")
