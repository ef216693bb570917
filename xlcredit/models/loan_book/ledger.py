"""The figures that tie to the bank's ledger. Those of default are on drawn balances."""

from enum import Enum, auto
from typing import NamedTuple

import numpy as np

from xlcredit.models.arrays import ratio
from xlcredit.models.loan_book import allowance
from xlcredit.models.loan_book.change import Change
from xlcredit.models.loan_book.loans import Listing, rows_of
from xlcredit.models.loan_book.overrides import Overridden
from xlcredit.models.loan_book.position import Position
from xlcredit.models.loan_book.trace import largest_first
from xlcredit.models.normal import Array


class Ledger(NamedTuple):
    """NaN is a figure that does not apply."""

    booked_provision: float
    overlays: float
    default_ratio: float
    default_cover: float
    forborne: float
    written_off: float = np.nan
    recovered: float = np.nan
    impairment_charge: float = np.nan
    cost_of_risk: float = np.nan  # a year, on the mean of the two dates' balances
    new_defaults: float = np.nan


class DefaultFlow(Enum):
    """Basel's table CR2."""

    OPENING = auto()
    NEW = auto()
    CURED = auto()
    WRITTEN_OFF = auto()
    VANISHED = auto()
    OTHER = auto()
    CLOSING = auto()


def figures(position: Position, since: Change | None) -> Ledger:
    drawn, in_default = position.drawn, position.pd == 1
    defaulted = drawn[in_default].sum()
    overlays = [override.value for override, _ in position.overrides if override.sets is Overridden.OVERLAY]
    at_the_date = Ledger(
        booked_provision=position.allowance.sum() if position.is_booked else np.nan,
        overlays=sum(overlays) if position.overrides else np.nan,
        default_ratio=float(ratio(defaulted, drawn.sum())),
        default_cover=position.allowance[in_default].sum() / defaulted if defaulted else np.nan,
        forborne=drawn[position.loans["forborne"] > 0].sum() if position.loans.has("forborne") else np.nan,
    )
    if since is None or since.years <= 0:
        return at_the_date
    opening, closing = allowance.at_both_dates(since)
    written_off, recovered = since.written_off.total, since.recovered.total
    charge = closing.sum() - opening.sum() + written_off - recovered
    return at_the_date._replace(
        written_off=written_off,
        recovered=recovered,
        impairment_charge=charge,
        cost_of_risk=charge * float(ratio(2 / since.years, since.before.drawn.sum() + drawn.sum())),
        new_defaults=float(new_defaults(since).sum()),
    )


def new_defaults(change: Change) -> Array:
    """By borrower.

    A loan counts before its write-offs and, where those have ended it, at its last balance.
    """
    before, now = change.before, change.now
    still_there = change.today(now.drawn) + change.written_off.by_earlier_loan
    of_known = np.where(change.is_lost, before.drawn, still_there) * change.has_defaulted
    return change.then_and_now(of_known, now.drawn * (now.pd == 1) * ~change.is_known).sum(axis=0)


def flow_of_defaults(change: Change) -> Listing:
    before, now = change.before, change.now
    was = before.pd == 1
    is_cured = was & (change.today(now.pd, 1.0) < 1) & (change.today(now.ead) > 0)
    written_off = change.written_off.by_earlier_loan
    closing = now.drawn[now.pd == 1].sum()
    lines = {
        DefaultFlow.OPENING: before.drawn[was].sum(),
        DefaultFlow.NEW: new_defaults(change).sum(),
        DefaultFlow.CURED: -(before.drawn - written_off)[is_cured].sum(),
        DefaultFlow.WRITTEN_OFF: -written_off[was | change.has_defaulted].sum()
        - change.written_off.of_others,
    }
    if change.has_vanished.any():
        lines[DefaultFlow.VANISHED] = -before.drawn[change.has_vanished].sum()
    lines |= {DefaultFlow.OTHER: closing - sum(lines.values()), DefaultFlow.CLOSING: closing}
    return {"movement": list(lines), "balance": np.array(list(lines.values())) + 0.0}


def gaps_by_loan(position: Position) -> Listing:
    """Between the booked provision and ours, the widest first."""
    gap = position.allowance - position.provision
    table = {
        "borrower": position.borrower.texts,
        "row": position.loans["row"],
        "stage": position.staged.stage,
        "exposure": position.ead,
        "booked_provision": position.allowance,
        "provision": position.provision,
        "gap": gap,
    }
    return rows_of(table, largest_first(np.abs(gap)))
