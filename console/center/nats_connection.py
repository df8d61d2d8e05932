"""The connection to the center's NATS server. No other module uses the NATS library."""

import asyncio
import json
import logging
import os
import random
import ssl
from collections.abc import AsyncIterator, Callable, Sequence
from contextlib import asynccontextmanager, suppress
from datetime import datetime
from typing import Annotated, Any, Final, NamedTuple

from nats.aio.client import Client
from nats.aio.msg import Msg
from nats.errors import Error as NatsError
from nats.js import JetStreamContext, api
from nats.js.errors import APIError, NotFoundError
from pydantic import AwareDatetime, Base64Bytes, Field, ValidationError

from console.center import nats_subjects
from console.center.address import Address
from console.center.keys import SERVER_NAME
from console.center.membership import Access
from console.center.message import Delivery
from console.center.nats_subjects import DESKS, EVENTS
from console.core.errors import ConsoleError
from console.desk.home import local_now
from console.stored import ExtensibleModel

_REPLY_SECONDS: Final = 2
_STORE_SECONDS: Final = 5
_STAGGER_SECONDS: Final = 0.2
_MOST_FETCHED: Final = 100
_WRONG_LAST_SEQUENCE: Final = (10071, 10164)
_FAILURES: Final = (NatsError, OSError, TimeoutError)

# The client's way of starting TLS makes asyncio print a harmless warning at every close.
logging.getLogger("asyncio").addFilter(lambda record: "eof_received" not in str(record.msg))


class LinkError(ConsoleError):
    """The center cannot be used just now."""


class StreamExtent(NamedTuple):
    """The event stream's last position, and how many of its messages the server has lost."""

    last: int
    missing: int


class _StoredMessage(ExtensibleModel):
    data: Base64Bytes
    time: AwareDatetime


class _MessageReply(ExtensibleModel):
    """JetStream's reply to a request for one stored message."""

    message: _StoredMessage


class _StreamInfoReply(ExtensibleModel):
    """JetStream's description of a stream, of which only the server's clock is needed."""

    now: Annotated[AwareDatetime | None, Field(alias="ts")] = None  # older servers omit it


