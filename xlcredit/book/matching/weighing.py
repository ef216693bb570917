"""The one place where the evidence is weighed. Each column gets a field or none, and a reason in words."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass

from xlcredit.book.matching import headers, overruling, relations
from xlcredit.book.matching.content import Content
from xlcredit.book.matching.evidence import CHOSEN, RELATED, Claim, Evidence
from xlcredit.cells.errors import shown
from xlcredit.fields import FIELDS, Field
from xlcredit.tables.table import Table

# Points, beside those of a header's term.
_FITS = 1  # the content could be this field's
_TELLS = 5  # it is this field's, whatever the header
_TELLS_A_CURRENCY = 9  # codes are beyond doubt
_A_NAME_READS_BETTER = 0.2  # than a number for the same thing
_LABELS_TRIED = 4


@dataclass(frozen=True)
class Matching:
    taken: Sequence[Claim]
    rivals: Mapping[str, Sequence[Claim]]  # by field: columns that could be it, and are nothing else
    ruled_out: Mapping[tuple[str, int], str]  # by field and column, where the header has the field's term
    contents: Sequence[Content]
    snapshots: bool = False  # the same loans stand at each date of the reporting date's column
    converted_to: str | None = None  # the exposure's currency, where the file has converted it itself

    def claim(self, name: str) -> Claim | None:
        return next((claim for claim in self.taken if claim.field == name), None)

    def columns(self, *names: str) -> list[int]:
        return [claim.column for name in names for claim in self.taken if claim.field == name]


def match(
    table: Table,
    chosen: Mapping[str, int],
    settled: set[str],
    ignored: set[int],
    own_columns: int | None = None,
    shared: Collection[int] = (),
) -> Matching:
    """`chosen` are the user's own columns, and the `settled` fields need none. Evidence says the rest."""
    contents = [Content(column) for column in table.sample.columns]
    evidence = Evidence(table, contents, own_columns or len(contents), shared)
    free = [index for index in range(len(table.headers)) if index not in ignored]
    for own in FIELDS.values():
        for index in () if own.name in settled or own.name in chosen else free:
            _by_header_and_content(evidence, own, index)
    evidence.claims |= {(name, i): Claim(name, i, CHOSEN, ("you chose it",)) for name, i in chosen.items()}
    _by_own_loss(evidence, free, settled | set(chosen))
    overruling.overrule(evidence, free)
    converted_to = overruling.the_converted_amount(evidence, free)
    dates = [index for index in free if index < evidence.own_columns]
    snapshots = "date" not in settled and _by_snapshots(evidence, dates, settled | set(chosen))
    if not snapshots:
        overruling.the_unique_number(evidence, free)

    taken: list[Claim] = []
    for claim in evidence.of(*FIELDS):
        has_column = not FIELDS[claim.field].many and any(own.field == claim.field for own in taken)
        is_free = claim.points == CHOSEN or all(own.column != claim.column for own in taken)
        if is_free and not has_column:
            taken.append(claim)
    rivals = defaultdict(list)
    for claim in evidence.of(*FIELDS):
        if all(own.column != claim.column for own in taken):
            rivals[claim.field].append(claim)
    return Matching(taken, dict(rivals), evidence.ruled_out, evidence.contents, snapshots, converted_to)


def _by_header_and_content(evidence: Evidence, own: Field, index: int) -> None:
    said, content = evidence.said(own, index), evidence.contents[index]
    tells = content.tells(own.kind, headers.names_a_kind(evidence.table.headers[index]))
    if own.name == "loan_id" and content.is_codes:
        tells = "a code for each row"
    if not (said.term or (tells and not own.headed)):
        return
    is_currency = own.kind == "currency" and bool(tells)
    says_stage = own.kind == "stage" and tells and not headers.is_changed(evidence.table.headers[index])
    against = (
        ""
        if is_currency or says_stage
        else said.against or " ".join(said.unknown) * (own.strict and not tells)
    )
    if against or not content.fits(own.kind):
        if said.term:
            holds = "it holds something else" if content.counts else "it is empty"
            evidence.ruled_out[own.name, index] = (
                f"the header also says {shown(against)}" if against else holds
            )
        return
    points = (said.points + _FITS) * bool(
        said.term and not said.against
    ) + _A_NAME_READS_BETTER * content.is_words
    claim = Claim(own.name, index, points, (said.reason,) * bool(said.term), not said.unknown)
    evidence.claims[own.name, index] = (
        claim.plus(_TELLS_A_CURRENCY if is_currency else _TELLS, f"it holds {tells}") if tells else claim
    )


