from datetime import date

import pytest

from console.policy.check import check_bundle
from tests.books import MANIFEST, POLICIES, SHELF, write_bundle

TODAY = date(2026, 7, 1)
EXAMPLES = """\
[[examples]]
code = "17-A-3"
status = "refer"
refer = "fire"
[[examples]]
code = "5-A-1"
status = "refer"
[[examples]]
code = "5-A-1"
facts = { nite = "yes" }
status = "dispatch"
"""


@pytest.mark.parametrize("name", [*POLICIES, "crisis"])
def test_a_shipped_bundle_passes_its_worked_examples(name):
    report = check_bundle(SHELF, name, TODAY)
    assert (report.bundle.id, report.errors) == (name, [])
    assert report.examples > 0
    assert bool(report.warnings) == (name == "monterey")


def test_a_failing_example_is_named_by_its_line(tmp_path):
    folder = write_bundle(tmp_path, manifest=MANIFEST + EXAMPLES)
    wrong, unknown = check_bundle(SHELF, str(folder), TODAY).errors
    assert [each.line - MANIFEST.count("\n") for each in (wrong, unknown)] == [5, 8]
    assert "should give refer, and gives dispatch ambulance/bls/no/required" in wrong.cause
    assert "no fact is called 'nite'" in unknown.cause
