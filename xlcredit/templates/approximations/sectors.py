"""Pykhtin's approximation against the truth."""

from xlcredit.cells.arguments import Span
from xlcredit.functions.common import NOT_NEGATIVE
from xlcredit.pages.charts import Axis, Plot
from xlcredit.pages.items import Series
from xlcredit.pages.style import (
    AMOUNT,
    DECIMAL_1,
    GENERAL,
    PERCENT,
    PERCENT_1,
)
from xlcredit.pages.template import Template
from xlcredit.templates.approximations.paper import (
    BOOKS_26,
    BUCKET_5,
    FIGURE_24,
    FIGURE_27,
    SPLITS,
    ten_buckets,
    two_buckets,
    two_fine_buckets,
)
from xlcredit.templates.approximations.shared import VAR_AXIS, WIDTHS


def add_sectors(template: Template) -> None:
    page = template.page(
        "Sectors",
        "How good is Pykhtin's approximation for sectors?",
        "LGD is 40%, and confidence 99.9%.",
        (20, *WIDTHS[:6]),
    )
    correlations = Series("Sector correlation", [0, 0.2, 0.4, 0.6, 0.8, 1], DECIMAL_1)
    across = Axis("Correlation between the sectors", DECIMAL_1, low=0, high=1)
    for title, terms, weights in (
        ("Figure 22: two like sectors, infinitely fine", "0.01,0.4,0.25", (0.2, 0.3, 0.5)),
        ("Figure 23: two unlike sectors, infinitely fine", "{0.001;0.05},0.4,{0.25;0.04}", (0.2, 0.5, 0.7)),
    ):
        series = []
        for weight in weights:
            book = f"{{{weight};{1 - weight:g}}},{terms}"
            series.append(
                Series(
                    f"Pykhtin, weight {weight}",
                    f"=CR_MULTIFACTOR_VAR({book},{{1;2}},{{row}},0.999,0,1E+15)",
                    PERCENT,
                )
            )
            series.append(Series(f"Exact, weight {weight}", f"=CR_TWO_FACTOR_VAR({book},{{row}})", PERCENT))
        page.figure(title, "", Plot("Approximate and exact VaR", across, VAR_AXIS), correlations, *series)
    for weight in FIGURE_24:
        books = [two_buckets(weight, count) for count in SPLITS.values()]
        page.figure(
            f"Figure 24: finite sectors, weight {weight}",
            "",
            Plot(
                "Approximate and true VaR",
                Axis("Loans in the two sectors", "General"),
                VAR_AXIS,
                bars=True,
            ),
            Series("Book", list(SPLITS)),
            Series("Pykhtin", [f"=CR_MULTIFACTOR_VAR({book})" for book in books], PERCENT),
            Series(
                "True",
                [
                    f"=CR_TWO_FACTOR_VAR({two_fine_buckets(weight)})",
                    *(f"=CR_SECTOR_VAR({book})" for book in books[1:]),
                ],
                PERCENT,
            ),
            Series(
                "Name adjustment",
                [f"=INDEX(CR_MULTIFACTOR_PARTS({book}),1,3)" for book in books],
                PERCENT,
                plotted=False,
            ),
        )
    like = "SEQUENCE({0},1,1,0),0.01,0.4,0.25,SEQUENCE({0}),{{row}},0.999,0,1E+12"
    page.figure(
        "Figure 25: like sectors, infinitely fine",
        "",
        Plot("Error of Pykhtin's VaR", across, Axis("Over true VaR, less 1", PERCENT_1)),
        Series("Sector correlation", [0.1, 0.3, 0.5, 0.7], DECIMAL_1),
        *(
            Series(
                f"{factors} factors",
                "=CR_MULTIFACTOR_VAR({0})/CR_SECTOR_VAR({0})-1".format(like.format(factors - 1)),
                PERCENT,
            )
            for factors in (5, 10, 20, 50)
        ),
    )
    ten = (
        Series(name.capitalize()[:-1] + name[-1], ten_buckets("{row}", count), PERCENT)
        for name, count in BOOKS_26.items()
    )
    plot = Plot("VaR of ten sectors", Axis("Correlation between the sectors", DECIMAL_1), VAR_AXIS)
    page.figure("Figure 27", BUCKET_5, plot, Series("Sector correlation", sorted(FIGURE_27), DECIMAL_1), *ten)


def add_shares(template: Template) -> None:
    note = (
        "Five loans with PD 2%, LGD 45% and correlation 20%, at 99.9%. The adjustment can give a large loan "
        "more than it can lose. The true shares cannot."
    )
    page = template.page("Shares", "Can I trust an approximate share of the risk?", note, (24, *WIDTHS[:5]))
    book = "share_ead,0.02,0.45,0.2"
    sectors = f"{book},share_sector,0.5"
    page.figure(
        "Each loan's share",
        "",
        Plot("Approximate and true shares", Axis("Loan", GENERAL), Axis("Loss", AMOUNT), bars=True),
        Series("Loan", list("ABCDE")),
        Series("Exposure", [500, 200, 150, 100, 50], AMOUNT, "share_ead", NOT_NEGATIVE, plotted=False),
        Series("Sector", [1, 2, 1, 2, 2], AMOUNT, "share_sector", Span(1, 5, whole=True), plotted=False),
        Series("Of the adjusted VaR", f"=CR_CONTRIBUTIONS({book})", DECIMAL_1),
        Series("Of the true ES", f"=CR_ES_CONTRIBUTIONS({book})", DECIMAL_1),
        Series("Of the true ES with sectors", f"=CR_SECTOR_CONTRIBUTIONS({sectors})", DECIMAL_1),
    )
    page.heading("The book with sectors correlated at 50%, by two methods")
    page.table(
        Series("Method", ["True", "Simulated"]),
        Series(
            "VaR",
            [f"=CR_SECTOR_VAR({sectors})", f"=INDEX(CR_SIMULATED_VAR({sectors},,,,,20000),1,1)"],
            DECIMAL_1,
        ),
        Series(
            "ES",
            [f"=CR_SECTOR_ES({sectors})", f"=INDEX(CR_SIMULATED_VAR({sectors},,,,,20000),1,3)"],
            DECIMAL_1,
        ),
    )
