"""Every field of the sheet Loans that has no step of its own, each read by its kind.

A column that the user did not ask for never stops the report: an unreadable cell is empty, with a note.
"""

import re
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from xlcredit.book.choices import Choices
from xlcredit.book.draft import Draft, Outcome
from xlcredit.book.findings import Finding, some_of
from xlcredit.book.matching import headers
from xlcredit.book.matching.content import TERM, Content
from xlcredit.book.steps.money import heading
from xlcredit.cells.grid import Numbers
from xlcredit.cells.text import label_key
from xlcredit.fields import FIELDS, Field
from xlcredit.fields.values import class_of_product, days_of, stage_of, state_of, words
from xlcredit.files import Remedy, UserError
from xlcredit.models.basel import RETAIL_CLASSES
from xlcredit.models.loan_book.loans import DAYS_A_YEAR
from xlcredit.tables.dates import dates_in, means_never
from xlcredit.tables.table import numbers_in

_LONGEST_YEARS = 50
_FOR_EVER = 100  # years
_ODD_SHARE = 0.05  # of the rows
_FIRST_DATE = 1000  # a smaller number among dates is none
_IN_MONTHS, _IN_YEARS = (
    re.compile(r"month|monat|\bmois|\bmeses|\bmths?\b|\bm\b|月"),
    re.compile(r"year|yr|jahr|\ban|年"),
)
# Where most rates are above these, they are in per cent, or in basis points.
_LEAST_PER_CENT, _LEAST_BASIS_POINTS = 0.3, 30
_HAVE_A_STEP = (
    *("ead", "pd", "lgd", "rating", "best_el", "collateral", "collateral_kind", "pledge", "guaranteed"),
    *("borrower", "borrower_id", "group", "loan_id", "guarantor"),
)
_INSTEAD = {
    "class": "takes the usual class",
    "repayment": "takes the usual way",
    "eir": "is not discounted",
    "margin": "is left out of the return",
}


class _Unreadable(Exception):
    """Why, and what to do."""


def terms(draft: Draft, choices: Choices) -> Outcome:
    findings: list[Finding] = []
    for name, field in FIELDS.items():
        if not field.sheet or name in _HAVE_A_STEP or (name not in draft.found and name not in draft.for_all):
            continue
        try:
            values, faults = _reader_of(field)(draft, name, choices)
        except _Unreadable as fault:
            if draft.is_chosen(name):
                raise UserError(f"--{field.flag}: {' '.join(fault.args)}") from None
            facts = {
                "what": field.in_short,
                "why": fault.args[0],
                "advice": "".join(fault.args[1:]),
            }
            remedies = [Remedy("Give the reporting date", "as-of", asks="text")] * (
                name == "maturity" and not draft.as_of
            )
            findings.append(Finding("unreadable_column", draft.about(name) | facts, remedies=remedies))
            draft = draft.without_field(name)
            continue
        draft = draft.with_values(**{name: values})
        if draft.is_chosen(name) and name in ("margin", "origination_pd", "dpd", "watch"):
            draft = draft.with_faults(name, faults)
        else:
            findings += draft.unreadable(name, faults, _INSTEAD.get(name, "counts as empty"))
    draft, by_product = _class_by_product(draft)
    return draft, [*findings, *by_product, *_how_read(draft, choices)]


def _options(draft: Draft, name: str, choices: Choices) -> tuple[np.ndarray, dict[int, str]]:
    values, faults = draft.options(name)
    if faults and not values[draft.kept].astype(bool).any():
        raise _Unreadable(f"it holds none of {', '.join(FIELDS[name].holds.options)}.")
    return values, faults


def _shares(draft: Draft, name: str, choices: Choices) -> tuple[Numbers, dict[int, str]]:
    if name in draft.found and (doubt := draft.table.values[draft.found[name]].doubt) and not doubt.few_rows:
        raise _Unreadable(doubt.message)
    return draft.numbers(name)


def _numbers(draft: Draft, name: str, choices: Choices) -> tuple[Numbers, dict[int, str]]:
    return draft.numbers(name)


def _labels(draft: Draft, name: str, choices: Choices) -> tuple[np.ndarray, dict[int, str]]:
    return draft.texts(name), {}


def _stages(draft: Draft, name: str, choices: Choices) -> tuple[Numbers, dict[int, str]]:
    def stage(text: str) -> float:
        return stage_of(text) or (3.0 if state_of(text) == "default" else np.nan)

    return draft.with_values(**{name: draft.each_cell(name, stage, float)}).numbers(name)


def _days(draft: Draft, name: str, choices: Choices) -> tuple[Numbers, dict[int, str]]:
    """A payment that is early is not late."""
    numbers = np.maximum(numbers_in(draft.cells(name)), 0)
    if draft.cells(name).dtype == object:
        numbers = np.where(np.isnan(numbers), draft.each_cell(name, days_of, float), numbers)
    return draft.with_values(**{name: numbers}).numbers(name)


