"""The bank's own limits, and how much of each is used."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from enum import Enum, auto
from typing import NamedTuple

import numpy as np

from xlcredit.models.arrays import ratio
from xlcredit.models.errors import refuse
from xlcredit.models.loan_book.breakdowns import ON_THE_LINE
from xlcredit.models.loan_book.loans import NONE, CodedLabels, Listing, Target, members, rows_of
from xlcredit.models.loan_book.position import Position
from xlcredit.models.normal import Array


class Measure(Enum):
    EXPOSURE = auto()
    SHARE_OF_EXPOSURE = auto()
    SHARE_OF_TIER_1 = auto()
    EXPECTED_LOSS = auto()
    CAPITAL = auto()
    DEFAULT_RATIO = auto()


AMOUNTS = Measure.EXPOSURE, Measure.EXPECTED_LOSS, Measure.CAPITAL


class Light(Enum):
    WITHIN = 0
    NEAR = 1
    BROKEN = 2


@dataclass(frozen=True)
class Limit:
    target: Target
    measure: Measure
    amber: float | None
    limit: float


class Counts(NamedTuple):
    limits_broken: float
    limits_near: float


Covered = Callable[[Position, Target], CodedLabels]
"""Each loan's label under a limit, or NONE where the limit is not for it. It may raise a ModelError."""


def use(position: Position, measure: Measure, labels: CodedLabels) -> Array:
    """By label. Exposure is gross, and the default ratio is on drawn balances."""

    def total(amounts: Array) -> Array:
        return np.bincount(labels.codes - NONE, amounts, len(labels.names) + 1)[1:].astype(float)

    if measure is Measure.DEFAULT_RATIO:
        return ratio(total(position.drawn * (position.pd == 1)), total(position.drawn))
    if measure is Measure.EXPECTED_LOSS:
        return total(position.risk.expected_loss)
    if measure is Measure.CAPITAL:
        capital, why_not = position.allocation
        refuse(bool(why_not), f"A limit on capital cannot be tested. {why_not}")
        return total(capital)
    if measure is Measure.SHARE_OF_TIER_1:
        refuse(position.settings.tier1 is None, "A limit on the share of Tier 1 needs Tier 1: give --tier1.")
        return total(position.ead) / (position.settings.tier1 or np.nan)
    return total(position.ead) / (position.ead.sum() if measure is Measure.SHARE_OF_EXPOSURE else 1.0)


def is_above(used: Array, threshold: float | None) -> np.ndarray:
    return used * (1 - ON_THE_LINE) > (np.inf if threshold is None else threshold)


def tested(position: Position, limits: Sequence[Limit], covered: Covered) -> Listing:
    """A row for each label of each limit, the worst first. `rule` is the limit itself."""
    tables = []
    for limit in limits:
        labels = covered(position, limit.target)
        used = use(position, limit.measure, labels)
        light = np.where(is_above(used, limit.limit), Light.BROKEN.value, is_above(used, limit.amber))
        tables.append((np.full(len(used), limit), labels.names, used, np.full(len(used), limit.limit), light))
    empty = (np.zeros(0, dtype) for dtype in (object, object, float, float, int))
    rule, name, used, most, light = map(np.concatenate, zip(empty, *tables, strict=True))
    share = np.where(most > 0, ratio(used, most), np.where(used > 0, np.nan, 0.0))
    table = {
        "rule": rule,
        "name": name,
        "use": used,
        "limit": most,
        "headroom": most - used,
        "share_of_limit": share,
    }
    return rows_of(
        table | {"status": members(Light)[light]}, np.lexsort((-np.nan_to_num(share, nan=np.inf), -light))
    )


def counts(table: Listing) -> Counts:
    if not len(table["status"]):
        return Counts(np.nan, np.nan)
    return Counts(*(float(np.sum(table["status"] == light)) for light in (Light.BROKEN, Light.NEAR)))
