# Generated: python -m tools.write_stubs
import os
from collections.abc import Mapping, Sequence
from datetime import date
from typing import Any, Literal, Protocol, TypeAlias, overload

import pandas

from xlcredit.cells.errors import InputError as InputError
from xlcredit.report.loan_book import LoanBook as LoanBook

__version__: str

class _Array(Protocol):
    def __array__(self) -> Any: ...

_Value: TypeAlias = float | str | date
_Values: TypeAlias = _Value | Sequence[Any] | _Array
_Block: TypeAlias = _Values | Mapping[str, Any]

def loan_book(
    source: str | os.PathLike[str] | pandas.DataFrame,
    *,
    strict: bool | None = None,
    previous: str | os.PathLike[str] | None = None,
    title: str | None = None,
    unit: Literal['ones', 'thousands', 'millions', 'billions'] | None = None,
    by: str | float | Sequence[str | float] | None = None,
    confidence: str | float | None = None,
    correlation: str | float | None = None,
    sector_correlation: str | float | None = None,
    lgd_sd: str | float | None = None,
    join_names: bool | None = None,
    parents_by_number: bool | None = None,
    use_collateral: bool | None = None,
    asset_class: Literal['corporate', 'financial', 'hvcre', 'sovereign', 'bank', 'mortgage', 'revolving', 'retail', 'transactor'] | None = None,
    usual_maturity: str | float | None = None,
    staging: Literal['listed', 'rules', 'higher'] | None = None,
    stage_2_days: str | float | None = None,
    default_days: str | float | None = None,
    pd_ratio: str | float | None = None,
    pd_rise: str | float | None = None,
    low_risk: str | float | None = None,
    stage_3_defaults: bool | None = None,
    repayment: Literal['bullet', 'linear', 'annuity'] | None = None,
    watch_pd: str | float | None = None,
    tier1: str | float | None = None,
    large_from: str | float | None = None,
    group_limit: str | float | None = None,
    cost_of_capital: str | float | None = None,
    bearable_loss: str | float | None = None,
    economy_1: str | float | None = None,
    economy_2: str | float | None = None,
    economy_3: str | float | None = None,
    written_off_runs: Literal['unknown', 'period', 'year', 'ever'] | None = None,
    recovered_runs: Literal['unknown', 'period', 'year', 'ever'] | None = None,
    first_month: str | float | None = None,
    separate: bool | None = None,
    join: str | os.PathLike[str] | pandas.DataFrame | Sequence[str | os.PathLike[str] | pandas.DataFrame] | None = None,
    key: str | Sequence[str] | None = None,
    sector_corr: str | os.PathLike[str] | pandas.DataFrame | float | None = None,
    scenarios: str | os.PathLike[str] | pandas.DataFrame | None = None,
    migration: str | os.PathLike[str] | pandas.DataFrame | None = None,
    pd_curves: str | os.PathLike[str] | pandas.DataFrame | None = None,
    appetite: str | os.PathLike[str] | pandas.DataFrame | None = None,
    overrides: str | os.PathLike[str] | pandas.DataFrame | None = None,
    borrower: str | float | None = None,
    sector: str | float | None = None,
    rating: str | float | None = None,
    ead: str | float | None = None,
    pd: str | float | None = None,
    lgd: str | float | None = None,
    class_: str | float | None = None,
    maturity: str | float | None = None,
    best_el: str | float | None = None,
    borrower_id: str | float | None = None,
    group: str | float | None = None,
    loan_id: str | float | None = None,
    stage: str | float | None = None,
    dpd: str | float | None = None,
    origination_pd: str | float | None = None,
    watch: str | float | None = None,
    forborne: str | float | None = None,
    eir: str | float | None = None,
    repayment_column: str | float | None = None,
    collateral: str | float | None = None,
    collateral_kind: str | float | None = None,
    pledge: str | float | None = None,
    guaranteed: str | float | None = None,
    guarantor: str | float | None = None,
    guarantor_pd: str | float | None = None,
    guarantor_rating: str | float | None = None,
    exempt: str | float | None = None,
    margin: str | float | None = None,
    drawn: str | float | None = None,
    turnover: str | float | None = None,
    own_el: str | float | None = None,
    own_provision: str | float | None = None,
    written_off: str | float | None = None,
    recovered: str | float | None = None,
    own_rwa: str | float | None = None,
    recovery: str | float | None = None,
    haircut: str | float | None = None,
    date_column: str | float | None = None,
    currency_column: str | float | None = None,
    undrawn: str | float | None = None,
    limit: str | float | None = None,
    limit_id: str | float | None = None,
    ccf: str | float | None = None,
    product: str | float | None = None,
    country: str | float | None = None,
    defaulted: str | float | None = None,
    default_value: str | Sequence[str] | None = None,
    closed: str | float | None = None,
    ignore: str | float | Sequence[str | float] | None = None,
    ratings: str | os.PathLike[str] | pandas.DataFrame | None = None,
    unrated: str | float | None = None,
    as_of: str | date | None = None,
    currency: str | float | None = None,
    fx: str | os.PathLike[str] | pandas.DataFrame | None = None,
    file_unit: Literal['ones', 'thousands', 'millions', 'billions'] | None = None,
    repeats: Literal['keep', 'drop'] | None = None,
    namesakes: Literal['together', 'apart'] | None = None,
    count_hidden: bool | None = None,
    skip_bad: bool | None = None,
    sheet: str | float | None = None,
    encoding: str | float | None = None,
    decimal: Literal['point', 'comma'] | None = None,
    keep_totals: bool | None = None,
    drop_totals: bool | None = None,
    percent: str | float | Sequence[str | float] | None = None,
    fraction: str | float | Sequence[str | float] | None = None,
) -> LoanBook:
    """The book in a loan file or a DataFrame, which is left as it is.

    The choices are the flags of `xlcredit report` with underscores, such as `lgd=0.45`, `tier1=900` or
    `by=["Branch"]`. One that names a table's file takes a DataFrame too. A stop raises `InputError`.
    """

@overload
def CR_VASICEK_VAR(
    ead: _Values,
    pd: _Values,
    lgd: _Values,
    rho: _Values | None = None,
    confidence: _Value | None = 0.999,
    lgd_sd: _Values | None = 0.0,
    lgd_corr: _Values | None = 0.0,
    count: _Values | None = 1.0,
    obligor: _Values | None = None,
) -> float:
    """
    VaR of the book if it were infinitely fine, as Basel assumes. Includes expected loss.

    ead: Exposure at default of each row. Allowed: 0 or more.
    pd: Probability of default over the horizon. Allowed: 0 to 1.
    lgd: Mean loss given default, as a share of exposure. Allowed: 0 to 1.
    rho: Asset correlation. Allowed: 0 or more and below 1. Default: the Basel corporate correlation
        of each pd.
    confidence: Confidence level. Allowed: above 0 and below 1. Default: 0.999.
    lgd_sd: Standard deviation of LGD. Allowed: 0 to 1. Default: 0.
    lgd_corr: Share of the variance of LGD that the economy explains. Allowed: 0 to 1. Default: 0.
    count: How many equal borrowers share the row's exposure. Allowed: a whole number, 1 to 1e+18.
        Default: 1.
    obligor: Rows with one label are one borrower: a row defaults whenever one with a lower pd does.
        Default: each row is its own borrower.

    =CR_VASICEK_VAR({500;300;200},{0.005;0.02;0.05},0.45)
    """

@overload
def CR_VASICEK_VAR(
    ead: _Values,
    pd: _Values,
    lgd: _Values,
    rho: _Values | None = None,
    confidence: _Values | None = 0.999,
    lgd_sd: _Values | None = 0.0,
    lgd_corr: _Values | None = 0.0,
    count: _Values | None = 1.0,
    obligor: _Values | None = None,
) -> Any:
    """
    VaR of the book if it were infinitely fine, as Basel assumes. Includes expected loss.

    ead: Exposure at default of each row. Allowed: 0 or more.
    pd: Probability of default over the horizon. Allowed: 0 to 1.
    lgd: Mean loss given default, as a share of exposure. Allowed: 0 to 1.
    rho: Asset correlation. Allowed: 0 or more and below 1. Default: the Basel corporate correlation
        of each pd.
    confidence: Confidence level. Allowed: above 0 and below 1. Default: 0.999.
    lgd_sd: Standard deviation of LGD. Allowed: 0 to 1. Default: 0.
    lgd_corr: Share of the variance of LGD that the economy explains. Allowed: 0 to 1. Default: 0.
    count: How many equal borrowers share the row's exposure. Allowed: a whole number, 1 to 1e+18.
        Default: 1.
    obligor: Rows with one label are one borrower: a row defaults whenever one with a lower pd does.
        Default: each row is its own borrower.

    =CR_VASICEK_VAR({500;300;200},{0.005;0.02;0.05},0.45)
    """

@overload
def CR_VASICEK_ES(
    ead: _Values,
    pd: _Values,
    lgd: _Values,
    rho: _Values | None = None,
    confidence: _Value | None = 0.999,
    lgd_sd: _Values | None = 0.0,
    lgd_corr: _Values | None = 0.0,
    count: _Values | None = 1.0,
    obligor: _Values | None = None,
) -> float:
    """
    Expected shortfall of the book if it were infinitely fine. Includes expected loss.

    ead: Exposure at default of each row. Allowed: 0 or more.
    pd: Probability of default over the horizon. Allowed: 0 to 1.
    lgd: Mean loss given default, as a share of exposure. Allowed: 0 to 1.
    rho: Asset correlation. Allowed: 0 or more and below 1. Default: the Basel corporate correlation
        of each pd.
    confidence: Confidence level. Allowed: above 0 and below 1. Default: 0.999.
    lgd_sd: Standard deviation of LGD. Allowed: 0 to 1. Default: 0.
    lgd_corr: Share of the variance of LGD that the economy explains. Allowed: 0 to 1. Default: 0.
    count: How many equal borrowers share the row's exposure. Allowed: a whole number, 1 to 1e+18.
        Default: 1.
    obligor: Rows with one label are one borrower: a row defaults whenever one with a lower pd does.
        Default: each row is its own borrower.

    =CR_VASICEK_ES({500;300;200},{0.005;0.02;0.05},0.45)
    """

@overload
def CR_VASICEK_ES(
    ead: _Values,
    pd: _Values,
    lgd: _Values,
    rho: _Values | None = None,
    confidence: _Values | None = 0.999,
    lgd_sd: _Values | None = 0.0,
    lgd_corr: _Values | None = 0.0,
    count: _Values | None = 1.0,
    obligor: _Values | None = None,
) -> Any:
    """
    Expected shortfall of the book if it were infinitely fine. Includes expected loss.

    ead: Exposure at default of each row. Allowed: 0 or more.
    pd: Probability of default over the horizon. Allowed: 0 to 1.
    lgd: Mean loss given default, as a share of exposure. Allowed: 0 to 1.
    rho: Asset correlation. Allowed: 0 or more and below 1. Default: the Basel corporate correlation
        of each pd.
    confidence: Confidence level. Allowed: above 0 and below 1. Default: 0.999.
    lgd_sd: Standard deviation of LGD. Allowed: 0 to 1. Default: 0.
    lgd_corr: Share of the variance of LGD that the economy explains. Allowed: 0 to 1. Default: 0.
    count: How many equal borrowers share the row's exposure. Allowed: a whole number, 1 to 1e+18.
        Default: 1.
    obligor: Rows with one label are one borrower: a row defaults whenever one with a lower pd does.
        Default: each row is its own borrower.

    =CR_VASICEK_ES({500;300;200},{0.005;0.02;0.05},0.45)
    """

@overload
def CR_GRANULARITY(
    ead: _Values,
    pd: _Values,
    lgd: _Values,
    rho: _Values | None = None,
    confidence: _Value | None = 0.999,
    lgd_sd: _Values | None = 0.0,
    lgd_corr: _Values | None = 0.0,
    count: _Values | None = 1.0,
    obligor: _Values | None = None,
) -> float:
    """
    The add-on to CR_VASICEK_VAR for name concentration. An approximation, not floored at 0. With a
        few large names use CR_PORTFOLIO_VAR.

    ead: Exposure at default of each row. Allowed: 0 or more.
    pd: Probability of default over the horizon. Allowed: 0 to 1.
    lgd: Mean loss given default, as a share of exposure. Allowed: 0 to 1.
    rho: Asset correlation. Allowed: 0 or more and below 1. Default: the Basel corporate correlation
        of each pd.
    confidence: Confidence level. Allowed: above 0 and below 1. Default: 0.999.
    lgd_sd: Standard deviation of LGD. Allowed: 0 to 1. Default: 0.
    lgd_corr: Share of the variance of LGD that the economy explains. Allowed: 0 to 1. Default: 0.
    count: How many equal borrowers share the row's exposure. Allowed: a whole number, 1 to 1e+18.
        Default: 1.
    obligor: Rows with one label are one borrower: a row defaults whenever one with a lower pd does.
        Default: each row is its own borrower.

    =CR_GRANULARITY({500;300;200},{0.005;0.02;0.05},0.45,0.2,0.999,0,0,{5;10;40})
    """

@overload
def CR_GRANULARITY(
    ead: _Values,
    pd: _Values,
    lgd: _Values,
    rho: _Values | None = None,
    confidence: _Values | None = 0.999,
    lgd_sd: _Values | None = 0.0,
    lgd_corr: _Values | None = 0.0,
    count: _Values | None = 1.0,
    obligor: _Values | None = None,
) -> Any:
    """
    The add-on to CR_VASICEK_VAR for name concentration. An approximation, not floored at 0. With a
        few large names use CR_PORTFOLIO_VAR.

    ead: Exposure at default of each row. Allowed: 0 or more.
    pd: Probability of default over the horizon. Allowed: 0 to 1.
    lgd: Mean loss given default, as a share of exposure. Allowed: 0 to 1.
    rho: Asset correlation. Allowed: 0 or more and below 1. Default: the Basel corporate correlation
        of each pd.
    confidence: Confidence level. Allowed: above 0 and below 1. Default: 0.999.
    lgd_sd: Standard deviation of LGD. Allowed: 0 to 1. Default: 0.
    lgd_corr: Share of the variance of LGD that the economy explains. Allowed: 0 to 1. Default: 0.
    count: How many equal borrowers share the row's exposure. Allowed: a whole number, 1 to 1e+18.
        Default: 1.
    obligor: Rows with one label are one borrower: a row defaults whenever one with a lower pd does.
        Default: each row is its own borrower.

    =CR_GRANULARITY({500;300;200},{0.005;0.02;0.05},0.45,0.2,0.999,0,0,{5;10;40})
    """

@overload
def CR_GL_GRANULARITY(
    ead: _Values,
    pd: _Values,
    lgd: _Values,
    maturity: _Values | None = 1.0,
    rho: _Values | None = None,
    confidence: _Value | None = 0.999,
    gamma: _Value | None = 0.25,
    xi: _Value | None = 0.25,
    obligor: _Values | None = None,
) -> float:
    """
    The add-on for name concentration that supervisors use, as an amount. CR_PORTFOLIO_VAR less
        CR_VASICEK_VAR is the true one.

    ead: Exposure at default of each row. Allowed: 0 or more.
    pd: Probability of default over the horizon. Allowed: 0 to 1.
    lgd: Mean loss given default, as a share of exposure. Allowed: 0 to 1.
    maturity: Years, for Basel's maturity adjustment. Allowed: 1 to 5. Default: 1.
    rho: Asset correlation. Allowed: 0 or more and below 1. Default: the Basel corporate correlation
        of each pd.
    confidence: Confidence level. Allowed: above 0 and below 1. Default: 0.999.
    gamma: The variance of LGD, as a share of the most that it can be. Allowed: 0 to 1. Default:
        0.25.
    xi: 1 over the variance of the factor's gamma law. Allowed: above 0 and at most 1,000,000.
        Default: 0.25.
    obligor: Rows with one label are one borrower: a row defaults whenever one with a lower pd does.
        Default: each row is its own borrower.

    =CR_GL_GRANULARITY({500;300;200},{0.005;0.02;0.05},0.45)
    """

@overload
def CR_GL_GRANULARITY(
    ead: _Values,
    pd: _Values,
    lgd: _Values,
    maturity: _Values | None = 1.0,
    rho: _Values | None = None,
    confidence: _Values | None = 0.999,
    gamma: _Values | None = 0.25,
    xi: _Values | None = 0.25,
    obligor: _Values | None = None,
) -> Any:
    """
    The add-on for name concentration that supervisors use, as an amount. CR_PORTFOLIO_VAR less
        CR_VASICEK_VAR is the true one.

    ead: Exposure at default of each row. Allowed: 0 or more.
    pd: Probability of default over the horizon. Allowed: 0 to 1.
    lgd: Mean loss given default, as a share of exposure. Allowed: 0 to 1.
    maturity: Years, for Basel's maturity adjustment. Allowed: 1 to 5. Default: 1.
    rho: Asset correlation. Allowed: 0 or more and below 1. Default: the Basel corporate correlation
        of each pd.
    confidence: Confidence level. Allowed: above 0 and below 1. Default: 0.999.
    gamma: The variance of LGD, as a share of the most that it can be. Allowed: 0 to 1. Default:
        0.25.
    xi: 1 over the variance of the factor's gamma law. Allowed: above 0 and at most 1,000,000.
        Default: 0.25.
    obligor: Rows with one label are one borrower: a row defaults whenever one with a lower pd does.
        Default: each row is its own borrower.

    =CR_GL_GRANULARITY({500;300;200},{0.005;0.02;0.05},0.45)
    """

def CR_PORTFOLIO_EL(
    ead: _Values,
    pd: _Values,
    lgd: _Values,
    rho: _Values | None = None,
    lgd_sd: _Values | None = 0.0,
    lgd_corr: _Values | None = 0.0,
) -> float:
    """
    Expected loss of the book.

    ead: Exposure at default of each row. Allowed: 0 or more.
    pd: Probability of default over the horizon. Allowed: 0 to 1.
    lgd: Mean loss given default, as a share of exposure. Allowed: 0 to 1.
    rho: Asset correlation. Allowed: 0 or more and below 1. Default: the Basel corporate correlation
        of each pd.
    lgd_sd: Standard deviation of LGD. Allowed: 0 to 1. Default: 0.
    lgd_corr: Share of the variance of LGD that the economy explains. Allowed: 0 to 1. Default: 0.

    =CR_PORTFOLIO_EL({500;300;200},{0.005;0.02;0.05},0.45)
    """

def CR_CONTRIBUTIONS(
    ead: _Values,
    pd: _Values,
    lgd: _Values,
    rho: _Values | None = None,
    confidence: _Values | None = 0.999,
    lgd_sd: _Values | None = 0.0,
    lgd_corr: _Values | None = 0.0,
    count: _Values | None = 1.0,
    obligor: _Values | None = None,
) -> Any:
    """
    Each row's share of Vasicek VaR plus the granularity adjustment. An approximation for fine
        books: with large names a share can be negative or above the row's exposure, so use
        CR_ES_CONTRIBUTIONS there.

    ead: Exposure at default of each row. Allowed: 0 or more.
    pd: Probability of default over the horizon. Allowed: 0 to 1.
    lgd: Mean loss given default, as a share of exposure. Allowed: 0 to 1.
    rho: Asset correlation. Allowed: 0 or more and below 1. Default: the Basel corporate correlation
        of each pd.
    confidence: Confidence level. Allowed: above 0 and below 1. Default: 0.999.
    lgd_sd: Standard deviation of LGD. Allowed: 0 to 1. Default: 0.
    lgd_corr: Share of the variance of LGD that the economy explains. Allowed: 0 to 1. Default: 0.
    count: How many equal borrowers share the row's exposure. Allowed: a whole number, 1 to 1e+18.
        Default: 1.
    obligor: Rows with one label are one borrower: a row defaults whenever one with a lower pd does.
        Default: each row is its own borrower.

    =CR_CONTRIBUTIONS({500;300;200},{0.005;0.02;0.05},0.45,0.2,0.999,0,0,{5;10;40})
    """

def CR_EFFECTIVE_NUMBER(
    ead: _Values,
    count: _Values | None = 1.0,
    obligor: _Values | None = None,
) -> float:
    """
    How many equal borrowers would be as concentrated: 1 over the Herfindahl index.

    ead: Exposure at default of each row. Allowed: 0 or more.
    count: How many equal borrowers share the row's exposure. Allowed: a whole number, 1 to 1e+18.
        Default: 1.
    obligor: Rows with one label are one borrower: a row defaults whenever one with a lower pd does.
        Default: each row is its own borrower.

    =CR_EFFECTIVE_NUMBER({500;300;200})
    """

@overload
def CR_CONDITIONAL_PD(
    pd: _Value,
    rho: _Value,
    confidence: _Value | None = 0.999,
) -> float:
    """
    Probability of default in the stress state of the economy.

    pd: Probability of default over the horizon. Allowed: 0 to 1.
    rho: Asset correlation. Allowed: 0 or more and below 1.
    confidence: Confidence level. Allowed: above 0 and below 1. Default: 0.999.

    =CR_CONDITIONAL_PD(0.01,0.2)
    """

@overload
def CR_CONDITIONAL_PD(
    pd: _Values,
    rho: _Values,
    confidence: _Values | None = 0.999,
) -> Any:
    """
    Probability of default in the stress state of the economy.

    pd: Probability of default over the horizon. Allowed: 0 to 1.
    rho: Asset correlation. Allowed: 0 or more and below 1.
    confidence: Confidence level. Allowed: above 0 and below 1. Default: 0.999.

    =CR_CONDITIONAL_PD(0.01,0.2)
    """

@overload
def CR_VASICEK_CDF(
    loss_rate: _Value,
    pd: _Value,
    rho: _Value,
    lgd: _Value | None = 1.0,
) -> float:
    """
    Probability that an infinitely fine, uniform book loses at most loss_rate.

    loss_rate: Loss as a share of exposure. Allowed: 0 to 1.
    pd: Probability of default over the horizon. Allowed: 0 to 1.
    rho: Asset correlation. Allowed: 0 or more and below 1.
    lgd: Mean loss given default, as a share of exposure. Allowed: 0 to 1. Default: 1.

    =CR_VASICEK_CDF(0.03,0.01,0.2,0.4)
    """

@overload
def CR_VASICEK_CDF(
    loss_rate: _Values,
    pd: _Values,
    rho: _Values,
    lgd: _Values | None = 1.0,
) -> Any:
    """
    Probability that an infinitely fine, uniform book loses at most loss_rate.

    loss_rate: Loss as a share of exposure. Allowed: 0 to 1.
    pd: Probability of default over the horizon. Allowed: 0 to 1.
    rho: Asset correlation. Allowed: 0 or more and below 1.
    lgd: Mean loss given default, as a share of exposure. Allowed: 0 to 1. Default: 1.

    =CR_VASICEK_CDF(0.03,0.01,0.2,0.4)
    """

@overload
def CR_EXPECTED_LGD(
    pd: _Value,
    rho: _Value,
    lgd: _Value,
    lgd_sd: _Value,
    lgd_corr: _Value,
) -> float:
    """
    Mean LGD of the borrowers who default, when LGD is tied to the economy.

    pd: Probability of default over the horizon. Allowed: 0 to 1.
    rho: Asset correlation. Allowed: 0 or more and below 1.
    lgd: Mean loss given default, as a share of exposure. Allowed: 0 to 1.
    lgd_sd: Standard deviation of LGD. Allowed: 0 to 1.
    lgd_corr: Share of the variance of LGD that the economy explains. Allowed: 0 to 1.

    =CR_EXPECTED_LGD(0.01,0.2,0.4,0.25,0.2)
    """

@overload
def CR_EXPECTED_LGD(
    pd: _Values,
    rho: _Values,
    lgd: _Values,
    lgd_sd: _Values,
    lgd_corr: _Values,
) -> Any:
    """
    Mean LGD of the borrowers who default, when LGD is tied to the economy.

    pd: Probability of default over the horizon. Allowed: 0 to 1.
    rho: Asset correlation. Allowed: 0 or more and below 1.
    lgd: Mean loss given default, as a share of exposure. Allowed: 0 to 1.
    lgd_sd: Standard deviation of LGD. Allowed: 0 to 1.
    lgd_corr: Share of the variance of LGD that the economy explains. Allowed: 0 to 1.

    =CR_EXPECTED_LGD(0.01,0.2,0.4,0.25,0.2)
    """

@overload
def CR_DEFAULT_CORR(
    pd1: _Value,
    pd2: _Value,
    rho: _Value,
) -> float:
    """
    Correlation of two borrowers' default events, given their asset correlation.

    pd1: Probability of default of the first borrower. Allowed: 0 to 1.
    pd2: Probability of default of the second borrower. Allowed: 0 to 1.
    rho: Asset correlation. Allowed: -1 to 1.

    =CR_DEFAULT_CORR(0.01,0.02,0.2)
    """

@overload
def CR_DEFAULT_CORR(
    pd1: _Values,
    pd2: _Values,
    rho: _Values,
) -> Any:
    """
    Correlation of two borrowers' default events, given their asset correlation.

    pd1: Probability of default of the first borrower. Allowed: 0 to 1.
    pd2: Probability of default of the second borrower. Allowed: 0 to 1.
    rho: Asset correlation. Allowed: -1 to 1.

    =CR_DEFAULT_CORR(0.01,0.02,0.2)
    """

@overload
def CR_PORTFOLIO_VAR(
    ead: _Values,
    pd: _Values,
    lgd: _Values,
    rho: _Values | None = None,
    confidence: _Value | None = 0.999,
    lgd_sd: _Values | None = 0.0,
    lgd_corr: _Values | None = 0.0,
    count: _Values | None = 1.0,
    obligor: _Values | None = None,
    lgd_law: str | None = 'normal',
) -> float:
    """
    The true VaR of this finite book, within 0.05% and without simulation. Includes expected loss.

    ead: Exposure at default of each row. Allowed: 0 or more.
    pd: Probability of default over the horizon. Allowed: 0 to 1.
    lgd: Mean loss given default, as a share of exposure. Allowed: 0 to 1.
    rho: Asset correlation. Allowed: 0 or more and below 1. Default: the Basel corporate correlation
        of each pd.
    confidence: Confidence level. Allowed: above 0 and below 1. Default: 0.999.
    lgd_sd: Standard deviation of LGD. Allowed: 0 to 1. Default: 0.
    lgd_corr: Share of the variance of LGD that the economy explains. Allowed: 0 to 1. Default: 0.
    count: How many equal borrowers share the row's exposure. Allowed: a whole number, 1 to 1e+18.
        Default: 1.
    obligor: Rows with one label are one borrower: a row defaults whenever one with a lower pd does.
        Default: each row is its own borrower.
    lgd_law: The law of a random LGD. A beta LGD stays between 0 and 1; a normal one may not.
        Allowed: "normal", "beta". Default: "normal".

    =CR_PORTFOLIO_VAR({500;300;200},{0.005;0.02;0.05},0.45)
    """

