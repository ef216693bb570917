"""What each bond is worth in a year, at each grade."""

from xlcredit.pages.items import Series
from xlcredit.pages.style import AMOUNT, GENERAL
from xlcredit.pages.template import Template
from xlcredit.templates.basis_points import as_decimal
from xlcredit.templates.bond_book.bonds import BONDS, CONVENTIONS, SAMPLE, TERMS, while_held
from xlcredit.templates.matrix import MOST_GRADES

_own = BONDS.own
_FIRST_GRADE_COLUMN = 4
_PRINTED_GRADES = 12  # the widest sheet sets the size of type for all
VALUES = "TAKE(by_grade,bond_rows,grade_count)"


def _at_grade(place: int) -> str:
    """With no recovery, a flat hazard is a Z-spread."""
    spread = as_decimal(f"INDEX(grade_spreads,{place})")
    price = f"CR_BOND_PRICE(trade_date+365,{TERMS},0,zero_rates,1,{spread},{CONVENTIONS})"
    days = f"({_own('ends')}-trade_date)"
    held = f"IF({_own('ends')}>trade_date+365,{price}/100+{_own('coupons')},1+{_own('coupons')}*{days}/365)"
    return f"{_own('faces')}*{held}"


def _in_default(place: int) -> str:
    recovered, before = f"{_own('faces')}*{_own('recoveries')}", _own(f"at_grade_{place - 1}")
    return f"IF({before}<{recovered},{before},{recovered})"


def _column(place: int) -> Series:
    worth = _at_grade(place)
    if place > 1:
        worth = f"IF({place}=grade_count,{_in_default(place)},{worth})"
    formula = f'=IF({place}>grade_count,"",{while_held(worth).removeprefix("=")})'
    return Series("", formula, AMOUNT, f"at_grade_{place}")


def add_values(template: Template) -> None:
    note = (
        "For the bonds of the sheet Bonds, in its order: the clean price in a year at the grade's spread, on "
        "today's zero rates, and the year's coupons. A default pays the recovery, but no more than the "
        "worst grade does. A bond's own price plays no part."
    )
    widths = (22, 8, 12, *(12,) * MOST_GRADES)
    page = template.page("Values", "What is each bond worth in a year, at each grade?", note, widths)
    page.printout.widths = page.printout.widths[: _FIRST_GRADE_COLUMN + _PRINTED_GRADES]
    top = page.row
    # Two ratings of one grade, such as Baa2 and BBB, have one PD.
    grade = (
        "MATCH(CR_LIFETIME_PD(5,TAKE(held_ratings,bond_rows),migration),CR_LIFETIME_PD(5,grades,migration),0)"
    )
    page.entries(
        Series("Issuer", while_held(f'{_own("issuers")}&""'), GENERAL, "held_issuers"),
        Series("Rating", while_held(f'{_own("ratings")}&""'), GENERAL, "held_ratings"),
        Series(
            "At today's grade", while_held(f"INDEX(by_grade,SEQUENCE(bond_rows),{grade})"), AMOUNT, "unmoved"
        ),
        *map(_column, range(1, MOST_GRADES + 1)),
        room=BONDS.room,
        shown=len(SAMPLE),
    )
    page.formula(top, _FIRST_GRADE_COLUMN, '=TRANSPOSE(grades&"")', "header", GENERAL, width=MOST_GRADES)
    page.define(
        "by_grade", top + 1, _FIRST_GRADE_COLUMN, top + BONDS.room, _FIRST_GRADE_COLUMN + MOST_GRADES - 1
    )
