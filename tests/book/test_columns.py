"""Which column serves for what, and which rows are totals."""

from dataclasses import replace

import pandas
import pytest

from tests.support.loans import Read
from xlcredit.book.choices import Choices
from xlcredit.book.reading import attempt

FOR_ALL = {"pd": "1%", "lgd": "40%"}


def test_all_that_is_missing_is_named_at_once():
    book = Read("Wer,Original amount,Lifetime PD|Ash,100,0.1|Oak,250,0.2")
    assert [str(finding) for finding in book.findings] == [
        'No column looks like the exposure. "Original amount" does not serve, since the header '
        'also says "original". Give --ead COLUMN.',
        'No column looks like the one-year PD. "Lifetime PD" does not serve, since the header also '
        'says "lifetime". Give --pd COLUMN, --rating COLUMN, or one for all: --pd 1%.',
        "No column looks like the LGD. Give --lgd COLUMN, --recovery COLUMN, or one for all: --lgd "
        "45%. Columns, by name or letter: Wer (A), Original amount (B), Lifetime PD (C).",
    ]
    assert Read("Wer,EAD,PD|Ash,100,0.1").answers("missing_column") == {
        "One LGD for all loans": "lgd ?text",
        "Column EAD": "lgd EAD",
        "Column PD": "lgd PD",
    }
    assert Read("Wer,Wieviel|Ash,100", **FOR_ALL).remedies("missing_column") == ["ead Wieviel"]


def test_a_flag_names_a_column_a_value_for_all_or_none():
    rows = "Wieviel,2026,Sector,Kind|100,0.02,Oil,bank"
    book = Read(rows, ead="a", pd="2026", lgd="1", class_="mortgage", sector="none")
    assert (book["ead"], book["pd"], book["lgd"], book["class"]) == ([100], [0.02], [1], ["mortgage"])
    assert not book.has("sector") and not Read(rows, ead="a", ignore="Sector", **FOR_ALL).has("sector")
    assert Read("EAD,Bank|100,retail", class_="Bank", **FOR_ALL)["class"] == ["retail"]
    assert Read("EAD,none|100,Oil", sector="none", **FOR_ALL)["sector"] == ["Oil"]
    assert not Read(
        "EAD,Collateral,Collateral kind|100,5,cash", collateral_kind="none", **FOR_ALL
    ).draft.for_all.get("collateral_kind")
    assert Read("EAD|100", pd="2", lgd="40%").stop.startswith("--pd: 2 is above 1")
    assert Read("EAD|100", guaranteed="50", **FOR_ALL).stop.startswith("--guaranteed: 50 is above 1")
    assert Read("EAD,LGD,Back|100,0.1,0.75", pd="1%", recovery="Back")["lgd"] == [0.25]
    assert Read("EAD,LGD,Back|100,0.1,0.75", pd="1%", recovery="Back", lgd="LGD")["lgd"] == [0.1]


def test_a_flag_that_finds_no_column_or_several_stops_once():
    book = Read("EAD,X,X|100,5,6", pd="PDs", lgd="40%")
    assert book.stop == '--pd: there is no column "PDs". Columns, by name or letter: EAD (A), X (B), X (C).'
    assert book.remedies("stop") == ["pd EAD", "pd B", "pd C"]
    twice = Read("EAD,X,X|100,5,6", ignore="X", **FOR_ALL)
    assert twice.stop.startswith('--ignore: there are several columns "X"') and twice.remedies("stop") == [
        "ignore B",
        "ignore C",
    ]


def test_a_column_of_the_last_report_that_is_gone_warns():
    carried = (("sector", "Trade"), ("ignore", "Old"), ("group", "none"), ("ead", "Owed"))
    choices = Choices((*carried, *FOR_ALL.items()), carried=frozenset(dict(carried)))
    run = attempt(pandas.DataFrame({"Owed": [100]}), choices, measures=False)
    assert [finding.says for finding in run.findings] == [
        'The last report used the column "Trade", and this file has none of that name.'
    ]
    assert run.choices.flags == choices.flags[2:] and run.draft.source.name == "the DataFrame"


@pytest.mark.parametrize(("currency", "kind"), [("USD", "other_currency"), ("EUR", "currency")])
def test_a_file_in_another_currency_than_the_last_report_warns(currency, kind):
    choices = Choices((("currency", "EUR"), *FOR_ALL.items()), carried=frozenset({"currency"}))
    frame = pandas.DataFrame({f"EAD ({currency})": [100]})
    run = attempt(frame, choices, measures=False)
    assert [finding.kind for finding in run.findings] == [kind] and run.draft.money.currency == currency
    if kind == "other_currency":
        assert "was in EUR, but this file is in USD" in str(run.findings[0])
        assert [own[:3] for own in run.findings[0].remedies][1:] == [("Report in USD", "currency", "USD")]
    assert attempt(frame, replace(choices, carried=frozenset()), measures=False).draft.money.currency == "EUR"


