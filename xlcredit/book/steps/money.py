"""Every amount comes to the book's currency and unit here, column by column.

A column whose header and cells name no currency or unit has those of the exposure.
"""

from dataclasses import replace
from pathlib import Path

import numpy as np

from xlcredit.book.choices import UNITS, Choices
from xlcredit.book.draft import Draft, Money, Outcome
from xlcredit.book.findings import Adjustment, Finding, amount_text
from xlcredit.book.matching.headers import unit_of
from xlcredit.book.side_files import rates_of_exchange
from xlcredit.cells.errors import shown
from xlcredit.cells.lists import distinct
from xlcredit.fields import FIELDS
from xlcredit.fields.values import yes_or_no
from xlcredit.files import Remedy, UserError
from xlcredit.models.loan_book.loans import FLOWS
from xlcredit.tables.currencies import code_of, named_in
from xlcredit.tables.table import name_rows, numbers_in

_CURRENCIES_LISTED = 8
_RATES_FILE = Remedy("Convert with a file of exchange rates", "fx", asks="file")
_SIGNS = {"$": ("USD", "CAD", "AUD", "NZD", "SGD", "HKD", "MXN"), "¥": ("JPY", "CNY")}
_SAME_RATE = 1e-9  # relative: rounding
_RATE_OF_ANOTHER_DAY = 0.05  # relative: the bank's system may have converted at one
_SURELY_MILLIONS = 10_000  # no firm that borrows sells so little in whole euros


def heading(draft: Draft, name: str) -> str:
    index = draft.found[name]
    return f"{draft.table.headers[index]} {draft.table.units[index]}"


def _currencies(draft: Draft, name: str, otherwise: np.ndarray) -> np.ndarray:
    """Of each cell: what its header says, or else the sign that it wears."""
    if headed := named_in(heading(draft, name), frozenset(otherwise.tolist())):
        return np.full(len(otherwise), headed, dtype=object)
    signs = draft.table.values[draft.found[name]].currency
    if signs is None:
        return otherwise
    is_vague = np.isin(signs, list(_SIGNS)) & (otherwise != "")
    return np.where((signs == "") | is_vague, otherwise, signs)


def in_one_money(draft: Draft, choices: Choices) -> Outcome:
    own_codes_of_loans, converted_to = (
        draft.each_cell("currency", code_of),
        draft.source.matching.converted_to,
    )
    stated = (
        own_codes_of_loans
        if converted_to is None
        else np.full(len(draft.kept), code_of(converted_to), dtype=object)
    )
    codes = _currencies(draft, "ead", stated)
    draft, findings = _with_currency(draft, choices, codes)
    own_unit = UNITS.get(choices.get("file-unit") or "") or unit_of(heading(draft, "ead")) or 1.0
    draft = replace(draft, money=draft.money._replace(unit=own_unit if own_unit in UNITS.values() else 1.0))
    before = draft.ead
    for name in [name for name in draft.found if FIELDS[name].kind in ("amount", "cover", "estimate")]:
        unit = own_unit if name == "ead" else unit_of(heading(draft, name)) or own_unit
        # Where the file has converted only the exposure, its other amounts may not be.
        usual = codes if converted_to is None or name == "ead" else own_codes_of_loans
        own_codes, amounts = _currencies(draft, name, usual), numbers_in(draft.cells(name))
        if FIELDS[name].kind != "amount" and (shares := _as_shares(draft, name, before)) is not None:
            draft = replace(draft.with_values(**{name: shares}), in_shares=draft.in_shares | {name})
            continue
        if name == "turnover":
            draft, found = _in_millions_of_euros(draft, amounts, unit, own_codes)
            findings += found
            continue
        factors, found = _rates(draft, name, own_codes, codes)
        findings += found
        if unit != own_unit:
            findings.append(Finding("other_unit", draft.about(name) | {"factor": f"{unit / own_unit:g}"}))
        draft = draft.with_values(**{name: amounts * factors * unit / draft.money.unit})
        draft = replace(draft, factor=factors * unit / draft.money.unit) if name == "ead" else draft
    if (added := float(np.nansum((draft.ead - before)[draft.kept]))) and findings:
        findings[0] = replace(findings[0], change=Adjustment("Conversion of currencies and units", 0, added))
    elif added:
        facts = draft.about("ead") | {"factor": f"{own_unit:g}"}
        findings.append(Finding("other_unit", facts, change=Adjustment("Conversion of units", 0, added)))
    return draft, findings


