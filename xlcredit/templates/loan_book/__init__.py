"""loan-book.xlsx: how much capital do pasted loans need, and who uses it?"""

from xlcredit.book.rating_scale import EXAMPLE
from xlcredit.fields import FIELDS
from xlcredit.fields.settings import DEFAULTS_OF_THE_FORMULA, SETTINGS, in_a_cell
from xlcredit.pages.charts import Axis, Plot
from xlcredit.pages.checks import Check, add_paper_sheet
from xlcredit.pages.items import Answer, Input, Series
from xlcredit.pages.lists import add_list
from xlcredit.pages.style import AMOUNT, AMOUNT_2, AMOUNT_SHORT, GENERAL, PERCENT_1, PERCENT_3, WHOLE
from xlcredit.pages.template import Page, Template
from xlcredit.templates.fitted_inputs import add_history
from xlcredit.templates.loan_book import by_formula, lists
from xlcredit.templates.loan_book.invented import invented_loans

PAPER = "Ando (2005)"
CHECKS = (
    Check(
        "Section 5: capital at PD 1%, LGD 40%, correlation 20%", "5.82%", "=CR_VASICEK_VAR(1,0.01,0.4,0.2)"
    ),
)
BOOK = "Loans[[#Headers],[#Data]],settings,Ratings[[#Headers],[#Data]]"  # without any Total Row
_SETTINGS = {
    "confidence": "over a year",
    "correlation": "empty: Basel's",
    "lgd_sd": "a deviation",
    "join_names": "",
    "use_collateral": "",
}
_MOST = 10  # rows of a breakdown
_ABOUT_LOANS = (
    "Paste your loans below the headers. The table grows by itself; delete the rows that are left over.\n\n"
    "Each loan needs an EAD, an LGD, and a PD or a rating from the sheet Ratings. All amounts are in one "
    "currency and unit, and Maturity is in years. Every other column may stay empty.\n\n"
    "For the whole document, click Report on this sheet on the xlcredit tab."
)


def build() -> Template:
    template = Template("The capital of a loan book")
    _add_capital(template)
    optional = [name for name, field in FIELDS.items() if field.sheet]
    add_list(template, "Loans", lists.loan_columns(invented_loans(), optional), _ABOUT_LOANS, is_input=True)
    add_list(template, "Ratings", lists.rating_columns(EXAMPLE), lists.about_ratings(EXAMPLE), is_input=True)
    _add_sectors(template)
    _add_loans(template)
    _add_figures(template)
    by_formula.add_by_formula(template)
    add_history(template)
    add_paper_sheet(template, PAPER, CHECKS)
    return template


def _add_capital(template: Template) -> None:
    note = (
        "The loans are invented: paste yours on the sheet Loans. For the whole document, with provisions, "
        "limits and stresses, click Report on this sheet on the xlcredit tab."
    )
    page = template.page("Capital", "How much capital, and who uses it?", note, (38, 14, 15, 14, 14))
    top = page.row + 1
    page.inputs(*(_input(name, unit) for name, unit in _SETTINGS.items()))
    page.define("settings", top, 1, page.row - 1, 2)

    def figure(label: str, shown_as: str, name: str) -> Answer:
        formula = f'=IF(ISERROR(figures_top),figures_top,VLOOKUP("{label}",figures,2,FALSE))'
        return Answer(shown_as, formula, "as on Loans", AMOUNT, name)

    page.answers(
        figure("Exposure", "Exposure", "exposure"),
        figure("Expected loss", "Expected loss in a year", "expected_loss"),
        figure("True VaR", "Value at risk (VaR)", "true_var"),
        figure("True ES", "Expected shortfall", "true_es"),
        figure("Capital", "Capital: VaR less expected loss", "capital"),
        figure("RWA", "Risk-weighted assets", "weighted_assets"),
    )
    page.verdict(
        '"The book needs capital of "&FIXED(capital,0)&", or "&FIXED(100*capital/exposure,1)&"% of its '
        'exposure. "&INDEX(by_borrower,1,1)&" uses the most."',
        "figures_top",
    )
    page.heading("The borrowers that use the most")
    _breakdown(page, "Borrower", "by_borrower")


def _input(name: str, unit: str) -> Input:
    setting, usual = SETTINGS[name], in_a_cell(getattr(DEFAULTS_OF_THE_FORMULA, name))
    return Input(name, setting.title, usual, unit, setting.number_format, setting.allowed)


def _breakdown(page: Page, header: str, name: str) -> None:
    """With its chart, which leaves out the last row: that of all others."""
    formula = f'=CHOOSECOLS(DROP(CR_LOAN_BOOK("by",{BOOK},"{header}",{_MOST}),1),1,3,5,6,7)'
    figures = {"Exposure": AMOUNT, "Expected loss": AMOUNT, "Capital": AMOUNT, "Share of capital": PERCENT_1}
    columns = [Series(header, None), *(Series(title, None, shown_as) for title, shown_as in figures.items())]
    page.spill(name, formula, _MOST + 1, *columns)
    labels, capital = ([page.name, page.row, column, page.row + _MOST - 1, column] for column in (1, 4))
    plot = Plot(f"Capital by {header.lower()}", Axis("", GENERAL), Axis("Capital", AMOUNT_SHORT), bars=True)
    page.chart(plot, labels, [("Capital", capital)])


def _add_sectors(template: Template) -> None:
    note = 'For another breakdown, change "Sector" in the formula to the header of any column of labels.'
    _breakdown(
        template.page("By sector", "Which sectors use it?", note, (38, 14, 15, 14, 14)), "Sector", "by_sector"
    )


def _add_loans(template: Template) -> None:
    note = "Each loan's capital is its part in the worst outcomes, less its expected loss."
    page = template.page("By loan", "What does each loan use?", note, (34, 8, *(14,) * 6))
    figures = {"Exposure": AMOUNT_2, "PD": PERCENT_3, "LGD": PERCENT_1}
    figures |= dict.fromkeys(("Expected loss", "Capital", "RWA"), AMOUNT_2)
    columns = [
        Series(title, None, shown_as)
        for title, shown_as in {"Borrower": GENERAL, "Row": WHOLE, **figures}.items()
    ]
    formula = f'=CHOOSECOLS(DROP(CR_LOAN_BOOK("loans",{BOOK}),1),2,1,3,4,5,6,7,8)'
    page.spill("by_loan", formula, len(invented_loans()["ead"]), *columns)


def _add_figures(template: Template) -> None:
    note = "One formula gives them all. The sheet Capital looks up its answers here."
    page = template.page("Figures", "All the figures of the book", note, (30, 18))
    page.row += 1
    page.formula(page.row, 1, f'=CR_LOAN_BOOK("figures",{BOOK})', "header_left", GENERAL)
    page.put(page.row, 2, None, "header")
    page.sheet.set_column(2, 2, page.widths[1], template.look("plain", AMOUNT_2))
    template.book.define_name("figures", f"={page.whole_spill(page.row, 1)}")
    page.define("figures_top", page.row, 1, page.row, 1)
    page.row += 26
