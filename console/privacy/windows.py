"""Reads and sets the access lists of Windows. Import it only there."""

import ctypes
import sys
from contextlib import suppress
from ctypes import byref, c_void_p, wintypes
from functools import cache
from pathlib import Path
from typing import Final

from console.privacy.access import EVERYONE, Access, Grant

assert sys.platform == "win32"

import winreg  # noqa: E402 - the type checker must see the platform first

_SE_FILE_OBJECT: Final = 1
_OWNER_SECURITY_INFORMATION: Final = 1
_DACL_SECURITY_INFORMATION: Final = 4
_PROTECTED_DACL_SECURITY_INFORMATION: Final = 0x80000000
_SDDL_REVISION_1: Final = 1
_ACCESS_ALLOWED_ACE_TYPE: Final = 0
_INHERITED_ACE: Final = 0x10
_SID_OFFSET_IN_ACE: Final = 8
# FILE_READ_DATA, FILE_WRITE_DATA, GENERIC_ALL, GENERIC_WRITE and GENERIC_READ
_READ_OR_WRITE: Final = 0x1 | 0x2 | 0x10000000 | 0x40000000 | 0x80000000
_TOKEN_QUERY: Final = 8
_TOKEN_USER: Final = 1
_DRIVE_FIXED: Final = 3
_MACHINE_VARIABLES: Final = r"SYSTEM\CurrentControlSet\Control\Session Manager\Environment"

_advapi = ctypes.WinDLL("advapi32", use_last_error=True)
_kernel = ctypes.WinDLL("kernel32", use_last_error=True)


class _Entry(ctypes.Structure):
    """The start of an ACCESS_ALLOWED_ACE."""

    _fields_ = (
        ("type", ctypes.c_ubyte),
        ("flags", ctypes.c_ubyte),
        ("size", wintypes.WORD),
        ("mask", wintypes.DWORD),
    )


def read_access(place: Path) -> Access:
    """Return who owns a file or folder, and who may read or write it. Raises OSError."""
    owner, dacl, descriptor = c_void_p(), c_void_p(), c_void_p()
    wanted = _OWNER_SECURITY_INFORMATION | _DACL_SECURITY_INFORMATION
    parts = (byref(owner), None, byref(dacl), None, byref(descriptor))
    if code := _advapi.GetNamedSecurityInfoW(str(place), _SE_FILE_OBJECT, wanted, *parts):
        raise ctypes.WinError(code)
    try:
        # With no list at all, as on FAT, Windows admits everyone.
        grants = _grants(dacl) if dacl else [Grant(EVERYONE, inherited=False)]
        return Access(_sid_text(owner) if owner else "", grants)
    finally:
        _kernel.LocalFree(descriptor)


def admit_only(place: Path, accounts: list[str]) -> None:
    """Give these accounts full control and inherit nothing. A folder's contents follow it."""
    passed_on = "OICI" if place.is_dir() else ""
    text = "D:P" + "".join(f"(A;{passed_on};FA;;;{account})" for account in accounts)
    descriptor, dacl, present, defaulted = c_void_p(), c_void_p(), wintypes.BOOL(), wintypes.BOOL()
    convert = _advapi.ConvertStringSecurityDescriptorToSecurityDescriptorW
    _check(convert(text, _SDDL_REVISION_1, byref(descriptor), None))
    try:
        parts = (byref(present), byref(dacl), byref(defaulted))
        _check(_advapi.GetSecurityDescriptorDacl(descriptor, *parts))
        changed = wintypes.DWORD(_DACL_SECURITY_INFORMATION | _PROTECTED_DACL_SECURITY_INFORMATION)
        set_info = _advapi.SetNamedSecurityInfoW
        if code := set_info(str(place), _SE_FILE_OBJECT, changed, None, None, dacl, None):
            raise ctypes.WinError(code)
    finally:
        _kernel.LocalFree(descriptor)


@cache
def this_account() -> str:
    """Return the SID of the account that runs this process."""
    token, size = wintypes.HANDLE(), wintypes.DWORD()
    _kernel.GetCurrentProcess.restype = wintypes.HANDLE
    process = wintypes.HANDLE(_kernel.GetCurrentProcess())
    _check(_advapi.OpenProcessToken(process, _TOKEN_QUERY, byref(token)))
    try:
        user = (c_void_p * 32)()  # a TOKEN_USER, which begins with a pointer to the SID after it
        length = ctypes.sizeof(user)
        _check(_advapi.GetTokenInformation(token, _TOKEN_USER, user, length, byref(size)))
        return _sid_text(c_void_p(user[0]))
    finally:
        _kernel.CloseHandle(token)


def is_on_fixed_disk(place: Path) -> bool:
    """Tell whether a place is on this computer's own disk, rather than a stick or a share."""
    return bool(_kernel.GetDriveTypeW(place.resolve().anchor) == _DRIVE_FIXED)


def machine_variable(name: str) -> str:
    """Return an environment variable as it is set for every account, unexpanded, or ""."""
    with suppress(OSError), winreg.OpenKey(winreg.HKEY_LOCAL_MACHINE, _MACHINE_VARIABLES) as key:
        return str(winreg.QueryValueEx(key, name)[0])
    return ""


def _grants(dacl: c_void_p) -> list[Grant]:
    grants, address, index = [], c_void_p(), 0
    while _advapi.GetAce(dacl, index, byref(address)) and address.value:
        entry = _Entry.from_address(address.value)
        if entry.type == _ACCESS_ALLOWED_ACE_TYPE and entry.mask & _READ_OR_WRITE:
            account = _sid_text(c_void_p(address.value + _SID_OFFSET_IN_ACE))
            grants.append(Grant(account, bool(entry.flags & _INHERITED_ACE)))
        index += 1
    return grants


def _sid_text(sid: c_void_p) -> str:
    text = wintypes.LPWSTR()
    _check(_advapi.ConvertSidToStringSidW(sid, byref(text)))
    try:
        return text.value or ""
    finally:
        _kernel.LocalFree(text)


def _check(succeeded: int) -> None:
    if not succeeded:
        raise ctypes.WinError(ctypes.get_last_error())
