"""Reads and checks scenario files, the exercise scripts that an instructor can copy and edit."""

import os
import re
import tomllib
from contextlib import suppress
from datetime import time
from pathlib import Path
from typing import Annotated, NamedTuple

from pydantic import AfterValidator, BeforeValidator, Field, StringConstraints, ValidationError

from console.core.codes import Code, read_local
from console.core.errors import ConsoleError
from console.core.modes import Mode, read_mode
from console.core.text import one_line
from console.core.trigger_text import read_trigger
from console.core.triggers import Trigger
from console.desk.active_policy import ActivePolicy
from console.desk.home import Home
from console.desk.outage.call import is_graver
from console.desk.outage.unit import KINDS, read_kind, read_sign
from console.desk.times import read_time_of_day
from console.disk import write_file
from console.places.address_text import same_place
from console.policy.cards import load_deck
from console.policy.files import MEGABYTE, read_saved_text
from console.policy.problems import BundleError, Problem, refusal
from console.shipped import RESOURCES
from console.stored import FORMAT, StoredModel
from console.training.records import training_folder

_SHIPPED = RESOURCES / "scenarios"
_OFFSET = re.compile(r"(\d{1,3}):([0-5]\d)", re.ASCII)
_PLACE = re.compile(r" \(at line (\d+), column \d+\)$")
_Fault = tuple[tuple[str | int, ...], str]  # the path of a key, and what is wrong with it
_CAUSES = {"extra_forbidden": "is not a known key", "missing": "is missing"}
_CALL_KEYS = {"place", "facts", "exact", "minutes", "hazard", "safe", "worse", "duplicate"}
_QUOTED_KEYS = ("at", "starts", "ends", "call", "place", "hazard", "safe", "worse")


def offset_seconds(offset: str) -> int:
    """Convert a time from the start of an exercise, such as "2:30", to seconds."""
    found = _OFFSET.fullmatch(offset.strip())
    if not found:
        raise ValueError('should be minutes and seconds from the start, such as "2:30"')
    return int(found[1]) * 60 + int(found[2])


def _check_offset(text: str) -> str:
    offset_seconds(text)
    return text


def _number_as_text(value: object) -> object:
    return str(value) if type(value) is int else value


def _limited_text(longest: int) -> StringConstraints:
    return StringConstraints(min_length=1, max_length=longest)


class ScriptStep(StoredModel):
    """One [[event]] of a scenario: a call, a change of mode or units, or a message."""

    at: Annotated[str, AfterValidator(_check_offset)]
    says: Annotated[str, _limited_text(160), AfterValidator(one_line)] = ""
    call: Annotated[str, _limited_text(40)] = ""
    place: Annotated[str, _limited_text(60), AfterValidator(one_line)] = ""
    facts: dict[str, str] = {}
    exact: bool = False
    minutes: Annotated[int, Field(ge=1, le=240)] = 4
    hazard: Annotated[str, _limited_text(60), AfterValidator(one_line)] = ""
    safe: Annotated[str, AfterValidator(_check_offset)] = ""  # crews stage until then
    worse: Annotated[str, _limited_text(40)] = ""  # the code that a call-back finds
    duplicate: bool = False
    declare: Annotated[str, BeforeValidator(_number_as_text)] = ""
    out: list[str] = []
    back: list[str] = []

    @property
    def due(self) -> int:
        """When the step happens, in seconds from the start."""
        return offset_seconds(self.at)

    @property
    def mode(self) -> Mode | None:
        return read_mode(self.declare)

    @property
    def code(self) -> Code | None:
        code = load_deck().read(self.call)
        return code if code and code.number is not None else read_local(self.call)

    @property
    def safe_from(self) -> int:
        """When crews may go on scene, in seconds from the start."""
        return offset_seconds(self.safe) if self.safe else 0

    @property
    def worsened(self) -> "ScriptStep":
        """The same call with the code that a call-back finds."""
        return self.replace(call=self.worse)

    def repeats(self, other: "ScriptStep") -> bool:
        """Tell whether another step is an earlier call to the same place."""
        return bool(other.call) and other.due < self.due and same_place(other.place, self.place)


