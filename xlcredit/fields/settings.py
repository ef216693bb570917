"""How each setting and each shock stands in a cell. Their defaults are in `Settings` and `Shock`."""

from typing import Any, NamedTuple, get_args

from xlcredit.cells.arguments import Span
from xlcredit.cells.text import label_key
from xlcredit.models.basel import CLASSES
from xlcredit.models.loan_book.loans import TypedName
from xlcredit.models.loan_book.settings import Runs, Settings, StagingPolicy
from xlcredit.models.provisions.credit_loss import REPAYMENTS

YES_OR_NO = ("yes", "no")
_SHARE = Span(0, 1, share=True)
_POSITIVE = Span(0, open_low=True)
_FACTOR = Span(-10, 10)
_DAYS = Span(0, 3650, whole=True)

_RUNS = "the period, the year to date, or ever"


class Setting(NamedTuple):
    title: str
    allowed: Span | tuple[str, ...]  # no option at all allows any text
    number_format: str = "General"
    remark: str = ""


SETTINGS = {
    "confidence": Setting(
        "Confidence level", Span(0, 1, True, True, share=True), "0.00%", "of VaR, over a year"
    ),
    "correlation": Setting(
        "Asset correlation",
        Span(0, 1, open_high=True, share=True),
        "0.0%",
        "empty: Basel's, by PD and retail class",
    ),
    "sector_correlation": Setting("Correlation between sectors", _SHARE, "0%", "where no matrix is given"),
    "lgd_sd": Setting(
        "LGD uncertainty", Span(0, 0.5, share=True), "0%", "the standard deviation of a beta law"
    ),
    "join_names": Setting("A borrower's loans default together", YES_OR_NO),
    "parents_by_number": Setting("A number under Group is the parent's", YES_OR_NO),
    "use_collateral": Setting(
        "LGD is before collateral", YES_OR_NO, remark="no: it counts the collateral already"
    ),
    "asset_class": Setting("Class of loans that have none", CLASSES),
    "maturity": Setting(
        "Maturity of loans that have none", Span(1, 5), "0.0", "years, for risk weights only"
    ),
    "staging": Setting(
        "Stages", get_args(StagingPolicy), remark="listed only; rules where none is; or the higher"
    ),
    "stage_2_days": Setting("Stage 2 after so many days past due", _DAYS, "0"),
    "default_days": Setting("Default after so many days past due", _DAYS, "0"),
    "pd_ratio": Setting("Stage 2 from a PD of so many times", Span(1), "0.0", "that at origination"),
    "pd_rise": Setting(
        "Stage 2 from a PD that is up by",
        Span(0, 1, True, share=True),
        "0.0%",
        "in points, since origination",
    ),
    "low_risk": Setting("No rise counts up to a PD of", _SHARE, "0.00%"),
    "stage_3_defaults": Setting("A listed stage 3 is in default", YES_OR_NO),
    "repayment": Setting("Repayment of loans that have none", REPAYMENTS),
    "watch_pd": Setting("PD that puts a loan on the watch list", _SHARE, "0%"),
    "tier1": Setting("Tier 1 capital", _POSITIVE, "#,##0", "in the unit of the loans; empty: no limits"),
    "large_from": Setting("A large exposure is at least", Span(0, 10, share=True), "0%", "of Tier 1"),
    "limit": Setting("The limit on one group", Span(0, 10, True, share=True), "0%", "of Tier 1"),
    "cost_of_capital": Setting("Cost of capital", _SHARE, "0.0%", "a year"),
    "bearable_loss": Setting("Loss for the reverse test", _POSITIVE, "#,##0", "empty: Tier 1, or else VaR"),
    "economy_1": Setting("Economy in year 1", _FACTOR, "0.00", "-2.33 is the worst year in a hundred"),
    "economy_2": Setting("Economy in year 2", _FACTOR, "0.00", "-1.28 is the worst in ten"),
    "economy_3": Setting("Economy in year 3", _FACTOR, "0.00", "0 is the median year"),
    "written_off_runs": Setting("Write-offs are for", get_args(Runs), remark=_RUNS),
    "recovered_runs": Setting("Recoveries are for", get_args(Runs), remark=_RUNS),
    "first_month": Setting("First month of the bank's year", Span(1, 12, whole=True), "0"),
}

# --maturity and --limit name columns.
FLAG_OF = {name: name.replace("_", "-") for name in SETTINGS} | {
    "maturity": "usual-maturity",
    "limit": "group-limit",
}

# A formula's author pastes a column in order to use it. A report finds columns that nobody asked for.
DEFAULTS_OF_THE_FORMULA = Settings(staging="rules", use_collateral=True)

SHOCKS = {
    "name": Setting("Scenario", (), "@"),
    "pd_factor": Setting("PDs times", Span(0, 1000), "0.0"),
    "lgd_rise": Setting("LGD plus", _SHARE, "0%"),
    "rho_rise": Setting("Correlation plus", _SHARE, "0%"),
    "notches": Setting("Notches down", Span(0, 30, whole=True), "0"),
    "collateral_fall": Setting("Collateral falls", _SHARE, "0%"),
    "guarantors_fail": Setting("Guarantors fail", YES_OR_NO),
    "largest_defaults": Setting("Largest borrower defaults", YES_OR_NO),
    "sector": Setting("Only in sector", (), "@"),
}


def label_of(text: str) -> TypedName:
    return TypedName(text, label_key(text))


def in_a_cell(value: Any) -> float | str | None:
    if isinstance(value, bool):
        return "yes" if value else "no"
    return value.text if isinstance(value, TypedName) else value
