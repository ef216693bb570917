"""The books and figures that Ando (2005) prints on sectors."""

from xlcredit.pages.checks import Check
from xlcredit.pages.items import constant

PAPER = "Ando (2005)"

SPLITS = {"infinitely fine": "1E+15"} | {
    f"{a} and {b} loans": f"{{{a};{b}}}"
    for a, b in ((100, 400), (250, 250), (400, 100), (20, 80), (50, 50), (80, 20))
}
FIGURE_24 = {0.7: "2.33 2.69 2.59 2.79 4.14 3.63", 0.3: "4.25 4.66 4.88 5.81 6.28 7.39 12.03"}
BOOKS_26 = {
    "infinitely fine": "1E+15",
    "book A": constant([50, 100] * 5),
    "book B": constant([10, 20] * 5),
    "book C": constant([10, 20, 50, 50, 100, 100, 200, 200, 500, 1000]),
}
FIGURE_27 = {
    0.5: "2.15 2.33 3.06 2.32",
    0.4: "1.91 2.11 2.91 2.09",
    0.3: "1.68 1.90 2.80 1.87",
    0.2: "1.45 1.71 2.75 1.66",
    0.1: "1.23 1.55 2.82 1.46",
}


def _two_rows(weight: float) -> str:
    return f"{{{weight:g};{1 - weight:g}}},{{0.001;0.05}},0.4,{{0.25;0.04}}"


def two_buckets(weight: float, count: str) -> str:
    return f"{_two_rows(weight)},{{1;2}},0.5,0.999,0.25,{count}"


def two_fine_buckets(weight: float) -> str:
    return f"{_two_rows(weight)},0.5"


def ten_buckets(correlation: object, count: str, function: str = "CR_MULTIFACTOR_VAR") -> str:
    pd = constant([0.001, 0.002, 0.002, 0.005, 0.005, 0.01, 0.01, 0.02, 0.02, 0.05])
    rho = constant([0.36, 0.36, 0.25, 0.25, 0.16, 0.16, 0.09, 0.09, 0.04, 0.04])
    lgd = constant([0.5, 0.3] * 5)
    lgd_sd = constant([0.2, 0.1] * 5)
    return f"={function}(0.1,{pd},{lgd},{rho},{constant(range(1, 11))},{correlation},0.999,{lgd_sd},{count})"


_SHIFTED = (
    "The figure's rows are shifted: its first value is the infinitely fine book, and the last for weight "
    "0.7 (4.60%) is lost."
)
BUCKET_5 = "Figure 26 prints a PD of 1.0% for bucket 5. The results need 0.5%."
CHECKS = (
    *(
        Check(
            f"Figure 24: weight {weight}, {split}",
            f"{printed}%",
            f"=CR_MULTIFACTOR_VAR({two_buckets(weight, count)})",
            remark=_SHIFTED if printed == "2.33" else "",
        )
        for weight, row in FIGURE_24.items()
        for (split, count), printed in zip(SPLITS.items(), row.split(), strict=False)
    ),
    *(
        Check(
            f"Figure 27: sector correlation {corr}, {book}",
            f"{printed}%",
            ten_buckets(corr, count),
            remark=BUCKET_5 if printed == "2.15" else "",
        )
        for corr, row in FIGURE_27.items()
        for (book, count), printed in zip(BOOKS_26.items(), row.split(), strict=True)
    ),
)

# The paper's simulations beside the true figures. They are on the validation page, not in the workbook.
_SIMULATED_24 = {0.7: "2.32 2.71 2.57 2.76 4.27 3.47", 0.3: "4.24 4.66 4.86 5.67 6.05 6.83 9.85"}
_SIMULATED_27 = {
    0.5: "2.16 2.34 3.12 2.36",
    0.4: "1.91 2.12 2.91 2.14",
    0.3: "1.68 1.90 2.78 1.91",
    0.2: "1.46 1.71 2.65 1.74",
    0.1: "1.26 1.55 2.54 1.57",
}
_SAMPLING_ERROR = 0.03  # of the figure; the paper's figure 19 puts that of its simulations at 1% to 3%
SLOW_CHECKS = tuple(
    Check(
        f"Figure {figure}, simulated: {case}", f"{printed}%", formula, _SAMPLING_ERROR * float(printed) / 100
    )
    for figure, case, printed, formula in (
        *(
            (24, f"weight {weight}, {split}", printed, f"=CR_SECTOR_VAR({two_buckets(weight, count)})")
            for weight, row in _SIMULATED_24.items()
            for (split, count), printed in zip(SPLITS.items(), row.split(), strict=False)
        ),
        *(
            (27, f"sector correlation {corr}, {book}", printed, ten_buckets(corr, count, "CR_SECTOR_VAR"))
            for corr, row in _SIMULATED_27.items()
            for (book, count), printed in zip(BOOKS_26.items(), row.split(), strict=True)
        ),
    )
)