@overload
def CR_PORTFOLIO_VAR(
    ead: _Values,
    pd: _Values,
    lgd: _Values,
    rho: _Values | None = None,
    confidence: _Values | None = 0.999,
    lgd_sd: _Values | None = 0.0,
    lgd_corr: _Values | None = 0.0,
    count: _Values | None = 1.0,
    obligor: _Values | None = None,
    lgd_law: _Values | None = 'normal',
) -> Any:
    """
    The true VaR of this finite book, within 0.05% and without simulation. Includes expected loss.

    ead: Exposure at default of each row. Allowed: 0 or more.
    pd: Probability of default over the horizon. Allowed: 0 to 1.
    lgd: Mean loss given default, as a share of exposure. Allowed: 0 to 1.
    rho: Asset correlation. Allowed: 0 or more and below 1. Default: the Basel corporate correlation
        of each pd.
    confidence: Confidence level. Allowed: above 0 and below 1. Default: 0.999.
    lgd_sd: Standard deviation of LGD. Allowed: 0 to 1. Default: 0.
    lgd_corr: Share of the variance of LGD that the economy explains. Allowed: 0 to 1. Default: 0.
    count: How many equal borrowers share the row's exposure. Allowed: a whole number, 1 to 1e+18.
        Default: 1.
    obligor: Rows with one label are one borrower: a row defaults whenever one with a lower pd does.
        Default: each row is its own borrower.
    lgd_law: The law of a random LGD. A beta LGD stays between 0 and 1; a normal one may not.
        Allowed: "normal", "beta". Default: "normal".

    =CR_PORTFOLIO_VAR({500;300;200},{0.005;0.02;0.05},0.45)
    """

@overload
def CR_PORTFOLIO_ES(
    ead: _Values,
    pd: _Values,
    lgd: _Values,
    rho: _Values | None = None,
    confidence: _Value | None = 0.999,
    lgd_sd: _Values | None = 0.0,
    lgd_corr: _Values | None = 0.0,
    count: _Values | None = 1.0,
    obligor: _Values | None = None,
    lgd_law: str | None = 'normal',
) -> float:
    """
    The true expected shortfall of this finite book, within 0.05%. Includes expected loss.

    ead: Exposure at default of each row. Allowed: 0 or more.
    pd: Probability of default over the horizon. Allowed: 0 to 1.
    lgd: Mean loss given default, as a share of exposure. Allowed: 0 to 1.
    rho: Asset correlation. Allowed: 0 or more and below 1. Default: the Basel corporate correlation
        of each pd.
    confidence: Confidence level. Allowed: above 0 and below 1. Default: 0.999.
    lgd_sd: Standard deviation of LGD. Allowed: 0 to 1. Default: 0.
    lgd_corr: Share of the variance of LGD that the economy explains. Allowed: 0 to 1. Default: 0.
    count: How many equal borrowers share the row's exposure. Allowed: a whole number, 1 to 1e+18.
        Default: 1.
    obligor: Rows with one label are one borrower: a row defaults whenever one with a lower pd does.
        Default: each row is its own borrower.
    lgd_law: The law of a random LGD. A beta LGD stays between 0 and 1; a normal one may not.
        Allowed: "normal", "beta". Default: "normal".

    =CR_PORTFOLIO_ES({500;300;200},{0.005;0.02;0.05},0.45)
    """

@overload
def CR_PORTFOLIO_ES(
    ead: _Values,
    pd: _Values,
    lgd: _Values,
    rho: _Values | None = None,
    confidence: _Values | None = 0.999,
    lgd_sd: _Values | None = 0.0,
    lgd_corr: _Values | None = 0.0,
    count: _Values | None = 1.0,
    obligor: _Values | None = None,
    lgd_law: _Values | None = 'normal',
) -> Any:
    """
    The true expected shortfall of this finite book, within 0.05%. Includes expected loss.

    ead: Exposure at default of each row. Allowed: 0 or more.
    pd: Probability of default over the horizon. Allowed: 0 to 1.
    lgd: Mean loss given default, as a share of exposure. Allowed: 0 to 1.
    rho: Asset correlation. Allowed: 0 or more and below 1. Default: the Basel corporate correlation
        of each pd.
    confidence: Confidence level. Allowed: above 0 and below 1. Default: 0.999.
    lgd_sd: Standard deviation of LGD. Allowed: 0 to 1. Default: 0.
    lgd_corr: Share of the variance of LGD that the economy explains. Allowed: 0 to 1. Default: 0.
    count: How many equal borrowers share the row's exposure. Allowed: a whole number, 1 to 1e+18.
        Default: 1.
    obligor: Rows with one label are one borrower: a row defaults whenever one with a lower pd does.
        Default: each row is its own borrower.
    lgd_law: The law of a random LGD. A beta LGD stays between 0 and 1; a normal one may not.
        Allowed: "normal", "beta". Default: "normal".

    =CR_PORTFOLIO_ES({500;300;200},{0.005;0.02;0.05},0.45)
    """

def CR_ES_CONTRIBUTIONS(
    ead: _Values,
    pd: _Values,
    lgd: _Values,
    rho: _Values | None = None,
    confidence: _Values | None = 0.999,
    lgd_sd: _Values | None = 0.0,
    lgd_corr: _Values | None = 0.0,
    count: _Values | None = 1.0,
    obligor: _Values | None = None,
    lgd_law: _Values | None = 'normal',
) -> Any:
    """
    Each row's share of the true expected shortfall, lined up with the input rows. They add up to
        it.

    ead: Exposure at default of each row. Allowed: 0 or more.
    pd: Probability of default over the horizon. Allowed: 0 to 1.
    lgd: Mean loss given default, as a share of exposure. Allowed: 0 to 1.
    rho: Asset correlation. Allowed: 0 or more and below 1. Default: the Basel corporate correlation
        of each pd.
    confidence: Confidence level. Allowed: above 0 and below 1. Default: 0.999.
    lgd_sd: Standard deviation of LGD. Allowed: 0 to 1. Default: 0.
    lgd_corr: Share of the variance of LGD that the economy explains. Allowed: 0 to 1. Default: 0.
    count: How many equal borrowers share the row's exposure. Allowed: a whole number, 1 to 1e+18.
        Default: 1.
    obligor: Rows with one label are one borrower: a row defaults whenever one with a lower pd does.
        Default: each row is its own borrower.
    lgd_law: The law of a random LGD. A beta LGD stays between 0 and 1; a normal one may not.
        Allowed: "normal", "beta". Default: "normal".

    =CR_ES_CONTRIBUTIONS({500;300;200},{0.005;0.02;0.05},0.45)
    """

@overload
def CR_LOSS_CDF(
    loss: _Value,
    ead: _Values,
    pd: _Values,
    lgd: _Values,
    rho: _Values | None = None,
    lgd_sd: _Values | None = 0.0,
    lgd_corr: _Values | None = 0.0,
    count: _Values | None = 1.0,
    obligor: _Values | None = None,
    lgd_law: str | None = 'normal',
    within: _Value | None = 0.0005,
) -> float:
    """
    Probability that this finite book loses at most loss.

    loss: An amount of loss, in the unit of ead. Allowed: any number.
    ead: Exposure at default of each row. Allowed: 0 or more.
    pd: Probability of default over the horizon. Allowed: 0 to 1.
    lgd: Mean loss given default, as a share of exposure. Allowed: 0 to 1.
    rho: Asset correlation. Allowed: 0 or more and below 1. Default: the Basel corporate correlation
        of each pd.
    lgd_sd: Standard deviation of LGD. Allowed: 0 to 1. Default: 0.
    lgd_corr: Share of the variance of LGD that the economy explains. Allowed: 0 to 1. Default: 0.
    count: How many equal borrowers share the row's exposure. Allowed: a whole number, 1 to 1e+18.
        Default: 1.
    obligor: Rows with one label are one borrower: a row defaults whenever one with a lower pd does.
        Default: each row is its own borrower.
    lgd_law: The law of a random LGD. A beta LGD stays between 0 and 1; a normal one may not.
        Allowed: "normal", "beta". Default: "normal".
    within: It may count outcomes that lose this share more than loss. 1% is quicker, and enough for
        a chart. Allowed: 0.0005 to 0.05. Default: 0.0005.

    =CR_LOSS_CDF({0;100;250},{500;300;200},{0.005;0.02;0.05},0.45)
    """

@overload
def CR_LOSS_CDF(
    loss: _Values,
    ead: _Values,
    pd: _Values,
    lgd: _Values,
    rho: _Values | None = None,
    lgd_sd: _Values | None = 0.0,
    lgd_corr: _Values | None = 0.0,
    count: _Values | None = 1.0,
    obligor: _Values | None = None,
    lgd_law: _Values | None = 'normal',
    within: _Values | None = 0.0005,
) -> Any:
    """
    Probability that this finite book loses at most loss.

    loss: An amount of loss, in the unit of ead. Allowed: any number.
    ead: Exposure at default of each row. Allowed: 0 or more.
    pd: Probability of default over the horizon. Allowed: 0 to 1.
    lgd: Mean loss given default, as a share of exposure. Allowed: 0 to 1.
    rho: Asset correlation. Allowed: 0 or more and below 1. Default: the Basel corporate correlation
        of each pd.
    lgd_sd: Standard deviation of LGD. Allowed: 0 to 1. Default: 0.
    lgd_corr: Share of the variance of LGD that the economy explains. Allowed: 0 to 1. Default: 0.
    count: How many equal borrowers share the row's exposure. Allowed: a whole number, 1 to 1e+18.
        Default: 1.
    obligor: Rows with one label are one borrower: a row defaults whenever one with a lower pd does.
        Default: each row is its own borrower.
    lgd_law: The law of a random LGD. A beta LGD stays between 0 and 1; a normal one may not.
        Allowed: "normal", "beta". Default: "normal".
    within: It may count outcomes that lose this share more than loss. 1% is quicker, and enough for
        a chart. Allowed: 0.0005 to 0.05. Default: 0.0005.

    =CR_LOSS_CDF({0;100;250},{500;300;200},{0.005;0.02;0.05},0.45)
    """

def CR_PORTFOLIO_SUMMARY(
    ead: _Values,
    pd: _Values,
    lgd: _Values,
    rho: _Values | None = None,
    confidence: _Values | None = 0.999,
    lgd_sd: _Values | None = 0.0,
    lgd_corr: _Values | None = 0.0,
    count: _Values | None = 1.0,
    obligor: _Values | None = None,
    lgd_law: _Values | None = 'normal',
) -> Any:
    """
    A table of the book's main figures, with a sentence on how far the approximation is from the
        truth.

    ead: Exposure at default of each row. Allowed: 0 or more.
    pd: Probability of default over the horizon. Allowed: 0 to 1.
    lgd: Mean loss given default, as a share of exposure. Allowed: 0 to 1.
    rho: Asset correlation. Allowed: 0 or more and below 1. Default: the Basel corporate correlation
        of each pd.
    confidence: Confidence level. Allowed: above 0 and below 1. Default: 0.999.
    lgd_sd: Standard deviation of LGD. Allowed: 0 to 1. Default: 0.
    lgd_corr: Share of the variance of LGD that the economy explains. Allowed: 0 to 1. Default: 0.
    count: How many equal borrowers share the row's exposure. Allowed: a whole number, 1 to 1e+18.
        Default: 1.
    obligor: Rows with one label are one borrower: a row defaults whenever one with a lower pd does.
        Default: each row is its own borrower.
    lgd_law: The law of a random LGD. A beta LGD stays between 0 and 1; a normal one may not.
        Allowed: "normal", "beta". Default: "normal".

    =CR_PORTFOLIO_SUMMARY({500;300;200},{0.005;0.02;0.05},0.45)
    """

def CR_PORTFOLIO_SD(
    ead: _Values,
    pd: _Values,
    lgd: _Values,
    rho: _Values | None = None,
    lgd_sd: _Values | None = 0.0,
    count: _Values | None = 1.0,
    obligor: _Values | None = None,
    default_corr: _Block | None = None,
) -> float:
    """
    The standard deviation of the book's loss, exactly. Textbooks call it the unexpected loss.

    ead: Exposure at default of each row. Allowed: 0 or more.
    pd: Probability of default over the horizon. Allowed: 0 to 1.
    lgd: Mean loss given default, as a share of exposure. Allowed: 0 to 1.
    rho: Asset correlation. Allowed: 0 or more and below 1. Default: the Basel corporate correlation
        of each pd.
    lgd_sd: Standard deviation of LGD. Allowed: 0 to 1. Default: 0.
    count: How many equal borrowers share the row's exposure. Allowed: a whole number, 1 to 1e+18.
        Default: 1.
    obligor: Rows with one label are one borrower: a row defaults whenever one with a lower pd does.
        Default: each row is its own borrower.
    default_corr: In place of rho: the correlation of two borrowers' losses. One number, or a matrix
        with a row for each row of a book without count or obligor. Default: it follows from rho.

    =CR_PORTFOLIO_SD({500;300;200},{0.005;0.02;0.05},0.45)
    """

def CR_SD_CONTRIBUTIONS(
    ead: _Values,
    pd: _Values,
    lgd: _Values,
    rho: _Values | None = None,
    lgd_sd: _Values | None = 0.0,
    count: _Values | None = 1.0,
    obligor: _Values | None = None,
    default_corr: _Block | None = None,
) -> Any:
    """
    Each row's covariance with the loss, over its standard deviation, lined up with the input rows.
        They add up to that deviation.

    ead: Exposure at default of each row. Allowed: 0 or more.
    pd: Probability of default over the horizon. Allowed: 0 to 1.
    lgd: Mean loss given default, as a share of exposure. Allowed: 0 to 1.
    rho: Asset correlation. Allowed: 0 or more and below 1. Default: the Basel corporate correlation
        of each pd.
    lgd_sd: Standard deviation of LGD. Allowed: 0 to 1. Default: 0.
    count: How many equal borrowers share the row's exposure. Allowed: a whole number, 1 to 1e+18.
        Default: 1.
    obligor: Rows with one label are one borrower: a row defaults whenever one with a lower pd does.
        Default: each row is its own borrower.
    default_corr: In place of rho: the correlation of two borrowers' losses. One number, or a matrix
        with a row for each row of a book without count or obligor. Default: it follows from rho.

    =CR_SD_CONTRIBUTIONS({500;300;200},{0.005;0.02;0.05},0.45)
    """

def CR_TOTALS_BY(
    amounts: _Block,
    label: _Block | None = None,
    most: _Values | None = None,
) -> Any:
    """
    A table of each label and its sums, the largest first sum at the top. Labels join as obligors
        do. One whose amounts are all 0 or empty is left out.

    amounts: One or more columns to add up.
    label: Each row's borrower, sector or rating. Case and spacing do not matter. Default: no row
        has one.
    most: How many labels to list before the rest become one row. Allowed: a whole number, 1 to
        1,048,576. Default: all.

    =CR_TOTALS_BY({100;250;200},{"North";"South";"north"})
    """

def CR_BORROWERS(
    ead: _Values,
    pd: _Values,
    lgd: _Values,
    obligor: _Values | None = None,
    sector: _Values | None = None,
) -> Any:
    """
    Three columns beside the rows, ready for obligor, pd and sector: the borrower's number, the PD
        that keeps its expected loss, and its largest sector. Its defaulted loans count as another
        borrower.

    ead: Exposure at default of each row. Allowed: 0 or more.
    pd: Probability of default over the horizon. Allowed: 0 to 1.
    lgd: Mean loss given default, as a share of exposure. Allowed: 0 to 1.
    obligor: Rows with one label are one borrower: a row defaults whenever one with a lower pd does.
        Default: each row is its own borrower.
    sector: Each row's sector. Default: no row has one.

    =CR_BORROWERS({100;200;350},{0.01;0.02;0.03},{0.4;0.4;0.5},{"Alder";"Birch";"Alder"})
    """

def CR_DOWNGRADED_PD(
    pd: _Values,
    grade_pds: _Values,
    notches: _Values | None = 1.0,
) -> Any:
    """
    Each PD after a downgrade: it rises in the ratio of its grade's PD to the lower grade's, and
        never beyond the worst grade short of default.

    pd: Probability of default over the horizon. Allowed: 0 to 1.
    grade_pds: The PD of each grade of the rating scale, in any order. Allowed: 0 to 1.
    notches: How many grades each row falls. Allowed: a whole number, 0 to 100. Default: 1.

    =CR_DOWNGRADED_PD({0.002;0.011},{0.001;0.002;0.005;0.01;0.02;0.05})
    """

def CR_COLLATERAL_LGD(
    ead: _Values,
    collateral: _Values | None,
    kind: _Values | None,
    lgd: _Values | None = 0.4,
    haircut: _Values | None = None,
    secured_lgd: _Values | None = None,
    pledge: _Values | None = None,
) -> Any:
    """
    Each row's LGD after collateral, by Basel's foundation approach, lined up with the input rows.

    ead: Exposure at default of each row. Allowed: 0 or more.
    collateral: Its market value. An empty cell is none. Allowed: 0 or more.
    kind: "cash", "financial", "receivables", "property", "physical", "none". A row without
        collateral needs none.
    lgd: LGD of the unsecured part. Allowed: 0 to 1. Default: 0.4.
    haircut: The share of the value that does not count. Allowed: 0 to 1. Default: 0 for cash, 0.3
        for financial, and 0.4 for the others.
    secured_lgd: LGD of the secured part. Allowed: 0 to 1. Default: 0 for cash and financial, 0.25
        for physical, and 0.2 for the others.
    pledge: Rows with one label share one collateral, and each states its whole value. Default: each
        row has its own.

    =CR_COLLATERAL_LGD({100;100;200},{50;80;300},{"property";"cash";"physical"})
    """

def CR_MIGRATION(
    t: _Values,
    migration: _Block,
    rho: _Values | None = None,
    economy: _Block | None = None,
) -> Any:
    """
    The matrix of rating moves over t years, with its labels. A part of a year cannot have an
        economy.

    t: Time in years. Allowed: 0 to 1,000.
    migration: A one-year matrix with its grades, best first, on the top row and in the left column.
        The last is default. Decimals or percentages. A column NR or WR is dropped.
    rho: Asset correlation. Allowed: 0 or more and below 1. Default: the Basel corporate correlation
        of each grade's PD.
    economy: The common factor in each coming year: 0 is the median year, and -2.33 the worst in a
        hundred. Empty and later years are plain. Default: plain years.

    =CR_MIGRATION(3,{"From","A","B","C","D";"A",90,8,1.9,0.1;"B",5,85,8,2;"C",1,14,70,15})
    """

@overload
def CR_LIFETIME_PD(
    t: _Value,
    rating: _Value,
    migration: _Block,
    rho: _Value | None = None,
    economy: _Block | None = None,
) -> float:
    """
    Probability of default within t, from today's rating.

    t: Time in years. Allowed: 0 to 1,000.
    rating: Today's rating. Baa2 finds BBB.
    migration: A one-year matrix with its grades, best first, on the top row and in the left column.
        The last is default. Decimals or percentages. A column NR or WR is dropped.
    rho: Asset correlation. Allowed: 0 or more and below 1. Default: the Basel corporate correlation
        of each grade's PD.
    economy: The common factor in each coming year: 0 is the median year, and -2.33 the worst in a
        hundred. Empty and later years are plain. Default: plain years.

    =CR_LIFETIME_PD({1;5;10},"B",{"From","A","B","C","D";"A",90,8,1.9,0.1;"B",5,85,8,2;"C",1,14,70,1
        5})
    """

@overload
def CR_LIFETIME_PD(
    t: _Values,
    rating: _Values,
    migration: _Block,
    rho: _Values | None = None,
    economy: _Block | None = None,
) -> Any:
    """
    Probability of default within t, from today's rating.

    t: Time in years. Allowed: 0 to 1,000.
    rating: Today's rating. Baa2 finds BBB.
    migration: A one-year matrix with its grades, best first, on the top row and in the left column.
        The last is default. Decimals or percentages. A column NR or WR is dropped.
    rho: Asset correlation. Allowed: 0 or more and below 1. Default: the Basel corporate correlation
        of each grade's PD.
    economy: The common factor in each coming year: 0 is the median year, and -2.33 the worst in a
        hundred. Empty and later years are plain. Default: plain years.

    =CR_LIFETIME_PD({1;5;10},"B",{"From","A","B","C","D";"A",90,8,1.9,0.1;"B",5,85,8,2;"C",1,14,70,1
        5})
    """

def CR_MIGRATION_FIT(
    borrower: _Values,
    date: _Values,
    rating: _Values,
    grades: _Values,
    end_date: _Values | None = None,
) -> Any:
    """
    A one-year matrix, with its labels, from a history of ratings: each rate of moving is the number
        of moves over the years spent in the grade.

    borrower: Whose rating each row is. The rows may come in any order.
    date: The day of each rating. Allowed: a date from 1950-01-01 to 2199-12-31.
    rating: The rating from that day. NR or WR stops the watch until the next.
    grades: The grades, best first and default last.
    end_date: The day on which the watch ends. Allowed: a date from 1950-01-01 to 2199-12-31.
        Default: the last date.

    =CR_MIGRATION_FIT({1;1;2;2;3},{"2020-01-01";"2022-06-30";"2020-01-01";"2023-03-31";"2021-01-
        01"},{"A";"B";"B";"D";"A"},{"A";"B";"D"},"2025-12-31")
    """

def CR_ECL(
    ead: _Values,
    pd: _Values,
    lgd: _Values,
    maturity: _Values | None,
    stage: _Values,
    eir: _Values | None = 0.0,
    repayment: _Values | None = None,
    rho: _Values | None = None,
    economy: _Block | None = None,
    weights: _Values | None = None,
) -> Any:
    """
    Each loan's expected credit loss, lined up with the input rows, with pd the same in every plain
        year.

    ead: Each loan's exposure today. Allowed: 0 or more.
    pd: Probability of default in a plain year. Allowed: 0 to 1.
    lgd: Mean loss given default, as a share of exposure. Allowed: 0 to 1.
    maturity: Years left. Stage 3 needs none. Allowed: 0 to 100.
    stage: 1 looks a year ahead, 2 to maturity, and 3 has defaulted. "Stage 2" will do. Allowed: a
        whole number, 1 to 3.
    eir: Effective interest rate, compounded yearly. Allowed: -0.2 to 1. Default: 0.
    repayment: "bullet", "linear", "annuity": one, or one per loan. Default: "bullet".
    rho: Asset correlation. Allowed: 0 or more and below 1. Default: the Basel corporate correlation
        of each pd.
    economy: The common factor in each coming year: 0 is the median year, and -2.33 the worst in a
        hundred. Empty and later years are plain. With weights, a row per scenario. Default: plain
        years.
    weights: The weight of each row of economy. They add up to 1. Allowed: 0 to 1. Default: one
        scenario.

    =CR_ECL({1000;1000;500},0.02,0.4,{5;5;2},{1;2;3},0.06,"annuity")
    """

def CR_RATED_ECL(
    ead: _Values,
    rating: _Values,
    lgd: _Values,
    maturity: _Values | None,
    stage: _Values,
    migration: _Block,
    eir: _Values | None = 0.0,
    repayment: _Values | None = None,
    rho: _Values | None = None,
    economy: _Block | None = None,
    weights: _Values | None = None,
) -> Any:
    """
    Each loan's expected credit loss, lined up with the input rows, with PDs from a matrix of rating
        moves.

    ead: Each loan's exposure today. Allowed: 0 or more.
    rating: Each loan's rating today. Baa2 finds BBB. Stage 3 may have any.
    lgd: Mean loss given default, as a share of exposure. Allowed: 0 to 1.
    maturity: Years left. Stage 3 needs none. Allowed: 0 to 100.
    stage: 1 looks a year ahead, 2 to maturity, and 3 has defaulted. "Stage 2" will do. Allowed: a
        whole number, 1 to 3.
    migration: A one-year matrix with its grades, best first, on the top row and in the left column.
        The last is default. Decimals or percentages. A column NR or WR is dropped.
    eir: Effective interest rate, compounded yearly. Allowed: -0.2 to 1. Default: 0.
    repayment: "bullet", "linear", "annuity": one, or one per loan. Default: "bullet".
    rho: Asset correlation. Allowed: 0 or more and below 1. Default: the Basel corporate correlation
        of each grade's PD.
    economy: The common factor in each coming year: 0 is the median year, and -2.33 the worst in a
        hundred. Empty and later years are plain. With weights, a row per scenario. Default: plain
        years.
    weights: The weight of each row of economy. They add up to 1. Allowed: 0 to 1. Default: one
        scenario.

    =CR_RATED_ECL({1000;800},{"A";"C"},0.45,{7;3},{1;2},{"From","A","B","C","D";"A",90,8,1.9,0.1;"B"
        ,5,85,8,2;"C",1,14,70,15},0.05)
    """

def CR_CURVE_ECL(
    ead: _Values,
    rating: _Values,
    lgd: _Values,
    maturity: _Values | None,
    stage: _Values,
    curves: _Block,
    eir: _Values | None = 0.0,
    repayment: _Values | None = None,
    rho: _Values | None = None,
    economy: _Block | None = None,
    weights: _Values | None = None,
) -> Any:
    """
    Each loan's expected credit loss, lined up with the input rows, with your own cumulative PDs by
        grade and year.

    ead: Each loan's exposure today. Allowed: 0 or more.
    rating: Each loan's rating today. Baa2 finds BBB. Stage 3 may have any.
    lgd: Mean loss given default, as a share of exposure. Allowed: 0 to 1.
    maturity: Years left. Stage 3 needs none. Allowed: 0 to 100.
    stage: 1 looks a year ahead, 2 to maturity, and 3 has defaulted. "Stage 2" will do. Allowed: a
        whole number, 1 to 3.
    curves: Cumulative PDs, with grades in the left column and whole years on the top row.
    eir: Effective interest rate, compounded yearly. Allowed: -0.2 to 1. Default: 0.
    repayment: "bullet", "linear", "annuity": one, or one per loan. Default: "bullet".
    rho: Asset correlation. Allowed: 0 or more and below 1. Default: the Basel corporate correlation
        of each grade's first year.
    economy: The common factor in each coming year: 0 is the median year, and -2.33 the worst in a
        hundred. Empty and later years are plain. With weights, a row per scenario. Default: plain
        years.
    weights: The weight of each row of economy. They add up to 1. Allowed: 0 to 1. Default: one
        scenario.

    =CR_CURVE_ECL({1000;800},{"A";"B"},0.45,{7;3},2,{"Grade",1,3,5;"A",0.001,0.005,0.012;"B",0.02,0.
        075,0.13},0.05)
    """

@overload
def CR_SECTOR_VAR(
    ead: _Values,
    pd: _Values,
    lgd: _Values,
    rho: _Values,
    sector: _Values,
    sector_corr: _Block,
    confidence: _Value | None = 0.999,
    lgd_sd: _Values | None = 0.0,
    count: _Values | None = 1.0,
    obligor: _Values | None = None,
    lgd_law: str | None = 'normal',
) -> float:
    """
    The true VaR of a book with correlated sectors: within 0.05% for one sector_corr of 0 or more,
        otherwise 0.2%. Includes expected loss.

    ead: Exposure at default of each row. Allowed: 0 or more.
    pd: Probability of default over the horizon. Allowed: 0 to 1.
    lgd: Mean loss given default, as a share of exposure. Allowed: 0 to 1.
    rho: Asset correlation inside the row's sector. Allowed: 0 or more and below 1.
    sector: Each row's sector: a number from 1, or a name.
    sector_corr: Correlation between sectors: one number, or a matrix. With named sectors, include
        the names along its top and left. One triangle is enough.
    confidence: Confidence level. Allowed: above 0 and below 1. Default: 0.999.
    lgd_sd: Standard deviation of LGD. Allowed: 0 to 1. Default: 0.
    count: How many equal borrowers share the row's exposure. Allowed: a whole number, 1 to 1e+18.
        Default: 1.
    obligor: Rows with one label are one borrower: a row defaults whenever one with a lower pd does.
        Default: each row is its own borrower.
    lgd_law: The law of a random LGD. A beta LGD stays between 0 and 1; a normal one may not.
        Allowed: "normal", "beta". Default: "normal".

    =CR_SECTOR_VAR({700;300},{0.001;0.05},0.4,{0.25;0.04},{1;2},0.5,0.999,0.25,{100;400})
    """

