"""The copies of cell values that charts keep, which previews draw from."""

import re
from collections.abc import Callable
from contextlib import suppress
from itertools import product

from lxml import etree

from xlcredit.cells.errors import CellError, InputError
from xlcredit.xlsx.addresses import Area, Place, split_sheet
from xlcredit.xlsx.package import Structure
from xlcredit.xlsx.sheet_xml import Element, parse, serialise, stored

CHART_PART = re.compile(r"xl/charts/chart[^/]*\.xml")


def refresh_charts(
    parts: dict[str, bytes],
    structure: Structure,
    resolve: Callable[[str], str],
    value: Callable[[Place], object],
) -> dict[str, bytes]:
    """`resolve` turns the formula of a defined name into a plain range."""
    for name in filter(CHART_PART.fullmatch, parts):
        root = parse(parts[name])
        for reference in list(root.iter("{*}numRef", "{*}strRef")):
            sheet, address = split_sheet(reference.findtext("{*}f", ""))
            # Excel redraws anything fancier than a range or a name for one when it opens the file.
            with suppress(ValueError, InputError):
                if meaning := structure.meaning(address, sheet or ""):
                    sheet, address = split_sheet(resolve(meaning))
                area = Area.parse(address)
                if sheet in structure.sheets and 1 in area.shape:
                    cells = product(range(area.top, area.bottom + 1), range(area.left, area.right + 1))
                    _fill(reference, [value(Place(sheet, *cell)) for cell in cells])
        parts[name] = serialise(root)
    return parts


def _fill(reference: Element, values: list[object]) -> None:
    prefix = reference.tag.removesuffix("numRef").removesuffix("strRef")
    if reference.getparent().tag == prefix + "cat" and any(isinstance(value, str) for value in values):
        reference.tag = prefix + "strRef"  # a cache of numbers would lose the labels
        reference[:] = reference.findall(prefix + "f") + reference.findall(prefix + "strCache")
    numeric = reference.tag.endswith("numRef")
    tag = prefix + ("numCache" if numeric else "strCache")
    cache = reference.find(tag)
    if cache is None:
        cache = etree.Element(tag)
        reference.insert(1, cache)
    cache[:] = cache.findall(prefix + "formatCode")
    etree.SubElement(cache, prefix + "ptCount", val=str(len(values)))
    for index, value in enumerate(values):
        if isinstance(value, float) or not (numeric or value is None or isinstance(value, CellError)):
            point = etree.SubElement(cache, prefix + "pt", idx=str(index))
            etree.SubElement(point, prefix + "v").text = stored(value)[1]
