"""Rows that are no part of the book."""

import pytest

from tests.support.loans import Read
from xlcredit.book.steps.left_out import closed_columns


def read(rows, **flags):
    return Read(rows, **{"pd": "1%", "lgd": "40%", "keep_totals": ""} | flags)


STATES = "Borrower,EAD,Status|Ash,100,Active|Oak,250,Repaid|Elm,70,Written off"


def test_closed_loans_are_left_out():
    book = read(STATES)
    assert book["ead"] == [100] and book.draft.served == {2: "Closed loans"}
    assert book.left_out("closed") == [
        ("Closed loans", -2, -320),
        (3, "Oak", "Closed: Repaid."),
        (4, "Elm", "Closed: Written off."),
    ]
    assert 'Closed ("Repaid", "Written off") and left out: 2 loans (rows 3 and 4)' in book.said("closed")
    assert book.remedies("closed") == ["closed none"] and read(STATES, closed="none")["ead"] == [100, 250, 70]
    assert closed_columns(book.draft)["closed_as"].tolist() == ["repaid", "written off"]


def test_several_columns_of_states_add_up_and_a_flag_must_be_named():
    book = read("EAD,Loan status,Payment status|0.5,Active,Current|250,Repaid,Current|70,Active,Paid")
    assert (
        book["ead"] == [0.5]
        and closed_columns(book.draft)["row"].tolist() == [3, 4]
        and book.kinds == ["closed"] * 2
    )
    assert read("EAD,Status,Account status|5,Active,Active|7,Active,Paid")["ead"] == [5]
    assert read("EAD,Status|100,no|250,yes")["ead"] == [100, 250]
    assert read("EAD,Gone|100,no|250,yes", closed="Gone")["ead"] == [100]
    assert read(STATES, closed="Gone").stop.startswith('--closed: there is no column "Gone"')


def test_a_file_of_closed_loans_alone_is_counted_with_a_warning():
    book = read("EAD,Status|0,Active|250,Repaid")
    assert book["ead"] == [0, 250] and book.stake("all_closed") == ([3], 250)
    assert '"Status" says' in book.said("all_closed") and book.remedies("all_closed") == ["closed none"]


def test_a_loan_without_an_exposure_is_listed():
    rows = "Customer ID,EAD|Ash,100|Oak,|Elm,70"
    book = read(rows)
    assert book["ead"] == [100, 70] and 'in "EAD", 1 loan of 3 are LEFT OUT (row 3)' in book.said(
        "no_exposure"
    )
    assert book.left_out("no_exposure") == [
        ("Loans with no exposure", -1, 0),
        (3, "Oak", "It has no exposure."),
    ]
    assert book.remedies("no_exposure") == ["skip-bad"] and read(rows, skip_bad="").kinds == [
        "no_exposure_confirmed"
    ]


@pytest.mark.parametrize(
    ("rows", "kind"),
    [
        ("Ash,Oil,100|Source: ledger,,|Elm,Oil,70", "notes"),
        ("Ash,Oil,100|one two three four five six seven,,|Elm,Oil,70", "notes"),
        ("Ash,Oil,100|one two three four five six,,|Elm,Oil,70", "no_exposure"),
        ("Ash,Oil,100|,Farms,|Elm,Oil,70", "notes"),
        ("Ash,Oil,100|Oak: UK,Farms,|Elm,Oil,70", "no_exposure"),
        ("Ash,Oil,100|Elm,Oil,70|Oak: UK,Farms,", "notes"),
        ("Ash,Oil,100|Elm,Oil,70|Oak,Farms,", "no_exposure"),
        ("Ash,Oil,100|Elm,Oil,70|,,|Oak,Farms,", "notes"),
        ("Ash,Oil,100|Elm,Oil,70|,,|Oak,7,", "no_exposure"),
        ("Ash,Oil,100|Elm,Oil,70|Total,,170|Oak,Farms,", "no_exposure"),
    ],
)
@pytest.mark.parametrize("header", ["Borrower", "Customer ID", "Loan ID", "Thing"])
def test_a_heading_or_a_note_is_no_loan(header, rows, kind):
    book = Read(f"{header},Sector,EAD|{rows}", pd="1%", lgd="40%")
    assert book.kinds[-1] == kind and book["ead"] == [100, 70] and len(book.found(kind).rows) == 1
    if kind == "notes":
        change, (_, _, reason) = book.left_out(kind)
        assert (change[0], reason) == ("Headings and notes", "A heading or a note.")


