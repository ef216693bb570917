"""What a reader must know of the overrides, the limits, and of the amounts between the two dates."""

from collections.abc import Iterator

from xlcredit import words
from xlcredit.book.checks import about_loans
from xlcredit.book.draft import FileColumn
from xlcredit.book.earlier import year_of
from xlcredit.book.findings import Finding, amount_text, counted, first_few, some_of
from xlcredit.book.origin import Origin
from xlcredit.book.setup import Setup
from xlcredit.cells.dates import as_text
from xlcredit.cells.errors import InputError
from xlcredit.fields import FIELDS
from xlcredit.files import Remedy
from xlcredit.functions.loan_book import appetite, targets
from xlcredit.models.loan_book.appetite import Light
from xlcredit.models.loan_book.loans import FLOWS
from xlcredit.models.loan_book.overrides import Overridden
from xlcredit.models.loan_book.position import Position
from xlcredit.models.loan_book.result import Result

_ANSWERS = {"period": "Since the last report", "year": "For the year to date", "ever": "For all time"}
_YEAR_END = 7  # days: a year's last report may be of its last working day


def of_overrides(setup: Setup, position: Position, as_of: float | None) -> Iterator[Finding]:
    for override in setup.overrides:
        if override.has_lapsed(as_of):
            facts = {
                "target": str(override.target),
                "sets": words.worded(override.sets),
                "reason": override.reason,
            }
            yield Finding("override_lapsed", facts | {"date": as_text(override.until or 0)})
    if as_of is None and any(override.until for override in setup.overrides):
        yield Finding("overrides_undated", remedies=[Remedy("Give the reporting date", "as-of", asks="text")])
    for override, rows in position.overrides:
        is_better = (
            override.value < {Overridden.PD: 1, Overridden.STAGE: 3}.get(override.sets, 0)
            and override.value >= 0
        )
        if is_better and (stays := rows & (position.pd == 1)).any():
            yield about_loans(position, "override_leaves_default", stays, target=str(override.target))
    if position.overrides:
        effect = (position.provision - position.as_modelled.provision).sum()
        loss = (position.risk.expected_loss - position.as_modelled.risk.expected_loss).sum()
        name, amount = ("provision", effect) if effect == effect else ("expected loss", loss)
        facts = {"overrides": counted(len(position.overrides), "override"), "figure": name}
        yield Finding("overrides", facts, amount=float(amount))


def of_limits(result: Result) -> Iterator[Finding]:
    tested = result.appetite
    for limit in result.limits:
        try:
            targets.loans_named(result.position, limit.target)
        except InputError as error:
            yield Finding("limit_finds_nobody", {"target": str(limit.target), "why": str(error)})
    for light in (Light.BROKEN, Light.NEAR):
        if (rows := tested["status"] == light).any():
            names = first_few(
                list(map(appetite.described, tested["rule"][rows][:7], tested["name"][rows][:7]))
            )
            yield Finding(f"limits_{light.name.lower()}", {"names": names})


def of_flows(
    result: Result, origin: Origin, last_date: float | None, as_of: float | None
) -> Iterator[Finding]:
    since, settings = result.since, result.position.settings
    if since is None or since.years <= 0:
        return
    if (rows := since.has_vanished).any():
        names = some_of(since.before.borrower.texts[rows].tolist())
        yield Finding(
            "default_vanished",
            {"many": counted(int(rows.sum()), "loan"), "names": names},
            amount=since.before.drawn[rows].sum(),
        )
    if (
        since.now.is_booked != since.before.is_booked
        and result.ledger.impairment_charge == result.ledger.impairment_charge
    ):
        yield Finding("booked_at_one_date")
    if not since.now.loans.has("written_off") and not since.written_off.total:
        yield Finding("no_write_offs")
    for name in FLOWS:
        flow, runs, title = getattr(since, name), getattr(settings, f"{name}_runs"), FIELDS[name].title
        facts = origin.columns.get(name, FileColumn(title, title)).facts | {
            "flag": f"{FIELDS[name].flag}-runs"
        }
        if flow.is_in_doubt:
            remedies = [Remedy(answer, facts["flag"], value) for value, answer in _ANSWERS.items()]
            taken = "a running total" if flow.is_running else "this period's amounts"
            yield Finding("may_be_running", facts | {"taken": taken}, amount=flow.total, remedies=remedies)
        elif flow.is_running and name not in since.before.loans.numbers and flow.total:
            yield Finding(
                "running_without_a_start", facts | {"total": amount_text(flow.total)}, amount=flow.total
            )
        if runs == "year" and not _is_whole_period(last_date, as_of, settings.first_month):
            yield Finding("part_of_a_year", facts, amount=flow.total)


def _is_whole_period(last_date: float | None, as_of: float | None, first_month: float) -> bool:
    """A column for the year to date knows nothing of the rest of an earlier year."""
    if last_date is None or as_of is None:
        return False
    return year_of(last_date + _YEAR_END, first_month) >= year_of(as_of, first_month)
