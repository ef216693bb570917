"""loan-book.xlsx: a user's loans, from summary to what-if."""

from xlcredit.templates.kit.checks import Check, add_paper_sheet
from xlcredit.templates.kit.pages import Series, Template
from xlcredit.templates.kit.style import (
    AMOUNT,
)
from xlcredit.templates.loan_book.basel import add_basel
from xlcredit.templates.loan_book.concentration import add_contributors, add_sectors
from xlcredit.templates.loan_book.lists import add_left_out, add_loans, add_ratings
from xlcredit.templates.loan_book.loan_file import LoanFile, invented_book
from xlcredit.templates.loan_book.summary import add_distribution, add_summary
from xlcredit.templates.loan_book.what_if import add_what_if

PAPER = "Ando (2005)"
CHECKS = (
    Check(
        "Section 5: capital at PD 1%, LGD 40%, correlation 20%", "5.82%", "=CR_VASICEK_VAR(1,0.01,0.4,0.2)"
    ),
)


def build(file: LoanFile | None = None) -> Template:
    file = file or invented_book()
    template = Template("Loan book")
    summary = add_summary(template, file)
    pd = add_loans(template, file)
    add_left_out(template, file)
    add_ratings(template, file)
    loans = f"Loans[EAD],{pd},Loans[LGD]"
    obligor = 'IF(join_names="yes",Loans[Borrower]&"","")'
    book = f"{loans},correlation,confidence,lgd_sd,0,1,{obligor}"
    add_distribution(template, summary, f"{loans},correlation,lgd_sd,0,1,{obligor}")
    add_contributors(template, book)
    add_sectors(template, loans, pd, obligor)
    add_basel(template, pd)
    add_what_if(template, pd)
    page = template.page(
        "Workings", "Where does the summary come from?", "One formula spills all of these figures.", (26, 84)
    )
    page.table(
        Series("Figure", f"=CR_PORTFOLIO_SUMMARY({book})"),
        Series("Value", None, AMOUNT, "figures"),
        height=11,
    )
    page.define("first_figure", 3, 1, 3, 1)
    add_paper_sheet(template, PAPER, CHECKS)
    return template