def _with_currency(draft: Draft, choices: Choices, codes: np.ndarray) -> Outcome:
    present = sorted(set(codes[draft.kept].tolist()) - {""})
    stated = code_of(choices.get("currency") or "")
    if "fx" in choices:
        return _with_rates(draft, choices, codes, present, stated)
    only = present[0] if len(present) == 1 else ""
    if "currency" in choices.carried and only and stated not in (only, *_SIGNS.get(only, ())):
        confirm = Remedy(f"Report in {only}", "currency", only)
        finding = draft.finding("other_currency", None, _RATES_FILE, confirm, earlier=stated, currency=only)
        return replace(draft, money=Money(only)), [finding]
    if stated or only:
        facts = {"currency": stated or only, "why": "as you say" if stated else "as the file says"}
        return replace(draft, money=Money(stated or only)), [Finding("currency", facts)]
    if not present:
        return draft, []
    sums = {code: np.nansum(draft.ead[draft.kept & (codes == code)]) for code in present}
    largest = sorted(sums, key=lambda code: -sums[code])[:_CURRENCIES_LISTED]
    listed = ", ".join(f"{code} {amount_text(sums[code])}" for code in largest)
    already = Remedy("They are all in this currency already", "currency", asks="text")
    return draft, [
        draft.finding("several_currencies", None, _RATES_FILE, already, number=len(present), sums=listed)
    ]


def _with_rates(
    draft: Draft, choices: Choices, codes: np.ndarray, present: list[str], stated: str
) -> Outcome:
    if not (present or stated):
        raise UserError("--fx: no column gives each loan's currency. Name it with --currency-column.")
    (rates, header), file = rates_of_exchange(choices), Path(choices.get("fx") or "").name
    at_par = [code for code, rate in rates.items() if rate == 1]
    currency = stated or (at_par[0] if len(at_par) == 1 else "")
    own_rate = rates.setdefault(currency, 1.0) if currency else 1.0  # not 1 where all are quoted in a third
    rates = {code: rate / own_rate for code, rate in rates.items()}
    for sign, meanings in _SIGNS.items():
        if len(listed := [code for code in meanings if code in rates]) == 1:
            rates.setdefault(sign, rates[listed[0]])
    if present:
        unknown = np.flatnonzero(draft.kept & (codes == "")).tolist()
        draft = draft.with_faults(
            "currency", dict.fromkeys(unknown, "the cell is empty, so there is no rate.")
        )
    used = ", ".join(f"{code} {rates[code]:.6g}" for code in present if code != currency and code in rates)
    facts = {"to": f" to {currency}" if currency else "", "file": file, "rates": used or "all at 1"}
    facts["column"] = shown(header)
    return replace(draft, money=Money(currency), rates=rates), [Finding("converted", facts)]


def _rates(
    draft: Draft, name: str, codes: np.ndarray, of_exposure: np.ndarray
) -> tuple[np.ndarray | float, list[Finding]]:
    if not draft.rates:
        foreign = draft.kept & (codes != of_exposure) & (codes != draft.money.currency) & (of_exposure != "")
        if not foreign.any():
            return 1.0, []
        facts = draft.about(name) | {"own": codes[foreign][0], "currency": draft.money.currency or "several"}
        amount = np.nansum(numbers_in(draft.cells(name))[draft.kept])
        return 1.0, [draft.finding("foreign_column", None, _RATES_FILE, amount=amount, **facts)]
    names, which = distinct(codes)
    factors = np.array([draft.rates.get(code, np.nan) if code else 1.0 for code in names])[which]
    counts = draft.kept | (draft.of_the_date & (np.abs(numbers_in(draft.cells(name))) > 0) & (name in FLOWS))
    if (lacking := counts & np.isnan(factors)).any():
        stake = (
            f"{name_rows(draft.table.lines[lacking])}, with an exposure of "
            f"{amount_text(np.nansum(draft.ead[lacking]))}."
        )
        raise UserError(
            f"--fx: there is no rate for {', '.join(sorted(set(codes[lacking].tolist())))}: {stake} "
            "Add it to the "
            "file. For the report's own currency, add a rate of 1 or give --currency.",
            [_RATES_FILE],
        )
    return np.nan_to_num(factors, nan=1.0), []


