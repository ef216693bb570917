"""The arguments that describe a loan book, and the Book made from them."""

import numpy as np
from numpy.typing import NDArray

from xlcredit.calls.declaration import Inputs
from xlcredit.cells.arguments import Labels, Number, Span
from xlcredit.cells.errors import NUM, InputError, shown
from xlcredit.cells.text import is_total_label
from xlcredit.functions.common import CONFIDENCE, LGD, LGD_SD, NOT_NEGATIVE, PD, RHO, SHARE
from xlcredit.models.basel import corporate_correlation
from xlcredit.models.portfolio.book import Book

MOST_BOOK_CALLS = 200  # confidence levels in one spill, where each is a whole calculation

EAD = Number("ead", "Exposure at default of each row.", span=NOT_NEGATIVE).listed()
LGD_CORR = Number("lgd_corr", "Share of the variance of LGD that the economy explains.", span=SHARE)
COUNT = (
    Number("count", "How many equal borrowers share the row's exposure.", span=Span(1, 1e18, whole=True))
    .optional(1.0)
    .listed()
)
OBLIGOR = Labels("obligor", "Rows with one label are one borrower and default together.").optional(
    when_omitted="each row is its own borrower"
)
LOANS = (EAD, PD.listed(), LGD.listed())
BOOK_RHO = RHO.optional(when_omitted="the Basel corporate correlation of each pd").listed()
RANDOM_LGD = (LGD_SD.listed(), LGD_CORR.optional(0.0).listed())
BOOK = (*LOANS, BOOK_RHO, CONFIDENCE, *RANDOM_LGD, COUNT, OBLIGOR)


def loans_of(a: Inputs) -> Book:
    """One entry per row, before rows of one obligor are joined."""
    rho = a.rho
    if np.isnan(rho).any():
        rho = np.where(np.isnan(rho), corporate_correlation(a.pd), rho)
    lgd_corr, count = getattr(a, "lgd_corr", np.zeros(1)), getattr(a, "count", np.ones(1))
    return Book(a.rows.full(a.ead), a.pd, a.lgd, rho, a.lgd_sd, lgd_corr, count)


def book_of(a: Inputs) -> Book:
    loans = loans_of(a)
    return loans.by_borrower(borrowers_of(a, pd=loans.pd, rho=loans.rho))


def borrowers_of(a: Inputs, **must_agree: NDArray[np.generic]) -> NDArray[np.intp] | None:
    """Each row's borrower, numbered from 0. None where no two rows share one."""
    if a.obligor is None:
        return None
    labels = a.rows.full(a.obligor).tolist()
    _refuse_total_row(a, labels)
    first_rows: dict[str, int] = {}
    first = np.array(
        [first_rows.setdefault(label, row) if label else row for row, label in enumerate(labels)]
    )
    for name, given in {**must_agree, "count": a.count}.items():
        values = a.rows.full(given)
        differs = (
            values != values[first]
            if values.dtype == object
            else ~np.isclose(values, values[first], 1e-12, 0)
        )
        if differs.any():
            row = int(differs.argmax())
            raise InputError(
                f"{name}, row {a.rows.number(row)}: obligor {shown(labels[row])} has {shown(values[row])} "
                f"here but {shown(values[first[row]])} in row {a.rows.number(first[row])}. "
                f"One borrower has one {name}.",
                NUM,
            )
    distinct, borrower = np.unique(first, return_inverse=True)
    return borrower if len(distinct) < len(labels) else None


def _refuse_total_row(a: Inputs, labels: list[str]) -> None:
    # The label alone will not do: a company may be called Total.
    if len(a.ead) > 1 and is_total_label(labels[-1]) and np.isclose(a.ead[-1], a.ead[:-1].sum(), rtol=1e-3):
        row = a.rows.number(len(labels) - 1)
        raise InputError(f"ead, row {row}: this is a total row. Leave it out of the selection.")
