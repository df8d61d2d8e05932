"""`open`: start the window, or hand a code to the one that is running."""

import argparse
import gc
import os
import sys

from console.cli.options import Verbs, add_policy_options, desk_and_facts
from console.cli.output import warn
from console.core.errors import ConsoleError


def register(verbs: Verbs) -> None:
    parser = verbs.add_parser(
        "open",
        help="open the window, or hand it a code",
        description="Open the window. A policy and station facts given here are saved, and the "
        "set-up is skipped. If the desk's window is already running, it takes the code.",
    )
    parser.add_argument("code", nargs="*", metavar="CODE", help="a code to show")
    add_policy_options(parser)
    parser.set_defaults(run=run, screen="")


def run(args: argparse.Namespace) -> int:
    # Starting makes many objects and no garbage. The window or the prompt resumes collection.
    gc.disable()
    desk, facts = desk_and_facts(args)
    code = " ".join(args.code)
    try:
        from console.ui.single_instance import Request, SingleInstance
    except ImportError as error:
        instance, obstacle = None, _missing_library(error)
    else:
        instance, obstacle = SingleInstance(desk.home), _no_display()
        if not instance.claim():
            policy = args.policy and desk.bundle_store.reference(args.policy)
            instance.hand_over(Request(code, policy, facts, args.screen))
            return 0
    call_facts = desk.policy.adopt(args.policy, facts, for_call=bool(code))
    if instance:
        try:
            if not obstacle:
                from console.ui.app import run_window

                return run_window(desk, instance, code, call_facts, args.screen)
        except ImportError as error:
            obstacle = _missing_library(error)
        finally:
            instance.release()
    if not (sys.stdin and sys.stdin.isatty()):
        warn(desk.problems.faults)
        raise ConsoleError(f"{obstacle}\n{_offer(code, desk.policy.book is None)}")
    from console.cli.prompt import run_prompt

    gc.enable()
    print(obstacle)
    return run_prompt(desk, code, call_facts)


def _offer(code: str, needs_policy: bool) -> str:
    policy = " --policy generic" if needs_policy else ""
    example = code.replace(" ", "") or "17-B-1"
    return f"Look codes up in the terminal instead: dispatch-console lookup {example}{policy}"


def _no_display() -> str:
    named = any(os.environ.get(name) for name in ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM"))
    if named or sys.platform in ("win32", "darwin"):
        return ""
    return "There is no display, so the window cannot open."


def _missing_library(error: ImportError) -> str:
    return f"The window cannot open, because Qt did not load ({error})."
