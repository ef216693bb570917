"""An earlier report of any format, as far as the next one needs it. Each format has its reader."""

import re
from contextlib import suppress
from dataclasses import replace
from itertools import takewhile

import numpy as np

from xlcredit.book.choices import NONE, UNITS, Choices
from xlcredit.book.draft import Money
from xlcredit.book.earlier import AMOUNTS, Earlier
from xlcredit.book.matching.headers import unit_of
from xlcredit.book.rating_scale import EXAMPLE, RatingScale
from xlcredit.book.setup import BLOCKS, Setup, implied_staging
from xlcredit.book.side_files import CellRows
from xlcredit.cells.errors import InputError
from xlcredit.cells.grid import Cells
from xlcredit.cells.text import label_key
from xlcredit.fields.settings import SETTINGS, SHOCKS
from xlcredit.files import UserError
from xlcredit.functions.loan_book import blocks
from xlcredit.functions.loan_book.blocks import Columns
from xlcredit.models.loan_book.settings import Settings
from xlcredit.report import manifest
from xlcredit.report.answers import with_answers
from xlcredit.report.stored import Stored, text_of
from xlcredit.tables.dates import dates_in

_A_MOMENT = 1e-12  # years. Format 3 gave a loan past its maturity no provision, and its committee saw that


def read_earlier(book: Stored) -> Earlier:
    if not (book.under("Loans", "Borrower", "EAD", "PD", "LGD") or book.has(manifest.NAME)) or not book.has(
        "capital"
    ):
        raise UserError(
            f"{book.name} is not an xlcredit report: it lacks the loans or the figures of one. Give the "
            "workbook that the last report wrote, or a copy of it with values."
        )
    read = (
        _format_4
        if book.has("settings")
        else _format_3
        if book.has("report_date")
        else _format_2
        if book.has("sector_correlation")
        else _format_1
    )
    try:
        earlier = read(book)
        _ = earlier.position  # so that a fault in its sheets is told as the report's
    except InputError as error:
        raise UserError(f"{book.name} cannot serve as the earlier report. {error}") from None
    return earlier


def _format_4(book: Stored) -> Earlier:
    """The template has no manifest, and its data stands in the usual places."""
    listed = manifest.Manifest.of(book) if book.has(manifest.NAME) else manifest.Manifest()
    at = listed.places
    setup = Setup(
        blocks.settings_in(Cells.of(book.block(at["settings"]))),
        _scale(book.block(at["ratings"])),
        {name: book.block(at[name]) for name in BLOCKS.values()},
        blocks.shocks_in(Cells.of(book.block(at["stresses"]))),
    )
    flags = with_answers(Choices(tuple(listed.flags)), book)[0].flags
    columns, title = _columns(book.block(at["loans"])), text_of(book.value(at["title"]))
    about = (
        listed.money,
        listed.as_of,
        listed.dated,
        title,
        listed.headers,
        listed.warnings,
        _typed(setup.settings, columns, Choices(tuple(listed.flags))) if book.has(manifest.NAME) else (),
    )
    return Earlier(book.name, columns, setup, _figures(book), flags, *about)


def _typed(settings: Settings, columns: Columns, choices: Choices) -> list[str]:
    """The settings that are not what the report's flags and loans made them."""
    as_made = {
        "staging": implied_staging(choices, columns.get("stage")),
        "stage_3_defaults": choices.get("defaulted") != NONE,
    }
    if "collateral" in columns:
        is_applied = choices.of("collateral") or np.isnan(columns["lgd"]).all()
        as_made["use_collateral"] = bool(is_applied)
    if "group" in columns:
        as_made["parents_by_number"] = Settings.parents_by_number
    return [name for name, value in as_made.items() if getattr(settings, name) != value]


def _format_1(book: Stored) -> Earlier:
    """Loans, ratings, a few named settings and a table of stresses, all found by their headers."""
    settings = Settings(stage_3_defaults=False)
    for name in SETTINGS:
        with suppress(InputError):  # a cell of the wrong kind has its usual value
            if (typed := book.value(name)) is not None:
                settings = blocks.settings_in(Cells.of([[name, typed]]), settings)
    stresses = book.under("Stress", "Scenario", "PDs times")
    titles = {label_key(own.title) for own in SHOCKS.values()}
    known = [
        place
        for place, header in enumerate(stresses[0] if stresses else ())
        if label_key(text_of(header)) in titles
    ]
    rows = list(
        takewhile(
            lambda row: any(cell is not None for cell in row[1:]),
            ([row[i] for i in known] for row in stresses),
        )
    )
    setup = Setup(
        settings,
        _scale(book.under("Ratings", "Rating", "PD")),
        {},
        blocks.shocks_in(Cells.of(rows)) if rows else (),
    )
    figures = _figures(book)
    return Earlier(book.name, _columns(book.under("Loans", "Borrower", "EAD")), setup, figures)


def _format_2(book: Stored) -> Earlier:
    """It added each loan's terms for Basel, which the headers show, and the correlation between sectors."""
    earlier = _format_1(book)
    return replace(
        earlier, setup=replace(earlier.setup, blocks={"sector_matrix": book.block("sector_matrix")})
    )


def _format_3(book: Stored) -> Earlier:
    """It added a title, a date, the provision, and the sheet Source with the choices."""
    earlier, listed = _format_2(book), book.under("Source", "Choice", "Value")[1:]
    flags = [
        (row[0][2:], text_of(row[1]))
        for row in takewhile(lambda row: text_of(row[0]).startswith("--"), listed)
    ]
    columns, dated = dict(earlier.columns), text_of(book.value("report_date"))
    if "stage" in columns and "maturity" in columns:
        years = np.where(np.isnan(columns["maturity"]), earlier.setup.settings.maturity, columns["maturity"])
        columns["maturity"] = np.maximum(years, _A_MOMENT)
    as_of = dates_in(np.array([dated.removeprefix("As of ")], dtype=object))[0][0]
    served = {
        text_of(row[2]).partition(";")[0]: text_of(row[0])
        for row in book.under("Source", "Header", "Column", "Served for")
    }
    unit = UNITS.get(dict(flags).get("file-unit", "")) or unit_of(served.get("EAD", "")) or 1.0
    said = " ".join(text_of(cell) for row in book.sheet("Summary")[:3] for cell in row)
    currency = re.search(r"Amounts in ([A-Z]{3}|\$)(?![A-Za-z])", said)
    return replace(
        earlier,
        columns=columns,
        setup=replace(earlier.setup, blocks={**earlier.setup.blocks, "migration": book.block("migration")}),
        flags=flags,
        money=Money(currency[1] if currency else "", unit if unit in UNITS.values() else 1.0),
        as_of=None if np.isnan(as_of) else float(as_of),
        dated=dated,
        title=text_of(book.value("report_title")),
    )


def _figures(book: Stored) -> dict[str, float]:
    return {name: value for name in AMOUNTS if isinstance(value := book.value(name), float)}


def _scale(rows: CellRows) -> RatingScale:
    listed = [row for row in rows[1:] if row[0] is not None and isinstance(row[1], float)]
    has_lgds = bool(rows) and rows[0][2:3] == ["LGD"]
    lgds = {text_of(row[0]): row[2] for row in listed if has_lgds and isinstance(row[2], float)}
    scale = RatingScale(tuple((text_of(row[0]), row[1]) for row in listed), lgds)
    return EXAMPLE if scale == EXAMPLE or not listed else scale


def _columns(rows: CellRows) -> Columns:
    return blocks.columns_in(Cells.of(rows))