@overload
def CR_SECTOR_VAR(
    ead: _Values,
    pd: _Values,
    lgd: _Values,
    rho: _Values,
    sector: _Values,
    sector_corr: _Block,
    confidence: _Values | None = 0.999,
    lgd_sd: _Values | None = 0.0,
    count: _Values | None = 1.0,
    obligor: _Values | None = None,
    lgd_law: _Values | None = 'normal',
) -> Any:
    """
    The true VaR of a book with correlated sectors: within 0.05% for one sector_corr of 0 or more,
        otherwise 0.2%. Includes expected loss.

    ead: Exposure at default of each row. Allowed: 0 or more.
    pd: Probability of default over the horizon. Allowed: 0 to 1.
    lgd: Mean loss given default, as a share of exposure. Allowed: 0 to 1.
    rho: Asset correlation inside the row's sector. Allowed: 0 or more and below 1.
    sector: Each row's sector: a number from 1, or a name.
    sector_corr: Correlation between sectors: one number, or a matrix. With named sectors, include
        the names along its top and left. One triangle is enough.
    confidence: Confidence level. Allowed: above 0 and below 1. Default: 0.999.
    lgd_sd: Standard deviation of LGD. Allowed: 0 to 1. Default: 0.
    count: How many equal borrowers share the row's exposure. Allowed: a whole number, 1 to 1e+18.
        Default: 1.
    obligor: Rows with one label are one borrower: a row defaults whenever one with a lower pd does.
        Default: each row is its own borrower.
    lgd_law: The law of a random LGD. A beta LGD stays between 0 and 1; a normal one may not.
        Allowed: "normal", "beta". Default: "normal".

    =CR_SECTOR_VAR({700;300},{0.001;0.05},0.4,{0.25;0.04},{1;2},0.5,0.999,0.25,{100;400})
    """

@overload
def CR_SECTOR_ES(
    ead: _Values,
    pd: _Values,
    lgd: _Values,
    rho: _Values,
    sector: _Values,
    sector_corr: _Block,
    confidence: _Value | None = 0.999,
    lgd_sd: _Values | None = 0.0,
    count: _Values | None = 1.0,
    obligor: _Values | None = None,
    lgd_law: str | None = 'normal',
) -> float:
    """
    The true expected shortfall of a book with correlated sectors: within 0.05% for one sector_corr
        of 0 or more, otherwise 0.2%. Includes expected loss.

    ead: Exposure at default of each row. Allowed: 0 or more.
    pd: Probability of default over the horizon. Allowed: 0 to 1.
    lgd: Mean loss given default, as a share of exposure. Allowed: 0 to 1.
    rho: Asset correlation inside the row's sector. Allowed: 0 or more and below 1.
    sector: Each row's sector: a number from 1, or a name.
    sector_corr: Correlation between sectors: one number, or a matrix. With named sectors, include
        the names along its top and left. One triangle is enough.
    confidence: Confidence level. Allowed: above 0 and below 1. Default: 0.999.
    lgd_sd: Standard deviation of LGD. Allowed: 0 to 1. Default: 0.
    count: How many equal borrowers share the row's exposure. Allowed: a whole number, 1 to 1e+18.
        Default: 1.
    obligor: Rows with one label are one borrower: a row defaults whenever one with a lower pd does.
        Default: each row is its own borrower.
    lgd_law: The law of a random LGD. A beta LGD stays between 0 and 1; a normal one may not.
        Allowed: "normal", "beta". Default: "normal".

    =CR_SECTOR_ES({700;300},{0.001;0.05},0.4,{0.25;0.04},{1;2},0.5,0.999,0.25,{100;400})
    """

@overload
def CR_SECTOR_ES(
    ead: _Values,
    pd: _Values,
    lgd: _Values,
    rho: _Values,
    sector: _Values,
    sector_corr: _Block,
    confidence: _Values | None = 0.999,
    lgd_sd: _Values | None = 0.0,
    count: _Values | None = 1.0,
    obligor: _Values | None = None,
    lgd_law: _Values | None = 'normal',
) -> Any:
    """
    The true expected shortfall of a book with correlated sectors: within 0.05% for one sector_corr
        of 0 or more, otherwise 0.2%. Includes expected loss.

    ead: Exposure at default of each row. Allowed: 0 or more.
    pd: Probability of default over the horizon. Allowed: 0 to 1.
    lgd: Mean loss given default, as a share of exposure. Allowed: 0 to 1.
    rho: Asset correlation inside the row's sector. Allowed: 0 or more and below 1.
    sector: Each row's sector: a number from 1, or a name.
    sector_corr: Correlation between sectors: one number, or a matrix. With named sectors, include
        the names along its top and left. One triangle is enough.
    confidence: Confidence level. Allowed: above 0 and below 1. Default: 0.999.
    lgd_sd: Standard deviation of LGD. Allowed: 0 to 1. Default: 0.
    count: How many equal borrowers share the row's exposure. Allowed: a whole number, 1 to 1e+18.
        Default: 1.
    obligor: Rows with one label are one borrower: a row defaults whenever one with a lower pd does.
        Default: each row is its own borrower.
    lgd_law: The law of a random LGD. A beta LGD stays between 0 and 1; a normal one may not.
        Allowed: "normal", "beta". Default: "normal".

    =CR_SECTOR_ES({700;300},{0.001;0.05},0.4,{0.25;0.04},{1;2},0.5,0.999,0.25,{100;400})
    """

def CR_SECTOR_CONTRIBUTIONS(
    ead: _Values,
    pd: _Values,
    lgd: _Values,
    rho: _Values,
    sector: _Values,
    sector_corr: _Block,
    confidence: _Values | None = 0.999,
    lgd_sd: _Values | None = 0.0,
    count: _Values | None = 1.0,
    obligor: _Values | None = None,
    lgd_law: _Values | None = 'normal',
) -> Any:
    """
    Each row's share of CR_SECTOR_ES, lined up with the input rows. They add up to it.

    ead: Exposure at default of each row. Allowed: 0 or more.
    pd: Probability of default over the horizon. Allowed: 0 to 1.
    lgd: Mean loss given default, as a share of exposure. Allowed: 0 to 1.
    rho: Asset correlation inside the row's sector. Allowed: 0 or more and below 1.
    sector: Each row's sector: a number from 1, or a name.
    sector_corr: Correlation between sectors: one number, or a matrix. With named sectors, include
        the names along its top and left. One triangle is enough.
    confidence: Confidence level. Allowed: above 0 and below 1. Default: 0.999.
    lgd_sd: Standard deviation of LGD. Allowed: 0 to 1. Default: 0.
    count: How many equal borrowers share the row's exposure. Allowed: a whole number, 1 to 1e+18.
        Default: 1.
    obligor: Rows with one label are one borrower: a row defaults whenever one with a lower pd does.
        Default: each row is its own borrower.
    lgd_law: The law of a random LGD. A beta LGD stays between 0 and 1; a normal one may not.
        Allowed: "normal", "beta". Default: "normal".

    =CR_SECTOR_CONTRIBUTIONS({700;300},{0.001;0.05},0.4,{0.25;0.04},{1;2},0.5,0.999,0.25,{100;400})
    """

@overload
def CR_MULTIFACTOR_VAR(
    ead: _Values,
    pd: _Values,
    lgd: _Values,
    rho: _Values,
    sector: _Values,
    sector_corr: _Block,
    confidence: _Value | None = 0.999,
    lgd_sd: _Values | None = 0.0,
    count: _Values | None = 1.0,
    obligor: _Values | None = None,
) -> float:
    """
    VaR of a book with correlated sectors, by Pykhtin's approximation. It can be far off with large
        names or weakly correlated sectors: use CR_SECTOR_VAR there. Includes expected loss.

    ead: Exposure at default of each row. Allowed: 0 or more.
    pd: Probability of default over the horizon. Allowed: 0 to 1.
    lgd: Mean loss given default, as a share of exposure. Allowed: 0 to 1.
    rho: Asset correlation inside the row's sector. Allowed: 0 or more and below 1.
    sector: Each row's sector: a number from 1, or a name.
    sector_corr: Correlation between sectors: one number, or a matrix. With named sectors, include
        the names along its top and left. One triangle is enough.
    confidence: Confidence level. Allowed: above 0 and below 1. Default: 0.999.
    lgd_sd: Standard deviation of LGD. Allowed: 0 to 1. Default: 0.
    count: How many equal borrowers share the row's exposure. Allowed: a whole number, 1 to 1e+18.
        Default: 1.
    obligor: Rows with one label are one borrower: a row defaults whenever one with a lower pd does.
        Default: each row is its own borrower.

    =CR_MULTIFACTOR_VAR({700;300},{0.001;0.05},0.4,{0.25;0.04},{1;2},0.5,0.999,0.25,{100;400})
    """

@overload
def CR_MULTIFACTOR_VAR(
    ead: _Values,
    pd: _Values,
    lgd: _Values,
    rho: _Values,
    sector: _Values,
    sector_corr: _Block,
    confidence: _Values | None = 0.999,
    lgd_sd: _Values | None = 0.0,
    count: _Values | None = 1.0,
    obligor: _Values | None = None,
) -> Any:
    """
    VaR of a book with correlated sectors, by Pykhtin's approximation. It can be far off with large
        names or weakly correlated sectors: use CR_SECTOR_VAR there. Includes expected loss.

    ead: Exposure at default of each row. Allowed: 0 or more.
    pd: Probability of default over the horizon. Allowed: 0 to 1.
    lgd: Mean loss given default, as a share of exposure. Allowed: 0 to 1.
    rho: Asset correlation inside the row's sector. Allowed: 0 or more and below 1.
    sector: Each row's sector: a number from 1, or a name.
    sector_corr: Correlation between sectors: one number, or a matrix. With named sectors, include
        the names along its top and left. One triangle is enough.
    confidence: Confidence level. Allowed: above 0 and below 1. Default: 0.999.
    lgd_sd: Standard deviation of LGD. Allowed: 0 to 1. Default: 0.
    count: How many equal borrowers share the row's exposure. Allowed: a whole number, 1 to 1e+18.
        Default: 1.
    obligor: Rows with one label are one borrower: a row defaults whenever one with a lower pd does.
        Default: each row is its own borrower.

    =CR_MULTIFACTOR_VAR({700;300},{0.001;0.05},0.4,{0.25;0.04},{1;2},0.5,0.999,0.25,{100;400})
    """

def CR_MULTIFACTOR_PARTS(
    ead: _Values,
    pd: _Values,
    lgd: _Values,
    rho: _Values,
    sector: _Values,
    sector_corr: _Block,
    confidence: _Values | None = 0.999,
    lgd_sd: _Values | None = 0.0,
    count: _Values | None = 1.0,
    obligor: _Values | None = None,
) -> Any:
    """
    The three parts of CR_MULTIFACTOR_VAR in a row: one-factor VaR, sector adjustment, name
        adjustment. For the true total use CR_SECTOR_VAR.

    ead: Exposure at default of each row. Allowed: 0 or more.
    pd: Probability of default over the horizon. Allowed: 0 to 1.
    lgd: Mean loss given default, as a share of exposure. Allowed: 0 to 1.
    rho: Asset correlation inside the row's sector. Allowed: 0 or more and below 1.
    sector: Each row's sector: a number from 1, or a name.
    sector_corr: Correlation between sectors: one number, or a matrix. With named sectors, include
        the names along its top and left. One triangle is enough.
    confidence: Confidence level. Allowed: above 0 and below 1. Default: 0.999.
    lgd_sd: Standard deviation of LGD. Allowed: 0 to 1. Default: 0.
    count: How many equal borrowers share the row's exposure. Allowed: a whole number, 1 to 1e+18.
        Default: 1.
    obligor: Rows with one label are one borrower: a row defaults whenever one with a lower pd does.
        Default: each row is its own borrower.

    =CR_MULTIFACTOR_PARTS({700;300},{0.001;0.05},0.4,{0.25;0.04},{1;2},0.5,0.999,0.25,{100;400})
    """

def CR_SIMULATED_VAR(
    ead: _Values,
    pd: _Values,
    lgd: _Values,
    rho: _Values,
    sector: _Values,
    sector_corr: _Block,
    confidence: _Values | None = 0.999,
    lgd_sd: _Values | None = 0.0,
    count: _Values | None = 1.0,
    obligor: _Values | None = None,
    paths: _Values | None = 100000.0,
    seed: _Values | None = 1.0,
    lgd_law: _Values | None = 'normal',
) -> Any:
    """
    VaR, its standard error and expected shortfall in a row, by importance sampling.

    ead: Exposure at default of each row. Allowed: 0 or more.
    pd: Probability of default over the horizon. Allowed: 0 to 1.
    lgd: Mean loss given default, as a share of exposure. Allowed: 0 to 1.
    rho: Asset correlation inside the row's sector. Allowed: 0 or more and below 1.
    sector: Each row's sector: a number from 1, or a name.
    sector_corr: Correlation between sectors: one number, or a matrix. With named sectors, include
        the names along its top and left. One triangle is enough.
    confidence: Confidence level. Allowed: above 0 and below 1. Default: 0.999.
    lgd_sd: Standard deviation of LGD. Allowed: 0 to 1. Default: 0.
    count: How many equal borrowers share the row's exposure. Allowed: a whole number, 1 to 1e+18.
        Default: 1.
    obligor: Rows with one label are one borrower: a row defaults whenever one with a lower pd does.
        Default: each row is its own borrower.
    paths: How many scenarios to draw. Allowed: a whole number, 1,000 to 5,000,000. Default: 100000.
    seed: The same seed gives the same result. Allowed: a whole number, 0 to 1e+15. Default: 1.
    lgd_law: The law of a random LGD. A beta LGD stays between 0 and 1; a normal one may not.
        Allowed: "normal", "beta". Default: "normal".

    =CR_SIMULATED_VAR({700;300},{0.001;0.05},0.4,{0.25;0.04},{1;2},0.5,0.999,0.25,{100;400})
    """

@overload
def CR_TWO_FACTOR_VAR(
    ead: _Values,
    pd: _Values,
    lgd: _Values,
    rho: _Values,
    sector_corr: _Block,
    confidence: _Value | None = 0.999,
) -> float:
    """
    Exact VaR of two infinitely fine sectors, one per row. Includes expected loss.

    ead: Exposure at default of each row. Allowed: 0 or more.
    pd: Probability of default over the horizon. Allowed: 0 to 1.
    lgd: Mean loss given default, as a share of exposure. Allowed: 0 to 1.
    rho: Asset correlation inside the row's sector. Allowed: 0 or more and below 1.
    sector_corr: Correlation between the two sectors.
    confidence: Confidence level. Allowed: above 0 and below 1. Default: 0.999.

    =CR_TWO_FACTOR_VAR({500;500},0.01,0.4,0.25,0.3)
    """

@overload
def CR_TWO_FACTOR_VAR(
    ead: _Values,
    pd: _Values,
    lgd: _Values,
    rho: _Values,
    sector_corr: _Block,
    confidence: _Values | None = 0.999,
) -> Any:
    """
    Exact VaR of two infinitely fine sectors, one per row. Includes expected loss.

    ead: Exposure at default of each row. Allowed: 0 or more.
    pd: Probability of default over the horizon. Allowed: 0 to 1.
    lgd: Mean loss given default, as a share of exposure. Allowed: 0 to 1.
    rho: Asset correlation inside the row's sector. Allowed: 0 or more and below 1.
    sector_corr: Correlation between the two sectors.
    confidence: Confidence level. Allowed: above 0 and below 1. Default: 0.999.

    =CR_TWO_FACTOR_VAR({500;500},0.01,0.4,0.25,0.3)
    """

def CR_LOAN_BOOK(
    part: _Values,
    loans: _Block,
    settings: _Block | None = None,
    ratings: _Block | None = None,
    detail: _Block | None = None,
    most: _Values | None = None,
    scenarios: _Block | None = None,
    migration: _Block | None = None,
    curves: _Block | None = None,
    overrides: _Block | None = None,
    limits: _Block | None = None,
    as_of: _Values | None = None,
) -> Any:
    """
    One table of the report on a loan book, under its headers, after groups, guarantees, collateral
        and staging.

    part: Which table to give. Allowed: "figures", "by", "limits", "stress" and the other parts in
        the manual.
    loans: The table of the sheet Loans in loan-book.xlsx, with its headers. It needs EAD, LGD, and
        PD or Rating.
    settings: Labels and values, as on its sheet Assumptions. Default: the usual ones.
    ratings: Ratings and their PDs, in two columns. Default: none.
    detail: By part: a header, a sector matrix, stresses, a loan's row, or a new loan. Default:
        none.
    most: How many rows a list may have. Allowed: a whole number, 1 to 1,048,576. Default: all.
    scenarios: For the provision: a row for each, with its name, its weight and the economy by year.
        Default: none.
    migration: For the provision: a one-year matrix of rating moves. Default: none.
    curves: For the provision: cumulative PDs by grade and year. Default: none.
    overrides: The table of a report's sheet Overrides, with its headers. Default: none.
    limits: The table of a report's sheet Limits, with its headers. Default: none.
    as_of: The reporting date, by which overrides lapse. Allowed: 0 or more. Default: none lapses.

    =CR_LOAN_BOOK("stages",{"EAD","PD","LGD","Stage","Maturity";500,0.01,0.4,1,3;300,0.05,0.4,2,5})
    """

@overload
def CR_TRANCHE_EL(
    attach: _Value,
    detach: _Value,
    pd: _Value,
    lgd: _Value,
    rho: _Value,
    names: _Value | None = None,
    lgd_sd: _Value | None = 0.0,
) -> float:
    """
    Expected loss per unit of a tranche of a uniform pool.

    attach: Share of the pool that is lost before the tranche loses anything. Allowed: 0 to 1.
    detach: Share of the pool at which the tranche is wiped out. Allowed: 0 to 1.
    pd: Probability of default over the horizon. Allowed: 0 to 1.
    lgd: Mean loss given default, as a share of exposure. Allowed: 0 to 1.
    rho: Asset correlation. Allowed: 0 or more and below 1.
    names: How many equal loans the pool holds. Allowed: a whole number, 1 to 2,000,000. Default:
        infinitely many.
    lgd_sd: Standard deviation of LGD. Allowed: 0 to 1. Default: 0.

    =CR_TRANCHE_EL(0.03,0.06,0.01,0.4,0.2)
    """

@overload
def CR_TRANCHE_EL(
    attach: _Values,
    detach: _Values,
    pd: _Values,
    lgd: _Values,
    rho: _Values,
    names: _Values | None = None,
    lgd_sd: _Values | None = 0.0,
) -> Any:
    """
    Expected loss per unit of a tranche of a uniform pool.

    attach: Share of the pool that is lost before the tranche loses anything. Allowed: 0 to 1.
    detach: Share of the pool at which the tranche is wiped out. Allowed: 0 to 1.
    pd: Probability of default over the horizon. Allowed: 0 to 1.
    lgd: Mean loss given default, as a share of exposure. Allowed: 0 to 1.
    rho: Asset correlation. Allowed: 0 or more and below 1.
    names: How many equal loans the pool holds. Allowed: a whole number, 1 to 2,000,000. Default:
        infinitely many.
    lgd_sd: Standard deviation of LGD. Allowed: 0 to 1. Default: 0.

    =CR_TRANCHE_EL(0.03,0.06,0.01,0.4,0.2)
    """

@overload
def CR_TRANCHE_KPD(
    attach: _Value,
    detach: _Value,
    pd: _Value,
    lgd: _Value,
    rho: _Value,
    rho_x: _Value,
    confidence: _Value | None = 0.999,
    names: _Value | None = None,
    lgd_sd: _Value | None = 0.0,
) -> float:
    """
    Capital per unit of tranche by Pykhtin and Dev. Includes expected loss.

    attach: Share of the pool that is lost before the tranche loses anything. Allowed: 0 to 1.
    detach: Share of the pool at which the tranche is wiped out. Allowed: 0 to 1.
    pd: Probability of default over the horizon. Allowed: 0 to 1.
    lgd: Mean loss given default, as a share of exposure. Allowed: 0 to 1.
    rho: Asset correlation. Allowed: 0 or more and below 1.
    rho_x: Squared correlation of the pool's factor with the investor's own. Allowed: 0 to 1.
    confidence: Confidence level. Allowed: above 0 and below 1. Default: 0.999.
    names: How many equal loans the pool holds. Allowed: a whole number, 1 to 2,000,000. Default:
        infinitely many.
    lgd_sd: Standard deviation of LGD. Allowed: 0 to 1. Default: 0.

    =CR_TRANCHE_KPD(0.05,0.08,0.01,0.4,0.2,0.9)
    """

@overload
def CR_TRANCHE_KPD(
    attach: _Values,
    detach: _Values,
    pd: _Values,
    lgd: _Values,
    rho: _Values,
    rho_x: _Values,
    confidence: _Values | None = 0.999,
    names: _Values | None = None,
    lgd_sd: _Values | None = 0.0,
) -> Any:
    """
    Capital per unit of tranche by Pykhtin and Dev. Includes expected loss.

    attach: Share of the pool that is lost before the tranche loses anything. Allowed: 0 to 1.
    detach: Share of the pool at which the tranche is wiped out. Allowed: 0 to 1.
    pd: Probability of default over the horizon. Allowed: 0 to 1.
    lgd: Mean loss given default, as a share of exposure. Allowed: 0 to 1.
    rho: Asset correlation. Allowed: 0 or more and below 1.
    rho_x: Squared correlation of the pool's factor with the investor's own. Allowed: 0 to 1.
    confidence: Confidence level. Allowed: above 0 and below 1. Default: 0.999.
    names: How many equal loans the pool holds. Allowed: a whole number, 1 to 2,000,000. Default:
        infinitely many.
    lgd_sd: Standard deviation of LGD. Allowed: 0 to 1. Default: 0.

    =CR_TRANCHE_KPD(0.05,0.08,0.01,0.4,0.2,0.9)
    """

@overload
def CR_TRANCHE_KGJ(
    attach: _Value,
    detach: _Value,
    kirb: _Value,
    lgd: _Value,
    names: _Value | None = None,
    lgd_sd: _Value | None = 0.0,
    tau: _Value | None = 1000.0,
) -> float:
    """
    Capital per unit of tranche by Gordy and Jones, with their fitted beta law. Includes expected
        loss.

    attach: Share of the pool that is lost before the tranche loses anything. Allowed: 0 to 1.
    detach: Share of the pool at which the tranche is wiped out. Allowed: 0 to 1.
    kirb: The pool's capital including expected loss, as a share of the pool. Allowed: 0 to 1.
    lgd: Mean loss given default, as a share of exposure. Allowed: 0 to 1.
    names: Effective number of loans in the pool. Allowed: 1 or more. Default: infinitely many.
    lgd_sd: Standard deviation of LGD. Allowed: 0 to 1. Default: 0.
    tau: How surely losses follow the tranches' order. Basel II used 1,000. Allowed: 2 to
        10,000,000. Default: 1000.

    =CR_TRANCHE_KGJ(0.05,0.08,0.0582,0.4,100,0.25)
    """

@overload
def CR_TRANCHE_KGJ(
    attach: _Values,
    detach: _Values,
    kirb: _Values,
    lgd: _Values,
    names: _Values | None = None,
    lgd_sd: _Values | None = 0.0,
    tau: _Values | None = 1000.0,
) -> Any:
    """
    Capital per unit of tranche by Gordy and Jones, with their fitted beta law. Includes expected
        loss.

    attach: Share of the pool that is lost before the tranche loses anything. Allowed: 0 to 1.
    detach: Share of the pool at which the tranche is wiped out. Allowed: 0 to 1.
    kirb: The pool's capital including expected loss, as a share of the pool. Allowed: 0 to 1.
    lgd: Mean loss given default, as a share of exposure. Allowed: 0 to 1.
    names: Effective number of loans in the pool. Allowed: 1 or more. Default: infinitely many.
    lgd_sd: Standard deviation of LGD. Allowed: 0 to 1. Default: 0.
    tau: How surely losses follow the tranches' order. Basel II used 1,000. Allowed: 2 to
        10,000,000. Default: 1000.

    =CR_TRANCHE_KGJ(0.05,0.08,0.0582,0.4,100,0.25)
    """

@overload
def CR_TRANCHE_KGJ_EXACT(
    attach: _Value,
    detach: _Value,
    kirb: _Value,
    lgd: _Value,
    names: _Value | None = None,
    lgd_sd: _Value | None = 0.0,
    tau: _Value | None = 1000.0,
) -> float:
    """
    Capital per unit of tranche by Gordy and Jones, without the fit. Includes expected loss.

    attach: Share of the pool that is lost before the tranche loses anything. Allowed: 0 to 1.
    detach: Share of the pool at which the tranche is wiped out. Allowed: 0 to 1.
    kirb: The pool's capital including expected loss, as a share of the pool. Allowed: 0 to 1.
    lgd: Mean loss given default, as a share of exposure. Allowed: 0 to 1.
    names: How many equal loans the pool holds. Allowed: a whole number, 1 to 2,000,000. Default:
        infinitely many.
    lgd_sd: Standard deviation of LGD. Allowed: 0 to 1. Default: 0.
    tau: How surely losses follow the tranches' order. Basel II used 1,000. Allowed: 2 to
        10,000,000. Default: 1000.

    =CR_TRANCHE_KGJ_EXACT(0.05,0.08,0.0582,0.4,100,0.25)
    """

@overload
def CR_TRANCHE_KGJ_EXACT(
    attach: _Values,
    detach: _Values,
    kirb: _Values,
    lgd: _Values,
    names: _Values | None = None,
    lgd_sd: _Values | None = 0.0,
    tau: _Values | None = 1000.0,
) -> Any:
    """
    Capital per unit of tranche by Gordy and Jones, without the fit. Includes expected loss.

    attach: Share of the pool that is lost before the tranche loses anything. Allowed: 0 to 1.
    detach: Share of the pool at which the tranche is wiped out. Allowed: 0 to 1.
    kirb: The pool's capital including expected loss, as a share of the pool. Allowed: 0 to 1.
    lgd: Mean loss given default, as a share of exposure. Allowed: 0 to 1.
    names: How many equal loans the pool holds. Allowed: a whole number, 1 to 2,000,000. Default:
        infinitely many.
    lgd_sd: Standard deviation of LGD. Allowed: 0 to 1. Default: 0.
    tau: How surely losses follow the tranches' order. Basel II used 1,000. Allowed: 2 to
        10,000,000. Default: 1000.

    =CR_TRANCHE_KGJ_EXACT(0.05,0.08,0.0582,0.4,100,0.25)
    """

@overload
def CR_BOOK_TRANCHE(
    attach: _Value,
    detach: _Value,
    ead: _Values,
    pd: _Values,
    lgd: _Values,
    rho: _Values | None = None,
    confidence: _Value | None = None,
    lgd_sd: _Values | None = 0.0,
    count: _Values | None = 1.0,
    obligor: _Values | None = None,
    lgd_law: str | None = 'normal',
) -> float:
    """
    Expected loss per unit of a tranche of a list of loans, within 0.0001. With confidence, its
        capital.

    attach: Share of the pool that is lost before the tranche loses anything. Allowed: 0 to 1.
    detach: Share of the pool at which the tranche is wiped out. Allowed: 0 to 1.
    ead: Exposure at default of each row. Allowed: 0 or more.
    pd: Probability of default over the horizon. Allowed: 0 to 1.
    lgd: Mean loss given default, as a share of exposure. Allowed: 0 to 1.
    rho: Asset correlation. Allowed: 0 or more and below 1. Default: the Basel corporate correlation
        of each pd.
    confidence: The quantile of the economy, for capital. Allowed: above 0 and below 1. Default: the
        plain expected loss.
    lgd_sd: Standard deviation of LGD. Allowed: 0 to 1. Default: 0.
    count: How many equal borrowers share the row's exposure. Allowed: a whole number, 1 to 1e+18.
        Default: 1.
    obligor: Rows with one label are one borrower: a row defaults whenever one with a lower pd does.
        Default: each row is its own borrower.
    lgd_law: The law of a random LGD. A beta LGD stays between 0 and 1; a normal one may not.
        Allowed: "normal", "beta". Default: "normal".

    =CR_BOOK_TRANCHE(0.05,0.15,{500;300;200},{0.005;0.02;0.05},0.45)
    """

