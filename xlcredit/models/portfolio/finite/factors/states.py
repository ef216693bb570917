"""States of the economy to average over, with checks on how well they do.

An average comes as rows. The first is the estimate. Each of the others is a check that would be 0 if the
states were perfect, scaled so that the root of their sum of squares estimates the error.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, ClassVar, Self

import numpy as np
from scipy.special import ndtri

from xlcredit.models.arrays import AnyArray, pieces, weighted_product
from xlcredit.models.errors import ModelError
from xlcredit.models.normal import Array, density
from xlcredit.models.portfolio.finite import accuracy

ByState = Callable[[Array], AnyArray]
"""What a part of the book looks like given its factor: a row for each value of the factor."""

RUN = 16  # states that are worked on at once, however wide their tables
TOO_HARD = (
    "The loss distribution of this book cannot be resolved to the promised accuracy in reasonable time. "
    "For loans, CR_SIMULATED_VAR gives an estimate with its standard error."
)
_MOST_WORK = 8e9  # multiplications in one pass, some ten seconds
_MOST_NODES = 40_000
_GATHERING = 0.75  # how much of the nodes a steep default curve draws to itself


def error_of(checks: Array) -> Any:
    return np.sqrt(np.sum(checks**2, axis=0))


def afford(work: float) -> None:
    if not work <= _MOST_WORK:
        raise ModelError(TOO_HARD)


@dataclass(frozen=True)
class FactorRange:
    """The values of a factor that matter."""

    confidence: float
    mean_share: float  # the mean loss over the greatest: a rare, huge loss needs deeper states
    neglected_share: float  # of the tail's probability, at either end

    @property
    def neglected(self) -> float:
        return 2 * self.neglected_share * min(self.confidence, 1 - self.confidence)

    @property
    def low(self) -> float:
        return ndtri(max(self.neglected_share * (1 - self.confidence) * self.mean_share, accuracy.RAREST**2))

    @property
    def high(self) -> float:
        # Good states are in the tail less often than the average one, so they can stop early.
        return -ndtri(max(self.neglected_share * self.confidence, accuracy.RAREST))

    @property
    def is_widest(self) -> bool:
        return self.neglected_share <= accuracy.LEAST_NEGLECTED


@dataclass(frozen=True, eq=False)
class States(ABC):
    span: FactorRange
    spacing: float
    is_checked: bool = field(default=True, kw_only=True)  # if not, other states have measured the error

    is_sampled: ClassVar[bool] = False

    @abstractmethod
    def work(self, table_work: float, width: float) -> float:
        """Multiplications in an average of tables this wide, which cost `table_work` a row together."""

    @abstractmethod
    def average(self, tables: Sequence[ByState], width: float) -> AnyArray:
        """The mean of the product of the tables, one per sector, and its checks."""

    @abstractmethod
    def terms(self, tables: Sequence[ByState], width: float) -> Iterator[tuple[int, Array, AnyArray]]:
        """A sector, values of its factor, and what each adds to the estimate."""

    @abstractmethod
    def finer(self, checks: Array, error: float) -> "States":
        """Better states, where these gave such checks. `error` is theirs, as a share of the tolerance."""

    def few(self) -> Self:
        """About half as many: enough for a small correction to what these give."""
        span = replace(self.span, neglected_share=accuracy.NEGLECTED_IN_A_CORRECTION)
        return replace(self, span=span, spacing=2 * self.spacing, is_checked=False)

    def with_checks(self, weights: Array) -> Array:
        """A trapezoid rule's weights, and two rows that measure the integrand's spectrum."""
        if not self.is_checked:
            return np.array([weights, 0 * weights])
        phase = 2 * np.pi * accuracy.CHECKED_CYCLES * np.arange(len(weights))
        return np.array(
            [weights, *(accuracy.CHECK_TO_ERROR * weights * wave(phase) for wave in (np.cos, np.sin))]
        )

    def wider(self, error: float = np.inf) -> "States":
        neglected_share = max(
            self.span.neglected_share / np.clip(100 * error, 10, 1000), accuracy.LEAST_NEGLECTED
        )
        return replace(self, span=replace(self.span, neglected_share=neglected_share))


@dataclass(frozen=True, eq=False)
class OneFactor(States):
    """The trapezoid rule, which converges faster than any power on a smooth integrand with thin tails."""

    steep_at: Array  # nodes gather around these values of the factor, where a PD leaps from 0 to 1
    steepness: Array

    @cached_property
    def rule(self) -> tuple[Array, Array]:
        if np.isinf(self.spacing):  # nothing depends on the factor
            return np.zeros(1), np.array([[1.0], [0.0], [0.0]])
        first, last = self._stretched(np.array([self.span.low, self.span.high])) / self.spacing
        if last - first > _MOST_NODES:
            raise ModelError(TOO_HARD)
        steps = np.arange(np.floor(first), np.ceil(last) + 1)
        x = self._unstretched(steps * self.spacing)
        gathering = self.steepness / np.hypot(1, (x[:, None] - self.steep_at) * self.steepness)
        weights = density(x) * self.spacing / (1 + _GATHERING * gathering.sum(axis=1))
        return x, self.with_checks(weights)

    def _stretched(self, x: Array) -> Array:
        return x + _GATHERING * np.arcsinh((x[:, None] - self.steep_at) * self.steepness).sum(axis=1)

    def _unstretched(self, stretched: Array) -> Array:
        if not len(self.steep_at):
            return stretched
        afford(1000.0 * len(stretched) * len(self.steep_at))
        x = np.zeros_like(stretched)
        for halving in range(60):
            x += np.where(self._stretched(x) < stretched, 8.0, -8.0) / 2**halving
        return x

    def work(self, table_work: float, width: float) -> float:
        return len(self.rule[0]) * table_work

    def average(self, tables: Sequence[ByState], width: float) -> AnyArray:
        x, weights = self.rule
        total: Any = 0.0
        for some in pieces(len(x), width, at_least=RUN):
            total += weighted_product(weights[:, some], (table(x[some]) for table in tables))
        return total

    def terms(self, tables: Sequence[ByState], width: float) -> Iterator[tuple[int, Array, AnyArray]]:
        x, weights = self.rule
        for some in pieces(len(x), width, at_least=RUN):
            yield 0, x[some], weights[0, some, None] * tables[0](x[some])

    def finer(self, checks: Array, error: float) -> "OneFactor":
        return replace(self, spacing=self.spacing / accuracy.REFINEMENT)
