"""The provision as an auditor follows it: by scenario, by loan, and month by month."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from xlcredit.models.arrays import Indices, ratio
from xlcredit.models.loan_book.loans import Line, Listing, rows_of
from xlcredit.models.loan_book.position import Position
from xlcredit.models.normal import Array
from xlcredit.models.provisions.credit_loss import Scenarios, Terms, loss_rates

_WHOLE_MONTH = 1e-9  # months: a horizon of a whole number of them must not pass it by rounding


def by_scenario(position: Position) -> Listing:
    outlook = position.outlook
    alone = [
        Scenarios(economy[None], np.ones(1)) for economy in outlook.scenarios.economies[: len(outlook.names)]
    ]
    provisions = np.array([*(position.provision_under(own).sum() for own in alone), position.provision.sum()])
    all_in_stage_2 = replace(position.terms, stage=np.maximum(position.terms.stage, 2))
    lifetime = position.risk.loss_in_default @ loss_rates(all_in_stage_2, position.hazards, outlook.scenarios)
    provisions = (
        np.append(provisions, lifetime) if position.has_provision else np.full(len(alone) + 2, np.nan)
    )
    return {
        "scenario": [*outlook.names, Line.WEIGHTED if alone else Line.PLAIN_YEARS, Line.ALL_IN_STAGE_2],
        "weight": [*outlook.scenarios.weights[: len(alone)], 1.0, np.nan],
        "provision": provisions,
        "cover": provisions / position.ead.sum(),
    }


def by_provision(position: Position) -> Indices:
    """The loans that have one, the largest first."""
    order = np.argsort(-position.provision, kind="stable")
    return order[position.provision[order] > 0]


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
    terms, loss_in_default = position.terms, position.risk.loss_in_default[loan]
    ends = np.arange(1, max(np.ceil(12 * terms.horizon[loan] - _WHOLE_MONTH), 1) + 1) / 12
    ends = np.minimum(ends, terms.horizon[loan])
    same = np.full(len(ends), loan)
    own = Terms(terms.maturity[same], terms.stage[same], terms.eir[same], terms.repayment[same])

    def hazards(months: Any, economy: Array) -> Iterator[Array]:
        return position.hazards(same[months], economy)

    def in_each_month(terms: Terms) -> Array:
        return np.diff(loss_rates(terms, hazards, position.outlook.scenarios, ends), prepend=0.0)

    loss, discount = in_each_month(own), (1 + own.eir) ** -ends
    chance = in_each_month(replace(own, eir=0 * own.eir, repayment=0 * own.repayment))
    return {
        "month": np.arange(1.0, len(ends) + 1),
        "balance": np.where(chance > 0, position.ead[loan] * ratio(loss, chance * discount), np.nan),
        "chance_of_default": chance,
        "lgd": position.lgd_of_exposure[same],
        "discount_factor": discount,
        "loss": loss_in_default * loss,
        "so_far": loss_in_default * loss.cumsum(),
    }
