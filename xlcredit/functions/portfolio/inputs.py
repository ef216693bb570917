"""The arguments that describe a loan book, and the Book made from them."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from xlcredit.calls.binding import from_arguments
from xlcredit.cells.arguments import Choice, Labels, Number, Span
from xlcredit.cells.errors import NUM, InputError, shown
from xlcredit.cells.lists import Rows, Texts, joined_rows
from xlcredit.cells.text import is_total_label
from xlcredit.functions.common import CONFIDENCE, LGD, LGD_SD, NOT_NEGATIVE, PD, RHO, SHARE, or_else
from xlcredit.models.basel import corporate_correlation
from xlcredit.models.normal import Array
from xlcredit.models.portfolio import beta, borrowers
from xlcredit.models.portfolio.book import SAME_BUT_FOR_ROUNDING, Book, ListedLoans

MOST_BOOK_CALLS = 200  # confidence levels in one spill, where each is a whole calculation
_PRINTED_TOTAL = 1e-3  # a report's total may be the sum of unrounded figures
_INDEPENDENT_LGD = np.zeros(1)
_ONE_BORROWER = np.ones(1)

EAD = Number("ead", "Exposure at default of each row.", span=NOT_NEGATIVE).listed()
LGD_CORR = Number("lgd_corr", "Share of the variance of LGD that the economy explains.", span=SHARE)
COUNT = (
    Number("count", "How many equal borrowers share the row's exposure.", span=Span(1, 1e18, whole=True))
    .optional(1.0)
    .listed()
)
OBLIGOR = Labels(
    "obligor", "Rows with one label are one borrower: a row defaults whenever one with a lower pd does."
).optional(when_omitted="each row is its own borrower")
LGD_LAW = Choice(
    "lgd_law",
    "The law of a random LGD. A beta LGD stays between 0 and 1; a normal one may not.",
    options=("normal", "beta"),
).optional("normal")
LOANS = (EAD, PD.listed(), LGD.listed())
BOOK_RHO = RHO.optional(when_omitted="the Basel corporate correlation of each pd").listed()
RANDOM_LGD = (LGD_SD.listed(), LGD_CORR.optional(0.0).listed())
BOOK = (*LOANS, BOOK_RHO, CONFIDENCE, *RANDOM_LGD, COUNT, OBLIGOR)


@from_arguments
def loans_of(
    rows: Rows,
    ead: Array,
    pd: Array,
    lgd: Array,
    rho: Array,
    lgd_sd: Array,
    lgd_corr: Array = _INDEPENDENT_LGD,
    count: Array = _ONE_BORROWER,
    obligor: Texts | None = None,
    sector: Texts | None = None,
    lgd_law: str = "normal",
) -> ListedLoans:
    borrower = borrowers_of(rows, ead, obligor, {"sector": sector, "count": count})
    if np.isnan(rho).any():
        is_mean = borrower is not None and len(pd) > 1
        leading = borrowers.leading_pd(borrower, pd, rows.full(ead * lgd)) if is_mean else pd  # type: ignore[arg-type]
        rho = or_else(rho, corporate_correlation(leading))
    if borrower is not None and obligor is not None:
        check_agreement(rows, obligor, np.unique(borrower, return_index=True)[1][borrower], {"rho": rho})
    if lgd_law == "beta":
        _check_beta(rows, lgd, lgd_sd, lgd_corr)
    return ListedLoans(
        Book(rows.full(ead), pd, lgd, rho, lgd_sd, lgd_corr, count, lgd_law == "beta"), borrower
    )


def _check_beta(rows: Rows, lgd: Array, lgd_sd: Array, lgd_corr: Array) -> None:
    if lgd_corr.any():
        raise InputError("lgd_corr: a beta LGD cannot be tied to the economy. Give 0, or a normal LGD.", NUM)
    impossible = ~beta.exists(lgd, lgd_sd)
    if impossible.any():
        row = int(impossible.argmax())
        mean, sd = rows.full(lgd)[row], rows.full(lgd_sd)[row]
        place = f"lgd_sd, row {rows.number(row)}" if len(impossible) > 1 else "lgd_sd"
        allowed = f"below {np.sqrt(mean * (1 - mean)):.4g}" if 0 < mean < 1 else "0"
        raise InputError(
            f"{place}: no beta law has a mean of {shown(mean)} and a deviation of {shown(sd)}. "
            f"Allowed: {allowed}.",
            NUM,
        )


@from_arguments
def book_of(loans: ListedLoans) -> Book:
    return loans.by_borrower


def borrowers_of(
    rows: Rows, ead: Array, obligor: Texts | None, must_agree: Mapping[str, NDArray[Any] | None]
) -> NDArray[np.intp] | None:
    """Each row's borrower, numbered from 0. None where no two rows share one."""
    if obligor is None:
        return None
    labels = rows.full(obligor).tolist()
    _refuse_total_row(rows, ead, labels)
    first = joined_rows(rows.full(obligor))
    check_agreement(rows, obligor, first, must_agree)
    distinct, borrower = np.unique(first, return_inverse=True)
    return borrower if len(distinct) < len(labels) else None


def check_agreement(
    rows: Rows, obligor: Texts, first: NDArray[np.intp], must_agree: Mapping[str, NDArray[Any] | None]
) -> None:
    """`first` is the first row of each row's borrower."""
    for name, given in must_agree.items():
        if given is None or len(given) == 1:
            continue
        values = rows.full(given)
        if values.dtype == object:
            differs = values != values[first]
        else:
            differs = ~np.isclose(values, values[first], SAME_BUT_FOR_ROUNDING, 0)
        if differs.any():
            row = int(differs.argmax())
            label = rows.full(obligor)[row]
            raise InputError(
                f"{name}, row {rows.number(row)}: obligor {shown(label)} has {shown(values[row])} "
                f"here but {shown(values[first[row]])} in row {rows.number(first[row])}. "
                f"One borrower has one {name}.",
                NUM,
            )


def _refuse_total_row(rows: Rows, ead: Array, labels: list[str]) -> None:
    # The label alone will not do: a company may be called Total.
    if (
        len(ead) > 1
        and is_total_label(labels[-1])
        and np.isclose(ead[-1], ead[:-1].sum(), rtol=_PRINTED_TOTAL)
    ):
        row = rows.number(len(labels) - 1)
        raise InputError(f"ead, row {row}: this is a total row. Leave it out of the selection.")
