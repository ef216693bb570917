"""The main figures of each date, which every report hands on to the next."""

from collections.abc import Iterable, Mapping
from typing import NamedTuple

import numpy as np

from xlcredit.models.loan_book.result import Result

MOST_EARLIER_DATES = 20
_MOST_SECTORS = 100
_OF_THE_BOOK = (
    *("exposure", "stage_1", "stage_2", "stage_3", "in_default", "expected_loss", "provision"),
    *("true_var", "capital", "weighted_assets"),
)
SHARES = ("default_ratio", "default_cover", "cost_of_risk")


class Snapshot(NamedTuple):
    as_of: float | None
    figures: Mapping[str, float]  # by their ids, without those that do not apply
    sectors: Mapping[str, float]  # the exposure of each
    limits: Mapping[str, float]  # the share of each that its worst label uses

    def times(self, factor: float) -> "Snapshot":
        figures = {name: value * (1 if name in SHARES else factor) for name, value in self.figures.items()}
        return self._replace(
            figures=figures, sectors={name: own * factor for name, own in self.sectors.items()}
        )


def snapshot(
    result: Result,
    as_of: float | None,
    limits: Mapping[str, float],
    stated: Mapping[str, float] | None = None,
) -> Snapshot:
    """`stated` are figures as an earlier release gave them."""
    position = result.position
    figures = {name: getattr(result.figures, name) for name in _OF_THE_BOOK} | result.ledger._asdict()
    figures = {name: float(value) for name, value in (figures | dict(stated or {})).items() if value == value}
    sector = position.loans.label("sector").filled()
    exposure = np.bincount(sector.codes, position.ead, len(sector.names))
    largest = np.argsort(-exposure, kind="stable")[: _MOST_SECTORS * position.loans.has("sector")]
    return Snapshot(
        as_of, figures, dict(zip(sector.names[largest], exposure[largest].tolist(), strict=True)), limits
    )


def before(as_of: float | None, snapshots: Iterable[Snapshot]) -> list[Snapshot]:
    """In the order of their dates. Of two for one date the later counts, and those without any come first."""
    snapshots = list(snapshots)
    dated = {
        own.as_of: own for own in snapshots if own.as_of is not None and (as_of is None or own.as_of < as_of)
    }
    undated = [own for own in snapshots if own.as_of is None]
    return [*undated, *(dated[day] for day in sorted(dated))][-MOST_EARLIER_DATES:]
