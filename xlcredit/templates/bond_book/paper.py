"""The single bond of Gupton, Finger and Bhatia (1997)."""

from xlcredit.pages.checks import Check
from xlcredit.templates.matrix import SAMPLE_GRADES

PAPER = "CreditMetrics' example of one bond"

_FROM_BBB = "0.02,0.33,5.95,86.93,5.3,1.17,0.12,0.18"  # per cent
_VALUES = "{109.37,109.19,108.66,107.55,102.02,98.1,83.64,51.13}"
_AT_BBB = 107.55


def _row(grade: str) -> str:
    """Only the bond's own row matters, so the other grades stay as they are."""
    stays = ",".join("100" if other == grade else "0" for other in SAMPLE_GRADES)
    return f'"{grade}",{_FROM_BBB if grade == "BBB" else stays}'


_HEADER = ",".join(f'"{label}"' for label in ("From", *SAMPLE_GRADES))
_MATRIX = "{" + ";".join([_HEADER, *map(_row, SAMPLE_GRADES[:-1])]) + "}"
_FIGURES = f'CR_MIGRATION_VAR({_VALUES},"BBB",{_MATRIX},0.2,0.99)'

CHECKS = (
    Check(
        "Mean value in a year",
        "107.09",
        f"={_AT_BBB}-INDEX({_FIGURES},1,1)",
        remark="Gupton, Finger and Bhatia (1997), as others quote it: a five-year BBB bond at 6%.",
    ),
    Check("Its standard deviation", "2.99", f"=INDEX({_FIGURES},1,2)"),
    Check("Its first percentile", "98.10", f"={_AT_BBB}-INDEX({_FIGURES},1,3)"),
)
