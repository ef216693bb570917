"""Tranches that recoveries write down from the top."""

import itertools

import numpy as np
import pytest

import xlcredit as xl

POINTS = np.array([0, 0.03, 0.07, 0.15, 0.35, 0.9, 1])
POOL = {"model": "copula", "names": 125, "hazard": 0.06, "rho": 0.3}


@pytest.mark.parametrize("convention", ["market", "end"])
@pytest.mark.parametrize("recovery", [0, 0.4, 1])
def test_the_tranches_add_up_to_the_index(recovery, convention):
    times = np.arange(1, 21) / 4
    index = xl.CR_CDS_SPREAD(times, np.exp(-0.06 * times), recovery, 0.035, convention)
    each = xl.CR_CDO_UPFRONT(
        POINTS[:-1], POINTS[1:], 5, index, recovery, 0.035, POOL, 4, convention, None, True
    )
    assert np.diff(POINTS) @ each == pytest.approx(0, abs=1e-8)


def test_a_tranche_that_no_recovery_reaches_is_as_it_was():
    plain, amortised = (
        xl.CR_CDO_SPREAD([0.15, 0.15], [0.6, 0.61], 5, 0.4, 0.035, POOL | {"rho": 0.9}, amortise=flag)
        for flag in (False, True)
    )
    assert amortised[0] == pytest.approx(plain[0], rel=1e-12) and amortised[1] > plain[1] * (1 + 1e-6)


@pytest.mark.parametrize("attach, detach", [(0, 0.2), (0.3, 0.7), (0.6, 1), (0.75, 0.75)])
def test_three_unlike_names_by_listing_their_defaults(attach, detach):
    """Independent names, and one payment at the end of a year without interest."""
    hazard, recovery = np.array([0.3, 0.5, 0.9]), np.array([0.1, 0.45, 0.8])
    thickness = detach - attach or 1e-9
    lost = paying = 0.0
    for defaults in map(np.array, itertools.product([0, 1], repeat=3)):
        chance = np.prod(np.where(defaults, -np.expm1(-hazard), np.exp(-hazard)))
        bottom, top = defaults @ (1 - recovery) / 3, 1 - defaults @ recovery / 3
        lost += chance * np.clip((bottom - attach) / thickness, 0, 1)
        paying += chance * max(min(top, attach + thickness) - max(bottom, attach), 0) / thickness
    pool = {"model": "copula", "names": 3, "hazard": hazard, "rho": 0, "recovery": recovery}
    ours = xl.CR_CDO_UPFRONT(attach, detach, 1, 0.5, 0.4, 0, pool, 1, "end", amortise=True)
    assert ours == pytest.approx(lost - 0.5 * paying, abs=1e-6)


def test_base_correlations_come_back():
    detach, rhos = np.array([0.15, 0.35, 0.65]), [0.3, 0.5, 0.8]
    base = [
        top * xl.CR_CDO_UPFRONT(0, top, 5, 0.05, 0.5, 0.03, POOL | {"rho": rho}, amortise=True)
        for top, rho in zip(detach, rhos, strict=True)
    ]
    quotes = np.diff(base, prepend=0) / np.diff(detach, prepend=0)
    found = xl.CR_BASE_CORRELATION(detach, quotes, 5, 0.05, 0.5, 0.03, POOL, amortise=True)
    assert found == pytest.approx(rhos, abs=1e-6)
