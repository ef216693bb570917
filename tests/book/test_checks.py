"""What shows once the loans are measured."""

import pytest

from tests.support.loans import Read


@pytest.mark.parametrize(
    ("header", "bad", "good", "flags"),
    [
        ("Status,PD", "Non-performing,0.01", "Performing,0.01", {}),
        ("Default flag,PD", "1,0.01", "0,0.01", {"defaulted": "Default flag"}),
        ("PD", "1", "0.01", {}),
        ("Rating", "D", "BBB", {"ratings": "Rating,PD|BBB,0.01|D,1"}),
    ],
)
def test_a_firms_other_loans_warn_whichever_column_tells_of_its_default(header, bad, good, flags):
    rows = f"Borrower,EAD,LGD,{header}|Alder,100,0.45,{bad}|Alder,870,0.45,{good}|Birch,500,0.45,{good}"
    assert Read(rows, True, **flags).stake("beside_a_default") == ([3], 870)
    assert not Read(rows, True, class_="retail", **flags).warnings
    for staging, in_default in (("listed", 100), ("higher", 970)):
        book = Read(rows, True, staging=staging, **flags)
        assert not book.warnings and book.run.book.summary["In default"] == in_default


@pytest.mark.parametrize("source", [{"migration": "From,A,D|A,99,1"}, {"pd_curves": "Grade,1|A,0.01"}])
def test_a_pd_that_the_provision_sets_aside_is_told(source):
    rows = "".join(f"|A,1,1,0.45,{loan}" for loan in ("1000,0.3", "200,0.02", "70,0.01", "50,1", "30,0.004"))
    book = Read("Rating,Stage,Maturity,LGD,EAD,PD" + rows, True, **source)
    assert book.stake("own_pd_far") == ([2, 6], 1030) and book.stake("own_pd_set_aside") == ([3], 200)
    assert "lose 4.63 in a year by that, and 135.05 by their own" in book.said("own_pd_far")


def test_a_reconciliation_says_which_rows_it_covers():
    rows = "EAD,PD,LGD,Expected loss|1000,0.01,0.5,5|300,0.02,0.5,"
    said = Read(rows, True).said("own_figure_agrees")
    assert said.endswith(
        "ours is 5. Both cover only the 1 of 2 loans that have such a figure, with an exposure of "
        "1,000 of 1,300."
    )
    assert Read(rows + "3", True).said("own_figure_agrees").endswith("is 8, and ours is 8.")
