"""Describes the console's command line, keys and Python objects as plain data."""

import argparse
import inspect
import json
from contextlib import suppress
from unittest import mock

from console.cli.main import main
from console.desk.home import Home
from console.desk.room import Room
from console.desk.station import Station
from tests.released.driver import run


def describe_commands(verbs):
    """Map each command under these verbs, such as "policy sign", to its flags and positionals."""
    commands = {}
    for verb in verbs:
        # The parser is caught as main() uses it, so that no internal name is needed.
        with (
            mock.patch.object(
                argparse.ArgumentParser, "parse_args", autospec=True, side_effect=SystemExit
            ) as parse_args,
            suppress(SystemExit),
        ):
            main([verb])
        commands |= dict(_walk(parse_args.call_args.args[0], ""))
    return commands


def _walk(parser, name):
    flags, positionals = {}, []
    for action in parser._actions:
        if isinstance(action, argparse._SubParsersAction):
            for word, child in action.choices.items():
                yield from _walk(child, f"{name} {word}".strip())
            continue
        argument = {
            "values": action.nargs,
            "repeats": isinstance(action, argparse._AppendAction),
            "required": action.required and action.nargs not in ("*", "?"),
            "choices": action.choices and list(action.choices),
        }
        flags |= dict.fromkeys(action.option_strings, argument)
        if not action.option_strings:
            positionals.append(argument)
    yield name, {"flags": flags, "positionals": positionals}


def json_keys(home):
    """List the JSON keys of the commands whose values depend on the machine or on chance."""
    quiz = json.loads(run(home, "train", "quiz", "--count=1", "--seed=1", "--json").output)
    doctor = json.loads(run(home, "doctor", "--json").output)
    findings = doctor["findings"]
    return {
        "train quiz": list(quiz),
        "doctor": list(doctor),
        "doctor's findings": list(findings[0]),
    }


def shortcuts(window):
    """Return the keys that are bound anywhere in a window."""
    from PySide6.QtGui import QAction, QShortcut

    groups = [shortcut.keys() for shortcut in window.findChildren(QShortcut)]
    groups += [action.shortcuts() for action in window.findChildren(QAction)]
    return sorted({key.toString() for group in groups for key in group})


def parameters(function):
    """Write out a callable's parameters: `name`, `name=` if optional, `*` before keyword-only."""
    try:
        found = inspect.signature(function).parameters.values()
    except (TypeError, ValueError):
        return None
    words = []
    for each in found:
        if each.kind is each.KEYWORD_ONLY and not any(word.startswith("*") for word in words):
            words.append("*")
        stars = {each.VAR_POSITIONAL: "*", each.VAR_KEYWORD: "**"}.get(each.kind, "")
        words.append(stars + each.name + ("" if each.default is each.empty else "="))
    return " ".join(words)


def members(subject):
    """Map a class's or an object's public members to their parameters, or None for data."""
    cls = subject if isinstance(subject, type) else type(subject)
    fields = [name for base in cls.__mro__ for name in inspect.get_annotations(base)]
    # What Python's own types give is left out.
    not_ours = set().union(*(dir(b) for b in cls.__mro__ if b.__module__ == "builtins"))
    found = {}
    for name in sorted({*dir(subject), *fields}):
        if not name.startswith("_") and name not in not_ours - {*fields}:
            member = getattr(cls, name, None)
            is_method = inspect.isfunction(member) or inspect.ismethod(member)
            found[name] = parameters(getattr(subject, name)) if is_method else None
    return found


def sample_objects(folder):
    """Make one of each released object, and of each that their methods return, on this desk."""
    station = Station(Home(folder))
    room, shelf, journal = Room(station), station.shelf, station.journal
    number = room.run("show A-2").call
    call = room.stored(number)
    return {
        "Home": station.home,
        "Station": station,
        "Station.chosen()": station.chosen(),
        "Station.look_up()": station.look_up("6D1", {}),
        "Station.rulebook()": station.rulebook(),
        "Room": room,
        "Room.advice_for()": room.advice_for(call),
        "Room.queue": room.queue,
        "Room.rules_for()": room.rules_for("upgrade")[0],
        "Room.run()": room.run("status"),
        "Room.scene()": room.scene(),
        "Room.stored()": call,
        "Room.clashes": room.clashes[0],
        "Journal": journal,
        "Journal.history()": journal.history("mode")[0],
        "Journal.mark()": journal.mark(),
        "Shelf": shelf,
        "Shelf.amendments()": shelf.amendments("lakeside")[0],
        "Shelf.changes()": shelf.changes("lakeside"),
        "Shelf.declared_facts()": shelf.declared_facts()["area"],
        "Shelf.everything()": shelf.everything()[0],
        "Shelf.installs_of()": shelf.installs_of("lakeside")[0],
        "Shelf.keys()": next(iter(shelf.keys().values())),
        "Shelf.ledger()": shelf.ledger(),
        "Shelf.load()": shelf.load("lakeside"),
        "Shelf.load().tables": next(iter(shelf.load("lakeside").tables.values())),
        "Shelf.stored()": shelf.stored("lakeside"),
    }
