"""The infinitely fine book: one normal factor decides the loss (Ando 2005, section 3)."""

from dataclasses import replace

import numpy as np
from scipy.special import erfcx, ndtr, ndtri

from xlcredit.models.errors import refuse
from xlcredit.models.normal import Real, bivariate_cdf, density, indicator_covariance, standardised, threshold
from xlcredit.models.portfolio.book import Book


def stress_state(confidence: Real) -> Real:
    """The factor's value that is only undercut with probability 1 - confidence."""
    return -ndtri(confidence)


def distance_to_default(default_point: Real, rho: Real, factor: Real) -> Real:
    """The normal quantile of the PD given the factor (3-2)."""
    distance = default_point - np.sqrt(rho) * factor
    distance /= np.sqrt(1 - rho)
    return distance


def conditional_pd(pd: Real, rho: Real, confidence: Real) -> Real:
    """PD in the stress state (3-2)."""
    return ndtr(distance_to_default(ndtri(pd), rho, stress_state(confidence)))


def in_stress(book: Book, confidence: float) -> Book:
    """The book given the economy at that quantile. Its borrowers are then independent."""
    return replace(book, pd=conditional_pd(book.pd, book.rho, confidence), rho=np.zeros(1))


def value_at_risk(book: Book, confidence: float) -> float:
    """Expected loss in the stress state (3-8, 3-21)."""
    x = stress_state(confidence)
    distance = distance_to_default(book.default_point, book.rho, x)
    lgd = book.lgd - book.lgd_loading * x if book.lgd_loading.any() else book.lgd
    return book.total(ndtr(distance, out=distance), lgd)


def expected_shortfall(book: Book, confidence: float) -> float:
    """The mean of (3-20) over the states worse than the stress state."""
    x = stress_state(confidence)
    point = book.default_point
    loading = np.sqrt(book.rho)
    loss = book.total(bivariate_cdf(point, x, loading), book.lgd)
    if book.lgd_loading.any():
        # E[-X; X < x, default], by parts.
        factor_part = density(x) * ndtr(distance_to_default(point, book.rho, x))
        asset_part = loading * density(point) * ndtr((x - loading * point) / np.sqrt(1 - book.rho))
        loss += book.total(factor_part + asset_part, book.lgd_loading)
    return loss / (1 - confidence)


def expected_loss(book: Book) -> float:
    """Exposure times PD times mean LGD given default (3-18)."""
    loss = book.total(book.pd, book.lgd)
    if book.lgd_loading.any():
        loss += book.total(density(book.default_point), book.lgd_loading * np.sqrt(book.rho))
    return loss


def expected_lgd(pd: Real, rho: Real, lgd: Real, lgd_sd: Real, lgd_corr: Real) -> Real:
    """Mean LGD given default (3-18)."""
    link = lgd_sd * np.sqrt(rho * lgd_corr)
    refuse((pd == 0) & (link > 0), "pd: at 0 the mean of a correlated LGD has no bound. Give a pd above 0.")
    density_over_pd = np.sqrt(2 / np.pi) / erfcx(-threshold(pd) / np.sqrt(2))
    return lgd + link * density_over_pd


def loss_rate_cdf(loss_rate: Real, pd: Real, rho: Real, lgd: Real) -> Real:
    """P(loss rate <= loss_rate), one less (5-4)."""
    default_rate = np.minimum(loss_rate / np.where(lgd > 0, lgd, 1.0), 1.0)
    smooth = ndtr(standardised(np.sqrt(1 - rho) * threshold(default_rate) - threshold(pd), np.sqrt(rho)))
    certain = (rho == 0) | (pd == 0) | (pd == 1) | (lgd == 0) | (loss_rate >= lgd)
    # A typed 0.004 must count as 0.01 * 0.4, which rounds a little higher.
    return np.where(certain, loss_rate >= pd * lgd * (1 - 1e-15), np.where(loss_rate > 0, smooth, 0.0))


def default_correlation(pd1: Real, pd2: Real, rho: Real) -> Real:
    """Correlation of two default indicators. Its limit is 0 as either outcome becomes certain."""
    spread = np.sqrt(pd1 * (1 - pd1)) * np.sqrt(pd2 * (1 - pd2))
    covariance = indicator_covariance(threshold(pd1), threshold(pd2), rho)
    return np.clip(np.where(spread > 0, covariance / np.where(spread > 0, spread, 1.0), 0.0), -1, 1)
