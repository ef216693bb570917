"""Excel's functions that spread over an array, but of which formualizer silently takes the first item."""

_EVERY_ARGUMENT = """
    BETA.DIST BETA.INV BINOM.DIST BINOM.INV CHISQ.DIST CHISQ.INV EXPON.DIST GAMMA.DIST GAMMA.INV
    LOGNORM.DIST LOGNORM.INV NORM.DIST NORM.INV NORM.S.DIST NORM.S.INV NORMDIST NORMINV NORMSDIST NORMSINV
    POISSON.DIST T.DIST T.INV FISHER FISHERINV GAMMA GAMMALN GAUSS PHI STANDARDIZE
    CHAR CLEAN CODE CONCATENATE EXACT FIND FIXED LEFT LEN LOWER MID NUMBERVALUE PROPER REPLACE REPT RIGHT
    SEARCH SUBSTITUTE TEXT TRIM UPPER VALUE ISBLANK ISERR ISERROR ISLOGICAL ISNA ISNUMBER ISTEXT
"""
# Positions count from 0. The other arguments of these are meant to be ranges.
_POSITIONS = {
    **dict.fromkeys(_EVERY_ARGUMENT.split(), range(255)),
    **dict.fromkeys(("TEXTBEFORE", "TEXTAFTER"), range(1)),
    **dict.fromkeys(("PERCENTILE", "PERCENTILE.INC", "QUARTILE", "SUMIF", "COUNTIF"), range(1, 2)),
    "COUNTIFS": range(1, 255, 2),
    "SUMIFS": range(2, 255, 2),
}


def takes_first_item(function: str, position: int) -> bool:
    return position in _POSITIONS.get(function, ())
