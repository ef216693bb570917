"""The figures of the whole book, and of each loan."""

from contextlib import suppress

import numpy as np

from xlcredit.models.errors import ModelError
from xlcredit.models.loan_book.concentration import large_exposures
from xlcredit.models.loan_book.loans import CodedLabels, Listing
from xlcredit.models.loan_book.position import Position
from xlcredit.models.normal import Array
from xlcredit.models.portfolio import borrowers, deviation, granularity, vasicek
from xlcredit.models.portfolio.book import effective_number
from xlcredit.models.portfolio.finite import figures
from xlcredit.models.portfolio.sectors import SectorBook
from xlcredit.models.provisions.staging import in_words

LEAST_CHANCE = 1e-5  # a logarithmic axis cannot show 0
LEVELS = 21
_WITHIN = 0.01  # of each loss: a chart shows no less, and full accuracy takes seconds on a lumpy book


def as_table(named: dict[str, object]) -> Listing:
    return {"Figure": list(named), "Value": list(named.values())}


def main_figures(position: Position) -> Listing:
    risk, ead, loans = position.risk, position.ead, position.loans
    confidence, performing = position.settings.confidence, risk.pd < 1
    fine, adjustment = vasicek.value_at_risk(risk.book, confidence), np.nan
    with suppress(ModelError):
        adjustment = granularity.adjustment(risk.book, confidence)
    large, over = large_exposures(position)

    def count(who: CodedLabels) -> float:
        return float(np.count_nonzero(np.bincount(who.codes, ead)))

    def where(applies: bool, figure: float) -> float:
        return float(figure) if applies else np.nan

    stages = {
        f"Stage {n}": where(position.has_stages, ead[position.staged.stage == n].sum()) for n in (1, 2, 3)
    }
    has_limits = position.settings.tier1 is not None
    return as_table(
        {
            "Exposure": ead.sum(),
            "Borrowers": count(position.borrower),
            "Groups": where(loans.has("group"), count(position.group)),
            "Effective number": effective_number(
                np.bincount(position.group.codes, ead).astype(float), np.ones(1)
            ),
            "Expected loss": risk.expected_loss.sum(),
            "Vasicek VaR": fine,
            "Granularity adjustment": adjustment,
            "Adjusted VaR": fine + adjustment,
            "True VaR": risk.var,
            "True ES": figures.expected_shortfall(risk.book, confidence),
            "Capital": risk.capital,
            "Verdict": granularity.verdict(fine + adjustment, risk.var),
            "Standard deviation": deviation.by_asset_correlation(risk.book).deviation,
            "RWA": position.rwa.sum(),
            "In default": ead[~performing].sum(),
            "Performing EL": risk.expected_loss[performing].sum(),
            "Defaulted EL": risk.expected_loss[~performing].sum(),
            **stages,
            "Provision": position.provision.sum(),
            "Guaranteed": where(loans.has("guaranteed"), (ead - risk.at_risk).sum()),
            "Large exposures": where(has_limits, large.sum()),
            "Over the limit": where(has_limits, over.sum()),
            "Why no capital by loan": position.allocation[1] or np.nan,
        }
    )


def by_loan(position: Position) -> Listing:
    risk, loans = position.risk, position.loans
    table: Listing = {"Row": loans["row"], "Borrower": position.borrower.texts}
    table |= {"Exposure": position.ead, "PD": risk.pd, "LGD": position.lgd_of_exposure}
    table |= {"Expected loss": risk.expected_loss, "Capital": position.allocation[0], "RWA": position.rwa}
    if position.has_stages:
        table |= {
            "Stage": position.staged.stage,
            "Reason": in_words(position.staged.reason, position.settings.thresholds),
        }
    if position.has_provision:
        table |= {"Horizon": position.terms.horizon, "Provision": position.provision}
    return table


def distribution(position: Position) -> Listing:
    """From the expected loss to a little beyond the expected shortfall."""
    risk = position.risk
    shortfall = figures.expected_shortfall(risk.book, position.settings.confidence)
    losses = np.linspace(risk.expected_loss.sum(), 1.1 * shortfall, LEVELS)
    chances = 1 - figures.loss_cdf(risk.book, losses, _WITHIN)
    return {"Loss": losses, "Chance of more": np.maximum(chances, LEAST_CHANCE)}


def sector_of_obligor(position: Position) -> CodedLabels:
    """Beside each loan: the sector in which most of its obligor's exposure lies."""
    sector = position.loans.label("sector").filled()
    return CodedLabels(
        borrowers.largest_sector(position.risk.obligor, sector.codes, position.ead), sector.names
    )


def sector_var(position: Position, sector: np.ndarray, correlation: Array) -> float:
    """`sector` is each loan's place in `correlation`, the same for all of an obligor's."""
    risk = position.risk
    if risk.loans.borrower is not None:
        sector = sector[np.unique(risk.loans.borrower, return_index=True)[1]]
    return figures.value_at_risk(SectorBook(risk.book, sector, correlation), position.settings.confidence)
