"""The matrix of rating moves that a user pastes, and an invented one."""

from xlcredit.pages.template import Template

GRADES = "DROP(CHOOSECOLS(CR_MIGRATION(1,migration),1),1)"
SIDE = 25  # the agencies' 21 grades, with default, withdrawn ratings and labels
MOST_GRADES = SIDE - 1
SAMPLE_GRADES = ("AAA", "AA", "A", "BBB", "BB", "B", "CCC", "D")
SAMPLE_PER_CENT = (
    (91.0, 8.0, 0.7, 0.2, 0.09, 0, 0, 0.01),
    (0.6, 90.5, 8.0, 0.6, 0.15, 0.1, 0.02, 0.03),
    (0.05, 2.0, 91.2, 5.9, 0.55, 0.2, 0.03, 0.07),
    (0.02, 0.2, 4.0, 90.0, 4.6, 0.8, 0.16, 0.22),
    (0, 0.1, 0.3, 6.0, 84.0, 7.8, 0.9, 0.9),
    (0, 0, 0.2, 0.4, 6.0, 84.0, 5.2, 4.2),
    (0, 0, 0.2, 0.5, 1.3, 14.0, 59.0, 25.0),
)


def add_matrix(template: Template) -> None:
    note = (
        "Clear the invented matrix and paste yours, for one year, with its labels. Rows are today's grade, "
        "best first, and the last column is default. Percentages, dashes and a column NR are fine."
    )
    page = template.page("Matrix", "How do ratings move in a year?", note, (10, *(7,) * 11))
    page.define("migration", page.row, 1, page.row + SIDE - 1, SIDE)
    rows: list[list[object]] = [
        ["From", *SAMPLE_GRADES],
        *([grade, *row] for grade, row in zip(SAMPLE_GRADES, SAMPLE_PER_CENT, strict=False)),
    ]
    for row, values in enumerate(rows, page.row):
        for column, value in enumerate(values, 1):
            page.put(row, column, value, "input")
    page.row += SIDE
