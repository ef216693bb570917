"""noisy-accounts.xlsx: default when the accounts cannot be taken at face value."""

from xlcredit.cells.arguments import Span
from xlcredit.functions.common import NOT_NEGATIVE, RATE_SPAN, SHARE
from xlcredit.pages.charts import Axis, Plot
from xlcredit.pages.checks import Check, add_paper_sheet
from xlcredit.pages.items import Answer, Input, Series
from xlcredit.pages.style import (
    AMOUNT,
    AMOUNT_2,
    DECIMAL_1,
    DECIMAL_2,
    PERCENT,
    PERCENT_0,
    PERCENT_1,
)
from xlcredit.pages.template import Template
from xlcredit.templates import inputs
from xlcredit.templates.basis_points import SPREAD_AXIS, SPREAD_FORMAT

PAPER = "Nakagawa (2002)"
_EXAMPLE = '{1;2;2.5;3},{86.3;84;"";81},86.3,78,0.01125,0.05,0.1'
_NO_EXAMPLE = "The paper prints no figures, so these check what it proves."
CHECKS = (
    Check(
        "Equation 6: short PD per year, over the hazard",
        "1.000",
        f"=CR_FILTER_PD(0.00000001,{_EXAMPLE})*100000000/INDEX(CR_FILTER_HAZARD({_EXAMPLE}),4)",
        remark=_NO_EXAMPLE,
    ),
    Check(
        "With exact accounts there is no hazard", "0.000", "=CR_FILTER_HAZARD(1,81,86.3,78,0.01125,0.05,0)"
    ),
    Check(
        "Equation 2: PD with exact accounts, over first passage",
        "1.000",
        "=CR_FILTER_PD(1,1,81,86.3,78,0.01125,0.05,0)/CR_FIRST_PASSAGE_PD(1,81,78,0.01125,0.05)",
    ),
)
_REPORTS = (88.1, 84.9, 87.5, None, 85.2, 83.0, 84.4, 81.7, None, 82.6, 80.9, 81.5)
_RETURNS = (0.03, -0.02, 0.01, None, -0.05, -0.03, 0.0, -0.07, None, -0.04, -0.06, -0.02)
_ACCOUNTS = "times,reports,assets,barrier,growth,volatility,noise"


