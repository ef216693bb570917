"""What an add-in file says of itself."""

import re
import tempfile
from dataclasses import dataclass
from pathlib import Path

from pyopenvba import ExcelFile

from xlcredit.excel.addin.building import FILE_NAME
from xlcredit.excel.addin.vba_source import modules
from xlcredit.files import UserError, read_bytes
from xlcredit.version import VERSION
from xlcredit.xlsx.archive import unpack

FIRST_VERSION = "0.1.0"  # its Python's path is built in, and it does not state its version


@dataclass(frozen=True)
class Addin:
    data: bytes
    version: str
    is_signed: bool  # it carries a signature. Only Excel can say whether that is valid and trusted.
    sources: dict[str, str]

    @classmethod
    def read(cls, path: Path) -> "Addin":
        data = read_bytes(path)
        parts = unpack(path, data)
        sources = _sources(data) if "xl/vbaProject.bin" in parts else {}
        if "CR_VASICEK_VAR" not in sources.get("Functions", ""):
            raise UserError(
                f"{path} is not an xlcredit add-in. Build one with: xlcredit addin -o {FILE_NAME}"
            )
        stated = re.search(r'ADDIN_VERSION As String = "([^"]+)"', sources.get("Settings", ""))
        is_signed = any("vbaProjectSignature" in name for name in parts)
        return cls(data, stated[1] if stated else FIRST_VERSION, is_signed, sources)

    @property
    def is_newer_than_package(self) -> bool:
        return _numbers(self.version) > _numbers(VERSION)

    @property
    def is_current(self) -> bool:
        """VBA's editor changes the case of names and the spacing when it saves a project for signing."""
        return all(
            _squeezed(source) in _squeezed(self.sources.get(name, "")) for name, source in modules().items()
        )


def _sources(data: bytes) -> dict[str, str]:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, FILE_NAME)
        path.write_bytes(data)
        with ExcelFile(path) as addin:
            return {name: addin.get_module(name) for name in addin.module_names()}


def _squeezed(source: str) -> str:
    return "".join(source.lower().split())


def _numbers(version: str) -> list[int]:
    return [int(number) for number in re.findall("[0-9]+", version)[:3]]
