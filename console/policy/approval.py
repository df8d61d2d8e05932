"""Signing a bundle and verifying its approval, which covers the exact bytes of its files."""

import hashlib
from collections.abc import Iterable, Mapping
from datetime import date
from pathlib import Path
from typing import Annotated, Final, Literal

from pydantic import Field

from console.core.bundle import Approval
from console.core.errors import ConsoleError
from console.policy.amendments import AMENDMENTS
from console.policy.keys import PublicKey, SecretKey
from console.policy.load import MANIFEST, RULES
from console.policy.records import parse_record, record_text
from console.stored import StoredModel

APPROVAL: Final = "approval.json"
SIGNED_FILES: Final = (MANIFEST, RULES, AMENDMENTS)

Files = Mapping[str, bytes]


class Signature(StoredModel):
    """The contents of approval.json."""

    format: Literal[1]
    by: PublicKey
    on: date
    signature: Annotated[str, Field(pattern=r"^[0-9a-f]{128}$")]


def sign(files: Files, key: SecretKey, passphrase: str, today: date) -> dict[str, bytes]:
    """Return the bundle's files with an approval.json added."""
    signature = key.sign(_statement(files, key.public, today), passphrase)
    return {**files, APPROVAL: _approval_bytes(key.public, today, signature)}


def signer(files: Files) -> Signature:
    """Return the signature in `files`, or raise if it does not match them."""
    found = parse_record(files[APPROVAL], Signature, "an approval", Path(APPROVAL))
    unchanged = files[APPROVAL] == _approval_bytes(found.by, found.on, found.signature)
    if not (unchanged and found.by.signed(_statement(files, found.by, found.on), found.signature)):
        raise ConsoleError("It was changed after it was signed, so its approval is void.")
    return found


def judge(files: Files, trusted: Iterable[PublicKey]) -> Approval | None:
    """Return whether the files' approval is trusted, untrusted or void, or None if unsigned."""
    if APPROVAL not in files:
        return None
    try:
        found = signer(files)
    except ConsoleError:
        return Approval("void")
    # Anyone can make a key in any name, so the name shown is the one that the desk trusted.
    known = next((key for key in trusted if key.key == found.by.key), None)
    name = (known or found.by).name
    return Approval("trusted" if known else "untrusted", name, found.on, found.by.fingerprint)


def checksum(files: Files) -> str:
    """Return one SHA-256 sum for the names and contents of all the files."""
    sums = {name: hashlib.sha256(content).hexdigest() for name, content in files.items()}
    return hashlib.sha256(record_text(sums).encode()).hexdigest()


def _statement(files: Files, by: PublicKey, on: date) -> bytes:
    """Return the bytes that the approver's key signs."""
    signed = {name: files[name] for name in SIGNED_FILES if name in files}
    statement = {"approves": "a Dispatch Console bundle", "files": checksum(signed)}
    return record_text({**statement, "name": by.name, "key": by.key, "on": on}).encode()


def _approval_bytes(by: PublicKey, on: date, signature: str) -> bytes:
    by_whom = {"name": by.name, "key": by.key}
    return record_text({"by": by_whom, "on": on, "signature": signature}).encode()
