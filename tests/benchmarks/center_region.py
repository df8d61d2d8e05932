"""What 200 desks ask of the server, and of one desk among them.

Two are whole desks. The rest are real connections that read every event and say that they are
there, as a desk does, and keep no journal: one computer cannot hold 200 whole desks.
"""

import asyncio
import os
import subprocess
import sys
import tempfile
import time
from contextlib import ExitStack, closing
from pathlib import Path

from console.center import presence
from console.center.membership import read_join_file
from console.center.status import DeskSummary
from console.desk.home import Home
from tests.benchmarks.measure import report, spread
from tests.center.rig import Center, until

DESKS = 200
SECONDS = 20
EVENTS_A_SECOND = 5


def run():
    if sys.platform != "linux":
        print("  (needs Linux, to read the server's use of the processor)")
        return []
    with tempfile.TemporaryDirectory() as folder, ExitStack() as stack:
        names = [f"D{n}" for n in range(DESKS)]
        center = stack.enter_context(closing(Center(Path(folder), names))).start()
        cable = center.cable(names[1])
        writer, reader = center.linked(names[:2])
        command = [sys.executable, "-m", __name__, *map(center.join_file, names[2:])]
        server = center.servers[0].process.pid
        alone = load(server, cable, writer, reader, EVENTS_A_SECOND)
        crowd = stack.enter_context(subprocess.Popen(command))
        stack.callback(crowd.kill)
        until(lambda: reader.status.desks == DESKS or crowd.poll(), seconds=120)
        assert crowd.poll() is None, "a connection failed"
        idle = load(server, cable, writer, reader, 0)
        busy = load(server, cable, writer, reader, EVENTS_A_SECOND)
        linked = reader.status.desks
    print(f"  {DESKS} desks, idle: {idle}")
    return [
        report(
            f"{DESKS} desks, {EVENTS_A_SECOND} events a second",
            busy,
            f"2 desks: {alone}",
            "all stay linked",
            linked == DESKS and crowd.returncode < 0,
        )
    ]


def load(server, cable, writer, reader, rate):
    def used():
        ticks = Path(f"/proc/{server}/stat").read_text().split()[13:15]
        link = time.clock_gettime(time.pthread_getcpuclockid(reader.client._link._thread.ident))
        return (
            time.monotonic(),
            sum(map(int, ticks)) / os.sysconf("SC_CLK_TCK"),
            link,
            cable.carried,
        )

    before, delays = used(), []
    for n in range(SECONDS * rate):
        time.sleep(max(0, before[0] + n / rate - time.monotonic()))
        start, row = time.perf_counter(), reader.workstation.journal.mark().row
        writer.do(f"call 17B1 @ {n} Oak St")
        while reader.workstation.journal.mark().row == row:
            time.sleep(0.005)
        delays.append((time.perf_counter() - start) * 1000)
    time.sleep(max(0, before[0] + SECONDS - time.monotonic()))
    seconds, cpu, link, carried = (b - a for a, b in zip(before, used(), strict=True))
    pages = int(Path(f"/proc/{server}/statm").read_text().split()[1])
    words = (
        f"server {cpu / seconds:.1%} of a core and {pages * os.sysconf('SC_PAGE_SIZE') >> 20} MiB; "
        f"a desk's link {link / seconds:.1%} of a core and {carried / seconds / 125:.0f} kbit/s"
    )
    return f"{words}; desk to desk {spread(delays)}" if delays else words


async def stand_in(file, turn):
    from console.center.nats_connection import connected

    async def heartbeat():
        while True:
            await connection.send_heartbeat(
                presence.pack_heartbeat(
                    DeskSummary("Standard", "A policy, version 1"), every, leaving=False
                )
            )
            await asyncio.sleep(every)

    every = presence.heartbeat_seconds(DESKS)
    await asyncio.sleep(turn * every / DESKS)
    async with connected(read_join_file(file).access(Home(file.with_suffix("")))) as connection:
        reader = await connection.read_after((await connection.extent()).last)
        await connection.subscribe_to_heartbeats(lambda _key, _data: None)
        async with asyncio.TaskGroup() as tasks:
            tasks.create_task(heartbeat())
            while True:
                if not await reader.fetch():
                    await connection.extent()


async def crowd(files):
    await asyncio.gather(*(stand_in(Path(file), turn) for turn, file in enumerate(files)))


if __name__ == "__main__":
    asyncio.run(crowd(sys.argv[1:]))
