"""Adaptive integration of many integrands at once.

scipy's quad_vec and cubature call the integrand one point or one panel at a time. Ours are large array
expressions, which are many times faster when they get all pending panels together.
"""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from xlcredit.models.errors import ModelError
from xlcredit.models.normal import Array, Real

_POINTS = 16
_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(_POINTS)
# Rows: the integral, then the two highest Legendre coefficients, which measure what the rule misses.
_RULE = np.vstack(
    [_WEIGHTS, _WEIGHTS * np.polynomial.legendre.legvander(_NODES, _POINTS - 1).T[-2:] * _POINTS / 4]
)
_MOST_PANELS = 5_000
_VALUES_AT_ONCE = 2_000_000
_NARROWEST = 4e-16  # floating point cannot halve a panel that is this share of its position


def integrate(
    integrand: Callable[[Array], Array],
    edges: ArrayLike,
    absolute: Real,
    relative: float = 0.0,
    size: int = 1,
    then: Callable[[Array], Array] | None = None,
) -> Real:
    """The integral from the least to the greatest of `edges`, which should include any kink.

    `integrand` maps n points to an array whose first axis is n. `size` is about how many numbers it
    works on per point, and bounds the memory in use. `then` is a linear map of the integrand's rows: the
    result is the integral of that map, which is applied to three sums per panel instead of to every point.
    """
    points = np.unique(np.asarray(edges, dtype=float))
    pending = np.column_stack([points[:-1], points[1:]])
    at_once = max(1, _VALUES_AT_ONCE // (size * _POINTS))
    total: Real = 0.0
    most_panels = _MOST_PANELS
    while len(pending):
        panels = pending[:at_once]
        pending = pending[at_once:]
        most_panels -= len(panels)
        middle = panels.mean(axis=1)
        half = (panels[:, 1] - panels[:, 0]) / 2
        values = integrand((middle[:, None] + half[:, None] * _NODES).ravel())
        sums = _RULE @ values.reshape(len(panels), _POINTS, -1) * half[:, None, None]
        if then:
            values = then(sums.reshape(3 * len(panels), -1))
            sums = values.reshape(len(panels), 3, -1)
        if most_panels < 0 or not np.isfinite(sums).all():
            raise ModelError("The inputs are too extreme: an integral does not reach its accuracy.")
        parts = sums[:, 0].reshape(len(panels), *values.shape[1:])
        allowed = np.ravel(absolute + relative * np.abs(total + parts.sum(axis=0)))
        settled = (np.abs(sums[:, 1:]).sum(axis=1) <= allowed).all(axis=1) | (
            half <= _NARROWEST * np.abs(middle)
        )
        total = total + parts[settled].sum(axis=0)
        low = panels[~settled, 0]
        high = panels[~settled, 1]
        cut = middle[~settled]
        pending = np.vstack([pending, np.column_stack([low, cut]), np.column_stack([cut, high])])
    return total


def edges_around(low: float, high: float, centres: ArrayLike, width: Real = 0.0) -> Array:
    """Edges that close in on sharp features of the given width, so that none can hide between nodes."""
    steps = np.array([-30.0, -8, -2, 0, 2, 8, 30])
    near = np.asarray(centres, dtype=float).reshape(-1, 1) + np.reshape(width, (-1, 1)) * steps
    return np.clip(np.concatenate([[low, high], near[np.isfinite(near)]]), low, high)
