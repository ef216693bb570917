"""From a user's loan file to the rows of loan-book.xlsx and its summary."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from xlcredit.calls.calling import Grid, call
from xlcredit.cells.errors import InputError, shown
from xlcredit.cells.grid import Cells
from xlcredit.cells.text import read_number
from xlcredit.files import UserError
from xlcredit.functions import FUNCTIONS
from xlcredit.functions.common import NOT_NEGATIVE, SHARE
from xlcredit.report.basel_terms import basel_terms
from xlcredit.report.columns import MEANINGS, find_columns, flag, listed, looks_like_loans
from xlcredit.report.default_chances import rate
from xlcredit.report.ratings import Scale, are_agency_ratings, is_unrated, read_scale
from xlcredit.report.rows import LoanRows
from xlcredit.tables.reading import read_table
from xlcredit.tables.table import Reading, Table, name_rows
from xlcredit.templates.loan_book.loan_file import EXAMPLE_RATINGS, LeftOut, LoanFile

_FIGURES = ("ead", "pd", "lgd", "recovery")
_FAULTS_LISTED = 10


@dataclass(frozen=True)
class Request:
    path: Path
    reading: Reading
    columns: Mapping[str, str | None]  # by role; pd, lgd and recovery may be one number instead
    ratings: Path | None
    confidence: str
    separate: bool
    skip_bad: bool = False
    unrated: str | None = None


@dataclass(frozen=True)
class Report:
    file: LoanFile
    choices: list[str]  # what was taken from where, in words
    summary: Grid


def prepare(request: Request) -> Report:
    confidence = read_number(request.confidence)
    if confidence is None:
        raise UserError(f"--confidence: {shown(request.confidence)} is not a number. Give 0.999 or 99.9%.")
    table = read_table(
        request.path,
        request.reading,
        lambda headers: looks_like_loans(headers) or request.columns["ead"] in headers,
    )
    for_all = _numbers_for_all(request, table)
    rows, scale = _settle(request, table, for_all)

    def figure(role: str, required: bool = True) -> np.ndarray:
        if role in for_all:
            return np.full(len(table.lines), for_all[role])
        return rows.numbers(role, NOT_NEGATIVE if role == "ead" else SHARE, required)

    ead = figure("ead")
    own_pds = figure("pd", required=False)
    has_lgd = "lgd" in for_all or "lgd" in rows.found
    lgd = figure("lgd") if has_lgd else np.round(1 - figure("recovery"), 15)
    rated = rate(rows, own_pds, scale, request.unrated)
    kept = _sound_rows(request, rows)
    terms, unused = basel_terms(rows, request.columns)

    left_out = _left_out(rows, ead)
    warnings = _warnings(request, rows, scale, left_out) + rated.notes
    columns = {
        "Borrower": rows.texts("borrower"),
        "Sector": rows.texts("sector"),
        "Rating": rated.ratings,
        "EAD": ead,
        "PD": own_pds,
        "LGD": lgd,
        "Class": terms.get("class"),
        "Maturity": terms.get("maturity"),
        "Best EL": terms.get("best_el"),
    }
    file = LoanFile(
        columns={name: values[kept] for name, values in columns.items() if values is not None},
        pds=rated.pds[kept],
        origin=" ".join([f"The loans are those of {request.path.name}.", *warnings]),
        ratings=scale.entries if scale else EXAMPLE_RATINGS,
        confidence=confidence,
        join_names=not request.separate,
        left_out=left_out,
    )
    choices = _choices(rows, for_all, unused) + warnings
    return Report(file, choices, _summary(request.path, file, table.lines[kept]))


def _numbers_for_all(request: Request, table: Table) -> dict[str, float]:
    numbers = {}
    for role in _FIGURES[1:]:
        text = request.columns.get(role) or ""
        number = read_number(text)
        if number is not None and not (text.isdigit() and number > 1 and table.named(text)):
            if not SHARE.holds(number):
                raise UserError(f"{flag(role)}: {SHARE.complaint(number)}")
            numbers[role] = number
    return numbers


def _settle(request: Request, table: Table, for_all: Mapping[str, float]) -> tuple[LoanRows, Scale | None]:
    """The columns and the rating scale. Whatever is open about them is said in one message."""
    found, problems = find_columns(table, request.columns, list(for_all))
    if problems:
        problems.append(listed(table))
    doubts = [doubt for role in _FIGURES if role in found and (doubt := table.doubts.get(found[role]))]
    problems += [doubt.message for doubt in doubts if not doubt.few_rows]

    ratings = set(LoanRows(table, found).texts("rating").tolist()) - {None} if "rating" in found else set()
    by_rating_alone = "rating" in found and "pd" not in found and "pd" not in for_all
    tables = [table]
    scale = None
    if request.ratings:
        scale, scale_table = read_scale(request.ratings, request.reading, ratings)
        tables.append(scale_table)
    elif by_rating_alone or request.unrated:
        scale = Scale(EXAMPLE_RATINGS)
        if not all(map(is_unrated, ratings)) and not are_agency_ratings(ratings):
            problems.append(
                f"The grades ({', '.join(sorted(ratings)[:12])}) may be the lender's own, so no agency "
                "scale is used. Give their PDs with --ratings FILE: a column of grades and one headed PD."
            )
    if problems:
        raise UserError("\n".join(problems))
    request.reading.check_columns(tables)
    return LoanRows(table, found), scale


def _sound_rows(request: Request, rows: LoanRows) -> np.ndarray:
    kept = rows.is_loan.copy()
    kept[list(rows.faults)] = False
    if rows.faults and not (request.skip_bad and kept.any()):
        raise UserError(_bad_rows_message(request, rows, can_skip=bool(kept.any())))
    if not kept.any():
        raise UserError(f"{request.path} holds no loans.")
    return kept


def _bad_rows_message(request: Request, rows: LoanRows, can_skip: bool) -> str:
    bad = sorted(rows.faults)
    lines = rows.table.lines
    count = "1 bad row" if len(bad) == 1 else f"{len(bad):,} bad rows"
    remedy = "Mend the file, or leave such rows out with --skip-bad." if can_skip else "No sound row is left."
    faults = [
        f"  {role}, row {lines[row]}: {fault}"
        for row in bad[:_FAULTS_LISTED]
        for role, fault in rows.faults[row]
    ]
    return "\n".join(
        [f"{request.path} has {count}: {name_rows(lines[bad])}. {remedy}", *faults, *_hints(rows)]
    )


def _hints(rows: LoanRows) -> list[str]:
    doubts = (rows.table.doubts.get(rows.found[role]) for role in _FIGURES if role in rows.found)
    return [doubt.message for doubt in doubts if doubt]


def _left_out(rows: LoanRows, ead: np.ndarray) -> list[LeftOut]:
    names = rows.texts("borrower") if rows.faults else None
    return [
        LeftOut(
            int(rows.table.lines[row]),
            None if names is None else names[row],
            float(ead[row]),
            " ".join(f"{MEANINGS.get(role, role)}: {fault}" for role, fault in rows.faults[row]),
        )
        for row in sorted(rows.faults)
    ]


def _warnings(request: Request, rows: LoanRows, scale: Scale | None, left_out: list[LeftOut]) -> list[str]:
    """What a reader of the workbook must know too."""
    warnings = []
    if scale and not request.ratings:
        warnings.append(
            "PDs from ratings come from a MADE-UP scale until you give your own with --ratings FILE."
        )
    if left_out:
        exposures = np.array([entry.exposure for entry in left_out])
        unknown = (
            f", and {np.isnan(exposures).sum():,} with no readable exposure"
            if np.isnan(exposures).any()
            else ""
        )
        amount = f"{np.nansum(exposures):,.2f}".removesuffix(".00")
        count = "1 bad row is" if len(left_out) == 1 else f"{len(left_out):,} bad rows are"
        where = name_rows([entry.line for entry in left_out])
        warnings.append(
            f"{count} LEFT OUT ({where}), with an exposure of {amount}{unknown}. See the sheet Left out."
        )
        warnings += _hints(rows)
    if rows.table.totals:
        warnings.append(f"Totals are not counted as loans: {name_rows(rows.table.totals)}.")
    return warnings


def _choices(rows: LoanRows, for_all: Mapping[str, float], unused: Mapping[str, str]) -> list[str]:
    choices = []
    for role, index in rows.found.items():
        column = f"column {shown(rows.table.headers[index])}"
        title = role.upper() if len(role) < 4 else role.capitalize().replace("_el", " EL")
        if role == "recovery":
            choices.append(f"LGD: 1 less the recovery in {column}")
        else:
            choices.append(f"{title}: {column}" + (f" is not used: {unused[role]}" if role in unused else ""))
    for role, number in for_all.items():
        what = (
            f"LGD: 1 less a recovery of {number:.4g}"
            if role == "recovery"
            else f"{role.upper()}: {number:.4g}"
        )
        choices.append(f"{what} for every loan")
    return choices


def _summary(path: Path, file: LoanFile, lines: np.ndarray) -> Grid:
    obligor = file.columns["Borrower"] if file.join_names else None
    values = [
        file.columns["EAD"],
        file.pds,
        file.columns["LGD"],
        None,
        file.confidence,
        None,
        None,
        None,
        obligor,
    ]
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
