"""`open`: start the window, or hand a code to the one that is running."""

import argparse
import gc
import os
import sys
from contextlib import suppress

from console.cli.options import Verbs, add_policy_options, desk_and_facts
from console.cli.output import warn
from console.core.errors import ConsoleError
from console.core.facts import read_facts
from console.desk.home import find_home
from console.ui.window_pipe import OpenArguments, send_checked, send_unchecked

_OLDER_WINDOW = (
    "The running window is an older version, with no compact view and no clipboard following. "
    "Close it and open it again."
)


def register(verbs: Verbs) -> None:
    parser = verbs.add_parser(
        "open",
        help="open the window, or hand it a code",
        description="Open the window. A policy and station facts given here are saved, and the "
        "set-up is skipped. If the desk's window is already running, it takes the code.",
    )
    parser.add_argument("code", nargs="*", metavar="CODE", help="a code to show")
    add_policy_options(parser)
    parser.add_argument("--compact", action="store_true", help="a small window that stays on top")
    parser.add_argument(
        "--follow-clipboard",
        action="store_true",
        help="answer each code that is copied in another program, until the window closes",
    )
    parser.set_defaults(run=run, screen="")


def run(args: argparse.Namespace) -> int:
    """Hand over to a running window, or else open one, or else offer the terminal prompt."""
    # Start-up makes many objects and no garbage. The window or the prompt resumes collection.
    gc.disable()
    code, facts = " ".join(args.code), read_facts(args.facts)
    # `train` runs this too, and has neither flag.
    view = (getattr(args, "compact", False), getattr(args, "follow_clipboard", False))
    home, arguments = find_home(), OpenArguments(code, args.policy, facts, args.screen, *view)
    # A CAD hotkey waits for this, so it comes before the desk is opened. Windows needs Qt for it.
    with suppress(ImportError):
        if send_unchecked(home, arguments):
            return 0
    desk, facts = desk_and_facts(args)
    try:
        from console.ui.single_instance import SingleInstance
    except ImportError as error:
        instance, obstacle = None, _missing_library(error)
    else:
        instance, obstacle = SingleInstance(home), _no_display()
        if not instance.claim():
            # The window is still starting, or is from the first release.
            policy = args.policy and desk.bundle_store.reference(args.policy)
            send_checked(home, arguments._replace(policy=policy))
            if any(view) and not send_unchecked(home, OpenArguments("", None, {}, "", *view)):
                warn([_OLDER_WINDOW])
            return 0
    call_facts = desk.policy.adopt(args.policy, facts, for_call=bool(code))
    if instance:
        try:
            if not obstacle:
                from console.ui.app import run_window

                return run_window(desk, instance, arguments._replace(facts=call_facts))
        except ImportError as error:
            obstacle = _missing_library(error)
        finally:
            instance.release()
    if not (sys.stdin and sys.stdin.isatty()):
        warn(desk.problems.faults)
        raise ConsoleError(f"{obstacle}\n{_suggest_lookup(code, desk.policy.book is None)}")
    from console.cli.prompt import run_prompt

    gc.enable()
    print(obstacle)
    return run_prompt(desk, code, call_facts)


def _suggest_lookup(code: str, needs_policy: bool) -> str:
    policy = " --policy generic" if needs_policy else ""
    example = code.replace(" ", "") or "17-B-1"
    return f"Look codes up in the terminal instead: dispatch-console lookup {example}{policy}"


def _no_display() -> str:
    """Return a message if there is no display to open a window on, or else ""."""
    named = any(os.environ.get(name) for name in ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM"))
    if named or sys.platform in ("win32", "darwin"):
        return ""
    return "There is no display, so the window cannot open."


def _missing_library(error: ImportError) -> str:
    return f"The window cannot open, because Qt did not load ({error})."
