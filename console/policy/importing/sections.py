"""Headings such as `RURAL ZONE`, which limit the rows under them."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from console.policy.importing.column_finder import has_code
from console.policy.importing.headers import is_header
from console.policy.importing.mapping import Field
from console.policy.importing.scopes import AREAS, Scope, lifted_dimension, recognize_scope
from console.policy.unread_columns import names_place_or_time
from console.sheets.cells import Row, quoted
from console.sheets.table import Block

_MOST_WORDS = 6
_PLACE_WORD = re.compile(
    r"(?i)\b(?:zones?|districts?|sectors?|shifts?|city|county|town|season|station \d+)\b"
)
_FOOTNOTE = re.compile(r"(?i)[*†‡¹²³⁴⁵]+(?![^*]*\*$)|notes?\b")


class Section(NamedTuple):
    """A heading, and the limit that applies from its row down."""

    row: int
    heading: str
    scope: Scope | None  # None: the heading seems to be a limit, and is not understood

    @property
    def fault(self) -> str:
        return (
            f"it stands under the heading {quoted(self.heading)} in row {self.row}, which is not "
            "understood; name the zone or hours in a column"
        )


def find_sections(block: Block, columns: dict[Field, int], worksheet: str = "") -> list[Section]:
    """Return a block's limiting headings in order. The worksheet's name counts as the first."""
    body = [(row.number, text) for row in block.rows if (text := _heading_text(row, columns))]
    above = [(0, worksheet)] + [(row.number, _heading_text(row, {})) for row in block.above]
    if not any("zone" in (recognize_scope(text) or ()) for _, text in body):
        # On its own, a title such as "Lakeside District" names the agency.
        above = [(number, text) for number, text in above if not _names_own_zone(text)]
    sections: list[Section] = []
    scope: Scope = {}
    for number, text in above + body:
        found, lifted = recognize_scope(text), lifted_dimension(text)
        if found or lifted:
            # A new zone also ends the hours that were given inside the last one.
            names = list(scope)
            replaced = [
                n for n, name in enumerate(names) if name == lifted or name in (found or ())
            ]
            kept = names[: min(replaced, default=len(names))]
            scope = {**{name: scope[name] for name in kept}, **(found or {})}
            sections.append(Section(number, text, scope))
        elif (number, text) not in above and may_be_limit(text) and scope:
            sections.append(Section(number, text, None))
    return sections


def may_be_limit(heading: str) -> bool:
    """Return whether a short heading speaks of a place or a time."""
    if len(heading.split()) > _MOST_WORDS or _FOOTNOTE.match(heading):
        return False
    if re.search(r"(?i)\b(?:approved|revised|updated|effective|prepared|page)\b", heading):
        return False
    return names_place_or_time(heading) or bool(_PLACE_WORD.search(heading))


def section_at(sections: Sequence[Section], row: int) -> Section | None:
    """Return the section that a row belongs to."""
    return next((section for section in reversed(sections) if section.row <= row), None)


def _names_own_zone(text: str) -> bool:
    return bool((recognize_scope(text) or {}).get("zone", frozenset()) - set(AREAS))


def _heading_text(row: Row, columns: dict[Field, int]) -> str:
    """Return a row's one text, apart from headers that are repeated beside it."""
    filled = list(dict.fromkeys(filter(None, row.cells)))
    if len(filled) > 3 or not filled:
        return ""
    others = [cell for cell in filled if not is_header(cell)] if len(filled) > 1 else filled
    described = "description" in columns and others[1:] == [row.cells[columns["description"]]]
    if len(others) != 1 and not (described and recognize_scope(others[0])):
        return ""
    if _FOOTNOTE.match(others[0]) or has_code(filled):
        return ""
    # A local call type such as NORTH may have a plan that reads like a header.
    plan = row.cells[columns["plan"]] if "plan" in columns and len(filled) > 1 else ""
    return "" if plan and plan != others[0] and not is_header(plan, "plan") else others[0]
