"""Packing a bundle into one .dcpolicy file, which holds no paths and nothing compressed."""

import json
import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Final, Literal

from console.core.errors import ConsoleError
from console.policy.approval import APPROVAL, SIGNED_FILES, Files, checksum
from console.policy.files import MEGABYTE, read_bytes
from console.policy.load import LARGEST_RULES, MANIFEST, RULES
from console.policy.problems import BundleError, refusal
from console.policy.records import parse_record
from console.stored import FORMAT, StoredModel

SUFFIX: Final = ".dcpolicy"
LARGEST_PACK: Final = 16 * MEGABYTE
_NAMES: Final = (*SIGNED_FILES, APPROVAL)


class Pack(StoredModel):
    """The contents of a policy file."""

    format: Literal[1]
    checksum: str
    files: dict[str, str]


def pack(files: Files) -> bytes:
    """Return the bytes of a policy file. The same files always give the same bytes."""
    # As Latin-1 every byte is kept, whatever encoding the files were saved in.
    texts = {name: content.decode("latin-1") for name, content in files.items()}
    data = {"format": FORMAT, "checksum": checksum(files), "files": texts}
    # With no line break in it, no mail program or version control has one to change.
    packed = json.dumps(data, sort_keys=True).encode()
    if len(packed) > LARGEST_PACK:
        raise ConsoleError(f"A policy file holds at most {LARGEST_PACK // MEGABYTE} MB.")
    return packed


def unpack(packed: bytes, place: Path) -> dict[str, bytes]:
    """Return the files in a policy file, or raise if it was changed. Errors name `place`."""
    texts = parse_record(packed, Pack, f"a policy file ({SUFFIX})", place).files
    if not {MANIFEST, RULES} <= texts.keys() <= set(_NAMES):
        raise refusal(place, 0, f"should hold {MANIFEST} and {RULES}, and no file of another kind")
    files = {name: text.encode("latin-1", "replace") for name, text in texts.items()}
    if pack(files) != packed:
        raise refusal(place, 0, "was changed after it was made, so any approval is void")
    return files


def read_files(place: Path) -> dict[str, bytes]:
    """Return the files of a bundle, from its folder or its policy file."""
    if is_pack(place):
        return unpack(read_bytes(place, LARGEST_PACK), place)
    return {
        name: read_bytes(place / name, LARGEST_RULES)
        for name in _NAMES
        if name in (MANIFEST, RULES) or os.path.lexists(place / name)
    }


def is_pack(place: Path) -> bool:
    """Return whether a bundle's path is a policy file, and not a folder."""
    return os.path.isfile(place)  # noqa: PTH113 - Path.is_file raises without permission


@contextmanager
def as_folder(place: Path, files: Files | None = None) -> Iterator[Path]:
    """Yield a folder that holds `files`, or else the bundle at `place`. Errors name `place`."""
    if files is None and not is_pack(place):
        yield place
        return
    from tempfile import TemporaryDirectory

    files = files or read_files(place)
    try:
        with TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
            for name, content in files.items():
                (Path(scratch) / name).write_bytes(content)
            yield Path(scratch)
    except BundleError as error:
        moved = [problem._replace(file=place / problem.file.name) for problem in error.problems]
        raise BundleError(moved) from error
    except OSError as error:
        raise refusal(place, 0, f"cannot be unpacked ({error.strerror})") from error
