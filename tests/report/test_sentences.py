"""Each sentence of the report, on a book where it is true and on one where it is not."""

from functools import cache

import openpyxl
import pandas as pd
import pytest

import xlcredit as xl

_SOUND = pd.DataFrame(
    {"Borrower": ["Ash", "Birch", "Cedar"], "EAD": [900, 200, 100], "PD": 0.01, "LGD": 0.5, "Margin": 0.2}
)
_TROUBLED = _SOUND.assign(Stage=[1, 2, 3], Maturity=3, Margin=0.006, EAD=[100, 400, 100])


@pytest.fixture(scope="module")
def said(tmp_path_factory):
    folder = tmp_path_factory.mktemp("sentences")

    @cache
    def saved(name):
        frame, tier1, previous = {
            "sound": (_SOUND, 10_000, None),
            "thin": (_SOUND, 400, None),
            "troubled": (_TROUBLED, 1000, "sound"),
            "recovered": (_SOUND, 10_000, "troubled"),
            "unchanged": (_SOUND, 10_000, "sound"),
            "safe": (_SOUND.assign(PD=0.00001), 10_000, None),
        }[name]
        return xl.loan_book(frame, tier1=tier1, previous=previous and saved(previous)).save(
            folder / f"{name}.xlsx"
        )

    @cache
    def words(name):
        book = openpyxl.load_workbook(saved(name), data_only=True)
        cells = [cell for sheet in ("Summary", "Report") for row in book[sheet].values for cell in row]
        return "\n".join(cell for cell in cells if isinstance(cell, str))

    return words


@pytest.mark.parametrize(
    ("sentence", "true_of", "not_of"),
    [
        ("A decision is needed: Birch is over the limit of 25% of Tier 1 by 150", "troubled", "sound"),
        ("No group or borrower is over the limit", "sound", "troubled"),
        ("capital needed fell by", "troubled", "recovered"),
        ("capital needed rose by", "recovered", "troubled"),
        ("capital needed is as it was", "unchanged", "troubled"),
        ("Loans in default are 100, or 16.7% of drawn balances, against 0.0%", "troubled", "sound"),
        ("No loan is in default", "sound", "troubled"),
        (
            "1,000 the book loses 450 or more. Less the expected loss, the economic capital needed is 444",
            "sound",
            "safe",
        ),
        ("That is no more than the expected loss", "safe", "sound"),
        ("Of an exposure of 1,200, the book expects to lose 6.00", "sound", "troubled"),
        ("The provision is", "troubled", "sound"),
        ("Ash uses the most capital", "sound", "troubled"),
        ("which raises VaR by", "sound", "safe"),
        ("or the default of Ash alone", "thin", "troubled"),
        ("Every client earns the cost of capital", "sound", "troubled"),
        ("2 of 2 clients do not earn the cost of capital", "troubled", "sound"),
    ],
)
def test_a_sentence_stands_only_where_it_is_true(said, sentence, true_of, not_of):
    assert sentence in said(true_of) and sentence not in said(not_of)


def test_the_pages_speak_of_no_flag(said):
    assert "--" not in said("troubled")
