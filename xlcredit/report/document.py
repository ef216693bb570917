"""A measured book as a workbook of values: its pages, and then the sheets to work in."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from xlcredit.book.book import MeasuredBook
from xlcredit.pages.document import Passage, pages_of, write_document
from xlcredit.pages.document_charts import Charts
from xlcredit.pages.workbook import Workbook
from xlcredit.report import layout
from xlcredit.report.amounts import Amounts
from xlcredit.report.layout import Document
from xlcredit.report.manifest import Manifest, add_manifest
from xlcredit.report.parts import (
    add_ons,
    assumptions,
    capital,
    change,
    concentration,
    limits,
    provisions,
    quality,
    returns,
    source,
    stress,
    summary,
    trend,
)
from xlcredit.report.sheets import columns, inputs, one_loan, results, what_if
from xlcredit.report.sheets.freshness import Freshness
from xlcredit.xlsx import about
from xlcredit.xlsx.values_copy import DOCUMENT

MOST_PAGES, MOST_PAGES_WITH_A_LAST = 16, 20
# The rows of a list and the labels of a breakdown: the first pair that keeps a report within its pages.
_LENGTHS = ((10, 20), (7, 20), (5, 20), (5, 10), (3, 5))
_PARTS = {
    "trend": trend,
    "quality": quality,
    "provisions": provisions,
    "limits": limits,
    "capital": capital,
    "change": change,
    "add_ons": add_ons,
    "concentration": concentration,
    "stress": stress,
    "return": returns,
}
Pages = Sequence[Sequence[Passage]]


def build(
    book: MeasuredBook, manifest: Manifest, loan_file: str, typed: Mapping[str, Any], is_live: bool
) -> Workbook:
    """`typed` is what people wrote on an earlier run. One that is not live gets no formula."""
    workbook = Workbook(book.title, upright=True, dated=manifest.dated)
    charts, freshness = Charts(workbook), Freshness()
    for lengths in _LENGTHS:
        sheets = _printed(Document(book, Amounts.of(book), charts, typed, *lengths), manifest.dated, is_live)
        if sum(len(pages) for _, pages in sheets.values()) <= (
            MOST_PAGES_WITH_A_LAST if book.earlier else MOST_PAGES
        ):
            break
    for name, (widths, pages) in sheets.items():
        for block, area in write_document(workbook, name, widths, pages, is_last=name == "Source").items():
            freshness.watch_block(name, area, assumptions.cells_of(book.setup)[block])

    if is_live:
        what_if.add_what_if(workbook, book, typed)
    inputs.add_lists(workbook, book, freshness)
    results.add_by_loan(workbook, book)
    if book.position.has_provision:
        one_loan.add_one_loan(workbook, book, typed.get(one_loan.CHOSEN))
    results.add_left_out(workbook, book)
    results.add_figures(workbook, book)
    origin = book.origin
    confirmation = columns.Confirmation(
        origin.accounts, book.findings, loan_file, origin.choices.get("previous") or ""
    )
    columns.add_columns(workbook, confirmation).stay_off_paper()
    inputs.add_rules(workbook, book, freshness)
    inputs.add_matrices(workbook, book, freshness)
    inputs.add_last_loans(workbook, book)
    charts.write_values()
    if is_live:
        freshness.write(workbook)
    names = [*(sheet.name for sheet in workbook.book.worksheets()), "Manifest", about.TITLE]
    add_manifest(workbook, replace(manifest, record={**manifest.record, "file": loan_file, "sheets": names}))
    workbook.book.define_name(DOCUMENT, "=TRUE")
    return workbook


def _printed(document: Document, dated: str, is_live: bool) -> dict[str, tuple[Sequence[float], Pages]]:
    """By sheet: its columns' widths, and its pages."""
    widths = layout.WIDTHS
    report = [
        passage
        for name, part in _PARTS.items()
        for passage in layout.part(document, name, part.passages(document))
    ]
    return {
        "Summary": (widths, [summary.page_one(document, dated, is_live)]),
        "Report": (widths, pages_of(report)),
        "Assumptions": (
            assumptions.WIDTHS,
            pages_of(assumptions.passages(document.book.setup)),
        ),
        "Source": (widths, pages_of(source.passages(document, is_live), last_may_be_short=True)),
    }
