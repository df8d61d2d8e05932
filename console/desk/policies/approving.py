"""Making and trusting approvers' keys, signing bundles, and requiring approval at a desk."""

import os
import re
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from console.core.bundle import Bundle
from console.core.errors import ConsoleError
from console.core.wording import listing
from console.desk.policies.context import PolicyContext
from console.desk.policies.events import (
    ApprovalRequired,
    KeyDistrusted,
    KeyTrusted,
    append_policy_event,
)
from console.desk.settings import site_settings
from console.desk.subjects import TRUST
from console.disk import remove_file, write_file
from console.policy import approval, keys
from console.policy.bundle_store import CRISIS_PLAN, BundleStore
from console.policy.check import failing_examples
from console.policy.files import read_bundle_text
from console.policy.import_warnings import read_import_warnings, with_import_warnings
from console.policy.keys import PUBLIC_SUFFIX, SECRET_SUFFIX, PublicKey
from console.policy.load import LARGEST_RULES, MANIFEST, RULES
from console.policy.manifest import read_manifest
from console.policy.policy_file import SUFFIX, as_folder, pack, read_files
from console.policy.problems import BundleError
from console.policy.rules_csv import without_extra_columns
from console.privacy.folders import make_private


def create_key(name: str, passphrase: str, folder: Path) -> tuple[Path, Path]:
    """Write a new key's secret and public files, and return them. No file is ever replaced."""
    key = keys.make_key(name, passphrase)
    secret, public = (
        folder / f"{_file_stem(key.name)}{end}" for end in (SECRET_SUFFIX, PUBLIC_SUFFIX)
    )
    for file in (secret, public):
        if os.path.lexists(file):
            raise ConsoleError(f"{file} exists, and a key is never replaced. Use another name.")
    write_file(secret, key.text)
    make_private(secret)
    write_file(public, key.public.text)
    return secret, public


def secret_keys(folder: Path) -> dict[Path, PublicKey]:
    """Return the secret key files in `folder`, each with its public key."""
    found = {}
    for file in sorted(folder.glob(f"*{SECRET_SUFFIX}")):
        with suppress(ConsoleError):
            found[file] = keys.read_secret(file).public
    return found


def packed(
    bundle_store: BundleStore,
    name: str,
    shown: Bundle,
    key: Path | None = None,
    passphrase: str = "",
) -> bytes:
    """Return a policy file of the bundle that was `shown`, signed if a key is given."""
    files, place = bundle_store.files(name), bundle_store.locate(name)
    # These very bytes are checked, whatever has happened to the folder since it was shown.
    stored = bundle_store.read(place, files)
    if stored.amended(stored.packed).digest != shown.digest:
        raise ConsoleError(f"{place} has changed since it was read. Check it again.")
    if errors := failing_examples(bundle_store, stored.base, place, files)[1]:
        raise BundleError(errors)
    if key:
        if stored.base.extra_columns:
            files = _without_extra_columns(place, files, stored.base)
            bundle_store.read(place, files)
        files = approval.sign(files, keys.read_secret(key), passphrase, bundle_store.today())
    elif stored.base.approval and stored.base.approval.verdict == "void":
        del files[approval.APPROVAL]
    return pack(files)


def _without_extra_columns(place: Path, files: approval.Files, bundle: Bundle) -> dict[str, bytes]:
    """Drop the extra columns of rules.csv, which an older linked desk would refuse."""
    with as_folder(place, files) as folder:
        text = read_bundle_text(folder / RULES, LARGEST_RULES).text
        rules = without_extra_columns(folder / RULES, text)
        manifest = read_manifest(folder / MANIFEST).text
    warnings = [*read_import_warnings(manifest), *bundle.column_warnings]
    manifest = with_import_warnings(manifest, warnings)
    return {**files, RULES: rules.encode(), MANIFEST: manifest.encode()}


def extra_columns_note(bundle: Bundle, *, signing: bool) -> str:
    """Return what becomes of the extra columns of rules.csv in a policy file, if there are any."""
    if not bundle.extra_columns:
        return ""
    columns = listing(f"“{heading[:40]}”" for heading in bundle.extra_columns)
    if signing:
        return f"The signed copy leaves out {columns}, so that older consoles load it."
    return f"Older consoles refuse it for {columns} in {RULES}. A signed copy loads on them."


