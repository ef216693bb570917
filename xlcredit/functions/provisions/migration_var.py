"""What a year's changes of grade can cost."""

import numpy as np

from xlcredit.calls.declaration import Shape
from xlcredit.cells.arguments import ColumnBlock, Labels, Span
from xlcredit.cells.errors import NUM, InputError, shown
from xlcredit.cells.grid import Cells
from xlcredit.cells.lists import Rows, Texts, joined_rows
from xlcredit.functions.common import CONFIDENCE, or_else
from xlcredit.functions.portfolio.inputs import MOST_BOOK_CALLS, OBLIGOR, check_agreement
from xlcredit.functions.provisions.grades import MOST_GRADES, UNKNOWN, Grades
from xlcredit.functions.provisions.matrix import read_migration
from xlcredit.functions.provisions.migration import GRADE_RHO, MATRIX_EXAMPLE, MIGRATION, family
from xlcredit.models.arrays import Indices
from xlcredit.models.basel import corporate_correlation
from xlcredit.models.normal import Array
from xlcredit.models.portfolio.book import SAME_BUT_FOR_ROUNDING
from xlcredit.models.portfolio.migration_loss import Issuers, MigrationLoss, migration_loss

_LARGEST_VALUE = 1e100  # its square, in the deviation, must still be a number


@family(
    ColumnBlock(
        "values",
        "Worth in a year: a row for each position, and a column for each grade of migration.",
        span=Span(-_LARGEST_VALUE, _LARGEST_VALUE),
        widest=MOST_GRADES,
    ),
    Labels("rating", "Each row's rating today. Baa2 finds BBB.", as_typed=True, marks_row=True),
    MIGRATION,
    GRADE_RHO.listed(),
    CONFIDENCE,
    OBLIGOR.called("obligor", "Rows with one label are one issuer: they have one rating, and add up."),
    example=f'{{104,101,92,45;103,100,95,40}},{{"A";"B"}},{MATRIX_EXAMPLE},0.3,0.99',
    source="Gupton, Finger and Bhatia (1997)",
    shape=Shape.ROW,
    figures=("mean", "deviation", "VaR", "ES"),
    most_calls=MOST_BOOK_CALLS,
)
def cr_migration_var(
    values: Array,
    rating: Texts,
    migration: Cells,
    rho: Array,
    confidence: float,
    obligor: Texts | None,
    rows: Rows,
) -> MigrationLoss:
    """The loss from a year's changes of grade, without simulation: its mean, deviation, VaR and ES."""
    grades, matrix = read_migration(migration)
    if values.shape[1] != len(matrix):
        raise InputError(
            f"values: give a column for each of the {len(matrix)} grades, from {shown(grades.names[0])} to "
            f"{shown(grades.names[-1])}. It has {values.shape[1]}."
        )
    grade = grades.places(rows.full(rating))
    for row in np.flatnonzero(grade == UNKNOWN)[:1]:
        raise InputError(f"rating, row {rows.number(row)}: {grades.not_among(rows.full(rating)[row])}")
    rho = or_else(rows.full(rho), corporate_correlation(matrix[grade, -1]))
    first = np.arange(len(rows))
    if obligor is not None:
        first = joined_rows(rows.full(obligor))
        names = np.array(grades.names, dtype=object)
        check_agreement(rows, obligor, first, {"rating": names[grade], "rho": rho})
    own = np.unique(first)
    steps = _steps_down(np.broadcast_to(values, (len(rows), len(matrix))), first, grades, rows)
    return migration_loss(Issuers(steps[own], grade[own], rho[own]), matrix, confidence)


def _steps_down(values: Array, first: Indices, grades: Grades, rows: Rows) -> Array:
    """What an issuer loses from each grade to the next, in the first of its rows."""
    total, gross = np.zeros(values.shape), np.zeros(len(values))
    np.add.at(total, first, values)
    np.add.at(gross, first, np.abs(values).max(axis=1))
    steps = -np.diff(total, axis=1)
    steps[np.abs(steps) <= SAME_BUT_FOR_ROUNDING * gross[:, None]] = 0.0  # a perfect hedge is no rise
    for row, step in np.argwhere(steps < 0)[:1]:
        what = "its obligor's rows together are" if np.count_nonzero(first == row) > 1 else "it is"
        better, worse = (f"{total[row, i]:.10g} at {shown(grades.names[i])}" for i in (step, step + 1))
        raise InputError(
            f"values, row {rows.number(row)}: {what} worth {better} but {worse}. A value may not rise as "
            "the grade falls. Give a hedge the obligor of the bonds that it protects.",
            NUM,
        )
    return steps
