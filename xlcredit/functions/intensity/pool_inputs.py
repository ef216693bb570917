"""The block of cells that describes a pool of names."""

import numpy as np

from xlcredit.calls.binding import from_arguments
from xlcredit.cells.arguments import Block, Choice, Number, Span
from xlcredit.cells.errors import InputError
from xlcredit.cells.grid import Cells
from xlcredit.cells.labelled import LabelledRows
from xlcredit.functions.common import RECOVERY, RHO, SHARE, Tranche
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
from xlcredit.models.intensity.pools import Credits, Pool, Tranches
from xlcredit.models.normal import Array

MOST_NAMES = 2_000
POOL = Block(
    "pool",
    "Labels with values to their right. Model copula or clayton: names, hazard, rho; dof makes the copula t. "
    "Model cir: names, kappa, sigma, common_theta, common_start, own_theta, own_start. In any model, "
    "recovery by name.",
)
POOL_RECOVERY = RECOVERY.called(
    "recovery",
    "Share recovered at default. A list gives one result each. For a recovery by name, add a row recovery to "
    "pool; this one then serves its empty cells.",
)
DOF = Number("dof", "Degrees of freedom of the t copula.", span=Span(0.5, 1e9))
_EVERY_MODEL = ("model", "names", "recovery")
_LABELS = {
    "copula": ("hazard", "rho", "dof"),
    "clayton": ("hazard", "rho"),
    "cir": (
        *("kappa", "sigma", "common_theta", "common_start", "own_theta", "own_start"),
        *("switch_rates", "regime", "common_jump_rate", "own_jump_rate", "jump_mean"),
    ),
}


@from_arguments
def pool_of(pool: Cells) -> Pool:
    return _read_pool(_rows(pool), RHO.within(SHARE))


@from_arguments
def _credits(pool: Cells, recovery: Array) -> Credits:
    rows = _rows(pool)
    model = _read_pool(rows, RHO.within(SHARE))
    return Credits(model, rows.numbers_with_gaps(RECOVERY, model.names), recovery)


@from_arguments
def _tranches(credits: Credits, tranche: Tranche, amortise: bool = False) -> Tranches:
    return Tranches(credits, *tranche, amortise)


def hazards_and_recoveries(pool: Cells) -> tuple[Array, Array]:
    """For a function that finds the correlation itself."""
    rows = _rows(pool)
    found = _read_pool(rows, RHO.within(SHARE).optional(0.0))
    if not (isinstance(found, CopulaPool) and found.is_gaussian):
        raise InputError(
            "pool: base correlation belongs to the copula model without dof, by which the market quotes. "
            "Give model copula, names, hazard."
        )
    return found.hazard, rows.numbers_with_gaps(RECOVERY, found.names)


def _rows(pool: Cells) -> LabelledRows:
    return LabelledRows("pool", pool, (*_EVERY_MODEL, *_LABELS["copula"], *_LABELS["cir"]))


def _read_pool(rows: LabelledRows, rho: Number) -> Pool:
    model = rows.choice(Choice("model", "", options=tuple(_LABELS)))
    for label in rows.given():
        if label not in (*_EVERY_MODEL, *_LABELS[model]):
            raise InputError(
                f"pool: the {model} model has no row {label}. Its rows are {', '.join(_LABELS[model])}."
            )
    names = int(rows.numbers(Number("names", "", span=Span(1, MOST_NAMES, whole=True)))[0])

    def one(argument: Number) -> float:
        return rows.numbers(argument)[0]

    def per_name(argument: Number) -> np.ndarray:
        return np.broadcast_to(rows.numbers(argument, names), names)

    if model != "cir":
        hazard = per_name(LAMBDA0.called("hazard"))
        return CopulaPool(hazard, one(rho), one(DOF.optional(np.inf)), clayton=model == "clayton")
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
