"""The loan book's figures, against the functions called directly."""

import numpy as np
import pandas
import pytest

import xlcredit as xl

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


def measured(frame=FRAME, **flags):
    return xl.loan_book(frame, **flags)


def allocated(ead, pd, lgd, rho, names):
    unexpected = xl.CR_ES_CONTRIBUTIONS(ead, pd, lgd, rho, obligor=names) - ead * pd * lgd
    return (
        unexpected
        / unexpected.sum()
        * (xl.CR_PORTFOLIO_VAR(ead, pd, lgd, rho, obligor=names) - ead @ (pd * lgd))
    )


@pytest.mark.parametrize("changes", [{}, {"lgd_sd": 0.25}, {"join_names": "no", "correlation": 0.3}])
def test_capital_adds_up_and_no_row_has_more_than_its_exposure(changes):
    book = measured(**changes)
    for header in ("Borrower", "Sector", "Rating"):
        rows = book.table("by", header)
        assert [rows.capital.sum(), rows.share_of_exposure.sum()] == pytest.approx(
            [book.summary["Capital"], 1]
        )
        assert rows.capital.between(-1e-6, rows.exposure).all()


def test_capital_is_the_scaled_true_share():
    capital = measured().borrowers.set_index("borrower").capital.to_dict()
    each = allocated(EAD, PD, LGD, RHO, NAMES)
    expected = {"Acme": each[0] + each[2], "Birch": each[1], "Cedar*": each[3], "Row 5": each[4]}
    assert capital == pytest.approx(expected | {"Dune": 0, "Elm": each[6]}, abs=1e-6)


def test_sectors_are_true_and_lgd_is_beta():
    book = measured(lgd_sd=0.25).summary
    sd = np.minimum(0.25, 0.99 * np.sqrt(LGD * (1 - LGD)))
    terms = {"lgd_sd": sd, "obligor": NAMES, "lgd_law": "beta"}
    assert book["True VaR"] == pytest.approx(xl.CR_PORTFOLIO_VAR(EAD, PD, LGD, RHO, **terms))
    sectors = [sector or "none" for sector in SECTORS]
    expected = xl.CR_SECTOR_VAR(EAD, PD, LGD, RHO, sectors, 0.6, **terms)
    assert book["Sector VaR"] == pytest.approx(expected)


def test_a_borrower_in_two_sectors_goes_to_its_largest():
    moved = FRAME.assign(Sector=np.where(EAD == 200, "South", SECTORS))
    assert measured(moved).summary["Sector VaR"] == measured().summary["Sector VaR"]


def test_pasted_loans_of_one_borrower_may_differ_in_pd():
    own = np.where(EAD == 200, 0.05, PD)
    book = measured(FRAME.assign(PD=own, Borrower=np.where(PD == 1, "Birch", NAMES))).summary
    acme = (500 * 0.45 * 0.02 + 200 * 0.3 * 0.05) / (500 * 0.45 + 200 * 0.3)
    assert book["Expected loss"] == pytest.approx(EAD @ (own * LGD))
    pooled = np.where(PD == 0.02, acme, PD)
    rho = np.where(PD == 0.02, xl.CR_IRB_CORRELATION(acme), RHO)
    assert book["True VaR"] == pytest.approx(xl.CR_PORTFOLIO_VAR(EAD, pooled, LGD, rho, obligor=NAMES))


@pytest.mark.parametrize(
    ("name", "pd", "size"), [(None, 0.01, 300), (" ACME", 0.02, 300), ("Ced*", 0.01, 1e-4)]
)
def test_what_if(name, pd, size):
    book = measured().table("what if", [name, size, 0.01, 0.45]).set_index("figure").value
    capital = allocated(
        *(
            np.append(*pair)
            for pair in ((EAD, size), (PD, pd), (LGD, 0.45), (RHO, xl.CR_IRB_CORRELATION(pd)))
        ),
        [*NAMES, name],
    )[-1]
    assert book["Capital"] == pytest.approx(capital, rel=1e-6) and 0 < capital < 0.45 * size
    assert book["Spread needed"] == pytest.approx(pd * 0.45 + 0.1 * capital / size)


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
    for row, (pd, lgd, rho) in zip(measured().table("stress").itertuples(), books, strict=True):
        assert row.expected_loss == pytest.approx(EAD @ (pd * lgd))
        assert row.var == pytest.approx(xl.CR_PORTFOLIO_VAR(EAD, pd, lgd, rho, obligor=NAMES))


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
    assert measured().summary["RWA"] == pytest.approx(EAD @ weights)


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
    assert measured().table("by", "Rating").rating.tolist() == ["BB", "B+", "B", "D", "(none)"]


def test_a_downgrade_follows_the_scale_and_stops_short_of_default():
    scale = [1, 0.2, 0, 0.01, 0.05]
    lower = xl.CR_DOWNGRADED_PD([0, 0.01, 0.01, 0.06, 0.2, 0.5, 1], scale, [1, 1, 5, 1, 1, 1, 1])
    assert lower == pytest.approx([0, 0.05, 0.2, 0.2, 0.2, 0.5, 1])
