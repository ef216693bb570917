"""What guarantees and collateral leave of a loan's loss."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from xlcredit.models import basel, collateral
from xlcredit.models.arrays import Indices, ratio
from xlcredit.models.loan_book.loans import Loans
from xlcredit.models.normal import Array, Real

_NO_KIND = list(collateral.KINDS).index("none")


@dataclass(frozen=True, eq=False)
class Cover:
    loans: Loans
    asset_class: Indices
    lgd_is_unsecured: bool  # or else it counts the collateral already

    @cached_property
    def at_risk(self) -> Array:
        """The guaranteed part is taken as safe."""
        return np.maximum(self.loans["ead"] - self.loans.or_else("guaranteed", 0.0), 0.0)

    @cached_property
    def kind(self) -> Indices:
        return self.loans.or_else("collateral_kind", _NO_KIND).astype(np.intp)

    @cached_property
    def unsecured_lgd(self) -> Array:
        of_class = collateral.UNSECURED_LGD_OF_CLASS
        lgds = [of_class.get(name, collateral.UNSECURED_LGD) for name in basel.CLASSES]
        return np.array(lgds)[self.asset_class]

    def collateral_after(self, fall: Real = 0.0) -> collateral.Collateral:
        value = self.loans.or_else("collateral", 0.0) * (1 - fall)
        pledge = self.loans.label("pledge").or_alone() if self.loans.has("pledge") else None
        return collateral.Collateral(
            value, collateral.HAIRCUTS[self.kind], collateral.SECURED_LGDS[self.kind], pledge
        )

    def lgd_of(self, at_risk: Array, fall: Real = 0.0) -> Array:
        """After the collateral has lost this share of its value."""
        lgd = self.loans.or_else("lgd", self.unsecured_lgd)
        if not self.loans.has("collateral"):
            return lgd
        if self.lgd_is_unsecured:
            return self.collateral_after(fall).lgd(at_risk, lgd)
        # With no collateral left the LGD is the unsecured one, or it rises as Basel's would if that is
        # more. On the way there it moves with the secured share.
        today = self.collateral_after()
        basels_rise = self.unsecured_lgd - today.lgd(self.at_risk, self.unsecured_lgd)
        with_none = np.clip(lgd + basels_rise, self.unsecured_lgd, 1.0)
        secured = today.secured_share(self.at_risk)
        share_lost = ratio(secured - self.collateral_after(fall).secured_share(at_risk), secured)
        return lgd + share_lost * (with_none - lgd)

    @cached_property
    def lgd(self) -> Array:
        return self.lgd_of(self.at_risk)
