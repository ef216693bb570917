"""The sheets Loans and Ratings, of this template and of a report."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from xlcredit import words
from xlcredit.book.rating_scale import EXAMPLE, RatingScale
from xlcredit.fields import KINDS, ON_THE_SHEET, Kind
from xlcredit.functions.loan_book.blocks import Columns
from xlcredit.pages.lists import Listed


def listed(header: str, cells: Any, kind: Kind) -> Listed:
    return Listed(header, cells, kind.number_format, kind.width, kind.span or kind.options)


def loan_columns(columns: Columns, empty_ones: Sequence[str] = ()) -> list[Listed]:
    """The fields in their order, and then the further columns of labels."""
    empty = np.full(len(columns["ead"]), None)
    fields = [
        listed(field.title, columns.get(name, empty), field.holds)
        for name, field in ON_THE_SHEET.items()
        if name in columns or name in empty_ones
    ]
    return fields + [
        listed(name, columns[name], KINDS["label"]) for name in columns if name not in ON_THE_SHEET
    ]


def rating_columns(scale: RatingScale) -> list[Listed]:
    names, pds = zip(*scale.entries, strict=True)
    columns = {"rating": names, "pd": pds}
    if scale.lgds:
        columns["lgd"] = tuple(scale.lgds.get(name) for name in names)
    return [
        listed(ON_THE_SHEET[name].title, cells, ON_THE_SHEET[name].holds) for name, cells in columns.items()
    ]


def about_ratings(scale: RatingScale) -> str:
    applies = {"ratings": True, "ratings_made_up": scale == EXAMPLE, "ratings_with_lgds": bool(scale.lgds)}
    return " ".join(words.say(f"sheet.{name}") for name in applies if applies[name])
