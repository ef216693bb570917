"""loan-book.xlsx: a report on a loan file, or the template into which loans are pasted."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from xlcredit.book.book import MeasuredBook
from xlcredit.pages.checks import Check, add_paper_sheet
from xlcredit.pages.document import Passage, pages_of, write_document
from xlcredit.pages.sheet import Sheet
from xlcredit.pages.template import Template
from xlcredit.templates.fitted_inputs import add_history
from xlcredit.templates.loan_book import appendix, by_formula, lists, parts, summary, tools
from xlcredit.templates.loan_book.amounts import Amounts
from xlcredit.templates.loan_book.blocks import WIDTHS, Context
from xlcredit.templates.loan_book.columns import Confirmation, add_columns, add_manifest
from xlcredit.templates.loan_book.invented import invented_book
from xlcredit.templates.loan_book.workings import Workings
from xlcredit.xlsx.values_copy import DOCUMENT

MOST_PAGES = 10
_ROWS_OF_A_LIST = (10, 7, 5, 3, 1)  # the first that keeps the report within its pages
PAPER = "Ando (2005)"
CHECKS = (
    Check(
        "Section 5: capital at PD 1%, LGD 40%, correlation 20%", "5.82%", "=CR_VASICEK_VAR(1,0.01,0.4,0.2)"
    ),
)
_HIDDEN = (
    "Sheets that do not print are hidden, such as Loans, By loan and What if. To see one, right-click a "
    "tab and choose Unhide."
)


class Record(NamedTuple):
    """What a report holds beside its book."""

    dated: str
    comments: Mapping[str, str]
    confirmation: Confirmation
    manifest: Sequence[Sequence[Any]]


def build(book: MeasuredBook | None = None, record: Record | None = None) -> Template:
    book = book or invented_book()
    dated = record.dated if record else ""
    template = Template(book.title, upright=True, dated=dated)
    for most in _ROWS_OF_A_LIST[0 if record else 1 :]:  # the template shows even its empty rows
        context = Context(
            template, book, Workings(book), Amounts.of(book), record.comments if record else {}, most
        )
        sheets = _printed(context, dated)
        if record is None or sum(len(pages) for _, pages in sheets.values()) <= MOST_PAGES:
            break
    first, *_ = [
        write_document(template, name, *own, is_last=name == "Source") for name, own in sheets.items()
    ]
    template.notice_cell = 0, len(WIDTHS) + 1
    first.put_value(
        1, len(WIDTHS) + 1, _HIDDEN if record else "Each part of the report is on the next sheet.", "plain"
    )

    lists.add_loans(template, book)
    lists.add_ratings(template, book)
    tools.add_what_if(template, book, context.workings)
    lists.add_results(
        template, book, "By loan", "loans", "Each loan's figures. They add up to those of the report."
    )
    if book.position.has_provision:
        tools.add_one_loan(template, book)
    if book.position.loans.has("margin"):
        lists.add_results(
            template, book, "Clients", "clients", "Over each client's performing loans that have a margin."
        )
    tools.add_matrices(template, book)
    if record:
        lists.add_left_out(template, book)
        add_columns(template, record.confirmation, is_hidden=True)
        add_manifest(template, record.manifest)
        template.book.define_name(DOCUMENT, "=TRUE")
    else:
        by_formula.add_by_formula(template)
        add_history(template, (29, 15, 14))
        add_paper_sheet(template, PAPER, CHECKS)
    context.workings.write(Sheet(template, "Workings"))
    return template


def _printed(context: Context, dated: str) -> dict[str, tuple[Sequence[float], Sequence[Sequence[Passage]]]]:
    """By sheet: its columns' widths, and its pages."""
    names = summary.add_sentences(context)
    sheets: dict[str, tuple[Sequence[float], Sequence[Sequence[Passage]]]] = {
        "Summary": (WIDTHS, [summary.page_one(context, dated, names)]),
        "Report": (WIDTHS, pages_of(parts.report(context, names), WIDTHS)),
        "Assumptions": (appendix.ASSUMPTION_WIDTHS, [appendix.assumptions(context)]),
    }
    if draft := context.book.draft:
        source = appendix.source(context, draft, most_findings=10 + 3 * context.most)
        sheets["Source"] = WIDTHS, pages_of(source, WIDTHS, last_may_be_short=True)
    return sheets
