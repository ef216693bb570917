"""Format 3 added a title, a date, the provision, and the sheet Source with the choices."""

import re
from dataclasses import replace
from itertools import takewhile

import numpy as np

from xlcredit.book.choices import UNITS
from xlcredit.book.draft import Money
from xlcredit.book.earlier import Earlier
from xlcredit.book.matching.headers import unit_of
from xlcredit.report.formats import second
from xlcredit.report.stored import Stored, text_of
from xlcredit.tables.dates import dates_in

_A_MOMENT = 1e-12  # years. It gave a loan past its maturity no provision, and its committee saw that


def read(book: Stored) -> Earlier:
    earlier, choices = second.read(book), book.under("Source", "Choice", "Value")[1:]
    listed = takewhile(lambda row: text_of(row[0]).startswith("--"), choices)
    flags = [(row[0][2:], text_of(row[1])) for row in listed]
    columns, dated = dict(earlier.columns), text_of(book.value("report_date"))
    if "stage" in columns and "maturity" in columns:
        years = np.where(np.isnan(columns["maturity"]), earlier.setup.settings.maturity, columns["maturity"])
        columns["maturity"] = np.maximum(years, _A_MOMENT)
    as_of = dates_in(np.array([dated.removeprefix("As of ")], dtype=object))[0][0]
    return replace(
        earlier,
        columns=columns,
        setup=replace(earlier.setup, blocks={**earlier.setup.blocks, "migration": book.block("migration")}),
        flags=flags,
        money=_money(book, dict(flags)),
        as_of=None if np.isnan(as_of) else float(as_of),
        dated=dated,
        title=text_of(book.value("report_title")),
    )


def _money(book: Stored, flags: dict[str, str]) -> Money:
    served = {
        text_of(row[2]).partition(";")[0]: text_of(row[0])
        for row in book.under("Source", "Header", "Column", "Served for")
    }
    unit = UNITS.get(flags.get("file-unit", "")) or unit_of(served.get("EAD", "")) or 1.0
    said = " ".join(text_of(cell) for row in book.sheet("Summary")[:3] for cell in row)
    currency = re.search(r"Amounts in ([A-Z]{3}|\$)(?![A-Za-z])", said)
    return Money(currency[1] if currency else "", unit if unit in UNITS.values() else 1.0)