def pack_name(bundle: Bundle) -> str:
    """Return the usual name for a bundle's policy file."""
    return f"{bundle.id}-{_file_stem(bundle.version)}{SUFFIX}"


def _file_stem(words: str) -> str:
    """Return the words in lower case, joined by hyphens, for use in a file name."""
    return "-".join(re.findall(r"[^\W_]+", words.lower())) or "1"


def key_in(file: Path) -> PublicKey:
    """Return the key in a public key's file, or the one that signed a policy file."""
    return signer_of(file) if file.suffix.lower() == SUFFIX else keys.read_public(file)


def signer_of(place: Path) -> PublicKey:
    """Return the key that signed the bundle at `place`."""
    files = read_files(place)
    if approval.APPROVAL not in files:
        raise ConsoleError(f"{place} is not signed.")
    return approval.signer(files).by


def untrusted_signer(bundle_store: BundleStore, name: str, bundle: Bundle) -> PublicKey | None:
    """Return the key that signed a bundle, if this desk does not trust it yet."""
    untrusted = bundle.approval and bundle.approval.verdict == "untrusted"
    return signer_of(bundle_store.locate(name)) if untrusted else None


def trust(context: PolicyContext, key: PublicKey) -> None:
    """Make this desk accept a key's approvals, unless the site alone chooses the approvers."""
    bundle_store = context.bundle_store
    site_keys = [
        known.key
        for file, known in bundle_store.keys().items()
        if file.parent != bundle_store.trusted
    ]
    if site_keys and key.key not in site_keys and site_settings().approved_only:
        # Otherwise anyone could lift the site's rule, with a key of their own making.
        raise ConsoleError(
            f"The site chooses the approvers, so {key.name}'s key is not trusted. "
            "Give its .pub file to the administrator."
        )
    with context.journal.writing():
        append_policy_event(context, TRUST, KeyTrusted(format=1, name=key.name, key=key.key))
        write_file(context.bundle_store.trusted / f"{key.fingerprint}{PUBLIC_SUFFIX}", key.text)


def distrust(context: PolicyContext, which: str) -> PublicKey:
    """Stop trusting the key with this fingerprint or holder's name, and return it."""
    bundle_store, wanted = context.bundle_store, which.strip().lower()
    found = {
        file: key
        for file, key in bundle_store.keys().items()
        if wanted in (key.fingerprint, key.name.lower())
    }
    if len({key.key for key in found.values()}) != 1:
        raise ConsoleError(f"Give the fingerprint of one trusted key, not '{which[:60]}'.")
    key = next(iter(found.values()))
    if any(file.parent != bundle_store.trusted for file in found):
        raise ConsoleError(f"{key.name}'s key is set for the whole site. Ask its administrator.")
    if context.settings_store.latest().approved_only:
        bundle_store.forget()
        for bundle in _bundles_in_force(context):
            if bundle.approval and bundle.approval.fingerprint == key.fingerprint:
                raise ConsoleError(
                    f"{key.name} approved {bundle.name}, which is in force, and this desk takes "
                    "only what is approved. First install a copy that another trusted key signed."
                )
    with context.journal.writing():
        append_policy_event(context, TRUST, KeyDistrusted(format=1, name=key.name, key=key.key))
        for file in found:
            remove_file(file)
    return key


def require_approved(context: PolicyContext, approved_only: bool) -> None:
    """Set whether the desk refuses every bundle that a trusted key has not approved."""
    context.bundle_store.forget()
    for bundle in _bundles_in_force(context) if approved_only else ():
        if not bundle.approved:
            what = "crisis plan" if bundle.kind == "crisis" else "policy"
            raise ConsoleError(
                f"The {what} in force, {bundle.name}, is not approved as it stands, so the desk "
                "would refuse it. Sign it, trust the key and install it first."
            )
    if not approved_only and site_settings().approved_only:
        raise ConsoleError("The site's settings require approval. Ask its administrator.")
    with context.journal.writing():
        append_policy_event(context, TRUST, ApprovalRequired(format=1, required=approved_only))
        context.settings_store.set_approved_only(approved_only)


def _bundles_in_force(context: PolicyContext) -> Iterator[Bundle]:
    """Yield the desk's policy and crisis plan, or nothing if it has no policy yet."""
    policy = context.settings_store.latest().policy
    for name in (policy, CRISIS_PLAN) if policy else ():
        with suppress(ConsoleError):
            yield context.bundle_store.load(name)
