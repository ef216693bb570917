"""CR_LOAN_BOOK, and each table that it can give."""

import math
import re
from collections.abc import Callable, Mapping
from typing import NamedTuple

import numpy as np

from xlcredit.calls.declaration import Shape
from xlcredit.cells.arguments import Block, Choice, Number, Span
from xlcredit.cells.errors import NUM, InputError, shown
from xlcredit.cells.grid import SHEET_ROWS, Cells
from xlcredit.cells.text import label_key
from xlcredit.fields import BY, ON_THE_SHEET
from xlcredit.functions.common import NOT_NEGATIVE, SHARE
from xlcredit.functions.loan_book import blocks
from xlcredit.functions.loan_book.position import Outlooks, position_of
from xlcredit.functions.portfolio.books import books
from xlcredit.functions.portfolio.sectors import correlation_between
from xlcredit.models.errors import ModelError
from xlcredit.models.loan_book import concentration, overview, quality, returns, stress
from xlcredit.models.loan_book.loans import NONE, CodedLabels, Listing
from xlcredit.models.loan_book.position import Position


class Asked(NamedTuple):
    """What a part needs beside the position."""

    detail: Cells | None = None
    most: float = math.inf

    def needed(self, what: str) -> Cells:
        if self.detail is None:
            raise InputError(f"detail: this part needs {what}.")
        return self.detail


def _by(position: Position, asked: Asked) -> Listing:
    header = asked.needed("the header of a column of labels").as_typed.item(0)
    known = {**position.loans.labels, "borrower": position.borrower, "group": position.group}
    titles = {label_key(field.title): name for name, field in ON_THE_SHEET.items()}
    name = titles.get(label_key(header)) or blocks.by_key(header)
    if name not in known:
        raise InputError(f"detail: the loans have no column of labels headed {shown(header)}.")
    return concentration.largest_first(
        position, header.removeprefix(BY), known[name], asked.most, name == "rating"
    )


def _filled(block: Cells) -> Cells:
    """Without the empty rows and columns at its end."""
    height, width = (np.flatnonzero(~block.blank.all(axis=axis)).max() + 1 for axis in (1, 0))
    return block.part(slice(height), slice(width))


def _sector_var(position: Position, asked: Asked) -> Listing:
    """Too many sectors must not spoil the rest of a report, so the reason comes as a row of its own."""
    sector = overview.sector_of_obligor(position)
    used, place = np.unique(sector.codes, return_inverse=True)
    between = _filled(asked.detail) if asked.detail else Cells.of(float(position.settings.sector_correlation))
    try:
        correlation = correlation_between([label_key(name) for name in sector.names[used]], between)
        var, why_not = overview.sector_var(position, place, correlation), ""
    except (InputError, ModelError) as error:
        var, why_not = np.nan, re.sub(r"(?<=\.) [^.]*CR_.*", "", str(error))  # without advice on formulas
    return overview.as_table({"Sector VaR": var, "Why there is none": why_not or np.nan})


def _stress(position: Position, asked: Asked) -> Listing:
    return stress.under_shocks(position, blocks.shocks_in(asked.needed("the stresses")))


def _with_label(labels: CodedLabels, text: str) -> np.ndarray:
    places = [place for place, name in enumerate(labels.names) if label_key(name) == label_key(text)]
    return labels.codes == (places[0] if places else NONE - 1)


def _months(position: Position, asked: Asked) -> Listing:
    loan, loans = asked.needed("a loan's row or number"), position.loans
    by_number = _with_label(loans.label("loan_id"), loan.as_typed.item(0))
    for row in (*np.flatnonzero(loans["row"] == loan.numbers.flat[0]), *np.flatnonzero(by_number))[:1]:
        return quality.month_by_month(position, int(row))
    raise InputError(f"detail: no loan has the row or the number {shown(loan.as_typed.item(0))}.", NUM)


def _what_if(position: Position, asked: Asked) -> Listing:
    loan = asked.needed("a borrower, an exposure, a PD and an LGD")
    loan = loan if loan.shape[1] == 1 else loan.transposed()
    if loan.shape != (4, 1):
        raise InputError("detail: give four cells, a borrower, an exposure, a PD and an LGD.")
    for row, (name, span) in enumerate((("exposure", NOT_NEGATIVE), ("PD", SHARE), ("LGD", SHARE)), 1):
        if not span.holds(loan.numbers[row, 0]):
            raise InputError.of(Number(name, "", span=span).fault_at(loan, row, 0, f"The new loan's {name}"))
    name, joins = loan.as_typed[0, 0], position.settings.join_names
    known = _with_label(position.borrower, name) | _with_label(position.loans.label("borrower_id"), name)
    return returns.one_more_loan(position, known & joins, *loan.numbers[1:, 0].tolist())


