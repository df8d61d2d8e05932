"""Finding a plan's optional columns (further units, limits, status), and judging those left."""

import re
import time
from collections.abc import Iterable
from typing import Final

from console.policy.importing.headers import is_further_resource, is_header, rank
from console.policy.importing.layout import SheetLayout, Variant
from console.policy.importing.mapping import SENDING_FIELDS, UNIT_FIELDS, Field, SheetMapping
from console.policy.importing.policy_details import is_detail
from console.policy.importing.scopes import Dimension, Scope, recognize_scope, sets_no_limit
from console.policy.importing.status_column import says_status
from console.policy.unread_columns import (
    MARKS,
    ColumnWarning,
    examine_column,
    is_bookkeeping,
    is_response,
    is_unit_name,
    names_place_or_time,
)
from console.sheets.cells import match_key, without_dash

SCOPE_FIELDS: Final[dict[Field, Dimension]] = {"zone": "zone", "hours": "hours", "days": "day"}

_NO_RESPONSE = re.compile(r"(?i)y(?:es)?|no?|true|false|[\W\d]+(?:min\w*)?|(?:\+|add |plus ).*")
_START = re.compile(r"(?i)(?:start|from|begin)s?(?: (?:time|hour))?|(?:time|hours?) from")
_END = re.compile(r"(?i)(?:end|to|until|stop)s?(?: (?:time|hour))?|(?:time|hours?) to")
_EMS_HEADER = re.compile(r"(?i)ems(?: unit)?(?: (?:response|mode|priority))?")
_PRIORITY_HEADER = re.compile(r"(?i)(?:(?:response|dispatch) )?priority|response code")
_REMARKS = re.compile(r"(?i)note|comment|remark|\b(?:old|former|previous|prior|proposed)\b")
_MOST_HEADER_WORDS = 8
START_DATE_HEADER = re.compile(r"(?i)effective(?: date| from)?|start(?:s| date)|valid from")
_DATE = re.compile(r"(\d{4})-(\d\d)-(\d\d)|(\d\d?)/(\d\d?)/(\d{4})")


def split_scoped_header(header: str) -> tuple[Scope, Field | None] | None:
    """Return the limit in a header such as `Ambulance (night)`, and the field that it names."""
    words = re.sub(r"[()\[\]:_]| - ", " ", header).split()
    if len(words) > _MOST_HEADER_WORDS:
        return None
    for cut in range(1, len(words)):
        start, end = " ".join(words[:cut]), " ".join(words[cut:])
        for limit, name in ((start, end), (end, start)):
            field = next((other for other in SENDING_FIELDS if rank(other, name)), None)
            field = field or ("plan" if rank("resources", name) else None)
            if field and (scope := recognize_scope(limit)):
                return scope, field
    scope = recognize_scope(header)
    return (scope, None) if scope else None


def spread_group_headers(layout: SheetLayout) -> None:
    """In a two-row header, prefix each unit column's name with the zone or hours above it."""
    table = layout.table
    if len(table.header_rows) != 2 or len(table.blocks) > 1:
        return
    group = ""
    top, bottom = table.header_rows
    for column, (upper, lower) in enumerate(zip(top.cells, bottom.cells, strict=True)):
        if upper or not is_header(lower, *SENDING_FIELDS):
            group = upper if recognize_scope(upper) else ""
        if group and is_header(lower, *SENDING_FIELDS):
            table.names[column] = table.headers[column] = f"{group} {lower}"


def find_unnamed_responses(layout: SheetLayout, mapping: SheetMapping) -> None:
    """Add the response columns whose values, more than their headers, show what they are."""
    columns, names = layout.columns, layout.table.names
    if layout.levels or layout.marked or layout.variants or "details" in columns:
        return
    spare = {n: set(layout.table.values(n)) for n in layout.spare() if not is_bookkeeping(names[n])}
    for column, values in spare.items():
        if all(map(sets_no_limit, values)) or not all(_is_travel(v, mapping) for v in values):
            continue
        if _EMS_HEADER.fullmatch(names[column]) and "ambulance" not in mapping.columns:
            columns.setdefault("ambulance", column)
        elif _PRIORITY_HEADER.fullmatch(names[column]) and "lights" not in mapping.columns:
            columns.setdefault("lights", column)
    if columns.keys() & UNIT_FIELDS or mapping.columns.get("plan") == "":
        return
    naming = [n for n, values in spare.items() if any(map(is_unit_name, values))]
    parts = [n for n in naming if is_further_resource(names[n])]
    if "plan" not in columns and parts and parts == naming:
        columns["plan"] = parts.pop(0)
    elif "plan" not in columns and len(naming) == 1 and not _REMARKS.search(names[naming[0]]):
        values = spare[naming[0]]
        # Beside a column that could hold the plans' own names, ALS may be just a level of care.
        alone = all(n in naming or n in layout.used() or _REMARKS.search(names[n]) for n in spare)
        if alone and names[naming[0]] and sum(map(is_unit_name, values)) * 2 > len(values):
            columns["plan"] = naming[0]
    if "plan" in columns and mapping.other_units is None:
        layout.other_units.extend(parts)


def _is_travel(cell: str, mapping: SheetMapping) -> bool:
    if match_key(cell) in mapping.means or sets_no_limit(cell):
        return True
    return is_response(cell) and not is_unit_name(cell)


