"""credit-derivatives.xlsx: from quotes to a curve and a fitted intensity, and Inao's baskets and tranches."""

from xlcredit.pages.checks import add_paper_sheet
from xlcredit.pages.template import Template
from xlcredit.templates.credit_derivatives.baskets import add_figures, add_kijima
from xlcredit.templates.credit_derivatives.own_basket import add_own_basket
from xlcredit.templates.credit_derivatives.paper import CHECKS, PAPER
from xlcredit.templates.credit_derivatives.single_name import add_curve, add_question
from xlcredit.templates.credit_derivatives.tranches import add_tranches


def build() -> Template:
    template = Template("Credit derivatives")
    add_curve(template, add_question(template))
    add_own_basket(template)
    add_tranches(template)
    add_figures(template)
    add_kijima(template)
    add_paper_sheet(template, PAPER, CHECKS)
    return template
