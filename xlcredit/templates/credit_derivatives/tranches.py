"""The tranches of an index."""

from xlcredit.cells.arguments import Span
from xlcredit.functions.common import SHARE
from xlcredit.templates import inputs
from xlcredit.templates.kit.charts import Axis, Plot
from xlcredit.templates.kit.pages import Input, Series, Template
from xlcredit.templates.kit.style import (
    AMOUNT,
    PERCENT,
    PERCENT_0,
    WHOLE,
)


def add_tranches(template: Template) -> None:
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
