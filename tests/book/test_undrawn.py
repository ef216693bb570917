"""What may still be drawn."""

from tests.support.loans import Read, near

LIMITS = "Balance,Limit,CCF|100,300,0.5|250,200,|40,40.5,1|7,,"


def read(rows, **flags):
    return Read(rows, pd="1%", lgd="40%", keep_totals="", **flags)


def test_it_warns_until_a_share_is_given():
    book = read("Balance,Undrawn|100,50|250,0")
    assert book["ead"] == [100, 250] and book.stake("undrawn_not_counted") == ([2], 50)
    assert (
        '50 more ("Undrawn"). None of it is counted. Add a share with --ccf 40%, or a column, or'
        in book.said("undrawn_not_counted")
    )
    assert book.answers("undrawn_not_counted") == {
        "Add this share of it, such as 40%": "ccf ?text",
        "Count none of it": "ccf 0",
    }
    confirmed = read("Balance,Undrawn|100,50|250,0", ccf="0")
    assert confirmed.stake("undrawn_confirmed") == ([2], 50) and '("Undrawn")' in confirmed.said(
        "undrawn_confirmed"
    )
    assert not read("Balance,Undrawn|100,0").findings and not read("EAD,Undrawn|100,50").findings


def test_a_column_of_shares_counts_only_once_it_is_named():
    book = read(LIMITS)
    assert book.answers("undrawn_not_counted")["Add the share in its column"] == "ccf CCF"
    assert 'with --ccf "CCF", or' in book.said("undrawn_not_counted")
    named = read(LIMITS, ccf="CCF")
    assert named["ead"] == [200, 250, 40.5, 7] and named["drawn"] == [100, 250, 40, 7]
    assert named.said("undrawn_added") == (
        '2 loans may draw 200.50 more ("Limit" less the exposure). At the shares in "CCF", 100.50 '
        "is added to the exposure."
    )
    assert named.left_out("undrawn_added") == [("Share of undrawn amounts", 0, 100.5)]


def test_an_ead_holds_it_already_and_a_balance_beside_it_is_what_is_drawn():
    book = read("EAD,Balance,Undrawn|120,100,50", ccf="40%")
    assert (book["ead"], book["drawn"]) == ([140], [100])
    assert book.said("undrawn_added").endswith(
        "At 40%, 20 is added to the exposure. Note that an EAD usually holds this already."
    )
    assert not read("Exposure,Balance|120,100").has("drawn")


def test_the_column_that_is_named_wins():
    rows = "Balance,Undrawn,Limit|100,50,300"
    assert read(rows, ccf="100%")["ead"] == [150] and read(rows, ccf="100%", limit="Limit")["ead"] == [300]


def test_a_share_needs_sound_cells():
    assert (
        read("Balance|100", ccf="40%").stop
        == "--ccf: no column looks like an undrawn amount. Name it with --undrawn or --limit."
    )
    assert not read("Balance|100", ccf="0").findings
    stop = read("Balance,Undrawn,CCF|100,-5,0.5|250,9,|70,9,much|8,1,0.2", ccf="CCF").stop
    assert all(
        place in stop
        for place in ("undrawn, row 2: -5", "ccf, row 3: the cell is empty", 'ccf, row 4: "much"')
    )
    assert read("Balance,Undrawn,CCF|100,5,40|250,9,75", ccf="CCF").remedies("stop") == ["percent CCF"]
    assert "If it is in percent" in read("Balance,Undrawn,CCF|100,5,40|250,9,75", ccf="CCF").stop


def test_a_shared_limit_counts_once_and_goes_to_its_loans_by_their_balances():
    rows = "Balance,Limit ID,Limit|0.1,F1,0.8|0.3,F1,0.8|0,F2,50|0,F2,50|10,,50|10,,50|5,F1,6"
    assert read(rows, ccf="100%")["ead"] == near([0.2, 0.6, 25, 25, 50, 50, 6])
    assert read("Balance,Limit ID,Limit|0.7,F1,0.8|0.1,F1,0.8").kinds == []


def test_a_limit_in_two_currencies_counts_once():
    rows, rates = "|200,EUR,F1,1000|250,USD,F1,1251", "Currency,Rate|EUR,1|USD,0.8"
    assert read("Balance,Currency,Limit ID,Limit" + rows, ccf="100%", fx=rates)["ead"] == near([500, 500])
    assert read("Balance,Currency,Borrower,Limit" + rows, ccf="100%", fx=rates).warnings == [
        "limit_may_be_shared"
    ]


def test_limits_that_are_mostly_below_their_balances_warn():
    rows = "Balance,Limit|100,0.5|250,249|70,80|9,0"
    book = read(rows, ccf="40%")
    assert book.stake("limit_below_balance") == ([2, 3], 350) and 'In "Limit"' in book.said(
        "limit_below_balance"
    )
    assert book.answers("limit_below_balance") == {
        "It is the limit": "limit Limit",
        "It is none": "limit none",
    }
    assert not read(rows, ccf="40%", limit="Limit").warnings and not read(rows + "|5,5", ccf="40%").warnings
    assert (
        read("Balance,Limit|100,5").warnings == ["limit_below_balance"]
        and not read("EAD,Limit|100,5").findings
    )


def test_one_limit_on_several_loans_of_a_borrower_may_be_shared():
    rows = "|Ash,0.1,0.5|Ash,0.4,0.5|Oak,30,50|Oak,30,50|Elm,5,50|Fir,0,0|Fir,0,0"
    for who in ("Borrower", "Customer ID"):
        book = read(f"{who},Balance,Limit{rows}", ccf="40%")
        assert book.stake("limit_may_be_shared") == ([2, 3], 0.5) and f'--limit-id "{who}"' in book.said(
            "limit_may_be_shared"
        )
        assert book.answers("limit_may_be_shared") == {
            "They share it": f"limit-id {who}",
            "Each has its own": "limit-id none",
        }
    for choice in ("none", "Borrower"):
        assert not read(f"Borrower,Balance,Limit{rows}", ccf="40%", limit_id=choice).warnings
