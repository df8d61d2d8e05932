"""The `journal` command: verify, back up and restore the desk's journal."""

import argparse

from console.cli.options import Verbs
from console.core.errors import ConsoleError
from console.desk.home import find_home, local_now
from console.desk.journal_index import open_journal
from console.disk import user_path


def register(verbs: Verbs) -> None:
    parser = verbs.add_parser("journal", help="verify, back up and restore the desk's journal")
    actions = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    check = actions.add_parser("verify", help="find any edited or removed event; exits 0 if none")
    check.set_defaults(run=run_verify)
    backup = actions.add_parser("backup", help="copy the journal, also while the desk is at work")
    backup.add_argument("file", type=user_path, metavar="FILE")
    backup.set_defaults(run=run_backup)
    restore = actions.add_parser("restore", help="add a backup's events; newer ones are kept")
    restore.add_argument("file", type=user_path, metavar="FILE")
    restore.set_defaults(run=run_restore)


def run_verify(args: argparse.Namespace) -> int:
    from console.journal.verify import verify

    home = find_home()
    events, faults = verify(open_journal(home.journal))
    if not events and home.last_mode.exists():
        faults.append("It is missing or empty, though this desk has declared a mode.")
    if faults:
        remedy = "Repair it from a backup: dispatch-console journal restore FILE"
        raise ConsoleError(
            "\n".join([f"The journal {home.journal} is not whole.", *faults, remedy])
        )
    print(f"The journal is whole. Events: {events:,}.")
    return 0


def run_backup(args: argparse.Namespace) -> int:
    from console.journal.backups import back_up

    back_up(open_journal(find_home().journal), args.file)
    print(f"Backed up to {args.file}. It holds patients' addresses: keep it private.")
    return 0


def run_restore(args: argparse.Namespace) -> int:
    from console.desk.journal_recovery import restore

    print(*restore(open_journal(find_home().journal), args.file, local_now()), sep="\n")
    return 0
