"""What a report hands on of each date."""

from tests.support.loans import near, position
from xlcredit.book.setup import Setup
from xlcredit.models.loan_book import history
from xlcredit.models.loan_book.history import Snapshot


def test_a_snapshot_has_the_figures_that_apply_and_the_sectors_by_size():
    book = position(ead=[100, 300, 50], pd=[1, 0.01, 0.01], sector=["Oil", "Inns", None])
    taken = history.snapshot(Setup().result(book), 7.0, {"A limit": 0.5}, {"capital": 9.0})
    assert (taken.as_of, taken.limits) == (7, {"A limit": 0.5})
    assert list(taken.sectors.items()) == [("Inns", 300), ("Oil", 100), ("(none)", 50)]
    wanted = {
        "exposure": 450,
        "in_default": 100,
        "expected_loss": 51.75,
        "capital": 9,
        "default_ratio": 2 / 9,
    }
    assert {name: taken.figures[name] for name in wanted} == near(wanted) and "provision" not in taken.figures
    assert history.snapshot(Setup().result(position(ead=[1])), None, {}).sectors == {}


def test_in_another_money_amounts_change_and_shares_do_not():
    converted = Snapshot(7, {"exposure": 10, "cost_of_risk": 0.02}, {"Oil": 4}, {"A limit": 0.5}).times(3)
    assert converted == (7, {"exposure": 30, "cost_of_risk": 0.02}, {"Oil": 12}, {"A limit": 0.5})


def test_the_twenty_dates_before_count_and_of_two_for_one_date_the_later():
    def dates(as_of, *days):
        found = history.before(
            as_of, (Snapshot(day, {"place": place}, {}, {}) for place, day in enumerate(days))
        )
        return [(own.as_of, own.figures["place"]) for own in found]

    assert dates(5, 4, 2, None, 5, 4, 6) == [(None, 2), (2, 1), (4, 4)]
    assert dates(None, 9) == [(9, 0)] and [day for day, _ in dates(99, *range(21))] == list(range(1, 21))
