"""Judging whether a column that is not read could change what a plan sends."""

import re
from collections.abc import Collection, Sequence
from typing import Final, Literal, NamedTuple

from console.core.search import is_complaint
from console.policy.cards import load_deck

MARKS: Final = frozenset("xX✓✔√•☑")

_LONGEST_CELL = 300
_LONGEST_QUOTE = 60
_UNIT = (
    r"(?:[abi]ls|amb(?:ulance)?|(?:para)?medic|engine|eng|pumper|truck|ladder|tower|quint|squad"
    r"|rescue|tender|tanker|brush|boat|battalion|bc|chief|supervisor|law|police|pd|sheriff"
    r"|helicopter|helo|medevac|qrv|fly ?car|m?fr|em[rt]|aed|responder|unit|apparatus|nurse)s?"
)
_TRAVEL = (
    r"(?:code ?[123]|c-?[123]|hot|cold|lights?|sirens?|r?l ?[&/] ?s|(?:non-? ?)?emergen(?:t|cy))"
)
_JOINING = (
    r"(?:\d+(?:st|nd|rd|th)?|x|and|or|with|plus|only|no|non|not|add|send|sent|also|an?|one|two"
    r"|first|second|third|other|extra|additional|back ?up|closest|nearest|fire|ems|air|heavy|line"
    r"|company|transport|response|mode|required|needed|enforcement|intercept)"
)
_NAMES_UNIT = re.compile(rf"\b{_UNIT}\d*\b")
_NAMES_TRAVEL = re.compile(rf"\b{_TRAVEL}\b")
_RESPONSE_WORD = re.compile(rf"\b(?:{_TRAVEL}|{_UNIT}\d*|{_JOINING})\b")
_RESPONSE_HEADER = re.compile(r"\b(?:responses?|plans?|assignments?|resources?|mode|send)\b")
_CONDITION_HEADER = re.compile(
    r"(?:\w+ )?(?:zones?|areas?|districts?|regions?|sectors?|jurisdictions?|shifts?|seasons?"
    r"|exceptions?|restrictions?)|when|(?:only|applies)(?: \w+)?|time of day|days? of (?:the )?week"
    r"|hours|days|(?:start|end) (?:time|hour)|location|applicab\w+|criteri\w+|if"
    r"|(?:patient |pt |min\w* |max\w* )?age(?: group| range)?|(?:facility|premise|location) type"
    r"|facility|(?:first due |fire )?(?:station|box)|municipality|city|town(?:ship)?|county|weather"
)
_BOOKKEEPING = re.compile(
    r"review|approv|verif|check|audit|report|stats?\b|statist|categor|bill|\bq[ai]\b|updat|chang"
    r"|revis|author|\bby\b|\bcount\b|volume|total|target|goal|tablet|alert|\btones?\b|\bpage|print"
)
_STATUS_HEADER = re.compile(
    r"\b(?:status|(?:in)?active|enabled|disabled|retired|in use|current)\W*$"
)
_EXPIRY_HEADER = re.compile(r"expir|retire|\bend(?:s| date)\b|until|(?:valid|effective) t[oh]")
_YES_OR_NO = re.compile(r"y(?:es)?|no?|true|false|optional|required|if available|n/a|-+")
_FIGURE = re.compile(r"[\W\d]+(?:min(?:ute)?s?|sec(?:ond)?s?)?\.?")
_EVERYWHERE = re.compile(r"(?:all|any|both|every|always)\b[a-z ]{0,12}|24/7|n/?a|none|\W+")
_DAY = r"(?:mon|tues?|wed(?:nes)?|thu(?:rs?)?|fri|sat(?:ur)?|sun)(?:days?)?"
_CLOCK = r"(?:\d\d?:\d\d|[012]\d(?:00|15|30|45|59)|\d\d?(?::\d\d)? ?[ap]\.?m\.?)"
_PLACE_OR_TIME = re.compile(
    r"\b(?:(?:sub)?urban|rural|wilderness|frontier|(?:city|town) limits|(?:in|out of) (?:the )?"
    r"(?:town|city|county|district)|(?:zones?|districts?|sectors?) (?:\d+|[a-z]\b)"
    r"|week(?:day|end)s?"
    r"|(?:over)?night(?:s|time)?|daytime|days? (?:shift|only)|(?:after|business|office)[- ]hours"
    rf"|holidays?|winter|summer|{_DAY} ?(?:-|–|to|through|thru|/|&|and) ?{_DAY}"
    rf"|{_CLOCK} ?(?:-|–|to|and|until) ?{_CLOCK}|(?:after|before|until) {_CLOCK})(?!\w)"
)
_BARE_CONDITION = re.compile(rf"{_DAY}|day|city|county|(?:north|south|east|west)(?:ern| ?side)?")
_RETIRED = re.compile(
    r"^\W*(?:retired|inactive|obsolete|discontinued|deleted|disabled|expired|superseded|suspended"
    r"|rescinded)\b|\b(?:no longer|not in|do not) (?:used?|active|valid|effect|appl\w+)\b"
)
_PROVISO = re.compile(r"\b(?:if|when|whenever|unless|except|during|until|otherwise|instead)\b")
_ACTION = re.compile(
    r"\b(?:add|send|dispatch|respond|upgrade|downgrade|replace|substitute|cancel|refer|omit"
    r"|stage|get)s?\b|^\W*(?:also|notify|request)\b"
)
_ONLY_IF = re.compile(
    r"\bonly (?:if|when|during|between|after|before|at|in|on)\b"
    r"|^\W*(?:if|unless|except|excluding|not (?:at|for|on|during)|only for)\b"
    r"|\b(?:does not|do not|doesn't) apply\b|\bapplies only\b"
)
# Who the patient is, or where: "over 65", "nursing homes", "north of the river".
_CIRCUMSTANCE = re.compile(
    r"\b(?:(?:over|under|older than|younger than|aged?) \d+|adults?|child(?:ren)?|infants?|peds"
    r"|pediatrics?|elderly|(?:nursing|care) homes?|facilit(?:y|ies)|schools?|jails?|prisons?"
    r"|airport|(?:free|high)ways?|interstate|(?:north|south|east|west) of)\b"
)


