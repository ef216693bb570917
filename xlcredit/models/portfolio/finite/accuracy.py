"""The error budget: every constant that decides how accurate a true figure is.

A figure has two errors: that of the states which stand for the factors, and that of the kernel which
smooths the distribution. Each is estimated as a share of the figure's tolerance. Their sum must be below 1.

A number that is named anywhere else in this package only chooses the faster method, or limits the work.
tests/models/portfolio/test_constants.py halves and doubles each of those, and no figure may move.
"""

import numpy as np
from scipy.special import ndtri, stdtrit

from xlcredit.models.normal import Array

# The promises. With sampled states, VaR and ES may be off four times as far, and shares twice.
VAR_AND_ES = 5e-4
SHARE_OF_ITSELF = 5e-3
SHARE_OF_EXPOSURE = 5e-4
TRANCHE = 1e-4
PROBABILITY = 1e-6 / 2  # of the distribution function: half for the states, and half for the kernel
SAMPLED_TAIL_PROBABILITY = 0.01

# What floating point can tell apart.
ROUNDING = 2e-16
HALF_A_DIGIT = ROUNDING / 2
RAREST = ROUNDING / 20  # a probability that is lost beside 1
SAME_LOSS = 5_000 * ROUNDING  # relative: sums of the same amounts differ by less, whatever their order
SAME_FACTOR = 1 - SAME_LOSS  # a correlation
NO_LOSS = SAME_LOSS  # of the largest exposure. On a beta law that piles up at 0, VaR can be 1e-60 of it.
TIE = 10 * SAME_LOSS  # of the tail's probability: a PD of 0.1% at 99.9% is not an excess
OF_A_FULL_LIST = TIE  # the error in its probabilities, which must not hide a tie
LEAST_NEGLECTED = TIE / 100  # of the tail's probability, in the states at either end
THINNEST_TRANCHE = 0.1 * SAME_LOSS / TRANCHE  # of the pool; the difference of its two ends would be rounding
WHOLE_STEP = 1e-7  # of a step: what Euclid's algorithm leaves of a multiple
PAST_A_STEP = 10 * WHOLE_STEP  # so that a level on it is not just below it
LARGEST_LISTED_GROUP = 1e6  # the binomial coefficients of a larger one lose digits

# How far a normal law reaches, in standard deviations, by the probability that lies beyond.
FAR = round(-ndtri(5 * ROUNDING))
BEYOND_ANY_LOSS = round(-ndtri(RAREST / 100))
CERTAIN_DISTANCE = round(-ndtri(RAREST**2))
WORST_STATE = -FAR
DEEP_STATE = round(-ndtri(1e-5))  # no usual confidence looks further

# In a large book, rows whose distances to default differ by less than this width share their mean.
# That moves the loss given the factor by (width * distance)**2 / 24, under a tenth of the tolerance.
GRADE_WIDTH = round(np.sqrt(24 * VAR_AND_ES / 10) / CERTAIN_DISTANCE, 3)
KEPT_APART = 50  # the largest borrowers keep their own PD, since one of them can decide the quantile

# The states. The trapezoid rule errs by the integrand's spectrum at one cycle per node. That is out of
# sight, but even for a step it is under half of the spectrum at this many cycles.
CHECKED_CYCLES = 0.43
CHECK_TO_ERROR = 0.45
HALF_GRID_TO_ERROR = 0.5  # as for a step; a smooth table does far better
REFINEMENT = 1.7  # not 2, or the finer rule would share the blind spots of the coarser
MAIN_CAUSE = 0.4  # of the whole error. One of two checks always passes 0.7, so something is refined.
_UNCHECKED = VAR_AND_ES / 5_000  # an error that no check sees must be far below the tolerance
RESOLVED_NOISE = round(np.sqrt(-np.log(_UNCHECKED) / 2) / np.pi, 1)  # in steps of the grid
CENTRES_PER_NODE = 5  # so that the smoothing can be interpolated between them to the same error
REPLICATES = 8
STANDARD_ERRORS = round(stdtrit(REPLICATES - 1, 0.995), 1)  # Student's t at 99%
NEGLECTED_AT_A_LEVEL = PROBABILITY / 25
# A correction of the shares is seldom more than a few of their tolerances, so it may be off by a tenth.
NEGLECTED_IN_A_CORRECTION = 1e-3
POINTS_IN_A_CORRECTION = 128