@overload
def CR_BOOK_TRANCHE(
    attach: _Values,
    detach: _Values,
    ead: _Values,
    pd: _Values,
    lgd: _Values,
    rho: _Values | None = None,
    confidence: _Values | None = None,
    lgd_sd: _Values | None = 0.0,
    count: _Values | None = 1.0,
    obligor: _Values | None = None,
    lgd_law: _Values | None = 'normal',
) -> Any:
    """
    Expected loss per unit of a tranche of a list of loans, within 0.0001. With confidence, its
        capital.

    attach: Share of the pool that is lost before the tranche loses anything. Allowed: 0 to 1.
    detach: Share of the pool at which the tranche is wiped out. Allowed: 0 to 1.
    ead: Exposure at default of each row. Allowed: 0 or more.
    pd: Probability of default over the horizon. Allowed: 0 to 1.
    lgd: Mean loss given default, as a share of exposure. Allowed: 0 to 1.
    rho: Asset correlation. Allowed: 0 or more and below 1. Default: the Basel corporate correlation
        of each pd.
    confidence: The quantile of the economy, for capital. Allowed: above 0 and below 1. Default: the
        plain expected loss.
    lgd_sd: Standard deviation of LGD. Allowed: 0 to 1. Default: 0.
    count: How many equal borrowers share the row's exposure. Allowed: a whole number, 1 to 1e+18.
        Default: 1.
    obligor: Rows with one label are one borrower: a row defaults whenever one with a lower pd does.
        Default: each row is its own borrower.
    lgd_law: The law of a random LGD. A beta LGD stays between 0 and 1; a normal one may not.
        Allowed: "normal", "beta". Default: "normal".

    =CR_BOOK_TRANCHE(0.05,0.15,{500;300;200},{0.005;0.02;0.05},0.45)
    """

@overload
def CR_IRB_CORRELATION(
    pd: _Value,
    asset_class: str | None = 'corporate',
    sales: _Value | None = None,
) -> float:
    """
    The Basel asset correlation.

    pd: Probability of default over the horizon. Allowed: 0 to 1.
    asset_class: A bank with assets of $100bn or more is financial, not bank. Allowed: "corporate",
        "financial", "hvcre", "sovereign", "bank", "mortgage", "revolving", "retail", "transactor".
        Default: "corporate".
    sales: A corporate's yearly sales in millions of euros. Allowed: 0 or more. Default: no
        adjustment for size.

    =CR_IRB_CORRELATION(0.01,"corporate",20)
    """

@overload
def CR_IRB_CORRELATION(
    pd: _Values,
    asset_class: _Values | None = 'corporate',
    sales: _Values | None = None,
) -> Any:
    """
    The Basel asset correlation.

    pd: Probability of default over the horizon. Allowed: 0 to 1.
    asset_class: A bank with assets of $100bn or more is financial, not bank. Allowed: "corporate",
        "financial", "hvcre", "sovereign", "bank", "mortgage", "revolving", "retail", "transactor".
        Default: "corporate".
    sales: A corporate's yearly sales in millions of euros. Allowed: 0 or more. Default: no
        adjustment for size.

    =CR_IRB_CORRELATION(0.01,"corporate",20)
    """

@overload
def CR_IRB_RW(
    pd: _Value,
    lgd: _Value,
    maturity: _Value | None = 2.5,
    asset_class: str | None = 'corporate',
    sales: _Value | None = None,
    best_el: _Value | None = None,
    pd_floor: bool | None = False,
) -> float:
    """
    The Basel III risk weight: 0.9232 is 92.32%. Floors on LGD and maturity are yours to apply.

    pd: Probability of default over the horizon. Allowed: 0 to 1.
    lgd: Mean loss given default, as a share of exposure. Allowed: 0 to 1.
    maturity: Effective maturity in years, after any floor and cap. Allowed: 0 to 100. Default: 2.5.
    asset_class: A bank with assets of $100bn or more is financial, not bank. Allowed: "corporate",
        "financial", "hvcre", "sovereign", "bank", "mortgage", "revolving", "retail", "transactor".
        Default: "corporate".
    sales: A corporate's yearly sales in millions of euros. Allowed: 0 or more. Default: no
        adjustment for size.
    best_el: Best estimate of a defaulted loan's loss. Used only where pd is 1. Allowed: 0 to 1.
        Default: lgd.
    pd_floor: TRUE lifts pd to 0.05%, or to 0.1% for revolving. A sovereign has no floor. Allowed:
        FALSE, TRUE. Default: FALSE.

    =CR_IRB_RW(0.01,0.45)
    """

@overload
def CR_IRB_RW(
    pd: _Values,
    lgd: _Values,
    maturity: _Values | None = 2.5,
    asset_class: _Values | None = 'corporate',
    sales: _Values | None = None,
    best_el: _Values | None = None,
    pd_floor: _Values | None = False,
) -> Any:
    """
    The Basel III risk weight: 0.9232 is 92.32%. Floors on LGD and maturity are yours to apply.

    pd: Probability of default over the horizon. Allowed: 0 to 1.
    lgd: Mean loss given default, as a share of exposure. Allowed: 0 to 1.
    maturity: Effective maturity in years, after any floor and cap. Allowed: 0 to 100. Default: 2.5.
    asset_class: A bank with assets of $100bn or more is financial, not bank. Allowed: "corporate",
        "financial", "hvcre", "sovereign", "bank", "mortgage", "revolving", "retail", "transactor".
        Default: "corporate".
    sales: A corporate's yearly sales in millions of euros. Allowed: 0 or more. Default: no
        adjustment for size.
    best_el: Best estimate of a defaulted loan's loss. Used only where pd is 1. Allowed: 0 to 1.
        Default: lgd.
    pd_floor: TRUE lifts pd to 0.05%, or to 0.1% for revolving. A sovereign has no floor. Allowed:
        FALSE, TRUE. Default: FALSE.

    =CR_IRB_RW(0.01,0.45)
    """

@overload
def CR_SEC_IRBA(
    attach: _Value,
    detach: _Value,
    kirb: _Value,
    lgd: _Value,
    names: _Value | None,
    maturity: _Value,
    senior: bool | None = False,
    retail: bool | None = False,
) -> float:
    """
    The supervisory risk weight of a tranche under SEC-IRBA, with its floor of 15%.

    attach: Share of the pool that is lost before the tranche loses anything. Allowed: 0 to 1.
    detach: Share of the pool at which the tranche is wiped out. Allowed: 0 to 1.
    kirb: The pool's capital including expected loss, as a share of the pool. Allowed: 0 to 1.
    lgd: Mean loss given default, as a share of exposure. Allowed: 0 to 1.
    names: Effective number of loans in the pool. Allowed: 1 or more.
    maturity: The tranche's maturity in years. The standard holds it to 1 to 5. Allowed: 0 to 100.
    senior: Whether the tranche is the senior one. Allowed: FALSE, TRUE. Default: FALSE.
    retail: Whether the pool is retail. Allowed: FALSE, TRUE. Default: FALSE.

    =CR_SEC_IRBA(0.05,0.3,0.1,0.45,100,2.5)
    """

@overload
def CR_SEC_IRBA(
    attach: _Values,
    detach: _Values,
    kirb: _Values,
    lgd: _Values,
    names: _Values | None,
    maturity: _Values,
    senior: _Values | None = False,
    retail: _Values | None = False,
) -> Any:
    """
    The supervisory risk weight of a tranche under SEC-IRBA, with its floor of 15%.

    attach: Share of the pool that is lost before the tranche loses anything. Allowed: 0 to 1.
    detach: Share of the pool at which the tranche is wiped out. Allowed: 0 to 1.
    kirb: The pool's capital including expected loss, as a share of the pool. Allowed: 0 to 1.
    lgd: Mean loss given default, as a share of exposure. Allowed: 0 to 1.
    names: Effective number of loans in the pool. Allowed: 1 or more.
    maturity: The tranche's maturity in years. The standard holds it to 1 to 5. Allowed: 0 to 100.
    senior: Whether the tranche is the senior one. Allowed: FALSE, TRUE. Default: FALSE.
    retail: Whether the pool is retail. Allowed: FALSE, TRUE. Default: FALSE.

    =CR_SEC_IRBA(0.05,0.3,0.1,0.45,100,2.5)
    """

@overload
def CR_CIR_SURVIVAL(
    t: _Value,
    lambda0: _Value,
    kappa: _Value,
    theta: _Value,
    sigma: _Value,
    switch_rates: _Block | None = None,
    regime: _Value | None = 1.0,
    jump_rate: _Value | None = 0.0,
    jump_mean: _Value | None = None,
) -> float:
    """
    Probability of survival to t under a square-root intensity, with optional regimes and jumps.

    t: Time in years. Allowed: 0 to 1,000.
    lambda0: The default intensity today, a year. Allowed: 0 to 1,000.
    kappa: Speed of mean reversion, a year. Allowed: 0 to 1,000,000.
    theta: The level that the intensity reverts to. With switch_rates, one per regime. Allowed: 0 to
        1,000.
    sigma: Volatility of the intensity, per square root of it. Allowed: 0 to 100.
    switch_rates: Yearly rates of moving from each regime (row) to each other (column); the diagonal
        is ignored. For two regimes, the rates 1 to 2 and 2 to 1 are enough. Default: no switching.
    regime: Today's regime. Allowed: a whole number, 1 to 20. Default: 1.
    jump_rate: Jumps of the intensity, a year. Allowed: 0 to 1,000. Default: 0.
    jump_mean: Mean size of a jump, which is exponential. Allowed: 0 to 1,000. Default: none; needed
        with jump_rate.

    =CR_CIR_SURVIVAL({1;5;30},0.02,0.6,0.02,0.141)
    """

@overload
def CR_CIR_SURVIVAL(
    t: _Values,
    lambda0: _Values,
    kappa: _Values,
    theta: _Values,
    sigma: _Values,
    switch_rates: _Block | None = None,
    regime: _Values | None = 1.0,
    jump_rate: _Values | None = 0.0,
    jump_mean: _Values | None = None,
) -> Any:
    """
    Probability of survival to t under a square-root intensity, with optional regimes and jumps.

    t: Time in years. Allowed: 0 to 1,000.
    lambda0: The default intensity today, a year. Allowed: 0 to 1,000.
    kappa: Speed of mean reversion, a year. Allowed: 0 to 1,000,000.
    theta: The level that the intensity reverts to. With switch_rates, one per regime. Allowed: 0 to
        1,000.
    sigma: Volatility of the intensity, per square root of it. Allowed: 0 to 100.
    switch_rates: Yearly rates of moving from each regime (row) to each other (column); the diagonal
        is ignored. For two regimes, the rates 1 to 2 and 2 to 1 are enough. Default: no switching.
    regime: Today's regime. Allowed: a whole number, 1 to 20. Default: 1.
    jump_rate: Jumps of the intensity, a year. Allowed: 0 to 1,000. Default: 0.
    jump_mean: Mean size of a jump, which is exponential. Allowed: 0 to 1,000. Default: none; needed
        with jump_rate.

    =CR_CIR_SURVIVAL({1;5;30},0.02,0.6,0.02,0.141)
    """

@overload
def CR_CIR_CDS(
    maturity: _Value,
    recovery: _Value,
    rate: _Value,
    lambda0: _Value,
    kappa: _Value,
    theta: _Value,
    sigma: _Value,
    switch_rates: _Block | None = None,
    regime: _Value | None = 1.0,
    jump_rate: _Value | None = 0.0,
    jump_mean: _Value | None = None,
    frequency: _Value | None = 4.0,
    convention: str | None = 'market',
    rate_times: _Values | None = None,
) -> float:
    """
    Par spread of a CDS under a square-root intensity.

    maturity: Years to maturity. Allowed: 0.001 to 100.
    recovery: Share recovered at default. Allowed: 0 to 1.
    rate: Risk-free rate a year, compounded continuously. With rate_times, the zero rate at each.
        Allowed: -1 to 1.
    lambda0: The default intensity today, a year. Allowed: 0 to 1,000.
    kappa: Speed of mean reversion, a year. Allowed: 0 to 1,000,000.
    theta: The level that the intensity reverts to. With switch_rates, one per regime. Allowed: 0 to
        1,000.
    sigma: Volatility of the intensity, per square root of it. Allowed: 0 to 100.
    switch_rates: Yearly rates of moving from each regime (row) to each other (column); the diagonal
        is ignored. For two regimes, the rates 1 to 2 and 2 to 1 are enough. Default: no switching.
    regime: Today's regime. Allowed: a whole number, 1 to 20. Default: 1.
    jump_rate: Jumps of the intensity, a year. Allowed: 0 to 1,000. Default: 0.
    jump_mean: Mean size of a jump, which is exponential. Allowed: 0 to 1,000. Default: none; needed
        with jump_rate.
    frequency: Payments a year. A broken period comes first. Allowed: above 0 and at most 366.
        Default: 4.
    convention: Market pays protection and accrued premium mid-period. End pays at the period's end,
        with no accrual. Allowed: "market", "end". Default: "market".
    rate_times: The time of each rate, in years or as text such as "6M". Any order. Allowed: 0 to
        1,000. Default: a flat rate.

    =CR_CIR_CDS(5,0.4,0.01,0.02,0.6,0.02,0.141)
    """

@overload
def CR_CIR_CDS(
    maturity: _Values,
    recovery: _Values,
    rate: _Values,
    lambda0: _Values,
    kappa: _Values,
    theta: _Values,
    sigma: _Values,
    switch_rates: _Block | None = None,
    regime: _Values | None = 1.0,
    jump_rate: _Values | None = 0.0,
    jump_mean: _Values | None = None,
    frequency: _Values | None = 4.0,
    convention: _Values | None = 'market',
    rate_times: _Values | None = None,
) -> Any:
    """
    Par spread of a CDS under a square-root intensity.

    maturity: Years to maturity. Allowed: 0.001 to 100.
    recovery: Share recovered at default. Allowed: 0 to 1.
    rate: Risk-free rate a year, compounded continuously. With rate_times, the zero rate at each.
        Allowed: -1 to 1.
    lambda0: The default intensity today, a year. Allowed: 0 to 1,000.
    kappa: Speed of mean reversion, a year. Allowed: 0 to 1,000,000.
    theta: The level that the intensity reverts to. With switch_rates, one per regime. Allowed: 0 to
        1,000.
    sigma: Volatility of the intensity, per square root of it. Allowed: 0 to 100.
    switch_rates: Yearly rates of moving from each regime (row) to each other (column); the diagonal
        is ignored. For two regimes, the rates 1 to 2 and 2 to 1 are enough. Default: no switching.
    regime: Today's regime. Allowed: a whole number, 1 to 20. Default: 1.
    jump_rate: Jumps of the intensity, a year. Allowed: 0 to 1,000. Default: 0.
    jump_mean: Mean size of a jump, which is exponential. Allowed: 0 to 1,000. Default: none; needed
        with jump_rate.
    frequency: Payments a year. A broken period comes first. Allowed: above 0 and at most 366.
        Default: 4.
    convention: Market pays protection and accrued premium mid-period. End pays at the period's end,
        with no accrual. Allowed: "market", "end". Default: "market".
    rate_times: The time of each rate, in years or as text such as "6M". Any order. Allowed: 0 to
        1,000. Default: a flat rate.

    =CR_CIR_CDS(5,0.4,0.01,0.02,0.6,0.02,0.141)
    """

@overload
def CR_CDS_SPREAD(
    times: _Values,
    survival: _Values,
    recovery: _Value,
    rate: _Value,
    convention: str | None = 'market',
    rate_times: _Values | None = None,
) -> float:
    """
    Par spread of a CDS from any survival curve, given at the payment times.

    times: The payment times in years, rising. Allowed: 0 to 1,000.
    survival: Probability of survival to each time. Allowed: 0 to 1.
    recovery: Share recovered at default. Allowed: 0 to 1.
    rate: Risk-free rate a year, compounded continuously. With rate_times, the zero rate at each.
        Allowed: -1 to 1.
    convention: Market pays protection and accrued premium mid-period. End pays at the period's end,
        with no accrual. Allowed: "market", "end". Default: "market".
    rate_times: The time of each rate, in years or as text such as "6M". Any order. Allowed: 0 to
        1,000. Default: a flat rate.

    =CR_CDS_SPREAD({1;2;3},{0.98;0.95;0.91},0.4,0.03)
    """

@overload
def CR_CDS_SPREAD(
    times: _Values,
    survival: _Values,
    recovery: _Values,
    rate: _Values,
    convention: _Values | None = 'market',
    rate_times: _Values | None = None,
) -> Any:
    """
    Par spread of a CDS from any survival curve, given at the payment times.

    times: The payment times in years, rising. Allowed: 0 to 1,000.
    survival: Probability of survival to each time. Allowed: 0 to 1.
    recovery: Share recovered at default. Allowed: 0 to 1.
    rate: Risk-free rate a year, compounded continuously. With rate_times, the zero rate at each.
        Allowed: -1 to 1.
    convention: Market pays protection and accrued premium mid-period. End pays at the period's end,
        with no accrual. Allowed: "market", "end". Default: "market".
    rate_times: The time of each rate, in years or as text such as "6M". Any order. Allowed: 0 to
        1,000. Default: a flat rate.

    =CR_CDS_SPREAD({1;2;3},{0.98;0.95;0.91},0.4,0.03)
    """

def CR_HAZARD_CURVE(
    tenors: _Values,
    spreads: _Values,
    recovery: _Values,
    rate: _Values,
    frequency: _Values | None = 4.0,
    convention: _Values | None = 'market',
    rate_times: _Values | None = None,
) -> Any:
    """
    The stepwise hazard rates that reprice CDS quotes, in the quotes' order.

    tenors: In years, or as text such as "6M" and "5Y". Any order. Allowed: 0.001 to 100.
    spreads: Par spreads: 0.01, or "100bp". Allowed: 0 to 10.
    recovery: Share recovered at default. Allowed: 0 or more and below 1.
    rate: Risk-free rate a year, compounded continuously. With rate_times, the zero rate at each.
        Allowed: -1 to 1.
    frequency: Payments a year. A broken period comes first. Allowed: above 0 and at most 366.
        Default: 4.
    convention: Market pays protection and accrued premium mid-period. End pays at the period's end,
        with no accrual. Allowed: "market", "end". Default: "market".
    rate_times: The time of each rate, in years or as text such as "6M". Any order. Allowed: 0 to
        1,000. Default: a flat rate.

    =CR_HAZARD_CURVE({"1Y";"3Y";"5Y";"10Y"},{0.006;0.009;0.012;0.014},0.4,0.03)
    """

@overload
def CR_CURVE_SURVIVAL(
    t: _Value,
    tenors: _Values,
    hazards: _Values,
) -> float:
    """
    Probability of survival to t on a stepwise hazard curve, which is flat beyond its end.

    t: Time in years. Allowed: 0 to 1,000.
    tenors: In years, or as text such as "6M" and "5Y". Any order. Allowed: 0.001 to 100.
    hazards: The hazard rate up to each tenor. Allowed: 0 to 1,000.

    =CR_CURVE_SURVIVAL(4,{1;3;5},{0.01;0.018;0.028})
    """

@overload
def CR_CURVE_SURVIVAL(
    t: _Values,
    tenors: _Values,
    hazards: _Values,
) -> Any:
    """
    Probability of survival to t on a stepwise hazard curve, which is flat beyond its end.

    t: Time in years. Allowed: 0 to 1,000.
    tenors: In years, or as text such as "6M" and "5Y". Any order. Allowed: 0.001 to 100.
    hazards: The hazard rate up to each tenor. Allowed: 0 to 1,000.

    =CR_CURVE_SURVIVAL(4,{1;3;5},{0.01;0.018;0.028})
    """

def CR_CIR_FIT(
    tenors: _Values,
    spreads: _Values,
    recovery: _Values,
    rate: _Values,
    kappa: _Values | None = None,
    sigma: _Values | None = None,
    frequency: _Values | None = 4.0,
    convention: _Values | None = 'market',
    rate_times: _Values | None = None,
) -> Any:
    """
    The square-root intensity nearest to CDS quotes, in a row: lambda0, kappa, theta, sigma, worst
        spread error.

    tenors: In years, or as text such as "6M" and "5Y". Any order. Allowed: 0.001 to 100.
    spreads: Par spreads: 0.01, or "100bp". Allowed: 0 to 10.
    recovery: Share recovered at default. Allowed: 0 or more and below 1.
    rate: Risk-free rate a year, compounded continuously. With rate_times, the zero rate at each.
        Allowed: -1 to 1.
    kappa: Speed of mean reversion, a year. Allowed: 0 to 1,000,000. Default: fitted.
    sigma: Volatility of the intensity, per square root of it. Allowed: 0 to 100. Default: fitted.
    frequency: Payments a year. A broken period comes first. Allowed: above 0 and at most 366.
        Default: 4.
    convention: Market pays protection and accrued premium mid-period. End pays at the period's end,
        with no accrual. Allowed: "market", "end". Default: "market".
    rate_times: The time of each rate, in years or as text such as "6M". Any order. Allowed: 0 to
        1,000. Default: a flat rate.

    =CR_CIR_FIT({"1Y";"3Y";"5Y";"10Y"},{0.006;0.009;0.012;0.014},0.4,0.03,0.3,0.1)
    """

@overload
def CR_RISKY_BOND(
    t: _Value,
    rate: _Value,
    recovery: _Value,
    lambda0: _Value,
    kappa: _Value | None = 0.0,
    theta: _Value | None = None,
    sigma: _Value | None = 0.0,
) -> float:
    """
    Price of a zero-coupon bond of face value 1 under recovery of market value.

    t: Time in years. Allowed: 0 to 1,000.
    rate: Risk-free rate a year, compounded continuously. Allowed: -1 to 1.
    recovery: Share of market value kept at default. Allowed: 0 to 1.
    lambda0: The default intensity today, a year. Allowed: 0 to 1,000.
    kappa: Speed of mean reversion, a year. Allowed: 0 to 1,000,000. Default: 0.
    theta: The level that the intensity reverts to. Allowed: 0 to 1,000. Default: lambda0.
    sigma: Volatility of the intensity, per square root of it. Allowed: 0 to 100. Default: 0.

    =CR_RISKY_BOND(5,0.02,0.4,0.02)
    """

@overload
def CR_RISKY_BOND(
    t: _Values,
    rate: _Values,
    recovery: _Values,
    lambda0: _Values,
    kappa: _Values | None = 0.0,
    theta: _Values | None = None,
    sigma: _Values | None = 0.0,
) -> Any:
    """
    Price of a zero-coupon bond of face value 1 under recovery of market value.

    t: Time in years. Allowed: 0 to 1,000.
    rate: Risk-free rate a year, compounded continuously. Allowed: -1 to 1.
    recovery: Share of market value kept at default. Allowed: 0 to 1.
    lambda0: The default intensity today, a year. Allowed: 0 to 1,000.
    kappa: Speed of mean reversion, a year. Allowed: 0 to 1,000,000. Default: 0.
    theta: The level that the intensity reverts to. Allowed: 0 to 1,000. Default: lambda0.
    sigma: Volatility of the intensity, per square root of it. Allowed: 0 to 100. Default: 0.

    =CR_RISKY_BOND(5,0.02,0.4,0.02)
    """

@overload
def CR_CDS_MATURITY(
    trade_date: _Value,
    tenor: _Value,
) -> float:
    """
    The standard maturity date, which rolls on 20 March and 20 September, and before 20 December
        2015 every quarter. Format the cell as a date.

    trade_date: The day of the trade. Allowed: a date from 1950-01-01 to 2199-12-31.
    tenor: Whole quarters: years, or text such as "6M" and "5Y". Allowed: 0 to 100.

    =CR_CDS_MATURITY("2026-11-04","5Y")
    """

@overload
def CR_CDS_MATURITY(
    trade_date: _Values,
    tenor: _Values,
) -> Any:
    """
    The standard maturity date, which rolls on 20 March and 20 September, and before 20 December
        2015 every quarter. Format the cell as a date.

    trade_date: The day of the trade. Allowed: a date from 1950-01-01 to 2199-12-31.
    tenor: Whole quarters: years, or text such as "6M" and "5Y". Allowed: 0 to 100.

    =CR_CDS_MATURITY("2026-11-04","5Y")
    """

@overload
def CR_CDS_UPFRONT(
    trade_date: _Value,
    maturity_date: _Value,
    coupon: _Value,
    spread: _Value,
    recovery: _Value,
    rate: _Value,
    rate_times: _Values | None = None,
) -> float:
    """
    The clean upfront that the protection buyer pays for a quoted spread, per unit of notional.

    trade_date: The day of the trade. Allowed: a date from 1950-01-01 to 2199-12-31.
    maturity_date: The last day of protection, or a standard tenor such as "5Y". Allowed: a date
        from 1950-01-01 to 2199-12-31.
    coupon: Running coupon a year: 0.01, or "100bp". Allowed: 0 to 10.
    spread: The quoted spread: 0.0185, or "185bp". Allowed: 0 to 10.
    recovery: Share recovered at default. Allowed: 0 or more and below 1.
    rate: Risk-free rate a year, compounded continuously. With rate_times, the zero rate at each.
        Allowed: -1 to 1.
    rate_times: The time of each rate, in years or as text such as "6M". Any order. Allowed: 0 to
        1,000. Default: a flat rate.

    =CR_CDS_UPFRONT("2026-11-04","2031-12-20",0.01,0.0185,0.4,0.035)
    """

@overload
def CR_CDS_UPFRONT(
    trade_date: _Values,
    maturity_date: _Values,
    coupon: _Values,
    spread: _Values,
    recovery: _Values,
    rate: _Values,
    rate_times: _Values | None = None,
) -> Any:
    """
    The clean upfront that the protection buyer pays for a quoted spread, per unit of notional.

    trade_date: The day of the trade. Allowed: a date from 1950-01-01 to 2199-12-31.
    maturity_date: The last day of protection, or a standard tenor such as "5Y". Allowed: a date
        from 1950-01-01 to 2199-12-31.
    coupon: Running coupon a year: 0.01, or "100bp". Allowed: 0 to 10.
    spread: The quoted spread: 0.0185, or "185bp". Allowed: 0 to 10.
    recovery: Share recovered at default. Allowed: 0 or more and below 1.
    rate: Risk-free rate a year, compounded continuously. With rate_times, the zero rate at each.
        Allowed: -1 to 1.
    rate_times: The time of each rate, in years or as text such as "6M". Any order. Allowed: 0 to
        1,000. Default: a flat rate.

    =CR_CDS_UPFRONT("2026-11-04","2031-12-20",0.01,0.0185,0.4,0.035)
    """

