"""Makes and drives a bare Debian system in a chroot, with one ordinary account."""

import os
import platform
import shutil
import subprocess
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from launcher.messages import SetupError, say

HOME = "/home/dispatcher"
_ACCOUNT = 1000
_WAIT_SECONDS = 180


@dataclass(frozen=True)
class Machine:
    """A Debian system whose files are under `root`."""

    root: Path

    @property
    def output(self) -> Path:
        """The file that collects the output of programs run with `started`."""
        return self.root.parent / "programs.log"

    def path(self, inside: str) -> Path:
        """Return where a path inside the system is on the host."""
        return self.root / inside.lstrip("/")

    def command(self, words: Sequence[str], *, as_root: bool = False) -> list[str]:
        """Return the command that runs `words` in the system, passing on only the display."""
        account, folder = (0, "/root") if as_root else (_ACCOUNT, HOME)
        enter = ["chroot", f"--userspec={account}:{account}", str(self.root)]
        settings = [f"HOME={folder}", "PATH=/usr/sbin:/usr/bin:/sbin:/bin", "LANG=C.UTF-8"]
        settings += ["DEBIAN_FRONTEND=noninteractive", f"DISPLAY={os.environ.get('DISPLAY', '')}"]
        return [*enter, "env", "-i", f"--chdir={folder}", *settings, *words]

    def run(self, *words: str, typed: str = "", as_root: bool = False, status: int = 0) -> str:
        """Run a program, check its exit status, and return its output and errors together."""
        done = subprocess.run(
            self.command(words, as_root=as_root),
            input=typed,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            encoding="utf-8",
            timeout=_WAIT_SECONDS * (5 if as_root else 1),
        )
        if done.returncode != status:
            raise SetupError(f"`{' '.join(words)}` exited with {done.returncode}:\n{done.stdout}")
        return done.stdout

    @contextmanager
    def started(self, *words: str) -> Iterator["subprocess.Popen[bytes]"]:
        """Run a program in the background until the block ends."""
        with self.output.open("ab") as log:
            process = subprocess.Popen(self.command(words), stdout=log, stderr=log)
        try:
            yield process
        finally:
            process.terminate()
            process.wait()

    def copy_in(self, file: Path) -> str:
        """Copy a file into the system, and return its path there."""
        shutil.copy(file, self.path("/tmp"))
        return f"/tmp/{file.name}"

    def install(self, package: Path) -> None:
        options = ["-y", "--no-install-recommends"]
        self.run("apt-get", "install", *options, self.copy_in(package), as_root=True)


def fresh_machine(work: Path) -> Machine:
    """Return a new copy of a minimal system of this Debian release, downloaded only once."""
    release = platform.freedesktop_os_release()["VERSION_CODENAME"]
    base, machine = work.with_name(f"debian-{release}"), Machine(work / "machine")
    if not base.exists():
        say(f"Fetching a bare Debian {release}. This is needed only once...")
        draft = base.with_suffix(".part")
        shutil.rmtree(draft, ignore_errors=True)
        command = ["debootstrap", "--variant=minbase", release, str(draft)]
        subprocess.run(command, check=True, stdout=subprocess.DEVNULL)
        draft.rename(base)
    shutil.rmtree(work, ignore_errors=True)
    work.mkdir(parents=True)
    subprocess.run(["cp", "--archive", base, machine.root], check=True)
    machine.run("useradd", "--create-home", f"--uid={_ACCOUNT}", "dispatcher", as_root=True)
    machine.run("apt-get", "update", as_root=True)
    return machine


def run_offline(module: str, *arguments: Path) -> int:
    """Run a module with no network but loopback. Its mounts and processes end with it."""
    apart = ["unshare", "--net", "--mount", "--pid", "--fork", "--kill-child", "--mount-proc"]
    return subprocess.call([*apart, sys.executable, "-m", module, *arguments])


def power_on(machine: Machine) -> None:
    """Bring up loopback and mount /proc. Call this only inside `run_offline`."""
    subprocess.run(["ip", "link", "set", "lo", "up"], check=True)
    subprocess.run(["mount", "-t", "proc", "proc", machine.path("/proc")], check=True)
