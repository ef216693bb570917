"""cds-desk.xlsx: standard CDS and tranches as the market quotes them, and inputs fitted to data."""

from xlcredit.pages.checks import add_paper_sheet
from xlcredit.pages.template import Template
from xlcredit.templates.cds_desk.book import add_book
from xlcredit.templates.cds_desk.curve import add_credit_curve
from xlcredit.templates.cds_desk.paper import CHECKS, PAPER
from xlcredit.templates.cds_desk.positions import add_positions, add_totals_by_name
from xlcredit.templates.cds_desk.profit import add_profit
from xlcredit.templates.cds_desk.trade import add_trade
from xlcredit.templates.cds_desk.tranches import add_base_correlation
from xlcredit.templates.fitted_inputs import add_equity, add_history
from xlcredit.templates.rates import add_rates


def build() -> Template:
    template = Template("CDS desk")
    for add_sheet in (
        add_rates,
        add_credit_curve,
        add_book,
        add_positions,
        add_totals_by_name,
        add_profit,
        add_trade,
        add_base_correlation,
        add_history,
        add_equity,
    ):
        add_sheet(template)
    add_paper_sheet(template, PAPER, CHECKS)
    return template
