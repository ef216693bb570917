"""Names, numbers, groups and other labels."""

import pytest

from tests.support.loans import Read


def read(header, *rows, **flags):
    lines = (f"{row},{100 + 7 * place**2},0.01,0.4" for place, row in enumerate(rows))
    return Read("|".join([f"{header},EAD,PD,LGD", *lines]), **flags)


def members(count, group):
    return [f"{group} {number},{group}" for number in range(count)]


def test_a_group_may_have_any_number_of_members():
    book = read("Borrower,Group", *members(30, "Alder"), "Birch,")
    assert book["group"] == ["Alder"] * 30 + [None] and not book.findings


def test_large_groups_that_hold_everybody_may_be_segments():
    book = read("Borrower,Group", *members(6, "North"), *members(5, "South"))
    assert book.warnings == ["large_groups"] and book.remedies("large_groups") == [
        "group Group",
        "group none",
    ]
    assert '"Group" puts' in book.said("large_groups") and '"North", "South"' in book.said("large_groups")
    assert not read("Borrower,Group", *members(5, "North") * 2, *members(5, "South")).findings
    assert not read("Borrower,Group", *members(11, "North"), group="Group").findings
    assert read("Group", *["North"] * 6).warnings == ["large_groups"]
    for header in ("Connected group", "Parent"):
        assert not read(f"Borrower,{header}", *members(11, "North")).findings


@pytest.mark.parametrize(
    ("rows", "why"),
    [
        (["Ash,High", "Oak,Low"], "kinds of loan"),
        (["Ash,X1", "Ash,X2", "Oak,X1", "Oak,X2"], "several of its"),
    ],
)
def test_a_group_column_that_is_passed_over_is_named(rows, why):
    book = read("Borrower,Group", *rows)
    assert not book.has("group") and why in book.said("group_passed_over")
    assert book.remedies("group_passed_over") == ["group Group"]
    assert not read("Borrower,Group", *rows, group="none").findings
    assert not read("Borrower,Group", *rows, by="Group").findings
    assert read("Borrower,Group", *rows, group="Group").has("group")


def test_an_empty_group_column_is_no_matter():
    assert not read("Borrower,Group", "Ash,", "Oak,").findings


def test_only_a_column_of_parents_holds_borrowers_numbers():
    for header, expected in (("Parent ID", True), ("Group ID", False)):
        assert (
            read(f"Customer ID,{header}", "1,", "2,7", "7,").draft.settings["parents_by_number"] == expected
        )


@pytest.mark.parametrize("who", ["Borrower", "Customer ID"])
def test_a_borrower_in_several_groups_warns_until_it_is_confirmed(who):
    rows = ["Oak,H", "Ash,G", "Ash,H", "Ash,", "Elm,K", "Elm,K", "Elm,", ",G", ",K"]
    book = read(f"{who},Connected group", *rows, keep_totals="")
    assert book.stake("several_groups") == ([3, 4, 5], 107 + 128 + 163)
    assert 'one: "Ash".' in book.said("several_groups")
    assert book.remedies("several_groups") == ["group Connected group", "group none"]
    assert not read(f"{who},Connected group", *rows, group="B", keep_totals="").findings


def test_words_that_mean_nobody_join_nobody():
    book = read("Borrower,Group", "Unknown,0", "Ash,No group", "Oak,G1")
    assert book["borrower"] == [None, "Ash", "Oak"] and book["group"] == [None, None, "G1"]


def test_a_rare_zero_is_a_number_and_a_common_one_is_nobody():
    others = [str(number) for number in range(1, 18)]
    assert read("Customer ID", *["0"] * 3, *others)["borrower_id"][:3] == ["0"] * 3
    assert read("Customer ID", *["0"] * 4, *others[1:])["borrower_id"][:4] == [None] * 4


def test_an_error_is_no_name():
    assert "borrower, row 3: #REF! is no name" in read("Borrower", "Ash", "#REF!", "Oak").stop


def test_sectors_and_breakdowns_are_labels():
    book = read("Borrower,Sector,Home  branch,", "Ash,Oil,North,u", "Oak,,South,v", by=["C", "c", "D"])
    assert book["sector"] == ["Oil", None] and book["By Home branch"] == ["North", "South"]
    assert book["By column D"] == ["u", "v"] and book.draft.served == {2: "Breakdown", 3: "Breakdown"}
    assert read("Borrower", "Ash", by="Branch").stop.startswith('--by: there is no column "Branch"')


MINISTRIES = ("Borrower,Country", "Ministry,Peru", "Ministry,Chile", "Ministry,", "Oak,Peru")


def test_one_name_in_several_countries_warns():
    book = read(*MINISTRIES)
    assert book.stake("namesakes") == ([2, 3, 4], 335) and '"Ministry"' in book.said("namesakes")
    assert book.remedies("namesakes") == ["namesakes apart", "namesakes together"]
    assert not read("Borrower,Country", "Ash,Peru", "Ash,Peru", "Oak,Chile").findings


def test_namesakes_are_settled_by_a_flag_or_by_numbers():
    apart = read(*MINISTRIES, namesakes="apart")
    assert apart["borrower"] == ["Ministry, Peru", "Ministry, Chile", "Ministry, no country", "Oak"]
    together, separate = read(*MINISTRIES, namesakes="together"), read(*MINISTRIES, separate="")
    assert together["borrower"][:2] == ["Ministry"] * 2 and not separate.warnings
    numbered = read("Customer ID,Borrower,Country", "1,Ministry,Peru", "2,Ministry,Chile")
    assert not [*apart.findings, *together.findings, *separate.findings, *numbered.findings]
