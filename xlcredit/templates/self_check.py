"""self-check.xlsx: every function, and the add-in's own plumbing, tried in the user's Excel."""

from xlcredit.cells.dates import START_OF_1904
from xlcredit.engine.formulas import Calculator
from xlcredit.functions import FUNCTIONS
from xlcredit.pages.items import Answer, Series
from xlcredit.pages.style import DECIMAL_2, GENERAL, WHOLE
from xlcredit.pages.template import Template
from xlcredit.templates import inputs

_NUMBER = "0.000000E+00"
_VERY_LONG_CALL = "INDEX(CR_SIMULATED_VAR(SEQUENCE(200),0.01,0.4,0.2,1,1,0.999,0.2,1,,5000000),1,1)"
_BUG_REPORT = (
    '"xlcredit "&IFERROR(CR_VERSION(),"not running")&", Excel "&IFERROR(INFO("release"),"none")&" on "'
    '&IFERROR(INFO("osversion"),"none")&". Passed "&passed&" of "&checks&". '
    '"&IFERROR(CR_WHY(CR_VERSION()),"")&IF(passed=checks,""," Failed: "&TEXTJOIN("; '
    '",TRUE,IF(plumbing="pass","",plumbing_names),IF(functions="pass","",function_names)))'
)
_PLUMBING = {
    "A bad input is a real error": "=ERROR.TYPE(CR_CONDITIONAL_PD(1.5,0.2))=6",
    "An error in an input passes through": "=ISNA(CR_CONDITIONAL_PD(NA(),0.2))",
    "One bad item fails alone": "=ISNUMBER(INDEX(CR_CONDITIONAL_PD({0.01;2},0.2),1))",
    "CR_WHY gives the reason": '=LEFT(CR_WHY(CR_CONDITIONAL_PD(1.5,0.2)),7)="pd: 1.5"',
    "A skipped argument takes its default": "=CR_VASICEK_VAR(1,0.01,0.4,,,0)=CR_VASICEK_VAR(1,0.01,0.4)",
    "An empty cell takes the default": "=CR_CONDITIONAL_PD(0.01,0.2,Data!Z1)=CR_CONDITIONAL_PD(0.01,0.2)",
    "A whole column with a header works": "=ABS(CR_EFFECTIVE_NUMBER(Data!B:B)-2)<0.000001",
    "Text that is a number counts": '=CR_CONDITIONAL_PD("1%",0.2)=CR_CONDITIONAL_PD(0.01,0.2)',
    "A row against a column is a grid": "=COLUMNS(CR_CONDITIONAL_PD({0.01;0.02},{0.1,0.2,0.3}))=3",
    "CR_HELP lists every function": f"=ROWS(CR_HELP())>{len(FUNCTIONS)}",
    "Dates of a 1904 workbook, as this is, go in": (
        '=CR_CDS_ACCRUED(DATE(2026,11,4),DATE(2031,12,20),0.01)=CR_CDS_ACCRUED("2026-11-04","2031-12-20",0.01)'
    ),
    "Dates of a 1904 workbook come out": '=CR_CDS_MATURITY("2026-11-04",5)=DATE(2031,12,20)',
    "A text of 255 characters leaves an array whole": (
        '=LEN(INDEX(CR_TOTALS_BY({2;1},IF({1;0},REPT("a",255),"b")),1,1))=255'
    ),
    "70,000 rows go in": "=ABS(CR_EFFECTIVE_NUMBER(SEQUENCE(70000,1,1,0))-70000)<0.001",
    "70,000 rows come out": "=ROWS(CR_CONDITIONAL_PD(SEQUENCE(70000)/100000,0.2))=70000",
    "A call of some seconds comes back": (
        "=ABS(INDEX(CR_SIMULATED_VAR(SEQUENCE(50),0.01,0.4,0.2,1,1,0.999,0.2,1,,200000),1,3)"
        "/CR_PORTFOLIO_ES(SEQUENCE(50),0.01,0.4,0.2,0.999,0.2)-1)<0.01"
    ),
    "Hidden formulas on a protected sheet go in": "=ABS(CR_EFFECTIVE_NUMBER(Locked!B3:B5)-2)<0.000001",
    "CR_VERSION is text": "=ISTEXT(CR_VERSION())",
}


_BY_HAND = (
    "Goal Seek: set the VaR to 80 by changing the PD. It finds about 1.65%, and no #N/A appears.",
    "Conditional format: the label VaR turns yellow while the figure is above 70.",
    "Insert Function: select the VaR and click fx. The preview is empty, and after OK the figure is back.",
    "Replace: with Ctrl+H change 0.4 to 0.5 on this sheet. The VaR rises by a quarter at once.",
    "Data table: make one of the VaR against a few PDs. Each figure is what typing that PD gives.",
    "Protection: tick Hidden for the VaR's cell, unlock the PD, and protect this sheet. A new PD still "
    "moves it.",
    "SharePoint: click Report on a loan file, and choose a CSV file there by its https address. Its "
    "dates and decimals are as in the file.",
    "OneDrive: change a loan in a synced workbook, do not save, and choose it with Report on a loan "
    "file. The change counts.",
    "A label: give a report one that encrypts, change a setting, and click Make the report. The new "
    "one has no label yet.",
    "A filter: filter a list of loans, and click Report on this sheet. A warning counts the hidden rows.",
    "Copy with values: save it to a SharePoint folder. It opens from there.",
    "Two Excels: hold Alt while starting a second, use a function in each, and close one. The other works "
    "on.",
)


