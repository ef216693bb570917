"""Puts the add-in where Excel finds it, and takes it away again. Nothing needs administrator rights."""

import ctypes
import os
import sys
from pathlib import Path

from xlcredit.excel.addin import building
from xlcredit.excel.link import Link
from xlcredit.excel.setup import registration
from xlcredit.files import UserError, write_whole
from xlcredit.templates.copies import built_folder
from xlcredit.version import VERSION


def addin_path() -> Path:
    return Path(os.environ["APPDATA"], "Microsoft", "AddIns", building.FILE_NAME)


def current_link() -> Link:
    return Link.of_this_python(built_folder())


def _require_closed_excel() -> None:
    if sys.platform != "win32":
        raise UserError("The add-in needs Excel for Windows. Here, use xlcredit eval, calc and report.")
    # A running Excel locks the add-in, and writes its own list of add-ins back when it closes.
    if ctypes.windll.user32.FindWindowW("XLMAIN", None):
        raise UserError("Excel is open. Close it, then run this again.")


def install() -> str:
    _require_closed_excel()
    link = current_link()
    path = addin_path()
    if not Path(link.dll_folder, link.dll_name(64)).is_file():
        raise UserError(f"{link.dll_name(64)} is missing. Run install.cmd again, or reinstall xlwings.")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        write_whole(path, building.build(link))
        registration.set_registered(str(path))
    except OSError as error:
        raise UserError(f"The add-in could not be registered: {error}. Ask IT to allow {path}.") from None
    return f"Installed xlcredit {VERSION} as {path}. Start Excel and look for the xlcredit tab."


def uninstall() -> str:
    _require_closed_excel()
    path = addin_path()
    try:
        registration.set_registered(None)
        path.unlink(missing_ok=True)
    except OSError as error:
        raise UserError(f"The add-in could not be removed: {error}.") from None
    return "The add-in is removed from Excel. Your workbooks are untouched."
