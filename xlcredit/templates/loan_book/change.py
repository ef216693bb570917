"""The report's tables against the last one. They are values, since this workbook lacks the earlier loans."""

import math
from functools import partial

import numpy as np

from xlcredit.pages import document_charts
from xlcredit.pages.charts import Axis
from xlcredit.pages.document import Formula, Passage
from xlcredit.templates.loan_book import blocks
from xlcredit.templates.loan_book.blocks import (
    AMOUNT,
    COUNT,
    PD,
    WORDS,
    Context,
    PrintedColumn,
    of_values,
    table,
)

_FIGURES = {"Exposure": "exposure", "Expected loss": "expected_loss", "Capital": "capital"}
_SAME_SUM = "0.000000001"  # of the figure: sums differ in their last digits with their order
_MONTHS = 12


def walk_and_movers(context: Context) -> list[Passage]:
    book, workings = context.book, context.workings
    walk = book.table("walk")
    labels = ["Last report", *walk["Step"], "Settings", "This report"]
    columns = [PrintedColumn("Step", WORDS, labels)]
    workings.column_named("walk_steps", labels)
    for header, name in _FIGURES.items():
        known = [float(book.earlier_figures[header]), *walk[header].tolist()]
        rest = f"{name}-SUM(walk_of_{name}_so_far)"
        workings.column_named(f"walk_of_{name}_so_far", known)
        cells = [*known, Formula(f"IF(ABS({rest})<={_SAME_SUM}*ABS({name}),0,{rest})"), Formula(name)]
        workings.column_named(f"walk_of_{name}", cells)
        now = [*known, book.summary[header] - sum(known), book.summary[header]]
        columns.append(
            PrintedColumn(
                header,
                AMOUNT,
                [Formula(f"INDEX(walk_of_{name},{row})") for row in range(1, len(now) + 1)],
                now,
            )
        )
    note = (
        "Each step changes the book that the one before left. Settings also takes any later edit of "
        "this workbook."
    )
    shown = table(context, "The walk, in this order", columns, note, bold=(0, len(labels) - 1))
    first = blocks.sentence("about_change", letters=125)
    levels = np.cumsum(columns[-1].now[:-1])
    first = first.then(_chart(context, labels, levels)) if levels.min() >= 0 and np.ptp(levels) > 0 else first
    figures = dict.fromkeys(
        ("Change in exposure", "Change in expected loss", "Change in capital", "Capital now"), AMOUNT
    )
    movers = of_values(
        book.table("movers"), {"Borrower": WORDS, **figures, "New or gone": WORDS}, context.most
    )
    return [first, *shown, *table(context, "The borrowers whose capital moved most", movers)]


def _chart(context: Context, labels: list[str], levels: np.ndarray) -> Passage:
    def bars(at_a_level: str, at_a_step: str) -> list[Formula]:
        shapes = [at_a_level, *[at_a_step] * (len(labels) - 2), at_a_level]
        return [
            Formula(shape.format(f"INDEX(walk_of_capital,{place + 1})", place))
            for place, shape in enumerate(shapes)
        ]

    steps, floor, *series = context.workings.for_a_chart(
        {
            "Step": labels,
            "Floor": bars("0", "SUM(TAKE(walk_of_capital,{1}))+MIN({0},0)"),
            "Level": bars("{0}", "0"),
            "Rise": bars("0", "MAX({0},0)"),
            "Fall": bars("0", "MAX(-{0},0)"),
        }
    )
    # From a round number below the lowest level, so that the steps are more than slivers.
    tick = 10.0 ** math.floor(math.log10(max(np.ptp(levels), levels.max() / 1000)))
    start = max(math.floor((levels.min() - 0.3 * np.ptp(levels)) / tick) * tick, 0.0)
    own = context.amounts.down_to(levels.max())
    start_text = f"{start / own.divisor:,.{own.decimals(100 * tick)}f}"
    name = f"{own.label or 'Capital'}; the axis starts at {start_text}" if start else own.label
    axis = Axis(name, own.number_format(30 * tick), low=start)
    change = context.amounts.in_words("ABS(change)", context.book.summary["Change in capital"])
    title = context.workings.named(
        "walk_title",
        f'LET(change,capital-INDEX(walk_of_capital,1),"Capital "&IF(change<0,"fell","rose")&" by "&{change})',
    )
    make = partial(document_charts.walk, context.template.book, title, steps, floor, series, axis)
    return blocks.chart(make, "Capital, from the last report to this one")


def migrations(context: Context) -> list[Passage]:
    moves = of_values(
        context.book.table("migrations"), {"Move": WORDS, "Borrowers": COUNT, "Exposure": AMOUNT}
    )
    figures = {"Exposure": AMOUNT, "PD before": PD, "PD now": PD, "Move": WORDS}
    largest = of_values(context.book.table("migrants"), {"Borrower": WORDS, **figures}, context.most)
    note = "A borrower counts with all its loans, and is in default once any of them is."
    shown = table(context, "Moves since the last report", moves, note)
    return shown + table(context, "The largest that moved", largest)


def back_test(context: Context) -> list[Passage]:
    book = context.book
    if not (
        book.since and book.since.years > 0 and not book.since.in_default[0][book.since.lent[0] > 0].all()
    ):
        return []
    figures = {
        "Borrowers": COUNT,
        "PD": PD,
        "Defaults expected": "#,##0.0",
        "Defaults": COUNT,
        "Chance of so many": "0.0%",
    }
    columns = of_values(book.table("pd test"), {"Grade": WORDS, **figures, "Verdict": WORDS})
    is_dated = book.as_of is not None and book.earlier is not None and book.earlier.as_of is not None
    note = (
        f"Over {_MONTHS * book.since.years:.0f} months{'' if is_dated else ', assumed for want of dates'}, "
        "with correlated defaults. "
        "A chance below 5% says that the PD was too low. A higher one does not show that it was right."
    )
    area = book.figures("ranking")["Area under the ROC curve"]
    note += (
        f" The PDs ranked the defaults with an area under the ROC curve of {area:.2f}."
        if area == area
        else ""
    )
    return table(
        context, "Were the last report's PDs right?", columns, note, bold=[len(columns[0].cells) - 1]
    )


def allowance(context: Context) -> list[Passage]:
    movement = context.book.table("allowance")
    columns = of_values(movement, {"Movement": WORDS, **dict.fromkeys(list(movement)[1:], AMOUNT)})
    note = (
        "A transfer carries the opening amount. A loan in default that is gone counts as written off, "
        "unless the file says repaid."
    )
    return table(
        context,
        "The movement of the allowance (IFRS 7, 35H)",
        columns,
        note,
        bold=(0, len(movement["Total"]) - 1),
    )
