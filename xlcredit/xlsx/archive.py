"""A workbook file as its parts, and back."""

import io
import re
import zipfile
import zlib
from collections.abc import Mapping
from pathlib import Path

from xlcredit.files import MOST_BYTES, UserError

COMPOUND_FILE = bytes.fromhex("d0cf11e0a1b11ae1")
_SHEET = re.compile(r"xl/worksheets/[^/]+").fullmatch
_LARGE_PART, _QUICKLY = 2_000_000, 1  # a third of the time, for a file that is a fifth larger


def is_workbook(path: Path, data: bytes) -> bool:
    named_so = path.suffix.lower() in (".xlsx", ".xlsm", ".xlsb", ".ods")
    return named_so or data.startswith((b"PK\x03\x04", COMPOUND_FILE))


def has_a_label(data: bytes) -> bool:
    """One that encrypts, by rights management ([MS-OFFCRYPTO], 2.2)."""
    return data.startswith(COMPOUND_FILE) and "DRMEncrypted".encode("utf-16-le") in data


def unpack(path: Path, data: bytes, with_sheets: bool = True) -> dict[str, bytes]:
    """The parts of an .xlsx file by name."""
    save_as = "In Excel, save it as an Excel Workbook (.xlsx)"
    if has_a_label(data):
        raise UserError(
            f"{path} is encrypted by a sensitivity label. Open it in Excel first, and then use the "
            "xlcredit tab."
        )
    if data.startswith(COMPOUND_FILE):
        if "EncryptedPackage".encode("utf-16-le") in data:
            raise UserError(f"{path} is protected by a password. {save_as} without one.")
        raise UserError(f"{path} is in the old .xls format, or protected by a password. {save_as}.")
    if not data.startswith(b"PK"):
        raise UserError(f"{path} is {'not a workbook' if data else 'empty'}. {save_as}.")
    parts = unzip(path, data, with_sheets)
    if "xl/workbook.xml" not in parts:
        raise UserError(f"{path} is not in the .xlsx format. {save_as}.")
    return parts


def unzip(path: Path, data: bytes, with_sheets: bool = True) -> dict[str, bytes]:
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            entries = [entry for entry in archive.infolist() if not entry.is_dir()]
            size = sum(entry.file_size for entry in entries)
            if size > MOST_BYTES:
                raise UserError(
                    f"{path} unpacks to {size // 10**6:,} MB. The limit is {MOST_BYTES // 10**6:,} MB."
                )
            parts = {}
            for entry in (entry for entry in entries if with_sheets or not _SHEET(entry.filename)):
                with archive.open(entry) as stream:
                    parts[entry.filename] = stream.read(entry.file_size + 1)  # bounded, whatever it claims
    except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, ValueError, OSError):
        raise UserError(f"{path} is damaged or cut short. Copy or save it again.") from None
    return parts


def pack(parts: Mapping[str, bytes], compress: bool = True) -> bytes:
    """The same parts always give the same bytes."""
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for name, data in parts.items():
            method = zipfile.ZIP_DEFLATED if compress else zipfile.ZIP_STORED
            entry = zipfile.ZipInfo(name)
            entry.create_system = 0  # otherwise it tells Windows from Linux
            archive.writestr(entry, data, method, _QUICKLY if len(data) > _LARGE_PART else None)
    return buffer.getvalue()
