"""The `dispatch-console` command: it runs one verb, and turns any error into an exit code."""

import argparse
import errno
import io
import os
import stat
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, nullcontext, suppress
from importlib import import_module

from console import __version__
from console.cli import VERBS
from console.cli.output import complain, set_encoding, warn
from console.core.errors import ConsoleError

_INTERRUPTED = 130


def build_parser(wanted: str = "") -> argparse.ArgumentParser:
    """Return the argument parser, with only the `wanted` verb if that names one."""
    parser = argparse.ArgumentParser(
        prog="dispatch-console",
        description="What to send for an MPDS code, and how, under the local policy. "
        "With no command, or only a code, the window opens.",
        epilog="example: dispatch-console lookup 17-B-1 --policy contra-costa --set accredited=yes",
    )
    parser.add_argument("--version", action="version", version=f"%(prog)s {__version__}")
    verbs = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    for name, module in VERBS.items():
        # Only the verb in use is loaded, so that the others do not slow its start.
        if wanted == name or wanted not in VERBS:
            import_module(f"console.cli.{module}").register(verbs)
    return parser


def main(argv: Sequence[str] | None = None) -> int:
    """Run a command line, by default this process's own, and return its exit code."""
    # Either is None when the caller closed it, and print() would then mix errors into answers.
    sys.stdout, sys.stderr = sys.stdout or io.StringIO(), sys.stderr or io.StringIO()
    set_encoding(sys.stdout)
    set_encoding(sys.stderr)
    # Searching for pydantic plugins slows the start, and a plugin would see patients' details.
    os.environ.setdefault("PYDANTIC_DISABLE_PLUGINS", "__all__")
    words = list(sys.argv[1:] if argv is None else argv) or ["open"]
    if words[0][:1].isdigit():
        words.insert(0, "open")
    args = build_parser(words[0]).parse_args(words)
    try:
        with _terminal_desk_open() if words[0] == "desk" else nullcontext():
            status: int = args.run(args)
        sys.stdout.flush()
    except ConsoleError as error:
        complain(str(error))
        return 2
    except KeyboardInterrupt:
        return _INTERRUPTED
    except OSError as error:
        if _reader_has_gone(error):
            _drop_output()
            return 0
        complain(f"{error.filename or 'The output'} cannot be used: {error.strerror}.")
        _drop_output()
        return 2
    except Exception as error:
        # Left to Python it would exit with 1, which callers read as a gap in the policy.
        _report_fault(error)
        return 2
    finally:
        # A look-up must be quick, and `doctor` changes nothing. A window does this as it starts.
        if sys.platform == "win32" and words[0] not in ("lookup", "open", "doctor"):
            from console.desk.home import find_home

            find_home().keep_private()
    return status


def windowed() -> int:
    """Run `main` from a desktop shortcut, which has no terminal, so a failure gets a dialog."""
    if sys.stderr is not None:
        return main()
    sys.stderr = errors = io.StringIO()
    try:
        status = main()
    except SystemExit as stop:
        status = 2 if stop.code else 0
    if status == 2:
        from console.ui.app import show_error

        show_error(errors.getvalue())
    return status


@contextmanager
def _terminal_desk_open() -> Iterator[None]:
    """Do for a desk in the terminal what a window does: back it up, and show that it is linked."""
    from console.desk.backup_thread import backing_up
    from console.desk.home import find_home
    from console.desk.link_freshness import mark_link_running

    home = find_home()
    if sys.platform == "win32":
        with suppress(OSError):
            home.make()  # It must be private before the first call is saved.
    with backing_up(home, warn, before_leaving=True), mark_link_running(home):
        yield


def _report_fault(error: Exception) -> None:
    from console.desk.diagnostics import log_fault
    from console.desk.home import find_home

    home = find_home()
    log_fault(home, error)
    complain(f"The console met a fault ({type(error).__name__}). Report it with {home.log}.")


def _reader_has_gone(error: OSError) -> bool:
    """Tell whether the output's pipe was closed, which Windows calls an invalid argument."""
    on_windows = sys.platform == "win32" and error.errno == errno.EINVAL and not error.filename
    return isinstance(error, BrokenPipeError) or (on_windows and _output_is_pipe())


def _output_is_pipe() -> bool:
    with suppress(OSError, ValueError):
        return stat.S_ISFIFO(os.fstat(sys.stdout.fileno()).st_mode)
    return False


def _drop_output() -> None:
    """Discard unwritten output, or Python's flush on exit would hit the same error again."""
    with suppress(OSError, ValueError):
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
