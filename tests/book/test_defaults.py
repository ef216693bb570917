"""Which loans are in default, and each loan's PD and LGD."""

import pytest

from tests.support.loans import NAN, Read, near

SCALE = "Grade,PD,LGD|1,0.01,0.3|2,0.05,"


def read(header, *cells, measures=False, **flags):
    rows = (f"{100 + 7 * place**2},{cell}" for place, cell in enumerate(cells))
    return Read("|".join([f"EAD,{header}", *rows]), measures, keep_totals="", **flags)


def signs(header, *cells, **flags):
    return read(header, *cells, pd="1%", lgd="40%", **flags)


@pytest.mark.parametrize(
    ("header", "cells"),
    [("Stage", (3, 2)), ("Stage", ("Default", 1)), ("Status", ("Non-performing", "Doubtful"))],
)
def test_a_plain_sign_means_default(header, cells):
    book = signs(header, *cells)
    assert book["pd"] == [1, 0.01] and book.draft.settings["stage_3_defaults"]
    assert book.said("in_default") == (
        f'In default by "{header}", so at a PD of 100%: 1 loan (row 2), with an exposure of 100. '
        "--defaulted none ignores this."
    )
    ignored = signs(header, *cells, defaulted="none")
    assert ignored["pd"] == [0.01] * 2 and not ignored.draft.settings["stage_3_defaults"]


@pytest.mark.parametrize(
    ("header", "cells", "what"),
    [
        ("Default flag", (1, 0), "marked"),
        ("Default flag", ("yes", "no", "maybe"), "marked"),
        ("Status", ("yes", "no"), "marked"),
        ("Status", ("Doubtful", "Current"), "marked"),
        ("Status", ("Late (91-120 days)", "Late (31-90 days)", "120", "Plan 180"), "marked"),
        ("DPD", (91, 90, ""), "more than 90 days past due"),
    ],
)
def test_a_presumption_warns_until_its_column_is_named(header, cells, what):
    book = signs(header, *cells, measures=True)
    assert book.stake("may_be_in_default") == ([2], 100) and f'are {what} in "{header}"' in book.said(
        "may_be_in_default"
    )
    assert book.answers("may_be_in_default") == {
        "They are in default now": f"defaulted {header}",
        "Take no loan as in default but by its PD": "defaulted none",
    }
    named = signs(header, *cells, defaulted=header)
    assert named["pd"] == [1, *[0.01] * (len(cells) - 1)] and named.draft.served == {1: "Default"}
    assert named.said("in_default").endswith("exposure of 100.")
    assert not signs(header, *cells, defaulted="none", measures=True).warnings


def test_the_days_to_default_are_a_setting():
    assert signs("DPD", 181, 180, defaulted="DPD", default_days="180")["pd"] == [1, 0.01]


@pytest.mark.parametrize("cells", [(1, 0), (3, 1, 2), (120, 3), ("Bankrupt", "Fine")])
def test_a_named_column_is_known_by_its_values(cells):
    assert signs("Code", *cells, defaulted="Code")["pd"] == [1, *[0.01] * (len(cells) - 1)]


def test_a_named_column_needs_a_value_that_means_default():
    assert signs("Code", "Red", "Green", defaulted="Code").stop.endswith('--default-value: "Red", "Green".')
    assert signs("Code", 1, defaulted="X9").stop.startswith("--defaulted: there is no column")


def test_signs_add_up_and_a_named_column_replaces_those_of_its_kind():
    rows = "Stage,Status,Code", "3,Default,Fine", "1,Default,Fine", "1,Current,Bankrupt", "1,Current,Fine"
    book = signs(*rows)
    assert book["pd"] == [1, 1, 0.01, 0.01] and [own.rows for own in book.findings] == [[2], [3]]
    assert signs(*rows, defaulted="Code")["pd"] == [1, 0.01, 1, 0.01]


def test_a_loan_in_default_needs_no_pd_and_any_other_does():
    assert read("Stage,PD", "3,high", "3,", "1,0.02", lgd="40%")["pd"] == [1, 1, 0.02]
    assert "pd, row 2: the cell is empty.\n" in read("PD", "", 0.02, lgd="40%").stop
    rated = read("Rating,PD", "1,", "2,0.02", lgd="40%")
    assert "the cell is empty. To use the rating, give --ratings FILE.\n" in rated.stop
    assert rated.answers("bad_rows")["Take PDs from my rating scale"] == "ratings ?file"


