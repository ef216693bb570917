"""What guarantees and collateral leave of a loan's loss.

A loan has one collateral of any kind, which it may share, and beside it a value of each kind that is its own.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from xlcredit.models import basel, collateral
from xlcredit.models.arrays import Indices, ratio
from xlcredit.models.loan_book.loans import Loans
from xlcredit.models.normal import Array, Real

ITEM_KINDS = tuple(collateral.KINDS)[:-1]  # from the one that loses least, and without "none"

_LIQUID = ("cash", "financial")


def value_field(kind: str) -> str:
    return f"{kind}_collateral"


def haircut_field(kind: str) -> str:
    return f"{kind}_haircut"


def parts_of_items(value: Array, item: Indices, ead: Array) -> Array:
    """An item's whole value stands beside each loan that it serves. Each gets a part by its exposure."""
    return value * ratio(ead, np.bincount(item, ead)[item]) if len(item) else value


@dataclass(frozen=True, eq=False)
class Cover:
    loans: Loans
    asset_class: Indices
    lgd_is_unsecured: bool  # or else it counts the collateral already
    guarantee_is_void: np.ndarray

    @cached_property
    def not_guaranteed(self) -> Array:
        return np.maximum(self.loans["ead"] - self.loans.or_else("guaranteed", 0.0), 0.0)

    @cached_property
    def at_risk(self) -> Array:
        """With the borrower itself."""
        return np.where(self.guarantee_is_void, self.loans["ead"], self.not_guaranteed)

    @cached_property
    def own_lgd(self) -> Array:
        """Before any collateral is applied, which serves the part that is not guaranteed."""
        return self.loans.or_else("lgd", self.unsecured_lgd)

    @cached_property
    def has_collateral(self) -> bool:
        return any(map(self.loans.has, ("collateral", *map(value_field, ITEM_KINDS))))

    @cached_property
    def unsecured_lgd(self) -> Array:
        of_class = collateral.UNSECURED_LGD_OF_CLASS
        lgds = [of_class.get(name, collateral.UNSECURED_LGD) for name in basel.CLASSES]
        return np.array(lgds)[self.asset_class]

    def _of_kind(self, place: int, fall: Real) -> list[collateral.Collateral]:
        loans, name = self.loans, ITEM_KINDS[place]
        haircut, secured_lgd = collateral.KINDS[name]
        found = []
        if (is_of_kind := loans["collateral_kind"] == place).any():
            value = np.where(is_of_kind, loans.or_else("collateral", 0.0), 0.0)
            found.append(collateral.Collateral(value * (1 - fall), haircut, secured_lgd, self._pledge))
        if loans.has(value_field(name)):
            value, haircuts = (
                loans.or_else(value_field(name), 0.0),
                loans.or_else(haircut_field(name), haircut),
            )
            found.append(collateral.Collateral(value * (1 - fall), haircuts, secured_lgd))
        return found

    @cached_property
    def _pledge(self) -> Indices | None:
        return self.loans.label("pledge").or_alone() if self.loans.has("pledge") else None

    @cached_property
    def values(self) -> Array:
        """A row for each kind: each loan's own part."""
        ead = self.loans["ead"]
        kinds = (self._of_kind(place, 0.0) for place in range(len(ITEM_KINDS)))
        return np.array([sum((some.own_value(ead) for some in kind), np.zeros(len(ead))) for kind in kinds])

    def secured_shares(self, at_risk: Array, fall: Real = 0.0) -> Array:
        """A row for each kind, after it has lost this share of its value. The best kinds count first."""
        kinds = (self._of_kind(place, fall) for place in range(len(ITEM_KINDS)))
        shares = [
            sum((some.secured_share(at_risk) for some in kind), np.zeros(len(at_risk))) for kind in kinds
        ]
        return np.diff(np.minimum(np.cumsum(shares, axis=0), 1.0), axis=0, prepend=0.0)

    @cached_property
    def after_liquid_collateral(self) -> Array:
        """What is at risk, less cash and financial collateral after their haircuts."""
        if not self.has_collateral:
            return self.at_risk
        return self.at_risk * (
            1 - self.secured_shares(self.at_risk)[np.isin(ITEM_KINDS, _LIQUID)].sum(axis=0)
        )

    def lgd_of(self, at_risk: Array, fall: Real = 0.0) -> Array:
        lgd = self.own_lgd
        if not self.has_collateral:
            return lgd
        if self.lgd_is_unsecured:
            return _after(self.secured_shares(at_risk, fall), lgd)
        # With no collateral left the LGD is the unsecured one, or it rises as Basel's would if that is
        # more. On the way there it moves with the secured share.
        today = self.secured_shares(self.at_risk)
        basels_rise = self.unsecured_lgd - _after(today, self.unsecured_lgd)
        with_none = np.clip(lgd + basels_rise, self.unsecured_lgd, 1.0)
        secured = today.sum(axis=0)
        share_lost = ratio(secured - self.secured_shares(at_risk, fall).sum(axis=0), secured)
        return lgd + share_lost * (with_none - lgd)

    @cached_property
    def lgd(self) -> Array:
        return self.lgd_of(self.at_risk)


def _after(secured_shares: Array, unsecured_lgd: Array) -> Array:
    """Basel Framework, CRE32.14."""
    secured_lgds = np.minimum(collateral.SECURED_LGDS[:-1, None], unsecured_lgd)
    unsecured_share = np.maximum(1 - secured_shares.sum(axis=0), 0.0)
    return (secured_shares * secured_lgds).sum(axis=0) + unsecured_share * unsecured_lgd
