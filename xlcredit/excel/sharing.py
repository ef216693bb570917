"""The work behind the ribbon's Copy with values."""

import tempfile
from pathlib import Path

from xlcredit.excel.synced import is_remote
from xlcredit.files import UserError, read_bytes, write_whole
from xlcredit.xlsx.archive import has_a_label, pack, unpack
from xlcredit.xlsx.values_copy import values_copy

_folders: dict[str, tempfile.TemporaryDirectory[str]] = {}


def scratch_file() -> str:
    """Where Excel is to save the whole workbook first."""
    folder = tempfile.TemporaryDirectory(prefix="xlcredit-", ignore_cleanup_errors=True)
    path = str(Path(folder.name, "whole.xlsx"))
    _folders[path] = folder
    return path


def save_values_copy(scratch: str, target: str, original_name: str) -> list[str]:
    """A message. For OneDrive or SharePoint, also a file that Excel is to save there, and its address."""
    target = target if target.lower().endswith(".xlsx") else f"{target}.xlsx"
    said = f"Saved {target}. It holds values only, and needs no add-in."
    with _folders.pop(scratch):
        if not is_remote(target) and Path(target).exists():
            raise UserError(f"{target} exists already. Choose a new name.")
        if has_a_label(data := read_bytes(Path(scratch))):
            raise UserError(
                f"A sensitivity label encrypts {original_name}, and a copy would lose it. Print it as a PDF."
            )
        copy = pack(values_copy(unpack(Path(original_name), data), [original_name]))
    if not is_remote(target):
        write_whole(Path(target), copy)
        return [said]
    local = Path(scratch_file()).with_name("xlcredit-values.xlsx")  # it goes when Python ends
    write_whole(local, copy)
    return [said, str(local), target]
