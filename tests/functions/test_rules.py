"""The rules that hold for every function."""

import pytest

from tests.support.sheet import evaluate, reason
from xlcredit import __version__
from xlcredit.functions import FUNCTIONS

PLAIN = "=CR_VASICEK_VAR({100;50},{0.01;0.02},0.4,0.2)"


@pytest.mark.parametrize(
    "arguments",
    [
        "{100,50},{0.01;0.02},0.4,0.2",
        '{100;50},{0.01;0.02},0.4,0.2,,"",,,',
        '{"Loans at year end";"";"EAD";100;"";50;""},{"";"";"PD (1y)";0.01;"";0.02;""},0.4,0.2',
        '{" 100 ";"５０"},{"1%";"0,02"},"40 %",0.2',
        '{"1E2";"50.0"},{0.01;0.02},{0.4;0.4},0.2,0.999,{"";0}',
        "{100;50;0},{0.01;0.02;0.5},0.4,0.2",
        '{60;50;40},{0.01;0.02;0.01},{0.2;0.4;0.7},0.2,,,,,{"Acme";"";" ACME"}',
    ],
)
def test_a_book_as_people_select_it(arguments):
    assert evaluate(f"=CR_VASICEK_VAR({arguments})") == pytest.approx(evaluate(PLAIN), rel=1e-14)


@pytest.mark.parametrize(
    ("arguments", "code", "words"),
    [
        ("{1;2},{0.01;1.5},0.4", "#NUM!", "pd, row 2: 1.5 is above 1. For 1.5% type 1.5% or 0.015."),
        (
            '{"EAD";1;2;3},{"PD";0.01;0.02;""},0.4',
            "#VALUE!",
            "pd, row 4: the cell is empty. This looks like a total",
        ),
        ('{1;2;3},0.01,0.4,,,,,,{"a";"b";"Total"}', "#VALUE!", "row 3: this is a total row"),
        ('{1;""},{0.01;0.02},0.4', "#VALUE!", "ead, row 2: the cell is empty"),
        ('{"1,200";5},0.01,0.4', "#VALUE!", 'row 1: "1,200" could be 1200 or 1.2'),
        ('{"n/a";5},0.01,0.4', "#VALUE!", '"n/a" is text'),
        ('{"USD 5m";5},0.01,0.4', "#VALUE!", '"USD 5m" is text'),
        ('{5;"EAD";5},0.01,0.4', "#VALUE!", "ead, row 2"),
        ('{"a";"b"},0.01,0.4', "#VALUE!", "only text"),
        ("{1,2;3,4},0.01,0.4", "#VALUE!", "block of 2 by 2"),
        ("1,TRUE,0.4", "#VALUE!", "pd: TRUE will not do"),
        ("1,,0.4", "#VALUE!", "pd: the cell is empty"),
        ("1,0.01", "#VALUE!", "lgd: the cell is empty"),
        ('1,"nan",0.4', "#VALUE!", "is text"),
        ("1,0.01,0.4,0.2,0.999,0,0,2.5", "#NUM!", "count: 2.5 is not a whole number"),
        ("1,0.01,0.4,0.2,0.999,0,0,1,1,7", "#VALUE!", "Too many arguments"),
        (
            '{1;2},0.01,0.4,{0.1;0.2},,,,,"a"',
            "#NUM!",
            'rho, row 2: obligor "a" has 0.2 here but 0.1 in row 1',
        ),
        ("1/{1;0},0.01,0.4", "#DIV/0!", "ead, row 2"),
    ],
)
def test_a_bad_book_names_the_cause(arguments, code, words):
    assert words in reason(f"=CR_VASICEK_VAR({arguments})", code)


def test_an_empty_cell_in_an_optional_list_takes_the_default_of_its_row():
    mixed = evaluate('=CR_VASICEK_VAR({100;50},{0.01;0.02},0.4,{0.2;""})')
    assert mixed == pytest.approx(evaluate("=CR_VASICEK_VAR(100,0.01,0.4,0.2)+CR_VASICEK_VAR(50,0.02,0.4)"))


def test_a_row_against_a_column_is_a_grid_and_a_bad_item_fails_alone():
    grid = evaluate('=CR_CONDITIONAL_PD({0.01;2;""},{0,0.2})')
    assert grid[0] == pytest.approx([0.01, 0.145525266131])
    assert [[cell["error"] for cell in row] for row in grid[1:]] == [["#NUM!"] * 2, ["#VALUE!"] * 2]
    assert "pd has 2" in reason("=CR_CONDITIONAL_PD({0.01;0.02},{0.1;0.2;0.3})", "#VALUE!")


def test_an_item_that_the_model_refuses_fails_alone():
    first, second = evaluate("=CR_EXPECTED_LGD({0;0.01},0.2,0.4,0.25,0.2)")
    assert first[0]["error"] == "#NUM!"
    assert second[0] == pytest.approx(0.533260711017)


def test_a_book_function_spills_over_confidence():
    [[low, high]] = evaluate("=CR_VASICEK_VAR({100;50},{0.01;0.02},0.4,0.2,{0.99,0.999})")
    assert low < high == evaluate(PLAIN)


def test_contributions_line_up_with_the_selection():
    book = '{"EAD";100;"";50},{"PD";0.01;"";0.02},0.4,0.2'
    header, first, gap, second = (row[0] for row in evaluate(f"=CR_CONTRIBUTIONS({book})"))
    assert header == gap == ""
    assert first + second == pytest.approx(evaluate(f"=CR_VASICEK_VAR({book})+CR_GRANULARITY({book})"))


def test_why_gives_the_root_cause():
    assert evaluate("=CR_WHY(CR_CONDITIONAL_PD(CR_CONDITIONAL_PD(2,0.2),0.2))").startswith("pd: 2 is above 1")
    assert evaluate("=CR_WHY(CR_CONDITIONAL_PD(0.01,0.2))") == evaluate("=CR_WHY(1/0)") == ""


def test_help_and_version():
    assert [row[0] for row in evaluate("=CR_HELP()")[1:]] == list(FUNCTIONS)
    assert ["confidence", "Confidence level.", "0.999"] in evaluate('=CR_HELP(" vasicek_var")')
    assert "CR_VASICEK_VAR" in reason('=CR_HELP("vasicec var")', "#VALUE!")
    assert evaluate("=CR_VERSION()") == __version__
