"""Every verb, flag, key and Python name that the release offered is still there.

The release's JSON keys, CSV columns and exit codes are checked with their values, in
test_stored.py, and its desk commands are all typed in test_written.py.
"""

import importlib
import re

import pytest

from tests.released import interface
from tests.released.driver import desk_commands, recorded

pytestmark = pytest.mark.quick

RELEASED = recorded("interface")


def accepts_the_same_calls(released, today):
    """Tell whether every call that fit the released parameters fits today's."""
    if released is None:
        return True
    if today is None:
        return False
    (old, old_named), (new, new_named) = _split(released), _split(today)
    if [word.rstrip("=") for word in old] != [word.rstrip("=") for word in new[: len(old)]]:
        return False
    before, after = {*old, *old_named}, {*new, *new_named}
    kept = all(word in after or f"{word}=" in after for word in before)
    return kept and all(word in before or word.endswith("=") or "*" in word for word in after)


def _split(parameters):
    positional, _, named = f" {parameters} ".partition(" * ")
    return positional.split(), named.split()


def broken_members(label, released, subject):
    today = interface.members(subject)
    return [
        f"{label}.{name}: was ({takes}), is ({today.get(name, 'missing')})"
        for name, takes in released.items()
        if not (name in today or hasattr(subject, name))
        or not accepts_the_same_calls(takes, today.get(name))
    ]


@pytest.mark.parametrize(
    ("today", "accepted"),
    [
        ("a b= * c", True),
        ("a= b= d= * c e=", True),
        ("a b= c=", True),
        ("a b * c", False),
        ("b= a * c", False),
        ("x b= * c", False),
        ("a * b= c", False),
        ("a b= * c d", False),
        ("a b=", False),
    ],
)
def test_only_new_optional_parameters_count_as_compatible(today, accepted):
    assert accepts_the_same_calls("a b= * c", today) == accepted


def test_every_python_name_is_at_its_path_with_its_parameters():
    broken = []
    for path, released in RELEASED["names"].items():
        module, name = path.split(":")
        if not hasattr(importlib.import_module(module), name):
            broken.append(f"{path} is missing")
            continue
        value = getattr(importlib.import_module(module), name)
        if not accepts_the_same_calls(released["parameters"], interface.parameters(value)):
            broken.append(f"{path}: was ({released['parameters']})")
        if released["members"]:
            broken += broken_members(path, released["members"], value)
    assert broken == []


def test_the_released_objects_and_what_they_return_keep_their_members(desk):
    objects = interface.sample_objects(desk)
    broken = []
    for label, released in RELEASED["objects"].items():
        broken += broken_members(label, released, objects[label])
    assert broken == []


def accepts_the_same_values(released, today):
    wider = {None: ("?", "*", "+"), "?": ("*",), "+": ("*",)}.get(released["values"], ())
    return (
        today["values"] in (released["values"], *wider)
        and today["repeats"] >= released["repeats"]
        and today["required"] <= released["required"]
        and (not today["choices"] or set(released["choices"] or [None]) <= set(today["choices"]))
    )


def test_every_command_takes_the_flags_and_arguments_that_it_took():
    commands = interface.describe_commands({n.split()[0] for n in RELEASED["commands"] if n})
    assert RELEASED["commands"].keys() - commands.keys() == set()
    broken = []
    for name, released in RELEASED["commands"].items():
        # Positional arguments are known by their place.
        before, after = (
            each["flags"] | dict(enumerate(each["positionals"]))
            for each in (released, commands[name])
        )
        for key, argument in before.items():
            if key not in after or not accepts_the_same_values(argument, after[key]):
                broken.append(f"{name} {key}: was {argument}, is {after.get(key)}")
        new = after.keys() - before.keys()
        broken += [f"{name} {key}: is new and required" for key in new if after[key]["required"]]
    assert broken == []


def test_the_desk_help_lists_every_released_command(desk):
    text = desk_commands(desk, "help")[0]["message"]
    assert [name for name in RELEASED["desk commands"] if not re.search(rf"\b{name}\b", text)] == []


def test_the_quiz_and_the_doctor_keep_their_json_keys(desk):
    today = interface.json_keys(desk)
    for command, keys in RELEASED["JSON keys"].items():
        assert set(keys) - set(today[command]) == set(), command


def test_every_window_key_is_still_bound(sit, qtbot):
    seat = sit("generic").press("Ctrl+O")
    bound = set(interface.shortcuts(seat.window))
    seat.press("Ctrl+T").type("1")

    def exercise_adds_the_rest():
        assert set(RELEASED["window keys"]) - bound - {*interface.shortcuts(seat.window)} == set()

    qtbot.waitUntil(exercise_adds_the_rest, timeout=30_000)
