"""The block of cells that describes a pool of names."""

import numpy as np

from xlcredit.calls.binding import from_arguments
from xlcredit.cells.arguments import Block, Choice, Number, Span
from xlcredit.cells.errors import InputError
from xlcredit.cells.grid import Cells
from xlcredit.cells.labelled import LabelledRows
from xlcredit.functions.common import RHO, SHARE
from xlcredit.functions.intensity.single_name import (
    JUMP_MEAN,
    JUMP_RATE,
    KAPPA,
    LAMBDA0,
    REGIME,
    SIGMA,
    THETA,
    jump_mean_of,
)
from xlcredit.functions.regime_inputs import MOST_REGIMES, regimes_of
from xlcredit.models.intensity.cir import Cir
from xlcredit.models.intensity.cir_pool import CirPool
from xlcredit.models.intensity.copula_pool import CopulaPool
from xlcredit.models.intensity.pools import Pool

MOST_NAMES = 2_000
POOL = Block(
    "pool",
    "Labels with values to their right. Either model copula, names, hazard, rho. Or model cir, names, kappa, "
    "sigma, common_theta, common_start, own_theta, own_start, and optional regimes and jumps.",
)
_LABELS = {
    "copula": ("hazard", "rho"),
    "cir": (
        *("kappa", "sigma", "common_theta", "common_start", "own_theta", "own_start"),
        *("switch_rates", "regime", "common_jump_rate", "own_jump_rate", "jump_mean"),
    ),
}


@from_arguments
def pool_of(pool: Cells) -> Pool:
    return _read_pool(pool, RHO.within(SHARE))


def copula_hazards(pool: Cells) -> np.ndarray:
    """For a function that finds the correlation itself."""
    found = _read_pool(pool, RHO.within(SHARE).optional(0.0))
    if not isinstance(found, CopulaPool):
        raise InputError(
            "pool: base correlation belongs to the copula model. Give model copula, names, hazard."
        )
    return found.hazard


def _read_pool(pool: Cells, rho: Number) -> Pool:
    rows = LabelledRows("pool", pool, ("model", "names", *_LABELS["copula"], *_LABELS["cir"]))
    model = rows.choice(Choice("model", "", options=tuple(_LABELS)))
    for label in rows.given():
        if label not in ("model", "names", *_LABELS[model]):
            raise InputError(
                f"pool: the {model} model has no row {label}. Its rows are {', '.join(_LABELS[model])}."
            )
    names = int(rows.numbers(Number("names", "", span=Span(1, MOST_NAMES, whole=True)))[0])

    def one(argument: Number) -> float:
        return rows.numbers(argument)[0]

    def per_name(argument: Number) -> np.ndarray:
        return np.broadcast_to(rows.numbers(argument, names), names)

    if model == "copula":
        return CopulaPool(per_name(LAMBDA0.called("hazard")), one(rho))
    switch_rates = rows.block("switch_rates")
    levels = rows.numbers(THETA.called("common_theta"), *range(2, MOST_REGIMES + 1))
    if len(levels) > 1 and switch_rates is None:
        raise InputError(
            f"pool: common_theta lists {len(levels)} regimes, but the row switch_rates is missing."
        )
    levels, regimes = regimes_of(switch_rates, levels, one(REGIME), "common_theta")
    kappa = one(KAPPA)
    sigma = one(SIGMA)
    common_jumps = one(JUMP_RATE.called("common_jump_rate"))
    own_jumps = per_name(JUMP_RATE.called("own_jump_rate"))
    jump_mean = jump_mean_of(common_jumps + own_jumps.sum(), one(JUMP_MEAN))
    return CirPool(
        Cir(one(LAMBDA0.called("common_start")), kappa, levels, sigma, common_jumps, jump_mean, regimes),
        Cir(
            per_name(LAMBDA0.called("own_start")),
            kappa,
            per_name(THETA.called("own_theta")),
            sigma,
            own_jumps,
            jump_mean,
        ),
    )
