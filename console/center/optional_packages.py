"""Finds the optional packages that linking needs, and says how to install a missing one."""

import shutil
import sysconfig
from importlib.util import find_spec

from console.core.errors import ConsoleError

_REMEDY = 'Install it with: pip install "dispatch-console[center]"'


def require_nats_client() -> None:
    if find_spec("nats") is None:
        raise ConsoleError(f"Linking desks needs the optional extra “center”. {_REMEDY}")


def server_program() -> str:
    """Return the path of nats-server, preferring the extra's own, which may not be on PATH."""
    found = shutil.which("nats-server", path=sysconfig.get_path("scripts"))
    if found := found or shutil.which("nats-server"):
        return found
    raise ConsoleError(f"nats-server is not on PATH. It comes with the extra “center”. {_REMEDY}")
