"""central-clearing.xlsx: is a member better off cleared?"""

from xlcredit.cells.arguments import Span
from xlcredit.functions.common import ANY, CORRELATION, NOT_NEGATIVE, SHARE
from xlcredit.templates import inputs
from xlcredit.templates.kit.charts import Axis, Plot
from xlcredit.templates.kit.checks import Check, add_paper_sheet
from xlcredit.templates.kit.pages import Answer, Input, Page, Series, Template, constant
from xlcredit.templates.kit.style import (
    AMOUNT,
    AMOUNT_2,
    DECIMAL_1,
    DECIMAL_2,
    DECIMAL_4,
    GENERAL,
    PERCENT,
    PERCENT_0,
    WHOLE,
)

PAPER = "Inao (2015)"
_LADDER_ROWS = [[(column > row) - (column < row) for column in range(10)] for row in range(10)]
_LADDER = "{" + ";".join(",".join(map(str, row)) for row in _LADDER_ROWS) + "}"
_TABLE_5_3 = f"{_LADDER},{{0;0;0;0}},1,0.2,0.05"
_SEPARATE = ("0.5095791", "0.6124035", "0.8058195", "1.2697636", "3.6509452")
_NETTED_RATIOS = (0.004660318, 0.005648542, 0.007571279, 0.012087629, 0.034802085)
_NETTED_LOSSES = ("0.2397638", "0.2385981", "0.2389204", "0.2390044", "0.2390487")
_BY_TRIAL = "The paper found its ratios by trial. Members 6 to 10 mirror 5 to 1."
_NO_BREAK_EVEN = (
    "The netted column is no break-even: its losses stay below the bilateral 0.2592, and none exists."
)
CHECKS = (
    Check("Section 2.5: least size of a cleared class, 11 dealers", "70%", "=CR_CCP_MIN_RATIO(11)"),
    Check("Section 2.5: least size of a cleared class, 26 dealers", "41.7%", "=CR_CCP_MIN_RATIO(26)"),
    Check(
        "Equation 112: ratio that covers one member",
        "0.3645434",
        f"=CR_CCP_COVER_ONE({_LADDER},1,1,0,0.05)",
        1e-7,
        "The paper leaves out its PD of 5%, rate of 5% and horizon of one year.",
    ),
    Check(
        "Table 5.4: bilateral expected loss", "0.2592084", f"=INDEX(CR_BILATERAL_EL({_TABLE_5_3},0.4,0.05),1)"
    ),
    *(
        Check(
            f"Table 5.4: break-even ratio, member {i}",
            printed,
            f"=INDEX(CR_CCP_BREAK_EVEN({_TABLE_5_3},0.4,0.05),{i})",
            2e-6,
            _BY_TRIAL if i == 1 else "",
        )
        for i, printed in enumerate(_SEPARATE, 1)
    ),
    *(
        Check(
            f"Table 5.4: loss at one netting house, member {i}",
            printed,
            f"=INDEX(CR_CCP_EL({_TABLE_5_3},{constant([*_NETTED_RATIOS, *_NETTED_RATIOS[::-1]])},0.05,1,"
            f"TRUE),{i})",
            1e-3,
            _NO_BREAK_EVEN if i == 1 else "",
        )
        for i, printed in enumerate(_NETTED_LOSSES, 1)
    ),
)
_MEMBERS = ("Alder", "Birch", "Cedar", "Elm", "Hazel")
_POSITIONS = (
    (0, 40, -25, 60, 15),
    (None, 0, 50, -30, 45),
    (None, None, 0, 35, -45),
    (None, None, None, 0, 25),
    (None, None, None, None, 0),
)
_MARKET = "positions,class_means,class_sds,class_correlation"
_TERMS = 'interest,1,netted="yes"'
_LOSS = Axis("Expected loss", DECIMAL_2, low=0)
_WIDTHS = (13,) * 7


