"""From the last report's exposure, expected loss and capital to today's: by cause, and by borrower."""

from dataclasses import replace
from enum import Enum, auto

import numpy as np

from xlcredit.models.arrays import ratio
from xlcredit.models.loan_book.change import UNCHANGED, Change, changes
from xlcredit.models.loan_book.loans import Listing, Standing, rows_of
from xlcredit.models.loan_book.risk import Risk


class Step(Enum):
    GONE = auto()
    NEW = auto()
    EXPOSURE = auto()
    PD = auto()
    LGD = auto()


def _totals(risk: Risk) -> list[float]:
    return [risk.ead.sum(), risk.expected_loss.sum(), risk.capital]


def walk(change: Change) -> Listing:
    """Each step changes the book that the step before left, under the earlier settings."""
    before, now = change.before.risk, replace(change.now.risk, settings=change.before.settings)
    staying = before.only(change.lent[1, change.who_before] > 0)
    is_new = change.lent[0, change.who_now] == 0
    is_known, earlier = change.is_known, change.earlier_loan
    share_at_risk = np.where(before.ead > 0, ratio(before.at_risk, before.ead), 1.0)
    with_old_lgd = replace(
        now,
        at_risk=np.where(is_known, now.ead * share_at_risk[earlier], now.at_risk),
        lgd=np.where(is_known, before.lgd[earlier], now.lgd),
    )
    books = {
        Step.GONE: staying,
        Step.NEW: staying.plus(now.only(is_new), before.group.max() + 1 + now.group[is_new]),
        Step.EXPOSURE: replace(with_old_lgd, pd=np.where(is_known, before.pd[earlier], now.pd)),
        Step.PD: with_old_lgd,
        Step.LGD: now,
    }
    exposure, expected, capital = changes(np.array([_totals(risk) for risk in (before, *books.values())])).T
    return {"step": list(books), "exposure": exposure, "expected_loss": expected, "capital": capital}


def movers(change: Change) -> Listing:
    """The borrowers whose capital moved, the furthest first."""
    before, now = change.before, change.now
    expected = change.then_and_now(before.risk.expected_loss, now.risk.expected_loss)
    capital = change.then_and_now(before.allocation[0], now.allocation[0])
    standing = np.full(change.count, Standing.STAYING)
    standing[change.lent[1] == 0] = Standing.GONE
    standing[change.lent[0] == 0] = Standing.NEW
    table = {
        "borrower": change.names,
        "change_in_exposure": change.lent[1] - change.lent[0],
        "change_in_expected_loss": expected[1] - expected[0],
        "change_in_capital": capital[1] - capital[0],
        "capital_now": capital[1],
        "new_or_gone": standing,
    }
    moved = np.abs(capital[1] - capital[0])
    order = np.argsort(-moved, kind="stable")
    return rows_of(table, order[moved[order] > UNCHANGED * np.abs(capital).sum()])
