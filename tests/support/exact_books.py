"""Slow, plain routes to the loss distribution of special books. They share no code with the product."""

import itertools

import numpy as np
from scipy.optimize import brentq
from scipy.special import ndtr, ndtri
from scipy.stats import binom, norm

_VALUES_AT_ONCE = 100_000  # so that the work stays in the processor's cache


def states(points=4001):
    x = np.linspace(-8.5, 8.5, points)
    return x, norm.pdf(x) * (x[1] - x[0])


def given(pd, rho, x):
    return ndtr((ndtri(pd) - np.sqrt(rho) * x) / np.sqrt(1 - rho))


class Mixture:
    """Normal components, some of which may be points."""

    def __init__(self, weight, mean, sd=0.0):
        weight, mean, sd = (array.ravel() for array in np.broadcast_arrays(weight, mean, sd))
        keep = weight > 1e-18
        self.weight, self.mean, self.sd = weight[keep], mean[keep], np.maximum(sd[keep], 1e-200)

    def above(self, level):
        return self.weight @ ndtr(
            np.clip((self.mean - level) / self.sd, -40, 40) - 40 * (level == self.mean) * (self.sd < 1e-150)
        )

    def tail(self, confidence):
        var = 0.0
        if self.above(0.0) > 1 - confidence:
            top = np.max(self.mean + 9 * self.sd) * 1.001
            var = brentq(
                lambda level: self.above(level) - (1 - confidence),
                0,
                top,
                xtol=1e-300,
                rtol=1e-10,
                maxiter=500,
            )
        z = np.clip((self.mean - var) / self.sd, -40, 40)
        return var, var + self.weight @ ((self.mean - var) * norm.cdf(z) + self.sd * norm.pdf(z)) / (
            1 - confidence
        )


def enumerated(ead, pd, lgd, rho, lgd_sd=0.0, lgd_corr=0.0, count=1, points=2001):
    """Every combination of default counts: (3-34) and (3-38) for a few pools."""
    ead, pd, lgd, rho, lgd_sd, lgd_corr, count = np.broadcast_arrays(
        np.atleast_1d(ead), pd, lgd, rho, lgd_sd, lgd_corr, count
    )
    x, weight = states(points)
    outcomes = np.array(list(itertools.product(*(range(n + 1) for n in count))))
    chance = np.tile(weight, (len(outcomes), 1))
    for row, n in enumerate(count):
        p = np.clip(given(pd[row], rho[row], x), 1e-300, 1)
        chance *= binom.pmf(np.arange(n + 1)[:, None], n, p)[outcomes[:, row]]
    each = ead / count
    mean, sd = outcomes @ (each * lgd), np.sqrt(outcomes @ (each**2 * lgd_sd**2 * (1 - lgd_corr)))
    if not (lgd_sd * lgd_corr).any():
        return Mixture(chance.sum(axis=1), mean, sd)
    return Mixture(
        chance, mean[:, None] - np.outer(outcomes @ (each * lgd_sd * np.sqrt(lgd_corr)), x), sd[:, None]
    )


def on_whole_numbers(losses, pd, rho, points=401):
    """Adds one loan at a time, where every loss given default is a whole number."""
    x, weight = states(points)
    law = _with_loans(np.ones((len(x), 1)), losses, given(np.asarray(pd), rho, x[:, None]))
    return Mixture(weight @ law, np.arange(law.shape[1], dtype=float))


