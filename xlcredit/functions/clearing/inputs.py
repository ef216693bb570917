"""The arguments that describe a market of members, and the Market made from them."""

import numpy as np

from xlcredit.calls.declaration import Inputs
from xlcredit.cells.arguments import Block, Number
from xlcredit.cells.errors import NUM, InputError, shown
from xlcredit.cells.grid import Cells
from xlcredit.cells.matrices import Matrix, read_correlation, read_matrix
from xlcredit.functions.common import ANY, NOT_NEGATIVE
from xlcredit.models.clearing.market import Market
from xlcredit.models.normal import Array

MOST_MEMBERS = 2_000
MOST_CLASSES = 1_000
MARKET = (
    Block(
        "positions",
        "What each member (row) holds against each other (column): "
        "one matrix for every class, or one per class, "
        "stacked downward. An empty lower triangle is filled by mirroring.",
    ),
    Number("mean", "Expected value at the horizon of one unit of each class.").listed("classes"),
    Number("sigma", "Standard deviation of that value.", span=NOT_NEGATIVE).listed("classes"),
    Block("corr", "Correlation between the classes: one number, or a matrix."),
)


def market_of(a: Inputs) -> Market:
    positions, matrix = _positions(a.positions)
    listed = len(a.classes) if a.classes.selected > 1 else len(positions) if len(positions) > 1 else None
    if max(listed or 0, min(a.corr.shape) - 1) > MOST_CLASSES:
        raise InputError(f"mean: there are more classes than the limit of {MOST_CLASSES:,}.", NUM)
    corr = read_correlation("corr", a.corr, listed or (1 if a.corr.size == 1 else None), "classes").values
    if len(positions) not in (1, len(corr)):
        raise InputError(f"positions holds {len(positions)} matrices, but there are {len(corr)} classes.")
    mean, sigma = (np.broadcast_to(values, len(corr)) for values in (a.mean, a.sigma))
    members = (
        tuple(map(shown, matrix.names))
        if matrix.names
        else tuple(f"member {i + 1}" for i in range(positions.shape[1]))
    )
    return Market(positions, mean, corr * np.outer(sigma, sigma), np.exp(-a.rate * a.horizon), members)


def per_member(a: Inputs, name: str, market: Market) -> Array:
    values, members = getattr(a, name), len(market.members)
    if len(values) != members and (len(values) > 1 or getattr(a, f"{name}_rows").selected > 1):
        raise InputError(f"{name} lists {len(values)} values, but there are {members} members.")
    return np.broadcast_to(values, members)


def _positions(cells: Cells) -> tuple[Array, Matrix]:
    if cells.shape[1] > MOST_MEMBERS + 1:
        raise InputError(f"positions: there are more members than the limit of {MOST_MEMBERS:,}.", NUM)
    matrix = read_matrix("positions", cells, ANY, stacked=True)
    members = matrix.values.shape[1]
    if members < 2:
        raise InputError("positions: a market needs at least 2 members.")
    positions = matrix.values.reshape(-1, members, members)
    if all(np.array_equal(block, -block.T) for block in positions):
        return positions, matrix
    positions = np.where(np.isnan(positions), -positions.swapaxes(1, 2), positions)
    positions[np.isnan(positions) & np.eye(members, dtype=bool)] = 0.0
    mirror = positions.swapaxes(1, 2)
    for asset, row, column in np.argwhere(~(np.abs(positions + mirror) <= 1e-9 * np.abs(positions)))[:1]:
        where = f"positions, {f'class {asset + 1}, ' * (len(positions) > 1)}{matrix.pair(row, column)}"
        value, opposite = positions[asset, row, column], mirror[asset, row, column]
        if np.isnan(value):
            raise InputError(f"{where}: the cell and its mirror image are both empty. Give a position, or 0.")
        if row == column:
            raise InputError(
                f"{where}: a member's position against itself must be 0, not {shown(value)}.", NUM
            )
        raise InputError(
            f"{where}: {shown(value)} does not mirror {matrix.pair(column, row)}, which is "
            f"{shown(opposite)}. One member's long position is the other's short one.",
            NUM,
        )
    return (positions - mirror) / 2, matrix
