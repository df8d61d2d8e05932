"""The `train` command: opens training, writes quizzes and records, and checks scenarios."""

import argparse
import json
from itertools import islice

from console.cli import open_window
from console.cli.options import Verbs, add_policy_options, desk_and_facts
from console.cli.output import warn
from console.core.errors import ConsoleError
from console.disk import user_path

_MOST_QUESTIONS = 2000


def register(verbs: Verbs) -> None:
    parser = verbs.add_parser(
        "train",
        help="open the training screen, or make a quiz",
        description="With no command, the window opens on the training screen.",
    )
    parser.set_defaults(run=open_window.run, screen="Training", code=[], policy=None, facts=[])
    commands = parser.add_subparsers(title="commands", metavar="COMMAND")

    quiz = commands.add_parser(
        "quiz",
        help="make a quiz that mixes all four modes",
        description="Make a quiz from a policy. The same seed gives the same quiz.",
    )
    add_policy_options(quiz)
    quiz.add_argument("--count", type=int, required=True, metavar="N", help="how many questions")
    quiz.add_argument("--seed", type=int, required=True, metavar="S", help="any whole number")
    form = quiz.add_mutually_exclusive_group(required=True)
    form.add_argument("--json", action="store_true", help="write a question a line, as JSON")
    form.add_argument("--to", type=user_path, metavar="FILE.pdf", help="the key starts a new page")
    quiz.add_argument("--key", type=user_path, metavar="FILE.pdf", help="put the key here instead")
    quiz.set_defaults(run=run_quiz)

    record = commands.add_parser("record", help="write training records as PDF or CSV")
    record.add_argument("trainee", nargs="?", metavar="NAME", help="(default for CSV: everyone)")
    record.add_argument("--to", type=user_path, required=True, metavar="FILE", help=".pdf or .csv")
    record.set_defaults(run=run_record)

    backup = commands.add_parser("backup", help="copy all training records, also while in use")
    backup.add_argument("file", type=user_path, metavar="FILE")
    backup.set_defaults(run=run_backup)

    check = commands.add_parser("check", help="check an exercise's scenario file")
    check.add_argument("file", type=user_path, metavar="FILE")
    check.set_defaults(run=run_check)


def run_quiz(args: argparse.Namespace) -> int:
    from console.core.as_json import lookup_json
    from console.training.question_bank import QuestionBank
    from console.training.question_sampling import sample_questions
    from console.training.question_sets import whole_policy

    if not 1 <= args.count <= _MOST_QUESTIONS:
        raise ConsoleError(f"--count must be from 1 to {_MOST_QUESTIONS}.")
    if args.key and args.json:
        raise ConsoleError("--key goes with --to. Each JSON line holds its own answer.")
    desk, facts = desk_and_facts(args)
    bank = QuestionBank(desk.policy.rulebook(), desk.policy.facts, facts)
    warn(desk.problems.faults)
    question_set = whole_policy(bank)
    if args.json:
        for question in islice(sample_questions(question_set.questions, args.seed), args.count):
            print(json.dumps(lookup_json(question.lookup)))
        return 0

    from console.training.printouts import Quiz

    Quiz(question_set, args.count, args.seed).save(args.to, args.key)
    where = f"in {args.key}" if args.key else "on its last pages"
    print(f"Wrote the quiz to {args.to}, with the key {where}.")
    return 0


def run_record(args: argparse.Namespace) -> int:
    from console.desk.home import find_home, local_now
    from console.training.printouts import save_record
    from console.training.records import TrainingRecords

    records = TrainingRecords(find_home(), "", local_now)
    known = records.trainees()
    names = [records.known_spelling(args.trainee)] if args.trainee else known
    attempts = [attempt for name in names for attempt in records.attempts(name)]
    warn(records.faults)
    if not attempts:
        others = f" There are records for: {', '.join(known)}." if known else ""
        raise ConsoleError(f"This desk has no such training record.{others}")
    save_record(args.to, attempts, local_now().date())
    print(f"Wrote {args.to}.")
    return 0


def run_backup(args: argparse.Namespace) -> int:
    from console.desk.home import find_home, local_now
    from console.journal.backups import back_up
    from console.training.records import TrainingRecords

    journal = TrainingRecords(find_home(), "", local_now).journal
    if not journal.path.exists():
        raise ConsoleError("This desk has no training records yet.")
    back_up(journal, args.file)
    print(f"Wrote {args.file}. To restore it, close the console and copy it to {journal.path}.")
    return 0


def run_check(args: argparse.Namespace) -> int:
    from console.policy.files import MEGABYTE, read_saved_text
    from console.training.scenario import read_scenario
    from console.training.scenario_fitting import fit_scenario

    desk = desk_and_facts(args)[0]
    scenario = read_scenario(args.file, desk.policy)
    calls = sum(bool(event.call) for event in scenario.event)
    print(f"{scenario.title}: no faults. Calls: {calls}. Units: {len(scenario.units)}.")
    if warning := read_saved_text(args.file, MEGABYTE).warning:
        print(f"Warning: {warning}")
    if book := desk.policy.book:
        for scripted in fit_scenario(scenario, book, desk.policy.facts).scripted_calls:
            step, code = scripted.event, scripted.question.code
            if code != step.code:
                print(
                    f"At {step.at}, {code} rings in place of {step.code}, "
                    f"which {book.policy.name} does not answer as written."
                )
    return 0
