"""The blocks from which the report's pages are made: headings, sentences, tables, charts and comments."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from xlcredit.book.book import MeasuredBook
from xlcredit.models.loan_book.loans import Listing
from xlcredit.pages.document import LINE, Cell, Formula, Passage, Row, height_of, width_of
from xlcredit.pages.style import GENERAL, TEXT
from xlcredit.pages.template import Template
from xlcredit.templates.loan_book.amounts import Amounts
from xlcredit.templates.loan_book.workings import NAMED, Spill, Workings

WIDTHS = (41, *(14,) * 6)  # prints ten-point type at about eight
WIDE = sum(WIDTHS)
AMOUNT, WORDS = "amount", "words"  # in place of a number format
PER_CENT, PD = "0.0%", "0.00%"
COUNT = "#,##0"
_ROWS_TOGETHER = 14  # a longer table may go on over the page
_LARGER_TYPE = 0.88  # so many letters of eleven points fit in the room of one of ten


class PrintedColumn(NamedTuple):
    header: str
    shown_as: str
    cells: Sequence[Any] = ()  # values or formulas
    now: Sequence[Any] = ()  # what formulas give today, by which their room and their digits are chosen
    span: int = 1


@dataclass(frozen=True)
class Context:
    template: Template
    book: MeasuredBook
    workings: Workings
    amounts: Amounts
    comments: Mapping[str, str]
    most: int  # rows of a list

    @property
    def is_template(self) -> bool:
        return self.book.draft is None

    def words(self, name: str, part: str = "figures") -> str:
        """A named amount, for a sentence."""
        return self.amounts.in_words(name, self.book.figures(part)[NAMED[part][name]])


def per_cent(formula: str, decimals: int = 1) -> str:
    return f'FIXED(100*{formula},{decimals})&"%"'


def heading(text: str) -> Passage:
    return Passage([Row(30, [Cell(text, "part", span=len(WIDTHS))]), Row(4)])


def text(words: str, look: str = "small", columns: int = len(WIDTHS)) -> Passage:
    line, room = (LINE - 1.5, WIDE * 1.1) if look == "small" else (LINE, WIDE)
    return Passage([Row(height_of(words, room, line), [Cell(words, look, TEXT, columns)])])


def sentence(name: str, names: Sequence[Any] = (), letters: int = 150) -> Passage:
    """A named sentence of the workings, of about so many letters beside the longest of `names`."""
    longest = max((width_of(str(own)) for own in names), default=0)
    lines = 1 + int((letters + longest) // (WIDE * _LARGER_TYPE * 1.1))
    return Passage([Row(15 * lines + 5, [Cell(Formula(name), "sentence", span=len(WIDTHS))]), Row(3)])


def chart(make: Callable[[], Any], description: str, height: float = 170) -> Passage:
    return Passage([Row(height, chart=(make, description))])


def comment(context: Context, part: str) -> Passage:
    typed = context.comments.get(f"comment_{part}", "")
    box = Cell(typed or None, "comment", TEXT, len(WIDTHS), f"comment_{part}")
    return Passage([Row(17, [Cell("Comment", "small_caption")]), Row(max(30, height_of(typed, WIDE)), [box])])


def of_values(table: Listing, columns: Mapping[str, str], most: float = np.inf) -> list[PrintedColumn]:
    rows = int(min(most, len(next(iter(table.values())))))
    return [
        PrintedColumn(header, shown_as, list(table[header][:rows])) for header, shown_as in columns.items()
    ]


def of_spill(spill: Spill, columns: Mapping[str, str]) -> list[PrintedColumn]:
    def cells(header: str) -> list[Formula]:
        return [
            Formula(f'IF(ROWS({spill.name})>{row},{spill.cell(row, header)},"")')
            for row in range(1, spill.room + 1)
        ]

    return [
        PrintedColumn(header, shown_as, cells(header), spill.table[header])
        for header, shown_as in columns.items()
    ]


def _largest(column: PrintedColumn) -> float:
    numbers = [
        abs(cell)
        for cell in (column.now if len(column.now) else column.cells)
        if not isinstance(cell, str | None)
    ]
    return float(np.nanmax([0, *numbers]))


def table(
    context: Context,
    caption: str,
    columns: Sequence[PrintedColumn],
    note: str = "",
    bold: Sequence[int] = (),
    by_row: bool = False,
) -> list[Passage]:
    """The first column, or a later one of words, takes up the room that is left. `bold` are rows.

    `by_row` chooses the digits for each row, where the rows are figures of very different sizes.
    """
    amounts = context.amounts.down_to(max([0, *(_largest(own) for own in columns if own.shown_as == AMOUNT)]))
    spans = [own.span for own in columns]
    wordy = [
        place for place, own in enumerate(columns) if own.shown_as == WORDS and _longest(own) > WIDTHS[-1]
    ]
    spans[wordy[-1] if wordy else 0] += len(WIDTHS) - sum(spans)
    rooms = [
        WIDTHS[0 if place == 0 else -1] + WIDTHS[-1] * (span - 1) - (place > 0) * 1.5
        for place, span in enumerate(spans)
    ]
    formats = [
        amounts.number_format(_largest(own))
        if own.shown_as == AMOUNT
        else GENERAL
        if own.shown_as == WORDS
        else own.shown_as
        for own in columns
    ]

    def look(place: int, looks: Sequence[str]) -> str:
        return looks[2] if columns[place].shown_as != WORDS else looks[min(place, 1)]

    def row(number: int) -> Row:
        looks = (
            ("total_words", "words_indented", "total")
            if number in bold
            else ("words", "words_indented", "figure")
        )
        texts = ((own.now if len(own.now) else own.cells)[number : number + 1] for own in columns)
        heights = [
            height_of(own[0], room)
            for own, room in zip(texts, rooms, strict=True)
            if len(own) and isinstance(own[0], str) and not isinstance(own[0], Formula)
        ]
        own_digits = amounts.number_format(columns[1].now[number]) if by_row else ""
        shown = [
            own_digits if by_row and own.shown_as == AMOUNT else formats[place]
            for place, own in enumerate(columns)
        ]
        cells = [
            Cell(
                None if (cell := own.cells[number]) != cell else cell,
                look(place, looks),
                shown[place],
                spans[place],
            )
            for place, own in enumerate(columns)
        ]
        return Row(max([height_of("", 1), *heights]), cells)

    has_unit = any(own.shown_as == AMOUNT for own in columns)
    title = [
        Cell(caption, "caption", span=len(WIDTHS) - 2),
        Cell(amounts.label * has_unit or None, "caption_unit", span=2),
    ]
    looks = "column_left", "column_indented", "column"
    headers = [Cell(own.header, look(place, looks), span=spans[place]) for place, own in enumerate(columns)]
    tallest = max(height_of(own.header, room * 0.95 + 1) for own, room in zip(columns, rooms, strict=True))
    top, rows = (
        [Row(23, title), Row(tallest, headers)],
        [row(number) for number in range(len(columns[0].cells))],
    )
    pieces = -(-len(rows) // _ROWS_TOGETHER)
    blocks = [Passage([*top, *rows[: -(-len(rows) // max(pieces, 1))]])]
    blocks += [Passage([own]) for own in rows[len(blocks[0].rows) - len(top) :]]
    if note:
        blocks[-1] = blocks[-1].then(text(note))
    return blocks if rows else []


def _longest(column: PrintedColumn) -> float:
    return max(
        (
            width_of(cell)
            for cell in (column.now if len(column.now) else column.cells)
            if isinstance(cell, str) and not isinstance(cell, Formula)
        ),
        default=0,
    )


def part(context: Context, title: str, name: str, blocks: Sequence[Passage]) -> list[Passage]:
    """A part with nothing to say takes no space."""
    if not blocks:
        return []
    blocks = [heading(title).then(blocks[0]), *blocks[1:]]
    return [*blocks[:-1], blocks[-1].then(comment(context, name))]
