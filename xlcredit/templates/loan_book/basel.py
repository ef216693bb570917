"""Basel's capital beside ours."""

from xlcredit.cells.arguments import Span
from xlcredit.templates.kit.charts import Axis, Plot
from xlcredit.templates.kit.pages import Answer, Input, Series, Template
from xlcredit.templates.kit.style import (
    AMOUNT,
    DECIMAL_1,
    GENERAL,
    PERCENT_0,
)
from xlcredit.templates.loan_book.summary import UNIT


def add_basel(template: Template, pd: str) -> None:
    note = (
        "Basel treats every loan as a corporate one in an infinitely fine book, and adds a charge for "
        "maturity. No input floors are applied."
    )
    page = template.page("Basel", "How does Basel's capital compare with ours?", note)
    page.inputs(Input("maturity", "Effective maturity", 2.5, "years", DECIMAL_1, Span(1, 5)))
    weighted = f'=SUM(IF(Loans[EAD]="",0,Loans[EAD]*CR_IRB_RW({pd},Loans[LGD],maturity)))'
    page.answers(
        Answer("Risk-weighted assets", weighted, UNIT, AMOUNT, "weighted_assets"),
        Answer("Average risk weight", "=weighted_assets/exposure", "of exposure", PERCENT_0),
    )
    page.heading("Capital, without expected loss")
    page.table(
        Series("Measure", ["Basel, 8% of RWA", "Economic, infinitely fine", "Economic, this book"]),
        Series("Capital", ["=0.08*weighted_assets", "=fine_var-expected_loss", "=capital"], AMOUNT),
        plot=Plot(
            "Basel beside economic capital",
            Axis("Measure", GENERAL),
            Axis("Capital", AMOUNT, low=0),
            bars=True,
        ),
        beside=page,
    )
