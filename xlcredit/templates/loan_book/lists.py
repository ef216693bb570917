"""The sheets that hold the user's loans and ratings."""

from collections.abc import Sequence
from typing import Any

from xlcredit.cells.arguments import Span
from xlcredit.cells.grid import SHEET_ROWS
from xlcredit.functions.common import NOT_NEGATIVE, SHARE
from xlcredit.templates.kit.pages import Template
from xlcredit.templates.kit.style import (
    AMOUNT,
    PERCENT_1,
    PERCENT_3,
    TEXT,
)
from xlcredit.templates.loan_book.loan_file import (
    COLUMNS,
    EXAMPLE_RATINGS,
    LoanFile,
)
from xlcredit.xlsx.addresses import column_letters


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


def add_loans(template: Template, file: LoanFile, looks_up: bool) -> None:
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


def add_ratings(template: Template, file: LoanFile) -> None:
    note = "The one-year PD of each rating. It is used for loans that have no PD of their own."
    if file.ratings is EXAMPLE_RATINGS:
        note += " These PDs are made up: replace them with your master scale."
    sheet = _list_sheet(template, "Ratings", [("Rating", 12, TEXT, None), ("PD", 12, PERCENT_3, SHARE)], note)
    _add_table(template, sheet, "Ratings", [{"header": "Rating"}, {"header": "PD"}], file.ratings)
