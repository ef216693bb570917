"""The fields of a loan, and the settings of a book. The reader of files and CR_LOAN_BOOK both follow them."""

import tomllib
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from importlib.resources import files

from xlcredit.cells.arguments import Span
from xlcredit.fields import values
from xlcredit.models.basel import CLASSES
from xlcredit.models.collateral import KINDS as COLLATERAL_KINDS
from xlcredit.models.loan_book.cover import ITEM_KINDS, haircut_field, value_field
from xlcredit.models.loan_book.loans import CLOSED_AS
from xlcredit.models.provisions.credit_loss import REPAYMENTS


@dataclass(frozen=True)
class Kind:
    """A cell holds a number within `span`, one of a few `options`, or else any label."""

    number_format: str = "@"
    width: float = 14
    span: Span | None = None
    options: tuple[str, ...] = ()
    read: Callable[[str], object] = lambda text: None  # the number or the option that a text stands for


_AMOUNT = Kind("#,##0.00", 17, Span(0))
_SHARE = Kind("0.000%", 10, Span(0, 1, share=True))
KINDS: Mapping[str, Kind] = {
    "amount": _AMOUNT,
    "cover": _AMOUNT,  # in a file it may be a share, too
    "share": _SHARE,
    "estimate": _SHARE,  # in a file it may be an amount, too
    "rate": Kind("0.00%", 9, Span(-0.2, 1, share=True)),
    "years": Kind("0.0", 10, Span(0, 100, years=True)),
    "days": Kind("0", 9, Span(0), read=values.days_of),
    "stage": Kind("0", 7, Span(1, 3, whole=True), read=values.stage_of),
    "flag": Kind(width=8, options=("no", "yes"), read=values.yes_or_no),
    "class": Kind(width=12, options=CLASSES, read=values.class_of),
    "product": Kind(options=CLASSES, read=values.class_of_product),
    "collateral": Kind(options=tuple(COLLATERAL_KINDS), read=values.collateral_kind_of),
    "repayment": Kind(width=12, options=REPAYMENTS, read=values.repayment_of),
    "closing": Kind(options=CLOSED_AS, read=lambda text: text if text in CLOSED_AS else None),
    "name": Kind(width=30),
    "label": Kind(width=18),
    "rating": Kind(width=9),
    **dict.fromkeys(("id", "date", "currency", "status"), Kind()),
}


@dataclass(frozen=True)
class Field:
    """fields.toml says what each of these means."""

    name: str
    title: str
    help: str
    kind: str
    flag: str
    headers: Mapping[str, Sequence[str]]
    sheet: str = ""
    one: bool = False
    strict: bool = False
    headed: bool = False
    many: bool = False
    quiet: bool = False
    allows: Sequence[str] = ()

    @property
    def holds(self) -> Kind:
        return KINDS[self.kind]

    @property
    def in_short(self) -> str:
        """Its help up to the first comma, for a sentence."""
        return self.help.partition(",")[0]


_DECLARED = tomllib.loads((files(__name__) / "fields.toml").read_text("utf-8"))
FIELDS: Mapping[str, Field] = {
    name: Field(name, **{"flag": name.replace("_", "-"), **declared}) for name, declared in _DECLARED.items()
}
ROW = Field("row", "Row", "the loan's row in its file", "days", "", {})
CLOSED = Field("closed_as", "Closed as", "how a loan has left the book", "closing", "", {})
# A file has no such columns. They hold the sums of a loan's several items of collateral.
_BY_KIND = [
    Field(name(kind), f"{title}: {kind}", "", holds, "", {}, "if any")
    for kind in ITEM_KINDS
    for name, title, holds in ((value_field, "Collateral", "amount"), (haircut_field, "Haircut", "share"))
]
ON_THE_SHEET: Mapping[str, Field] = {
    field.name: field
    for field in (*(field for field in FIELDS.values() if field.sheet), *_BY_KIND, ROW, CLOSED)
}
BY = "By "  # starts the header of a further column of labels on the sheet Loans
