"""portfolio-approximations.xlsx: Ando's approximations against the truth."""

from itertools import product

from xlcredit.cells.arguments import Span
from xlcredit.templates import ando_books, inputs
from xlcredit.templates.kit.charts import Axis, Plot
from xlcredit.templates.kit.checks import Check, add_paper_sheet
from xlcredit.templates.kit.pages import Answer, Input, Page, Series, Template, constant
from xlcredit.templates.kit.style import (
    AMOUNT,
    DECIMAL_1,
    DECIMAL_2,
    PERCENT,
    PERCENT_0,
    PERCENT_1,
    PERCENT_3,
)

PAPER = "Ando (2005)"
_SIZES = (10, 20, 50, 100, 200, 500, 1000, 10000)
_BORROWERS = Axis("Borrowers", AMOUNT, log=True, low=10)
_VAR = Axis("VaR as a share of exposure", PERCENT_0, low=0)
_GAP = Axis("Adjusted VaR over true VaR, less 1", PERCENT_0)
_WIDTHS = (13,) * 6

_SPLITS = {"infinitely fine": "1E+15"} | {
    f"{a} and {b} loans": f"{{{a};{b}}}"
    for a, b in ((100, 400), (250, 250), (400, 100), (20, 80), (50, 50), (80, 20))
}
_FIGURE_24 = {0.7: "2.33 2.69 2.59 2.79 4.14 3.63", 0.3: "4.25 4.66 4.88 5.81 6.28 7.39 12.03"}
_BOOKS_26 = {
    "infinitely fine": "1E+15",
    "book A": constant([50, 100] * 5),
    "book B": constant([10, 20] * 5),
    "book C": constant([10, 20, 50, 50, 100, 100, 200, 200, 500, 1000]),
}
_FIGURE_27 = {
    0.5: "2.15 2.33 3.06 2.32",
    0.4: "1.91 2.11 2.91 2.09",
    0.3: "1.68 1.90 2.80 1.87",
    0.2: "1.45 1.71 2.75 1.66",
    0.1: "1.23 1.55 2.82 1.46",
}


def _two_buckets(weight: float, count: str) -> str:
    return f"{{{weight:g};{1 - weight:g}}},{{0.001;0.05}},0.4,{{0.25;0.04}},{{1;2}},0.5,0.999,0.25,{count}"


def _ten_buckets(correlation: object, count: str) -> str:
    pd = constant([0.001, 0.002, 0.002, 0.005, 0.005, 0.01, 0.01, 0.02, 0.02, 0.05])
    rho = constant([0.36, 0.36, 0.25, 0.25, 0.16, 0.16, 0.09, 0.09, 0.04, 0.04])
    lgd = constant([0.5, 0.3] * 5)
    lgd_sd = constant([0.2, 0.1] * 5)
    return (
        f"=CR_MULTIFACTOR_VAR(0.1,{pd},{lgd},{rho},{constant(range(1, 11))},{correlation},0.999,{lgd_sd},"
        f"{count})"
    )


_SHIFTED = (
    "The figure's rows are shifted: its first value is the infinitely fine book, and the last for weight "
    "0.7 (4.60%) is lost."
)
_BUCKET_5 = "Figure 26 prints a PD of 1.0% for bucket 5. The results need 0.5%."
CHECKS = (
    *(
        Check(
            f"Figure 24: weight {weight}, {split}",
            f"{printed}%",
            f"=CR_MULTIFACTOR_VAR({_two_buckets(weight, count)})",
            remark=_SHIFTED if printed == "2.33" else "",
        )
        for weight, row in _FIGURE_24.items()
        for (split, count), printed in zip(_SPLITS.items(), row.split(), strict=False)
    ),
    *(
        Check(
            f"Figure 27: sector correlation {corr}, {book}",
            f"{printed}%",
            _ten_buckets(corr, count),
            remark=_BUCKET_5 if printed == "2.15" else "",
        )
        for corr, row in _FIGURE_27.items()
        for (book, count), printed in zip(_BOOKS_26.items(), row.split(), strict=True)
    ),
)


def _adjusted(book: str) -> str:
    return f"(CR_VASICEK_VAR({book})+CR_GRANULARITY({book}))"


def _gap(book: str) -> str:
    return f"={_adjusted(book)}/CR_PORTFOLIO_VAR({book})-1"


