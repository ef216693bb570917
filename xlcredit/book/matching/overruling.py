"""Where what a column holds, or how it stands to another, outweighs its header."""

from collections.abc import Sequence

import numpy as np

from xlcredit.book.matching import headers, relations
from xlcredit.book.matching.content import Content
from xlcredit.book.matching.evidence import CHOSEN, RELATED, Claim, Evidence
from xlcredit.fields import FIELDS, values
from xlcredit.tables.table import numbers_in

_GRADES_OF_RISK = {"high", "medium", "low"}
_LARGEST_RATIO, _LEAST_LIMIT = (
    200,
    0.01,
)  # a ratio may be in per cent; a limit is at least this share of its loan
# These add up over loans, so one that several loans share would count several times.
_ONE_LOANS_OWN = ("ead", "drawn", "undrawn", "guaranteed", "collateral", "own_el", "own_provision", "own_rwa")


def overrule(evidence: Evidence, free: Sequence[int]) -> None:
    _no_amount_that_loans_share(evidence)
    _no_codes_for_amounts(evidence, free)
    _no_collateral_for_an_exposure(evidence)
    _no_ratio_for_a_limit(evidence)
    _no_count_for_days(evidence)
    _no_date_of_accounts(evidence)
    _no_facility_for_a_borrower(evidence)
    _no_recovery_from_collections(evidence, free)
    _no_group_of_another_kind(evidence)
    _drawn_only_beside_an_ead(evidence)


def _no_amount_that_loans_share(evidence: Evidence) -> None:
    for claim in evidence.of(*_ONE_LOANS_OWN):
        if claim.column in evidence.shared and not evidence.contents[claim.column].is_fractions:
            evidence.rule_out(claim, "several loans share its row of a joined table")


def _no_codes_for_amounts(evidence: Evidence, free: Sequence[int]) -> None:
    """Only beside a column that varies as amounts do."""
    for claim in evidence.of("ead"):
        content = evidence.contents[claim.column]
        if content.is_ledger_codes and any(
            other.is_numeric and len(other.counts) > 2 * len(content.counts) and not other.is_fractions
            for other in (evidence.contents[index] for index in free)
            if other.has_fractions
        ):
            evidence.rule_out(claim, "it holds a few codes, such as those of a ledger")


def _no_collateral_for_an_exposure(evidence: Evidence) -> None:
    """A file that describes collateral, and has no other value for it."""
    names = evidence.table.headers
    if evidence.of("collateral") or not any(
        headers.has_word(names[claim.column], "security")
        for claim in evidence.of("collateral_kind", "pledge")
    ):
        return
    for claim in evidence.of("ead"):
        if claim.points < CHOSEN and evidence.said(FIELDS["ead"], claim.column).term == "market value":
            evidence.rule_out(claim, "it stands beside the kind of collateral, and is its value")
            reasons = ("it is the market value beside the kind of collateral",)
            evidence.claims["collateral", claim.column] = Claim("collateral", claim.column, RELATED, reasons)


def _no_ratio_for_a_limit(evidence: Evidence) -> None:
    exposures = [evidence.contents[claim.column].numbers for claim in evidence.of("ead")[:1]]
    for claim in evidence.of("limit", "undrawn", "collateral") if exposures and len(exposures[0]) else ():
        numbers, header = evidence.contents[claim.column].numbers, evidence.table.headers[claim.column]
        largest = numbers.max(initial=0)
        is_small = 0 < largest <= min(_LARGEST_RATIO, _LEAST_LIMIT * np.median(exposures[0]))
        if is_small and not headers.unit_of(header):
            evidence.rule_out(claim, "it holds ratios, and no amounts")


def _no_count_for_days(evidence: Evidence) -> None:
    """A header that names 90 days, over small numbers, counts how often that happened."""
    for claim in evidence.of("dpd"):
        named = [
            int(word) for word in headers.words_of(evidence.table.headers[claim.column]) if word.isdigit()
        ]
        content = evidence.contents[claim.column]
        if content.is_numeric and 30 <= max(named, default=0) <= 180 and 0 < content.numbers.max() < 30:
            evidence.rule_out(claim, "it counts times, and not days")


def _no_date_of_accounts(evidence: Evidence) -> None:
    for claim in evidence.of("date"):
        if headers.has_word(evidence.table.headers[claim.column], "accounts"):
            evidence.rule_out(claim, "it is the date of a borrower's accounts")
        elif claim.column >= evidence.own_columns:
            evidence.rule_out(claim, "it stands in a joined table")


