"""What a counterparty costs, and what membership of a house does."""

from xlcredit.cells.arguments import Span
from xlcredit.functions.common import ANY, CORRELATION, NOT_NEGATIVE, SHARE
from xlcredit.pages.charts import Axis, Plot
from xlcredit.pages.items import Answer, Input, Series
from xlcredit.pages.style import (
    AMOUNT_2,
    DECIMAL_1,
    DECIMAL_2,
    DECIMAL_4,
    GENERAL,
    PERCENT,
    PERCENT_0,
    WHOLE,
)
from xlcredit.pages.template import Template
from xlcredit.templates import inputs
from xlcredit.templates.central_clearing.shared import LOSS_AXIS, MEMBERS, WIDTHS

_TRADES = ("Swap", "Hedge", "Extra")
_STEPS = 20  # CR_CVA takes each period's exposure at its end, so it falls short on a few long periods


def add_exposure(template: Template) -> None:
    page = template.page(
        "CVA",
        "What does this counterparty's credit risk cost?",
        "Three invented swaps. Their values wander like Brownian motions, and run off in a straight line to "
        "their maturities. Recovery and rate are those of the Question sheet.",
        (24, *WIDTHS[:3]),
    )
    page.inputs(
        inputs.amount("threshold", "Collateral threshold", 10),
        Input("trade_correlation", "Correlation of the trades", 0.3, "per cent", PERCENT_0, CORRELATION),
        inputs.yearly("hazard", "Counterparty's hazard", 0.02, SHARE),
    )
    page.heading("The trades")
    page.table(
        Series("Trade", _TRADES),
        Series("Value today", [9, -6, 2], AMOUNT_2, "trade_means", ANY),
        Series("Volatility a year", [12, 6, 9], AMOUNT_2, "trade_sds", NOT_NEGATIVE),
        Series("Years to maturity", [5, 3, 2], DECIMAL_1, "trade_lives", Span(0.01, 100)),
    )
    cva = "=CR_CVA(dates,{},CR_CURVE_SURVIVAL(dates,1,hazard),recovery,interest)"
    page.answers(
        Answer("CVA, no collateral", cva.format("open_exposure"), "currency", AMOUNT_2),
        Answer("CVA, with the threshold", cva.format("capped_exposure"), "currency", AMOUNT_2, "capped_cva"),
    )
    left = "IF({row}<trade_lives,1-{row}/trade_lives,0)"
    means, sds = f"trade_means*{left}", f"trade_sds*SQRT({{row}})*{left}"
    net_sd = "SQRT(trade_correlation*SUM(sd)^2+(1-trade_correlation)*SUMSQ(sd))"
    page.figure(
        "Exposure over time",
        "",
        Plot("Expected exposure", Axis("Years", WHOLE, low=0), Axis("Exposure", WHOLE, low=0)),
        Series("Years", f"=MAX(trade_lives)*SEQUENCE({_STEPS + 1},1,0)/{_STEPS}", DECIMAL_2, "dates"),
        Series(
            "No collateral",
            f"=LET(sd,{sds},CR_EXPECTED_EXPOSURE(SUM({means}),{net_sd}))",
            AMOUNT_2,
            "open_exposure",
        ),
        Series(
            "With the threshold",
            f"=LET(sd,{sds},CR_EXPECTED_EXPOSURE(SUM({means}),{net_sd},threshold))",
            AMOUNT_2,
            "capped_exposure",
        ),
        height=_STEPS + 1,
        beside=page,
    )
    shares = f"CR_EE_CONTRIBUTIONS({means},{sds},trade_correlation,threshold)"
    page.heading("Each trade's share of exposure, with the threshold. A hedge's is negative.")
    page.table(
        Series("Years", "=dates", DECIMAL_2),
        *(
            Series(trade, f"=INDEX({shares},{i})", AMOUNT_2, f"share_of_{trade.lower()}")
            for i, trade in enumerate(_TRADES, 1)
        ),
        height=_STEPS + 1,
    )
    page.answers(
        *(
            Answer(
                trade, cva.format(f"share_of_{trade.lower()}"), "currency", AMOUNT_2, f"cva_{trade.lower()}"
            )
            for trade in _TRADES
        ),
        Answer(
            "All three", "=" + "+".join(f"cva_{trade.lower()}" for trade in _TRADES), "currency", AMOUNT_2
        ),
        heading="Their CVAs add up to the netting set's",
    )


def add_arnsdorf(template: Template) -> None:
    page = template.page(
        "Arnsdorf",
        "What does membership of the house cost?",
        "Each member's expected share of losses beyond a defaulter's margin and fund, over one year. "
        "The members are invented.",
        (26, *WIDTHS[:4]),
    )
    page.inputs(
        inputs.share("breach", "Chance of a margin breach", 0.14),
        Input("tail_index", "Pareto index of losses", 3.3, "number", DECIMAL_1, Span(1, 100)),
        Input("wrong_way", "Stressed over today's margin", 1.7, "multiple", DECIMAL_1, NOT_NEGATIVE),
    )
    page.heading("The members")
    page.table(
        Series("Member", MEMBERS[:4]),
        Series("Margin", [100, 60, 40, 20], AMOUNT_2, "margins", NOT_NEGATIVE, plotted=False),
        Series("Fund", [10, 6, 5, 2], AMOUNT_2, "contributions", NOT_NEGATIVE, plotted=False),
        Series("Hazard a year", [0.01, 0.02, 0.02, 0.05], PERCENT, "hazards", SHARE, plotted=False),
        Series(
            "Cost",
            "=CR_CCP_CHARGE(margins,contributions,hazards,1,interest,breach,tail_index,wrong_way)",
            DECIMAL_4,
        ),
        plot=Plot("Cost of membership", Axis("Member", GENERAL), LOSS_AXIS, bars=True),
        beside=page,
    )