def CR_CDS_RISK(
    trade_date: _Values,
    maturity_date: _Values,
    coupon: _Values,
    spread: _Values,
    recovery: _Values,
    rate: _Values,
    rate_times: _Values | None = None,
) -> Any:
    """
    The protection buyer's gain per unit of notional, a trade a row: if the spread rises by a basis
        point, if all rates do, if the recovery rises by 0.01, and on default today.

    trade_date: The day of the trade. Allowed: a date from 1950-01-01 to 2199-12-31.
    maturity_date: The last day of protection, or a standard tenor such as "5Y". Allowed: a date
        from 1950-01-01 to 2199-12-31.
    coupon: Running coupon a year: 0.01, or "100bp". Allowed: 0 to 10.
    spread: The quoted spread: 0.0185, or "185bp". Allowed: 0 to 10.
    recovery: Share recovered at default. Allowed: 0 or more and below 1.
    rate: Risk-free rate a year, compounded continuously. With rate_times, the zero rate at each.
        Allowed: -1 to 1.
    rate_times: The time of each rate, in years or as text such as "6M". Any order. Allowed: 0 to
        1,000. Default: a flat rate.

    =CR_CDS_RISK("2026-11-04","2031-12-20",0.01,0.0185,0.4,0.035)
    """

@overload
def CR_CDS_QUOTED_SPREAD(
    trade_date: _Value,
    maturity_date: _Value,
    coupon: _Value,
    upfront: _Value,
    recovery: _Value,
    rate: _Value,
    rate_times: _Values | None = None,
) -> float:
    """
    The quoted spread for a clean upfront: the inverse of CR_CDS_UPFRONT.

    trade_date: The day of the trade. Allowed: a date from 1950-01-01 to 2199-12-31.
    maturity_date: The last day of protection, or a standard tenor such as "5Y". Allowed: a date
        from 1950-01-01 to 2199-12-31.
    coupon: Running coupon a year: 0.01, or "100bp". Allowed: 0 to 10.
    upfront: The clean amount that the buyer pays, per unit of notional. Allowed: -10 to 10.
    recovery: Share recovered at default. Allowed: 0 or more and below 1.
    rate: Risk-free rate a year, compounded continuously. With rate_times, the zero rate at each.
        Allowed: -1 to 1.
    rate_times: The time of each rate, in years or as text such as "6M". Any order. Allowed: 0 to
        1,000. Default: a flat rate.

    =CR_CDS_QUOTED_SPREAD("2026-11-04","2031-12-20",0.05,0.31,0.25,0.035)
    """

@overload
def CR_CDS_QUOTED_SPREAD(
    trade_date: _Values,
    maturity_date: _Values,
    coupon: _Values,
    upfront: _Values,
    recovery: _Values,
    rate: _Values,
    rate_times: _Values | None = None,
) -> Any:
    """
    The quoted spread for a clean upfront: the inverse of CR_CDS_UPFRONT.

    trade_date: The day of the trade. Allowed: a date from 1950-01-01 to 2199-12-31.
    maturity_date: The last day of protection, or a standard tenor such as "5Y". Allowed: a date
        from 1950-01-01 to 2199-12-31.
    coupon: Running coupon a year: 0.01, or "100bp". Allowed: 0 to 10.
    upfront: The clean amount that the buyer pays, per unit of notional. Allowed: -10 to 10.
    recovery: Share recovered at default. Allowed: 0 or more and below 1.
    rate: Risk-free rate a year, compounded continuously. With rate_times, the zero rate at each.
        Allowed: -1 to 1.
    rate_times: The time of each rate, in years or as text such as "6M". Any order. Allowed: 0 to
        1,000. Default: a flat rate.

    =CR_CDS_QUOTED_SPREAD("2026-11-04","2031-12-20",0.05,0.31,0.25,0.035)
    """

@overload
def CR_CDS_ACCRUED(
    trade_date: _Value,
    maturity_date: _Value,
    coupon: _Value,
) -> float:
    """
    The accrued coupon that the protection buyer gets back at settlement, per unit of notional.

    trade_date: The day of the trade. Allowed: a date from 1950-01-01 to 2199-12-31.
    maturity_date: The last day of protection, or a standard tenor such as "5Y". Allowed: a date
        from 1950-01-01 to 2199-12-31.
    coupon: Running coupon a year: 0.01, or "100bp". Allowed: 0 to 10.

    =CR_CDS_ACCRUED("2026-11-04","2031-12-20",0.01)
    """

@overload
def CR_CDS_ACCRUED(
    trade_date: _Values,
    maturity_date: _Values,
    coupon: _Values,
) -> Any:
    """
    The accrued coupon that the protection buyer gets back at settlement, per unit of notional.

    trade_date: The day of the trade. Allowed: a date from 1950-01-01 to 2199-12-31.
    maturity_date: The last day of protection, or a standard tenor such as "5Y". Allowed: a date
        from 1950-01-01 to 2199-12-31.
    coupon: Running coupon a year: 0.01, or "100bp". Allowed: 0 to 10.

    =CR_CDS_ACCRUED("2026-11-04","2031-12-20",0.01)
    """

def CR_CDS_SCHEDULE(
    trade_date: _Values,
    maturity_date: _Values,
    coupon: _Values,
) -> Any:
    """
    Three columns, for each coupon that is paid after protection starts: its date, its days, and its
        amount per unit of notional. Format the first as dates.

    trade_date: The day of the trade. Allowed: a date from 1950-01-01 to 2199-12-31.
    maturity_date: The last day of protection, or a standard tenor such as "5Y". Allowed: a date
        from 1950-01-01 to 2199-12-31.
    coupon: Running coupon a year: 0.01, or "100bp". Allowed: 0 to 10.

    =CR_CDS_SCHEDULE("2026-11-04","1Y",0.01)
    """

def CR_CDS_CURVE(
    trade_date: _Values,
    maturity_dates: _Values,
    coupon: _Values,
    upfronts: _Values,
    recovery: _Values,
    rate: _Values,
    rate_times: _Values | None = None,
) -> Any:
    """
    Two columns for CR_CURVE_SURVIVAL, in the quotes' order: years to each maturity, and the
        stepwise hazard that reprices the upfronts.

    trade_date: The day of the trade. Allowed: a date from 1950-01-01 to 2199-12-31.
    maturity_dates: Each quote's maturity date. Any order. Allowed: a date from 1950-01-01 to
        2199-12-31.
    coupon: Running coupon a year: 0.01, or "100bp". Allowed: 0 to 10.
    upfronts: The clean amount that the buyer pays, per unit of notional. Allowed: -10 to 10.
    recovery: Share recovered at default. Allowed: 0 or more and below 1.
    rate: Risk-free rate a year, compounded continuously. With rate_times, the zero rate at each.
        Allowed: -1 to 1.
    rate_times: The time of each rate, in years or as text such as "6M". Any order. Allowed: 0 to
        1,000. Default: a flat rate.

    =CR_CDS_CURVE("2026-11-04",{"2027-12-20";"2029-12-20";"2031-12-20"},0.01,{-
        0.004;0.002;0.025},0.4,0.035)
    """

@overload
def CR_CDS_VALUE(
    trade_date: _Value,
    maturity_date: _Value,
    coupon: _Value,
    recovery: _Value,
    rate: _Value,
    tenors: _Values,
    hazards: _Values,
    rate_times: _Values | None = None,
) -> float:
    """
    The clean upfront of any trade on a credit curve: its value to the protection buyer, per unit of
        notional.

    trade_date: The day of the trade. Allowed: a date from 1950-01-01 to 2199-12-31.
    maturity_date: The last day of protection, or a standard tenor such as "5Y". Allowed: a date
        from 1950-01-01 to 2199-12-31.
    coupon: Running coupon a year: 0.01, or "100bp". Allowed: 0 to 10.
    recovery: Share recovered at default. Allowed: 0 or more and below 1.
    rate: Risk-free rate a year, compounded continuously. With rate_times, the zero rate at each.
        Allowed: -1 to 1.
    tenors: Years to the end of each hazard: the first column of CR_CDS_CURVE. Allowed: 0.001 to
        100.
    hazards: The hazard up to each tenor: its second column. Allowed: 0 to 1,000.
    rate_times: The time of each rate, in years or as text such as "6M". Any order. Allowed: 0 to
        1,000. Default: a flat rate.

    =CR_CDS_VALUE("2026-11-04","2031-12-20",0.01,0.4,0.035,{1;3;5},{0.008;0.015;0.03})
    """

@overload
def CR_CDS_VALUE(
    trade_date: _Values,
    maturity_date: _Values,
    coupon: _Values,
    recovery: _Values,
    rate: _Values,
    tenors: _Values,
    hazards: _Values,
    rate_times: _Values | None = None,
) -> Any:
    """
    The clean upfront of any trade on a credit curve: its value to the protection buyer, per unit of
        notional.

    trade_date: The day of the trade. Allowed: a date from 1950-01-01 to 2199-12-31.
    maturity_date: The last day of protection, or a standard tenor such as "5Y". Allowed: a date
        from 1950-01-01 to 2199-12-31.
    coupon: Running coupon a year: 0.01, or "100bp". Allowed: 0 to 10.
    recovery: Share recovered at default. Allowed: 0 or more and below 1.
    rate: Risk-free rate a year, compounded continuously. With rate_times, the zero rate at each.
        Allowed: -1 to 1.
    tenors: Years to the end of each hazard: the first column of CR_CDS_CURVE. Allowed: 0.001 to
        100.
    hazards: The hazard up to each tenor: its second column. Allowed: 0 to 1,000.
    rate_times: The time of each rate, in years or as text such as "6M". Any order. Allowed: 0 to
        1,000. Default: a flat rate.

    =CR_CDS_VALUE("2026-11-04","2031-12-20",0.01,0.4,0.035,{1;3;5},{0.008;0.015;0.03})
    """

def CR_CDS_PAR(
    trade_date: _Values,
    maturity_date: _Values,
    recovery: _Values,
    rate: _Values,
    tenors: _Values,
    hazards: _Values,
    rate_times: _Values | None = None,
) -> Any:
    """
    The par spread on a credit curve, and the annuity, a trade a row. CR_CDS_VALUE is the par spread
        less the coupon, times the annuity.

    trade_date: The day of the trade. Allowed: a date from 1950-01-01 to 2199-12-31.
    maturity_date: The last day of protection, or a standard tenor such as "5Y". Allowed: a date
        from 1950-01-01 to 2199-12-31.
    recovery: Share recovered at default. Allowed: 0 or more and below 1.
    rate: Risk-free rate a year, compounded continuously. With rate_times, the zero rate at each.
        Allowed: -1 to 1.
    tenors: Years to the end of each hazard: the first column of CR_CDS_CURVE. Allowed: 0.001 to
        100.
    hazards: The hazard up to each tenor: its second column. Allowed: 0 to 1,000.
    rate_times: The time of each rate, in years or as text such as "6M". Any order. Allowed: 0 to
        1,000. Default: a flat rate.

    =CR_CDS_PAR("2026-11-04","2031-12-20",0.4,0.035,{1;3;5},{0.008;0.015;0.03})
    """

def CR_CDS_CS01(
    trade_date: _Values,
    maturity_date: _Values,
    coupon: _Values,
    quote_dates: _Values,
    spreads: _Values,
    recovery: _Values,
    rate: _Values,
    rate_times: _Values | None = None,
) -> Any:
    """
    For each par spread, in the quotes' order: the change in a trade's upfront when that spread
        alone rises by a basis point. Several trades give a column each.

    trade_date: The day of the trade. Allowed: a date from 1950-01-01 to 2199-12-31.
    maturity_date: The last day of protection, or a standard tenor such as "5Y". Allowed: a date
        from 1950-01-01 to 2199-12-31.
    coupon: Running coupon a year: 0.01, or "100bp". Allowed: 0 to 10.
    quote_dates: Each quote's maturity date. Any order. Allowed: a date from 1950-01-01 to
        2199-12-31.
    spreads: Par spreads: 0.01, or "100bp". Allowed: 0 to 10.
    recovery: Share recovered at default. Allowed: 0 or more and below 1.
    rate: Risk-free rate a year, compounded continuously. With rate_times, the zero rate at each.
        Allowed: -1 to 1.
    rate_times: The time of each rate, in years or as text such as "6M". Any order. Allowed: 0 to
        1,000. Default: a flat rate.

    =CR_CDS_CS01("2026-11-04","2031-12-20",0.01,{"2027-12-20";"2029-12-20";"2033-12-
        20"},{0.005;0.008;0.014},0.4,0.035)
    """

def CR_RATE_CURVE(
    trade_date: _Values,
    tenors: _Values,
    quotes: _Values,
    index: _Values | None = 'SOFR',
) -> Any:
    """
    Two columns for rate_times and rate, in the quotes' order: years to each quote's end, and the
        zero rate.

    trade_date: The day of the trade. Allowed: a date from 1950-01-01 to 2199-12-31.
    tenors: In years, or as text such as "ON", "1W", "18M" and "5Y". Any order. Allowed: 0.001 to
        100.
    quotes: Deposit rates up to a year, and par swap rates beyond. Allowed: -0.1 to 0.3.
    index: Sets the swaps' fixed leg. LIBOR is that of the dollar. Allowed: "SOFR", "ESTR", "SONIA",
        "TONA", "SARON", "EURIBOR", "LIBOR". Default: "SOFR".

    =CR_RATE_CURVE("2026-11-04",{"3M";"1Y";"2Y";"5Y"},{0.0385;0.0362;0.0345;0.0352})
    """

@overload
def CR_BOND_PRICE(
    settlement: _Value,
    maturity_date: _Value,
    coupon: _Value,
    recovery: _Value,
    rate: _Value,
    tenors: _Values,
    hazards: _Values,
    frequency: _Value | None = 2.0,
    day_count: str | None = '30/360',
    rate_times: _Values | None = None,
) -> float:
    """
    The clean price on a credit curve, per 100 of face value, a bond a row.

    settlement: The day on which the bond is paid for. The curves count from it. Allowed: a date
        from 1950-01-01 to 2199-12-31.
    maturity_date: The day of the last payment. Coupon dates run back from it. Allowed: a date from
        1950-01-01 to 2199-12-31.
    coupon: The coupon a year: 4.5% is 0.045. Allowed: 0 or more and below 1.
    recovery: Share of face value that a default pays at once. Allowed: 0 to 1.
    rate: Risk-free rate a year, compounded continuously. With rate_times, the zero rate at each.
        Allowed: -1 to 1.
    tenors: Years to the end of each hazard: the first column of CR_CDS_CURVE. Allowed: 0.001 to
        100.
    hazards: The hazard up to each tenor: its second column. Allowed: 0 to 1,000.
    frequency: Coupons a year: 1, 2, 3, 4, 6 or 12. Allowed: a whole number, 1 to 12. Default: 2.
    day_count: For the accrued interest: the bond basis, or ICMA's. Allowed: "30/360", "act/act".
        Default: "30/360".
    rate_times: The time of each rate, in years or as text such as "6M". Any order. Allowed: 0 to
        1,000. Default: a flat rate.

    =CR_BOND_PRICE("2026-11-04","2031-05-15",0.06,0.4,0.035,{1;3;5},{0.008;0.015;0.03})
    """

@overload
def CR_BOND_PRICE(
    settlement: _Values,
    maturity_date: _Values,
    coupon: _Values,
    recovery: _Values,
    rate: _Values,
    tenors: _Values,
    hazards: _Values,
    frequency: _Values | None = 2.0,
    day_count: _Values | None = '30/360',
    rate_times: _Values | None = None,
) -> Any:
    """
    The clean price on a credit curve, per 100 of face value, a bond a row.

    settlement: The day on which the bond is paid for. The curves count from it. Allowed: a date
        from 1950-01-01 to 2199-12-31.
    maturity_date: The day of the last payment. Coupon dates run back from it. Allowed: a date from
        1950-01-01 to 2199-12-31.
    coupon: The coupon a year: 4.5% is 0.045. Allowed: 0 or more and below 1.
    recovery: Share of face value that a default pays at once. Allowed: 0 to 1.
    rate: Risk-free rate a year, compounded continuously. With rate_times, the zero rate at each.
        Allowed: -1 to 1.
    tenors: Years to the end of each hazard: the first column of CR_CDS_CURVE. Allowed: 0.001 to
        100.
    hazards: The hazard up to each tenor: its second column. Allowed: 0 to 1,000.
    frequency: Coupons a year: 1, 2, 3, 4, 6 or 12. Allowed: a whole number, 1 to 12. Default: 2.
    day_count: For the accrued interest: the bond basis, or ICMA's. Allowed: "30/360", "act/act".
        Default: "30/360".
    rate_times: The time of each rate, in years or as text such as "6M". Any order. Allowed: 0 to
        1,000. Default: a flat rate.

    =CR_BOND_PRICE("2026-11-04","2031-05-15",0.06,0.4,0.035,{1;3;5},{0.008;0.015;0.03})
    """

@overload
def CR_BOND_HAZARD(
    settlement: _Value,
    maturity_date: _Value,
    coupon: _Value,
    price: _Value,
    recovery: _Value,
    rate: _Value,
    frequency: _Value | None = 2.0,
    day_count: str | None = '30/360',
    rate_times: _Values | None = None,
) -> float:
    """
    The lowest flat hazard that gives the price, a bond a row.

    settlement: The day on which the bond is paid for. The curves count from it. Allowed: a date
        from 1950-01-01 to 2199-12-31.
    maturity_date: The day of the last payment. Coupon dates run back from it. Allowed: a date from
        1950-01-01 to 2199-12-31.
    coupon: The coupon a year: 4.5% is 0.045. Allowed: 0 or more and below 1.
    price: The clean price, per 100 of face value. Allowed: above 0 and at most 10,000.
    recovery: Share of face value that a default pays at once. Allowed: 0 to 1.
    rate: Risk-free rate a year, compounded continuously. With rate_times, the zero rate at each.
        Allowed: -1 to 1.
    frequency: Coupons a year: 1, 2, 3, 4, 6 or 12. Allowed: a whole number, 1 to 12. Default: 2.
    day_count: For the accrued interest: the bond basis, or ICMA's. Allowed: "30/360", "act/act".
        Default: "30/360".
    rate_times: The time of each rate, in years or as text such as "6M". Any order. Allowed: 0 to
        1,000. Default: a flat rate.

    =CR_BOND_HAZARD("2026-11-04","2031-05-15",0.06,88.5,0.4,0.035)
    """

@overload
def CR_BOND_HAZARD(
    settlement: _Values,
    maturity_date: _Values,
    coupon: _Values,
    price: _Values,
    recovery: _Values,
    rate: _Values,
    frequency: _Values | None = 2.0,
    day_count: _Values | None = '30/360',
    rate_times: _Values | None = None,
) -> Any:
    """
    The lowest flat hazard that gives the price, a bond a row.

    settlement: The day on which the bond is paid for. The curves count from it. Allowed: a date
        from 1950-01-01 to 2199-12-31.
    maturity_date: The day of the last payment. Coupon dates run back from it. Allowed: a date from
        1950-01-01 to 2199-12-31.
    coupon: The coupon a year: 4.5% is 0.045. Allowed: 0 or more and below 1.
    price: The clean price, per 100 of face value. Allowed: above 0 and at most 10,000.
    recovery: Share of face value that a default pays at once. Allowed: 0 to 1.
    rate: Risk-free rate a year, compounded continuously. With rate_times, the zero rate at each.
        Allowed: -1 to 1.
    frequency: Coupons a year: 1, 2, 3, 4, 6 or 12. Allowed: a whole number, 1 to 12. Default: 2.
    day_count: For the accrued interest: the bond basis, or ICMA's. Allowed: "30/360", "act/act".
        Default: "30/360".
    rate_times: The time of each rate, in years or as text such as "6M". Any order. Allowed: 0 to
        1,000. Default: a flat rate.

    =CR_BOND_HAZARD("2026-11-04","2031-05-15",0.06,88.5,0.4,0.035)
    """

@overload
def CR_BOND_ZSPREAD(
    settlement: _Value,
    maturity_date: _Value,
    coupon: _Value,
    price: _Value,
    rate: _Value,
    frequency: _Value | None = 2.0,
    day_count: str | None = '30/360',
    rate_times: _Values | None = None,
) -> float:
    """
    The amount which, added to every zero rate, gives the price with no default, a bond a row. It
        compounds continuously, as the rates do.

    settlement: The day on which the bond is paid for. The curves count from it. Allowed: a date
        from 1950-01-01 to 2199-12-31.
    maturity_date: The day of the last payment. Coupon dates run back from it. Allowed: a date from
        1950-01-01 to 2199-12-31.
    coupon: The coupon a year: 4.5% is 0.045. Allowed: 0 or more and below 1.
    price: The clean price, per 100 of face value. Allowed: above 0 and at most 10,000.
    rate: Risk-free rate a year, compounded continuously. With rate_times, the zero rate at each.
        Allowed: -1 to 1.
    frequency: Coupons a year: 1, 2, 3, 4, 6 or 12. Allowed: a whole number, 1 to 12. Default: 2.
    day_count: For the accrued interest: the bond basis, or ICMA's. Allowed: "30/360", "act/act".
        Default: "30/360".
    rate_times: The time of each rate, in years or as text such as "6M". Any order. Allowed: 0 to
        1,000. Default: a flat rate.

    =CR_BOND_ZSPREAD("2026-11-04","2031-05-15",0.06,88.5,0.035)
    """

@overload
def CR_BOND_ZSPREAD(
    settlement: _Values,
    maturity_date: _Values,
    coupon: _Values,
    price: _Values,
    rate: _Values,
    frequency: _Values | None = 2.0,
    day_count: _Values | None = '30/360',
    rate_times: _Values | None = None,
) -> Any:
    """
    The amount which, added to every zero rate, gives the price with no default, a bond a row. It
        compounds continuously, as the rates do.

    settlement: The day on which the bond is paid for. The curves count from it. Allowed: a date
        from 1950-01-01 to 2199-12-31.
    maturity_date: The day of the last payment. Coupon dates run back from it. Allowed: a date from
        1950-01-01 to 2199-12-31.
    coupon: The coupon a year: 4.5% is 0.045. Allowed: 0 or more and below 1.
    price: The clean price, per 100 of face value. Allowed: above 0 and at most 10,000.
    rate: Risk-free rate a year, compounded continuously. With rate_times, the zero rate at each.
        Allowed: -1 to 1.
    frequency: Coupons a year: 1, 2, 3, 4, 6 or 12. Allowed: a whole number, 1 to 12. Default: 2.
    day_count: For the accrued interest: the bond basis, or ICMA's. Allowed: "30/360", "act/act".
        Default: "30/360".
    rate_times: The time of each rate, in years or as text such as "6M". Any order. Allowed: 0 to
        1,000. Default: a flat rate.

    =CR_BOND_ZSPREAD("2026-11-04","2031-05-15",0.06,88.5,0.035)
    """

def CR_VASICEK_FIT(
    defaults: _Values,
    borrowers: _Values | None = None,
) -> Any:
    """
    The pd and rho that make a history of defaults most likely, in a row.

    defaults: One figure a year: the default rate or, with borrowers, the number of defaults.
        Allowed: 0 or more.
    borrowers: How many borrowers each year began with. Allowed: a whole number, 1 to 100,000,000.
        Default: infinitely many.

    =CR_VASICEK_FIT({3;0;12;5;1;22;9;2;0;4},800)
    """

def CR_MERTON_ASSETS(
    equity: _Values,
    equity_vol: _Values,
    debt: _Values,
    maturity: _Values,
    rate: _Values,
) -> Any:
    """
    From equity as a call on the firm's assets, in a row: asset value, asset volatility, distance to
        default, and the risk-neutral PD up to maturity.

    equity: Market value of the firm's equity. Allowed: above 0.
    equity_vol: Volatility of the equity, a year. Allowed: above 0 and at most 5.
    debt: Face value of the debt, in the unit of equity. Allowed: above 0.
    maturity: Years until the debt is due. Allowed: 0.001 to 100.
    rate: Risk-free rate a year, compounded continuously. Allowed: -1 to 1.

    =CR_MERTON_ASSETS(3,0.8,10,1,0.05)
    """

@overload
def CR_PD_TEST(
    defaults: _Value,
    borrowers: _Value,
    pd: _Value,
    rho: _Value | None = 0.0,
    method: str | None = 'binomial',
) -> float:
    """
    The chance of this many defaults or more if pd is right. A small one says that pd is too low.

    defaults: How many borrowers defaulted. Allowed: a whole number, 0 to 1,000,000,000.
    borrowers: How many there were at the start. Allowed: a whole number, 0 to 1,000,000,000.
    pd: The PD that was stated, for the same time. Allowed: 0 to 1.
    rho: Asset correlation. Allowed: 0 or more and below 1. Default: 0.
    method: Jeffreys' test takes no rho. Allowed: "binomial", "jeffreys". Default: "binomial".

    =CR_PD_TEST(12,400,0.015,0.12)
    """

@overload
def CR_PD_TEST(
    defaults: _Values,
    borrowers: _Values,
    pd: _Values,
    rho: _Values | None = 0.0,
    method: _Values | None = 'binomial',
) -> Any:
    """
    The chance of this many defaults or more if pd is right. A small one says that pd is too low.

    defaults: How many borrowers defaulted. Allowed: a whole number, 0 to 1,000,000,000.
    borrowers: How many there were at the start. Allowed: a whole number, 0 to 1,000,000,000.
    pd: The PD that was stated, for the same time. Allowed: 0 to 1.
    rho: Asset correlation. Allowed: 0 or more and below 1. Default: 0.
    method: Jeffreys' test takes no rho. Allowed: "binomial", "jeffreys". Default: "binomial".

    =CR_PD_TEST(12,400,0.015,0.12)
    """

def CR_PRUDENT_PD(
    defaults: _Values,
    borrowers: _Values,
    confidence: _Values | None = 0.9,
    rho: _Values | None = 0.0,
) -> Any:
    """
    For each grade, best first: the highest PD that so few defaults, in it and in all worse grades
        together, leave open.

    defaults: The defaults in each grade, best first. Allowed: a whole number, 0 to 1,000,000,000.
    borrowers: How many there were at the start. Allowed: a whole number, 0 to 1,000,000,000.
    confidence: Confidence level. Allowed: above 0 and below 1. Default: 0.9.
    rho: Asset correlation. Allowed: 0 or more and below 1. Default: 0.

    =CR_PRUDENT_PD({0;2;1},{100;400;300})
    """

def CR_AUC(
    risk: _Values,
    defaults: _Values,
    borrowers: _Values | None = 1.0,
) -> Any:
    """
    How well risk ranks, in a row: the area under the ROC curve, the accuracy ratio, and the area's
        standard error.

    risk: A PD, a score or the number of a grade. Higher is worse. Allowed: any number.
    defaults: 1 or 0 for one borrower, or how many of the row's borrowers defaulted. Allowed: a
        whole number, 0 to 1,000,000,000.
    borrowers: How many there were at the start. Allowed: a whole number, 0 to 1,000,000,000.
        Default: 1.

    =CR_AUC({1;2;3},{1;4;9},{200;150;50})
    """

def CR_MIGRATION_VAR(
    values: _Values,
    rating: _Values,
    migration: _Block,
    rho: _Values | None = None,
    confidence: _Values | None = 0.999,
    obligor: _Values | None = None,
) -> Any:
    """
    The loss from a year's changes of grade, without simulation: its mean, deviation, VaR and ES.

    values: Worth in a year: a row for each position, and a column for each grade of migration.
        Allowed: -1e+100 to 1e+100.
    rating: Each row's rating today. Baa2 finds BBB.
    migration: A one-year matrix with its grades, best first, on the top row and in the left column.
        The last is default. Decimals or percentages. A column NR or WR is dropped.
    rho: Asset correlation. Allowed: 0 or more and below 1. Default: the Basel corporate correlation
        of each grade's PD.
    confidence: Confidence level. Allowed: above 0 and below 1. Default: 0.999.
    obligor: Rows with one label are one issuer: they have one rating, and add up. Default: each row
        is its own borrower.

    =CR_MIGRATION_VAR({104,101,92,45;103,100,95,40},{"A";"B"},{"From","A","B","C","D";"A",90,8,1.9,0
        .1;"B",5,85,8,2;"C",1,14,70,15},0.3,0.99)
    """

