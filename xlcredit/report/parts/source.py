"""The appendix that accounts for each row and column of the file."""

from collections.abc import Sequence
from dataclasses import replace

from xlcredit import words
from xlcredit.book.account import NOT_USED
from xlcredit.book.findings import Level
from xlcredit.pages.document import Cell, Formula, Passage, Row, cut_to, height_of
from xlcredit.pages.style import AMOUNT, AMOUNT_2, TEXT
from xlcredit.report import layout
from xlcredit.report.layout import WIDE, WIDTHS, Document
from xlcredit.report.sheets.freshness import LOANS_EDITED

_LONGEST_FINDING = 900  # letters. The sheet Columns has the whole
_SAME_SUM = 1e-9  # of the amount in the file: sums differ in their last digits with their order


def passages(document: Document, is_live: bool) -> list[Passage]:
    origin = document.book.origin
    top = layout.heading(words.say("source.title")).then(
        layout.text(words.say("source.about", file=origin.name))
    )
    if is_live:
        top = top.then(Passage([Row(15, [Cell(Formula(LOANS_EDITED), "alarm", span=len(WIDTHS))])]))
    first, *others = _reconciliation(document)
    return [top.then(first), *others, *_findings(document), *_columns(document)]


def _reconciliation(document: Document) -> list[Passage]:
    labels, rows, amounts = map(list, zip(*document.book.origin.steps, strict=True))
    loans, exposure = len(document.position.ead), document.result.figures.exposure
    difference = exposure - sum(amounts)
    listing = {
        "step": [*labels, *(words.say(f"source.{name}") for name in ("leaves", "in_the_book", "difference"))],
        "rows": [*rows, sum(rows), loans, loans - sum(rows)],
        "amount": [
            *amounts,
            sum(amounts),
            exposure,
            difference if abs(difference) > _SAME_SUM * abs(amounts[0]) else 0.0,
        ],
    }
    formats = {"rows": AMOUNT, "amount": AMOUNT if amounts[0] >= 1e6 else AMOUNT_2}
    (table, *rest) = layout.table(document, words.say("source.steps"), listing, bold=[-2], formats=formats)
    return [_with_wide_amounts(passage) for passage in (table, *rest)]


def _with_wide_amounts(passage: Passage) -> Passage:
    """They are whole, and so longer than any other table's."""

    def widened(row: Row) -> Row:
        if len(row.cells) != 3:
            return row
        step, rows, amount = row.cells
        return replace(row, cells=[step._replace(span=step.span - 1), rows, amount._replace(span=2)])

    return Passage(list(map(widened, passage.rows)), after_a_break=list(map(widened, passage.after_a_break)))


def _findings(document: Document) -> list[Passage]:
    lines = []
    for finding in sorted(document.book.findings, key=lambda finding: -finding.level):
        if said := cut_to(finding.wording.printed, _LONGEST_FINDING):
            lines.append(words.say("report.warning", text=said) if finding.level is Level.WARNING else said)
    most = 10 + 3 * document.most_rows
    if len(lines) > most:
        lines[most:] = [words.say("source.more_findings", count=len(lines) - most)]
    return _paragraphs(words.say("source.findings"), lines or [words.say("source.no_findings")])


def _columns(document: Document) -> list[Passage]:
    accounts = document.book.origin.accounts
    used = [
        f"{line.taken_as}: {line.header} ({line.letter})" for line in accounts if line.taken_as != NOT_USED
    ]
    if not used:
        return []
    unused = len(accounts) - len(used)
    rest = [words.say("source.unused_columns", count=unused)] if unused else []
    return _paragraphs(words.say("source.columns"), ["; ".join(used) + ".", *rest])


def _paragraphs(caption: str, texts: Sequence[str]) -> list[Passage]:
    first, *others = (
        Passage([Row(height_of(text, WIDE) + 2, [Cell(text, "words", TEXT, len(WIDTHS))])]) for text in texts
    )
    return [layout.caption(caption).then(first), *others]
