"""Decides whether text that was copied in another program is surely a medical code."""

import re

from console.core.codes import LONGEST_CODE, Code, plain_code
from console.core.deck import Deck
from console.core.suggest import suggest

# Stricter than typing, where the dispatcher means a code: `4/A/1` and `1.e5` are something else.
_FORM = re.compile(r"(?:(?P<label>[^:]+):\s*)?\d{1,2}[- ]*(?P<level>[a-z]+)[- a-z\d]*\.?", re.I)
_GLUED = re.compile(r"\d-?[EDCBAO]-?\d", re.I)
_ORDINALS = ("ST", "ND", "RD", "TH")  # 12E5TH is an address


def read_copied_code(text: str, deck: Deck) -> Code | None:
    """Return the code if the text is one and nothing else. A false answer is worse than none."""
    if len(text) > LONGEST_CODE:
        return None
    lines = plain_code(text).strip().splitlines()
    form = _FORM.fullmatch(lines[0]) if len(lines) == 1 else None
    code = deck.read(form[0]) if form else None
    if not (form and code and code.level and deck.is_medical(code.card)):
        return None
    # With no number, `12B` is as likely an apartment, unless a label or the word Bravo says not.
    if code.number is None and not (form["label"] or len(form["level"]) > 1):
        return None
    return None if code.suffix in _ORDINALS else code


def code_among_words(text: str, deck: Deck) -> Code | None:
    """Return the one whole code in text such as `09E01-ARREST`, which is only ever offered."""
    found = [code for code, _ in suggest(text, deck) if code.number is not None]
    # Figures alone, such as a house number, may look like a spreadsheet's damage to a code.
    return found[0] if len(found) == 1 and _GLUED.search(text) else None
