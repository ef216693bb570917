"""credit-derivatives.xlsx: from quotes to a curve and a fitted intensity, and Inao's baskets and tranches."""

from xlcredit.cells.arguments import Span
from xlcredit.functions.common import SHARE
from xlcredit.templates import inputs
from xlcredit.templates.kit.charts import Axis, Plot
from xlcredit.templates.kit.checks import Check, add_paper_sheet
from xlcredit.templates.kit.pages import Answer, Input, Page, Series, Template
from xlcredit.templates.kit.style import (
    AMOUNT,
    DECIMAL_1,
    DECIMAL_2,
    DECIMAL_4,
    PERCENT,
    PERCENT_0,
    PERCENT_1,
    PERCENT_3,
    WHOLE,
)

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
_CORRELATIONS = (0, 0.2, 0.4, 0.6, 0.8, 0.9, 1)
_BASKET_SIZES = (2, 5, 10, 20, 30)
_STARTS = {"No regimes": 0, "Good regime": 1, "Bad regime": 2}
_WIDTHS = (13,) * 7


def build() -> Template:
    template = Template("Credit derivatives")
    _curve(template, _question(template))
    _tranches(template)
    _figures(template)
    _kijima(template)
    add_paper_sheet(template, PAPER, CHECKS)
    return template


def _question(template: Template) -> Page:
    page = template.page(
        "Question",
        "What chance of default do these CDS quotes imply?",
        "The quotes are invented. The probabilities are the market's, so they include a premium for risk.",
    )
    page.inputs(
        inputs.RECOVERY,
        inputs.yearly("interest", "Risk-free rate", 0.03),
        inputs.years("horizon", "Horizon", 5),
    )
    page.heading("Your quotes")
    page.table(
        Series("Tenor in years", [1, 2, 3, 5, 7, 10], DECIMAL_1, "tenors", Span(0.001, 100)),
        Series(
            "Spread a year",
            [0.006, 0.0078, 0.0092, 0.0113, 0.0126, 0.0137],
            PERCENT_3,
            "spreads",
            Span(0, 10),
        ),
        Series("Hazard a year", "=CR_HAZARD_CURVE(tenors,spreads,recovery,interest)", PERCENT_3, "hazards"),
    )
    page.define("first_hazard", page.row - 7, 3, page.row - 7, 3)
    page.row -= 1
    page.answers(
        Answer(
            "Chance of default by the horizon",
            "=1-CR_CURVE_SURVIVAL(horizon,tenors,hazards)",
            "per cent",
            PERCENT,
            "default_chance",
        ),
        Answer(
            "Zero-coupon bond to the horizon",
            "=CR_RISKY_BOND(horizon,interest,recovery,fit_lambda0,fit_kappa,fit_theta,fit_sigma)",
            "of face value",
            PERCENT,
        ),
    )
    page.verdict(
        '"The quotes imply a "&FIXED(100*default_chance,1)&"% chance of default within "&horizon&" years."',
        "first_hazard",
    )
    return page


