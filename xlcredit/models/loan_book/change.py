"""From an earlier position to today's: the walk, who moved, the allowance by stage, and a back-test."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from xlcredit.models.arrays import Indices, ratio
from xlcredit.models.fitting import back_test
from xlcredit.models.loan_book.loans import NONE, CodedLabels, Listing
from xlcredit.models.loan_book.overview import as_table
from xlcredit.models.loan_book.position import Position
from xlcredit.models.loan_book.risk import Risk
from xlcredit.models.normal import Array

MOVES = ("New defaults", "Cures", "Downgrades", "Upgrades")
_UNCHANGED = 1e-12  # relative: equal sums may differ by rounding
_PD_MOVE = 1.25  # without ratings, a PD that moves by this factor has changed its grade
_PD_BANDS = {
    0.001: "PD up to 0.1%",
    0.003: "0.1% to 0.3%",
    0.01: "0.3% to 1%",
    0.03: "1% to 3%",
    0.1: "3% to 10%",
}
_TOO_LOW = 0.05  # a chance below this says that the PD was too low
_PRUDENT_CONFIDENCE = 0.9
_MOST_GRADES = 25


@dataclass(frozen=True, eq=False)
class Change:
    before: Position
    now: Position
    who_before: Indices  # each loan's borrower, in one numbering for both dates
    who_now: Indices
    earlier_loan: Indices  # for each of today's loans: its row at the earlier date, or NONE
    written_off: np.ndarray  # which of the earlier loans that are gone
    years: float  # between the two dates

    @cached_property
    def count(self) -> int:
        return int(max(self.who_before.max(), self.who_now.max())) + 1

    @cached_property
    def names(self) -> np.ndarray:
        names = np.empty(self.count, dtype=object)
        names[self.who_before], names[self.who_now] = self.before.borrower.texts, self.now.borrower.texts
        return names

    def then_and_now(self, before: Array, now: Array) -> Array:
        """Two rows of totals by borrower."""
        pairs = (self.who_before, before), (self.who_now, now)
        return np.array([np.bincount(who, amounts, self.count) for who, amounts in pairs], dtype=float)

    @cached_property
    def lent(self) -> Array:
        return self.then_and_now(self.before.ead, self.now.ead)

    @cached_property
    def in_default(self) -> np.ndarray:
        """A borrower whose loan was written off has defaulted too."""
        then, now = self.then_and_now(*(own.ead * (own.pd == 1) for own in (self.before, self.now))) > 0
        return np.array([then, now | (np.bincount(self.who_before, self.written_off, self.count) > 0)])


def changes(totals: Array) -> Array:
    """From each row of figures to the next. Rounding is no change."""
    steps = np.diff(totals, axis=0)
    return np.where(np.abs(steps) <= _UNCHANGED * np.abs(totals).max(axis=0), 0.0, steps)


def totals_of(risk: Risk) -> list[float]:
    return [risk.ead.sum(), risk.expected_loss.sum(), risk.capital]


def walk(change: Change) -> Listing:
    """Each step changes the book that the step before left, under the earlier settings."""
    before, now = change.before.risk, replace(change.now.risk, settings=change.before.settings)
    staying = before.only(change.lent[1, change.who_before] > 0)
    is_new = change.lent[0, change.who_now] == 0
    is_known, earlier = change.earlier_loan != NONE, change.earlier_loan
    share_at_risk = np.where(before.ead > 0, ratio(before.at_risk, before.ead), 1.0)
    with_old_lgd = replace(
        now,
        at_risk=np.where(is_known, now.ead * share_at_risk[earlier], now.at_risk),
        lgd=np.where(is_known, before.lgd[earlier], now.lgd),
    )
    books = {
        "Borrowers gone": staying,
        "New borrowers": staying.plus(now.only(is_new), before.group.max() + 1 + now.group[is_new]),
        "Exposure": replace(with_old_lgd, pd=np.where(is_known, before.pd[earlier], now.pd)),
        "PD": with_old_lgd,
        "LGD": now,
    }
    steps = changes(np.array([totals_of(risk) for risk in (before, *books.values())]))
    return {"Step": list(books), **dict(zip(("Exposure", "Expected loss", "Capital"), steps.T, strict=True))}


def movers(change: Change) -> Listing:
    """The borrowers whose capital moved, the furthest first."""
    positions = change.before, change.now
    expected = change.then_and_now(*(own.risk.expected_loss for own in positions))
    capital = change.then_and_now(*(own.allocation[0] for own in positions))
    moved = np.abs(capital[1] - capital[0])
    order = np.argsort(-moved, kind="stable")
    table = {
        "Borrower": change.names,
        "Change in exposure": change.lent[1] - change.lent[0],
        "Change in expected loss": expected[1] - expected[0],
        "Change in capital": capital[1] - capital[0],
        "Capital now": capital[1],
        "New or gone": np.select([change.lent[0] == 0, change.lent[1] == 0], ["new", "gone"], "").astype(
            object
        ),
    }
    listed = order[moved[order] > _UNCHANGED * np.abs(capital).sum()]
    return {header: column[listed] for header, column in table.items()}


def _mean_pds(change: Change) -> Array:
    """By borrower, then and now. One in default has a PD of 1."""
    weighted = change.then_and_now(*(own.ead * own.pd for own in (change.before, change.now)))
    return np.where(change.in_default, 1.0, ratio(weighted, change.lent))


def _ratings(position: Position, who: Indices, count: int) -> np.ndarray:
    """By borrower: that of its largest loan."""
    ratings, order = np.full(count, None), np.argsort(position.ead, kind="stable")
    ratings[who[order]] = position.loans.label("rating").texts[order]
    return ratings


def _moves(change: Change) -> Indices:
    """By borrower: its place in MOVES, or NONE."""
    (was, is_now), (pd_then, pd_now) = change.in_default, _mean_pds(change)
    then = _ratings(change.before, change.who_before, change.count)
    now = _ratings(change.now, change.who_now, change.count)
    is_far = np.maximum(pd_now, pd_then) >= _PD_MOVE * np.minimum(pd_now, pd_then)
    stays = (change.lent > 0).all(axis=0)
    regraded = stays & np.where(then.astype(bool) & now.astype(bool), then != now, is_far)
    kinds = [
        is_now & ~was,
        stays & was & ~is_now,
        regraded & (pd_now > pd_then),
        regraded & (pd_now < pd_then),
    ]
    return np.select(kinds, range(len(MOVES)), NONE)


def _at_stake(change: Change) -> Array:
    """Today's exposure or, for a borrower that was written off, its last."""
    return np.where(change.lent[1] > 0, change.lent[1], change.lent[0])


