"""Each loan's Basel class, maturity and best estimate of loss, where the file has them.

A column that the user did not ask for never stops the report: if it cannot be read, it is not used.
"""

import re
from collections.abc import Mapping

import numpy as np

from xlcredit.cells.errors import shown
from xlcredit.cells.text import label_key
from xlcredit.files import UserError
from xlcredit.report.columns import flag
from xlcredit.report.rows import LoanRows
from xlcredit.tables.table import numbers_in

# The first that fits counts, so "retail mortgage" is a mortgage.
_CLASSES = {
    "hvcre": r"hvcre|high.volatility",
    "revolving": r"revolving|qrre|credit cards?",
    "mortgage": r"^(?!.*commercial).*(?:mortgage|residential)",
    "retail": r"retail",
    "sovereign": r"sovereign|central (?:government|bank)",
    "financial": r"financial",
    "bank": r"\b(?:bank|institution)s?\b",
    "corporate": r"corporate|\bsmes?\b|speciali[sz]ed lending",
}
_LONGEST_YEARS = 50


class _Unreadable(Exception):
    pass


def basel_terms(
    rows: LoanRows, chosen: Mapping[str, str | None]
) -> tuple[dict[str, np.ndarray], dict[str, str]]:
    """The columns by role, and for those that are not used, why."""
    terms = {}
    unused = {}
    for role, read in (("class", _classes), ("maturity", _maturities), ("best_el", _best_estimates)):
        if role not in rows.found:
            continue
        try:
            terms[role] = read(rows, bool(chosen.get(role)))
        except _Unreadable as fault:
            if chosen.get(role):
                raise UserError(f"{flag(role)}: {fault}") from None
            unused[role] = str(fault)
    return terms, unused


def _classes(rows: LoanRows, asked_for: bool) -> np.ndarray:
    texts = [
        text if is_loan else None for text, is_loan in zip(rows.texts("class"), rows.is_loan, strict=True)
    ]
    known: dict[str | None, str | None] = {None: None}
    for text in filter(None, set(texts)):
        known[text] = next(
            (name for name, words in _CLASSES.items() if re.search(words, label_key(text))), None
        )
        if known[text] is None:
            raise _Unreadable(f"{shown(text)} is none of {', '.join(_CLASSES)}.")
    return np.array([known[text] for text in texts], dtype=object)


def _numbers(rows: LoanRows, role: str) -> np.ndarray:
    values = np.where(rows.is_loan, numbers_in(rows.table.columns[rows.found[role]]), np.nan)
    if (np.isnan(values) & ~rows.empty(role) & rows.is_loan).any() or (values < 0).any():
        raise _Unreadable("it holds dates, text or negative numbers.")
    return values


def _maturities(rows: LoanRows, asked_for: bool) -> np.ndarray:
    header = label_key(rows.table.headers[rows.found["maturity"]])
    values = _numbers(rows, "maturity")
    if "month" in header or "day" in header:
        return values / (12 if "month" in header else 365)
    given = values[~np.isnan(values)]
    like_months = not asked_for and "year" not in header and (given % 6 == 0).all()
    if like_months or (given > _LONGEST_YEARS).any():
        raise _Unreadable('it does not look like years. For months, put "(months)" in its header.')
    return values


def _best_estimates(rows: LoanRows, asked_for: bool) -> np.ndarray:
    values = _numbers(rows, "best_el")
    doubt = rows.table.doubts.get(rows.found["best_el"])
    if doubt or (values > 1).any():
        raise _Unreadable(doubt.message if doubt else "it must be a share of the exposure, from 0 to 1.")
    return values
