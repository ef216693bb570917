"""bond-book.xlsx: bonds beside their issuers' CDS, and what a year's changes of grade can cost."""

from xlcredit.pages.checks import add_paper_sheet
from xlcredit.pages.template import Template
from xlcredit.templates.bond_book.bonds import add_bonds
from xlcredit.templates.bond_book.migration import add_migration
from xlcredit.templates.bond_book.paper import CHECKS, PAPER
from xlcredit.templates.bond_book.values import add_values
from xlcredit.templates.matrix import add_matrix
from xlcredit.templates.rates import add_rates


def build() -> Template:
    template = Template("Bond book")
    for add_sheet in (add_rates, add_bonds, add_migration, add_matrix, add_values):
        add_sheet(template)
    add_paper_sheet(template, PAPER, CHECKS)
    return template