def CR_STAGE(
    pd: _Values,
    origination_pd: _Values | None = None,
    days_past_due: _Values | None = None,
    flagged: _Values | None = None,
    obligor: _Values | None = None,
    ratio: _Values | None = 3.0,
    low_risk: _Values | None = 0.003,
) -> Any:
    """
    Two columns beside the rows: each loan's stage under IFRS 9, and the reason in words.

    pd: Each loan's one-year PD today. Allowed: 0 to 1.
    origination_pd: Its one-year PD when it was made. Allowed: 0 to 1. Default: none.
    days_past_due: Days past due. Allowed: 0 or more. Default: none.
    flagged: TRUE, yes or 1 where the loan is forborne or on a watch list. Default: none.
    obligor: Rows with one label are one borrower: if one is in stage 3, all are. Default: each row
        is its own borrower.
    ratio: A pd this many times origination_pd is stage 2. Allowed: 1 or more. Default: 3.
    low_risk: A pd up to this is never stage 2 by its rise. Allowed: 0 to 1. Default: 0.003.

    =CR_STAGE({0.01;0.04;0.02},{0.01;0.01;0.02},{0;0;120})
    """

@overload
def CR_JOINT_SURVIVAL(
    t: _Value,
    pool: _Block,
) -> float:
    """
    Probability that no name of the pool has defaulted by t.

    t: Time in years. Allowed: 0 to 1,000.
    pool: Labels with values to their right. Model copula or clayton: names, hazard, rho; dof makes
        the copula t. Model cir: names, kappa, sigma, common_theta, common_start, own_theta,
        own_start. In any model, recovery by name.

    =CR_JOINT_SURVIVAL(5,{"model","cir";"names",10;"kappa",0.6;"sigma",0.141;"common_theta",0.035;"c
        ommon_start",0.01;"own_theta",0.015;"own_start",0.015})
    """

@overload
def CR_JOINT_SURVIVAL(
    t: _Values,
    pool: _Block,
) -> Any:
    """
    Probability that no name of the pool has defaulted by t.

    t: Time in years. Allowed: 0 to 1,000.
    pool: Labels with values to their right. Model copula or clayton: names, hazard, rho; dof makes
        the copula t. Model cir: names, kappa, sigma, common_theta, common_start, own_theta,
        own_start. In any model, recovery by name.

    =CR_JOINT_SURVIVAL(5,{"model","cir";"names",10;"kappa",0.6;"sigma",0.141;"common_theta",0.035;"c
        ommon_start",0.01;"own_theta",0.015;"own_start",0.015})
    """

def CR_DEFAULT_COUNT(
    t: _Values,
    pool: _Block,
) -> Any:
    """
    A column of the probabilities of 0, 1, 2 and so on up to all names defaulting by t.

    t: Time in years. Allowed: 0 to 1,000.
    pool: Labels with values to their right. Model copula or clayton: names, hazard, rho; dof makes
        the copula t. Model cir: names, kappa, sigma, common_theta, common_start, own_theta,
        own_start. In any model, recovery by name.

    =CR_DEFAULT_COUNT(5,{"model","cir";"names",10;"kappa",0.6;"sigma",0.141;"common_theta",0.035;"co
        mmon_start",0.01;"own_theta",0.015;"own_start",0.015})
    """

@overload
def CR_BASKET_CDS(
    k: _Value,
    maturity: _Value,
    recovery: _Value,
    rate: _Value,
    pool: _Block,
    frequency: _Value | None = 4.0,
    convention: str | None = 'market',
    rate_times: _Values | None = None,
) -> float:
    """
    Par spread of a k-th to default swap, per unit of one name's notional.

    k: Which default triggers the payment: 1 for the first. Allowed: a whole number, 1 to 2,000.
    maturity: Years to maturity. Allowed: 0.001 to 100.
    recovery: Share recovered at default. A list gives one result each. For a recovery by name, add
        a row recovery to pool; this one then serves its empty cells. Allowed: 0 to 1.
    rate: Risk-free rate a year, compounded continuously. With rate_times, the zero rate at each.
        Allowed: -1 to 1.
    pool: Labels with values to their right. Model copula or clayton: names, hazard, rho; dof makes
        the copula t. Model cir: names, kappa, sigma, common_theta, common_start, own_theta,
        own_start. In any model, recovery by name.
    frequency: Payments a year. A broken period comes first. Allowed: above 0 and at most 366.
        Default: 4.
    convention: Market pays protection and accrued premium mid-period. End pays at the period's end,
        with no accrual. Allowed: "market", "end". Default: "market".
    rate_times: The time of each rate, in years or as text such as "6M". Any order. Allowed: 0 to
        1,000. Default: a flat rate.

    =CR_BASKET_CDS({1;2;3},5,0.4,0.01,{"model","cir";"names",10;"kappa",0.6;"sigma",0.141;"common_th
        eta",0.035;"common_start",0.01;"own_theta",0.015;"own_start",0.015})
    """

@overload
def CR_BASKET_CDS(
    k: _Values,
    maturity: _Values,
    recovery: _Values,
    rate: _Values,
    pool: _Block,
    frequency: _Values | None = 4.0,
    convention: _Values | None = 'market',
    rate_times: _Values | None = None,
) -> Any:
    """
    Par spread of a k-th to default swap, per unit of one name's notional.

    k: Which default triggers the payment: 1 for the first. Allowed: a whole number, 1 to 2,000.
    maturity: Years to maturity. Allowed: 0.001 to 100.
    recovery: Share recovered at default. A list gives one result each. For a recovery by name, add
        a row recovery to pool; this one then serves its empty cells. Allowed: 0 to 1.
    rate: Risk-free rate a year, compounded continuously. With rate_times, the zero rate at each.
        Allowed: -1 to 1.
    pool: Labels with values to their right. Model copula or clayton: names, hazard, rho; dof makes
        the copula t. Model cir: names, kappa, sigma, common_theta, common_start, own_theta,
        own_start. In any model, recovery by name.
    frequency: Payments a year. A broken period comes first. Allowed: above 0 and at most 366.
        Default: 4.
    convention: Market pays protection and accrued premium mid-period. End pays at the period's end,
        with no accrual. Allowed: "market", "end". Default: "market".
    rate_times: The time of each rate, in years or as text such as "6M". Any order. Allowed: 0 to
        1,000. Default: a flat rate.

    =CR_BASKET_CDS({1;2;3},5,0.4,0.01,{"model","cir";"names",10;"kappa",0.6;"sigma",0.141;"common_th
        eta",0.035;"common_start",0.01;"own_theta",0.015;"own_start",0.015})
    """

@overload
def CR_CDO_EL(
    attach: _Value,
    detach: _Value,
    t: _Value,
    recovery: _Value,
    pool: _Block,
) -> float:
    """
    Expected loss by t, per unit of tranche.

    attach: Share of the pool that is lost before the tranche loses anything. Allowed: 0 to 1.
    detach: Share of the pool at which the tranche is wiped out. Allowed: 0 to 1.
    t: Time in years. Allowed: 0 to 1,000.
    recovery: Share recovered at default. A list gives one result each. For a recovery by name, add
        a row recovery to pool; this one then serves its empty cells. Allowed: 0 to 1.
    pool: Labels with values to their right. Model copula or clayton: names, hazard, rho; dof makes
        the copula t. Model cir: names, kappa, sigma, common_theta, common_start, own_theta,
        own_start. In any model, recovery by name.

    =CR_CDO_EL({0;0.03;0.07},{0.03;0.07;0.15},5,0.4,{"model","copula";"names",125;"hazard",0.01;"rho
        ",0.3})
    """

@overload
def CR_CDO_EL(
    attach: _Values,
    detach: _Values,
    t: _Values,
    recovery: _Values,
    pool: _Block,
) -> Any:
    """
    Expected loss by t, per unit of tranche.

    attach: Share of the pool that is lost before the tranche loses anything. Allowed: 0 to 1.
    detach: Share of the pool at which the tranche is wiped out. Allowed: 0 to 1.
    t: Time in years. Allowed: 0 to 1,000.
    recovery: Share recovered at default. A list gives one result each. For a recovery by name, add
        a row recovery to pool; this one then serves its empty cells. Allowed: 0 to 1.
    pool: Labels with values to their right. Model copula or clayton: names, hazard, rho; dof makes
        the copula t. Model cir: names, kappa, sigma, common_theta, common_start, own_theta,
        own_start. In any model, recovery by name.

    =CR_CDO_EL({0;0.03;0.07},{0.03;0.07;0.15},5,0.4,{"model","copula";"names",125;"hazard",0.01;"rho
        ",0.3})
    """

@overload
def CR_CDO_PROTECTION(
    attach: _Value,
    detach: _Value,
    maturity: _Value,
    recovery: _Value,
    rate: _Value,
    pool: _Block,
    rate_times: _Values | None = None,
) -> float:
    """
    Present value of the tranche's losses, paid as they occur, per unit of tranche.

    attach: Share of the pool that is lost before the tranche loses anything. Allowed: 0 to 1.
    detach: Share of the pool at which the tranche is wiped out. Allowed: 0 to 1.
    maturity: Years to maturity. Allowed: 0 to 100.
    recovery: Share recovered at default. A list gives one result each. For a recovery by name, add
        a row recovery to pool; this one then serves its empty cells. Allowed: 0 to 1.
    rate: Risk-free rate a year, compounded continuously. With rate_times, the zero rate at each.
        Allowed: -1 to 1.
    pool: Labels with values to their right. Model copula or clayton: names, hazard, rho; dof makes
        the copula t. Model cir: names, kappa, sigma, common_theta, common_start, own_theta,
        own_start. In any model, recovery by name.
    rate_times: The time of each rate, in years or as text such as "6M". Any order. Allowed: 0 to
        1,000. Default: a flat rate.

    =CR_CDO_PROTECTION({0;0.03;0.07},{0.03;0.07;0.15},5,0.4,0.01,{"model","copula";"names",125;"haza
        rd",0.01;"rho",0.3})
    """

@overload
def CR_CDO_PROTECTION(
    attach: _Values,
    detach: _Values,
    maturity: _Values,
    recovery: _Values,
    rate: _Values,
    pool: _Block,
    rate_times: _Values | None = None,
) -> Any:
    """
    Present value of the tranche's losses, paid as they occur, per unit of tranche.

    attach: Share of the pool that is lost before the tranche loses anything. Allowed: 0 to 1.
    detach: Share of the pool at which the tranche is wiped out. Allowed: 0 to 1.
    maturity: Years to maturity. Allowed: 0 to 100.
    recovery: Share recovered at default. A list gives one result each. For a recovery by name, add
        a row recovery to pool; this one then serves its empty cells. Allowed: 0 to 1.
    rate: Risk-free rate a year, compounded continuously. With rate_times, the zero rate at each.
        Allowed: -1 to 1.
    pool: Labels with values to their right. Model copula or clayton: names, hazard, rho; dof makes
        the copula t. Model cir: names, kappa, sigma, common_theta, common_start, own_theta,
        own_start. In any model, recovery by name.
    rate_times: The time of each rate, in years or as text such as "6M". Any order. Allowed: 0 to
        1,000. Default: a flat rate.

    =CR_CDO_PROTECTION({0;0.03;0.07},{0.03;0.07;0.15},5,0.4,0.01,{"model","copula";"names",125;"haza
        rd",0.01;"rho",0.3})
    """

@overload
def CR_CDO_SPREAD(
    attach: _Value,
    detach: _Value,
    maturity: _Value,
    recovery: _Value,
    rate: _Value,
    pool: _Block,
    frequency: _Value | None = 4.0,
    convention: str | None = 'market',
    rate_times: _Values | None = None,
    amortise: bool | None = False,
) -> float:
    """
    Par spread on the outstanding tranche. Losses write it down, and with amortise so do recoveries.

    attach: Share of the pool that is lost before the tranche loses anything. Allowed: 0 to 1.
    detach: Share of the pool at which the tranche is wiped out. Allowed: 0 to 1.
    maturity: Years to maturity. Allowed: 0.001 to 100.
    recovery: Share recovered at default. A list gives one result each. For a recovery by name, add
        a row recovery to pool; this one then serves its empty cells. Allowed: 0 to 1.
    rate: Risk-free rate a year, compounded continuously. With rate_times, the zero rate at each.
        Allowed: -1 to 1.
    pool: Labels with values to their right. Model copula or clayton: names, hazard, rho; dof makes
        the copula t. Model cir: names, kappa, sigma, common_theta, common_start, own_theta,
        own_start. In any model, recovery by name.
    frequency: Payments a year. A broken period comes first. Allowed: above 0 and at most 366.
        Default: 4.
    convention: Market pays protection and accrued premium mid-period. End pays at the period's end,
        with no accrual. Allowed: "market", "end". Default: "market".
    rate_times: The time of each rate, in years or as text such as "6M". Any order. Allowed: 0 to
        1,000. Default: a flat rate.
    amortise: Whether recoveries write the pool down from the top, as index tranches trade. Allowed:
        FALSE, TRUE. Default: FALSE.

    =CR_CDO_SPREAD({0;0.03;0.07},{0.03;0.07;0.15},5,0.4,0.01,{"model","copula";"names",125;"hazard",
        0.01;"rho",0.3})
    """

@overload
def CR_CDO_SPREAD(
    attach: _Values,
    detach: _Values,
    maturity: _Values,
    recovery: _Values,
    rate: _Values,
    pool: _Block,
    frequency: _Values | None = 4.0,
    convention: _Values | None = 'market',
    rate_times: _Values | None = None,
    amortise: _Values | None = False,
) -> Any:
    """
    Par spread on the outstanding tranche. Losses write it down, and with amortise so do recoveries.

    attach: Share of the pool that is lost before the tranche loses anything. Allowed: 0 to 1.
    detach: Share of the pool at which the tranche is wiped out. Allowed: 0 to 1.
    maturity: Years to maturity. Allowed: 0.001 to 100.
    recovery: Share recovered at default. A list gives one result each. For a recovery by name, add
        a row recovery to pool; this one then serves its empty cells. Allowed: 0 to 1.
    rate: Risk-free rate a year, compounded continuously. With rate_times, the zero rate at each.
        Allowed: -1 to 1.
    pool: Labels with values to their right. Model copula or clayton: names, hazard, rho; dof makes
        the copula t. Model cir: names, kappa, sigma, common_theta, common_start, own_theta,
        own_start. In any model, recovery by name.
    frequency: Payments a year. A broken period comes first. Allowed: above 0 and at most 366.
        Default: 4.
    convention: Market pays protection and accrued premium mid-period. End pays at the period's end,
        with no accrual. Allowed: "market", "end". Default: "market".
    rate_times: The time of each rate, in years or as text such as "6M". Any order. Allowed: 0 to
        1,000. Default: a flat rate.
    amortise: Whether recoveries write the pool down from the top, as index tranches trade. Allowed:
        FALSE, TRUE. Default: FALSE.

    =CR_CDO_SPREAD({0;0.03;0.07},{0.03;0.07;0.15},5,0.4,0.01,{"model","copula";"names",125;"hazard",
        0.01;"rho",0.3})
    """

@overload
def CR_CDO_UPFRONT(
    attach: _Value,
    detach: _Value,
    maturity: _Value,
    coupon: _Value,
    recovery: _Value,
    rate: _Value,
    pool: _Block,
    frequency: _Value | None = 4.0,
    convention: str | None = 'market',
    rate_times: _Values | None = None,
    amortise: bool | None = False,
) -> float:
    """
    What the protection buyer pays today beside the running coupon, per unit of tranche.

    attach: Share of the pool that is lost before the tranche loses anything. Allowed: 0 to 1.
    detach: Share of the pool at which the tranche is wiped out. Allowed: 0 to 1.
    maturity: Years to maturity. Allowed: 0.001 to 100.
    coupon: Running coupon a year: 0.01, or "100bp". Allowed: 0 or more and below 1.
    recovery: Share recovered at default. A list gives one result each. For a recovery by name, add
        a row recovery to pool; this one then serves its empty cells. Allowed: 0 to 1.
    rate: Risk-free rate a year, compounded continuously. With rate_times, the zero rate at each.
        Allowed: -1 to 1.
    pool: Labels with values to their right. Model copula or clayton: names, hazard, rho; dof makes
        the copula t. Model cir: names, kappa, sigma, common_theta, common_start, own_theta,
        own_start. In any model, recovery by name.
    frequency: Payments a year. A broken period comes first. Allowed: above 0 and at most 366.
        Default: 4.
    convention: Market pays protection and accrued premium mid-period. End pays at the period's end,
        with no accrual. Allowed: "market", "end". Default: "market".
    rate_times: The time of each rate, in years or as text such as "6M". Any order. Allowed: 0 to
        1,000. Default: a flat rate.
    amortise: Whether recoveries write the pool down from the top, as index tranches trade. Allowed:
        FALSE, TRUE. Default: FALSE.

    =CR_CDO_UPFRONT({0;0.03;0.07},{0.03;0.07;0.15},5,{0.05;0.01;0.01},0.4,0.01,{"model","copula";"na
        mes",125;"hazard",0.01;"rho",0.3})
    """

@overload
def CR_CDO_UPFRONT(
    attach: _Values,
    detach: _Values,
    maturity: _Values,
    coupon: _Values,
    recovery: _Values,
    rate: _Values,
    pool: _Block,
    frequency: _Values | None = 4.0,
    convention: _Values | None = 'market',
    rate_times: _Values | None = None,
    amortise: _Values | None = False,
) -> Any:
    """
    What the protection buyer pays today beside the running coupon, per unit of tranche.

    attach: Share of the pool that is lost before the tranche loses anything. Allowed: 0 to 1.
    detach: Share of the pool at which the tranche is wiped out. Allowed: 0 to 1.
    maturity: Years to maturity. Allowed: 0.001 to 100.
    coupon: Running coupon a year: 0.01, or "100bp". Allowed: 0 or more and below 1.
    recovery: Share recovered at default. A list gives one result each. For a recovery by name, add
        a row recovery to pool; this one then serves its empty cells. Allowed: 0 to 1.
    rate: Risk-free rate a year, compounded continuously. With rate_times, the zero rate at each.
        Allowed: -1 to 1.
    pool: Labels with values to their right. Model copula or clayton: names, hazard, rho; dof makes
        the copula t. Model cir: names, kappa, sigma, common_theta, common_start, own_theta,
        own_start. In any model, recovery by name.
    frequency: Payments a year. A broken period comes first. Allowed: above 0 and at most 366.
        Default: 4.
    convention: Market pays protection and accrued premium mid-period. End pays at the period's end,
        with no accrual. Allowed: "market", "end". Default: "market".
    rate_times: The time of each rate, in years or as text such as "6M". Any order. Allowed: 0 to
        1,000. Default: a flat rate.
    amortise: Whether recoveries write the pool down from the top, as index tranches trade. Allowed:
        FALSE, TRUE. Default: FALSE.

    =CR_CDO_UPFRONT({0;0.03;0.07},{0.03;0.07;0.15},5,{0.05;0.01;0.01},0.4,0.01,{"model","copula";"na
        mes",125;"hazard",0.01;"rho",0.3})
    """

def CR_BASE_CORRELATION(
    detach: _Values,
    upfront: _Values,
    maturity: _Values,
    coupon: _Values,
    recovery: _Values,
    rate: _Values,
    pool: _Block,
    frequency: _Values | None = 4.0,
    convention: _Values | None = 'market',
    rate_times: _Values | None = None,
    amortise: _Values | None = False,
) -> Any:
    """
    For quoted tranches that follow one another from 0: the copula's rho for each tranche from 0 to
        detach.

    detach: Where each quoted tranche ends, rising. The first starts at 0. Allowed: 0 to 1.
    upfront: Each tranche's quoted upfront, per unit of tranche. Allowed: -10 to 10.
    maturity: Years to maturity. Allowed: 0.001 to 100.
    coupon: Running coupon a year: 0.01, or "100bp". Allowed: 0 or more and below 1.
    recovery: Share recovered at default. A list gives one result each. For a recovery by name, add
        a row recovery to pool; this one then serves its empty cells. Allowed: 0 to 1.
    rate: Risk-free rate a year, compounded continuously. With rate_times, the zero rate at each.
        Allowed: -1 to 1.
    pool: Labels with values to their right: model copula, names, hazard. A row rho is ignored.
    frequency: Payments a year. A broken period comes first. Allowed: above 0 and at most 366.
        Default: 4.
    convention: Market pays protection and accrued premium mid-period. End pays at the period's end,
        with no accrual. Allowed: "market", "end". Default: "market".
    rate_times: The time of each rate, in years or as text such as "6M". Any order. Allowed: 0 to
        1,000. Default: a flat rate.
    amortise: Whether recoveries write the pool down from the top, as index tranches trade. Allowed:
        FALSE, TRUE. Default: FALSE.

    =CR_BASE_CORRELATION({0.03;0.07},{0.44;0.075},5,0.01,0.4,0.03,{"model","copula";"names",125;"haz
        ard",0.011})
    """

@overload
def CR_POOL_TAIL_DEPENDENCE(
    u: _Value,
    pool: _Block,
) -> float:
    """
    Probability that the second name is among its earliest u of default times, given that the first
        is.

    u: How far into the tail: a probability of default. Allowed: 1e-05 to 1.
    pool: Labels with values to their right. Model copula or clayton: names, hazard, rho; dof makes
        the copula t. Model cir: names, kappa, sigma, common_theta, common_start, own_theta,
        own_start. In any model, recovery by name.

    =CR_POOL_TAIL_DEPENDENCE(0.05,{"model","cir";"names",10;"kappa",0.6;"sigma",0.141;"common_theta"
        ,0.035;"common_start",0.01;"own_theta",0.015;"own_start",0.015})
    """

@overload
def CR_POOL_TAIL_DEPENDENCE(
    u: _Values,
    pool: _Block,
) -> Any:
    """
    Probability that the second name is among its earliest u of default times, given that the first
        is.

    u: How far into the tail: a probability of default. Allowed: 1e-05 to 1.
    pool: Labels with values to their right. Model copula or clayton: names, hazard, rho; dof makes
        the copula t. Model cir: names, kappa, sigma, common_theta, common_start, own_theta,
        own_start. In any model, recovery by name.

    =CR_POOL_TAIL_DEPENDENCE(0.05,{"model","cir";"names",10;"kappa",0.6;"sigma",0.141;"common_theta"
        ,0.035;"common_start",0.01;"own_theta",0.015;"own_start",0.015})
    """

@overload
def CR_TAIL_DEPENDENCE(
    copula: str,
    rho: _Value,
    u: _Value | None = 0.0,
    dof: _Value | None = None,
) -> float:
    """
    Lower tail dependence of a copula: the probability that one variable is below u, given that the
        other is.

    copula: Clayton's is matched to rho by Kendall's tau. Allowed: "gaussian", "t", "clayton".
    rho: The copula's correlation. Allowed: -1 to 1.
    u: How far into the tail: a probability. Allowed: 0 to 1. Default: the limit as u goes to 0.
    dof: Degrees of freedom of the t copula. Allowed: 0.5 to 1,000,000,000. Default: none; needed
        for "t".

    =CR_TAIL_DEPENDENCE("t",0.15,0.01,3)
    """

@overload
def CR_TAIL_DEPENDENCE(
    copula: _Values,
    rho: _Values,
    u: _Values | None = 0.0,
    dof: _Values | None = None,
) -> Any:
    """
    Lower tail dependence of a copula: the probability that one variable is below u, given that the
        other is.

    copula: Clayton's is matched to rho by Kendall's tau. Allowed: "gaussian", "t", "clayton".
    rho: The copula's correlation. Allowed: -1 to 1.
    u: How far into the tail: a probability. Allowed: 0 to 1. Default: the limit as u goes to 0.
    dof: Degrees of freedom of the t copula. Allowed: 0.5 to 1,000,000,000. Default: none; needed
        for "t".

    =CR_TAIL_DEPENDENCE("t",0.15,0.01,3)
    """

def CR_KIJIMA_SURVIVAL(
    times: _Values,
    start: _Values,
    kappa: _Values,
    theta: _Values,
    sigma: _Values,
    corr: _Block,
) -> float:
    """
    Probability that each name survives to its own time, under correlated Gaussian intensities.

    times: The time in years to which each name must survive. Allowed: 0 to 1,000.
    start: Each intensity today. Allowed: -1 to 100.
    kappa: Speed of mean reversion, a year. Allowed: 0 to 1,000,000.
    theta: The level that each intensity reverts to. Allowed: -1 to 100.
    sigma: Volatility of each intensity. Allowed: 0 to 100.
    corr: Correlation of the intensities: one number, or a matrix.

    =CR_KIJIMA_SURVIVAL({5;3},{0.01;0.02},{0.3;0.5},0.02,0.01,0.4)
    """

@overload
def CR_KIJIMA_BASKET(
    maturity: _Value,
    start: _Values,
    kappa: _Values,
    theta: _Values,
    sigma: _Values,
    corr: _Block,
    loss: _Values,
    bond_recovery: _Values,
    bond_maturity: _Values | None = None,
    frequency: _Value | None = 4.0,
) -> float:
    """
    Kijima's yearly premium for a first-to-default swap on bonds, under correlated Gaussian
        intensities.

    maturity: Years to maturity. Allowed: 0.001 to 100.
    start: The short rate today, then each name's intensity. The other lists follow suit. Allowed:
        -1 to 100.
    kappa: Speed of mean reversion, a year. Allowed: 0 to 1,000,000.
    theta: The level that each intensity reverts to. Allowed: -1 to 100.
    sigma: Volatility of each intensity. Allowed: 0 to 100.
    corr: Correlation of the intensities: one number, or a matrix.
    loss: Share of the defaulted bond's value that is paid. One, or one per name. Allowed: 0 to 1.
    bond_recovery: Share of face value that a defaulted bond pays at its maturity. Allowed: 0 to 1.
    bond_maturity: Years to the maturity of each name's bond. Allowed: 0.001 to 100. Default:
        maturity.
    frequency: Payments a year. A broken period comes first. Allowed: above 0 and at most 366.
        Default: 4.

    =CR_KIJIMA_BASKET(5,{0.02;0.01;0.02},0.3,{0.03;0.02;0.02},0.01,0.4,0.6,0.4)
    """

@overload
def CR_KIJIMA_BASKET(
    maturity: _Values,
    start: _Values,
    kappa: _Values,
    theta: _Values,
    sigma: _Values,
    corr: _Block,
    loss: _Values,
    bond_recovery: _Values,
    bond_maturity: _Values | None = None,
    frequency: _Values | None = 4.0,
) -> Any:
    """
    Kijima's yearly premium for a first-to-default swap on bonds, under correlated Gaussian
        intensities.

    maturity: Years to maturity. Allowed: 0.001 to 100.
    start: The short rate today, then each name's intensity. The other lists follow suit. Allowed:
        -1 to 100.
    kappa: Speed of mean reversion, a year. Allowed: 0 to 1,000,000.
    theta: The level that each intensity reverts to. Allowed: -1 to 100.
    sigma: Volatility of each intensity. Allowed: 0 to 100.
    corr: Correlation of the intensities: one number, or a matrix.
    loss: Share of the defaulted bond's value that is paid. One, or one per name. Allowed: 0 to 1.
    bond_recovery: Share of face value that a defaulted bond pays at its maturity. Allowed: 0 to 1.
    bond_maturity: Years to the maturity of each name's bond. Allowed: 0.001 to 100. Default:
        maturity.
    frequency: Payments a year. A broken period comes first. Allowed: above 0 and at most 366.
        Default: 4.

    =CR_KIJIMA_BASKET(5,{0.02;0.01;0.02},0.3,{0.03;0.02;0.02},0.01,0.4,0.6,0.4)
    """

