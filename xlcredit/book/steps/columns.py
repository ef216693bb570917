"""Reading the file: which column serves for what, and which rows are totals."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np

from xlcredit.book.choices import NONE, OPTIONS, Choices
from xlcredit.book.draft import Draft, Outcome, Source
from xlcredit.book.findings import Adjustment, Finding, LeftOut, amount_text, note, stop
from xlcredit.book.matching import headers, relations
from xlcredit.book.matching.weighing import CHOSEN, CLOSE, Claim, Matching, match
from xlcredit.cells.errors import shown
from xlcredit.cells.text import read_number
from xlcredit.fields import FIELDS
from xlcredit.files import Remedy, UserError
from xlcredit.tables.frames import frame_table
from xlcredit.tables.reading import DROP_TOTALS, KEEP_TOTALS, read_table, totals_in_words
from xlcredit.tables.table import Table, Used, listed, name_of, numbers_in

_FIGURES = ("ead", "pd", "lgd", "recovery")
_NEEDS = {
    "ead": ((), "--ead COLUMN"),
    "pd": (("rating",), "--pd COLUMN, --rating COLUMN, or one for all: --pd 1%"),
    "lgd": (("recovery", "collateral"), "--lgd COLUMN, --recovery COLUMN, or one for all: --lgd 45%"),
}


@dataclass
class _Named:
    """What the flags say of a table's columns."""

    chosen: dict[str, int] = field(default_factory=dict)
    for_all: dict[str, Any] = field(default_factory=dict)
    settled: set[str] = field(default_factory=set)
    ignored: set[int] = field(default_factory=set)
    findings: list[Finding] = field(default_factory=list)
    gone: list[tuple[str, str]] = field(default_factory=list)


def read(source: Any, choices: Choices, name: str = "") -> tuple[Draft, list[Finding], Choices]:
    """`source` is a path or a DataFrame. The choices come back without those that have lost their column."""
    findings: list[Finding] = []
    found: list[tuple[_Named, Matching]] = []

    def used(table: Table) -> Used:
        named = _named(table, choices)
        found.append((named, match(table, named.chosen, named.settled, named.ignored)))
        return used_by(found[0][1])

    def has_exposure(names: Sequence[str]) -> bool:
        said = (headers.said(header, FIELDS["ead"]) for header in names)
        return choices.of("ead") in names or any(own.term and not own.against for own in said)

    reading = choices.reading(lambda message: findings.append(note(message)))
    is_file = isinstance(source, Path)
    table = read_table(source, reading, has_exposure, used) if is_file else frame_table(source, reading, used)
    named, matching = found[0]
    origin = Source(name or (source.name if is_file else "the DataFrame"), table, matching)
    columns = {claim.field: claim.column for claim in matching.taken if not FIELDS[claim.field].many}
    draft = Draft(origin, columns, named.for_all, np.ones(len(table.lines), dtype=bool), {})
    if "lgd" in columns or "lgd" in named.for_all:
        draft = draft.without_field("recovery")
    draft = draft.with_values(ead=numbers_in(draft.cells("ead")))
    doubts = [
        doubt for own in draft.found.items() if (doubt := table.values[own[1]].doubt) and own[0] in _FIGURES
    ]
    stops = [stop(doubt.message, doubt.remedies) for doubt in doubts if not doubt.few_rows]
    return draft, [*findings, *named.findings, *stops, *_totals(table, choices)], choices.without(*named.gone)


def used_by(matching: Matching) -> Used:
    shares = matching.columns(*(own.name for own in FIELDS.values() if own.kind == "share"))
    names = matching.columns("borrower", "borrower_id", "loan_id")
    figures = matching.columns("pd", "lgd", "recovery", "rating")
    return Used(
        matching.columns("ead"),
        next(iter(names), None),
        figures,
        matching.columns("sector", "loan_id"),
        shares,
        next(iter(matching.columns("loan_id")), None),
    )