def migrations(change: Change) -> Listing:
    moves = _moves(change) + 1
    borrowers, ead = (
        np.bincount(moves, amounts, len(MOVES) + 1)[1:] for amounts in (None, _at_stake(change))
    )
    return {"Move": list(MOVES), "Borrowers": borrowers.astype(float), "Exposure": ead}


def migrants(change: Change) -> Listing:
    """The largest first."""
    moves, ead, pds = _moves(change), _at_stake(change), _mean_pds(change)
    order = np.argsort(-ead, kind="stable")
    listed = order[moves[order] != NONE]
    kinds = np.array([move.removesuffix("s") for move in MOVES], dtype=object)[moves]
    table = {"Borrower": change.names, "Exposure": ead, "PD before": pds[0], "PD now": pds[1], "Move": kinds}
    return {header: column[listed] for header, column in table.items()}


def allowance(change: Change) -> Listing:
    """IFRS 7, 35H. A transfer carries the opening amount, and all that then changes is remeasured."""
    before, now = change.before, change.now
    is_known = change.earlier_loan != NONE
    earlier = change.earlier_loan[is_known]
    is_gone = ~np.isin(np.arange(len(before.ead)), earlier)
    then, today = (own.staged.stage.astype(np.intp) - 1 for own in (before, now))

    def by_stage(stage: Indices, amounts: Array) -> Array:
        return np.bincount(stage, amounts, 3).astype(float)

    carried, old, new = before.provision[earlier], then[earlier], today[is_known]
    lines = {"Opening": by_stage(then, before.provision)}
    for stage in range(3):
        moved = carried * ((new == stage) & (old != stage))
        lines[f"Transfers to stage {stage + 1}"] = by_stage(new, moved) - by_stage(old, moved)
    lines |= {
        "New loans": by_stage(today, now.provision * ~is_known),
        "Repaid": -by_stage(then, before.provision * (is_gone & ~change.written_off)),
        "Written off": -by_stage(then, before.provision * (is_gone & change.written_off)),
        "Remeasured": by_stage(new, now.provision[is_known] - carried),
        "Closing": by_stage(today, now.provision),
    }
    amounts = np.array(list(lines.values())) + 0.0
    stages = {f"Stage {stage}": column for stage, column in enumerate(amounts.T, 1)}
    return {"Movement": list(lines), **stages, "Total": amounts.sum(axis=1)}