def _curve(template: Template, question: Page) -> None:
    page = template.page(
        "Fit",
        "Which square-root intensity fits the quotes best?",
        "Quotes barely tell kappa from sigma. Fix one of them unless you have many quotes.",
    )
    page.inputs(
        Input(
            "fixed_kappa", "Speed of mean reversion (empty: fitted)", None, "a year", DECIMAL_2, Span(0, 50)
        ),
        Input("fixed_sigma", "Volatility (empty: fitted)", 0.1, "a year", DECIMAL_2, Span(0, 5)),
    )
    labels = {
        "lambda0": "Intensity today",
        "kappa": "Speed of mean reversion",
        "theta": "Long-run intensity",
        "sigma": "Volatility",
        "error": "Worst error in a spread",
    }
    fit = "CR_CIR_FIT(tenors,spreads,recovery,interest,fixed_kappa,fixed_sigma)"
    page.answers(
        *(
            Answer(label, f"=INDEX({fit},1,{i})", "a year", "0.00000", f"fit_{name}")
            for i, (name, label) in enumerate(labels.items(), 1)
        )
    )
    fitted = "fit_lambda0,fit_kappa,fit_theta,fit_sigma"
    page.figure(
        "Spreads",
        "",
        Plot(
            "Quoted and fitted spreads",
            Axis("Tenor in years", WHOLE, low=0),
            Axis("Spread a year", PERCENT, low=0),
        ),
        Series("Tenor in years", "=tenors", DECIMAL_1),
        Series("Quoted", "=spreads", PERCENT_3),
        Series("Fitted", f"=CR_CIR_CDS({{x}},recovery,interest,{fitted})", PERCENT_3),
        height=6,
        beside=page,
    )
    page.figure(
        "Chance of default",
        "",
        Plot(
            "Chance of default by each date",
            Axis("Years", WHOLE, low=0, high=10),
            Axis("Chance", PERCENT_0, low=0),
        ),
        Series("Years", list(range(11)), WHOLE),
        Series("Curve", "=1-CR_CURVE_SURVIVAL({x},tenors,hazards)", PERCENT),
        Series("Fitted", f"=1-CR_CIR_SURVIVAL({{x}},{fitted})", PERCENT),
        beside=question,
    )
    quarters = "SEQUENCE(20)/4"
    repriced = f"=CR_CDS_SPREAD({quarters},CR_CURVE_SURVIVAL({quarters},tenors,hazards),recovery,interest)"
    page.answers(
        Answer("Five-year spread, repriced from the curve", repriced, "a year", PERCENT_3), heading="A check"
    )


def _tranches(template: Template) -> None:
    page = template.page(
        "Tranches",
        "What should the tranches of an index pay?",
        "The market's Gaussian copula, with the recovery, rate and horizon of the Question sheet.",
        (16,) * 4,
    )
    page.inputs(
        Input("index_names", "Names", 125, "number", AMOUNT, Span(1, 2000, whole=True)),
        inputs.yearly("index_hazard", "Hazard", 0.01, SHARE),
        inputs.share("index_rho", "Correlation", 0.3),
    )
    page.block(
        "index_pool",
        "The pool",
        {"model": ["copula"], "names": ["=index_names"], "hazard": ["=index_hazard"], "rho": ["=index_rho"]},
    )
    page.table(
        Series("Attachment", [0, 0.03, 0.07, 0.1, 0.15], PERCENT_0, "attachments", SHARE),
        Series("Detachment", [0.03, 0.07, 0.1, 0.15, 0.3], PERCENT_0, "detachments", SHARE),
        Series("Expected loss", "=CR_CDO_EL(attachments,detachments,horizon,recovery,index_pool)", PERCENT),
        Series(
            "Spread a year",
            "=CR_CDO_SPREAD(attachments,detachments,horizon,recovery,interest,index_pool)",
            PERCENT,
        ),
    )
    page.figure(
        "Defaults by the horizon",
        "",
        Plot("How many names default", Axis("Defaults", WHOLE), Axis("Chance", PERCENT_0), bars=True),
        Series("Defaults", list(range(16)), WHOLE),
        Series(
            "Chance", "=IF({row}>index_names,0,INDEX(CR_DEFAULT_COUNT(horizon,index_pool),{row}+1))", PERCENT
        ),
        beside=page,
    )