def test_a_rating_serves_where_there_is_no_pd_and_a_grade_where_there_is_no_lgd():
    book = read("Rating,PD,LGD", "1,,", "9,0.02,0.5", "1,0.03,0.6", ratings=SCALE)
    assert book["pd"] == near([NAN, 0.02, 0.03]) and book["rating"] == ["1", "9", "1"]
    assert book["lgd"] == [0.3, 0.5, 0.6] and book.stake("lgd_by_grade") == ([2], 100)
    assert read("Rating", 1, 1, ratings=SCALE)["lgd"] == [0.3, 0.3]
    stop = read("Rating,PD,LGD", "2,,", ",0.1,", "1,0.1,x", "1,0.1,0.2", ratings=SCALE).stop
    assert "3 bad rows" in stop and 'lgd, row 4: "x"' in stop


def test_a_rating_that_is_not_on_the_scale_stops():
    book = read("Rating", 1, 9, "NR", ratings=SCALE, lgd="40%")
    assert book.stop.splitlines()[1:3] == [
        '  rating, row 3: "9" has no PD. Give a scale that holds it with --ratings FILE.',
        "  rating, row 4: there is none. To give such loans a grade, add --unrated GRADE.",
    ]
    assert list(book.answers("bad_rows").items())[1:] == [
        ("Give loans without a rating this grade", "unrated ?text"),
        ("Take PDs from my rating scale", "ratings ?file"),
    ]


def test_unrated_loans_take_the_grade_that_is_given():
    book = read("Rating,PD", "1,", "NR,", ",", ",0.1", ratings=SCALE, lgd="40%", unrated="2")
    assert book["rating"] == ["1", "2", "2", None] and book.stake("unrated") == ([3, 4], 235)
    assert "taken as 2:" in book.said("unrated")
    assert "rating, row 3" in read("Rating", 1, 9, ratings=SCALE, lgd="40%", unrated="2").stop
    assert (
        read("Rating", 1, ratings=SCALE, unrated="7").stop
        == '--unrated: "7" is not on the rating scale: 1, 2.'
    )
    assert read("Rating,PD", ",", "BBB,0.1", lgd="40%", unrated="B")["rating"] == ["B", "BBB"]


def test_agency_ratings_get_a_made_up_scale_and_the_lenders_own_none():
    book = read("Rating", "Baa2", "bb", "Ba1", lgd="40%", measures=True)
    assert book["rating"] == ["BBB", "BB", "BB+"] and book.stake("made_up_scale") == ([2, 3, 4], 335)
    assert book.said("ratings_respelt") == "Ratings: read Baa2 as BBB, Ba1 as BB+." and book.remedies(
        "made_up_scale"
    ) == ["ratings ?file"]
    seven = "Aa1", "Aa2", "Aa3", "A1", "A2", "A3", "Baa1"
    assert read("Rating", *seven, lgd="40%").said("ratings_respelt").endswith("A3 as A- and others.")
    assert read("Rating", *seven[:6], lgd="40%").said("ratings_respelt").endswith("A3 as A-.")
    own = read("Rating", 2, 1, lgd="40%")
    assert "(1, 2)" in own.stop and own.answers("own_grades")["One PD for all loans"] == "pd ?text"
    assert not read("Rating", 2, 1, lgd="40%", pd="1%").findings


def test_a_misspelt_column_is_no_answer_but_one_of_the_scale_is():
    for flag in ("percent", "fraction"):
        assert 'no column "PDs"' in signs("Code", 1, **{flag: "PDs"}).stop
    book = read("Rating", 1, ratings="Grade,PD|1,0.5", percent="PD", lgd="40%")
    assert book.draft.scale.entry("1")[1] == 0.005 and "read as percentages" in book.said("note")


def test_lgd_is_one_less_recovery():
    assert read("Recovery", 0.7, 0.55, pd="1%")["lgd"] == [0.3, 0.45]
    assert read("LGD", 0.1, pd="1%", recovery="70%")["lgd"] == [0.3]
    assert read("Recovery", 0.1, pd="1%", lgd="70%")["lgd"] == [0.7]
    assert "recovery, row 3: the cell is empty" in read("Recovery", 0.7, "", pd="1%").stop
    assert "lgd, row 3: the cell is empty" in read("LGD,Collateral", "0.7,5", ",5", pd="1%").stop


