"""Inputs that several templates ask for."""

from xlcredit.cells.arguments import Span
from xlcredit.functions import common
from xlcredit.pages.items import Input
from xlcredit.pages.style import AMOUNT, AMOUNT_2, DECIMAL_2, GENERAL, PERCENT, PERCENT_1


def share(name: str, label: str, value: float | None, unit: str = "per cent") -> Input:
    return Input(name, label, value, unit, PERCENT, common.SHARE)


def yearly(name: str, label: str, value: float, span: Span = common.RATE_SPAN) -> Input:
    return Input(name, label, value, "per cent a year", PERCENT, span)


def years(name: str, label: str, value: float) -> Input:
    return Input(name, label, value, "years", DECIMAL_2, Span(0, 100))


def amount(name: str, label: str, value: float) -> Input:
    return Input(name, label, value, "currency", AMOUNT_2 if value < 1000 else AMOUNT, common.NOT_NEGATIVE)


def yes_or_no(name: str, label: str, value: bool) -> Input:
    return Input(name, label, "yes" if value else "no", "yes or no", GENERAL, ("yes", "no"))


CONFIDENCE = Input("confidence", "Confidence level", 0.999, "per cent", PERCENT, common.CONFIDENCE.span)
RECOVERY = Input("recovery", "Recovery at default", 0.4, "of exposure", PERCENT_1, common.SHARE)
