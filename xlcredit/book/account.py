"""What became of each column of a file, and why."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from xlcredit.book.choices import Choices
from xlcredit.book.draft import Draft
from xlcredit.book.matching import headers
from xlcredit.cells.errors import CellError, shown
from xlcredit.fields import FIELDS
from xlcredit.tables.table import Lazy, name_of, numbers_in
from xlcredit.xlsx.addresses import column_letters

NOT_USED = "Not used"
_VALUES_SHOWN = 3
_LONGEST_VALUE = 24


class ColumnAccount(NamedTuple):
    letter: str
    header: str
    some_values: str
    total: float  # NaN where it holds no amounts
    taken_as: str
    why: str
    name: str  # as a flag calls it


def purposes(draft: Draft) -> dict[int, str]:
    """By column, in the order of the fields."""
    taken = {
        draft.found[name]: own.title for name, own in reversed(list(FIELDS.items())) if name in draft.found
    }
    many = {
        claim.column: FIELDS[claim.field].title
        for claim in draft.source.matching.taken
        if FIELDS[claim.field].many
    }
    return dict(reversed(taken.items())) | {
        index: purpose for index, purpose in (many | dict(draft.served)).items() if index not in taken
    }


def _of_its_table(draft: Draft, index: int) -> str:
    origins = draft.source.joined.origins if draft.source.joined else {}
    return f" of {origins[index]}" if index in origins else ""


def columns_in_words(draft: Draft) -> list[str]:
    lines = [
        (
            f"{'LGD: 1 less the recovery in' if purpose == 'Recovery' else purpose + ':'} column "
            f"{shown(draft.table.headers[index])}{_of_its_table(draft, index)}"
        )
        for index, purpose in purposes(draft).items()
    ]
    for name, value in draft.for_all.items():
        what = "LGD: 1 less a recovery of" if name == "recovery" else f"{FIELDS[name].title}:"
        lines.append(f"{what} {value if isinstance(value, str) else format(value, '.4g')} for every loan")
    return lines


def account_of(draft: Draft, choices: Choices) -> Sequence[ColumnAccount]:
    """A column's total takes reading all of it, so each waits until it is asked for."""
    table, taken = draft.table, purposes(draft)
    ignored = {index for text in choices.every("ignore") for index in table.named(text)}

    def line(index: int) -> ColumnAccount:
        content, purpose = draft.source.matching.contents[index], taken.get(index, NOT_USED)
        values = [
            cell.code if isinstance(cell, CellError) else shown(cell).strip('"')
            for cell in list(content.counts)[:_VALUES_SHOWN]
        ]
        kinds = {FIELDS[name].kind for name, own in draft.found.items() if own == index}
        is_amount = content.is_numeric and kinds <= {"amount", "cover"}
        total = float(np.nansum(numbers_in(table.columns[index]))) if is_amount else np.nan
        why = "you said that it is of no use" if index in ignored else _why(draft, index, purpose)
        some = "; ".join(value[:_LONGEST_VALUE] for value in values)
        return ColumnAccount(
            column_letters(index + 1),
            table.headers[index],
            some,
            total,
            purpose,
            f"{why[0].upper()}{why[1:]}."
            + (f" It is a column{table_of}." if (table_of := _of_its_table(draft, index)) else ""),
            name_of(table, index),
        )

    return Lazy(len(table.headers), line)


def _why(draft: Draft, index: int, purpose: str) -> str:
    matching, table = draft.source.matching, draft.table
    claims = [claim for claim in matching.taken if claim.column == index]
    if purpose != NOT_USED:
        unclaimed = (
            "it is another agency's rating"
            if draft.ratings is not None and headers.has_word(table.headers[index], "agency")
            else "you chose it"
        )
        return ", and ".join(claims[0].reasons) if claims else unclaimed
    for claim in claims:
        return f"it could be {FIELDS[claim.field].help}, but has no part in this book"
    for name, rivals in matching.rivals.items():
        if any(rival.column == index for rival in rivals) and (taken := matching.claim(name)):
            return f"it could be {FIELDS[name].help}, but {shown(table.headers[taken.column])} is taken"
    for (name, column), why in matching.ruled_out.items():
        if column == index:
            return f"it is not {FIELDS[name].in_short}, since {why}"
    content = matching.contents[index]
    if not content.counts:
        return "it is empty"
    if headers.says_nothing(table.headers[index]):
        return "neither its header nor its values say what it is"
    holds = "numbers" if content.is_numeric else "dates" if content.is_dates else "words"
    return f"it holds {holds} under a header that no figure depends on"
