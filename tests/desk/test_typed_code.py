"""Keys typed after a pause, with the last call's code still in the box."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from console.core.codes import LEVELS, Code
from console.core.lookup import Lookup
from console.desk.typed_code import TypedCode
from tests.books import book
from tests.seat import Clock


class Typist:
    """Types a key every 0.2 seconds. A bar is a pause of 3 seconds, and `<` is Backspace."""

    def __init__(self):
        self.clock, self.book = Clock(), book("generic")
        self.typed = TypedCode(self.clock)

    def type(self, keys):
        for key in keys:
            self.clock.advance(seconds=3 if key == "|" else 0.2)
            if key != "|":
                text = self.typed.text
                self.typed.edit(text[:-1] if key == "<" else text + key, self.book)
        return self

    @property
    def answered(self):
        return Lookup(self.typed.text, self.book, "standard", {}, self.typed.readings).code


@pytest.mark.parametrize(
    ("keys", "text", "readings"),
    [
        ("17a1|9e1", "9e1", ()),
        ("17a1|10", "10", ()),
        ("17b1g|6", "6", ()),
        ("17b|06d2", "06d2", ()),
        ("17|6d2", "6d2", ()),
        ("17-A-1| 9 echo 1", "9 echo 1", ()),
        ("chest|9e", "9e", ()),
        ("17a1|chest", "chest", ()),
        ("17a1|6|d|2", "6d2", ()),
        ("17a1|6d2|9e1", "9e1", ()),
        ("17|bra", "17bra", ()),
        ("17|brady", "brady", ()),
        # Either
        ("26a1|9", "26a19", ("9", "26a19")),
        ("26a1|9e", "26a19e", ("9e", "26a19e")),
        ("17b|10d", "17b10d", ("10d", "17b10d")),
        ("26a1|8<9e", "26a19e", ("9e", "26a19e")),
        ("17a1|od", "17a1od", ("od", "17a1od")),
        ("1|||7d1", "17d1", ("7d1", "17d1")),
        ("6|9e1", "69e1", ("9e1", "69e1")),
        # The same call, typed slowly or put right
        ("17b1|g", "17b1g", ()),
        ("17b|1", "17b1", ()),
        ("26a|11", "26a11", ()),
        ("26a1|0", "26a10", ()),
        ("1|7|b|1|g", "17b1g", ()),
        ("29d2|pb", "29d2pb", ()),
        ("28c1|1x", "28c11x", ()),
        ("10| d|elta| 4", "10 delta 4", ()),
        ("26a12|<3", "26a13", ()),
        ("26a1|9<", "26a1", ()),
        ("Determinant: |6d2", "Determinant: 6d2", ()),
        ("covid |19", "covid 19", ()),
        ("9e1| no pulse", "9e1 no pulse", ()),
        ("26a19e", "26a19e", ()),
    ],
)
def test_keys_after_a_pause(keys, text, readings):
    typed = Typist().type(keys).typed
    assert (typed.text, typed.readings) == (text, readings)


def test_a_clock_that_was_set_back_is_a_pause():
    typist = Typist().type("26a1")
    typist.clock.advance(hours=-1)
    assert typist.type("9e1").typed.text == "9e1"


@st.composite
def spelled_codes(draw):
    """A code with at least its card and level, as its keys up to the level and its other keys."""
    card, level = draw(st.integers(1, 38)), draw(st.sampled_from(LEVELS))
    number = draw(st.none() | st.integers(0, 30))
    suffix = "" if number is None else draw(st.sampled_from(["", "", "G", "E", "O", "PB"]))
    gap, width = draw(st.sampled_from(["", "", "-", " "])), draw(st.sampled_from([1, 1, 2]))
    rest = "" if number is None else f"{gap}{number:0{width}}{suffix}"
    return Code(card, level, number, suffix), f"{card:0{width}}{gap}{level}", rest


@settings(max_examples=600)
@given(spelled_codes(), spelled_codes())
def test_no_answer_stands_for_a_code_that_is_neither(first, second):
    code, card_and_level, rest = second
    typist = Typist().type(f"{first[1]}{first[2]}|{card_and_level}")
    for key in ["", *rest]:
        answered = typist.type(key).answered
        assert answered is None or answered[:2] == code[:2]
    if code.number is None and typist.typed.readings:
        assert typist.book.read(typist.typed.readings[0]) == code
    else:
        assert typist.answered == code
