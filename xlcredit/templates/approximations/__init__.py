"""portfolio-approximations.xlsx: Ando's approximations against the truth."""

from xlcredit.pages.checks import add_paper_sheet
from xlcredit.pages.template import Template
from xlcredit.templates.approximations.buckets import add_buckets
from xlcredit.templates.approximations.one_factor import (
    add_concentration,
    add_correlated_lgd,
    add_question,
    add_sizes,
)
from xlcredit.templates.approximations.paper import CHECKS, PAPER, SLOW_CHECKS
from xlcredit.templates.approximations.sectors import add_sectors, add_shares

__all__ = ["CHECKS", "PAPER", "SLOW_CHECKS", "build"]


def build() -> Template:
    template = Template("Portfolio approximations")
    question = add_question(template)
    add_sizes(template, question)
    add_concentration(template)
    add_buckets(template)
    add_correlated_lgd(template)
    add_sectors(template)
    add_shares(template)
    add_paper_sheet(template, PAPER, CHECKS)
    return template
