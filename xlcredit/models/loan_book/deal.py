"""A new loan, a sale or a hedge: the book with it, and what that changes."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np
from scipy.optimize import brentq

from xlcredit.models.arrays import ratio
from xlcredit.models.errors import refuse
from xlcredit.models.loan_book import appetite, large_exposures, overrides
from xlcredit.models.loan_book.appetite import Covered, Limit, Measure
from xlcredit.models.loan_book.breakdowns import ON_THE_LINE
from xlcredit.models.loan_book.cover import ITEM_KINDS, Cover, value_field
from xlcredit.models.loan_book.loans import NONE, Loans, Standing, TypedName
from xlcredit.models.loan_book.position import Position
from xlcredit.models.loan_book.returns import yearly_cost
from xlcredit.models.normal import Array

_OF_THE_LOAN_ALONE = (
    "loan_id",
    "pledge",
    "guarantor",
    "guarantor_rating",
)  # the other labels are its borrower's
_OF_THE_BORROWER = ("class", "turnover", "exempt", "eir", "repayment")
_AMOUNTS = ("ead", "drawn", "guaranteed", "collateral", *map(value_field, ITEM_KINDS))
_LARGEST_LOAN = 1000  # times the book: beyond it no limit is taken to bind
_OF_THE_MOST, _WITH_CAPITAL = 1e-9, 1e-3  # relative. A share of capital is itself no more exact


@dataclass(frozen=True, eq=False)
class Deal:
    """NaN is a term that comes from the loans that are `known`."""

    ead: float  # below 0 for a sale or, with a guarantor, a hedge
    known: np.ndarray  # the loans of its borrower, or of the group that it joins
    labels: Mapping[str, TypedName] = field(
        default_factory=dict
    )  # by field, where they are not those of `known`
    pd: float = np.nan
    lgd: float = np.nan
    collateral: float = np.nan
    collateral_kind: float = np.nan
    guaranteed: float = 1.0  # the share, where there is a guarantor
    guarantor_pd: float = np.nan
    maturity: float = np.nan
    margin: float = np.nan
    cost: float = 0.0  # a year, as a share of the amount


class DealFigures(NamedTuple):
    borrower: Standing
    pd_used: float
    lgd_used: float
    change_in_expected_loss: float
    change_in_capital: float
    change_in_rwa: float
    own_capital: float
    first_provision: float
    return_on_capital: float
    spread_needed: float
    share_of_tier_1: float
    limits_broken: float
    which_limits: Sequence[tuple[Limit | None, str]]  # each with its label. None is that on large exposures
    most_to_lend: float
    why_no_answer: str = ""


def _in_question(position: Position, deal: Deal) -> np.ndarray:
    """The known loans that perform, if there are any."""
    performing = deal.known & (position.pd < 1)
    return performing if performing.any() else deal.known


def _mean(position: Position, deal: Deal, values: Array, weights: Array) -> float:
    rows = _in_question(position, deal) & ~np.isnan(values)
    if not rows.any():
        return np.nan
    lowest = values[rows].min()  # so that one value stays as it is, to the last digit
    return float(
        lowest + np.average(values[rows] - lowest, weights=weights[rows] if weights[rows].any() else None)
    )


def _new_loan(position: Position, deal: Deal, like: int) -> dict[str, float]:
    loans, risk = position.loans, position.risk
    is_secured = deal.collateral > 0
    usual = {
        "pd": _mean(position, deal, position.pd, risk.loss_in_default),
        "lgd": np.nan if is_secured else _mean(position, deal, position.cover.lgd, risk.at_risk),
        "maturity": _mean(
            position, deal, np.where(loans["maturity"] > 0, loans["maturity"], np.nan), position.ead
        ),
        "margin": _mean(position, deal, loans["margin"], position.ead),
    }
    terms = {
        name: own if np.isnan(getattr(deal, name)) else getattr(deal, name) for name, own in usual.items()
    }
    refuse(np.isnan(terms["pd"]), "A new borrower needs a PD or a rating.")
    terms |= {name: loans[name][like] for name in _OF_THE_BORROWER if like != NONE}
    terms |= {name: getattr(deal, name) for name in ("ead", "collateral", "collateral_kind", "guarantor_pd")}
    terms |= {"set_pd": terms["pd"], "stage": 1.0, "set_stage": 1.0, "row": loans["row"].max() + 1}
    if "guarantor" in deal.labels:
        terms["guaranteed"] = deal.guaranteed * deal.ead
    alone = Position(Loans({name: np.array([value]) for name, value in terms.items()}), position.settings)
    # Its collateral counts, even in a book whose LGDs have counted theirs already.
    cover = Cover(alone.loans, alone.asset_class, True, np.zeros(1, bool))
    return terms | {"lgd": (cover.own_lgd if position.settings.use_collateral else cover.lgd)[0]}


def _with_loan(position: Position, deal: Deal) -> Position:
    rows = np.flatnonzero(_in_question(position, deal))
    like = int(rows[position.ead[rows].argmax()]) if len(rows) else NONE
    of_like = {
        name: TypedName(own.names[own.codes[like]], own.keys[own.codes[like]])
        for name, own in position.loans.labels.items()
        if like != NONE and own.codes[like] != NONE and name not in _OF_THE_LOAN_ALONE
        if not (name == "borrower_id" and "borrower" in deal.labels)
    }
    terms = _new_loan(position, deal, like)
    if not position.loans.has("stage"):
        del terms["stage"]
    outlook = position.outlook
    return replace(
        position,
        loans=position.loans.plus(terms, of_like | dict(deal.labels)),
        outlook=replace(outlook, grade=np.append(outlook.grade, outlook.grade[-1:])),
        overrides=[(override, np.append(rows, False)) for override, rows in position.overrides],
    )


def _with_less(position: Position, deal: Deal) -> Position:
    """Every loan in question by the same share. A hedge covers what has no guarantee yet."""
    loans, rows = position.loans, _in_question(position, deal)
    is_hedge = "guarantor" in deal.labels
    rows = rows & (position.cover.at_risk == position.ead) if is_hedge else rows
    most = position.ead[rows].sum()
    refuse(-deal.ead * (1 - ON_THE_LINE) > most, f"At most {most:,.2f} of these loans can be sold or hedged.")
    share = np.minimum(-deal.ead / most, 1.0) * rows
    if is_hedge:
        terms = {"guaranteed": share * position.ead, "guarantor_pd": deal.guarantor_pd}
        loans = loans.changed(**{name: np.where(rows, own, loans[name]) for name, own in terms.items()})
        return replace(position, loans=loans.labelled("guarantor", rows, deal.labels["guarantor"]))
    loans = loans.changed(
        **{
            name: loans[name] * (1 - share)
            for name in _AMOUNTS
            if name in loans.numbers and name != "collateral"
        }
    )
    position = replace(
        position, overrides=overrides.in_proportion(position.overrides, position.ead, loans["ead"])
    )
    shares_a_pledge = loans.label("pledge").codes != NONE  # its whole value stands beside each loan
    return replace(
        position,
        loans=loans.changed(collateral=loans["collateral"] * np.where(shares_a_pledge, 1, 1 - share)),
    )


def book_after(position: Position, deal: Deal) -> tuple[Position, np.ndarray]:
    """And the deal's own loans in it."""
    if deal.ead < 0:
        return _with_less(position, deal), _in_question(position, deal)
    return _with_loan(position, deal), np.arange(len(position.ead) + 1) == len(position.ead)


