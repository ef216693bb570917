"""The arguments that describe a market of members, and the Market made from them."""

import numpy as np

from xlcredit.calls.binding import from_arguments
from xlcredit.cells.arguments import Block, Number
from xlcredit.cells.errors import NUM, InputError, shown
from xlcredit.cells.grid import Cells
from xlcredit.cells.lists import Rows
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


@from_arguments
def market_of(
    positions: Cells, mean: Array, sigma: Array, corr: Cells, rate: float, horizon: float, classes: Rows
) -> Market:
    held, matrix = _positions(positions)
    listed = None  # how many classes there are, where anything but corr says so
    if classes.selected > 1:
        listed = len(classes)
    elif len(held) > 1:
        listed = len(held)
    if max(listed or 0, min(corr.shape) - 1) > MOST_CLASSES:
        raise InputError(f"mean: there are more classes than the limit of {MOST_CLASSES:,}.", NUM)
    correlation = read_correlation("corr", corr, listed or (1 if corr.size == 1 else None), "classes").values
    if len(held) not in (1, len(correlation)):
        raise InputError(f"positions holds {len(held)} matrices, but there are {len(correlation)} classes.")
    mean, sigma = (np.broadcast_to(values, len(correlation)) for values in (mean, sigma))
    if matrix.names:
        members = tuple(map(shown, matrix.names))
    else:
        members = tuple(f"member {i + 1}" for i in range(held.shape[1]))
    return Market(held, mean, correlation * np.outer(sigma, sigma), np.exp(-rate * horizon), members)


def per_member(name: str, values: Array, rows: Rows, market: Market) -> Array:
    members = len(market.members)
    if len(values) != members and (len(values) > 1 or rows.selected > 1):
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
        in_class = f"class {asset + 1}, " if len(positions) > 1 else ""
        where = f"positions, {in_class}{matrix.pair(row, column)}"
        value = positions[asset, row, column]
        opposite = mirror[asset, row, column]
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
