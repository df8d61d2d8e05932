"""The launcher's verbs."""

import os
from collections.abc import Callable, Sequence

from launcher import needs, stamp
from launcher.needs import Need
from launcher.paths import CONSOLE, PYTHON, ROOT, SCRIPTS
from launcher.process import hand_over
from launcher.report import LAUNCH, SetupError, say

USAGE = f"""\
Usage: {LAUNCH} VERB [ARGS...]

  run [ARGS...]    Set up and start the console; ARGS go to dispatch-console
  test [ARGS...]   Set up and run the tests, with no screen; ARGS go to pytest
  lint             Set up and run ruff, mypy and import-linter
  bench [ARGS...]  Set up and run the benchmarks
  lock [ARGS...]   Rewrite packaging/locks/ from pyproject.toml; ARGS, such as --upgrade, go to uv

Set-up makes .venv in the checkout and needs the network once. Delete .venv to start over."""

_LINTERS = {
    "ruff check": ["-m", "ruff", "check", "."],
    "ruff format": ["-m", "ruff", "format", "--check", "."],
    "mypy": ["-m", "mypy"],
    "import-linter": ["-c", "import importlinter.cli as c; c.lint_imports_command()", "--no-logo"],
}


def main(arguments: Sequence[str]) -> int:
    # No argparse: everything after the verb, --help included, is another program's.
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
    _set_up(["run"], needs.of_console(arguments, os.environ))
    return hand_over([CONSOLE, *arguments])


def _test(arguments: Sequence[str]) -> int:
    import shutil

    # Where these two are present, some tests drive a real window.
    real_window = shutil.which("Xvfb") and shutil.which("xdotool")
    _set_up(["run", "center", "dev"], Need.X11 if real_window else Need.OFFSCREEN)
    _enter_checkout()
    return hand_over([PYTHON, "-m", "pytest", *arguments])


def _bench(arguments: Sequence[str]) -> int:
    _set_up(["run", "center", "dev", "bench"], Need.OFFSCREEN)
    _enter_checkout()
    return hand_over([PYTHON, "-m", "tests.benchmarks", *arguments])


def _lint(arguments: Sequence[str]) -> int:
    import subprocess

    if arguments:
        raise SetupError(f"lint takes no arguments. To run one tool with options, see {SCRIPTS}")
    _set_up(["run", "center", "dev"], Need.NO_QT)
    _enter_checkout()
    failed = [name for name, words in _LINTERS.items() if subprocess.call([str(PYTHON), *words])]
    if failed:
        say(f"Failed: {', '.join(failed)}")
    return 1 if failed else 0


def _lock(arguments: Sequence[str]) -> int:
    from launcher.relock import relock

    relock(arguments)
    return 0


def _set_up(groups: Sequence[str], need: Need) -> None:
    if not stamp.is_ready(groups):
        from launcher.environment import prepare

        prepare(groups, need)
    elif needs.missing_packages(need):
        from launcher.system import provide

        provide(need)


def _enter_checkout() -> None:
    os.chdir(ROOT)
    os.environ["PATH"] = os.pathsep.join([str(SCRIPTS), *os.get_exec_path()])


_VERBS: dict[str, Callable[[Sequence[str]], int]] = {
    "run": _run,
    "test": _test,
    "lint": _lint,
    "bench": _bench,
    "lock": _lock,
}