class Scenario(StoredModel):
    """The contents of a scenario file."""

    format: Annotated[int, Field(ge=FORMAT)]
    title: Annotated[str, _limited_text(48), AfterValidator(one_line)]
    about: Annotated[str, _limited_text(160), AfterValidator(one_line)] = ""
    starts: str = "12:00"
    ends: Annotated[str, AfterValidator(_check_offset)]
    outage: bool = False
    callback: Annotated[int, Field(ge=1, le=240)] | None = None  # minutes; else the desk's
    triggers: Annotated[dict[str, str], Field(max_length=6)] = {}
    units: Annotated[dict[str, str], Field(min_length=1, max_length=40)]
    event: Annotated[list[ScriptStep], Field(min_length=1, max_length=500)]

    @property
    def start(self) -> time | None:
        return read_time_of_day(self.starts.strip())

    @property
    def level_triggers(self) -> tuple[Trigger, ...]:
        return tuple(read_trigger(name, text) for name, text in self.triggers.items())


class ListedScenario(NamedTuple):
    """A scenario file that was found. `scenario` is None if the file has faults."""

    file: Path
    scenario: Scenario | None

    @property
    def shipped(self) -> bool:
        return self.file.parent == _SHIPPED

    @property
    def title(self) -> str:
        return self.scenario.title if self.scenario else one_line(self.file.name)


def own_scenarios_folder(home: Home) -> Path:
    return training_folder(home) / "scenarios"


def find_scenarios(home: Home, policy: ActivePolicy) -> list[ListedScenario]:
    """List the shipped scenarios and then the desk's own, including any that have faults."""
    files: list[Path] = []
    for folder in (_SHIPPED, own_scenarios_folder(home)):
        with suppress(OSError):
            files += sorted(file for file in folder.iterdir() if file.suffix.lower() == ".toml")
    found = []
    for file in (file for file in files if not file.name.startswith(".")):
        try:
            found.append(ListedScenario(file, read_scenario(file, policy)))
        except ConsoleError:
            found.append(ListedScenario(file, None))
    return found


def copy_scenario(file: Path, home: Home) -> Path:
    """Copy a scenario into the desk's own folder under an unused name, and return its path."""
    names = (own_scenarios_folder(home) / f"{file.stem}-copy-{n}.toml" for n in range(1, 10_000))
    copy = next(name for name in names if not os.path.lexists(name))
    text = re.sub(
        r'(?m)^(title = ".{1,41})"$', r'\1 (copy)"', read_saved_text(file, MEGABYTE).text, count=1
    )
    write_file(copy, text)
    return copy


def read_scenario(file: Path, policy: ActivePolicy) -> Scenario:
    """Read a scenario file, or raise BundleError with the line and cause of each fault."""
    # Text pasted from a web page brings no-break spaces, which TOML refuses and no one can see.
    text = read_saved_text(file, MEGABYTE).text.replace("\xa0", " ")
    try:
        data = tomllib.loads(text)
    except (ValueError, RecursionError) as error:
        raise _syntax_error(file, text, str(error)) from error
    if isinstance(given := data.get("format"), int) and given > FORMAT:
        raise refusal(file, 0, f"has format {given}, from a newer console; upgrade this one")
    faults: list[_Fault]
    try:
        scenario = Scenario.model_validate(data)
    except ValidationError as error:
        faults = [
            (item["loc"], _CAUSES.get(item["type"]) or re.sub(r"^.*?(?=should)", "", item["msg"]))
            for item in error.errors()
        ]
    else:
        faults = _faults(scenario, policy)
    if faults:
        raise BundleError([_problem(file, text, *fault) for fault in faults[:100]])
    return scenario


def _syntax_error(file: Path, text: str, cause: str) -> BundleError:
    """Explain a TOML syntax error, naming the commonest editing mistakes in plain words."""
    found = _PLACE.search(cause)
    line = int(found[1]) if found else 0
    key, _, value = text.split("\n")[line - 1].partition("=") if line else ("", "", "")
    if value.lstrip(" [{").startswith(("“", "”", "„")):
        cause = 'has curly quotation marks; use straight ones (")'
    elif key.strip() == "[event]":
        cause = "each event begins with [[event]], in double brackets"
    elif cause.startswith("Cannot overwrite a value") and value:
        cause = f"{key.strip()[:40]} is given twice; each event needs an [[event]] line of its own"
    elif key.strip() in _QUOTED_KEYS and '"' not in value:
        cause = f"{key.strip()} needs its value in quotation marks"
    else:
        cause = f"not valid TOML: {_PLACE.sub('', cause)[:200]}"
    return refusal(file, line, cause)


