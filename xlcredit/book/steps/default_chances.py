"""Each loan's PD, its own or that of its rating, and its LGD."""

import re
from dataclasses import replace
from functools import cache
from pathlib import Path

import numpy as np

from xlcredit.book import rating_scale
from xlcredit.book.choices import Choices
from xlcredit.book.draft import Draft, Outcome
from xlcredit.book.findings import Finding, first_few, note
from xlcredit.book.matching.headers import has_word, is_changed
from xlcredit.book.rating_scale import EXAMPLE, RatingScale
from xlcredit.book.side_files import tables_of
from xlcredit.cells.errors import shown
from xlcredit.cells.lists import distinct
from xlcredit.cells.text import label_key
from xlcredit.fields import FIELDS
from xlcredit.files import Remedy, UserError
from xlcredit.functions.ratings import agency_rating, are_agency_ratings, is_unrated, second_best
from xlcredit.tables.table import Mask

_GRADES_SHOWN = 12
_STANDARDISED = re.compile(
    r"(?i)sa|sta|std|ksa|.*standardi[sz]ed.*|standard approach|standardansatz|標準的手法"
)
_HIGH_PD = 0.2  # few books have most of their loans above it


def agencies(draft: Draft, choices: Choices) -> Outcome:
    """Several agencies' columns make one rating, unless the user has chosen one."""
    if "rating" not in draft.found or draft.is_chosen("rating"):
        return draft, []
    columns = [
        index
        for index, (header, content) in enumerate(
            zip(draft.table.headers, draft.source.matching.contents, strict=True)
        )
        if has_word(header, "agency") and not is_changed(header) and content.share(agency_rating) > 0
    ]
    if len(columns) < 2 or draft.found["rating"] not in columns:
        return draft, []
    ratings = np.array(
        list(map(cache(second_best), zip(*map(draft.texts, columns), strict=True))), dtype=object
    )
    for index in columns:
        draft = draft.using(index, FIELDS["rating"].title)
    names = first_few([shown(draft.table.headers[index]) for index in columns])
    return replace(draft, ratings=ratings), [Finding("several_agencies", {"columns": names})]


def scale_of_ratings(draft: Draft, choices: Choices) -> Outcome:
    ratings = set(draft.texts("rating").tolist()) - {None}
    by_rating_alone = "rating" in draft.found and "pd" not in draft.found and "pd" not in draft.for_all
    findings: list[Finding] = []
    reading, tables = choices.reading(lambda message: findings.append(note(message))), [draft.table]
    joined = draft.source.joined.scales if draft.source.joined and "rating" in draft.found else []
    if "ratings" in choices or joined:
        name = Path(choices.get("ratings") or "").name or joined[0].name
        among = (
            tables_of("ratings", choices, reading, rating_scale.shares_in)
            if "ratings" in choices
            else [joined[0].table]
        )
        scale, table, taken = rating_scale.scale_among(among, name, ratings)
        draft, tables = replace(draft, scale=scale), [*tables, table]
        findings.append(
            Finding("scale_read", {"file": name, "columns": first_few([shown(header) for header in taken])})
        )
    elif draft.scale is None and (by_rating_alone or "unrated" in choices):
        draft = replace(draft, scale=EXAMPLE)
        if not all(map(is_unrated, ratings)) and not are_agency_ratings(ratings):
            remedies = rating_scale.USERS_OWN, Remedy("One PD for all loans", "pd", asks="text")
            findings.append(
                Finding(
                    "own_grades", {"grades": ", ".join(sorted(ratings)[:_GRADES_SHOWN])}, remedies=remedies
                )
            )
    given = {flag: choices.every(flag) * (flag not in choices.carried) for flag in ("percent", "fraction")}
    if not (draft.source.joined and draft.source.joined.items):
        replace(reading, **given).check_columns(tables)  # type: ignore[arg-type]
    return draft, findings


def default_chances(draft: Draft, choices: Choices) -> Outcome:
    """A defaulted loan needs neither a PD nor a rating."""
    performing = draft.kept & ~np.asarray(draft.defaulted)
    pds, faults = replace(draft, kept=performing).numbers("pd")
    draft = draft.with_faults("pd", faults).with_values(pd=np.where(performing, pds, 1.0))
    draft = draft.with_values(rating=draft.texts("rating")) if "rating" in draft.found else draft
    if draft.scale is None:
        hint = " To use the rating, give --ratings FILE." if "rating" in draft.found else ""
        hint = _under_the_standardised_approach(draft, performing & draft.empty("pd")) or hint
        return draft.needing("pd", performing, hint), []
    return _rated(draft, draft.scale, performing & np.isnan(pds) & draft.empty("pd"), choices)


