"""Weights that interpolate: between evenly spaced points, and between Chebyshev's."""

from typing import Any

import numpy as np
from scipy.sparse import csc_array

from xlcredit.models.normal import Array

STENCIL = np.arange(-3, 5)
_LAGRANGE = np.linalg.inv(np.vander(STENCIL, increasing=True))


def onto_grid(positions: Array, length: int, sd: float = 0.0) -> Any:
    """A matrix that spreads unit masses over a circular grid, keeping their first seven moments.

    With `sd`, which should be below one step, each mass is normal around its position.
    """
    floor = np.floor(positions)
    offset = positions - floor
    moments = np.ones((len(STENCIL), len(positions)))
    moments[1] = offset
    for n in range(2, len(STENCIL)):
        np.multiply(moments[n - 1], offset, out=moments[n])
        if sd:
            moments[n] += (n - 1) * sd**2 * moments[n - 2]
    cells = (np.mod(floor, length).astype(np.intp)[:, None] + STENCIL) % length
    starts = np.arange(len(positions) + 1) * len(STENCIL)
    weights = (moments.T @ _LAGRANGE).ravel()
    return csc_array((weights, cells.ravel(), starts), shape=(length, len(positions)))


def chebyshev_nodes(count: int) -> Array:
    """Between 0 and 1."""
    return (1 + np.cos(_angles(count))) / 2


def from_chebyshev_nodes(count: int, places: Array) -> Array:
    """The weights by place and node, by the barycentric formula. No place may be a node."""
    weights = (-1) ** np.arange(count) * np.sin(_angles(count)) / (places[:, None] - chebyshev_nodes(count))
    return weights / weights.sum(axis=1, keepdims=True)


def _angles(count: int) -> Array:
    return np.pi * (np.arange(count) + 0.5) / count
