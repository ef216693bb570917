"""secured-loan.xlsx: a loan whose collateral falls when default looms."""

from xlcredit.cells.arguments import Span
from xlcredit.functions.common import CORRELATION, SHARE
from xlcredit.pages.charts import Axis, Plot
from xlcredit.pages.checks import Check, add_paper_sheet
from xlcredit.pages.items import Answer, Input, Series
from xlcredit.pages.style import AMOUNT_2, DECIMAL_1, DECIMAL_2, DECIMAL_4, PERCENT, PERCENT_0
from xlcredit.pages.template import Template
from xlcredit.templates import inputs

PAPER = "Yamashita and Yoshiba (2010)"
_STATES = {"better than its level": "-0.03,0.2", "worse than its level": "0.03,0.17"}


def _papers_loan(state: str, kappa: float, rho: object, beta: float) -> str:
    return f"100,100,0.7,1,0.01,0.01,0.1,{state},{kappa},0.1,{rho},{beta}"


_RISE = "=CR_SECURED_EL({})-CR_SECURED_EL({})"
CHECKS = (
    *(
        Check(
            f"Figure 2 less figure 1, intensity {name}",
            "0.05",
            _RISE.format(_papers_loan(state, 1, 0, 0.01), _papers_loan(state, 1, 0, 0)),
            0.01,
            'The paper prints charts and no table. Its text puts this rise at "about 0.05".',
        )
        for name, state in _STATES.items()
    ),
    Check(
        "Equation 67 at kappa 1, rho -0.5, one year",
        "-0.517",
        "=CR_SECURED_CORR(1,-0.03,0.2,1,0.1,-0.5)",
        remark="Printed is the equation's value. It lacks a square root, and equation 65 drops a term. "
        "Ours is the true correlation.",
        paper_is_wrong=True,
    ),
)
_RHO = Series("Correlation", [i / 4 for i in range(-4, 5)], DECIMAL_2)
_ACROSS = Axis("Correlation of intensity and collateral shocks", DECIMAL_1, low=-1, high=1)


def build() -> Template:
    template = Template("Secured loan")
    page = template.page(
        "Question",
        "What could I lose on this secured loan?",
        "Loss is the loan less what the collateral fetches at default, discounted. "
        "Any surplus goes to the borrower. The paper counts it as the bank's gain.",
    )
    page.inputs(
        inputs.amount("loan", "Loan", 100),
        inputs.amount("collateral", "Collateral today", 150),
        inputs.share("sale_share", "A sale recovers", 0.7, "of its value"),
        inputs.years("maturity", "Maturity", 5),
        inputs.yearly("interest", "Discount rate", 0.01),
        inputs.yearly("growth", "Growth of the collateral", 0.01),
        inputs.yearly("volatility", "Volatility of the collateral", 0.2, SHARE),
        inputs.yearly("hazard_today", "Default intensity today", 0.0289, SHARE),
        inputs.yearly("hazard_level", "Level that it reverts to", 0.04, SHARE),
        Input("speed", "Speed of that reversion", 1, "a year", DECIMAL_2, Span(0, 1e4)),
        inputs.yearly("root_volatility", "Volatility of the intensity's square root", 0.1, SHARE),
        inputs.yearly("trend", "Trend of that square root (beta)", 0),
        Input(
            "correlation", "Correlation of intensity and collateral", -0.5, "per cent", PERCENT_0, CORRELATION
        ),
    )
    intensity = "SQRT(hazard_today)-SQRT(hazard_level),SQRT(hazard_level),speed,root_volatility"
    loan = f"loan,collateral,sale_share,maturity,interest,growth,volatility,{intensity}"
    floored = f"{loan},correlation,trend,TRUE"
    page.answers(
        Answer("Expected loss", f"=CR_SECURED_EL({floored})", "currency", AMOUNT_2, "expected_loss"),
        Answer("Standard deviation of loss", f"=CR_SECURED_SD({floored})", "currency", AMOUNT_2),
        Answer(
            "Expected loss as in the paper, net of gains",
            f"=CR_SECURED_EL({loan},correlation,trend)",
            "currency",
            AMOUNT_2,
        ),
        Answer(
            "Standard deviation as in the paper",
            f"=CR_SECURED_SD({loan},correlation,trend)",
            "currency",
            AMOUNT_2,
        ),
        Answer(
            "Chance of default by maturity",
            f"=1-CR_QG_SURVIVAL(maturity,{intensity},trend)",
            "per cent",
            PERCENT,
        ),
    )
    page.verdict(
        f'"With independent collateral the expected loss would be "&'
        f'FIXED(CR_SECURED_EL({loan},0,trend,TRUE),2)&"."',
        "expected_loss",
    )

    own = template.page(
        "Correlation",
        "How does the correlation change my loan?",
        "The chart is on the Question sheet.",
        (15,) * 6,
    )
    own.table(
        _RHO,
        Series("Expected loss", f"=CR_SECURED_EL({loan},{{x}},trend,TRUE)", DECIMAL_4),
        Series("As in the paper", f"=CR_SECURED_EL({loan},{{x}},trend)", DECIMAL_4),
        Series("Standard deviation", f"=CR_SECURED_SD({loan},{{x}},trend,TRUE)", DECIMAL_4, plotted=False),
        Series("Third moment", f"=CR_SECURED_MOMENT(3,{loan},{{x}},trend,TRUE)", AMOUNT_2, plotted=False),
        Series(
            "Correlation at maturity",
            f"=CR_SECURED_CORR(maturity,{intensity},{{x}},trend)",
            DECIMAL_4,
            plotted=False,
        ),
        plot=Plot("Expected loss by correlation", _ACROSS, Axis("Expected loss", DECIMAL_2)),
        beside=page,
    )
    note = (
        "Loan and collateral 100, 70% recovered, one year, rate and growth 1%, both volatilities 10%. "
        "Equation 46 prints T in its first integral where s belongs."
    )
    figures = template.page("Figures", "What does the paper's example show?", note, (13,) * 5)
    for number, title, function, beta in (
        (1, "Expected loss", "EL", 0),
        (2, "Expected loss", "EL", 0.01),
        (3, "Standard deviation of loss", "SD", 0.01),
    ):
        for name, state in _STATES.items():
            series = (
                Series(
                    f"kappa {kappa}",
                    f"=CR_SECURED_{function}({_papers_loan(state, kappa, '{x}', beta)})",
                    DECIMAL_4,
                )
                for kappa in (0.1, 1, 5, 10)
            )
            figures.figure(
                f"Figure {number}: beta {beta}, intensity {name}",
                "",
                Plot(title, _ACROSS, Axis(title, DECIMAL_2)),
                _RHO,
                *series,
            )
    add_paper_sheet(template, PAPER, CHECKS)
    return template
