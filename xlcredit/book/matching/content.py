"""The second kind of evidence: what a column holds."""

import re
from collections import Counter
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from xlcredit.cells.errors import CellError
from xlcredit.cells.text import label_key, label_text
from xlcredit.fields import values
from xlcredit.functions.ratings import agency_rating, are_agency_ratings
from xlcredit.tables.currencies import is_currency
from xlcredit.tables.dates import dates_in, means_never
from xlcredit.tables.table import ColumnCells, numbers_in

_NO_VALUE = re.compile(
    r"#n/a.*|n/?a|n\.a\.?|nan|null|nil|[-.?\u2013\u2014]{1,3}|<na>|nat|not available|missing"
)
_FIRST_SIGNS = frozenset("#nNmM<-.?\u2013\u2014")  # of those
_LOOKED_AT = 40  # the commonest values of a column
_MOST, _NEARLY_ALL = 0.5, 0.9
_FEWEST_FOR_A_PATTERN = 5  # rows
_CODE = re.compile(r"\S*[0-9]\S*")
TERM = re.compile(r"([0-9]+(?:\.[0-9]+)?) ?(m|mos?|mths?|months?|y|yrs?|years?)")


def is_no_value(cell: object) -> bool:
    """What a terminal or a database writes for an empty cell."""
    text = cell.code if isinstance(cell, CellError) else cell
    return isinstance(text, str) and len(text) < 40 and _NO_VALUE.fullmatch(text.casefold()) is not None


def no_values_among(cells: Iterable[object]) -> set[object]:
    """A quick first look, since a column may hold a million names."""
    return {
        cell for cell in cells if (type(cell) is not str or cell[:1] in _FIRST_SIGNS) and is_no_value(cell)
    }


