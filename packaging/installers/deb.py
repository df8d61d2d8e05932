"""Builds the Debian package: the folder in /opt, commands on PATH, a menu entry and an icon."""

import shutil
import subprocess
import tempfile
from pathlib import Path

from installers.edition import version_of
from installers.folder import size
from installers.paths import DIST, HERE, ICONS, NAME, NOTICES

_PARTS = HERE / "debian"
_COPIES = {
    "DEBIAN/preinst": _PARTS / "preinst",
    f"usr/share/applications/{NAME}.desktop": _PARTS / f"{NAME}.desktop",
    f"usr/share/icons/hicolor/128x128/apps/{NAME}.png": ICONS / "console.png",
    f"usr/share/icons/hicolor/scalable/apps/{NAME}.svg": ICONS / "console.svg",
}
_LINKS = {
    f"usr/bin/{NAME}": NAME,
    f"usr/bin/{NAME}-window": f"{NAME}-window",
    f"usr/share/doc/{NAME}/copyright": NOTICES,
    f"usr/share/doc/{NAME}/manual": "docs",
}


def file_name(version: str) -> str:
    return f"{NAME}_{version}_{_architecture()}.deb"


def build(folder: Path, into: Path = DIST, version: str = "", compression: str = "xz") -> Path:
    """Pack a one-folder build as a Debian package, and return its path."""
    version = version or version_of(folder)
    with tempfile.TemporaryDirectory() as work:
        # dpkg-shlibdeps expects a source package's layout.
        tree = Path(work, "debian", NAME)
        shutil.copytree(folder, tree / "opt" / NAME)
        for place in (*_COPIES, *_LINKS):
            (tree / place).parent.mkdir(parents=True, exist_ok=True)
        for place, source in _COPIES.items():
            shutil.copy(source, tree / place)
        for place, target in _LINKS.items():
            (tree / place).symlink_to(f"/opt/{NAME}/{target}")
        control = (_PARTS / "control").read_text(encoding="utf-8")
        (tree / "DEBIAN" / "control").write_text(
            control.format(
                version=version,
                architecture=_architecture(),
                size=size(folder) // 1024,
                libraries=_dependencies(tree),
            ),
            encoding="utf-8",
        )
        # Whatever the builder's umask was, every account must be able to run it.
        subprocess.run(["chmod", "-R", "u+w,a+rX,go-w", tree], check=True)
        made = into / file_name(version)
        command = ["dpkg-deb", "--root-owner-group", f"-Z{compression}", "--build"]
        subprocess.run([*command, tree, made], check=True, stdout=subprocess.DEVNULL)
    return made


def _dependencies(tree: Path) -> str:
    """Return the Depends field: the system packages that the build's binaries link to."""
    (tree.parent / "control").write_text(f"Source: {NAME}\n\nPackage: {NAME}\nArchitecture: any\n")
    program = tree / "opt" / NAME
    libraries = sorted(program.rglob("*.so*"))
    own = [f"-l{folder}" for folder in sorted({file.parent for file in libraries})]
    command = ["dpkg-shlibdeps", "-O", "--warnings=0", *own, program / NAME, *libraries]
    found = subprocess.check_output(list(map(str, command)), cwd=tree.parents[1], text=True)
    return found.strip().removeprefix("shlibs:Depends=")


def _architecture() -> str:
    return subprocess.check_output(["dpkg", "--print-architecture"], text=True).strip()