def build() -> Template:
    template = Template("Central clearing")
    question = template.page(
        "Question",
        "Is this member better off cleared?",
        "One period, no initial margin, and default independent of exposure. The market is invented: "
        "see the Market sheet.",
    )
    question.inputs(
        Input("member", "The member", _MEMBERS[0], "name", GENERAL, "=members"),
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
    _market(template, question)
    _figures(template)
    _duffie_zhu(template)
    _exposure(template)
    _arnsdorf(template)
    add_paper_sheet(template, PAPER, CHECKS)
    return template


def _market(template: Template, question: Page) -> None:
    page = template.page(
        "Market",
        "Who holds what against whom?",
        "The same positions apply in every class. The lower triangle mirrors the upper.",
        _WIDTHS[:6],
    )
    page.heading("Units that each member (row) holds against each other (column)")
    page.define("positions", page.row + 1, 2, page.row + 5, 6)
    columns = (
        Series(f"Against {i + 1}", [row[i] for row in _POSITIONS], AMOUNT, allowed=ANY) for i in range(5)
    )
    page.table(Series("Member", _MEMBERS, name="members"), *columns)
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
        plot=Plot("Expected loss of each member", Axis("Member", GENERAL), _LOSS, bars=True),
        beside=question,
    )


def _figures(template: Template) -> None:
    note = (
        "Ten members, each long one unit against every later one. "
        "PD 5%, rate 5%, recovery 40%, one year, correlation 0.2."
    )
    page = template.page("Figures", "When does clearing help in the paper's market?", note, _WIDTHS)
    matrix = template.page(
        "Ladder",
        "What are the paper's positions?",
        "Each member (row) against each other (column).",
        (10, *[6] * 10),
    )
    matrix.define("ladder", matrix.row + 1, 2, matrix.row + 10, 11)
    matrix.table(
        Series("Member", range(1, 11), WHOLE),
        *(Series(str(i + 1), [row[i] for row in _LADDER_ROWS], WHOLE) for i in range(10)),
    )
    members = Series("Member", range(1, 11), WHOLE)
    across = Axis("Member", WHOLE, low=1, high=10)

    def market(classes: int, mean: float) -> str:
        return f"ladder,{constant([mean] * classes)},1,0.2,0.05"

    def bilateral(terms: str) -> Series:
        return Series("Bilateral", f"=CR_BILATERAL_EL({terms},0.4,0.05)", DECIMAL_4)

    by_ratio = (
        Series(f"Cleared, ratio {u}", f"=CR_CCP_EL({market(1, 1)},{u},0.05)", DECIMAL_4)
        for u in (0.1, 0.3, 0.5, 0.7, 1)
    )
    page.figure(
        "Figure 5.2: one class",
        "",
        Plot("Bilateral against cleared", across, _LOSS),
        members,
        bilateral(market(1, 1)),
        *by_ratio,
    )
    for figure, classes, mean in (("5.3", 2, 1), ("5.4", 10, 1), ("5.5", 4, 0)):
        terms = market(classes, mean)
        houses = (
            Series(name, f"=CR_CCP_EL({terms},0.3,0.05,1,{netted})", DECIMAL_4)
            for name, netted in (("A house per class", "FALSE"), ("One netting house", "TRUE"))
        )
        page.figure(
            f"Figure {figure}: {classes} classes of mean {mean}, ratio 0.3",
            "",
            Plot("Separate and netting houses", across, _LOSS),
            members,
            bilateral(terms),
            *houses,
        )
    page.figure(
        "Table 5.4: the ratios at which every member breaks even",
        "",
        Plot("Break-even fund ratio", Axis("Member", WHOLE), Axis("Ratio", DECIMAL_1), bars=True),
        members,
        Series("Ratio", f"=CR_CCP_BREAK_EVEN({market(4, 0)},0.4,0.05)", "0.0000000", "break_even"),
        Series(
            "Loss at that ratio", f"=CR_CCP_EL({market(4, 0)},break_even,0.05)", "0.0000000", plotted=False
        ),
    )


def _duffie_zhu(template: Template) -> None:
    page = template.page(
        "Duffie-Zhu",
        "How many dealers does it take for clearing one class to help?",
        "Equal dealers, with independent exposures of standard deviation 1 in each class.",
        (24, *_WIDTHS[:3]),
    )
    page.inputs(
        Input("classes", "Asset classes", 5, "number", WHOLE, Span(1, 1000, whole=True)),
        Input("across_groups", "Exposure across groups", 0.5, "multiple", DECIMAL_2, NOT_NEGATIVE),
    )
    dealers = Series("Dealers", [4, 6, 10, 14, 20, 26, 40, 60], WHOLE)
    across = Axis("Dealers", WHOLE)
    exposure = Axis("A dealer's expected exposure", WHOLE, low=0)
    page.figure(
        "One house",
        "",
        Plot("With and without a house", across, exposure),
        dealers,
        Series("Bilateral", "=CR_NETTING_EXPOSURE({x},classes,1)", AMOUNT_2),
        Series("One class cleared", "=CR_NETTING_EXPOSURE({x},classes,1,1)", AMOUNT_2),
        Series("Least size that helps", "=CR_CCP_MIN_RATIO({x})", PERCENT_0, plotted=False),
    )
    page.figure(
        "Two groups of dealers",
        "The sentence before the paper's equation 37 has its sense reversed.",
        Plot("No house, one or two", across, exposure),
        dealers,
        Series("No house", "=CR_TWO_CCP_EXPOSURE({x},classes,1,across_groups)", AMOUNT_2),
        Series("One house", None, AMOUNT_2),
        Series("Two houses", None, AMOUNT_2),
    )


