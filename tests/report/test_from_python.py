"""loan_book(), and the command's other ways out."""

import json
import re
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import xlcredit as xl
from xlcredit.engine.host import Host
from xlcredit.templates.copies import built_folder

PLAIN = pd.DataFrame(
    {"Borrower": ["Ash", "Birch", "ash"], "EAD": [100, 250, 50], "PD": [0.01, 0.03, 0.01], "LGD": 0.4},
    index=["x", "y", "z"],
)


def test_a_frame_keeps_its_index_and_is_not_changed():
    frame = PLAIN.copy()
    book = xl.loan_book(frame, confidence=0.99)
    pd.testing.assert_frame_equal(frame, PLAIN)
    assert book.loans.index.tolist() == ["x", "y", "z"] and len(book.borrowers) == 2
    var = xl.CR_PORTFOLIO_VAR(frame.EAD, frame.PD, 0.4, None, 0.99, obligor=frame.Borrower)
    assert book.summary["True VaR"] == pytest.approx(var)
    for column, label in (("expected_loss", "Expected loss"), ("capital", "Capital"), ("rwa", "RWA")):
        assert book.loans[column].sum() == pytest.approx(book.summary[label])


@pytest.mark.parametrize(
    ("source", "choices", "words"),
    [(PLAIN.drop(columns="LGD"), {}, "--lgd"), (PLAIN, {"tier_1": 5}, "tier1"), ([1], {}, "DataFrame")],
)
def test_a_stop_is_an_input_error(source, choices, words):
    with pytest.raises(xl.InputError, match=words):
        xl.loan_book(source, **choices)


def test_the_command_says_the_same_as_json_and_lists_the_columns(xlcredit):
    PLAIN.to_csv("a.csv", index=False)
    code, output, _ = xlcredit("report", "a.csv", "--columns")
    assert code == 0 and "Taken as" in output and not list(Path().glob("*.xlsx"))
    printed = json.loads(xlcredit("report", "a.csv", "--json")[1])
    assert printed["summary"] == pytest.approx(xl.loan_book(PLAIN).summary.to_dict())


def test_lgd_uncertainty_gives_the_lattices_value_for_a_law_that_piles_up():
    frame = pd.DataFrame({"EAD": [50, 100, 10], "PD": [0.002, 0.05, 0.01], "LGD": [0.75, 0.9, 0.9]})
    rho = xl.CR_IRB_CORRELATION(frame.PD)
    expected = xl.CR_PORTFOLIO_ES(frame.EAD, frame.PD, frame.LGD, rho, 0.99, 0.25, lgd_law="beta")
    assert xl.loan_book(frame, lgd_sd=0.25, confidence=0.99).summary["True ES"] == pytest.approx(expected)


def test_the_reverse_test_is_the_economy_of_the_fine_book():
    figures = xl.loan_book(PLAIN, bearable_loss=20).table("reverse").set_index("figure")["value"]
    confidence = 1 - 1 / figures["One year in"]
    rho = xl.CR_IRB_CORRELATION(PLAIN.PD)
    assert xl.CR_VASICEK_VAR(PLAIN.EAD, PLAIN.PD, 0.4, rho, confidence) == pytest.approx(20)
    assert figures["Largest groups"] == 1


def test_the_first_year_of_the_path_has_the_conditional_pds():
    losses = 0.4 * PLAIN.EAD @ xl.CR_CONDITIONAL_PD(PLAIN.PD, xl.CR_IRB_CORRELATION(PLAIN.PD), 1 - 0.00990308)
    assert xl.loan_book(PLAIN).table("path")["loss"][0] == pytest.approx(losses, rel=1e-5)


def test_a_clients_return_and_the_spread_that_it_would_need():
    book = xl.loan_book(PLAIN.assign(Margin=0.013))
    birch = book.table("clients").set_index("borrower").loc["Birch"]
    capital = book.loans["capital"]["y"]
    assert birch["return_on_capital"] == pytest.approx(250 * (0.013 - 0.012) / capital)
    assert birch["spread_needed"] == pytest.approx(0.012 + 0.1 * capital / 250)


def test_the_largest_borrower_is_chosen_by_loss():
    frame = PLAIN.assign(LGD=[0.9, 0.1, 0.9])
    stressed = xl.loan_book(frame).table("stress").set_index("scenario")["expected_loss"]
    assert stressed["Largest borrower defaults"] == pytest.approx(np.dot([90, 25, 45], [1, 0.03, 1]))


def test_ctrl_c_in_the_engine_leaves_the_earlier_file_whole(xlcredit, monkeypatch):
    def interrupted(*arguments):
        raise KeyboardInterrupt

    Path("out.xlsx").write_text("earlier")
    monkeypatch.setattr(Host, "_call", interrupted)
    assert xlcredit("calc", built_folder() / "loan-book.xlsx", "-o", "out.xlsx")[0] == 130
    assert Path("out.xlsx").read_text() == "earlier"


def test_a_fault_in_the_sector_matrix_names_no_row_of_the_loans():
    matrix = pd.DataFrame([[1, 0.3], [0.3, 1]], ["Oil", "Farms"], ["Oil", "Farms"])
    with pytest.raises(xl.InputError, match="(?i)sector-corr.*ships") as stop:
        xl.loan_book(PLAIN.assign(Sector=["Oil", "Ships", "Oil"]), sector_corr=matrix)
    assert not re.search(r"row \d", str(stop.value))


def test_weighted_scenarios_and_a_loans_months_add_up_to_the_provision():
    scenarios = pd.DataFrame(
        {"Name": ["Base", "Bad"], "Weight": [0.7, 0.3], "2027": [0, -2], "2028": [0, -1]}
    )
    book = xl.loan_book(PLAIN.assign(Stage=[1, 2, 1], Maturity=[3, 2.5, -1]), scenarios=scenarios)
    each = book.table("scenarios").set_index("scenario")["provision"]
    assert 0.7 * each["Base"] + 0.3 * each["Bad"] == pytest.approx(book.summary["Provision"])
    assert book.table("months", 2)["loss"].sum() == pytest.approx(book.loans["provision"]["y"])
    assert book.loans["horizon"].tolist() == [1, 2.5, 1]


def test_the_formula_keeps_its_released_defaults_and_agrees_under_the_reports():
    loans = PLAIN.assign(
        **{"Days past due": [0, 120, 0], "Collateral": [100, 0, 0], "Collateral kind": "cash"}
    )
    rows = [list(loans), *loans.to_numpy().tolist()]

    def loss(*settings):
        return xl.CR_LOAN_BOOK("figures", rows, *settings)["Expected loss"]

    assert [loss(), loss([["Stages", None], ["confidence", 0.99]])] == pytest.approx([100.2] * 2)
    as_a_report = loss([["Stages", "listed"], ["LGD is before collateral", "no"]])
    assert [as_a_report, xl.loan_book(loans).summary["Expected loss"]] == pytest.approx([3.6] * 2)
