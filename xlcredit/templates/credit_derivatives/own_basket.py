"""A basket of unlike names, from their spreads."""

from xlcredit.functions.common import SHARE_BELOW_ONE
from xlcredit.pages.items import Answer, Fault, Series
from xlcredit.pages.style import PERCENT_0, PERCENT_3, TEXT, WHOLE
from xlcredit.pages.template import Template
from xlcredit.templates import inputs
from xlcredit.templates.basis_points import BASIS_POINTS, SPREAD_FORMAT, as_decimal, fraction_in

_ROOM = 25
_SAMPLE = (
    ("Alder Power", 60, 0.4),
    ("Birch Freight", 180, 0.1),
    ("Cedar Stores", 180, None),
    ("Elm Mining", 110, 0.25),
    ("Hazel Water", 150, 0.7),
)
_IS_LISTED = 'basket_names&basket_spreads<>""'


def _recovery(cells: str) -> str:
    return f'IF({cells}="",recovery,{cells})'


def _hazard(row: int) -> str:
    name, spread, recovery = (
        f"INDEX(basket_{column},{row})" for column in ("names", "spreads", "recoveries")
    )
    hazard = f"CR_HAZARD_CURVE(horizon,{as_decimal(spread)},{_recovery(recovery)},interest)"
    return f'=IF({name}&{spread}="","",{hazard})'


def add_own_basket(template: Template) -> None:
    note = (
        f"List up to {_ROOM} names, each with its CDS spread to the horizon. An empty recovery takes that "
        "of the Question sheet, as do the rate and the horizon. The names are invented."
    )
    page = template.page("Basket", "What should a basket of unlike names pay?", note, (28, 14, 14, 14))
    page.inputs(inputs.share("basket_rho", "Correlation", 0.3))
    price = '=IF({k}>basket_size,"",10000*CR_BASKET_CDS({k},horizon,recovery,interest,basket))'
    page.answers(
        Answer("Names", f"=SUM(1*({_IS_LISTED}))", "number", WHOLE, "basket_size"),
        *(
            Answer(
                f"{word} to default", price.format(k=k), "basis points", SPREAD_FORMAT, f"basket_spread_{k}"
            )
            for k, word in enumerate(("First", "Second", "Third"), 1)
        ),
    )
    page.verdict(
        '"Protection on the first default costs "&FIXED(100*basket_spread_1/SUM(basket_spreads),0)&'
        '"% of that on all the names."',
        Fault("basket_size=0", '"List the names below."'),
        Fault(
            "COUNT(basket_spreads)<basket_size", '"Each name needs a spread, as a number of basis points."'
        ),
        fraction_in("basket_spreads", "A spread"),
        "basket_spread_1",
    )
    names, spreads, recoveries = zip(*_SAMPLE, *[(None, None, None)] * (_ROOM - len(_SAMPLE)), strict=True)
    page.table(
        Series("Name", names, TEXT, "basket_names", ()),
        Series("Spread, basis points", spreads, SPREAD_FORMAT, "basket_spreads", BASIS_POINTS),
        Series("Recovery", recoveries, PERCENT_0, "basket_recoveries", SHARE_BELOW_ONE),
        Series("Hazard a year", [_hazard(row) for row in range(1, _ROOM + 1)], PERCENT_3, "basket_hazards"),
    )
    note = "The pool argument of the Basket sheet."
    pool = template.page("Basket pool", "Which pool prices the basket?", note, (18, 12), prints=False)
    across = f"=TRANSPOSE(FILTER({{}},{_IS_LISTED}))"
    pool.block(
        "basket",
        "A name a column",
        {
            "model": ["copula", *[None] * (_ROOM - 1)],
            "names": ["=basket_size"],
            "rho": ["=basket_rho"],
            "hazard": [across.format("basket_hazards")],
            "recovery": [across.format(_recovery("basket_recoveries"))],
        },
    )
