import pytest

from console.core.errors import ConsoleError
from console.core.patterns import pattern_text, read_patterns
from console.policy.cards import load_deck


def named(text):
    return " ".join(map(pattern_text, read_patterns(text, load_deck())))


@pytest.mark.parametrize(
    ("text", "codes"),
    [
        ("17-b-01g; 17-B-1-H,9-E", "17-B-1G 17-B-1H 9-E"),
        ("26-Ω-2..4", "26-O-2 26-O-3 26-O-4"),
        ("1..3-D", "1-D 2-D 3-D"),
        ("*-E", "*-E"),
        ("6-*", "6-E 6-D 6-C 6-B 6-A 6-O"),
        ("31-C-0", "31-C-0"),
    ],
)
def test_a_pattern_names_its_codes(text, codes):
    assert named(text) == codes


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (" ", "no code"),
        ("90", "not a code"),
        ("26-A-2-8", "not a code"),
        ("*-A-1", "needs a card and a level"),
        ("6-*-1", "needs a card and a level"),
        ("48..52-A", "50 is not a medical card"),
        ("26-A-8..2", "runs backward"),
        ("1-A " * 101, "more than 100"),
    ],
)
def test_a_bad_pattern_is_refused_with_its_cause(text, cause):
    with pytest.raises(ConsoleError, match=cause):
        named(text)
