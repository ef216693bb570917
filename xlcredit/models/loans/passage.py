"""First passage of a Brownian motion with drift."""

import numpy as np
from scipy.special import erfcx, ndtr

from xlcredit.models.normal import Real


def passage_probability(distance: Real, shift: Real, sd: Real) -> Real:
    """P(it falls by `distance` within a period over which it moves by `shift` on average, with `sd`)."""
    sd = np.maximum(sd, 1e-100)
    direct = (distance + shift) / sd
    mirrored = (distance - shift) / sd
    # exp(-2 * shift * distance / sd**2) * N(-mirrored), without the overflow of its first factor.
    falling = np.exp(-(direct**2) / 2) * erfcx(np.abs(mirrored) / np.sqrt(2)) / 2
    rising = np.exp(-2 * np.abs(shift * distance) / sd**2) * ndtr(-mirrored)
    return np.where(
        distance > 0, np.minimum(ndtr(-direct) + np.where(mirrored > 0, falling, rising), 1.0), 1.0
    )


def first_passage_pd(t: Real, assets: Real, barrier: Real, drift: Real, vol: Real) -> Real:
    """Nakagawa (2002), 2, for assets that follow a geometric Brownian motion."""
    return np.where(
        barrier > 0,
        passage_probability(np.log(assets / barrier), (drift - vol**2 / 2) * t, vol * np.sqrt(t)),
        0.0,
    )
