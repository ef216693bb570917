"""CR_LOAN_BOOK, and each table that it can give."""

import math
import re
from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from xlcredit import words
from xlcredit.calls.declaration import Shape
from xlcredit.cells.arguments import Block, Choice, Number, Span
from xlcredit.cells.errors import NUM, InputError, shown
from xlcredit.cells.grid import SHEET_ROWS, Cells
from xlcredit.cells.text import label_key
from xlcredit.fields import BY, ON_THE_SHEET
from xlcredit.functions.common import NOT_NEGATIVE, SHARE
from xlcredit.functions.loan_book import appetite, blocks, deal
from xlcredit.functions.loan_book.overrides import overridden, overrides_in
from xlcredit.functions.loan_book.position import Outlooks, between_sectors, position_of
from xlcredit.functions.portfolio.books import books
from xlcredit.functions.ratings import Scale
from xlcredit.models.errors import ModelError
from xlcredit.models.loan_book import (
    allowance,
    breakdowns,
    concentration,
    ledger,
    moves,
    overview,
    pd_test,
    returns,
    trace,
    walk,
    watch_list,
)
from xlcredit.models.loan_book.deal import DealFigures
from xlcredit.models.loan_book.loans import NONE, CodedLabels, Listing, rows_of
from xlcredit.models.loan_book.result import Result


class Asked(NamedTuple):
    """What a part needs beside the book."""

    detail: Cells | None = None
    most: float = math.inf
    scale: Scale = Scale(())

    def needed(self, what: str) -> Cells:
        if self.detail is None:
            raise InputError(f"detail: this part needs {what}.")
        return self.detail

    def first_rows(self, table: Listing) -> Listing:
        return table if math.isinf(self.most) else rows_of(table, slice(int(self.most)))


Part = Callable[[Result, Asked], Any]
"""Gives columns by their ids, or a named tuple of figures."""


def _by(result: Result, asked: Asked) -> Listing:
    header, position = asked.needed("the header of a column of labels").as_typed.item(0), result.position
    known = {**position.loans.labels, "borrower": position.borrower, "group": position.group}
    titles = {label_key(field.title): name for name, field in ON_THE_SHEET.items()}
    name = titles.get(label_key(header)) or blocks.by_key(header)
    if name not in known:
        raise InputError(f"detail: the loans have no column of labels headed {shown(header)}.")
    return breakdowns.largest_first(
        position, known[name], position.allocation[0], asked.most, name == "rating"
    )


def _sectors(result: Result, asked: Asked) -> Any:
    if asked.detail:
        result = replace(result, between_sectors=between_sectors(asked.detail, result.position.settings))
    return result.sectors._replace(why_no_sector_var=without_advice(result.sectors.why_no_sector_var))


def without_advice(reason: str) -> str:
    """The reader of a report cannot try another function."""
    return re.sub(r"(?<=\.) [^.]*CR_.*", "", reason)


def _stress(result: Result, asked: Asked) -> Listing:
    if asked.detail or not result.shocks:
        result = replace(result, shocks=blocks.shocks_in(asked.needed("the stresses")))
    return result.stresses


def _with_label(labels: CodedLabels, text: str) -> np.ndarray:
    places = [place for place, name in enumerate(labels.names) if label_key(name) == label_key(text)]
    return labels.codes == (places[0] if places else NONE - 1)


def loan_named(result: Result, loan: Cells) -> int:
    """The place of the loan with that row or number."""
    loans = result.position.loans
    by_number = _with_label(loans.label("loan_id"), loan.as_typed.item(0))
    for row in (*np.flatnonzero(loans["row"] == loan.numbers.flat[0]), *np.flatnonzero(by_number))[:1]:
        return int(row)
    raise InputError(f"detail: no loan has the row or the number {shown(loan.as_typed.item(0))}.", NUM)


def _months(result: Result, asked: Asked) -> Listing:
    return trace.month_by_month(result.position, loan_named(result, asked.needed("a loan's row or number")))


def _what_if(result: Result, asked: Asked) -> deal.Price:
    loan = asked.needed("a borrower, an exposure, a PD and an LGD")
    loan = loan if loan.shape[1] == 1 else loan.transposed()
    if loan.shape != (4, 1):
        raise InputError("detail: give four cells, a borrower, an exposure, a PD and an LGD.")
    for row, (name, span) in enumerate((("exposure", NOT_NEGATIVE), ("PD", SHARE), ("LGD", SHARE)), 1):
        if not span.holds(loan.numbers[row, 0]):
            raise InputError.of(Number(name, "", span=span).fault_at(loan, row, 0, f"The new loan's {name}"))
    return deal.price(result, loan.as_typed[0, 0], *loan.numbers[1:, 0].tolist())


def _deal(result: Result, asked: Asked) -> Any:
    """A page must show why terms cannot be priced, so the reason comes in place of the figures."""
    terms = deal.terms_in(asked.needed("the terms of a loan, and their values"))
    try:
        return deal.answer(result, asked.scale, terms)
    except (InputError, ModelError) as error:
        return DealFigures._make([*[math.nan] * (len(DealFigures._fields) - 1), str(error)])


