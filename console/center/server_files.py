"""The files in one server's folder. They run the server, and hold no key that admits desks."""

import json
from collections.abc import Sequence
from pathlib import Path
from typing import Annotated, Final

from pydantic import ConfigDict, Field

from console.center import keys, nats_subjects
from console.center.json_files import read_center_file
from console.center.message import LARGEST_MESSAGE
from console.disk import write_file
from console.stored import FORMAT, StoredModel

CONFIG: Final = "nats.conf"
USERS: Final = "desks.conf"
SETTINGS_FILE: Final = "server.json"
LOG: Final = "server.log"
AUTHORITY: Final = "authority.crt"
SERVER_KEY: Final = "server.pem"
ROUTE_AUTHORITY: Final = "routes.crt"
ROUTE_KEY: Final = "route.pem"
PUBLISHER_KEY: Final = "herald.pem"  # the key with which `serve` publishes the roster


class ServerSettings(StoredModel):
    """The content of server.json. It is written last, so a change means that the rest is ready."""

    model_config = ConfigDict(populate_by_name=True)

    format: int
    listen: str
    replicas: int
    # This is the ID of the key with which `serve` publishes the roster.
    publisher_id: Annotated[str, Field(alias="herald")]
    roster: str


def read_server_settings(folder: Path) -> ServerSettings:
    return read_center_file(
        folder / SETTINGS_FILE,
        ServerSettings,
        "a server's file",
        "Make a center with `center init`.",
    )


def write_config(folder: Path, listen: str, route: str, routes: Sequence[str]) -> None:
    """Write nats.conf. Its paths are relative, so that the folder can be moved.

    It is written only once, so that a site may add to it.
    """
    lines = [
        f"# A Dispatch Console center, format {FORMAT}. Run nats-server from this folder.",
        f"server_name: {folder.name}",
        f'listen: "{listen}"',
        f"max_payload: {LARGEST_MESSAGE}",
        'ping_interval: "10s"',
        f'log_file: "{LOG}"',
        "logfile_size_limit: 10MB",
        "logfile_max_num: 5",
        "# By default JetStream acknowledges a message up to two minutes before it is on disk.",
        'jetstream { store_dir: "store", sync_interval: always }',
        *_tls(SERVER_KEY, AUTHORITY, "verify_and_map"),
        f'include "{USERS}"',
    ]
    if route:
        urls = json.dumps([f"nats-route://{each}" for each in routes if each != route])
        # Routes have an authority of their own, or a desk's certificate would pass for a server's.
        inner = ["name: center", f'listen: "{route}"', f"routes: {urls}", "no_advertise: true"]
        inner += _tls(ROUTE_KEY, ROUTE_AUTHORITY, "verify")
        lines += ["cluster {", *(f"  {line}" for line in inner), "}"]
    write_file(folder / CONFIG, "\n".join(lines) + "\n")


def write_users(folder: Path, admitted: Sequence[str]) -> None:
    """Write desks.conf, which lists the admitted keys and the subjects that each may use."""
    users = [
        {
            "user": keys.user_name(key),
            "permissions": {
                "publish": nats_subjects.may_publish(key),
                "subscribe": nats_subjects.may_subscribe(key),
            },
        }
        for key in admitted
    ]
    listed = "\n".join(f"  {json.dumps(user)}" for user in users)
    head = "# Written anew by `center add` and `center revoke`."
    write_file(folder / USERS, f"{head}\nauthorization {{ timeout: 5, users: [\n{listed}\n] }}\n")


def _tls(key: str, authority: str, check: str) -> list[str]:
    settings = (f'cert_file: "{key}"', f'key_file: "{key}"', f'ca_file: "{authority}"')
    rules = (f"{check}: true", 'min_version: "1.3"', "timeout: 5")
    return ["tls {", *(f"  {line}" for line in (*settings, *rules)), "}"]
