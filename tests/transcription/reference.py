"""A second reading of the shipped policies, for checking the engine.

The tables beside this file are model-transcribed from the agencies' documents, without sight of
the bundles or the engine. Share nothing with either, or one mistake could pass on both sides.

In the tables, a blank number, suffix or fact means any, and blank lights mean "not sent".
"""

import csv
import itertools
from pathlib import Path

NOT_COVERED = ("not_covered", None, None, ())
ASK = ("ask", None, None, ())

DEFAULT_FACTS = {"kaiser": "no", "level1_scope": "flu_cards"}
ASKED_FACTS = {
    "accredited": ("yes", "no"),
    "area": ("urban", "rural"),
    "arrest": ("yes", "no"),
    "trauma": ("yes", "no"),
}

MEDICAL_CARDS = range(1, 50)
FLU_CARDS = (6, 10, 18, 26, 36)
POSSIBLE_ARREST_CARDS = (2, 6, 11, 15, 31)


def _read(name):
    with Path(__file__).with_name(name).open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def _by_card_and_level(rows):
    groups = {}
    for row in rows:
        groups.setdefault((int(row["card"]), row["level"]), []).append(row)
    return groups


BY_CARD = {
    "contra-costa": _by_card_and_level(_read("contra_costa.csv")),
    "san-joaquin": _by_card_and_level(_read("san_joaquin.csv")),
    "icema": _by_card_and_level(_read("icema.csv")),
}
MONTEREY = _read("monterey.csv")
ALTERNATIVE = _read("alternative_protocols.csv")


def expected(policy, facts, mode, card, level, number, suffix):
    """Return (status, refer, plan, units), each unit written role/care/lights/need."""
    if card not in MEDICAL_CARDS:
        return NOT_COVERED
    answers = set()
    for all_facts in _fact_completions(facts):
        rows = _rows(policy, all_facts, card, level)
        for full_number, full_suffix in _code_completions(rows, number, suffix):
            row = _most_specific(rows, full_number, full_suffix)
            standard = _standard(policy, all_facts, level, row)
            answers.add(_in_mode(standard, all_facts, mode, card, level))
    return answers.pop() if len(answers) == 1 else ASK


def icema_description(card, level, number):
    """Return the description that ICEMA prints for a determinant, or None."""
    for row in BY_CARD["icema"].get((card, level), []):
        if _number(row) == number:
            return row["description"]
    return None


def _fact_completions(facts):
    # A fact that has no bearing on the call gives one answer for every value, so is never asked.
    missing = [name for name in ASKED_FACTS if name not in facts]
    for values in itertools.product(*(ASKED_FACTS[name] for name in missing)):
        yield DEFAULT_FACTS | facts | dict(zip(missing, values, strict=True))


def _rows(policy, facts, card, level):
    if policy == "generic":
        return [_alternative_cell(level, "standard", facts)]
    if policy == "monterey":
        return [r for r in MONTEREY if r["level"] == level and r["area"] in ("", facts["area"])]
    rows = BY_CARD[policy].get((card, level), [])
    if policy == "contra-costa":
        return [row for row in rows if row["accredited"] == facts["accredited"]]
    return rows


def _number(row):
    return int(row["number"]) if row.get("number") else None


def _suffix(row):
    return row.get("suffix", "")


def _code_completions(rows, number, suffix):
    """Yield each listed way to finish the code, or the code itself when none is listed."""
    numbers = {_number(row) for row in rows} if number is None and rows else {number}
    for candidate in numbers:
        listed = {_suffix(row) for row in rows if _number(row) == candidate}
        # A number with a row of its own is complete without a suffix.
        if suffix or not listed or "" in listed:
            yield candidate, suffix
        else:
            for letters in listed:
                yield candidate, letters


def _most_specific(rows, number, suffix):
    for wanted in ((number, suffix), (number, ""), (None, "")):
        for row in rows:
            if (_number(row), _suffix(row)) == wanted:
                return row
    return None


def _answer(units, refer=None, plan=None):
    if not units and not refer:
        return NOT_COVERED
    return ("dispatch" if units else "refer", refer or None, plan, tuple(sorted(units)))


def _standard(policy, facts, level, row):
    if row is None:
        return NOT_COVERED
    if policy == "generic":
        return _cell_answer(row, {})
    if policy == "monterey":
        return _answer(row["units"].split(), row["refer"])
    if policy == "icema":
        if not row["plan"]:
            return _answer([], row["refer"])
        care = {"ALS/1st": "als", "BLS/1st": "bls"}[row["plan"]]
        units = [f"ambulance/{care}/not_stated/required", "first_responder/-/not_stated/required"]
        return _answer(units, plan=row["plan"])

    # Contra Costa and San Joaquin both give an ALS ambulance and a first responder a mode each.
    units = []
    if row["ambulance_lights"]:
        units.append(f"ambulance/als/{row['ambulance_lights']}/required")
    if row["first_responder_lights"]:
        kaiser = policy == "san-joaquin" and facts["kaiser"] == "yes" and level in "DCBA"
        need = "on_request" if kaiser else "required"
        units.append(f"first_responder/-/{row['first_responder_lights']}/{need}")
    return _answer(units, row.get("refer"))


def _in_mode(standard, facts, mode, card, level):
    status, _, _, units = standard
    if mode == "standard":
        return standard
    if mode == "1" and facts["level1_scope"] == "flu_cards" and card not in FLU_CARDS:
        return standard
    # A crisis does not start sending units to a call that the county hands off.
    if status == "refer":
        return standard

    # The Echo row sends less than the Delta row, so a living patient must not get it.
    arrest = card == 9 or (card in POSSIBLE_ARREST_CARDS and facts["arrest"] == "yes")
    if level == "E" and not arrest:
        level = "D"

    county_lights = {}
    for unit in units:
        role, _, lights, need = unit.split("/")
        # A backup unit's slow mode must not pass to the only responder.
        if need != "optional":
            county_lights[role] = lights
    return _cell_answer(_alternative_cell(level, mode, facts), county_lights)


def _alternative_cell(level, mode, facts):
    (cell,) = (
        row
        for row in ALTERNATIVE
        if row["level"] == level and row["mode"] == mode and row["trauma"] in ("", facts["trauma"])
    )
    return cell


def _cell_answer(cell, county_lights):
    units = []
    for unit in cell["units"].split():
        role, care, need = unit.split("/")
        units.append(f"{role}/{care}/{county_lights.get(role, 'not_stated')}/{need}")
    return _answer(units, cell["refer"])
