"""Puts the add-in where Excel finds it, and takes it away again."""

import ctypes
import os
import sys
from contextlib import ExitStack, suppress
from pathlib import Path

from xlcredit.excel.addin import building
from xlcredit.excel.addin.inspection import FIRST_VERSION, Addin
from xlcredit.excel.link import Link, dll_name, xlwings_dll_name
from xlcredit.excel.setup import registration
from xlcredit.excel.setup.suitability import objection_to_this_python
from xlcredit.files import UserError, read_bytes, write_whole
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


def prepared_link() -> Link:
    """This Python, with xlwings' DLLs copied to the names that the add-in asks for."""
    if objection := objection_to_this_python():
        raise UserError(objection)
    link = current_link()
    for bits in (32, 64):
        original, copy = (Path(link.dll_folder, name(bits)) for name in (xlwings_dll_name, dll_name))
        if not original.is_file():
            raise UserError(f"{original.name} is missing. Run install.cmd again, or reinstall xlwings.")
        if not copy.is_file() or read_bytes(copy) != read_bytes(original):
            write_whole(copy, read_bytes(original))
    return link


def _addin_to_install(given: Path | None) -> tuple[bytes, str]:
    """The file's bytes, and what to say of them."""
    if given:
        addin = Addin.read(given)
        if addin.is_newer_than_package:
            raise UserError(f"{given} is version {addin.version}, newer than this package, {VERSION}.")
        if addin.version == FIRST_VERSION:
            raise UserError(f"{given} was built for one PC. Build one for all with: xlcredit addin")
        return addin.data, f" The add-in is an unchanged copy of {given}."
    with suppress(UserError):  # there is none yet, or it is damaged
        addin = Addin.read(addin_path())
        if addin.is_signed and addin.version != FIRST_VERSION and not addin.is_newer_than_package:
            return addin.data, f" The signed add-in of version {addin.version} is kept."
    return building.build(), ""


def install(given: Path | None = None) -> str:
    """All of it, or else what was there before stays."""
    _require_closed_excel()
    link = prepared_link()
    data, remark = _addin_to_install(given)
    path = addin_path()
    try:
        with ExitStack() as undo:
            undo.callback(registration.write_link, registration.read_link(False), False)
            registration.write_link(link, machine_wide=False)
            if not any(map(registration.is_ours, registration.open_entries().values())):
                undo.callback(registration.set_registered, None)
            registration.set_registered(str(path))
            path.parent.mkdir(parents=True, exist_ok=True)
            if not path.is_file() or read_bytes(path) != data:
                write_whole(path, data)
            undo.pop_all()
    except OSError as error:
        raise UserError(f"The add-in could not be registered: {error}. Ask IT to allow {path}.") from None
    if (for_all := registration.read_link(machine_wide=True)) and for_all.python != link.python:
        remark += f" Excel will use the Python that is set for this whole machine: {for_all.python}."
    return f"Installed xlcredit {VERSION} as {path}.{remark}"


def uninstall() -> str:
    _require_closed_excel()
    path = addin_path()
    try:
        registration.set_registered(None)
        registration.write_link(None, machine_wide=False)
        path.unlink(missing_ok=True)
    except OSError as error:
        raise UserError(f"The add-in could not be removed: {error}.") from None
    return "The add-in is removed from Excel. Your workbooks are untouched."


def install_for_machine() -> str:
    _require_closed_excel()
    link = prepared_link()
    _write_machine_link(link)
    return f"The add-in of every user now runs {link.python}. Each user still needs: xlcredit install"


def uninstall_for_machine() -> str:
    _require_closed_excel()
    _write_machine_link(None)
    return "No Python is set for the whole machine any more."


def _write_machine_link(link: Link | None) -> None:
    try:
        registration.write_link(link, machine_wide=True)
    except OSError as error:
        raise UserError(f"--all-users needs administrator rights: {error}.") from None
