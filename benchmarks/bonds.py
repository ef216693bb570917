"""Z-spreads against QuantLib, and migration VaR against simulation."""

from collections.abc import Iterator

import numpy as np

import xlcredit as xl
from benchmarks.timing import Row, faster, timed
from tests.support import migration, quantlib_bonds, quantlib_cds

TODAY = 46330
CURVE = ([0.04, 0.035, 0.03, 0.033], [1, 2, 5, 10])
RHO, CONFIDENCE, PATHS = 0.2, 0.99, 100_000


def z_spreads(bonds: int, longest: int, frequency: int, case: str, aim: float) -> Row:
    """QuantLib's bonds are built before its clock starts."""
    rng = np.random.default_rng(0)
    maturity = TODAY + rng.integers(365, 365 * longest, bonds)
    coupon, price = rng.uniform(0.01, 0.08, bonds), rng.uniform(80, 105, bonds)
    discount = quantlib_cds.curve(TODAY, *CURVE)
    contracts = [
        quantlib_bonds.bond(TODAY, *own, frequency, "act/act") for own in zip(maturity, coupon, strict=True)
    ]
    ours, peer = timed(
        lambda: xl.CR_BOND_ZSPREAD(TODAY, maturity, coupon, price, CURVE[0], frequency, "act/act", CURVE[1]),
        lambda: [
            quantlib_bonds.z_spread(*own, discount, TODAY) for own in zip(contracts, price, strict=True)
        ],
    )
    gap = np.abs(ours.result - peer.result).max()
    return faster(
        f"CR_BOND_ZSPREAD, {case} (they differ by {gap:.0e})", ours, "QuantLib in a loop", peer, aim
    )


def migration_var(issuers: int, case: str, aim: float) -> Row:
    values, grade = migration.random_book(issuers, 0)
    ratings = [migration.GRADES[place] for place in grade]
    ours, peer = timed(
        lambda: xl.CR_MIGRATION_VAR(values, ratings, migration.MATRIX, RHO, CONFIDENCE),
        lambda: migration.figures_of(*migration.simulated(values, grade, RHO, PATHS), CONFIDENCE),
    )
    gap = abs(peer.result[2] / ours.result[2] - 1)
    case = f"CR_MIGRATION_VAR, {case} (the two VaRs differ by {gap:.1%})"
    return faster(case, ours, f"{PATHS:,} paths in numpy", peer, aim)


def rows() -> Iterator[Row]:
    yield z_spreads(2000, 30, 2, "2,000 bonds of 1 to 30 years", 20)
    yield z_spreads(1, 5, 1, "one short bond, where we are slowest", 1)
    yield migration_var(500, "500 issuers and eight grades", 20)
    yield migration_var(12, "12 issuers, where we are slowest", 1)
