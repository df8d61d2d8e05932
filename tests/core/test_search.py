from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from console.core.as_json import lookup_json
from console.core.deck import Card, Deck
from console.core.lookup import Lookup
from console.core.search import find_cards, is_complaint, prepare_search
from console.core.vocabulary import FIRST, NO_CARD, Phrases, plain_phrase
from console.policy.cards import load_deck, load_vocabulary
from tests.books import book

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
    assert len(found) == len(set(found)) <= 5


@pytest.mark.parametrize(
    ("text", "card"),
    [
        *[("cant breathe", 6), ("he can\u2019t breathe", 6), ("baby coming", 24), ("agonal", 9)],
        *[("turning blue", 6), ("altered", 26), ("car vs ped", 29), ("broken leg", 30)],
        *[("her ankle is twisted", 30), ("drunk", 23), ("wont wake up", 31), ("isnt breathing", 9)],
        *[("DIFF BRTH", 6), ("ABDPAIN", 1), ("UNCON/FAINT", 31), ("MVA W/INJ", 29), ("SZ", 12)],
        *[("AMS", 26), ("5150", 25), ("10-50", 29), ("911 HANGUP", 32), ("EMS-FALL", 17)],
        *[
            ("MED ALS PRI 1 SICK", 26),
            ("ALLERGREAC", 2),
            ("RESPDISTR", 6),
            ("NOTBREATHING", 9),
            ("LTNG", 15),
        ],
        *[("DIABTC", 13), ("SHLDR INJ", 30), ("c/o n/v", 26), ("O.D.", 23), ("2 car crash", 29)],
        *[("80 yo fell", 17), ("water br", 24), ("siezu", 12), ("bemorrhage", 21)],
        *[
            ("stroak", 28),
            ("hipoglicemia", 13),
            ("burning when peeing", 26),
            ("medical aid", 26),
            ("pain", 1),
        ],
        ("Unconscious/Fainting/Near-Fainting", 31),
    ],
)
def test_callers_words_and_cad_call_types_find_their_card(text, card):
    assert Lookup(text, book("icema"), "standard", {}).cards[0].card == card


@pytest.mark.parametrize(
    ("text", "found"),
    [
        ("water broke", [24]),
        ("heat stroke", [20]),
        ("low blood sugar", [13]),
        ("not breathing", [9]),
        ("not conscious or breathing", [9, 31]),
        ("no, breathing", [6]),
        ("no chest pain", []),
        ("no trouble breathing", []),
        ("chest pain, no sob", [10]),
        ("fell, awake and breathing", [17]),
        ("EMS MEDICAL FALL", [17]),
    ],
)
def test_denied_words_and_parts_of_a_phrase_offer_no_card(text, found):
    assert cards(text) == found


@pytest.mark.parametrize(
    "text",
    ["asdf", "qwerty", "lorem ipsum", "what time is it", "123 main st", "z" * 500, "fgh", "uiop"],
)
def test_nonsense_offers_no_card(text):
    assert cards(text) == []


def test_a_misspelling_is_allowed_for_only_when_asked():
    assert find_cards("unconshious", DECK, DECK.everyday, typos=False) == []
    assert cards("unconshious") == [31]


@pytest.mark.parametrize(
    "text", ["1", "17", "17b", "17 br", "17B1 fall", "9e", "26001", "9.00E+01"]
)
def test_text_that_starts_as_a_code_never_loads_the_vocabulary(text):
    deck = replace(DECK, vocabulary=lambda: pytest.fail("The vocabulary was loaded."))
    assert find_cards(text, deck, deck.everyday) == []


def test_preparing_loads_the_vocabulary_once():
    loads = []
    deck = replace(DECK, vocabulary=lambda: loads.append(1) or load_vocabulary())
    prepare_search(deck)
    assert loads == [1]
    assert (find_cards("agonal", deck, [9]), loads) == ([(9, "agonal")], [1])


def test_a_deck_with_no_vocabulary_is_searched_by_its_own_words():
    deck = Deck({1: "medical"}, {1: Card(1, "Falls", ("slip",))}, (1,))
    assert find_cards("she slipped", deck, [1]) == [(1, "slipped")]


def test_a_ten_code_keeps_its_suggestion_and_a_code_has_no_cards():
    radio, code = (Lookup(text, book("icema"), "standard", {}) for text in ("10-50", "17B1"))
    assert [str(each.code) for each in radio.suggestions] == ["1-O-50"]
    assert [lookup_json(each)["cards"] for each in (radio, code)] == [
        [{"card": 29, "name": "Traffic"}],
        [],
    ]


def test_descriptions_find_a_card_unless_many_cards_share_them():
    described = [(22, "Stuck in a zorb (> 2 hours)"), *((n, "Quixotic") for n in (1, 2, 3))]
    deck = replace(DECK, descriptions=lambda: [*described, (22, "Grain hopper"), (5, "Fainting")])
    assert find_cards("hopper", deck, deck.everyday) == [(22, "hopper")]
    assert find_cards("quixotic", deck, deck.everyday) == []
    assert find_cards("fainting", deck, deck.everyday) == [(31, "fainting")]


def test_the_policy_in_force_gives_its_descriptions():
    found = {n: Lookup("terrain", book(n), "standard", {}).cards for n in ("icema", "generic")}
    assert found == {"icema": [(22, "terrain")], "generic": []}


def test_a_centers_word_counts_even_if_it_is_filler():
    deck = replace(DECK, center_words=(Phrases(32, FIRST, ("echo", "signal 44", "the other")),))
    assert [find_cards(text, deck, [32]) for text in ("als echo", "signal 44 pri 2")] == [
        [(32, "echo")],
        [(32, "signal 44")],
    ]


def test_the_vocabulary_makes_no_local_call_type_a_complaint():
    texts = ["STANDBY", "LIFTASST", "WIRES", "ODOR", "welfare check", "crisis", "send", "agonal"]
    assert [text for text in texts if is_complaint(text, DECK)] == []


def test_the_vocabulary_covers_every_card_in_use():
    covered = {each.card for each in load_vocabulary().phrases} - {NO_CARD}
    assert covered == {*range(1, 39), 41, 45, 46, 47}
    assert (cards("psych transfer", [25, 47])[0], DECK.name(47)) == (47, "Mental health transfer")


def test_the_vocabulary_is_written_as_the_search_reads_it():
    vocabulary = load_vocabulary()
    texts = [text for each in vocabulary.phrases for text in each.texts]
    words = {word for text in texts for word in text.split()}
    words |= {*vocabulary.spellings, *(w for group in vocabulary.groups.values() for w in group)}
    groups = {word for word in words if word.startswith("@")}
    assert all(texts)
    assert groups == {f"@{name}" for name in vocabulary.groups}
    assert {word for word in words - groups if plain_phrase(word) != word} == set()
    # Filler would drop out of its phrase, and leave one that means something else.
    assert words & vocabulary.filler == set()
