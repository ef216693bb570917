"""The table of overrides, read and applied. A fault names its row."""

from collections.abc import Sequence

from xlcredit import words
from xlcredit.cells.arguments import Span
from xlcredit.cells.dates import as_text, is_ambiguous_date, read_date
from xlcredit.cells.errors import InputError, shown
from xlcredit.functions.common import NOT_NEGATIVE, SHARE
from xlcredit.functions.loan_book import targets
from xlcredit.functions.loan_book.targets import Entry, TypedRows
from xlcredit.models.loan_book.overrides import IN_MONEY, Overridden, Override
from xlcredit.models.loan_book.position import Position

_COLUMNS = ("applies_to", "name", "sets", "value", "reason", "approved_by", "until")
_ALLOWED = {
    Overridden.PD: SHARE,
    Overridden.LGD: SHARE,
    Overridden.STAGE: Span(1, 3, whole=True),
    Overridden.PROVISION: NOT_NEGATIVE,
    Overridden.OVERLAY: Span(),
}
_FIRST_DAY, _LAST_DAY = 20_000, 80_000  # 1954 and 2119, as Excel counts them
_ROUNDING = 1e-9  # relative


def overrides_in(rows: TypedRows, title: str = "Overrides") -> list[Override]:
    return list(map(_override, targets.entries(title, rows, _COLUMNS, ("applies_to", "sets", "value"))))


def as_rows(overrides: Sequence[Override]) -> TypedRows:
    rows = [
        [
            own.target.column.text,
            own.target.name and own.target.name.text,
            words.worded(own.sets),
            own.value,
            own.reason,
            own.approved_by or None,
            own.until and as_text(own.until),
        ]
        for own in overrides
    ]
    return [targets.header_row(_COLUMNS), *rows]


def _override(entry: Entry) -> Override:
    target, sets, value = entry.target, entry.choice("sets", Overridden), entry.number("value")
    if value is None or not _ALLOWED[sets].holds(value):
        raise InputError(f"{entry.place}: give its {words.worded(sets)} under Value ({_ALLOWED[sets]}).")
    if target.name is None and not targets.is_the_book(target):
        raise InputError(f"{entry.place}: name the {target.column.key} that it applies to.")
    if not entry.text("reason"):
        raise InputError(f"{entry.place}: an override needs a reason.")
    return Override(target, sets, value, entry.text("reason"), entry.text("approved_by"), _last_day(entry))


def _last_day(entry: Entry) -> float | None:
    if not (text := entry.text("until")):
        return None
    day = float(text) if text.isdigit() else None if is_ambiguous_date(text) else read_date(text)
    if day is None or not _FIRST_DAY < day < _LAST_DAY:
        raise InputError(f"{entry.place}: {shown(text)} under Until is not one date. Write it as 2026-09-30.")
    return day


def overridden(position: Position, overrides: Sequence[Override]) -> Position:
    applied = []
    for override in overrides:
        about = f"The override for {override.target}"
        try:
            rows = targets.loans_named(position, override.target)
        except InputError as error:
            raise InputError(f"{about}: {error}") from None
        if override.sets in IN_MONEY and not position.has_provision:
            raise InputError(f"{about}: there is no provision to change. It needs stages and maturities.")
        if override.sets in IN_MONEY and override.value > position.ead[rows].sum() * (1 + _ROUNDING):
            raise InputError(
                f"{about}: {shown(override.value)} is above its exposure of "
                f"{shown(position.ead[rows].sum())}."
            )
        applied.append((override, rows))
    changed = position.overridden(applied)
    if any(own.value < 0 for own in overrides) and (changed.provision < 0).any():
        raise InputError("The overlays take off more than the provision of their loans.")
    return changed