class ColumnWarning(NamedTuple):
    """What an unread column holds that matters, and a cell that shows it."""

    holds: Literal["responses", "conditions"]
    cell: str

    def describe(self, header: str) -> str:
        cell = self.cell if len(self.cell) <= _LONGEST_QUOTE else f"{self.cell[:_LONGEST_QUOTE]}…"
        name = f"The column “{header[:_LONGEST_QUOTE]}”" if header else "A column with no header"
        return f"{name} is not read, but seems to hold {self.holds}, such as “{cell}”."


def judge_unread_column(
    header: str, cells: Sequence[str], known_responses: Collection[str]
) -> str | None:
    """Return a warning if the column may change an answer, or None if it is harmless.

    `known_responses` holds the plans and terms that the columns which are read use.
    """
    finding = examine_column(header, cells, known_responses)
    if finding is None:
        return None
    column = "response" if finding.holds == "responses" else "when"
    return f"{finding.describe(header)} If it changes what is sent, say so in the {column} column."


def examine_column(
    header: str, cells: Sequence[str], known_responses: Collection[str]
) -> ColumnWarning | None:
    """Return what the column holds that may change an answer, for a caller with its own remedy."""
    header = _plain(header)
    values = {_plain(cell): cell for cell in dict.fromkeys(cells) if cell.strip()}
    values.pop(header, None)
    known = {_plain(name).replace(" ", "") for name in known_responses}
    if response := _find_response(header, values, known):
        return ColumnWarning("responses", values[response])
    if condition := _find_condition(header, values):
        return ColumnWarning("conditions", values[condition])
    return None


