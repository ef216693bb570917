"""Pykhtin's approximation against the truth."""

from xlcredit.templates.approximations.paper import (
    BOOKS_26,
    BUCKET_5,
    FIGURE_24,
    FIGURE_27,
    SPLITS,
    ten_buckets,
    two_buckets,
)
from xlcredit.templates.approximations.shared import VAR_AXIS, WIDTHS
from xlcredit.templates.kit.charts import Axis, Plot
from xlcredit.templates.kit.pages import Series, Template
from xlcredit.templates.kit.style import (
    DECIMAL_1,
    PERCENT,
    PERCENT_3,
)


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
                "Approximate and simulated VaR",
                Axis("Loans in the two sectors", "General"),
                VAR_AXIS,
                bars=True,
            ),
            Series("Book", list(SPLITS)),
            Series("Pykhtin", [f"=CR_MULTIFACTOR_VAR({book})" for book in books], PERCENT),
            Series("Simulated", [f"=INDEX(CR_SIMULATED_VAR({book},,20000),1,1)" for book in books], PERCENT),
            Series(
                "Standard error",
                [f"=INDEX(CR_SIMULATED_VAR({book},,20000),1,2)" for book in books],
                PERCENT_3,
                plotted=False,
            ),
            Series(
                "Name adjustment",
                [f"=INDEX(CR_MULTIFACTOR_PARTS({book}),1,3)" for book in books],
                PERCENT,
                plotted=False,
            ),
        )
    ten = (
        Series(name.capitalize()[:-1] + name[-1], ten_buckets("{row}", count), PERCENT)
        for name, count in BOOKS_26.items()
    )
    plot = Plot("VaR of ten sectors", Axis("Correlation between the sectors", DECIMAL_1), VAR_AXIS)
    page.figure("Figure 27", BUCKET_5, plot, Series("Sector correlation", sorted(FIGURE_27), DECIMAL_1), *ten)