def test_a_share_that_may_be_in_per_cent_stops():
    book = Read("EAD,PD,LGD|100,0.01,45|250,0.02,60")
    assert "column LGD holds 60" in book.stop and book.remedies("stop") == ["percent LGD"]
    assert Read("EAD,PD,LGD|100,0.01,45|250,0.02,60", percent="LGD")["lgd"] == [0.45, 0.6]


def test_totals_are_left_out_and_accounted_for():
    book = Read("Borrower,EAD,PD,LGD|Ash,100,0.01,0.4|Oak,250,0.01,0.4|Total,350,,")
    assert book.left_out("totals") == [("Totals", -1, -350), (4, "Total", "A total.")]
    assert book.stake("totals") == ([4], 350) and "row 4 (Total) is a total" in book.said("totals")
    assert book.remedies("totals") == ["drop-totals", "keep-totals"]
    rows = "Borrower,EAD|Ash,100|Oak,250|Elm,70|,900"
    presumed = Read(rows, **FOR_ALL).left_out("presumed_totals")
    assert presumed == [("Rows without a name, taken as totals", -1, -900), (5, None, "A total.")]
    assert Read(rows, drop_totals="", **FOR_ALL).kinds == ["totals"]


def test_a_row_with_its_own_number_is_no_total_of_one_other():
    rows = (
        "Loan ID,EAD,PD,LGD|K1,100,0.01,0.4|K2,250,0.01,0.4|Total,350,,|K3,12345.67,0.01,0.4|"
        "K4,12345.67,0.01,0.4"
    )
    assert Read(rows)["ead"] == [100, 250, 12345.67, 12345.67]


def test_two_columns_for_one_field_warn():
    book = Read("Balance,Outstanding,Amount|100,90,7|250,240,8", **FOR_ALL)
    assert book.said("rivals") == (
        'Warning: For the exposure, "Balance" (350 in all) is taken. It could also be '
        '"Outstanding" (330 in all). Choose with --ead.'
    )
    assert book.remedies("rivals") == ["ead Balance", "ead Outstanding", "ead Amount"]
    assert '"PD" (0.015 on average)' in Read("EAD,PD,PD 1y|100,0.01,0.02|250,0.02,0.02", lgd="40%").said(
        "rivals"
    )
    assert 'is preferred to "Amount" (15 in all).' in Read("Balance,Amount|100,7|250,8", **FOR_ALL).said(
        "lesser_rivals"
    )
    sectors = Read("EAD,Sector,Sector name,Sector id|100,Oil,Oil,1|250,Farms,Oil,2", **FOR_ALL)
    assert 'could also be "Sector name". Choose' in sectors.said("rivals")


@pytest.mark.parametrize(
    ("rows", "flags"),
    [
        ("Balance,Outstanding|100,100", FOR_ALL),
        ("Balance,Outstanding|100,90", FOR_ALL | {"ead": "Balance"}),
        ("EAD,Loan ID,Contract ID|100,1,7|250,2,7", FOR_ALL),
        ("EAD,PD,Rating,Internal rating|100,0.01,A,1", {"lgd": "40%"}),
        ("EAD,Borrower,Obligor|100,Ash,1|250,Oak,2", FOR_ALL),
    ],
)
def test_a_second_column_that_changes_nothing_is_no_matter(rows, flags):
    assert not Read(rows, **flags).findings


def test_a_header_that_only_hints_warns():
    book = Read("Zork amount|100", **FOR_ALL)
    assert book.warnings == ["weak_guess"] and not Read("Amount|100", **FOR_ALL).findings
    assert not Read("Zork balance|100", **FOR_ALL).findings


def test_figures_under_no_telling_header_warn():
    rows = "Unnamed: 0,EAD,Fld2,Fld3,Fld4,Fld5,Fld6|0,100,300,yes,5,u,1|1,250,250,no,5,v,7"
    book = Read(rows, **FOR_ALL)
    assert (
        'could: "Fld2" (550, never below the exposure, as a limit), "Fld3" (0), "Fld6" (8). Name'
        in book.said("unnamed_columns")
    )
    assert book.answers("unnamed_columns") == {"They are of no use": "ignore Fld2\nFld3\nFld6"}
    assert not Read(rows, ignore="Fld2", by="Fld6", closed="Fld3", **FOR_ALL).warnings
    assert not Read(rows, limit="Fld2", ignore="Fld6", defaulted="Fld3", **FOR_ALL).warnings
    for count, end in ((6, '"X5" (8). Name'), (7, '"X5" (8) and 1 more. Name')):
        wide = "EAD" + "".join(f",X{n}" for n in range(count)) + "|100" + ",1" * count + "|250" + ",7" * count
        assert end in Read(wide, **FOR_ALL).said("unnamed_columns")
