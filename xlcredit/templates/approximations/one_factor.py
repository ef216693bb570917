"""The granularity adjustment against the truth: by size, concentration and LGD."""

from itertools import product

from xlcredit.cells.arguments import Span
from xlcredit.pages.charts import Axis, Plot
from xlcredit.pages.items import Answer, Input, Series
from xlcredit.pages.style import (
    AMOUNT,
    DECIMAL_1,
    DECIMAL_2,
    GENERAL,
    PERCENT,
    PERCENT_0,
    PERCENT_1,
    PERCENT_3,
    WHOLE,
)
from xlcredit.pages.template import Page, Template
from xlcredit.templates import ando_books, inputs
from xlcredit.templates.approximations.shared import VAR_AXIS, WIDTHS

_SIZES = (10, 20, 50, 100, 200, 500, 1000, 10000)
_BORROWERS = Axis("Borrowers", AMOUNT, log=True, low=10)
GAP_AXIS = Axis("Adjusted VaR over true VaR, less 1", PERCENT_0)


def _adjusted(book: str) -> str:
    return f"(CR_VASICEK_VAR({book})+CR_GRANULARITY({book}))"


def gap(book: str) -> str:
    return f"={_adjusted(book)}/CR_PORTFOLIO_VAR({book})-1"


def _uniform(pd: float = 0.01, rho: float = 0.2, lgd_corr: object = 0, count: object = "{row}") -> str:
    return f"1,{pd},0.4,{rho},0.999,0.25,{lgd_corr},{count}"


def _own(count: str) -> str:
    return f"1,loan_pd,loan_lgd,correlation,confidence,lgd_sd,lgd_correlation,{count}"


def add_question(template: Template) -> Page:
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


def add_sizes(template: Template, question: Page) -> None:
    note = (
        "Unless a heading says otherwise: PD 1%, correlation 20%, LGD 40% with a standard deviation of "
        "25%, confidence 99.9%."
    )
    page = template.page("Size", "How many borrowers does the approximation need?", note, WIDTHS[:4])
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
        Plot("VaR by number of borrowers", _BORROWERS, VAR_AXIS),
        borrowers,
        *three_ways(_own("{row}")),
        beside=question,
    )
    page.figure(
        "Figure 1",
        "",
        Plot("Approximate and true VaR", _BORROWERS, VAR_AXIS),
        borrowers,
        *three_ways(_uniform()),
    )
    by_pd = (Series(f"PD {pd:.1%}", gap(_uniform(pd=pd)), PERCENT) for pd in (0.005, 0.01, 0.05))
    page.figure(
        "Figure 2, by PD", "", Plot("Error of the adjusted VaR", _BORROWERS, GAP_AXIS), borrowers, *by_pd
    )
    by_rho = (Series(f"Correlation {rho:.0%}", gap(_uniform(rho=rho)), PERCENT) for rho in (0.15, 0.2, 0.25))
    page.figure(
        "Figure 2, by correlation",
        "",
        Plot("Error of the adjusted VaR", _BORROWERS, GAP_AXIS),
        borrowers,
        *by_rho,
    )


def _add_books(template: Template) -> None:
    """A summary that prints, and to its right the groups of each book, which do not."""
    note = (
        "Figure 3. The exponential books take even quantiles, since the paper's draws are not printed. "
        "Each book's groups of equal borrowers stand to the right."
    )
    page = template.page("Books", "What are the paper's test books?", note, (30, *WIDTHS[:5]))
    shapes = range(1, len(ando_books.SHAPES) + 1)
    page.heading("The effective number of borrowers")
    page.table(
        Series("Shape", ando_books.SHAPES),
        *(
            Series(
                f"{n} borrowers",
                [f"=CR_EFFECTIVE_NUMBER(book_{shape}_{n}_share,book_{shape}_{n}_count)" for shape in shapes],
                DECIMAL_1,
            )
            for n in ando_books.SIZES
        ),
    )
    column = first_column = page.chart_column + 10
    for shape, size in product(shapes, ando_books.SIZES):
        share, count = ando_books.exposure_groups(shape, size)
        page.put(2, column, f"{ando_books.SHAPES[shape - 1]}, {size}", "heading")
        for name, values, number_format in (("share", share.round(12), PERCENT_3), ("count", count, AMOUNT)):
            page.put(3, column, name.capitalize(), "header")
            for row, value in enumerate(values.tolist(), 4):
                page.put(row, column, value, "value", number_format)
            page.define(f"book_{shape}_{size}_{name}", 4, column, 3 + len(values), column)
            column += 1
    page.sheet.set_column(first_column, column, 13)


