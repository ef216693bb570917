"""Sheets that fit a PD to data."""

from xlcredit.cells.arguments import Span
from xlcredit.pages.charts import Axis, Plot
from xlcredit.pages.items import Answer, Series
from xlcredit.pages.style import (
    AMOUNT,
    AMOUNT_2,
    DECIMAL_2,
    PERCENT,
    PERCENT_1,
    PERCENT_3,
    WHOLE,
)
from xlcredit.pages.template import Template
from xlcredit.templates import inputs

_COUNT = Span(0, 1e12, whole=True)


def add_history(template: Template) -> None:
    note = (
        "An invented history of one grade or segment. A short history understates the correlation, and one "
        "bad year moves it far. To add years, insert rows inside the table."
    )
    title = "Which PD and correlation fit my default history?"
    page = template.page("Fit to defaults", title, note, (30, 14, 14, 14))
    fit = "CR_VASICEK_FIT(history_defaults,history_borrowers)"
    page.answers(
        Answer("PD", f"=INDEX({fit},1,1)", "a year", PERCENT_3, "fitted_pd"),
        Answer(
            "Asset correlation",
            f"=IF(ISERROR(fitted_pd),fitted_pd,INDEX({fit},1,2))",
            "per cent",
            PERCENT_1,
            "fitted_rho",
        ),
    )
    page.verdict(
        '"This history is most likely with a PD of "&FIXED(100*fitted_pd,2)&"% and a correlation of "'
        '&FIXED(100*fitted_rho,1)&"%."',
        "fitted_pd",
    )
    page.heading("Your history (the yellow cells)")
    page.table(
        Series("Year", range(2016, 2026), WHOLE, allowed=_COUNT),
        Series("Borrowers", [800] * 10, AMOUNT, "history_borrowers", _COUNT, False),
        Series("Defaults", (3, 0, 12, 5, 22, 1, 9, 2, 0, 4), AMOUNT, "history_defaults", _COUNT, False),
        Series("Default rate", '=IF(history_borrowers>0,history_defaults/history_borrowers,"")', PERCENT),
        plot=Plot("Default rate by year", Axis("Year", WHOLE), Axis("Default rate", PERCENT_1), bars=True),
        beside=page,
    )


def add_equity(template: Template) -> None:
    note = (
        "After Merton (1974): equity is a call on the firm's assets. The PD is risk-neutral, so it ranks "
        "firms better than it predicts their defaults."
    )
    page = template.page("Fit to equity", "What does a firm's share price say of its default?", note)
    page.inputs(
        inputs.amount("firm_equity", "Market value of equity", 300),
        inputs.yearly("equity_volatility", "Volatility of equity", 0.5, Span(0, 10)),
        inputs.amount("firm_debt", "Face value of debt", 900),
        inputs.years("debt_years", "Until the debt is due", 1),
        inputs.yearly("risk_free", "Risk-free rate", 0.035),
    )

    def figure(column: int) -> str:
        firm = "firm_equity,equity_volatility,firm_debt,debt_years,risk_free"
        return f"INDEX(CR_MERTON_ASSETS({firm}),1,{column})"

    def after_assets(column: int) -> str:
        return f"=IF(ISERROR(firm_assets),firm_assets,{figure(column)})"

    page.answers(
        Answer("Value of the assets", f"={figure(1)}", "currency", AMOUNT_2, "firm_assets"),
        Answer("Volatility of the assets", after_assets(2), "per cent a year", PERCENT),
        Answer("Distance to default", after_assets(3), "deviations", DECIMAL_2),
        Answer("PD until the debt is due", after_assets(4), "per cent", PERCENT_3, "equity_pd"),
    )
    page.verdict('"The share price implies a PD of "&FIXED(100*equity_pd,2)&"%."', "firm_assets")
