"""Default under noisy accounts."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from xlcredit.calls.binding import from_arguments
from xlcredit.calls.declaration import Shape
from xlcredit.cells.arguments import Number, Span
from xlcredit.cells.errors import NUM, InputError, shown
from xlcredit.cells.grid import Cells
from xlcredit.cells.lists import Rows
from xlcredit.functions.catalogue import family_called
from xlcredit.functions.common import DRIFT, NOT_NEGATIVE, POSITIVE, SHARE, TIME, TIMES, VOL, rising_times
from xlcredit.functions.regime_inputs import MOST_REGIMES, SWITCH_RATES, generator_of
from xlcredit.models.errors import refuse
from xlcredit.models.loans import filtering
from xlcredit.models.loans.passage import first_passage_pd
from xlcredit.models.normal import Array

family = family_called("Noisy accounts")
MOST_REPORTS = 20_000
_MOST_CALLS = 200
_EXACT_BELOW = 1e-12  # less noise is lost in the rounding of a logarithm
_TYPED_ROUNDING = 1e-6  # three times 0.3333333 is 1
_AN_INSTANT = 1e-14  # years

ASSETS = Number("assets", "The firm's true assets at time 0.", span=POSITIVE)
BARRIER = Number("barrier", "The firm defaults when its assets first touch this.", span=POSITIVE)
REPORTS = (
    TIMES.called("times", "The times in years at which the firm is seen alive, rising."),
    Number(
        "reports", "Reported assets at each time. An empty cell is no report.", span=POSITIVE, gaps=True
    ).listed(),
    ASSETS,
    BARRIER,
    DRIFT.called("drift", f"{DRIFT.help} Several values are a hidden choice among them.").listed("drifts"),
    VOL.within(Span(1e-4, 5, share=True)),
    Number("noise", "Standard deviation of the error in the logarithm of a report.", span=Span(0, 1e6)),
    Number("drift_prob", "Probability of each drift at time 0.", span=SHARE)
    .optional(when_omitted="equal")
    .listed("drifts"),
    SWITCH_RATES,
)
_EXAMPLE = '{1;2;2.5;3},{86.3;84;"";81},86.3,78,0.01125,0.05,0.1'


@from_arguments
def _accounts(
    times: Array,
    reports: Array,
    assets: float,
    barrier: float,
    drift: Array,
    vol: float,
    noise: float,
    drift_prob: Array,
    switch_rates: Cells | None,
    rows: Rows,
    drifts: Rows,
) -> filtering.Accounts:
    """A time of 0 is left out: the assets are known then."""
    if len(rows) > MOST_REPORTS or len(drifts) > MOST_REGIMES:
        raise InputError(f"The limits are {MOST_REPORTS:,} times and {MOST_REGIMES} drifts.", NUM)
    refuse(assets <= barrier, "assets: they are not above barrier, so the firm has already defaulted.")
    times = rising_times(times, rows)
    reports = rows.full(reports)
    if noise < _EXACT_BELOW:
        noise = 0.0
    for row in np.flatnonzero((reports <= barrier) & (times > 0) & (noise == 0))[:1]:
        raise InputError(
            f"reports, row {rows.number(row)}: {shown(reports[row])} is not above barrier. "
            "With a noise of 0 that means default, but the firm is taken to be alive.",
            NUM,
        )
    count = len(drifts)
    generator = (
        np.zeros((count, count)) if switch_rates is None else generator_of(switch_rates, count, "drift")
    )
    drift = np.broadcast_to(drift, len(generator))
    prior = _prior(np.broadcast_to(drift_prob, len(generator)), drifts)
    later = times > 0
    return filtering.Accounts(
        times[later], reports[later], assets, barrier, drift, vol, noise, prior, generator
    )


def _prior(given: Array, drifts: Rows) -> Array:
    if np.isnan(given).all():
        return np.full(len(given), 1 / len(given))
    if np.isnan(given).any():
        row = drifts.number(np.isnan(given).argmax())
        raise InputError(f"drift_prob, row {row}: the cell is empty. Give all or none.")
    total = given.sum()
    refuse(
        abs(total - 1) > _TYPED_ROUNDING, f"drift_prob: the probabilities add up to {shown(total)}, not 1."
    )
    return given / total


def _at_each_time(
    accounts: filtering.Accounts, rows: Rows, measure: Callable[[filtering.Accounts], Array], at_start: float
) -> Array:
    values = np.full(len(rows), at_start)
    if len(accounts.times):
        values[-len(accounts.times) :] = measure(accounts)
    return rows.line_up(values)


@family(
    TIME,
    ASSETS.called("assets", "The firm's assets today."),
    BARRIER.within(NOT_NEGATIVE),
    DRIFT,
    VOL,
    example="{1;5},86.3,78,0.01125,0.05",
    source="Nakagawa (2002), 2",
    arrays=True,
)
def cr_first_passage_pd(t: Array, assets: Array, barrier: Array, drift: Array, vol: Array) -> Array:
    """Probability that the assets touch the barrier by t, when they are known today."""
    return first_passage_pd(t, assets, barrier, drift, vol)


@family(*REPORTS, example=_EXAMPLE, source="Nakagawa (2002), 6", shape=Shape.COLUMN, most_calls=_MOST_CALLS)
def cr_filter_hazard(accounts: filtering.Accounts, rows: Rows) -> Array:
    """The hazard rate just after each time, given the reports so far and that the firm is alive."""
    return _at_each_time(accounts, rows, filtering.hazards, 0.0)


@family(*REPORTS, example=_EXAMPLE, source="Nakagawa (2002)", shape=Shape.COLUMN, most_calls=_MOST_CALLS)
def cr_filter_assets(accounts: filtering.Accounts, assets: float, rows: Rows) -> Array:
    """Expected true assets at each time, given the reports so far and that the firm is alive."""
    return _at_each_time(accounts, rows, filtering.expected_assets, assets)


@family(
    TIME.called("horizon", "Years ahead of the last time."),
    *REPORTS,
    example=f"1,{_EXAMPLE}",
    source="Nakagawa (2002)",
    most_calls=_MOST_CALLS,
)
def cr_filter_pd(accounts: filtering.Accounts, assets: float, horizon: float) -> float:
    """Probability of default within horizon of the last time, given all the reports."""
    if not len(accounts.times):  # the same as an exact report of the assets, an instant later
        accounts = replace(accounts, times=np.array([_AN_INSTANT]), reports=np.array([assets]), noise=0.0)
    return filtering.default_probability(accounts, horizon)
