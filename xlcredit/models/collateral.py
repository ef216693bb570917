"""LGD after collateral, by Basel's foundation approach (Basel Framework, CRE32.10 to CRE32.14)."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from xlcredit.models.arrays import Indices, ratio
from xlcredit.models.normal import Array, Real

UNSECURED_LGD = 0.4  # of a senior claim on a corporate
UNSECURED_LGD_OF_CLASS = {"sovereign": 0.45, "bank": 0.45, "financial": 0.45}  # where it differs (CRE32)


class CollateralKind(NamedTuple):
    haircut: float
    secured_lgd: float


KINDS = {
    "cash": CollateralKind(0.0, 0.0),
    "financial": CollateralKind(0.3, 0.0),
    "receivables": CollateralKind(0.4, 0.2),
    "property": CollateralKind(0.4, 0.2),
    "physical": CollateralKind(0.4, 0.25),
    "none": CollateralKind(1.0, 1.0),
}
HAIRCUTS, SECURED_LGDS = np.array(list(KINDS.values())).T


@dataclass(frozen=True, eq=False)
class Collateral:
    value: Array
    haircut: Real
    secured_lgd: Real
    pledge: Indices | None = (
        None  # rows with one number, from 0, each state the whole value of one collateral
    )

    def own_value(self, ead: Array) -> Array:
        """A shared collateral is divided in proportion to exposure."""
        if self.pledge is None:
            return self.value
        return self.value * ratio(ead, np.bincount(self.pledge, ead)[self.pledge])

    def secured_share(self, ead: Array) -> Array:
        """With no exposure, the limit of a very small one."""
        counted = self.value * (1 - self.haircut)
        covered = ead if self.pledge is None else np.bincount(self.pledge, ead)[self.pledge]
        return np.where(covered > 0, np.minimum(ratio(counted, covered), 1.0), counted > 0)

    def lgd(self, ead: Array, unsecured_lgd: Real) -> Array:
        secured = self.secured_share(ead)
        return secured * np.minimum(self.secured_lgd, unsecured_lgd) + (1 - secured) * unsecured_lgd
