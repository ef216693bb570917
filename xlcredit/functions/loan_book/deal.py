"""The terms of a new loan, a sale or a hedge, as a user gives them."""

from collections.abc import Mapping
from contextlib import suppress
from difflib import get_close_matches
from numbers import Real
from typing import Any, NamedTuple

import numpy as np

from xlcredit import words
from xlcredit.cells.arguments import Span
from xlcredit.cells.errors import InputError, nearest, shown
from xlcredit.cells.grid import Cells
from xlcredit.cells.text import label_key, label_keys, label_text, read_number
from xlcredit.fields import FIELDS
from xlcredit.fields.settings import YES_OR_NO, label_of
from xlcredit.functions.common import NOT_NEGATIVE, SHARE
from xlcredit.functions.loan_book import appetite, targets
from xlcredit.functions.ratings import Scale
from xlcredit.models.arrays import ratio
from xlcredit.models.loan_book import deal
from xlcredit.models.loan_book.cover import ITEM_KINDS
from xlcredit.models.loan_book.deal import Deal, DealFigures
from xlcredit.models.loan_book.loans import Standing, Target, TypedName
from xlcredit.models.loan_book.position import Position
from xlcredit.models.loan_book.result import Result
from xlcredit.models.loan_book.returns import yearly_cost

TERMS: Mapping[str, Span | tuple[str, ...]] = {
    "borrower": (),
    "ead": Span(),
    "pd": SHARE,
    "rating": (),
    "lgd": SHARE,
    "collateral": NOT_NEGATIVE,
    "collateral_kind": ITEM_KINDS,
    "guarantor": (),
    "guaranteed": SHARE,
    "guarantor_pd": SHARE,
    "maturity": Span(0, 100, open_low=True, years=True),
    "margin": Span(-0.2, 1, share=True),
    "cost": SHARE,
    "sector": (),
    "country": (),
    "new": YES_OR_NO,
}
"""What each may hold. No option at all allows any text."""
_NEARLY = 0.8  # of two names' letters match


class Price(NamedTuple):
    pd_used: float
    expected_loss: float
    capital: float
    capital_over_exposure: float
    spread_needed: float
    borrower: Standing


def terms_in(block: Cells) -> dict[str, Any]:
    """A term's id or its title in the first column, and its value in the second."""
    if block.shape[1] != 2:
        raise InputError("detail: give two columns, the terms and their values.")
    ids = {label_key(text): name for name in TERMS for text in (name, words.say(f"term.{name}"))}
    terms = {}
    for row, label in enumerate(block.labels[:, 0].tolist()):
        if label not in ids:
            raise InputError(
                f"detail: {shown(label)} is no term. The nearest is {shown(nearest(label, ids))}."
            )
        terms[ids[label]] = block.at(row, 1)
    return terms


def _checked(name: str, value: Any) -> Any:
    allowed, title = TERMS[name], name.replace("_", " ")
    if isinstance(allowed, Span):
        number = float(value) if isinstance(value, Real) else read_number(str(value))
        if number is None or not np.isfinite(number) or not allowed.holds(number):
            raise InputError(f"{title}: {shown(value)} cannot be used. Give a number ({allowed}).")
        return number
    text = (
        YES_OR_NO[not value]
        if isinstance(value, bool)
        else value.strip()
        if isinstance(value, str)
        else label_text(value)
    )
    option = FIELDS["collateral_kind"].holds.read(text) if name == "collateral_kind" else label_key(text)
    if allowed and option not in allowed:
        raise InputError(f"{title}: {shown(text)} is none of {', '.join(allowed)}.")
    return option if allowed else text


def _loans_of(position: Position, column: str, name: TypedName) -> np.ndarray:
    with suppress(InputError):
        return targets.loans_named(position, Target(label_of(column), name))
    return np.zeros(len(position.ead), bool)


def _refuse_a_near_name(position: Position, name: TypedName, advice: str) -> None:
    names = list(dict.fromkeys([*position.borrower.names, *position.group.names]))
    known = dict(zip(label_keys(names), names, strict=True))
    longer = [key for key in known if key.startswith(f"{name.key} ") or name.key.startswith(f"{key} ")]
    for key in (get_close_matches(name.key, known, 1, _NEARLY) or longer)[:1]:
        raise InputError(
            f"No borrower or group is called {shown(name.text)}. Is it {shown(known[key])}? {advice}"
        )


