"""The loan book's figures, against the functions called directly."""

import tempfile
from functools import cache
from pathlib import Path

import numpy as np
import pandas
import pytest

import xlcredit as xl
from tests.support.workbooks import Edited
from xlcredit.xlsx.archive import unpack

NAMES = np.array(["Acme", "Birch", "acme", "Cedar*", None, "Dune", "Elm"], dtype=object)
EAD = np.array([500.0, 620, 200, 150, 100, 80, 40])
PD = np.array([0.02, 0.01, 0.02, 0.05, 1e-7, 1.0, 0.1])
LGD = np.array([0.45, 0.4, 0.3, 0.95, 0.5, 0.6, 1.0])
SECTORS = np.array(["North", "South", "North", "South", None, "East", "East"], dtype=object)
RATINGS = np.array(["B+", "BB", "B+", "B", None, "D", "B"], dtype=object)
CLASSES = np.array([None, "bank", None, "retail", "sovereign", None, "mortgage"], dtype=object)
MATURITIES = np.array([0.5, 9, np.nan, 3, 2, 2, 2])
BEST_EL = np.array([np.nan] * 5 + [0.5, np.nan])
COLUMNS = {"Borrower": NAMES, "Sector": SECTORS, "Rating": RATINGS, "EAD": EAD, "PD": PD, "LGD": LGD}
FRAME = pandas.DataFrame(COLUMNS | {"Class": CLASSES, "Maturity": MATURITIES, "Best EL": BEST_EL})
LGD = np.where(np.isnan(BEST_EL), LGD, BEST_EL)
RHO = xl.CR_IRB_CORRELATION(PD, [own if own in ("retail", "mortgage") else "corporate" for own in CLASSES])
TABLES = {"by_borrower": "Borrower", "by_sector": "Sector", "by_rating": "Rating"}


@cache
def parts():
    with tempfile.TemporaryDirectory() as folder:
        path = xl.loan_book(FRAME).save(Path(folder, "report.xlsx"))
        return unpack(path, path.read_bytes())


def edited(**changes):
    book = Edited(parts(), changes)
    assert not book.failures
    return book


def allocated(ead, pd, lgd, rho, names):
    unexpected = xl.CR_ES_CONTRIBUTIONS(ead, pd, lgd, rho, obligor=names) - ead * pd * lgd
    return (
        unexpected
        / unexpected.sum()
        * (xl.CR_PORTFOLIO_VAR(ead, pd, lgd, rho, obligor=names) - ead @ (pd * lgd))
    )


@pytest.mark.parametrize("changes", [{}, {"lgd_sd": 0.25}, {"join_names": "no", "correlation": 0.3}])
def test_capital_adds_up_and_no_row_has_more_than_its_exposure(changes):
    book = edited(**changes)
    for name in TABLES:
        rows = book.spilt(name)
        assert sum(row["Capital"] for row in rows) == pytest.approx(book["capital"])
        assert sum(row["Share of exposure"] for row in rows) == pytest.approx(1)
        for row in rows:
            assert -1e-6 <= row["Capital"] <= row["Exposure"]


def test_capital_is_the_scaled_true_share():
    capital = {row["Borrower"]: row["Capital"] for row in edited().spilt("by_borrower")}
    each = allocated(EAD, PD, LGD, RHO, NAMES)
    expected = {"Acme": each[0] + each[2], "Birch": each[1], "Cedar*": each[3], "Row 5": each[4]}
    assert capital == pytest.approx(expected | {"Dune": 0, "Elm": each[6]}, abs=1e-6)


def test_sectors_are_true_and_lgd_is_beta():
    book = edited(lgd_sd=0.25)
    sd = np.minimum(0.25, 0.99 * np.sqrt(LGD * (1 - LGD)))
    terms = {"lgd_sd": sd, "obligor": NAMES, "lgd_law": "beta"}
    assert book["true_var"] == pytest.approx(xl.CR_PORTFOLIO_VAR(EAD, PD, LGD, RHO, **terms))
    sectors = [sector or "none" for sector in SECTORS]
    expected = xl.CR_SECTOR_VAR(EAD, PD, LGD, RHO, sectors, 0.6, **terms)
    assert book["sector_var"] == pytest.approx(expected)


def test_a_borrower_in_two_sectors_goes_to_its_largest():
    assert edited(**{"Loans!B4": "South"})["sector_var"] == edited()["sector_var"]


