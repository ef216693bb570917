"""From a user's loan file to the rows of loan-book.xlsx and its summary."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from xlcredit.calls.calling import Grid, call
from xlcredit.cells.errors import CellError, InputError, shown
from xlcredit.cells.grid import Cells
from xlcredit.cells.lists import label_text
from xlcredit.cells.text import read_number, tidy
from xlcredit.files import UserError
from xlcredit.functions import FUNCTIONS
from xlcredit.report.columns import find_columns, looks_like_loans
from xlcredit.tables.reading import Reading, Table, read_table
from xlcredit.templates.loan_book.loan_file import EXAMPLE_RATINGS, MOST_LOANS, LoanFile

_LONGEST_TEXT = 32_767  # of a cell


@dataclass(frozen=True)
class Request:
    path: Path
    reading: Reading
    columns: Mapping[str, str | None]  # by role; lgd may be one number instead
    ratings: Path | None
    confidence: str
    separate: bool


@dataclass(frozen=True)
class Report:
    file: LoanFile
    choices: list[str]  # what was taken from where, in words
    summary: Grid


def prepare(request: Request) -> Report:
    common_lgd = read_number(request.columns.get("lgd") or "")
    chosen = {role: name for role, name in request.columns.items() if role != "lgd" or common_lgd is None}
    table = read_table(
        request.path, request.reading, lambda headers: looks_like_loans(headers) or chosen["ead"] in headers
    )
    request.reading.check_columns([table])
    found = find_columns(table.headers, chosen)
    if common_lgd is not None:
        found.pop("lgd", None)
    elif "lgd" not in found:
        raise UserError("No column looks like the LGD. Name it with --lgd, or give one for all: --lgd 45%.")
    for role in found.keys() & {"ead", "pd", "lgd"}:
        if doubt := table.doubts.get(found[role]):
            raise UserError(doubt.message)
    ratings = _read_ratings(request) if request.ratings else EXAMPLE_RATINGS
    lines, loans = _loans(request.path, table, found, common_lgd)
    choices = [
        f"{role.upper() if len(role) < 4 else role.capitalize()}: column {shown(table.headers[i])}"
        for role, i in found.items()
    ]
    choices += [f"LGD: {common_lgd:.4g} for every loan"] if common_lgd is not None else []
    origin = f"The loans are those of {request.path.name}."
    if "pd" not in found and not request.ratings:
        origin += " Their PDs come from a MADE-UP scale until you put your own on the Ratings sheet."
        choices.append("PD: from the template's MADE-UP rating table. Give your own with --ratings FILE.")
    # In a file of PDs an empty one is a slip, unless the user has said what the ratings mean.
    scale = (
        {label_text(rating): pd for rating, pd in ratings} if request.ratings or "pd" not in found else None
    )
    pds = [_pd_of(request.path, line, loan, scale) for line, loan in zip(lines, loans, strict=True)]
    confidence = read_number(request.confidence)
    if confidence is None:
        raise UserError(f"--confidence: {shown(request.confidence)} is not a number. Give 0.999 or 99.9%.")
    file = LoanFile(loans, origin, ratings, confidence, not request.separate)
    return Report(file, choices, _summary(request.path, file, pds, lines))


def _text(cell: object) -> str | None:
    if cell is None or isinstance(cell, CellError):
        return None
    return label_text(cell) if isinstance(cell, float) else str(cell)[:_LONGEST_TEXT]


def _number(path: Path, line: int, header: str, cell: object) -> float | None:
    number = read_number(cell) if isinstance(cell, str) else cell
    if cell is None or isinstance(number, float):
        return number  # type: ignore[return-value]
    raise UserError(
        f"{path}, row {line}, column {header}: "
        f"{cell.code if isinstance(cell, CellError) else shown(cell)} is not a number."
    )


def _loans(
    path: Path, table: Table, found: Mapping[str, int], lgd: float | None
) -> tuple[list[int], list[list[Any]]]:
    nothing = [None] * len(table.lines)
    texts = [
        map(_text, table.columns[found[role]]) if role in found else nothing
        for role in ("borrower", "sector", "rating")
    ]
    numbers = [
        [
            _number(path, line, table.headers[found[role]], cell)
            for line, cell in zip(table.lines, table.columns[found[role]], strict=True)
        ]
        if role in found
        else nothing
        for role in ("ead", "pd", "lgd")
    ]
    lines = []
    loans = []
    for line, borrower, sector, rating, *figures in zip(table.lines, *texts, *numbers, strict=True):
        if rating is not None or figures.count(None) < 3:  # otherwise a note or a heading
            lines.append(line)
            loans.append(
                [borrower, sector, rating and tidy(rating), *figures[:2], figures[2] if lgd is None else lgd]
            )
    if not 0 < len(loans) <= MOST_LOANS:
        raise UserError(f"{path} holds {len(loans):,} loans. A report takes 1 to {MOST_LOANS:,}.")
    return lines, loans


def _read_ratings(request: Request) -> list[tuple[str, float]]:
    path = request.ratings or Path()
    table = read_table(path, replace(request.reading, sheet=None))
    rows = [
        (_text(rating), _number(path, line, table.headers[-1], pd))
        for line, rating, pd in zip(table.lines, table.columns[0], table.columns[-1], strict=True)
    ]
    for doubt in table.doubts.values():
        raise UserError(doubt.message)
    ratings = [(tidy(rating), pd) for rating, pd in rows if rating and pd is not None]
    if len(table.columns) != 2 or len({label_text(rating) for rating, _ in ratings}) != len(rows):
        raise UserError(f"{path} must have two columns, rating and PD, with each rating once.")
    return ratings


def _pd_of(path: Path, line: int, loan: Sequence[Any], scale: Mapping[str, float] | None) -> float | None:
    rating = loan[2]
    pd = loan[4]
    if pd is not None or rating is None:
        return pd
    if scale is None:
        raise UserError(
            f"{path}, row {line}: the PD is empty. Fill it in, or give --ratings FILE to use the rating."
        )
    if label_text(rating) not in scale:
        raise UserError(
            f"{path}, row {line}: the rating {shown(rating)} has no PD. Give your scale with --ratings FILE."
        )
    return scale[label_text(rating)]


def _summary(path: Path, file: LoanFile, pds: list[float | None], lines: list[int]) -> Grid:
    borrower, _, _, ead, _, lgd = zip(*file.loans, strict=True)
    values = [ead, pds, lgd, None, file.confidence, None, None, None, borrower if file.join_names else None]
    try:
        return call(FUNCTIONS["CR_PORTFOLIO_SUMMARY"], [Cells.of(value).transposed() for value in values])
    except InputError as error:
        reason = re.sub(
            r"\brow ([0-9]+)", lambda match: f"row {lines[min(int(match[1]), len(lines)) - 1]}", str(error)
        )
        hint = (
            " To treat each row as its own borrower, give --separate." if "One borrower has" in reason else ""
        )
        raise UserError(f"{path}: {reason}{hint}") from None
