"""The figures that Inao (2015) prints on intensities."""

from xlcredit.pages.checks import Check

PAPER = "Inao (2015)"
_AFFINE = "0.02,0.6,0.02,0.141,,,0.2,0.1"
_UNSTATED = "The table leaves out its inputs. We start at the regime's level, with a 1% rate."
_UNMATCHED = "No natural starting intensity gives this figure. Ours starts at theta."
_SIMULATED = "The paper's figure comes from a simulation that it does not describe."
_SLOPE = "The table prints the slope of C(u, u) in u, where equation 17 has C(u, u) / u."
_STEP = 1e-5  # of a central difference, which is then right to eight digits
_SWAPPED = (
    "The section seems to swap the jumps' mean and rate: as printed they give 2.15% and 14.5%. "
    "We take section 3.5.1's, ten years and a start of 0.0533."
)


def _switching(regime: int) -> str:
    return f"{(0.0208, 0.0858)[regime - 1]},0.6,{{0.0208;0.0858}},0.141,{{0.2;0.2}},{regime},0,0"


def _pair(*rows: str) -> str:
    return (
        "{"
        + ";".join(('"model","cir",""', '"names",2,""', '"kappa",0.6,""', '"sigma",0.141,""', *rows))
        + "}"
    )


_PAIRS = {
    "basic affine": _pair(
        *(f'"{label}",0.01,""' for label in ("common_theta", "common_start", "own_theta", "own_start")),
        *(f'"{label}",0.1,""' for label in ("common_jump_rate", "own_jump_rate", "jump_mean")),
    ),
    "switching": _pair(
        '"common_theta",0.005,0.07',
        '"switch_rates",0.2,0.2',
        '"common_start",0.005,""',
        '"own_theta",0.0158,""',
        '"own_start",0.0158,""',
    ),
}
_SLOPES_OF_TABLE_3_2 = {
    "Gaussian": ('"gaussian",0.15,{u}', "0.1573252", "0.04549768"),
    "t(3)": ('"t",0.15,{u},3', "0.2383394", "0.1834302"),
    "t(6)": ('"t",0.15,{u},6', "0.2003578", "0.1158905"),
    "t(20)": ('"t",0.15,{u},20', "0.1709657", "0.06609073"),
}
_TABLE_3_2 = {
    "Clayton": ('CR_TAIL_DEPENDENCE("clayton",0.15,{u})', "0.1624270", "0.1017753", ""),
    "basic affine": (
        f"CR_POOL_TAIL_DEPENDENCE({{u}},{_PAIRS['basic affine']})",
        "0.3250274",
        "0.2144653",
        _SIMULATED,
    ),
    "switching": (
        f"CR_POOL_TAIL_DEPENDENCE({{u}},{_PAIRS['switching']})",
        "0.4221552",
        "0.2728797",
        _SIMULATED,
    ),
}


def _slope(copula: str, u: float) -> str:
    below, above = (
        f"{x:.5f}*CR_TAIL_DEPENDENCE({copula.format(u=f'{x:.5f}')})" for x in (u - _STEP, u + _STEP)
    )
    return f"=({above}-{below})/{2 * _STEP:.5f}"


def _sixty_or_more(rho: float) -> str:
    """Of 100 names in ten years. The common part takes the share rho of level, start and jumps."""
    rows = {"model": '"cir"', "names": 100, "kappa": 0.6, "sigma": 0.141, "jump_mean": 0.1}
    for part, share in (("common", rho), ("own", 1 - rho)):
        for name, whole in (("theta", 0.02), ("start", 0.0533), ("jump_rate", 0.2)):
            rows[f"{part}_{name}"] = f"{share * whole:.6g}"
    pool = ";".join(f'"{label}",{value}' for label, value in rows.items())
    return f"=SUM(CR_DEFAULT_COUNT(10,{{{pool}}})*(SEQUENCE(101)>60))"


CHECKS = (
    Check(
        "Section 2.1.3: 60 or more defaults, correlation 0.1", "1%", _sixty_or_more(0.1), 0, _SWAPPED, True
    ),
    Check("Section 2.1.3: 60 or more defaults, correlation 0.9", "12%", _sixty_or_more(0.9), 0, _SWAPPED),
    Check(
        "Table 3.1: survival, basic affine",
        "0.8384410",
        f"=CR_CIR_SURVIVAL(5,{_AFFINE})",
        0,
        _UNMATCHED,
        True,
    ),
    Check(
        "Table 3.1: spread, basic affine",
        "0.01775202",
        f'=CR_CIR_CDS(5,0.5,0.01,{_AFFINE},4,"end")',
        0,
        _UNMATCHED,
        True,
    ),
    Check(
        "Table 3.1: survival, regime 1",
        "0.8566619",
        f"=CR_CIR_SURVIVAL(5,{_switching(1)})",
        2.5e-4,
        _UNSTATED,
    ),
    Check(
        "Table 3.1: spread, regime 1",
        "0.01533572",
        f'=CR_CIR_CDS(5,0.5,0.01,{_switching(1)},4,"end")',
        2.5e-5,
        _UNSTATED,
    ),
    Check(
        "Table 3.1: survival, regime 2",
        "0.6929351",
        f"=CR_CIR_SURVIVAL(5,{_switching(2)})",
        2.5e-4,
        _UNSTATED,
    ),
    Check(
        "Table 3.1: spread, regime 2",
        "0.03190104",
        f'=CR_CIR_CDS(5,0.5,0.01,{_switching(2)},4,"end")',
        remark="The printed spread contradicts the table's own survival figure. Equation 50 gives ours.",
        paper_is_wrong=True,
    ),
    *(
        Check(
            f"Table 3.2: {name}, u = {u}, as a slope",
            printed,
            _slope(copula, u),
            1e-7,
            _SLOPE if u == 0.05 else "",
        )
        for name, (copula, *row) in _SLOPES_OF_TABLE_3_2.items()
        for u, printed in zip((0.05, 0.01), row, strict=True)
    ),
    *(
        Check(
            f"Table 3.2: {name}, u = {u}", printed, "=" + call.replace("{u}", str(u)), 0, remark, bool(remark)
        )
        for name, (call, *row, remark) in _TABLE_3_2.items()
        for u, printed in zip((0.05, 0.01), row, strict=True)
    ),
)
