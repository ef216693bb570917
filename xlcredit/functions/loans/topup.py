"""A top-up loan."""

import numpy as np

from xlcredit.calls.declaration import Family, Inputs
from xlcredit.cells.arguments import Choice, Flag, Number, Span
from xlcredit.cells.errors import NA, CellError
from xlcredit.functions.common import CONFIDENCE, DRIFT, POSITIVE, RATE, RHO, TIME, VOL
from xlcredit.models.errors import refuse
from xlcredit.models.loans import topup
from xlcredit.models.normal import Array

family = Family("Top-up loan")

ASSETS_THEN = Number("assets", "The firm's assets at the review.", span=POSITIVE)
ASSETS_TODAY = ASSETS_THEN.called("assets", "The firm's assets today.")
FIRM = (
    Number("debt", "Face value of the first loan.", span=POSITIVE),
    Number("maturity", "Years until both loans are due.", span=Span(0, 100, open_low=True)),
    TIME.called("review", "Years until the bank may lend more. Before maturity."),
    DRIFT,
    VOL,
    RATE.called("lend_rate", "The rate charged on the extra loan."),
    RATE.called("fund_rate", "The bank's cost of funding the extra loan."),
)
FIRST = (
    RATE.called("first_lend_rate", "The rate charged on the first loan.").optional(when_omitted="lend_rate"),
    RATE.called("first_fund_rate", "The cost of funding the first loan.").optional(when_omitted="fund_rate"),
)
TOP_UP = Flag("top_up", "Whether the bank may lend more at the review.").optional(True)
STRESSED = (
    ASSETS_TODAY,
    *FIRM,
    RHO,
    CONFIDENCE,
    TOP_UP,
    Choice(
        "stress",
        "Late puts the whole shock after the review, as the paper does. Spread lets it build up from today.",
        options=topup.STRESSES,
    ).optional("late"),
    *FIRST,
)
_EXAMPLE = "100,2,1,0.05,0.1,0.01,0.005"
_PAPER = "The additional-loan paper"


def _firm(a: Inputs) -> topup.Firm:
    refuse(a.review >= a.maturity, "review: it must come before maturity.")
    vol = np.maximum(a.vol, topup.LEAST_VOL)
    return topup.Firm(a.debt, a.maturity, a.review, a.drift, vol, a.lend_rate, a.fund_rate)


def _first_carry(a: Inputs, firm: topup.Firm) -> Array:
    lend_rate = np.where(np.isnan(a.first_lend_rate), a.lend_rate, a.first_lend_rate)
    return firm.first_loan_carry(
        lend_rate, np.where(np.isnan(a.first_fund_rate), a.fund_rate, a.first_fund_rate)
    )


def _plain_loss(a: Inputs, firm: topup.Firm) -> Array:
    return topup.expected_loss(firm, a.assets, topup.Returns.ordinary(firm), a.top_up)


def _stressed_loss(a: Inputs, firm: topup.Firm) -> Array:
    return topup.expected_loss(
        firm, a.assets, topup.Returns.stressed(firm, a.rho, a.confidence, a.stress), a.top_up
    )


@family(ASSETS_THEN, *FIRM, example=f"80,{_EXAMPLE}", source=f"{_PAPER}, section 2", arrays=True)
def cr_topup_amount(a: Inputs) -> Array:
    """The extra loan that minimises the bank's expected loss."""
    return topup.best_amount(_firm(a), a.assets)


@family(
    ASSETS_THEN,
    *FIRM,
    *FIRST,
    example=f"80,{_EXAMPLE}",
    source=f"{_PAPER}, table 1",
    figures=("amount", "EL with", "EL without", "PD with", "PD without"),
    arrays=True,
)
def cr_topup_review(a: Inputs) -> Array:
    """The decision at the review, in a row: the extra loan,
    EL with it and without, PD with it and without."""
    firm = _firm(a)
    amount, carry = topup.best_amount(firm, a.assets), _first_carry(a, firm)
    (loss_with, pd_with), (loss_without, pd_without) = (
        topup.at_review(firm, a.assets, x) for x in (amount, 0.0)
    )
    return np.column_stack([amount, carry + loss_with, carry + loss_without, pd_with, pd_without])


@family(
    *FIRM, example=_EXAMPLE, source=f"{_PAPER}, section 2", figures=("lend below", "lend above"), arrays=True
)
def cr_topup_thresholds(a: Inputs) -> Array:
    """The asset values below and above which the bank lends more, in a row.
    #N/A for one that does not exist."""
    low, high = _firm(a).cover_limits
    thresholds = (a.debt * np.array([low, high])).T.astype(object)
    thresholds[low == 0, 0] = CellError(NA, "A rescue never pays, because drift is not above fund_rate.")
    thresholds[np.isinf(high), 1] = CellError(
        NA, "Lending more to a strong firm never pays, because lend_rate is not above fund_rate."
    )
    return thresholds


@family(
    ASSETS_TODAY,
    *FIRM,
    example=f"100,{_EXAMPLE}",
    source=f"{_PAPER}, table 2",
    figures=("I", "II", "III"),
    arrays=True,
)
def cr_topup_states(a: Inputs) -> Array:
    """Probabilities in a row: more lent to a strong firm (I), nothing more lent (II), a rescue (III)."""
    return topup.state_probabilities(_firm(a), a.assets)


@family(
    ASSETS_TODAY, *FIRM, TOP_UP, *FIRST, example=f"80,{_EXAMPLE}", source=f"{_PAPER}, table 2", arrays=True
)
def cr_topup_el(a: Inputs) -> Array:
    """Expected loss today, net of the interest margin, when the bank will lend more if that pays."""
    firm = _firm(a)
    return _first_carry(a, firm) + _plain_loss(a, firm)


@family(*STRESSED, example=f"80,{_EXAMPLE},0.12", source=f"{_PAPER}, table 3", arrays=True)
def cr_topup_sel(a: Inputs) -> Array:
    """Expected loss given that the economy ends in its stress state."""
    firm = _firm(a)
    return _first_carry(a, firm) + _stressed_loss(a, firm)


@family(*STRESSED, example=f"80,{_EXAMPLE},0.12", source=f"{_PAPER}, table 3", arrays=True)
def cr_topup_ul(a: Inputs) -> Array:
    """Unexpected loss: stressed less plain expected loss."""
    firm = _firm(a)
    return _stressed_loss(a, firm) - _plain_loss(a, firm)
