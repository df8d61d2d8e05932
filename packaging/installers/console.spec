# PyInstaller's recipe for the one-folder build, on Linux and on Windows.
# Run it with: python3 packaging/launch.py build folder
import sys

from PyInstaller.utils.hooks import collect_data_files

from installers import contents
from installers.paths import HERE, NAME
from installers.windows import resources
from launcher.paths import ROOT

gis = "--gis" in sys.argv
gis_data = ["gdal_data/**/*", "proj_data/**/*"]
found = Analysis(
    [str(HERE / "entry_point.py")],
    pathex=[str(ROOT)],
    datas=[
        *((str(ROOT / name), f"console/_shipped/{name}") for name in ("policies", "resources")),
        *collect_data_files("chardet", includes=["**/*.bin"]),
        *(collect_data_files("pyogrio", includes=gis_data) if gis else []),
    ],
    hiddenimports=contents.loaded_modules(gis=gis),
    excludes=contents.left_out(gis=gis),
)
modules = PYZ(found.pure)


def program(name, **options):
    return EXE(modules, found.scripts, exclude_binaries=True, name=name, upx=False, **options)


if sys.platform == "win32":
    window = f"{NAME}-window"
    commands = [
        program(NAME, **resources(NAME)),
        program(window, console=False, **resources(window)),
    ]
else:
    # Only Windows tells a program with a terminal from one without. folder.py adds the second name.
    commands = [program(NAME)]
COLLECT(*commands, contents.in_use(found.binaries + found.datas), name=NAME, upx=False)
