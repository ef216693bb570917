"""Ranges and arguments that several families share."""

import numpy as np

from xlcredit.calls.declaration import Inputs
from xlcredit.cells.arguments import Number, Span
from xlcredit.cells.errors import NUM, InputError, shown
from xlcredit.models.errors import refuse
from xlcredit.models.normal import Array, Real

ANY = Span()
NOT_NEGATIVE = Span(0)
POSITIVE = Span(0, open_low=True)
SHARE = Span(0, 1, share=True)
SHARE_BELOW_ONE = Span(0, 1, open_high=True, share=True)
CORRELATION = Span(-1, 1, share=True)
RATE_SPAN = Span(-1, 1, share=True)
YEARS = Span(0, 1000)

PD = Number("pd", "Probability of default over the horizon.", span=SHARE)
LGD = Number("lgd", "Mean loss given default, as a share of exposure.", span=SHARE)
RHO = Number("rho", "Asset correlation.", span=SHARE_BELOW_ONE)
LGD_SD = Number("lgd_sd", "Standard deviation of LGD, which is normal.", span=SHARE).optional(0.0)
CONFIDENCE = Number(
    "confidence", "Confidence level.", span=Span(0, 1, open_low=True, open_high=True, share=True)
).optional(0.999)
RECOVERY = Number("recovery", "Share recovered at default.", span=SHARE)
RATE = Number("rate", "Risk-free rate a year, compounded continuously.", span=RATE_SPAN)
TIME = Number("t", "Time in years.", span=YEARS)
ATTACH = Number("attach", "Share of the pool that is lost before the tranche loses anything.", span=SHARE)
DETACH = Number("detach", "Share of the pool at which the tranche is wiped out.", span=SHARE)
MATURITY = Number("maturity", "Years to maturity.", span=Span(0.001, 100))
TIMES = Number("times", "Times in years, rising.", span=YEARS).listed()
SURVIVAL = Number("survival", "Probability of survival to each time.", span=SHARE).listed()
DRIFT = Number("drift", "Expected growth of the firm's assets, a year.", span=RATE_SPAN)
VOL = Number("vol", "Volatility of the firm's assets.", span=Span(0, 5, share=True))


def tranche_of(a: Inputs) -> tuple[Real, Real]:
    refuse(
        a.detach < a.attach, "detach: it is below attach. Give the tranche's upper end, not its thickness."
    )
    return a.attach, a.detach


def rising_times(a: Inputs) -> Array:
    times = a.rows.full(a.times)
    for row in np.flatnonzero(np.diff(times) <= 0)[:1] + 1:
        raise InputError(
            f"times, row {a.rows.number(row)}: {shown(times[row])} is not after {shown(times[row - 1])} "
            "in the row before. Put the times in rising order.",
            NUM,
        )
    return times


def survival_curve(a: Inputs) -> tuple[Array, Array]:
    times, alive = rising_times(a), a.rows.full(a.survival)
    for row in np.flatnonzero(np.diff(alive) > 1e-14)[:1] + 1:
        raise InputError(
            f"survival, row {a.rows.number(row)}: {shown(alive[row])} is above {shown(alive[row - 1])} in "
            "the row before. Survival cannot rise.",
            NUM,
        )
    if times[0] == 0 and alive[0] != 1:
        raise InputError(
            f"survival, row {a.rows.number(0)}: at time 0 it must be 1, not {shown(alive[0])}.", NUM
        )
    return times, alive
