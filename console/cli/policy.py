"""The `policy` verb, with `list`, `check` and `schema`. Its other commands have their own files."""

import argparse
import json
from typing import TYPE_CHECKING

from console.cli import policy_amend, policy_approve, policy_diff, policy_import, policy_print
from console.cli.options import Verbs, add_json_option, open_desk
from console.cli.output import table, warn
from console.core import standing
from console.disk import user_path

if TYPE_CHECKING:
    from console.policy.bundle_store import ListedBundle


def register(verbs: Verbs) -> None:
    parser = verbs.add_parser("policy", help="import, check, approve, install and print policies")
    actions = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    listing = actions.add_parser("list", help="list the bundles that this desk can use")
    add_json_option(listing)
    listing.set_defaults(run=run_list)
    check = actions.add_parser(
        "check",
        help="report conflicts, warnings, idle rules, gaps, dates and failing examples",
        description="Exits 0 when the bundle is sound, and 2 with file, line and cause when not.",
    )
    check.add_argument("bundle", metavar="ID|PATH")
    check.set_defaults(run=run_check)
    schema = actions.add_parser("schema", help="print the JSON Schema of policy.toml")
    schema.add_argument("--to", type=user_path, metavar="FILE", help="save it instead")
    schema.set_defaults(run=run_schema)
    for module in (policy_import, policy_diff, policy_print, policy_amend, policy_approve):
        module.register(actions)


def run_list(args: argparse.Namespace) -> int:
    desk = open_desk()
    bundle_store, active, today = desk.bundle_store, desk.settings.policy, desk.now().date()
    bundles = bundle_store.everything()
    if args.json:
        print(json.dumps([_as_json(listed, active) for listed in bundles]))
    else:
        rows: list[tuple[str, ...]] = [("ID", "NAME", "VERSION", "FACTS", "STANDING")]
        for name, _, bundle, _ in bundles:
            if bundle is None:
                rows.append((name, "REFUSED", "", "", ""))
                continue
            marks = ["in use"] if name == active else []
            marks += ["crisis plan"] if bundle.kind == "crisis" else []
            plain = not (bundle.approval or bundle.amendments)
            marks += standing.dates(bundle, today)
            marks.append("not approved" if plain else standing.approval(bundle))
            rows.append(
                (name, bundle.name, bundle.version, " ".join(bundle.facts), ", ".join(marks))
            )
        print(table(rows))
    warn(bundle_store.faults())
    warn(f"{listed.id} was refused. {listed.error}" for listed in bundles if listed.error)
    return 0


def run_check(args: argparse.Namespace) -> int:
    from console.policy.check import check_bundle
    from console.policy.problems import BundleError

    bundle_store = open_desk().bundle_store
    report = check_bundle(bundle_store, args.bundle, bundle_store.today())
    if report.errors:
        raise BundleError(report.errors)
    bundle = report.bundle
    print(f"{bundle.id}: OK. {bundle.name}, version {bundle.version}.")
    print(report.summary)
    print(f"Standing: {standing.approval(bundle)}.")
    for fact in bundle.facts.values():
        default = f", default {fact.default}" if fact.default else ""
        print(f"Fact: {fact.name}={'|'.join(fact.values)}{default}. {fact.question}")
    for warning in (*report.warnings, *report.dead):
        print(f"Warning: {warning}")
    for notice in report.notices:
        print(f"{notice.kind}: {notice.text}")
    for gap in report.gaps:
        print(f"Gap: {gap}")
    return 0


def run_schema(args: argparse.Namespace) -> int:
    from console.policy.json_schema import manifest_json_schema
    from console.reports.saving import save

    if args.to:
        save(args.to, manifest_json_schema().encode())
        print(f"Wrote {args.to}.")
    else:
        print(manifest_json_schema(), end="")
    return 0


def _as_json(listed: "ListedBundle", active: str | None) -> dict[str, object]:
    data: dict[str, object] = {
        "id": listed.id,
        "path": str(listed.folder),
        "active": listed.id == active,
        "error": str(listed.error) if listed.error else None,
    }
    if bundle := listed.bundle:
        data |= {
            "kind": bundle.kind,
            "name": bundle.name,
            "version": bundle.version,
            "effective": bundle.effective and str(bundle.effective),
            "review": bundle.review and str(bundle.review),
            "rules": sum(len(rule_table.rules) for rule_table in bundle.tables.values()),
            "facts": {name: list(fact.values) for name, fact in bundle.facts.items()},
            "approved_by": bundle.approval.by if bundle.approval and bundle.approved else None,
            "amendments": bundle.amendments,
        }
    return data