def build() -> Template:
    template = Template("Noisy accounts")
    page = template.page(
        "Question",
        "How likely is default, if the accounts may be wrong?",
        "The firm defaults when its true assets touch the barrier. The reports are invented: "
        "enter yours on the Reports sheet.",
    )
    page.inputs(
        inputs.amount("assets", "True assets at the start", 86.3),
        inputs.amount("barrier", "Default barrier", 78),
        inputs.yearly("growth", "Growth of the assets", 0.01125),
        inputs.yearly("volatility", "Volatility of the assets", 0.05, SHARE),
        inputs.share("noise", "Typical error of a report", 0.1, "of the assets"),
        inputs.years("horizon", "Horizon after the last date", 1),
        inputs.RECOVERY,
    )
    last = "MATCH(MAX(times),times,0)"
    page.answers(
        Answer(
            "Chance of default within the horizon",
            f"=CR_FILTER_PD(horizon,{_ACCOUNTS})",
            "per cent",
            PERCENT,
            "default_chance",
        ),
        Answer(
            "Best estimate of true assets",
            f"=INDEX(filtered_assets,{last})",
            "currency",
            AMOUNT_2,
            "estimate",
        ),
        Answer("Hazard now", f"=INDEX(hazards,{last})", "per cent a year", PERCENT),
        Answer(
            "The chance if that estimate were certain",
            "=CR_FIRST_PASSAGE_PD(horizon,estimate,barrier,growth,volatility)",
            "per cent",
            PERCENT,
            "certain_chance",
        ),
    )
    page.verdict(
        '"Doubt about the accounts moves the chance of default from "&FIXED(100*certain_chance,1)&"% to '
        '"&FIXED(100*default_chance,1)&"%."',
        "default_chance",
    )

    reports = template.page(
        "Reports",
        "What has the firm reported?",
        "Leave a report empty where the firm was alive but published nothing. Times must rise.",
        (16,) * 4,
    )
    years = Axis("Years from the start", DECIMAL_1, low=0)
    reports.table(
        Series("Years", [i / 4 for i in range(1, 13)], DECIMAL_2, "times", Span(0, 1000)),
        Series("Reported assets", _REPORTS, AMOUNT_2, "reports", NOT_NEGATIVE),
        Series("Estimated true assets", f"=CR_FILTER_ASSETS({_ACCOUNTS})", AMOUNT_2, "filtered_assets"),
        Series("Barrier", "=times*0+barrier", AMOUNT_2),
        plot=Plot("Reported and estimated assets", years, Axis("Assets", AMOUNT)),
        beside=page,
    )
    reports.figure(
        "The hazard just after each date",
        "",
        Plot("Hazard", years, Axis("Hazard a year", PERCENT_0, low=0)),
        Series("Years", "=times", DECIMAL_2),
        Series("Hazard", f"=CR_FILTER_HAZARD({_ACCOUNTS})", PERCENT, "hazards"),
        height=len(_REPORTS),
        beside=reports,
    )
    note = (
        "The yield spread, in basis points, of a zero-coupon bond that pays its recovery at maturity. "
        "With full information, short spreads vanish."
    )
    spreads = template.page("Spreads", "What should the firm's bonds pay?", note, (13, 16, 16))
    spread = "=-10000*LN(1-(1-recovery)*{})/{{row}}"
    spreads.table(
        Series("Years to maturity", [0.02, 0.1, 0.25, 0.5, 1, 1.5, 2, 3, 4, 5, 7, 10], DECIMAL_2),
        Series("Noisy accounts", spread.format(f"CR_FILTER_PD({{row}},{_ACCOUNTS})"), SPREAD_FORMAT),
        Series(
            "Full information",
            spread.format("CR_FIRST_PASSAGE_PD({row},estimate,barrier,growth,volatility)"),
            SPREAD_FORMAT,
        ),
        plot=Plot(
            "Spreads with and without full information",
            Axis("Years to maturity", AMOUNT, low=0, high=10),
            SPREAD_AXIS,
        ),
    )
    _add_signals(template)
    add_paper_sheet(template, PAPER, CHECKS)
    return template


def _add_signals(template: Template) -> None:
    page = template.page(
        "Signals",
        "What do other signs of the firm's health add?",
        "Here growth is hidden: it is one of two values, equally likely at first. Each signal reads it with "
        "an error. The dates, reports and other inputs are those of the first two sheets.",
        (40, 15, 17),
    )
    page.inputs(
        inputs.yearly("weak_growth", "Growth if the firm is weak", -0.04),
        inputs.yearly("strong_growth", "Growth if it is strong", 0.04),
        Input("switching", "Switches between the two", 0, "a year", DECIMAL_2, Span(0, 10)),
        inputs.yearly("first_error", "Typical error of return on assets", 0.08, SHARE),
        inputs.yearly("second_error", "Typical error of growth in sales", 0.15, SHARE),
    )
    hidden = (
        "times,reports,assets,barrier,{1;0}*weak_growth+{0;1}*strong_growth,volatility,noise,,{1;1}*switching"
    )
    signals = "signals,{1;0}*first_error+{0;1}*second_error"
    page.answers(
        Answer(
            "Chance of default, from the reports alone",
            f"=CR_FILTER_PD(horizon,{hidden})",
            "per cent",
            PERCENT,
        ),
        Answer("With the signals", f"=CR_FILTER_PD(horizon,{hidden},{signals})", "per cent", PERCENT),
    )
    page.heading("The signals, invented. Leave a cell empty where there is none.")
    page.define("signals", page.row + 1, 2, page.row + len(_REPORTS), 3)
    page.table(
        Series("Years", "=times", DECIMAL_2),
        Series("Return on assets", _RETURNS, PERCENT_1, allowed=RATE_SPAN),
        Series(
            "Growth in sales",
            [None, None, None, 0.02, None, None, None, -0.09, None, None, None, -0.06],
            PERCENT_1,
            allowed=RATE_SPAN,
        ),
        height=len(_REPORTS),
    )