def _faults(scenario: Scenario, policy: ActivePolicy) -> list[_Fault]:
    found: list[_Fault] = []
    if scenario.start is None:
        found.append((("starts",), 'should be a time of day, such as "07:00"'))
    signs: set[str] = set()
    for sign, kind in scenario.units.items():
        try:
            if read_sign(sign) in signs:
                raise ConsoleError("it is listed twice")
            signs.add(sign.upper())
            if read_kind(kind) not in KINDS:
                raise ConsoleError(f"its kind should be one of {', '.join(KINDS)}")
        except ConsoleError as error:
            found.append((("units", sign), f"cannot be used: {error}"))
    for name, text in scenario.triggers.items():
        try:
            read_trigger(name, text)
        except ConsoleError as error:
            found.append((("triggers", name), f"cannot be used: {error}"))
    for index, event in enumerate(scenario.event):
        causes = _event_faults(event, offset_seconds(scenario.ends), signs, policy)
        causes |= _duty_faults(event, scenario) if event.call else {}
        found += [(("event", index, key), cause) for key, cause in causes.items()]
    if not any(event.call for event in scenario.event):
        found.append((("event",), "should hold at least one call"))
    return found


def _event_faults(
    event: ScriptStep, end: int, signs: set[str], policy: ActivePolicy
) -> dict[str, str]:
    found = {}
    if event.due >= end:
        found["at"] = "is not before the exercise ends"
    if event.call and event.code is None:
        found["call"] = f"should be a whole code, such as 17-B-1, not “{event.call}”"
    if event.call and not event.place:
        found["place"] = "is missing"
    if not event.call and event.model_fields_set & _CALL_KEYS:
        found["call"] = "is missing"
    if not (event.call or event.declare or event.out or event.back or event.says):
        found["call"] = "is missing, and so are declare, out, back and says"
    if event.declare and event.mode is None:
        found["declare"] = 'should be "standard", "1", "2" or "3"'
    for key in ("out", "back"):
        if unknown := [sign for sign in getattr(event, key) if sign.upper() not in signs]:
            found[key] = f"names {unknown[0][:20]}, which is not under [units]"
    try:
        policy.check_facts(event.facts)
    except ConsoleError as error:
        found["facts"] = f"cannot be used: {error}"
    return found


def _duty_faults(event: ScriptStep, scenario: Scenario) -> dict[str, str]:
    """Return the faults in a call's hazard, worsening and duplication, by key."""
    found = {}
    if event.safe and not event.hazard:
        found["safe"] = "needs a hazard beside it"
    elif event.safe and not event.due < event.safe_from < offset_seconds(scenario.ends):
        found["safe"] = "should be after the call rings, and before the exercise ends"
    first, worse = event.code, event.worsened.code
    if event.worse and not (worse and worse.level):
        found["worse"] = f"should be a whole code, such as 6-D-1, not “{event.worse}”"
    elif first and worse and not is_graver(worse.level, first.level):
        found["worse"] = f"should be of a graver level than {event.call}"
    if event.duplicate and not any(map(event.repeats, scenario.event)):
        found["duplicate"] = "needs an earlier call to the same place"
    return found


def _problem(file: Path, text: str, place: tuple[str | int, ...], cause: str) -> Problem:
    """Locate a fault at its key's line, or at the start of its event if the key is missing."""
    lines = ["".join(line.split()) for line in text.split("\n")]
    first, last, key, name = 0, len(lines), place[-1], ".".join(map(str, place))
    match place:
        case ("event", int(index), *keys):
            starts = [n for n, line in enumerate(lines, 1) if line.startswith("[[event]]")]
            first, last = [*starts[index:], last][:2] if starts[index:] else (0, 0)
            key, name = (*keys, "")[0], f"event {index + 1}: {'.'.join(map(str, keys))}"
    found = (n for n in range(first + 1, last + 1) if lines[n - 1].startswith(f"{key}="))
    return Problem(file, next(found, first), f"{name} {cause}")