def one_value_each(draft: Draft, name: str, label: np.ndarray, amounts: np.ndarray) -> np.ndarray:
    """A pledge or a limit that loans in several currencies share never converts to quite the same amount.

    Its rows state one value if they are close once converted, or were equal before. They get the lowest.
    """
    stated, shared = numbers_in(draft.cells(name)), draft.kept & (label >= 0) & (amounts > 0)

    def ends(values: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        lowest, highest = np.full(label.max() + 2, np.inf), np.zeros(label.max() + 2)
        np.minimum.at(lowest, label[shared], values[shared])
        np.maximum.at(highest, label[shared], values[shared])
        return lowest[label], highest[label]

    def agree(values: np.ndarray, within: float) -> np.ndarray:
        lowest, highest = ends(values)
        return highest <= lowest * (1 + within)

    in_several = ~agree(amounts / stated, _SAME_RATE)
    is_one = shared & in_several & (agree(amounts, _RATE_OF_ANOTHER_DAY) | agree(stated, 0.0))
    return np.where(is_one, ends(amounts)[0], amounts)


def _as_shares(draft: Draft, name: str, ead: np.ndarray) -> np.ndarray | None:
    """A column of amounts or shares holds shares where it says so, or where most values are at most 1."""
    numbers = numbers_in(draft.cells(name))
    if np.isnan(numbers).all():
        return draft.each_cell(
            name, lambda text: {"yes": 1, "no": 0}.get(yes_or_no(text) or "", np.nan), float
        )
    values = draft.table.values[draft.found[name]]
    if values.doubt and values.doubt.blocks:
        raise UserError(values.doubt.message, values.doubt.remedies)
    says_so = values.in_percent is not None and values.in_percent.any()
    small, large = np.sum((numbers > 0) & (numbers <= 1)), np.sum(numbers > 1)
    # Beside exposures below 1, a small amount is one that its exposure can hold.
    are_no_amounts = np.nanmedian(ead) > 1 or np.sum(numbers > ead) > small / 2
    return numbers if says_so or (small > large and are_no_amounts) else None


def _in_millions_of_euros(draft: Draft, amounts: np.ndarray, unit: float, codes: np.ndarray) -> Outcome:
    """As Basel counts a firm's sales. In a book of no stated currency they are taken as euros."""
    if unit == 1 and np.sum(amounts >= _SURELY_MILLIONS) < np.sum(amounts > 0) / 2:
        unit = UNITS["millions"]
    names, which = distinct(codes)
    rates = (
        {"": 1.0, "EUR": 1.0}
        if "EUR" not in draft.rates
        else {code: rate / draft.rates["EUR"] for code, rate in {"": 1.0, **draft.rates}.items()}
    )
    factors = np.array([rates.get(code or draft.money.currency, np.nan) for code in names])[which]
    if np.isnan(factors[draft.kept]).all():
        facts = {
            "what": "a firm's sales",
            "why": "Basel counts them in euros.",
            "advice": "Give a rate for EUR with --fx.",
        }
        return draft.without_field("turnover"), [
            Finding("unreadable_column", draft.about("turnover") | facts)
        ]
    # Where only some have no rate, their cells are named as unreadable.
    return draft.with_values(turnover=amounts * factors * unit / UNITS["millions"]), []
