"""Published figures of the ISDA standard model, and of Merton's."""

from itertools import product

from xlcredit.pages.checks import Check
from xlcredit.pages.items import constant

PAPER = "Markit's upfronts and Hull's example"

# Markit's deposit and swap rates for 21 May 2009, by months.
_QUOTES = {
    1: 0.003081, 2: 0.005525, 3: 0.007163, 6: 0.012413, 9: 0.014, 12: 0.015488, 24: 0.011907, 36: 0.01699,
    48: 0.021198, 60: 0.02444, 72: 0.026937, 84: 0.028967, 96: 0.030504, 108: 0.031719, 120: 0.03279,
    144: 0.034535,
}  # fmt: skip
_CURVE = (
    f'CR_RATE_CURVE("2009-05-21",{constant(list(_QUOTES))}/12,{constant(list(_QUOTES.values()))},"LIBOR")'
)
# By maturity: spreads of 10 and 1,000 basis points, each with a recovery of 20% and 40%.
_UPFRONTS = {
    2010: "-97798.29 -97776.12 914971.60 894985.63",
    2011: "-186921.36 -186839.81 1646623.67 1579803.63",
    2012: "-274298.92 -274122.47 2279730.93 2147972.53",
    2016: "-592420.23 -591571.23 3993550.21 3545843.42",
    2019: "-797501.14 -795915.98 4702034.69 4042341.00",
}
_ONE_CENT = 0.01
_SOURCE = "Traded 21 May 2009 on 10 million, coupon 100. Markit's figures, as QuantLib's tests list them."
_HULL = "Hull, Options, Futures, and Other Derivatives, example 24.3, as others quote it."
_MERTON = {"asset value": "12.40", "asset volatility": "21.23%", "distance": "1.1408", "PD": "12.7%"}

CHECKS = (
    *(
        Check(
            f"Upfront to June {year}, spread {spread:,}, recovery {recovery:.0%}",
            printed,
            f"=LET(curve,{_CURVE},"
            f'10000000*CR_CDS_UPFRONT("2009-05-21","{year}-06-20",0.01,{spread / 10_000},{recovery},'
            "CHOOSECOLS(curve,2),CHOOSECOLS(curve,1)))",
            _ONE_CENT,
            _SOURCE if printed == "-97798.29" else "",
        )
        for year, row in _UPFRONTS.items()
        for (spread, recovery), printed in zip(product((10, 1000), (0.2, 0.4)), row.split(), strict=True)
    ),
    *(
        Check(
            f"Merton: {name}",
            printed,
            f"=INDEX(CR_MERTON_ASSETS(3,0.8,10,1,0.05),1,{column})",
            remark=_HULL if column == 1 else "",
        )
        for column, (name, printed) in enumerate(_MERTON.items(), 1)
    ),
)