def test_pds_of_only_0_and_1_may_be_marks_of_default():
    marks = ["0,0.4", "0,0.4", "1,0.4"]
    assert 'Every performing loan has a PD of 0 in "PD"' in read("PD,LGD", *marks).said("pds_all_zero")
    assert not read("PD,LGD", *marks, "0.0001,0.4").warnings and not read("PD,LGD", *marks, pd="PD").warnings
    assert not read("PD,LGD", "1,0.4").warnings


def test_pds_that_are_high_and_above_the_lgds_may_be_swapped():
    high = ["0.45,0.01"] * 3
    book = read("PD,LGD", *high, "0.01,0.4", "1,0.4")
    assert 'Most PDs, in "PD", are high and above the LGDs, in "LGD"' in book.said("pd_above_lgd")
    assert book.answers("pd_above_lgd") == {"The PDs are right": "pd PD"} and read("PD,LGD", *high).warnings
    for rows in ([*high[1:], "1,0.4"], [*high[1:], "0.01,0.4"], ["0.2,0.01"] * 3, ["0.4,0.4"] * 3):
        assert not read("PD,LGD", *rows).findings
    assert not read("PD,LGD", *high, pd="PD").findings and not read("PD", *[0.45] * 3, lgd="1%").findings


@pytest.mark.parametrize(
    ("cells", "values"),
    [
        (("0", "0", "1"), []),
        (("1-Good", "1-Good", "5-Lost"), ["5-lost"]),
        (("1", "1", "4"), ["4"]),
        (("0", "0", "141"), []),
        (("9999-12-31", "", "2026-02-11"), []),
    ],
)
def test_a_column_that_could_tell_of_default_warns_and_can_then_be_taken(cells, values):
    assert signs("Zork", *cells, measures=True).remedies("defaults_unseen") == [
        "defaulted Zork",
        "defaulted none",
    ]
    assert signs("Zork", *cells, defaulted="Zork", default_value=values)["pd"] == [0.01, 0.01, 1]
    assert not signs("Zork", *cells, measures=True, defaulted="none").warnings


@pytest.mark.parametrize(
    "cells", [("North", "South", "North"), ("1", "1", "0"), ("12", "36", "61"), ("0.5", "0", "0")]
)
def test_any_other_column_leaves_only_a_note(cells):
    book = signs("Zork", *cells, measures=True)
    assert not book.warnings and {
        "no_defaults",
        "no_groups",
        "no_maturities",
        "no_collateral",
        "no_stages",
    } <= {*book.kinds}


def test_a_default_after_the_reporting_date_is_none_yet_and_a_stray_value_stops():
    assert signs("Since", "2026-09-30", "2026-10-01", defaulted="Since", as_of="2026-09-30")["pd"] == [
        1,
        0.01,
    ]
    assert 'no row has "Lsot"' in signs("Zork", "Good", "Lost", defaulted="Zork", default_value="Lsot").stop
    assert signs("Zork", "Good", "Lost", "Bad", defaulted="Zork", default_value="Lost, Bad")["pd"] == [
        0.01,
        1,
        1,
    ]
    assert "--default-value" in signs("Zork", "1", "4", defaulted="Zork").stop
    assert "--defaulted COLUMN" in signs("Zork", "1", "4", default_value="4").stop


def test_of_two_agencies_the_worse_rating_counts_and_of_three_the_middle_one():
    cells = "A,Baa2,", "AAA,Ba1,A-", ",,BB", "A,A2,NR"
    book = read("S&P,Moody's,Fitch", *cells, lgd="40%")
    assert book["rating"] == ["BBB", "A-", "BB", "A"] and not book.warnings
    assert read("S&P,Moody's,Fitch", *cells[:2], lgd="40%", rating="S&P")["rating"] == ["A", "AAA"]


def test_a_loan_under_the_standardised_approach_stops_with_that_cause():
    assert "standardised approach" in read("PD,Approach", "0.01,IRB", ",SA", lgd="40%").stop
    assert "standardised" not in read("PD,Approach", ",IRB", "0.01,SA", lgd="40%").stop