def _rate_unit(draft: Draft, name: str, choices: Choices) -> float:
    """What the file's number is divided by."""
    index = draft.found[name]
    values, header = draft.table.values[index], words(heading(draft, name)).split()
    is_settled = values.in_percent is not None and values.in_percent.any()
    if is_settled or any(index in draft.table.named(text) for text in choices.every("fraction")):
        return 1
    rates = np.abs(numbers_in(draft.cells(name))[draft.kept])
    usual = np.median(rates[rates > 0]) if (rates > 0).any() else 0
    if {"bp", "bps", "basis"} & {*header} or (name == "margin" and usual > _LEAST_BASIS_POINTS):
        return 10_000
    return 100 if usual > _LEAST_PER_CENT else 1


def _rates(draft: Draft, name: str, choices: Choices) -> tuple[Numbers, dict[int, str]]:
    if name not in draft.found:
        return draft.numbers(name)
    return draft.with_values(
        **{name: numbers_in(draft.cells(name)) / _rate_unit(draft, name, choices)}
    ).numbers(name)


def _years_left(draft: Draft, name: str, choices: Choices) -> tuple[Numbers, dict[int, str]]:
    """0 for a loan that is past its maturity, and NaN for one that has none."""
    never = draft.each_cell(name, means_never, bool)
    cells, header = draft.cells(name), words(heading(draft, name))
    numbers = np.where(never, np.nan, numbers_in(cells))
    given = numbers[draft.kept & ~np.isnan(numbers)]
    content = Content(cells[draft.kept & ~never][:2000])
    if content.is_dates and 2 * np.sum(given < _FIRST_DATE) < content.counts.total() and "day" not in header:
        years = _years_to_dates(draft, np.where(never | (numbers < _FIRST_DATE), None, cells))  # type: ignore[call-overload]
    else:
        per_year = 12 if _IN_MONTHS.search(header) else DAYS_A_YEAR if "day" in header else 1
        may_be_months = not (_IN_YEARS.search(header) or draft.is_chosen(name))
        if per_year == 1 and not _are_years(given, may_be_months):
            raise _Unreadable("it does not look like years.", 'For months, put "(months)" in its header.')
        years = numbers / per_year
        if cells.dtype == object:
            years = np.where(np.isnan(years), draft.each_cell(name, _years_in_words, float), years)
    return (
        replace(draft, kept=draft.kept & ~never)
        .with_values(**{name: np.clip(years, 0, _FOR_EVER)})
        .numbers(name)
    )


def _are_years(terms: Numbers, may_be_months: bool) -> bool:
    """A slip, or a code such as 99, is one odd value. Terms in months have many above fifty."""
    long = terms[terms > _LONGEST_YEARS]
    if len(long) > len(terms) / 2 or (len(set(long.tolist())) > 1 and len(long) > _ODD_SHARE * len(terms)):
        return False
    if not may_be_months or terms.max(initial=0) <= 6:
        return True
    in_half_years = np.mean(terms % 6 == 0)
    return bool(in_half_years < 1 and not (len(long) and in_half_years > 0.5))


def _years_in_words(text: str) -> float:
    term = TERM.fullmatch(label_key(text))
    return float(term[1]) / (12 if term[2].startswith("m") else 1) if term else np.nan


def _years_to_dates(draft: Draft, cells: np.ndarray) -> Numbers:
    readings = dates_in(cells)
    if len(readings) > 1:
        raise _Unreadable(
            "its dates can be read with the day or the month first.", "Write them as 2026-09-30."
        )
    if draft.as_of is None:
        raise _Unreadable("it holds dates, and the report has none.", "Give it with --as-of DATE.")
    return (readings[0] - draft.as_of) / DAYS_A_YEAR


def _reader_of(field: Field) -> Callable[[Draft, str, Choices], tuple[np.ndarray, dict[int, str]]]:
    by_kind = {"share": _shares, "stage": _stages, "days": _days, "rate": _rates, "years": _years_left}
    plain = _options if field.holds.options else _numbers if field.holds.span else _labels
    return by_kind.get(field.kind, plain)


def _class_by_product(draft: Draft) -> Outcome:
    """Where the file names no class for a loan."""
    if "product" not in draft.found:
        return draft, []
    stated = draft.values.get("class", np.full(len(draft.kept), None))
    by_product = draft.each_cell("product", class_of_product)
    rows = draft.kept & ~stated.astype(bool) & np.isin(by_product, RETAIL_CLASSES)
    if not rows.any():
        return draft.without_field("product"), []
    finding = draft.finding(
        "class_by_product", rows, Remedy("They are corporate", "product", "none"), **draft.about("product")
    )
    return draft.with_values(**{"class": np.where(rows, by_product, stated)}), [finding]


def _how_read(draft: Draft, choices: Choices) -> list[Finding]:
    findings = []
    for name in ("eir", "margin"):
        if name in draft.found and (unit := _rate_unit(draft, name, choices)) > 1:
            findings.append(Finding("in_per_cent" if unit == 100 else "in_basis_points", draft.about(name)))
    if "maturity" in draft.found and (long := draft.kept & (draft.values["maturity"] > _LONGEST_YEARS)).any():
        facts = {"values": some_of(draft.texts("maturity")[long].tolist()), **draft.about("maturity")}
        findings.append(draft.finding("long_terms", long, **facts))
    claim = draft.source.matching.claim("maturity")
    if claim and "maturity" in draft.found and claim.points < headers.PLAIN:
        findings.append(Finding("whole_term", draft.about("maturity")))
    return findings
