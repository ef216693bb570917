"""What a user may set for a book, and for a stress. The names are those of the workbook's cells."""

from typing import Any, NamedTuple

from xlcredit.cells.arguments import Span
from xlcredit.models.basel import CLASSES
from xlcredit.models.provisions.credit_loss import REPAYMENTS
from xlcredit.models.provisions.staging import Thresholds

_SHARE = Span(0, 1, share=True)
_POSITIVE = Span(0, open_low=True)
_YES_OR_NO = ("yes", "no")
_FACTOR = Span(-10, 10)
_DAYS = Span(0, 3650, whole=True)
_USUAL = Thresholds()


class Setting(NamedTuple):
    title: str
    default: Any
    allowed: Span | tuple[str, ...]  # no option at all allows any text
    number_format: str = "General"
    remark: str = ""


SETTINGS = {
    "confidence": Setting(
        "Confidence level", 0.999, Span(0, 1, True, True, share=True), "0.00%", "of VaR, over a year"
    ),
    "correlation": Setting(
        "Asset correlation",
        None,
        Span(0, 1, open_high=True, share=True),
        "0.0%",
        "empty: Basel's, by PD and retail class",
    ),
    "sector_correlation": Setting(
        "Correlation between sectors", 0.6, _SHARE, "0%", "where no matrix is given"
    ),
    "lgd_sd": Setting(
        "LGD uncertainty", 0.0, Span(0, 0.5, share=True), "0%", "the standard deviation of a beta law"
    ),
    "join_names": Setting("A borrower's loans default together", "yes", _YES_OR_NO),
    "parents_by_number": Setting("A number under Group is the parent's", "no", _YES_OR_NO),
    "use_collateral": Setting(
        "LGD is before collateral", "no", _YES_OR_NO, remark="no: it counts the collateral already"
    ),
    "asset_class": Setting("Class of loans that have none", "corporate", CLASSES),
    "maturity": Setting(
        "Maturity of loans that have none", 2.5, Span(1, 5), "0.0", "years, for risk weights only"
    ),
    "staging": Setting(
        "Stages",
        "listed",
        ("listed", "rules", "higher"),
        remark="listed only; rules where none is; or the higher",
    ),
    "stage_2_days": Setting("Stage 2 after so many days past due", _USUAL.stage_2_days, _DAYS, "0"),
    "default_days": Setting("Default after so many days past due", _USUAL.default_days, _DAYS, "0"),
    "pd_ratio": Setting(
        "Stage 2 from a PD of so many times", _USUAL.pd_ratio, Span(1), "0.0", "that at origination"
    ),
    "pd_rise": Setting(
        "Stage 2 from a PD that is up by",
        _USUAL.pd_rise,
        Span(0, 1, True, share=True),
        "0.0%",
        "in points, since origination",
    ),
    "low_risk": Setting("No rise counts up to a PD of", _USUAL.low_risk, _SHARE, "0.00%"),
    "stage_3_defaults": Setting("A listed stage 3 is in default", "yes", _YES_OR_NO),
    "repayment": Setting("Repayment of loans that have none", "bullet", REPAYMENTS),
    "watch_pd": Setting("PD that puts a loan on the watch list", 0.1, _SHARE, "0%"),
    "tier1": Setting(
        "Tier 1 capital", None, _POSITIVE, "#,##0", "in the unit of the loans; empty: no limits"
    ),
    "large_from": Setting("A large exposure is at least", 0.1, Span(0, 10, share=True), "0%", "of Tier 1"),
    "limit": Setting("The limit on one group", 0.25, Span(0, 10, True, share=True), "0%", "of Tier 1"),
    "cost_of_capital": Setting("Cost of capital", 0.1, _SHARE, "0.0%", "a year"),
    "bearable_loss": Setting(
        "Loss for the reverse test", None, _POSITIVE, "#,##0", "empty: VaR of the performing loans"
    ),
    "economy_1": Setting("Economy in year 1", -2.33, _FACTOR, "0.00", "-2.33 is the worst year in a hundred"),
    "economy_2": Setting("Economy in year 2", -1.28, _FACTOR, "0.00", "-1.28 is the worst in ten"),
    "economy_3": Setting("Economy in year 3", 0.0, _FACTOR, "0.00", "0 is the median year"),
}
DEFAULTS: dict[str, Any] = {name: setting.default for name, setting in SETTINGS.items()}

# A formula's author pastes a column in order to use it. A report finds columns that nobody asked for.
DEFAULTS_OF_THE_FORMULA = DEFAULTS | {"staging": "rules", "use_collateral": "yes"}

SHOCKS = {
    "name": Setting("Scenario", "", (), "@"),
    "pd_factor": Setting("PDs times", 1.0, Span(0, 1000), "0.0"),
    "lgd_rise": Setting("LGD plus", 0.0, _SHARE, "0%"),
    "rho_rise": Setting("Correlation plus", 0.0, _SHARE, "0%"),
    "notches": Setting("Notches down", 0.0, Span(0, 30, whole=True), "0"),
    "collateral_fall": Setting("Collateral falls", 0.0, _SHARE, "0%"),
    "guarantors_fail": Setting("Guarantors fail", "no", _YES_OR_NO),
    "largest_defaults": Setting("Largest borrower defaults", "no", _YES_OR_NO),
    "sector": Setting("Only in sector", None, (), "@"),
}
