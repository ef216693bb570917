"""A small book worked with one function for each step, for those who build sheets of their own."""

from xlcredit.functions.common import NOT_NEGATIVE, SHARE
from xlcredit.models.collateral import KINDS
from xlcredit.pages.items import Answer, Series
from xlcredit.pages.style import AMOUNT, AMOUNT_2, GENERAL, PERCENT, PERCENT_1, TEXT
from xlcredit.pages.template import Template

_BOOK = "small_ead,small_common_pd,small_lgd"
_TAIL = f"{_BOOK},,confidence,0,0,1,small_names"


def add_by_formula(template: Template) -> None:
    note = (
        "The other sheets' figures all come from one function. Here the same steps are taken one at a time."
    )
    page = template.page("By formula", "How do I work a book with my own formulas?", note, (30, *(12,) * 6))
    page.table(
        Series("Borrower", ["Alder", "Alder", "Birch", "Cedar"], TEXT, "small_names", ()),
        Series("EAD", [500, 200, 300, 150], AMOUNT, "small_ead", NOT_NEGATIVE),
        Series("PD", [0.005, 0.008, 0.02, 0.04], PERCENT, "small_pd", SHARE),
        Series("Collateral", [400, 0, 50, 0], AMOUNT, "small_collateral", NOT_NEGATIVE),
        Series("Kind", ["property", "none", "cash", "none"], GENERAL, "small_kinds", tuple(KINDS)),
    )
    page.table(
        Series("Borrower", "=small_names"),
        Series("LGD", "=CR_COLLATERAL_LGD(small_ead,small_collateral,small_kinds)", PERCENT_1, "small_lgd"),
        Series(
            "Borrower's PD",
            "=CHOOSECOLS(CR_BORROWERS(small_ead,small_pd,small_lgd,small_names),2)",
            PERCENT,
            "small_common_pd",
        ),
        Series("Correlation", "=CR_IRB_CORRELATION(small_common_pd)", PERCENT_1),
        Series("One notch down", "=CR_DOWNGRADED_PD(small_pd,{0.005;0.01;0.02;0.04;0.08})", PERCENT),
        Series("Share of the shortfall", f"=CR_ES_CONTRIBUTIONS({_TAIL})", AMOUNT_2, "small_shares"),
        Series("Share of the deviation", f"=CR_SD_CONTRIBUTIONS({_BOOK},,0,1,small_names)", AMOUNT_2),
        height=4,
    )
    page.answers(
        Answer("Expected loss", f"=CR_PORTFOLIO_EL({_BOOK})", "currency", AMOUNT_2),
        Answer("Standard deviation", f"=CR_PORTFOLIO_SD({_BOOK},,0,1,small_names)", "currency", AMOUNT_2),
        Answer("VaR", f"=CR_PORTFOLIO_VAR({_TAIL})", "currency", AMOUNT_2),
        Answer(
            "Supervisors' add-on for large names",
            f"=CR_GL_GRANULARITY({_BOOK},1,,confidence,,,small_names)",
            "currency",
            AMOUNT_2,
        ),
        Answer("Capital", f"=INDEX(CR_PORTFOLIO_SUMMARY({_TAIL}),10,2)", "currency", AMOUNT_2),
        Answer(
            "Chance of losing over 100", f"=1-CR_LOSS_CDF(100,{_BOOK},,0,0,1,small_names)", "a year", PERCENT
        ),
        Answer(
            "Largest share of the shortfall",
            "=INDEX(CR_TOTALS_BY(small_shares,small_names),1,1)",
            "",
            GENERAL,
        ),
        Answer("Risk-weighted assets", "=SUM(small_ead*CR_IRB_RW(small_pd,small_lgd))", "currency", AMOUNT_2),
    )
