"""Writes fixtures/. make.py runs this inside the release, so its imports are the release's own."""

import ast
import importlib
import inspect
import json
import platform
import re
import shutil
import tempfile
from pathlib import Path

from PySide6.QtWidgets import QApplication

import console
from console.center.membership import read_join_file
from console.cli import VERBS
from console.desk.home import Home
from console.desk.orders import verbs
from console.desk.outage.draft import Draft, save_draft
from console.desk.room import Room
from console.desk.station import Station
from console.policy import schema
from console.policy.sheet import COLUMNS
from console.training.bank import Bank
from console.training.casting import cast
from console.training.drill import Drill, Hand, Terms
from console.training.exercise import Exercise
from console.training.records import Records
from console.training.scenario import read_scenario
from console.training.sets import whole_policy
from console.ui.window import MainWindow
from tests.released import interface, questions, shift, wire
from tests.released.driver import (
    FIXTURES,
    INPUTS,
    NEXT_DAY,
    PASSPHRASE,
    SHIFT_START,
    desk_commands,
    lone_copy,
    stopped_clock,
    stored_events,
    succeed,
)
from tests.seat import Seat, bring_up
from tests.training import classroom, trainees

SOURCE = Path(console.__file__).parent
DESK = FIXTURES / "desk"
PYTHON_NAMES = {
    "console.policy.load": ["load_bundle"],
    "console.policy.cards": ["load_deck"],
    "console.policy.shelf": ["Shelf"],
    "console.policy.assemble": ["assemble"],
    "console.desk.home": ["Home"],
    "console.desk.station": ["Station"],
    "console.desk.room": ["Room"],
    "console.journal.store": ["Journal"],
    "console.cli.main": ["main", "windowed"],
}


def main(scratch):
    assert SOURCE.parent == FIXTURES.parents[2], "This is not the release's code. Run make.py."
    with stopped_clock(SHIFT_START) as clock:
        make_policy_files(scratch / "officer")
        replies = shift.work_a_shift(DESK, scratch / "B", clock)
        events = stored_events(DESK / "journal.sqlite3")
        succeed(DESK, "journal", "backup", FIXTURES / "backup.sqlite3")
        save("replies", replies)
        use_the_call_form(clock)
        import_a_sheet()
        train(clock)
        link(scratch)
    with stopped_clock(NEXT_DAY):
        answers = {t: questions.ask(lone_copy(scratch / t), t) for t in questions.TOPICS}
        save("answers", answers)
        save("interface", describe_interface(scratch))
    check_coverage(events, replies)
    for file in filter(Path.is_file, FIXTURES.rglob("*")):
        for private in (tempfile.gettempdir() + "/", platform.node()):
            assert len(private) < 5 or private.encode() not in file.read_bytes(), (file, private)


def save(name, data):
    """Write JSON with one line for each small object, so that it is short and can be searched."""

    def lay_out(value, depth):
        text = json.dumps(value, ensure_ascii=False)
        if len(text) <= 200 or depth == 4 or not isinstance(value, dict | list):
            return text
        if isinstance(value, list):
            return "[\n" + ",\n".join(lay_out(item, 4) for item in value) + "\n]"
        items = (f"{json.dumps(key)}: {lay_out(item, depth + 1)}" for key, item in value.items())
        return "{\n" + ",\n".join(items) + "\n}"

    (FIXTURES / f"{name}.json").write_text(lay_out(data, 0) + "\n", encoding="utf-8")


def make_policy_files(home):
    """Make the keys and four versions of the policy: 3 holds an amendment, and 4 is unsigned."""
    for name in ("Test key only", "Second test key"):
        succeed(home, "policy", "keygen", name, "--to", DESK / "keys", typed=PASSPHRASE)
    shift.POLICY_FILES.mkdir()
    sign = ("sign", "--key", shift.APPROVER.with_suffix(".key"))
    for name, version in (("crisis", "1"), *(("lakeside", each) for each in "1243")):
        manifest = shutil.copytree(INPUTS / name, home / "policies" / name, dirs_exist_ok=True)
        manifest /= "policy.toml"
        manifest.write_text(manifest.read_text().replace('version = "1"', f'version = "{version}"'))
        if version == "3":
            for codes in ("17-A-1", "26-A-1"):
                succeed(home, "policy", "amend", name, codes, "--refer", "fire", "--by", "CD")
        action = ("pack",) if version == "4" else sign
        file = shift.POLICY_FILES / f"{name}-{version}.dcpolicy"
        succeed(home, "policy", *action, name, "--to", file, typed=PASSPHRASE)


def use_the_call_form(clock):
    """Add what only the window writes: a call from the form, and a half-typed one."""
    station = Station(Home(DESK))
    form = {"location": "30 Sample Street", "code": "17B1", "facts": {"area": "county"}}
    form |= {"callback": "555-0101", "note": "Side door", "begun": clock().isoformat()}
    # The clock is set back, so that an event records a lag.
    clock.advance(minutes=-1)
    Room(station).take_call(Draft(token="0123abcd", **form))
    clock.advance(minutes=2)
    form |= {"location": "32 Sample Street", "received": "09:20", "command": "note 2 half typed"}
    save_draft(station.home, Draft(token="4567cdef", **form))


def import_a_sheet():
    terms = [f"--means={term}" for term in ("Code 3=lights", "Code 1=no_lights", "N/A=not_sent")]
    options = ("--column", "plan=CAD Unit Responses", "--name", "Imported plan", "--version", "1")
    sheet, draft = INPUTS / "plan.csv", DESK / "drafts" / "imported"
    succeed(DESK, "policy", "import", sheet, "--id", "imported", "--to", draft, *options, *terms)
    own = shutil.copytree(INPUTS / "lakeside", DESK / "policies" / "own") / "policy.toml"
    own.write_text(own.read_text().replace('id = "lakeside"', 'id = "own"'))


