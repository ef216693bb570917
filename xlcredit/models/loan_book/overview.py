"""The figures of the whole book, and of each loan."""

from contextlib import suppress
from typing import NamedTuple

import numpy as np

from xlcredit.models.errors import ModelError
from xlcredit.models.loan_book.large_exposures import large_and_over
from xlcredit.models.loan_book.loans import CodedLabels, Listing
from xlcredit.models.loan_book.position import Position
from xlcredit.models.portfolio import deviation, granularity, vasicek
from xlcredit.models.portfolio.book import effective_number
from xlcredit.models.portfolio.finite import figures

LEAST_CHANCE = 1e-5  # a logarithmic axis cannot show 0
LEVELS = 21
_WITHIN = 0.01  # of each loss: a chart shows no less, and full accuracy takes seconds on a lumpy book


class Figures(NamedTuple):
    """NaN is one that does not apply. A report's cells have the same names."""

    exposure: float
    borrowers: float
    groups: float
    effective_number: float
    expected_loss: float
    fine_var: float
    granularity: float
    adjusted_var: float
    true_var: float
    true_es: float
    capital: float
    verdict: str
    deviation: float
    weighted_assets: float
    in_default: float
    performing_loss: float
    defaulted_loss: float
    stage_1: float
    stage_2: float
    stage_3: float
    provision: float
    guaranteed: float
    large_exposures: float
    over_the_limit: float
    why_no_shares: str


def main_figures(position: Position) -> Figures:
    risk, ead, loans = position.risk, position.ead, position.loans
    confidence, performing = position.settings.confidence, risk.pd < 1
    fine, adjustment = vasicek.value_at_risk(risk.book, confidence), np.nan
    with suppress(ModelError):
        adjustment = granularity.adjustment(risk.book, confidence)
    large, over = large_and_over(position)
    has_limits = position.settings.tier1 is not None

    def count(who: CodedLabels) -> float:
        return float(np.count_nonzero(np.bincount(who.codes, ead)))

    def in_stage(stage: int) -> float:
        return ead[position.staged.stage == stage].sum() if position.has_stages else np.nan

    return Figures(
        exposure=ead.sum(),
        borrowers=count(position.borrower),
        groups=count(position.group) if loans.has("group") else np.nan,
        effective_number=effective_number(np.bincount(position.group.codes, ead).astype(float), np.ones(1)),
        expected_loss=risk.expected_loss.sum(),
        fine_var=fine,
        granularity=adjustment,
        adjusted_var=fine + adjustment,
        true_var=risk.var,
        true_es=figures.expected_shortfall(risk.book, confidence),
        capital=risk.capital,
        verdict=granularity.verdict(fine + adjustment, risk.var),
        deviation=deviation.by_asset_correlation(risk.book).deviation,
        weighted_assets=position.rwa.sum(),
        in_default=ead[~performing].sum(),
        performing_loss=risk.expected_loss[performing].sum(),
        defaulted_loss=risk.expected_loss[~performing].sum(),
        stage_1=in_stage(1),
        stage_2=in_stage(2),
        stage_3=in_stage(3),
        provision=position.provision.sum(),
        guaranteed=(ead - risk.at_risk).sum() if loans.has("guaranteed") else np.nan,
        large_exposures=float(large.sum()) if has_limits else np.nan,
        over_the_limit=float(over.sum()) if has_limits else np.nan,
        why_no_shares=position.allocation[1],
    )


def by_loan(position: Position) -> Listing:
    table: Listing = {
        "row": position.loans["row"],
        "borrower": position.borrower.texts,
        "exposure": position.ead,
        "pd": position.pd,
        "lgd": position.lgd_of_exposure,
        "expected_loss": position.risk.expected_loss,
        "capital": position.allocation[0],
        "rwa": position.rwa,
    }
    if position.has_stages:
        table |= {"stage": position.staged.stage, "reason": position.staged.reasons}
    if position.has_provision:
        table |= {"horizon": position.terms.horizon, "provision": position.provision}
    return table


def distribution(position: Position) -> Listing:
    """From the expected loss to a little beyond the expected shortfall."""
    risk = position.risk
    shortfall = figures.expected_shortfall(risk.book, position.settings.confidence)
    losses = np.linspace(risk.expected_loss.sum(), 1.1 * shortfall, LEVELS)
    chances = 1 - figures.loss_cdf(risk.book, losses, _WITHIN)
    return {"loss": losses, "chance_of_more": np.maximum(chances, LEAST_CHANCE)}
