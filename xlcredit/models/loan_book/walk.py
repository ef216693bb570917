"""From the last report's exposure, expected loss and capital to today's: by cause, and by borrower."""

from dataclasses import replace
from enum import Enum, auto

import numpy as np

from xlcredit.models.loan_book.change import UNCHANGED, Change, changes
from xlcredit.models.loan_book.loans import NONE, Listing, Standing, rows_of
from xlcredit.models.loan_book.risk import Risk


class WalkStep(Enum):
    DEFAULTS = auto()
    GONE = auto()
    NEW = auto()
    EXPOSURE = auto()
    PD = auto()
    LGD = auto()
    GROUPS = auto()
    CLASS = auto()
    SETTINGS = auto()


def totals(risk: Risk) -> list[float]:
    return [risk.ead.sum(), risk.expected_loss.sum(), risk.capital]


def _in_earlier_groups(change: Change) -> tuple[Risk, Risk]:
    """Both books in one numbering. A new borrower is in the earlier group of those it is connected with."""
    before, now = change.before.risk, change.now.risk
    beyond = len(change.before.guarantors.group.names)
    of_borrower = np.full(change.count, NONE)
    of_borrower[change.who_before] = before.group
    earlier = of_borrower[change.who_now]
    of_group = beyond + np.arange(len(change.now.guarantors.group.names))
    of_group[now.group[earlier != NONE]] = earlier[earlier != NONE]
    if now.guarantees and before.guarantees:  # a guarantor outside the book is known by the loans it covers
        pairs = (
            change.is_known
            & (now.guarantees.at_risk > 0)
            & (before.guarantees.at_risk[change.earlier_loan] > 0)
        )
        pairs &= of_group[now.guarantees.group] >= beyond
        pairs &= change.now.guarantors.who.texts == change.before.guarantors.who.texts[change.earlier_loan]
        of_group[now.guarantees.group[pairs]] = before.guarantees.group[change.earlier_loan[pairs]]
    covered = now.guarantees and replace(now.guarantees, group=of_group[now.guarantees.group])
    group = np.where(earlier == NONE, of_group[now.group], earlier)
    today = replace(now, borrower=change.who_now, group=group, guarantees=covered, settings=before.settings)
    return replace(before, borrower=change.who_before), today


def walk(change: Change) -> Listing:
    """Each step changes the book that the step before left. The last one leaves today's."""
    first, now = _in_earlier_groups(change)
    before = replace(first, pd=np.where(change.has_defaulted, 1.0, first.pd))
    staying = before.only(change.lent[1, change.who_before] > 0)
    is_new = change.lent[0, change.who_now] == 0
    is_known = change.is_known & (before.ead[change.earlier_loan] > 0)
    then, today, fresh = before.only(change.earlier_loan[is_known]), now.only(is_known), now.only(~is_known)
    grown = then.scaled(today.ead / then.ead)
    covered = grown.guarantees and replace(
        grown.guarantees,
        pd=np.where(today.of_guarantors.at_risk > 0, today.of_guarantors.pd, grown.guarantees.pd),
    )
    old_class = np.where(is_known, before.asset_class[change.earlier_loan], now.asset_class)
    under_old_settings = replace(change.now.risk, settings=before.settings)
    books = {
        WalkStep.DEFAULTS: before,
        WalkStep.GONE: staying,
        WalkStep.NEW: staying.plus(now.only(is_new)),
        WalkStep.EXPOSURE: grown.plus(fresh),
        WalkStep.PD: replace(grown, pd=today.pd, guarantees=covered).plus(fresh),
        WalkStep.LGD: replace(now, asset_class=old_class),
        WalkStep.GROUPS: replace(under_old_settings, asset_class=old_class),
        WalkStep.CLASS: under_old_settings,
        WalkStep.SETTINGS: change.now.risk,
    }
    exposure, expected, capital = changes(np.array([totals(risk) for risk in (first, *books.values())])).T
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