def _uniform(pd: float = 0.01, rho: float = 0.2, lgd_corr: object = 0, count: object = "{row}") -> str:
    return f"1,{pd},0.4,{rho},0.999,0.25,{lgd_corr},{count}"


def build() -> Template:
    template = Template("Portfolio approximations")
    question = _question(template)
    _sizes(template, question)
    _concentration(template)
    _correlated_lgd(template)
    _sectors(template)
    add_paper_sheet(template, PAPER, CHECKS)
    return template


def _own(count: str) -> str:
    return f"1,loan_pd,loan_lgd,correlation,confidence,lgd_sd,lgd_correlation,{count}"


def _question(template: Template) -> Page:
    note = (
        "A book of equal loans. The quick formulas assume that there are very many; the true figure does not."
    )
    page = template.page("Question", "Is my book large enough for the quick VaR formula?", note)
    page.inputs(
        Input("borrowers", "Equal borrowers", 100, "number", AMOUNT, Span(1, 1e9, whole=True)),
        inputs.share("loan_pd", "PD", 0.01),
        inputs.share("loan_lgd", "Mean LGD", 0.4, "of exposure"),
        inputs.share("lgd_sd", "Standard deviation of LGD", 0.25, "of exposure"),
        inputs.share("lgd_correlation", "Share of LGD's variance from the economy", 0),
        inputs.share("correlation", "Asset correlation", 0.2),
        inputs.CONFIDENCE,
    )
    book = _own("borrowers")
    unit = "of exposure"
    page.answers(
        Answer("VaR if infinitely fine", f"=CR_VASICEK_VAR({book})", unit, PERCENT),
        Answer("VaR with the granularity adjustment", f"={_adjusted(book)}", unit, PERCENT),
        Answer("True VaR", f"=CR_PORTFOLIO_VAR({book})", unit, PERCENT, "true_var"),
        Answer("Expected shortfall if infinitely fine", f"=CR_VASICEK_ES({book})", unit, PERCENT),
        Answer("True expected shortfall", f"=CR_PORTFOLIO_ES({book})", unit, PERCENT),
        Answer(
            "PD in the stress state",
            "=CR_CONDITIONAL_PD(loan_pd,correlation,confidence)",
            "per cent",
            PERCENT,
        ),
        Answer(
            "Correlation of two defaults",
            "=CR_DEFAULT_CORR(loan_pd,loan_pd,correlation)",
            "per cent",
            PERCENT,
        ),
    )
    page.verdict(f"INDEX(CR_PORTFOLIO_SUMMARY({book}),11,2)", "true_var")
    return page


def _sizes(template: Template, question: Page) -> None:
    note = (
        "Unless a heading says otherwise: PD 1%, correlation 20%, LGD 40% with a standard deviation of "
        "25%, confidence 99.9%."
    )
    page = template.page("Size", "How many borrowers does the approximation need?", note, _WIDTHS[:4])
    borrowers = Series("Borrowers", _SIZES, AMOUNT)

    def three_ways(book: str) -> list[Series]:
        formulas = {
            "Infinitely fine": f"CR_VASICEK_VAR({book})",
            "Adjusted": _adjusted(book),
            "True": f"CR_PORTFOLIO_VAR({book})",
        }
        return [Series(name, f"={formula}", PERCENT) for name, formula in formulas.items()]

    page.figure(
        "Your book, by size",
        "",
        Plot("VaR by number of borrowers", _BORROWERS, _VAR),
        borrowers,
        *three_ways(_own("{row}")),
        beside=question,
    )
    page.figure(
        "Figure 1", "", Plot("Approximate and true VaR", _BORROWERS, _VAR), borrowers, *three_ways(_uniform())
    )
    by_pd = (Series(f"PD {pd:.1%}", _gap(_uniform(pd=pd)), PERCENT) for pd in (0.005, 0.01, 0.05))
    page.figure("Figure 2, by PD", "", Plot("Error of the adjusted VaR", _BORROWERS, _GAP), borrowers, *by_pd)
    by_rho = (Series(f"Correlation {rho:.0%}", _gap(_uniform(rho=rho)), PERCENT) for rho in (0.15, 0.2, 0.25))
    page.figure(
        "Figure 2, by correlation",
        "",
        Plot("Error of the adjusted VaR", _BORROWERS, _GAP),
        borrowers,
        *by_rho,
    )


