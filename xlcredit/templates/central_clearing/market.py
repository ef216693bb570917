"""The Question sheet, and the invented market behind it."""

from xlcredit.functions.common import ANY, CORRELATION, NOT_NEGATIVE, SHARE
from xlcredit.pages.charts import Axis, Plot
from xlcredit.pages.items import Answer, Input, Series
from xlcredit.pages.style import (
    AMOUNT,
    AMOUNT_2,
    DECIMAL_2,
    GENERAL,
    PERCENT,
    PERCENT_0,
)
from xlcredit.pages.template import Page, Template
from xlcredit.templates import inputs
from xlcredit.templates.central_clearing.shared import LOSS_AXIS, MEMBERS, WIDTHS

_POSITIONS = (
    (0, 40, -25, 60, 15),
    (None, 0, 50, -30, 45),
    (None, None, 0, 35, -45),
    (None, None, None, 0, 25),
    (None, None, None, None, 0),
)
_MARKET = "positions,class_means,class_sds,class_correlation"
_TERMS = 'interest,1,netted="yes"'


def add_question(template: Template) -> Page:
    question = template.page(
        "Question",
        "Is this member better off cleared?",
        "One period, no initial margin, and default independent of exposure. The market is invented: "
        "see the Market sheet.",
    )
    question.inputs(
        Input("member", "The member", MEMBERS[0], "name", GENERAL, "=members"),
        Input(
            "fund_ratio", "Default fund, times expected exposure", 0.8, "multiple", DECIMAL_2, NOT_NEGATIVE
        ),
        inputs.yes_or_no("netted", "One house nets all classes", False),
        inputs.RECOVERY,
        inputs.yearly("interest", "Risk-free rate", 0.03),
    )
    position = "MATCH(member,members,0)"
    question.answers(
        Answer(
            "Expected loss, bilateral",
            f"=INDEX(bilateral_losses,{position})",
            "currency",
            AMOUNT_2,
            "bilateral",
        ),
        Answer(
            "Expected loss, cleared", f"=INDEX(cleared_losses,{position})", "currency", AMOUNT_2, "cleared"
        ),
        Answer("Its default fund", f"=INDEX(funds,{position})", "currency", AMOUNT_2),
        Answer(
            "Least ratio that covers any one member",
            f"=CR_CCP_COVER_ONE({_MARKET},{_TERMS})",
            "multiple",
            DECIMAL_2,
            "cover_one",
        ),
    )
    question.verdict(
        'member&IF(cleared<bilateral," is better off cleared"," is not better off cleared")&" at this '
        'fund ratio."',
        "cover_one",
        "first_cleared",
    )
    return question


def add_market(template: Template, question: Page) -> None:
    page = template.page(
        "Market",
        "Who holds what against whom?",
        "The same positions apply in every class. The lower triangle mirrors the upper.",
        WIDTHS[:6],
    )
    page.heading("Units that each member (row) holds against each other (column)")
    page.define("positions", page.row + 1, 2, page.row + 5, 6)
    columns = (
        Series(f"Against {i + 1}", [row[i] for row in _POSITIONS], AMOUNT, allowed=ANY) for i in range(5)
    )
    page.table(Series("Member", MEMBERS, name="members"), *columns)
    page.heading("Value of one unit in a year")
    page.table(
        Series("Class", ["Rates", "Credit", "Currencies"]),
        Series("Mean", [0.1, 0, -0.05], DECIMAL_2, "class_means", ANY),
        Series("Standard deviation", [1, 0.6, 0.8], DECIMAL_2, "class_sds", NOT_NEGATIVE),
    )
    page.row -= 1
    page.inputs(
        Input("class_correlation", "Correlation", 0.2, "per cent", PERCENT_0, CORRELATION),
        heading="Between the classes",
    )
    page.heading("Each member")
    page.define("first_cleared", page.row + 1, 4, page.row + 1, 4)
    page.table(
        Series("Member", "=members"),
        Series("PD", [0.01, 0.02, 0.015, 0.03, 0.02], PERCENT, "member_pds", SHARE, plotted=False),
        Series(
            "Bilateral",
            f"=CR_BILATERAL_EL({_MARKET},member_pds,recovery,interest)",
            AMOUNT_2,
            "bilateral_losses",
        ),
        Series(
            "Cleared", f"=CR_CCP_EL({_MARKET},member_pds,fund_ratio,{_TERMS})", AMOUNT_2, "cleared_losses"
        ),
        Series(
            "Default fund",
            f"=CR_DEFAULT_FUND({_MARKET},fund_ratio,{_TERMS})",
            AMOUNT_2,
            "funds",
            plotted=False,
        ),
        height=5,
        plot=Plot("Expected loss of each member", Axis("Member", GENERAL), LOSS_AXIS, bars=True),
        beside=question,
    )
