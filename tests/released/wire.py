"""A center's server on loopback, and its raw messages through the plain NATS client."""

import asyncio
import json
import socket
import ssl
import subprocess
import sys
from contextlib import asynccontextmanager, contextmanager
from pathlib import Path

import nats

import console
from tests.released.driver import FIXTURES


def free_address():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return f"127.0.0.1:{listener.getsockname()[1]}"


def move_to_free_port(*folders):
    """Point copies of the released center and its desks at a port that nothing else holds."""
    plan = json.loads((FIXTURES / "center" / "center.json").read_text())
    released, address = plan["listen"][0], free_address()
    for folder in folders:
        for file in folder.rglob("*"):
            if file.suffix in (".json", ".join", ".conf"):
                file.write_bytes(file.read_bytes().replace(released.encode(), address.encode()))


@contextmanager
def serving(center):
    """Run `center serve` on a center's folder, from when it is ready until the block ends."""
    command = [sys.executable, "-m", "console", "center", "serve", str(center)]
    root = Path(console.__file__).parents[1]
    with subprocess.Popen(command, cwd=root, stdout=subprocess.PIPE, text=True) as server:
        try:
            assert server.stdout.readline(), "the server stopped"
            yield
        finally:
            server.terminate()


def read_messages(center, desk, key):
    """Return every message that the server holds, as seen by the desk whose key has this ID."""

    async def read():
        messages = []
        async with _connected(center, desk, key) as streams:
            for stream in ("events", "desks"):
                state = (await streams.stream_info(stream)).state
                for seq in range(state.first_seq, state.last_seq + 1) if state.messages else ():
                    try:
                        message = await streams.get_msg(stream, seq)
                    except nats.js.errors.NotFoundError:
                        continue  # Only each desk's last presence message is kept.
                    messages.append({"subject": message.subject, "data": message.data.decode()})
        return messages

    return asyncio.run(read())


def send_messages(center, desk, key, messages):
    """Publish, byte for byte, those of `messages` that this desk sent."""

    async def send():
        async with _connected(center, desk, key) as streams:
            for message in messages:
                if message["subject"].endswith(key):
                    await streams.publish(message["subject"], message["data"].encode())

    asyncio.run(send())


@asynccontextmanager
async def _connected(center, desk, key):
    ticket = json.loads((center / f"{desk}.join").read_text())
    credential = center.with_name(f"{desk}.pem")
    credential.write_text(ticket["credential"])
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT)
    context.check_hostname = False  # The center's own authority vouches for the server.
    context.load_verify_locations(cadata=ticket["authority"])
    context.load_cert_chain(credential)
    client = await nats.connect(
        f"tls://{ticket['servers'][0]}",
        tls=context,
        inbox_prefix=f"_INBOX.{key}",
        allow_reconnect=False,
    )
    try:
        yield client.jetstream()
    finally:
        await client.close()
