"""Tests whether the center's server accepts this desk, without touching the journal."""

import asyncio

from console.center.membership import Membership, load_membership
from console.center.optional_packages import require_nats_client
from console.core.errors import ConsoleError
from console.desk.home import Home


def probe(home: Home) -> tuple[bool, str]:
    """Connect once, and return whether that worked, with a sentence about it."""
    try:
        member = load_membership(home)
        require_nats_client()
        asyncio.run(_ask(home, member))
    except ConsoleError as error:
        return False, str(error)
    where = ", ".join(map(str, member.servers))
    return True, f"The center at {where} answers, and accepts this desk as {member.name}."


async def _ask(home: Home, member: Membership) -> None:
    from console.center.nats_connection import connected

    async with connected(member.access(home)) as connection:
        await connection.ensure_streams()
        await connection.extent()
