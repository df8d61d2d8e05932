"""The lines about a call's place: what it was found to be, its facts, and the hospitals near it."""

from collections.abc import Iterator, Sequence
from functools import partial

from console.core.facts import Fact
from console.desk.desk import Desk
from console.desk.dispatch import Dispatch
from console.desk.outage.call import Call
from console.desk.outage.words import place_line
from console.desk.proposals import nearest_hospitals
from console.places.place import Match, Place
from console.ui.kit.flow import Line
from console.ui.kit.flow_items import Button, Text
from console.ui.kit.page import Action
from console.ui.kit.theme import Theme
from console.ui.kit.typography import BOLD
from console.ui.outage.actions import OutageActions

_MOST_MATCHES, _MOST_HOSPITALS = 3, 3


def place_text(place: Place, desk: Desk, theme: Theme, color: str) -> Text:
    """Return what a location was found to be, in `color` unless it is only estimated."""
    if (places := desk.places.current) and places.made_up:
        place = place.replace(made_up=False)  # the board's banner says so
    return Text(place_line(place), 13, color=theme.change if place.kind == "estimated" else color)


def likeliest(matches: Sequence[Match]) -> list[Match]:
    """Return the few places that are offered for an unverified location."""
    return [match for match in matches if match.place.kind != "street"][:_MOST_MATCHES]


def unverified_line(
    call: Call, matches: Sequence[Match], theme: Theme, actions: OutageActions
) -> Line:
    """Return the mark of an unverified location, and a button for each place that it may be."""
    correct = partial(actions.run, "correct", call, "location")
    texts = [match.text for match in likeliest(matches)]
    buttons = [
        Button(f"{text}?", partial(correct, text), name=f"Correct the location to {text}", size=12)
        for text in texts
    ]
    retype = partial(actions.begin, "correct", call, "location")
    other = Button("Other…" if texts else "Correct…", retype, name="Correct the location", size=12)
    # Without this, the only button for 607 E Main St could be 607 W Main St.
    streets = (match for match in matches[:_MOST_MATCHES] if match.place.kind == "street")
    absent = next((f": {m.text} is not on file" for m in streets if m.text != m.place.address), "")
    mark = Text(
        f"Unverified location{absent * call.location[:1].isdigit()}", 13, BOLD, theme.change
    )
    return [mark, *buttons, other]


def next_value(fact: Fact, value: str) -> str:
    values = list(fact.values)
    return values[(values.index(value) + 1) % len(values)]


def fact_button(label: str, source: str, change: Action, key: str = "change") -> Button:
    shown = ", ".join(filter(None, (label, source)))
    return Button(shown, change, key, f"Change: {shown}", size=12)


def hospital_lines(
    call: Call, dispatch: Dispatch, theme: Theme, actions: OutageActions
) -> Iterator[Line]:
    """Yield the nearest hospitals for each unit that may transport and has no destination."""
    is_ambulance = dispatch.board.meanings.is_ambulance
    runs = [
        run
        for run in call.active_runs
        if not run.destination
        if run.step in ("transport", "hospital") or (run.step == "scene" and is_ambulance(run.kind))
    ]
    hospitals = nearest_hospitals(dispatch.desk, call) if runs else []
    for run in runs if hospitals else ():
        verb = "hospital" if run.step == "hospital" else "transport"
        lead = f"Transport {run.sign} to" if run.step == "scene" else f"{run.sign}'s hospital"
        order = "" if hospitals[0].miles is None else " (nearest first, in a straight line)"
        yield []
        yield [Text(f"{lead}{order}:", 13, color=theme.muted)]
        line = [
            Button(
                each.site.name,
                partial(actions.run, verb, f"{run.sign}:", each.site.name),
                each.distance,
                f"{run.sign} to {each.site.name}",
                size=12,
                grow=True,
            )
            for each in hospitals[:_MOST_HOSPITALS]
        ]
        if len(hospitals) > _MOST_HOSPITALS:
            other = partial(actions.begin, verb, run.sign)
            line.append(Button("Other…", other, name=f"{run.sign} to another hospital", size=12))
        yield line