def _with_loans(law, losses, p):
    """`law` has a column per loss, `p` a column per loan, and both a row per state."""
    result = np.pad(law, ((0, 0), (0, sum(losses))))
    runs = min(len(law), 1 + result.size // _VALUES_AT_ONCE)
    for own, chances in zip(np.array_split(result, runs), np.array_split(p, runs), strict=True):
        reached = law.shape[1]
        for loan in np.argsort(losses):
            moved = own[:, :reached] * chances[:, loan, None]
            own[:, :reached] -= moved
            own[:, losses[loan] : losses[loan] + reached] += moved
            reached += losses[loan]
    return result


def large_pool(names, pd, rho, points=20001):
    """The law of the number of defaults among very many equal loans, from the binomial tail."""
    x, weight = states(points)
    p = given(pd, rho, x)

    def tail(confidence):
        low, high = -1, names
        while high - low > 1:
            middle = (low + high) // 2
            low, high = (
                (low, middle) if weight @ binom.sf(middle, names, p) <= 1 - confidence else (middle, high)
            )
        excess = weight @ (names * p * binom.sf(high - 1, names - 1, p) - high * binom.sf(high, names, p))
        return high, high + excess / (1 - confidence)

    return tail


def _tail_weights(loss, chance, confidence):
    """VaR, and how much of each outcome counts in the tail, over the tail's probability."""
    levels, place = np.unique(np.round(loss, 11), return_inverse=True)
    mass = np.bincount(place, chance)
    above = np.cumsum(mass[::-1])[::-1] - mass
    at = np.argmax(above <= 1 - confidence)
    part = np.where(place == at, (1 - confidence - above[at]) / mass[at], place > at)
    return levels[at], part / (1 - confidence)


def outcomes(losses, pd, rho, sector=0, correlation=((1.0,),)):
    """Each loan's loss in every outcome, and the outcomes' chances, over a grid of up to three factors."""
    variances, axes = np.linalg.eigh(correlation)
    loadings = (axes * np.sqrt(np.abs(variances)))[:, variances > 1e-9]
    x, weight = states({1: 801, 2: 81, 3: 35}[loadings.shape[1]])
    grid = np.array(list(itertools.product(range(len(x)), repeat=loadings.shape[1])))
    p = given(pd, rho, (x[grid] @ loadings.T)[:, np.broadcast_to(sector, len(losses))])
    halves = []
    for loans in np.array_split(p.T, 2):
        law = np.ones((1, len(grid)))
        for chance in loans[::-1]:
            law = np.vstack([law * (1 - chance), law * chance])
        halves.append(law)
    chances = halves[0] * weight[grid].prod(axis=1) @ halves[1].T
    return np.array(list(itertools.product((0, 1), repeat=len(losses)))) * losses, chances.ravel()


def shares_by_outcomes(losses, pd, rho, confidence, sector=0, correlation=((1.0,),)):
    """VaR and each loan's share of ES."""
    lost, chance = outcomes(losses, pd, rho, sector, correlation)
    var, part = _tail_weights(lost.sum(axis=1), chance, confidence)
    return var, (chance * part) @ lost


def shares_on_whole_numbers(losses, pd, rho, confidence, rows, points=101):
    """VaR, ES and the shares of some rows. Each row is left out in turn, and then made to default."""
    x, weight = states(points)
    p = given(pd, rho, x[:, None])
    asked = np.unique(np.mod(rows, len(losses)))
    others = np.setdiff1d(np.arange(len(losses)), asked)
    of_others = _with_loans(np.ones((len(x), 1)), losses[others], p[:, others])

    def law_without(row):
        added = asked if row is None else asked[asked != row % len(losses)]
        law = _with_loans(of_others, losses[added], p[:, added])
        return np.pad(law, ((0, 0), (0, sum(losses) + 1 - law.shape[1])))

    chance = weight @ law_without(None)
    var, part = _tail_weights(np.arange(len(chance)), chance, confidence)
    in_tail = [np.roll((weight * p[:, row]) @ law_without(row), losses[row]) @ part for row in rows]
    return var, (chance * part) @ np.arange(len(chance)), losses[rows] * in_tail


def simulated_shares(ead, pd, lgd, rho, confidence, lgd_sd, sector, correlation, paths, batches=10):
    """Plain simulation with a beta LGD: each loan's share of ES, and its standard error."""
    rng, estimates = np.random.default_rng(5), []
    size = lgd * (1 - lgd) / lgd_sd**2 - 1
    for _ in range(batches):
        factors = rng.multivariate_normal(np.zeros(len(correlation)), correlation, paths)[:, sector]
        assets = np.sqrt(rho) * factors + np.sqrt(1 - rho) * rng.standard_normal(factors.shape)
        path, loan = np.nonzero(assets < ndtri(pd))
        loss = np.zeros(assets.shape)
        loss[path, loan] = ead[loan] * rng.beta(lgd * size, (1 - lgd) * size, len(loan))
        estimates.append(loss[np.argsort(-loss.sum(axis=1))[: round(paths * (1 - confidence))]].mean(axis=0))
    return np.array(estimates)
