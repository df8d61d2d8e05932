"""Reading a column that says whether each row is in force."""

import re
from typing import Literal

from console.policy.unread_columns import MARKS

Status = Literal["live", "retired", "unknown"]

_LIVE = re.compile(r"active|current|live|enabled|in (?:use|effect|force)")
_LIVE_UNDER_STATUS = re.compile(
    r"approved|final|ok|valid|new|added|changed|revised|updated|unchanged|no change|reviewed"
)
_RETIRED = re.compile(
    r"(?:retired|inactive|obsolete|discontinued|deleted|removed|disabled|expired|superseded"
    r"|rescinded|archived|deprecated|unused|not (?:active|used|in use)|no longer (?:used|in use))"
    r"(?:\W+(?:in|on|since|as of))?[\W\d]*"
)
_YES = re.compile(r"y(?:es)?|true|1")
_NO = re.compile(r"no?|false|0")
_NEGATIVE_HEADER = re.compile(r"(?i)inactive|retired|disabled|deleted|obsolete")


def says_status(cell: str) -> bool:
    """Return whether a cell is a status, whatever header it is under."""
    return bool(_LIVE.fullmatch(cell.lower()) or _RETIRED.fullmatch(cell.lower()))


def read_status(cell: str, header: str, *, ticked: bool) -> Status:
    """Return a row's status. `ticked` says that the column marks rows and leaves the rest empty."""
    plain = cell.lower()
    negative = bool(_NEGATIVE_HEADER.search(header))
    if not cell:
        return "unknown" if ticked and not negative else "live"
    if _RETIRED.fullmatch(plain):
        return "retired"
    if _LIVE.fullmatch(plain) or _LIVE_UNDER_STATUS.fullmatch(plain):
        return "live"
    if is_tick(cell) and not (cell in MARKS and "status" in header.lower()):
        return "retired" if negative else "live"
    if _NO.fullmatch(plain):
        return "live" if negative else "retired"
    return "unknown"


def is_tick(cell: str) -> bool:
    return cell in MARKS or bool(_YES.fullmatch(cell.lower()))
