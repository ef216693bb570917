"""Who is who: names, numbers and groups, and the other labels of a loan."""

import numpy as np

from xlcredit.book.choices import Choices
from xlcredit.book.draft import Draft, Outcome
from xlcredit.book.findings import Finding, some_of
from xlcredit.book.matching import headers
from xlcredit.book.matching.relations import codes_of
from xlcredit.book.steps.columns import chosen_column
from xlcredit.cells.errors import CellError
from xlcredit.cells.text import label_key
from xlcredit.fields import BY, FIELDS
from xlcredit.files import Remedy
from xlcredit.tables.table import Mask

# All rows with such a label would otherwise default together.
_NOBODY = {
    "0",
    "none",
    "no",
    "unknown",
    "no group",
    "not applicable",
    "standalone",
    "stand alone",
    "independent",
    "なし",
}
_PARENT = {"parent", "ultimate"}
_USUAL_MEMBERS = 5  # of a group, on average
_NAMING = ("borrower", "borrower_id", "group", "loan_id")


def labels(draft: Draft, name: str) -> np.ndarray:
    """Without the words that mean nobody. A 0 that stands once is a number like any other."""
    texts = draft.texts(name)
    short = {text for text in set(texts.tolist()) if text and len(text) < 16 and text.casefold() in _NOBODY}
    for text in short:
        if text != "0" or name == "group" or np.sum(texts == text) > len(texts) / 20 + 2:
            texts[texts == text] = None
    return texts


def who_is_who(draft: Draft, choices: Choices) -> Outcome:
    for name in (own for own in _NAMING if own in draft.found):
        cells = draft.cells(name)
        errors = (
            [row for row, cell in enumerate(cells.tolist()) if type(cell) is CellError]
            if cells.dtype == object
            else []
        )
        draft = draft.with_faults(name, {row: f"{cells[row].code} is no name or number." for row in errors})
        draft = draft.with_values(**{name: labels(draft, name)})
    titles = {label_key(FIELDS[name].title) for name in draft.found if FIELDS[name].sheet}
    needed = [text for text in draft.breakdowns if label_key(text) not in titles and _has_header(draft, text)]
    for text in (*choices.every("by"), *needed):
        index = chosen_column(draft.table, "by", text)
        header = " ".join(draft.table.headers[index].split())[:200] or f"column {draft.flag_for(index)}"
        if not any(label_key(known) == label_key(BY + header) for known in draft.values):
            draft = draft.using(index, "Breakdown").with_values(**{BY + header: draft.texts(index)})
    return _namesakes(draft, choices)


def _has_header(draft: Draft, text: str) -> bool:
    return label_key(text) in map(label_key, draft.table.headers)


def groups(draft: Draft, choices: Choices) -> Outcome:
    if "group" not in draft.found:
        return draft, [] if choices.of("group") else _groups_passed_over(draft)
    names_parents = bool(_PARENT & {*headers.words_of(draft.header("group"))})
    draft = draft.implying("parents_by_number", names_parents)
    claim = draft.source.matching.claim("group")
    if claim is None or draft.is_chosen("group"):
        return draft, []
    findings, who, group = [], _who(draft), draft.values["group"]
    remedies = (
        Remedy("They are connected", "group", draft.flag_for("group")),
        Remedy("Take no groups", "group", "none"),
    )
    if (rows := _in_several(draft, who, group)).any():
        names = some_of(who[rows].tolist())
        findings.append(draft.finding("several_groups", rows, *remedies, names=names, **draft.about("group")))
    if claim.is_hinted and not names_parents and _are_like_segments(who[draft.kept], group[draft.kept]):
        names = some_of(group[draft.kept].tolist())
        findings.append(draft.finding("large_groups", None, *remedies, names=names, **draft.about("group")))
    return draft, findings


def _groups_passed_over(draft: Draft) -> list[Finding]:
    """A group that is missed can hide a breach of the limit."""
    return [
        draft.finding(
            "group_passed_over",
            None,
            Remedy("They are connected", "group", draft.flag_for(index)),
            why=why,
            **draft.about(index),
        )
        for (name, index), why in draft.source.matching.ruled_out.items()
        if name == "group" and index not in (*draft.found.values(), *draft.served)
        if draft.source.matching.contents[index].counts
    ]


def _are_like_segments(who: np.ndarray, group: np.ndarray) -> bool:
    """No borrower stands alone, and the groups are large."""
    members = set(who.tolist()) if who.all() else who
    return bool(group.all()) and len(members) > _USUAL_MEMBERS * len(set(group.tolist()))


def _who(draft: Draft) -> np.ndarray:
    return draft.values.get("borrower_id", draft.values.get("borrower", np.full(len(draft.kept), None)))


def _in_several(draft: Draft, parts: np.ndarray, wholes: np.ndarray) -> Mask:
    """The rows of each label among `parts` that has several among `wholes`."""
    part, whole = codes_of(parts), codes_of(wholes)
    known = draft.kept & (part >= 0) & (whole >= 0)
    pairs = np.unique(part[known] * (whole.max() + 1) + whole[known])
    return draft.kept & (
        np.bincount(pairs // (whole.max() + 1 or 1) + 1, minlength=part.max() + 2)[part + 1] > 1
    )


def _namesakes(draft: Draft, choices: Choices) -> Outcome:
    """Each country has a Ministry of Finance of its own."""
    if not {"borrower", "country"} <= {*draft.found} or "borrower_id" in draft.found or "separate" in choices:
        return draft, []
    names, countries = draft.values["borrower"], draft.texts("country")
    rows, how = _in_several(draft, names, countries), choices.get("namesakes")
    if not rows.any() or how == "together":
        return draft, []
    if how == "apart":
        names = names.copy()
        names[rows] = [
            f"{name}, {country or 'no country'}"
            for name, country in zip(names[rows], countries[rows], strict=True)
        ]
        return draft.with_values(borrower=names), []
    remedies = (
        Remedy("They are different borrowers", "namesakes", "apart"),
        Remedy("They are one", "namesakes", "together"),
    )
    return draft, [draft.finding("namesakes", rows, *remedies, names=some_of(names[rows].tolist()))]
