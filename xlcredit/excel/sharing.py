"""The work behind the ribbon's Copy with values."""

import tempfile
from pathlib import Path

from xlcredit.files import UserError, read_bytes, write_whole
from xlcredit.xlsx.archive import pack, unpack
from xlcredit.xlsx.values_copy import values_copy

_folders: dict[str, tempfile.TemporaryDirectory[str]] = {}


def scratch_file() -> str:
    """Where Excel is to save the whole workbook first."""
    folder = tempfile.TemporaryDirectory(prefix="xlcredit-", ignore_cleanup_errors=True)
    path = str(Path(folder.name, "whole.xlsx"))
    _folders[path] = folder
    return path


def save_values_copy(scratch: str, target: str, original_name: str) -> str:
    with _folders.pop(scratch):
        path = Path(target if target.lower().endswith(".xlsx") else f"{target}.xlsx")
        if target.lower().startswith(("http:", "https:")):
            raise UserError("Choose a folder on this computer or a network drive.")
        if path.exists():
            raise UserError(f"{path} exists already. Choose a new name.")
        parts = unpack(Path(original_name), read_bytes(Path(scratch)))
        write_whole(path, pack(values_copy(parts, [original_name])))
    return f"Saved {path}. It holds values only, and needs no add-in."
