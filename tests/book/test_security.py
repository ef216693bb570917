"""Guarantees, collateral and best estimates."""

import pytest

from tests.support.loans import NAN, Read, near


def estimates(header, *cells, **flags):
    rows = (f"{ead},1,0.45,{cell}" for ead, cell in zip((1000, 400, 250), cells, strict=False))
    return Read("|".join([f"EAD,PD,LGD,{header}", *rows]), **flags)


@pytest.mark.parametrize(
    ("header", "cells"),
    [
        ("Best EL", (0.8, 0.2)),
        ("Best EL", ("80%", "20%")),
        ("Best EL %", (80, 20)),
        ("Best estimate EL", (800, 80)),
    ],
)
def test_a_best_estimate_is_an_amount_or_a_share(header, cells):
    book = estimates(header, *cells, "")
    assert book["best_el"] == near([0.8, 0.2, NAN]) and not book.warnings


def test_small_amounts_may_be_percentages():
    book = estimates("Best EL", 100, 20, 0)
    assert book["best_el"] == near([0.1, 0.05, 0]) and book.stake("amounts_or_percent") == ([2, 3], 1400)
    assert book.remedies("amounts_or_percent") == ["percent Best EL", "fraction Best EL"]
    assert estimates("Best EL", 100, 20, percent="Best EL")["best_el"] == near([1, 0.2])
    assert not estimates("Best EL", 100, 20, fraction="Best EL").findings
    assert not estimates("Best EL", 101, 20).findings and not estimates("Best EL", 0, 0).findings
    for header in ("Best EL amount", "Best EL (EUR)", "Best EL (thousands)"):
        assert not estimates(header, 100, 20).warnings


def test_an_amount_is_lost_whatever_the_guarantee_but_never_more_than_is_at_risk():
    rows = "EAD,PD,LGD,Guarantee,Best EL|1000,1,0.4,600,200|500,1,0.4,300,201|300,1,0.4,,300|70,1,0.4,90,0"
    book = Read(rows, guaranteed="Guarantee")
    assert book["best_el"] == near([0.5, 1, 1, 0]) and book.stake("estimate_above_exposure") == ([3], 500)


def test_one_odd_estimate_costs_only_itself():
    for cells, expected in (((0.8, 0.2, 45), [0.8, 0.2, NAN]), ((800, 80, -5), [0.8, 0.2, NAN])):
        book = estimates("Best EL", *cells)
        assert book["best_el"] == near(expected) and book.stake("unreadable_cells") == ([4], 250)
        assert "loses its LGD" in book.said("unreadable_cells")


DOLLAR = "Currency,Rate|EUR,1|USD,0.8"


def pledged(currency, value, **flags):
    rows = f"1000,EUR,P1,1000|2000,{currency},p1,{value}|500,EUR,,1000|700,EUR,P2,300"
    header = "EAD,Currency,Collateral ID,Collateral value"
    return Read(f"{header}|{rows}", pd="2%", collateral_kind="cash", fx=DOLLAR, **flags)


@pytest.mark.parametrize(
    ("in_dollars", "taken"), [(1250, 1000), (1251, 1000), (1312, 1000), (1240, 992), (1000, 800)]
)
def test_a_pledge_in_two_currencies_counts_once(in_dollars, taken):
    book = pledged("USD", in_dollars, pledge="Collateral ID")
    assert book["collateral"] == near([taken, taken, 1000, 300]) and book["pledge"] == [
        "P1",
        "p1",
        None,
        "P2",
    ]


@pytest.mark.parametrize(("currency", "value", "converted"), [("USD", 1315, 1052), ("EUR", 1001, 1001)])
def test_values_that_differ_are_each_loans_own_part(currency, value, converted):
    book = pledged(currency, value)
    assert book["pledge"] == [None, None, None, "P2"] and book.stake("pledge_in_parts") == (
        [2, 3],
        1000 + converted,
    )
    assert (
        "collateral, row 3: row 2 has the same pledge"
        in pledged(currency, value, pledge="Collateral ID").stop
    )


def covered(header, *cells, **flags):
    rows = (f"{ead},{cell}" for ead, cell in zip((100, 250, 40), cells, strict=False))
    return Read("|".join([f"EAD,{header}", *rows]), **{"pd": "1%", "lgd": "40%", "keep_totals": ""} | flags)


