"""Where the risk sits: by any label, by stage, by arrears and by cover."""

from dataclasses import dataclass
from enum import Enum

import numpy as np

from xlcredit.models.arrays import ratio
from xlcredit.models.loan_book.cover import ITEM_KINDS
from xlcredit.models.loan_book.loans import NO_LABEL, CodedLabels, Line, Listing, rows_of
from xlcredit.models.loan_book.position import Position
from xlcredit.models.normal import Array

ON_THE_LINE = 1e-12  # relative: a share that is on a limit must not pass it by rounding


class Stage(Enum):
    ONE = 1
    TWO = 2
    THREE = 3


class Arrears(Enum):
    """By the last day of each band."""

    NONE = 0
    TO_30 = 30
    TO_60 = 60
    TO_90 = 90
    TO_180 = 180
    MORE = np.inf


class YearsLeft(Enum):
    NONE = 0
    TO_1 = 1
    TO_3 = 3
    TO_5 = 5
    TO_10 = 10
    MORE = np.inf
    NOT_STATED = np.nan


class LoanToValue(Enum):
    TO_50 = 0.5
    TO_70 = 0.7
    TO_80 = 0.8
    TO_100 = 1.0
    MORE = np.inf
    NO_COLLATERAL = np.nan


@dataclass(frozen=True)
class Secured:
    kind: str


def in_order(position: Position, column: str, labels: CodedLabels) -> Listing:
    """A row for each label, even if no loan has it. `column` is the id of the labels' own."""

    def total(amounts: Array) -> Array:
        sums = np.bincount(labels.codes, amounts, len(labels.names)).astype(float)
        return sums * np.nan if np.isnan(amounts).all() else sums

    ead, capital, provision = map(total, (position.ead, position.allocation[0], position.provision))
    booked = total(position.allowance)
    return {
        column: labels.names,
        "loans": total(np.ones(len(labels.codes))),
        "exposure": ead,
        "share_of_exposure": ratio(ead, ead.sum()),
        "expected_loss": total(position.risk.expected_loss),
        "capital": capital,
        "share_of_capital": ratio(capital, capital.sum()),
        "capital_over_exposure": ratio(capital, ead),
        "provision": provision,
        "cover": np.where(np.isnan(provision), np.nan, ratio(provision, ead)),
    } | ({"booked_provision": booked, "booked_cover": ratio(booked, ead)} if position.is_booked else {})


def largest_first(
    position: Position, labels: CodedLabels, size: Array, most: float, are_ratings: bool = False
) -> Listing:
    """By the sum of the loans' `size`, and then by exposure. Past the `most` largest the rest are one row.

    Ratings are chosen in the same way, and then stand in the order of their PDs.
    """
    labels = labels.filled()

    def total(amounts: Array) -> Array:
        return np.bincount(labels.codes, np.nan_to_num(amounts), len(labels.names)).astype(float)

    ead = total(position.ead)
    order = np.lexsort((-ead, -total(size)))
    order = order[ead[order] > 0]
    listed = order if len(order) <= most + 1 else order[: int(most)]
    if are_ratings:
        pd = position.loans["pd"]
        performing = np.where(pd < 1, position.ead, 0.0)
        mean_pds = np.where(total(performing) > 0, ratio(total(performing * pd), total(performing)), 1.0)
        listed = listed[np.lexsort((mean_pds[listed], labels.names[listed] == NO_LABEL))]
    place = np.full(len(labels.names), len(listed))
    place[listed] = np.arange(len(listed))
    names = np.append(labels.names[listed], np.array([Line.OTHERS]))
    table = in_order(position, "label", CodedLabels(place[labels.codes], names))
    return table if len(listed) < len(order) else rows_of(table, slice(-1))


def by_stage(position: Position) -> Listing:
    return in_order(position, "stage", CodedLabels.of_bands(position.staged.stage, Stage))


def by_arrears(position: Position) -> Listing:
    """An empty cell is not past due."""
    return in_order(position, "arrears", CodedLabels.of_bands(position.loans.or_else("dpd", 0.0), Arrears))


def by_maturity(position: Position) -> Listing:
    return in_order(position, "maturity", CodedLabels.of_bands(position.loans["maturity"], YearsLeft))


def by_cover(position: Position) -> Listing:
    """Guarantees count first. Collateral counts as Basel does, after its haircut."""
    cover = position.cover
    secured, values = cover.secured_shares(cover.at_risk) * cover.at_risk, cover.values.sum(axis=1)
    not_covered = np.where(
        secured.sum(axis=0) < cover.at_risk * (1 - ON_THE_LINE), cover.at_risk - secured.sum(axis=0), 0.0
    )
    parts = np.array([(position.ead - cover.at_risk).sum(), *secured.sum(axis=1), not_covered.sum()])
    table = {
        "cover": np.array([Line.GUARANTEED, *map(Secured, ITEM_KINDS), Line.NOT_COVERED]),
        "exposure": parts,
        "share_of_exposure": ratio(parts, parts.sum()),
        "value_of_collateral": np.array([np.nan, *values, np.nan]),
    }
    return rows_of(table, parts > 0)


def by_guarantor(position: Position) -> Listing:
    """Those whose guarantees count, the largest first."""
    behind, covered = position.guarantors, position.risk.of_guarantors
    count = len(behind.who.names)
    guarantees, pd = np.bincount(covered.borrower, covered.at_risk, count), np.zeros(count)
    pd[behind.who.codes[behind.counts]] = behind.pd[behind.counts]
    borrows = np.bincount(position.borrower.codes, position.ead, count)
    table = {"guarantor": behind.who.names, "pd": pd, "borrows": borrows, "guarantees": guarantees}
    order = np.argsort(-guarantees, kind="stable")
    return rows_of(table | {"total": borrows + guarantees}, order[guarantees[order] > 0])


def by_loan_to_value(position: Position) -> Listing:
    value = position.cover.values.sum(axis=0)
    loan_to_value = np.where(value > 0, ratio(position.ead, value) * (1 - ON_THE_LINE), np.nan)
    return in_order(position, "loan_to_value", CodedLabels.of_bands(loan_to_value, LoanToValue))
