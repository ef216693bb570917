"""Each bond's Z-spread, its basis to the issuer's CDS, and the protection that hedges it."""

from datetime import date

from xlcredit.cells.arguments import Span
from xlcredit.functions.common import SHARE_BELOW_ONE
from xlcredit.models.bonds.cash_flows import DAY_COUNTS
from xlcredit.pages.items import Answer, Fault, Series
from xlcredit.pages.style import AMOUNT, DATE, GENERAL, PERCENT, PERCENT_0, PERCENT_3, TEXT, WHOLE
from xlcredit.pages.template import Template
from xlcredit.templates.basis_points import BASIS_POINTS, SPREAD_FORMAT
from xlcredit.templates.checked_list import CHECK_WIDTH, MATURITIES, CheckedList
from xlcredit.templates.rates import CURVE

_HIGHEST_COUPON = 0.4  # a coupon of 0.5 is half a per cent typed as a number
_LOWEST_PRICE = 2  # 0.985 and 1.02 are prices per unit, not per 100
_NUDGE = 0.0001  # of the price, up and down: the Z-spread is straight over so short a step
SAMPLE = (
    ("Alder Power", "BBB", 10_000_000, 0.0525, date(2031, 11, 15), 2, "30/360", 99.6, 0.4, 185, 100),
    ("Alder Power", "BBB", 4_000_000, 0.04, date(2029, 6, 1), 2, "30/360", 98.1, 0.4, 130, 100),
    ("Birch Freight", "B", 3_000_000, 0.08, date(2030, 3, 31), 2, "30/360", 97.25, 0.25, 520, 500),
    ("Cedar Stores", "A", 12_000_000, 0.045, date(2033, 9, 10), 1, "act/act", 99.8, 0.4, 75, 100),
    ("Elm Mining", "BB", 5_000_000, 0.0675, date(2032, 2, 28), 2, "30/360", 101.4, 0.35, 260, 100),
    ("Hazel Water", "AA", 15_000_000, 0.04, date(2036, 7, 1), 1, "act/act", 96.9, 0.4, None, None),
    ("Larch Telecom", "BBB", 8_000_000, 0.05, date(2034, 4, 20), 2, "30/360", 97.7, 0.4, 160, 100),
    ("Maple Foods", "A", 9_000_000, 0.035, date(2027, 8, 15), 2, "30/360", 99.45, 0.4, 35, 100),
    ("Rowan Steel", "BB", 4_000_000, 0.06, date(2029, 10, 1), 4, "30/360", 98.9, 0.3, 310, 500),
    ("Willow Air", "CCC", 1_000_000, 0.095, date(2028, 12, 15), 2, "30/360", 90.5, 0.2, 1250, 500),
)
_COLUMNS: tuple[tuple[str, str, str, Span | tuple[object, ...], int], ...] = (
    ("Issuer", TEXT, "issuers", (), 30),
    ("Rating", GENERAL, "ratings", (), 13),
    ("Face value", AMOUNT, "faces", Span(0), 13),
    ("Coupon", PERCENT_3, "coupons", Span(0, _HIGHEST_COUPON), 9),
    ("Maturity", DATE, "ends", MATURITIES, 12),
    ("Coupons a year", WHOLE, "frequencies", (1, 2, 3, 4, 6, 12), 9),
    ("Day count", GENERAL, "day_counts", DAY_COUNTS, 10),
    ("Clean price", "0.000", "prices", Span(_LOWEST_PRICE, 10_000), 11),
    ("Recovery", PERCENT_0, "recoveries", SHARE_BELOW_ONE, 10),
    ("CDS spread", SPREAD_FORMAT, "cds_spreads", BASIS_POINTS, 11),
    ("CDS coupon", AMOUNT, "cds_coupons", BASIS_POINTS, 9),
)
BONDS = CheckedList(
    "bond",
    2000,
    [
        Series(header, cells, look, name, allowed)
        for (header, look, name, allowed, _), cells in zip(_COLUMNS, zip(*SAMPLE, strict=True), strict=True)
    ],
    prefix="",
)
_own = BONDS.own
_RUNS = BONDS.runs_on("trade_date")
_HAS_CDS = BONDS.has("cds_spreads")


TERMS = f"{_own('ends')},{_own('coupons')}"
CONVENTIONS = f"{_own('frequencies')},{_own('day_counts')},rate_tenors"


def while_held(formula: str, columns: int = 1) -> str:
    """A bond that has matured has no figures."""
    return BONDS.figure(f'IF({_RUNS},{formula},"")', columns)


