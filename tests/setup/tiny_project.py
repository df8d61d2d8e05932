"""A tiny project around the real launcher, which real pip can set up with no network."""

import hashlib
import os
import shutil
import subprocess
import sys
import zipfile
from dataclasses import dataclass
from pathlib import Path

PACKAGING = Path(__file__).resolve().parents[2] / "packaging"

PYPROJECT = """\
[build-system]
requires = []
build-backend = "backend"
backend-path = ["."]
"""
BACKEND = """\
import os, zipfile

def build_editable(wheel_directory, config_settings=None, metadata_directory=None):
    name, info = "tiny-1-py3-none-any.whl", "tiny-1.dist-info"
    with zipfile.ZipFile(os.path.join(wheel_directory, name), "w") as wheel:
        wheel.writestr("tiny.pth", os.getcwd())
        wheel.writestr(f"{info}/METADATA", "Metadata-Version: 2.1\\nName: tiny\\nVersion: 1\\n")
        wheel.writestr(f"{info}/WHEEL", "Wheel-Version: 1.0\\nRoot-Is-Purelib: true\\n")
        scripts = "[console_scripts]\\ndispatch-console = tiny:main\\n"
        wheel.writestr(f"{info}/entry_points.txt", scripts)
        wheel.writestr(f"{info}/RECORD", "")
    return name
"""
PROGRAM = """\
import json, os, sys
import part

def main():
    seen = {"args": sys.argv[1:], "stdin": sys.stdin.read(), "cwd": os.getcwd()}
    print(json.dumps(seen | {"file": __file__, "part": part.VERSION}))
    return int(os.environ.get("EXIT_CODE", 0))
"""


@dataclass(frozen=True)
class TinyProject:
    """A tiny checkout, beside a folder of wheels that stands in for the package index."""

    folder: Path

    @property
    def root(self) -> Path:
        return self.folder / "check out"

    def create(self) -> None:
        ignored = shutil.ignore_patterns("__pycache__", "*.txt")
        shutil.copytree(PACKAGING, self.root / "packaging", ignore=ignored)
        (self.root / "pyproject.toml").write_text(PYPROJECT)
        (self.root / "backend.py").write_text(BACKEND)
        (self.root / "tiny.py").write_text(PROGRAM)
        self.lock("run", "part", 1)
        self.lock("center", "link", 1)
        self.lock("gis", "maps", 1)

    def lock(self, group: str, name: str, version: int, code: str = "") -> Path:
        """Publish a wheel and make it the group's only pin."""
        path = self.folder / "index" / f"{name}-{version}-py3-none-any.whl"
        path.parent.mkdir(exist_ok=True)
        info = f"{name}-{version}.dist-info"
        with zipfile.ZipFile(path, "w") as wheel:
            wheel.writestr(f"{name}.py", f"VERSION = {version}\n{code}")
            metadata = f"Metadata-Version: 2.1\nName: {name}\nVersion: {version}\n"
            wheel.writestr(f"{info}/METADATA", metadata)
            wheel.writestr(f"{info}/WHEEL", "Wheel-Version: 1.0\nRoot-Is-Purelib: true\n")
            wheel.writestr(f"{info}/RECORD", "")
        digest = hashlib.sha256(path.read_bytes()).hexdigest()
        pin = f"{name}=={version} --hash=sha256:{digest}\n"
        (self.root / "packaging" / "locks" / f"{group}.txt").write_text(pin)
        return path

    def go_offline(self) -> None:
        shutil.rmtree(self.folder / "index")

    def start(self, *arguments: str, **env: str) -> subprocess.Popen[str]:
        inherited = {k: v for k, v in os.environ.items() if not k.startswith(("PIP_", "COV"))}
        isolated = {
            "PIP_CONFIG_FILE": os.devnull,
            "PIP_NO_INDEX": "1",
            "PIP_FIND_LINKS": (self.folder / "index").as_uri(),
            "PATH": str(self.folder),  # No apt-get, so the machine is left alone.
        }
        return subprocess.Popen(
            [sys.executable, self.root / "packaging" / "launch.py", *arguments],
            cwd=self.folder,
            env=inherited | isolated | env,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            text=True,
        )

    def launch(
        self, *arguments: str, stdin: str = "", **env: str
    ) -> subprocess.CompletedProcess[str]:
        with self.start(*arguments, **env) as process:
            output, errors = process.communicate(stdin, timeout=180)
        return subprocess.CompletedProcess(arguments, process.returncode, output, errors)
