"""The launcher's commands: run, test, lint, bench, build, prove and lock."""

import os
import sys
from collections.abc import Callable, Sequence

from launcher import qt_libraries, venv_stamp
from launcher.messages import LAUNCH, SetupError, say
from launcher.paths import CONSOLE, PYTHON, ROOT, SCRIPTS
from launcher.process import exec_command
from launcher.qt_libraries import Need

USAGE = f"""\
Usage: {LAUNCH} VERB [ARGS...]

  run [ARGS...]    Set up and start the console; ARGS go to dispatch-console
  test [ARGS...]   Set up and run the tests, with no screen; ARGS go to pytest
    --quick        Only the tests of the main paths
    --lowest       With the lowest versions that pyproject.toml allows. Needs uv
  lint             Set up and run ruff, mypy and import-linter
  bench [ARGS...]  Set up and run the benchmarks
  build KIND       Make an installer in dist/. KIND is folder, deb or windows
    --gis          With the libraries that read GIS files, which add about 200 MB
  prove [OLD.deb]  Install dist/'s Debian package in a bare system, work in it, and upgrade it
  lock [ARGS...]   Rewrite packaging/locks/ from pyproject.toml; ARGS, such as --upgrade, go to uv

Set-up makes .venv in the checkout and needs the network once. Delete .venv to start over."""

# The programs that each job runs, and the Debian packages that hold them.
_BINUTILS = {"objdump": "binutils"}
_DPKG = _BINUTILS | {"dpkg-shlibdeps": "dpkg-dev"}
_BUILD_TOOLS = {"folder": _BINUTILS, "deb": _DPKG, "windows": {}}
_PROOF_TOOLS = _DPKG | {
    "debootstrap": "debootstrap",
    "import": "imagemagick",
    "ip": "iproute2",
    "pdftotext": "poppler-utils",
    "xclip": "xclip",
    "xdotool": "xdotool",
    "Xvfb": "xvfb",
}
_ON_EVERY_CORE = "--numprocesses=auto --maxprocesses=8 --dist=worksteal"
_LINTERS = {
    "ruff check": ["-m", "ruff", "check", "."],
    "ruff format": ["-m", "ruff", "format", "--check", "."],
    "mypy": ["-m", "mypy"],
    "mypy for Windows": ["-m", "mypy", "--platform=win32", "--cache-dir=.mypy_cache/windows"],
    "import-linter": ["-c", "import importlinter.cli as c; c.lint_imports_command()", "--no-logo"],
}


def main(arguments: Sequence[str]) -> int:
    """Run the command that the first argument names, and return its exit code."""
    # No argparse: everything after the verb, --help included, belongs to another program.
    verb = arguments[0] if arguments else ""
    if verb in ("-h", "--help"):
        print(USAGE)
        return 0
    if verb not in _VERBS:
        say(f"There is no verb {verb!r}.\n\n{USAGE}" if verb else USAGE)
        return 2
    try:
        return _VERBS[verb](arguments[1:])
    except SetupError as error:
        say(str(error))
    except OSError as error:
        say(
            f"Set-up failed: {error}\nCheck that the checkout is complete, that this account may "
            f"write to {ROOT} and its .venv, and that the disk has room."
        )
    except KeyboardInterrupt:
        say("Stopped. It is safe to run this command again.")
        return 130
    return 2


def _run(arguments: Sequence[str]) -> int:
    _set_up(["run", "center", "gis"], qt_libraries.console_need(arguments, os.environ))
    return exec_command([CONSOLE, *arguments])


def _test(arguments: Sequence[str]) -> int:
    import shutil

    # Where these two are present, some tests drive a real window.
    real_window = shutil.which("Xvfb") and shutil.which("xdotool")
    _set_up(["run", "center", "gis", "dev"], Need.X11 if real_window else Need.OFFSCREEN)
    _enter_checkout()
    python, options = PYTHON, [_ON_EVERY_CORE]
    if "--quick" in arguments:
        options.append("-m quick")
    if "--lowest" in arguments:
        from launcher.lowest_versions import make_environment

        python = make_environment()
        os.environ["PATH"] = os.pathsep.join([str(python.parent), *os.get_exec_path()])
        # Those tests are about the locked environment and what is built from it.
        options.append("--ignore=tests/setup")
    # pytest reads these first, so the caller's own options, such as -n0, win.
    os.environ["PYTEST_ADDOPTS"] = " ".join([*options, os.environ.get("PYTEST_ADDOPTS", "")])
    for_pytest = [word for word in arguments if word not in ("--quick", "--lowest")]
    return exec_command([python, "-m", "pytest", *for_pytest])


def _bench(arguments: Sequence[str]) -> int:
    _set_up(["run", "center", "gis", "dev", "bench"], Need.OFFSCREEN)
    _enter_checkout()
    return exec_command([PYTHON, "-m", "tests.benchmarks", *arguments])


def _lint(arguments: Sequence[str]) -> int:
    import subprocess

    if arguments:
        raise SetupError(f"lint takes no arguments. To run one tool with options, see {SCRIPTS}")
    _set_up(["run", "center", "gis", "dev"], Need.NO_QT)
    _enter_checkout()
    failed = [name for name, words in _LINTERS.items() if subprocess.call([str(PYTHON), *words])]
    if failed:
        say(f"Failed: {', '.join(failed)}")
    return 1 if failed else 0


def _build(arguments: Sequence[str]) -> int:
    from launcher.system_packages import provide_tools

    gis = "--gis" in arguments
    kind = " ".join(word for word in arguments if word != "--gis")
    if kind not in _BUILD_TOOLS:
        raise SetupError(f"Say what to build: {LAUNCH} build {'|'.join(_BUILD_TOOLS)} [--gis]")
    if sys.platform not in {"deb": ["linux"], "windows": ["win32"]}.get(kind, ["linux", "win32"]):
        raise SetupError(
            "Each build is made on the system that it is for: deb on Debian, windows on Windows, "
            "and folder on either."
        )
    _set_up(["run", "center", "build", *(["gis"] if gis else [])], Need.X11)
    provide_tools(_BUILD_TOOLS[kind], libpython=True)
    return _installers(kind, *(["--gis"] if gis else []))


def _prove(arguments: Sequence[str]) -> int:
    from launcher.system_packages import is_root, provide_tools

    if sys.platform != "linux" or not is_root():
        raise SetupError("The proof makes a system of its own, so run it as root on Debian.")
    # The proof writes a GeoPackage, whichever build it checks.
    _set_up(["run", "center", "gis", "build"], Need.NO_QT)
    provide_tools(_PROOF_TOOLS)
    return _installers("prove", *map(os.path.abspath, arguments))


def _installers(*arguments: str) -> int:
    os.chdir(ROOT / "packaging")
    return exec_command([PYTHON, "-m", "installers", *arguments])


def _lock(arguments: Sequence[str]) -> int:
    from launcher.relock import relock

    relock(arguments)
    return 0


def _set_up(groups: Sequence[str], need: Need) -> None:
    if not venv_stamp.is_ready(groups):
        from launcher.environment import prepare

        prepare(groups, need)
    elif qt_libraries.missing_packages(need):
        from launcher.system_packages import provide

        provide(need)


def _enter_checkout() -> None:
    os.chdir(ROOT)
    os.environ["PATH"] = os.pathsep.join([str(SCRIPTS), *os.get_exec_path()])


_VERBS: dict[str, Callable[[Sequence[str]], int]] = {
    "run": _run,
    "test": _test,
    "lint": _lint,
    "bench": _bench,
    "build": _build,
    "prove": _prove,
    "lock": _lock,
}
