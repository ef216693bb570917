"""Concentration, the bank's own limits, and whether the capital is enough."""

import numpy as np
import pandas as pd
import pytest

import xlcredit as xl
from tests.support.loans import NAN, Read, corporate_rho, figures, near, position, stressed, table

SPREAD = (
    "Borrower,Sector,Region,EAD,PD,LGD|Ash,Oil,N,100,0.01,0.5|Oak,Oil,S,300,0.02,0.5|Yew,Inns,S,100,1,0.5"
)


def limited(*rows, **flags):
    return Read(
        SPREAD, measures=True, appetite="|".join(["Applies to,Name,Measure,Amber,Limit", *rows]), **flags
    )


@pytest.mark.parametrize(
    ("row", "use"),
    [
        ("Sector,oil,Exposure", 400),
        ("Region,S,Share of exposure", 0.8),
        ("Borrower,Oak,Share of Tier 1", 0.3),
        ("Group,Ash,Expected loss", 0.5),
        ("Region,S,Default ratio", 0.25),
        ("Book,,Capital", 146.5),
    ],
)
def test_a_limit_is_broken_above_its_value_and_near_above_amber(row, use):
    def status(amber, limit):
        tested = limited(
            f"{row},{amber * use},{limit * use}", tier1="1000", confidence="99%"
        ).run.book.result.appetite
        assert tested["use"] == near([use]) and tested["headroom"] == near([(limit - 1) * use])
        return tested["status"][0].name

    assert [status(1, 1), status(0.999, 1), status(0.9, 0.999)] == ["WITHIN", "NEAR", "BROKEN"]


def test_an_empty_name_means_each_and_the_worst_comes_first():
    book = limited("Borrower,,Exposure,90,250", "Sector,Inns,Exposure,,0").run.book
    assert book.result.appetite["name"].tolist() == ["Inns", "Oak", "Ash", "Yew"]
    assert (book.summary["Limits broken"], book.summary["Limits near"]) == (2, 2)


@pytest.mark.parametrize(
    ("row", "said"),
    [
        ("Branch,,Exposure,,5", 'no column "Branch"'),
        ("Sector,Oyl,Exposure,,5", 'The nearest is "Oil"'),
        ("Book,,Share of Tier 1,,5%", "--tier1"),
        ("Book,,Share of exposure,,25", "write 25%"),
        ("Book,,Exposure,6,5", "Amber must"),
        ("Book,,Exposure,6,", "give a Limit"),
        ("Book,,Size,,5", "is none of Exposure"),
    ],
)
def test_a_limit_that_cannot_be_tested_stops(row, said):
    assert said in limited(row).stop


def test_limits_are_carried_with_their_last_use_and_follow_the_unit(tmp_path):
    loans = pd.DataFrame(
        {"Borrower": ["Ash", "Oak"], "Region": ["N", "S"], "EAD": [4000, 1000], "PD": 0.01, "LGD": 0.5}
    )
    limits = pd.DataFrame({"Applies to": "Region", "Name": ["N", "S"], "Measure": "Exposure", "Limit": 5000})
    previous = xl.loan_book(loans, appetite=limits).save(tmp_path / "last.xlsx")
    book = xl.loan_book(loans[:1].assign(EAD=6), previous=previous, file_unit="thousands")
    assert book.table("appetite")[["use", "limit", "use,_last_report"]].to_numpy().tolist() == [
        [6, 5, 4],
        [0, 5, 1],
    ]
    assert book.history["limit: Region N, Exposure"].tolist() == near([0.8, 1.2])


def test_sovereigns_and_marked_loans_are_exempt_and_only_liquid_collateral_counts():
    book = position(
        {"tier1": 1000},
        borrower=list("ABCDEF"),
        ead=[900, 400, 400, 300, 400, 500],
        class_=["sovereign", *["corporate"] * 5],
        exempt=[None, "yes", None, None, None, None],
        collateral=[NAN, NAN, 200, 900, 150, NAN],
        collateral_kind=[None, None, "financial", "property", "cash", None],
        guaranteed=[NAN] * 5 + [450],
        guarantor=[None] * 5 + ["A"],
        pd=[0.001, *[0.01] * 5],
    )
    listed = table(book, "limits")
    assert listed["group_or_borrower"] == list("DCEAB") and listed["after_guarantees"] == near(
        [300, 260, 250, 1350, 400]
    )
    assert listed["status"] == ["Over limit", "Over limit", "Large", "Exempt", "Exempt"]


MIXED = {
    "borrower": list("ABCDE"),
    "group": ["G", "G", None, None, None],
    "sector": ["Oil", "Oil", "Inns", "Inns", "Homes"],
    "country": ["X", "Y", "X", "X", "Y"],
    "ead": [100, 200, 100, 700, 50],
    "pd": [0.01, 0.01, 0.01, 1, 0.01],
    "class_": [*["corporate"] * 4, "mortgage"],
    "best_el": [NAN, NAN, NAN, 0.1, NAN],
}