def CR_BILATERAL_EL(
    positions: _Block,
    mean: _Values,
    sigma: _Values,
    corr: _Block,
    pd: _Values,
    recovery: _Values,
    rate: _Values | None = 0.0,
    horizon: _Values | None = 1.0,
    asset_class: _Values | None = None,
) -> Any:
    """
    Each member's expected loss under bilateral netting.

    positions: What each member (row) holds against each other (column): one matrix for every class,
        or one per class, stacked downward. An empty lower triangle is filled by mirroring.
    mean: Expected value at the horizon of one unit of each class. Allowed: any number.
    sigma: Standard deviation of that value. Allowed: 0 or more.
    corr: Correlation between the classes: one number, or a matrix.
    pd: Probability of default by the horizon: one, or one per member. Allowed: 0 to 1.
    recovery: Share recovered at default. Allowed: 0 to 1.
    rate: Risk-free rate a year, compounded continuously. Allowed: -1 to 1. Default: 0.
    horizon: Length of the period in years. Allowed: 0 to 1,000. Default: 1.
    asset_class: Gives only this class's share. Allowed: a whole number, 1 to 1,000. Default: all
        classes.

    =CR_BILATERAL_EL({0,2,1;-2,0,1;-1,-1,0},{0;0;0},1,0.2,0.05,0.4)
    """

def CR_DEFAULT_FUND(
    positions: _Block,
    mean: _Values,
    sigma: _Values,
    corr: _Block,
    fund_ratio: _Values,
    rate: _Values | None = 0.0,
    horizon: _Values | None = 1.0,
    netted: _Values | None = False,
) -> Any:
    """
    Each member's contribution to the default funds.

    positions: What each member (row) holds against each other (column): one matrix for every class,
        or one per class, stacked downward. An empty lower triangle is filled by mirroring.
    mean: Expected value at the horizon of one unit of each class. Allowed: any number.
    sigma: Standard deviation of that value. Allowed: 0 or more.
    corr: Correlation between the classes: one number, or a matrix.
    fund_ratio: Default fund as a multiple of expected exposure: one, or one per member. Allowed: 0
        or more.
    rate: Risk-free rate a year, compounded continuously. Allowed: -1 to 1. Default: 0.
    horizon: Length of the period in years. Allowed: 0 to 1,000. Default: 1.
    netted: TRUE is one house that nets all classes. FALSE is one house per class. Allowed: FALSE,
        TRUE. Default: FALSE.

    =CR_DEFAULT_FUND({0,2,1;-2,0,1;-1,-1,0},{0;0;0},1,0.2,0.3)
    """

def CR_CCP_EL(
    positions: _Block,
    mean: _Values,
    sigma: _Values,
    corr: _Block,
    pd: _Values,
    fund_ratio: _Values,
    rate: _Values | None = 0.0,
    horizon: _Values | None = 1.0,
    netted: _Values | None = False,
) -> Any:
    """
    Each member's expected loss under central clearing.

    positions: What each member (row) holds against each other (column): one matrix for every class,
        or one per class, stacked downward. An empty lower triangle is filled by mirroring.
    mean: Expected value at the horizon of one unit of each class. Allowed: any number.
    sigma: Standard deviation of that value. Allowed: 0 or more.
    corr: Correlation between the classes: one number, or a matrix.
    pd: Probability of default by the horizon: one, or one per member. Allowed: 0 to 1.
    fund_ratio: Default fund as a multiple of expected exposure: one, or one per member. Allowed: 0
        or more.
    rate: Risk-free rate a year, compounded continuously. Allowed: -1 to 1. Default: 0.
    horizon: Length of the period in years. Allowed: 0 to 1,000. Default: 1.
    netted: TRUE is one house that nets all classes. FALSE is one house per class. Allowed: FALSE,
        TRUE. Default: FALSE.

    =CR_CCP_EL({0,2,1;-2,0,1;-1,-1,0},{0;0;0},1,0.2,0.05,0.3)
    """

@overload
def CR_CCP_COVER_ONE(
    positions: _Block,
    mean: _Values,
    sigma: _Values,
    corr: _Block,
    rate: _Value | None = 0.0,
    horizon: _Value | None = 1.0,
    netted: bool | None = False,
) -> float:
    """
    The smallest fund ratio at which every house withstands the expected loss on any one member.

    positions: What each member (row) holds against each other (column): one matrix for every class,
        or one per class, stacked downward. An empty lower triangle is filled by mirroring.
    mean: Expected value at the horizon of one unit of each class. Allowed: any number.
    sigma: Standard deviation of that value. Allowed: 0 or more.
    corr: Correlation between the classes: one number, or a matrix.
    rate: Risk-free rate a year, compounded continuously. Allowed: -1 to 1. Default: 0.
    horizon: Length of the period in years. Allowed: 0 to 1,000. Default: 1.
    netted: TRUE is one house that nets all classes. FALSE is one house per class. Allowed: FALSE,
        TRUE. Default: FALSE.

    =CR_CCP_COVER_ONE({0,2,1;-2,0,1;-1,-1,0},{0;0;0},1,0.2)
    """

@overload
def CR_CCP_COVER_ONE(
    positions: _Block,
    mean: _Values,
    sigma: _Values,
    corr: _Block,
    rate: _Values | None = 0.0,
    horizon: _Values | None = 1.0,
    netted: _Values | None = False,
) -> Any:
    """
    The smallest fund ratio at which every house withstands the expected loss on any one member.

    positions: What each member (row) holds against each other (column): one matrix for every class,
        or one per class, stacked downward. An empty lower triangle is filled by mirroring.
    mean: Expected value at the horizon of one unit of each class. Allowed: any number.
    sigma: Standard deviation of that value. Allowed: 0 or more.
    corr: Correlation between the classes: one number, or a matrix.
    rate: Risk-free rate a year, compounded continuously. Allowed: -1 to 1. Default: 0.
    horizon: Length of the period in years. Allowed: 0 to 1,000. Default: 1.
    netted: TRUE is one house that nets all classes. FALSE is one house per class. Allowed: FALSE,
        TRUE. Default: FALSE.

    =CR_CCP_COVER_ONE({0,2,1;-2,0,1;-1,-1,0},{0;0;0},1,0.2)
    """

def CR_CCP_BREAK_EVEN(
    positions: _Block,
    mean: _Values,
    sigma: _Values,
    corr: _Block,
    pd: _Values,
    recovery: _Values,
    rate: _Values | None = 0.0,
    horizon: _Values | None = 1.0,
    netted: _Values | None = False,
) -> Any:
    """
    The fund ratios at which clearing costs every member the same as bilateral netting.

    positions: What each member (row) holds against each other (column): one matrix for every class,
        or one per class, stacked downward. An empty lower triangle is filled by mirroring.
    mean: Expected value at the horizon of one unit of each class. Allowed: any number.
    sigma: Standard deviation of that value. Allowed: 0 or more.
    corr: Correlation between the classes: one number, or a matrix.
    pd: Probability of default by the horizon: one, or one per member. Allowed: 0 to 1.
    recovery: Share recovered at default. Allowed: 0 to 1.
    rate: Risk-free rate a year, compounded continuously. Allowed: -1 to 1. Default: 0.
    horizon: Length of the period in years. Allowed: 0 to 1,000. Default: 1.
    netted: TRUE is one house that nets all classes. FALSE is one house per class. Allowed: FALSE,
        TRUE. Default: FALSE.

    =CR_CCP_BREAK_EVEN({0,2,1;-2,0,1;-1,-1,0},{0;0;0},1,0.2,0.05,0.6)
    """

def CR_CCP_CHARGE(
    margin: _Values,
    fund: _Values,
    hazard: _Values,
    horizon: _Values,
    rate: _Values,
    breach_prob: _Values,
    tail_index: _Values,
    wrong_way: _Values | None = 1.0,
    multi_default: _Values | None = 0.0,
) -> Any:
    """
    Arnsdorf's cost of membership: each member's expected loss from the others' defaults.

    margin: Each member's initial margin. Allowed: 0 or more.
    fund: Each member's default fund contribution. Allowed: 0 or more.
    hazard: Each member's default intensity, a year. Allowed: 0 to 1,000.
    horizon: Length of the period in years. Allowed: 0 to 1,000.
    rate: Risk-free rate a year, compounded continuously. Allowed: -1 to 1.
    breach_prob: Probability that a defaulter's loss exceeds its margin. Allowed: 0 to 1.
    tail_index: Pareto index of losses beyond the margin. Allowed: above 1.
    wrong_way: Margin and fund under stress, as a multiple of today's. Allowed: 0 or more. Default:
        1.
    multi_default: Correction for several members defaulting together. Allowed: 0 or more. Default:
        0.

    =CR_CCP_CHARGE({100;60;40},{10;6;5},0.02,1,0.02,0.14,3.3)
    """

@overload
def CR_EXPECTED_EXPOSURE(
    mean: _Value,
    sd: _Value,
    threshold: _Value | None = None,
) -> float:
    """
    Expected exposure of a netting set whose value is normal.

    mean: Expected value of the netting set. Allowed: any number.
    sd: Standard deviation of its value. Allowed: 0 or more.
    threshold: Value above which collateral is posted. Allowed: 0 or more. Default: no collateral.

    =CR_EXPECTED_EXPOSURE(1,2,1.5)
    """

@overload
def CR_EXPECTED_EXPOSURE(
    mean: _Values,
    sd: _Values,
    threshold: _Values | None = None,
) -> Any:
    """
    Expected exposure of a netting set whose value is normal.

    mean: Expected value of the netting set. Allowed: any number.
    sd: Standard deviation of its value. Allowed: 0 or more.
    threshold: Value above which collateral is posted. Allowed: 0 or more. Default: no collateral.

    =CR_EXPECTED_EXPOSURE(1,2,1.5)
    """

def CR_EE_CONTRIBUTIONS(
    mean: _Values,
    sd: _Values,
    corr: _Block,
    threshold: _Values | None = None,
) -> Any:
    """
    Each trade's share of the netting set's expected exposure.

    mean: Expected value of each trade. Allowed: any number.
    sd: Standard deviation of each trade's value. Allowed: 0 or more.
    corr: Correlation between the trades: one number, or a matrix.
    threshold: Value above which collateral is posted. Allowed: 0 or more. Default: no collateral.

    =CR_EE_CONTRIBUTIONS({1;-0.5;0.2},{2;1;3},0.3)
    """

@overload
def CR_CVA(
    times: _Values,
    exposure: _Values,
    survival: _Values,
    recovery: _Value,
    rate: _Value | None = 0.0,
    rate_times: _Values | None = None,
) -> float:
    """
    Credit valuation adjustment. Each period takes the exposure and discount factor at its end.

    times: Times in years, rising. Allowed: 0 to 1,000.
    exposure: Expected exposure at each time, or a trade's share of it, which may be negative.
        Allowed: any number.
    survival: Probability of survival to each time. Allowed: 0 to 1.
    recovery: Share recovered at default. A list gives one CVA each. For a recovery per period, give
        0 here and multiply each exposure by 1 less its recovery. Allowed: 0 to 1.
    rate: Risk-free rate a year, compounded continuously. With rate_times, the zero rate at each.
        Allowed: -1 to 1. Default: 0.
    rate_times: The time of each rate, in years or as text such as "6M". Any order. Allowed: 0 to
        1,000. Default: a flat rate.

    =CR_CVA({1;2;3},{10;14;9},{0.98;0.95;0.91},0.4,0.03)
    """

@overload
def CR_CVA(
    times: _Values,
    exposure: _Values,
    survival: _Values,
    recovery: _Values,
    rate: _Values | None = 0.0,
    rate_times: _Values | None = None,
) -> Any:
    """
    Credit valuation adjustment. Each period takes the exposure and discount factor at its end.

    times: Times in years, rising. Allowed: 0 to 1,000.
    exposure: Expected exposure at each time, or a trade's share of it, which may be negative.
        Allowed: any number.
    survival: Probability of survival to each time. Allowed: 0 to 1.
    recovery: Share recovered at default. A list gives one CVA each. For a recovery per period, give
        0 here and multiply each exposure by 1 less its recovery. Allowed: 0 to 1.
    rate: Risk-free rate a year, compounded continuously. With rate_times, the zero rate at each.
        Allowed: -1 to 1. Default: 0.
    rate_times: The time of each rate, in years or as text such as "6M". Any order. Allowed: 0 to
        1,000. Default: a flat rate.

    =CR_CVA({1;2;3},{10;14;9},{0.98;0.95;0.91},0.4,0.03)
    """

@overload
def CR_NETTING_EXPOSURE(
    dealers: _Value,
    classes: _Value,
    sigma: _Value,
    cleared: _Value | None = 0.0,
    corr: _Value | None = 0.0,
) -> float:
    """
    A dealer's expected exposure in Duffie and Zhu's market of equal dealers.

    dealers: Number of dealers. Allowed: a whole number, 2 to 1,000,000,000.
    classes: Number of asset classes. Allowed: a whole number, 1 to 1,000,000,000.
    sigma: Standard deviation of one class between two dealers. Allowed: 0 or more.
    cleared: How many of the classes one house clears. Allowed: a whole number, 0 to 1,000,000,000.
        Default: 0.
    corr: Correlation between classes. Allowed: -1 to 1. Default: 0.

    =CR_NETTING_EXPOSURE(11,5,1,1)
    """

@overload
def CR_NETTING_EXPOSURE(
    dealers: _Values,
    classes: _Values,
    sigma: _Values,
    cleared: _Values | None = 0.0,
    corr: _Values | None = 0.0,
) -> Any:
    """
    A dealer's expected exposure in Duffie and Zhu's market of equal dealers.

    dealers: Number of dealers. Allowed: a whole number, 2 to 1,000,000,000.
    classes: Number of asset classes. Allowed: a whole number, 1 to 1,000,000,000.
    sigma: Standard deviation of one class between two dealers. Allowed: 0 or more.
    cleared: How many of the classes one house clears. Allowed: a whole number, 0 to 1,000,000,000.
        Default: 0.
    corr: Correlation between classes. Allowed: -1 to 1. Default: 0.

    =CR_NETTING_EXPOSURE(11,5,1,1)
    """

@overload
def CR_CCP_MIN_RATIO(
    dealers: _Value,
) -> float:
    """
    How large a cleared class must be, beside all the others netted, for clearing to lower exposure.

    dealers: Number of dealers. Allowed: a whole number, 2 to 1,000,000,000.

    =CR_CCP_MIN_RATIO(11)
    """

@overload
def CR_CCP_MIN_RATIO(
    dealers: _Values,
) -> Any:
    """
    How large a cleared class must be, beside all the others netted, for clearing to lower exposure.

    dealers: Number of dealers. Allowed: a whole number, 2 to 1,000,000,000.

    =CR_CCP_MIN_RATIO(11)
    """

def CR_TWO_CCP_EXPOSURE(
    dealers: _Values,
    classes: _Values,
    sigma: _Values,
    q: _Values,
) -> Any:
    """
    A dealer's expected exposure in a row: with no clearing house, with one, and with one per group.

    dealers: Number of dealers. Allowed: a whole number, 2 to 1,000,000,000.
    classes: Number of asset classes. Allowed: a whole number, 1 to 1,000,000,000.
    sigma: Standard deviation of one class between two dealers. Allowed: 0 or more.
    q: Exposure across the two groups of dealers, as a multiple of that within one. Allowed: 0 or
        more.

    =CR_TWO_CCP_EXPOSURE(20,5,1,0.5)
    """

@overload
def CR_QG_SURVIVAL(
    t: _Value,
    y0: _Value,
    alpha: _Value,
    kappa: _Value,
    sigma_y: _Value,
    beta: _Value | None = 0.0,
) -> float:
    """
    Probability of survival to t when the default intensity is a squared Gaussian.

    t: Time in years. Allowed: 0 to 1,000.
    y0: Today's deviation of the intensity's square root from alpha. Allowed: -100 to 100.
    alpha: The square root of the level that the intensity reverts to. Allowed: -100 to 100.
    kappa: Speed of mean reversion, a year. Allowed: 0 to 10,000.
    sigma_y: Volatility of the intensity's square root. Allowed: 0 to 100.
    beta: Yearly trend of the intensity's square root. Allowed: -100 to 100. Default: 0.

    =CR_QG_SURVIVAL(1,-0.03,0.2,1,0.1)
    """

@overload
def CR_QG_SURVIVAL(
    t: _Values,
    y0: _Values,
    alpha: _Values,
    kappa: _Values,
    sigma_y: _Values,
    beta: _Values | None = 0.0,
) -> Any:
    """
    Probability of survival to t when the default intensity is a squared Gaussian.

    t: Time in years. Allowed: 0 to 1,000.
    y0: Today's deviation of the intensity's square root from alpha. Allowed: -100 to 100.
    alpha: The square root of the level that the intensity reverts to. Allowed: -100 to 100.
    kappa: Speed of mean reversion, a year. Allowed: 0 to 10,000.
    sigma_y: Volatility of the intensity's square root. Allowed: 0 to 100.
    beta: Yearly trend of the intensity's square root. Allowed: -100 to 100. Default: 0.

    =CR_QG_SURVIVAL(1,-0.03,0.2,1,0.1)
    """

@overload
def CR_SECURED_EL(
    loan: _Value,
    collateral: _Value,
    share: _Value,
    maturity: _Value,
    rate: _Value,
    drift: _Value,
    vol: _Value,
    y0: _Value,
    alpha: _Value,
    kappa: _Value,
    sigma_y: _Value,
    rho: _Value,
    beta: _Value | None = 0.0,
    floor: bool | None = False,
) -> float:
    """
    Expected discounted loss on a secured loan. Without floor, a surplus counts as a gain.

    loan: The amount owed. Allowed: 0 or more.
    collateral: The collateral's value today. Allowed: 0 or more.
    share: Share of the collateral's value that a sale recovers. Allowed: 0 to 1.
    maturity: Years to maturity. Allowed: 0 to 1,000.
    rate: Discount rate a year, compounded continuously. Allowed: -1 to 1.
    drift: Expected growth of the collateral, a year. Allowed: -1 to 1.
    vol: Volatility of the collateral. Allowed: 0 to 5.
    y0: Today's deviation of the intensity's square root from alpha. Allowed: -100 to 100.
    alpha: The square root of the level that the intensity reverts to. Allowed: -100 to 100.
    kappa: Speed of mean reversion, a year. Allowed: 0 to 10,000.
    sigma_y: Volatility of the intensity's square root. Allowed: 0 to 100.
    rho: Correlation of the shocks to the intensity's root and to the collateral. Allowed: -1 to 1.
    beta: Yearly trend of the intensity's square root. Allowed: -100 to 100. Default: 0.
    floor: TRUE gives any surplus of the collateral to the borrower, so a loss is never below 0.
        Allowed: FALSE, TRUE. Default: FALSE.

    =CR_SECURED_EL(100,100,0.7,1,0.01,0.01,0.1,-0.03,0.2,1,0.1,-0.5)
    """

@overload
def CR_SECURED_EL(
    loan: _Values,
    collateral: _Values,
    share: _Values,
    maturity: _Values,
    rate: _Values,
    drift: _Values,
    vol: _Values,
    y0: _Values,
    alpha: _Values,
    kappa: _Values,
    sigma_y: _Values,
    rho: _Values,
    beta: _Values | None = 0.0,
    floor: _Values | None = False,
) -> Any:
    """
    Expected discounted loss on a secured loan. Without floor, a surplus counts as a gain.

    loan: The amount owed. Allowed: 0 or more.
    collateral: The collateral's value today. Allowed: 0 or more.
    share: Share of the collateral's value that a sale recovers. Allowed: 0 to 1.
    maturity: Years to maturity. Allowed: 0 to 1,000.
    rate: Discount rate a year, compounded continuously. Allowed: -1 to 1.
    drift: Expected growth of the collateral, a year. Allowed: -1 to 1.
    vol: Volatility of the collateral. Allowed: 0 to 5.
    y0: Today's deviation of the intensity's square root from alpha. Allowed: -100 to 100.
    alpha: The square root of the level that the intensity reverts to. Allowed: -100 to 100.
    kappa: Speed of mean reversion, a year. Allowed: 0 to 10,000.
    sigma_y: Volatility of the intensity's square root. Allowed: 0 to 100.
    rho: Correlation of the shocks to the intensity's root and to the collateral. Allowed: -1 to 1.
    beta: Yearly trend of the intensity's square root. Allowed: -100 to 100. Default: 0.
    floor: TRUE gives any surplus of the collateral to the borrower, so a loss is never below 0.
        Allowed: FALSE, TRUE. Default: FALSE.

    =CR_SECURED_EL(100,100,0.7,1,0.01,0.01,0.1,-0.03,0.2,1,0.1,-0.5)
    """

@overload
def CR_SECURED_SD(
    loan: _Value,
    collateral: _Value,
    share: _Value,
    maturity: _Value,
    rate: _Value,
    drift: _Value,
    vol: _Value,
    y0: _Value,
    alpha: _Value,
    kappa: _Value,
    sigma_y: _Value,
    rho: _Value,
    beta: _Value | None = 0.0,
    floor: bool | None = False,
) -> float:
    """
    Standard deviation of the discounted loss on a secured loan.

    loan: The amount owed. Allowed: 0 or more.
    collateral: The collateral's value today. Allowed: 0 or more.
    share: Share of the collateral's value that a sale recovers. Allowed: 0 to 1.
    maturity: Years to maturity. Allowed: 0 to 1,000.
    rate: Discount rate a year, compounded continuously. Allowed: -1 to 1.
    drift: Expected growth of the collateral, a year. Allowed: -1 to 1.
    vol: Volatility of the collateral. Allowed: 0 to 5.
    y0: Today's deviation of the intensity's square root from alpha. Allowed: -100 to 100.
    alpha: The square root of the level that the intensity reverts to. Allowed: -100 to 100.
    kappa: Speed of mean reversion, a year. Allowed: 0 to 10,000.
    sigma_y: Volatility of the intensity's square root. Allowed: 0 to 100.
    rho: Correlation of the shocks to the intensity's root and to the collateral. Allowed: -1 to 1.
    beta: Yearly trend of the intensity's square root. Allowed: -100 to 100. Default: 0.
    floor: TRUE gives any surplus of the collateral to the borrower, so a loss is never below 0.
        Allowed: FALSE, TRUE. Default: FALSE.

    =CR_SECURED_SD(100,100,0.7,1,0.01,0.01,0.1,-0.03,0.2,1,0.1,-0.5)
    """

@overload
def CR_SECURED_SD(
    loan: _Values,
    collateral: _Values,
    share: _Values,
    maturity: _Values,
    rate: _Values,
    drift: _Values,
    vol: _Values,
    y0: _Values,
    alpha: _Values,
    kappa: _Values,
    sigma_y: _Values,
    rho: _Values,
    beta: _Values | None = 0.0,
    floor: _Values | None = False,
) -> Any:
    """
    Standard deviation of the discounted loss on a secured loan.

    loan: The amount owed. Allowed: 0 or more.
    collateral: The collateral's value today. Allowed: 0 or more.
    share: Share of the collateral's value that a sale recovers. Allowed: 0 to 1.
    maturity: Years to maturity. Allowed: 0 to 1,000.
    rate: Discount rate a year, compounded continuously. Allowed: -1 to 1.
    drift: Expected growth of the collateral, a year. Allowed: -1 to 1.
    vol: Volatility of the collateral. Allowed: 0 to 5.
    y0: Today's deviation of the intensity's square root from alpha. Allowed: -100 to 100.
    alpha: The square root of the level that the intensity reverts to. Allowed: -100 to 100.
    kappa: Speed of mean reversion, a year. Allowed: 0 to 10,000.
    sigma_y: Volatility of the intensity's square root. Allowed: 0 to 100.
    rho: Correlation of the shocks to the intensity's root and to the collateral. Allowed: -1 to 1.
    beta: Yearly trend of the intensity's square root. Allowed: -100 to 100. Default: 0.
    floor: TRUE gives any surplus of the collateral to the borrower, so a loss is never below 0.
        Allowed: FALSE, TRUE. Default: FALSE.

    =CR_SECURED_SD(100,100,0.7,1,0.01,0.01,0.1,-0.03,0.2,1,0.1,-0.5)
    """

@overload
def CR_SECURED_MOMENT(
    order: _Value,
    loan: _Value,
    collateral: _Value,
    share: _Value,
    maturity: _Value,
    rate: _Value,
    drift: _Value,
    vol: _Value,
    y0: _Value,
    alpha: _Value,
    kappa: _Value,
    sigma_y: _Value,
    rho: _Value,
    beta: _Value | None = 0.0,
    floor: bool | None = False,
) -> float:
    """
    A moment about 0 of the discounted loss on a secured loan.

    order: Which moment: 1 is the mean. Allowed: a whole number, 1 to 20.
    loan: The amount owed. Allowed: 0 or more.
    collateral: The collateral's value today. Allowed: 0 or more.
    share: Share of the collateral's value that a sale recovers. Allowed: 0 to 1.
    maturity: Years to maturity. Allowed: 0 to 1,000.
    rate: Discount rate a year, compounded continuously. Allowed: -1 to 1.
    drift: Expected growth of the collateral, a year. Allowed: -1 to 1.
    vol: Volatility of the collateral. Allowed: 0 to 5.
    y0: Today's deviation of the intensity's square root from alpha. Allowed: -100 to 100.
    alpha: The square root of the level that the intensity reverts to. Allowed: -100 to 100.
    kappa: Speed of mean reversion, a year. Allowed: 0 to 10,000.
    sigma_y: Volatility of the intensity's square root. Allowed: 0 to 100.
    rho: Correlation of the shocks to the intensity's root and to the collateral. Allowed: -1 to 1.
    beta: Yearly trend of the intensity's square root. Allowed: -100 to 100. Default: 0.
    floor: TRUE gives any surplus of the collateral to the borrower, so a loss is never below 0.
        Allowed: FALSE, TRUE. Default: FALSE.

    =CR_SECURED_MOMENT(3,100,100,0.7,1,0.01,0.01,0.1,-0.03,0.2,1,0.1,-0.5)
    """

@overload
def CR_SECURED_MOMENT(
    order: _Values,
    loan: _Values,
    collateral: _Values,
    share: _Values,
    maturity: _Values,
    rate: _Values,
    drift: _Values,
    vol: _Values,
    y0: _Values,
    alpha: _Values,
    kappa: _Values,
    sigma_y: _Values,
    rho: _Values,
    beta: _Values | None = 0.0,
    floor: _Values | None = False,
) -> Any:
    """
    A moment about 0 of the discounted loss on a secured loan.

    order: Which moment: 1 is the mean. Allowed: a whole number, 1 to 20.
    loan: The amount owed. Allowed: 0 or more.
    collateral: The collateral's value today. Allowed: 0 or more.
    share: Share of the collateral's value that a sale recovers. Allowed: 0 to 1.
    maturity: Years to maturity. Allowed: 0 to 1,000.
    rate: Discount rate a year, compounded continuously. Allowed: -1 to 1.
    drift: Expected growth of the collateral, a year. Allowed: -1 to 1.
    vol: Volatility of the collateral. Allowed: 0 to 5.
    y0: Today's deviation of the intensity's square root from alpha. Allowed: -100 to 100.
    alpha: The square root of the level that the intensity reverts to. Allowed: -100 to 100.
    kappa: Speed of mean reversion, a year. Allowed: 0 to 10,000.
    sigma_y: Volatility of the intensity's square root. Allowed: 0 to 100.
    rho: Correlation of the shocks to the intensity's root and to the collateral. Allowed: -1 to 1.
    beta: Yearly trend of the intensity's square root. Allowed: -100 to 100. Default: 0.
    floor: TRUE gives any surplus of the collateral to the borrower, so a loss is never below 0.
        Allowed: FALSE, TRUE. Default: FALSE.

    =CR_SECURED_MOMENT(3,100,100,0.7,1,0.01,0.01,0.1,-0.03,0.2,1,0.1,-0.5)
    """

