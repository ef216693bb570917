"""A firm's assets from its equity, which is a call on them (Merton 1974)."""

import numpy as np
from scipy.optimize.elementwise import find_root
from scipy.special import log_ndtr, ndtr

from xlcredit.models.errors import refuse
from xlcredit.models.normal import Array

# Equity is the difference of two terms the size of the debt. Below this share it keeps under eight digits.
_LEAST_EQUITY = 1e-7


def implied_assets(equity: Array, equity_vol: Array, debt: Array, maturity: Array, rate: Array) -> Array:
    """One row per firm: asset value, asset volatility, distance to default and risk-neutral PD.

    Given the distance d2, the two equations give volatility and value outright. So one search is enough.
    """
    strike = debt * np.exp(-rate * maturity)
    cover = equity / strike
    refuse(cover < _LEAST_EQUITY, "equity: it is under a ten-millionth of the debt. Give both in one unit.")
    equity_sd = equity_vol * np.sqrt(maturity)
    # Assets lie between equity and equity plus debt, and their deviation between these two.
    least_sd = equity_sd * cover / (1 + cover)
    low = np.minimum(np.log(cover), 0) / least_sd - equity_sd - 1
    high = 2 * np.log1p(cover) / least_sd + 1
    found = find_root(_mispricing, (low, high), args=(cover, equity_sd))
    refuse(~found.success, "The inputs are too extreme: no asset value gives this equity and its volatility.")
    distance = found.x
    asset_sd = _asset_sd(distance, cover, equity_sd)
    assets = strike * np.exp(asset_sd * (distance + asset_sd / 2))
    return np.column_stack([assets, asset_sd / np.sqrt(maturity), distance, ndtr(-distance)])


def _asset_sd(distance: Array, cover: Array, equity_sd: Array) -> Array:
    return equity_sd * cover / (cover + ndtr(distance))


def _mispricing(distance: Array, cover: Array, equity_sd: Array) -> Array:
    """The log of assets * N(d1) over equity + discounted debt * N(d2), which is 0 at the answer."""
    sd = _asset_sd(distance, cover, equity_sd)
    return (
        sd * (distance + sd / 2) + log_ndtr(distance + sd) - np.logaddexp(np.log(cover), log_ndtr(distance))
    )