def _under_the_standardised_approach(draft: Draft, lacking: Mask) -> str:
    for index, content in enumerate(draft.source.matching.contents if lacking.any() else ()):
        if (
            content.share(_STANDARDISED.fullmatch)
            and draft.each_cell(index, _STANDARDISED.fullmatch, bool)[lacking].all()
        ):
            return (
                f" By {shown(draft.table.headers[index])} the loan is under the standardised approach, which "
                "has no PD. These figures need one, or a rating and its scale."
            )
    return ""


def _rated(draft: Draft, scale: RatingScale, needed: Mask, choices: Choices) -> Outcome:
    """The `needed` ratings are spelt as the scale does, which gives the sheet their PDs."""
    unrated = choices.get("unrated")
    stand_in = scale.entry(unrated) if unrated else None
    if unrated and stand_in is None:
        known = ", ".join(name for name, _ in scale.entries)
        raise UserError(f"--unrated: {shown(unrated)} is not on the rating scale: {known}.")
    ratings = draft.texts("rating")
    written, which = distinct(ratings)
    own = [scale.entry(text) if text else None for text in written]
    stands_in = np.array(
        [
            entry is None and bool(stand_in) and is_unrated(text)
            for text, entry in zip(written, own, strict=True)
        ]
    )
    entries = [stand_in if is_taken else entry for entry, is_taken in zip(own, stands_in, strict=True)]
    names = np.array([entry and entry[0] for entry in entries], dtype=object)[which]
    lacking = np.flatnonzero(needed & ~names.astype(bool)).tolist()
    draft = draft.with_faults("rating", {row: _fault(ratings[row]) for row in lacking})

    findings = []
    respelt = [
        f"{written[place]} as {entry[0]}"
        for place in np.unique(which[needed])
        if (entry := own[place]) and label_key(entry[0]) != label_key(written[place])
    ]
    if respelt:
        findings.append(Finding("ratings_respelt", {"examples": first_few(respelt)}))
    if (stood_in := needed & stands_in[which]).any():
        findings.append(draft.finding("unrated", stood_in, grade=unrated))
    return draft.with_values(rating=np.where(needed, names, ratings)), findings


def _fault(written: str | None) -> str:
    if is_unrated(written):
        return "there is none. To give such loans a grade, add --unrated GRADE."
    return f"{shown(written)} has no PD. Give a scale that holds it with --ratings FILE."


def losses_given_default(draft: Draft, choices: Choices) -> Outcome:
    """A loan's own LGD, or 1 less its recovery, or else that of its grade. Collateral alone needs none."""
    name = (
        "recovery"
        if "recovery" in draft.found or "recovery" in draft.for_all and "lgd" not in draft.for_all
        else "lgd"
    )
    shares, faults = draft.numbers(name)
    lgd, findings = np.round(1 - shares, 15) if name == "recovery" else shares, []
    if (scale := draft.scale) and scale.lgds and "rating" in draft.values:
        written, which = distinct(draft.values["rating"])
        entries = [scale.entry(text) if text else None for text in written]
        by_grade = np.array([scale.lgds.get(entry[0], np.nan) if entry else np.nan for entry in entries])[
            which
        ]
        if (rows := draft.kept & np.isnan(lgd) & draft.empty(name) & ~np.isnan(by_grade)).any():
            lgd, findings = np.where(rows, by_grade, lgd), [draft.finding("lgd_by_grade", rows)]
    draft = draft.with_faults(name, faults).with_values(lgd=lgd)
    if not draft.has_collateral or not np.isnan(lgd).all():
        draft = draft.needing(name, np.isnan(lgd))
    return draft, [*findings, *_doubtful_pds(draft, lgd)]


def _doubtful_pds(draft: Draft, lgd: np.ndarray) -> list[Finding]:
    """A column that was taken for the PDs may hold marks of default, or the LGDs."""
    if "pd" not in draft.found or draft.is_chosen("pd"):
        return []
    pds, header = draft.values["pd"], shown(draft.header("pd"))
    confirm = Remedy("The PDs are right", "pd", draft.flag_for("pd"))
    not_in_default = draft.kept & (pds != 1)
    if not_in_default.any() and not pds[not_in_default].any():
        return [draft.finding("pds_all_zero", not_in_default, confirm, pd=header)]
    performing = draft.kept & (pds < 1)
    if "lgd" not in draft.found or performing.sum() < 3:
        return []
    if np.mean((pds > np.maximum(lgd, _HIGH_PD))[performing]) < 0.75:
        return []
    return [draft.finding("pd_above_lgd", None, confirm, pd=header, lgd=shown(draft.header("lgd")))]