def test_a_guarantee_counts_only_on_the_users_word():
    book = covered("Guarantee", 150, 20)
    assert not book.has("guaranteed") and '"Guarantee" holds guarantees of 120' in book.said(
        "guarantees_not_counted"
    )
    assert book.answers("guarantees_not_counted") == {
        "Count them": "guaranteed Guarantee",
        "Count none of them": "guaranteed none",
    }
    assert not covered("Guarantee", 0, 0).findings
    named = covered("Guarantee", 150, 250, guaranteed="Guarantee", measures=True)
    assert named.found("guarantees").amount == 350 and named.stake("guarantee_above_exposure") == ([2], 100)


@pytest.mark.parametrize(
    ("cells", "amounts"),
    [((0.5, 1), [50, 250]), (("50%", "0%"), [50, 0]), (("yes", "no"), [100, 0]), ((0.5, 2), [0.5, 2])],
)
def test_a_guarantee_is_an_amount_a_share_or_a_flag(cells, amounts):
    assert covered("Guarantee", *cells, guaranteed="Guarantee")["guaranteed"] == amounts


def test_a_guarantee_beside_small_exposures_one_for_all_and_an_odd_one():
    small = {"pd": "1%", "lgd": "40%", "guaranteed": "Guarantee"}
    assert Read("EAD,Guarantee|0.8,0.5|0.9,0.9", **small)["guaranteed"] == [0.5, 0.9]
    assert Read("EAD,Guarantee|0.2,0.5|0.4,1", **small)["guaranteed"] == [0.1, 0.4]
    assert covered("Code", "u", "v", guaranteed="20%")["guaranteed"] == [20, 50]
    assert (
        "guaranteed, row 4: 80 is above 1" in covered("Guarantee", 0.5, 0.8, 80, guaranteed="Guarantee").stop
    )
    unclear = covered("Guarantee %", 0.5, 0.8)
    assert "the header says percent" in unclear.stop and len(unclear.remedies("stop")) == 2


def test_collateral_lowers_only_an_lgd_that_is_said_to_be_unsecured():
    rows = "Collateral,Collateral kind", "50,cash", "70,zork", "x,cash"
    book = covered(*rows)
    assert not book.draft.settings["use_collateral"] and book["collateral_kind"][:2] == [
        "cash",
        "physical",
    ]
    assert 'in "Collateral", 120 in all' in book.said("collateral_counted_already")
    assert book.answers("collateral_counted_already") == {
        "The LGD is an unsecured one": "collateral Collateral"
    }
    assert [
        "is shown as physical: 1 loan (row 3)" in str(book.findings[0]),
        "is shown as none: 1 loan (row 4)" in str(book.findings[1]),
    ] == [True, True]
    stop = covered(*rows, collateral="Collateral").stop
    assert "zork" not in stop and 'collateral, row 4: "x"' in stop
    named = covered(*rows[:2], "0,zork", "0,", collateral="Collateral")
    assert named.draft.settings["use_collateral"] and named["collateral_kind"] == [
        "cash",
        None,
        None,
    ]
    assert "with the LGD given on the unsecured" in named.said("lgd_from_collateral")
    assert covered(*rows[:2], "0.5,", collateral="Collateral").said("unknown_collateral_kind")


def test_without_an_lgd_the_collateral_gives_it():
    book = covered("Collateral", 50, 70, lgd="none")
    assert "with 40%, or 45% for banks and sovereigns, on the" in book.said("lgd_from_collateral")
    assert book["collateral_kind"] == ["physical"] * 2 and book.found("no_collateral_kind").amount == 120
    assert list(book.answers("no_collateral_kind").items())[::4] == [
        ("All of it is cash", "collateral-kind cash"),
        ("All of it is physical", "collateral-kind physical"),
    ]
    headed = covered("Property value", 50, lgd="none")
    assert (
        headed["collateral_kind"] == ["property"]
        and not headed.warnings
        and not covered("Collateral", 50).warnings
    )
    assert covered("Collateral kind,Collateral ID", "cash,P1").draft.found.keys() == {"ead"}
