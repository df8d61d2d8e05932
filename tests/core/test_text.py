import pytest

from console.core.errors import ConsoleError
from console.core.facts import check_fact, read_facts
from console.core.modes import read_mode
from console.core.text import decode, is_legacy, one_line
from tests.books import book


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
def test_text_is_decoded_however_it_was_saved(encoding):
    assert decode("Café – 17".encode(encoding)) == "Café – 17"


def test_one_line_leaves_nothing_that_could_move_a_cursor():
    assert one_line(" a\r\nb\x1b[2J\u202e c\u00a0\u200bd ") == "a b [2J c d"


def test_modes_are_read_loosely_and_never_guessed():
    texts = ["STANDARD", " Level 2 ", "3", "0", "4", ""]
    assert [read_mode(text) for text in texts] == ["standard", "2", "3", None, None, None]


def test_facts_ignore_case_spaces_and_repeats():
    assert read_facts([" Area = Rural ", "area=rural"]) == {"area": "rural"}


@pytest.mark.parametrize(
    ("texts", "cause"),
    [(["area"], "FACT=VALUE"), (["=x"], "FACT=VALUE"), (["a=x", "a=y"], "both x and y")],
)
def test_an_unclear_fact_is_refused(texts, cause):
    with pytest.raises(ConsoleError, match=cause):
        read_facts(texts)


def test_an_unknown_fact_is_refused_where_none_is_declared():
    with pytest.raises(ConsoleError, match="declared facts are: none"):
        check_fact("area", "rural", {})


def test_a_damaged_byte_does_not_turn_utf8_into_a_code_page():
    assert decode("26-Ω-1 ".encode() + b"\xe9", "replace") == "26-Ω-1 \ufffd"


def test_a_value_that_a_fact_does_not_allow_is_refused():
    with pytest.raises(ConsoleError, match="area cannot be 'town'; use urban or rural"):
        check_fact("area", "town", book("monterey").facts)


def test_a_facts_scope_says_who_sets_it():
    facts = book("monterey").facts
    scopes = [
        (facts[name].for_station, facts[name].for_call) for name in ("area", "card36", "arrest")
    ]
    assert scopes == [(True, True), (True, False), (False, True)]


def test_only_unmarked_text_can_be_in_a_code_page():
    found = {name: is_legacy("Café".encode(name)) for name in ("cp1252", "utf-8", "utf-16")}
    assert found == {"cp1252": True, "utf-8": False, "utf-16": False}