def _plain(part: Callable[[Position], Listing]) -> Callable[[Position, Asked], Listing]:
    return lambda position, asked: part(position)


def _list(part: Callable[[Position], Listing]) -> Callable[[Position, Asked], Listing]:
    return lambda position, asked: first_rows(part(position), asked.most)


def first_rows(table: Listing, most: float) -> Listing:
    return {header: column[: int(min(most, len(column)))] for header, column in table.items()}


PARTS: Mapping[str, Callable[[Position, Asked], Listing]] = {
    "figures": _plain(overview.main_figures),
    "loans": _list(overview.by_loan),
    "distribution": _plain(overview.distribution),
    "by": _by,
    "sectors": _sector_var,
    "limits": _list(concentration.limits),
    "cover": _plain(concentration.by_cover),
    "ltv": _plain(concentration.by_loan_to_value),
    "stages": _plain(quality.by_stage),
    "arrears": _plain(quality.by_arrears),
    "watch": _list(quality.watch_list),
    "scenarios": _plain(quality.by_scenario),
    "provisions": _list(quality.largest_provisions),
    "months": _months,
    "stress": _stress,
    "path": _plain(stress.path),
    "reverse": _plain(stress.reverse),
    "return": _plain(returns.of_the_book),
    "clients": _list(returns.by_client),
    "short": _list(returns.short_of_their_cost),
    "what if": _what_if,
}


def as_grid(table: Listing) -> np.ndarray:
    """Under its headers. A figure that does not apply is empty text."""
    grid = np.empty((1 + len(next(iter(table.values()))), len(table)), dtype=object)
    grid[0] = list(table)
    for place, column in enumerate(table.values()):
        cells = column.tolist() if isinstance(column, np.ndarray) else column
        grid[1:, place] = [
            cell if isinstance(cell, str) else "" if cell != cell else float(cell) + 0.0 for cell in cells
        ]
    return grid


class _Part(Choice):
    @property
    def allowed(self) -> str:
        return (
            '"figures", "by", "limits", "stress" and the other parts in the manual'  # Excel's help is short
        )


@books(
    _Part("part", "Which table to give.", options=tuple(PARTS)),
    Block(
        "loans",
        "The table of the sheet Loans in loan-book.xlsx, with its headers. It needs EAD, LGD, and "
        "PD or Rating.",
    ),
    Block("settings", "Labels and values, as on its sheet Assumptions.").optional(
        when_omitted="the usual ones"
    ),
    Block("ratings", "Ratings and their PDs, in two columns.").optional(),
    Block("detail", "By part: a header, a sector matrix, stresses, a loan's row, or a new loan.").optional(),
    Number("most", "How many rows a list may have.", span=Span(1, SHEET_ROWS, whole=True)).optional(
        when_omitted="all"
    ),
    Block(
        "scenarios", "For the provision: a row for each, with its name, its weight and the economy by year."
    ).optional(),
    Block("migration", "For the provision: a one-year matrix of rating moves.", is_labelled=True).optional(),
    Block("curves", "For the provision: cumulative PDs by grade and year.", is_labelled=True).optional(),
    example='"stages",{"EAD","PD","LGD","Stage","Maturity";500,0.01,0.4,1,3;300,0.05,0.4,2,5}',
    shape=Shape.TABLE,
)
def cr_loan_book(
    part: str,
    loans: Cells,
    settings: Cells | None,
    ratings: Cells | None,
    detail: Cells | None,
    most: float,
    scenarios: Cells | None,
    migration: Cells | None,
    curves: Cells | None,
) -> np.ndarray:
    """One table of the report on a loan book, under its headers, after groups, guarantees, collateral and
    staging."""
    described = blocks.loans_in(loans), blocks.settings_in(settings), blocks.scale_in(ratings)
    position = position_of(*described, Outlooks(scenarios, migration, curves))
    return as_grid(PARTS[part](position, Asked(detail, math.inf if math.isnan(most) else most)))
