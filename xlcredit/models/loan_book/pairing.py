"""Which borrowers and loans of the last report are today's, and what became of the loans that are gone."""

from collections.abc import Iterator, Sequence

import numpy as np

from xlcredit.models.arrays import Indices, distinct_rows
from xlcredit.models.loan_book.change import Change
from xlcredit.models.loan_book.flows import Closings, Dated, flow, with_last_balances
from xlcredit.models.loan_book.loans import CLOSED_AS, FLOWS, NAMING, NONE, Loans, in_common
from xlcredit.models.loan_book.position import Position

# By which field of the last report, and which of today's. An old format has numbers in place of names.
_WAYS_TO_KNOW_A_BORROWER = (
    ("borrower_id", "borrower_id"),
    ("borrower", "borrower_id"),
    ("borrower", "borrower"),
    ("loan_id", "loan_id"),
)


def between(then: Dated, today: Dated, years: float, is_a_new_year: bool = False) -> Change:
    before, now, closings = then.position, today.position, Closings(then, today)
    who_before, who_now = _borrowers(before, now)
    is_closed = np.logical_or.reduce([closings.listed_as(state) for state in CLOSED_AS])
    earlier_loan = _earlier_loans(before, now, who_before, who_now, is_closed)
    is_gone = ~np.isin(np.arange(len(before.ead)), earlier_loan)
    written_off, recovered = (
        flow(name, closings, earlier_loan, getattr(now.settings, f"{name}_runs"), is_a_new_year)
        for name in FLOWS
    )
    flows = with_last_balances(written_off, closings, is_gone), recovered
    return Change(before, now, who_before, who_now, earlier_loan, is_gone & is_closed, *flows, years)


def _share_a_label(old: Indices, new: Indices) -> bool:
    return bool(np.isin(new[new != NONE], old).any())


def _labels_of_borrowers(before: Position, now: Position) -> Iterator[Indices]:
    """For the loans of both dates in one list: each label that could tell their borrower, the best first."""
    for then, today in _WAYS_TO_KNOW_A_BORROWER:
        old, new = in_common(before.loans.label(then), now.loans.label(today))
        if _share_a_label(old, new):
            yield np.append(old, new)
    # A borrower that has a name, but none that the other date could have, is a stranger there.
    strangers = before.borrower.codes, len(before.borrower.names) + now.borrower.codes
    is_named = np.append(_is_named(before.loans), _is_named(now.loans))
    yield np.where(is_named, np.concatenate(strangers), NONE)


def _is_named(loans: Loans) -> np.ndarray:
    return np.logical_or.reduce([loans.label(name).codes != NONE for name in NAMING])


def _borrowers(before: Position, now: Position) -> tuple[Indices, Indices]:
    """Each loan takes the first label that it has. Those with none count as one borrower."""
    who = np.full(len(before.ead) + len(now.ead), NONE)
    for label in _labels_of_borrowers(before, now):
        rows = (who == NONE) & (label != NONE)
        who[rows] = who.max() + 1 + label[rows]
    who = np.unique(who, return_inverse=True)[1]
    return who[: len(before.ead)], who[len(before.ead) :]


def _earlier_loans(
    before: Position, now: Position, who_before: Indices, who_now: Indices, is_closed: np.ndarray
) -> Indices:
    """By their numbers. Without any, a borrower's loans pair up by ever fewer of their terms.

    A borrower's loan has only changed its number if it has the same amount, or is in default at both dates.
    """
    old_number, new_number = in_common(before.loans.label("loan_id"), now.loans.label("loan_id"))
    if not _share_a_label(old_number, new_number):
        old_number, new_number = np.full(len(who_before), NONE), np.full(len(who_now), NONE)
    earlier = np.full(len(who_now), NONE)
    _pair(earlier, old_number != NONE, new_number != NONE, [(old_number, new_number)])

    who, lgd = (who_before, who_now), (before.risk.lgd, now.risk.lgd)
    ead, pd = (before.ead, now.ead), (before.pd, now.pd)
    for terms in ([who, ead, lgd], [who, pd, lgd], [who, lgd], [who]):
        _pair(earlier, old_number == NONE, new_number == NONE, terms)
    _pair(earlier, ~is_closed, np.full(len(who_now), True), [who, ead])
    _pair(earlier, ~is_closed & (before.pd == 1), now.pd == 1, [who])
    return earlier


def _pair(
    earlier: Indices, may_old: np.ndarray, may_new: np.ndarray, terms: Sequence[tuple[np.ndarray, np.ndarray]]
) -> None:
    """Fills in `earlier` for loans without a partner that agree in all `terms`: the first with the first."""
    old = np.flatnonzero(may_old & ~np.isin(np.arange(len(may_old)), earlier))
    new = np.flatnonzero(may_new & (earlier == NONE))
    if not (len(old) and len(new)):
        return
    kind = distinct_rows(*(np.append(then[old], today[new]) for then, today in terms))[0]
    old_kind, new_kind = kind[: len(old)], kind[len(old) :]
    old_ticket = old_kind * len(kind) + _place_among_equals(old_kind)
    new_ticket = new_kind * len(kind) + _place_among_equals(new_kind)
    _, of_old, of_new = np.intersect1d(old_ticket, new_ticket, assume_unique=True, return_indices=True)
    earlier[new[of_new]] = old[of_old]


def _place_among_equals(values: Indices) -> Indices:
    """0 for the first of each value, 1 for the second, and so on."""
    order = np.argsort(values, kind="stable")
    places = np.empty_like(order)
    places[order] = np.arange(len(values)) - np.searchsorted(values[order], values[order])
    return places
