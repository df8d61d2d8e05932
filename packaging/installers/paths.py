"""The paths of the installers' source files and of what they build."""

from pathlib import Path

from launcher.paths import ROOT

NAME = "dispatch-console"
HERE = Path(__file__).resolve().parent
WORK = ROOT / "build"
DIST = ROOT / "dist"
FOLDER = DIST / NAME
ICONS = ROOT / "resources" / "icons"
NOTICES = "THIRD-PARTY-NOTICES.txt"
