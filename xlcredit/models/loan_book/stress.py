"""The book under shocks, over three bad years, and in reverse."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import islice
from typing import Any, NamedTuple

import numpy as np
from scipy.optimize import brentq
from scipy.special import ndtr

from xlcredit.models.arrays import ratio
from xlcredit.models.errors import ModelError, refuse
from xlcredit.models.loan_book.loans import Line, Listing
from xlcredit.models.loan_book.position import Position
from xlcredit.models.loan_book.provision import Obligation
from xlcredit.models.loan_book.risk import Risk
from xlcredit.models.loan_book.settings import Settings, Shock
from xlcredit.models.normal import Array, threshold
from xlcredit.models.portfolio.borrowers import downgraded
from xlcredit.models.portfolio.vasicek import distance_to_default
from xlcredit.models.provisions import staging
from xlcredit.models.provisions.credit_loss import Hazards, Scenarios, loss_rates

YEARS = 3
_HIGHEST_RHO = 0.99
RAREST_YEAR = 1e6  # the reverse test looks no further than one year in so many
_SAME_SUM = 1e-12  # relative


@dataclass(frozen=True)
class StrayShock:
    """No loan is in its sector."""

    name: str


@dataclass(frozen=True)
class Year:
    number: int


class Reverse(NamedTuple):
    loss_to_use_up: float
    one_year_in: float
    groups_to_default: float
    largest_borrower: str


def losses_by_group(position: Position) -> Array:
    """What each group that still performs would lose in default."""
    parts = position.risk.parts
    return np.bincount(parts.group, parts.loss_in_default * (parts.pd < 1)).astype(float)


def _loans_hit(position: Position, shock: Shock) -> np.ndarray:
    if shock.sector is None:
        return np.full(len(position.ead), True)
    return position.loans.label("sector").filled().bears(shock.sector)


def shocked(position: Position, shock: Shock) -> Risk:
    """A PD shock leaves the correlations as they are. A notch never leads to default."""
    risk, is_hit = position.risk, _loans_hit(position, shock)
    refuse(not is_hit.any(), f"{shock.name}: no loan is in its sector.")
    guarantor_is_hit = position.guarantors.own(is_hit, shock.sector is None)
    fails = is_hit & shock.guarantors_fail
    at_risk = np.where(fails, risk.ead, risk.at_risk)
    # A best estimate rises by as much as its loan's LGD.
    rise = position.cover.lgd_of(at_risk, is_hit * shock.collateral_fall) - position.cover.lgd
    lgd_rise = is_hit * shock.lgd_rise
    covered = risk.guarantees and replace(
        risk.guarantees,
        at_risk=risk.guarantees.at_risk * ~fails,
        pd=_shocked_pds(position, shock, risk.guarantees, guarantor_is_hit),
        lgd=np.minimum(risk.guarantees.lgd + lgd_rise, 1),
    )
    pd, lgd = _shocked_pds(position, shock, risk, is_hit), np.minimum(risk.lgd + rise + lgd_rise, 1)
    # An obligor has one correlation, which rises if any of its parts is hit.
    parts, part_is_hit = risk.parts, risk.in_parts(is_hit, guarantor_is_hit)
    rho_rise = (np.bincount(parts.obligor, part_is_hit)[parts.obligor] > 0) * shock.rho_rise
    rho = np.minimum(parts.rho + rho_rise, np.maximum(parts.rho, _HIGHEST_RHO))
    rho = rho[risk.in_parts(np.full(len(pd), True), ~fails)]
    return replace(risk, at_risk=at_risk, pd=pd, lgd=lgd, guarantees=covered, fixed_rho=rho)


def _shocked_pds(position: Position, shock: Shock, risk: Risk, is_hit: np.ndarray) -> Array:
    pd, grades = risk.pd, position.grade_pds
    if shock.notches:
        grades = np.unique(grades[(grades > 0) & (grades < 1)])
        refuse(not len(grades), f"{shock.name}: a downgrade needs a rating scale.")
        pd = downgraded(pd, grades, is_hit * shock.notches)
    pd = np.where(is_hit & (pd < 1), np.minimum(pd * shock.pd_factor, 1), pd)
    return (
        np.where(risk.group == losses_by_group(position).argmax(), 1.0, pd) if shock.largest_defaults else pd
    )


def _name_of(position: Position, shock: Shock) -> str | StrayShock:
    return shock.name if _loans_hit(position, shock).any() else StrayShock(shock.name)


def under_shocks(position: Position, shocks: Sequence[Shock]) -> Listing:
    def figures(shock: Shock | None) -> tuple[float, float]:
        try:
            risk = shocked(position, shock) if shock else position.risk
            return risk.expected_loss.sum(), risk.var
        except ModelError:  # one scenario must not take the others with it
            return np.nan, np.nan

    expected, var = np.array([figures(None), *map(figures, shocks)]).T
    return {
        "scenario": [Line.BASE_CASE, *(_name_of(position, shock) for shock in shocks)],
        "expected_loss": expected,
        "var": var,
        "capital": var - expected,
        "var_above_base_case": var / var[0] - 1 if var[0] else np.nan * var,
    }


def path(position: Position) -> Listing:
    """The loans that perform today, with their balances and years left held as they are."""
    economy = np.array(position.settings.downturn, dtype=float)
    own, *of_guarantors = position.claims
    first_pd = position.loans.or_else("origination_pd", position.pd)
    each = [_years_of(own, first_pd, position.settings)]
    each += [_years_of(claim, claim.risk.pd, position.settings) for claim in of_guarantors]
    defaulted, performing, lost, provided = np.sum(each, axis=0).T
    return {
        "year": [Year(year) for year in range(1, YEARS + 1)],
        "economy": economy,
        "exposure_that_defaults": defaulted,
        "default_rate": ratio(defaulted, performing),
        "loss": lost,
        "provision_on_the_rest": provided,
    }


def _years_of(claim: Obligation, first_pd: Array, settings: Settings) -> list[list[float]]:
    """By year: the exposure that defaults and that performed before, the loss, and the provision.

    A loan whose PD in a year is far enough above its first one moves to stage 2, and stays there.
    """
    risk, economy, rows = claim.risk, np.array(settings.downturn, dtype=float), []
    alive = (risk.pd < 1).astype(float)
    for year, hazard in enumerate(islice(claim.hazards(slice(None), economy), YEARS), 1):
        defaults = alive * -np.expm1(-hazard)
        alive = alive - defaults
        staged = staging.by_rules(-np.expm1(-hazard), first_pd, np.nan, np.nan, None, settings.thresholds)
        claim = claim.from_stage(np.minimum(staged.stage, 2))

        def later(
            loans: Any, economy: Array, year: int = year, hazards: Hazards = claim.hazards
        ) -> Iterator[Array]:
            return islice(hazards(loans, economy), year, None)

        provision = loss_rates(claim.terms, later, Scenarios(economy[None], np.ones(1)))
        losses = risk.loss_in_default @ defaults, risk.loss_in_default @ (alive * provision)
        rows.append([risk.ead @ defaults, risk.ead @ (alive + defaults), *losses])
    return rows


def reverse(position: Position) -> Reverse:
    """What would use up a loss on the performing loans. The economy's is an infinitely fine book's."""
    risk, by_group = position.risk.parts, losses_by_group(position)
    performing = risk.pd < 1
    settings = position.settings
    loss = (
        settings.bearable_loss
        or settings.tier1
        or position.risk.var - risk.loss_in_default[~performing].sum()
    )
    point, rho = threshold(risk.pd[performing]), risk.rho[performing]

    def surplus(factor: float) -> float:
        return risk.loss_in_default[performing] @ ndtr(distance_to_default(point, rho, factor)) - loss

    worst, years = float(threshold(1 / RAREST_YEAR)), np.nan
    if loss > 0 and surplus(worst) > 0:
        years = 1.0 if surplus(-worst) >= 0 else 1 / ndtr(brentq(surplus, worst, -worst, xtol=1e-9))
    enough = np.cumsum(-np.sort(-by_group)) * (1 + _SAME_SUM) >= loss
    groups = enough.argmax() + 1.0 if loss > 0 and enough.any() else np.nan
    return Reverse(
        loss, years, groups, position.guarantors.group.names[by_group.argmax()] if by_group.any() else ""
    )
