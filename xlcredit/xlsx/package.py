"""What a workbook's parts say of its structure: sheets, tables and names."""

import posixpath
import re
from collections.abc import Mapping
from dataclasses import dataclass

from xlcredit.xlsx.addresses import Area
from xlcredit.xlsx.sheet_xml import parse

WORKBOOK = "xl/workbook.xml"


@dataclass(frozen=True)
class TableRange:
    name: str
    sheet: str
    area: Area
    columns: tuple[str, ...]
    header_rows: int = 1
    total_rows: int = 0
    other_names: tuple[tuple[str, ...], ...] = ()  # further rows of headers, by which a column is known too


@dataclass(frozen=True)
class Structure:
    sheets: dict[str, str]  # name to part; chart sheets are left out
    tables: tuple[TableRange, ...]
    names: dict[tuple[str | None, str], str]  # (sheet or None, lower-case name) to formula

    @classmethod
    def of(cls, parts: Mapping[str, bytes]) -> "Structure":
        root = parse(parts[WORKBOOK])
        targets = _relations(parts, WORKBOOK, "worksheet")
        listed = list(root.iterfind("{*}sheets/{*}sheet"))
        sheets = {}
        for sheet in listed:
            relation = next(value for key, value in sheet.items() if key.endswith("}id"))
            if relation in targets:
                sheets[sheet.get("name")] = targets[relation]
        tables = tuple(
            _table(parts[part], sheet)
            for sheet, sheet_part in sheets.items()
            for part in _relations(parts, sheet_part, "table").values()
        )
        names = {}
        for name in root.iterfind("{*}definedNames/{*}definedName"):
            scope = name.get("localSheetId")
            names[listed[int(scope)].get("name") if scope else None, name.get("name").lower()] = (
                name.text or ""
            )
        return cls(sheets, tables, names)

    def sheet_named(self, name: str) -> str:
        return next((sheet for sheet in self.sheets if sheet.lower() == name.lower()), name)

    def meaning(self, name: str, sheet: str) -> str | None:
        return self.names.get((sheet, name.lower()), self.names.get((None, name.lower())))


def counts_from_1904(parts: Mapping[str, bytes]) -> bool:
    settings = parse(parts[WORKBOOK]).find("{*}workbookPr")
    return settings is not None and settings.get("date1904") in ("1", "true")


def _relations(parts: Mapping[str, bytes], part: str, kind: str) -> dict[str, str]:
    folder, name = posixpath.split(part)
    listing = parts.get(f"{folder}/_rels/{name}.rels")
    return {
        relation.get("Id"): posixpath.normpath(posixpath.join(folder, relation.get("Target"))).lstrip("/")
        for relation in (parse(listing) if listing else ())
        if relation.get("Type", "").endswith(f"/{kind}")
    }


def _table(data: bytes, sheet: str) -> TableRange:
    root = parse(data)
    columns = (column.get("name") for column in root.iterfind("{*}tableColumns/{*}tableColumn"))
    return TableRange(
        root.get("displayName") or root.get("name"),
        sheet,
        Area.parse(root.get("ref")),
        tuple(re.sub("_x([0-9A-Fa-f]{4})_", lambda match: chr(int(match[1], 16)), name) for name in columns),
        int(root.get("headerRowCount", 1)),
        int(root.get("totalsRowCount", 0)),
    )
