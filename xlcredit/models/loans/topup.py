"""A Merton firm whose bank may lend more at a review date, so as to minimise its expected loss."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.optimize.elementwise import find_root
from scipy.special import log_ndtr, ndtr

from xlcredit.models.cache import remembered
from xlcredit.models.errors import refuse
from xlcredit.models.normal import Array, Real, bivariate_cdf
from xlcredit.models.portfolio.vasicek import stress_state

Pair = tuple[int, int]
STRESSES = ("late", "spread")
LEAST_VOL = 1e-7  # stands in for 0


@dataclass(frozen=True, eq=False)
class Firm:
    debt: Array
    maturity: Array
    review: Array
    drift: Array
    vol: Array
    lend_rate: Array
    fund_rate: Array

    @property
    def remaining(self) -> Array:
        return self.maturity - self.review

    @property
    def log_drift(self) -> Array:
        return self.drift - self.vol**2 / 2

    @property
    def carry(self) -> Array:
        """What one unit of the extra loan costs the bank if it is repaid. Negative when there is a margin."""
        return np.expm1((self.fund_rate - self.lend_rate) * self.remaining)

    @property
    def proceeds(self) -> Array:
        """What one unit of the extra loan adds to the firm's assets."""
        return np.exp(-self.lend_rate * self.remaining)

    def first_loan_carry(self, lend_rate: Array, fund_rate: Array) -> Array:
        return self.debt * np.expm1((fund_rate - lend_rate) * self.maturity)

    @cached_property
    def cover_limits(self) -> tuple[Array, Array]:
        """Assets over debt below and above which the bank lends more. 0 and infinity where it never does."""
        sd = self.vol * np.sqrt(self.remaining)
        log_growth = (self.drift - self.lend_rate) * self.remaining
        peak = sd / 2 - log_growth / sd
        terms = sd, log_growth, np.log(np.maximum(self.carry, 0)), np.log(np.maximum(-self.carry, 0))
        refuse(
            (self.carry < 0) & (_marginal_loss(peak, *terms) <= 0),
            "The best loan has no bound: the margin of lend_rate over fund_rate is so wide that every "
            "further unit lent lowers the expected loss. Lower the margin, or raise vol.",
        )
        limits = []
        for exists, side, never in ((self.drift > self.fund_rate, 1, 0.0), (self.carry < 0, -1, np.inf)):
            limit = np.full(len(sd), never)
            near = peak + 4 * side  # usually past the root, which saves steps
            far = np.where(_marginal_loss(near, *terms) < 0, near, side * (np.abs(peak) + sd + 40))
            ends = (peak, far) if side == 1 else (far, peak)
            rows = np.flatnonzero(exists & (_marginal_loss(far, *terms) < 0))
            if len(rows):
                root = _roots(np.array([*ends, *terms])[:, rows])
                failed = np.zeros(len(sd), dtype=bool)
                failed[rows] = np.isnan(root)
                refuse(failed, "The inputs are too extreme: the bank's threshold cannot be found.")
                limit[rows] = np.exp(-root * sd[rows] - (self.log_drift * self.remaining)[rows])
            limits.append(limit)
        return limits[0], limits[1]


def _marginal_loss(d: Array, sd: Array, log_growth: Array, log_cost: Array, log_margin: Array) -> Array:
    """Has the sign of carry + N(d) - growth * N(d - sd), and keeps it deep in the tails."""
    return np.logaddexp(log_cost, log_ndtr(d)) - np.logaddexp(log_margin, log_growth + log_ndtr(d - sd))


@remembered
def _roots(ends_and_terms: Array) -> Array:
    """NaN where the search fails. A run of rows that differ only in their assets shares one search."""
    is_new = np.append(True, (ends_and_terms[:, 1:] != ends_and_terms[:, :-1]).any(axis=0))
    low, high, *terms = ends_and_terms[:, is_new]
    root = find_root(_marginal_loss, (low, high), args=terms)
    return np.where(root.success, root.x, np.nan)[np.cumsum(is_new) - 1]


def best_amount(firm: Firm, assets: Array) -> Array:
    """The extra loan that brings assets over debt back to the nearer limit."""
    cover = np.clip(assets / firm.debt, *firm.cover_limits)
    return np.where(cover == assets / firm.debt, 0.0, (assets - firm.debt * cover) / (cover - firm.proceeds))


def at_review(firm: Firm, assets: Array, amount: Real) -> tuple[Array, Array]:
    """Expected loss without the first loan's carry, and PD, after lending `amount` more."""
    debt = firm.debt + amount
    assets = assets + amount * firm.proceeds
    sd = firm.vol * np.sqrt(firm.remaining)
    d = (np.log(debt / assets) - firm.log_drift * firm.remaining) / sd
    shortfall = debt * ndtr(d) - assets * np.exp(firm.drift * firm.remaining) * ndtr(d - sd)
    return amount * firm.carry + shortfall, ndtr(d)


