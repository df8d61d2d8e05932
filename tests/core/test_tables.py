from console.core import wording
from console.core.codes import LOCAL_CARD, Code
from console.core.patterns import pattern_text
from console.core.responses import Response
from console.core.rules import Rule, Table
from tests.books import HEADER, look, write_bundle


def test_rules_conflict_only_where_both_can_apply():
    def rule(line, refer, *when):
        return Rule((Code(1, "A"),), when, Response(refer=refer), "", line=line)

    day, night = rule(1, "fire", ("night", "no")), rule(2, "police", ("night", "yes"))
    found = Table([day, night, rule(3, "fire")]).conflicts()
    assert [(each.first.line, each.second.line) for each in found] == [(2, 3)]


def test_patterns_are_written_as_they_are_read():
    patterns = (Code(LOCAL_CARD, local="MED"), Code(0, "E"), Code(17, "B", 1, "G"))
    assert list(map(pattern_text, patterns)) == ["[MED]", "*-E", "17-B-1G"]


def test_many_rows_of_one_sheet_are_cited_as_ranges(tmp_path):
    rows = "".join(f"1-A-{number},,cold,,row {number}\n" for number in (*range(1, 20), 30))
    policy = write_bundle(tmp_path / "lakeside", f"{HEADER}{rows}1-A-40,,cold,,annex\n")
    line = wording.source_line(look(policy, "1A").answer)
    assert line == "Lakeside plan, rows 1–19, 30, annex"
    assert wording.numbered("row", [4]) == "row 4"
