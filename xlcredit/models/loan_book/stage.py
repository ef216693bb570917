"""Whose stage stands: the bank's own, or that of the usual rules."""

import numpy as np

from xlcredit.models.arrays import Indices
from xlcredit.models.loan_book.loans import Loans
from xlcredit.models.loan_book.settings import Settings, StagingPolicy
from xlcredit.models.normal import Array
from xlcredit.models.provisions import staging
from xlcredit.models.provisions.staging import Reason, Staging

SIGNS = ("origination_pd", "dpd", "watch", "forborne")  # the fields from which the rules find a stage


def usual_policy(listed: Array | None, signs_are_named: bool) -> StagingPolicy:
    """The rules fill the gaps in a file's stages, but only once its user has named a sign of trouble."""
    has_gaps = listed is None or np.isnan(listed).any()
    return "rules" if signs_are_named and has_gaps else "listed"


def has_stages(loans: Loans, settings: Settings) -> bool:
    return loans.has("stage") or (settings.staging != "listed" and any(map(loans.has, SIGNS)))


def is_flagged(loans: Loans) -> np.ndarray:
    return (loans["watch"] > 0) | (loans["forborne"] > 0)


def by_rules(loans: Loans, listed_pd: Array, defaulter: Indices, settings: Settings) -> Staging:
    signs = loans["origination_pd"], loans["dpd"], is_flagged(loans).astype(float)
    return staging.by_rules(listed_pd, *signs, defaulter, settings.thresholds)


def final(loans: Loans, listed_pd: Array, rules: Staging, settings: Settings) -> Staging:
    """A listed stage stands, unless the settings ask for the higher. A loan in default is in stage 3."""
    listed = loans["stage"]
    is_unlisted = np.isnan(listed)
    follows_rules = listed_pd == 1
    if settings.staging == "higher":
        follows_rules |= is_unlisted | (rules.stage > listed)
    elif settings.staging == "rules" and has_stages(loans, settings):
        follows_rules |= is_unlisted
    follows_rules &= (listed_pd == 1) | np.isnan(loans["set_stage"])
    as_listed = np.where(is_unlisted, Reason.NOT_LISTED.value, Reason.AS_LISTED.value)
    return Staging(
        np.where(follows_rules, rules.stage, np.nan_to_num(listed, nan=1.0)),
        np.where(follows_rules, rules.reason, as_listed),
    )
