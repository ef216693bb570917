"""The paper's market, and Duffie and Zhu's."""

from xlcredit.cells.arguments import Span
from xlcredit.functions.common import NOT_NEGATIVE
from xlcredit.pages.charts import Axis, Plot
from xlcredit.pages.items import Input, Series, constant
from xlcredit.pages.style import (
    AMOUNT_2,
    DECIMAL_1,
    DECIMAL_2,
    DECIMAL_4,
    PERCENT_0,
    WHOLE,
)
from xlcredit.pages.template import Template
from xlcredit.templates.central_clearing.paper import LADDER_ROWS
from xlcredit.templates.central_clearing.shared import LOSS_AXIS, WIDTHS


def add_figures(template: Template) -> None:
    note = (
        "Ten members, each long one unit against every later one. "
        "PD 5%, rate 5%, recovery 40%, one year, correlation 0.2."
    )
    page = template.page("Figures", "When does clearing help in the paper's market?", note, WIDTHS)
    matrix = template.page(
        "Ladder",
        "What are the paper's positions?",
        "Each member (row) against each other (column).",
        (10, *[6] * 10),
    )
    matrix.define("ladder", matrix.row + 1, 2, matrix.row + 10, 11)
    matrix.table(
        Series("Member", range(1, 11), WHOLE),
        *(Series(str(i + 1), [row[i] for row in LADDER_ROWS], WHOLE) for i in range(10)),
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
        Plot("Bilateral against cleared", across, LOSS_AXIS),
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
            Plot("Separate and netting houses", across, LOSS_AXIS),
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


def add_duffie_zhu(template: Template) -> None:
    page = template.page(
        "Duffie-Zhu",
        "How many dealers does it take for clearing one class to help?",
        "Equal dealers, with independent exposures of standard deviation 1 in each class.",
        (24, *WIDTHS[:3]),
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
