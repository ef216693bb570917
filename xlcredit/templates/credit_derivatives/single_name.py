"""From one name's quotes to its curve and a fitted intensity."""

from xlcredit.cells.arguments import Span
from xlcredit.pages.charts import Axis, Plot
from xlcredit.pages.items import Answer, Input, Series
from xlcredit.pages.style import (
    DECIMAL_1,
    DECIMAL_2,
    PERCENT,
    PERCENT_0,
    PERCENT_3,
    WHOLE,
)
from xlcredit.pages.template import Page, Template
from xlcredit.templates import inputs
from xlcredit.templates.basis_points import BASIS_POINTS, SPREAD_AXIS, SPREAD_FORMAT, as_decimal, fraction_in

_QUOTES = f"tenors,{as_decimal('spreads')},recovery,interest"


def add_question(template: Template) -> Page:
    page = template.page(
        "Question",
        "What chance of default do these CDS quotes imply?",
        "The quotes are invented. The probabilities are the market's, so they include a premium for risk.",
    )
    page.inputs(
        inputs.RECOVERY,
        inputs.yearly("interest", "Risk-free rate", 0.03),
        inputs.years("horizon", "Horizon", 5),
    )
    page.heading("Your quotes")
    page.table(
        Series("Tenor in years", [1, 2, 3, 5, 7, 10], DECIMAL_1, "tenors", Span(0.001, 100)),
        Series("Spread, basis points", [60, 78, 92, 113, 126, 137], SPREAD_FORMAT, "spreads", BASIS_POINTS),
        Series("Hazard a year", f"=CR_HAZARD_CURVE({_QUOTES})", PERCENT_3, "hazards"),
    )
    page.define("first_hazard", page.row - 7, 3, page.row - 7, 3)
    page.row -= 1
    page.answers(
        Answer(
            "Chance of default by the horizon",
            "=1-CR_CURVE_SURVIVAL(horizon,tenors,hazards)",
            "per cent",
            PERCENT,
            "default_chance",
        ),
        Answer(
            "Zero-coupon bond to the horizon",
            "=CR_RISKY_BOND(horizon,interest,recovery,fit_lambda0,fit_kappa,fit_theta,fit_sigma)",
            "of face value",
            PERCENT,
        ),
    )
    page.verdict(
        '"The quotes imply a "&FIXED(100*default_chance,1)&"% chance of default within "&horizon&" years."',
        fraction_in("spreads", "A spread"),
        "first_hazard",
    )
    return page


def add_curve(template: Template, question: Page) -> None:
    page = template.page(
        "Fit",
        "Which square-root intensity fits the quotes best?",
        "Quotes barely tell kappa from sigma. Fix one of them unless you have many quotes.",
    )
    page.inputs(
        Input(
            "fixed_kappa", "Speed of mean reversion (empty: fitted)", None, "a year", DECIMAL_2, Span(0, 50)
        ),
        Input("fixed_sigma", "Volatility (empty: fitted)", 0.1, "a year", DECIMAL_2, Span(0, 5)),
    )
    labels = {
        "lambda0": "Intensity today",
        "kappa": "Speed of mean reversion",
        "theta": "Long-run intensity",
        "sigma": "Volatility",
    }
    fit = f"CR_CIR_FIT({_QUOTES},fixed_kappa,fixed_sigma)"
    page.answers(
        *(
            Answer(label, f"=INDEX({fit},1,{i})", "a year", "0.00000", f"fit_{name}")
            for i, (name, label) in enumerate(labels.items(), 1)
        ),
        Answer("Worst error in a spread", f"=10000*INDEX({fit},1,5)", "basis points", DECIMAL_2),
    )
    fitted = "fit_lambda0,fit_kappa,fit_theta,fit_sigma"
    page.figure(
        "Spreads, in basis points",
        "",
        Plot(
            "Quoted and fitted spreads",
            Axis("Tenor in years", WHOLE, low=0),
            SPREAD_AXIS,
        ),
        Series("Tenor in years", "=tenors", DECIMAL_1),
        Series("Quoted", "=spreads", SPREAD_FORMAT),
        Series("Fitted", f"=10000*CR_CIR_CDS({{x}},recovery,interest,{fitted})", SPREAD_FORMAT),
        height=6,
        beside=page,
    )
    page.figure(
        "Chance of default",
        "",
        Plot(
            "Chance of default by each date",
            Axis("Years", WHOLE, low=0, high=10),
            Axis("Chance", PERCENT_0, low=0),
        ),
        Series("Years", list(range(11)), WHOLE),
        Series("Curve", "=1-CR_CURVE_SURVIVAL({x},tenors,hazards)", PERCENT),
        Series("Fitted", f"=1-CR_CIR_SURVIVAL({{x}},{fitted})", PERCENT),
        beside=question,
    )
    quarters = "SEQUENCE(20)/4"
    repriced = (
        f"=10000*CR_CDS_SPREAD({quarters},CR_CURVE_SURVIVAL({quarters},tenors,hazards),recovery,interest)"
    )
    page.answers(
        Answer("Five-year spread, repriced from the curve", repriced, "basis points", SPREAD_FORMAT),
        heading="A check",
    )