class NatsConnection:
    """The requests that a desk makes of the center's two streams: events and heartbeats."""

    def __init__(self, client: Client, access: Access) -> None:
        self._client, self._access = client, access
        self._streams = client.jetstream(timeout=_REPLY_SECONDS)
        self._reader: JetStreamContext.PullSubscription | None = None
        self._delivered = 0
        self.pending = 0

    @property
    def is_open(self) -> bool:
        return self._client.is_connected

    async def ensure_streams(self) -> None:
        """Create any missing stream, so that a server that lost its store needs no attention."""
        await self._ensure_stream(
            EVENTS, storage=api.StorageType.FILE, deny_delete=True, deny_purge=True
        )
        # Desks can share events even if the stream of heartbeats cannot be created.
        with suppress(APIError, TimeoutError):
            await self._ensure_stream(
                DESKS, storage=api.StorageType.MEMORY, max_msgs_per_subject=1, max_msg_size=4096
            )

    async def extent(self) -> StreamExtent:
        info = await self._streams.stream_info(EVENTS)
        if self._access.replicas > 1 and not (info.cluster and info.cluster.leader):
            raise LinkError("The center's servers have no majority.")
        return StreamExtent(info.state.last_seq, info.state.last_seq - info.state.messages)

    async def message_at(self, seq: int) -> Delivery | None:
        try:
            found = await self._streams.get_msg(EVENTS, seq)
        except NotFoundError:
            return None
        return Delivery(seq, nats_subjects.sender(found.subject or ""), found.data or b"")

    async def read_after(self, seq: int) -> None:
        """Make `fetch` begin after a position. The journal remembers it, so the server need not."""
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
        self.pending = info.num_pending or 0

    async def fetch(self) -> list[Delivery]:
        """Return the next messages, or an empty list if none arrives for a while."""
        assert self._reader is not None
        try:
            # Asked for more than there are, the client would wait for the rest.
            fetched = await self._reader.fetch(
                min(max(self.pending, 1), _MOST_FETCHED), _REPLY_SECONDS
            )
        except TimeoutError:
            return []
        deliveries = []
        for message in fetched:
            self._delivered += 1
            if message.metadata.sequence.consumer != self._delivered:
                raise LinkError("A message from the center's server was lost on the way.")
            self.pending = message.metadata.num_pending
            sender = nats_subjects.sender(message.subject)
            deliveries.append(Delivery(message.metadata.sequence.stream, sender, message.data))
        return deliveries

    async def store(self, data: bytes, after: int | None = None) -> int | None:
        """Append a message to the event stream, and return its position.

        With `after`, store nothing and return None unless that is still the last position.
        """
        headers = None if after is None else {"Nats-Expected-Last-Sequence": str(after)}
        subject = nats_subjects.subject(EVENTS, self._access.key)
        try:
            return (await self._streams.publish(subject, data, _STORE_SECONDS, headers=headers)).seq
        except APIError as error:
            if error.err_code in _WRONG_LAST_SEQUENCE:
                return None
            raise

    async def send_heartbeat(self, data: bytes) -> None:
        await self._client.publish(nats_subjects.subject(DESKS, self._access.key), data)

    async def subscribe_to_heartbeats(self, receive: Callable[[str, bytes], None]) -> None:
        async def on_message(message: Msg) -> None:
            receive(nats_subjects.sender(message.subject), message.data)

        await self._client.subscribe(nats_subjects.subject(DESKS, "*"), cb=on_message)

    async def last_heartbeat(self, key: str) -> tuple[bytes, datetime] | None:
        """Return a desk's last heartbeat, with its time by the server's clock, if there is one."""
        request = json.dumps({"last_by_subj": nats_subjects.subject(DESKS, key)}).encode()
        with suppress(*_FAILURES, ValidationError):
            reply = await self._client.request(
                f"$JS.API.STREAM.MSG.GET.{DESKS}", request, _REPLY_SECONDS
            )
            found = _MessageReply.model_validate_json(reply.data).message
            return found.data, found.time
        return None

    async def server_time(self) -> datetime:
        reply = await self._client.request(f"$JS.API.STREAM.INFO.{EVENTS}", b"", _REPLY_SECONDS)
        try:
            return _StreamInfoReply.model_validate_json(reply.data).now or local_now()
        except ValidationError as error:
            raise LinkError("The center's server sent a reply that cannot be read.") from error

    async def flush(self) -> None:
        await self._client.flush(_REPLY_SECONDS)

    async def _ensure_stream(self, name: str, **settings: Any) -> None:
        try:
            await self._streams.stream_info(name)
        except NotFoundError:
            await self._streams.add_stream(
                name=name,
                subjects=[nats_subjects.subject(name, "*")],
                num_replicas=self._access.replicas,
                **settings,
            )


@asynccontextmanager
async def connected(access: Access) -> AsyncIterator[NatsConnection]:
    """Yield a connection. Every failure of the network or the server is raised as a LinkError."""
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

    async def attempt(server: Address, order: int) -> Client | None:
        await asyncio.sleep(order * _STAGGER_SECONDS)
        client = Client()
        try:
            # Each new connection checks the stream afresh, so the client's own retry is off.
            async with asyncio.timeout(_REPLY_SECONDS):
                await client.connect(
                    f"tls://{server}",
                    tls=context,
                    tls_hostname=SERVER_NAME,
                    inbox_prefix=nats_subjects.reply_prefix(access.key),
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

    # A cluster's dead server must not hold a desk up, so the attempts overlap.
    servers = random.sample(access.servers, len(access.servers))
    attempts = [asyncio.create_task(attempt(server, order)) for order, server in enumerate(servers)]
    first = None
    for finished in asyncio.as_completed(attempts):
        if first := await finished:
            break
    for task in attempts:
        task.cancel()
    for unused in await asyncio.gather(*attempts, return_exceptions=True):
        if isinstance(unused, Client) and unused is not first:
            await _close(unused)
    if first is None:
        raise LinkError(_failure_reason(failures, access.servers))
    return first


async def _close(client: Client) -> None:
    with suppress(*_FAILURES, AssertionError):
        async with asyncio.timeout(0.5):
            await client.close()


def _failure_reason(failures: Sequence[Exception], servers: Sequence[Address]) -> str:
    where = ", ".join(map(str, servers))
    if any("authorization violation" in str(failure).lower() for failure in failures):
        return "The center refused this desk's credential. Ask for a new join file."
    if any(isinstance(failure, ssl.SSLCertVerificationError) for failure in failures):
        return f"The server at {where} is not this desk's center. Ask for a new join file."
    return f"The center's server does not answer at {where}."