def test_the_indices_are_on_the_rwa_of_performing_loans_and_only_that_by_country_has_retail():
    book = position(**MIXED)
    added, rwa = figures(book, "concentration"), book.rwa
    by_country = np.array([rwa[0] + rwa[2], rwa[1] + rwa[4]])
    assert (added["hhi_by_name"], added["hhi_by_sector"]) == near((0.625, 0.625))
    assert added["hhi_by_country"] == near(by_country @ by_country / by_country.sum() ** 2)
    many = figures(position(ead=list(range(1, 26))), "concentration")
    assert (many["share_of_the_10_largest"], many["share_of_the_20_largest"]) == near((205 / 325, 310 / 325))


@pytest.mark.parametrize("across", [0.3, 0.6])
def test_the_sector_add_on_raises_the_correlation_inside_a_sector(across):
    ead, rho = np.arange(1.0, 41), corporate_rho(0.01)
    sectors = ["Oil", "Inns"] * 20
    book = position(
        {"sector_correlation": across},
        ead=[*ead, 50, 60],
        pd=[0.01] * 41 + [1],
        sector=[*sectors, "Homes", "Oil"],
        class_=["corporate"] * 40 + ["mortgage", "corporate"],
    )
    expected = xl.CR_SECTOR_VAR(ead, 0.01, 0.5, rho / across, sectors, across) - xl.CR_PORTFOLIO_VAR(
        ead, 0.01, 0.5
    )
    assert figures(book, "concentration")["sector_add-on"] == near(expected)
    ladder = table(book, "ladder")
    assert sum(ladder["capital"][:2]) == near(book.risk.capital) and ladder["capital"][-1] == near(
        book.risk.capital + expected
    )
    assert ladder["share_of_rwa"][1] == near(ladder["capital"][1] / book.rwa.sum())


def test_a_low_correlation_between_sectors_gives_a_reason_and_no_add_on():
    added = figures(position({"sector_correlation": 0.19}, **MIXED), "concentration")
    assert np.isnan(added["sector_add-on"]) and "19%" in added["why_no_sector_add-on"]


def test_a_sale_frees_what_the_book_without_that_group_saves():
    book = position(**MIXED)
    without = position(**{name: cells[2:] for name, cells in MIXED.items()})
    sold = table(book, "sales")
    assert sold["group_or_borrower"][0] == "G" and sold["capital_a_sale_frees"][0] == near(
        book.risk.capital - without.risk.capital
    )
    assert sold["worth_a_year"] == near([0.1 * freed for freed in sold["capital_a_sale_frees"]])


def test_the_tranches_are_those_of_the_twenty_largest_that_perform():
    ead = np.arange(1.0, 26)
    pool, found = ead[4:24], table(position(ead=list(ead), pd=[0.02] * 24 + [1]), "tranches")
    sizes, ends = pool.sum() * np.array([0.05, 0.1, 0.85]), ([0, 0.05, 0.15], [0.05, 0.15, 1])
    assert found["exposure"] == near(sizes) and sum(found["expected_loss"]) == near(0.01 * pool.sum(), 1e-3)
    assert found["capital"] == pytest.approx(
        sizes * np.ravel(xl.CR_BOOK_TRANCHE(*ends, pool, 0.02, 0.5, confidence=0.999)), abs=0.03
    )


@pytest.mark.parametrize(("economy", "stage_2"), [(-1.28, False), (-2.33, True)])
def test_in_the_path_a_loan_moves_to_stage_2_once_its_pd_has_trebled_and_stays(economy, stage_2):
    book = position({"economy_1": economy, "economy_2": 0}, ead=[100], stage=1, maturity=2)
    first, median = (stressed(0.01, corporate_rho(0.01), own) for own in (economy, 0))
    provided = [
        (1 - first) * (1 - (1 - median) ** (1 + stage_2)),
        (1 - first) * (1 - median) * (1 - (1 - median) * (0.99 if stage_2 else 1)),
    ]
    assert (first >= 0.03) == stage_2 and table(book, "path")["provision_on_the_rest"][:2] == near(
        [50 * own for own in provided]
    )


def test_tier_1_stands_against_each_need_and_starts_the_reverse_test():
    result = Read(SPREAD, measures=True, tier1="120").run.book.result
    tests, path = result.adequacy, result.path
    assert tests["needed"][:3] == near(
        [146.5, 0.08 * result.figures.weighted_assets, result.stresses["var"][1] - 53.5]
    )
    assert tests["needed"][-1] == near(path["loss"].sum() + path["provision_on_the_rest"][-1] - 3.5)
    assert tests["tier_1_left"] == near(120 - tests["needed"]) and result.reverse.loss_to_use_up == 120