def _by_own_loss(evidence: Evidence, free: Sequence[int], settled: set[str]) -> None:
    """EAD times PD times LGD is the file's own expected loss."""

    def candidates(name: str) -> list[int]:
        named = [claim.column for claim in evidence.of(name)]
        fitting = [index for index in free if evidence.contents[index].fits(FIELDS[name].kind)]
        return named if name in settled else list(dict.fromkeys([*named, *fitting]))

    is_lacking = any(not evidence.of(name) and name not in settled for name in ("ead", "pd", "lgd"))
    losses = [claim.column for claim in evidence.of("own_el", "own_provision")] or candidates(
        "own_el"
    ) * is_lacking
    shares = list(dict.fromkeys([*candidates("pd"), *candidates("lgd")]))
    found = relations.expected_losses(evidence.table.sample, losses, candidates("ead"), shares)

    def named_points(loss: relations.Loss) -> float:
        claims = (evidence.claims.get(pair) for pair in loss._asdict().items())
        return sum(min(claim.points, 100) for claim in claims if claim)

    if found:
        loss = max([*found, *(own._replace(pd=own.lgd, lgd=own.pd) for own in found)], key=named_points)
        reason = f"{' times '.join(map(evidence.header, loss[1:]))} is {evidence.header(loss.own_el)}"
        for name, index in loss._asdict().items():
            if name not in settled:
                evidence.add(name, index, RELATED, reason)


def _by_snapshots(evidence: Evidence, free: Sequence[int], settled: set[str]) -> bool:
    """Labels that stand once at each date, date after date, show the reporting date."""
    table = evidence.table
    for index in _repeated_dates(evidence, free, settled):
        for label in _labels(evidence, free, index):
            found = relations.repeats(table.columns[index], table.columns[label])
            if found.are_snapshots and found.once_a_date:
                reason = f"{evidence.header(label)} repeats at each date of {evidence.header(index)}"
                evidence.add("date", index, RELATED, reason)
                if "loan_id" not in settled and not any(
                    claim.column == label for claim in evidence.of(*FIELDS)
                ):
                    evidence.add("loan_id", label, _TELLS, reason)
                return True
    return False


def _repeated_dates(evidence: Evidence, free: Sequence[int], settled: set[str]) -> Iterator[int]:
    named = [claim.column for claim in evidence.of("date")]
    for index in named if "date" in settled else dict.fromkeys([*named, *free]):
        content = evidence.contents[index]
        repeats = 1 < len(content.counts) <= 0.75 * content.counts.total() or evidence.table.some_rows
        is_other = index not in named and any(claim.column == index for claim in evidence.of(*FIELDS))
        if repeats and not is_other and content.is_dates and not evidence.said(FIELDS["date"], index).against:
            yield index


def _labels(evidence: Evidence, free: Sequence[int], date: int) -> list[int]:
    """The columns that could say which loan a row is: those named so, and then the most various."""
    named = [claim.column for claim in evidence.of("loan_id") + evidence.of("borrower_id", "borrower")]
    spoken_for = {date, *(claim.column for claim in evidence.of(*FIELDS))}
    others = [index for index in free if index not in spoken_for and evidence.contents[index].is_label]
    others.sort(key=lambda index: -len(evidence.contents[index].counts))
    return list(dict.fromkeys([*named, *others]))[:_LABELS_TRIED]
