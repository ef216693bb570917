"""Where the risk sits: by any label, by cover, and against the limits on large exposures."""

import numpy as np

from xlcredit.models.arrays import ratio
from xlcredit.models.collateral import KINDS
from xlcredit.models.loan_book.loans import NO_LABEL, CodedLabels, Listing
from xlcredit.models.loan_book.position import Position
from xlcredit.models.normal import Array

OTHERS = "All others"
_ON_THE_LINE = 1e-12  # relative: 10% of Tier 1 must not miss itself by rounding
_MOST_CUTS = 10  # each takes a calculation of the whole book
_LOAN_TO_VALUE = {0.5: "Up to 50%", 0.7: "50% to 70%", 0.8: "70% to 80%", 1.0: "80% to 100%"}


def in_order(position: Position, header: str, labels: CodedLabels) -> Listing:
    """A row for each label, even if no loan has it."""

    def total(amounts: Array) -> Array:
        sums = np.bincount(labels.codes, amounts, len(labels.names)).astype(float)
        return sums * np.nan if np.isnan(amounts).all() else sums

    ead, capital, provision = map(total, (position.ead, position.allocation[0], position.provision))
    return {
        header: labels.names,
        "Loans": total(np.ones(len(labels.codes))),
        "Exposure": ead,
        "Share of exposure": ratio(ead, ead.sum()),
        "Expected loss": total(position.risk.expected_loss),
        "Capital": capital,
        "Share of capital": ratio(capital, capital.sum()),
        "Capital over exposure": ratio(capital, ead),
        "Provision": provision,
        "Cover": np.where(np.isnan(provision), np.nan, ratio(provision, ead)),
    }


def largest_first(
    position: Position, header: str, labels: CodedLabels, most: float, by_pd: bool = False
) -> Listing:
    """By capital or, as ratings go, by PD. Beyond the `most` largest the rest become one row."""
    labels = labels.filled()
    performing = position.ead * (position.loans["pd"] < 1)
    ead, capital, weights, pds = (
        np.bincount(labels.codes, amounts, len(labels.names))
        for amounts in (
            position.ead,
            np.nan_to_num(position.allocation[0]),
            performing,
            performing * position.loans["pd"],
        )
    )
    order = np.lexsort((-ead, -capital))
    order = order[ead[order] > 0]
    listed = order if len(order) <= most + 1 else order[: int(most)]
    if by_pd:
        mean_pds = np.where(weights > 0, ratio(pds, weights), 1.0)
        listed = listed[np.lexsort((mean_pds[listed], labels.names[listed] == NO_LABEL))]
    place = np.full(len(labels.names), len(listed))
    place[listed] = np.arange(len(listed))
    table = in_order(
        position, header, CodedLabels(place[labels.codes], np.append(labels.names[listed], OTHERS))
    )
    return {name: column[: len(listed) + (len(listed) < len(order))] for name, column in table.items()}


def by_cover(position: Position) -> Listing:
    """Guarantees count first. Collateral counts as Basel does, after its haircut."""
    collateral, at_risk = position.cover.collateral_after(), position.cover.at_risk
    secured = at_risk * collateral.secured_share(at_risk)
    by_kind = np.bincount(position.cover.kind, secured, len(KINDS))[:-1]
    values = np.bincount(position.cover.kind, collateral.own_value(position.ead), len(KINDS))[:-1]
    parts = np.array([(position.ead - at_risk).sum(), *by_kind, (at_risk - secured).sum()])
    names = np.array(
        ["Guaranteed", *(f"Secured: {kind}" for kind in list(KINDS)[:-1]), "Not covered"], object
    )
    table = {"Cover": names, "Exposure": parts, "Share of exposure": ratio(parts, parts.sum())}
    table["Value of collateral"] = np.array([np.nan, *values, np.nan])
    return {header: column[parts > 0] for header, column in table.items()}


def by_loan_to_value(position: Position) -> Listing:
    value = position.cover.collateral_after().own_value(position.ead)
    loan_to_value = np.where(value > 0, ratio(position.ead, value) * (1 - _ON_THE_LINE), np.nan)
    names = [*_LOAN_TO_VALUE.values(), "Above 100%", "No collateral"]
    return in_order(
        position, "Loan to value", CodedLabels.of_bands(loan_to_value, list(_LOAN_TO_VALUE), names)
    )


def _after_guarantees(position: Position) -> Array:
    return np.bincount(position.group.codes, position.cover.at_risk).astype(float)


def large_exposures(position: Position) -> tuple[np.ndarray, np.ndarray]:
    """Which groups are large, and which are over the limit."""
    settings = position.settings
    share = _after_guarantees(position) / (settings.tier1 or np.nan)
    over = share * (1 - _ON_THE_LINE) > settings.limit
    return over | (share * (1 + _ON_THE_LINE) >= settings.large_from), over


def limits(position: Position) -> Listing:
    """The capital freed is what the whole book saves if that group alone is cut to the limit."""
    exposure, (large, over) = _after_guarantees(position), large_exposures(position)
    listed = np.flatnonzero(large)[np.argsort(-exposure[large], kind="stable")]
    tier1, risk = position.settings.tier1 or np.nan, position.risk
    excess = np.where(over, exposure - position.settings.limit * tier1, np.nan)
    freed = np.full(len(listed), np.nan)
    for place, group in enumerate(listed[over[listed]][:_MOST_CUTS]):
        cut = risk.scaled(np.where(position.group.codes == group, 1 - excess[group] / exposure[group], 1.0))
        freed[place] = max(risk.capital - cut.capital, 0.0)  # VaR moves in steps, and may not move
    return {
        "Group or borrower": position.group.names[listed],
        "After guarantees": exposure[listed],
        "Share of Tier 1": exposure[listed] / tier1,
        "Status": np.where(over[listed], "Over limit", "Large").astype(object),
        "Excess": excess[listed],
        "Capital a cut frees": freed,
    }