def _who(position: Position, terms: Mapping[str, Any]) -> tuple[np.ndarray, dict[str, TypedName]]:
    """The loans that are known. A group's name stands for a new member, or for a sale of all its loans."""
    name = label_of(terms.get("borrower") or words.say("what_if.unnamed"))
    if (own := _loans_of(position, "borrower", name)).any():
        return own, {}
    if (of_group := _loans_of(position, "group", name)).any():
        member = label_of(words.say("what_if.member", group=name.text))
        group = position.loans.label("group")
        code = group.codes[of_group].max()
        return of_group, {
            "borrower": member,
            "group": TypedName(group.names[code], group.keys[code]),
        } if terms["ead"] >= 0 else {}
    if "borrower" in terms and terms.get("new") != "yes":
        _refuse_a_near_name(position, name, words.say("what_if.confirm_new"))
    if terms["ead"] < 0:
        raise InputError(f"{shown(name.text)} has no loans to sell or to hedge.")
    return own, {"borrower": name}


def deal_of(position: Position, scale: Scale, given: Mapping[str, Any]) -> Deal:
    terms = {
        name: _checked(name, value) for name, value in given.items() if value is not None and value != ""
    }
    if "ead" not in terms:
        raise InputError("ead: give the amount. That of a sale or a hedge is below 0.")
    known, labels = _who(position, terms)
    labels |= {
        name: label_of(terms[name]) for name in ("rating", "guarantor", "sector", "country") if name in terms
    }
    if "rating" in terms and "pd" not in terms:
        terms["pd"] = _pd_of(position, scale, labels["rating"])
    if terms.get("collateral") and "collateral_kind" not in terms:
        raise InputError(f"collateral kind: give one of {', '.join(ITEM_KINDS)}.")
    if "collateral_kind" in terms:
        terms["collateral_kind"] = ITEM_KINDS.index(terms["collateral_kind"])
    if "guarantor" in terms:
        terms["guarantor_pd"] = _guarantors_pd(position, labels["guarantor"], terms.get("guarantor_pd"))
    elif {"guaranteed", "guarantor_pd"} & {*terms}:
        raise InputError("guarantor: name it.")
    numbers = {name: value for name, value in terms.items() if not isinstance(value, str)}
    return Deal(known=known, labels=labels, **numbers)


def _pd_of(position: Position, scale: Scale, rating: TypedName) -> float:
    """That of the book's performing loans with this rating, if they have only one, or else the scale's."""
    pds = np.unique(position.as_modelled.pd[position.loans.label("rating").bears(rating) & (position.pd < 1)])
    if len(pds) == 1:
        return float(pds[0])
    if entry := scale.entry(rating.text):
        return entry[1]
    raise InputError(f"rating: {shown(rating.text)} is not on the scale. Give a PD.")


def _guarantors_pd(position: Position, name: TypedName, given: float | None) -> float:
    """NaN for one whose PD the book knows."""
    is_known = position.loans.label("guarantor").bears(name) & ~np.isnan(position.guarantors.pd)
    if given is None and not (is_known.any() or _loans_of(position, "borrower", name).any()):
        _refuse_a_near_name(position, name, "If not, give the guarantor's PD.")
        raise InputError(f"guarantor: {shown(name.text)} borrows nothing, so give its PD.")
    return np.nan if given is None else given


def answer(result: Result, scale: Scale, terms: Mapping[str, Any]) -> DealFigures:
    found = deal.outcome(
        result.position, deal_of(result.position, scale, terms), result.limits, appetite.covered
    )
    names = (
        appetite.described(limit, label) if limit else words.say("what_if.large_exposure", name=label)
        for limit, label in found.which_limits
    )
    return found._replace(which_limits="; ".join(names))  # type: ignore[arg-type]


def price(result: Result, borrower: str, ead: float, pd: float, lgd: float) -> Price:
    """The part "what if" of CR_LOAN_BOOK. A known borrower's own PD replaces `pd`."""
    position = result.position
    known = _loans_of(position, "borrower", label_of(borrower)) & position.settings.join_names
    labels = {} if known.any() else {"borrower": label_of(words.say("what_if.unnamed"))}
    after, _ = deal.book_after(position, Deal(ead, known, labels, np.nan if known.any() else pd, lgd))
    expected, capital = after.risk.expected_loss[-1], after.allocation[0][-1]
    per_unit = ratio(np.array([capital, yearly_cost(position, expected, capital)]), ead)
    return Price(
        after.pd[-1],
        expected,
        capital,
        per_unit[0],
        per_unit[1],
        Standing.KNOWN if known.any() else Standing.NEW,
    )
