"""What each client earns on its capital."""

from typing import NamedTuple

import numpy as np

from xlcredit.models.arrays import ratio
from xlcredit.models.loan_book.loans import Listing, rows_of
from xlcredit.models.loan_book.position import Position
from xlcredit.models.normal import Array, Real


class Return(NamedTuple):
    return_on_capital: float
    clients: float  # that have a margin
    clients_short: float
    shortfall: float  # theirs, in a year


def yearly_cost(position: Position, expected_loss: Real, capital: Real) -> Real:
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
    cost = yearly_cost(position, expected, capital)
    shortfall = cost - earned
    order = np.argsort(-shortfall, kind="stable")
    table = {
        "borrower": position.borrower.names,
        "exposure": ead,
        "margin": np.where(drawn > 0, ratio(earned, drawn), np.nan),
        "margin_less_expected_loss": earned - expected,
        "capital": capital,
        "return_on_capital": np.where(capital > 0, ratio(earned - expected, capital), np.nan),
        "spread_needed": np.where(drawn > 0, ratio(cost, drawn), np.nan),
        "shortfall": shortfall,
    }
    return rows_of(table, order[ead[order] > 0])


def short_of_their_cost(clients: Listing) -> Listing:
    return rows_of(clients, clients["shortfall"] > 0)


def of_the_book(clients: Listing) -> Return:
    capital, short = clients["capital"].sum(), short_of_their_cost(clients)["shortfall"]
    earned = clients["margin_less_expected_loss"].sum()
    return Return(
        earned / capital if capital > 0 else np.nan,
        float(len(clients["capital"])),
        float(len(short)),
        short.sum(),
    )
