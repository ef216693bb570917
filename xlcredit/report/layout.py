"""The blocks from which a report's pages are made: headings, sentences, tables, charts and comments."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from xlcredit import words
from xlcredit.book.book import MeasuredBook
from xlcredit.models.loan_book.loans import Line, Listing
from xlcredit.models.loan_book.position import Position
from xlcredit.models.loan_book.result import Result
from xlcredit.pages.document import LINE, Cell, Passage, Row, height_of, width_of
from xlcredit.pages.document_charts import Charts
from xlcredit.pages.style import AMOUNT, DECIMAL_1, DECIMAL_2, GENERAL, PERCENT, PERCENT_1, TEXT, WHOLE
from xlcredit.report.amounts import Amounts

WIDTHS = (28, *(10.5,) * 6)  # A4 takes this at no less than 96%, so no type prints below nine points
WIDE = sum(WIDTHS)
# How each column's numbers are shown. Any other holds amounts.
FORMATS = {
    **dict.fromkeys(("loans", "borrowers", "defaults", "rows"), AMOUNT),
    **dict.fromkeys(("row", "stage", "month"), WHOLE),
    **dict.fromkeys(("horizon", "defaults_expected"), DECIMAL_1),
    "economy": DECIMAL_2,
    **dict.fromkeys(("pd", "pd_before", "pd_now", "default_rate", "margin", "spread_needed"), PERCENT),
    **dict.fromkeys(("cover", "last_cover", "booked_cover", "share_of_the_book", "share_of_rwa"), PERCENT),
    **dict.fromkeys(("share_of_exposure", "share_of_capital", "share_of_tier_1", "weight", "lgd"), PERCENT_1),
    **dict.fromkeys(("capital_over_exposure", "return_on_capital", "var_above_base_case"), PERCENT_1),
    **dict.fromkeys(("chance_of_so_many", "in_per_cent"), PERCENT_1),
}
_ROWS_TOGETHER = 4  # at each end of a table that goes on over the page
_SHORT_TABLE = 11  # rows, up to which it stays on one
_LARGER_TYPE = 0.9  # so many letters of eleven points fit in the room of one of ten
_INDENT = 0.5


@dataclass(frozen=True)
class Document:
    book: MeasuredBook
    amounts: Amounts
    charts: Charts
    typed: Mapping[str, Any]  # by name: what people wrote on an earlier run
    most_rows: int  # of a list
    most_labels: int  # of a breakdown

    @property
    def result(self) -> Result:
        return self.book.result

    @property
    def position(self) -> Position:
        return self.book.position

    @property
    def allowance(self) -> list[str]:
        """The columns of the provision that leads, and of its cover. None where there is no provision."""
        if self.position.is_booked:
            return ["booked_provision", "booked_cover"]
        return ["provision", "cover"] if self.position.has_provision else []

    def say(self, key: str, /, **facts: Any) -> str:
        """A plain float is an amount. Wrap any other in a Number."""
        return words.say(
            key,
            **{
                name: self.amounts.text(fact) if isinstance(fact, float) else fact
                for name, fact in facts.items()
            },
        )


class NoAmount(NamedTuple):
    """A share or a count, which its sentence formats."""

    value: float

    def __format__(self, how: str) -> str:
        return format(self.value, how)


def heading(title: str) -> Passage:
    return Passage([Row(30, [Cell(title, "part", span=len(WIDTHS))]), Row(4)])


def caption(title: str, columns: int = len(WIDTHS)) -> Passage:
    return Passage([Row(22, [Cell(title, "caption", TEXT, columns)])])


def text(said: str, look: str = "small", columns: int = len(WIDTHS)) -> Passage:
    return Passage([Row(height_of(said, WIDE, LINE - 1), [Cell(said, look, TEXT, columns)])])


def sentence(said: str) -> Passage:
    height = height_of(said, WIDE * _LARGER_TYPE, 15) + 3
    return Passage([Row(height, [Cell(said, "sentence", TEXT, len(WIDTHS))]), Row(3)] if said else [])


def opened_by(said: str, rest: Sequence[Passage]) -> list[Passage]:
    first = Passage([Row(5)]).then(sentence(said))
    return [first.then(rest[0]), *rest[1:]] if rest else [first]


def closed_by(passages: Sequence[Passage], last: Passage) -> list[Passage]:
    return [*passages[:-1], passages[-1].then(last)] if passages else [last]


def chart(make: Callable[[], Any], description: str, height: float = 170) -> Passage:
    return Passage([Row(height, chart=(make, description))])


def comment(document: Document, part: str) -> Passage:
    name = f"comment_{part}"
    typed = document.typed.get(name)
    box = Row(max(30, height_of(str(typed or ""), WIDE)), [Cell(typed, "comment", TEXT, len(WIDTHS), name)])
    return Passage([Row(17, [Cell(words.say("report.comment"), "small_caption")]), box])


def part(document: Document, name: str, passages: Sequence[Passage]) -> list[Passage]:
    """A part with nothing to say takes no space."""
    if not passages:
        return []
    first = heading(words.say(f"{name}.title")).then(passages[0])
    return closed_by([first, *passages[1:]], comment(document, name))


class _Column(NamedTuple):
    header: str
    cells: Sequence[Any]
    number_format: str | None  # None for amounts

    @property
    def holds_words(self) -> bool:
        return any(isinstance(cell, str) for cell in self.cells)

    @property
    def largest(self) -> float:
        return float(np.nanmax([0, *(abs(cell) for cell in self.cells if not isinstance(cell, str | None))]))

    @property
    def longest(self) -> float:
        return max((width_of(cell) for cell in self.cells if isinstance(cell, str)), default=0)


def table(
    document: Document,
    title: str,
    listing: Listing,
    names: Sequence[str] = (),
    note: str = "",
    most: int | None = None,
    bold: Sequence[int] = (),
    label: str = "",
    digits_by_row: bool = False,
    formats: Mapping[str, str] = FORMATS,
    headers: Sequence[str] = (),
    row_format: Callable[[int], str] | None = None,
) -> list[Passage]:
    """`names` are the columns to show, or else all. Past its `most` rows, it says how many it leaves out.

    `bold` are rows, from the end if negative. `digits_by_row` is for rows of very different sizes.
    `headers` are for columns that have none in words.toml. `row_format` is for rows of different kinds.
    """
    count = len(next(iter(listing.values())))
    shown = min(count, most or count)
    if not shown:
        return []
    names, facts = names or list(listing), vars(document.position.settings)
    headers = headers or [words.say(f"column.{name}", label=label) for name in names]
    columns = [
        _Column(header, list(words.column(listing[name][:shown], facts)), formats.get(name))
        for name, header in zip(names, headers, strict=True)
    ]
    in_money = [column for column in columns if column.number_format is None and not column.holds_words]
    amounts = document.amounts.down_to(max((column.largest for column in in_money), default=0))
    grid = _Grid(columns)

    def row(number: int) -> Row:
        size = _Column("", [column.cells[number] for column in in_money], None).largest
        shown_as = [
            column.number_format or amounts.number_format(size if digits_by_row else column.largest)
            for column in columns
        ]
        shown_as = [row_format(number)] * len(columns) if row_format else shown_as
        return grid.row(number, shown_as, is_bold=number in bold or number - shown in bold)

    def top(said: str) -> list[Row]:
        unit = Cell(amounts.label if in_money else None, "caption_unit", span=2)
        return [Row(22, [Cell(said, "caption", TEXT, len(WIDTHS) - 2), unit]), grid.headers()]

    rows = [row(number) for number in range(shown)]
    left_out = words.say("report.left_out", count=count - shown) if count > shown else ""
    foot = text(f"{left_out} {note}".strip()).rows if left_out or note else []
    if shown <= _SHORT_TABLE:
        return [Passage([*top(title), *rows, *foot])]
    again = top(words.say("report.continued", title=title))
    return [
        Passage([*top(title), *rows[:_ROWS_TOGETHER]]),
        *(Passage([one], after_a_break=again) for one in rows[_ROWS_TOGETHER:-_ROWS_TOGETHER]),
        Passage([*rows[-_ROWS_TOGETHER:], *foot], after_a_break=again),
    ]


class _Grid:
    """A table's columns on those of the page. The last one of long words takes up the room that is left."""

    def __init__(self, columns: Sequence[_Column]) -> None:
        self._columns = columns
        wordy = [place for place, column in enumerate(columns) if column.longest > WIDTHS[-1]]
        self._spans = [1] * len(columns)
        self._spans[wordy[-1] if wordy else 0] += len(WIDTHS) - len(columns)
        self._rooms = [WIDTHS[-1] * span - _INDENT for span in self._spans]
        self._rooms[0] += WIDTHS[0] - WIDTHS[-1] + _INDENT

    def _looks(self, first: str, later_words: str, figures: str) -> list[str]:
        return [first, *(later_words if column.holds_words else figures for column in self._columns[1:])]

    def _row(self, cells: Sequence[Any], looks: Sequence[str], formats: Sequence[str]) -> Row:
        texts = [(cell, room) for cell, room in zip(cells, self._rooms, strict=True) if isinstance(cell, str)]
        height = max((height_of(*text) for text in texts), default=height_of("", 1))
        return Row(height, list(map(Cell, cells, looks, formats, self._spans)))

    def headers(self) -> Row:
        looks = self._looks("column_left", "column_indented", "column")
        headers = [column.header for column in self._columns]
        height = max(
            height_of(header, room * _LARGER_TYPE) for header, room in zip(headers, self._rooms, strict=True)
        )
        return Row(height, self._row(headers, looks, [GENERAL] * len(looks)).cells)

    def row(self, number: int, formats: Sequence[str], is_bold: bool) -> Row:
        looks = self._looks(
            *("total_words", "words_indented", "total") if is_bold else ("words", "words_indented", "figure")
        )
        cells = [column.cells[number] for column in self._columns]
        formats = [
            TEXT if isinstance(cell, str) else shown_as for cell, shown_as in zip(cells, formats, strict=True)
        ]
        return self._row(cells, looks, formats)


def with_count_of_others(listing: Listing, labels_in_all: int) -> Listing:
    """A breakdown's last row says how many labels it holds."""
    labels = list(listing["label"])
    if labels[-1] is Line.OTHERS:
        labels[-1] = words.say("report.others", count=labels_in_all - len(labels) + 1)
    return listing | {"label": labels}