def _figures(template: Template) -> None:
    note = (
        "The long-run intensity is 5%, and rho is its common share. The paper states no starting values: "
        "each part starts at "
        "its level. The two regimes take 20% and 80% of twice the common level, so that their mean is "
        "that level."
    )
    page = template.page("Figures", "How do regimes and correlation move baskets and CDOs?", note, _WIDTHS)
    pools = template.page(
        "Pools",
        "Which pools do the figures use?",
        "Each block is the pool argument of one point on the Figures sheet.",
        (18, 12, 12),
    )
    known: set[str] = set()

    def pool(names: int, rho: float, regime: int) -> str:
        name = f"pool_{names}_{round(100 * rho)}_{regime}"
        common = 0.05 * rho
        levels = [round(common * share, 6) for share in ((0.4, 1.6) if regime else (1,))]
        if name not in known:
            known.add(name)
            rows: dict[str, list[object]] = {
                "model": ["cir"],
                "names": [names],
                "kappa": [0.6],
                "sigma": [0.141],
                "common_theta": [*levels],
            }
            rows |= {
                "common_start": [levels[regime - 1]],
                "own_theta": [round(0.05 - common, 6)],
                "own_start": [round(0.05 - common, 6)],
            }
            pools.block(
                name,
                f"{names} names, rho {rho}, regime {regime or 'none'}",
                rows | ({"switch_rates": [0.2, 0.2], "regime": [regime]} if regime else {}),
            )
        return name

    across = Axis("rho", DECIMAL_1, low=0, high=1)
    rhos = Series("rho", _CORRELATIONS, DECIMAL_1)
    spread = 'CR_BASKET_CDS({k},5,0.5,0.01,{pool},4,"end")'
    for heading, title, call in (
        ("Figure 4.1: 10 names", "Chance of no default in five years", "CR_JOINT_SURVIVAL(5,{pool})"),
        ("Figure 4.2: 10 names", "First-to-default spread", spread),
    ):
        series = (
            Series(
                name, ["=" + call.format(k=1, pool=pool(10, rho, regime)) for rho in _CORRELATIONS], PERCENT
            )
            for name, regime in _STARTS.items()
        )
        page.figure(heading, "", Plot(title, across, Axis(title, PERCENT_0, low=0)), rhos, *series)
    for k, word in ((1, "First"), (2, "Second")):
        series = (
            Series(
                f"{name}, rho {rho}",
                ["=" + spread.format(k=k, pool=pool(n, rho, _STARTS[name])) for n in _BASKET_SIZES],
                PERCENT,
            )
            for name in ("No regimes", "Good regime")
            for rho in (0, 0.9)
        )
        plot = Plot(
            f"{word}-to-default spread",
            Axis("Names", WHOLE, low=0, high=30),
            Axis("Spread a year", PERCENT_0, low=0),
        )
        page.figure(
            f"Figure 4.3: {word.lower()} to default", "", plot, Series("Names", _BASKET_SIZES, WHOLE), *series
        )
    series = (
        Series(
            f"{tranche}, {name.lower()}",
            [
                f"=CR_CDO_PROTECTION({ends},5,0.5,0.01,{pool(30, rho, _STARTS[name])})"
                for rho in _CORRELATIONS
            ],
            PERCENT,
        )
        for name in ("Good regime", "Bad regime")
        for tranche, ends in (("Equity", "0,0.05"), ("Mezzanine", "0.05,0.15"), ("Senior", "0.15,1"))
    )
    page.figure(
        "Figure 4.4: 30 names",
        "",
        Plot(
            "Value of five years' protection", across, Axis("Per unit of tranche", PERCENT_0, low=0, high=1)
        ),
        rhos,
        *series,
    )


def _kijima(template: Template) -> None:
    note = (
        "Gaussian intensities, five years, bonds of seven. The rates are invented: "
        "the paper reports only that correlation barely matters."
    )
    page = template.page(
        "Kijima", "Does correlation matter to Kijima's first-to-default swap?", note, (16, 13, 13, 13, 13)
    )
    page.heading("Your inputs (the yellow cells), all a year")
    page.table(
        Series("Rate", ["Short rate", "Name 1", "Name 2", "Name 3"]),
        Series("Today", [0.02, 0.01, 0.02, 0.03], PERCENT, "starts", SHARE),
        Series("Speed", [0.1, 0.3, 0.5, 0.2], DECIMAL_2, "speeds", Span(0, 100)),
        Series("Level", [0.03, 0.02, 0.02, 0.04], PERCENT, "levels", SHARE),
        Series("Volatility", [0.01, 0.01, 0.008, 0.015], PERCENT, "volatilities", SHARE),
    )
    page.figure(
        "By correlation",
        "Theorem 2 prints the bond's recovery where one less it belongs, and the premium leg omits the "
        "period's length. Both are corrected.",
        Plot("Kijima's premium", Axis("Correlation", DECIMAL_1), Axis("Premium a year", PERCENT_1, low=0)),
        Series("Correlation", [-0.3, 0, 0.3, 0.6, 0.9], DECIMAL_1),
        Series(
            "Premium", "=CR_KIJIMA_BASKET(5,starts,speeds,levels,volatilities,{row},0.6,0.4,7)", PERCENT_3
        ),
        Series(
            "Discounted survival",
            "=CR_KIJIMA_SURVIVAL(5,starts,speeds,levels,volatilities,{row})",
            DECIMAL_4,
            plotted=False,
        ),
    )
