"""When system packages are installed, and what is said when they cannot be."""

import shutil
import sys

import pytest

from launcher import qt_libraries, system_packages
from launcher.messages import SetupError
from launcher.qt_libraries import Need

X11 = {"DISPLAY": ":0"}
linux_only = pytest.mark.skipif(sys.platform != "linux", reason="only Linux needs system packages")


@pytest.mark.parametrize(
    ("arguments", "env", "need"),
    [
        ([], X11, Need.X11),
        (["open", "17b1"], X11, Need.X11),
        (["train"], X11, Need.X11),
        ([], X11 | {"WAYLAND_DISPLAY": "wayland-0"}, Need.OFFSCREEN),
        ([], X11 | {"WAYLAND_DISPLAY": "wayland-0", "QT_QPA_PLATFORM": "xcb"}, Need.X11),
        ([], {"QT_QPA_PLATFORM": "offscreen"}, Need.OFFSCREEN),
        ([], {}, Need.NO_QT),
        (["lookup", "17b1"], X11, Need.NO_QT),
        (["train", "quiz"], X11, Need.NO_QT),
        (["train", "quiz", "--to=quiz"], X11, Need.OFFSCREEN),
        (["policy", "print", "icema"], {}, Need.OFFSCREEN),
        (["export", "cards"], X11, Need.OFFSCREEN),
        (["export", "calls"], X11, Need.NO_QT),
        (["policy", "diff", "a", "b", "--to", "Changes.PDF"], {}, Need.OFFSCREEN),
        (["policy", "print", "--help"], {}, Need.NO_QT),
        (["open", "--help"], X11, Need.NO_QT),
        (["--version"], X11, Need.NO_QT),
    ],
)
def test_only_a_window_or_a_pdf_needs_qt(arguments, env, need):
    assert qt_libraries.console_need(arguments, env) is need


@pytest.fixture
def tool(tmp_path, monkeypatch):
    """A machine that lacks one X11 library, and a way to put stand-in programs on its PATH."""

    def add(name, body):
        (tmp_path / name).write_text(f"#!/bin/sh\n{body}\n")
        (tmp_path / name).chmod(0o755)

    library = tmp_path / "libwindow.so"
    (tmp_path / "env").symlink_to(shutil.which("env"))
    add("apt-get", f'echo "apt-get $*"; case "$*" in *install*window1) : > "{library}";; esac')
    monkeypatch.setenv("PATH", str(tmp_path))
    monkeypatch.setattr(qt_libraries, "OFFSCREEN_LIBRARIES", {})
    monkeypatch.setattr(qt_libraries, "X11_LIBRARIES", {library.name: "window1"})
    monkeypatch.setattr(qt_libraries, "_loads", lambda name: (tmp_path / name).exists())
    monkeypatch.setattr(qt_libraries, "_has_font", lambda: True)
    monkeypatch.setattr("os.geteuid", lambda: 1000)
    monkeypatch.setattr("os.isatty", lambda _: False)
    return add


@linux_only
def test_root_installs_what_the_window_will_need_and_keeps_stdout_clean(tool, monkeypatch, capfd):
    monkeypatch.setattr("os.geteuid", lambda: 0)
    system_packages.provide_all(Need.NO_QT, venv=False)
    assert qt_libraries.missing_packages(Need.X11) == []
    assert capfd.readouterr().out == ""


@linux_only
def test_passwordless_sudo_is_used(tool):
    tool("sudo", 'shift; [ "$1" = true ] || exec "$@"')
    system_packages.provide(Need.X11)
    assert qt_libraries.missing_packages(Need.X11) == []


@linux_only
def test_a_password_is_asked_for_only_when_this_command_needs_the_packages(tool, monkeypatch):
    tool("sudo", 'case "$1" in -n) exit 1;; -v) exit 0;; *) exec "$@";; esac')
    monkeypatch.setattr("os.isatty", lambda _: True)
    system_packages.provide_all(Need.NO_QT, venv=False)
    assert qt_libraries.missing_packages(Need.X11) == ["window1"]
    system_packages.provide(Need.X11)
    assert qt_libraries.missing_packages(Need.X11) == []


@linux_only
def test_without_rights_the_window_gets_the_exact_command(tool):
    with pytest.raises(SetupError, match="apt-get install -y --no-install-recommends window1\n"):
        system_packages.provide(Need.X11)


@linux_only
def test_without_rights_a_terminal_verb_goes_ahead(tool, capfd):
    system_packages.provide_all(Need.NO_QT, venv=False)
    assert "--no-install-recommends window1" in capfd.readouterr().err


@linux_only
def test_one_command_covers_both_venv_and_qt(tool, monkeypatch):
    monkeypatch.setattr(system_packages, "find_spec", lambda _: None)
    with pytest.raises(SetupError, match=r"python3\.\d+-venv window1\n"):
        system_packages.provide_all(Need.NO_QT, venv=True)


@linux_only
def test_a_failure_of_apt_is_reported(tool, monkeypatch):
    tool("apt-get", "exit 100")
    monkeypatch.setattr("os.geteuid", lambda: 0)
    with pytest.raises(SetupError, match="apt could not install"):
        system_packages.provide(Need.X11)


@linux_only
def test_a_system_without_apt_gets_advice_and_a_try(tool, tmp_path, capfd):
    (tmp_path / "apt-get").unlink()
    system_packages.provide(Need.X11)
    assert "window1" in capfd.readouterr().err


@linux_only
def test_a_missing_build_tool_is_named_by_its_package(tool):
    tool("objdump", "")
    with pytest.raises(SetupError, match="--no-install-recommends dpkg-dev\n"):
        system_packages.provide_tools({"objdump": "binutils", "dpkg-shlibdeps": "dpkg-dev"})
