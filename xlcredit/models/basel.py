"""The Basel III internal ratings-based formulas (Basel Framework, CRE31 and CRE44)."""

import numpy as np
from scipy.special import exprel

from xlcredit.models.errors import refuse
from xlcredit.models.normal import Array, Real
from xlcredit.models.portfolio.vasicek import conditional_pd

WHOLESALE_CLASSES = ("corporate", "financial", "hvcre", "sovereign", "bank")
RETAIL_CLASSES = ("mortgage", "revolving", "retail", "transactor")
CLASSES = (*WHOLESALE_CLASSES, *RETAIL_CLASSES)
_CAPITAL_TO_WEIGHT = 12.5
_SECURITISATION_FLOOR = 0.15
_GRANULAR_FROM = 25
_PD_FLOOR = 0.0005  # CRE32
_OTHER_PD_FLOORS = {"revolving": 0.001, "sovereign": 0.0}
_NO_FLOOR = "A sovereign has no floor, so give a pd of 0 for no risk, or your own least pd, such as 0.001%."
_SALES_IN_EUROS = (1e6, 5e7)  # as millions no firm has them, and as euros they earn the relief
# From CRE44: the constant of p, and its weights on 1 / names, kirb, lgd and maturity.
_WHOLESALE_P = {  # by (senior, granular)
    (True, True): (0.0, 3.56, -1.85, 0.55, 0.07),
    (True, False): (0.11, 2.61, -2.91, 0.68, 0.07),
    (False, True): (0.16, 2.87, -1.03, 0.21, 0.07),
    (False, False): (0.22, 2.35, -2.46, 0.48, 0.07),
}
_RETAIL_P = {True: (0.0, 0.0, -7.48, 0.71, 0.24), False: (0.0, 0.0, -5.78, 0.55, 0.27)}  # by senior


def is_retail(place_in_classes: np.ndarray) -> np.ndarray:
    return place_in_classes >= len(WHOLESALE_CLASSES)


def _blend(pd: Real, decay: float, at_low_pd: float, at_high_pd: float) -> Real:
    weight = np.expm1(-decay * pd) / np.expm1(-decay)
    return at_low_pd + (at_high_pd - at_low_pd) * weight


def corporate_correlation(pd: Real) -> Real:
    return _blend(pd, 50, 0.24, 0.12)


def correlation(pd: Array, asset_class: str, sales: Array) -> Array:
    """`sales` is in millions of euros, or NaN. It lowers a corporate's correlation only."""
    refuse(
        (sales >= _SALES_IN_EUROS[0]) & (sales <= _SALES_IN_EUROS[1]),
        "sales: this looks like euros. Give millions of euros: 20 for 20,000,000.",
    )
    match asset_class:
        case "corporate":
            size = np.clip(np.nan_to_num(sales, nan=50.0), 5, 50)
            return corporate_correlation(pd) - 0.04 * (1 - (size - 5) / 45)
        case "sovereign" | "bank":
            return corporate_correlation(pd)
        case "financial":
            return 1.25 * corporate_correlation(pd)
        case "hvcre":
            return _blend(pd, 50, 0.30, 0.12)
        case "retail":
            return _blend(pd, 35, 0.16, 0.03)
    return np.full_like(pd, {"mortgage": 0.15, "revolving": 0.04, "transactor": 0.04}[asset_class])


def floored_pd(pd: Array, asset_class: str) -> Array:
    return np.maximum(pd, _OTHER_PD_FLOORS.get(asset_class, _PD_FLOOR))


def maturity_adjustment(
    pd: Array, maturity: Real, advice: str = "Give a higher pd, or a maturity of 1."
) -> Array:
    slope = (0.11852 - 0.05478 * np.log(np.where(pd > 0, pd, 1.0))) ** 2
    refuse(
        (slope >= 1 / 1.5) & (maturity != 1),
        f"pd: below 0.0003% Basel's maturity adjustment divides by 0 or less. {advice}",
    )
    return np.where(maturity == 1, 1.0, (1 + (maturity - 2.5) * slope) / (1 - 1.5 * slope))


def risk_weight(
    pd: Array, lgd: Array, maturity: Array, asset_class: str, sales: Array, best_el: Array
) -> Array:
    """A loan with a PD of 1 has defaulted, and needs capital for its LGD beyond `best_el`."""
    capital = lgd * (conditional_pd(pd, correlation(pd, asset_class, sales), 0.999) - pd)
    if asset_class in WHOLESALE_CLASSES:
        advice = _NO_FLOOR if asset_class == "sovereign" else "Apply the PD floor first: see pd_floor."
        capital *= maturity_adjustment(pd, maturity, advice)
    return _CAPITAL_TO_WEIGHT * np.maximum(np.where(pd == 1, lgd - best_el, capital), 0.0)


def securitisation_weight(
    attach: Array,
    detach: Array,
    kirb: Array,
    lgd: Array,
    names: Array,
    maturity: Array,
    senior: bool,
    retail: bool,
) -> Array:
    """SEC-IRBA: 1,250% below kirb, falling exponentially above it."""
    wholesale = np.where(
        names[:, None] >= _GRANULAR_FROM, _WHOLESALE_P[senior, True], _WHOLESALE_P[senior, False]
    )
    drivers = np.column_stack([np.ones_like(kirb), 1 / names, kirb, lgd, np.clip(maturity, 1, 5)])
    p = np.maximum(0.3, np.sum((_RETAIL_P[senior] if retail else wholesale) * drivers, axis=1))
    scale = np.maximum(p * kirb, 1e-300)
    lower, upper = np.maximum(attach - kirb, 0), np.maximum(detach - kirb, 0)
    above_kirb = np.exp(-lower / scale) * exprel((lower - upper) / scale) * (kirb > 0)
    share_below = np.where(detach > attach, np.clip((kirb - attach) / (detach - attach), 0, 1), attach < kirb)
    return np.maximum(
        _CAPITAL_TO_WEIGHT * (share_below + (1 - share_below) * above_kirb), _SECURITISATION_FLOOR
    )
