"""Expected credit loss under IFRS 9, month by month.

A default loses LGD times the balance at the month's start, discounted from the month's end.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import count
from typing import Any, Protocol

import numpy as np
from scipy.special import exprel

from xlcredit.models.normal import Array

REPAYMENTS = ("bullet", "linear", "annuity")
_WHOLE_MONTH = 1e-9  # 0.1 * 30 years must not open another month
_LOANS_AT_ONCE = 8192  # few enough to stay in the processor's cache

Hazards = Callable[[Any, Array], Iterator[Array]]
"""For some of the loans and one path of the economy: each loan's hazard, year after year."""


@dataclass(frozen=True, eq=False)
class Terms:
    """One value per loan."""

    maturity: Array
    stage: Array
    eir: Array
    repayment: np.ndarray  # its place in REPAYMENTS

    @property
    def horizon(self) -> Array:
        """How many years the provision looks ahead."""
        years = np.where(self.stage == 1, np.minimum(self.maturity, 1), self.maturity)
        return np.where(self.stage == 3, 0.0, years)


@dataclass(frozen=True, eq=False)
class Scenarios:
    economies: Array  # scenarios x years. NaN is a plain year
    weights: Array


class ByGrade(Protocol):
    """A matrix of rating moves, or curves of PDs."""

    @property
    def one_year_pds(self) -> Array: ...

    def with_rho(self, by_grade: Array) -> "ByGrade": ...

    def hazards(self, economy: Array) -> Iterator[Array]: ...


def hazards_by_grade(sources: Sequence[ByGrade], grade: np.ndarray) -> Hazards:
    """`grade` counts through the grades of one source after another."""
    known: dict[bytes, tuple[list[Iterator[Array]], list[Array]]] = {}  # each year is worked out once

    def hazards(loans: Any, economy: Array) -> Iterator[Array]:
        coming, years = known.setdefault(economy.tobytes(), ([each.hazards(economy) for each in sources], []))
        for year in count():
            if year == len(years):
                years.append(np.concatenate([next(each) for each in coming]))
            yield years[year][grade[loans]]

    return hazards


def loss_rates(terms: Terms, hazards: Hazards, scenarios: Scenarios, horizon: Array | None = None) -> Array:
    """Each loan's expected loss per unit of exposure times LGD, up to `horizon` or that of its stage."""
    horizon = terms.horizon if horizon is None else horizon
    months = (12 * horizon + _WHOLE_MONTH).astype(np.int16)
    rates = (terms.stage == 3).astype(float)
    # With the longest loans first, those that still run in any month are the first so many.
    order = np.argsort(-months, kind="stable")
    order = order[horizon[order] > 0]
    for first in range(0, len(order), _LOANS_AT_ONCE):
        rows = order[first : first + _LOANS_AT_ONCE]
        paths = zip(*(hazards(rows, economy) for economy in scenarios.economies), strict=True)
        own = Terms(terms.maturity[rows], terms.stage[rows], terms.eir[rows], terms.repayment[rows])
        last_part = np.maximum(horizon[rows] - months[rows] / 12, 0.0)
        rates[rows] = scenarios.weights @ _by_scenario(
            own, months[rows], last_part, paths, len(scenarios.weights)
        )
    return rates


def _first_repayment(terms: Terms, interest: Array) -> tuple[Array, Array]:
    """The share of the loan that the first month repays, and how that amount grows from month to month."""
    growth = interest * (terms.repayment == REPAYMENTS.index("annuity"))
    first = exprel(growth / 12) / (12 * terms.maturity * exprel(growth * terms.maturity))
    return np.where(terms.repayment == REPAYMENTS.index("bullet"), 0.0, first), np.exp(growth / 12)


def _by_scenario(terms: Terms, months: Any, last_part: Array, paths: Iterator[Any], scenarios: int) -> Array:
    """Scenarios x loans. `months` are whole and falling; `last_part` is the broken one, in years."""
    interest = np.log1p(terms.eir)
    repayment, growth = _first_repayment(terms, interest)
    balance = np.ones(len(months))
    alive = np.ones((scenarios, len(months)))  # the chance of reaching a month's start, discounted
    loss, hazard = np.zeros((2, *alive.shape))
    running = np.searchsorted(-months, -np.arange(months[0] + 13), "right")  # with at least so many months
    for first_month in range(0, months[0] + 1, 12):
        year = slice(running[first_month])
        hazard[:, year] = [own[year] for own in next(paths)]
        carried = np.exp(-(hazard[:, year] + interest[year]) / 12)
        at_risk = np.zeros(carried.shape)
        for loans in running[first_month + 1 : first_month + 13]:
            at_risk[:, :loans] += alive[:, :loans] * balance[:loans]
            alive[:, :loans] *= carried[:, :loans]
            balance[:loans] -= repayment[:loans]
            repayment[:loans] *= growth[:loans]
        loss[:, year] += at_risk * -np.expm1(-hazard[:, year] / 12) * np.exp(-interest[year] / 12)
    is_broken = last_part > _WHOLE_MONTH / 12
    last_loss = (
        alive * np.maximum(balance, 0) * -np.expm1(-hazard * last_part) * np.exp(-interest * last_part)
    )
    return loss + np.where(is_broken | (months == 0), last_loss, 0.0)
