"""The books and figures that Ando (2005) prints on sectors."""

from xlcredit.templates.kit.checks import Check
from xlcredit.templates.kit.pages import constant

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


def ten_buckets(correlation: object, count: str) -> str:
    pd = constant([0.001, 0.002, 0.002, 0.005, 0.005, 0.01, 0.01, 0.02, 0.02, 0.05])
    rho = constant([0.36, 0.36, 0.25, 0.25, 0.16, 0.16, 0.09, 0.09, 0.04, 0.04])
    lgd = constant([0.5, 0.3] * 5)
    lgd_sd = constant([0.2, 0.1] * 5)
    return (
        f"=CR_MULTIFACTOR_VAR(0.1,{pd},{lgd},{rho},{constant(range(1, 11))},{correlation},0.999,{lgd_sd},"
        f"{count})"
    )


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
