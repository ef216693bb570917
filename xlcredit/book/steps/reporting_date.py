"""The same loans at several reporting dates: one date is the book."""

from dataclasses import replace

import numpy as np

from xlcredit.book.choices import NONE, Choices
from xlcredit.book.draft import Draft, Outcome
from xlcredit.book.findings import Finding
from xlcredit.book.matching import headers, relations
from xlcredit.cells.dates import as_text
from xlcredit.cells.errors import shown
from xlcredit.cells.grid import Numbers
from xlcredit.files import Remedy, UserError
from xlcredit.tables.dates import dates_in

_DATES_LISTED = 12
_EVERY_DATE = Remedy("Keep the rows of every date", "date-column", NONE)


def one_date(draft: Draft, choices: Choices) -> Outcome:
    asked = asked_date(choices)
    draft, claim = replace(draft, as_of=asked), draft.source.matching.claim("date")
    if claim is None:
        return draft, []
    readings = dates_in(draft.cells("date"))
    days = next((days for days in readings if asked in days), readings[0])
    dates = np.unique(days[~np.isnan(days)])
    if not len(dates):
        raise UserError(f"--date-column: {shown(draft.header('date'))} holds no dates.", [_EVERY_DATE])
    is_named_so = claim.points > headers.PLAIN + 1
    if len(dates) > 1:
        is_sure = draft.source.matching.snapshots or draft.is_chosen("date")
        if not (is_sure or (is_named_so and (asked is not None or _are_snapshots(draft, days)))):
            return draft.without_field("date"), _doubt(draft, days, is_named_so)
    elif not is_named_so and asked is not None:
        return draft.without_field("date"), []

    latest_first = [as_text(day) for day in dates[::-1][:_DATES_LISTED]]
    remedies = [*(Remedy(f"Take the loans at {day}", "as-of", day) for day in latest_first), _EVERY_DATE]
    if asked is not None and asked not in dates:
        known = ", ".join(latest_first)
        raise UserError(f"--as-of: no row is dated {as_text(asked)}. The latest dates: {known}.", remedies)
    taken = dates[-1] if asked is None else asked
    draft, findings = replace(draft, as_of=float(taken)), []
    if asked is None and len(readings) > 1:
        other = as_text(np.nanmax(readings[1]))
        answers = remedies[0], Remedy(f"It is {other}", "as-of", other)
        findings.append(draft.finding("day_or_month", None, *answers, date=as_text(taken), other=other))
    others = draft.kept & (days != taken) & ~np.isnan(days)
    if not others.any():
        return draft, findings
    finding = draft.finding("other_dates", others, *remedies, dates=f"{len(dates):,}", date=as_text(taken))
    draft = replace(draft, earlier_dates=dates[dates < taken].tolist(), of_the_date=~others)
    draft, left_out = draft.without(others, "Rows of other dates", finding)
    return draft, findings + left_out


def asked_date(choices: Choices) -> float | None:
    if (text := choices.get("as-of")) is None:
        return None
    readings = dates_in(np.array([text], dtype=object))
    if len(readings) > 1 or np.isnan(readings[0][0]):
        raise UserError(f"--as-of: {shown(text)} is not one date. Write it as 2026-09-30.")
    return float(readings[0][0])


def _labels_repeat(draft: Draft) -> bool | None:
    """Whether the loans or borrowers of one date stand at the next too. None where rows have no labels."""
    for name in ("loan_id", "borrower_id", "borrower"):
        if name in draft.found:
            return relations.repeats(draft.cells("date"), draft.cells(name)).are_snapshots
    return None


def _are_snapshots(draft: Draft, days: Numbers) -> bool:
    """Under a header that says so. Without labels, each date must have about as many rows."""
    if (repeat := _labels_repeat(draft)) is not None:
        return repeat
    sizes = np.unique(days[~np.isnan(days)], return_counts=True)[1]
    return sizes[-1] > 1 and 2 * sizes[-1] >= sizes.max() and len(sizes) <= sizes[-1]


def _doubt(draft: Draft, days: Numbers, is_named_so: bool) -> list[Finding]:
    """A plain "Date" is one of origination, unless the same borrowers stand at each."""
    if not (
        is_named_so
        or _labels_repeat(draft)
        or (_labels_repeat(draft) is None and _are_snapshots(draft, days))
    ):
        return []
    latest = np.nanmax(days)
    take_latest = Remedy(f"Take only the rows of {as_text(latest)}", "date-column", draft.flag_for("date"))
    facts = draft.about("date") | {"date": as_text(latest)}
    return [draft.finding("several_dates", days < latest, take_latest, _EVERY_DATE, **facts)]
