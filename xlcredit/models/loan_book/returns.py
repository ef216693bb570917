"""What each client earns on its capital, and what one more loan must earn."""

from contextlib import suppress
from typing import NamedTuple

import numpy as np

from xlcredit.models import basel
from xlcredit.models.arrays import ratio
from xlcredit.models.errors import ModelError
from xlcredit.models.loan_book.loans import Listing, Standing, rows_of
from xlcredit.models.loan_book.position import Position
from xlcredit.models.loan_book.risk import Risk
from xlcredit.models.normal import Array, Real


class Return(NamedTuple):
    return_on_capital: float
    clients: float  # that have a margin
    clients_short: float
    shortfall: float  # theirs, in a year


class Price(NamedTuple):
    pd_used: float
    expected_loss: float
    capital: float
    capital_over_exposure: float
    spread_needed: float
    borrower: Standing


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


def one_more_loan(position: Position, known: np.ndarray, ead: float, pd: float, lgd: float) -> Price:
    """`known` marks the loans of its borrower, if it has any: their PD then replaces `pd`.

    Its capital is allocated in the book that holds it, so it holds for the smallest loan too.
    """
    risk, borrower, group = position.risk, len(position.borrower.names), len(position.guarantors.group.names)
    asset_class = basel.CLASSES.index(position.settings.asset_class)
    if known.any():
        first = np.flatnonzero(known)[np.argmin(risk.pd[known] == 1)]  # a performing one, if there is any
        pd, asset_class = risk.borrower_pd[first], risk.asset_class[first]
        borrower, group = risk.borrower[first], risk.group[first]
    columns = (np.array([value]) for value in (ead, ead, pd, lgd, asset_class, borrower, group))
    loan = Risk(*columns, settings=risk.settings)  # type: ignore[misc, arg-type]
    capital = np.nan
    with suppress(ModelError):
        capital = risk.plus(loan).capital_by_loan[-1]
    expected = ead * pd * lgd
    spread = float(ratio(_yearly_cost(position, expected, capital), ead))
    standing = Standing.KNOWN if known.any() else Standing.NEW
    return Price(pd, expected, capital, float(ratio(capital, ead)), spread, standing)
