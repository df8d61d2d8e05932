"""Loading and saving a desk's settings, with a spare copy for when the file is damaged."""

import json
import os
import platform
from contextlib import suppress
from datetime import datetime
from pathlib import Path
from typing import Annotated, Final, Literal

from pydantic import Field

from console.core.errors import ConsoleError
from console.core.text import one_line
from console.desk.home import Home
from console.disk import set_aside, unwritable, write_whole
from console.policy.site_folder import find_site
from console.stored import FORMAT, ExtensibleModel, read_stored

LONGEST_DESK_NAME: Final = 24
_SITE_FILE: Final = "settings.json"

ThemeName = Literal["dark", "light"]


class Settings(ExtensibleModel):
    """The contents of settings.json, at a desk or in the site folder."""

    format: Literal[1]
    desk: str = ""
    policy: str | None = None
    facts: dict[str, str] = {}
    theme: ThemeName = "dark"
    muted: bool = False
    follow_clipboard: bool = False  # answer a code that is copied in another program
    overdue: dict[str, Annotated[int, Field(ge=1, le=86_400)]] = {}  # seconds, by level
    approved_only: bool = False  # where the site sets it, no desk can lift it
    backup_folder: str = ""  # a second folder for the automatic backups
    followed: list[str] = []  # the tokens of installs that have already set `policy`

    @property
    def desk_name(self) -> str:
        """The desk's name, or the computer's until the desk is given one."""
        name = one_line(self.desk) or platform.node().partition(".")[0] or "A"
        return name[:LONGEST_DESK_NAME]


def check_desk_name(text: str) -> str:
    """Return a typed desk name on one line, or raise if it is empty or too long."""
    name = one_line(text)
    if not any(char.isalnum() for char in name):
        raise ConsoleError("Give the desk a name, such as A or North 2.")
    if len(name) > LONGEST_DESK_NAME:
        raise ConsoleError(f"A desk's name has at most {LONGEST_DESK_NAME} characters.")
    return name


def load_settings(home: Home) -> tuple[Settings, str]:
    """Return the desk's settings over the site's defaults, and any fault. Nothing is written."""
    own, fault = _load_own(home)
    try:
        site = site_settings()
    except ConsoleError as error:
        return own, f"{fault} {error}".strip()
    chosen = {key: value for key, value in _given(own).items() if value not in (None, "", {})}
    settings = site.replace(**chosen)
    return settings.replace(approved_only=own.approved_only or site.approved_only), fault


def settings_files(home: Home) -> list[Path]:
    site = find_site()
    return [home.settings, site / _SITE_FILE] if site else [home.settings]


def site_settings() -> Settings:
    """Return the settings that the site folder gives every user of this machine."""
    site = find_site()
    try:
        return (site and read_stored(site / _SITE_FILE, Settings)) or Settings(format=FORMAT)
    except ConsoleError as error:
        raise ConsoleError(f"The site's settings in {site} cannot be used ({error}).") from error


def _load_own(home: Home) -> tuple[Settings, str]:
    try:
        settings = read_stored(home.settings, Settings)
        if settings or not os.path.lexists(home.spare_settings):
            return settings or Settings(format=FORMAT), ""
        fault = f"The settings file {home.settings} is missing."
    except ConsoleError as error:
        fault = f"The settings in {home.settings} cannot be used ({error}). The file is kept."
    with suppress(ConsoleError):
        if spare := read_stored(home.spare_settings, Settings):
            return spare, f"{fault} The last good settings are in use; check them and save again."
    return Settings(format=FORMAT), f"{fault} Choose the policy again."


def save_settings(home: Home, settings: Settings, now: datetime) -> Path | None:
    """Write the settings, and return where a damaged file was moved to, if there was one."""
    kept = None
    text = json.dumps(_own_part(settings), indent=2) + "\n"
    try:
        try:
            read_stored(home.settings, Settings)
        except ConsoleError:
            kept = set_aside(home.settings, now)
        write_whole(home.settings, text)
    except OSError as error:
        raise unwritable(home.settings, error) from error
    try:
        write_whole(home.spare_settings, text)
    except OSError:
        # A stale spare would later pass for the last good settings.
        with suppress(OSError):
            home.spare_settings.unlink()
    return kept


def _own_part(settings: Settings) -> dict[str, object]:
    """Return the settings that differ from the site's, so that its later changes still apply."""
    data = settings.model_dump()
    with suppress(ConsoleError):
        for key, value in _given(site_settings()).items():
            if key != "format" and data.get(key) == value:
                del data[key]
    return data


def _given(settings: Settings) -> dict[str, object]:
    """Return the keys that the file has, without the defaults of the others."""
    return settings.model_dump(exclude_unset=True)