def _tested(change: Change) -> tuple[np.ndarray, Array, np.ndarray]:
    """The borrowers that performed then, their PDs then, and whether they have defaulted since."""
    tested = (change.lent[0] > 0) & ~change.in_default[0]
    return tested, _mean_pds(change)[0, tested], change.in_default[1, tested]


def pd_test(change: Change) -> Listing:
    """By the earlier rating or, without ratings, by band of PD. A borrower that has repaid is a survivor."""
    tested, pd, defaulted = _tested(change)
    ratings = _ratings(change.before, change.who_before, change.count)[tested]
    grade = CodedLabels.of_bands(pd, list(_PD_BANDS), [*_PD_BANDS.values(), "Above 10%", ""])
    if ratings.astype(bool).all() and len(set(ratings)) <= _MOST_GRADES:
        grade = CodedLabels(*np.unique(ratings, return_inverse=True)[::-1])
    rho = ratio(
        change.then_and_now(change.before.ead * change.before.risk.rho, change.now.ead)[0], change.lent[0]
    )
    borrowers, defaults, pds, expected, rhos = (
        np.bincount(grade.codes, amounts, len(grade.names)).astype(float)
        for amounts in (None, defaulted, pd, -np.expm1(change.years * np.log1p(-pd)), rho[tested])
    )
    order = np.argsort(ratio(pds, borrowers), kind="stable")
    order = order[borrowers[order] > 0]
    mean_rho = float(ratio(rhos.sum(), len(pd)))
    prudent = back_test.prudent_pds(defaults[order], borrowers[order], _PRUDENT_CONFIDENCE, mean_rho)
    # Each grade can pass while all of them together fail.
    borrowers, defaults, pds, expected, rhos = (
        np.append(sums[order], sums.sum()) for sums in (borrowers, defaults, pds, expected, rhos)
    )
    tests = zip(defaults, borrowers, ratio(expected, borrowers), ratio(rhos, borrowers), strict=True)
    chances = np.array([back_test.chance_of_at_least(*own) for own in tests])
    prudent = np.append(prudent, prudent[0] if len(prudent) else np.nan)  # the best grade's pools them all
    return {
        "Grade": np.append(grade.names[order], "Total"),
        "Borrowers": borrowers,
        "PD": ratio(pds, borrowers),
        "Defaults expected": expected,
        "Defaults": defaults,
        "Chance of so many": chances,
        "Verdict": np.where(chances < _TOO_LOW, "PD too low", "Not rejected").astype(object),
        "Prudent PD": -np.expm1(np.log1p(-prudent) / (change.years or np.nan)),
    }


def ranking(change: Change) -> Listing:
    _, pd, defaulted = _tested(change)
    figures = (np.nan,) * 3
    if defaulted.any() and not defaulted.all():
        figures = back_test.ranking(pd, defaulted.astype(float), np.ones(len(pd)))
    return as_table(
        dict(zip(("Area under the ROC curve", "Accuracy ratio", "Standard error"), figures, strict=True))
    )
