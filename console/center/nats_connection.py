"""One connection to the center's NATS server. The only module that speaks to it."""

import asyncio
import base64
import json
import logging
import os
import random
import ssl
from collections.abc import AsyncIterator, Callable, Sequence
from contextlib import asynccontextmanager, suppress
from datetime import datetime
from typing import Any, Final, NamedTuple

from nats.aio.client import Client
from nats.aio.msg import Msg
from nats.errors import Error as NatsError
from nats.js import JetStreamContext, api
from nats.js.errors import APIError, NotFoundError

from console.center import subjects
from console.center.address import Address
from console.center.keys import SERVER_NAME
from console.center.mailbox import Message
from console.center.membership import Access
from console.center.subjects import DESKS, EVENTS
from console.core.errors import ConsoleError
from console.desk.home import local_now

_WAIT: Final = 2
_STORE_WAIT: Final = 5
_STAGGER: Final = 0.2
_MOST_FETCHED: Final = 100
_WRONG_LAST_SEQUENCE: Final = (10071, 10164)
_FAILURES: Final = (NatsError, OSError, TimeoutError)

# The client's way of starting TLS makes asyncio print a harmless warning at every close.
logging.getLogger("asyncio").addFilter(lambda record: "eof_received" not in str(record.msg))


class LinkError(ConsoleError):
    """The center cannot be used just now."""


class Extent(NamedTuple):
    last: int
    missing: int


class NatsConnection:
    def __init__(self, client: Client, access: Access) -> None:
        self._client, self._access = client, access
        self._streams = client.jetstream(timeout=_WAIT)
        self._reader: JetStreamContext.PullSubscription | None = None
        self._delivered = 0
        self.behind = 0

    @property
    def is_open(self) -> bool:
        return self._client.is_connected

    async def make_streams(self) -> None:
        """Whoever comes first makes them, so a server that lost its store needs no attention."""
        await self._make(EVENTS, storage=api.StorageType.FILE, deny_delete=True, deny_purge=True)
        # Desks can share their work without it.
        with suppress(APIError, TimeoutError):
            await self._make(
                DESKS, storage=api.StorageType.MEMORY, max_msgs_per_subject=1, max_msg_size=4096
            )

    async def extent(self) -> Extent:
        info = await self._streams.stream_info(EVENTS)
        if self._access.replicas > 1 and not (info.cluster and info.cluster.leader):
            raise LinkError("The center's servers have no majority.")
        return Extent(info.state.last_seq, info.state.last_seq - info.state.messages)

    async def message(self, seq: int) -> Message | None:
        try:
            found = await self._streams.get_msg(EVENTS, seq)
        except NotFoundError:
            return None
        return Message(seq, subjects.sender(found.subject or ""), found.data or b"")

    async def read_after(self, seq: int) -> None:
        """The journal keeps the desk's place, so the server need remember nothing about it."""
        info = await self._streams.add_consumer(
            EVENTS,
            name=os.urandom(8).hex(),
            deliver_policy=api.DeliverPolicy.BY_START_SEQUENCE,
            opt_start_seq=seq + 1,
            ack_policy=api.AckPolicy.NONE,
            inactive_threshold=30,
            mem_storage=True,
            num_replicas=1,
        )
        self._reader = await self._streams.pull_subscribe_bind(info.name, EVENTS)
        self.behind = info.num_pending or 0

    async def fetch(self) -> list[Message]:
        """The next messages, or none after a quiet spell."""
        assert self._reader is not None
        try:
            # Asked for more than there are, the client would wait for the rest.
            fetched = await self._reader.fetch(min(max(self.behind, 1), _MOST_FETCHED), _WAIT)
        except TimeoutError:
            return []
        messages = []
        for each in fetched:
            self._delivered += 1
            if each.metadata.sequence.consumer != self._delivered:
                raise LinkError("A message from the center's server was lost on the way.")
            self.behind = each.metadata.num_pending
            sender = subjects.sender(each.subject)
            messages.append(Message(each.metadata.sequence.stream, sender, each.data))
        return messages

    async def store(self, data: bytes, after: int | None = None) -> int | None:
        """Returns its place in the stream. With `after`, only if no other came first."""
        headers = None if after is None else {"Nats-Expected-Last-Sequence": str(after)}
        subject = subjects.subject(EVENTS, self._access.key)
        try:
            return (await self._streams.publish(subject, data, _STORE_WAIT, headers=headers)).seq
        except APIError as error:
            if error.err_code in _WRONG_LAST_SEQUENCE:
                return None
            raise

    async def beat(self, data: bytes) -> None:
        await self._client.publish(subjects.subject(DESKS, self._access.key), data)

    async def hear_beats(self, hear: Callable[[str, bytes], None]) -> None:
        async def heard(message: Msg) -> None:
            hear(subjects.sender(message.subject), message.data)

        await self._client.subscribe(subjects.subject(DESKS, "*"), cb=heard)

    async def last_beat(self, key: str) -> tuple[bytes, datetime] | None:
        """With the time by the server's clock."""
        request = json.dumps({"last_by_subj": subjects.subject(DESKS, key)}).encode()
        with suppress(*_FAILURES, KeyError, ValueError):
            reply = await self._client.request(f"$JS.API.STREAM.MSG.GET.{DESKS}", request, _WAIT)
            found = json.loads(reply.data)["message"]
            return base64.b64decode(found["data"]), datetime.fromisoformat(found["time"])
        return None

    async def server_time(self) -> datetime:
        reply = await self._client.request(f"$JS.API.STREAM.INFO.{EVENTS}", b"", _WAIT)
        stamp = json.loads(reply.data).get("ts")
        return datetime.fromisoformat(stamp) if stamp else local_now()

    async def flush(self) -> None:
        await self._client.flush(_WAIT)

    async def _make(self, name: str, **settings: Any) -> None:
        try:
            await self._streams.stream_info(name)
        except NotFoundError:
            await self._streams.add_stream(
                name=name,
                subjects=[subjects.subject(name, "*")],
                num_replicas=self._access.replicas,
                **settings,
            )


