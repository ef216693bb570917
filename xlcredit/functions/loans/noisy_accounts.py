"""Default under noisy accounts."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from xlcredit.calls.declaration import Family, Inputs, Shape
from xlcredit.cells.arguments import Number, Span
from xlcredit.cells.errors import NUM, InputError, shown
from xlcredit.functions.common import DRIFT, NOT_NEGATIVE, POSITIVE, SHARE, TIME, TIMES, VOL, rising_times
from xlcredit.functions.regime_inputs import MOST_REGIMES, SWITCH_RATES, generator_of
from xlcredit.models.errors import refuse
from xlcredit.models.loans import filtering
from xlcredit.models.loans.passage import first_passage_pd
from xlcredit.models.normal import Array

family = Family("Noisy accounts")
MOST_REPORTS = 20_000
_MOST_CALLS = 200
_EXACT_BELOW = 1e-12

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


def _accounts(a: Inputs) -> filtering.Accounts:
    """A time of 0 is left out: the assets are known then."""
    if len(a.rows) > MOST_REPORTS or len(a.drifts) > MOST_REGIMES:
        raise InputError(f"The limits are {MOST_REPORTS:,} times and {MOST_REGIMES} drifts.", NUM)
    refuse(a.assets <= a.barrier, "assets: they are not above barrier, so the firm has already defaulted.")
    times, reports, noise = rising_times(a), a.rows.full(a.reports), a.noise * (a.noise >= _EXACT_BELOW)
    for row in np.flatnonzero((reports <= a.barrier) & (times > 0) & (noise == 0))[:1]:
        raise InputError(
            f"reports, row {a.rows.number(row)}: {shown(reports[row])} is not above barrier. "
            "With a noise of 0 that means default, but the firm is taken to be alive.",
            NUM,
        )
    count = len(a.drifts)
    generator = (
        np.zeros((count, count)) if a.switch_rates is None else generator_of(a.switch_rates, count, "drift")
    )
    drift, prior = (np.broadcast_to(values, len(generator)) for values in (a.drift, a.drift_prob))
    if np.isnan(prior).all():
        prior = np.full(len(prior), 1 / len(prior))
    if np.isnan(prior).any():
        raise InputError(
            f"drift_prob, row {a.drifts.number(np.isnan(prior).argmax())}: the cell is empty. "
            "Give all or none."
        )
    refuse(
        abs(prior.sum() - 1) > 1e-6, f"drift_prob: the probabilities add up to {shown(prior.sum())}, not 1."
    )
    return filtering.Accounts(
        times[times > 0],
        reports[times > 0],
        a.assets,
        a.barrier,
        drift,
        a.vol,
        noise,
        prior / prior.sum(),
        generator,
    )


def _at_each_time(a: Inputs, measure: Callable[[filtering.Accounts], Array], at_start: float) -> Array:
    accounts, values = _accounts(a), np.full(len(a.rows), at_start)
    if len(accounts.times):
        values[-len(accounts.times) :] = measure(accounts)
    return a.rows.line_up(values)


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
def cr_first_passage_pd(a: Inputs) -> Array:
    """Probability that the assets touch the barrier by t, when they are known today."""
    return first_passage_pd(a.t, a.assets, a.barrier, a.drift, a.vol)


@family(*REPORTS, example=_EXAMPLE, source="Nakagawa (2002), 6", shape=Shape.COLUMN, most_calls=_MOST_CALLS)
def cr_filter_hazard(a: Inputs) -> Array:
    """The hazard rate just after each time, given the reports so far and that the firm is alive."""
    return _at_each_time(a, filtering.hazards, 0.0)


@family(*REPORTS, example=_EXAMPLE, source="Nakagawa (2002)", shape=Shape.COLUMN, most_calls=_MOST_CALLS)
def cr_filter_assets(a: Inputs) -> Array:
    """Expected true assets at each time, given the reports so far and that the firm is alive."""
    return _at_each_time(a, filtering.expected_assets, a.assets)


@family(
    TIME.called("horizon", "Years ahead of the last time."),
    *REPORTS,
    example=f"1,{_EXAMPLE}",
    source="Nakagawa (2002)",
    most_calls=_MOST_CALLS,
)
def cr_filter_pd(a: Inputs) -> float:
    """Probability of default within horizon of the last time, given all the reports."""
    accounts = _accounts(a)
    if not len(accounts.times):  # the same as an exact report of the assets, an instant later
        accounts = replace(accounts, times=np.array([1e-14]), reports=np.array([a.assets]), noise=0.0)
    return filtering.default_probability(accounts, a.horizon)