def test_pasted_loans_of_one_borrower_may_differ_in_pd():
    book = edited(**{"Loans!E4": 0.05, "Loans!A7": "Birch"})  # Birch now has the defaulted loan too
    own = np.where(EAD == 200, 0.05, PD)
    acme = (500 * 0.45 * 0.02 + 200 * 0.3 * 0.05) / (500 * 0.45 + 200 * 0.3)
    assert book["expected_loss"] == pytest.approx(EAD @ (own * LGD))
    pooled = np.where(PD == 0.02, acme, PD)
    rho = np.where(PD == 0.02, xl.CR_IRB_CORRELATION(acme), RHO)
    assert book["true_var"] == pytest.approx(xl.CR_PORTFOLIO_VAR(EAD, pooled, LGD, rho, obligor=NAMES))


@pytest.mark.parametrize(
    ("name", "pd", "size"), [(None, 0.01, 300), (" ACME", 0.02, 300), ("Ced*", 0.01, 1e-4)]
)
def test_what_if(name, pd, size):
    book = edited(new_borrower=name, new_ead=size)
    capital = allocated(
        *(
            np.append(*pair)
            for pair in ((EAD, size), (PD, pd), (LGD, 0.45), (RHO, xl.CR_IRB_CORRELATION(pd)))
        ),
        [*NAMES, name],
    )[-1]
    assert book["capital_used"] == pytest.approx(capital, rel=1e-6) and 0 < capital < 0.45 * size
    assert book["hurdle_spread"] == pytest.approx(1e4 * (pd * 0.45 + 0.1 * capital / size))


def test_each_scenario_is_the_true_var_of_the_changed_book():
    rho = RHO
    books = [
        (PD, LGD, rho),
        (np.minimum(2 * PD, 1), LGD, rho),
        (PD, np.minimum(LGD + 0.1, 1), rho),
        (PD, LGD, rho + 0.1),
        (np.where(PD == 0.02, 1, PD), LGD, rho),  # Acme's two loans together lose the most
        (np.array([0.04, 0.01 * 13 / 8, 0.04, 0.05 * 7 / 4, 2e-7, 1, 0.1 * 12 / 7]), LGD, rho),
        (np.where(SECTORS == "South", 3 * PD, PD), LGD, rho),
    ]
    for row, (pd, lgd, rho) in zip(edited().spilt("stress_table"), books, strict=True):
        assert row["Expected loss"] == pytest.approx(EAD @ (pd * lgd))
        assert row["VaR"] == pytest.approx(xl.CR_PORTFOLIO_VAR(EAD, pd, lgd, rho, obligor=NAMES))


def test_basel_follows_each_loans_own_terms():
    weights = [
        xl.CR_IRB_RW(0.02, 0.45, 1),
        xl.CR_IRB_RW(0.01, 0.4, 5, "bank"),
        xl.CR_IRB_RW(0.02, 0.3, 2.5),
        xl.CR_IRB_RW(0.05, 0.95, 3, "retail"),
        xl.CR_IRB_RW(0.00001, 0.5, 2, "sovereign"),
        12.5 * (0.6 - 0.5),
        xl.CR_IRB_RW(0.1, 1, 2, "mortgage"),
    ]
    assert edited()["weighted_assets"] == pytest.approx(EAD @ weights)


def test_an_emptied_row_is_no_loan():
    book = edited(**{f"Loans!{column}3": None for column in "ABCDEFGHIJK"}, lgd_sd=0.1)
    assert book["exposure"] == EAD.sum() - 620 and len(book.spilt("by_borrower")) == 5


def test_a_matrix_of_sectors_replaces_the_one_correlation():
    names, matrix = (
        ["East", "North", "South", "(none)"],
        np.array([[1, 0.1, 0.2, 0], [0.1, 1, 0.5, 0], [0.2, 0.5, 1, 0], [0, 0, 0, 1]]),
    )
    rows = [[None, *names], *([name, *row] for name, row in zip(names, matrix.tolist(), strict=True))]
    sectors = [sector or "(none)" for sector in SECTORS]
    expected = xl.CR_SECTOR_VAR(EAD, PD, LGD, RHO, sectors, rows, obligor=NAMES)
    book = xl.loan_book(FRAME, sector_corr=pandas.DataFrame(matrix, names, names))
    assert book.summary["Sector VaR"] == pytest.approx(expected)


def test_ratings_stand_in_their_order():
    assert [row["Rating"] for row in edited().spilt("by_rating")] == [
        "BB",
        "B+",
        "B",
        "D",
        "(none)",
    ]


def test_a_downgrade_follows_the_scale_and_stops_short_of_default():
    scale = [1, 0.2, 0, 0.01, 0.05]
    lower = xl.CR_DOWNGRADED_PD([0, 0.01, 0.01, 0.06, 0.2, 0.5, 1], scale, [1, 1, 5, 1, 1, 1, 1])
    assert lower == pytest.approx([0, 0.05, 0.2, 0.2, 0.2, 0.5, 1])
