"""The figures that Inao (2015) prints on intensities."""

from xlcredit.templates.kit.checks import Check

PAPER = "Inao (2015)"
_AFFINE = "0.02,0.6,0.02,0.141,,,0.2,0.1"
_UNSTATED = "The table leaves out its inputs. We start at the regime's level, with a 1% rate."
_UNMATCHED = "No natural starting intensity gives this figure. Ours starts at theta."
_SIMULATED = "The paper's figure comes from a simulation that it does not describe."
_INEXACT = "The paper's figure is not the exact value of equation 17."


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
_TABLE_3_2 = {
    "Gaussian": ('CR_TAIL_DEPENDENCE("gaussian",0.15,{u})', "0.1573252", "0.04549768", _INEXACT),
    "t(3)": ('CR_TAIL_DEPENDENCE("t",0.15,{u},3)', "0.2383394", "0.1834302", _INEXACT),
    "t(6)": ('CR_TAIL_DEPENDENCE("t",0.15,{u},6)', "0.2003578", "0.1158905", _INEXACT),
    "t(20)": ('CR_TAIL_DEPENDENCE("t",0.15,{u},20)', "0.1709657", "0.06609073", _INEXACT),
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
CHECKS = (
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
            f"Table 3.2: {name}, u = {u}", printed, "=" + call.replace("{u}", str(u)), 0, remark, bool(remark)
        )
        for name, (call, *row, remark) in _TABLE_3_2.items()
        for u, printed in zip((0.05, 0.01), row, strict=True)
    ),
)
