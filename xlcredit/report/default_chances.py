"""Each loan's PD: its own, or that of its rating."""

from dataclasses import dataclass

import numpy as np

from xlcredit.cells.errors import shown
from xlcredit.cells.grid import Numbers
from xlcredit.cells.text import label_key
from xlcredit.files import UserError
from xlcredit.report.ratings import Scale, is_unrated
from xlcredit.report.rows import LoanRows

_EXAMPLES_SHOWN = 6


@dataclass(frozen=True)
class Rated:
    ratings: np.ndarray  # as the scale spells them, where they give the PD
    pds: Numbers
    notes: list[str]


def rate(rows: LoanRows, own_pds: Numbers, scale: Scale | None, unrated: str | None) -> Rated:
    """Without a `scale`, an empty PD is a slip."""
    ratings = rows.texts("rating")
    needs_rating = np.isnan(own_pds) & rows.empty("pd") & rows.is_loan
    if scale is None:
        hint = " To use the rating, give --ratings FILE." if "rating" in rows.found else ""
        rows.mark(needs_rating, "pd", f"the cell is empty.{hint}")
        return Rated(ratings, own_pds, [])
    stand_in = scale.entry(unrated) if unrated else None
    if unrated and stand_in is None:
        known = ", ".join(name for name, _ in scale.entries)
        raise UserError(f"--unrated: {shown(unrated)} is not on the rating scale: {known}.")

    groups: dict[str | None, list[int]] = {}
    for row in np.flatnonzero(needs_rating).tolist():
        groups.setdefault(ratings[row], []).append(row)
    pds = own_pds.copy()
    respelt = []
    stood_in = 0
    for written, members in groups.items():
        entry = scale.entry(written) if written else None
        if entry and label_key(entry[0]) != label_key(written or ""):
            respelt.append(f"{written} as {entry[0]}")
        if entry is None and stand_in and is_unrated(written):
            entry = stand_in
            stood_in += len(members)
        if entry:
            ratings[members], pds[members] = entry
            continue
        for row in members:
            rows.faults.setdefault(row, []).append(("rating", _fault(written)))

    notes = []
    if respelt:
        more = ", and more" if len(respelt) > _EXAMPLES_SHOWN else ""
        notes.append(f"Ratings: read {', '.join(respelt[:_EXAMPLES_SHOWN])}{more}.")
    if stood_in:
        notes.append(f"Loans without a rating, {stood_in:,} in all, are taken as {unrated}.")
    return Rated(ratings, pds, notes)


def _fault(written: str | None) -> str:
    if is_unrated(written):
        return "there is none. To give such loans a grade, add --unrated GRADE."
    return f"{shown(written)} has no PD. Give a scale that holds it with --ratings FILE."
