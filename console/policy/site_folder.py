"""The site folder: policies, trusted keys and settings laid out for every user of a machine."""

import os
import sys
from pathlib import Path

from console.disk import user_path


def find_site() -> Path | None:
    """Return the site folder, which is only read. A desk with a custom home has none by default."""
    if chosen := os.environ.get("DISPATCH_CONSOLE_SITE"):
        return user_path(chosen).absolute()
    if os.environ.get("DISPATCH_CONSOLE_HOME"):
        return None
    if sys.platform == "linux":
        # Not XDG_CONFIG_DIRS: Ubuntu and KDE begin it with a folder of their own, or the user's.
        return Path("/etc/xdg/dispatch-console")
    from platformdirs import site_config_path

    return site_config_path("dispatch-console", appauthor=False)
