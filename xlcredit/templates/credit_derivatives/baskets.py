"""The paper's figures on baskets and CDOs, and Kijima's swap."""

from xlcredit.cells.arguments import Span
from xlcredit.functions.common import SHARE
from xlcredit.pages.charts import Axis, Plot
from xlcredit.pages.items import Series
from xlcredit.pages.style import (
    DECIMAL_1,
    DECIMAL_2,
    DECIMAL_4,
    PERCENT,
    PERCENT_0,
    WHOLE,
)
from xlcredit.pages.template import Template
from xlcredit.templates.basis_points import SPREAD_AXIS, SPREAD_FORMAT

_CORRELATIONS = (0, 0.2, 0.4, 0.6, 0.8, 0.9, 1)
_BASKET_SIZES = (2, 5, 10, 20, 30)
_STARTS = {"No regimes": 0, "Good regime": 1, "Bad regime": 2}
_WIDTHS = (13,) * 7


def add_figures(template: Template) -> None:
    note = (
        "The long-run intensity is 5%, and rho is its common share. The paper states no starting values: "
        "each part starts at "
        "its level. The two regimes take 20% and 80% of twice the common level, so that their mean is "
        "that level. The pools are on a hidden sheet."
    )
    page = template.page("Figures", "How do regimes and correlation move baskets and CDOs?", note, _WIDTHS)
    pools = template.page(
        "Pools",
        "Which pools do the figures use?",
        "Each block is the pool argument of one point on the Figures sheet.",
        (18, 12, 12),
        prints=False,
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
    spread = '10000*CR_BASKET_CDS({k},5,0.5,0.01,{pool},4,"end")'
    chance_axis = Axis("Chance", PERCENT_0, low=0)
    for heading, title, call, axis, number_format in (
        (
            "Figure 4.1: 10 names",
            "Chance of no default in five years",
            "CR_JOINT_SURVIVAL(5,{pool})",
            chance_axis,
            PERCENT,
        ),
        (
            "Figure 4.2: 10 names, in basis points",
            "First-to-default spread",
            spread,
            SPREAD_AXIS,
            SPREAD_FORMAT,
        ),
    ):
        series = (
            Series(
                name,
                ["=" + call.format(k=1, pool=pool(10, rho, regime)) for rho in _CORRELATIONS],
                number_format,
            )
            for name, regime in _STARTS.items()
        )
        page.figure(heading, "", Plot(title, across, axis), rhos, *series)
    for k, word in ((1, "First"), (2, "Second")):
        series = (
            Series(
                f"{name}, rho {rho}",
                ["=" + spread.format(k=k, pool=pool(n, rho, _STARTS[name])) for n in _BASKET_SIZES],
                SPREAD_FORMAT,
            )
            for name in ("No regimes", "Good regime")
            for rho in (0, 0.9)
        )
        plot = Plot(
            f"{word}-to-default spread",
            Axis("Names", WHOLE, low=0, high=30),
            SPREAD_AXIS,
        )
        page.figure(
            f"Figure 4.3: {word.lower()} to default, in basis points",
            "",
            plot,
            Series("Names", _BASKET_SIZES, WHOLE),
            *series,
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
        "The paper has the senior tranche rise with rho in the good regime. From that regime's level it "
        "falls, from 0.33% to 0.21%. It rises only from the long-run mean, a start that contradicts figure "
        "4.3.",
        Plot(
            "Value of five years' protection", across, Axis("Per unit of tranche", PERCENT_0, low=0, high=1)
        ),
        rhos,
        *series,
    )


def add_kijima(template: Template) -> None:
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
        Plot("Kijima's premium", Axis("Correlation", DECIMAL_1), SPREAD_AXIS),
        Series("Correlation", [-0.3, 0, 0.3, 0.6, 0.9], DECIMAL_1),
        Series(
            "Premium, basis points",
            "=10000*CR_KIJIMA_BASKET(5,starts,speeds,levels,volatilities,{row},0.6,0.4,7)",
            SPREAD_FORMAT,
        ),
        Series(
            "Discounted survival",
            "=CR_KIJIMA_SURVIVAL(5,starts,speeds,levels,volatilities,{row})",
            DECIMAL_4,
            plotted=False,
        ),
    )