@dataclass(frozen=True, eq=False)
class Returns:
    """The joint normal law of the log asset returns U, up to the review, and V, after it."""

    mean: Array  # U's, then V's
    before: Array  # variances
    after: Array
    covariance: Real

    @classmethod
    def ordinary(cls, firm: Firm) -> "Returns":
        spans = np.array([np.maximum(firm.review, 1e-30), firm.remaining])
        before, after = firm.vol**2 * spans
        return cls(firm.log_drift * spans, before, after, 0.0)

    @classmethod
    def stressed(cls, firm: Firm, rho: Array, confidence: Array, stress: str) -> "Returns":
        """The common factor ends at its stress value. It gets there after the review, or as a bridge."""
        plain = cls.ordinary(firm)
        early = firm.review / firm.maturity if stress == "spread" else np.zeros_like(firm.review)
        shock = firm.vol * np.sqrt(rho * firm.maturity) * stress_state(confidence)
        # The factor's variance at the review, which it must undo later.
        wander = rho * plain.before * (1 - early)
        mean = plain.mean + shock * np.array([early, 1 - early])
        return cls(mean, (1 - rho) * plain.before + wander, (1 - rho) * plain.after + wander, -wander)

    def _covariance(self, x: Pair, y: Pair) -> Array:
        mixed = x[0] * y[1] + x[1] * y[0]
        return x[0] * y[0] * self.before + mixed * self.covariance + x[1] * y[1] * self.after

    def expectations(
        self, weights: list[Pair], u_limit: Array, side: int, line: Pair | None = None, limit: Real = None
    ) -> Array:
        """For each w: E[exp(w . (U, V)); side * U < side * u_limit, line . (U, V) < limit].

        They share one correlation, so together they cost little more than one.
        """

        def scores(x: Pair, bound: Array) -> Array:
            shifts = np.array([self._covariance(x, w) for w in weights])
            return (bound - x @ self.mean - shifts) / np.sqrt(self._covariance(x, x))

        scales = np.exp([w @ self.mean + self._covariance(w, w) / 2 for w in weights])
        h = side * scores((1, 0), u_limit)
        if line is None:
            return scales * ndtr(h)
        correlation = self._covariance((1, 0), line) / np.sqrt(self.before * self._covariance(line, line))
        return scales * bivariate_cdf(h, scores(line, limit), np.clip(side * correlation, -1, 1))


def state_probabilities(firm: Firm, assets: Array) -> Array:
    """Of a strong firm that gets more (I), no extra loan (II) and a rescue (III)."""
    returns = Returns.ordinary(firm)
    low, high = (
        (np.log(firm.debt * x / assets) - returns.mean[0]) / np.sqrt(returns.before)
        for x in firm.cover_limits
    )
    return np.column_stack([ndtr(-high), ndtr(high) - ndtr(low), ndtr(low)])


def expected_loss(firm: Firm, assets: Array, returns: Returns, top_up: bool) -> Array:
    """Seen from today, without the first loan's carry. A sum of bivariate normal terms."""
    debt = firm.debt
    never = np.full(len(assets), np.inf)

    def plain_shortfall(u_limit: Array) -> Array:
        """E[(debt - final assets)+; U < u_limit] when nothing more is lent."""
        chance, growth = returns.expectations([(0, 0), (1, 1)], u_limit, 1, (1, 1), np.log(debt / assets))
        return debt * chance - assets * growth

    if not top_up:
        return plain_shortfall(never)
    low, high = (np.log(debt * cover / assets) for cover in firm.cover_limits)
    loss = plain_shortfall(high) - plain_shortfall(low)
    for cover, u_limit, side in zip(firm.cover_limits, (low, high), (1, -1), strict=True):
        # The new debt is (assets at the review - debt * proceeds) / (cover - proceeds).
        lends = np.isfinite(u_limit)
        cover = np.where(np.isfinite(u_limit), cover, 1.0)
        lending = returns.expectations([(0, 0), (1, 0)], u_limit, side)
        weights = [(0, 0), (1, 0), (0, 1), (1, 1)]
        failing = returns.expectations(weights, u_limit, side, (0, 1), -np.log(cover))
        base, grown = firm.carry * lending + failing[:2] - cover * failing[2:]
        on_new_debt = (assets * grown - debt * firm.proceeds * base) / (cover - firm.proceeds)
        loss += np.where(lends, on_new_debt - debt * firm.carry * lending[0], 0.0)
    return loss
