"""The sheet Columns, on which a user confirms or mends how a file is read."""

from collections.abc import Sequence
from typing import NamedTuple

from xlcredit import words
from xlcredit.book.account import NOT_USED, ColumnAccount
from xlcredit.book.findings import Finding, Level
from xlcredit.fields import FIELDS
from xlcredit.files import Remedy
from xlcredit.pages.document import height_of
from xlcredit.pages.sheet import Sheet
from xlcredit.pages.style import AMOUNT_2, TEXT
from xlcredit.pages.workbook import Workbook
from xlcredit.xlsx.addresses import Area

# What a column can be taken as, with the flag that says so.
PURPOSES = {
    NOT_USED: "ignore",
    **{field.title: field.flag for field in FIELDS.values() if field.flag},
    "Default": "defaulted",
    "Closed loans": "closed",
    "Breakdown": "by",
}
WIDTHS = (8, 30, 34, 19, 30, 62)
_HIDDEN = len(WIDTHS)  # the first of the hidden columns


class Confirmation(NamedTuple):
    lines: Sequence[ColumnAccount]
    findings: Sequence[Finding]
    loan_file: str
    previous_report: str
    changed: Sequence[str] = ()  # the headers that the last report's file lacked


def add_columns(workbook: Workbook, shown: Confirmation) -> Sheet:
    sheet = Sheet(workbook, "Columns")
    for column, width in enumerate(WIDTHS):
        sheet.sheet.set_column(column, column, width)
    sheet.sheet.set_column(_HIDDEN, _HIDDEN + 9, None, None, {"hidden": True})
    sheet.put_value(0, 0, words.say("columns.title"), "title")
    sheet.put_value(1, 0, words.say("columns.how"), "plain")
    for row, name in enumerate(("loan_file", "previous_report"), 2):
        sheet.put_value(row, 1, words.say(f"columns.{name}"), "label")
        sheet.sheet.merge_range(row, 2, row, 5, "", workbook.look("input_left", TEXT))
        sheet.put_value(row, 2, getattr(shown, name) or None, "input_left", TEXT)
        sheet.define(name, row, 2, row, 2)
    sheet.sheet.write_column(0, _HIDDEN + 2, list(PURPOSES))
    top = _lines(sheet, 5, shown) + 1
    _questions(sheet, top, shown.findings)
    return sheet


def _headers(sheet: Sheet, row: int, names: Sequence[str]) -> None:
    for column, name in enumerate(names):
        header = words.say(f"columns.{name}") if name else None
        sheet.put_value(row, column, header, "header" if name == "total" else "header_left")


def _lines(sheet: Sheet, top: int, shown: Confirmation) -> int:
    """Where only some columns have changed since the last report, the others are folded away."""
    _headers(sheet, top, ("letter", "header", "some_values", "total", "taken_as", "why"))
    listed = f"={Area.sized(1, _HIDDEN + 3, (len(PURPOSES), 1)).text(fixed=True)}"
    for row, line in enumerate(shown.lines, top + 1):
        cells = line.letter, line.header, line.some_values, line.total
        for column, cell in enumerate([*cells, line.taken_as, line.why, line.taken_as, line.name]):
            look = {3: "figure", 4: "input_left", 5: "words_indented"}.get(column, "words")
            sheet.put_value(row, column, cell, look, AMOUNT_2 if column == 3 else TEXT)
        height = max(
            height_of(text, WIDTHS[column] - 2)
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
    sheet.sheet.merge_range(top, 0, top, 3, "", sheet.workbook.look("header_left"))
    _headers(sheet, top, ("questions", "", "", "", "answer", "value"))
    listed, go_on = 0, words.say("columns.go_on")
    for row, finding in enumerate(sorted(findings, key=lambda finding: -finding.level), top + 1):
        key = {Level.STOP: "columns.stop", Level.WARNING: "report.warning"}.get(finding.level)
        said = words.say(key, text=finding.says) if key else finding.says
        sheet.sheet.merge_range(row, 0, row, 3, "", sheet.workbook.look("words", TEXT))
        sheet.put_value(row, 0, said.strip(), "words", TEXT)
        sheet.sheet.set_row(row, min(height_of(said, sum(WIDTHS[:4])) + 4, 409))
        if not finding.remedies:
            continue
        answers = [*([Remedy(go_on, "")] if finding.level < Level.STOP else []), *finding.remedies]
        for place, answer in enumerate(answers, listed):
            for column, cell in enumerate((answer.label, float(row - top), *answer[1:]), _HIDDEN + 3):
                sheet.put_value(place, column, cell or None, "plain")
        sheet.put_value(row, 4, go_on if finding.level < Level.STOP else None, "input_left", TEXT)
        sheet.validate(
            f"={Area.sized(listed + 1, _HIDDEN + 4, (len(answers), 1)).text(fixed=True)}", row, 4, row, 4
        )
        if any(answer.asks == "text" for answer in answers):
            sheet.put_value(row, 5, None, "input_left", TEXT)
        listed += len(answers)
    if listed:
        sheet.define("question_rows", top + 1, 4, top + len(findings), 5)
        sheet.define("answer_rows", 0, _HIDDEN + 3, listed - 1, _HIDDEN + 7)