def _faults() -> list[Fault]:
    is_no_coupon = f"{BONDS.lacks_number('coupons')}+({_own('coupons')}>{_HIGHEST_COUPON})"
    is_no_price = f"{BONDS.lacks_number('prices')}+({_own('prices')}<{_LOWEST_PRICE})"
    return [
        Fault(BONDS.lacks_number("faces"), '"Face value: give a number"'),
        Fault(f"{_own('faces')}<0", '"The face value is negative"'),
        Fault(is_no_coupon, '"Coupon: give it with %"'),
        BONDS.no_maturity,
        Fault(f"{_RUNS}*({is_no_price})", '"Price: give it per 100"'),
        Fault(f"{_RUNS}*{BONDS.lacks_recovery('recoveries')}", '"Recovery: give 0% to 99%"'),
        Fault(f"{_HAS_CDS}*{BONDS.lacks_spread('cds_spreads')}", '"CDS: give basis points"'),
        Fault(f"{BONDS.has('cds_coupons')}*{BONDS.lacks_coupon('cds_coupons')}", '"CDS: give basis points"'),
    ]


def _z_spread(price: str) -> str:
    return f"10000*CR_BOND_ZSPREAD(trade_date,{TERMS},{price},zero_rates,{CONVENTIONS})"


def _figures() -> list[Series]:
    price, face, recovery = _own("prices"), _own("faces"), _own("recoveries")
    rise = f"{_z_spread(f'{price}*(1-{_NUDGE})')}-{_z_spread(f'{price}*(1+{_NUDGE})')}"
    hazard = f"CR_BOND_HAZARD(trade_date,{TERMS},{price},{recovery},zero_rates,{CONVENTIONS})"
    coupon = f"IF({BONDS.has('cds_coupons')},{_own('cds_coupons')},100)"
    cds = (
        f"CR_CDS_RISK(trade_date,{_own('ends')},{coupon}/10000,"
        f"{_own('cds_spreads')}/10000,{recovery},{CURVE})"
    )
    hedges = (
        f"LET(gains,{cds},HSTACK(-{_own('spread_risks')}/CHOOSECOLS(gains,1),"
        f"{face}*({price}/100-{recovery})/CHOOSECOLS(gains,4)))"
    )
    basis = f"{_own('cds_spreads')}-{_own('z_spreads')}"
    return [
        Series("Value, clean", while_held(f"{face}*{price}/100"), AMOUNT, "bond_values"),
        Series("Z-spread", while_held(_z_spread(price)), SPREAD_FORMAT, "z_spreads"),
        Series("Basis", while_held(f'IF({_HAS_CDS},{basis},"")'), SPREAD_FORMAT, "bases"),
        Series(
            "Z-spread up a basis point",
            while_held(f"-{2 * _NUDGE}*{_own('bond_values')}/({rise})"),
            AMOUNT,
            "spread_risks",
        ),
        Series("Hedge of the spread", while_held(f'IF({_HAS_CDS},{hedges},"")', 2), AMOUNT, "spread_hedges"),
        Series("Hedge of default", None, AMOUNT, "default_hedges"),
        Series(
            "Implied hazard",
            while_held(f'IF({_own("z_spreads")}<0,"none",{hazard})'),
            PERCENT,
            "bond_hazards",
        ),
    ]


def add_bonds(template: Template) -> None:
    note = (
        f"List up to {BONDS.room:,} bonds with a fixed coupon, settled on the date of the sheet Rates. "
        "Spreads are in basis points. Give the issuer's CDS spread to the bond's maturity, if it has one. "
        "Empty cells mean two coupons a year, 30/360, and a CDS coupon of 100. The basis is the CDS spread "
        "less the Z-spread. A hedge is the notional of protection to buy, to the bond's maturity: one "
        "offsets a basis point on both spreads, and the other a default today."
    )
    widths = (*(column[-1] for column in _COLUMNS), CHECK_WIDTH, 13, 9, 8, 13, 12, 12, 9)
    page = template.page("Bonds", "What do my bonds pay over their CDS, and what hedges them?", note, widths)
    unhedged = f"=SUM(IF({_HAS_CDS},0,{_own('bond_values')}))"
    page.answers(
        BONDS.length,
        BONDS.matured("Matured, and left out", "bonds", "matured"),
        Answer("Value, clean", "=SUM(bond_values)", "currency", AMOUNT, "book_value"),
        Answer("Of which without a CDS", unhedged, "currency", AMOUNT, "without_cds"),
        Answer("Z-spreads up a basis point", "=SUM(spread_risks)", "you gain", AMOUNT, "book_risk"),
        Answer("Hedges of the spread", "=SUM(spread_hedges)", "notional", AMOUNT, "book_hedge"),
        heading="All bonds",
    )
    page.verdict(
        'COUNTIF(bases,"<0")&" of the "&COUNT(bases)&" bonds with a CDS have a negative basis."',
        BONDS.first_faulty_row,
        "first_rate",
        Fault(
            "ISERROR(book_risk+book_hedge)", '"A row shows an error. Check its coupons a year and day count."'
        ),
    )
    BONDS.add_to(page, _faults(), *_figures())
