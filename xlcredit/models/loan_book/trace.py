"""The provision as an auditor follows it: by scenario, by loan, and month by month."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from xlcredit.models.arrays import Indices, ratio
from xlcredit.models.loan_book.loans import Line, Listing, rows_of
from xlcredit.models.loan_book.position import Position
from xlcredit.models.loan_book.provision import Obligation
from xlcredit.models.normal import Array
from xlcredit.models.provisions.credit_loss import Scenarios, Terms, loss_rates

_WHOLE_MONTH = 1e-9  # months: a horizon of a whole number of them must not pass it by rounding


def by_scenario(position: Position) -> Listing:
    outlook = position.outlook
    alone = [
        Scenarios(economy[None], np.ones(1)) for economy in outlook.scenarios.economies[: len(outlook.names)]
    ]
    provisions = np.array([*(position.provision_under(own).sum() for own in alone), position.provision.sum()])
    lifetime = position.provision_under(outlook.scenarios, least_stage=2).sum()
    provisions = (
        np.append(provisions, lifetime) if position.has_provision else np.full(len(alone) + 2, np.nan)
    )
    return {
        "scenario": [*outlook.names, Line.WEIGHTED if alone else Line.PLAIN_YEARS, Line.ALL_IN_STAGE_2],
        "weight": [*outlook.scenarios.weights[: len(alone)], 1.0, np.nan],
        "provision": provisions,
        "cover": provisions / position.ead.sum(),
    }


def largest_first(amounts: Array) -> Indices:
    """The places of those above 0."""
    order = np.argsort(-amounts, kind="stable")
    return order[amounts[order] > 0]


def by_provision(position: Position) -> Indices:
    return largest_first(position.provision)


def by_override(position: Position) -> Listing:
    """What each did to the provision, after those above it.

    Those on different loans are worked out at once.
    """
    applied, effects = position.overrides, []
    last, start = position.as_modelled.provision, 0
    while start < len(applied):
        end, taken = start, np.zeros(len(position.ead), bool)
        while end < len(applied) and not (taken & applied[end][1]).any():
            taken, end = taken | applied[end][1], end + 1
        after = position.as_modelled.overridden(applied[:end]).provision
        effects += [(after - last)[rows].sum() for _, rows in applied[start:end]]
        effects[start] += (after - last)[~taken].sum()  # through guarantees and groups
        last, start = after, end
    return {
        "applies_to": [str(override.target) for override, _ in applied],
        "sets": [override.sets for override, _ in applied],
        "value": np.array([override.value for override, _ in applied]),
        "exposure": np.array([position.ead[rows].sum() for _, rows in applied]),
        "change_in_provision": np.array(effects, dtype=float),
        "reason": [override.reason for override, _ in applied],
        "approved_by": [override.approved_by for override, _ in applied],
    }


def largest_provisions(position: Position) -> Listing:
    table = {
        "borrower": position.borrower.texts,
        "row": position.loans["row"],
        "stage": position.staged.stage,
        "exposure": position.ead,
        "pd": position.pd,
        "horizon": position.terms.horizon,
        "provision": position.provision,
    }
    return rows_of(table, by_provision(position))


def month_by_month(position: Position, loan: int) -> Listing:
    """Each month's loss is the provision up to its end, less that up to its start."""
    horizon = max(
        claim.terms.horizon[loan]
        for claim in position.claims
        if claim is position.claims[0] or claim.risk.at_risk[loan]
    )
    ends = np.minimum(np.arange(1, max(np.ceil(12 * horizon - _WHOLE_MONTH), 1) + 1) / 12, horizon)
    same = np.full(len(ends), loan)

    def in_each_month(claim: Obligation, is_plain: bool = False) -> Array:
        """A plain loan is neither repaid nor discounted, which leaves the chance of default."""
        terms, kept = claim.terms, float(not is_plain)
        own = Terms(
            terms.maturity[same], terms.stage[same], kept * terms.eir[same], kept * terms.repayment[same]
        )

        def hazards(months: Any, economy: Array) -> Iterator[Array]:
            return claim.hazards(same[months], economy)

        return np.diff(loss_rates(own, hazards, position.outlook.scenarios, ends), prepend=0.0)

    rates = [in_each_month(claim) for claim in position.claims]
    loss = sum(
        claim.risk.loss_in_default[loan] * own for claim, own in zip(position.claims, rates, strict=True)
    )
    chance, discount = (
        in_each_month(position.claims[0], is_plain=True),
        (1 + position.terms.eir[loan]) ** -ends,
    )
    balance = np.where(chance > 0, position.ead[loan] * ratio(rates[0], chance * discount), np.nan)
    return {
        "month": np.arange(1.0, len(ends) + 1),
        "balance": balance,
        "chance_of_default": chance,
        "lgd": np.where(
            balance > 0, ratio(loss, balance * chance * discount), position.lgd_of_exposure[loan]
        ),
        "discount_factor": discount,
        "loss": loss,
        "so_far": np.cumsum(loss),
    }
