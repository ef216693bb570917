"""What every format has: loans, a rating scale and named figures."""

from xlcredit.book.earlier import AMOUNTS
from xlcredit.book.rating_scale import EXAMPLE, RatingScale
from xlcredit.book.side_files import CellRows
from xlcredit.cells.grid import Cells
from xlcredit.functions.loan_book import blocks
from xlcredit.report.stored import Stored, text_of


def figures_of(book: Stored) -> dict[str, float]:
    return {name: value for name in AMOUNTS if isinstance(value := book.value(name), float)}


def scale_in(rows: CellRows) -> RatingScale:
    """A bad PD is an error, as it is for the formula."""
    entries = tuple(blocks.scale_in(Cells.of([row[:2] for row in rows])).entries) if len(rows) > 1 else ()
    has_lgds = bool(rows) and rows[0][2:3] == ["LGD"]
    lgds = {text_of(row[0]): row[2] for row in rows[1:] if has_lgds and isinstance(row[2], float)}
    scale = RatingScale(entries, lgds)
    return EXAMPLE if scale == EXAMPLE or not entries else scale


def columns_in(rows: CellRows) -> blocks.Columns:
    return blocks.columns_in_rows(rows)
