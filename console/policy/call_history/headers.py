"""Recognizing the headers of a call history's columns."""

import re

from console.policy.call_history.dates import period_kind
from console.sheets.choices import header_words

_SURELY_CODE = re.compile(
    r"determinant|\b(?:a?mpds|emd|pro ?qa)|(?:call|incident|event|dispatch) ?(?:type|code)"
    r"|nature|problem|complaint"
)
_CODE = re.compile(r"code|type|protocol|\bdet\b")
# Values such as 4A, 2E1 and 12B4 are common under these, and are not codes.
_PLACE_OR_UNIT = re.compile(
    r"\b(?:apt|apartment|suite|ste|room|rm|flat|floor|bed|lot|space|bldg|building|house|address"
    r"|addr|location|street|grid|map|square|page|box|zone|beat|district|sector|area|zip|postal"
    r"|station|unit|apparatus|vehicle|resource|call ?sign|radio|crew|badge|officer|shift)"
    r"(?:s|no|num|number|id|ref|code)?\b"
)
_UNIT = re.compile(r"unit|apparatus|vehicle|resource|call ?sign|radio")
_NUMBER = r"(?:number|num|nbr|no|nr|id|key|ref|reference|g?u?uid)"
_OWNER = r"(?:(?!total|count|sum)\w+ )?"  # "Fire incident number", but not "Total call number"
_INCIDENT = (
    re.compile(rf"{_OWNER}(?:master ?)?(?:incident|inci?) ?{_NUMBER}|(?:master )?incident|inc"),
    re.compile(rf"{_OWNER}(?:event|call|cad|cfs|case|eid) ?{_NUMBER}|event|cad|cfs|case|eid"),
    re.compile(rf"{_OWNER}(?:run|report|dispatch|response|sequence) ?{_NUMBER}|run"),
    re.compile(rf"{_OWNER}(?:alarm|job|ticket) ?{_NUMBER}|job"),
)
_COUNTED = r"(?:calls?|incidents?|events?|cases?|records?|runs?|responses?|dispatches|occurrences)"
_HOW_MANY = r"(?:grand total|totals?|count|cnt|sum|frequency|freq|volume|quantity|qty|tally|n)"
_COUNT = re.compile(
    rf"(?:(?:{_HOW_MANY}|number|num|no|annual|monthly|yearly|ems|medical|distinct) ?(?:of )?)*"
    rf"{_COUNTED}(?: ?{_HOW_MANY})*(?: received)?|{_HOW_MANY}(?: {_HOW_MANY})?"
    rf"|(?:distinct )?count(?: of)? .*(?:{_COUNTED}|type|code|determinant|problem|nature|id).*"
    rf"|sum of (?:{_COUNTED}|{_HOW_MANY}).*"
)
_OTHER_NUMBER = re.compile(
    r"\b(?:year|yr|fy|month|week|day|date|hour|time|minutes?|mins?|seconds?|secs?|age|priority"
    r"|level|card|rank|row|percent|pct|share|average|avg|mean|median|rate|change|diff|phone"
    r"|callback|lat|latitude|lon|long|longitude|patients?|transports?|quarter|battalion)\b"
)
# In a list that gives each code once, these may head counts: "Calls per year", "Station 2".
_PERHAPS_COUNT = re.compile(
    rf"(?:{_COUNTED}|patients|transports)(?: (?:per|a|by|in|this|last) .*)?"
    r"|(?:station|zone|district|area|battalion|sector|shift) (?:\d+|[a-z])|day|night"
)
_PERIOD = re.compile(r"(?:\w+ )?(?:year|yr|fy|month|quarter|week|period)")


def names_code(header: str) -> bool:
    words = header_words(header)
    return bool(_SURELY_CODE.search(words) or _CODE.search(words)) and not names_place(header)


def names_place(header: str) -> bool:
    """Return whether the header names a place or a unit, whose values may look like codes."""
    words = header_words(header)
    return bool(_PLACE_OR_UNIT.search(words)) and not _SURELY_CODE.search(words)


def names_unit(header: str) -> bool:
    return bool(_UNIT.search(header_words(header)))


def incident_rank(header: str) -> int:
    """Return 1 for the surest name of an incident number, more for others, and 0 for none."""
    words = header_words(header)
    if names_place(header):
        return 0
    return next((rank for rank, name in enumerate(_INCIDENT, 1) if name.fullmatch(words)), 0)


def names_count(header: str) -> bool:
    words = header_words(header)
    return bool(_COUNT.fullmatch(words)) and not _OTHER_NUMBER.search(words)


def names_period_count(header: str) -> bool:
    """Return whether the header is one of a series such as `Jan`, `Feb` or `Calls 2024`."""
    words = re.sub(r"\b(?:fy|year|month|week|quarter)\b", "", header_words(header))
    return bool(period_kind(header)) and not _OTHER_NUMBER.search(words)


def names_other_number(header: str) -> bool:
    """Return whether numbers under this header are plainly neither counts nor incident numbers."""
    return bool(_OTHER_NUMBER.search(header_words(header))) or names_place(header)


def may_name_count(header: str) -> bool:
    return bool(_PERHAPS_COUNT.fullmatch(header_words(header)))


def names_period(header: str) -> bool:
    return bool(_PERIOD.fullmatch(header_words(header)))


def score_header(cells: list[str]) -> int:
    """Count the different cells that could head a column of a call history."""
    tests = (names_code, incident_rank, names_count, names_period_count, names_period)
    known = {c for c in cells if c and len(c) <= 40 and any(test(c) for test in tests)}
    # A row of data can mention a year or a month too, so periods count only beside a header.
    return len(known) if not all(map(period_kind, known)) or len(known) > 2 else 0
