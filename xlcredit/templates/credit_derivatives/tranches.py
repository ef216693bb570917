"""The tranches of an index."""

from xlcredit.cells.arguments import Span
from xlcredit.functions.common import SHARE
from xlcredit.functions.intensity.pool_inputs import DOF
from xlcredit.pages.charts import Axis, Plot
from xlcredit.pages.items import Input, Series
from xlcredit.pages.style import (
    AMOUNT,
    DECIMAL_1,
    PERCENT,
    PERCENT_0,
    WHOLE,
)
from xlcredit.pages.template import Template
from xlcredit.templates import inputs
from xlcredit.templates.basis_points import SPREAD_FORMAT

_POOLS = {"Gaussian": "index_pool", "t": "student_pool", "Clayton": "clayton_pool"}


def add_tranches(template: Template) -> None:
    page = template.page(
        "Tranches",
        "What should the tranches of an index pay?",
        "The market's Gaussian copula, and two in which names fail together more often. Recovery, rate and "
        "horizon are those of the Question sheet.",
        (20, *(13,) * 7),
    )
    page.inputs(
        Input("index_names", "Names", 125, "number", AMOUNT, Span(1, 2000, whole=True)),
        inputs.yearly("index_hazard", "Hazard", 0.01, SHARE),
        inputs.share("index_rho", "Correlation", 0.3),
        Input("index_dof", "Degrees of freedom", 4, "for t", DECIMAL_1, DOF.span),
    )
    blocks = template.page(
        "Index", "Which pools price the tranches?", "Each block is a pool argument.", (18, 12)
    )
    shared = {"names": ["=index_names"], "hazard": ["=index_hazard"], "rho": ["=index_rho"]}
    blocks.block("index_pool", "Gaussian", {"model": ["copula"], **shared})
    blocks.block("student_pool", "Student t", {"model": ["copula"], **shared, "dof": ["=index_dof"]})
    blocks.block("clayton_pool", "Clayton", {"model": ["clayton"], **shared})
    page.heading("The tranches: their expected losses and their spreads")
    page.table(
        Series("Attachment", [0, 0.03, 0.07, 0.1, 0.15], PERCENT_0, "attachments", SHARE),
        Series("Detachment", [0.03, 0.07, 0.1, 0.15, 0.3], PERCENT_0, "detachments", SHARE),
        *(
            Series(
                f"Expected loss, {name}",
                f"=CR_CDO_EL(attachments,detachments,horizon,recovery,{pool})",
                PERCENT,
            )
            for name, pool in _POOLS.items()
        ),
        *(
            Series(
                f"Basis points, {name}",
                f"=10000*CR_CDO_SPREAD(attachments,detachments,horizon,recovery,interest,{pool})",
                SPREAD_FORMAT,
            )
            for name, pool in _POOLS.items()
        ),
    )
    chance = "=IF({{row}}>index_names,0,INDEX(CR_DEFAULT_COUNT(horizon,{}),{{row}}+1))"
    page.figure(
        "Defaults by the horizon",
        "",
        Plot("How many names default", Axis("Defaults", WHOLE), Axis("Chance", PERCENT_0), bars=True),
        Series("Defaults", list(range(16)), WHOLE),
        *(Series(name, chance.format(pool), PERCENT) for name, pool in _POOLS.items()),
        beside=page,
    )