def chosen_column(table: Table, flag: str, name: str) -> int:
    columns = table.named(name)
    if len(columns) != 1:
        fault = "there are several columns" if columns else "there is no column"
        message = f"--{flag}: {fault} {shown(name)}. {listed(table)}"
        raise UserError(message, _one_of(table, flag, columns or range(len(table.headers))))
    return columns[0]


def _one_of(table: Table, flag: str, columns: Sequence[int]) -> list[Remedy]:
    return [Remedy(f"Column {name_of(table, i)}", flag, name_of(table, i)) for i in columns]


def _named(table: Table, choices: Choices) -> _Named:
    named, fields = _Named(), {own.flag: own for own in FIELDS.values()}
    for flag, text in choices.flags:
        own = fields.get(flag)
        if OPTIONS[flag].value != "COLUMN" or not text or flag in ("percent", "fraction"):
            continue
        if own and (value := _for_all(table, own.name, text, choices)) is not None:
            named.for_all[own.name] = value
        if own and (own.name in named.for_all or (text == NONE and not table.named(NONE))):
            named.settled.add(own.name)
        elif flag in choices.carried and not table.named(text) and text != NONE:
            named.gone.append((flag, text))
            named.findings += [Finding("column_gone", {"column": shown(text), "flag": flag})] * (
                flag != "ignore"
            )
        elif own or flag == "ignore":
            try:
                index = chosen_column(table, flag, text)
                named.chosen.update({own.name: index}) if own else named.ignored.add(index)
            except UserError as error:
                named.findings.append(stop(str(error), error.remedies))
                named.settled.add(own.name if own else "")
    if choices.of("recovery") not in (None, NONE) and "lgd" not in named.chosen:
        named.settled.add("lgd")
    return named


def _for_all(table: Table, name: str, text: str, choices: Choices) -> Any:
    """The one value that a flag gives to all loans, unless it names a column."""
    own = FIELDS[name]
    if own.one and own.holds.options:
        return None if table.named(text) or text == NONE else own.holds.read(text)
    number = read_number(text) if own.one else None
    if number is None or (text.isdigit() and number > 1 and table.named(text)):
        return None
    return choices.number(own.flag, FIELDS["pd" if own.kind == "cover" else name].holds.span)  # type: ignore[arg-type]


def _totals(table: Table, choices: Choices) -> Iterator[Finding]:
    for is_presumed in (False, True):
        if totals := [total for total in table.totals if total.is_presumed == is_presumed]:
            amount = float(np.nansum([total.amount for total in totals]))
            yield Finding(
                "presumed_totals" if is_presumed and "drop-totals" not in choices else "totals",
                {"totals": totals_in_words(totals)},
                [total.line for total in totals],
                amount,
                (DROP_TOTALS, KEEP_TOTALS),
                Adjustment(
                    "Rows without a name, taken as totals" if is_presumed else "Totals", -len(totals), -amount
                ),
                [LeftOut(total.line, total.label or None, total.amount, "A total.") for total in totals],
            )


def missing_columns(draft: Draft, choices: Choices) -> Outcome:
    """All in one run, each with the columns that nearly served."""
    table, known = draft.table, {*draft.found, *draft.for_all}
    known |= {name for name in FIELDS if choices.of(name) not in (None, NONE)}
    known |= {"lgd"} if draft.scale and draft.scale.lgds and "rating" in draft.found else set()
    missing = [name for name, (others, _) in _NEEDS.items() if not known & {name, *others}]
    findings = []
    for name in missing:
        others, flags = _NEEDS[name]
        nearly = [
            f" {shown(table.headers[index])} does not serve, since {why}."
            for (own, index), why in draft.source.matching.ruled_out.items()
            if own in (name, *others) and index not in draft.found.values()
        ]
        facts = {"what": FIELDS[name].help, "flags": flags, "ruled_out": "".join(nearly[:3])}
        facts["columns"] = f" {listed(table)}" if name == missing[-1] else ""
        for_all = [Remedy(f"One {FIELDS[name].title} for all loans", name, asks="text")] * FIELDS[name].one
        numeric = [
            index for index, content in enumerate(draft.source.matching.contents) if content.is_numeric
        ]
        findings.append(Finding("missing_column", facts, remedies=[*for_all, *_one_of(table, name, numeric)]))
    return draft, findings