def _exposure(template: Template) -> None:
    page = template.page(
        "CVA",
        "What does this counterparty's credit risk cost?",
        "Invented trades whose values wander like Brownian motions. "
        "Recovery and rate are those of the Question sheet.",
        (24, *_WIDTHS[:3]),
    )
    page.inputs(
        inputs.amount("threshold", "Collateral threshold", 25),
        Input("trade_correlation", "Correlation of the trades", 0.3, "per cent", PERCENT_0, CORRELATION),
        inputs.yearly("hazard", "Counterparty's hazard", 0.02, SHARE),
    )
    page.heading("The trades in one year")
    page.table(
        Series("Trade", ["Swap", "Forward", "Option"]),
        Series("Mean", [6, -3, 2], AMOUNT_2, "trade_means", ANY),
        Series("Standard deviation", [12, 6, 9], AMOUNT_2, "trade_sds", NOT_NEGATIVE),
        Series(
            "Share of exposure",
            "=CR_EE_CONTRIBUTIONS(trade_means,trade_sds,trade_correlation,threshold)",
            AMOUNT_2,
        ),
    )
    variance = "(trade_correlation*SUM(trade_sds)^2+(1-trade_correlation)*SUMSQ(trade_sds))"
    page.figure(
        "Exposure over time",
        "",
        Plot("Expected exposure", Axis("Years", WHOLE, low=0, high=5), Axis("Exposure", WHOLE, low=0)),
        Series("Years", [i / 2 for i in range(11)], DECIMAL_1, "dates"),
        Series(
            "No collateral",
            f"=CR_EXPECTED_EXPOSURE(SUM(trade_means),({variance}*{{x}})^0.5)",
            AMOUNT_2,
            "open_exposure",
        ),
        Series(
            "With the threshold",
            f"=CR_EXPECTED_EXPOSURE(SUM(trade_means),({variance}*{{x}})^0.5,threshold)",
            AMOUNT_2,
            "capped_exposure",
        ),
        beside=page,
    )
    cva = "=CR_CVA(dates,{},CR_CURVE_SURVIVAL(dates,1,hazard),recovery,interest)"
    page.answers(
        Answer("CVA, no collateral", cva.format("open_exposure"), "currency", AMOUNT_2),
        Answer("CVA, with the threshold", cva.format("capped_exposure"), "currency", AMOUNT_2),
    )


def _arnsdorf(template: Template) -> None:
    page = template.page(
        "Arnsdorf",
        "What does membership of the house cost?",
        "Each member's expected share of losses beyond a defaulter's margin and fund, over one year. "
        "The members are invented.",
        (26, *_WIDTHS[:4]),
    )
    page.inputs(
        inputs.share("breach", "Chance of a margin breach", 0.14),
        Input("tail_index", "Pareto index of losses", 3.3, "number", DECIMAL_1, Span(1, 100)),
        Input("wrong_way", "Stressed over today's margin", 1.7, "multiple", DECIMAL_1, NOT_NEGATIVE),
    )
    page.heading("The members")
    page.table(
        Series("Member", _MEMBERS[:4]),
        Series("Margin", [100, 60, 40, 20], AMOUNT_2, "margins", NOT_NEGATIVE, plotted=False),
        Series("Fund", [10, 6, 5, 2], AMOUNT_2, "contributions", NOT_NEGATIVE, plotted=False),
        Series("Hazard a year", [0.01, 0.02, 0.02, 0.05], PERCENT, "hazards", SHARE, plotted=False),
        Series(
            "Cost",
            "=CR_CCP_CHARGE(margins,contributions,hazards,1,interest,breach,tail_index,wrong_way)",
            DECIMAL_4,
        ),
        plot=Plot("Cost of membership", Axis("Member", GENERAL), _LOSS, bars=True),
        beside=page,
    )
