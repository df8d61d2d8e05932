"""The checks that run on the installed package, with no network."""

import json
import shutil
import socket
import subprocess
import sys
import sysconfig
from pathlib import Path
from typing import Any

from console.policy.bundle_store import CRISIS_PLAN
from installers.edition import has_gis, version_of
from installers.folder import size
from installers.paths import FOLDER, NAME, NOTICES
from installers.proof import screen
from installers.proof.machine import HOME, Machine, power_on
from launcher.messages import SetupError, say
from launcher.paths import ROOT

_LARGEST = 160_000_000
_LARGEST_WITH_GIS = 360_000_000
_DESK = f"{HOME}/.local/share/{NAME}"
_SITE = f"/etc/xdg/{NAME}"
_LOCATION = "12 Oak St"
_POINT = (-78.48, 38.03)
_PORT = 4222
_SHEET = ROOT / "tests" / "importing" / "run_sheet.xls"
_PASSPHRASE = "a passphrase for the proof\n"
# Each picture's name, and the keys that lead to it from the one before.
_TOUR = {
    "help": "F1",
    "recent": "F2",
    "rules": "F3",
    "desks": "ctrl+j",
    "places": "ctrl+i",
    "settings": "F9",
    "outage": "Escape ctrl+o",
    "catch-up": "ctrl+k",
    "training": "ctrl+t",
    "drill": "d",
    "exercise": "Escape 1",
    "policies": "ctrl+p",
    **{f"policies-{step}": f"alt+{step}" for step in range(2, 9)},
    "light": "F12 ctrl+d",
    "wall": "F11",
}


def expect(condition: object, otherwise: object) -> None:
    if not condition:
        raise SetupError(f"Not as expected: {otherwise}")