def doubtful_columns(draft: Draft, choices: Choices) -> Outcome:
    """Two columns for one field, a header that only hints, and figures under no header at all."""
    matching, findings = draft.source.matching, []
    for name in draft.found:
        own, taken = FIELDS[name], matching.claim(name)
        if taken is None or taken.points == CHOSEN or own.quiet or (name == "rating" and "pd" in draft.found):
            continue
        rivals = [rival for rival in matching.rivals.get(name, ()) if _differ(draft, taken, rival)]
        close = [rival for rival in rivals if rival.points > taken.points - CLOSE]
        is_weak = name in _FIGURES and not taken.is_plain and taken.points < headers.PLAIN + 1
        if (
            kind := "rivals"
            if close
            else "weak_guess"
            if is_weak
            else "lesser_rivals" * bool(rivals and name == "ead")
        ):
            others = ", or ".join(_described(draft, rival) for rival in (close or rivals)[:4])
            remedies = _one_of(draft.table, own.flag, [claim.column for claim in (taken, *rivals)])
            facts = {"what": own.in_short, "taken": _described(draft, taken), "others": others}
            findings.append(draft.finding(kind, None, *remedies, flag=own.flag, **facts))
    return draft, [*findings, *_unnamed_columns(draft, choices)]


def _differ(draft: Draft, taken: Claim, rival: Claim) -> bool:
    first, second = (draft.source.matching.contents[claim.column].column for claim in (taken, rival))
    if FIELDS[taken.field].kind in ("name", "id", "label"):  # a number and a name may stand for the same
        return not np.array_equal(relations.codes_of(first), relations.codes_of(second))
    return list(map(str, first.tolist())) != list(map(str, second.tolist()))


def _described(draft: Draft, claim: Claim) -> str:
    header, kind = shown(draft.table.headers[claim.column]), FIELDS[claim.field].kind
    numbers = numbers_in(draft.source.columns[claim.column])[draft.kept]
    if kind in ("amount", "cover"):
        return f"{header} ({amount_text(np.nansum(numbers))} in all)"
    if kind == "share" and not np.isnan(numbers).all():
        return f"{header} ({np.nanmean(numbers):.4g} on average)"
    return header


def _unnamed_columns(draft: Draft, choices: Choices) -> Iterator[Finding]:
    table, matching = draft.table, draft.source.matching
    named = (text for flag in ("ignore", "by", "defaulted", "closed") for text in choices.every(flag))
    spoken_for = {
        *(claim.column for claim in matching.taken),
        *(index for text in named for index in table.named(text)),
    }
    unnamed = [
        index
        for index, content in enumerate(matching.contents)
        if index not in spoken_for and headers.says_nothing(table.headers[index])
        if (content.is_numeric or content.is_flag)
        and len(content.counts) > 1
        and not _counts_rows(content.numbers)
    ]
    if unnamed:
        ead = numbers_in(matching.contents[draft.found["ead"]].column)

        def described(index: int) -> str:
            could_be_a_limit = (numbers_in(matching.contents[index].column) >= ead).all()
            total = amount_text(np.nansum(numbers_in(draft.source.columns[index])[draft.kept]))
            return (
                f"{shown(name_of(table, index))} "
                f"({total}{', never below the exposure, as a limit' * bool(could_be_a_limit)})"
            )

        listing = ", ".join(map(described, unnamed[:6])) + f" and {len(unnamed) - 6} more" * (
            len(unnamed) > 6
        )
        remedy = Remedy("They are of no use", "ignore", "\n".join(name_of(table, index) for index in unnamed))
        yield draft.finding("unnamed_columns", None, remedy, columns=listing)


def _counts_rows(numbers: np.ndarray) -> bool:
    """As the index that pandas saves."""
    return len(numbers) > 1 and bool((np.diff(numbers[:500]) == 1).all())
