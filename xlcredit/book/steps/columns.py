"""Reading the file: which column serves for what, and which rows are totals."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from xlcredit.book.choices import NONE, OPTIONS, Choices
from xlcredit.book.draft import Draft, Outcome, Source
from xlcredit.book.findings import Adjustment, Finding, LeftOut, amount_text, note, some_of, stop
from xlcredit.book.joining import joins
from xlcredit.book.joining.keys import Side
from xlcredit.book.matching import headers, relations
from xlcredit.book.matching.evidence import CHOSEN, CLOSE, Claim
from xlcredit.book.matching.weighing import Matching, match
from xlcredit.book.steps.reporting_date import asked_date
from xlcredit.cells.errors import shown
from xlcredit.cells.text import read_number
from xlcredit.fields import FIELDS
from xlcredit.files import Remedy, UserError
from xlcredit.tables.frames import frame_table
from xlcredit.tables.reading import (
    DROP_TOTALS,
    KEEP_TOTALS,
    read_table,
    read_with_other_sheets,
    totals_in_words,
)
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

    def matched(table: Table, joined: joins.Joined | None = None) -> Matching:
        named = _named(table, choices)
        widths = (joined.own_columns, joined.shared) if joined else ()
        found.append((named, match(table, named.chosen, named.settled, named.ignored, *widths)))
        return found[-1][1]

    def used(table: Table) -> Used:
        return used_by(matched(table))

    reading = choices.reading(lambda message: findings.append(note(message)))
    if isinstance(source, Path):
        table, sheets = read_with_other_sheets(source, reading, partial(lists_loans, choices), used)
    else:
        table, sheets = frame_table(source, reading, used), {}
    loans = Side(name or (source.name if isinstance(source, Path) else "the DataFrame"), table, found[-1][1])
    others = joins.other_tables(sheets, choices, reading)
    joined = joins.join_all(loans, *others, choices, asked_date(choices), matched)
    table, (named, matching) = joined.loans.table, found[-1]
    if named.chosen.get("ead") in joined.shared:
        raise UserError(
            f"--ead: several loans share a row of {joined.origins[named.chosen['ead']]}, so each would "
            "count its whole amount."
        )
    choices = replace(choices.plus(("key", join.key) for join in joined.joins), carried=choices.carried)
    findings += joined.findings
    origin = Source(loans.name, table, matching, joined)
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


def lists_loans(choices: Choices, names: Sequence[str]) -> int:
    """How surely a table with these headers does, from 0 to 3. An amount of collateral is no exposure."""
    if choices.of("ead") in names:
        return 3
    said = [
        found for header in names if (found := headers.said(header, FIELDS["ead"])).term and not found.against
    ]
    is_of_collateral = any(headers.has_word(header, "security") for header in names)
    if is_of_collateral and not any(found.points >= headers.PLAIN for found in said):
        return 1 if said else 0
    return 2 if said else 0


def rank_as_loans(path: Path, choices: Choices) -> tuple[int, int]:
    """Of several files, the loans are the longest with an exposure."""
    table = read_table(path, replace(choices.reading(), totals="keep"), partial(lists_loans, choices))
    return lists_loans(choices, table.headers), len(table.lines)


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
    missing = [name for name in missing if name != "lgd" or not draft.has_collateral]
    if "ead" in missing and _stand_in_columns(draft):
        return draft, [Finding("loans_in_columns", {"file": draft.source.name})]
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


def _stand_in_columns(draft: Draft) -> bool:
    """The first column then holds what should be the headers."""
    names = [cell for cell in draft.source.matching.contents[0].counts if isinstance(cell, str)][:100]
    fields = set().union(*map(headers.other_fields, names))
    return "ead" in fields and not fields.isdisjoint(("pd", "lgd", "rating"))


def joined_tables(draft: Draft, choices: Choices) -> Outcome:
    """What found no match, among the loans that are left."""
    findings = []
    for join in draft.source.joined.joins if draft.source.joined else ():
        facts = {"table": join.name, "key": shown(join.key), "strays": f"{len(join.stray_lines):,}"}
        unmatched = draft.kept & ~join.is_matched
        findings.append(
            Finding(
                "joined" if join.stray_value is None else "joined_items",
                facts | {"without": f"{unmatched.sum():,}"},
                amount=float(np.nansum(draft.ead[unmatched])),
            )
        )
        if join.stray_value:
            findings.append(Finding("stray_items", facts, join.stray_lines, join.stray_value))
        elif join.stray_value is None and unmatched.any():
            kind = "unmatched_confirmed" if join.is_confirmed else "unmatched"
            confirm = Remedy("The key is right", "key", join.key)
            values = some_of([value or "" for value in join.values[unmatched].tolist()])
            findings.append(draft.finding(kind, unmatched, confirm, values=values, **facts))
    return draft, findings


def doubtful_columns(draft: Draft, choices: Choices) -> Outcome:
    """Two columns for one field, a header that only hints, and figures under no header at all."""
    matching, findings = draft.source.matching, []
    for name in draft.found:
        own, taken = FIELDS[name], matching.claim(name)
        if (
            taken is None
            or taken.points == CHOSEN
            or own.quiet
            or (name == "rating" and ("pd" in draft.found or draft.ratings is not None))
        ):
            continue
        rivals = [rival for rival in matching.rivals.get(name, ()) if _differ(draft, taken, rival)]
        close = [rival for rival in rivals if rival.points > taken.points - CLOSE]
        is_weak = name in _FIGURES and not taken.is_plain and taken.points < headers.PLAIN + 1
        if close or is_weak or (rivals and name == "ead"):
            kind = "rivals" if close else "weak_guess" if is_weak else "lesser_rivals"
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