def _no_facility_for_a_borrower(evidence: Evidence) -> None:
    for claim in (claim for claim in evidence.of("borrower") if claim.is_hinted):
        header, content = evidence.table.headers[claim.column], evidence.contents[claim.column]
        numbers = [evidence.contents[number.column].column for number in evidence.of("borrower_id")[:1]]
        if headers.has_word(header, "facility") or content.tells("product"):
            evidence.rule_out(claim, "it names the loan, and not who owes it")
        elif not all(relations.lies_in_one(number, content.column) for number in numbers):
            evidence.rule_out(claim, "many borrowers have several of its values")


def _no_recovery_from_collections(evidence: Evidence, free: Sequence[int]) -> None:
    """What was collected over what was due says nothing of a default."""
    amounts = [index for index in free if evidence.contents[index].is_numeric]
    exposures = {claim.column for claim in evidence.of("ead")[:1]}
    for claim in evidence.of("recovery"):
        parts = relations.quotient_of(evidence.table.sample, claim.column, amounts)
        if parts and parts[1] not in exposures:
            evidence.rule_out(
                claim, f"it is {' over '.join(map(evidence.header, parts))}, and no recovery in default"
            )


def _no_group_of_another_kind(evidence: Evidence) -> None:
    """Under a plain "group", a borrower lies in one group. A group may have any number of members."""
    borrowers = [
        evidence.contents[claim.column].column for claim in evidence.of("borrower_id", "borrower")[:1]
    ]
    for claim in evidence.of("group"):
        content = evidence.contents[claim.column]
        is_a_kind = content.share(lambda text: values.words(text) in _GRADES_OF_RISK) or content.tells(
            "product"
        )
        if is_a_kind or content.is_flag:
            evidence.rule_out(claim, "its values look like kinds of loan, and not like connected borrowers")
        elif claim.is_hinted and not all(relations.lies_in_one(who, content.column) for who in borrowers):
            evidence.rule_out(claim, "many borrowers have several of its values")


def _drawn_only_beside_an_ead(evidence: Evidence) -> None:
    """Beside any other exposure, a second balance is its rival."""
    if not any(headers.is_ead_itself(evidence.table.headers[ead.column]) for ead in evidence.of("ead")[:1]):
        for claim in evidence.of("drawn"):
            evidence.rule_out(claim, "the exposure is a balance already")


def the_unique_number(evidence: Evidence, free: Sequence[int]) -> None:
    """A contract may have several loans. Rows that repeat a loan have its exposure too, and these do not."""
    number, exposure = (next(iter(evidence.of(name)), None) for name in ("loan_id", "ead"))
    if not (number and exposure) or number.points == CHOSEN:
        return
    contents = evidence.contents
    pairs = set(zip(*(contents[claim.column].column.tolist() for claim in (number, exposure)), strict=True))
    numbers, rows = len(contents[number.column].counts), contents[number.column].counts.total()
    if numbers == rows or 2 * (len(pairs) - numbers) <= rows - numbers:
        return
    spoken_for = {claim.column for claim in evidence.of(*FIELDS) if claim.field != "loan_id"}
    for index in (index for index in free if index not in spoken_for and _is_a_number(evidence, index)):
        reason = f"it has a value for each row, and {evidence.header(number.column)} has not"
        evidence.claims["loan_id", index] = Claim("loan_id", index, number.points + RELATED, (reason,))
        return


def _is_a_number(evidence: Evidence, index: int) -> bool:
    content: Content = evidence.contents[index]
    is_named_so = headers.has_word(evidence.table.headers[index], "id")
    return (
        len(content.counts) == len(content.column) and content.is_label and (is_named_so or content.is_codes)
    )


def the_converted_amount(evidence: Evidence, free: Sequence[int]) -> str | None:
    """An amount that is the exposure times the file's own rate. Returns its currency, or "" if not known."""
    currency, exposure = (next(iter(evidence.of(name)), None) for name in ("currency", "ead"))
    if not (currency and exposure) or len(evidence.contents[currency.column].counts) < 2:
        return None
    table, codes = evidence.table.sample, evidence.contents[currency.column].column
    numeric = [index for index in free if evidence.contents[index].is_numeric]
    rates = [
        index
        for index in numeric
        if index != exposure.column and relations.lies_in_one(codes, table.columns[index])
    ]
    found = relations.conversion_of(table, exposure.column, rates, numeric)
    if found is None or (exposure.points == CHOSEN and found.converted != exposure.column):
        return None
    reason = f"it is {evidence.header(found.original)} at the rate in {evidence.header(found.rate)}"
    points = exposure.points + RELATED
    evidence.claims["ead", found.converted] = Claim("ead", found.converted, points, (reason,))
    if original := evidence.claims.get(("ead", found.original)):
        evidence.rule_out(original, "it is in each loan's own currency")
    at_par = set(codes[numbers_in(table.columns[found.rate]) == 1].tolist())
    return str(at_par.pop()) if len(at_par) == 1 else ""
