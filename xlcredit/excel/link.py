"""How Excel reaches Python: the interpreter, xlwings' DLL and the command between them."""

import ctypes
import os
import site
import struct
import sys
from contextlib import chdir
from dataclasses import dataclass
from importlib.metadata import version
from pathlib import Path, PureWindowsPath
from typing import Any

UDF_MODULE = "xlcredit.excel.udfs"
JOBS_MODULE = "xlcredit.excel.jobs"
REGISTRY_KEY = r"Software\xlcredit"
# -E and -P keep PYTHONPATH and the current folder out of Python's search for modules.
SERVER_ARGUMENTS = "-E -P -m xlcredit.excel.server $(CLSID)"


def xlwings_dll_name(bits: int) -> str:
    return f"xlwings{bits}-{version('xlwings')}.dll"


def dll_name(bits: int) -> str:
    """Of our copy of that DLL. A name without a version lets one signed add-in outlive updates of xlwings."""
    return f"xlcredit-xlwings{bits}.dll"


@dataclass(frozen=True)
class Link:
    """Kept in the registry, so that no workbook has a say in it."""

    python: str
    dll_folder: str
    templates: str

    @classmethod
    def of_this_python(cls, templates: Path) -> "Link":
        python = Path(sys.executable)
        windowless = python.with_name("pythonw.exe")
        folders = [sys.prefix, str(python.parent), site.getuserbase(), *sys.path]
        found = (f for f in folders if Path(f, xlwings_dll_name(64)).is_file())
        chosen = windowless if windowless.is_file() else python
        return cls(str(chosen), next(found, sys.prefix), str(templates))

    @property
    def python_folder(self) -> str:
        return str(PureWindowsPath(self.python).parent)

    @property
    def command(self) -> str:
        """Runs in `python_folder`, since the DLL cannot pass letters outside the ANSI code page."""
        return f'".\\{PureWindowsPath(self.python).name}" {SERVER_ARGUMENTS}'


def connect(link: Link, mode: int = 1) -> Any:
    """Starts the server as the add-in does, and returns it. Mode -1 stops it. Windows only."""
    assert sys.platform == "win32"
    import pythoncom
    import win32com.client

    dll = ctypes.WinDLL(os.path.join(link.dll_folder, dll_name(8 * struct.calcsize("P"))))
    variant = (ctypes.c_void_p * 3)()
    with chdir(link.python_folder):
        failed = dll.XLPyDLLActivateAuto(variant, link.command.encode("ascii"), mode)
    payload = ctypes.c_void_p.from_buffer(variant, 8).value
    if failed:
        raise OSError(ctypes.wstring_at(payload) if payload else "Python did not start.")
    return (
        win32com.client.Dispatch(pythoncom.ObjectFromAddress(payload, pythoncom.IID_IDispatch))
        if payload
        else None
    )
