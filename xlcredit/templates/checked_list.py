"""A list of trades or bonds that users paste over, with a check of each row."""

from collections.abc import Sequence
from dataclasses import dataclass

from xlcredit.cells.arguments import Span
from xlcredit.pages.items import Answer, Fault, Series, first_fault
from xlcredit.pages.style import WHOLE
from xlcredit.pages.template import Page
from xlcredit.templates.basis_points import is_a_coupon_in_per_cent

CHECK_WIDTH = 26
MATURITIES = Span(20_000, 120_000)
_LONGEST_TENOR = 5  # letters: any date has more
_IN_RED = "General;General;General;[Red]@"


@dataclass(frozen=True)
class CheckedList:
    """The figures of a row that fails its check are errors, so that no total leaves it out unseen."""

    name: str
    room: int
    inputs: Sequence[Series]
    prefix: str  # of the names of its terms, among which are its maturities, `ends`

    def own(self, column: str) -> str:
        """The column, down to the last row in use."""
        return f"TAKE({column},{self.name}_rows)"

    @property
    def ends(self) -> str:
        return self.own(f"{self.prefix}ends")

    def runs_on(self, day: str) -> str:
        return f"({self.ends}>{day})"

    def matured(self, label: str, unit: str, name: str) -> Answer:
        return Answer(label, f'=COUNTIF({self.prefix}ends,"<="&trade_date)', unit, WHOLE, name)

    def has(self, column: str) -> str:
        return f'({self.own(column)}<>"")'

    def lacks_number(self, column: str) -> str:
        return f"(1-ISNUMBER({self.own(column)}))"

    def lacks_spread(self, column: str) -> str:
        """Nobody quotes less than a basis point, so 0.0185 means 185."""
        return f"({self.lacks_number(column)}+({self.own(column)}<1))"

    def lacks_coupon(self, column: str) -> str:
        coupon = self.own(column)
        return f"({self.lacks_number(column)}+({coupon}<0)+{is_a_coupon_in_per_cent(coupon)})"

    @property
    def no_maturity(self) -> Fault:
        """Text will do if the functions read it as a later day. A tenor would move with today's date."""
        day = self.ends
        is_unread = f"(LEN({day})<={_LONGEST_TENOR})+ISERROR(CR_CDS_ACCRUED(trade_date,{day},0))"
        is_no_date = f"IF(ISNUMBER({day}),{day}<{MATURITIES.low:.0f},{is_unread})"
        return Fault(is_no_date, '"Maturity: give a date"')

    def lacks_recovery(self, column: str) -> str:
        return f"({self.lacks_number(column)}+({self.own(column)}<0)+({self.own(column)}>=1))"

    @property
    def _is_filled(self) -> str:
        return f'IFERROR({"&".join(column.name for column in self.inputs)}<>"",TRUE)'

    @property
    def is_listed(self) -> str:
        return self.own(self._is_filled)

    @property
    def _is_faulty(self) -> str:
        return self.has(f"{self.name}_checks")

    @property
    def length(self) -> Answer:
        rows = f"=MAX(1,{self._is_filled}*SEQUENCE({self.room}))"
        return Answer("Rows in the list", rows, "number", WHOLE, f"{self.name}_rows")

    @property
    def first_faulty_row(self) -> Fault:
        checks = f"{self.name}_checks"
        words = f'"Row "&MIN(ROW({checks}))+place-1&" of the list needs mending. "&INDEX({checks},place)&"."'
        return Fault(f"SUM(1*{self._is_faulty})", f"LET(place,MATCH(TRUE,{self._is_faulty},0),{words})")

    def figure(self, formula: str, columns: int = 1) -> str:
        """One error fills all the columns. Left empty, they would add up to 0."""
        across = f"*SEQUENCE(1,{columns})" if columns > 1 else ""
        return f'=IF({self.is_listed}{across},IF({self._is_faulty},NA(),{formula}),"")'

    def add_to(self, page: Page, faults: Sequence[Fault], *figures: Series) -> None:
        words = f"""IFERROR({first_fault(faults, '""')},"A cell holds an error")"""
        checks = Series("Check", f'=IF({self.is_listed},{words},"")', _IN_RED, f"{self.name}_checks")
        page.entries(*self.inputs, checks, *figures, room=self.room)
