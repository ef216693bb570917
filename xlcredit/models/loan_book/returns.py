"""What each client earns on its capital, and what one more loan must earn."""

from contextlib import suppress

import numpy as np

from xlcredit.models import basel
from xlcredit.models.arrays import ratio
from xlcredit.models.errors import ModelError
from xlcredit.models.loan_book.loans import Listing
from xlcredit.models.loan_book.overview import as_table
from xlcredit.models.loan_book.position import Position
from xlcredit.models.loan_book.risk import Risk
from xlcredit.models.normal import Array, Real


def _yearly_cost(position: Position, expected_loss: Real, capital: Real) -> Real:
    """What a margin must pay for: the expected loss and the capital, and no other cost."""
    return expected_loss + position.settings.cost_of_capital * capital


def by_client(position: Position) -> Listing:
    """Over performing loans with a margin, which is earned on what is drawn.

    Those furthest short of their cost of capital come first.
    """
    margin, risk = position.loans["margin"], position.risk
    counted = ~np.isnan(margin) & (risk.pd < 1)

    def total(amounts: Array) -> Array:
        return np.bincount(position.borrower.codes, np.where(counted, amounts, 0.0)).astype(float)

    ead, drawn, earned = total(position.ead), total(position.drawn), total(position.drawn * margin)
    expected, capital = total(risk.expected_loss), total(position.allocation[0])
    cost = _yearly_cost(position, expected, capital)
    shortfall = cost - earned
    order = np.argsort(-shortfall, kind="stable")
    table = {
        "Borrower": position.borrower.names,
        "Exposure": ead,
        "Margin": np.where(drawn > 0, ratio(earned, drawn), np.nan),
        "Margin less expected loss": earned - expected,
        "Capital": capital,
        "Return on capital": np.where(capital > 0, ratio(earned - expected, capital), np.nan),
        "Spread needed": np.where(drawn > 0, ratio(cost, drawn), np.nan),
        "Shortfall": shortfall,
    }
    return {header: column[order[ead[order] > 0]] for header, column in table.items()}


def short_of_their_cost(position: Position) -> Listing:
    clients = by_client(position)
    return {header: column[clients["Shortfall"] > 0] for header, column in clients.items()}


def of_the_book(position: Position) -> Listing:
    clients = by_client(position)
    capital, is_short = clients["Capital"].sum(), clients["Shortfall"] > 0
    return as_table(
        {
            "Return on capital": clients["Margin less expected loss"].sum() / capital
            if capital > 0
            else np.nan,
            "Clients with a margin": float(len(is_short)),
            "Clients that fall short": float(is_short.sum()),
            "Their shortfall a year": clients["Shortfall"][is_short].sum(),
        }
    )


def one_more_loan(position: Position, known: np.ndarray, ead: float, pd: float, lgd: float) -> Listing:
    """`known` marks the loans of its borrower, if it has any: their PD then replaces `pd`.

    Its capital is allocated in the book that holds it, so it holds for the smallest loan too.
    """
    risk, group = position.risk, position.risk.group.max() + 1
    asset_class = basel.CLASSES.index(position.settings.asset_class)
    if known.any():
        first = np.flatnonzero(known)[np.argmin(risk.pd[known] == 1)]  # a performing one, if there is any
        pd, group, asset_class = risk.common_pd[first], risk.group[first], risk.asset_class[first]
    columns = (np.array([value]) for value in (ead, ead, pd, lgd, asset_class, group))
    loan = Risk(*columns, settings=risk.settings)  # type: ignore[misc, arg-type]
    capital = np.nan
    with suppress(ModelError):
        capital = risk.plus(loan, loan.group).capital_by_loan[-1]
    return as_table(
        {
            "PD used": pd,
            "Expected loss": ead * pd * lgd,
            "Capital": capital,
            "Capital over exposure": float(ratio(capital, ead)),
            "Spread needed": float(ratio(_yearly_cost(position, ead * pd * lgd, capital), ead)),
            "Borrower": "known" if known.any() else "new",
        }
    )