@dataclass(frozen=True, eq=False)
class Content:
    column: ColumnCells  # a sample of it

    @cached_property
    def counts(self) -> Counter:
        counts = Counter(cell for cell in self.column.tolist() if cell is not None and cell == cell)
        return Counter({cell: count for cell, count in counts.items() if not is_no_value(cell)})

    @cached_property
    def numbers(self) -> np.ndarray:
        numbers = numbers_in(self.column)
        return numbers[~np.isnan(numbers)]

    @cached_property
    def _commonest(self) -> list[tuple[str, int]]:
        return [
            (cell if type(cell) is str else label_text(cell), n)
            for cell, n in self.counts.most_common(_LOOKED_AT)
        ]

    def share(self, holds: Callable[[str], object]) -> float:
        """Of the cells that hold one of its commonest values."""
        return sum(count for text, count in self._commonest if holds(text)) / max(
            sum(n for _, n in self._commonest), 1
        )

    def meanings(self, read: Callable[[str], object]) -> set[object]:
        return {read(text) for text, _ in self._commonest} - {None}

    @property
    def is_numeric(self) -> bool:
        return len(self.numbers) >= _MOST * self.counts.total() > 0

    @property
    def has_fractions(self) -> bool:
        """One among many whole numbers is a slip."""
        slips = int(len(self.numbers) >= _FEWEST_FOR_A_PATTERN)
        return self.is_numeric and int(np.count_nonzero(self.numbers % 1)) > slips

    @cached_property
    def is_dates(self) -> bool:
        if self.has_fractions or not self.counts:
            return False
        texts = [text for text, _ in self._commonest]
        known = dict(zip(texts, ~np.isnan(dates_in(np.array(texts, dtype=object))[0]), strict=True))
        share, count = self.share(lambda text: known[text] or means_never(text)), self.counts.total()
        has_one_slip = not self.is_numeric and count > 2 and round((1 - share) * count) == 1
        return share >= _NEARLY_ALL or has_one_slip

    @property
    def is_flag(self) -> bool:
        return self.share(values.yes_or_no) == 1

    @property
    def is_words(self) -> bool:
        return not (self.is_numeric or self.is_dates or self.is_flag)

    @property
    def is_label(self) -> bool:
        """Whole numbers may be labels, even where they look like years or dates."""
        return not self.has_fractions and (self.is_numeric or self.is_words)

    @property
    def is_shares(self) -> bool:
        return self.is_numeric and bool(np.mean((self.numbers >= 0) & (self.numbers <= 100)) >= _MOST)

    @property
    def is_fractions(self) -> bool:
        return self.is_numeric and bool(np.abs(self.numbers).max() <= 1)

    @property
    def is_ledger_codes(self) -> bool:
        """A few whole numbers of one length that are not round, each on many rows."""
        if not self.is_numeric or (self.numbers % 1).any() or self.numbers.min() < 1000:
            return False
        are_few = 1 < len(self.counts) <= min(len(self.numbers) / 3, _LOOKED_AT)
        return (
            are_few
            and not np.ptp(np.log10(self.numbers) // 1)
            and bool(np.mean(self.numbers % 100 > 0) > _MOST)
        )

    @property
    def is_unique(self) -> bool:
        return len(self.counts) == len(self.column) >= _FEWEST_FOR_A_PATTERN

    def fits(self, kind: str) -> bool:
        """Whether it could be a field of that kind at all. A label may be a code such as 10.10."""
        tests: dict[str, Callable[[], object]] = {
            "amount": lambda: self.is_numeric,
            "cover": lambda: self.is_numeric or self.is_flag,
            "share": lambda: self.is_shares,
            "rate": lambda: self.is_numeric,
            "estimate": lambda: self.is_numeric,
            "years": lambda: (
                self.is_numeric or self.is_dates or self.share(lambda text: TERM.fullmatch(label_key(text)))
            ),
            "days": lambda: not self.is_dates or self.is_numeric,
            "stage": lambda: self.share(values.stage_of) or self.share(values.state_of),
            "flag": lambda: self.share(values.yes_or_no) >= _MOST or self.share(values.state_of) >= _MOST,
            "label": lambda: (
                self.is_label or self.is_numeric and 1 <= self.numbers.min() <= self.numbers.max() < 100
            ),
            "status": lambda: not self.has_fractions,
            "date": lambda: self.is_dates,
            "repayment": lambda: self.share(values.repayment_of),
            **dict.fromkeys(("class", "product", "collateral", "currency"), lambda: self.is_words),
        }
        return bool(self.counts) and bool(
            tests[kind]() if kind in tests else self.is_label or self.is_flag and kind == "rating"
        )

    def tells(self, kind: str, is_headed_as_a_kind: bool = False) -> str:
        """In words, where it is of that kind whatever its header.

        One value, such as "Alder Bank", tells a class only under a header such as Class or Type.
        """
        fewest = 1 if is_headed_as_a_kind else 2
        if self.is_numeric or not self.counts:
            return ""
        tests: dict[str, tuple[str, Callable[[], object]]] = {
            "currency": ("codes of currencies", lambda: self.share(is_currency) >= _NEARLY_ALL),
            "stage": (
                "stages",
                lambda: (
                    self.share(lambda text: not text.isascii() or len(text) > 3) >= _NEARLY_ALL
                    and self.share(values.stage_of) >= _NEARLY_ALL
                ),
            ),
            "rating": (
                "agency ratings",
                lambda: (
                    self.share(agency_rating) >= _MOST
                    and are_agency_ratings([text for text, _ in self._commonest])
                ),
            ),
            "status": (
                "states of loans",
                lambda: self.share(values.state_of) >= _MOST and len(self.meanings(values.state_of)) > 1,
            ),
            "class": ("Basel classes", lambda: self._names(values.class_of, fewest)),
            "product": ("products", lambda: self._names(values.class_of_product, fewest)),
            "collateral": ("kinds of collateral", lambda: self._names(values.collateral_kind_of, fewest)),
            "repayment": ("ways to repay", lambda: self._names(values.repayment_of, fewest)),
            "date": (
                "one date",
                lambda: len(self.counts) == 1 and len(self.column) >= _FEWEST_FOR_A_PATTERN and self.is_dates,
            ),
        }
        return tests[kind][0] if kind in tests and tests[kind][1]() else ""

    @property
    def is_codes(self) -> bool:
        """A code for each row, such as L-0042."""
        return self.is_unique and self.is_words and self.share(_CODE.fullmatch) == 1

    def _names(self, read: Callable[[str], object], fewest: int) -> bool:
        return (
            len(self.counts) < _LOOKED_AT
            and self.share(read) >= _NEARLY_ALL
            and len(self.meanings(read)) >= fewest
        )
