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
