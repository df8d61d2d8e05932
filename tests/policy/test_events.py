import json

import pytest

from console.core.errors import ConsoleError
from console.desk.policies.events import PolicyEvent, read_policy_event
from console.journal.events import Event, encode
from tests.released.driver import FIXTURES, stored_events

MODELS = {model.EVENT_KIND: model for model in PolicyEvent.__subclasses__()}


@pytest.fixture(scope="module")
def released():
    events = (Event(**row) for row in stored_events(FIXTURES / "backup.sqlite3"))
    return [event for event in events if event.kind.startswith("policy.")]


def rewritten(event):
    body = read_policy_event(event, MODELS[event.kind])
    return encode(body.model_dump(mode="json", exclude_unset=True))


def test_each_released_event_has_a_model_that_knows_every_field_and_keeps_its_bytes(released):
    assert {event.kind for event in released} == MODELS.keys()
    for event in released:
        assert read_policy_event(event, MODELS[event.kind]).model_extra == {}
        assert rewritten(event) == event.body


def test_fields_from_a_newer_console_are_kept(released):
    for event in released:
        data = json.loads(event.body) | {"later": [1]}
        for amendment in data.get("added", ()):
            amendment["until"] = "2030-01-01"
        assert rewritten(event._replace(body=encode(data))) == encode(data)


@pytest.mark.parametrize(("body", "cause"), [("[]", "damaged"), ('{"format":2}', "newer console")])
def test_an_unreadable_event_is_refused_with_its_cause(released, body, cause):
    for event in released:
        with pytest.raises(ConsoleError, match=cause):
            rewritten(event._replace(body=body))
