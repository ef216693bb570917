"""A field is its declaration, and the rule that uses it."""

from dataclasses import replace

import pytest

from tests.support.loans import Read
from xlcredit.fields import FIELDS


@pytest.mark.parametrize(
    ("kind", "cells", "read"),
    [
        ("amount", ("7", "9"), [7, 9]),
        ("share", ("1%", "2%"), [0.01, 0.02]),
        ("flag", ("Y", "N"), ["yes", "no"]),
        ("label", ("North", "South"), ["North", "South"]),
        ("days", ("90+", "3"), [91, 3]),
    ],
)
def test_a_field_of_the_sheet_needs_no_reader_of_its_own(monkeypatch, kind, cells, read):
    monkeypatch.setitem(FIELDS, "product", replace(FIELDS["product"], kind=kind, sheet="if any"))
    monkeypatch.setattr("xlcredit.book.steps.terms._class_by_product", lambda draft: (draft, []))
    book = Read(f"EAD,PD,LGD,New|100,0.01,0.4,{cells[0]}|250,0.01,0.4,{cells[1]}", product="New")
    assert book["product"] == read
