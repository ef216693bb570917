"""One date is the book."""

from tests.support.loans import Read

Q2, Q3 = "2026-06-30", "2026-09-30"
SEPTEMBER = 46295


def read(header, *rows, **flags):
    lines = (f"{row},{100 + 7 * place**2}" for place, row in enumerate(rows))
    return Read("|".join([f"{header},EAD", *lines]), pd="1%", lgd="40%", keep_totals="", **flags)


SNAPSHOTS = ("Loan ID,Reporting date", f"A,{Q2}", f"B,{Q2}", f"A,{Q3}", f"B,{Q3}")


def test_the_latest_date_is_taken_and_an_undated_row_stays():
    book = read(*SNAPSHOTS, "C,")
    assert book["ead"] == [128, 163, 212] and book.draft.as_of == SEPTEMBER
    assert book.left_out("other_dates") == [("Rows of other dates", -2, -207)]
    assert f"holds 2 reporting dates. The report is at {Q3}" in book.said("other_dates")
    assert book.remedies("other_dates") == [f"as-of {Q3}", f"as-of {Q2}", "date-column none"]
    assert f"Take the loans at {Q3}" in book.answers("other_dates")


def test_another_date_can_be_asked_for():
    assert read(*SNAPSHOTS, as_of=Q2)["ead"] == [100, 107]
    absent = read(*SNAPSHOTS, as_of="2026-03-31")
    assert absent.stop == f"--as-of: no row is dated 2026-03-31. The latest dates: {Q3}, {Q2}."
    assert absent.remedies("stop")[0] == f"as-of {Q3}"
    for text in ("soon", "01/02/2026"):
        assert (
            read(*SNAPSHOTS, as_of=text).stop == f'--as-of: "{text}" is not one date. Write it as 2026-09-30.'
        )


def test_a_date_needs_no_column_and_a_plain_date_gives_way_to_it():
    assert read("Loan ID", "A", as_of=Q3).draft.as_of == SEPTEMBER
    assert read("Date", Q3, Q3).draft.as_of == SEPTEMBER
    plain = read("Date", Q2, Q2, as_of=Q3)
    assert plain.draft.as_of == SEPTEMBER and "date" not in plain.draft.found and not plain.findings
    assert "no row is dated" in read("Reporting date", Q2, Q2, as_of=Q3).stop


def test_a_chosen_column_must_hold_dates():
    book = read("Loan ID", "A", "B", date_column="Loan ID")
    assert book.stop == '--date-column: "Loan ID" holds no dates.' and book.remedies("stop") == [
        "date-column none"
    ]


def test_day_or_month():
    rows = "Reporting date", "01/02/2026", "01/02/2026"
    book = read(*rows)
    assert "taken as 2026-02-01, but may be 2026-01-02" in book.said("day_or_month")
    assert book.answers("day_or_month") == {
        "Take the loans at 2026-02-01": "as-of 2026-02-01",
        "It is 2026-01-02": "as-of 2026-01-02",
    }
    assert not read(*rows, as_of="2026-01-02").findings


def test_other_loans_at_each_date_are_all_counted():
    rows = f"A,{Q2}", f"B,{Q2}", f"C,{Q3}", f"D,{Q3}"
    assert not read("Loan ID,Date", *rows).findings
    book = read("Loan ID,Reporting date", *rows)
    assert (
        len(book["ead"]) == 4
        and book.stake("several_dates") == ([2, 3], 207)
        and "date" not in book.draft.found
    )
    assert (
        f'"Reporting date" holds several dates, and the rows of all are counted. Those before {Q3}'
        in book.said("several_dates")
    )
    assert book.answers("several_dates") == {
        f"Take only the rows of {Q3}": "date-column Reporting date",
        "Keep the rows of every date": "date-column none",
    }
    assert read("Loan ID,Date", *rows, date_column="Date")["ead"] == [128, 163]
    assert read("Loan ID,Reporting date", *rows, as_of=Q2)["ead"] == [100, 107]


def test_borrowers_that_repeat_with_several_loans_need_a_plain_header():
    rows = [f"{name},{date}" for date in (Q2, Q3) for name in ("Ash", "Ash", "Oak")]
    for who in ("Borrower", "Customer ID"):
        assert len(read(f"{who},Reporting date", *rows)["ead"]) == 3
        assert read(f"{who},Date", *rows).warnings == ["several_dates"]


def test_without_labels_each_date_needs_about_as_many_rows():
    assert len(read("Reporting date", Q2, Q2, Q2, Q2, Q3, Q3)["ead"]) == 2
    for dates in ([Q2] * 5 + [Q3] * 2, [Q2, Q2, Q3], ["2026-03-31", Q2, Q3, Q3]):
        assert read("Reporting date", *dates).warnings == ["several_dates"]
    assert (
        read("Date", Q2, Q2, Q3, Q3).warnings == ["several_dates"] and not read("Date", Q2, Q2, Q3).findings
    )
