"""Whether 0.5 means 0.5 or 0.5%."""

import re
from dataclasses import replace

import numpy as np

from xlcredit.cells.errors import shown
from xlcredit.cells.text import from_percent, label_key
from xlcredit.files import Remedy
from xlcredit.tables.table import Doubt, Reading, Table, Values, numbers_in

_PERCENT_HEADER = re.compile(r"%|\bpercent\b|pct\b")
_POINTS_HEADER = re.compile(r"(?<![a-z])bps?(?![a-z])|basis points")
_FEW = 0.25  # of the values. With no more than this above 1, slips are likelier than percentages


def with_scale_settled(
    file: str, table: Table, index: int, values: Values, unit: str, reading: Reading, is_share: bool
) -> Values:
    """Scaled, or with a doubt. A cell with its own percent sign is never scaled again."""
    header = table.headers[index]
    heading = label_key(f"{header} {unit}")
    said_percent = any(index in table.named(name) for name in reading.percent)
    headed_percent = _PERCENT_HEADER.search(heading)
    if any(index in table.named(name) for name in reading.fraction):
        return values
    if not (said_percent or headed_percent or is_share or reading.vocabulary.shares.search(heading)):
        return values
    numbers = numbers_in(values.column)
    bare = ~np.isnan(numbers) if values.in_percent is None else ~np.isnan(numbers) & ~values.in_percent
    largest, doubt = numbers[bare].max(initial=0.0), None
    where = f"{file}, column {header}"
    name = shown(header) if " " in header else header
    remedies = (
        Remedy(f"In {header}, 1.5 means 1.5%", "percent", header),
        Remedy(f"In {header}, 0.015 means 1.5%", "fraction", header),
    )
    in_points = not said_percent and _POINTS_HEADER.search(heading)
    if said_percent or in_points or (headed_percent and largest > 1):
        reading.note(f"{where}: read as {'basis points' if in_points else 'percentages'}.")
        distinct, position = np.unique(numbers[bare], return_inverse=True)
        shares = list(map(from_percent, distinct.tolist()))
        column = values.column.copy()
        column[bare] = np.array(list(map(from_percent, shares)) if in_points else shares)[position]
        return replace(values, column=column, in_percent=~np.isnan(numbers))
    if headed_percent and largest > 0:
        message = f"the header says percent, but no value is above 1. Is {shown(largest)} {shown(largest)}%?"
        remedy = f"If so give --percent {name}; if not, --fraction {name}."
        doubt = Doubt(f"{where}: {message} {remedy}", True, remedies=remedies)
    elif (above := numbers[bare & (numbers > 1) & (numbers <= 100)]).size:
        count = np.isfinite(numbers).sum()
        few = len(above) <= _FEW * count or (len(above) == 1 and count > 2)
        if few:
            message = f"Less likely, all of column {header} is in percent: then give --percent {name}."
        else:
            fault = f"holds {shown(above.max())}, which is above 1"
            message = f"{where} {fault}. If it is in percent, give --percent {name}."
        doubt = Doubt(message, False, few, remedies[:1])
    return replace(values, doubt=values.doubt or doubt)