def is_response(text: str) -> bool:
    """Return whether the text is wholly about units or how they travel, as `2 engines, hot` is."""
    plain = _plain(text)
    named = _NAMES_UNIT.search(plain) or _NAMES_TRAVEL.search(plain)
    return bool(named) and not re.search(r"\w", _RESPONSE_WORD.sub("", plain))


def is_unit_name(text: str) -> bool:
    """Return whether the text names a unit and nothing else, as `Second engine` does."""
    return is_response(text) and bool(_NAMES_UNIT.search(_plain(text)))


def is_bookkeeping(header: str) -> bool:
    """Return whether a header is about reviewing, reporting or alerting, and not about sending."""
    return bool(_BOOKKEEPING.search(_plain(header)))


def names_place_or_time(text: str) -> bool:
    """Return whether the text mentions a kind of zone, some hours or some days."""
    return bool(_PLACE_OR_TIME.search(_plain(text)))


def may_limit(text: str) -> bool:
    """Return whether a remark limits when a row holds, or changes what it sends."""
    plain = _plain(text)
    if _ONLY_IF.search(plain) or _RETIRED.search(plain):
        return True
    action = _ACTION.search(plain)
    unit = _NAMES_UNIT.search(plain) or _NAMES_TRAVEL.search(plain)
    if _CIRCUMSTANCE.search(plain) and (unit or re.search(r"\b(?:only|except)\b", plain)):
        return True
    if re.search(r"^\W*stage\b", plain):
        return True
    if _PLACE_OR_TIME.search(plain):
        alone = not re.search(r"[a-z]{4}", _PLACE_OR_TIME.sub("", plain))
        if alone or action or unit or re.search(r"\b(?:only|except|not|appl\w+)\b", plain):
            return True
    return bool((action and unit) or ((action or unit) and _PROVISO.search(plain)))


def _find_response(header: str, values: Collection[str], known: Collection[str]) -> str | None:
    cells = [value for value in values if not _EVERYWHERE.fullmatch(value) or value in MARKS]
    worded = [cell for cell in cells if not (_FIGURE.fullmatch(cell) or _YES_OR_NO.fullmatch(cell))]
    responses = [cell for cell in worded if cell.replace(" ", "") in known or is_response(cell)]
    if is_bookkeeping(header):
        # A category for reports may share a name or two with the plans.
        return next((cell for cell in responses if is_response(cell)), None)
    if responses and (len(responses) * 3 >= len(worded) or any(map(is_response, responses))):
        return responses[0]
    if _STATUS_HEADER.search(header):
        return None
    if all(cell in MARKS or _YES_OR_NO.fullmatch(cell) for cell in cells) or is_response(header):
        return next((cell for cell in cells if cell not in ("n", "no", "false", "0")), None)
    if _RESPONSE_HEADER.search(header) and not re.search(r"note|comment|remark|desc|time", header):
        return next(iter(worded), None)
    return None


def _find_condition(header: str, values: Collection[str]) -> str | None:
    if limiting := next(filter(may_limit, values), None):
        return limiting
    cells = [value for value in values if not _EVERYWHERE.fullmatch(value)]
    if _STATUS_HEADER.search(header):
        live = (
            r"no?|false|0"
            if re.search(r"inactive|disabled|retired", header)
            else r"active|current|live|approved|final|in use|ok|y(?:es)?|true|x|1"
        )
        return next((cell for cell in cells if not re.fullmatch(live, cell)), None)
    if is_bookkeeping(header):
        return None
    if header in ("condition", "conditions"):
        # It may be the patient's condition, which only describes the code.
        return next((cell for cell in cells if not is_complaint(cell, load_deck())), None)
    if (
        _CONDITION_HEADER.fullmatch(header)
        or _EXPIRY_HEADER.search(header)
        or all(map(_BARE_CONDITION.fullmatch, cells))
    ):
        return next(iter(cells), None)
    if _PLACE_OR_TIME.search(header):
        return next((cell for cell in cells if not _FIGURE.fullmatch(cell)), None)
    return None


def _plain(text: str) -> str:
    return " ".join(text[:_LONGEST_CELL].casefold().replace("_", " ").split())
