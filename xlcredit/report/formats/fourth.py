"""Format 4 named its blocks and added the manifest. loan-book.xlsx has the same names, and no manifest."""

from dataclasses import replace

import numpy as np

from xlcredit.book.choices import NONE, Choices
from xlcredit.book.earlier import Earlier
from xlcredit.book.setup import BLOCKS, Setup, implied_staging
from xlcredit.cells.grid import Cells
from xlcredit.functions.loan_book import blocks
from xlcredit.models.loan_book.settings import Settings
from xlcredit.report import manifest
from xlcredit.report.answers import with_answers
from xlcredit.report.formats.common import columns_in, figures_of, scale_in
from xlcredit.report.stored import Stored, text_of


def read(book: Stored) -> Earlier:
    if not book.has(manifest.NAME):
        return by_names(book, manifest.Manifest())
    listed = manifest.Manifest.of(book)
    earlier = by_names(book, listed)
    return replace(earlier, typed=_typed(earlier, Choices(tuple(listed.flags))))


def by_names(book: Stored, listed: manifest.Manifest) -> Earlier:
    setup = Setup(
        blocks.settings_in(Cells.of(book.block("settings"))),
        scale_in(book.block("Ratings")),
        {name: book.block(name) for name in BLOCKS.values()},
        blocks.shocks_in(Cells.of(book.block("stresses"))),
    )
    return Earlier(
        book.name,
        columns_in(book.block("Loans")),
        setup,
        figures_of(book),
        with_answers(Choices(tuple(listed.flags)), book)[0].flags,
        listed.money,
        listed.as_of,
        listed.dated,
        text_of(book.value("report_title")),
        listed.headers,
        listed.warnings,
    )


def _typed(earlier: Earlier, choices: Choices) -> list[str]:
    """The settings that are not what the report's flags and loans made them."""
    columns = earlier.columns
    as_made = {
        "staging": implied_staging(choices, columns.get("stage")),
        "stage_3_defaults": choices.get("defaulted") != NONE,
    }
    if "collateral" in columns:
        as_made["use_collateral"] = bool(choices.of("collateral") or np.isnan(columns["lgd"]).all())
    if "group" in columns:
        as_made["parents_by_number"] = Settings.parents_by_number
    return [name for name, value in as_made.items() if getattr(earlier.setup.settings, name) != value]