def _concentration(template: Template) -> None:
    note = (
        "The paper compares with simulation, whose own error is 1% to 3%. "
        "Here the comparison is with the true figure."
    )
    page = template.page("Concentration", "Where does the granularity adjustment fail?", note, _WIDTHS)
    books = template.page(
        "Books",
        "What are the paper's test books?",
        "Figure 3. The exponential books take even quantiles, since the paper's draws are not printed.",
        (13, 13, 13),
    )
    for shape, title in enumerate(ando_books.SHAPES, 1):
        for size in ando_books.SIZES:
            share, count = ando_books.exposure_groups(shape, size)
            name = f"book_{shape}_{size}"
            books.heading(f"{title}, {size} borrowers")
            books.table(
                Series("Share", list(share.round(12)), PERCENT_3, f"{name}_share"),
                Series("Borrowers", list(count), AMOUNT, f"{name}_count"),
                Series("Effective number", [f"=CR_EFFECTIVE_NUMBER({name}_share,{name}_count)"], DECIMAL_1),
            )
        by_pd = (
            Series(
                f"PD {pd:.1%}",
                [
                    _gap(f"book_{shape}_{n}_share,{pd},0.4,0.2,0.999,0.25,0,book_{shape}_{n}_count")
                    for n in ando_books.SIZES
                ],
                PERCENT_1,
            )
            for pd in ando_books.PDS
        )
        plot = Plot(f"Error of the adjusted VaR: {title.lower()}", _BORROWERS, _GAP)
        page.figure(
            f"Figure {shape + 3}: {title.lower()}",
            "",
            plot,
            Series("Borrowers", ando_books.SIZES, AMOUNT),
            *by_pd,
        )


def _correlated_lgd(template: Template) -> None:
    page = template.page(
        "LGD",
        "What if LGD rises when defaults do?",
        "The book is that of the Size sheet. r is the share of LGD's variance that the economy explains.",
        _WIDTHS[:5],
    )
    series = (
        Series(f"{name}, r = {r}", f"={formula(_uniform(lgd_corr=r))}", PERCENT)
        for r, (name, formula) in product(
            (0, 0.2), {"Adjusted": _adjusted, "True": "CR_PORTFOLIO_VAR({})".format}.items()
        )
    )
    page.figure(
        "Figure 17",
        "",
        Plot("VaR with independent and correlated LGD", _BORROWERS, _VAR),
        Series("Borrowers", _SIZES, AMOUNT),
        *series,
    )
    r = "MIN({row}^2/0.2,1)"
    page.figure(
        "Figure 18: 100 borrowers",
        "",
        Plot(
            "VaR by the link of LGD to assets",
            Axis("Correlation of LGD with the asset return", DECIMAL_2, high=0),
            _VAR,
        ),
        Series("Correlation", [-0.447, -0.4, -0.3, -0.2, -0.1, 0], DECIMAL_2),
        Series("Correlated LGD", f"={_adjusted(_uniform(lgd_corr=r, count=100))}", PERCENT),
        Series("Independent LGD", [f"={_adjusted(_uniform(count=100))}"] * 6, PERCENT),
        Series("Mean LGD of defaulters", f"=CR_EXPECTED_LGD(0.01,0.2,0.4,0.25,{r})", PERCENT, plotted=False),
    )


def _sectors(template: Template) -> None:
    page = template.page(
        "Sectors",
        "How good is Pykhtin's approximation for sectors?",
        "LGD is 40%, and confidence 99.9%.",
        (20, *_WIDTHS[:6]),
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
        page.figure(title, "", Plot("Approximate and exact VaR", across, _VAR), correlations, *series)
    for weight in _FIGURE_24:
        books = [_two_buckets(weight, count) for count in _SPLITS.values()]
        page.figure(
            f"Figure 24: finite sectors, weight {weight}",
            "",
            Plot(
                "Approximate and simulated VaR", Axis("Loans in the two sectors", "General"), _VAR, bars=True
            ),
            Series("Book", list(_SPLITS)),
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
        Series(name.capitalize()[:-1] + name[-1], _ten_buckets("{row}", count), PERCENT)
        for name, count in _BOOKS_26.items()
    )
    plot = Plot("VaR of ten sectors", Axis("Correlation between the sectors", DECIMAL_1), _VAR)
    page.figure(
        "Figure 27", _BUCKET_5, plot, Series("Sector correlation", sorted(_FIGURE_27), DECIMAL_1), *ten
    )
