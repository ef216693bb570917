"""Books of five buckets, one for each PD: Ando's figures 10 to 16."""

from itertools import product

from xlcredit.pages.charts import Axis, Plot
from xlcredit.pages.items import Input, Series
from xlcredit.pages.style import AMOUNT, GENERAL, PERCENT_1, PERCENT_3
from xlcredit.pages.template import Page, Template
from xlcredit.templates import ando_books
from xlcredit.templates.approximations.one_factor import GAP_AXIS, gap

_SIZES = (20, 100)  # borrowers in a bucket, in the books A and C


def add_buckets(template: Template) -> None:
    page = template.page(
        "Buckets",
        "Does the adjustment hold where PDs differ?",
        "Figure 10: five buckets with PDs from 0.1% to 10%, each of one shape. They share the exposure "
        "evenly, or one takes half. Books A have 20 borrowers in a bucket, and books C have 100.",
        (24, *(13,) * 6),
    )
    page.inputs(Input("bucket_size", "Borrowers in a bucket", _SIZES[0], "20 or 100", AMOUNT, _SIZES))
    weights = {"Even": "0.2"} | {
        f"Half at PD {pd:.1%}": f"(1+3*(mixed_pd_{{0}}={pd}))/8" for pd in ando_books.PDS
    }
    book = "ead,mixed_pd_{0},0.4,0.2,0.999,0.25,0,mixed_count_{0}"
    error = "=LET(ead,mixed_share_{0}*(mixed_size_{0}=bucket_size)*{1}," + gap(book)[1:] + ")"
    page.figure(
        "Figures 11 to 16: the error of the adjusted VaR",
        "",
        Plot("Error of the adjusted VaR", Axis("Where the exposure lies", GENERAL), GAP_AXIS, bars=True),
        Series("Exposure", list(weights)),
        *(
            Series(
                f"Figure {shape + 10}: {title.lower()}",
                [error.format(shape, weight.format(shape)) for weight in weights.values()],
                PERCENT_1,
            )
            for shape, title in enumerate(ando_books.SHAPES, 1)
        ),
    )
    _add_groups(page)


def _add_groups(page: Page) -> None:
    """To the right of what prints: each shape's groups of equal borrowers, for both sizes."""
    column = first_column = page.chart_column + 10
    formats = {"size": AMOUNT, "pd": PERCENT_1, "share": PERCENT_3, "count": AMOUNT}
    for shape, title in enumerate(ando_books.SHAPES, 1):
        groups = [
            (size, pd, round(share, 12), count)
            for size, pd in product(_SIZES, ando_books.PDS)
            for share, count in zip(*ando_books.exposure_groups(shape, size), strict=True)
        ]
        page.put(2, column, title, "heading")
        for name, values in zip(formats, zip(*groups, strict=True), strict=True):
            page.put(3, column, name, "header")
            for row, value in enumerate(values, 4):
                page.put(row, column, value, "value", formats[name])
            page.define(f"mixed_{name}_{shape}", 4, column, 3 + len(values), column)
            column += 1
    page.sheet.set_column(first_column, column, 10)
