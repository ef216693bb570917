"""The sheet Columns, on which a user confirms or mends how a file is read, and the manifest behind it."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from xlcredit.book.account import NOT_USED, ColumnAccount
from xlcredit.book.findings import Finding, Level
from xlcredit.fields import FIELDS
from xlcredit.files import Remedy
from xlcredit.pages.document import height_of
from xlcredit.pages.printing import Printout
from xlcredit.pages.sheet import Sheet
from xlcredit.pages.style import AMOUNT_2, TEXT
from xlcredit.pages.template import Template
from xlcredit.xlsx.addresses import Area

# What a column can be taken as, with the flag that says so.
PURPOSES = {
    NOT_USED: "ignore",
    **{field.title: field.flag for field in FIELDS.values() if field.flag},
    "Default": "defaulted",
    "Closed loans": "closed",
    "Breakdown": "by",
}
GO_ON = "Go on, with this in the report"
_WIDTHS = (8, 30, 34, 19, 30, 62)
_HIDDEN = len(_WIDTHS)  # the first of the hidden columns
_HOW = "Change any yellow cell, then click Make the report on the xlcredit tab."


class Confirmation(NamedTuple):
    lines: Sequence[ColumnAccount]
    findings: Sequence[Finding]
    loan_file: str
    previous_report: str
    changed: Sequence[str] = ()  # the headers that the last report's file lacked


def add_columns(template: Template, shown: Confirmation, is_hidden: bool) -> None:
    sheet = Sheet(template, "Columns")
    for column, width in enumerate(_WIDTHS):
        sheet.sheet.set_column(column, column, width)
    sheet.sheet.set_column(_HIDDEN, _HIDDEN + 9, None, None, {"hidden": True})
    sheet.put_value(0, 0, "Is this how the file should be read?", "title")
    sheet.put_value(1, 0, _HOW, "plain")
    for row, (label, name) in enumerate((("Loan file", "loan_file"), ("Last report", "previous_report")), 2):
        sheet.put_value(row, 1, label, "label")
        sheet.sheet.merge_range(row, 2, row, 5, "", template.look("input_left", TEXT))
        sheet.put_value(row, 2, getattr(shown, name) or None, "input_left", TEXT)
        sheet.define(name, row, 2, row, 2)
    sheet.sheet.write_column(0, _HIDDEN + 2, list(PURPOSES))
    top = _lines(sheet, 5, shown) + 1
    _questions(sheet, top, shown.findings)
    template.printouts.append(Printout(sheet.sheet, list(_WIDTHS), top + len(shown.findings)))
    if is_hidden:
        sheet.sheet.hide()


def _headers(sheet: Sheet, row: int, headers: Sequence[str]) -> None:
    for column, header in enumerate(headers):
        sheet.put_value(row, column, header or None, "header" if header == "Total" else "header_left")


def _lines(sheet: Sheet, top: int, shown: Confirmation) -> int:
    """Where only some columns have changed since the last report, the others are folded away."""
    _headers(sheet, top, ("Column", "Header", "Some values", "Total", "Taken as", "Why"))
    listed = f"={Area.sized(1, _HIDDEN + 3, (len(PURPOSES), 1)).text(fixed=True)}"
    for row, line in enumerate(shown.lines, top + 1):
        cells: list[Any] = [
            line.letter,
            line.header,
            line.some_values,
            None if line.total != line.total else line.total,
        ]
        for column, cell in enumerate([*cells, line.taken_as, line.why, line.taken_as, line.name]):
            look = {3: "figure", 4: "input_left", 5: "words_indented"}.get(column, "words")
            sheet.put_value(row, column, cell, look, AMOUNT_2 if column == 3 else TEXT)
        height = max(
            height_of(text, _WIDTHS[column] - 2)
            for column, text in ((1, line.header), (2, line.some_values), (5, line.why))
        )
        is_folded = bool(shown.changed) and line.header not in shown.changed
        sheet.sheet.set_row(row, height + 2, None, {"level": int(is_folded), "hidden": is_folded})
    if shown.lines:
        sheet.validate(listed, top + 1, 4, top + len(shown.lines), 4)
        sheet.define("column_rows", top + 1, 0, top + len(shown.lines), _HIDDEN + 1)
    return top + len(shown.lines) + 1


def _questions(sheet: Sheet, top: int, findings: Sequence[Finding]) -> None:
    """The weightiest first. Each answer's flag and value stand in the hidden columns."""
    _headers(
        sheet,
        top,
        (
            "Open questions, and what was found",
            "",
            "",
            "",
            "Answer",
            "Your value, where the answer needs one",
        ),
    )
    sheet.sheet.merge_range(
        top, 0, top, 3, "Open questions, and what was found", sheet.template.look("header_left")
    )
    listed = 0
    for row, finding in enumerate(sorted(findings, key=lambda finding: -finding.level), top + 1):
        words = {Level.STOP: "To be settled: ", Level.WARNING: "Warning: "}.get(
            finding.level, ""
        ) + finding.says
        sheet.sheet.merge_range(row, 0, row, 3, "", sheet.template.look("words", TEXT))
        sheet.put_value(row, 0, words.strip(), "words", TEXT)
        sheet.sheet.set_row(row, height_of(words, sum(_WIDTHS[:4])) + 4)
        if not finding.remedies:
            continue
        answers = [*[Remedy(GO_ON, "")] * (finding.level < Level.STOP), *finding.remedies]
        for place, answer in enumerate(answers, listed):
            for column, cell in enumerate((answer.label, float(row - top), *answer[1:]), _HIDDEN + 3):
                sheet.put_value(place, column, cell or None, "plain")
        sheet.put_value(row, 4, GO_ON if finding.level < Level.STOP else None, "input_left", TEXT)
        sheet.validate(
            f"={Area.sized(listed + 1, _HIDDEN + 4, (len(answers), 1)).text(fixed=True)}", row, 4, row, 4
        )
        if any(answer.asks == "text" for answer in answers):
            sheet.put_value(row, 5, None, "input_left", TEXT)
        listed += len(answers)
    if listed:
        sheet.define("question_rows", top + 1, 4, top + len(findings), 5)
        sheet.define("answer_rows", 0, _HIDDEN + 3, listed - 1, _HIDDEN + 7)


def add_manifest(template: Template, rows: Sequence[Sequence[Any]]) -> None:
    sheet = Sheet(template, "Manifest")
    sheet.sheet.set_column(0, 2, 30)
    for row, cells in enumerate(rows):
        for column, cell in enumerate(cells):
            sheet.put_value(row, column, cell, "plain")
    sheet.define("xlcredit_manifest", 0, 0, len(rows) - 1, 2)
    sheet.sheet.hide()
