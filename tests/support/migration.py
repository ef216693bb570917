"""The example of Gupton, Finger and Bhatia (1997), and two other routes to the loss from migration."""

import itertools

import numpy as np
from scipy.special import ndtr, ndtri

GRADES = ["AAA", "AA", "A", "BBB", "BB", "B", "CCC", "D"]
PER_CENT = np.array(
    [
        [90.81, 8.33, 0.68, 0.06, 0.12, 0, 0, 0],
        [0.7, 90.65, 7.79, 0.64, 0.06, 0.14, 0.02, 0],
        [0.09, 2.27, 91.05, 5.52, 0.74, 0.26, 0.01, 0.06],
        [0.02, 0.33, 5.95, 86.93, 5.3, 1.17, 0.12, 0.18],
        [0.03, 0.14, 0.67, 7.73, 80.53, 8.84, 1, 1.06],
        [0, 0.11, 0.24, 0.43, 6.48, 83.46, 4.07, 5.2],
        [0.22, 0, 0.22, 1.3, 2.38, 11.24, 64.86, 19.79],
    ]
)
MATRIX = [["From", *GRADES], *([grade, *row] for grade, row in zip(GRADES, PER_CENT.tolist(), strict=False))]
BBB_BOND = [109.37, 109.19, 108.66, 107.55, 102.02, 98.1, 83.64, 51.13]
_OR_WORSE = np.cumsum(PER_CENT[:, ::-1], axis=1)[:, :-1] / PER_CENT.sum(axis=1, keepdims=True)
THRESHOLDS = ndtri(np.minimum(_OR_WORSE, 1))  # by today's grade: of default, of CCC or worse, and so on


def random_book(issuers, seed, unevenness=1.0):
    """Each issuer's values by grade, and its grade today."""
    rng = np.random.default_rng(seed)
    values = np.exp(-np.outer(rng.uniform(1, 9, issuers), [0.004, 0.006, 0.009, 0.015, 0.03, 0.05, 0.11]))
    values = np.column_stack([values, np.minimum(values[:, -1], 0.4)])
    return values * rng.lognormal(0, unevenness, (issuers, 1)), rng.integers(0, 7, issuers)


def every_outcome(values, grade, rho):
    """The losses and their probabilities, by a fine rule over the factor."""
    x = np.linspace(-9, 9, 721)
    joint, losses = np.exp(-x * x / 2)[:, None], np.zeros(1)
    for own, today, r in zip(values, grade, np.broadcast_to(rho, len(grade)), strict=True):
        or_worse = ndtr((THRESHOLDS[today] - np.sqrt(r) * x[:, None]) / np.sqrt(1 - r))
        chances = np.diff(or_worse, prepend=0, append=1)
        joint = (joint[:, :, None] * chances[:, None]).reshape(len(x), -1)
        losses = np.array([sum(pair) for pair in itertools.product(losses, own[today] - own[::-1])])
    return losses, joint.sum(axis=0) / joint.sum()


def simulated(values, grade, rho, paths, seed=0):
    rng = np.random.default_rng(seed)
    common, losses = np.sqrt(rho) * rng.standard_normal(paths), np.zeros(paths)
    for own, today in zip(values, grade, strict=True):
        returns = common + np.sqrt(1 - rho) * rng.standard_normal(paths)
        losses += (own[today] - own[::-1])[THRESHOLDS[today].searchsorted(returns)]
    return losses, np.full(paths, 1 / paths)


def figures_of(losses, chances, confidence):
    order = np.argsort(losses)
    var = losses[order][np.cumsum(chances[order]).searchsorted(confidence)]
    mean, excess = chances @ losses, chances @ np.maximum(losses - var, 0)
    return np.array([mean, np.sqrt(chances @ (losses - mean) ** 2), var, var + excess / (1 - confidence)])