@pytest.mark.parametrize("header", ["Borrower", "Customer ID", "Loan ID"])
def test_a_name_alone_in_its_row_is_a_loan_in_whichever_column(header):
    assert read(f"Sector,Note,EAD,{header}|Oil,,100,Ash|,,,Oak|Oil,,70,Elm").kinds == ["no_exposure"]
    assert read(f"Remark,Note,EAD,{header}|a,b,100,Ash|,Farms,,|c,d,70,Elm").kinds == ["notes"]
    assert read("EAD|100|70|Source: ledger").kinds == ["notes"]


def test_a_loan_number_that_stands_twice():
    rows = "Loan ID,EAD|L1,100|L2,250|L1,70|,5|,6"
    book = read(rows)
    assert len(book["ead"]) == 5 and book.stake("repeats") == ([4], 70) and '"L1"' in book.said("repeats")
    assert book.answers("repeats") == {
        "Keep only the first row of each": "repeats drop",
        "Count all": "repeats keep",
    }
    assert read(rows, repeats="keep").kinds == ["repeats_kept"]
    dropped = read(rows, repeats="drop").left_out("repeats_dropped")
    assert dropped == [("Repeated loans", -1, -70), (4, "L1", "Loan number L1 stands above too.")]
    assert read("Loan ID,EAD,Status|L1,100,Repaid|L1,70,Active").kinds == ["closed"]


BAD = "Borrower,EAD,PD,LGD|Ash,0.5,0.01,0.4|Oak,-5,high,0.4|Elm,n.v.,0.01,0.4"


def test_bad_rows_stop_the_report():
    book = Read(BAD)
    assert book.stop.splitlines() == [
        "loans.csv has 2 bad rows: rows 3 and 4.",
        "  ead, row 3: -5 is below 0. Allowed: 0 or more.",
        '  pd, row 3: "high" is not a number.',
        '  ead, row 4: "n.v." is not a number.',
        " Mend the file, or leave such rows out with --skip-bad.",
    ]
    assert book.remedies("bad_rows") == ["skip-bad"]


def test_bad_rows_can_be_skipped_while_a_sound_one_is_left():
    book = Read(BAD, skip_bad="")
    assert book["ead"] == [0.5] and book.said("bad_rows_skipped") == (
        "2 bad rows are LEFT OUT (rows 3 and 4), with an exposure of -5, and 1 with no readable "
        "exposure. See the sheet Left out."
    )
    assert book.left_out("bad_rows_skipped")[:2] == [
        ("Bad rows", -2, 5),
        (3, "Oak", 'ead: -5 is below 0. Allowed: 0 or more. pd: "high" is not a number.'),
    ]
    none_left = Read("EAD,PD,LGD|0,0.01,0.4|100,high,0.4|50,0.01,", skip_bad="")
    assert none_left.stop.endswith(" No sound row is left.") and not none_left.remedies("bad_rows")
    assert read("EAD|0|0").stop == "loans.csv holds no loans with an exposure above 0."


def test_a_bad_row_may_hint_at_percentages():
    rows = "EAD,PD,LGD|100,0.01,0.4|250,0.02,0.4|70,35,0.4"
    assert Read(rows).remedies("bad_rows") == ["skip-bad", "percent PD"]
    assert "with --skip-bad. Less likely" in Read(rows).stop
    skipped = Read(rows, skip_bad="")
    assert (
        "1 bad row is LEFT OUT (row 4), with an exposure of 70. See the sheet Left out. Less"
        in skipped.said("bad_rows_skipped")
    )
    assert skipped.remedies("bad_rows_skipped") == ["percent PD"]