PARTS: Mapping[str, Part] = {
    "figures": lambda result, asked: result.figures,
    "loans": lambda result, asked: asked.first_rows(overview.by_loan(result.position)),
    "distribution": lambda result, asked: overview.distribution(result.position),
    "by": _by,
    "sectors": _sectors,
    "limits": lambda result, asked: asked.first_rows(result.large_exposures),
    "cover": lambda result, asked: breakdowns.by_cover(result.position),
    "ltv": lambda result, asked: breakdowns.by_loan_to_value(result.position),
    "stages": lambda result, asked: breakdowns.by_stage(result.position),
    "arrears": lambda result, asked: breakdowns.by_arrears(result.position),
    "watch": lambda result, asked: asked.first_rows(watch_list.by_borrower(result.position)),
    "scenarios": lambda result, asked: trace.by_scenario(result.position),
    "provisions": lambda result, asked: asked.first_rows(trace.largest_provisions(result.position)),
    "months": _months,
    "stress": _stress,
    "path": lambda result, asked: result.path,
    "reverse": lambda result, asked: result.reverse,
    "return": lambda result, asked: returns.of_the_book(result.clients),
    "clients": lambda result, asked: asked.first_rows(result.clients),
    "short": lambda result, asked: asked.first_rows(returns.short_of_their_cost(result.clients)),
    "what if": _what_if,
    "deal": _deal,
    "concentration": lambda result, asked: result.concentration,
    "ladder": lambda result, asked: concentration.ladder(result.figures, result.concentration),
    "sales": lambda result, asked: result.sales,
    "tranches": lambda result, asked: result.tranches,
    "appetite": lambda result, asked: asked.first_rows(appetite.table(result)),
    "maturities": lambda result, asked: breakdowns.by_maturity(result.position),
    "guarantors": lambda result, asked: asked.first_rows(breakdowns.by_guarantor(result.position)),
}


# Python has these too.
OF_A_REPORT: Mapping[str, Part] = {
    "overrides": lambda result, asked: trace.by_override(result.position),
    "adequacy": lambda result, asked: result.adequacy,
    "gaps": lambda result, asked: ledger.gaps_by_loan(result.position),
}
# And these, where there is a last report.
CHANGES: Mapping[str, Part] = {
    "walk": lambda result, asked: result.walk,
    "movers": lambda result, asked: walk.movers(result.change),
    "migrations": lambda result, asked: moves.migrations(result.change),
    "migrants": lambda result, asked: moves.migrants(result.change),
    "allowance": lambda result, asked: allowance.movement(result.change),
    "defaults": lambda result, asked: ledger.flow_of_defaults(result.change),
    "rating moves": lambda result, asked: moves.between_ratings(result.change),
    "pd test": lambda result, asked: pd_test.by_grade(result.change),
    "ranking": lambda result, asked: pd_test.ranking(result.change),
}


def in_words(part: Part, result: Result, asked: Asked) -> Listing:
    """Under its headers. Figures come as two columns, of their labels and their values."""
    found = part(result, asked)
    if isinstance(found, tuple):
        figures = words.figures(found)
        found = {"figure": list(figures), "value": list(figures.values())}
        return {words.say(f"column.{name}"): cells for name, cells in found.items()}
    label = asked.needed("a header").as_typed.item(0).removeprefix(BY) if "label" in found else ""
    return words.table(found, vars(result.position.settings), label)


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
    Block("overrides", "The table of a report's sheet Overrides, with its headers.").optional(),
    Block("limits", "The table of a report's sheet Limits, with its headers.").optional(),
    Number("as_of", "The reporting date, by which overrides lapse.", span=NOT_NEGATIVE).optional(
        when_omitted="none lapses"
    ),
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
    overrides: Cells | None,
    limits: Cells | None,
    as_of: float,
) -> np.ndarray:
    """One table of the report on a loan book, under its headers, after groups, guarantees, collateral and
    staging."""
    described = (
        blocks.loans_of(blocks.columns_in(loans)),
        blocks.settings_in(settings),
        blocks.scale_in(ratings),
    )
    position = position_of(*described, Outlooks(scenarios, migration, curves))
    position = overridden(
        position, [own for own in overrides_in(_rows(overrides)) if not own.has_lapsed(as_of)]
    )
    rules = {"limits": appetite.limits_in(_rows(limits)), "covered": appetite.covered}
    result = Result(position, between_sectors(None, position.settings), **rules)  # type: ignore[arg-type]
    return as_grid(
        in_words(PARTS[part], result, Asked(detail, math.inf if math.isnan(most) else most, described[2]))
    )


def _rows(block: Cells | None) -> list[list[Any]]:
    filled = np.flatnonzero(~block.blank.all(axis=1)) if block else ()
    return [
        [block.at(row, column) for column in range(block.shape[1])]
        for row in range(max(filled, default=-1) + 1)
        if block
    ]