def add_concentration(template: Template) -> None:
    note = (
        "The paper compares with simulation, whose own error is 1% to 3%. "
        "Here the comparison is with the true figure."
    )
    page = template.page(
        "Concentration", "Where does the granularity adjustment fail?", note, (16, 22, *WIDTHS[:4])
    )
    _add_books(template)
    shapes = [f"{title} ({figure})" for figure, title in enumerate(ando_books.SHAPES, 4)]
    page.inputs(Input("shape", "Shape (figure)", shapes[0], "choose", GENERAL, shapes))
    listed = ";".join(f'"{shape}"' for shape in shapes)
    page.answers(Answer("Its number", f"=MATCH(shape,{{{listed}}},0)", "", WHOLE, "shape_number"), heading="")

    def chosen(size: int, column: str) -> str:
        books = (f"book_{shape}_{size}_{column}" for shape in range(1, len(shapes) + 1))
        return f"CHOOSE(shape_number,{','.join(books)})"

    def error_of(size: int, pd: float) -> str:
        figure = gap(f"ead,{pd},0.4,0.2,0.999,0.25,0,equals")[1:]
        return f"=LET(ead,{chosen(size, 'share')},equals,{chosen(size, 'count')},{figure})"

    page.figure(
        "Figures 4 to 9",
        "",
        Plot("Error of the adjusted VaR", _BORROWERS, GAP_AXIS),
        Series("Borrowers", ando_books.SIZES, AMOUNT),
        *(
            Series(f"PD {pd:.1%}", [error_of(n, pd) for n in ando_books.SIZES], PERCENT_1)
            for pd in ando_books.PDS
        ),
    )
    # A sample quantile errs as if the tail's probability were off by its standard error, a tenth of itself.
    var = "CR_PORTFOLIO_VAR(book_1_{{0}}_share,{{1}},0.4,0.2,{},0.25,0,book_1_{{0}}_count)"
    error = f"=SQRT(2/PI())*({var.format(0.999095)}/{var.format(0.999)}-1)"
    page.figure(
        "Figure 19: plain simulation of the uniform book",
        "The paper averages five runs of 100,000 paths. This is the mean error that such runs have, from the "
        "slope of the true distribution.",
        Plot(
            "Mean error of a simulated VaR",
            _BORROWERS,
            Axis("Absolute error over true VaR", PERCENT_1, low=0),
        ),
        Series("Borrowers", ando_books.SIZES, AMOUNT),
        *(
            Series(f"PD {pd:.1%}", [error.format(n, pd) for n in ando_books.SIZES], PERCENT_1)
            for pd in ando_books.PDS[::2]
        ),
    )


def add_correlated_lgd(template: Template) -> None:
    page = template.page(
        "LGD",
        "What if LGD rises when defaults do?",
        "The book is that of the Size sheet. r is the share of LGD's variance that the economy explains.",
        WIDTHS[:5],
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
        Plot("VaR with independent and correlated LGD", _BORROWERS, VAR_AXIS),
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
            VAR_AXIS,
        ),
        Series("Correlation", [-0.447, -0.4, -0.3, -0.2, -0.1, 0], DECIMAL_2),
        Series("Correlated LGD", f"={_adjusted(_uniform(lgd_corr=r, count=100))}", PERCENT),
        Series("Independent LGD", [f"={_adjusted(_uniform(count=100))}"] * 6, PERCENT),
        Series("Mean LGD of defaulters", f"=CR_EXPECTED_LGD(0.01,0.2,0.4,0.25,{r})", PERCENT, plotted=False),
    )