@overload
def CR_SECURED_CORR(
    t: _Value,
    y0: _Value,
    alpha: _Value,
    kappa: _Value,
    sigma_y: _Value,
    rho: _Value,
    beta: _Value | None = 0.0,
) -> float:
    """
    Correlation of the default intensity and the logarithm of the collateral at t.

    t: Time in years. Allowed: 0 to 1,000.
    y0: Today's deviation of the intensity's square root from alpha. Allowed: -100 to 100.
    alpha: The square root of the level that the intensity reverts to. Allowed: -100 to 100.
    kappa: Speed of mean reversion, a year. Allowed: 0 to 10,000.
    sigma_y: Volatility of the intensity's square root. Allowed: 0 to 100.
    rho: Correlation of the shocks to the intensity's root and to the collateral. Allowed: -1 to 1.
    beta: Yearly trend of the intensity's square root. Allowed: -100 to 100. Default: 0.

    =CR_SECURED_CORR(1,-0.03,0.2,1,0.1,-0.5)
    """

@overload
def CR_SECURED_CORR(
    t: _Values,
    y0: _Values,
    alpha: _Values,
    kappa: _Values,
    sigma_y: _Values,
    rho: _Values,
    beta: _Values | None = 0.0,
) -> Any:
    """
    Correlation of the default intensity and the logarithm of the collateral at t.

    t: Time in years. Allowed: 0 to 1,000.
    y0: Today's deviation of the intensity's square root from alpha. Allowed: -100 to 100.
    alpha: The square root of the level that the intensity reverts to. Allowed: -100 to 100.
    kappa: Speed of mean reversion, a year. Allowed: 0 to 10,000.
    sigma_y: Volatility of the intensity's square root. Allowed: 0 to 100.
    rho: Correlation of the shocks to the intensity's root and to the collateral. Allowed: -1 to 1.
    beta: Yearly trend of the intensity's square root. Allowed: -100 to 100. Default: 0.

    =CR_SECURED_CORR(1,-0.03,0.2,1,0.1,-0.5)
    """

@overload
def CR_TOPUP_AMOUNT(
    assets: _Value,
    debt: _Value,
    maturity: _Value,
    review: _Value,
    drift: _Value,
    vol: _Value,
    lend_rate: _Value,
    fund_rate: _Value,
) -> float:
    """
    The extra loan that minimises the bank's expected loss.

    assets: The firm's assets at the review. Allowed: above 0.
    debt: Face value of the first loan. Allowed: above 0.
    maturity: Years until both loans are due. Allowed: above 0 and at most 100.
    review: Years until the bank may lend more. Before maturity. Allowed: 0 to 1,000.
    drift: Expected growth of the firm's assets, a year. Allowed: -1 to 1.
    vol: Volatility of the firm's assets. Allowed: 0 to 5.
    lend_rate: The rate charged on the extra loan. Allowed: -1 to 1.
    fund_rate: The bank's cost of funding the extra loan. Allowed: -1 to 1.

    =CR_TOPUP_AMOUNT(80,100,2,1,0.05,0.1,0.01,0.005)
    """

@overload
def CR_TOPUP_AMOUNT(
    assets: _Values,
    debt: _Values,
    maturity: _Values,
    review: _Values,
    drift: _Values,
    vol: _Values,
    lend_rate: _Values,
    fund_rate: _Values,
) -> Any:
    """
    The extra loan that minimises the bank's expected loss.

    assets: The firm's assets at the review. Allowed: above 0.
    debt: Face value of the first loan. Allowed: above 0.
    maturity: Years until both loans are due. Allowed: above 0 and at most 100.
    review: Years until the bank may lend more. Before maturity. Allowed: 0 to 1,000.
    drift: Expected growth of the firm's assets, a year. Allowed: -1 to 1.
    vol: Volatility of the firm's assets. Allowed: 0 to 5.
    lend_rate: The rate charged on the extra loan. Allowed: -1 to 1.
    fund_rate: The bank's cost of funding the extra loan. Allowed: -1 to 1.

    =CR_TOPUP_AMOUNT(80,100,2,1,0.05,0.1,0.01,0.005)
    """

def CR_TOPUP_REVIEW(
    assets: _Values,
    debt: _Values,
    maturity: _Values,
    review: _Values,
    drift: _Values,
    vol: _Values,
    lend_rate: _Values,
    fund_rate: _Values,
    first_lend_rate: _Values | None = None,
    first_fund_rate: _Values | None = None,
    amount: _Values | None = None,
) -> Any:
    """
    The decision at the review, in a row: the extra loan, EL with it and without, PD with it and
        without.

    assets: The firm's assets at the review. Allowed: above 0.
    debt: Face value of the first loan. Allowed: above 0.
    maturity: Years until both loans are due. Allowed: above 0 and at most 100.
    review: Years until the bank may lend more. Before maturity. Allowed: 0 to 1,000.
    drift: Expected growth of the firm's assets, a year. Allowed: -1 to 1.
    vol: Volatility of the firm's assets. Allowed: 0 to 5.
    lend_rate: The rate charged on the extra loan. Allowed: -1 to 1.
    fund_rate: The bank's cost of funding the extra loan. Allowed: -1 to 1.
    first_lend_rate: The rate charged on the first loan. Allowed: -1 to 1. Default: lend_rate.
    first_fund_rate: The cost of funding the first loan. Allowed: -1 to 1. Default: fund_rate.
    amount: Face value of the extra loan that the borrower asks for. Allowed: 0 or more. Default:
        the amount that minimises expected loss.

    =CR_TOPUP_REVIEW(80,100,2,1,0.05,0.1,0.01,0.005)
    """

def CR_TOPUP_THRESHOLDS(
    debt: _Values,
    maturity: _Values,
    review: _Values,
    drift: _Values,
    vol: _Values,
    lend_rate: _Values,
    fund_rate: _Values,
) -> Any:
    """
    The asset values below and above which the bank lends more, in a row. #N/A for one that does not
        exist.

    debt: Face value of the first loan. Allowed: above 0.
    maturity: Years until both loans are due. Allowed: above 0 and at most 100.
    review: Years until the bank may lend more. Before maturity. Allowed: 0 to 1,000.
    drift: Expected growth of the firm's assets, a year. Allowed: -1 to 1.
    vol: Volatility of the firm's assets. Allowed: 0 to 5.
    lend_rate: The rate charged on the extra loan. Allowed: -1 to 1.
    fund_rate: The bank's cost of funding the extra loan. Allowed: -1 to 1.

    =CR_TOPUP_THRESHOLDS(100,2,1,0.05,0.1,0.01,0.005)
    """

def CR_TOPUP_STATES(
    assets: _Values,
    debt: _Values,
    maturity: _Values,
    review: _Values,
    drift: _Values,
    vol: _Values,
    lend_rate: _Values,
    fund_rate: _Values,
) -> Any:
    """
    Probabilities in a row: more lent to a strong firm (I), nothing more lent (II), a rescue (III).

    assets: The firm's assets today. Allowed: above 0.
    debt: Face value of the first loan. Allowed: above 0.
    maturity: Years until both loans are due. Allowed: above 0 and at most 100.
    review: Years until the bank may lend more. Before maturity. Allowed: 0 to 1,000.
    drift: Expected growth of the firm's assets, a year. Allowed: -1 to 1.
    vol: Volatility of the firm's assets. Allowed: 0 to 5.
    lend_rate: The rate charged on the extra loan. Allowed: -1 to 1.
    fund_rate: The bank's cost of funding the extra loan. Allowed: -1 to 1.

    =CR_TOPUP_STATES(100,100,2,1,0.05,0.1,0.01,0.005)
    """

@overload
def CR_TOPUP_EL(
    assets: _Value,
    debt: _Value,
    maturity: _Value,
    review: _Value,
    drift: _Value,
    vol: _Value,
    lend_rate: _Value,
    fund_rate: _Value,
    top_up: bool | None = True,
    first_lend_rate: _Value | None = None,
    first_fund_rate: _Value | None = None,
) -> float:
    """
    Expected loss today, net of the interest margin, when the bank will lend more if that pays.

    assets: The firm's assets today. Allowed: above 0.
    debt: Face value of the first loan. Allowed: above 0.
    maturity: Years until both loans are due. Allowed: above 0 and at most 100.
    review: Years until the bank may lend more. Before maturity. Allowed: 0 to 1,000.
    drift: Expected growth of the firm's assets, a year. Allowed: -1 to 1.
    vol: Volatility of the firm's assets. Allowed: 0 to 5.
    lend_rate: The rate charged on the extra loan. Allowed: -1 to 1.
    fund_rate: The bank's cost of funding the extra loan. Allowed: -1 to 1.
    top_up: Whether the bank may lend more at the review. Allowed: FALSE, TRUE. Default: TRUE.
    first_lend_rate: The rate charged on the first loan. Allowed: -1 to 1. Default: lend_rate.
    first_fund_rate: The cost of funding the first loan. Allowed: -1 to 1. Default: fund_rate.

    =CR_TOPUP_EL(80,100,2,1,0.05,0.1,0.01,0.005)
    """

@overload
def CR_TOPUP_EL(
    assets: _Values,
    debt: _Values,
    maturity: _Values,
    review: _Values,
    drift: _Values,
    vol: _Values,
    lend_rate: _Values,
    fund_rate: _Values,
    top_up: _Values | None = True,
    first_lend_rate: _Values | None = None,
    first_fund_rate: _Values | None = None,
) -> Any:
    """
    Expected loss today, net of the interest margin, when the bank will lend more if that pays.

    assets: The firm's assets today. Allowed: above 0.
    debt: Face value of the first loan. Allowed: above 0.
    maturity: Years until both loans are due. Allowed: above 0 and at most 100.
    review: Years until the bank may lend more. Before maturity. Allowed: 0 to 1,000.
    drift: Expected growth of the firm's assets, a year. Allowed: -1 to 1.
    vol: Volatility of the firm's assets. Allowed: 0 to 5.
    lend_rate: The rate charged on the extra loan. Allowed: -1 to 1.
    fund_rate: The bank's cost of funding the extra loan. Allowed: -1 to 1.
    top_up: Whether the bank may lend more at the review. Allowed: FALSE, TRUE. Default: TRUE.
    first_lend_rate: The rate charged on the first loan. Allowed: -1 to 1. Default: lend_rate.
    first_fund_rate: The cost of funding the first loan. Allowed: -1 to 1. Default: fund_rate.

    =CR_TOPUP_EL(80,100,2,1,0.05,0.1,0.01,0.005)
    """

@overload
def CR_TOPUP_SEL(
    assets: _Value,
    debt: _Value,
    maturity: _Value,
    review: _Value,
    drift: _Value,
    vol: _Value,
    lend_rate: _Value,
    fund_rate: _Value,
    rho: _Value,
    confidence: _Value | None = 0.999,
    top_up: bool | None = True,
    stress: str | None = 'late',
    first_lend_rate: _Value | None = None,
    first_fund_rate: _Value | None = None,
) -> float:
    """
    Expected loss given that the economy ends in its stress state.

    assets: The firm's assets today. Allowed: above 0.
    debt: Face value of the first loan. Allowed: above 0.
    maturity: Years until both loans are due. Allowed: above 0 and at most 100.
    review: Years until the bank may lend more. Before maturity. Allowed: 0 to 1,000.
    drift: Expected growth of the firm's assets, a year. Allowed: -1 to 1.
    vol: Volatility of the firm's assets. Allowed: 0 to 5.
    lend_rate: The rate charged on the extra loan. Allowed: -1 to 1.
    fund_rate: The bank's cost of funding the extra loan. Allowed: -1 to 1.
    rho: Asset correlation. Allowed: 0 or more and below 1.
    confidence: Confidence level. Allowed: above 0 and below 1. Default: 0.999.
    top_up: Whether the bank may lend more at the review. Allowed: FALSE, TRUE. Default: TRUE.
    stress: Late puts the whole shock after the review, as the paper does. Spread lets it build up
        from today. Allowed: "late", "spread". Default: "late".
    first_lend_rate: The rate charged on the first loan. Allowed: -1 to 1. Default: lend_rate.
    first_fund_rate: The cost of funding the first loan. Allowed: -1 to 1. Default: fund_rate.

    =CR_TOPUP_SEL(80,100,2,1,0.05,0.1,0.01,0.005,0.12)
    """

@overload
def CR_TOPUP_SEL(
    assets: _Values,
    debt: _Values,
    maturity: _Values,
    review: _Values,
    drift: _Values,
    vol: _Values,
    lend_rate: _Values,
    fund_rate: _Values,
    rho: _Values,
    confidence: _Values | None = 0.999,
    top_up: _Values | None = True,
    stress: _Values | None = 'late',
    first_lend_rate: _Values | None = None,
    first_fund_rate: _Values | None = None,
) -> Any:
    """
    Expected loss given that the economy ends in its stress state.

    assets: The firm's assets today. Allowed: above 0.
    debt: Face value of the first loan. Allowed: above 0.
    maturity: Years until both loans are due. Allowed: above 0 and at most 100.
    review: Years until the bank may lend more. Before maturity. Allowed: 0 to 1,000.
    drift: Expected growth of the firm's assets, a year. Allowed: -1 to 1.
    vol: Volatility of the firm's assets. Allowed: 0 to 5.
    lend_rate: The rate charged on the extra loan. Allowed: -1 to 1.
    fund_rate: The bank's cost of funding the extra loan. Allowed: -1 to 1.
    rho: Asset correlation. Allowed: 0 or more and below 1.
    confidence: Confidence level. Allowed: above 0 and below 1. Default: 0.999.
    top_up: Whether the bank may lend more at the review. Allowed: FALSE, TRUE. Default: TRUE.
    stress: Late puts the whole shock after the review, as the paper does. Spread lets it build up
        from today. Allowed: "late", "spread". Default: "late".
    first_lend_rate: The rate charged on the first loan. Allowed: -1 to 1. Default: lend_rate.
    first_fund_rate: The cost of funding the first loan. Allowed: -1 to 1. Default: fund_rate.

    =CR_TOPUP_SEL(80,100,2,1,0.05,0.1,0.01,0.005,0.12)
    """

@overload
def CR_TOPUP_UL(
    assets: _Value,
    debt: _Value,
    maturity: _Value,
    review: _Value,
    drift: _Value,
    vol: _Value,
    lend_rate: _Value,
    fund_rate: _Value,
    rho: _Value,
    confidence: _Value | None = 0.999,
    top_up: bool | None = True,
    stress: str | None = 'late',
    first_lend_rate: _Value | None = None,
    first_fund_rate: _Value | None = None,
) -> float:
    """
    Unexpected loss: stressed less plain expected loss.

    assets: The firm's assets today. Allowed: above 0.
    debt: Face value of the first loan. Allowed: above 0.
    maturity: Years until both loans are due. Allowed: above 0 and at most 100.
    review: Years until the bank may lend more. Before maturity. Allowed: 0 to 1,000.
    drift: Expected growth of the firm's assets, a year. Allowed: -1 to 1.
    vol: Volatility of the firm's assets. Allowed: 0 to 5.
    lend_rate: The rate charged on the extra loan. Allowed: -1 to 1.
    fund_rate: The bank's cost of funding the extra loan. Allowed: -1 to 1.
    rho: Asset correlation. Allowed: 0 or more and below 1.
    confidence: Confidence level. Allowed: above 0 and below 1. Default: 0.999.
    top_up: Whether the bank may lend more at the review. Allowed: FALSE, TRUE. Default: TRUE.
    stress: Late puts the whole shock after the review, as the paper does. Spread lets it build up
        from today. Allowed: "late", "spread". Default: "late".
    first_lend_rate: The rate charged on the first loan. Allowed: -1 to 1. Default: lend_rate.
    first_fund_rate: The cost of funding the first loan. Allowed: -1 to 1. Default: fund_rate.

    =CR_TOPUP_UL(80,100,2,1,0.05,0.1,0.01,0.005,0.12)
    """

@overload
def CR_TOPUP_UL(
    assets: _Values,
    debt: _Values,
    maturity: _Values,
    review: _Values,
    drift: _Values,
    vol: _Values,
    lend_rate: _Values,
    fund_rate: _Values,
    rho: _Values,
    confidence: _Values | None = 0.999,
    top_up: _Values | None = True,
    stress: _Values | None = 'late',
    first_lend_rate: _Values | None = None,
    first_fund_rate: _Values | None = None,
) -> Any:
    """
    Unexpected loss: stressed less plain expected loss.

    assets: The firm's assets today. Allowed: above 0.
    debt: Face value of the first loan. Allowed: above 0.
    maturity: Years until both loans are due. Allowed: above 0 and at most 100.
    review: Years until the bank may lend more. Before maturity. Allowed: 0 to 1,000.
    drift: Expected growth of the firm's assets, a year. Allowed: -1 to 1.
    vol: Volatility of the firm's assets. Allowed: 0 to 5.
    lend_rate: The rate charged on the extra loan. Allowed: -1 to 1.
    fund_rate: The bank's cost of funding the extra loan. Allowed: -1 to 1.
    rho: Asset correlation. Allowed: 0 or more and below 1.
    confidence: Confidence level. Allowed: above 0 and below 1. Default: 0.999.
    top_up: Whether the bank may lend more at the review. Allowed: FALSE, TRUE. Default: TRUE.
    stress: Late puts the whole shock after the review, as the paper does. Spread lets it build up
        from today. Allowed: "late", "spread". Default: "late".
    first_lend_rate: The rate charged on the first loan. Allowed: -1 to 1. Default: lend_rate.
    first_fund_rate: The cost of funding the first loan. Allowed: -1 to 1. Default: fund_rate.

    =CR_TOPUP_UL(80,100,2,1,0.05,0.1,0.01,0.005,0.12)
    """

@overload
def CR_FIRST_PASSAGE_PD(
    t: _Value,
    assets: _Value,
    barrier: _Value,
    drift: _Value,
    vol: _Value,
) -> float:
    """
    Probability that the assets touch the barrier by t, when they are known today.

    t: Time in years. Allowed: 0 to 1,000.
    assets: The firm's assets today. Allowed: above 0.
    barrier: The firm defaults when its assets first touch this. Allowed: 0 or more.
    drift: Expected growth of the firm's assets, a year. Allowed: -1 to 1.
    vol: Volatility of the firm's assets. Allowed: 0 to 5.

    =CR_FIRST_PASSAGE_PD({1;5},86.3,78,0.01125,0.05)
    """

@overload
def CR_FIRST_PASSAGE_PD(
    t: _Values,
    assets: _Values,
    barrier: _Values,
    drift: _Values,
    vol: _Values,
) -> Any:
    """
    Probability that the assets touch the barrier by t, when they are known today.

    t: Time in years. Allowed: 0 to 1,000.
    assets: The firm's assets today. Allowed: above 0.
    barrier: The firm defaults when its assets first touch this. Allowed: 0 or more.
    drift: Expected growth of the firm's assets, a year. Allowed: -1 to 1.
    vol: Volatility of the firm's assets. Allowed: 0 to 5.

    =CR_FIRST_PASSAGE_PD({1;5},86.3,78,0.01125,0.05)
    """

def CR_FILTER_HAZARD(
    times: _Values,
    reports: _Values | None,
    assets: _Values,
    barrier: _Values,
    drift: _Values,
    vol: _Values,
    noise: _Values,
    drift_prob: _Values | None = None,
    switch_rates: _Block | None = None,
    signals: _Block | None = None,
    signal_noise: _Values | None = None,
) -> Any:
    """
    The hazard rate just after each time, given the reports so far and that the firm is alive.

    times: The times in years at which the firm is seen alive, rising. Allowed: 0 to 1,000.
    reports: Reported assets at each time. An empty cell is no report. Allowed: above 0.
    assets: The firm's true assets at time 0. Allowed: above 0.
    barrier: The firm defaults when its assets first touch this. Allowed: above 0.
    drift: Expected growth of the firm's assets, a year. Several values are a hidden choice among
        them. Allowed: -1 to 1.
    vol: Volatility of the firm's assets. Allowed: 0.0001 to 5.
    noise: Standard deviation of the error in the logarithm of a report. Allowed: 0 to 1,000,000.
    drift_prob: Probability of each drift at time 0. Allowed: 0 to 1. Default: equal.
    switch_rates: Yearly rates of moving from each regime (row) to each other (column); the diagonal
        is ignored. For two regimes, the rates 1 to 2 and 2 to 1 are enough. Default: no switching.
    signals: Further readings of the hidden drift, such as return on assets: a row per time and a
        column per source. An empty cell is no reading. Default: none.
    signal_noise: Standard deviation of a signal's error: one, or one per column. Allowed: 0 to
        1,000,000. Default: none; needed with signals.

    =CR_FILTER_HAZARD({1;2;2.5;3},{86.3;84;"";81},86.3,78,0.01125,0.05,0.1)
    """

def CR_FILTER_ASSETS(
    times: _Values,
    reports: _Values | None,
    assets: _Values,
    barrier: _Values,
    drift: _Values,
    vol: _Values,
    noise: _Values,
    drift_prob: _Values | None = None,
    switch_rates: _Block | None = None,
    signals: _Block | None = None,
    signal_noise: _Values | None = None,
) -> Any:
    """
    Expected true assets at each time, given the reports so far and that the firm is alive.

    times: The times in years at which the firm is seen alive, rising. Allowed: 0 to 1,000.
    reports: Reported assets at each time. An empty cell is no report. Allowed: above 0.
    assets: The firm's true assets at time 0. Allowed: above 0.
    barrier: The firm defaults when its assets first touch this. Allowed: above 0.
    drift: Expected growth of the firm's assets, a year. Several values are a hidden choice among
        them. Allowed: -1 to 1.
    vol: Volatility of the firm's assets. Allowed: 0.0001 to 5.
    noise: Standard deviation of the error in the logarithm of a report. Allowed: 0 to 1,000,000.
    drift_prob: Probability of each drift at time 0. Allowed: 0 to 1. Default: equal.
    switch_rates: Yearly rates of moving from each regime (row) to each other (column); the diagonal
        is ignored. For two regimes, the rates 1 to 2 and 2 to 1 are enough. Default: no switching.
    signals: Further readings of the hidden drift, such as return on assets: a row per time and a
        column per source. An empty cell is no reading. Default: none.
    signal_noise: Standard deviation of a signal's error: one, or one per column. Allowed: 0 to
        1,000,000. Default: none; needed with signals.

    =CR_FILTER_ASSETS({1;2;2.5;3},{86.3;84;"";81},86.3,78,0.01125,0.05,0.1)
    """

@overload
def CR_FILTER_PD(
    horizon: _Value,
    times: _Values,
    reports: _Values | None,
    assets: _Value,
    barrier: _Value,
    drift: _Values,
    vol: _Value,
    noise: _Value,
    drift_prob: _Values | None = None,
    switch_rates: _Block | None = None,
    signals: _Block | None = None,
    signal_noise: _Values | None = None,
) -> float:
    """
    Probability of default within horizon of the last time, given all the reports.

    horizon: Years ahead of the last time. Allowed: 0 to 1,000.
    times: The times in years at which the firm is seen alive, rising. Allowed: 0 to 1,000.
    reports: Reported assets at each time. An empty cell is no report. Allowed: above 0.
    assets: The firm's true assets at time 0. Allowed: above 0.
    barrier: The firm defaults when its assets first touch this. Allowed: above 0.
    drift: Expected growth of the firm's assets, a year. Several values are a hidden choice among
        them. Allowed: -1 to 1.
    vol: Volatility of the firm's assets. Allowed: 0.0001 to 5.
    noise: Standard deviation of the error in the logarithm of a report. Allowed: 0 to 1,000,000.
    drift_prob: Probability of each drift at time 0. Allowed: 0 to 1. Default: equal.
    switch_rates: Yearly rates of moving from each regime (row) to each other (column); the diagonal
        is ignored. For two regimes, the rates 1 to 2 and 2 to 1 are enough. Default: no switching.
    signals: Further readings of the hidden drift, such as return on assets: a row per time and a
        column per source. An empty cell is no reading. Default: none.
    signal_noise: Standard deviation of a signal's error: one, or one per column. Allowed: 0 to
        1,000,000. Default: none; needed with signals.

    =CR_FILTER_PD(1,{1;2;2.5;3},{86.3;84;"";81},86.3,78,0.01125,0.05,0.1)
    """

@overload
def CR_FILTER_PD(
    horizon: _Values,
    times: _Values,
    reports: _Values | None,
    assets: _Values,
    barrier: _Values,
    drift: _Values,
    vol: _Values,
    noise: _Values,
    drift_prob: _Values | None = None,
    switch_rates: _Block | None = None,
    signals: _Block | None = None,
    signal_noise: _Values | None = None,
) -> Any:
    """
    Probability of default within horizon of the last time, given all the reports.

    horizon: Years ahead of the last time. Allowed: 0 to 1,000.
    times: The times in years at which the firm is seen alive, rising. Allowed: 0 to 1,000.
    reports: Reported assets at each time. An empty cell is no report. Allowed: above 0.
    assets: The firm's true assets at time 0. Allowed: above 0.
    barrier: The firm defaults when its assets first touch this. Allowed: above 0.
    drift: Expected growth of the firm's assets, a year. Several values are a hidden choice among
        them. Allowed: -1 to 1.
    vol: Volatility of the firm's assets. Allowed: 0.0001 to 5.
    noise: Standard deviation of the error in the logarithm of a report. Allowed: 0 to 1,000,000.
    drift_prob: Probability of each drift at time 0. Allowed: 0 to 1. Default: equal.
    switch_rates: Yearly rates of moving from each regime (row) to each other (column); the diagonal
        is ignored. For two regimes, the rates 1 to 2 and 2 to 1 are enough. Default: no switching.
    signals: Further readings of the hidden drift, such as return on assets: a row per time and a
        column per source. An empty cell is no reading. Default: none.
    signal_noise: Standard deviation of a signal's error: one, or one per column. Allowed: 0 to
        1,000,000. Default: none; needed with signals.

    =CR_FILTER_PD(1,{1;2;2.5;3},{86.3;84;"";81},86.3,78,0.01125,0.05,0.1)
    """

def CR_WHY(
    cell: _Block,
) -> str:
    """
    The reason for a cell's CR_ error, as text. Empty where there is none.

    cell: The cell that shows an error.

    =CR_WHY(CR_CONDITIONAL_PD(1.5,0.2))
    """

def CR_HELP(
    name: _Block | None = None,
) -> Any:
    """
    A table of all functions, or one function's arguments, defaults and example.

    name: A function's name, with or without CR_. Default: all functions.

    =CR_HELP("CR_VASICEK_VAR")
    """

def CR_VERSION(
) -> str:
    """
    The version of xlcredit, as text.


    =CR_VERSION()
    """
