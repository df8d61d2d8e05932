"""The steps of an install or a rollback, whether this desk or another one made it."""

import os
import shutil
from contextlib import suppress
from pathlib import Path

from console.core.bundle import Bundle
from console.core.errors import ConsoleError
from console.desk.policies.context import PolicyContext
from console.desk.policies.events import PolicyInstalled
from console.desk.policies.install_conflicts import install_rank
from console.desk.settings import site_settings
from console.desk.subjects import INSTALL
from console.disk import replace_file, set_aside, unwritable, write_file
from console.journal.events import Event
from console.policy.approval import Files, checksum
from console.policy.assemble import compatible_crisis_plan, require_approval
from console.policy.bundle_store import CRISIS_PLAN, BundleStore
from console.policy.check import failing_examples
from console.policy.install_history import HISTORY_FILE, Install, InstallHistory
from console.policy.policy_file import read_files
from console.policy.problems import BundleError


def check_install(context: PolicyContext, place: Path, files: Files) -> Bundle:
    """Return the bundle in `files`, or raise if this desk may not put it in force."""
    stored = context.bundle_store.read(place, files)
    bundle = stored.amended(stored.packed)
    if bundle.approval and bundle.approval.verdict == "void":
        raise ConsoleError(f"{place} was changed after it was signed, so its approval is void.")
    # Site settings that cannot be read may be the ones that require approval, so they raise here.
    if site_settings().approved_only or context.settings_store.latest().approved_only:
        require_approval(bundle)
    if bundle.kind == "policy" and bundle.id == CRISIS_PLAN:
        raise ConsoleError(f"The ID '{CRISIS_PLAN}' belongs to the crisis plan. Choose another.")
    if errors := failing_examples(context.bundle_store, stored.base, place, files)[1]:
        raise BundleError(errors)
    book = context.policy.book
    if book and bundle.kind == "crisis":
        compatible_crisis_plan(bundle, book.policy)
    elif book and book.crisis:
        compatible_crisis_plan(book.crisis, bundle)
    return bundle


def check_rollback(context: PolicyContext, last: Install) -> None:
    """Raise if undoing an install would leave the desk with no usable policy."""
    bundle_store, settings = context.bundle_store, context.settings_store.latest()
    after = bundle_store.install_history().adding(last.replace(undone_by="someone"))
    policy = after.follow(settings.policy, settings.followed, bundle_store.today())[0]
    wanted = CRISIS_PLAN if last.kind == "crisis" else policy
    if not last.due(bundle_store.today()) or (last.kind == "policy" and settings.policy != last.id):
        return
    try:
        place = bundle_store.folders(after).get(wanted or "")
        if wanted is None or (place is None and bundle_store.holds(wanted)):
            raise ConsoleError("This desk had no policy before it. Install another instead.")
        earlier = bundle_store.read(place or bundle_store.locate(wanted)).base
        if settings.approved_only:
            require_approval(earlier)
    except ConsoleError as error:
        raise ConsoleError(f"{last.title} cannot be rolled back. {error}") from error


def store_files(context: PolicyContext, name: str, files: Files) -> None:
    """Write a version's folder whole. Nothing reads it until the install history lists it."""
    folder = context.bundle_store.installed / name / checksum(files)[:16]
    with suppress(ConsoleError):
        if read_files(folder) == files:
            return
    draft = folder.with_name(f".{folder.name}.{os.getpid()}")
    try:
        for file, content in files.items():
            write_file(draft / file, content)
        if os.path.lexists(folder):
            set_aside(folder, context.now())
        replace_file(draft, folder)
    except OSError as error:
        raise unwritable(folder, error) from error
    finally:
        shutil.rmtree(draft, ignore_errors=True)


def add_to_history(context: PolicyContext, event: Event, body: PolicyInstalled) -> Install:
    """Add a journaled install to the history. The caller holds the journal's write lock."""
    history, token = context.bundle_store.install_history(), event.subject.removeprefix(INSTALL)
    for known in history.installs:
        if known.token == token:
            return known
    install = Install(
        token=token,
        id=body.id,
        kind=body.kind,
        name=body.name,
        version=body.version,
        files=body.files,
        effective=body.effective,
        rank=install_rank(body),
        clock=event.clock,
        by=body.by,
        desk=event.desk,
        at=event.happened,
        before=body.before,
    )
    write_history(context.bundle_store, history.adding(install))
    return install


def mark_undone(bundle_store: BundleStore, install: Install, by: str) -> None:
    write_history(
        bundle_store, bundle_store.install_history().adding(install.replace(undone_by=by))
    )


def write_history(bundle_store: BundleStore, history: InstallHistory) -> None:
    write_file(bundle_store.installed / HISTORY_FILE, history.text)
