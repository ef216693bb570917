"""Published figures of the ISDA standard model, and of Merton's."""

from itertools import product

from xlcredit.templates.kit.checks import Check
from xlcredit.templates.kit.pages import constant

PAPER = "Markit's upfronts and Hull's example"

# The zero curve of Markit's deposit and swap rates for 21 May 2009: days, and the rate at each.
_ZERO_RATES = {
    35: 0.0031233774, 67: 0.0054512296, 96: 0.0070836608, 188: 0.0123451735, 280: 0.0139617307,
    369: 0.01544605, 734: 0.0118062992, 1100: 0.0169219361, 1467: 0.0212238726, 1831: 0.0245822188,
    2195: 0.0272015731, 2561: 0.0293478817, 2926: 0.0309970076, 3291: 0.0323120267, 3658: 0.03348841,
    4387: 0.0354356638,
}  # fmt: skip
_CURVE = f"{constant(list(_ZERO_RATES.values()))},{constant(list(_ZERO_RATES))}/365"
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
            f'=10000000*CR_CDS_UPFRONT("2009-05-21","{year}-06-20",0.01,{spread / 10_000},{recovery},'
            f"{_CURVE})",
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
