"""A bond in QuantLib, the oracle of the tests and the peer of the benchmarks."""

import numpy as np
import QuantLib as ql


def bond(settlement, maturity, coupon, frequency, day_count):
    """Issued a whole number of years before its maturity, so that no period is broken."""
    end = ql.Date(int(maturity))
    issue = end - ql.Period(int((maturity - settlement) / 365) + 2, ql.Years)
    schedule = ql.Schedule(
        issue, end, ql.Period(12 // int(frequency), ql.Months), ql.NullCalendar(), ql.Unadjusted,
        ql.Unadjusted, ql.DateGeneration.Backward, False,
    )  # fmt: skip
    days = (
        ql.Thirty360(ql.Thirty360.BondBasis)
        if day_count == "30/360"
        else ql.ActualActual(ql.ActualActual.ISMA)
    )
    return ql.FixedRateBond(0, 100, schedule, [coupon], days, ql.Unadjusted)


def z_spread(contract, price, discount, settlement):
    return ql.BondFunctions.zSpread(
        contract, ql.BondPrice(price, ql.BondPrice.Clean), discount.currentLink(), ql.Actual365Fixed(),
        ql.Continuous, ql.Annual, ql.Date(int(settlement)),
    )  # fmt: skip


def awkward_dates(rng, count):
    """Half are the last days of months, with February and leap years often."""
    years, months = rng.integers(2020, 2061, count), rng.choice([*range(1, 13), 2, 2, 2, 8, 8], count)
    ends = [
        ql.Date.endOfMonth(ql.Date(1, int(m), int(y))).serialNumber()
        for y, m in zip(years, months, strict=True)
    ]
    return np.array(ends) - rng.choice([0, 0, 0, 1, 2, -1, 15], count)
