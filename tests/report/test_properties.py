"""What must hold between features, on invented books that have them all."""

import numpy as np
import pandas as pd
import pytest

import xlcredit as xl
from tests.support.bank import quarter
from xlcredit.fields import FIELDS

SEEDS = pytest.mark.parametrize("seed", range(4))
SCENARIOS = pd.DataFrame({"Name": ["Base", "Bad"], "Weight": [0.7, 0.3], "Year 1": [0, -2]})
FLAGS = {
    "guaranteed": "Guarantee",
    "collateral": "Collateral value",
    "staging": "higher",
    "scenarios": SCENARIOS,
}
BALANCE = "Balance (EUR)"
AMOUNTS = [BALANCE, "Collateral value", "Guarantee"]
FIGURES = ["Exposure", "Expected loss", "In default", "Stage 2", "Provision", "RWA", "Vasicek VaR"]
TRUE_FIGURES = ["True VaR", "True ES", "Sector VaR"]
WITHIN = 1e-3  # each of two true figures is within 0.05%


def bank(seed):
    loans, rng = quarter(30, seed), np.random.default_rng(seed)
    who = loans["Customer ID"]
    loans["Asset class"] = np.array(["corporate", "corporate", "bank", "mortgage", "revolving"])[who % 5]
    loans["Turnover (EUR)"] = who % 7 * 9e6
    loans["Best EL"] = np.where(loans["Stage"] == 3, rng.uniform(0.1, 0.9, len(loans)), np.nan)
    loans["PD"] *= rng.choice([1, 1, 2], len(loans))
    return loans


def summary(loans, **flags):
    return xl.loan_book(loans, **FLAGS | flags).summary


def assert_same(first, second, factor=1.0):
    assert (first[FIGURES] * factor).tolist() == pytest.approx(second[FIGURES].tolist(), rel=1e-9)
    assert (first[TRUE_FIGURES] * factor).tolist() == pytest.approx(second[TRUE_FIGURES].tolist(), rel=WITHIN)


@SEEDS
def test_splitting_loans_and_reordering_rows_changes_nothing(seed):
    loans = bank(seed)
    parts = [
        loans.assign(**{"Loan ID": loans["Loan ID"] + name}, **loans[AMOUNTS] * share)
        for name, share in (("a", 0.3), ("b", 0.7))
    ]
    assert_same(summary(loans), summary(pd.concat(parts).sample(frac=1, random_state=seed), keep_totals=True))


@SEEDS
def test_another_currency_or_unit_only_scales(seed):
    loans = bank(seed)
    rates = pd.DataFrame({"Currency": ["EUR", "JPY"], "Rate": [160, 1]})
    assert_same(summary(loans), summary(loans, fx=rates, currency="JPY"), 160)
    scaled = loans.assign(**loans[AMOUNTS] / 1000).rename(columns={BALANCE: "Balance (EUR thousands)"})
    scaled = scaled.assign(**{"Turnover (EUR)": loans["Turnover (EUR)"] / 1e6}).rename(
        columns={"Turnover (EUR)": "Turnover (EUR millions)"}
    )
    assert_same(summary(loans), summary(scaled), 1e-3)


@SEEDS
def test_naming_the_columns_that_were_found_changes_nothing(seed):
    """But for those that switch a rule on."""
    book = xl.loan_book(bank(seed))
    switches = ("guaranteed", "collateral", "ccf", "dpd", "origination_pd", "watch")
    flags = {
        field.title: field.flag for field in FIELDS.values() if field.flag and field.name not in switches
    }
    named = {
        flags[line.taken_as]: line.header for line in book.columns.itertuples() if line.taken_as in flags
    }
    assert len(named) > 15
    pd.testing.assert_series_equal(xl.loan_book(bank(seed), **named).summary, book.summary)


@SEEDS
def test_more_collateral_or_a_lower_pd_never_raises_expected_loss(seed):
    loans, factors = bank(seed), np.random.default_rng(seed).uniform(1, 3, 30)
    before = xl.loan_book(loans, **FLAGS).loans["expected_loss"]
    for change in ({"Collateral value": loans["Collateral value"] * factors}, {"PD": loans["PD"] / factors}):
        rise = xl.loan_book(loans.assign(**change), **FLAGS).loans["expected_loss"] - before
        assert rise.max() <= 1e-9 and rise.min() < 0


@pytest.mark.parametrize("asset_class", ["corporate", "mortgage", "revolving", "retail"])
@SEEDS
def test_a_year_in_a_hundred_loses_less_than_the_var_of_the_fine_book(seed, asset_class):
    book = xl.loan_book(bank(seed).assign(**{"Asset class": asset_class}), **FLAGS)
    assert book.table("path")["loss"][0] < book.summary["Vasicek VaR"] - book.summary["Defaulted EL"]


@SEEDS
def test_each_breakdown_adds_up_to_the_book(seed):
    book = xl.loan_book(bank(seed), by="Branch", **FLAGS)
    whole = book.summary[["Exposure", "Expected loss", "Capital", "Provision"]].tolist()
    by_label = [("by", header) for header in ("Branch", "Group", "Borrower", "Sector", "Rating")]
    for part in (*by_label, ("ltv",), ("stages",), ("arrears",), ("loans",)):
        totals = book.table(*part)[["exposure", "expected_loss", "capital", "provision"]].sum()
        assert totals.tolist() == pytest.approx(whole)
    assert book.table("cover")["exposure"].sum() == pytest.approx(whole[0])
