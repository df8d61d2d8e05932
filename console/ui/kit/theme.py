"""Loads the dark and light color themes."""

import tomllib
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache

from console.desk.settings import ThemeName
from console.shipped import RESOURCES


@dataclass(frozen=True, eq=False)
class Theme:
    """A theme's colors, each named for its use."""

    window: str
    panel: str
    raised: str
    line: str
    text: str
    muted: str
    faint: str
    ask: str
    change: str
    good: str
    bad: str
    caution: str  # a fill, under `on_bright`
    on_scene: str
    transport: str
    chosen: str  # the ground of a list's selected row
    selected: str
    on_selected: str
    lights: str
    on_lights: str
    trouble: str
    on_trouble: str
    training: str
    on_training: str
    on_bright: str  # text on a crisis or level fill
    crisis: Mapping[str, str]
    level_fill: Mapping[str, str]
    level_text: Mapping[str, str]
    map: Mapping[str, str]


@cache
def load_theme(name: ThemeName) -> Theme:
    return Theme(**tomllib.loads((RESOURCES / "themes" / f"{name}.toml").read_text("utf-8")))
