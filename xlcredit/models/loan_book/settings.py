"""What a book is measured under. The names are those of the workbook's cells."""

from dataclasses import dataclass
from typing import Literal

from xlcredit.models.loan_book.loans import TypedName
from xlcredit.models.provisions.staging import Thresholds

StagingPolicy = Literal["listed", "rules", "higher"]
Runs = Literal["unknown", "period", "year", "ever"]
_USUAL = Thresholds()


@dataclass(frozen=True)
class Settings:
    confidence: float = 0.999
    correlation: float | None = None  # without one, Basel's
    sector_correlation: float = 0.6
    lgd_sd: float = 0.0
    join_names: bool = True
    parents_by_number: bool = False
    use_collateral: bool = False  # the LGD is the unsecured one
    asset_class: str = "corporate"
    maturity: float = 2.5
    staging: StagingPolicy = "listed"
    stage_2_days: float = _USUAL.stage_2_days
    default_days: float = _USUAL.default_days
    pd_ratio: float = float(_USUAL.pd_ratio)
    pd_rise: float = float(_USUAL.pd_rise)
    low_risk: float = float(_USUAL.low_risk)
    stage_3_defaults: bool = True
    repayment: str = "bullet"
    watch_pd: float = 0.1
    tier1: float | None = None
    large_from: float = 0.1
    limit: float = 0.25
    cost_of_capital: float = 0.1
    bearable_loss: float | None = None
    economy_1: float = -2.33
    economy_2: float = -1.28
    economy_3: float = 0.0
    written_off_runs: Runs = "unknown"  # from the last report, from the start of the year, or for all time
    recovered_runs: Runs = "unknown"
    first_month: float = 1.0  # of the bank's year

    @property
    def thresholds(self) -> Thresholds:
        return Thresholds(self.stage_2_days, self.default_days, self.pd_ratio, self.pd_rise, self.low_risk)

    @property
    def downturn(self) -> tuple[float, ...]:
        """The common factor in each year of the path."""
        return self.economy_1, self.economy_2, self.economy_3


@dataclass(frozen=True)
class Shock:
    name: str = ""
    pd_factor: float = 1.0
    lgd_rise: float = 0.0
    rho_rise: float = 0.0
    notches: float = 0.0
    collateral_fall: float = 0.0
    guarantors_fail: bool = False
    largest_defaults: bool = False
    sector: TypedName | None = None  # the shocks fall on it alone
