"""An import's warnings, kept as comment lines at the top of the bundle's policy.toml.

There they are copied, packed and signed with the bundle, an edit of rules.csv leaves them alone,
and a console that knows nothing of them still loads it. They cover how the sheet was read.
The importer writes `with_import_warnings(tomli_w.dumps(manifest), warnings)` as policy.toml.
Warnings about the answers are never stored, since rules.csv may be edited: get them for a loaded
bundle from `console.policy.answer_review.answer_warnings(bundle)`.
"""

import re
from collections.abc import Iterable
from typing import Final

from console.core.text import one_line

FORMAT: Final = 1
LONGEST_WARNING: Final = 1000
# policy.toml may hold 1 MB, and the warnings must not cost the bundle that room.
MOST_BYTES: Final = 200_000

_HEADING = "# The import gave these warnings. The approver is shown them before signing.\n"
_PREFIX = f"# import-warning/{FORMAT}: "
_WARNING_LINE = re.compile(r"^[ \t]*#[ \t]*import-warning/(\d{1,9}):(.*)\n?", re.MULTILINE)
_NOT_ALLOWED_IN_COMMENT = re.compile(r"[\x00-\x1f\x7f\ud800-\udfff]")
_NEWER_FORMAT = "A newer console kept import warnings here. Upgrade this console to read them."


def with_import_warnings(manifest_text: str, warnings: Iterable[str]) -> str:
    """Return the text of a policy.toml with `warnings` in place of any that it held."""
    body = _WARNING_LINE.sub("", manifest_text.replace(_HEADING, "")).lstrip("\n")
    sentences = list(dict.fromkeys(filter(None, map(_as_comment, warnings))))
    lines: list[str] = []
    size = 0
    for sentence in sentences:
        size += len(f"{_PREFIX}{sentence}\n".encode())
        if size > MOST_BYTES:
            left_out = len(sentences) - len(lines)
            lines.append(f"{_PREFIX}Further warnings, too many to keep: {left_out:,}.\n")
            break
        lines.append(f"{_PREFIX}{sentence}\n")
    return f"{_HEADING}{''.join(lines)}\n{body}" if lines else body


def read_import_warnings(manifest_text: str) -> list[str]:
    """Return the warnings kept in the text of a policy.toml, in the order they were given."""
    sentences = (
        one_line(sentence) if int(version) <= FORMAT else _NEWER_FORMAT
        for version, sentence in _WARNING_LINE.findall(manifest_text)
    )
    return list(dict.fromkeys(filter(None, sentences)))


def _as_comment(warning: str) -> str:
    sentence = one_line(_NOT_ALLOWED_IN_COMMENT.sub(" ", warning))
    return sentence if len(sentence) <= LONGEST_WARNING else f"{sentence[:LONGEST_WARNING]}…"