# The transform.
NOISE_OVER_NEGLECTED = 10  # wrapping round and rounding may add this much to what the states neglect
CUT_OFF = 0.01  # the terms that are left out add up to this share of the kernel at the highest frequency
LOG_OF_SERIES_ERROR = np.log(_UNCHECKED)  # a row whose series cannot reach it goes to the plain product
LOG_OF_VANISHED = 1 + round(-np.log(RAREST))
SERIES_ORDER = 8
SMALL_LOAN = 1.5  # |s| * loss at the highest frequency: under half of pi, up to which the series holds
# Between the distances to default from which small borrowers' PDs are interpolated. That errs by at most
# 2e-10 of their exposure, and for the shares by 1e-6, which is 1/500 of their tolerance.
NODE_DISTANCE = 0.1
NODE_DISTANCE_FOR_SHARES = 0.3
# A block of borrowers with several PDs is interpolated from so many frequencies. The second figure bounds its
# loss times the highest frequency, so the error is twice the Bessel function J44(58 / 4): less than rounding.
FREQUENCIES_OF_A_BLOCK, BLOCK_OF_LADDERS = 44, 58.0
POINTS_PER_CYCLE = 4  # which keeps the interpolation's error under 1e-5 where the kernel lets anything pass
CELLS_PER_CYCLE = 3  # of the highest frequency, for a beta law

# The kernel, in bandwidths.
KERNEL_REACH = round(-ndtri(VAR_AND_ES / 16))  # the normal kernel moves only this probability further
LISTED_WITHIN = 2 * KERNEL_REACH  # of the quantile
READ_WITHIN = LISTED_WITHIN + KERNEL_REACH // 2
MARGIN = 4 * KERNEL_REACH  # on either side of the losses in question, within which the curves hold
BANDWIDTHS_PER_STEP = 14  # at half of that even the wide kernel keeps two steps apart
WIDEST_FOR_A_LEVEL = 0.11  # of a level, so that five bandwidths below it are still well above 0
FINEST_STEP_OF_A_LEVEL = 0.4 * VAR_AND_ES  # a staircase with even steps of this size is still read exactly

# A staircase that the kernels cannot see.
STAIRCASE_SEEN = 1.25  # frequency times bandwidth, up to which the two sharp kernels would disagree on it
STAIRCASE_FADED = 6.0  # it is gone at exp(-6), or at a quarter of the way to no default at all
POINTS_PER_STEP = 5
GENTLE_SLOPE = 2.0  # steeper default curves (rho above 80%) make steps of their own
SMEARED = 0.3  # of its loading: the factor moves a tied loss about as a deviation of this size would

# How the tolerance is shared out.
VAR_FOR_STATES = 0.12  # the kernel gets most, as the cost grows with its inverse
SLACK_FOR_STATES, SLACK_FOR_KERNEL = 0.75, 0.15  # of the tolerance in a sampled tail's probability
SHARES_FOR_SAMPLING = 0.75
TAIL_PROBABILITY_OF_SHARES = 2 * SHARE_OF_EXPOSURE  # an error in it that uses up their tolerance, at worst
HARMLESS_STEP_OF_SHARES = 2 * SHARE_OF_EXPOSURE  # of the quantile
NO_ROOM_FOR_SHARES = 0.4  # of all that can be lost; they cannot absorb the error of a larger ES

# From a gap between two kernels to an error. These follow from no theory: benchmarks/campaigns tests them.
SAFETY = 8
GAP_TO_ERROR_OF_SHARES = 2.5
LOPSIDED = 0.5  # how much of a step's outcomes a kernel may put on the wrong side of the quantile
FEW_LOANS = 24  # with so few, single outcomes decide the shares, and they are listed from a deeper state


def tolerance_of_tail(is_sampled: bool) -> float:
    return VAR_AND_ES * (4 if is_sampled else 1)


def tolerance_of_shares(shares: Array, exposure: Array, is_sampled: bool) -> Array:
    allowed = np.maximum(SHARE_OF_ITSELF * np.abs(shares), SHARE_OF_EXPOSURE * exposure)
    return allowed * (2 if is_sampled else 1)


def share_of(error: float, tolerance: float) -> float:
    """A figure of 0 has no tolerance, and is good only if it has no error."""
    return 0.0 if error <= 0 else error / tolerance if tolerance > 0 else np.inf
