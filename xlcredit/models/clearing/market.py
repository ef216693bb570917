"""A market of members and asset classes, under bilateral netting (Inao 2015, section 5.5)."""

from dataclasses import dataclass

import numpy as np

from xlcredit.models.clearing.exposure import share_above
from xlcredit.models.normal import Array, positive_part


@dataclass(frozen=True, eq=False)
class Market:
    positions: Array  # classes x members x members, or one matrix that serves every class
    mean: Array
    covariance: Array
    discount: float
    members: tuple[str, ...]  # how a reason names each one

    def bilateral_loss(self, pd: Array, recovery: float, asset_class: int | None = None) -> Array:
        """Each member's expected loss, or one class's share of it (108)."""
        positions = self.positions
        mean = self.mean
        covariance = self.covariance
        with_each = covariance
        if len(positions) < len(mean):  # the classes then move as one
            with_each = covariance.sum(axis=1, keepdims=True)
            mean = mean.sum(keepdims=True)
            covariance = with_each.sum(keepdims=True)
        flat = positions.reshape(len(positions), -1)
        value = mean @ flat
        sd = netted_sd(flat, covariance)
        if asset_class is None:
            exposure = positive_part(value, sd)
        else:
            own = flat[asset_class % len(flat)]
            exposure = share_above(
                own * self.mean[asset_class], own * (with_each[asset_class] @ flat), value, sd
            )
        return (1 - recovery) * self.discount * (exposure.reshape(positions.shape[1:]) @ pd)


def netted_sd(amounts: Array, covariance: Array) -> Array:
    """The standard deviation of each column's portfolio of classes."""
    return np.sqrt(np.maximum(np.einsum("kn,kn->n", covariance @ amounts, amounts), 0))