class Checks:
    """Each check's docstring is the claim that it tests, and is printed with its result."""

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
        """The window looks up a code, changes mode, takes a call and obeys the CAD's hotkey."""
        with self.machine.started(NAME, "open", "--policy", "monterey", "--set", "area=urban"):
            screen.focus("Standard")
            screen.write("6d1")
            screen.until("the answer", lambda: "6 Delta 1" in screen.read_out())
            screen.press("F7", "A", "B", "Return")
            screen.focus("Level 2")
            screen.until("the new answer", lambda: screen.read_out().startswith("Crisis level 2"))
            screen.screenshot(self.record / "look-up.png")
            screen.press("F4")
            screen.write(_LOCATION)
            screen.press("Return")
            screen.until("the call", lambda: self.data("export calls --format json"))
            self.console("open siezure")
            screen.press("Return", "d")
            screen.until("the CAD's complaint", lambda: "12 Delta" in screen.read_out())
        self.expect_no_faults()

    def screens(self) -> None:
        """Every screen and panel opens."""
        with self.machine.started(f"{NAME}-window"):
            screen.focus("Level 2")
            screen.write("6d1")
            screen.until("the answer", lambda: "6 Delta 1" in screen.read_out())
            for name, keys in _TOUR.items():
                *way, last = keys.split()
                for key in way:
                    screen.show(f"the way to {name}", key)
                screen.show(name, last)
                screen.screenshot(self.record / f"{name}.png")
        self.expect_no_faults()

    def expect_no_faults(self) -> None:
        """Check that the log and the output are empty, since the window survives a fault."""
        for log in (self.machine.path(f"{_DESK}/console.log"), self.machine.output):
            said = log.read_text(encoding="utf-8") if log.exists() else ""
            expect(not said, said)

    def terminal(self) -> None:
        """The terminal takes a call, and prints PDFs with no display."""
        commands = "unit add M1 als\ncall 17B1 @ 3 Elm St\n"
        replies = self.console("desk --json", typed=commands).splitlines()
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

    def spreadsheet(self) -> None:
        """Spreadsheets in three formats import, and give their answers."""
        sheets = {self.machine.copy_in(_SHEET): "1-C-0"}
        for name in ("plan.xlsx", "plan.csv"):
            self.console(f"policy export icema --to {name}")
            sheets[name] = "17-B-1"
        for number, (sheet, code) in enumerate(sheets.items()):
            words = ["policy", "import", sheet, "--id", "lakeside", "--to", f"plan-{number}"]
            self.machine.run(NAME, *words, "--means", "Code 3=lights")
            answer = self.data(f"lookup {code} --policy plan-{number} --mode standard --json")
            expect((answer["policy"], answer["status"]) == ("lakeside", "dispatch"), answer)

    def gis(self) -> None:
        """A GeoPackage imports if the build has `gis`. If not, the refusal names the right one."""
        file = self.machine.copy_in(_state_plane_file(self.record))
        present = "“gis” is present" in self.console("doctor")
        expect(present == has_gis(FOLDER), "`doctor` is wrong about the extra")
        if present:
            self.expect_import(file, "gis")
        else:
            refusal = self.machine.run(NAME, "places", "import", file, "--as=addresses", status=2)
            expect("+gis" in refusal and "pip" not in refusal, refusal)

    def places(self) -> None:
        """A CSV file of addresses imports, in the terminal and in the window."""
        rows = f"address,longitude,latitude\n{_LOCATION},{_POINT[0]},{_POINT[1]}\n"
        (file := self.record / "addresses.csv").write_text(rows, encoding="utf-8")
        self.expect_import(self.machine.copy_in(file), "csv")

    def expect_import(self, file: str, desks: str) -> None:
        """Import one address at two new desks, by the terminal and by the window, and find it."""
        first, second = (f"env DISPATCH_CONSOLE_HOME={HOME}/{desks}-{name} {NAME}" for name in "AB")

        def is_found(program: str) -> bool:
            line = ["places", "find", _LOCATION, "--json"]
            (match,) = json.loads(self.machine.run(*program.split(), *line))["matches"]
            return bool(round(match["latitude"], 3) == _POINT[1])

        def press_on() -> bool:
            """Press Enter, which reads the file, then moves to Import, and then presses it."""
            screen.press("Return")
            return self.machine.path(f"{HOME}/{desks}-B/places.sqlite3").exists()

        self.console(f"places import {file} --as addresses", program=first)
        expect(is_found(first), "the address is somewhere else")
        with self.machine.started(*second.split(), "open", "--policy", "generic"):
            screen.focus("Standard")
            screen.show("the places", "ctrl+i")
            screen.show("the import", "Return")
            screen.press("Down", "Tab")
            screen.write(file)
            screen.until("the import", press_on)
        expect(is_found(second), "the address is somewhere else")

    def upgrade(self) -> None:
        """An upgrade waits for the window to close, and keeps the journal and the settings."""
        package = self.machine.copy_in(self.package)
        calls = self.data("export calls --format json")
        expect(calls and calls[0]["location"] == _LOCATION, calls)
        with self.machine.started(f"{NAME}-window"):
            screen.focus("Level 2")
            refusal = self.machine.run("dpkg", "--install", package, as_root=True, status=1)
            expect("Dispatch Console is running" in refusal, refusal)
        self.machine.run("dpkg", "--install", package, as_root=True)
        version = self.machine.run("dpkg-query", "--show", NAME).split()[1]
        expect(version == version_of(FOLDER), version)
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
        """The bundled server links two desks, and `doctor` tells when it has stopped."""
        first, second = (f"env DISPATCH_CONSOLE_HOME={HOME}/{name} {NAME}" for name in "AB")
        self.console(f"center init center --desk A --desk B --listen 127.0.0.1:{_PORT}")
        with self.machine.started(NAME, "center", "serve", "center"):
            screen.until("the server", _serving)
            self.console("center join center/A.join", program=first)
            self.console("center join center/B.join", program=second)
            with self.machine.started(*first.split(), "open", "--policy", "generic"):
                screen.focus("Standard")
                self.console("desk --policy generic", typed="mode 3 by AB\n", program=second)
                screen.focus("Level 3")
                screen.show("the desks", "ctrl+j")
                screen.screenshot(self.record / "linked.png")
            expect("accepts this desk as A" in self.console("doctor", program=first), "no link")
        expect(not _serving(), "the server outlived `center serve`")
        report = self.machine.run(*first.split(), "doctor", status=1)
        expect("FAULT  Link" in report, report)

    def site(self) -> None:
        """A new account starts on the signed policy and the settings preloaded for the machine."""
        self.machine.run(NAME, "policy", "keygen", "Director", "--to", "keys", typed=_PASSPHRASE)
        files = {"keys/director.pub": "trusted"}
        for name in ("generic", CRISIS_PLAN):
            signing = f"policy sign {name} --key keys/director.key --to {name}.dcpolicy"
            self.console(signing, typed=_PASSPHRASE)
            files[f"{name}.dcpolicy"] = "policies"
        for file, folder in files.items():
            copy = ["install", "-D", "--mode=644", f"--target-directory={_SITE}/{folder}"]
            self.machine.run(*copy, f"{HOME}/{file}", as_root=True)
        settings = {"format": 1, "policy": "generic", "approved_only": True}
        self.machine.path(f"{_SITE}/settings.json").write_text(json.dumps(settings), "utf-8")
        self.machine.run("chmod", "-R", "a+rX", "/etc/xdg", as_root=True)
        # KDE and Ubuntu put folders of their own before /etc/xdg.
        newcomer = f"env HOME=/tmp/newcomer XDG_CONFIG_DIRS=/tmp/newcomer:/etc/xdg {NAME}"
        listed = self.data("policy list --json", program=newcomer)
        active = [policy["path"] for policy in listed if policy["active"]]
        expect(active == [f"{_SITE}/policies/generic.dcpolicy"], active)
        report = self.console("doctor", program=newcomer)
        expect("approved by Director" in report, report)

    def usb_stick(self) -> None:
        """The folder is within its size, has its notices, and keeps a desk in `data` beside it."""
        largest = _LARGEST_WITH_GIS if has_gis(FOLDER) else _LARGEST
        expect(size(FOLDER) < largest, f"{size(FOLDER):,} bytes")
        links = [file for file in FOLDER.rglob("*") if file.is_symlink()]
        expect(not links, f"a USB stick cannot hold {links}")
        notices = (FOLDER / NOTICES).read_text(encoding="utf-8")
        expect("GNU LESSER" in notices and ("GDAL" in notices) == has_gis(FOLDER), NOTICES)
        stick = shutil.copytree(FOLDER, self.machine.path("/media/stick"))
        (stick / "data").mkdir()
        self.machine.run("chown", "-R", "dispatcher", "/media/stick", as_root=True)
        with self.machine.started(f"/media/stick/{NAME}-window", "open", "--policy", "icema"):
            screen.focus("Standard")
        expect("icema" in (stick / "data" / "settings.json").read_text(encoding="utf-8"), stick)

    def libraries(self) -> None:
        """Qt's libraries are the published files, and the program loads whichever are there."""
        bundled = sorted((FOLDER / "_internal").rglob("libQt6*.so*"))
        published = Path(sysconfig.get_path("platlib"))
        for file in bundled:
            original = published / file.relative_to(FOLDER / "_internal")
            expect(file.read_bytes() == original.read_bytes(), f"{file} was changed")
        core = self.machine.path(f"/opt/{NAME}/_internal/PySide6/Qt/lib/libQt6Core.so.6")
        core.write_bytes(b"")
        refusal = self.machine.run(NAME, "open", status=2)
        expect(f"Qt did not load (/opt/{NAME}" in refusal and core.name in refusal, refusal)

    def removal(self) -> None:
        """Removing the package takes the program and its menu entry, and leaves the desk."""
        ours = [f"/opt/{NAME}", f"/usr/share/applications/{NAME}.desktop"]
        expect(all(self.machine.path(place).exists() for place in ours), ours)
        self.machine.run("dpkg", "--purge", NAME, as_root=True)
        expect(not any(self.machine.path(place).exists() for place in ours), ours)
        expect(self.machine.path(f"{_DESK}/journal.sqlite3").exists(), "the journal is gone")