class _Room(NamedTuple):
    limit: Limit | None
    label: str
    used: float
    most: float


def _rooms(after: Position, own: np.ndarray, limits: Sequence[Limit], covered: Covered) -> Iterator[_Room]:
    """Under the limits that the deal's loans count towards. No new loan raises a default ratio."""
    if tier1 := after.settings.tier1:
        parts, counted = after.risk.parts, large_exposures.counted_and_exempt(after)[0]
        for group in dict.fromkeys(parts.group[own[after.risk.loan_of_part]].tolist()):
            yield _Room(
                None, after.guarantors.group.names[group], counted[group] / tier1, after.settings.limit
            )
    for limit in (own for own in limits if own.measure is not Measure.DEFAULT_RATIO):
        labels = covered(after, limit.target)
        if len(codes := np.setdiff1d(labels.codes[own], NONE)):
            used = appetite.use(after, limit.measure, labels)
            yield from (_Room(limit, labels.names[code], used[code], limit.limit) for code in codes)


def _most_to_lend(position: Position, deal: Deal, limits: Sequence[Limit], covered: Covered) -> float:
    """With its collateral as it is, and the same share guaranteed. NaN where no limit binds."""

    def excess_under(these: Sequence[Limit]) -> Callable[[float], float]:
        def excess(ead: float) -> float:
            rooms = _rooms(*book_after(position, replace(deal, ead=ead)), these, covered)
            return max(((room.used - room.most) / (room.most or 1.0) for room in rooms), default=-1.0)

        return excess

    quick = [limit for limit in limits if limit.measure is not Measure.CAPITAL]
    least, most = _OF_THE_MOST * position.ead.sum(), _LARGEST_LOAN * position.ead.sum()
    found = np.nan
    for these, within in [(quick, _OF_THE_MOST), *[(limits, _WITH_CAPITAL)] * (len(quick) < len(limits))]:
        excess, high = excess_under(these), most if np.isnan(found) else found
        if excess(least) > 0:
            return 0.0
        if excess(high) > ON_THE_LINE:
            found = brentq(excess, least, high, xtol=least * within, rtol=within)
    return found


