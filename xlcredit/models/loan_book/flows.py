"""What was written off and recovered between two dates, from the columns of both."""

from typing import NamedTuple

import numpy as np

from xlcredit.models.arrays import Indices, ratio
from xlcredit.models.loan_book.change import UNCHANGED, Flow
from xlcredit.models.loan_book.loans import CLOSED_AS, NAMING, NONE, Loans, in_common
from xlcredit.models.loan_book.position import Position
from xlcredit.models.normal import Array

NO_LOANS = Loans({"ead": np.zeros(0)})


class Dated(NamedTuple):
    position: Position
    closed: Loans = NO_LOANS  # the loans that its file lists as repaid or written off


class Closings:
    """Today's closed loans beside the last report's loans, open and closed, by the best label that they
    share."""

    def __init__(self, before: Dated, now: Dated) -> None:
        self.before, self.now, earlier = before, now, before.position.loans
        name = next((name for name in NAMING if now.closed.has(name) and earlier.has(name)), NAMING[0])
        own, self.count = now.closed.label(name), len(now.closed.label(name).names)
        # Each earlier loan gets the code of the closed loans with its label, or the last for none.
        self.of_open, self.of_closed = (
            np.where((codes := in_common(own, loans.label(name))[1]) < self.count, codes, NONE)
            % (self.count + 1)
            for loans in (earlier, before.closed)
        )
        self.of_today = own.codes % (self.count + 1)

    def totals(self, codes: Indices, amounts: Array) -> Array:
        return np.bincount(codes, amounts, self.count + 1).astype(float)

    def listed_as(self, state: str) -> np.ndarray:
        """Of the earlier loans that were open."""
        is_so = self.totals(self.of_today, self.now.closed["closed_as"] == CLOSED_AS.index(state)) > 0
        return is_so[self.of_open] & (self.of_open < self.count)


def flow(name: str, closings: Closings, earlier_loan: Indices, runs: str, is_a_new_year: bool) -> Flow:
    """A running total less the last report's. A column is in doubt if no loan's amount has fallen."""
    before, now, is_known = closings.before, closings.now, earlier_loan != NONE
    then, today = before.position.loans.or_else(name, 0.0), now.position.loans.or_else(name, 0.0)
    is_gone = ~np.isin(np.arange(len(then)), earlier_loan)
    closed_then = closings.totals(closings.of_open[is_gone], then[is_gone])
    closed_then += closings.totals(closings.of_closed, before.closed.or_else(name, 0.0))
    if not (closings.of_today == closings.count).any():  # or else nameless closed loans count as one
        closed_then[-1] = 0.0
    # Today's open loans, and then the labels of the closed ones.
    old = np.append(np.where(is_known, then[earlier_loan], 0.0), closed_then)
    new = np.append(today, closings.totals(closings.of_today, now.closed.or_else(name, 0.0)))
    rises = ratio(new - old, old)[old > 0]
    is_in_doubt = runs == "unknown" and len(rises) > 0 and bool(rises.min() >= -UNCHANGED)
    is_running = runs == "ever" or (runs == "year" and not is_a_new_year)
    is_running |= is_in_doubt and bool(rises.min() <= UNCHANGED)  # the very same amount again is no new one
    of_open, of_closed = np.split(new - old * is_running, [len(today)])

    weight = np.where(is_gone & (closings.of_open < closings.count), before.position.ead, 0.0)
    amounts = of_closed[closings.of_open] * ratio(
        weight, closings.totals(closings.of_open, weight)[closings.of_open]
    )
    amounts[earlier_loan[is_known]] = of_open[is_known]
    others = of_open[~is_known].sum() + of_closed[closings.totals(closings.of_open, weight) == 0].sum()
    return Flow(amounts, float(others), is_in_doubt, is_running)


def with_last_balances(written_off: Flow, closings: Closings, is_gone: np.ndarray) -> Flow:
    """A loan that the file calls written off, without an amount, loses its last balance."""
    stated = closings.totals(closings.of_today, closings.now.closed.or_else("written_off", 0.0))
    has_none = is_gone & closings.listed_as("written off") & (stated[closings.of_open] == 0)
    amounts = np.where(has_none, closings.before.position.drawn, written_off.by_earlier_loan)
    return written_off._replace(by_earlier_loan=amounts)