@asynccontextmanager
async def connected(access: Access) -> AsyncIterator[NatsConnection]:
    """Every failure of the network or the server comes out as a LinkError."""
    # The client's own tasks may end in errors after it is closed; those are not the user's.
    asyncio.get_running_loop().set_exception_handler(lambda _loop, _context: None)
    client = await _connect(access)
    try:
        yield NatsConnection(client, access)
    except APIError as error:
        cause = error.description or "its store is not ready"
        raise LinkError(f"The center's server cannot keep entries: {cause}.") from error
    except _FAILURES as error:
        raise LinkError("The center's server stopped answering.") from error
    finally:
        await _close(client)


async def _connect(access: Access) -> Client:
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT)
    context.load_verify_locations(cadata=access.authority)
    context.load_cert_chain(access.credential)
    failures: list[Exception] = []

    async def failed(error: Exception) -> None:
        failures[:] = [*failures[-8:], error]

    async def dial(server: Address, turn: int) -> Client | None:
        await asyncio.sleep(turn * _STAGGER)
        client = Client()
        try:
            # Each new connection checks the stream afresh, so the client's own retry is off.
            async with asyncio.timeout(_WAIT):
                await client.connect(
                    f"tls://{server}",
                    tls=context,
                    tls_hostname=SERVER_NAME,
                    inbox_prefix=subjects.inbox(access.key),
                    error_cb=failed,
                    allow_reconnect=False,
                    max_reconnect_attempts=1,
                    reconnect_time_wait=0,
                )
            if client.is_connected:
                return client
        except (*_FAILURES, ValueError) as error:
            failures.append(error)
        except asyncio.CancelledError:
            await _close(client)
            raise
        await _close(client)
        return None

    # A cluster's dead server must not hold a desk up, so the dials overlap.
    servers = random.sample(access.servers, len(access.servers))
    dials = [asyncio.create_task(dial(server, turn)) for turn, server in enumerate(servers)]
    first = None
    for each in asyncio.as_completed(dials):
        if first := await each:
            break
    for task in dials:
        task.cancel()
    for spare in await asyncio.gather(*dials, return_exceptions=True):
        if isinstance(spare, Client) and spare is not first:
            await _close(spare)
    if first is None:
        raise LinkError(_explain(failures, access.servers))
    return first


async def _close(client: Client) -> None:
    with suppress(*_FAILURES, AssertionError):
        async with asyncio.timeout(0.5):
            await client.close()


def _explain(failures: Sequence[Exception], servers: Sequence[Address]) -> str:
    where = ", ".join(map(str, servers))
    if any("authorization violation" in str(each).lower() for each in failures):
        return "The center refused this desk's credential. Ask for a new join file."
    if any(isinstance(each, ssl.SSLCertVerificationError) for each in failures):
        return f"The server at {where} is not this desk's center. Ask for a new join file."
    return f"The center's server does not answer at {where}."