def outcome(position: Position, deal: Deal, limits: Sequence[Limit], covered: Covered) -> DealFigures:
    """A loan's own capital is its share in the book that holds it. A sale's is what it frees."""
    after, own = book_after(position, deal)
    expected = after.risk.expected_loss.sum() - position.risk.expected_loss.sum()
    change_in_capital = after.risk.capital - position.risk.capital
    if deal.ead < 0:
        capital, margin = change_in_capital, deal.margin
        provision = after.provision.sum() - position.provision.sum()
        margin = _mean(position, deal, position.loans["margin"], position.ead) if np.isnan(margin) else margin
        pd, lgd = (_mean(position, deal, values, position.ead) for values in (position.pd, position.risk.lgd))
    else:
        expected, capital, margin = (
            after.risk.expected_loss[-1],
            after.allocation[0][-1],
            after.loans["margin"][-1],
        )
        provision = sum(claim.provision(after.outlook.scenarios)[-1] for claim in after.claims)
        pd, lgd = after.pd[-1], after.risk.lgd[-1]
    rooms = list(_rooms(after, own, limits, covered))
    broken = [(room.limit, room.label) for room in rooms if appetite.is_above(np.array(room.used), room.most)]
    return DealFigures(
        borrower=Standing.KNOWN if deal.known.any() and "borrower" not in deal.labels else Standing.NEW,
        pd_used=pd,
        lgd_used=lgd,
        change_in_expected_loss=expected,
        change_in_capital=change_in_capital,
        change_in_rwa=after.rwa.sum() - position.rwa.sum(),
        own_capital=capital,
        first_provision=provision,
        return_on_capital=((margin - deal.cost) * deal.ead - expected) / (capital or np.nan),
        spread_needed=deal.cost + float(ratio(yearly_cost(position, expected, capital), deal.ead)),
        share_of_tier_1=rooms[0].used if position.settings.tier1 else np.nan,
        limits_broken=float(len(broken)) if limits or position.settings.tier1 else np.nan,
        which_limits=broken,
        most_to_lend=_most_to_lend(position, deal, limits, covered) if deal.ead >= 0 and rooms else np.nan,
    )
