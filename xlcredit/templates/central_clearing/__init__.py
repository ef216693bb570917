"""central-clearing.xlsx: is a member better off cleared?"""

from xlcredit.pages.checks import add_paper_sheet
from xlcredit.pages.template import Template
from xlcredit.templates.central_clearing.costs import add_arnsdorf, add_exposure
from xlcredit.templates.central_clearing.figures import add_duffie_zhu, add_figures
from xlcredit.templates.central_clearing.market import add_market, add_question
from xlcredit.templates.central_clearing.paper import CHECKS, PAPER


def build() -> Template:
    template = Template("Central clearing")
    add_market(template, add_question(template))
    add_figures(template)
    add_duffie_zhu(template)
    add_exposure(template)
    add_arnsdorf(template)
    add_paper_sheet(template, PAPER, CHECKS)
    return template
