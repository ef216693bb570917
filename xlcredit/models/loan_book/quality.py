"""Asset quality, and the provision as an auditor follows it."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from xlcredit.models.arrays import ratio
from xlcredit.models.loan_book.concentration import in_order
from xlcredit.models.loan_book.loans import CodedLabels, Listing
from xlcredit.models.loan_book.position import Position
from xlcredit.models.normal import Array
from xlcredit.models.provisions.credit_loss import Scenarios, Terms, loss_rates
from xlcredit.models.provisions.staging import Reason, Thresholds, in_words

_ARREARS = {
    0: "Not past due",
    30: "1 to 30 days",
    60: "31 to 60 days",
    90: "61 to 90 days",
    180: "91 to 180 days",
}
_STAGES = np.array(["Stage 1", "Stage 2", "Stage 3"], dtype=object)
_WHOLE_MONTH = 1e-9
_FLAGGED, _OTHER_LOAN = in_words(np.array([Reason.FLAGGED, Reason.OTHER_LOAN_IN_DEFAULT]), Thresholds())


def by_stage(position: Position) -> Listing:
    return in_order(position, "Stage", CodedLabels(position.staged.stage.astype(np.intp) - 1, _STAGES))


def by_arrears(position: Position) -> Listing:
    """An empty cell is not past due."""
    days = position.loans.or_else("dpd", 0.0)
    bands = CodedLabels.of_bands(days, list(_ARREARS), [*_ARREARS.values(), "Over 180 days"])
    return in_order(position, "Arrears", bands)


def watch_list(position: Position) -> Listing:
    """The loans that still perform but show a sign of trouble, by borrower.

    Those that the bank has flagged come first, and then the largest.
    """
    risk, who, rules, group = position.risk, position.borrower.codes, position.by_rules, position.group.codes
    in_default, is_flagged = risk.pd == 1, position.loans["watch"] > 0
    signs = [
        (is_flagged, _FLAGGED),
        (rules.stage > 1, in_words(rules.reason, position.settings.thresholds)),
        (np.bincount(who, in_default)[who] > 0, _OTHER_LOAN),
        (np.bincount(group, in_default)[group] > 0, "A member of its group is in default"),
        (position.staged.stage > 1, "In stage 2 or 3"),
        (risk.pd >= position.settings.watch_pd, "High PD"),
    ]
    reason = np.select(
        [holds for holds, _ in signs], [np.array(why, object) for _, why in signs], np.array(None)
    )
    watched = position.ead * (reason.astype(bool) & ~in_default)
    rows = np.lexsort((-watched, ~is_flagged))
    rows = rows[watched[rows] > 0]
    listed, first = np.unique(who[rows], return_index=True)
    telling = rows[first]  # each borrower's flagged or largest such loan
    ead = np.bincount(who, watched)[listed]
    table = {
        "Borrower": position.borrower.names[listed],
        "Exposure": ead,
        "PD": np.bincount(who, watched * risk.pd)[listed] / ead,
        "Expected loss": np.bincount(who, risk.expected_loss * (watched > 0))[listed],
        "Why": reason[telling],
    }
    order = np.lexsort((-ead, ~is_flagged[telling]))
    return {header: column[order] for header, column in table.items()}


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
        "Scenario": [
            *outlook.names,
            "Weighted" if alone else "Plain years",
            "If all of stage 1 were in stage 2",
        ],
        "Weight": [*outlook.scenarios.weights[: len(alone)], 1.0, np.nan],
        "Provision": provisions,
        "Cover": provisions / position.ead.sum(),
    }


def largest_provisions(position: Position) -> Listing:
    order = np.argsort(-position.provision, kind="stable")
    order = order[position.provision[order] > 0]
    columns = {
        "Borrower": position.borrower.texts,
        "Row": position.loans["row"],
        "Stage": position.staged.stage,
    }
    columns |= {"Exposure": position.ead, "PD": position.pd, "Horizon": position.terms.horizon}
    return {header: column[order] for header, column in (columns | {"Provision": position.provision}).items()}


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
        "Month": np.arange(1.0, len(ends) + 1),
        "Balance": np.where(chance > 0, position.ead[loan] * ratio(loss, chance * discount), np.nan),
        "Chance of default": chance,
        "LGD": position.lgd_of_exposure[same],
        "Discount factor": discount,
        "Loss": loss_in_default * loss,
        "So far": loss_in_default * loss.cumsum(),
    }
