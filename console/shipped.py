"""The folders of the shipped policies and resources, in a checkout or an installed copy."""

from pathlib import Path

_PACKAGE = Path(__file__).parent
_INSTALLED = _PACKAGE / "_shipped"
_ROOT = _INSTALLED if _INSTALLED.is_dir() else _PACKAGE.parent

POLICIES = _ROOT / "policies"
RESOURCES = _ROOT / "resources"
