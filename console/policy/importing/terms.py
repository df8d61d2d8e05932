"""Reading what a row sends, from its plan and the terms in its unit and lights columns."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, Final, NamedTuple

from console.core.errors import ConsoleError
from console.core.responses import Lights, Role
from console.core.wording import CARE_NAMES, LIGHTS_WORDS
from console.policy.importing.headers import asks_lights, is_further_resource
from console.policy.importing.layout import SheetLayout
from console.policy.importing.mapping import UNIT_FIELDS, Meaning
from console.policy.importing.row_codes import Cells
from console.policy.load import LONGEST_PLAN
from console.policy.unread_columns import is_unit_name
from console.sheets.cells import match_key, quoted

TomlTable = dict[str, Any]  # a table of policy.toml

NOT_SENT: Final = "not sent"
_LIGHTS: dict[Meaning, Lights] = {"lights": "yes", "no_lights": "no", "sent": "not_stated"}
# Only words that mean the same everywhere. "Code 3", "Hot", "Yes" and "N/A" are not among them.
_SIREN = r"(?:(?:red)?lights?(?:(?:and|or|&|/|\+|,)(?:no)?sirens?)?|r?l[&/]s)"
_PLAIN_WORDS: dict[Meaning, re.Pattern[str]] = {
    "no_lights": re.compile(rf"(?:no|without)[_-]?{_SIREN}"),
    "lights": re.compile(rf"(?!.*nosiren)(?:with)?{_SIREN}"),
    "not_sent": re.compile(r"not[_-]?sent|noresponse|donotsend"),
    "sent": re.compile(r"sent|lightsnotstated"),
}
_CARE = re.compile(r"\b(ALS ?(?:or|/) ?BLS|BLS ?(?:or|/) ?ALS|ALS|BLS)\b", re.IGNORECASE)
_NOTHING = re.compile(
    r"none|n/?a|-+|no\b.*|not\b.*|do not\b.*|refer.*|nurse\b.*|poison\b.*", re.IGNORECASE
)
_DITTO = re.compile(
    r"""["'“”〃]+|ditto|same|same as .+|as (?:above|before)"""
    r"|see (?:above|below|(?:row |card )?\d.*)",
    re.IGNORECASE,
)
_UNDECIDED = re.compile(r"\?+|t\.?b\.?[adc]\.?|pending|to be (?:determined|decided)", re.I)
_ANSWERS: dict[str, Meaning] = {"yes": "lights", "y": "lights", "no": "no_lights", "n": "no_lights"}


@dataclass
class Term:
    """A local word such as `Code 3`, and the rows that use it."""

    text: str
    meaning: Meaning | None
    plan: bool  # a plan needs no meaning: without one it is sent under its name
    rows: set[int] = field(default_factory=set)

    @property
    def doubtful(self) -> bool:
        """Whether this plan will be sent although its name sounds as if nothing goes."""
        return self.plan and not self.meaning and bool(_NOTHING.fullmatch(self.text))

    @property
    def rank(self) -> tuple[bool, bool, int]:
        """The sort key. Terms that may need a meaning come first, and stay there once mapped."""
        return self.plan, self.plan and not _NOTHING.fullmatch(self.text), -len(self.rows)


class Sending(NamedTuple):
    """What a row sends: a response as policy.toml would hold it, a named plan, or both."""

    response: TomlTable  # empty when the plan says it all
    plan: str = ""
    name: str = ""  # of the response, where the sheet has one

    @property
    def gist(self) -> object:
        """A value that is equal for rows that send the same units, referral and plan."""
        units = [
            [str(unit.get(key, "")) for key in ("role", "care", "name", "otherwise", "if_none")]
            + [unit.get("lights", "not_stated"), unit.get("need", "required")]
            for unit in self.response.get("units", ())
        ]
        plan = self.plan or self.response.get("plan", "")
        return (repr(sorted(units)), self.response.get("refer"), match_key(plan))


