"""The cells of one worksheet part, changed in place so that all else in it survives."""

import re
from bisect import bisect_left
from collections.abc import Iterator
from typing import Any

from lxml import etree

from xlcredit.cells.errors import VALUE, CellError
from xlcredit.xlsx.addresses import Area, a1, corner

Element = Any
STORABLE_ERRORS = ("#NULL!", "#DIV/0!", "#VALUE!", "#REF!", "#NAME?", "#NUM!", "#N/A")
_NOT_XML = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")


def parse(data: bytes) -> Element:
    return etree.fromstring(data, etree.XMLParser(resolve_entities=False, no_network=True))


def serialise(root: Element) -> bytes:
    return etree.tostring(root, xml_declaration=True, encoding="UTF-8", standalone=True)


def storable_text(text: str) -> str:
    """Characters that XML cannot hold, in the file format's own escape."""
    return _NOT_XML.sub(lambda match: f"_x{ord(match[0]):04X}_", text)


def stored(value: object) -> tuple[str, str]:
    """A value's type code and text in the file."""
    if isinstance(value, CellError):
        return "e", value.code if value.code in STORABLE_ERRORS else VALUE
    if isinstance(value, bool):
        return "b", str(int(value))
    if isinstance(value, str):
        return "str", storable_text(value)
    return "n", repr(float(value or 0)).removesuffix(".0")  # type: ignore[arg-type]


class SheetXml:
    def __init__(self, data: bytes) -> None:
        self.root = parse(data)
        self._prefix = self.root.tag[: self.root.tag.find("}") + 1]
        self._data = self.root.find(self.tag("sheetData"))
        self._rows: dict[int, Element] = {}
        number = 0
        for row in self._data.iterchildren(self.tag("row")):
            number = int(row.get("r", number + 1))
            row.set("r", str(number))
            self._rows[number] = row
            column = 0
            if any(cell.get("r") is None for cell in row):  # the format lets a writer leave addresses out
                for cell in row.iterchildren(self.tag("c")):
                    column = corner(cell.get("r"))[1] if cell.get("r") else column + 1
                    cell.set("r", a1(number, column))
        self._row_numbers = sorted(self._rows)

    def tag(self, name: str) -> str:
        return self._prefix + name

    def formulas(self) -> list[tuple[int, int, Element]]:
        return [(*corner(f.getparent().get("r")), f) for f in self._data.iter(self.tag("f"))]

    def cells_in(self, area: Area) -> Iterator[tuple[int, int, Element]]:
        """The cells of `area` that the file has."""
        start, stop = (bisect_left(self._row_numbers, row) for row in (area.top, area.bottom + 1))
        for number in self._row_numbers[start:stop]:
            for cell in self._rows[number].iterchildren(self.tag("c")):
                column = corner(cell.get("r"))[1]
                if area.left <= column <= area.right:
                    yield number, column, cell

    def is_filled(self, cell: Element) -> bool:
        return any(child.tag in (self.tag("v"), self.tag("f"), self.tag("is")) for child in cell)

    def merged_areas(self) -> list[Area]:
        return [Area.parse(merge.get("ref")) for merge in self.root.iter(self.tag("mergeCell"))]

    def cell(self, row: int, column: int) -> Element:
        """The cell's element, made if need be, with the style that Excel would show there."""
        holder = self._row(row)
        before = None
        for cell in holder.iterchildren(self.tag("c"), reversed=True):
            found = corner(cell.get("r"))[1]
            if found == column:
                return cell
            if found < column:
                before = cell
                break
        cell = etree.Element(self.tag("c"), r=a1(row, column))
        if style := holder.get("s") if holder.get("customFormat") else self._column_style(column):
            cell.set("s", style)
        holder.attrib.pop("spans", None)
        if before is None:
            holder.insert(0, cell)
        else:
            before.addnext(cell)
        return cell

    def _column_style(self, column: int) -> str | None:
        columns = self.root.find(self.tag("cols"))
        spans = () if columns is None else columns
        return next((c.get("style") for c in spans if int(c.get("min")) <= column <= int(c.get("max"))), None)

    def _row(self, number: int) -> Element:
        if number not in self._rows:
            self._rows[number] = row = etree.Element(self.tag("row"), r=str(number))
            at = bisect_left(self._row_numbers, number)
            if at:
                self._rows[self._row_numbers[at - 1]].addnext(row)
            else:
                self._data.insert(0, row)
            self._row_numbers.insert(at, number)
        return self._rows[number]

    def clear_value(self, cell: Element) -> None:
        for child in list(cell):
            if child.tag in (self.tag("v"), self.tag("is")):
                cell.remove(child)
        for attribute in ("t", "vm"):
            cell.attrib.pop(attribute, None)

    def clear_array(self, area: Area) -> None:
        """Removes what an array formula left in its cells."""
        for row, column, cell in self.cells_in(area):
            self.clear_value(cell)
            if (row, column) != area[:2]:
                for formula in cell.findall(self.tag("f")):
                    cell.remove(formula)

    def set_value(self, cell: Element, value: object) -> None:
        self.clear_value(cell)
        kind, text = stored(value)
        if kind != "n":
            cell.set("t", kind)
        element = etree.Element(self.tag("v"))
        element.text = text
        cell.insert(0 if cell.find(self.tag("f")) is None else 1, element)

    def set_formula(self, row: int, column: int, text: str) -> None:
        cell = self.cell(row, column)
        cell[:] = []
        for attribute in ("t", "cm", "vm"):
            cell.attrib.pop(attribute, None)
        etree.SubElement(cell, self.tag("f")).text = text

    def widen_dimension(self, area: Area) -> None:
        """Readers that trust the stated size would miss a spill that grew."""
        dimension = self.root.find(self.tag("dimension"))
        if dimension is not None:
            old = Area.parse(dimension.get("ref"))
            dimension.set("ref", old._replace(bottom=max(old[2], area[2]), right=max(old[3], area[3])).text())
