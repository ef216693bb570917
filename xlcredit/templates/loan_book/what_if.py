"""What one more loan does."""

from xlcredit.templates import inputs
from xlcredit.templates.kit.charts import Axis, Plot
from xlcredit.templates.kit.pages import Answer, Series, Template
from xlcredit.templates.kit.style import (
    AMOUNT,
    GENERAL,
)
from xlcredit.templates.loan_book.summary import UNIT


def add_what_if(template: Template, pd: str) -> None:
    page = template.page(
        "What if",
        "What if I add this loan?",
        "The loan goes to a new borrower, and the Loans sheet stays as it is. With few names VaR moves in "
        "steps, so its change can be 0 or jump. The change in expected shortfall is steadier.",
    )
    page.inputs(
        inputs.share("new_share", "Size of the new loan", 0.05, "of the book"),
        inputs.share("new_pd", "Its PD", 0.01),
        inputs.share("new_lgd", "Its LGD", 0.45, "of exposure"),
    )
    added = ",".join(
        f'VSTACK(IF({column}="","",{column}),{new})'
        for column, new in (("Loans[EAD]", "new_ead"), (pd, "new_pd"), ("Loans[LGD]", "new_lgd"))
    )
    obligor = 'IF(join_names="yes",VSTACK(Loans[Borrower]&"",""),"")'
    book = f"{added},correlation,confidence,lgd_sd,0,1,{obligor}"
    page.answers(
        Answer("Exposure of the new loan", "=new_share*exposure", UNIT, AMOUNT, "new_ead"),
        Answer("True VaR with it", f"=CR_PORTFOLIO_VAR({book})", UNIT, AMOUNT, "new_var"),
        Answer("True expected shortfall with it", f"=CR_PORTFOLIO_ES({book})", UNIT, AMOUNT, "new_es"),
        Answer("Its expected loss", "=CR_PORTFOLIO_EL(new_ead,new_pd,new_lgd)", UNIT, AMOUNT, "new_el"),
        Answer("Extra capital by VaR", "=new_var-true_var-new_el", UNIT, AMOUNT, "extra_capital"),
        Answer("Extra capital by expected shortfall", "=new_es-true_es-new_el", UNIT, AMOUNT, "extra_es"),
    )
    page.verdict(
        'IF(new_ead<=0.01*true_var,"The loan is too small beside the book: its effect is lost in the 0.05% '
        'accuracy of these figures.","Capital changes by "&FIXED(100*extra_capital/new_ead,1)'
        '&"% of the loan by VaR, and by "&FIXED(100*extra_es/new_ead,1)&"% by expected shortfall.")',
        "new_var",
    )
    page.heading("Capital")
    page.table(
        Series("Book", ["Today", "With the loan"]),
        Series("Capital", ["=capital", "=capital+extra_capital"], AMOUNT),
        plot=Plot(
            "Capital before and after", Axis("Book", GENERAL), Axis("Capital", AMOUNT, low=0), bars=True
        ),
        beside=page,
    )
