"""Builds the Windows installer, and the icon and version that Windows shows for a program."""

import os
import shutil
import struct
import subprocess
import tempfile
from pathlib import Path

from packaging.version import Version

from console import __version__
from installers.edition import version_of
from installers.paths import DIST, HERE, ICONS, NAME, WORK
from launcher.messages import SetupError


def build(folder: Path, into: Path = DIST) -> Path:
    """Pack a one-folder build as a Windows installer, and return its path."""
    version = version_of(folder)
    made = into / f"{NAME}-{version}-setup.exe"
    with tempfile.TemporaryDirectory() as work:
        values = {"VERSION": version, "FOLDER": folder, "ICON": icon(Path(work)), "OUT": made}
        defines = [f"-D{name}={value}" for name, value in values.items()]
        subprocess.run([find_compiler(), "-V2", "-WX", *defines, HERE / "windows.nsi"], check=True)
    return made


def find_compiler() -> str:
    """Return the path of the NSIS compiler, or say how to install it."""
    usual = Path(os.environ.get("PROGRAMFILES(X86)", ""), "NSIS")
    compiler = shutil.which("makensis") or shutil.which("makensis", path=usual)
    if compiler is None:
        raise SetupError("The installer is made by NSIS 3. Install it: winget install NSIS.NSIS")
    return compiler


def icon(into: Path) -> Path:
    """Write the icon as an .ico file, which is a short header and the PNG. Return its path."""
    picture = (ICONS / "console.png").read_bytes()
    width, height = (side % 256 for side in struct.unpack(">II", picture[16:24]))
    directory = struct.pack("<3H4B2H2I", 0, 1, 1, width, height, 0, 0, 1, 32, len(picture), 22)
    (made := into / "console.ico").write_bytes(directory + picture)
    return made


def resources(program: str) -> dict[str, object]:
    """Return PyInstaller's icon and version options. Allow-lists and Task Manager read them."""
    from PyInstaller.utils.win32 import versioninfo as info

    numbers = (*Version(__version__).release, 0, 0, 0)[:4]
    words = {
        "FileDescription": "Dispatch Console",
        "FileVersion": __version__,
        "OriginalFilename": f"{program}.exe",
        "ProductName": "Dispatch Console",
        "ProductVersion": __version__,
    }
    # American English, in Unicode.
    table = info.StringTable("040904B0", [info.StringStruct(*pair) for pair in words.items()])
    language = info.VarFileInfo([info.VarStruct("Translation", [0x0409, 0x04B0])])
    version = info.VSVersionInfo(
        info.FixedFileInfo(numbers, numbers), [info.StringFileInfo([table]), language]
    )
    return {"icon": str(icon(WORK)), "version": version}