def _expected(calculator: Calculator, name: str, formula: str) -> float:
    value = calculator.evaluate(formula).item()
    dates = len(calculator.evaluate(FUNCTIONS[name].example)) if FUNCTIONS[name].returns_date else 0
    return float(f"{value - dates * START_OF_1904:.9e}")


def build() -> Template:
    template = Template("Self check", calculates_on_opening=True, counts_from_1904=True)
    page = template.page(
        "Result",
        "Does xlcredit work in this Excel?",
        "Enable editing, then press Ctrl+Alt+F9. Until then you see only the values that were stored "
        "when this file was made.",
        (48, 15, 17),
    )
    page.answers(
        Answer("Checks", "=ROWS(plumbing)+ROWS(functions)", "number", WHOLE, "checks"),
        Answer("Passed", '=COUNTIF(plumbing,"pass")+COUNTIF(functions,"pass")', "number", WHOLE, "passed"),
    )
    outcome = (
        'IF(passed=checks,"Everything works.","Some checks fail. '
        'Click Check installation on the xlcredit tab.")'
    )
    page.verdict(f'IF(IFERROR(INFO("release"),"")="","Not yet calculated in Excel.",{outcome})')
    page.heading("For a bug report, copy this cell")
    page.verdict(_BUG_REPORT)
    page.inputs(inputs.yes_or_no("try_escape", "Start a call of a minute or more", False), heading="Try Esc")
    page.answers(
        Answer(
            "Hold Esc down to stop it",
            f'=IF(try_escape="yes",{_VERY_LONG_CALL},0)',
            "",
            GENERAL,
            "long_call",
        ),
        heading="",
    )
    page.verdict('IF(try_escape="yes","The call ran to its end.","Choose yes to start it.")', "long_call")
    page.heading("The add-in")
    results = [f'=IF(IFERROR({formula[1:]},FALSE),"pass","FAIL")' for formula in _PLUMBING.values()]
    page.table(
        Series("Check", list(_PLUMBING), GENERAL, "plumbing_names"),
        Series("Result", results, GENERAL, "plumbing"),
    )

    note = (
        "Each function's example, added up where it spills, beside what the same formula gives without Excel."
    )
    functions = template.page(
        "Functions", "Does every function give the expected figure?", note, (32, 16, 16, 10)
    )
    formulas = {name: f"=SUM({f.example[1:]})" for name, f in FUNCTIONS.items() if f.family != "General"}
    calculator = Calculator()
    rows = range(functions.row + 2, functions.row + 2 + len(formulas))
    functions.sheet.freeze_panes(3, 0)
    functions.table(
        Series("Function", list(formulas), GENERAL, "function_names"),
        Series("Here", list(formulas.values()), _NUMBER),
        Series(
            "Expected",
            [_expected(calculator, name, formula) for name, formula in formulas.items()],
            _NUMBER,
        ),
        Series(
            "Result",
            [f'=IF(IFERROR(ABS(C{row}/D{row}-1)<0.000001,FALSE),"pass","FAIL")' for row in rows],
            GENERAL,
            "functions",
        ),
    )
    data = template.page(
        "Data", "Which cells do the checks read?", "Two equal exposures, under a title and a header.", (16,)
    )
    data.table(Series("Exposure", [100, None, 100], WHOLE))
    _locked(template)
    _by_hand(template)
    return template


def _locked(template: Template) -> None:
    page = template.page(
        "Locked", "Does a protected sheet work?", "A number, a gap and a hidden formula.", (16,)
    )
    page.put(2, 1, 100, "value")
    page.sheet.write_formula(4, 1, "=50*2", template.book.add_format({"hidden": True}))
    page.sheet.protect()


def _by_hand(template: Template) -> None:
    page = template.page("By hand", "What can only you try?", "Each takes a minute.", (48, 15, 17))
    page.inputs(inputs.share("sought_pd", "PD", 0.01))
    page.answers(
        Answer("VaR", "=CR_VASICEK_VAR(1000,sought_pd,0.4,0.2)", "currency", DECIMAL_2, "sought_var")
    )
    yellow = template.book.add_format({"bg_color": "#FFE08A"})
    # A conditional format may not refer to another workbook, and an add-in is one.
    rule = {"type": "formula", "criteria": "=sought_var>70", "format": yellow}
    page.sheet.conditional_format(page.row - 1, 1, page.row - 1, 1, rule)
    page.paragraphs("What should happen", _BY_HAND)
