"""The Windows installer, and the icon and version that Windows shows for each program."""

import os
import shutil
import struct
import subprocess
import tempfile
from pathlib import Path

from packaging.version import Version

from console import __version__
from installers.places import DIST, HERE, ICONS, NAME, WORK
from launcher.report import SetupError


def build(folder: Path, into: Path = DIST) -> Path:
    made = into / f"{NAME}-{__version__}-setup.exe"
    with tempfile.TemporaryDirectory() as work:
        values = {"VERSION": __version__, "FOLDER": folder, "ICON": icon(Path(work)), "OUT": made}
        defines = [f"-D{name}={value}" for name, value in values.items()]
        subprocess.run([find_compiler(), "-V2", "-WX", *defines, HERE / "windows.nsi"], check=True)
    return made


def find_compiler() -> str:
    usual = Path(os.environ.get("PROGRAMFILES(X86)", ""), "NSIS")
    compiler = shutil.which("makensis") or shutil.which("makensis", path=usual)
    if compiler is None:
        raise SetupError("The installer is made by NSIS 3. Install it: winget install NSIS.NSIS")
    return compiler


def icon(into: Path) -> Path:
    """An .ico file is a short directory in front of the PNG."""
    picture = (ICONS / "console.png").read_bytes()
    width, height = (side % 256 for side in struct.unpack(">II", picture[16:24]))
    directory = struct.pack("<3H4B2H2I", 0, 1, 1, width, height, 0, 0, 1, 32, len(picture), 22)
    (made := into / "console.ico").write_bytes(directory + picture)
    return made


def resources(program: str) -> dict[str, object]:
    """PyInstaller's options for one program. Allow-lists and Task Manager read these names."""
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