def _state_plane_file(folder: Path) -> Path:
    """Write one address as a GeoPackage, in Virginia's State Plane coordinates."""
    import numpy
    import pyogrio.raw
    import pyproj
    import shapely

    file, system = folder / "addresses.gpkg", "EPSG:2284"
    x, y = pyproj.Transformer.from_crs("EPSG:4326", system, always_xy=True).transform(*_POINT)
    shapes, addresses = shapely.to_wkb([shapely.Point(x, y)]), numpy.array([_LOCATION], object)
    pyogrio.raw.write(file, shapes, [addresses], ["address"], geometry_type="Point", crs=system)
    return file


def _serving() -> bool:
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", _PORT)) == 0


def main(root: str, package: str) -> int:
    checks, failed = Checks(Machine(Path(root)), Path(package)), 0
    power_on(checks.machine)
    work = (checks.window, checks.screens, checks.terminal, checks.spreadsheet, checks.places)
    upkeep = (checks.center, checks.usb_stick, checks.site, checks.libraries, checks.removal)
    with screen.display():
        for step in (checks.bare, *work, checks.gis, checks.upgrade, *upkeep):
            try:
                step()
                say(f"ok      {step.__doc__}")
            except (SetupError, subprocess.SubprocessError, OSError, ValueError) as error:
                failed += 1
                say(f"FAILED  {step.__doc__}\n{error}")
    return 1 if failed else 0


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
