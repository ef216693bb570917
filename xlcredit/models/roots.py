"""Roots of many nearly straight functions at once.

scipy's elementwise search needs a bracket and about eight evaluations. From a good guess, secants need four.
"""

from collections.abc import Callable

import numpy as np

from xlcredit.models.normal import Array

_MOST_STEPS = 200
_SETTLED = 1e-9  # a relative step. Secants gain digits so fast that the error after it is far smaller
_NEGLIGIBLE = 1e-16  # an absolute step, for a root at 0
_MOST_GROWTH = 4.0  # of a step beyond what is known, so that it does not leap over a hump


def rising_root(function: Callable[[Array], Array], at_zero: Array, guess: Array, highest: float) -> Array:
    """Where `function` rises through 0, between 0 and `highest`. NaN where it does not.

    `at_zero` is its value at 0, and `guess` is above 0.
    """
    low = np.zeros_like(guess)
    high = np.full_like(guess, np.inf)
    root = np.where(at_zero == 0, 0.0, np.nan)
    searching = at_zero < 0
    previous, previous_value = low, at_zero
    point = np.minimum(guess, highest)
    for _ in range(_MOST_STEPS):
        if not searching.any():
            break
        value = function(point)
        low = np.where(value < 0, point, low)
        high = np.where(value >= 0, point, high)
        secant = point - value * (point - previous) / (value - previous_value)
        bracketed = np.isfinite(high)
        ceiling = np.where(bracketed, high, np.minimum(_MOST_GROWTH * point, highest))
        fallback = np.where(bracketed, (low + high) / 2, ceiling)
        following = np.where((secant >= low) & (secant <= ceiling), secant, fallback)

        searching &= low < highest
        settled = searching & (np.abs(following - point) <= _SETTLED * point + _NEGLIGIBLE)
        root[settled] = following[settled]
        searching &= ~settled
        previous, previous_value = point, value
        point = np.where(searching, following, point)
    return root
