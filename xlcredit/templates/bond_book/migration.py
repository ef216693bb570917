"""The book's loss from a year's changes of grade."""

from dataclasses import replace

from xlcredit.pages.items import Answer, Fault, Series
from xlcredit.pages.style import AMOUNT, WHOLE
from xlcredit.pages.template import Template
from xlcredit.templates import inputs
from xlcredit.templates.basis_points import BASIS_POINTS, SPREAD_FORMAT, fraction_in
from xlcredit.templates.bond_book.bonds import BONDS
from xlcredit.templates.bond_book.values import VALUES
from xlcredit.templates.matrix import GRADES, MOST_GRADES

_SPREADS = (40, 60, 90, 165, 290, 540, 1100)


def add_migration(template: Template) -> None:
    note = (
        "CreditMetrics, without simulation. An issuer's bonds change grade together, by the sheet Matrix, "
        "and are valued on the sheet Values. The loss counts from today's grades. Hedges, and moves in "
        "rates or in a grade's spread, are not in it."
    )
    page = template.page(
        "Migration", "What can a year's downgrades and defaults cost?", note, (28, 18, 22, 18)
    )
    page.inputs(
        replace(inputs.CONFIDENCE, value=0.99),
        inputs.share("correlation", "Asset correlation", None, "empty: Basel's, by grade"),
    )
    issuers, ratings = BONDS.own("held_issuers"), BONDS.own("held_ratings")
    page.answers(
        Answer("Value today, clean", "=book_value", "currency", AMOUNT),
        Answer("In a year at today's grades", "=SUM(unmoved)", "with the coupons", AMOUNT, "worth_unmoved"),
        Answer("Grades, with default", f"=ROWS({GRADES})", "number", WHOLE, "grade_count"),
        heading="The book",
    )
    page.heading("The loss over a year")
    figures = f"=CR_MIGRATION_VAR({VALUES},{ratings},migration,correlation,confidence,{issuers})"
    page.table(
        Series("Expected", figures, AMOUNT, "mean_loss"),
        Series("Standard deviation", None, AMOUNT, "loss_deviation"),
        Series("Migration VaR", None, AMOUNT, "migration_var"),
        Series("Expected shortfall", None, AMOUNT, "shortfall"),
        height=1,
    )
    page.verdict(
        '"In "&100*confidence&"% of years, changes of grade cost no more than "&FIXED(migration_var,0)&"."',
        Fault("ISERROR(book_value)", '"The sheet Bonds has an error, and says why."'),
        Fault("book_value=0", '"The sheet Bonds lists no bond that still runs."'),
        "first_grade",
        Fault(
            "(COUNT(TAKE(grade_spreads,grade_count-1))<grade_count-1)+(COUNT(grade_spreads)>=grade_count)",
            '"Give one spread for each grade but default."',
        ),
        fraction_in("grade_spreads", "A spread"),
        "mean_loss",
    )
    page.heading("Z-spreads by grade (the yellow cells)")
    page.define("first_grade", page.row + 1, 1, page.row + 1, 1)
    template.book.define_name("grades", f"={page.whole_spill(page.row + 1, 1)}")
    page.entries(
        Series("Grade of the matrix", f"={GRADES}"),
        Series("Basis points", _SPREADS, SPREAD_FORMAT, "grade_spreads", BASIS_POINTS),
        room=MOST_GRADES,
        shown=MOST_GRADES,
    )
