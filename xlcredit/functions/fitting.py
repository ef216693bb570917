"""Where inputs come from."""

import numpy as np

from xlcredit.cells.arguments import Number, Span
from xlcredit.cells.errors import NUM, InputError, shown
from xlcredit.cells.lists import Rows
from xlcredit.functions.catalogue import family_called
from xlcredit.functions.common import MATURITY, NOT_NEGATIVE, POSITIVE, RATE
from xlcredit.models.fitting import default_history, merton
from xlcredit.models.normal import Array

family = family_called("Where inputs come from")

_MOST_YEARS = 2_000


@family(
    Number(
        "defaults",
        "One figure a year: the default rate or, with borrowers, the number of defaults.",
        span=NOT_NEGATIVE,
    ).listed(),
    Number("borrowers", "How many borrowers each year began with.", span=Span(1, 1e8, whole=True))
    .optional(when_omitted="infinitely many")
    .listed(),
    example="{3;0;12;5;1;22;9;2;0;4},800",
    source="Gordy and Heitfield (2002)",
    figures=("pd", "rho"),
)
def cr_vasicek_fit(defaults: Array, borrowers: Array, rows: Rows) -> Array:
    """The pd and rho that make a history of defaults most likely, in a row."""
    defaults, borrowers = rows.full(defaults), rows.full(borrowers)
    if not 2 <= len(rows) <= _MOST_YEARS:
        raise InputError(
            f"defaults: a fit takes 2 to {_MOST_YEARS:,} years, and this has {len(rows):,}.", NUM
        )
    if not defaults.any():
        raise InputError("defaults: the history has no default in it, so it says nothing of pd or rho.", NUM)

    def refuse_year(bad: np.ndarray, fault: str) -> None:
        for year in np.flatnonzero(bad)[:1]:
            raise InputError(f"defaults, row {rows.number(year)}: {shown(defaults[year])} {fault}", NUM)

    if np.isnan(borrowers).all():
        refuse_year(defaults >= 1, "is not a rate below 1. For counts of defaults, give borrowers too.")
        refuse_year(defaults == 0, "cannot occur in an infinitely fine book. Give counts, and borrowers too.")
        return default_history.fit_rates(defaults)
    for year in np.flatnonzero(np.isnan(borrowers))[:1]:
        raise InputError(
            f"borrowers, row {rows.number(year)}: the cell is empty. Give a number for every year."
        )
    refuse_year(
        defaults != np.floor(defaults), "is not a whole number. With borrowers, give counts and not rates."
    )
    refuse_year(defaults > borrowers, "is more than that year's borrowers.")
    return default_history.fit_counts(defaults, borrowers)


@family(
    Number("equity", "Market value of the firm's equity.", span=POSITIVE),
    Number("equity_vol", "Volatility of the equity, a year.", span=Span(0, 5, open_low=True, share=True)),
    Number("debt", "Face value of the debt, in the unit of equity.", span=POSITIVE),
    MATURITY.called("maturity", "Years until the debt is due."),
    RATE,
    example="3,0.8,10,1,0.05",
    source="Merton (1974)",
    figures=("assets", "asset volatility", "distance to default", "risk-neutral PD"),
    arrays=True,
)
def cr_merton_assets(equity: Array, equity_vol: Array, debt: Array, maturity: Array, rate: Array) -> Array:
    """From equity as a call on the firm's assets, in a row: asset value, asset volatility,
    distance to default, and the risk-neutral PD up to maturity."""
    return merton.implied_assets(equity, equity_vol, debt, maturity, rate)