def find_variants(layout: SheetLayout, mapping: SheetMapping) -> None:
    """Add the response columns whose headers name a zone or a time."""
    # Naming one such column as the response sets the others aside.
    if any(
        split_scoped_header(layout.table.names[layout.columns[field]])
        for field in SENDING_FIELDS
        if field in layout.columns
    ):
        return
    for column in layout.spare():
        found = split_scoped_header(layout.table.names[column])
        if not found:
            continue
        scope, field = found
        values = {cell for cell in layout.table.values(column) if without_dash(cell)}
        if field is None and not _holds_plans(values, layout):
            continue
        field = field or "plan"
        if field == "plan" and (
            layout.columns.keys() & UNIT_FIELDS or any(map(_NO_RESPONSE.fullmatch, values))
        ):
            continue
        if mapping.columns.get(field) == "":
            continue
        variant = next((other for other in layout.variants if other.scope == scope), None)
        if variant is None:
            layout.variants.append(Variant(scope, {field: column}))
        else:
            variant.columns.setdefault(field, column)


def find_limits(layout: SheetLayout, mapping: SheetMapping) -> None:
    """Add the columns whose values show them to be zones, hours, days or a status."""
    names, spare = layout.table.names, layout.spare()
    for column in spare:
        free = "hours" not in layout.columns and mapping.columns.get("hours", "any")
        if column + 1 < len(names) and _START.fullmatch(names[column]) and free:
            _find_closing_hours(layout, column)
    if "hours" in mapping.columns and (start := layout.columns.get("hours")) is not None:
        _find_closing_hours(layout, start)
    for column in layout.spare():
        values = {cell for cell in layout.table.values(column) if not sets_no_limit(cell)}
        if not values or is_bookkeeping(names[column]) or split_scoped_header(names[column]):
            continue
        field: Field | None = None
        if all(map(says_status, values)):
            field = "status"
        elif all(map(recognize_scope, values)) and any(map(names_place_or_time, values)):
            first = recognize_scope(min(values)) or {}
            field = "zone" if "zone" in first else "days" if set(first) == {"day"} else "hours"
        if field and field not in layout.columns and field not in mapping.columns:
            layout.columns[field] = column


def find_other_units(layout: SheetLayout, mapping: SheetMapping) -> None:
    """Add the columns that name a further unit and use the same terms as the units' columns."""
    if mapping.other_units is not None:
        return
    units = [layout.columns[field] for field in UNIT_FIELDS if field in layout.columns]
    if not units:
        return
    terms = {match_key(cell) for column in units for cell in layout.table.values(column)}
    terms |= mapping.means.keys()
    for column in layout.spare():
        values = set(layout.table.values(column))
        travels = (is_response(cell) and not is_unit_name(cell) for cell in values)
        known = [
            match_key(cell) in terms or fits for cell, fits in zip(values, travels, strict=True)
        ]
        name = layout.table.names[column]
        # "Units" may sum up the other columns, where "Other unit" adds to them.
        naming = is_further_resource(name) and any(map(is_unit_name, values))
        if naming or (is_unit_name(name) and not rank("resources", name) and all(known)):
            layout.other_units.append(column)


def _find_closing_hours(layout: SheetLayout, start: int) -> None:
    names = layout.table.names
    if start + 1 not in layout.spare() or not _END.fullmatch(names[start + 1]):
        return
    spans = (f"{row.cells[start]}-{row.cells[start + 1]}" for row in layout.body)
    if any("hours" in (recognize_scope(span) or ()) for span in spans):
        layout.columns["hours"] = start
        layout.closing_hours.append(start + 1)


def _holds_plans(values: set[str], layout: SheetLayout) -> bool:
    if values & MARKS:
        return False
    if "plan" not in layout.columns:
        return True
    plans = {match_key(cell) for cell in layout.table.values(layout.columns["plan"])}
    return any(match_key(cell) in plans or is_response(cell) for cell in values)


def examine_unread_columns(layout: SheetLayout, terms: Iterable[str]) -> dict[int, ColumnWarning]:
    """Return what each unread column holds that may change an answer."""
    read = [layout.columns[name] for name in SENDING_FIELDS if name in layout.columns]
    read += [*layout.other_units, *layout.levels]
    read += [column for variant in layout.variants for column in variant.columns.values()]
    known = {*terms, *(cell for column in read for cell in layout.table.values(column))}
    # A row with one cell is a heading or a note, and is judged as one.
    rows = [row for row in layout.body if len(row.filled) > 1 and not is_detail(row)]
    findings = {}
    for column in layout.spare():
        header = layout.table.names[column]
        finding = examine_column(header, [row.cells[column] for row in rows], known)
        if finding is None and START_DATE_HEADER.fullmatch(header):
            later = next(filter(_is_future, layout.table.values(column)), None)
            finding = ColumnWarning("conditions", later) if later else None
        plan = layout.columns.get("plan")
        copy = plan is not None and all(row.cells[column] == row.cells[plan] for row in rows)
        if finding and not copy:
            findings[column] = finding
    return findings


def _is_future(cell: str) -> bool:
    if not (day := _DATE.match(cell)):
        return False
    parts = day.group(1, 2, 3) if day[1] else day.group(6, 4, 5)
    return tuple(map(int, parts)) > time.localtime()[:3]
