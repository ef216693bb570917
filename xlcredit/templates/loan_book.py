"""loan-book.xlsx: a user's loans, from summary to what-if."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from xlcredit.cells.arguments import Span
from xlcredit.cells.grid import SHEET_ROWS
from xlcredit.functions.common import NOT_NEGATIVE, SHARE
from xlcredit.templates import inputs
from xlcredit.templates.kit.charts import Axis, Plot
from xlcredit.templates.kit.checks import Check, add_paper_sheet
from xlcredit.templates.kit.pages import Answer, Input, Page, Series, Template
from xlcredit.templates.kit.style import (
    AMOUNT,
    AMOUNT_SHORT,
    DECIMAL_1,
    GENERAL,
    PERCENT,
    PERCENT_0,
    PERCENT_1,
    PERCENT_3,
    TEXT,
)
from xlcredit.xlsx.addresses import column_letters

PAPER = "Ando (2005)"
CHECKS = (
    Check(
        "Section 5: capital at PD 1%, LGD 40%, correlation 20%", "5.82%", "=CR_VASICEK_VAR(1,0.01,0.4,0.2)"
    ),
)
COLUMNS = ("Borrower", "Sector", "Rating", "EAD", "PD", "LGD")
MOST_LOANS = SHEET_ROWS - 1
# Made up for the example. A bank has its own master scale.
EXAMPLE_RATINGS = (
    *(("AAA", 0.0001), ("AA+", 0.0002), ("AA", 0.0003), ("AA-", 0.0004), ("A+", 0.0005), ("A", 0.0007)),
    *(("A-", 0.001), ("BBB+", 0.0015), ("BBB", 0.002), ("BBB-", 0.003), ("BB+", 0.005), ("BB", 0.008)),
    *(("BB-", 0.013), ("B+", 0.02), ("B", 0.04), ("B-", 0.07), ("CCC+", 0.12), ("CCC", 0.2)),
    *(("CCC-", 0.3), ("CC", 0.4), ("C", 0.5), ("D", 1.0)),
)
_MOST_LOOKUPS = 20_000  # a larger book that gives every PD goes without a formula per row
_SECTORS_LISTED = 12
_LARGEST_LISTED = 10
_UNIT = "as EAD"


@dataclass(frozen=True)
class LoanFile:
    loans: Sequence[Sequence[Any]]  # rows of COLUMNS
    origin: str
    ratings: Sequence[tuple[str, float]] = EXAMPLE_RATINGS
    confidence: float = 0.999
    join_names: bool = True


def invented_book() -> LoanFile:
    trades = (
        ("Energy", "Power"),
        ("Property", "Estates"),
        ("Manufacturing", "Works"),
        ("Retail", "Stores"),
        ("Transport", "Freight"),
    )
    places = ("Alder", "Birch", "Cedar", "Elm", "Hazel", "Larch", "Maple", "Rowan")
    grades = ("BBB", "BB+", "BB", "BBB-", "BB-", "A-", "B+", "BB", "B")
    loans = []
    for i in range(40):
        (sector, trade) = trades[i % 5]
        exposure = round(24_000 / (i + 1.7) ** 0.9, -1)
        own_pd = 0.011 if i % 13 == 2 else None
        loans.append(
            (
                f"{places[i % 8]} {trade}",
                sector,
                None if own_pd else grades[i % 9],
                exposure,
                own_pd,
                (0.45, 0.35, 0.4)[i % 3],
            )
        )
    return LoanFile(loans, "The loans are invented: paste yours on the Loans sheet.")


def build(file: LoanFile | None = None) -> Template:
    file = file or invented_book()
    looks_up = len(file.loans) <= _MOST_LOOKUPS or any(loan[4] is None for loan in file.loans)
    pd = "Loans[PD used]" if looks_up else "Loans[PD]"
    loans = f"Loans[EAD],{pd},Loans[LGD]"
    obligor = 'IF(join_names="yes",Loans[Borrower]&"","")'
    book = f"{loans},correlation,confidence,lgd_sd,0,1,{obligor}"
    template = Template("Loan book")
    summary = _summary(template, file)
    _loans(template, file, looks_up)
    _ratings(template, file)
    _distribution(template, summary, f"{loans},correlation,lgd_sd,0,1,{obligor}")
    _contributors(template, book)
    _sectors(template, loans, pd, obligor)
    _basel(template, pd)
    _what_if(template, pd)
    page = template.page(
        "Workings", "Where does the summary come from?", "One formula spills all of these figures.", (26, 84)
    )
    page.table(
        Series("Figure", f"=CR_PORTFOLIO_SUMMARY({book})"),
        Series("Value", None, AMOUNT, "figures"),
        height=11,
    )
    page.define("first_figure", 3, 1, 3, 1)
    add_paper_sheet(template, PAPER, CHECKS)
    return template


def _figure(row: int) -> str:
    """The summary is one error cell when the loans are wrong, and must not then read as 0."""
    return f"IF(ISERROR(first_figure),first_figure,INDEX(figures,{row}))"


def _summary(template: Template, file: LoanFile) -> Page:
    page = template.page("Summary", "How much could this loan book lose in a very bad year?", file.origin)
    page.inputs(
        Input(
            "confidence", "Confidence level", file.confidence, "per cent", PERCENT, inputs.CONFIDENCE.allowed
        ),
        inputs.share("correlation", "Asset correlation (empty: Basel's, by PD)", None),
        inputs.share("lgd_sd", "Standard deviation of LGD", 0, "of exposure"),
        inputs.yes_or_no("join_names", "Loans with one name default together", file.join_names),
    )
    page.answers(
        Answer("Exposure", f"={_figure(1)}", _UNIT, AMOUNT, "exposure"),
        Answer("Borrowers", f"={_figure(2)}", "number", AMOUNT),
        Answer("As concentrated as this many equal ones", f"={_figure(3)}", "number", DECIMAL_1),
        Answer("Expected loss", f"={_figure(4)}", _UNIT, AMOUNT, "expected_loss"),
        Answer("VaR if the book were infinitely fine", f"={_figure(5)}", _UNIT, AMOUNT, "fine_var"),
        Answer("VaR with the granularity adjustment", f"={_figure(7)}", _UNIT, AMOUNT),
        Answer("True VaR", f"={_figure(8)}", _UNIT, AMOUNT, "true_var"),
        Answer("True expected shortfall", f"={_figure(9)}", _UNIT, AMOUNT, "true_es"),
        Answer("Capital: true VaR less expected loss", f"={_figure(10)}", _UNIT, AMOUNT, "capital"),
    )
    page.verdict("INDEX(figures,11)", "first_figure")
    return page


def _list_sheet(
    template: Template, name: str, columns: Sequence[tuple[str, float, str, Span | None]], note: str
) -> Any:
    """The header is the first row, so that a full sheet of loans fits. Whole columns carry the input look."""
    sheet = template.book.add_worksheet(name)
    for i, (_, width, number_format, allowed) in enumerate(columns):
        sheet.set_column(
            i, i, width, template.book.add_format({"num_format": number_format, "font_color": "#0000FF"})
        )
        if allowed:
            rule = {
                "validate": "decimal",
                "criteria": "between",
                "minimum": 0,
                "maximum": min(allowed.high, 1e18),
            }
            sheet.data_validation(1, i, SHEET_ROWS - 1, i, rule | {"error_message": f"Allowed: {allowed}."})
    beside = len(columns) + 2
    sheet.set_column(beside, beside, 44)
    sheet.merge_range(1, beside, 9, beside, note, template.look("note"))
    sheet.freeze_panes(1, 0)
    sheet.repeat_rows(0)
    sheet.set_paper(9)
    sheet.fit_to_pages(1, 0)
    sheet.hide_gridlines(2)
    return sheet


def _add_table(
    template: Template, sheet: Any, name: str, columns: list[dict[str, Any]], rows: Sequence[Sequence[Any]]
) -> None:
    for i, column in enumerate(columns):
        column["header_format"] = template.look(
            "header_left" if column["header"] in COLUMNS[:3] else "header"
        )
        for row, values in enumerate(rows if "formula" not in column else (), 1):
            if isinstance(values[i], str):
                sheet.write_string(row, i, values[i])
            elif values[i] is not None:
                sheet.write_number(row, i, values[i])
    sheet.add_table(
        0,
        0,
        len(rows),
        len(columns) - 1,
        {"name": name, "style": "Table Style Light 1", "autofilter": False, "columns": columns},
    )


def _loans(template: Template, file: LoanFile, looks_up: bool) -> None:
    formats = (
        (30, TEXT, None),
        (18, TEXT, None),
        (10, TEXT, None),
        (18, AMOUNT, NOT_NEGATIVE),
        (11, PERCENT_3, SHARE),
        (11, PERCENT_1, SHARE),
    )
    note = (
        f"Paste your loans into columns A to {column_letters(len(COLUMNS))}. "
        "The table grows by itself; delete the example rows that are left over. "
        "EAD is in any one currency unit. "
    ) + ("Give each loan a PD, or a rating from the Ratings sheet." if looks_up else "Give each loan a PD.")
    sheet = _list_sheet(
        template, "Loans", [(name, *rest) for name, rest in zip(COLUMNS, formats, strict=True)], note
    )
    columns: list[dict[str, Any]] = [{"header": name} for name in COLUMNS]
    if looks_up:
        this = {name: f"Loans[[#This Row],[{name}]]" for name in COLUMNS}
        lookup = f'IF({this["Rating"]}="","",VLOOKUP(TRIM({this["Rating"]}),Ratings[[Rating]:[PD]],2,FALSE))'
        formula = f'=IF({this["PD"]}<>"",{this["PD"]},{lookup})'
        columns.append(
            {
                "header": "PD used",
                "formula": formula,
                "format": template.book.add_format({"num_format": PERCENT_3}),
            }
        )
        sheet.set_column(len(COLUMNS), len(COLUMNS), 12)
    _add_table(template, sheet, "Loans", columns, file.loans)


def _ratings(template: Template, file: LoanFile) -> None:
    note = "The one-year PD of each rating. It is used for loans that have no PD of their own."
    if file.ratings is EXAMPLE_RATINGS:
        note += " These PDs are made up: replace them with your master scale."
    sheet = _list_sheet(template, "Ratings", [("Rating", 12, TEXT, None), ("PD", 12, PERCENT_3, SHARE)], note)
    _add_table(template, sheet, "Ratings", [{"header": "Rating"}, {"header": "PD"}], file.ratings)


def _distribution(template: Template, summary: Page, book: str) -> None:
    page = template.page(
        "Distribution", "How likely is each size of loss?", "The chart is on the Summary sheet.", (20, 24, 24)
    )
    page.table(
        Series("Loss", "=SEQUENCE(21,1,0)*1.1*true_es/20", AMOUNT),
        Series("Chance of at most this", f"=CR_LOSS_CDF({{x}},{book})", PERCENT_3, "at_most", plotted=False),
        # A logarithmic axis cannot show 0.
        Series(
            "Chance of more, shown no lower than 0.001%",
            "=IF(1-at_most>0.00001,1-at_most,0.00001)",
            PERCENT_3,
        ),
        height=21,
        plot=Plot(
            "The chance of losing more than each amount",
            Axis("Loss in one year", AMOUNT_SHORT, low=0),
            Axis("Chance", PERCENT_3, log=True, high=1),
        ),
        beside=summary,
    )


def _contributors(template: Template, book: str) -> None:
    note = "Each loan's share of VaR with the granularity adjustment. The shares of all loans add up to it."
    page = template.page("Contributors", "Which loans use the most capital?", note, (32, 16, 16, 12))
    ranked = (
        f'=LET(_xlpm.all,CR_CONTRIBUTIONS({book}),_xlpm.parts,IF(_xlpm.all="",0,_xlpm.all),'
        'TAKE(SORT(HSTACK(Loans[Borrower]&"",Loans[EAD],_xlpm.parts,_xlpm.parts/SUM(_xlpm.parts)),3,-1),'
        f"MIN({_LARGEST_LISTED},ROWS(Loans[EAD]))))"
    )
    page.table(
        Series("Borrower", ranked),
        Series("Exposure", None, AMOUNT, plotted=False),
        Series("Contribution", None, AMOUNT),
        Series("Share", None, PERCENT_1, plotted=False),
        height=_LARGEST_LISTED,
        plot=Plot(
            "The largest contributions",
            Axis("Borrower", GENERAL),
            Axis("Contribution to VaR", AMOUNT),
            bars=True,
        ),
    )


def _sectors(template: Template, loans: str, pd: str, obligor: str) -> None:
    note = (
        "One factor per sector, by Pykhtin's approximation. "
        "Compare it with the adjusted VaR on the Summary sheet."
    )
    page = template.page("Sectors", "What if the sectors do not all have their bad year together?", note)
    page.inputs(inputs.share("sector_correlation", "Correlation between sectors", 0.6))
    sector = 'IF(Loans[EAD]="","",IF(Loans[Sector]="","No sector",Loans[Sector]))'
    rho = f'IF(correlation="",IFERROR(CR_IRB_CORRELATION({pd}),""),correlation)'
    arguments = f"{loans},{rho},{sector},sector_correlation,confidence,lgd_sd,1,{obligor}"
    page.answers(
        Answer("VaR with sectors", f"=CR_MULTIFACTOR_VAR({arguments})", _UNIT, AMOUNT, "sector_var"),
        Answer("VaR with one economy, adjusted", f"={_figure(7)}", _UNIT, AMOUNT, "one_economy_var"),
    )
    page.verdict(
        '"Spreading over sectors lowers VaR by "&FIXED(100*(1-sector_var/one_economy_var),1)&"%."',
        "sector_var",
    )
    page.heading(f"Exposure by sector (the first {_SECTORS_LISTED} by name)")
    names = 'SORT(UNIQUE(IF(Loans[Sector]="","No sector",Loans[Sector])))'
    exposure = 'SUM(IF(IF(Loans[Sector]="","No sector",Loans[Sector])={row},Loans[EAD],0))'
    first = page.row + 2
    page.table(
        Series("Sector", [f'=IFERROR(INDEX({names},{i + 1}),"")' for i in range(_SECTORS_LISTED)]),
        Series("Exposure", f'=IF({{row}}="","",{exposure})', AMOUNT),
        Series(
            "Share",
            [f'=IF(C{first + i}="","",C{first + i}/exposure)' for i in range(_SECTORS_LISTED)],
            PERCENT_1,
            plotted=False,
        ),
        plot=Plot("Exposure by sector", Axis("Sector", GENERAL), Axis("Exposure", AMOUNT), bars=True),
        beside=page,
    )


def _basel(template: Template, pd: str) -> None:
    note = (
        "Basel treats every loan as a corporate one in an infinitely fine book, and adds a charge for "
        "maturity. No input floors are applied."
    )
    page = template.page("Basel", "How does Basel's capital compare with ours?", note)
    page.inputs(Input("maturity", "Effective maturity", 2.5, "years", DECIMAL_1, Span(1, 5)))
    weighted = f'=SUM(IF(Loans[EAD]="",0,Loans[EAD]*CR_IRB_RW({pd},Loans[LGD],maturity)))'
    page.answers(
        Answer("Risk-weighted assets", weighted, _UNIT, AMOUNT, "weighted_assets"),
        Answer("Average risk weight", "=weighted_assets/exposure", "of exposure", PERCENT_0),
    )
    page.heading("Capital, without expected loss")
    page.table(
        Series("Measure", ["Basel, 8% of RWA", "Economic, infinitely fine", "Economic, this book"]),
        Series("Capital", ["=0.08*weighted_assets", "=fine_var-expected_loss", "=capital"], AMOUNT),
        plot=Plot(
            "Basel beside economic capital",
            Axis("Measure", GENERAL),
            Axis("Capital", AMOUNT, low=0),
            bars=True,
        ),
        beside=page,
    )


def _what_if(template: Template, pd: str) -> None:
    page = template.page(
        "What if",
        "What if I add this loan?",
        "The loan goes to a new borrower, and the Loans sheet stays as it is. With few names VaR moves in "
        "steps, so its change can be 0 or jump. The change in expected shortfall is steadier.",
    )
    page.inputs(
        inputs.share("new_share", "Size of the new loan", 0.05, "of the book"),
        inputs.share("new_pd", "Its PD", 0.01),
        inputs.share("new_lgd", "Its LGD", 0.45, "of exposure"),
    )
    added = ",".join(
        f'VSTACK(IF({column}="","",{column}),{new})'
        for column, new in (("Loans[EAD]", "new_ead"), (pd, "new_pd"), ("Loans[LGD]", "new_lgd"))
    )
    obligor = 'IF(join_names="yes",VSTACK(Loans[Borrower]&"",""),"")'
    book = f"{added},correlation,confidence,lgd_sd,0,1,{obligor}"
    page.answers(
        Answer("Exposure of the new loan", "=new_share*exposure", _UNIT, AMOUNT, "new_ead"),
        Answer("True VaR with it", f"=CR_PORTFOLIO_VAR({book})", _UNIT, AMOUNT, "new_var"),
        Answer("True expected shortfall with it", f"=CR_PORTFOLIO_ES({book})", _UNIT, AMOUNT, "new_es"),
        Answer("Its expected loss", "=CR_PORTFOLIO_EL(new_ead,new_pd,new_lgd)", _UNIT, AMOUNT, "new_el"),
        Answer("Extra capital by VaR", "=new_var-true_var-new_el", _UNIT, AMOUNT, "extra_capital"),
        Answer("Extra capital by expected shortfall", "=new_es-true_es-new_el", _UNIT, AMOUNT, "extra_es"),
    )
    page.verdict(
        'IF(new_ead<=0.01*true_var,"The loan is too small beside the book: its effect is lost in the 0.05% '
        'accuracy of these figures.","Capital changes by "&FIXED(100*extra_capital/new_ead,1)'
        '&"% of the loan by VaR, and by "&FIXED(100*extra_es/new_ead,1)&"% by expected shortfall.")',
        "new_var",
    )
    page.heading("Capital")
    page.table(
        Series("Book", ["Today", "With the loan"]),
        Series("Capital", ["=capital", "=capital+extra_capital"], AMOUNT),
        plot=Plot(
            "Capital before and after", Axis("Book", GENERAL), Axis("Capital", AMOUNT, low=0), bars=True
        ),
        beside=page,
    )
