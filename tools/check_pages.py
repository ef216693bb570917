"""Renders reports on invented books, and checks their pages: python -m tools.check_pages OUT_DIR

It needs LibreOffice and poppler. Name workbooks after OUT_DIR to check those instead.
"""

import re
import subprocess
import sys
from collections.abc import Iterator
from itertools import combinations
from pathlib import Path
from typing import NamedTuple

import openpyxl
from lxml import etree

import xlcredit as xl
from tests.support.bank import quarter
from tools.render import render
from xlcredit.report.document import MOST_PAGES
from xlcredit.xlsx.archive import unpack

_MARGIN = 0.7 * 72  # points, above and below. The header and the footer stand outside it
_GARBLED = re.compile(r"#[#A-Z].*|--[0-9].*|-0[.0]*%?")
_LEAST_FULL, _LEAST_TYPE = 0.8, 9
_TOUCHING = 0.35  # of a word's height: the boxes of two lines of one cell may share this much


class Word(NamedTuple):
    text: str
    left: float
    top: float
    right: float
    bottom: float

    def overlaps(self, other: "Word") -> bool:
        across = min(self.right, other.right) - max(self.left, other.left)
        down = min(self.bottom, other.bottom) - max(self.top, other.top)
        return across > 1 and down > _TOUCHING * (self.bottom - self.top)


def pages_of(pdf: Path) -> Iterator[tuple[float, list[Word]]]:
    """Each page's height, and the words between its margins."""
    boxes = subprocess.run(["pdftotext", "-bbox", pdf, "-"], check=True, capture_output=True).stdout
    for page in etree.fromstring(boxes).iterfind(".//{*}page"):
        height = float(page.attrib["height"])
        corners = ("xMin", "yMin", "xMax", "yMax")
        words = [Word(own.text or "", *(float(own.attrib[key]) for key in corners)) for own in page]
        yield height, [word for word in words if _MARGIN - 5 < word.top < height - _MARGIN]


def faults(book: Path, folder: Path) -> Iterator[str]:
    render(book, folder)
    pages = list(pages_of(folder / f"{book.stem}.pdf"))
    if len(pages) > MOST_PAGES:
        yield f"{len(pages)} pages"
    for number, (height, words) in enumerate(pages, 1):
        full = (max(word.bottom for word in words) - _MARGIN) / (height - 2 * _MARGIN)
        if full < _LEAST_FULL and number < len(pages):
            yield f"page {number} is {full:.0%} full"
        yield from (f"page {number}: {word.text}" for word in words if _GARBLED.fullmatch(word.text))
        yield from (
            f"page {number}: {a.text} over {b.text}" for a, b in combinations(words, 2) if a.overlaps(b)
        )
    if (smallest := _smallest_type(folder / f"{book.stem}.pdf")) < _LEAST_TYPE:
        yield f"type of {smallest:.1f} points"
    yield from _cut_texts(book, "".join(word.text for _, words in pages for word in words))
    for name, part in unpack(book, book.read_bytes()).items():
        if "/charts/chart" in name and b"<c:numCache>" not in part:
            yield f"{name} is empty"


def _smallest_type(pdf: Path) -> float:
    command = ["pdftohtml", "-xml", "-stdout", "-i", "-zoom", "3", str(pdf)]
    fonts = subprocess.run(command, check=True, capture_output=True).stdout
    return min(map(float, re.findall(rb'<fontspec [^>]*size="([0-9.]+)"', fonts))) / 3


def _cut_texts(book: Path, printed: str) -> Iterator[str]:
    """The last word of every text must be on paper."""
    for sheet in openpyxl.load_workbook(book, read_only=True, data_only=True):
        if sheet.title in ("Summary", "Report", "Assumptions", "Source"):
            for row in sheet.iter_rows(max_col=7, values_only=True):
                texts = (cell for cell in row if isinstance(cell, str) and cell.strip())
                yield from (f"cut: {text}" for text in texts if text.split()[-1][-4:] not in printed)


def invented(folder: Path) -> Iterator[Path]:
    for loans, japanese, unit in (
        (3, False, None),
        (400, False, "millions"),
        (400, True, None),
        (20_000, False, None),
    ):
        name = f"{loans}-{'yen' if japanese else 'euros'}"
        first = quarter(loans, japanese=japanese)
        tier1 = first.filter(like="Balance").to_numpy().sum() / 8
        book = xl.loan_book(first, tier1=tier1, by="Branch", guaranteed="Guarantee", unit=unit)
        previous = book.save(folder / f"{name}-q3.xlsx")
        yield previous
        if loans < 1000:
            later = quarter(loans, later=True, japanese=japanese)
            yield xl.loan_book(later, previous=previous).save(folder / f"{name}-q4.xlsx")
    plain = quarter(40)[["Customer name", "Balance (EUR)", "PD", "LGD"]]
    yield xl.loan_book(plain).save(folder / "plain.xlsx")


if __name__ == "__main__":
    out = Path(sys.argv[1])
    out.mkdir(exist_ok=True)
    found = {book.name: list(faults(book, out)) for book in map(Path, sys.argv[2:] or invented(out))}
    for file_name, own in found.items():
        print(f"{file_name}: {'; '.join(own) or 'no fault'}")
    sys.exit(any(found.values()))
