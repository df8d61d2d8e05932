"""An outage desk on a real journal, in this process or in one of its own."""

import json

import pytest

from console.core.errors import ConsoleError
from console.desk.desk import Desk
from console.desk.dispatch import Dispatch
from console.desk.home import Home
from console.reports.calls import calls_json
from console.reports.period import read_period
from tests.command import run


class OutageDesk:
    def __init__(self, folder, clock, policy=None, name="A", facts=None):
        self.clock, self.workstation = clock, Desk(Home(folder), now=clock)
        if policy:
            self.workstation.configure(policy=str(policy), facts=facts or {}, name=name)
        self.dispatch = Dispatch(self.workstation)

    def do(self, *lines):
        return [self.dispatch.run(line) for line in lines][-1]

    def refusal(self, line):
        before = self.workstation.journal.mark()
        with pytest.raises(ConsoleError) as refused:
            self.dispatch.run(line)
        assert self.workstation.journal.mark() == before
        return str(refused.value)

    def status(self):
        return self.do("status").reply

    def units(self):
        return {unit["unit"]: unit["status"] for unit in self.status()["units"]}

    def queue(self):
        return [call.label for call in self.dispatch.queue.calls]

    def needs(self, call=1):
        return {need["unit"]: need for need in self.do(f"show {call}").reply["needs"]}

    def period(self, since="", until=""):
        return read_period(self.workstation.journal, since, until, self.clock())

    def exported(self, since="", until=""):
        return json.loads("".join(calls_json(self.period(since, until).calls)))


def run_desk(*lines, **env):
    """The replies of the real `desk --json`."""
    options = ("--name", "A", "--policy", "generic", "--json")
    result = run("desk", *options, input="".join(f"{line}\n" for line in lines), **env)
    assert result.returncode == 0, result.stderr
    return [json.loads(line) for line in result.stdout.splitlines()]
