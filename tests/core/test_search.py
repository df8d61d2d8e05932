import pytest
from hypothesis import given
from hypothesis import strategies as st

from console.core.search import find_cards, is_complaint
from console.policy.cards import load_deck

pytestmark = pytest.mark.quick

DECK = load_deck()


def cards(text, among=DECK.everyday):
    return [match.card for match in find_cards(text, DECK, among)]


@pytest.mark.parametrize(
    ("text", "card"),
    [
        ("chest", 10),
        ("CHEST  PAIN!", 10),
        ("chest pian", 10),
        ("od", 23),
        ("gsw", 27),
        ("siezure", 12),
        ("unconcious", 31),
        ("gunshot", 27),
        ("heart attack", 10),
        ("breathing", 6),
        ("pt not breathing", 9),
        ("falling", 17),
        ("burned", 7),
    ],
)
def test_the_likeliest_card_comes_first(text, card):
    assert cards(text)[0] == card


def test_every_name_and_word_finds_its_own_card_first():
    terms = {term: card.number for card in DECK.cards.values() for term in (card.name, *card.words)}
    assert {term: cards(term, DECK.cards)[0] for term in terms} == terms


@pytest.mark.parametrize("text", ["", "17B1", "?", "xq", "xyzzy"])
def test_what_is_no_complaint_finds_nothing(text):
    assert cards(text) == []


def test_only_cards_on_offer_are_found():
    assert 36 not in cards("pandemic")
    assert cards("pandemic", [36, 45]) == [36]


def test_a_match_names_the_word_unless_it_is_the_cards_name():
    assert find_cards("gsw", DECK, DECK.everyday) == [(27, "gsw")]
    assert find_cards("overdose", DECK, DECK.everyday) == [(23, "")]


def test_initials_and_names_are_not_complaints():
    texts = ["chest", "Chest pain", "syncope", "OD", "Supervisor"]
    assert [text for text in texts if is_complaint(text, DECK)] == texts[:3]


@given(st.text(max_size=80))
def test_no_card_is_offered_twice(text):
    found = cards(text)
    assert len(found) == len(set(found))
