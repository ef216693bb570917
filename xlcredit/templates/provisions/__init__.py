"""provisions.xlsx: expected credit loss under IFRS 9, from a matrix of rating moves and three scenarios."""

from xlcredit.pages.template import Template
from xlcredit.templates.matrix import add_matrix
from xlcredit.templates.provisions.evidence import add_back_test, add_stages
from xlcredit.templates.provisions.matrices import add_history, add_pds
from xlcredit.templates.provisions.summary import add_by_rating, add_loans, add_summary


def build() -> Template:
    template = Template("Provisions")
    for add_sheet in (
        add_summary,
        add_by_rating,
        add_loans,
        add_matrix,
        add_pds,
        add_history,
        add_stages,
        add_back_test,
    ):
        add_sheet(template)
    return template
