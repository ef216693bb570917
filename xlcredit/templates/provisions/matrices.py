"""The matrix of rating moves over the years, and fitted to a history."""

from xlcredit.cells.arguments import Span
from xlcredit.pages.charts import Axis, Plot
from xlcredit.pages.items import Input, Series
from xlcredit.pages.style import DATE, GENERAL, PERCENT, PERCENT_0, WHOLE
from xlcredit.pages.template import Template
from xlcredit.templates.matrix import GRADES, SAMPLE_GRADES, SIDE
from xlcredit.templates.provisions import sample

_CHARTED = 7
_YEARS = 10
_ROOM = 50_000


def add_pds(template: Template) -> None:
    note = f"In plain years. The chart shows {_CHARTED} grades, evenly spread if the matrix has more."
    page = template.page("PDs", "How does each grade's PD grow over the years?", note, (10, *(8,) * _YEARS))
    page.heading("The grades in the chart")
    spread = f"ROUND(1+(ROWS(grade)-2)*SEQUENCE({_CHARTED},1,0)/{_CHARTED - 1},0)"
    years = [Series(str(year), None, PERCENT) for year in range(1, _YEARS + 1)]
    top = page.row
    page.table(
        Series("Years", f"=LET(grade,{GRADES},INDEX(grade,{spread}))"),
        Series("1", f"=CR_LIFETIME_PD(SEQUENCE(1,{_YEARS}),{{x}},migration)", PERCENT),
        *years[1:],
        height=_CHARTED,
    )
    for year in range(1, _YEARS + 1):
        page.put(top, year + 1, year, "header")
    lines = [
        ([page.name, row, 1, row, 1], [page.name, row, 2, row, _YEARS + 1])
        for row in range(top + 1, top + 1 + _CHARTED)
    ]
    plot = Plot(
        "Chance of default by then", Axis("Years", WHOLE, low=1, high=_YEARS), Axis("PD", PERCENT_0, low=0)
    )
    page.chart(plot, [page.name, top, 2, top, _YEARS + 1], lines)
    page.heading("Every grade")
    every = (
        f"=LET(grade,DROP({GRADES},-1),HSTACK(grade,CR_LIFETIME_PD(SEQUENCE(1,{_YEARS}),grade,migration)))"
    )
    page.spill("lifetime_pds", every, len(SAMPLE_GRADES) - 1, Series("Years", None), *years)


def add_history(template: Template) -> None:
    note = (
        "From the History sheet. A short history sees few defaults of good grades, so check the last "
        "column before you paste its values onto the Matrix sheet."
    )
    fit = template.page("Fit", "Which matrix does my own history give?", note, (20, 13, *(9,) * 7))
    fit.inputs(
        Input("end_date", "The watch ends on", None, "empty: the last date", DATE, Span(18_264, 109_574))
    )
    fit.verdict('"The history has "&COUNTA(history_ratings)&" ratings."', "fitted")
    fit.sheet.set_column(2, SIDE, 9, template.look("plain_right", PERCENT))
    fit.sheet.set_column(2, 2, 13, template.look("plain_right", PERCENT))
    size = len(SAMPLE_GRADES) + 1
    fitted = "=CR_MIGRATION_FIT(history_borrowers,history_dates,history_ratings,history_grades,end_date)"
    fit.formula(fit.row, 1, fitted, "plain_right", PERCENT, size, size)
    fit.define("fitted", fit.row, 1, fit.row, 1)
    fit.row += SIDE

    note = (
        f"Paste up to {_ROOM:,} ratings, in any order, over the invented ones. NR or WR stops the "
        "watch. List your grades, best first and default last."
    )
    page = template.page("History", "Who had which rating, from when?", note, (24, 14, 10, 14))
    borrowers, dates, ratings = zip(*sample.history(), strict=True)
    page.entries(
        Series("Borrower", borrowers, GENERAL, "history_borrowers", ()),
        Series("Date", dates, DATE, "history_dates", ()),
        Series("Rating", ratings, GENERAL, "history_ratings", ()),
        Series("The grades", SAMPLE_GRADES, GENERAL, "history_grades", ()),
        room=_ROOM,
    )
