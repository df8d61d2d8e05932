"""A short shift on the installed package, with no network. Each step says what it shows."""

import json
import shutil
import socket
import subprocess
import sys
from pathlib import Path
from typing import Any

from console import __version__
from installers.folder import size
from installers.places import FOLDER, NAME, NOTICES
from installers.proof import screen
from installers.proof.machine import HOME, Machine, power_on
from launcher.paths import ROOT
from launcher.report import SetupError, say

_LARGEST = 150_000_000
_DESK = f"{HOME}/.local/share/{NAME}"
_SITE = f"/etc/xdg/{NAME}"
_LOCATION = "12 Oak St"
_PORT = 4222


def expect(held: object, otherwise: object) -> None:
    if not held:
        raise SetupError(f"Not as expected: {otherwise}")


class Shift:
    def __init__(self, machine: Machine, package: Path) -> None:
        self.machine, self.package, self.record = machine, package, machine.root.parent

    def console(self, line: str, *, typed: str = "", program: str = NAME) -> str:
        return self.machine.run(*program.split(), *line.split(), typed=typed)

    def data(self, line: str, *, program: str = NAME) -> Any:
        return json.loads(self.console(line, program=program))

    def bare(self) -> None:
        """The machine has no Python and no network."""
        found = self.machine.run("sh", "-c", "find /usr/bin /usr/local/bin -name 'python*'")
        expect(not found, found)
        routes = self.machine.run("cat", "/proc/net/route").splitlines()[1:]
        expect(not routes, routes)

    def window(self) -> None:
        """The window looks up a code, changes mode, takes a call and shows every screen."""
        with self.machine.started(NAME, "open", "--policy", "monterey", "--set", "area=urban"):
            screen.focus("Standard")
            screen.write("6d1")
            screen.until("the answer", lambda: "6 Delta 1" in screen.read_out())
            screen.press("F7", "A", "B", "Return")
            screen.focus("Level 2")
            screen.until("the new answer", lambda: screen.read_out().startswith("Crisis level 2"))
            screen.photograph(self.record / "look-up.png")
            screen.press("F4")
            screen.write(_LOCATION)
            screen.press("Return")
            screen.until("the call", lambda: self.data("export calls --format json"))
            for name, key in (("outage", "o"), ("training", "t"), ("policies", "p")):
                screen.press("F12", f"ctrl+{key}")
                self.console("--version")  # A process's start is time enough to paint.
                screen.photograph(self.record / f"{name}.png")
            self.console("open siezure")
            screen.press("Return", "d")
            screen.until("the CAD's complaint", lambda: "12 Delta" in screen.read_out())
        log = self.machine.path(f"{_DESK}/console.log")
        expect(not log.exists(), log.exists() and log.read_text(encoding="utf-8"))

    def terminal(self) -> None:
        """The terminal takes a call, and prints PDFs with no display."""
        orders = "unit add M1 als\ncall 17B1 @ 3 Elm St\n"
        replies = self.console("desk --json", typed=orders).splitlines()
        expect([json.loads(reply)["ok"] for reply in replies] == [True, True], replies)
        for name, line, words in (
            ("policy.pdf", "policy print monterey", "Monterey"),
            ("quiz.pdf", "train quiz --count 5 --seed 1", "Monterey"),
            ("report.pdf", "export report", "Level 2"),
        ):
            self.console(f"{line} --to {name}", program=f"env -u DISPLAY {NAME}")
            copy = shutil.copy(self.machine.path(f"{HOME}/{name}"), self.record)
            text = subprocess.check_output(["pdftotext", copy, "-"], text=True)
            expect(words in text, f"{name} lacks {words}")

    def upgrade(self) -> None:
        """An upgrade waits for the window to close, and keeps the journal and the settings."""
        package = self.machine.take(self.package)
        calls = self.data("export calls --format json")
        expect(calls and calls[0]["location"] == _LOCATION, calls)
        with self.machine.started(f"{NAME}-window"):
            screen.focus("Level 2")
            refusal = self.machine.run("dpkg", "--install", package, as_root=True, status=1)
            expect("Dispatch Console is running" in refusal, refusal)
        self.machine.run("dpkg", "--install", package, as_root=True)
        version = self.machine.run("dpkg-query", "--show", NAME).split()[1]
        expect(version == __version__, version)
        answer = self.data("lookup 6d1 --json")
        kept = (answer["policy"], answer["facts"]["area"], answer["mode"], answer["warnings"])
        expect(kept == ("monterey", "urban", "2", []), kept)
        after = self.data("export calls --format json")
        expect([call["number"] for call in after] == [call["number"] for call in calls], after)
        self.console("journal verify")
        self.console("doctor")
        with self.machine.started(f"{NAME}-window"):
            screen.focus("Level 2")

    def center(self) -> None:
        """The bundled server and client link a desk to a center."""
        desk = f"env DISPATCH_CONSOLE_HOME={HOME}/linked {NAME}"
        self.console(f"center init center --desk A --listen 127.0.0.1:{_PORT}")
        with self.machine.started(NAME, "center", "serve", "center"):
            screen.until("the server", _serving)
            self.console("center join center/A.join", program=desk)
            link = self.data("doctor --json", program=desk)["findings"][-1]
            expect(link["verdict"] == "ok" and "by itself" not in link["text"], link)

    def site(self) -> None:
        """A new account starts with the policy and settings preloaded for the machine."""
        site = self.machine.path(_SITE)
        shutil.copytree(ROOT / "policies" / "generic", site / "policies" / "generic")
        (site / "settings.json").write_text('{"format": 1, "policy": "generic"}', encoding="utf-8")
        self.machine.run("chmod", "-R", "a+rX", "/etc/xdg", as_root=True)
        listed = self.data("policy list --json", program=f"env HOME=/tmp/newcomer {NAME}")
        active = [each["path"] for each in listed if each["active"]]
        expect(active == [f"{_SITE}/policies/generic"], active)

    def stick(self) -> None:
        """The folder is under 150 MB, has its notices, and keeps a desk in `data` beside it."""
        expect(size(FOLDER) < _LARGEST, f"{size(FOLDER):,} bytes")
        links = [file for file in FOLDER.rglob("*") if file.is_symlink()]
        expect(not links, f"a USB stick cannot hold {links}")
        expect("GNU LESSER" in (FOLDER / NOTICES).read_text(encoding="utf-8"), NOTICES)
        stick = shutil.copytree(FOLDER, self.machine.path("/media/stick"))
        (stick / "data").mkdir()
        self.machine.run("chown", "-R", "dispatcher", "/media/stick", as_root=True)
        with self.machine.started(f"/media/stick/{NAME}-window", "open", "--policy", "icema"):
            screen.focus("Standard")
        expect("icema" in (stick / "data" / "settings.json").read_text(encoding="utf-8"), stick)

    def removal(self) -> None:
        """Removing the package takes the program and its menu entry, and leaves the desk."""
        ours = [f"/opt/{NAME}", f"/usr/share/applications/{NAME}.desktop"]
        expect(all(self.machine.path(place).exists() for place in ours), ours)
        self.machine.run("dpkg", "--purge", NAME, as_root=True)
        expect(not any(self.machine.path(place).exists() for place in ours), ours)
        expect(self.machine.path(f"{_DESK}/journal.sqlite3").exists(), "the journal is gone")


def _serving() -> bool:
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", _PORT)) == 0


def main(root: str, package: str) -> int:
    shift, failed = Shift(Machine(Path(root)), Path(package)), 0
    power_on(shift.machine)
    steps = (shift.bare, shift.window, shift.terminal, shift.upgrade)
    with screen.display():
        for step in (*steps, shift.center, shift.site, shift.stick, shift.removal):
            try:
                step()
                say(f"ok      {step.__doc__}")
            except (SetupError, subprocess.SubprocessError, OSError, ValueError) as error:
                failed += 1
                say(f"FAILED  {step.__doc__}\n{error}")
    return 1 if failed else 0


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