def train(clock):
    """Record a drill ended early, an exam passed, an exam cut off, and an exercise."""
    station = Station(Home(DESK), now=clock)
    records = Records(station.home, station.name, clock)
    cases = whole_policy(Bank(station.rulebook(), station.facts))
    for trainee, terms, count in (("AB", None, 3), ("AB", Terms(10), 10), ("CD", Terms(10), 1)):
        drill = Drill(Hand(cases, 1, terms), records, trainee, clock)
        for number in range(count):
            clock.advance(seconds=7.5)
            right = trainees.right_reply(drill.pad, drill.case)
            drill.answer(right if number else trainees.EVERYTHING)
            drill.next()
        if trainee == "AB":
            drill.end()
    (DESK / "training" / "scenarios").mkdir()
    file = Path(shutil.copy(INPUTS / "scenario.toml", DESK / "training" / "scenarios"))
    script = cast(read_scenario(file, station), station.book, station.facts)

    def miss_the_second_call(exercise):
        if not exercise.rings[0].number:
            trainees.follow_the_desk(exercise)

    trainees.play(Exercise(script, station, records, "CD"), clock, miss_the_second_call)


def link(scratch):
    """Make a center with one revoked desk, link desk A to it, and keep what the server holds."""
    center = FIXTURES / "center"
    desks = [f"--desk={name}" for name in "ABCD"]
    succeed(scratch, "center", "init", center, *desks, "--listen", wire.free_address())
    succeed(scratch, "center", "revoke", center, "--desk", "D")
    keys = {name: read_join_file(center / f"{name}.join").id for name in "ABC"}
    running = shutil.copytree(center, scratch / "center")
    with wire.serving(running):
        succeed(DESK, "center", "join", center / "A.join")
        status = desk_commands(DESK, "status")[0]
        messages = wire.read_messages(running, "A", keys["A"])
        succeed(scratch / "C", "policy", "trust", shift.APPROVER.with_suffix(".pub"))
        succeed(scratch / "C", "center", "join", center / "C.join")
        seen_by_c = json.loads(succeed(scratch / "C", "center", "status", "--json"))
    save("wire", {"keys": keys, "messages": messages, "link": status["link"], "status": seen_by_c})


def describe_interface(scratch):
    modules = {f"console.core.{f.stem}": public_names(f) for f in SOURCE.glob("core/[!_]*.py")}
    names = {}
    for module, wanted in sorted((modules | PYTHON_NAMES).items()):
        for name in wanted:
            value = getattr(importlib.import_module(module), name)
            is_class = inspect.isclass(value) and value.__module__.startswith("console.")
            takes = interface.parameters(value) if is_class or inspect.isroutine(value) else None
            members = interface.members(value) if is_class else {}
            names[f"{module}:{name}"] = {"parameters": takes, "members": members}
    objects = interface.sample_objects(lone_copy(scratch / "objects"))
    return {
        "commands": interface.describe_commands(VERBS),
        "desk commands": list(verbs.VERBS),
        "window keys": window_keys(scratch / "window"),
        "JSON keys": interface.json_keys(scratch / "objects"),
        "bundle": {
            "columns": list(COLUMNS),
            "manifest": list(schema.Manifest.__annotations__),
            "fact": list(schema.FactEntry.__annotations__),
            "response": list(schema.ResponseEntry.__annotations__),
            "unit": [*schema.FallbackEntry.__annotations__, *schema.UnitEntry.__annotations__],
        },
        "names": names,
        "objects": {label: interface.members(each) for label, each in objects.items()},
    }


def public_names(file):
    """List the names that a module defines itself, without those that it imports."""
    names = []
    for node in ast.parse(file.read_text(encoding="utf-8")).body:
        if isinstance(node, ast.FunctionDef | ast.ClassDef):
            names.append(node.name)
        elif isinstance(node, ast.Assign | ast.AnnAssign):
            targets = node.targets if isinstance(node, ast.Assign) else [node.target]
            names += [n.id for each in targets for n in ast.walk(each) if isinstance(n, ast.Name)]
    return [name for name in names if not name.startswith("_")]


def window_keys(folder):
    """List the shortcuts once the Outage screen and an exercise have added theirs."""
    application = QApplication([])
    station = Station(Home(folder))
    station.configure(policy="generic", name="A")
    window = MainWindow(station)
    bring_up(window, 1280, 720)
    importlib.import_module("console.ui.training.stage")._MOMENT = 60
    seat = Seat(window, None).press("Ctrl+O", "Ctrl+T").type("1")
    assert classroom.view(seat).exercise
    keys = interface.shortcuts(window)
    window.close()
    application.processEvents()
    return keys


def check_coverage(events, replies):
    """Fail unless the fixtures hold each kind of event in the source, and each desk command."""
    source = "\n".join(file.read_text(encoding="utf-8") for file in SOURCE.rglob("*.py"))
    kinds = set(re.findall(r'"((?:call|unit|mode|policy|attempt)\.[a-z_]+)"', source))
    kinds |= {f"call.{kind}" for kind in re.findall(r'on_call\(\w+, "(\w+)"', source)}
    kinds |= {f"call.{kind}" for kind in re.findall(r'_end\(scene, [^"]+"(\w+)"', source)}
    events = events + stored_events(DESK / "training" / "records.sqlite3")
    written = {event["kind"] for event in events}
    assert written == kinds - {"policy.toml"}, written ^ kinds
    used = {verbs.split(reply["typed"])[1] for reply in replies}
    assert used | {"status"} == set(verbs.VERBS), set(verbs.VERBS) - used


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        main(Path(folder))