def unit_cell(response: TomlTable, role: Role) -> str:
    """Return the text that an export writes for the response's unit of this role."""
    for unit in response.get("units", ()):
        if unit["role"] == role:
            lights = LIGHTS_WORDS[unit.get("lights", "not_stated")]
            return f"{CARE_NAMES[unit['care']]}, {lights}" if "care" in unit else lights
    return NOT_SENT if role in response.get("not_sent", {}) else ""


class TermReader:
    """Reads each row's response, and collects in `found` the local terms that the rows use."""

    def __init__(self, layout: SheetLayout, means: Mapping[str, Meaning]) -> None:
        self._means = means
        self.found: dict[str, Term] = {}
        self._unknown: list[str] = []  # the cells of the current row that have no meaning
        headers = {name: layout.headers[column] for name, column in layout.columns.items()}
        self._care = _care_in(headers.get("ambulance", ""))[0]
        self._answers = _ANSWERS if asks_lights(headers.get("lights", "")) else {}

    def read(
        self, number: int, cells: Cells, base: TomlTable, others: Mapping[str, str]
    ) -> Sending:
        """Return what a row sends. `others` holds its further units' cells, by their names.

        `base` is the response that an exported row names. The cells override it.
        """
        plan, response = cells.get("plan", ""), base
        if len(plan) > LONGEST_PLAN:
            raise ConsoleError(f"its plan is longer than {LONGEST_PLAN} characters")
        parts = plan.split(" + ")
        units = (cells.get("ambulance", ""), cells.get("first_responder", ""), *others.values())
        if ditto := next(filter(_DITTO.fullmatch, (*parts, *units)), None):
            raise ConsoleError(f"{quoted(ditto)} points to another row; write the response out")
        if any(map(_UNDECIDED.fullmatch, parts)) and match_key(plan) not in self._means:
            raise ConsoleError(f"{quoted(plan)} is no response yet; write one out")
        self._unknown.clear()
        for role in UNIT_FIELDS:
            text = cells.get(role)
            if text is not None and match_key(text) != match_key(unit_cell(base, role)):
                response = self._with_unit(response, role, text, number)
        further = [u for name, text in others.items() for u in self._other_unit(name, text, number)]
        lights = self._row_lights(cells.get("lights", ""), number)
        if self._unknown:
            unknown = dict.fromkeys(map(quoted, self._unknown))
            raise ConsoleError(f"no meaning is given for {' or '.join(unknown)}")
        if base and not further and response is base and plan == base.get("plan", ""):
            return Sending(base, name=cells["details"].lower())
        response = {key: value for key, value in response.items() if value and key != "plan"}
        if further and plan and not cells.keys() & UNIT_FIELDS:
            # The plan is then a unit in its own right, and the further units go with it.
            response = self._with_plan(response, plan, number).response
            response = response or {"units": [{"role": "other", "name": plan}]}
        if further:
            response = _without_referral(response)
            response["units"] = [*response.get("units", ()), *further]
        elif not (response or plan) and any(others.values()):
            response = {"refer": "other"}
        return _with_lights(self._with_plan(response, plan, number), lights)

    def _other_unit(self, name: str, text: str, number: int) -> list[TomlTable]:
        """Return the unit that a further column sends, in a list that is empty if it sends none."""
        if is_further_resource(name) and is_unit_name(text) and match_key(text) not in self._means:
            return [{"role": "other", "name": text[:LONGEST_PLAN], "lights": "not_stated"}]
        meaning, term = self._meaning(text, text, number) if text else ("not_sent", "")
        if meaning == "not_sent":
            return []
        unit = {"role": "other", "name": name[:LONGEST_PLAN], "lights": _LIGHTS[meaning]}
        return [unit | ({"term": term} if term else {})]

    def _row_lights(self, text: str, number: int) -> TomlTable:
        """Return the keys that a lights cell adds to each of the row's units."""
        answer = self._answers.get(match_key(text))
        meaning, term = (answer, "") if answer else self._meaning(text, text, number)
        if meaning not in ("lights", "no_lights"):
            return {}
        return {"lights": _LIGHTS[meaning]} | ({"term": term} if term else {})

    def _with_unit(self, response: TomlTable, role: Role, text: str, number: int) -> TomlTable:
        units = list(response.get("units", ()))
        before = next((unit for unit in units if unit["role"] == role), None)
        withheld = {
            key: words for key, words in response.get("not_sent", {}).items() if key != role
        }
        if before:
            units.remove(before)
        if text:
            care, rest = _care_in(text) if role == "ambulance" else ("", text)
            meaning, term = self._meaning(text, rest, number)
            if meaning == "not_sent":
                withheld[role] = f"{NOT_SENT} ({term})" if term else NOT_SENT
            else:
                if role == "ambulance":
                    care = care or self._care
                given = {"role": role, "care": care, "lights": _LIGHTS[meaning], "term": term}
                merged = (before or {}) | given
                units.append({key: value for key, value in merged.items() if value})
        if response.get("refer") and any(unit.get("need") != "optional" for unit in units):
            response = _without_referral(response)
        return response | {"units": units, "not_sent": withheld}

    def _meaning(self, text: str, rest: str, number: int) -> tuple[Meaning, str]:
        """Return a cell's meaning and its local term, if any. `rest` lacks its ALS or BLS."""
        if len(text) > LONGEST_PLAN - len(NOT_SENT) - 3:
            self._unknown.append(text)
            return "not_sent", ""
        term = text if match_key(text) in self._means else rest
        key = match_key(term)
        if key not in self._means and (plain := _plain_meaning(key) if key else "sent"):
            return plain, ""
        meaning = self._record_term(term, number, plan=False)
        if meaning is None or meaning.startswith("refer"):
            self._unknown.append(text)
            return "not_sent", ""
        return meaning, "" if _plain_meaning(key) == meaning else term

    def _with_plan(self, response: TomlTable, plan: str, number: int) -> Sending:
        key = match_key(plan)
        meaning = self._means.get(key) or _plain_meaning(key)
        sends_nothing = meaning is not None and meaning not in _LIGHTS
        if response.get("units") or response.get("refer"):
            if sends_nothing and response.get("units"):
                self._record_term(plan, number, plan=True)
                raise ConsoleError(
                    f"{quoted(plan)} means that nothing is sent, yet it names a unit"
                )
            return Sending(response, plan)
        if not plan:
            return Sending(response | {"refer": "other"} if response else {})
        if key in self._means or not meaning:
            self._record_term(plan, number, plan=True)
        if meaning and sends_nothing:
            refer = meaning.removeprefix("refer_") if meaning != "not_sent" else "other"
            return Sending(response | {"refer": refer}, plan)
        if meaning or response:
            unit = {"role": "other", "name": plan, "lights": _LIGHTS[meaning or "sent"]}
            return Sending(response | {"units": [unit]}, plan)
        return Sending({}, plan)

    def _record_term(self, text: str, number: int, *, plan: bool) -> Meaning | None:
        key = match_key(text)
        if key not in self.found:
            self.found[key] = Term(text, self._means.get(key), plan)
        term = self.found[key]
        term.plan &= plan
        term.rows.add(number)
        return term.meaning


def _with_lights(sending: Sending, lights: TomlTable) -> Sending:
    """Return the sending with these lights on each unit whose own cell states none."""
    response, plan, _ = sending
    units = response.get("units") if response else plan and [{"role": "other", "name": plan}]
    if not (lights and units):
        return sending
    units = [u | lights if u.get("lights", "not_stated") == "not_stated" else u for u in units]
    return sending._replace(response=response | {"units": units})


def _without_referral(response: TomlTable) -> TomlTable:
    return {key: value for key, value in response.items() if not key.startswith("refer")}


def _plain_meaning(key: str) -> Meaning | None:
    return next((meaning for meaning, words in _PLAIN_WORDS.items() if words.fullmatch(key)), None)


def _care_in(text: str) -> tuple[str, str]:
    """Split a cell such as `BLS, Code 2` into its level of care and the rest."""
    found = _CARE.findall(text)
    if len(found) != 1:
        return "", text
    rest = re.sub(r"(?i)\bambulance\b", "", _CARE.sub("", text)).strip(" ,;:-/()")
    return found[0].lower() if len(found[0]) == 3 else "als_or_bls", rest
